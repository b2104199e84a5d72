//! Writes `hero.glb`, the sample character: `cargo run -p bitanim-character`.
//!
//! The bytes are the same on every platform, because all trigonometry goes through `libm`.

mod body;
mod clips;
mod gait;
mod glb;
mod math;
mod mesh;
mod pose;
mod skeleton;
#[cfg(test)]
mod tests;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/hero.glb");

fn hero() -> Vec<u8> {
    glb::write(&body::build(), &clips::ALL)
}

fn main() -> std::io::Result<()> {
    let bytes = hero();
    std::fs::write(PATH, &bytes)?;
    println!("wrote {PATH} ({} bytes)", bytes.len());
    Ok(())
}
