//! Blends the entries of one layer into a pose.

use super::Rig;
use crate::Error;
use crate::eval::playback::mix::LayerMix;
use crate::eval::playback::part::Parts;
use crate::eval::playback::playing::{Playing, Position};
use crate::pose::layout::Row;
use crate::pose::{Blocks, Curves, Draft, Frame, Operation, Reach, Reference, Room};
use crate::table::machine::NONE;

/// A weighted mean of poses, taken one at a time. Going from oldest to newest keeps the older ones'
/// ratios out of the fade's reach, so the result is continuous and the oldest can be frozen.
pub(super) struct Mean<'m, 'p> {
    pub pose: &'m mut Draft<'p>,
    wanted: Blocks,
    /// The weight of what is in `pose`. While it is zero, `pose` holds nothing.
    covered: f32,
    /// The weight of the states that play nothing.
    uncovered: f32,
}

impl<'m, 'p> Mean<'m, 'p> {
    #[inline]
    pub fn new(pose: &'m mut Draft<'p>, wanted: Blocks) -> Self {
        Self { pose, wanted, covered: 0.0, uncovered: 0.0 }
    }

    /// Counts what is in `pose` with that weight, of which `coverage` plays something.
    #[inline]
    pub fn start_with(&mut self, weight: f32, coverage: f32) {
        (self.covered, self.uncovered) = (weight * coverage, weight * (1.0 - coverage));
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.covered <= 0.0
    }

    /// The part of the whole that the pose stands for.
    #[inline]
    pub fn coverage(&self) -> f32 {
        if self.is_empty() { 0.0 } else { self.covered / (self.covered + self.uncovered) }
    }

    pub fn add_draft(&mut self, other: &Draft, weight: f32, bearings: &[Row]) {
        match self.count(weight, bearings) {
            Some(reach) if reach.weight < 1.0 => self.pose.blend(Operation::Mix, other, &reach),
            Some(reach) => {
                self.pose.blend(Operation::Set, other, &reach);
                self.pose.align(bearings);
            }
            None => {}
        }
    }

    #[inline]
    fn add_frame(&mut self, frame: &Frame, weight: f32, bearings: &[Row], room: Room) {
        match self.count(weight, bearings) {
            Some(reach) if reach.weight < 1.0 => {
                self.pose.blend_frame(Operation::Mix, frame, &reach, room);
            }
            Some(_) => {
                self.pose.sample(frame, self.wanted, room);
                self.pose.align(bearings);
            }
            None => {}
        }
    }

    /// Counts in a weight, unless it is zero, and says how much of the mean it now is.
    #[inline]
    fn count<'b>(&mut self, weight: f32, bearings: &'b [Row]) -> Option<Reach<'b>> {
        (weight > 0.0).then(|| {
            self.covered += weight;
            Reach { wanted: self.wanted, weight: weight / self.covered, mask: None, bearings }
        })
    }
}

/// A layer's entries, as they will be in `ahead` seconds.
#[derive(Clone, Copy)]
pub(super) struct Entries<'e> {
    pub rig: &'e Rig<'e>,
    pub mix: &'e LayerMix<'e>,
    pub ahead: f32,
}

impl<'e> Entries<'e> {
    /// Takes an entry into `mean`. In an additive layer, that is each clip's difference from its
    /// reference. It needs `room` for a pose, or for two in model space.
    pub fn add_to(
        &self,
        mean: &mut Mean,
        age: usize,
        (share, bearings): (f32, &[Row]),
        room: Room,
    ) -> Result<(), Error> {
        let mut parts = Parts::new();
        let mut playing = self.mix.playing(age, &mut parts);
        if self.ahead > 0.0 {
            playing.position = self.position_ahead(age, &playing);
        }
        if playing.parts.is_empty() || share <= 0.0 {
            mean.uncovered += share;
            return Ok(());
        }
        let is_one_pose = playing.parts.len() > 1 && !self.rig.is_additive(self.mix.index);
        if is_one_pose && !mean.is_empty() {
            return self.add_whole(mean, (age, &playing), (share, bearings), room);
        }
        let (each, after) = if is_one_pose { (&[][..], bearings) } else { (bearings, &[][..]) };
        self.add_clips(mean, (age, &playing), (share, each), room)?;
        mean.pose.align(after);
        Ok(())
    }

    /// A blend is one pose, whatever it is fading with.
    #[inline(never)]
    fn add_whole(
        &self,
        mean: &mut Mean,
        entry: (usize, &Playing),
        (share, bearings): (f32, &[Row]),
        mut room: Room,
    ) -> Result<(), Error> {
        let mut room = room.lend();
        let mut own = room.draft(&self.rig.clips);
        self.add_clips(&mut Mean::new(&mut own, mean.wanted), entry, (1.0, &[]), room)?;
        mean.add_draft(&own, share, bearings);
        Ok(())
    }

    #[cold]
    fn position_ahead(&self, age: usize, playing: &Playing) -> Position {
        let position = self.mix.position_after(age, playing, self.ahead);
        Position { time: playing.motion.clock.wrap(position.time).1, ..position }
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn add_clips(
        &self,
        mean: &mut Mean,
        (age, playing): (usize, &Playing),
        (share, bearings): (f32, &[Row]),
        mut room: Room,
    ) -> Result<(), Error> {
        for part in playing.parts {
            let shown = (part.clip, part.seconds(playing.time_of(part)));
            let weight = share * part.weight;
            if self.rig.is_in_model_space(self.mix.index) && self.rig.is_additive(self.mix.index) {
                self.add_turn(mean, (age, shown), (weight, bearings), room.lend())?;
            } else {
                mean.add_frame(&self.frame(age, shown)?, weight, bearings, room.lend());
            }
        }
        Ok(())
    }

    /// A clip as its layer shows it: less its reference, or with the root's travel taken out.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn frame(&self, age: usize, (clip, seconds): (u16, f32)) -> Result<Frame<'e>, Error> {
        let (rig, curves) = (self.rig, self.rig.clips.curves(clip.into(), seconds)?);
        if rig.is_additive(self.mix.index) {
            return Ok(Frame::difference(curves, self.reference(age, clip)?));
        }
        let mut frame = Frame::of(curves);
        if (rig.root_layers | rig.model_layers) >> self.mix.index & 1 != 0 && rig.moves_root(clip) {
            frame.pin = Some(rig.pin(clip, seconds));
        }
        Ok(frame)
    }

    /// Takes in a clip's difference from its reference in model space.
    #[inline(never)]
    fn add_turn(
        &self,
        mean: &mut Mean,
        (age, (clip, seconds)): (usize, (u16, f32)),
        (weight, bearings): (f32, &[Row]),
        mut room: Room,
    ) -> Result<(), Error> {
        let (clips, wanted, mut room) = (&self.rig.clips, mean.wanted, room.lend());
        let mut reference = room.draft(clips);
        reference.sample(&Frame::of(self.reference(age, clip)?.curves), wanted, Room::default());
        reference.enter_model_space();
        let frame = Frame::of(clips.curves(clip.into(), seconds)?);
        let write = |pose: &mut Draft| {
            pose.sample(&frame, wanted, Room::default());
            pose.enter_model_space();
            pose.blend(Operation::Subtract, &reference, &Reach::whole(wanted));
        };
        if mean.is_empty() {
            write(mean.pose);
            mean.pose.align(bearings);
            mean.covered = weight;
        } else {
            let mut own = room.draft(clips);
            write(&mut own);
            mean.add_draft(&own, weight, bearings);
        }
        Ok(())
    }

    /// The first frame of the clip that an entry's `clip` is the difference from.
    #[inline]
    fn reference(&self, age: usize, clip: u16) -> Result<Reference<'e>, Error> {
        let named = self.rig.machine.tables.states.at(self.mix.words.entry(age).state).reference;
        let (reference, prepared) = (if named == NONE { clip } else { named }, self.rig.prepared);
        let curves = match prepared.reference(reference.into()) {
            Some(records) => Curves { records, data: prepared.0, time: 0.0 },
            None => self.rig.clips.curves(reference.into(), 0.0)?,
        };
        Ok(Reference { curves, is_own: reference == clip })
    }
}
