//! Slips in the fields for editions, blends, libraries and root axes.

use bitanim_assets::{DefinitionFile, Diagnostic};

fn parse(fields: &str) -> Result<DefinitionFile, Diagnostic> {
    let text = format!("(initial_state: \"A\", states: [],\n{fields})");
    DefinitionFile::parse("a.ron", text.as_bytes())
}

#[test]
fn slips_are_named_where_they_are() {
    let cases = [
        ("edition: 3, ragdoll: true", 10, "edition 3 needs a newer bitanim"),
        ("edition: 2, ragdoll: true", 13, "unknown field `ragdoll`"),
        ("edition: 2.0", 10, "`2.0` is not a whole number"),
        (r#"libraries: ["run.fbx"]"#, 13, r#"write `(file: "run.fbx")`"#),
        ("libraries: [(retarget: humanoid)]", 24, "did you mean `Humanoid`?"),
        ("blends: [(blend_2d: (mode: Fre))]", 28, "unknown mode `Fre`; did you mean `Free`?"),
        (r#"blends: [(blend_2d: (mode: "Free"))]"#, 28, "a name without quotes"),
        ("layers: [(space: World)]", 18, "unknown space `World`; expected one of `Local`, `Model`"),
        ("root_motion: (axes: [X, y])", 25, "unknown axis `y`; did you mean `Y`?"),
        (r#"clips: [(name: "a", frame_durations: [1, 0,25])]"#, 42, "`0,25` has a decimal comma"),
    ];
    for (fields, column, cause) in cases {
        let error = parse(fields).unwrap_err();
        assert!(error.message().contains(cause), "{fields}: {error}");
        assert_eq!((error.line(), error.column()), (Some(2), Some(column)), "{fields}: {error}");
    }
}

#[test]
fn whole_frame_durations_may_be_written_tight_or_spaced() {
    for list in ["[1,2,3]", "[1, 2, 3]", "[1,2,3, ]"] {
        let file = parse(&format!(r#"clips: [(name: "a", frame_durations: {list})]"#)).unwrap();
        assert_eq!(file.definition().clips[0].frame_durations, Some(vec![1.0, 2.0, 3.0]));
    }
}

#[test]
fn a_lone_backslash_in_any_path_is_a_slash() {
    let fields =
        r#"libraries: [(file: "anims\run.fbx"), (file: "more\*.bvh")], source: "art\toon.vrm""#;
    let definition = parse(fields).unwrap().into_definition();
    let files: Vec<_> = definition.libraries.iter().map(|library| &library.file).collect();
    assert_eq!(files, ["anims/run.fbx", "more/*.bvh"]);
    assert_eq!(definition.source.unwrap(), "art/toon.vrm");
}
