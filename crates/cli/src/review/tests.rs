use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use bitanim::definition::Code;
use bitanim_assets::{DefinitionFile, Loader, Project};

use super::review;
use super::settings::spread;
use crate::measure::Ruler;

/// The sample character, with a fault of each kind.
fn faulty() -> Project {
    let text = r#"(ground_speed: "speed", initial_state: "Move",
        states: [
            (name: "Move", blend_1d: (param: "speed", points: [(clip: "walk", at: 2), (clip: "run", at: 4)])),
            (name: "Dash", clip: "dash"),
            (name: "Crouch", clip: "crouch"),
        ],
        transitions: [(from: "Move", to: "Crouch", conditions: [PhaseBetween(from: 0.7, to: 0.9), BoolTrue(param: "low")])])"#;
    let hero = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/character/hero.glb");
    let file = DefinitionFile::parse("faulty.ron", text.as_bytes()).unwrap();
    Loader::new().clips(hero).compile(file, |_, _| {}).unwrap()
}

#[test]
fn a_replay_shows_the_jerk_at_its_moment() {
    let project = faulty();
    let findings = review(&project, |_, _| ControlFlow::Continue(())).unwrap();
    let places: Vec<_> = findings
        .iter()
        .map(|it| (it.diagnostic.code(), it.layer, &*it.state, it.transition, it.clip.is_some()))
        .collect();
    let expected = [
        (Code::FootSlide, 0, "Move", None, true),
        (Code::LoopSeam, 0, "Dash", None, true),
        (Code::Pop, 0, "Move", Some(0), false),
    ];
    assert_eq!(places, expected);

    let ruler = Ruler::new(&project.clips().unwrap().clip_set());
    for finding in &findings[1..] {
        let film = finding.replay.film(&project).unwrap();
        let jerk = |frame: &usize| {
            let [before, after] = [frame - 1, *frame].map(|it| ruler.read(&film.poses[it]));
            ruler.excess(&ruler.between(&before, &after), &ruler.stillness(), 45.0)
        };
        assert_eq!(
            (1..film.poses.len()).filter(|it| jerk(it).is_some()).collect::<Vec<_>>(),
            [film.moment]
        );
        assert!(finding.joint.is_some());
    }
    assert_eq!(findings[0].replay.film(&project).unwrap().ground_speed, 2.0);
}

#[test]
fn a_review_stops_when_told_to() {
    let calls = AtomicUsize::new(0);
    let stop = |_, _| {
        calls.fetch_add(1, Relaxed);
        ControlFlow::Break(())
    };
    assert_eq!((review(&faulty(), stop).unwrap().len(), calls.load(Relaxed)), (0, 1));
}

#[test]
fn a_spread_keeps_both_ends() {
    assert_eq!(spread((0..=8).collect(), 3), [0, 4, 8]);
    assert_eq!(spread((0..3).collect(), 5), [0, 1, 2]);
    assert_eq!(spread((0..3).collect(), 0), [0]);
}
