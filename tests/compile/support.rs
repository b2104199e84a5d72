//! Short ways to write a machine and to read what is said of it.

use bitanim::compile::{Compiler, Diagnostic, Severity};
use bitanim::definition::Definition;

pub use crate::text::parse;

/// A machine that starts in `A`, with whatever else `rest` holds. `A`, `B` and `C` loop a clip,
/// `Once` plays it once, and `Logic` plays nothing. Any of them may be unreachable.
pub fn machine(rest: &str) -> Definition {
    parse(&format!(
        r#"(initial_state: "A", clips: [(name: "clip", duration: 1.0)], states: [
            (name: "A", clip: "clip"), (name: "B", clip: "clip"), (name: "C", clip: "clip"),
            (name: "Once", clip: "clip", looping: false), (name: "Logic"),
        ], allow: ["unreachable-state"], {rest})"#
    ))
}

/// The same with only transitions.
pub fn moves(transitions: &[String]) -> Definition {
    machine(&format!("transitions: [{}]", transitions.join(", ")))
}

pub fn go(from: &str, to: &str, conditions: &str) -> String {
    go_with(from, to, conditions, "")
}

pub fn go_with(from: &str, to: &str, conditions: &str, fields: &str) -> String {
    format!("(from: {from:?}, to: {to:?}, conditions: [{conditions}], {fields})")
}

pub fn above(threshold: f32) -> String {
    format!(r#"FloatGreaterThan(param: "speed", threshold: {threshold:?})"#)
}

pub fn below(threshold: f32) -> String {
    format!(r#"FloatLessThan(param: "speed", threshold: {threshold:?})"#)
}

pub const X: &str = r#"BoolTrue(param: "x")"#;
pub const NOT_X: &str = r#"BoolFalse(param: "x")"#;
pub const Y: &str = r#"BoolTrue(param: "y")"#;
pub const NOT_Y: &str = r#"BoolFalse(param: "y")"#;
pub const FIRED: &str = r#"Trigger(param: "go")"#;

pub fn check(definition: &Definition) -> Vec<Diagnostic> {
    Compiler::new(definition).check()
}

/// Each as `code at place`.
pub fn summary(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(|found| format!("{} at {}", found.code, found.place)).collect()
}

#[track_caller]
pub fn assert_clean(definition: &Definition) {
    assert_eq!(check(definition), []);
}

/// Asserts that there is exactly this diagnostic, and returns its message.
#[track_caller]
pub fn only(definition: &Definition, expected: &str) -> String {
    let mut found = check(definition);
    assert_eq!(summary(&found), [expected], "{found:#?}");
    found.remove(0).message
}

pub fn second_edition(mut definition: Definition) -> Definition {
    definition.edition = Some(2);
    definition
}

/// Asserts that this is the one note in edition 1 and the one warning in edition 2, and returns the
/// note's message.
#[track_caller]
pub fn advised(definition: &Definition, expected: &str) -> String {
    let newer = second_edition(definition.clone());
    only(&newer, expected);
    let severities = [definition, &newer].map(|it| check(it).first().map(Diagnostic::severity));
    assert_eq!(severities, [Some(Severity::Note), Some(Severity::Warning)]);
    only(definition, expected)
}
