//! What the compiler asks about a baked clip.

use alloc::vec;
use alloc::vec::Vec;

use super::backend::{Backend, Scalar};
use super::layout::{Channel, Row};
use super::quat::dot;
use super::timeline::frame_times;
use super::{ClipSet, Transform};
use crate::table::clips::{ALL_LANES, CurveRecord, LANES};
use crate::table::prepared::Signs;
use crate::table::record::Record;

const KNOWN: &str = "the compiler asks about its own clips and joints";

#[derive(Clone, Copy)]
pub(crate) struct Survey<'a> {
    pub clips: &'a ClipSet<'a>,
    pub clip: usize,
}

impl Survey<'_> {
    pub fn joint(self, joint: usize, time: f32) -> Transform {
        self.clips.sample_joint(self.clip, time, joint).expect(KNOWN)
    }

    /// Whether a joint is anywhere but where it starts, at some frame.
    pub fn moves(self, joint: usize) -> bool {
        let first = self.joint(joint, 0.0);
        self.frame_times(joint).into_iter().any(|time| self.joint(joint, time) != first)
    }

    /// The rising times between which a joint's rotation and translation are each one straight piece.
    pub fn frame_times(self, joint: usize) -> Vec<f32> {
        let blocks = [Channel::Rotation, Channel::Translation]
            .map(|channel| self.clips.layout.place(channel, joint / LANES).block);
        self.times(|curve| {
            blocks.contains(&curve.block.into())
                && [ALL_LANES, (joint % LANES) as u16].contains(&curve.lane)
        })
    }

    /// Whether the sign of a sampled quaternion ever jumps, and where.
    pub fn signs(self) -> Signs {
        let groups = self.clips.layout.groups(Channel::Rotation);
        let [mut first, mut last, mut next] = [(); 3].map(|()| vec![0.0; self.clips.pose_len()]);
        let agree = |a: &[f32], b: &[f32]| {
            let [a, b] = [a, b]
                .map(|pose| &self.clips.rows(pose).expect(KNOWN).as_chunks::<4>().0[..groups]);
            a.iter().zip(b).all(|(a, b)| {
                (0..LANES).all(|at| dot(Scalar.load_block(a, at), Scalar.load_block(b, at)) >= 0.0)
            })
        };
        self.sample(&mut first, 0.0);
        last.copy_from_slice(&first);
        for time in self.times(|curve| usize::from(curve.block) < groups) {
            self.sample(&mut next, time);
            if !agree(&last, &next) {
                return Signs::Unknown;
            }
            (last, next) = (next, last);
        }
        if agree(&last, &first) { Signs::Steady } else { Signs::FlipAtWrap }
    }

    /// The number and the floats of each block that has a curve, in the first frame.
    pub fn first_blocks(self) -> Vec<(u16, Vec<f32>)> {
        let (layout, mut pose) = (self.clips.layout, vec![0.0; self.clips.pose_len()]);
        let rows = self.sample(&mut pose, 0.0);
        let mut blocks: Vec<u16> = self.curves().map(|curve| curve.block).collect();
        blocks.dedup();
        let floats = |block| rows[layout.row_of(block)..layout.row_of(block + 1)].concat();
        blocks.into_iter().map(|block| (block, floats(block.into()))).collect()
    }

    fn sample(self, pose: &mut [f32], time: f32) -> &[Row] {
        self.clips.sample(pose, self.clip, time).and_then(|()| self.clips.rows(pose)).expect(KNOWN)
    }

    fn curves(self) -> impl Iterator<Item = CurveRecord> {
        let curves = self.clips.curves(self.clip, 0.0).expect(KNOWN);
        curves.records.iter().map(|curve| CurveRecord::read(curve))
    }

    /// The times of some curves' frames, from 0 on. A step, which is two frames at one time, gives
    /// that time and the float before it.
    fn times(self, is_wanted: impl FnMut(&CurveRecord) -> bool) -> Vec<f32> {
        let (mut times, mut steps) = (vec![0.0], Vec::new());
        for curve in self.curves().filter(is_wanted) {
            let own: Vec<f32> = frame_times(curve, self.clips.tables.data).collect();
            steps.extend(own.array_windows().filter(|[a, b]| a == b).map(|&[time, _]| time));
            times.extend(own);
        }
        times.sort_by(f32::total_cmp);
        // Curves at different rates reach the same moment with different rounding.
        times.dedup_by(|later, kept| *later - *kept <= *kept * 2.0 * f32::EPSILON);
        times.extend(steps.into_iter().flat_map(|time| [time.next_down().max(0.0), time]));
        times.sort_by(f32::total_cmp);
        times.dedup();
        times
    }
}
