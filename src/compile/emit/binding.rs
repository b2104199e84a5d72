//! Writes the sections that tie a machine to a skeleton.

use alloc::vec;
use alloc::vec::Vec;

use crate::compile::model::Model;
use crate::definition::{LayerSpace, RootAxis};
use crate::pose::survey::Survey;
use crate::pose::{ClipSet, Matrix, Transform};
use crate::table::binding::{Axes, Binding, Root, Spaces, cross, dot};
use crate::table::blob::encode;
use crate::table::clips::LANES;
use crate::table::record::TableWriter;

pub(crate) fn binding(model: &Model, clips: &ClipSet) -> Vec<u8> {
    let (mut masks, mut mask_weights, mut root): (TableWriter<_>, TableWriter<_>, TableWriter<_>) =
        Default::default();
    for layer in &model.layers {
        masks.push(mask_weights.extend(layer.mask.iter().flatten().copied()));
    }
    // So that the last mask too can be read in whole rows.
    if !mask_weights.table().is_empty() {
        mask_weights.extend([0.0; LANES - 1]);
    }
    let mut moves_root = TableWriter::default();
    if let Some(joint) = model.root_joint {
        let moves =
            |clip| !root_axes(model, clip).is_empty() && Survey { clips, clip }.moves(joint);
        moves_root.extend((0..clips.clip_count()).map(|clip| moves(clip).into()));
        root.extend(parents(clips, joint).into_iter().map(|parent| describe_root(joint, parent)));
    }
    encode(&Binding {
        clips: clips.fingerprint().to_le_bytes(),
        masks: masks.table(),
        mask_weights: mask_weights.table(),
        root: root.table(),
        moves_root: moves_root.table(),
    })
}

/// The section for model-space layers and root axes, if the machine needs it.
pub(crate) fn spaces(model: &Model) -> Option<Vec<u8>> {
    let in_model_space = model.layers.iter().map(|layer| layer.space == LayerSpace::Model);
    let model_layers = in_model_space.rev().fold(0, |above, is_so| above << 1 | u64::from(is_so));
    // A clip that gives up nothing is simply marked as holding the joint still.
    let axes = (0..model.clips.len()).map(|clip| root_axes(model, clip));
    let mut root_axes = TableWriter::default();
    if model.root_joint.is_some() && axes.clone().any(|it| !it.is_empty() && it != Axes::LEVEL) {
        root_axes.extend(axes);
    }
    let root_axes = root_axes.table();
    (model_layers != 0 || !root_axes.is_empty())
        .then(|| encode(&Spaces { model_layers, root_axes }))
}

fn root_axes(model: &Model, clip: usize) -> Axes {
    let flag = |axis: &RootAxis| match axis {
        RootAxis::X => Axes::X,
        RootAxis::Y => Axes::Y,
        RootAxis::Z => Axes::Z,
        RootAxis::Yaw => Axes::YAW,
    };
    let listed = model.clips[clip].root_axes.or(model.root_axes);
    listed.map_or(Axes::LEVEL, |axes| axes.iter().map(flag).collect())
}

/// The joint's parent in each clip's first frame, or just once if they all agree. Exporters key an
/// armature's axes and units, so its rest pose may never be seen.
fn parents(clips: &ClipSet, joint: usize) -> Vec<Matrix> {
    let Some(parent) = clips.parent(joint).filter(|_| clips.clip_count() > 0) else {
        return vec![Transform::IDENTITY.to_matrix()];
    };
    let mut pose = vec![0.0; clips.pose_len()];
    let at_start = |clip| {
        let matrix =
            clips.sample(&mut pose, clip, 0.0).and_then(|()| clips.model_transform(&pose, parent));
        matrix.expect("the pose, the clip and the joint are this set's")
    };
    let mut parents: Vec<Matrix> = (0..clips.clip_count()).map(at_start).collect();
    if parents.array_windows().all(|[a, b]| a == b) {
        parents.truncate(1);
    }
    parents
}

fn describe_root(joint: usize, parent: Matrix) -> Root {
    let [to_x, to_y, to_z] = [0, 1, 2].map(|row| [parent[row], parent[4 + row], parent[8 + row]]);
    // At right angles to both level directions. Under a mirrored parent it points down, as it must.
    let axis = cross(to_z, to_x);
    let scaled =
        |divisor: f32| if divisor.is_normal() { axis.map(|part| part / divisor) } else { [0.0; 3] };
    Root {
        joint: joint as u16,
        to_x,
        to_y,
        to_z,
        origin: [parent[12], parent[13], parent[14]],
        rise: scaled(dot(axis, to_y)),
        yaw_axis: scaled(libm::sqrtf(dot(axis, axis))),
    }
}
