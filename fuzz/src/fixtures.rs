//! A character small enough that its blob is a few kilobytes, and a machine with every feature.

use std::sync::LazyLock;

use bitanim::Rig;
use bitanim::compile::{Compiler, bake};
use bitanim::definition::Definition;
use bitanim::definition::source::{Animation, Interpolation, Joint, Morph, Source, Target, Track};
use bitanim::pose::ClipSet;
use bitanim_assets::DefinitionFile;

/// The definition of [`RIG`].
pub const RICH: &str = include_str!("rich.anim_fsm.ron");

/// Five joints, two morph weights, and a clip for each way of storing one.
pub static CLIPS: LazyLock<ClipSet> = LazyLock::new(|| {
    Box::leak(Box::new(bake(&source(), |_, _| {}).expect("the source bakes"))).clip_set()
});

/// [`RICH`] compiled with [`CLIPS`].
pub static RIG: LazyLock<Rig> = LazyLock::new(|| {
    let compiled = Compiler::new(&parse(RICH)).clips(&CLIPS).compile().expect("it compiles");
    Rig::load(compiled.into_blob().leak()).expect("it loads")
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

    for (name, tracks) in clips() {
        let mut clip = Animation::default();
        (clip.name, clip.tracks) = (name.into(), tracks);
        source.clips.push(clip);
    }
    source
}

fn clips() -> [(&'static str, Vec<Track>); 5] {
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
