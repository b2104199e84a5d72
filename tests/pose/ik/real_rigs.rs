use bitanim::compile::bake;
use bitanim::pose::ik::{Aim, TwoBone};
use glam::{Mat4, Vec3};

use super::rigs::{angle, cases, direction};

/// A file, its leg, and its spine. The robot's shin ends in a node that is no joint.
const RIGS: [(&str, [&str; 3], [&str; 3]); 3] = [
    (
        "RobotExpressive.glb",
        ["UpperLeg.L", "LowerLeg.L", "LowerLeg.L_end"],
        ["Abdomen", "Neck", "Head"],
    ),
    (
        "Fox.glb",
        ["b_LeftLeg01_015", "b_LeftLeg02_016", "b_LeftFoot01_017"],
        ["b_Spine02_03", "b_Neck_04", "b_Head_05"],
    ),
    (
        "Quaternius_UAL/AnimationLibrary_Godot_Standard.gltf",
        ["DEF-thigh.L", "DEF-shin.L", "DEF-foot.L"],
        ["DEF-spine.002", "DEF-neck", "DEF-head"],
    ),
];

#[test]
#[ignore = "needs real characters in ../shared/data"]
fn real_characters_reach_and_aim_from_any_pose() {
    for (file, leg, spine) in RIGS {
        let path = format!("{}/../shared/data/{file}", env!("CARGO_MANIFEST_DIR"));
        let mut source = bitanim_assets::Character::read(path).unwrap().source;
        source.clips.truncate(6);
        let baked = bake(&source, |_, _| {}).unwrap();
        let clips = baked.clip_set();
        let [hip, knee, ankle] = leg.map(|name| clips.find_socket(name).unwrap());
        let mut leg = TwoBone::new(hip.joint.unwrap(), knee.joint.unwrap(), ankle.joint.unwrap());
        leg.tip = *ankle.offset[12..].first_chunk().unwrap();
        let chain = spine.map(|name| (clips.find_joint(name).unwrap(), 1.0));
        let aim = Aim::new(&chain, clips.rest_axis(chain[2].0, Vec3::Z.into()).unwrap());

        let matrix = |pose: &[f32], joint| {
            Mat4::from_cols_array(&clips.model_transform(pose, joint).unwrap())
        };
        let points = |pose: &[f32], leg: TwoBone| {
            [(leg.upper, [0.0; 3]), (leg.middle, [0.0; 3]), (leg.end, leg.tip)]
                .map(|(joint, point)| matrix(pose, joint).transform_point3(point.into()))
        };
        let mut pose = vec![0.0; clips.pose_len()];
        for mut random in cases(200) {
            let clip = random.below(clips.clip_count());
            clips.sample(&mut pose, clip, random.between(0.0, 1.0)).unwrap();
            let [hip, knee, ankle] = points(&pose, leg);
            let length = hip.distance(knee) + knee.distance(ankle);
            let target = hip + direction(&mut random) * length * random.between(0.4, 0.999);
            leg.pole = Some((hip + direction(&mut random) * length).into());
            assert!(leg.reach(&clips, &mut pose, target.into()).unwrap(), "{file}");
            assert!(points(&pose, leg)[2].distance(target) < 1e-4 * length, "{file}");

            let target = direction(&mut random) * 10.0 * length;
            aim.point_at(&clips, &mut pose, target.into()).unwrap();
            let head = matrix(&pose, chain[2].0);
            let wanted = target - head.w_axis.truncate();
            assert!(angle(head.transform_vector3(aim.forward.into()), wanted) < 1e-4, "{file}");
        }
    }
}
