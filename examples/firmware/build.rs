//! Compiles the sample character into a blob and constants, and sets up the link.

use bitanim_assets::{Loader, ProjectError, build};

fn main() -> Result<(), ProjectError> {
    println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
    println!("cargo::rustc-link-arg=-Tlink.x");
    println!("cargo::rerun-if-changed=memory.x");

    // The constants stand in for names, so their text need not take flash.
    let mut loader = Loader::new().strip_names(true);
    build::compile_with(&mut loader, "measure/five_states.anim_fsm.ron", "five_states")?;
    build::compile_with(&mut loader, "../character/hero.anim_fsm.ron", "hero")
}
