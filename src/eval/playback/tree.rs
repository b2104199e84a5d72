//! Walks a state's tree of blends, from the parameters to the weights of its clips.

use super::blend_space::{across_plane, along_line, nearest};
use super::part::{Part, Parts};
use super::shares::{Heaviest, Share, Shares};
use crate::Machine;
use crate::eval::words::values::Values;
use crate::limits::BLEND_DEPTH;
use crate::table::kinds::BlendMode;
use crate::table::machine::{Fork, ForkFlags, NONE, Slot, Space, Tables};
use crate::table::record::Table;

/// What an entry's blends read: the parameters, or the values that it holds of them.
#[derive(Clone, Copy)]
pub(crate) struct Inputs<'i> {
    pub values: Values<&'i [u32]>,
    /// Empty in an instance without room for extras.
    pub held: &'i [u32],
    /// Floats follow their parameters. The ints of a `select` never do.
    pub is_live: bool,
}

impl Inputs<'_> {
    #[inline]
    fn float(&self, slot: Slot, input: u8) -> f32 {
        match self.held.get(usize::from(input)) {
            Some(&bits) if !self.is_live && slot.is_some() => f32::from_bits(bits),
            _ => self.values.float(slot),
        }
    }

    /// Where it stands in a blend space.
    #[inline]
    pub fn place(&self, space: &Space, fork: &Fork) -> [f32; 2] {
        [self.float(space.x, fork.inputs[0]), self.float(space.y, fork.inputs[1])]
    }

    /// The point that a `select` picked.
    pub fn pick(&self, space: &Space, fork: &Fork) -> usize {
        let held = self.held.get(usize::from(fork.inputs[0]));
        let option = held.map_or(0, |bits| bits.cast_signed().max(0) as usize);
        space.points.range().start + option.min(usize::from(space.points.len).saturating_sub(1))
    }
}

/// Each parameter that a tree reads, maybe more than once: its slot, its place among the held
/// words, and whether it is the int of a `select`.
#[inline]
pub(crate) fn each_input(tables: &Tables, root: u16, mut visit: impl FnMut(Slot, usize, bool)) {
    for index in tables.spaces_from(root) {
        let (space, fork) = (tables.spaces.at(index), tables.fork(index));
        for (slot, input) in [space.x, space.y].into_iter().zip(fork.inputs) {
            if slot.is_some() {
                visit(slot, input.into(), fork.flags.contains(ForkFlags::SELECT));
            }
        }
    }
}

/// Copies a tree's floats into an entry's held words, and on entry its ints too.
#[inline]
pub(crate) fn hold(
    tables: &Tables,
    root: u16,
    values: Values<&[u32]>,
    held: &mut [u32],
    on_entry: bool,
) {
    each_input(tables, root, |slot, input, is_int| {
        if let Some(word) = held.get_mut(input).filter(|_| on_entry || !is_int) {
            *word = values.word(slot.word);
        }
    });
}

/// Lists the clips that have weight, in the order written, and gives the knots of the clock.
pub(crate) fn weigh<'m>(
    machine: &'m Machine,
    root: u16,
    inputs: &Inputs,
    looping: bool,
    parts: &mut Parts,
) -> Table<'m, i64> {
    let (tables, shares) = (&machine.tables, &mut Shares::new());
    let Some(space) = tables.spaces.get(root) else { return Table::default() };
    let fork = tables.fork(root);
    if fork.spaces == 1 && is_line(&space, &fork) {
        let x = inputs.float(space.x, fork.inputs[0]);
        for (point, weight) in along_line(tables.points.slice(space.points), x) {
            if weight > 0.0 {
                shares.push(Share { point: space.points.start.wrapping_add(point), weight }).ok();
            }
        }
    } else {
        walk(machine, root, inputs, shares);
    }
    for &share in shares.iter() {
        parts.push(Part::of_point(machine, share, looping)).ok();
    }
    if space.knots.len == 0 { Table::default() } else { tables.knots.slice(space.knots) }
}

#[inline(always)]
fn is_line(space: &Space, fork: &Fork) -> bool {
    fork.mode == BlendMode::Triangles
        && !fork.flags.contains(ForkFlags::SELECT)
        && !space.y.is_some()
}

#[inline(never)]
fn walk(machine: &Machine, root: u16, inputs: &Inputs, shares: &mut Shares) {
    let found = Heaviest::new(shares, machine.tables.points_from(root));
    let mut walk = Walk { machine, inputs, found };
    walk.space(root, 1.0, BLEND_DEPTH);
    walk.found.finish();
}

struct Walk<'w> {
    machine: &'w Machine<'w>,
    inputs: &'w Inputs<'w>,
    found: Heaviest<'w>,
}

impl Walk<'_> {
    fn space(&mut self, index: u16, weight: f32, depth_left: usize) {
        let tables = &self.machine.tables;
        let (space, fork) = (tables.spaces.at(index), tables.fork(index));
        if fork.flags.contains(ForkFlags::SELECT) {
            return self.point(self.inputs.pick(&space, &fork), weight, depth_left);
        }
        let (points, at) = (tables.points.slice(space.points), self.inputs.place(&space, &fork));
        let few: &[_] = match fork.mode {
            _ if is_line(&space, &fork) => &along_line(points, at[0]),
            BlendMode::Triangles => {
                &across_plane(points, tables.triangles.slice(space.triangles), at)
            }
            BlendMode::Free | BlendMode::Directional
                if self.bands(&space, fork.mode, at, weight, depth_left) =>
            {
                return;
            }
            _ => &[(nearest(points, at), 1.0)],
        };
        for &(point, share) in few.iter().filter(|&&(_, share)| share > 0.0) {
            self.point(space.points.start.wrapping_add(point) as usize, weight * share, depth_left);
        }
    }

    /// Says whether any band reaches the input.
    #[inline(never)]
    fn bands(
        &mut self,
        space: &Space,
        mode: BlendMode,
        at: [f32; 2],
        weight: f32,
        depth_left: usize,
    ) -> bool {
        let mut shares = Shares::new();
        (self.machine.linked.bands)(&self.machine.tables, space, mode, at, &mut shares);
        for share in &shares {
            self.point(share.point as usize, weight * share.weight, depth_left);
        }
        !shares.is_empty()
    }

    #[inline]
    fn point(&mut self, point: usize, weight: f32, depth_left: usize) {
        match self.machine.tables.branch(point).space {
            NONE => self.found.push(point, weight),
            space if depth_left > 1 => self.space(space, weight, depth_left - 1),
            _ => {}
        }
    }
}
