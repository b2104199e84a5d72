//! A temporary folder with the sample in it, and ways to run the command there.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::{Value, json};

/// Two states and no source. `Hop` is on line 5, and the transition on line 7.
pub const SMALL: &str = r#"(
    clips: [(name: "stand", duration: 1.0), (name: "hop", duration: 0.5)],
    initial_state: "Stand",
    states: [(name: "Stand", clip: "stand"),
        (name: "Hop", clip: "hop", looping: false)],
    transitions: [
        (from: "Stand", to: "Hop", blend_duration: 0.2, conditions: [Trigger(param: "hop")]),
        (from: "Hop", to: "Stand", conditions: [FloatGreaterThan(param: "load", threshold: 2)]),
    ],
)
"#;

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    /// It starts with `hero.ron`, `hero.glb`, `hero.script` and `small.ron`.
    pub fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        let sample = |name| fs::read(repository().join("examples/character").join(name)).unwrap();
        sandbox.write("hero.ron", sample("hero.anim_fsm.ron"));
        sandbox.write("hero.glb", sample("hero.glb"));
        sandbox.write("hero.script", sample("hero.script"));
        sandbox.write("small.ron", SMALL);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// Writes a glTF file with one node, which each of those clips slides along x for a second.
    pub fn write_gltf(&self, name: &str, clips: &[&str]) {
        let keys = [0.0_f32, 1.0, 0.0, 0.0, 0.0, 2.0, 0.0, 0.0];
        self.write("keys.bin", keys.map(f32::to_le_bytes).as_flattened());
        let channel = json!({"sampler": 0, "target": {"node": 0, "path": "translation"}});
        let sampler = json!({"input": 0, "output": 1});
        let clip = |name| json!({"name": name, "channels": [channel], "samplers": [sampler]});
        let accessor = |offset, kind| json!({"bufferView": 0, "byteOffset": offset, "componentType": 5126, "count": 2, "type": kind});
        let gltf = json!({
            "asset": {"version": "2.0"},
            "nodes": [{"name": "Box"}],
            "buffers": [{"uri": "keys.bin", "byteLength": 32}],
            "bufferViews": [{"buffer": 0, "byteLength": 32}],
            "accessors": [accessor(0, "SCALAR"), accessor(8, "VEC3")],
            "animations": clips.iter().map(clip).collect::<Vec<_>>(),
        });
        self.write(name, gltf.to_string());
    }

    /// Any program, set to run in the folder. Spaces part its arguments, and `~` is a space in one.
    pub fn program(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        command.args(arguments.split_whitespace().map(|word| word.replace('~', " ")));
        command
    }

    pub fn command(&self, arguments: &str) -> Command {
        self.program(env!("CARGO_BIN_EXE_bitanim"), arguments)
    }

    /// Standard output and standard error, of a run that must end with that status.
    #[track_caller]
    pub fn exits(&self, status: i32, arguments: &str) -> (String, String) {
        finished(status, self.command(arguments).output().unwrap())
    }

    /// Standard output, of a run that must succeed.
    #[track_caller]
    pub fn ok(&self, arguments: &str) -> String {
        self.exits(0, arguments).0
    }

    /// The run must refuse its input, print nothing, and say all those things.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, parts: &[&str]) {
        let (stdout, stderr) = self.exits(1, arguments);
        assert_eq!(stdout, "");
        assert_has(&stderr, parts);
    }

    /// The ticks of a script.
    #[track_caller]
    pub fn ticks(&self, arguments: &str, script: &str) -> Vec<Value> {
        self.write("test.script", script);
        json_lines(&self.ok(&format!("run {arguments} --script test.script --format jsonl")))
    }
}

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

#[track_caller]
pub fn finished(status: i32, output: Output) -> (String, String) {
    let [stdout, stderr] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert_eq!(output.status.code(), Some(status), "{stdout}{stderr}");
    (stdout, stderr)
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

pub fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}
