//! Refuses a source that is wrong or too large, before any long work.

use alloc::collections::BTreeSet;
use alloc::format;

use super::error::{BakeError, named, track_place};
use super::keys::key_values;
use super::polyline::MAX_POINTS;
use crate::definition::source::{Animation, Interpolation, Joint, Skin, Source, Target, Track};
use crate::limits::CLIP_SECONDS;
use crate::table::clips::MAX_JOINTS;

const MAX_CLIPS: usize = 65_535;
/// Keeps squares and differences of values finite.
const MAX_VALUE: f32 = 1e15;

pub(super) fn check_tolerance(tolerance: f32) -> Result<(), BakeError> {
    let fault = format!("the tolerance is {tolerance}, and must be a finite distance above 0");
    require(tolerance.is_finite() && tolerance > 0.0, &fault)
}

pub(super) fn check_clip_count(count: usize) -> Result<(), BakeError> {
    check_count(count, MAX_CLIPS, "clips")
}

/// Everything but the clips.
pub(super) fn check_rig(source: &Source) -> Result<(), BakeError> {
    let weights = source.morphs.iter().map(|morph| morph.weights.len()).sum();
    check_count(source.joints.len(), MAX_JOINTS, "joints")?;
    check_count(weights, MAX_JOINTS, "morph weights")?;
    for (index, joint) in source.joints.iter().enumerate() {
        check_joint(index, joint).map_err(|error| error.at(named("joint", index, &joint.name)))?;
    }
    for (index, morph) in source.morphs.iter().enumerate() {
        check_values(&morph.weights, "rest weight")
            .map_err(|error| error.at(format!("morph {index}")))?;
    }
    for (index, skin) in source.skins.iter().enumerate() {
        check_skin(source, skin).map_err(|error| error.at(named("skin", index, &skin.name)))?;
    }
    for it in &source.attachments {
        require(it.joint.is_none_or(|joint| joint < source.joints.len()), "there is no such joint")
            .and_then(|()| check_values(&it.offset, "value of its offset"))
            .map_err(|error| error.at(named("node", it.node as usize, &it.name)))?;
    }
    Ok(())
}

pub(super) fn check_clip(source: &Source, index: usize, clip: &Animation) -> Result<(), BakeError> {
    let mut targets = BTreeSet::new();
    clip.tracks.iter().try_for_each(|track| {
        require(targets.insert(track.target), "it has two tracks")
            .and_then(|()| check_track(source, track))
            .map_err(|error| error.at(track_place(source, index, clip, track.target)))
    })
}

fn require(holds: bool, fault: &str) -> Result<(), BakeError> {
    if holds { Ok(()) } else { Err(BakeError::invalid(fault)) }
}

fn check_count(count: usize, limit: usize, what: &str) -> Result<(), BakeError> {
    if count > limit {
        return Err(BakeError::limit(format!(
            "there are {count} {what}, and the limit is {limit}"
        )));
    }
    Ok(())
}

fn check_values(values: &[f32], what: &str) -> Result<(), BakeError> {
    match values.iter().find(|value| !(-MAX_VALUE..=MAX_VALUE).contains(*value)) {
        Some(value) if value.is_finite() => {
            Err(BakeError::limit(format!("a {what} is {value:e}, and the limit is {MAX_VALUE:e}")))
        }
        Some(value) => Err(BakeError::invalid(format!("a {what} is {value}"))),
        None => Ok(()),
    }
}

fn is_rotation(quaternion: &[f32]) -> bool {
    quaternion.iter().any(|component| component.abs() > 1e-6)
}

fn check_joint(index: usize, joint: &Joint) -> Result<(), BakeError> {
    require(
        joint.parent.is_none_or(|parent| parent < index),
        "its parent does not come before it",
    )?;
    check_values(&joint.translation, "translation component")?;
    check_values(&joint.rotation, "rotation component")?;
    check_values(&joint.scale, "scale component")?;
    check_values(joint.inverse_bind.as_slice().as_flattened(), "value of its inverse bind matrix")?;
    require(is_rotation(&joint.rotation), "its rotation is a zero quaternion")
}

fn check_skin(source: &Source, skin: &Skin) -> Result<(), BakeError> {
    let (joints, matrices) = (skin.joints.len(), skin.inverse_binds.len());
    check_count(joints, MAX_JOINTS, "joints")?;
    if let Some(joint) = skin.joints.iter().find(|&&joint| joint >= source.joints.len()) {
        return Err(BakeError::invalid(format!("there is no joint {joint}")));
    }
    if joints != matrices {
        return Err(BakeError::invalid(format!(
            "it has {joints} joints, and {matrices} inverse bind matrices"
        )));
    }
    check_values(skin.inverse_binds.as_flattened(), "value of an inverse bind matrix")
}

fn check_track(source: &Source, track: &Track) -> Result<(), BakeError> {
    let components = match track.target {
        Target::Rotation(joint) => source.joints.get(joint).map(|_| 4),
        Target::Translation(joint) | Target::Scale(joint) => source.joints.get(joint).map(|_| 3),
        Target::Weights(morph) => source.morphs.get(morph).map(|morph| morph.weights.len()),
    };
    let components = components.ok_or_else(|| BakeError::invalid("there is no such target"))?;
    check_times(&track.times)?;
    let parts = if track.interpolation == Interpolation::CubicSpline { 3 } else { 1 };
    let (keys, found) = (track.times.len(), track.values.len());
    let needed = keys.saturating_mul(components * parts);
    if found != needed {
        return Err(BakeError::invalid(format!(
            "{keys} keys need {needed} values, and there are {found}"
        )));
    }
    check_values(&track.values, "key's value")?;
    let rotates = matches!(track.target, Target::Rotation(_));
    require(!rotates || key_values(track).all(is_rotation), "a key is a zero quaternion")
}

fn check_times(times: &[f32]) -> Result<(), BakeError> {
    require(!times.is_empty(), "it has no keys")?;
    check_count(times.len(), MAX_POINTS, "keys")?;
    let mut earliest = 0.0;
    for (key, &time) in times.iter().enumerate() {
        if !time.is_finite() || time < earliest {
            return Err(BakeError::invalid(format!(
                "key {key} is at {time} s, and must be at a finite time of at least {earliest} s"
            )));
        } else if time > CLIP_SECONDS {
            return Err(BakeError::limit(format!(
                "key {key} is at {time} s, and the limit is {CLIP_SECONDS} s"
            )));
        }
        earliest = time;
    }
    Ok(())
}
