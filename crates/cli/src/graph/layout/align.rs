//! How far across each cell stands, once the rows are in order.
//!
//! The cells of a line are welded into an upright bar, except where it crosses another. Segments
//! pull the bars like springs, and neighbours push them apart.

use super::grid::{Cell, Content, DOWN, Grid, UP};

/// Passes times cells stay under this.
const EFFORT: usize = 300_000;
const MAX_PASSES: usize = 300;

/// Cells of consecutive rows that share one `x`.
#[derive(Default)]
struct Bar {
    cells: Vec<usize>,
    half_width: f32,
    /// Its neighbours on each side, with the least distance to each.
    left: Vec<(usize, f32)>,
    right: Vec<(usize, f32)>,
}

impl Grid {
    /// Sets each cell's `x`, with the leftmost side at `margin`, and returns the whole width.
    pub fn align(&mut self, margin: f32) -> f32 {
        let bars = self.bars();
        let order = left_to_right(&bars);
        let mut xs = vec![0.0; bars.len()];
        // Half the width of the tightest packing, which is all the room that the bars get.
        let packed = pushed_right(&bars, &order, &xs, 0.0);
        let reach =
            bars.iter().zip(packed).map(|(bar, x)| x + bar.half_width).fold(0.0, f32::max) / 2.0;
        let passes = (EFFORT / (self.cells.len() + 1)).clamp(4, MAX_PASSES);
        for _ in 0..passes {
            xs = separated(&bars, &order, &xs, reach);
            bars.iter().zip(&xs).for_each(|(bar, &x)| self.move_bar(bar, x));
            for (bar, x) in bars.iter().zip(&mut xs) {
                *x = f32::midpoint(*x, self.pull(bar, *x, 200.0));
            }
        }
        xs = separated(&bars, &order, &xs, reach);
        bars.iter().zip(&xs).for_each(|(bar, &x)| self.move_bar(bar, x));
        // Short segments pull ever harder, so that one which is nearly upright becomes exactly so.
        for pass in 0..passes / 4 {
            let slack = 0.01 + 100.0 * 0.8_f32.powi(pass as i32);
            for &id in order.iter().chain(order.iter().rev()) {
                let bar = &bars[id];
                let pulled = self.pull(bar, xs[id], slack);
                xs[id] = bar.short_of_right(&xs, bar.clear_of_left(&xs, pulled, reach), reach);
                self.move_bar(bar, xs[id]);
            }
        }
        self.cells.iter_mut().for_each(|cell| cell.x += reach + margin);
        2.0 * (reach + margin)
    }

    /// No two bars cross, so they can be put in order from left to right.
    fn bars(&self) -> Vec<Bar> {
        let is_line = |cell: &Cell| matches!(cell.content, Content::Line(_) | Content::Label(_));
        let (mut bars, mut bar_of) = (Vec::<Bar>::new(), vec![0; self.cells.len()]);
        for row in &self.rows {
            let mut last_welded = None;
            for &id in row {
                let cell = &self.cells[id];
                let above =
                    cell.segments[UP].first().map(|&segment| self.segments[segment].cells[UP]);
                let weldable = |&above: &usize| {
                    let above = &self.cells[above];
                    is_line(cell) && is_line(above) && last_welded < Some(above.column)
                };
                if let Some(above) = above.filter(weldable) {
                    (bar_of[id], last_welded) = (bar_of[above], Some(self.cells[above].column));
                } else {
                    bar_of[id] = bars.len();
                    bars.push(Bar::default());
                }
                let bar = &mut bars[bar_of[id]];
                bar.cells.push(id);
                bar.half_width = bar.half_width.max(cell.size.width / 2.0);
            }
            for &[left, right] in row.array_windows() {
                let distance = spacing(&self.cells[left], &self.cells[right]);
                bars[bar_of[left]].right.push((bar_of[right], distance));
                bars[bar_of[right]].left.push((bar_of[left], distance));
            }
        }
        bars
    }

    fn move_bar(&mut self, bar: &Bar, x: f32) {
        bar.cells.iter().for_each(|&cell| self.cells[cell].x = x);
    }

    /// Where the segments at a bar's ends would have it. Past `slack`, a longer one pulls no harder.
    fn pull(&self, bar: &Bar, x: f32, slack: f32) -> f32 {
        // A faint pull to the middle gathers the parts that no line joins.
        let (mut moment, mut weight) = (0.0, 0.2 / (x.abs() + 300.0));
        for (side, cell) in [(UP, bar.cells[0]), (DOWN, bar.cells[bar.cells.len() - 1])] {
            for &segment in &self.cells[cell].segments[side] {
                let lean = self.lean(segment, side);
                let strength = 1.0 / (lean.abs() + slack);
                moment += (x + lean) * strength;
                weight += strength;
            }
        }
        moment / weight
    }
}

impl Bar {
    fn clear_of_left(&self, xs: &[f32], x: f32, reach: f32) -> f32 {
        self.left
            .iter()
            .fold(x.max(self.half_width - reach), |x, &(bar, distance)| x.max(xs[bar] + distance))
    }

    fn short_of_right(&self, xs: &[f32], x: f32, reach: f32) -> f32 {
        self.right
            .iter()
            .fold(x.min(reach - self.half_width), |x, &(bar, distance)| x.min(xs[bar] - distance))
    }
}

fn left_to_right(bars: &[Bar]) -> Vec<usize> {
    let mut waiting: Vec<_> = bars.iter().map(|bar| bar.left.len()).collect();
    let mut order: Vec<_> = (0..bars.len()).filter(|&bar| waiting[bar] == 0).collect();
    for done in 0..bars.len() {
        for &(bar, _) in &bars[order[done]].right {
            waiting[bar] -= 1;
            order.extend((waiting[bar] == 0).then_some(bar));
        }
    }
    order
}

/// Positions near these, and within `reach` of the middle, in which no bars collide.
fn separated(bars: &[Bar], order: &[usize], xs: &[f32], reach: f32) -> Vec<f32> {
    let rightwards = pushed_left(bars, order, &pushed_right(bars, order, xs, reach), reach);
    let leftwards = pushed_right(bars, order, &pushed_left(bars, order, xs, reach), reach);
    rightwards.into_iter().zip(leftwards).map(|(a, b)| f32::midpoint(a, b)).collect()
}

fn pushed_right(bars: &[Bar], order: &[usize], xs: &[f32], reach: f32) -> Vec<f32> {
    let mut xs = xs.to_vec();
    order.iter().for_each(|&id| xs[id] = bars[id].clear_of_left(&xs, xs[id], reach));
    xs
}

fn pushed_left(bars: &[Bar], order: &[usize], xs: &[f32], reach: f32) -> Vec<f32> {
    let mut xs = xs.to_vec();
    order.iter().rev().for_each(|&id| xs[id] = bars[id].short_of_right(&xs, xs[id], reach));
    xs
}

/// The least distance between the centres of two cells that stand side by side.
fn spacing(left: &Cell, right: &Cell) -> f32 {
    let gap = match (left.content, right.content) {
        (Content::Node(_), Content::Node(_)) => 28.0,
        (Content::Label(_), _) | (_, Content::Label(_)) => 10.0,
        _ => 16.0,
    };
    (left.size.width + right.size.width) / 2.0 + gap
}
