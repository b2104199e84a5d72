//! Arrows along the tracks, each the cheapest that the earlier ones leave it.
//!
//! No line passes over a state or a title. Bends, crossings and shared track only cost more, so
//! there is always a way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter::successors;

use super::tile::{Item, Span, Tile};

/// For every so many arrows, searches head more greedily for their goals, which bounds their time.
const ARROWS_PER_HASTE: usize = 50;

const STEP: u32 = 4;
const BEND: u32 = 14;
const CROSSING: u32 = 10;
/// For each step along another line.
const SHARED: u32 = 40;
/// For each step right beside one.
const CROWDING: u32 = 2;
/// For each step along a frame. Crossing one costs nothing.
const ON_FRAME: u32 = 60;
/// For each step along the side of a box, where arrowheads are.
const GRAZING: u32 = 8;
/// For each step through a group that holds neither end, or outside one that holds both.
const TRESPASS: u32 = 4;

/// Right, down, left and up. A heading's axis is its index modulo 2.
const HEADINGS: [Span; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];
const RIGHT: usize = 0;
const UP: usize = 3;

#[derive(Clone, Copy, Default)]
struct Junction {
    is_blocked: bool,
    /// The innermost frame around it.
    frame: Option<usize>,
    /// What it costs to pass along each axis.
    tolls: [u32; 2],
}

/// A point on a tile's border, and the way that a line leaves from there.
#[derive(Clone, Copy)]
struct Port {
    at: Span,
    heading: usize,
    cost: u32,
}

/// A line's way to a junction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    cost: u32,
    at: Span,
    heading: usize,
    /// The place of the step before it among those taken.
    before: Option<usize>,
}

/// The corners of each arrow, from its origin to its destination.
pub fn routes(items: &[Item], tiles: &[Tile], size: Span, arrows: &[[usize; 2]]) -> Vec<Vec<Span>> {
    let mut tracks = Tracks::new(items, tiles, size);
    let mut order: Vec<_> = (0..arrows.len()).collect();
    order.sort_by_key(|&arrow| distance(tiles[arrows[arrow][0]], tiles[arrows[arrow][1]]));
    let mut routes = vec![Vec::new(); arrows.len()];
    for arrow in order {
        let path = tracks.search(arrows[arrow], 1 + (arrows.len() / ARROWS_PER_HASTE) as u32);
        tracks.occupy(&path);
        routes[arrow] = corners(&path);
    }
    routes
}

struct Tracks<'a> {
    tiles: &'a [Tile],
    whole: Tile,
    junctions: Vec<Junction>,
}

impl<'a> Tracks<'a> {
    fn new(items: &[Item], tiles: &'a [Tile], size: Span) -> Self {
        let whole = Tile { at: [0, 0], size };
        let junctions = vec![Junction::default(); whole.points().count()];
        let mut tracks = Self { tiles, whole, junctions };
        let mut largest_first: Vec<_> = (0..items.len()).collect();
        largest_first.sort_by_key(|&id| Reverse(tiles[id].size));
        for id in largest_first {
            let tile = tiles[id];
            tracks.toll_border(tile.grown(1), GRAZING);
            if items[id].is_frame {
                tracks.toll_border(tile, ON_FRAME);
                tracks.toll_border(tile.grown(-1), GRAZING / 2);
                tile.points().for_each(|point| tracks.junction(point).frame = Some(id));
                let title = Tile { at: tile.at, size: items[id].size };
                title.points().for_each(|point| tracks.junction(point).is_blocked = true);
            } else {
                tile.points().for_each(|point| tracks.junction(point).is_blocked = true);
            }
        }
        tracks
    }

    fn index(&self, [x, y]: Span) -> usize {
        (y * (self.whole.size[0] + 1) + x) as usize
    }

    fn junction(&mut self, point: Span) -> &mut Junction {
        let index = self.index(point);
        &mut self.junctions[index]
    }

    fn toll_border(&mut self, tile: Tile, toll: u32) {
        for Port { at, heading, .. } in ports(tile, false) {
            self.junction(at).tolls[1 - heading % 2] += toll;
        }
    }

    fn occupy(&mut self, path: &[Span]) {
        for &[from, to] in path.array_windows() {
            let axis = usize::from(from[0] == to[0]);
            for beside in [1 - axis, 3 - axis].map(|heading| moved(to, heading)) {
                if self.whole.covers(beside) {
                    self.junction(beside).tolls[axis] += CROWDING;
                }
            }
            for point in [from, to] {
                self.junction(point).tolls[axis] += SHARED / 2;
                self.junction(point).tolls[1 - axis] += CROSSING / 2;
            }
        }
    }

    /// Where a line may start, and where it may end. Between a group and its member, that is on
    /// the inside of the frame.
    fn ends(&self, [from, to]: [usize; 2]) -> [Vec<Port>; 2] {
        [(from, to, UP), (to, from, RIGHT)].map(|(end, other, side_of_loop)| {
            let (tile, is_loop) = (self.tiles[end], end == other);
            let is_clear =
                |port: &Port| !self.junctions[self.index(moved(port.at, port.heading))].is_blocked;
            ports(tile, !is_loop && tile.holds(self.tiles[other]))
                .filter(|port| is_clear(port) && (!is_loop || port.heading == side_of_loop))
                .collect()
        })
    }

    /// A* over junctions and headings. With a `haste` of 1, it finds the cheapest way.
    fn search(&self, ends: [usize; 2], haste: u32) -> Vec<Span> {
        let ([starts, goals], target) = (self.ends(ends), self.tiles[ends[1]]);
        let goal = |at: Span, heading: usize| {
            let is_there = |port: &&Port| port.at == at && port.heading == (heading + 2) % 4;
            target.covers(at).then(|| goals.iter().find(is_there)).flatten()
        };
        let ranked = |step: Step| {
            let left = distance(Tile { at: step.at, size: [0, 0] }, target);
            Reverse((step.cost + haste * STEP * left, step))
        };
        let first = |port: Port| {
            let (at, heading) = (moved(port.at, port.heading), port.heading);
            Step { cost: port.cost + self.toll(at, heading), at, heading, before: None }
        };
        let mut open: BinaryHeap<_> = starts.into_iter().map(first).map(ranked).collect();
        let (mut taken, mut is_taken) = (Vec::new(), vec![[false; 4]; self.junctions.len()]);
        let is_trespass = self.trespass(ends);
        while let Some(Reverse((_, step @ Step { at, heading, .. }))) = open.pop() {
            if std::mem::replace(&mut is_taken[self.index(at)][heading], true) {
                continue;
            }
            taken.push(step);
            if goal(at, heading).is_some() {
                return path(&taken);
            }
            for (turn, bend) in [(0, 0), (1, BEND), (3, BEND)] {
                let heading = (heading + turn) % 4;
                let at = moved(at, heading);
                let price = match goal(at, heading) {
                    // A bend right before the end would leave no stem for the arrowhead.
                    Some(port) => port.cost + 2 * bend,
                    None if !self.whole.covers(at) || self.junctions[self.index(at)].is_blocked => {
                        continue;
                    }
                    None => TRESPASS * u32::from(is_trespass(at)),
                };
                let cost = step.cost + STEP + bend + price + self.toll(at, heading);
                open.push(ranked(Step { cost, at, heading, before: Some(taken.len() - 1) }));
            }
        }
        Vec::new()
    }

    /// Whether a point is in a group that holds neither end, or outside one that holds both.
    fn trespass(&self, ends: [usize; 2]) -> impl Fn(Span) -> bool {
        let held =
            move |tile: Tile| ends.iter().filter(|&&end| tile.holds(self.tiles[end])).count();
        let around = self.tiles.iter().filter(|&&tile| ends[0] != ends[1] && held(tile) == 2);
        let home = *around.min_by_key(|tile| tile.size).unwrap_or(&self.whole);
        move |at| {
            let frame = self.junctions[self.index(at)].frame;
            !home.covers(at) || frame.is_some_and(|frame| held(self.tiles[frame]) == 0)
        }
    }

    fn toll(&self, at: Span, heading: usize) -> u32 {
        self.junctions[self.index(at)].tolls[heading % 2]
    }
}

fn moved(from: Span, heading: usize) -> Span {
    [0, 1].map(|axis| from[axis] + HEADINGS[heading][axis])
}

/// The points from a port to the last step.
fn path(taken: &[Step]) -> Vec<Span> {
    let mut steps: Vec<_> = successors(taken.last(), |step| taken.get(step.before?)).collect();
    steps.reverse();
    let port = steps.first().map(|first| moved(first.at, (first.heading + 2) % 4));
    port.into_iter().chain(steps.iter().map(|step| step.at)).collect()
}

/// All round a tile, but for its corners. Those near the middle of a side cost least.
fn ports(tile: Tile, inwards: bool) -> impl Iterator<Item = Port> {
    (0..4).flat_map(move |side| {
        let (out, along) = (side % 2, 1 - side % 2);
        (tile.at[along] + 1..tile.end(along)).map(move |position| {
            let mut at = [position; 2];
            at[out] = if side < 2 { tile.end(out) } else { tile.at[out] };
            let off_centre = (2 * position - tile.double_middle(along)).unsigned_abs();
            let cost = 6 * off_centre / tile.size[along].unsigned_abs();
            Port { at, heading: if inwards { (side + 2) % 4 } else { side }, cost }
        })
    })
}

fn distance(one: Tile, other: Tile) -> u32 {
    (0..2).map(|axis| one.gap(other, axis).max(0).unsigned_abs()).sum()
}

fn corners(path: &[Span]) -> Vec<Span> {
    let bends = path.array_windows().filter(|[a, _, c]| a[0] != c[0] && a[1] != c[1]);
    path.first().into_iter().chain(bends.map(|[_, b, _]| b)).chain(path.last()).copied().collect()
}
