//! Compiles definitions from a build script.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), bitanim_assets::ProjectError> {
//!     bitanim_assets::build::compile("assets/hero.anim_fsm.ron", "hero")
//! }
//! ```
//!
//! The program then includes the generated file, as
//! `mod hero { include!(concat!(env!("OUT_DIR"), "/hero.rs")); }`, and has `hero::BLOB` and the
//! [constants](crate::Constants::to_rust). Cargo runs the script again when the definition or any
//! file of its clips changes, and shows the definition's warnings as its own.

use std::path::{Path, PathBuf};
use std::{env, fs};

use bitanim::definition::Code;

use crate::diagnostic::printable;
use crate::{Asset, Clips, Diagnostic, Loader, ProjectError};

/// Compiles a definition into `<name>.blob` and `<name>.rs`, in `OUT_DIR`.
///
/// # Errors
///
/// The definition does not compile, `name` is more than ASCII letters, digits, `_` and `-`, or
/// the files cannot be written.
pub fn compile(definition: impl AsRef<Path>, name: &str) -> Result<(), ProjectError> {
    compile_with(&mut Loader::new(), definition, name)
}

/// As [`compile`], with a loader's options. Definitions that share a loader and a source are baked
/// once.
///
/// # Errors
///
/// As for [`compile`].
pub fn compile_with(
    loader: &mut Loader,
    definition: impl AsRef<Path>,
    name: &str,
) -> Result<(), ProjectError> {
    let project = loader.load(definition, |_, _| {}).inspect_err(|error| watch(error.files()))?;
    watch(project.files());
    for warning in project.warnings() {
        println!("cargo::warning={warning}");
    }
    Ok(write(name, project.blob(), &project.constants().to_rust())?)
}

/// Bakes a glTF file's clips alone, for machines that [omit theirs](Loader::omit_clips) to share.
/// `<name>.rs` then has only `BLOB`.
///
/// # Errors
///
/// The file does not bake, or as for [`compile`].
pub fn bake(gltf: impl AsRef<Path>, name: &str) -> Result<(), ProjectError> {
    let load = || Clips::load(Asset::read(gltf)?, |_, _| {});
    let clips = load().inspect_err(|error| watch(error.files()))?;
    watch(clips.files());
    Ok(write(name, clips.blob(), "")?)
}

fn watch(files: &[PathBuf]) {
    for file in files {
        println!("cargo::rerun-if-changed={}", printable(&file.to_string_lossy()));
    }
}

fn write(name: &str, blob: &[u8], constants: &str) -> Result<(), Diagnostic> {
    let refuse = |message| Diagnostic::new(Code::BadValue, name, message);
    if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c)) {
        return Err(refuse("an output's name takes only ASCII letters, digits, `_` and `-`"));
    }
    let folder = env::var_os("OUT_DIR")
        .ok_or_else(|| refuse("OUT_DIR is not set: call this from a build script"))?;
    let source = format!(
        "{constants}\n/// The compiled bytes.\n#[allow(dead_code)]\n\
         pub static BLOB: &[u8] = include_bytes!(\"{name}.blob\");\n"
    );
    [("blob", blob), ("rs", source.as_bytes())].into_iter().try_for_each(|(extension, bytes)| {
        let path = Path::new(&folder).join(format!("{name}.{extension}"));
        fs::write(&path, bytes).map_err(|error| {
            Diagnostic::new(Code::BadValue, path, format!("cannot write the file: {error}"))
        })
    })
}
