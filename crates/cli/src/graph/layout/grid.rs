//! Rows of cells, and segments that join cells of neighbouring rows.
//!
//! A line has a cell in every row that it passes, and bends only between rows. So it never runs
//! through a node or a label.

use super::Size;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    Node(usize),
    Label(usize),
    /// A link passing through.
    Line(usize),
    /// The title of the group that the grid fills.
    Title,
}

pub struct Cell {
    pub content: Content,
    pub size: Size,
    pub row: usize,
    /// Its position in the row.
    pub column: usize,
    /// Its centre.
    pub x: f32,
    /// The segments on each side, indexed by [`UP`] and [`DOWN`].
    pub segments: [Vec<usize>; 2],
}

pub const UP: usize = 0;
pub const DOWN: usize = 1;

/// Its arrays are indexed by [`UP`] and [`DOWN`].
pub struct Segment {
    pub link: usize,
    pub cells: [usize; 2],
    /// Where it meets each cell, from that cell's centre.
    pub offsets: [f32; 2],
}

#[derive(Default)]
pub struct Grid {
    pub cells: Vec<Cell>,
    pub segments: Vec<Segment>,
    /// The first and the last are the frame's sides, and keep their order.
    pub rows: Vec<Vec<usize>>,
}

impl Grid {
    pub fn with_rows(count: usize) -> Self {
        Self { rows: vec![Vec::new(); count], ..Self::default() }
    }

    pub fn add(&mut self, row: usize, content: Content, size: Size) -> usize {
        let (id, column) = (self.cells.len(), self.rows[row].len());
        self.cells.push(Cell { content, size, row, column, x: 0.0, segments: Default::default() });
        self.rows[row].push(id);
        id
    }

    /// Runs a link down from one cell to another, through every row between them.
    pub fn join(&mut self, link: usize, mut upper: usize, lower: usize) {
        while upper != lower {
            let row = self.cells[upper].row + 1;
            let arrived = row == self.cells[lower].row;
            let next = if arrived { lower } else { self.add_line(row, link) };
            self.cells[upper].segments[DOWN].push(self.segments.len());
            self.cells[next].segments[UP].push(self.segments.len());
            self.segments.push(Segment { link, cells: [upper, next], offsets: [0.0; 2] });
            upper = next;
        }
    }

    pub fn add_line(&mut self, row: usize, link: usize) -> usize {
        self.add(row, Content::Line(link), Size::default())
    }

    /// The columns of the cells that this one is joined to on one side.
    pub fn neighbours(&self, cell: usize, side: usize) -> impl Iterator<Item = usize> + Clone {
        let segments = self.cells[cell].segments[side].iter();
        segments.map(move |&segment| self.cells[self.segments[segment].cells[side]].column)
    }

    /// How far a segment's upper or lower end is to the right of its other one.
    pub fn lean(&self, segment: usize, end: usize) -> f32 {
        self.end_x(segment, end) - self.end_x(segment, 1 - end)
    }

    /// Where a segment's upper or lower end is.
    pub fn end_x(&self, segment: usize, end: usize) -> f32 {
        let Segment { cells, offsets, .. } = &self.segments[segment];
        self.cells[cells[end]].x + offsets[end]
    }
}
