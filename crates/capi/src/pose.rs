//! Poses.

use bitanim::pose::{ClipSet, Input, Mask};

use crate::ffi::{Call, Character, Clips, In, Out, call};
use crate::status::{Result, Status};
use crate::types::{Id, Instance, Scratch, Transform, copy};

/// Runs a body that changes a pose.
pub(crate) fn edit(
    clips: In<Clips>,
    pose: Out<f32>,
    pose_len: usize,
    body: impl FnOnce(&Call, &ClipSet, &mut [f32]) -> Result,
) -> Status {
    call(|call| body(call, call.clips(clips)?, call.slice_mut(pose, pose_len)?))
}

/// Runs a body that reads a pose, or matrices.
pub(crate) fn read(
    clips: In<Clips>,
    floats: In<f32>,
    len: usize,
    body: impl FnOnce(&Call, &ClipSet, &[f32]) -> Result,
) -> Status {
    call(|call| body(call, call.clips(clips)?, call.slice(floats, len)?))
}

fn optional_mask(call: &Call, weights: In<f32>, len: usize) -> Result<Option<Mask<'_>>> {
    (!weights.is_null() || len != 0).then(|| call.slice(weights, len).map(Mask::new)).transpose()
}

/// Blends a character's local pose. That changes nothing, so skip it for one that is out of sight.
///
/// A pose is `pose_len` floats in a private layout, the same on every target, and may be copied.
/// This, `bitanim_pose_rest` and `bitanim_pose_sample` make one of any floats. Aligned to 32 bytes,
/// it is fastest.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose(
    instance: In<Instance>,
    scratch: Out<Scratch>,
    pose: Out<f32>,
    pose_len: usize,
) -> Status {
    call(|call| {
        let Character { machine, words, memory } = call.character(instance)?;
        let (rig, pose) = (machine.rig().ok_or(Status::NoClips)?, call.slice_mut(pose, pose_len)?);
        let instance = bitanim::Instance::from_words(words);
        call.with_scratch(scratch, |scratch| copy(rig.pose(&instance, memory, scratch)?, pose))
    })
}

/// Makes the rest pose.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose_rest(clips: In<Clips>, pose: Out<f32>, pose_len: usize) -> Status {
    edit(clips, pose, pose_len, |_, set, pose| Ok(set.set(pose, Input::Rest)?))
}

/// Makes a clip's pose at `time` seconds. A time outside the clip gives its nearer end.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose_sample(
    clips: In<Clips>,
    pose: Out<f32>,
    pose_len: usize,
    clip: Id,
    time: f32,
) -> Status {
    edit(clips, pose, pose_len, |_, set, pose| Ok(set.sample(pose, clip as usize, time)?))
}

/// Moves `pose` towards `other` by `weight`, clamped to 0 to 1. `mask` scales that for each joint,
/// or is NULL with a length of 0.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose_mix(
    clips: In<Clips>,
    pose: Out<f32>,
    pose_len: usize,
    other: In<f32>,
    other_len: usize,
    weight: f32,
    mask: In<f32>,
    mask_len: usize,
) -> Status {
    edit(clips, pose, pose_len, |call, set, pose| {
        let other = Input::Pose(call.slice(other, other_len)?);
        Ok(set.mix(pose, other, weight, optional_mask(call, mask, mask_len)?)?)
    })
}

/// `bitanim_pose_mix` towards a clip at `time` seconds, which needs no pose of its own.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose_mix_clip(
    clips: In<Clips>,
    pose: Out<f32>,
    pose_len: usize,
    clip: Id,
    time: f32,
    weight: f32,
    mask: In<f32>,
    mask_len: usize,
) -> Status {
    edit(clips, pose, pose_len, |call, set, pose| {
        let other = Input::Clip { clip: clip as usize, time };
        Ok(set.mix(pose, other, weight, optional_mask(call, mask, mask_len)?)?)
    })
}

/// Turns `pose` into its difference from `reference`, for `bitanim_pose_add`.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose_subtract(
    clips: In<Clips>,
    pose: Out<f32>,
    pose_len: usize,
    reference: In<f32>,
    reference_len: usize,
) -> Status {
    edit(clips, pose, pose_len, |call, set, pose| {
        Ok(set.subtract(pose, Input::Pose(call.slice(reference, reference_len)?))?)
    })
}

/// Lays a difference over `pose`. `weight` and `mask` are as in `bitanim_pose_mix`.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose_add(
    clips: In<Clips>,
    pose: Out<f32>,
    pose_len: usize,
    difference: In<f32>,
    difference_len: usize,
    weight: f32,
    mask: In<f32>,
    mask_len: usize,
) -> Status {
    edit(clips, pose, pose_len, |call, set, pose| {
        let difference = Input::Pose(call.slice(difference, difference_len)?);
        Ok(set.add(pose, difference, weight, optional_mask(call, mask, mask_len)?)?)
    })
}

/// A joint's local transform.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose_get_joint(
    clips: In<Clips>,
    pose: In<f32>,
    pose_len: usize,
    joint: Id,
    local: Out<Transform>,
) -> Status {
    read(clips, pose, pose_len, |call, set, pose| {
        call.put(local, set.joint(pose, joint as usize)?.into())
    })
}

/// Replaces a joint's local transform: for IK, or to hand in a pose that was sampled elsewhere.
/// The rotation is normalised.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose_set_joint(
    clips: In<Clips>,
    pose: Out<f32>,
    pose_len: usize,
    joint: Id,
    local: In<Transform>,
) -> Status {
    edit(clips, pose, pose_len, |call, set, pose| {
        Ok(set.set_joint(pose, joint as usize, call.get(local)?.into())?)
    })
}

/// Copies out all the morph weights. `bitanim_morph_node` says whose they are.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose_get_morphs(
    clips: In<Clips>,
    pose: In<f32>,
    pose_len: usize,
    morphs: Out<f32>,
    morphs_len: usize,
) -> Status {
    read(clips, pose, pose_len, |call, set, pose| {
        copy(set.morph_weights(pose)?, call.slice_mut(morphs, morphs_len)?)
    })
}

/// Replaces all the morph weights.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose_set_morphs(
    clips: In<Clips>,
    pose: Out<f32>,
    pose_len: usize,
    morphs: In<f32>,
    morphs_len: usize,
) -> Status {
    edit(clips, pose, pose_len, |call, set, pose| {
        let morphs = call.slice(morphs, morphs_len)?;
        let morphs = morphs.get(..set.morph_weight_count()).ok_or(Status::TooSmall)?;
        if !morphs.iter().all(|weight| weight.is_finite()) {
            return Err(Status::NotFinite);
        }
        copy(morphs, set.morph_weights_mut(pose)?)
    })
}
