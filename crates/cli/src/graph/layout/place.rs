//! Where lines meet states, and how far down each row stands.

use super::grid::{Cell, DOWN, Grid, UP};

/// A state is this wide for each line on its busier side.
const ROOM_FOR_PORT: f32 = 36.0;
/// The least distance between two lines where they meet a state, and from its corner.
const PORT_GAP: f32 = 18.0;

/// The heights that a row's cells lie between.
#[derive(Clone, Copy)]
pub struct Band {
    pub top: f32,
    pub bottom: f32,
}

impl Grid {
    /// Spreads a cell's segments evenly along its sides, and widens it if they need more room.
    pub fn spread_ports(&mut self, cell: usize) {
        let Cell { size, segments, .. } = &mut self.cells[cell];
        let busiest = segments[UP].len().max(segments[DOWN].len());
        size.width = size.width.max(busiest as f32 * ROOM_FOR_PORT);
        for side in [UP, DOWN] {
            let step = size.width / segments[side].len() as f32;
            for (index, &segment) in segments[side].iter().enumerate() {
                let offset = (index as f32 + 0.5) * step - size.width / 2.0;
                self.segments[segment].offsets[1 - side] = offset;
            }
        }
    }

    /// Slides the ends of a cell's segments along its sides, as near to upright as they will go.
    pub fn slide_ports(&mut self, cell: usize) {
        let reach = self.cells[cell].size.width / 2.0;
        for side in [UP, DOWN] {
            let ports = self.cells[cell].segments[side].clone();
            for index in (0..ports.len()).chain((0..ports.len()).rev()) {
                let offset = |at: usize| Some(self.segments[*ports.get(at)?].offsets[1 - side]);
                let least = index.checked_sub(1).and_then(offset).unwrap_or(-reach) + PORT_GAP;
                let most = offset(index + 1).unwrap_or(reach) - PORT_GAP;
                let lean = self.lean(ports[index], side);
                let offset = &mut self.segments[ports[index]].offsets[1 - side];
                // Ends that cannot get upright stay spread out, which keeps a fan of lines apart.
                if (least - PORT_GAP..=most + PORT_GAP).contains(&(*offset + lean)) {
                    *offset = (*offset + lean).max(least).min(most);
                }
            }
        }
    }

    /// Each row's band. Rows stand further apart where lines travel far sideways.
    pub fn bands(&self) -> Vec<Band> {
        let mut top = 0.0;
        let band = |row: &Vec<usize>| {
            let cells = || row.iter().map(|&cell| &self.cells[cell]);
            let height = cells().map(|cell| cell.size.height).fold(0.0, f32::max);
            let band = Band { top, bottom: top + height };
            let segments = cells().flat_map(|cell| &cell.segments[DOWN]);
            let lean = segments.map(|&id| self.lean(id, DOWN).abs()).reduce(f32::max);
            let gap = lean.map_or(8.0, |lean| 20.0 + 2.0 * lean.sqrt() + lean / 12.0);
            top = band.bottom + gap.round().min(200.0);
            band
        };
        self.rows.iter().map(band).collect()
    }
}
