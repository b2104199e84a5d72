//! Files as people have them: misplaced, damaged, and saved on other systems.

use std::io;
use std::process::Stdio;

use crate::sandbox::{SMALL, Sandbox, finished};

#[test]
fn missing_and_mistaken_files_are_named() {
    let sandbox = Sandbox::new();
    sandbox.ok("compile hero.glb -o clips.blob");
    sandbox.write("lost.ron", sandbox.text("hero.ron").replace("hero.glb", "Hero.glb.old"));
    let cases: [(_, &[_]); 7] = [
        ("run none.ron", &["none.ron", "no such file"]),
        ("run small.ron --script none", &["none", "no such file"]),
        ("run small.ron --clips none.glb", &["none.glb", "no such file"]),
        ("run lost.ron", &["lost.ron:4:13", "Hero.glb.old: no such file"]),
        ("run hero.glb", &["bitanim init"]),
        ("check clips.blob", &["a blob, and a definition is needed"]),
        ("run clips.blob", &["no state machine", "--clips"]),
    ];
    for (arguments, parts) in cases {
        sandbox.refuses(arguments, parts);
    }
}

#[test]
fn a_damaged_blob_says_how() {
    let sandbox = Sandbox::new();
    sandbox.ok("compile small.ron -o good.blob");
    let good = sandbox.read("good.blob");
    let altered = |at: usize| [&good[..at], &[good[at] ^ 0x40], &good[at + 1..]].concat();
    let cases = [
        (good[..good.len() - 1].to_vec(), "cut short"),
        (good[..6].to_vec(), "cut short"),
        (altered(60), "checksum"),
        (altered(4), "newer"),
        (altered(0), "not a bitanim blob"),
        (Vec::new(), "not a bitanim blob"),
    ];
    for (bytes, cause) in cases {
        sandbox.write("bad.blob", bytes);
        sandbox.refuses("run bad.blob", &["bad.blob", cause]);
        sandbox.refuses("inspect bad.blob", &[cause]);
    }
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let sandbox = Sandbox::new();
    let texts =
        [SMALL.replace("Hop", "Hüpfen 跳"), "play Base \"Hüpfen 跳\" 0.1\ntick 0.05 3\n".into()];
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").replace("    ", "\t").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let outputs = encodings.map(|encode| {
        sandbox.write("saved.ron", encode(&texts[0]));
        sandbox.write("saved.script", encode(&texts[1]));
        sandbox.ok("run saved.ron --script saved.script")
    });
    assert!(outputs[0].contains("Stand -> Hüpfen 跳"));
    assert!(outputs.iter().all(|output| *output == outputs[0]));
}

#[test]
fn paths_may_have_spaces_capitals_and_backslashes() {
    let sandbox = Sandbox::new();
    sandbox.write("my game/raw art/HÉROS.GLB", sandbox.read("hero.glb"));
    let definition = sandbox.text("hero.ron").replace("hero.glb", r"raw art\HÉROS.GLB");
    sandbox.write("my game/héros 1.ron", definition);
    sandbox.ok("compile my~game/héros~1.ron -o my~game/out~1.blob");
    sandbox.ok("compile hero.ron -o plain.blob");
    assert!(sandbox.read("my game/out 1.blob") == sandbox.read("plain.blob"));
    sandbox.ok("init my~game/raw~art/HÉROS.GLB");
    sandbox.ok("run my~game/raw~art/HÉROS.anim_fsm.ron");
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let sandbox = Sandbox::new();
    // This would run for hours if the closed pipe went unnoticed, or the output did not stream.
    sandbox.write("long", "tick 0.01 4000000000");
    sandbox.write("warns.ron", SMALL.replace("0.2", "0.0"));
    let closed = || Stdio::from(io::pipe().unwrap().1);
    let commands = [
        (0, "run small.ron --script long --format jsonl"),
        (0, "run small.ron --script long"),
        (0, "check warns.ron --format jsonl"),
        (1, "check none.ron --format jsonl"),
        (0, "compile small.ron -o small.blob"),
        (0, "graph small.ron"),
        (0, "inspect small.blob"),
        (0, "init hero.glb -o -"),
        (0, "--help"),
    ];
    for (status, arguments) in commands {
        let output = sandbox.command(arguments).stdout(closed()).output().unwrap();
        assert_eq!(finished(status, output).1, "", "{arguments}");
    }
    finished(1, sandbox.command("check none.ron").stderr(closed()).output().unwrap());
}

#[test]
fn text_from_a_file_never_drives_a_terminal() {
    const CODES: [char; 7] =
        ['\u{1b}', '\u{7f}', '\u{85}', '\u{9b}', '\u{200f}', '\u{202e}', '\u{2067}'];
    let (sandbox, name) = (Sandbox::new(), format!("a{}b", String::from_iter(CODES)));
    sandbox.write_gltf(&format!("{name}.gltf"), &[&name, "hop"]);
    let gltf = sandbox.text(&format!("{name}.gltf"));
    sandbox.write("odd.gltf", gltf.replace(r#""Box""#, &serde_json::to_string(&name).unwrap()));
    let odd = ["Stand", "stand", "load"].iter().fold(sandbox.text("small.ron"), |text, word| {
        text.replace(&format!("\"{word}\""), &format!("\"{name}\""))
    });
    sandbox.write("odd.ron", odd.replacen('(', r#"(source: "odd.gltf","#, 1));
    sandbox.write("wrong.ron", odd.replacen("clip: \"a", "clip: \"x", 1));
    sandbox.write("broken.ron", format!("/* {name} */ ({name}: 1)"));
    sandbox.write("lost.ron", odd.replacen('(', &format!("(source: \"x{name}\","), 1));
    sandbox.write("good.script", format!("set \"{name}\" 1\ntick 1"));
    sandbox.write("bad.script", format!("fire \"x{name}\""));

    let mut commands = vec!["inspect odd.gltf".to_owned(), "init odd.gltf -o -".to_owned()];
    for file in ["odd.ron", "wrong.ron", "broken.ron", "lost.ron"] {
        let uses = [
            "check",
            "check --format jsonl",
            "inspect",
            "compile -o out.blob --emit-c -",
            "compile -o out.blob --emit-rust -",
            "graph",
            "graph --format dot",
            "graph --format mermaid",
            "run --script bad.script",
            "run --pose --script good.script",
            "run --pose --script good.script --format jsonl",
        ];
        commands.extend(uses.map(|arguments| format!("{arguments} {file}")));
    }
    for arguments in commands {
        let output = sandbox.command(&arguments).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(!text.is_empty() && !text.contains(CODES), "{arguments}: {text:?}");
    }
    sandbox.refuses("check wrong.ron", &["wrong.ron:4:", r"\u{9b}"]);
}
