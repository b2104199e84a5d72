//! What a layout is given and what it returns, in pixels with y downwards.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f32,
    pub y: f32,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    pub width: f32,
    pub height: f32,
}

impl Size {
    pub fn max(self, other: Self) -> Self {
        Self { width: self.width.max(other.width), height: self.height.max(other.height) }
    }

    /// The room for it with the other underneath.
    pub fn above(self, other: Self) -> Self {
        Self { width: self.width.max(other.width), height: self.height + other.height }
    }

    /// With that much more on each side.
    pub fn padded(self, x: f32, y: f32) -> Self {
        Self { width: self.width + 2.0 * x, height: self.height + 2.0 * y }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Rect {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

impl Rect {
    pub fn new(x: f32, y: f32, Size { width, height }: Size) -> Self {
        Self { x, y, width, height }
    }

    pub fn centre(self) -> Point {
        Point { x: self.x + self.width / 2.0, y: self.y + self.height / 2.0 }
    }
}

/// A line with a label on it. The numbers are nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arrow {
    Between(usize, usize),
    /// From a label above the node.
    Into(usize),
    /// To a label above the node.
    OutOf(usize),
    /// Up to a label and back.
    Loop(usize),
}

/// The room that each of a chart's nodes and labels needs. For a group, that of its title.
pub struct Sizes {
    pub nodes: Vec<Size>,
    pub labels: Vec<Size>,
}

/// Indexed as its [`Sizes`] are.
pub struct Layout {
    pub size: Size,
    pub nodes: Vec<Rect>,
    pub labels: Vec<Rect>,
    /// From origin to destination. A line is upright at each of its points.
    pub lines: Vec<Vec<Point>>,
}

impl Layout {
    pub fn blank(nodes: usize, labels: usize) -> Self {
        Self {
            size: Size::default(),
            nodes: vec![Rect::default(); nodes],
            labels: vec![Rect::default(); labels],
            lines: vec![Vec::new(); labels],
        }
    }
}
