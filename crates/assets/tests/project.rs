//! The loader, and the build script helper on top of it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use bitanim_assets::{Loader, Project, build};

const DEFINITION: &str = r#"(source: "box.gltf", parameters: [Float(name: "spare")],
    initial_state: "Slide", states: [(name: "Slide", clip_index: 0)])"#;

const GLTF: &str = r#"{"asset": {"version": "2.0"}, "nodes": [{}],
    "buffers": [{"uri": "keys.bin", "byteLength": 16}],
    "bufferViews": [{"buffer": 0, "byteLength": 16}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 1, "type": "SCALAR"},
        {"bufferView": 0, "byteOffset": 4, "componentType": 5126, "count": 1, "type": "VEC3"}],
    "animations": [{"samplers": [{"input": 0, "output": 1}],
        "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}]}"#;

/// A folder, and in it the paths of a definition, its glTF file and that file's buffer.
fn project() -> (tempfile::TempDir, [PathBuf; 3]) {
    let folder = tempfile::tempdir().unwrap();
    let files = ["box.ron", "box.gltf", "keys.bin"].map(|name| folder.path().join(name));
    fs::write(&files[0], DEFINITION).unwrap();
    fs::write(&files[1], GLTF).unwrap();
    write_key(&files[2], 1.0);
    (folder, files)
}

fn write_key(buffer: &Path, time: f32) {
    fs::write(buffer, [time, 1.0, 2.0, 3.0].map(f32::to_le_bytes).as_flattened()).unwrap();
}

#[test]
fn only_a_changed_source_is_baked_again() {
    let (_folder, [definition, _, buffer]) = project();
    let mut loader = Loader::new();
    let mut load = || {
        let mut was_baked = false;
        let project = loader.load(&definition, |_, _| was_baked = true).unwrap();
        (was_baked, project.clips().unwrap().clip_set().duration(0))
    };
    assert_eq!(load(), (true, Some(1.0)));
    fs::write(&definition, DEFINITION.replace("Slide", "Glide")).unwrap();
    assert_eq!(load(), (false, Some(1.0)));
    write_key(&buffer, 2.0);
    assert_eq!(load(), (true, Some(2.0)));
}

/// The build script that the tests below run, in a process of its own as Cargo would.
#[test]
#[ignore = "the other tests run it"]
fn build_script() {
    if let Some(definition) = env::var_os("DEFINITION") {
        build::compile(definition, "box").unwrap();
    }
}

/// Whether it passed, the files that it watches, and all that it printed.
fn run_build_script(definition: &Path) -> (bool, Vec<PathBuf>, String) {
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--exact", "build_script", "--ignored", "--nocapture", "--quiet"]);
    command.env("DEFINITION", definition).env("OUT_DIR", definition.parent().unwrap());
    let output = command.output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    let watched = text.lines().filter_map(|line| line.strip_prefix("cargo::rerun-if-changed="));
    (output.status.success(), watched.map(PathBuf::from).collect(), text)
}

#[test]
fn a_build_writes_a_blob_and_constants_and_watches_every_file() {
    let (folder, files) = project();
    let (passed, watched, text) = run_build_script(&files[0]);
    assert_eq!((passed, watched), (true, files.to_vec()));
    let warning = format!("cargo::warning={}:1:", files[0].display());
    assert!(text.contains(&warning) && text.contains("unused-parameter"), "{text}");
    let blob = fs::read(folder.path().join("box.blob")).unwrap();
    assert_eq!(blob, Project::load(&files[0]).unwrap().blob());
    let source = fs::read_to_string(folder.path().join("box.rs")).unwrap();
    assert!(source.contains("pub const SLIDE") && source.contains(r#"include_bytes!("box.blob")"#));
}

#[test]
fn a_failed_build_watches_whatever_could_mend_it() {
    let (_folder, files) = project();
    fs::write(&files[0], DEFINITION.replace("clip_index: 0", "clip_index: 9")).unwrap();
    let (passed, watched, text) = run_build_script(&files[0]);
    assert_eq!((passed, watched), (false, files.to_vec()));
    assert!(text.contains("box.ron:2:66: error[bad-value]"), "{text}");
    for missing in (0..files.len()).rev() {
        fs::remove_file(&files[missing]).unwrap();
        let (passed, watched, _) = run_build_script(&files[0]);
        assert_eq!((passed, &watched[..]), (false, &files[..=missing]));
    }
}
