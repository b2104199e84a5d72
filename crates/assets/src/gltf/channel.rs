//! A channel's keys.

use bitanim::definition::source::{Interpolation, Target, Track};
use gltf::json::accessor::Type;

use super::Document;
use super::animation::Channel;
use crate::Diagnostic;

impl Document<'_> {
    /// Checks the channel's accessors against the limits and each other, without reading them.
    pub(super) fn admit_keys(&self, channel: &Channel) -> Result<(), Diagnostic> {
        let Channel { place, input, output, .. } = *channel;
        self.admit(input, Type::Scalar, format_args!("{place} input"))?;
        self.admit(output, kind(channel), format_args!("{place} output"))?;
        self.width(channel).map(drop)
    }

    /// How many elements each value has: one, unless they are morph weights.
    pub(super) fn width(&self, channel: &Channel) -> Result<usize, Diagnostic> {
        let Channel { place, interpolation, input, output, .. } = *channel;
        let count = |index| self.follow(&self.accessors, index, place).map(|it| it.count as usize);
        let (keys, found) = (count(input)?, count(output)?);
        if keys == 0 {
            return Err(self.fault(place, "has no keys"));
        }
        let wanted = if interpolation == Interpolation::CubicSpline { 3 * keys } else { keys };
        let whole_sets = kind(channel) == Type::Scalar && found > 0 && found.is_multiple_of(wanted);
        if found != wanted && !whole_sets {
            let cause = format!("{keys} {interpolation:?} keys, but {found} values");
            return Err(self.fault(place, cause));
        }
        Ok(found / wanted)
    }

    /// The keys of a channel that has been admitted.
    pub(super) fn track(&self, channel: &Channel) -> Result<Track, Diagnostic> {
        let Channel { place, target, interpolation, input, output, .. } = *channel;
        let times = self.unpack(input, Type::Scalar, usize::MAX, format_args!("{place} input"))?;
        if let Some(key) = times.windows(2).position(|pair| pair[1] < pair[0]) {
            let (before, after) = (times[key], times[key + 1]);
            let cause = format!("time runs backwards after key {key}, from {before} to {after}");
            return Err(self.fault(place, cause));
        }
        let values =
            self.unpack(output, kind(channel), usize::MAX, format_args!("{place} output"))?;
        Ok(Track::new(target, interpolation, times, values))
    }
}

fn kind(channel: &Channel) -> Type {
    match channel.target {
        Target::Rotation(_) => Type::Vec4,
        Target::Weights(_) => Type::Scalar,
        _ => Type::Vec3,
    }
}
