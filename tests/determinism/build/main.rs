//! Bakes the puppet and compiles its machine, in each edition.

mod puppet;

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use bitanim::Rig;
use bitanim::compile::{Compiler, bake};
use bitanim::definition::Definition;
use ron::extensions::Extensions;

const DEFINITION: &str = "everything.anim_fsm.ron";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={DEFINITION}");
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    let mut definition: Definition = options.from_str(&fs::read_to_string(DEFINITION)?)?;
    let clips = bake(&puppet::source(), |_, _| ())?;
    let out = Path::new(&env::var("OUT_DIR")?).to_owned();
    fs::write(out.join("clips.blob"), clips.blob())?;
    let mut sizes = [0; 4];
    for edition in [1, 2] {
        definition.edition = Some(edition);
        let compiler = Compiler::new(&definition).clips(&clips.clip_set()).omit_clips(true);
        let blob = compiler.compile()?.into_blob();
        let rig = Rig::load_with_clips(&blob, &clips.clip_set())?;
        let detail = rig.clips().palette().detail_len();
        let needed = [rig.memory_len(), rig.scratch_len(), rig.snapshot_len(), detail];
        sizes = std::array::from_fn(|index| needed[index].max(sizes[index]));
        fs::write(out.join(format!("edition-{edition}.blob")), blob)?;
    }
    let names = ["MEMORY_LEN", "SCRATCH_LEN", "SNAPSHOT_LEN", "DETAIL_LEN"].into_iter();
    let constants = names.zip(sizes).map(|(name, size)| format!("const {name}: usize = {size};\n"));
    fs::write(out.join("sizes.rs"), constants.collect::<String>())?;

    if env::var("CARGO_CFG_TARGET_OS")? == "none" {
        println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
        println!("cargo::rustc-link-arg=-Tlink.x");
    }
    Ok(())
}
