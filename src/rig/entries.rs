//! Blends the entries of one layer into a pose.

use super::Rig;
use crate::Error;
use crate::eval::playback::mix::LayerMix;
use crate::eval::playback::playing::{Playing, Position};
use crate::eval::playback::shares::Shares;
use crate::pose::layout::Row;
use crate::pose::{Blocks, Curves, Draft, Frame, Operation, Reach};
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

    pub fn add_draft(&mut self, other: &mut Draft, weight: f32, bearings: &[Row]) {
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
    fn add_frame(
        &mut self,
        frame: &Frame,
        weight: f32,
        bearings: &[Row],
        room: Option<&mut Draft>,
    ) {
        match self.count(weight, bearings) {
            Some(reach) if reach.weight < 1.0 => {
                self.pose.blend_frame(Operation::Mix, frame, &reach, room);
            }
            Some(_) => {
                self.pose.sample(frame, self.wanted);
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

impl Entries<'_> {
    /// Takes an entry into `mean`. In an additive layer, that is each clip's difference from its
    /// reference. It needs one of the `spares`, or two in model space.
    pub fn add_to(
        &self,
        mean: &mut Mean,
        age: usize,
        (share, bearings): (f32, &[Row]),
        spares: &mut [Draft],
    ) -> Result<(), Error> {
        let mut shares = Shares::new();
        let mut playing = self.mix.playing(age, &mut shares);
        if self.ahead > 0.0 {
            let position = self.mix.position_after(age, &playing, self.ahead);
            let time = playing.motion.clock.wrap(position.time).1;
            playing.position = Position { time, ..position };
        }

        if playing.shares.is_empty() || share <= 0.0 {
            mean.uncovered += share;
            return Ok(());
        } else if self.rig.is_additive(self.mix.index) {
            return self.add_differences(mean, age, &playing, (share, bearings), spares);
        }
        // A blend is one pose, whatever it is fading with.
        match spares {
            [own, spares @ ..] if playing.shares.len() > 1 && !mean.is_empty() => {
                self.add_clips(&mut Mean::new(own, mean.wanted), &playing, (1.0, &[]), spares)?;
                mean.add_draft(own, share, bearings);
            }
            _ if playing.shares.len() > 1 => {
                self.add_clips(mean, &playing, (share, &[]), spares)?;
                mean.pose.align(bearings);
            }
            _ => self.add_clips(mean, &playing, (share, bearings), spares)?,
        }
        Ok(())
    }

    /// Takes in clips, with the root's travel taken out of each.
    fn add_clips(
        &self,
        mean: &mut Mean,
        playing: &Playing,
        (share, bearings): (f32, &[Row]),
        spares: &mut [Draft],
    ) -> Result<(), Error> {
        let shows_root = (self.rig.root_layers | self.rig.model_layers) >> self.mix.index & 1 != 0;
        for part in playing.parts() {
            let (clip, time) = (part.clip.into(), playing.seconds(&part, playing.time_of(&part)));
            let (mut frame, pin) = (Frame::of(self.rig.clips.curves(clip, time)?), &mut None);
            if shows_root && let Some(track) = self.rig.track(clip) {
                frame.pin = Some(pin.insert(track.pin(time)));
            }
            mean.add_frame(&frame, share * part.weight, bearings, spares.first_mut());
        }
        Ok(())
    }

    fn add_differences(
        &self,
        mean: &mut Mean,
        age: usize,
        playing: &Playing,
        (share, bearings): (f32, &[Row]),
        spares: &mut [Draft],
    ) -> Result<(), Error> {
        let reference =
            self.rig.machine.tables.states.at(self.mix.words.entry(age).state).reference;
        for part in playing.parts() {
            let time = playing.seconds(&part, playing.time_of(&part));
            let frame = Frame::of(self.rig.clips.curves(part.clip.into(), time)?);
            let reference =
                self.reference(if reference == NONE { part.clip } else { reference }.into())?;
            let (weight, frames) = (share * part.weight, [&frame, &reference]);
            if mean.is_empty() {
                self.write_difference(mean.pose, frames, mean.wanted, spares.first_mut());
                mean.pose.align(bearings);
                mean.covered = weight;
            } else if let [own, spares @ ..] = spares {
                self.write_difference(own, frames, mean.wanted, spares.first_mut());
                mean.add_draft(own, weight, bearings);
            }
        }
        Ok(())
    }

    #[inline]
    fn write_difference(
        &self,
        pose: &mut Draft,
        [frame, reference]: [&Frame; 2],
        wanted: Blocks,
        spare: Option<&mut Draft>,
    ) {
        pose.sample(frame, wanted);
        match spare {
            Some(spare) if self.rig.is_in_model_space(self.mix.index) => {
                spare.sample(reference, wanted);
                pose.enter_model_space();
                spare.enter_model_space();
                pose.blend(Operation::Subtract, spare, &Reach::whole(wanted));
            }
            room => pose.blend_frame(Operation::Subtract, reference, &Reach::whole(wanted), room),
        }
    }

    /// A clip's first frame.
    #[inline]
    fn reference(&self, clip: usize) -> Result<Frame<'_>, Error> {
        let prepared = self.rig.prepared;
        Ok(Frame::of(match prepared.reference(clip) {
            Some(records) => Curves { records, data: prepared.0, time: 0.0 },
            None => self.rig.clips.curves(clip, 0.0)?,
        }))
    }
}
