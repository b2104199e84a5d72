//! Bakes the puppet and compiles its machine.

mod puppet;

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use bitanim::compile::{Compiler, bake};
use ron::extensions::Extensions;

const DEFINITION: &str = "everything.anim_fsm.ron";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={DEFINITION}");
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    let definition = options.from_str(&fs::read_to_string(DEFINITION)?)?;
    let clips = bake(&puppet::source(), |_, _| ())?;
    let compiled = Compiler::new(&definition).clips(&clips.clip_set()).compile()?;
    fs::write(Path::new(&env::var("OUT_DIR")?).join("everything.blob"), compiled.blob())?;

    if env::var("CARGO_CFG_TARGET_OS")? == "none" {
        let board = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/firmware");
        println!("cargo::rustc-link-search={}", board.display());
        println!("cargo::rustc-link-arg=-Tlink.x");
    }
    Ok(())
}
