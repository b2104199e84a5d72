//! A loader with just a machine's features plays it as the whole evaluator does, and one with fewer refuses it.

use bitanim::{Feature, Features, Instance, LoadError, Machine};

use crate::support::{compile, parse};

/// The fields of the top level, of the first state and of its transition, and what they need.
const CASES: [(&str, &str, &str, &[Feature]); 14] = {
    use Feature::*;
    const PLAIN: &str = r#"clip: "plain""#;
    const GO: &str = r#"conditions: [Trigger(param: "go")]"#;
    const EXIT: &str = "sync: true, conditions: [PlayedAtLeast(cycles: 0.55)]";
    const BLEND: &str = r#"blend_2d: (x: "x", y: "x", mode: Free, points: [(clip: "plain", at: (0, 0)), (clip: "other", at: (1, 1))])"#;
    const FOLLOWER: &str = r#"layers: [(name: "Arms", initial_state: "C", states: [(name: "C"), (name: "D")], transitions: [(from: "C", to: "D", edge: "both")])],"#;
    [
        ("", PLAIN, GO, &[]),
        (FOLLOWER, PLAIN, r#"edge: "both", conditions: [Trigger(param: "go")]"#, &[Edges]),
        ("edition: 2,", PLAIN, GO, &[Edition2]),
        ("", PLAIN, EXIT, &[ClockConditions, Sync]),
        ("edition: 2,", PLAIN, EXIT, &[Edition2, ClockConditions, Sync]),
        ("", PLAIN, r#"offset: 0.4, conditions: [Trigger(param: "go")]"#, &[Offsets]),
        ("", r#"clip: "plain", speed: -0.8"#, GO, &[Offsets]),
        ("", PLAIN, r#"conditions: [Trigger(param: "go"), Not(Guard("busy"))]"#, &[Guards]),
        ("STEPS", r#"clip: "other""#, GO, &[Events]),
        ("FRAMES", r#"clip: "other""#, GO, &[Sprites]),
        ("", r#"select: (param: "n", options: ["other"])"#, GO, &[Blends]),
        ("STEPS", BLEND, GO, &[Events, Blends, Bands]),
        (
            r#"parameters: [Float(name: "x", smoothing: 0.2)],"#,
            r#"clip: "plain", speed_param: "x""#,
            GO,
            &[Smoothing],
        ),
        ("", r#"clip: "plain", phase_param: "x""#, GO, &[PhaseParameters]),
    ]
};

fn linking(features: impl Iterator<Item = Feature>) -> &'static Features {
    Box::leak(Box::new(features.fold(Features::NONE, Features::with)))
}

fn story(machine: &Machine) -> Vec<String> {
    let mut instance = Instance::new(machine).unwrap();
    let step = |tick: u8| {
        let (mut control, mut events) = (instance.control(machine).unwrap(), Vec::new());
        // Not every machine has both.
        _ = control.set_float("x", f32::from(tick) / 10.0);
        _ = (tick == 7).then(|| control.fire("go"));
        instance.tick(machine, 0.1, &mut |event| events.push(event)).unwrap();
        let view = instance.view(machine).unwrap();
        let frames: Vec<_> = view.base().clips().map(|clip| clip.frame()).collect();
        format!("{events:?} {view:?} {frames:?} {:?}", instance.words())
    };
    (0..20).map(step).collect()
}

#[test]
fn each_machine_needs_its_own_features_and_no_others() {
    for (top, state, transition, needed) in CASES {
        let (top, other) = match top {
            "STEPS" => ("", r#"events: [(name: "step", at: 0.5)]"#),
            "FRAMES" => ("", "frames: 4"),
            top => (top, ""),
        };
        let blob = compile(&parse(&format!(
            r#"({top} clips: [(name: "plain", duration: 1), (name: "other", duration: 0.7, {other})], initial_state: "A",
            states: [(name: "A", {state}), (name: "B", clip: "other")],
            transitions: [(from: "A", to: "B", blend_duration: 0.45, {transition})])"#
        )));
        let whole = Machine::load(&blob).unwrap();
        assert_eq!(Vec::from_iter(whole.features()), needed);
        let lean = Machine::load_with_features(&blob, linking(whole.features())).unwrap();
        assert_eq!(story(&lean), story(&whole), "{needed:?}");

        for &missing in needed {
            let fewer = linking(whole.features().filter(|&feature| feature != missing));
            assert_eq!(
                Machine::load_with_features(&blob, fewer).err(),
                Some(LoadError::NotLinked(missing))
            );
        }
    }
}
