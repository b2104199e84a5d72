//! Reading, locating and writing definitions.

use std::path::Path;

use bitanim::compile::{self, Place, Severity};
use bitanim::definition::Code;
use bitanim_assets::{DefinitionFile, Diagnostic, MAX_TEXT_BYTES, to_ron};

const FULL: &str = r###"#![enable(implicit_some)]
// A comment with a bracket ( and a quote ".
AnimationStateMachineDefinition(
    source: "art/héro.glb", root_motion: Some((joint: "Root")),
    parameters: [Float(name: "speed", default: 2), Trigger(name: "hit", lifetime: Seconds(0.2))],
    clips: [(name: "walk", duration: 1e-7, events: [(name: "it's \"here\"\n", at: 0.25)])],
    initial_state: r#"待機 "(""#, /* nested /* ] */ comment */
    states: [
        AnimationState(name: "待機", clip_index: 0, looping: false, on_enter: [Emit("a, b: [")]),
        (name: "Move", blend_2d: Some(Blend2d(x: "a", y: "b", points: [(clip: "c", at: (0,-5))]))),
    ],
    transitions: [
        (from: "*", to: "Move", blend_duration: 0.0, curve: Inertial, allow: ["zero-blend"],
         conditions: [Any([ClipFinished, Not(Guard("tired")), FloatLessThan(param: "a long name",
            threshold: -inf), IntEquals(param: "another rather long name", value: -3)])]),
    ],
    layers: [(name: "Up", blend: Additive, mask: [], initial_state: "A", states: [(name: "A")])],
)
"###;

fn parse(text: impl AsRef<[u8]>) -> Result<DefinitionFile, Diagnostic> {
    DefinitionFile::parse("dir/a.ron", text.as_ref())
}

fn with_state(fields: &str) -> String {
    format!("(initial_state: \"A\", states: [(name: \"A\",\n{fields})])")
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// The text from where `place` is said to be, to the end of that line.
fn text_at(file: &DefinitionFile, place: Place) -> String {
    let located = file.locate(&compile::Diagnostic::new(Code::BadValue, place, "no"));
    let line = FULL.lines().nth(located.line().unwrap() - 1).unwrap();
    line.chars().skip(located.column().unwrap() - 1).collect()
}

#[test]
fn every_encoding_and_line_end_reads_and_locates_alike() {
    let clean = parse(FULL).unwrap();
    let place = Place::default().field("states").index(0).field("looping");
    for end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", FULL.replace('\n', end));
            let (little, big) = (utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes));
            for bytes in [text.as_bytes(), &little, &big] {
                let file = parse(bytes).unwrap();
                assert_eq!(file.definition(), clean.definition());
                assert!(text_at(&file, place.clone()).starts_with("false"));
            }
        }
    }
}

#[test]
fn undecodable_bytes_are_named_at_their_line() {
    let cases: [(&[u8], _, _); 5] = [
        (b"(\r\n// caf\xe9\r\n)", (2, 7), "legacy code page"),
        (b"\xff\xfe(\0\n\0x", (2, 1), "cut short"),
        (b"\xff\xfe\0\0(\0\0\0", (1, 1), "UTF-32"),
        (b"glTF\x02\0\0\0", (1, 6), "binary"),
        (b"\x89PNG\r\n\x1a\n\0\0", (1, 1), "binary"),
    ];
    for (bytes, (line, column), cause) in cases {
        let error = parse(bytes).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
        assert_eq!((error.line(), error.column()), (Some(line), Some(column)), "{error}");
    }
}

#[test]
fn slips_are_named_where_they_are() {
    let cases = [
        ("sped: 1", 1, "unknown field `sped`; did you mean `speed`?"),
        ("Speed : 1", 1, "`speed`? Upper and lower case differ"),
        ("zzz: 1", 1, "expected one of `name`, `clip_index`"),
        ("name: \"B\"", 1, "`name` is given twice"),
        ("on_exit: [Emti(\"a\")]", 11, "unknown action `Emti`; did you mean `Emit`?"),
        ("allow: [\"Flicker\"]", 9, "unknown code `Flicker`; did you mean `flicker`?"),
        ("blend_1d: (param: \"a\")", 11, "the field `points` is missing"),
        ("speed: -1,5, looping: true", 8, "`-1,5` has a decimal comma; write `-1.5`"),
        ("blend_2d: (points: [(at: (0,5, 1.0))])", 27, "`0,5` has a decimal comma"),
        ("clip: “é”", 7, "curly quote"),
        ("clip: \"é”, reference: \"b\"", 9, "curly quote"),
        ("clip: \"a, reference: \"b\"", 7, "no closing quote"),
        ("clip: 'a'", 7, "double quotes"),
        ("clip: \"a\\q\"", 7, "backslash"),
        ("clip_index: -1", 13, "`-1` is out of range"),
        ("clip_index: 1.5", 13, "`1.5` is not a whole number"),
        ("clip_index: 1_0.5", 13, "`1_0.5` is not a whole number"),
        ("clip_index: 0x1_0000_0000", 13, "`0x1_0000_0000` is out of range"),
        ("clip_index: 5_000_000_000u64", 13, "`5_000_000_000u64` is out of range"),
        ("speed: 0.2s", 8, "`0.2s` is not a plain decimal number"),
        ("speed: 0x10", 8, "`0x10` is not a plain decimal number"),
        ("clip: \"\\u00e9\"", 7, "a Unicode escape as `\\u{e9}`"),
        ("on_exit: [SetInt(\"a\", 1)]", 18, "expected a field's name and `:` before `\"a\"`"),
        ("\tclip: \"é😀\",\tspeed: x", 21, "expected a number"),
        ("looping: True", 10, "lower case"),
        ("clip: \"é\" speed: 1", 11, "expected a comma"),
        ("speed:\u{a0}1", 7, "no-break space"),
        ("speed: −1", 8, "U+2212"),
        ("# note\n", 1, "a comment starts with `//`"),
        ("/* note", 1, "no closing `*/`"),
    ];
    for (fields, column, cause) in cases {
        let error = parse(with_state(fields)).unwrap_err();
        assert!(error.message().contains(cause), "{fields}: {error}");
        assert_eq!((error.line(), error.column()), (Some(2), Some(column)), "{fields}: {error}");
    }
}

#[test]
fn a_file_cut_anywhere_is_refused_with_a_place() {
    for (end, _) in FULL.trim_end().char_indices() {
        let error = parse(&FULL[..end]).unwrap_err();
        assert!(error.render(false).contains(&format!("a.ron:{}:", error.line().unwrap())));
    }
}

#[test]
fn either_slash_separates_the_folders_of_source() {
    for source in [
        r#""art\\robot.glb""#,
        r#""art\robot.glb""#,
        r#"Some(r"art\robot.glb")"#,
        "\"art/\\\n  robot.glb\"",
    ] {
        let file = parse(format!("(source: {source}, initial_state: \"A\", states: [])")).unwrap();
        assert_eq!(file.source_path().unwrap(), Path::new("dir/art/robot.glb"));
    }
}

#[test]
fn nesting_is_accepted_past_the_compilers_limit_and_refused_past_ours() {
    let nested = |open: &str, close: &str, depth| {
        let condition = format!("{}ClipFinished{}", open.repeat(depth), close.repeat(depth));
        let transition = format!("(from: \"A\", to: \"A\", conditions: [{condition}])");
        parse(format!("(initial_state: \"A\", states: [], transitions: [{transition}])"))
    };
    for (open, close, most) in [("Any([", "])", 62), ("Not(", ")", 124)] {
        let deepest = nested(open, close, most).unwrap().into_definition();
        assert_eq!(parse(to_ron(&deepest)).unwrap().definition(), &deepest);
        assert_eq!(nested(open, close, most + 1).unwrap_err().code(), Code::Limit);
        assert_eq!(nested(open, close, 100_000).unwrap_err().code(), Code::Limit);
    }
}

#[test]
fn a_file_that_is_too_large_missing_or_a_folder_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let big = std::fs::File::create(folder.path().join("Big.ron")).unwrap();
    big.set_len(MAX_TEXT_BYTES as u64 + 1).unwrap();
    let refusal = |name| DefinitionFile::read(folder.path().join(name)).unwrap_err().to_string();
    assert!(refusal("Big.ron").ends_with("[limit]: the file is larger than the limit of 64 MiB"));
    assert!(refusal("none.ron").ends_with("none.ron: error[bad-value]: no such file"));
    assert!(refusal("").contains("a folder"));
}

#[test]
fn places_lead_to_their_values() {
    let (file, top) = (parse(FULL).unwrap(), Place::default());
    let any = top.field("transitions").index(0).field("conditions").index(0).index(0);
    let point = top.field("states").index(1).field("blend_2d").field("points").index(0);
    let cases = [
        (top.clone(), "AnimationStateMachineDefinition("),
        (top.field("initial_state"), "r#\"待機"),
        (top.field("root_motion").field("joint"), "\"Root\""),
        (top.field("parameters").index(1).field("lifetime").index(0), "0.2"),
        (top.field("states").index(0).field("on_enter").index(0), "Emit("),
        (point.field("at").index(1), "-5"),
        (any.index(1).index(0).index(0), "\"tired\""),
        (any.index(3).field("value"), "-3"),
        (top.field("states").index(1).field("speed"), "(name: \"Move\""),
        (top.field("layers").index(7).field("name"), "[(name: \"Up\""),
    ];
    for (place, start) in cases {
        assert!(text_at(&file, place.clone()).starts_with(start), "{place}");
    }
}

#[test]
fn a_diagnostic_displays_on_one_line_and_renders_with_its_text() {
    let file = parse(with_state("clip: \"é\", speed: 0.0")).unwrap();
    let place = Place::default().field("states").index(0).field("speed");
    let warning = file.locate(&compile::Diagnostic::new(Code::ZeroBlend, place, "a\nb"));
    assert_eq!(warning.severity(), Severity::Warning);
    assert_eq!(warning.to_string(), "dir/a.ron:2:19: warning[zero-blend]: a\\nb");
    let lines = [
        "warning[zero-blend]: a\\nb",
        " --> dir/a.ron:2:19",
        "  |",
        "2 | clip: \"é\", speed: 0.0)])",
        "  |                   ^^^",
    ];
    assert_eq!(warning.render(false), lines.join("\n"));
}

#[test]
fn a_huge_line_keeps_its_column_and_renders_short() {
    let error = parse(with_state(&format!("/*{}*/sped: 1", "é".repeat(5000)))).unwrap_err();
    let rendered = error.render(false);
    assert!(rendered.contains("a.ron:2:5005") && rendered.len() < 1000, "{rendered}");
}

#[test]
fn written_ron_reads_back_and_fits_a_page() {
    let mut definition = parse(FULL).unwrap().into_definition();
    definition.source = Some("it's\\new \"art\"\\robot.glb".to_owned());
    let written = to_ron(&definition);
    assert_eq!(parse(&written).unwrap().definition(), &definition);
    assert!(written.lines().all(|line| line.chars().count() <= 100), "{written}");
    assert!(written.contains("\n        Float(name: \"speed\", default: 2.0),\n"), "{written}");
}
