//! What is baked, and when.

use bitanim_assets::{Loader, Project};

use crate::libraries::{ANIMS, studio};
use crate::motion::Motion;
use crate::rig::{KAYKIT, MIXAMO, Style};

#[test]
fn a_second_load_bakes_only_what_changed() {
    let (studio, mut loader) = (studio(), Loader::new());
    let mut baked = |fields: &str, clips: &[&str]| {
        let (definition, mut count) = (studio.define(fields, clips), 0);
        let project = loader.load(&definition, |_, all| count = all).unwrap();
        assert_eq!(project.blob(), Project::load(&definition).unwrap().blob());
        count
    };
    assert_eq!(baked(ANIMS, &["Walk"]), 3);
    assert_eq!(baked(ANIMS, &["moves/Walk"]), 0);
    assert_eq!(baked(ANIMS, &["Walk", "roll"]), 1);
    let rig = Style::new(KAYKIT).build();
    studio.export("anims/roll.glb", &rig.source, &[Motion::default().performed_by(&rig, "new")]);
    assert_eq!(baked(ANIMS, &["Walk", "roll"]), 1);
    assert_eq!(baked(&format!("tolerance: 0.01, {ANIMS}"), &["Walk", "roll"]), 4);
}

#[test]
fn the_tolerance_reaches_the_baker() {
    let project = studio().load("tolerance: 0.02,", &["Idle"]).unwrap();
    assert_eq!(project.clips().unwrap().baked().unwrap().tolerance(), Some(0.02));
}

#[test]
fn any_number_of_cores_gives_the_same_bytes() {
    let studio = studio();
    studio.export("hero.glb", &Style::new(MIXAMO).build().source, &[]);
    let definition = studio.define(ANIMS, &["Walk", "Run", "Wave", "jump", "roll"]);
    let [one, many] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Project::load(&definition).unwrap())
    });
    assert_eq!(one.blob(), many.blob());
}

#[test]
fn a_check_finds_what_a_thorough_load_does() {
    let studio = studio();
    let fields =
        format!(r#"root_motion: (joint: "Hips"), parameters: [Float(name: "spare")], {ANIMS}"#);
    let definition = studio.define(&fields, &["Wave", "Run"]);
    let loaded = Loader::new().thorough(true).load(&definition, |_, _| {}).unwrap();
    let codes: Vec<_> = loaded.warnings().iter().map(|it| it.code().as_str()).collect();
    assert_eq!(codes, ["still-root", "unused-parameter", "ambiguous-clip"]);
    assert_eq!(Loader::new().check(&definition).unwrap().warnings, loaded.warnings());
}
