//! Boxes on a grid of tracks.

/// Across and down, in tracks.
pub type Span = [i32; 2];

/// A state, or a group's frame.
pub struct Item {
    /// For a frame, that of its title.
    pub size: Span,
    pub parent: Option<usize>,
    pub is_frame: bool,
    pub is_entry: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Tile {
    /// Its top left corner.
    pub at: Span,
    pub size: Span,
}

impl Tile {
    pub fn end(self, axis: usize) -> i32 {
        self.at[axis] + self.size[axis]
    }

    /// Twice its middle, which keeps it whole.
    pub fn double_middle(self, axis: usize) -> i32 {
        self.at[axis] + self.end(axis)
    }

    /// The room between the two along one axis. It is negative where they overlap.
    pub fn gap(self, other: Self, axis: usize) -> i32 {
        self.at[axis].max(other.at[axis]) - self.end(axis).min(other.end(axis))
    }

    /// Whether a point is inside it or on its border.
    pub fn covers(self, point: Span) -> bool {
        (0..2).all(|axis| (self.at[axis]..=self.end(axis)).contains(&point[axis]))
    }

    pub fn holds(self, other: Self) -> bool {
        self.covers(other.at) && self.covers([other.end(0), other.end(1)])
    }

    pub fn grown(self, by: i32) -> Self {
        Self { at: self.at.map(|it| it - by), size: self.size.map(|it| it + 2 * by) }
    }

    /// Every point that it covers.
    pub fn points(self) -> impl Iterator<Item = Span> {
        (self.at[1]..=self.end(1))
            .flat_map(move |y| (self.at[0]..=self.end(0)).map(move |x| [x, y]))
    }
}
