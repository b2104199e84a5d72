//! `flicker`, and the many things that rightly stop one.

use bitanim::definition::{Action, Code, Definition};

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

/// `Base` with the first transitions, and a layer `L` of `P` and `Q` with the second.
fn two_layers(base: &[String], other: &[String]) -> Definition {
    machine(&format!(
        r#"transitions: [{}], layers: [(name: "L", initial_state: "P",
            states: [(name: "P"), (name: "Q")], transitions: [{}])]"#,
        base.join(", "),
        other.join(", "),
    ))
}

#[test]
fn a_cycle_may_mix_shared_and_private_transitions() {
    let edge = r#"edge: "out""#;
    let pair = |waits: &str, fields| {
        two_layers(
            &[go_with("A", "B", X, edge), go("B", "A", "")],
            &[go_with("P", "Q", "", edge), go_with("Q", "P", waits, fields)],
        )
    };
    assert_eq!(
        only(&pair(Y, ""), FLICKER),
        "with x = true and y = true, something moves every tick: \
         Base goes round (A and B) and L goes round (P and Q)"
    );
    for waits in [NOT_X, FIRED, "InStateFor(seconds: 0.1)"] {
        assert_clean(&pair(waits, ""));
    }
    assert_clean(&pair("", r#"actions: [SetBool(param: "x", value: false)]"#));
    assert_clean(&pair("", r#"allow: ["flicker"]"#));
}

#[test]
fn layers_may_chase_one_another() {
    let within = |layer, state| format!("InState(layer: {layer:?}, state: {state:?})");
    let follows = [go("P", "Q", &within("Base", "B")), go("Q", "P", &within("Base", "A"))];
    let (in_p, in_q) = (within("L", "P"), within("L", "Q"));
    let base = |out: &str, back: &str| [go("A", "B", out), go("B", "A", back)];
    only(&two_layers(&base(&in_p, &in_q), &follows), FLICKER);
    assert_clean(&two_layers(&base(&in_q, &in_p), &follows));
    assert_clean(&two_layers(&base(X, NOT_X), &follows));
    // A follower adds nothing to its leader's warning.
    only(&two_layers(&base(X, X), &follows), FLICKER);

    let set = |name, value| format!("actions: [SetBool(param: {name:?}, value: {value})]");
    let asks = [go_with("A", "B", NOT_Y, &set("x", true)), go_with("B", "A", Y, &set("x", false))];
    let answers = |withdraws: bool| {
        [go_with("P", "Q", X, &set("y", true)), go_with("Q", "P", NOT_X, &set("y", !withdraws))]
    };
    only(&two_layers(&asks, &answers(true)), FLICKER);
    assert_clean(&two_layers(&asks, &answers(false)));
}

#[test]
fn any_part_of_the_cycle_can_allow_it() {
    let pair = |fields| moves(&[go("A", "B", X), go_with("B", "A", "", fields)]);
    assert_clean(&pair(r#"allow: ["flicker"]"#));
    let mut on_state = pair("");
    on_state.states[1].allow.push(Code::Flicker);
    assert_clean(&on_state);
}

#[test]
fn a_cycle_may_pass_through_a_state_twice() {
    let set = |value| format!(r#"actions: [SetBool(param: "x", value: {value})]"#);
    let eight = |clears: bool, waits| {
        moves(&[
            go_with("A", "B", NOT_X, &set(true)),
            go("B", "A", ""),
            go_with("A", "C", X, &set(!clears)),
            go("C", "A", waits),
        ])
    };
    let expected = "with y = true, A, B, A and C follow one another every tick";
    assert_eq!(advised(&eight(true, Y), FLICKER), expected);
    assert_clean(&eight(true, "InStateFor(seconds: 0.1)"));

    let count = |from: i32| {
        let condition = format!(r#"IntEquals(param: "n", value: {from})"#);
        go_with(
            "A",
            "B",
            &condition,
            &format!(r#"actions: [SetInt(param: "n", value: {})]"#, (from + 1) % 3),
        )
    };
    advised(&moves(&[count(0), count(1), count(2), go("B", "A", "")]), FLICKER);
    assert_clean(&moves(&[count(0), count(1), go("B", "A", "")]));
}

#[test]
fn at_an_instant_a_protected_fade_passes_through_a_state_that_plays_nothing() {
    let protected = "blend_duration: 0.2, interruptible: false";
    let via = |back| moves(&[go_with("A", "Logic", X, protected), go_with("Logic", "A", "", back)]);
    assert_clean(&via("blend_duration: 0.1"));
    let message = only(&second_edition(via("blend_duration: 0.1")), FLICKER);
    assert_eq!(message, "with x = true, A and Logic swap over and over, within every tick");
    // After a cut, the chain's fade is still the protected one.
    assert_clean(&second_edition(via("")));
    assert_clean(&second_edition(moves(&[go_with("A", "B", X, protected), go("B", "A", "")])));
}

#[test]
fn a_phase_that_a_parameter_sets_is_not_taken_for_the_start() {
    let early = moves(&[go("A", "B", X), go("B", "A", "PhaseBetween(from: 0, to: 0.1)")]);
    only(&early, FLICKER);
    let (mut scrubbed, mut shifted) = (early.clone(), early);
    scrubbed.states[1].phase_param = Some("p".into());
    shifted.states[1].offset_param = Some("p".into());
    assert_clean(&scrubbed);
    assert_clean(&shifted);
}
