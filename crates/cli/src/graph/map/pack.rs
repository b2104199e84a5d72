//! Where each box goes, so that the whole fills the panel and arrows are short.
//!
//! A group's members stand in rows of stacks. Simulated annealing picks their order, and where
//! each stack and row ends. Its dice are seeded, so a definition always gives the same map.

use super::tile::{Item, Span, Tile};

/// The fewest tracks between neighbours, and the most across and down: enough for a label.
const GAP: i32 = 4;
const WIDEST_GAPS: Span = [15, 11];
/// Between a frame and what is in it.
const PADDING: i32 = 2;
/// Trials times the number of boxes and arrows stay under this.
const EFFORT: usize = 1_500_000;
const TRIALS_PER_ITEM: usize = 1000;

/// Where a member stands, from the one before it.
#[derive(Clone, Copy, PartialEq)]
enum Join {
    Under,
    Beside,
    NewRow,
}

/// The members of each frame by the frame's index, and last those of no frame.
pub struct Plan(Vec<Vec<(Join, usize)>>);

impl Plan {
    pub fn new(items: &[Item], arrows: &[[usize; 2]], aspect: f32) -> Self {
        let (mut packer, mut dice) = (Packer::new(items, Self::squares(items)), Dice(1));
        let mut cost = packer.cost(arrows, aspect);
        let mut best = (cost, packer.plan.clone());
        let trials = (EFFORT / (items.len() + arrows.len() + 1)).min(TRIALS_PER_ITEM * items.len());
        let (mut heat, cooling) = (cost / 12.0, 1.0 - 5.0 / trials as f32);
        let mut before = Vec::new();
        for _ in 0..trials {
            let scope = items[dice.below(items.len())].parent.unwrap_or(items.len());
            before.clone_from(&packer.plan[scope]);
            change(&mut packer.plan[scope], &mut dice);
            let tried = packer.cost(arrows, aspect);
            if tried <= cost + heat * dice.below(1000) as f32 / 1000.0 {
                cost = tried;
            } else {
                packer.plan[scope].clone_from(&before);
            }
            if cost < best.0 {
                best = (cost, packer.plan.clone());
            }
            heat *= cooling;
        }
        Self(best.1)
    }

    fn squares(items: &[Item]) -> Self {
        let mut plan = vec![Vec::new(); items.len() + 1];
        for (id, item) in items.iter().enumerate() {
            plan[item.parent.unwrap_or(items.len())].push((Join::Beside, id));
        }
        for members in &mut plan {
            let columns = members.len().isqrt().max(1);
            members.iter_mut().step_by(columns).for_each(|member| member.0 = Join::NewRow);
        }
        Self(plan)
    }

    /// The same for those items alone, which are in order.
    pub fn keeping(&self, kept: &[usize]) -> Self {
        let member = |&(join, id): &(Join, usize)| Some((join, kept.binary_search(&id).ok()?));
        let scopes = kept.iter().map(|&id| &self.0[id]).chain(self.0.last());
        Self(scopes.map(|members| members.iter().filter_map(member).collect()).collect())
    }

    /// The size of the whole, and each item's tile. Gaps widen to take up any spare `room`.
    pub fn tiles(self, items: &[Item], room: Span) -> (Span, Vec<Tile>) {
        let mut packer = Packer::new(items, self);
        for axis in 0..2 {
            let fits = |&gap: &i32| {
                packer.gaps[axis] = gap;
                packer.arrange()[axis] + PADDING <= room[axis]
            };
            let widest = (GAP..=WIDEST_GAPS[axis]).take_while(fits).last();
            packer.gaps[axis] = widest.unwrap_or(GAP);
        }
        (packer.arrange(), packer.tiles)
    }
}

fn change(members: &mut Vec<(Join, usize)>, dice: &mut Dice) {
    let (one, other) = (dice.below(members.len()), dice.below(members.len()));
    let join = [Join::Under, Join::Beside, Join::NewRow][dice.below(3)];
    match dice.below(3) {
        0 => members[one].0 = join,
        1 => (members[one].1, members[other].1) = (members[other].1, members[one].1),
        _ => {
            let (_, item) = members.remove(one);
            members.insert(other, (join, item));
        }
    }
}

struct Packer<'a> {
    items: &'a [Item],
    plan: Vec<Vec<(Join, usize)>>,
    gaps: Span,
    tiles: Vec<Tile>,
}

impl<'a> Packer<'a> {
    fn new(items: &'a [Item], Plan(plan): Plan) -> Self {
        let tiles = items.iter().map(|item| Tile { at: [0, 0], size: item.size }).collect();
        Self { items, plan, gaps: [GAP; 2], tiles }
    }

    /// How small the panel makes it, how far arrows go, and how far entries are from their corner.
    fn cost(&mut self, arrows: &[[usize; 2]], aspect: f32) -> f32 {
        let [width, height] = self.arrange().map(|tracks| tracks as f32);
        let (across, down) = (width / aspect, height);
        let extent = across.max(down) + 0.2 * across.min(down);
        let length = |&[from, to]: &[usize; 2]| {
            let [x, y] = [0, 1].map(|axis| self.tiles[from].gap(self.tiles[to], axis));
            let bend = if x > -2 && y > -2 { 6 } else { 0 };
            x.max(0) + y.max(0) + bend
        };
        let lengths: i32 = arrows.iter().map(length).sum();
        let strayed = |(item, tile): (&Item, &Tile)| {
            let [x, y] = item.parent.map_or([0, 0], |parent| self.tiles[parent].at);
            if item.is_entry { tile.at[0] - x + tile.at[1] - y } else { 0 }
        };
        let entries: i32 = self.items.iter().zip(&self.tiles).map(strayed).sum();
        extent * (2.0 + arrows.len() as f32 / 5.0) + lengths as f32 + entries as f32 / 4.0
    }

    /// Sets every tile from the plan, and returns the size of the whole.
    fn arrange(&mut self) -> Span {
        let size = self.measure(self.items.len());
        self.settle(self.items.len(), [PADDING; 2]);
        size.map(|tracks| tracks + 2 * PADDING)
    }

    /// Sizes a scope's members, and places them from its corner. Stacks and rows are centred.
    fn measure(&mut self, scope: usize) -> Span {
        for index in 0..self.plan[scope].len() {
            let id = self.plan[scope][index].1;
            if self.items[id].is_frame {
                let ([width, height], title) = (self.measure(id), self.items[id].size);
                self.tiles[id].size =
                    [width.max(title[0]) + 2 * PADDING, height + title[1] + 1 + PADDING];
            }
        }
        let (tiles, gaps) = (&mut self.tiles, self.gaps);
        let rows = || self.plan[scope].chunk_by(|_, next| next.0 != Join::NewRow);
        let width = rows().map(|row| row_size(tiles, row, gaps)[0]).max().unwrap_or(0);
        let mut top = 0;
        for row in rows() {
            let [row_width, row_height] = row_size(tiles, row, gaps);
            let mut left = (width - row_width) / 2;
            for stack in stacks(row) {
                let [stack_width, stack_height] = stack_size(tiles, stack, gaps);
                let mut y = top + (row_height - stack_height) / 2;
                for &(_, id) in stack {
                    tiles[id].at = [left + (stack_width - tiles[id].size[0]) / 2, y];
                    y += tiles[id].size[1] + gaps[1];
                }
                left += stack_width + gaps[0];
            }
            top += row_height + gaps[1];
        }
        [width, (top - gaps[1]).max(0)]
    }

    /// Moves a scope's members to where its corner is.
    fn settle(&mut self, scope: usize, [x, y]: Span) {
        for index in 0..self.plan[scope].len() {
            let id = self.plan[scope][index].1;
            let at = &mut self.tiles[id].at;
            *at = [at[0] + x, at[1] + y];
            if self.items[id].is_frame {
                let corner = [at[0] + PADDING, at[1] + self.items[id].size[1] + 1];
                self.settle(id, corner);
            }
        }
    }
}

fn stacks(row: &[(Join, usize)]) -> impl Iterator<Item = &[(Join, usize)]> {
    row.chunk_by(|_, next| next.0 == Join::Under)
}

fn stack_size(tiles: &[Tile], stack: &[(Join, usize)], gaps: Span) -> Span {
    let sizes = stack.iter().map(|&(_, id)| tiles[id].size);
    sizes.fold([0, -gaps[1]], |[width, height], [x, y]| [width.max(x), height + gaps[1] + y])
}

fn row_size(tiles: &[Tile], row: &[(Join, usize)], gaps: Span) -> Span {
    let sizes = stacks(row).map(|stack| stack_size(tiles, stack, gaps));
    sizes.fold([-gaps[0], 0], |[width, height], [x, y]| [width + gaps[0] + x, height.max(y)])
}

struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }
}
