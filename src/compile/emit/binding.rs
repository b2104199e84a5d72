//! Writes the section that ties a machine to a skeleton.

use alloc::vec;
use alloc::vec::Vec;

use crate::compile::model::Model;
use crate::pose::{ClipSet, Matrix, Transform};
use crate::table::binding::{Binding, Root, dot};
use crate::table::blob::encode;
use crate::table::record::TableWriter;

pub(crate) fn binding(model: &Model, clips: &ClipSet) -> Vec<u8> {
    let (mut masks, mut mask_weights, mut root): (TableWriter<_>, TableWriter<_>, TableWriter<_>) =
        Default::default();
    for layer in &model.layers {
        masks.push(mask_weights.extend(layer.mask.iter().flatten().copied()));
    }
    let mut moves_root = TableWriter::default();
    if let Some(joint) = model.root_joint {
        moves_root.extend((0..clips.clip_count()).map(|clip| clips.moves(clip, joint).into()));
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
    let axis = [(1, 2), (2, 0), (0, 1)].map(|(a, b)| to_z[a] * to_x[b] - to_z[b] * to_x[a]);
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
