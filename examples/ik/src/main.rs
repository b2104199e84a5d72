//! Draws the sample on a slope, without IK and then with it: `cargo run -p bitanim-ik -- OUT.png`.

mod stance;

use std::path::Path;

use bitanim::compile::bake;
use bitanim::pose::ClipSet;
use bitanim_assets::Character;
use bitanim_skinning::{Result, Triangle, load, write_picture};
use glam::Vec3;

use crate::stance::{Body, Ground};

const HERO: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../character/hero.glb");
/// The slope rises to the character's left, and behind it.
const UPWARD: Vec3 = Vec3::new(-0.4, 1.0, 0.25);
const FIREFLY: Vec3 = Vec3::new(-0.6, 1.9, 0.6);

fn slope_under(point: Vec3) -> Ground {
    Ground { point: point - Vec3::Y * point.dot(UPWARD), normal: UPWARD.normalize() }
}

fn adapt(body: &Body, clips: &ClipSet, pose: &mut [f32]) -> Result<()> {
    body.plant(clips, pose, slope_under)?;
    // Last, because lowering the hips moves the eyes.
    body.gaze().point_at(clips, pose, FIREFLY.into())?;
    Ok(())
}

fn main() -> Result<()> {
    let out = std::env::args().nth(1).ok_or("give the name of the picture to write")?;
    let baked = bake(&Character::read(HERO)?.source, |_, _| {})?;
    let (clips, parts) = (baked.clip_set(), load(Path::new(HERO))?);
    let body = Body::new(&clips)?;
    let (mut pose, mut model) = (vec![0.0; clips.pose_len()], vec![[0.0; 16]; clips.joint_count()]);

    let mut triangles = Vec::new();
    let figures = [("idle", 0.0, false), ("idle", 0.0, true), ("walk", 0.05, true)];
    for (place, (clip, seconds, has_ik)) in (0u8..).zip(figures) {
        // In a game, this pose comes from `Rig::pose`.
        clips.sample(&mut pose, clips.find_clip(clip).ok_or("no such clip")?, seconds)?;
        if has_ik {
            adapt(&body, &clips, &mut pose)?;
        }
        clips.local_to_model(&pose, &mut model)?;

        let mut figure = scenery();
        for part in &parts {
            figure.extend(part.pose(&clips, &model)?);
        }
        let shift = Vec3::new(1.5, 0.0, -0.72) * f32::from(place);
        let shifted = |it: Triangle| Triangle { corners: it.corners.map(|it| it + shift), ..it };
        triangles.extend(figure.into_iter().map(shifted));
    }
    write_picture(Path::new(&out), &triangles)?;
    println!("wrote {out}");
    Ok(())
}

/// A patch of the slope, and the firefly.
fn scenery() -> Vec<Triangle> {
    let [a, b, c, d] = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]
        .map(|(x, z)| slope_under(Vec3::new(0.5 * x, 0.0, 0.65 * z)).point);
    let grass = |corners| Triangle { corners, color: Vec3::new(0.3, 0.5, 0.2) };
    let facet = |octant: u8| {
        let sign = |axis: usize| if octant >> axis & 1 == 0 { 0.05 } else { -0.05 };
        let corners = [0, 1, 2].map(|axis| FIREFLY + Vec3::AXES[axis] * sign(axis));
        Triangle { corners, color: Vec3::new(1.0, 0.45, 0.02) }
    };
    [[a, b, c], [a, c, d]].map(grass).into_iter().chain((0..8).map(facet)).collect()
}

#[test]
fn through_a_walk_the_feet_keep_their_height_over_the_slope_and_the_eyes_their_target() -> Result<()>
{
    let baked = bake(&Character::read(HERO)?.source, |_, _| {})?;
    let clips = baked.clip_set();
    let (body, mut pose) = (Body::new(&clips)?, vec![0.0; clips.pose_len()]);
    for step in 0..20u8 {
        clips.sample(&mut pose, clips.find_clip("walk").unwrap(), f32::from(step) / 20.0)?;
        let ankles = |pose: &[f32]| body.legs.map(|it| clips.model_position(pose, it.end).unwrap());
        let before = ankles(&pose);
        adapt(&body, &clips, &mut pose)?;
        for ([_, height, _], after) in before.into_iter().zip(ankles(&pose)) {
            let found = Vec3::from(after).dot(UPWARD.normalize());
            assert!((found - height).abs() < 0.005, "{found} for {height} at step {step}");
        }
        let gaze = body.gaze();
        let head = glam::Mat4::from_cols_array(&clips.model_transform(&pose, gaze.chain[2].0)?);
        let to_target = (FIREFLY - head.transform_point3(gaze.origin.into())).normalize();
        assert!(head.transform_vector3(gaze.forward.into()).distance(to_target) < 1e-3);
    }
    Ok(())
}
