//! `flicker`, and the many things that rightly stop one.

use bitanim::definition::{Action, Code};

use crate::support::*;

const FLICKER: &str = "flicker at transitions[0]";

#[test]
fn overlapping_thresholds_come_with_a_witness() {
    let pair = |up, down| moves(&[go("A", "B", &above(up)), go("B", "A", &below(down))]);
    assert_eq!(only(&pair(0.1, 0.5), FLICKER), "with speed = 0.3, A and B swap every tick");
    assert!(only(&pair(0.5, 0.502), FLICKER).starts_with("with speed = 0.501,"));
    assert_clean(&pair(0.5, 0.5));
    assert_clean(&pair(0.5, 0.1));
}

#[test]
fn cycles_of_any_length() {
    let ring = |last| moves(&[go("A", "B", X), go("B", "C", NOT_Y), go("C", "A", last)]);
    let expected = "with x = true and y = false, A, B and C follow one another every tick";
    assert_eq!(only(&ring(""), FLICKER), expected);
    assert_clean(&ring(NOT_X));
    let restart = |condition| moves(&[go_with("*", "B", condition, "allow_self: true")]);
    assert_eq!(only(&restart(X), FLICKER), "with x = true, B restarts every tick");
    assert_clean(&restart(FIRED));
    assert_clean(&moves(&[go("*", "B", X)]));
    only(&moves(&[go("*", "B", X), go("*", "C", Y)]), FLICKER);
}

#[test]
fn clocks_start_again_at_entry() {
    let back =
        |fields, condition| moves(&[go_with("A", "Once", X, fields), go("Once", "A", condition)]);
    for waits in [
        "ClipFinished",
        "PlayedAtLeast(cycles: 0.5)",
        "InStateFor(seconds: 0.1)",
        "PhaseBetween(from: 0.5, to: 0.7)",
    ] {
        assert_clean(&back("", waits));
        assert_clean(&back("offset: 0.4", waits));
    }
    only(&back("", "InStateFor(seconds: 0)"), FLICKER);
    only(&back("", "Not(ClipFinished)"), FLICKER);
    only(&back("", "PhaseBetween(from: 0.9, to: 0.1)"), FLICKER);
    only(&back("offset: 0.5", "PlayedAtLeast(cycles: 0.5)"), FLICKER);
    let mut instant = back("", "ClipFinished");
    instant.clips[0].duration = Some(0.0);
    only(&instant, FLICKER);
}

#[test]
fn a_better_transition_breaks_the_cycle() {
    let escape = |condition| {
        moves(&[go("A", "B", X), go("B", "A", ""), go_with("B", "C", condition, "priority: 1")])
    };
    assert_clean(&escape(X));
    assert!(only(&escape(Y), FLICKER).starts_with("with x = true and y = false,"));
    only(&escape(FIRED), FLICKER);
}

#[test]
fn actions_and_released_flags_change_the_inputs() {
    let set = |value: bool| format!(r#"actions: [SetBool(param: "x", value: {value})]"#);
    let pair = |out: &str, condition, back: &str| {
        moves(&[go_with("A", "B", X, out), go_with("B", "A", condition, back)])
    };
    assert_clean(&pair(&set(false), "", ""));
    assert_clean(&pair("", "", "release_entry: true"));
    let toggling = pair(&set(false), NOT_X, &set(true));
    assert_eq!(only(&toggling, FLICKER), "whatever the inputs, A and B swap every tick");
    let mut cleared_on_entry = pair("", "", "");
    cleared_on_entry.states[1].on_enter.push(Action::SetBool { param: "x".into(), value: false });
    assert_clean(&cleared_on_entry);
}

#[test]
fn a_protected_fade_holds_all_but_a_higher_priority() {
    let pair = |out, back| moves(&[go_with("A", "B", X, out), go_with("B", "A", "", back)]);
    let protected = "blend_duration: 0.2, interruptible: false";
    assert_clean(&pair(protected, ""));
    only(&pair(protected, "priority: 1"), FLICKER);
    only(&pair("interruptible: false", ""), FLICKER);
    only(&pair("blend_duration: 0.2", ""), FLICKER);
}

#[test]
fn layers_in_lock_step_flicker_together_or_not_at_all() {
    let pair = |partner_waits: &str| {
        machine(&format!(
            r#"transitions: [{}, {}], layers: [(name: "L", initial_state: "P",
                states: [(name: "P"), (name: "Q")], transitions: [{}, {}])]"#,
            go_with("A", "B", X, r#"edge: "out""#),
            go_with("B", "A", "", r#"edge: "back""#),
            go_with("P", "Q", "", r#"edge: "out""#),
            go_with("Q", "P", partner_waits, r#"edge: "back""#),
        ))
    };
    assert!(only(&pair(Y), FLICKER).starts_with("with x = true and y = true,"));
    assert_clean(&pair(NOT_X));
    assert_clean(&pair("ClipFinished"));
}

#[test]
fn any_part_of_the_cycle_can_allow_it() {
    let pair = |fields| moves(&[go("A", "B", X), go_with("B", "A", "", fields)]);
    assert_clean(&pair(r#"allow: ["flicker"]"#));
    let mut on_state = pair("");
    on_state.states[1].allow.push(Code::Flicker);
    assert_clean(&on_state);
}
