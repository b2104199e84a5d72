//! Recognising a humanoid.

use std::collections::BTreeMap;

use bitanim::definition::source::Joint;
use bitanim_assets::fit::Parts;

use crate::rig::{KAYKIT, MIXAMO, Names, Rig, Style, UNREAL};

const OTHERS: [Names; 8] = [
    Names(
        "root DEF-spine DEF-spine.001 DEF-spine.002 DEF-spine.003 DEF-spine.004 DEF-head \
         DEF-shoulder.@ DEF-upper_arm.@ DEF-forearm.@ - DEF-hand.@ DEF-thumb.01.@ DEF-thumb.02.@ \
         DEF-thumb.03.@ DEF-f_index.01.@ DEF-f_index.02.@ DEF-f_index.03.@ DEF-f_middle.01.@ \
         DEF-f_middle.02.@ DEF-thigh.@ DEF-shin.@ DEF-foot.@ DEF-toe.@",
        ["L", "R"],
    ),
    Names(
        "- spine spine.001 spine.002 spine.003 spine.004 spine.006 shoulder.@ upper_arm.@ \
         forearm.@ - hand.@ - - - - - - - - thigh.@ shin.@ foot.@ toe.@",
        ["L", "R"],
    ),
    Names(
        "Reference Hips Spine Spine1 Spine2 Neck Head @Shoulder @Arm @ForeArm @ForeArmRoll @Hand \
         - - - - - - - - @UpLeg @Leg @Foot @ToeBase",
        ["Left", "Right"],
    ),
    Names(
        "- Bip01~Pelvis Bip01~Spine Bip01~Spine1 Bip01~Spine2 Bip01~Neck Bip01~Head \
         Bip01~@~Clavicle Bip01~@~UpperArm Bip01~@~Forearm Bip01~@~ForeTwist Bip01~@~Hand \
         Bip01~@~Finger0 Bip01~@~Finger01 Bip01~@~Finger02 Bip01~@~Finger1 Bip01~@~Finger11 \
         Bip01~@~Finger12 Bip01~@~Finger2 Bip01~@~Finger21 Bip01~@~Thigh Bip01~@~Calf \
         Bip01~@~Foot Bip01~@~Toe0",
        ["L", "R"],
    ),
    Names(
        "- hip lowerback upperback thorax lowerneck head @clavicle @humerus @radius - @wrist \
         - - - - - - - - @femur @tibia @foot @toes",
        ["l", "r"],
    ),
    Names(
        "- Hips Chest Chest2 Chest3 Neck Head @Collar @Shoulder @Elbow - @Wrist - - - - - - - - \
         @Hip @Knee @Ankle @Toe",
        ["Left", "Right"],
    ),
    Names(
        "- pelvis spine1 spine2 spine3 neck head @_collar @_shoulder @_elbow - @_wrist \
         - - - - - - - - @_hip @_knee @_ankle @_foot",
        ["left", "right"],
    ),
    Names(
        "- hip abdomenLower abdomenUpper chestLower neckLower head @Collar @ShldrBend @ForearmBend \
         @ForearmTwist @Hand @Thumb1 @Thumb2 @Thumb3 @Index1 @Index2 @Index3 @Mid1 @Mid2 \
         @ThighBend @Shin @Foot @Toe",
        ["l", "r"],
    ),
];

fn recognise(rig: &Rig) -> Parts {
    Parts::recognise(&rig.source.joints, &BTreeMap::new())
}

#[track_caller]
fn assert_finds_every_role(rig: &Rig, parts: &Parts) {
    for (joint, role) in rig.roles.iter().enumerate() {
        let name = &rig.source.joints[joint].name;
        match role.strip_suffix("Twist") {
            Some(side) => {
                let arm = parts.arms[usize::from(side == "Right")].as_ref().unwrap();
                assert_eq!(arm.twists, [vec![], vec![joint]], "{name}");
            }
            None => assert_eq!(parts.find(role), Some(joint), "{name} is {role}"),
        }
    }
}

#[test]
fn the_usual_names_are_known() {
    for names in [MIXAMO, UNREAL, KAYKIT].into_iter().chain(OTHERS) {
        let rig = Style::new(names).build();
        assert_finds_every_role(&rig, &recognise(&rig));
    }
}

#[test]
fn a_prefix_says_nothing() {
    for prefix in ["mixamorig:", "mixamorig12:", "mixamorig_", "mixamorig", "Left:", "R_Head_"] {
        let rig = Style { prefix, ..Style::new(MIXAMO) }.build();
        assert_finds_every_role(&rig, &recognise(&rig));
    }
}

#[test]
fn a_file_s_own_map_outweighs_its_names() {
    let mut rig = Style::new(MIXAMO).build();
    let names: Vec<_> = rig.source.joints.iter().rev().map(|joint| joint.name.clone()).collect();
    rig.source.joints.iter_mut().zip(names).for_each(|(joint, name)| joint.name = name);
    let known = rig.roles.iter().map(|role| role[..1].to_lowercase() + &role[1..]).zip(0..);
    assert_finds_every_role(&rig, &Parts::recognise(&rig.source.joints, &known.collect()));
}

#[test]
fn a_missing_part_falls_to_its_neighbour() {
    let rig = Style::new(KAYKIT).build();
    let parts = recognise(&rig);
    assert_eq!(parts.find("Neck"), rig.find("Head"));
    assert_eq!(parts.find("LeftShoulder"), rig.find("LeftUpperArm"));
    assert_eq!(parts.find("LeftThumbDistal"), None);
}

#[test]
fn rigify_s_controls_are_passed_over() {
    let mut rig = Style::new(OTHERS[0]).build();
    let head = rig.joint("Head");
    rig.source.joints[head].name = "DEF-spine.006".to_owned();
    for chain in [["torso", "neck", "head"], ["upper_arm_fk.L", "forearm.L", "hand.L"]] {
        let mut parent = 0;
        for name in chain {
            rig.source.joints.push(Joint::new(name, Some(parent)));
            parent = rig.source.joints.len() - 1;
        }
    }
    assert_finds_every_role(&rig, &recognise(&rig));
}
