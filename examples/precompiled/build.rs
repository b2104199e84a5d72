//! Compiles two machines, and bakes once the clips that they share.

use bitanim_assets::{Loader, ProjectError, build};

fn main() -> Result<(), ProjectError> {
    // For one machine with its clips inside, `build::compile(path, "hero")` is all it takes.
    let mut loader = Loader::new().strip_names(true).omit_clips(true);
    build::compile_with(&mut loader, "../character/hero.anim_fsm.ron", "hero")?;
    build::compile_with(&mut loader, "../character/locomotion.anim_fsm.ron", "extra")?;
    build::bake("../character/hero.glb", "clips")
}
