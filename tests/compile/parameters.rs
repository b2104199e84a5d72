//! `similar-name`, and what counts as reading a parameter.

use bitanim::definition::Code;

use crate::support::*;

const SIMILAR: &str = "similar-name at transitions[1].conditions[0].param";

/// Both names are used as triggers, and only the first is declared.
fn firing(declared: &str, other: &str) -> bitanim::definition::Definition {
    let fired = |name| format!("Trigger(param: {name:?})");
    machine(&format!(
        "parameters: [Trigger(name: {declared:?})], transitions: [{}, {}]",
        go("A", "B", &fired(declared)),
        go("B", "C", &fired(other))
    ))
}

#[test]
fn a_misspelt_parameter_is_named_at_its_first_use() {
    let message = advised(&firing("attack", "atack"), SIMILAR);
    assert!(message.starts_with(r#""atack" is not declared; did you mean "attack"?"#));
    let slips = [
        ("jump", "jmup"),
        ("jump", "ujmp"),
        ("jump", "Jump"),
        ("heavy_attack", "heavyAttack"),
        ("heavy_attack", "heavy_attak"),
        ("grounded", "gronded"),
        ("interrupt", "interupts"),
    ];
    for (declared, other) in slips {
        advised(&firing(declared, other), SIMILAR);
    }
}

#[test]
fn names_of_a_family_are_no_misspelling() {
    let families = [
        ("x", "y"),
        ("move_x", "move_y"),
        ("velx", "vely"),
        ("attack1", "attack2"),
        ("attack", "attack2"),
        ("punchL", "punchR"),
        ("aim", "aim_pitch"),
        ("shield_on", "shield_off"),
        ("sheathe", "unsheathe"),
        ("walk", "talk"),
        ("lock", "block"),
    ];
    for (declared, other) in families {
        assert_clean(&firing(declared, other));
    }
    let mut both_declared = firing("jump", "jumps");
    both_declared.parameters.extend(firing("jumps", "").parameters);
    assert_clean(&both_declared);
}

#[test]
fn any_slip_counts_when_the_declared_name_is_never_read() {
    let mut definition = firing("dodge", "fodge");
    definition.transitions.drain(..1);
    let codes: Vec<_> = check(&definition).iter().map(|found| found.code).collect();
    assert_eq!(codes, [Code::UnusedParameter, Code::SimilarName]);
}

#[test]
fn every_field_that_names_a_parameter_reads_it() {
    let declaring = |kind: &str, state: &str, top: &str| {
        parse(&format!(
            r#"(parameters: [{kind}(name: "p")], clips: [(name: "c", duration: 1)],
            initial_state: "A", states: [(name: "A", {state})], {top})"#
        ))
    };
    let (select, line) = (
        r#"select: (param: "p", options: ["c"])"#,
        r#"blend_1d: (param: "p", points: [(clip: "c", at: 0)])"#,
    );
    only(&declaring("Float", "", ""), "unused-parameter at parameters[0].name");
    assert_clean(&declaring("Int", select, ""));
    assert_clean(&declaring("Float", r#"clip: "c", phase_param: "p""#, ""));
    assert_clean(&declaring("Float", r#"clip: "c", offset_param: "p""#, ""));
    assert_clean(&declaring("Float", "", r#"ground_speed: "p""#));
    assert_clean(&declaring("Float", "", &format!(r#"blends: [(name: "b", {line})]"#)));
    assert_clean(&declaring("Int", "", &format!(r#"blends: [(name: "b", {select})]"#)));
}
