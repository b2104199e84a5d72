//! `edge-deadlock`, and its budget.

use bitanim::compile::Severity;
use bitanim::definition::{Builder, Code, Condition, Definition, State, Transition};

use crate::support::{assert_clean, check, only, summary};

fn on(edge: &str, to: &str) -> Transition {
    Transition::to(to).when(Condition::trigger(edge)).edge(edge)
}

/// Adds states that the edges join into a ring.
fn ring(builder: Builder, edges: &[&str]) -> Builder {
    edges.iter().enumerate().fold(builder, |builder, (index, edge)| {
        builder
            .state(format!("S{index}"))
            .then(on(edge, &format!("S{}", (index + 1) % edges.len())))
    })
}

fn rings(first: &[&str], second: &[&str]) -> Builder {
    ring(ring(Definition::builder(), first).layer("L"), second)
}

#[test]
fn layers_that_wait_for_each_other() {
    let crossed = check(&rings(&["a", "b"], &["b", "a"]).build());
    let expected = ["edge-deadlock at transitions[0].edge", "edge-deadlock at transitions[1].edge"];
    assert_eq!(summary(&crossed), expected);
    assert!(crossed[0].message.contains(r#"Base in "S0" and L in "S1""#));
    assert_clean(&rings(&["a", "b"], &["a", "b"]).build());
    assert_clean(&rings(&["a", "b"], &["b", "a"]).allow(Code::EdgeDeadlock).build());
}

#[test]
fn a_private_move_can_bring_the_sources_together() {
    let with = |condition: Condition| {
        let helped = rings(&["a", "b"], &["b", "a"]).leaving("S0");
        check(&helped.on(condition & Condition::trigger("skip"), "S1").build())
    };
    assert_eq!(with(Condition::in_state("Base", "S0")), []);
    assert_eq!(with(Condition::in_state("Base", "S1")).len(), 2);
}

#[test]
fn three_layers_can_be_stuck_when_no_two_are() {
    let three = |last| ring(rings(&["a", "b"], &["b", "c"]).layer("M"), last).build();
    assert_eq!(check(&three(&["c", "a"])).len(), 3);
    assert_clean(&three(&["a", "c"]));
}

#[test]
fn a_state_that_the_host_plays_counts_as_reached() {
    let with = |state: State| {
        let base = Definition::builder().state("S0").state(state).then(on("a", "S0"));
        ring(base.layer("L"), &["a"]).build()
    };
    let expected = ["unreachable-state at states[1].name", "edge-deadlock at transitions[0].edge"];
    assert_eq!(summary(&check(&with(State::new("Played")))), expected);
    assert_clean(&with(State::new("Played").allow(Code::UnreachableState)));
}

#[test]
fn the_sides_of_an_edge_must_agree() {
    let with = |other: &str| {
        let base = Definition::builder().state("S0").on("x", on("a", "S0"));
        base.layer("L").state("S0").on(other, on("a", "S0")).build()
    };
    only(&with("!x"), "never-true at transitions[0].edge");
    assert_clean(&with("!y"));
}

/// Adds layers of twelve states each that run free, and meet on `edge` in the state at `index`.
fn free_layers(mut builder: Builder, count: usize, edge: &str, index: usize) -> Builder {
    for layer in 0..count {
        let mut edges: Vec<_> = (0..12).map(|step| format!("own {layer} {step}")).collect();
        edges[index] = edge.into();
        let edges: Vec<_> = edges.iter().map(String::as_str).collect();
        builder = ring(builder.layer(format!("Free{layer}")), &edges);
    }
    builder
}

#[test]
fn running_out_of_budget_is_a_note() {
    let sound = |layers| free_layers(ring(Definition::builder(), &["meet"]), layers, "meet", 11);
    assert_clean(&sound(3).build());
    let found = check(&sound(5).build());
    assert_eq!(summary(&found), ["incomplete at transitions[0].edge"]);
    assert_eq!(found[0].severity(), Severity::Note);
}

#[test]
fn an_edges_own_layers_can_still_prove_it_stuck() {
    let crossed = rings(&["a", "b"], &["b", "a"]).leaving("S0").then(on("meet", "S0"));
    let found = check(&free_layers(crossed, 5, "meet", 11).allow(Code::Incomplete).build());
    assert_eq!(found.iter().map(|found| found.code).collect::<Vec<_>>(), [Code::EdgeDeadlock; 2]);
}
