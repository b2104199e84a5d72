//! Makes and trims tracks.

use bitanim::definition::source::{Animation, Interpolation, Joint, Target, Track};

use super::keys::{Moment, width};

/// Makes the target of one kind for a joint.
pub(super) type Channel = fn(usize) -> Target;
pub(super) const CHANNELS: [Channel; 3] = [Target::Translation, Target::Rotation, Target::Scale];

/// The kind of a target and its joint, unless it is a morph.
pub(super) fn channel(target: Target) -> Option<(Channel, usize)> {
    match target {
        Target::Translation(joint) => Some((Target::Translation, joint)),
        Target::Rotation(joint) => Some((Target::Rotation, joint)),
        Target::Scale(joint) => Some((Target::Scale, joint)),
        _ => None,
    }
}

/// A track that holds a joint's rest value through a clip.
pub(super) fn held_at_rest(joint: &Joint, target: Target, start: f32) -> Track {
    Track::new(target, Interpolation::Linear, vec![start], rest_value(joint, target).to_vec())
}

/// Whether every key of a track is, to within rounding, the joint's value at rest.
pub(super) fn stays_at_rest(track: &Track, joint: &Joint) -> bool {
    let rest = rest_value(joint, track.target);
    let allowed = 1e-5 * rest.iter().fold(1e-3_f32, |most, part| most.max(part.abs()));
    let is_near = |key: &[f32], sign: f32| {
        key.iter().zip(rest).all(|(part, rest)| (sign * part - rest).abs() <= allowed)
    };
    let is_rotation = matches!(track.target, Target::Rotation(_));
    let mut keys = track.values.chunks(rest.len());
    keys.all(|key| is_near(key, 1.0) || (is_rotation && is_near(key, -1.0)))
}

fn rest_value(joint: &Joint, target: Target) -> &[f32] {
    match target {
        Target::Translation(_) => &joint.translation,
        Target::Rotation(_) => &joint.rotation,
        _ => &joint.scale,
    }
}

/// Lengthens a clip that lost tracks, so that it runs from `start` to `end` again.
pub(super) fn keep_span(clip: &mut Animation, [start, end]: [f32; 2], root: &Joint) {
    if clip.tracks.is_empty() {
        clip.tracks.push(held_at_rest(root, Target::Rotation(0), start));
    }
    if clip.start() > start || clip.duration() < end {
        clip.tracks[0] = between(&clip.tracks[0], start, end);
    }
}

/// A track's keys within a span, with one at each end of it.
pub(super) fn between(track: &Track, start: f32, end: f32) -> Track {
    let is_spline = track.interpolation == Interpolation::CubicSpline;
    let key_at = |moment: Moment| match is_spline {
        true => [moment.slope(), moment.value(), moment.slope()].concat(),
        false => moment.value(),
    };
    let (width, count) = (width(track), track.times.len());
    let stride = if is_spline { 3 * width } else { width };
    let (mut times, mut values) = (vec![start], key_at(Moment::new(track, start)));
    for key in (0..count).filter(|&key| start < track.times[key] && track.times[key] < end) {
        let at = values.len();
        times.push(track.times[key]);
        values.extend(&track.values[key * stride..][..stride]);
        // Beyond its own keys a track holds still, whatever the outer tangents say.
        if is_spline && key == 0 {
            values[at..][..width].fill(0.0);
        }
        if is_spline && key == count - 1 {
            values[at + 2 * width..].fill(0.0);
        }
    }
    if end > start {
        let is_step = track.interpolation == Interpolation::Step;
        let last = if is_step { Moment::new(track, end) } else { Moment::approaching(track, end) };
        times.push(end);
        values.extend(key_at(last));
    }
    Track::new(track.target, track.interpolation, times, values)
}

/// That part of a clip, moved to start at time 0.
pub(crate) fn cut(clip: &Animation, start: f32, end: f32) -> Animation {
    let part = |track| {
        let mut part = between(track, start, end);
        part.times.iter_mut().for_each(|time| *time -= start);
        part
    };
    Animation::new(&clip.name, clip.tracks.iter().map(part).collect())
}
