//! The order within each row, chosen so that few lines cross.

use std::mem::take;

use super::grid::{Cell, DOWN, Grid, UP};

/// Attempts times the grid's size stay under this, which bounds the time that a dense layer takes.
const EFFORT: usize = 80_000;
const SWEEPS: usize = 6;
/// One crossing is as bad as this many pixels of sideways travel.
const CROSSING_COST: f32 = 400.0;

impl Grid {
    /// Sweeps up and down from several starting orders, and keeps the best that it meets. Then each
    /// cell's segments are listed from left to right.
    pub fn untangle(&mut self) {
        let mut best = (self.cost(), self.rows.clone());
        let affordable = EFFORT / (self.cells.len() + self.segments.len() + 1);
        for attempt in 0..affordable.min(self.segments.len()).max(1) {
            if attempt > 0 {
                self.shuffle(attempt);
            }
            for sweep in 0..SWEEPS {
                self.sweep([UP, DOWN][(attempt + sweep) % 2]);
                let cost = self.cost();
                if cost < best.0 {
                    best = (cost, self.rows.clone());
                }
            }
        }
        for (row, cells) in best.1.into_iter().enumerate() {
            self.set_row(row, cells);
        }
        self.sort_segments();
    }

    /// The same attempt always gives the same order, so a definition always gives the same picture.
    fn shuffle(&mut self, attempt: usize) {
        for row in 1..self.rows.len() - 1 {
            let mut cells = take(&mut self.rows[row]);
            cells.sort_by_key(|&cell| {
                let mixed = ((cell + attempt * 7919) as u32).wrapping_mul(0x9e37_79b9);
                (mixed ^ (mixed >> 15)).wrapping_mul(0x85eb_ca6b)
            });
            self.set_row(row, cells);
        }
    }

    /// Sorts each row by the mean column of its neighbours on one side.
    fn sweep(&mut self, side: usize) {
        let last = self.rows.len() - 1;
        for step in 1..last {
            let row = if side == UP { step } else { last - step };
            let mut cells = take(&mut self.rows[row]);
            let mean = |cell| {
                let columns = self.neighbours(cell, side);
                let count = columns.clone().count();
                (count > 0).then(|| columns.sum::<usize>() as f32 / count as f32)
            };
            // A cell with no neighbour there keeps its column.
            let (columns, mut movers): (Vec<_>, Vec<_>) = (cells.iter().enumerate())
                .filter_map(|(column, &cell)| Some((column, (mean(cell)?, cell))))
                .unzip();
            movers.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (column, (_, cell)) in columns.into_iter().zip(movers) {
                cells[column] = cell;
            }
            self.set_row(row, cells);
        }
        (1..last).for_each(|row| self.swap_pairs(row));
    }

    /// Moves each cell left for as long as that saves crossings.
    fn swap_pairs(&mut self, row: usize) {
        let mut cells = take(&mut self.rows[row]);
        for start in 1..cells.len() {
            for at in (1..=start).rev() {
                let (left, right) = (cells[at - 1], cells[at]);
                if self.crossings_of(right, left) >= self.crossings_of(left, right) {
                    break;
                }
                cells.swap(at - 1, at);
            }
        }
        self.set_row(row, cells);
    }

    fn crossings_of(&self, left: usize, right: usize) -> usize {
        let on = |side| {
            let passed = |column| self.neighbours(right, side).filter(|&to| to < column).count();
            self.neighbours(left, side).map(passed).sum::<usize>()
        };
        on(UP) + on(DOWN)
    }

    /// Crossings, and how far lines would lean if every row were packed and centred.
    fn cost(&mut self) -> f32 {
        for row in &self.rows {
            let room = |cell: &Cell| cell.size.width + 16.0;
            let mut x = -row.iter().map(|&cell| room(&self.cells[cell])).sum::<f32>() / 2.0;
            for &cell in row {
                let cell = &mut self.cells[cell];
                cell.x = x + room(cell) / 2.0;
                x += room(cell);
            }
        }
        let lean: f32 = (0..self.segments.len()).map(|segment| self.lean(segment, UP).abs()).sum();
        self.crossings() as f32 * CROSSING_COST + lean
    }

    fn crossings(&self) -> usize {
        let mut crossings = 0;
        for row in &self.rows {
            let mut ends: Vec<usize> = Vec::new();
            for &cell in row {
                let ending_by = |ends: &[usize], column| ends.partition_point(|&end| end <= column);
                for column in self.neighbours(cell, DOWN) {
                    crossings += ends.len() - ending_by(&ends, column);
                }
                for column in self.neighbours(cell, DOWN) {
                    ends.insert(ending_by(&ends, column), column);
                }
            }
        }
        crossings
    }

    fn set_row(&mut self, row: usize, cells: Vec<usize>) {
        for (column, &cell) in cells.iter().enumerate() {
            self.cells[cell].column = column;
        }
        self.rows[row] = cells;
    }

    fn sort_segments(&mut self) {
        for cell in 0..self.cells.len() {
            for side in [UP, DOWN] {
                let mut segments = take(&mut self.cells[cell].segments[side]);
                segments.sort_by_key(|&id| self.cells[self.segments[id].cells[side]].column);
                self.cells[cell].segments[side] = segments;
            }
        }
    }
}
