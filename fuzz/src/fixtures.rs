//! A character small enough that its blob is a few kilobytes, and two machines that have every
//! feature between them.

use std::sync::LazyLock;

use bitanim::Rig;
use bitanim::compile::{Compiler, bake};
use bitanim::definition::Definition;
use bitanim::definition::source::{
    Animation, Attachment, Interpolation, Joint, Morph, Skin, Source, Target, Track,
};
use bitanim::pose::{ClipSet, Transform};
use bitanim_assets::DefinitionFile;

/// A definition in edition 1, with every kind of transition.
pub const RICH: &str = include_str!("rich.anim_fsm.ron");
/// One in edition 2, with every kind of blend, layer and root motion.
pub const BLENDED: &str = include_str!("blended.anim_fsm.ron");

/// Five joints, two morph weights, a skin, an attachment, and a clip for each way of storing one.
pub static SOURCE: LazyLock<Source> = LazyLock::new(source);

/// [`SOURCE`], baked.
pub static CLIPS: LazyLock<ClipSet> = LazyLock::new(|| {
    Box::leak(Box::new(bake(&SOURCE, |_, _| {}).expect("the source bakes"))).clip_set()
});

/// [`RICH`] and [`BLENDED`], compiled with [`CLIPS`].
pub static RIGS: LazyLock<[Rig; 2]> = LazyLock::new(|| {
    [RICH, BLENDED].map(|text| {
        let compiled = Compiler::new(&parse(text)).clips(&CLIPS).compile().expect("it compiles");
        Rig::load(compiled.into_blob().leak()).expect("it loads")
    })
});

/// A definition that is known to be well formed.
pub fn parse(text: &str) -> Definition {
    DefinitionFile::parse("fixture", text.as_bytes()).expect("it parses").into_definition()
}

fn source() -> Source {
    let mut source = Source::default();
    let parents = [None, Some(0), Some(1), Some(2), Some(1)];
    for (name, parent) in ["Armature", "Root", "Spine", "Head", "Leg"].into_iter().zip(parents) {
        let mut joint = Joint::default();
        (joint.name, joint.parent, joint.node) = (name.into(), parent, source.joints.len() as u32);
        joint.translation = [0.0, 0.25, 0.0];
        joint.inverse_bind = (name == "Head").then_some([0.5; 16]);
        source.joints.push(joint);
    }
    let mut morph = Morph::default();
    (morph.node, morph.weights) = (3, vec![0.0, 0.5]);
    source.morphs.push(morph);
    let offset = Transform { translation: [0.1, 0.0, 0.2], ..Transform::IDENTITY }.to_matrix();
    source.skins.push(Skin::new("Cloak", vec![4, 2], vec![offset; 2]));
    source.attachments.push(Attachment::new("Hat", 5, Some(3), offset));

    for (name, tracks) in clips() {
        let mut clip = Animation::default();
        (clip.name, clip.tracks) = (name.into(), tracks);
        source.clips.push(clip);
    }
    source
}

fn clips() -> [(&'static str, Vec<Track>); 6] {
    use Interpolation::{Linear, Step};
    use Target::{Rotation, Scale, Translation, Weights};
    let (even, uneven) = ([0.0, 0.25, 0.5, 0.75, 1.0], [0.0, 0.07, 0.4, 0.43, 0.7]);
    let turning = |joint| track(Rotation(joint), Linear, &even);
    [
        ("idle", vec![track(Scale(2), Linear, &[0.0, 2.0]), track(Weights(0), Linear, &even)]),
        ("walk", (0..5).map(turning).chain([track(Translation(1), Linear, &even)]).collect()),
        ("run", vec![track(Translation(1), Linear, &uneven), track(Rotation(1), Linear, &uneven)]),
        ("jump", (0..5).map(|joint| track(Scale(joint), Step, &uneven[..3])).collect()),
        ("pose", vec![track(Rotation(3), Step, &[0.0])]),
        (
            "late",
            vec![
                track(Translation(1), Linear, &uneven[1..]),
                track(Rotation(2), Linear, &even[1..3]),
            ],
        ),
    ]
}

fn track(target: Target, interpolation: Interpolation, times: &[f32]) -> Track {
    let key = |&time: &f32| match target {
        Target::Rotation(joint) => {
            let (sin, cos) = (0.1 + 0.2 * (time + joint as f32 * time * time).sin()).sin_cos();
            vec![0.6 * sin, 0.8 * sin, 0.0, cos]
        }
        Target::Weights(_) => vec![time * time, 1.0 - time],
        _ => vec![1.0 + time, 1.0, 1.0 + time * time],
    };
    Track::new(target, interpolation, times.to_vec(), times.iter().flat_map(key).collect())
}
