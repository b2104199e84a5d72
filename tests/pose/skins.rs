//! What a clip set keeps beside its clips: skins, attachments and the times of first keys.

use bitanim::compile::{Compiler, bake};
use bitanim::definition::Definition;
use bitanim::definition::source::{Animation, Interpolation, Joint, Source, Target, Track};
use bitanim::pose::ClipSet;

fn holding_from(start: f32) -> Source {
    let hold = Track::new(Target::Scale(0), Interpolation::Linear, vec![start, 1.0], vec![2.0; 6]);
    let mut source = Source::default();
    source.joints.push(Joint::new("root", None));
    source.clips = vec![Animation::new("empty", vec![]), Animation::new("hold", vec![hold])];
    source
}

#[test]
fn a_clips_start_is_embedded_with_it_and_is_part_of_the_fingerprint() {
    let [early, late] = [0.0, 0.25].map(|start| bake(&holding_from(start), |_, _| {}).unwrap());
    assert_eq!(early.clip_set().start(1), Some(0.0));
    assert_ne!(early.clip_set().fingerprint(), late.clip_set().fingerprint());

    let definition = Definition::builder().state("Idle").build();
    let compiled = Compiler::new(&definition).clips(&late.clip_set()).strip_names(true).compile();
    let blob = compiled.unwrap().into_blob();
    let clips = ClipSet::load(&blob).unwrap();
    assert_eq!([0, 1, 2].map(|clip| clips.start(clip)), [Some(0.0), Some(0.25), None]);
    assert_eq!(clips.duration(1), Some(1.0));
}
