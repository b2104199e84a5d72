//! The corners of RON's grammar: each spelling reads as the plain one, and keeps its place.

use bitanim::compile::{self, Place};
use bitanim::definition::Code;
use bitanim_assets::{DefinitionFile, Diagnostic};

const PLAIN: &str = r#"(source: "art/a.glb", initial_state: "A",
    states: [(name: "A", clip_index: 7986, speed: 0.5, blend_1d: (param: "p", points: []))],
    transitions: [(from: "A", to: "A", priority: 2, offset: 1.0, conditions: [ClipFinished])])"#;

fn parse(text: &str) -> Result<DefinitionFile, Diagnostic> {
    DefinitionFile::parse("a.ron", text.as_bytes())
}

/// Checks what `text` says, and where the blend space's parameter is said to be.
fn assert_reads_as_plain(text: &str) {
    let file = parse(text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!(file.definition(), parse(PLAIN).unwrap().definition(), "{text}");
    let place = Place::default().field("states").index(0).field("blend_1d").field("param");
    let located = file.locate(&compile::Diagnostic::new(Code::BadValue, place, "no"));
    let line = text.lines().nth(located.line().unwrap() - 1).unwrap();
    let rest: String = line.chars().skip(located.column().unwrap() - 1).collect();
    assert!(rest.starts_with("\"p\""), "{rest}\n{text}");
}

#[test]
fn every_spelling_of_a_value_reads_alike() {
    let spellings: [(_, &[_]); 9] = [
        ("0.5", &[".5", "+5e-1", "5_0.0_0E-0_2", "0.5f32", ".5f64"]),
        ("1.0", &["1.", "1", "1f32", "1u8"]),
        ("7986", &["0x1f32", "0x1F32u16", "0o17462", "7_986u64", "Some /* ( */ (7986,)"]),
        (
            "priority: 2",
            &["priority: 2u8", "priority: 0b10i32", "blend_duration: None, priority: +2"],
        ),
        ("\"A\"", &[r#""\x41""#, r#""\u{41}""#, "\"\\\n  A\"", r#"r"A""#, r###"r##"A"##"###]),
        ("param", &["r#param", "/*/ é /* \" */ ) **/\tparam", "// ]\n\u{2028}param"]),
        ("source: \"art/", &["r#source: \"art\\"]),
        ("(name", &["AnimationState(name", "r#AnimationState /**/ (r#name"]),
        ("ClipFinished]", &["r#ClipFinished,],"]),
    ];
    for (plain, others) in spellings {
        assert!(PLAIN.contains(plain));
        others.iter().for_each(|other| assert_reads_as_plain(&PLAIN.replace(plain, other)));
    }
}

#[test]
fn attributes_leave_places_right() {
    let attributes = [
        "#![enable(implicit_some, unwrap_newtypes,)]",
        "# ! [ enable ( implicit_some ) ] /* ] */ #![type = \"a]b\"]",
        r#"#![schema=r"C:\"]"#,
    ];
    for attribute in attributes {
        assert_reads_as_plain(&format!("{attribute}\n{PLAIN} // no line end"));
    }
    let unwrapped = PLAIN.replace("(param", "Some(param");
    assert_reads_as_plain(&format!("#![enable(unwrap_variant_newtypes)]{unwrapped}"));
}

#[test]
fn what_ron_refuses_is_named_where_it_is() {
    let cases = [
        (
            format!("#![enable(implicit_sum)]{PLAIN}"),
            (1, 11),
            "unknown RON extension `implicit_sum`",
        ),
        (
            format!("#![enable(explicit_struct_names)]\n{PLAIN}"),
            (2, 1),
            "expected `AnimationStateMachineDefinition(`, found `(`",
        ),
        (
            PLAIN.replace("ClipFinished", "\nClipFinished()"),
            (4, 13),
            "`ClipFinished` has no fields; leave out the `()`",
        ),
    ];
    for (text, (line, column), message) in cases {
        let error = parse(&text).unwrap_err();
        assert_eq!(error.message(), message);
        assert_eq!((error.line(), error.column()), (Some(line), Some(column)), "{error}");
    }
}
