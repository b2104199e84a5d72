//! What a game does with a pose: IK, and then matrices for its meshes.

use bitanim::Error;
use bitanim::pose::ik::{Aim, TwoBone};
use bitanim::pose::{ClipSet, Palette};

use crate::coverage::Features;
use crate::player::Player;
use crate::witness::Witness;

pub const JOINTS: usize = 19;
/// Like fingers: the ends of two limbs.
const LEFT_OUT: [usize; 2] = [4, 17];

/// The level of detail for a character that is far away.
pub fn far<'a>(clips: &ClipSet<'a>, detail: &'a mut [u8]) -> Result<Palette<'a>, Error> {
    let near = clips.palette();
    clips.leave_out(&near, &LEFT_OUT, detail)?;
    near.with_detail(detail)
}

pub fn hash_joints(clips: &ClipSet, pose: &[f32], witness: &mut Witness) -> Result<(), Error> {
    let Witness { hashes, coverage, .. } = witness;
    for joint in 0..JOINTS {
        let local = clips.joint(pose, joint)?;
        [&local.translation[..], &local.rotation, &local.scale]
            .into_iter()
            .for_each(|part| hashes.poses.floats(part));
    }
    let morphs = clips.morph_weights(pose)?;
    hashes.poses.floats(morphs);
    coverage.note(Features::MORPHS, morphs.iter().any(|&weight| weight > 0.1));
    Ok(())
}

pub fn hash_matrices(clips: &ClipSet, pose: &[f32], witness: &mut Witness) -> Result<(), Error> {
    let (hash, coverage) = (&mut witness.hashes.matrices, &mut witness.coverage);
    let [mut model, mut skinning] = [[[0.0; 16]; JOINTS]; 2];
    clips.local_to_model(pose, &mut model)?;
    clips.skinning_matrices(&model, &mut skinning)?;
    hash.floats(model.as_flattened());
    hash.floats(skinning.as_flattened());
    hash.floats(&clips.model_transform(pose, JOINTS - 1)?);
    coverage.note(Features::SKINNING, skinning != model);

    let (skin, socket) = clips.skin(0).zip(clips.find_socket("socket")).ok_or(Error::BadId)?;
    let (own, hung) = (skinning[skin.joint(0).ok_or(Error::BadId)?], socket.matrix(&model)?);
    skin.matrices(&model, &mut skinning)?;
    hash.floats(skinning[..skin.joint_count()].as_flattened());
    hash.floats(&hung);
    coverage.note(Features::SKIN, skinning[0] != own);
    coverage.note(Features::SOCKET, !model.contains(&hung));
    Ok(())
}

pub fn hash_ik(
    clips: &ClipSet,
    pose: &mut [f32],
    player: &mut Player,
    witness: &mut Witness,
) -> Result<(), Error> {
    let Witness { hashes, coverage, .. } = witness;
    let near = |at: [f32; 3], player: &mut Player| at.map(|it| it + player.between(-0.3, 0.3));
    let (mut leg, facing) = (TwoBone::new(2, 4, 6), clips.model_rotation(pose, 6)?);
    let target = near(clips.model_position(pose, leg.end)?, player);
    leg.pole = (player.below(2) == 0).then(|| near(target, player));
    (leg.softness, leg.weight) = (player.between(0.0, 0.1), player.between(0.5, 1.0));
    let is_met = leg.reach(clips, pose, target)?;
    coverage.note(if is_met { Features::IK_IN_REACH } else { Features::IK_OUT_OF_REACH }, true);
    clips.set_model_rotation(pose, leg.end, facing)?;

    let mut gaze =
        Aim::new(&[(8, 0.3), (9, 0.3), (11, 0.4)], clips.rest_axis(11, [0.0, 0.0, 1.0])?);
    gaze.limit = 1.4;
    let is_met = gaze.point_at(clips, pose, target)?;
    coverage.note(if is_met { Features::AIM_WITHIN_LIMIT } else { Features::AIM_AT_LIMIT }, true);
    clips.set_model_position(pose, 13, near(target, player))?;
    for joint in [leg.middle, leg.end, 12, 14] {
        hashes.ik.floats(&clips.model_transform(pose, joint)?);
    }
    Ok(())
}
