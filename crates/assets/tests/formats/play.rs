//! Where a character's joints are, worked out from its keys with `glam`.

use bitanim::definition::source::{Source, Target, Track};
use glam::{Mat4, Quat, Vec3};

/// The model-space matrix of each joint, at a time in the first clip or else at rest.
pub fn matrices(source: &Source, time: Option<f32>) -> Vec<Mat4> {
    let mut matrices: Vec<Mat4> = Vec::new();
    for (index, joint) in source.joints.iter().enumerate() {
        let keys = |target| {
            let time = time?;
            Some(around(source.clips[0].tracks.iter().find(|it| it.target == target)?, time))
        };
        let vector = |target, rest: [f32; 3]| match keys(target) {
            Some((from, to, share)) => Vec3::from_slice(from).lerp(Vec3::from_slice(to), share),
            None => rest.into(),
        };
        let rotation = match keys(Target::Rotation(index)) {
            Some((from, to, share)) => Quat::from_slice(from).slerp(Quat::from_slice(to), share),
            None => Quat::from_array(joint.rotation),
        };
        let translation = vector(Target::Translation(index), joint.translation);
        let scale = vector(Target::Scale(index), joint.scale);
        let local = Mat4::from_scale_rotation_translation(scale, rotation, translation);
        matrices.push(joint.parent.map_or(local, |parent| matrices[parent] * local));
    }
    matrices
}

/// The values on each side of a time, and how far it is between them.
pub fn around(Track { times, values, .. }: &Track, time: f32) -> (&[f32], &[f32], f32) {
    let after = times.partition_point(|&key| key <= time).min(times.len() - 1);
    let value = |key| values.chunks(values.len() / times.len()).nth(key).unwrap();
    let share = (time - times[after - 1]) / (times[after] - times[after - 1]);
    (value(after - 1), value(after), share)
}

pub fn position(source: &Source, joint: &str, time: Option<f32>) -> Vec3 {
    let index = source.joints.iter().position(|it| it.name == joint).unwrap();
    matrices(source, time)[index].w_axis.truncate()
}

#[track_caller]
pub fn assert_near(found: Vec3, wanted: [f32; 3]) {
    assert!(found.abs_diff_eq(wanted.into(), 1e-4), "{found} is not {wanted:?}");
}

/// The same text, as other editors and systems save it.
pub fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \n\n").into(),
    ]
}
