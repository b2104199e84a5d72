//! Blends as they fade out, their events, and `sync` between one-shots, in both editions.

use bitanim::{Error, Event, Instance, Machine};

use crate::support::{Player, compile, parse};

fn in_both_editions(fields: &str, test: impl Fn(Player)) {
    (1..=2).for_each(|edition| test(Player::from_ron(&format!("(edition: {edition}, {fields})"))));
}

const STOPPING: &str = r#"initial_state: "Move",
    parameters: [Float(name: "rate", default: 1)],
    clips: [(name: "walk", duration: 1), (name: "run", duration: 1)],
    states: [(name: "Idle"), (name: "Move", speed_param: "rate",
        blend_1d: (param: "speed", points: [(clip: "walk", at: 1), (clip: "run", at: 3)]))],
    transitions: [(from: "Move", to: "Idle", blend_duration: 1, conditions: [FloatLessThan(param: "speed", threshold: 0.1)])]"#;

#[test]
fn a_blend_that_is_fading_out_keeps_its_weights_but_not_its_rate() {
    in_both_editions(STOPPING, |mut player| {
        player.set("speed", 2.5).tick(0.25);
        player.set("speed", 0.0).set("rate", 2.0).tick(0.25);
        player.expect_clips(&[(0.75, 0.1875), (0.75, 0.5625)]);
    });
}

#[test]
fn storage_of_the_first_release_goes_without_that() {
    let blob = compile(&parse(&format!("({STOPPING})")));
    let machine = Machine::load(&blob).unwrap();
    // Its header, a word of bits, two floats and a layer.
    let mut instance = Instance::with_storage(&machine, [0; 30]).unwrap();
    for speed in [2.5, 0.0] {
        instance.control(&machine).unwrap().set_float("speed", speed).unwrap();
        instance.tick(&machine, 0.25, &mut ()).unwrap();
    }
    assert!(instance.view(&machine).unwrap().base().clips().map(|it| it.weight()).eq([0.75]));
    assert!(Instance::with_storage(&machine, [0; 29]).is_err());

    let blob = compile(&parse(&format!("(edition: 2, {STOPPING})")));
    let refusal = Instance::with_storage(&Machine::load(&blob).unwrap(), [0; 30]);
    assert_eq!(refusal, Err(Error::TooSmall { needed: 34, found: 30 }));
}

fn blend_of(clips: &str) -> String {
    format!(
        r#"clips: [{clips}], initial_state: "Move",
        states: [(name: "Move", blend_1d: (param: "x", points: [(clip: "a", at: 0), (clip: "b", at: 1)]))]"#
    )
}

#[test]
fn a_step_is_neither_doubled_nor_lost_as_the_weights_cross() {
    // So many that their marks do not all fit in the entry.
    let others = r#"(name: "other", at: 0.1),"#.repeat(40);
    let clips = format!(
        r#"(name: "a", duration: 1, events: [{others} (name: "step", at: 0.25)]),
        (name: "b", duration: 1, events: [(name: "step", at: 0.35)])"#
    );
    in_both_editions(&blend_of(&clips), |mut player| {
        assert_eq!(player.set("x", 0.1).count("step", 0.02, 15), 1);
        assert_eq!(player.set("x", 0.9).count("step", 0.02, 50), 0);
        assert_eq!(player.set("x", 0.1).count("step", 0.02, 1), 1);
        assert_eq!(player.count("step", 0.02, 30), 0);
    });
}

#[test]
fn steps_start_and_stop_with_the_walk() {
    let clips =
        r#"(name: "a", duration: 1), (name: "b", duration: 1, events: [(name: "step", at: 0.25)])"#;
    in_both_editions(&blend_of(clips), |mut player| {
        assert_eq!(player.count("step", 0.1, 3), 0);
        assert_eq!(player.set("x", 0.1).count("step", 0.1, 7), 0);
        assert_eq!(player.count("step", 0.1, 3), 1);
        assert_eq!(player.set("x", 0.0).count("step", 0.1, 20), 0);
    });
}

#[test]
fn a_pose_lends_nothing_to_the_cycle() {
    in_both_editions(
        &blend_of(r#"(name: "a", duration: 0), (name: "b", duration: 2)"#),
        |mut player| {
            player.set("x", 0.25).tick(0.5);
            player.expect_clips(&[(0.0, 0.75), (0.5, 0.25)]);
            player.set("x", 0.0).tick(0.7);
            assert_eq!((player.base().phase(), player.base().cycles_played()), (Some(0.25), 0.25));
        },
    );
}

#[test]
fn an_event_says_how_much_of_it_shows_and_can_ask_for_more() {
    let fields = r#"initial_state: "Off", states: [(name: "Off")],
        clips: [(name: "idle", duration: 1), (name: "limp", duration: 1, events: [
            (name: "drag", at: 0.5), (name: "groan", at: 0.5, min_strength: 0.3), (name: "hit", at: 0.5, when_leaving: false)])],
        layers: [(name: "Hurt", weight: 0.5, initial_state: "On", states: [(name: "Off"),
            (name: "On", blend_1d: (param: "x", points: [(clip: "idle", at: 0), (clip: "limp", at: 1)]))])]"#;
    in_both_editions(fields, |mut player| {
        let mut strengths = Vec::new();
        let mut listen = |event| {
            strengths.extend(if let Event::Clip { strength, .. } = event {
                Some(strength)
            } else {
                None
            })
        };
        player.set("x", 0.5);
        player.instance.tick(player.shared.machine(), 0.75, &mut listen).unwrap();
        assert_eq!(strengths, [0.25, 0.25]);
        assert_eq!(player.set("x", 1.0).tick(1.0), "drag*1 groan*1 hit*1");
        player.control().play(("Hurt", "Off"), 100.0).unwrap();
        assert_eq!(player.tick(1.0), "-On +Off drag*1 groan*1");
    });
}

#[test]
fn sync_between_one_shots_never_wraps() {
    for (first, second) in [("L", "R"), ("R", "L")] {
        let markers = |at| {
            format!(
                r#"duration: 1, markers: [(name: "{first}", at: {at}), (name: "{second}", at: 0.6)]"#
            )
        };
        let fields = format!(
            r#"clips: [(name: "a", {}), (name: "b", {})], initial_state: "A",
            states: [(name: "A", clip: "a", looping: false), (name: "B", clip: "b", looping: false)],
            transitions: [(from: "A", to: "B", sync: true, conditions: [Trigger(param: "go")])]"#,
            markers(0.3),
            markers(0.1),
        );
        for (played, synced) in [(0.06, 0.02), (0.45, 0.35), (0.9, 0.9), (2.0, 1.0)] {
            in_both_editions(&fields, |mut player| {
                player.tick(played);
                player.fire("go").tick(0.0);
                player.expect_clips(&[(synced, 1.0)]);
            });
        }
    }
}
