//! Arrows along the tracks, each the cheapest that the earlier ones leave it.
//!
//! No line passes over a state or a title. Bends, crossings and shared track only cost more, so
//! there is always a way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::tile::{Item, Span, Tile};

const STEP: u32 = 4;
const BEND: u32 = 14;
const CROSSING: u32 = 10;
/// For each step along another line.
const SHARED: u32 = 40;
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

/// The corners of each arrow, from its origin to its destination.
pub fn routes(items: &[Item], tiles: &[Tile], size: Span, arrows: &[[usize; 2]]) -> Vec<Vec<Span>> {
    let mut tracks = Tracks::new(items, tiles, size);
    let mut order: Vec<_> = (0..arrows.len()).collect();
    order.sort_by_key(|&arrow| distance(tiles[arrows[arrow][0]], tiles[arrows[arrow][1]]));
    let mut routes = vec![Vec::new(); arrows.len()];
    for arrow in order {
        let path = tracks.search(arrows[arrow]);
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
            let is_clear = |port: &Port| !self.junctions[self.index(port.step())].is_blocked;
            ports(tile, !is_loop && tile.holds(self.tiles[other]))
                .filter(|port| is_clear(port) && (!is_loop || port.heading == side_of_loop))
                .collect()
        })
    }

    /// A* over junctions and headings.
    fn search(&self, [from, to]: [usize; 2]) -> Vec<Span> {
        let [starts, goals] = self.ends([from, to]);
        let target = self.tiles[to];
        let estimate = |at: Span| STEP * distance(Tile { at, size: [0, 0] }, target);
        let is_foreign =
            |frame: usize| ![from, to].iter().any(|&end| self.tiles[frame].holds(self.tiles[end]));
        let holds_both = |tile: &&Tile| tile.holds(self.tiles[from]) && tile.holds(target);
        let around = self.tiles.iter().filter(holds_both).filter(|_| from != to);
        let home = around.min_by_key(|tile| tile.size).unwrap_or(&self.whole);
        let slot = |at: Span, heading: usize| 4 * self.index(at) + heading;
        let mut came_from = vec![None; 4 * self.junctions.len()];
        let mut open = BinaryHeap::new();
        for port in starts {
            let (at, cost) = (port.step(), port.cost + self.toll(port.step(), port.heading));
            open.push(Reverse((cost + estimate(at), cost, at, port.heading, (port.at, None))));
        }
        while let Some(Reverse((_, cost, at, heading, before))) = open.pop() {
            if came_from[slot(at, heading)].is_some() {
                continue;
            }
            came_from[slot(at, heading)] = Some(before);
            let goal = |at: Span, heading: usize| {
                let is_there = |port: &&Port| port.at == at && port.heading == (heading + 2) % 4;
                target.covers(at).then(|| goals.iter().find(is_there)).flatten()
            };
            if goal(at, heading).is_some() {
                let back = |&(at, heading): &(Span, Option<usize>)| came_from[slot(at, heading?)];
                let path = std::iter::successors(Some((at, Some(heading))), back);
                return path.map(|(at, _)| at).collect::<Vec<_>>().into_iter().rev().collect();
            }
            for (turn, bend) in [(0, 0), (1, BEND), (3, BEND)] {
                let onwards = (heading + turn) % 4;
                let next = Port { at, heading: onwards, cost }.step();
                let Some(junction) =
                    self.whole.covers(next).then(|| self.junctions[self.index(next)])
                else {
                    continue;
                };
                let price = match goal(next, onwards) {
                    // A bend right before the end would leave no stem for the arrowhead.
                    Some(port) => port.cost + 2 * bend,
                    None if junction.is_blocked => continue,
                    None if junction.frame.is_some_and(is_foreign) || !home.covers(next) => {
                        TRESPASS
                    }
                    None => 0,
                };
                let cost = cost + STEP + bend + price + self.toll(next, onwards);
                open.push(Reverse((
                    cost + estimate(next),
                    cost,
                    next,
                    onwards,
                    (at, Some(heading)),
                )));
            }
        }
        Vec::new()
    }

    fn toll(&self, at: Span, heading: usize) -> u32 {
        self.junctions[self.index(at)].tolls[heading % 2]
    }
}

impl Port {
    fn step(self) -> Span {
        [0, 1].map(|axis| self.at[axis] + HEADINGS[self.heading][axis])
    }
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
