//! The gap between two poses, in a form that can be scaled and summed like plain numbers.
//!
//! An *offset* takes a pose's room. Translation, scale and morph weights are differences: a ratio
//! could not lead to or from a scale of zero. A rotation is its axis times the tangent of a quarter
//! of its angle, which is smooth up to a whole turn, so it does not flip at half of one.

use core::array::from_fn;

use super::layout::{Channel, Row};
use super::{ClipSet, quat};
use crate::Error;
use crate::table::clips::LANES;

/// Keeps offsets of offsets finite, however many are piled up.
const LARGEST: f32 = 1e12;

/// Above anything that a baked clip holds, or that the difference of two does.
const LARGEST_IN_POSE: f32 = 1e16;

impl ClipSet<'_> {
    /// Turns three poses, `step` seconds apart, into the first one's offset and its velocity.
    /// Each must have been through [`Self::subtract_plainly`].
    pub(crate) fn fit_offset(
        &self,
        [start, next, last]: [&mut [Row]; 3],
        step: f32,
        (offset, velocity): (&mut [f32], &mut [f32]),
    ) -> Result<(), Error> {
        let later = self.split(next).0.iter_mut().zip(self.split(last).0);
        for (start, (next, last)) in self.split(start).0.iter_mut().zip(later) {
            flatten_rotations([start, next, last]);
        }
        let [start, next, last] = [start, next, last].map(|rows| rows.as_flattened().iter());
        let offset = self.claim(offset)?.as_flattened_mut().iter_mut();
        let outputs = offset.zip(self.claim(velocity)?.as_flattened_mut());
        for ((offset, velocity), (start, (next, last))) in outputs.zip(start.zip(next.zip(last))) {
            // A first move that dwarfs the second is a stepped key or a loop's seam.
            let (first, second) = (next - start, last - next);
            let steady = if first.abs() <= 2.0 * second.abs() { first } else { second };
            *offset = start.clamp(-LARGEST, LARGEST);
            *velocity = (steady / step).clamp(-LARGEST, LARGEST);
        }
        Ok(())
    }

    /// Like [`Self::subtract`], but scales too are subtracted.
    pub(crate) fn subtract_plainly(&self, pose: &mut [Row], other: &[Row]) {
        let (turns, values) = self.split(pose);
        let (other_turns, other_values) = self.split_shared(other);
        for (block, other) in turns.iter_mut().zip(other_turns) {
            update(block, |turn, at| quat::multiply(quat::conjugate(lane(other, at)), turn));
        }
        values.iter_mut().zip(other_values).for_each(|(value, other)| *value -= other);
    }

    /// Moves `pose` by the sum of two offsets, each times its factor.
    pub(crate) fn add_offsets(
        &self,
        pose: &mut [Row],
        (a, of_a): (&[f32], f32),
        (b, of_b): (&[f32], f32),
    ) -> Result<(), Error> {
        let (turns, values) = self.split(pose);
        let (a, b) = (self.split_shared(self.rows(a)?), self.split_shared(self.rows(b)?));
        for (block, (a, b)) in turns.iter_mut().zip(a.0.iter().zip(b.0)) {
            update(block, |turn, at| {
                let [x, y, z] = from_fn(|axis| a[axis][at] * of_a + b[axis][at] * of_b);
                let factor = 2.0 / (1.0 + (x * x + y * y + z * z));
                quat::multiply(turn, [x * factor, y * factor, z * factor, factor - 1.0])
            });
        }
        for (value, (a, b)) in values.iter_mut().zip(a.1.iter().zip(b.1)) {
            *value += a * of_a + b * of_b;
        }
        Ok(())
    }

    /// Tells the skeleton from others, whatever its clips.
    pub(crate) fn skeleton_tag(&self) -> [u8; 4] {
        self.tables.skeleton_tag
    }

    /// Whether floats from outside are an offset of this skeleton that is safe to add.
    pub(crate) fn is_sound_offset(&self, offset: &[f32]) -> bool {
        self.rows(offset).is_ok_and(|rows| are_within(rows.as_flattened(), LARGEST))
    }

    /// Whether floats from outside are a pose of this skeleton that is safe to blend.
    pub(crate) fn is_sound_pose(&self, pose: &[f32]) -> bool {
        let Ok((turns, values)) = self.rows(pose).map(|rows| self.split_shared(rows)) else {
            return false;
        };
        let is_unit = |turn: [f32; 4]| (quat::dot(turn, turn) - 1.0).abs() < 0.01;
        turns.iter().all(|block| (0..LANES).all(|at| is_unit(lane(block, at))))
            && are_within(values, LARGEST_IN_POSE)
    }

    /// A pose's rotations, and all its other values.
    fn split<'p>(&self, rows: &'p mut [Row]) -> (&'p mut [[Row; 4]], &'p mut [f32]) {
        let (turns, values) = rows.split_at_mut_checked(self.rotation_rows()).unwrap_or_default();
        (turns.as_chunks_mut().0, values.as_flattened_mut())
    }

    fn split_shared<'p>(&self, rows: &'p [Row]) -> (&'p [[Row; 4]], &'p [f32]) {
        let (turns, values) = rows.split_at_checked(self.rotation_rows()).unwrap_or_default();
        (turns.as_chunks().0, values.as_flattened())
    }

    fn rotation_rows(&self) -> usize {
        self.layout.place(Channel::Translation, 0).row
    }
}

fn are_within(values: &[f32], largest: f32) -> bool {
    values.iter().all(|value| value.abs() <= largest)
}

/// Turns successive quaternions into offsets: the first by the shorter arc, and the rest near it.
fn flatten_rotations(blocks: [&mut [Row; 4]; 3]) {
    let mut previous = [[0.0; LANES], [0.0; LANES], [0.0; LANES], [1.0; LANES]];
    for block in blocks {
        update(block, |turn, at| {
            if quat::dot(turn, lane(&previous, at)) < 0.0 { turn.map(|part| -part) } else { turn }
        });
        previous = *block;
        update(block, |[x, y, z, w], _| {
            let divisor = (1.0 + w).max(f32::EPSILON);
            [x / divisor, y / divisor, z / divisor, 0.0]
        });
    }
}

#[inline(always)]
fn lane([x, y, z, w]: &[Row; 4], at: usize) -> [f32; 4] {
    [x[at], y[at], z[at], w[at]]
}

#[inline(always)]
fn update(block: &mut [Row; 4], change: impl Fn([f32; 4], usize) -> [f32; 4]) {
    for at in 0..LANES {
        [block[0][at], block[1][at], block[2][at], block[3][at]] = change(lane(block, at), at);
    }
}
