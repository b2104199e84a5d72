//! Draws one moment of a clip: `cargo run -p bitanim-skinning -- OUT.png [FILE.glb CLIP SECONDS]`.

use std::path::Path;

use bitanim::compile::bake;
use bitanim_assets::Character;
use bitanim_skinning::{Result, Triangle, load, write_picture};

const HERO: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../character/hero.glb");

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let (out, triangles) = match &arguments[..] {
        [out] => (out, posed(HERO, "attack", 0.43)?),
        [out, file, clip, seconds] => (out, posed(file, clip, seconds.parse()?)?),
        _ => return Err("give OUT.png, or OUT.png FILE.glb CLIP SECONDS".into()),
    };
    write_picture(Path::new(out), &triangles)?;
    println!("wrote {out}, with {} triangles", triangles.len());
    Ok(())
}

fn posed(file: &str, clip: &str, seconds: f32) -> Result<Vec<Triangle>> {
    let baked = bake(&Character::read(file)?.source, |_, _| {})?;
    let clips = baked.clip_set();
    let clip = clips.find_clip(clip).ok_or_else(|| format!("{file} has no clip {clip}"))?;

    let (mut pose, mut model) = (vec![0.0; clips.pose_len()], vec![[0.0; 16]; clips.joint_count()]);
    clips.sample(&mut pose, clip, seconds)?;
    clips.local_to_model(&pose, &mut model)?;

    let mut triangles = Vec::new();
    for part in load(Path::new(file))? {
        triangles.extend(part.pose(&clips, &model)?);
    }
    Ok(triangles)
}

#[test]
fn the_mesh_stays_on_the_floor_in_a_crouch_and_leaves_it_in_a_jump() {
    let heights = |clip, seconds| {
        let corners = posed(HERO, clip, seconds).unwrap().into_iter().flat_map(|it| it.corners);
        corners.fold((f32::MAX, f32::MIN), |(low, high), it| (low.min(it.y), high.max(it.y)))
    };
    let [standing, crouching, jumping] =
        [("idle", 0.0), ("crouch", 0.0), ("jump", 0.48)].map(|(clip, time)| heights(clip, time));
    assert!(standing.0.abs() < 0.01 && crouching.0.abs() < 0.01 && jumping.0 > 0.5);
    assert!(crouching.1 < standing.1 - 0.3);
}
