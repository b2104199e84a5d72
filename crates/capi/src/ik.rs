//! Inverse kinematics, and single joints in model space.

use bitanim::pose::ik;

use crate::ffi::{Clips, Growing, In, Out, Plain, call};
use crate::pose::{edit, read};
use crate::status::Status;
use crate::types::{Bool, Id, boolean, copy};

/// The most joints that an aim turns.
pub const BITANIM_MAX_AIM_LINKS: usize = 32;

/// An arm or a leg, and where to put its end. It turns `upper` and `middle`, and no other joint.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct TwoBone {
    /// `sizeof(BitanimTwoBone)`.
    pub size: usize,
    /// The shoulder or the hip.
    pub upper: Id,
    /// The elbow or the knee, anywhere below `upper`.
    pub middle: Id,
    /// The wrist or the ankle, anywhere below `middle`. In a rig that has none, `middle` again.
    pub end: Id,
    /// In model space.
    pub target: [f32; 3],
    /// How much of the change is made, from 0 to 1. Set it, since 0 changes nothing.
    pub weight: f32,
    /// The point that goes to the target, in the space of `end`.
    pub tip: [f32; 3],
    /// With 0, `middle` points as it does in the pose.
    pub has_pole: Bool,
    /// A point in model space for `middle` to point towards.
    pub pole: [f32; 3],
    /// The last share of the limb's length, over which it eases towards straight, so that the knee
    /// does not snap. 0.03 suits a leg.
    pub softness: f32,
    /// Zero.
    pub reserved: u32,
}

// SAFETY: any bits are a value of each field.
unsafe impl Plain for TwoBone {}

// SAFETY: it is `repr(C)`, with `size` first.
unsafe impl Growing for TwoBone {}

/// One joint of an aim.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct AimLink {
    pub joint: Id,
    /// Its share of the turn. Shares need not sum to 1.
    pub share: f32,
}

// SAFETY: any bits are a value of each field.
unsafe impl Plain for AimLink {}

/// A head, or a hand with a gun, and where to point it.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Aim {
    /// `sizeof(BitanimAim)`.
    pub size: usize,
    /// Joints from the top down. The last is the one that aims, even if its share is 0.
    pub chain: In<AimLink>,
    /// At most `BITANIM_MAX_AIM_LINKS`.
    pub chain_len: usize,
    /// In model space.
    pub target: [f32; 3],
    /// How much of the turn is made, from 0 to 1. Set it, since 0 changes nothing.
    pub weight: f32,
    /// How far, in radians, the aim may turn from where the pose has it. Set this too: 3.15 is none.
    pub limit: f32,
    /// The way that the last joint points, in its own space: see `bitanim_rest_axis`.
    pub forward: [f32; 3],
    /// Where it points from, such as the eyes, in the same space.
    pub origin: [f32; 3],
    /// Zero.
    pub reserved: u32,
}

// SAFETY: any bits are a value of each field.
unsafe impl Plain for Aim {}

// SAFETY: it is `repr(C)`, with `size` first.
unsafe impl Growing for Aim {}

/// Where a joint is and how it faces, in model space.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Placement {
    pub position: [f32; 3],
    /// A quaternion: x, y, z, w.
    pub rotation: [f32; 4],
}

/// Brings a limb's tip to its target, or as near as it goes. `is_in_reach` may be NULL. Joints that
/// are not one below another are `BITANIM_ERROR_BAD_ID`.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose_reach(
    clips: In<Clips>,
    pose: Out<f32>,
    pose_len: usize,
    limb: In<TwoBone>,
    is_in_reach: Out<Bool>,
) -> Status {
    edit(clips, pose, pose_len, |call, set, pose| {
        let (limb, answer) = (call.get_growing(limb)?, call.optional_out_later(is_in_reach, 1)?);
        let mut job =
            ik::TwoBone::new(limb.upper as usize, limb.middle as usize, limb.end as usize);
        (job.tip, job.softness, job.weight) = (limb.tip, limb.softness, limb.weight);
        job.pole = boolean(limb.has_pole)?.then_some(limb.pole);
        answer(0, job.reach(set, pose, limb.target)?.into());
        Ok(())
    })
}

/// Turns a chain of joints until its last points at the target. `is_within_limit` may be NULL.
/// Joints that are not one below another are `BITANIM_ERROR_BAD_ID`.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose_aim(
    clips: In<Clips>,
    pose: Out<f32>,
    pose_len: usize,
    aim: In<Aim>,
    is_within_limit: Out<Bool>,
) -> Status {
    edit(clips, pose, pose_len, |call, set, pose| {
        let (aim, answer) = (call.get_growing(aim)?, call.optional_out_later(is_within_limit, 1)?);
        let mut chain = [(0, 0.0); BITANIM_MAX_AIM_LINKS];
        let chain = chain.get_mut(..aim.chain_len).ok_or(Status::BadSize)?;
        for (to, link) in chain.iter_mut().zip(call.slice(aim.chain, aim.chain_len)?) {
            *to = (link.joint as usize, link.share);
        }
        let mut job = ik::Aim::new(chain, aim.forward);
        (job.origin, job.limit, job.weight) = (aim.origin, aim.limit, aim.weight);
        answer(0, job.point_at(set, pose, aim.target)?.into());
        Ok(())
    })
}

/// Reads a joint in model space.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose_get_placement(
    clips: In<Clips>,
    pose: In<f32>,
    pose_len: usize,
    joint: Id,
    placement: Out<Placement>,
) -> Status {
    read(clips, pose, pose_len, |call, set, pose| {
        let position = set.model_position(pose, joint as usize)?;
        call.put(
            placement,
            Placement { position, rotation: set.model_rotation(pose, joint as usize)? },
        )
    })
}

/// Moves a joint, with all that is below it, to a point in model space: 3 floats.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose_set_model_position(
    clips: In<Clips>,
    pose: Out<f32>,
    pose_len: usize,
    joint: Id,
    position: In<f32>,
) -> Status {
    edit(clips, pose, pose_len, |call, set, pose| {
        Ok(set.set_model_position(pose, joint as usize, call.array(position)?)?)
    })
}

/// Turns a joint, with all that is below it, to a rotation in model space: 4 floats.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_pose_set_model_rotation(
    clips: In<Clips>,
    pose: Out<f32>,
    pose_len: usize,
    joint: Id,
    rotation: In<f32>,
) -> Status {
    edit(clips, pose, pose_len, |call, set, pose| {
        Ok(set.set_model_rotation(pose, joint as usize, call.array(rotation)?)?)
    })
}

/// The `axis` in a joint's own space that, at rest, points along `direction` in model space. Each
/// is 3 floats. It finds which way a head looks or a sole faces, whatever the rig's bone axes.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_rest_axis(
    clips: In<Clips>,
    joint: Id,
    direction: In<f32>,
    axis: Out<f32>,
) -> Status {
    call(|call| {
        let found = call.clips(clips)?.rest_axis(joint as usize, call.array(direction)?)?;
        copy(&found, call.slice_mut(axis, found.len())?)
    })
}
