//! Measures baked clips against their source, through the sampler that hosts use.

use super::keys::{Keys, Value};
use super::polyline::{align, distance};
use crate::definition::source::Interpolation;
use crate::pose::ClipSet;
use crate::pose::layout::Channel;

/// The largest differences found between baked local transforms and their source.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Deviation {
    /// Of a rotation, in degrees.
    pub degrees: f32,
    /// Of a translation, as a fraction of the largest translation component in the source.
    pub translation: f32,
    /// Of a scale, as a fraction of its largest component, or of 1 if that is more.
    pub scale: f32,
    /// Of a morph weight.
    pub morph: f32,
}

impl Deviation {
    pub(super) fn max(self, other: Self) -> Self {
        Self {
            degrees: self.degrees.max(other.degrees),
            translation: self.translation.max(other.translation),
            scale: self.scale.max(other.scale),
            morph: self.morph.max(other.morph),
        }
    }

    /// Takes in one lane of `clip`: at each key, and between keys where the error of a piece peaks.
    pub(super) fn measure(
        &mut self,
        clips: &ClipSet,
        clip: usize,
        keys: &Keys,
        largest_translation: f32,
    ) {
        let fractions: &[f32] = match (keys.track.interpolation, keys.channel) {
            (Interpolation::CubicSpline, _) => &[0.0, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9],
            (Interpolation::Linear, Channel::Rotation) => &[0.0, 0.21, 0.79],
            _ => &[0.0],
        };
        let times = &keys.track.times;
        let between = times
            .windows(2)
            .flat_map(|pair| fractions.iter().map(|it| pair[0] + (pair[1] - pair[0]) * it));
        for time in between.chain(times.last().copied()) {
            let baked = clips.sample_lane(clip, time, keys.channel, keys.index);
            self.note(keys.channel, keys.at(time), baked, largest_translation);
        }
    }

    fn note(&mut self, channel: Channel, source: Value, baked: Value, largest_translation: f32) {
        let apart = distance(source, align(channel, baked, source));
        let (worst, found) = match channel {
            Channel::Rotation => (&mut self.degrees, (4.0 * libm::asinf(apart / 2.0)).to_degrees()),
            Channel::Translation => (&mut self.translation, apart / largest_translation),
            Channel::Scale => {
                (&mut self.scale, apart / source.iter().fold(1.0, |most, it| it.abs().max(most)))
            }
            Channel::Morph => (&mut self.morph, apart),
        };
        *worst = worst.max(found);
    }
}
