use bitanim::Error;
use bitanim::pose::Transform;
use bitanim::pose::ik::TwoBone;
use glam::{Quat, Vec3};

use super::rigs::{Puppet, angle, cases, direction};

fn reach(puppet: &mut Puppet, limb: TwoBone, target: Vec3) -> bool {
    let (clips, pose) = puppet.parts();
    limb.reach(&clips, pose, target.into()).unwrap()
}

fn bones(puppet: &Puppet, limb: TwoBone) -> [f32; 2] {
    let [upper, middle] = [limb.upper, limb.middle].map(|joint| puppet.position(joint));
    [upper.distance(middle), middle.distance(tip(puppet, limb))]
}

fn tip(puppet: &Puppet, limb: TwoBone) -> Vec3 {
    puppet.matrix(limb.end).transform_point3(limb.tip.into())
}

fn leg_with_pole() -> TwoBone {
    let mut leg = TwoBone::new(0, 1, 2);
    leg.pole = Some([0.0, 0.0, 5.0]);
    leg
}

#[test]
fn a_target_in_reach_is_met_with_whole_bones_and_the_knee_to_the_pole() {
    for mut random in cases(600) {
        let mut puppet = Puppet::random(&mut random, &[]);
        let (middle, end) = [(2, 3), (3, 5), (2, 2)][random.below(3)];
        let mut limb = TwoBone::new(1, middle, end);
        if middle == end {
            limb.tip = (direction(&mut random) * 0.4).into();
        }
        let ([a, b], root) = (bones(&puppet, limb), puppet.position(1));
        let share = [0.001, 0.999, random.between(0.01, 0.99)][random.below(3)];
        let (line, pole) = (direction(&mut random), direction(&mut random) * (a + b));
        let target = root + line * ((a - b).abs() + 2.0 * a.min(b) * share);
        limb.pole = (random.below(3) > 0).then_some((root + pole).into());

        assert!(reach(&mut puppet, limb, target));
        assert!(tip(&puppet, limb).distance(target) < 1e-4 * (a + b));
        let [c, d] = bones(&puppet, limb);
        assert!((a - c).abs().max((b - d).abs()) < 1e-5 * (a + b));
        let knee = (puppet.position(middle) - root).reject_from(line);
        assert!(limb.pole.is_none() || angle(knee, pole.reject_from(line)) < 0.01);
    }
}

#[test]
fn a_target_is_met_under_and_within_uneven_scales() {
    let mut met = 0;
    for mut random in cases(400) {
        let squashed: &[_] = [&[0][..], &[0, 1, 2, 3]][random.below(2)];
        let mut puppet = Puppet::random(&mut random, squashed);
        let mut limb = TwoBone::new(1, 2, 4);
        let (length, root) = (bones(&puppet, limb).iter().sum::<f32>(), puppet.position(1));
        let target = root + direction(&mut random) * length * random.between(0.5, 0.8);
        limb.pole = Some((root + direction(&mut random) * length).into());
        if reach(&mut puppet, limb, target) {
            assert!(tip(&puppet, limb).distance(target) < 1e-4 * length);
            met += 1;
        }
    }
    assert!(met > 300, "{met}");
}

#[test]
fn a_target_where_the_tip_is_changes_nothing() {
    for mut random in cases(100) {
        let (mut puppet, limb) = (Puppet::random(&mut random, &[0]), TwoBone::new(1, 2, 3));
        let [hip, knee, foot] = [1, 2, 3].map(|joint| puppet.position(joint));
        if angle(knee - hip, foot - knee).sin() > 0.5 {
            reach(&mut puppet, limb, foot);
            assert!(puppet.position(2).distance(knee) < 1e-4 * hip.distance(knee));
        }
    }
}

#[test]
fn the_knee_does_not_flip_as_the_target_sweeps() {
    // Bent, straight, and locked a little past straight.
    for (knee, limb) in [0.2, 0.0, -0.01]
        .into_iter()
        .flat_map(|knee| [(knee, leg_with_pole()), (knee, TwoBone::new(0, 1, 2))])
    {
        let (mut puppet, mut last) = (Puppet::leg(knee), None::<[Quat; 2]>);
        let rest = puppet.pose.clone();
        for step in (0..1500u16).map(|step| f32::from(step) / 500.0) {
            let line = Vec3::new((2.0 * step).sin(), -0.6, (3.0 * step).cos()).normalize();
            puppet.pose.clone_from(&rest);
            reach(&mut puppet, limb, line * (0.7 + 0.4 * (4.0 * step).sin()));
            let now = [0, 1].map(|joint| Quat::from_mat4(&puppet.matrix(joint)));
            for (now, last) in now.iter().zip(last.unwrap_or(now)) {
                assert!(now.angle_between(last) < 0.1, "at {step}, from {knee} with {limb:?}");
            }
            last = Some(now);
        }
    }
}

#[test]
fn a_straight_limb_bends_to_the_pole_untwisted_or_else_as_at_rest() {
    let target = Vec3::new(0.0, -0.6, 0.0);
    for knee in [0.0, -0.01] {
        let mut puppet = Puppet::leg(knee);
        reach(&mut puppet, leg_with_pole(), target);
        assert!(puppet.position(1).distance(Vec3::new(0.0, -0.3, 0.4)) < 1e-3);
        assert!(angle(puppet.matrix(0).x_axis.truncate(), Vec3::X) < 1e-3);
    }
    let mut puppet = Puppet::leg(-0.1);
    reach(&mut puppet, TwoBone::new(0, 1, 2), Vec3::NEG_Y * 9.0);
    reach(&mut puppet, TwoBone::new(0, 1, 2), target);
    assert!(puppet.position(1).z < -0.4);
}

#[test]
fn a_target_out_of_reach_is_pointed_at() {
    for distance in [1.1, 1e6, 1e30] {
        let (mut puppet, line) = (Puppet::leg(0.0), Vec3::new(0.6, 0.8, 0.0));
        assert!(!reach(&mut puppet, leg_with_pole(), line * distance));
        assert!(puppet.position(2).distance(line) < 1e-3, "{distance}");
    }
}

#[test]
fn softness_eases_the_knee_towards_straight() {
    let knee_steps = |softness| {
        let mut leg = leg_with_pole();
        leg.softness = softness;
        let knees = (900..1100u16).map(|millimetres| {
            let (mut puppet, distance) = (Puppet::leg(0.0), f32::from(millimetres) / 1000.0);
            reach(&mut puppet, leg, Vec3::NEG_Y * distance);
            let lag = distance.min(1.0) + puppet.position(2).y;
            assert!(lag > -1e-5 && lag < if distance < 0.95 { 1e-5 } else { 0.015 });
            puppet.position(1).z
        });
        knees.collect::<Vec<_>>().windows(2).map(|it| it[0] - it[1]).fold(0.0, f32::max)
    };
    assert!(knee_steps(0.05) < 0.002 && knee_steps(0.0) > 0.02);
}

#[test]
fn the_weight_is_a_share_of_each_joints_turn() {
    let [none, half, whole] = [0.0, 0.5, 1.0].map(|weight| {
        let (mut puppet, mut leg) = (Puppet::leg(0.1), leg_with_pole());
        leg.weight = weight;
        reach(&mut puppet, leg, Vec3::new(0.3, -0.4, 0.1));
        let (clips, pose) = puppet.parts();
        [0, 1].map(|joint| Quat::from_array(clips.joint(pose, joint).unwrap().rotation))
    });
    assert_eq!(none, [Quat::IDENTITY; 2]);
    assert!(
        (0..2).all(|joint| half[joint].abs_diff_eq(none[joint].slerp(whole[joint], 0.5), 1e-3))
    );
}

#[test]
fn degenerate_limbs_and_targets_give_a_finite_pose() {
    let sizes = [0.0, 0.0, 1e-20, 1.0, 1.0, 1.0, -1.0, 1e15];
    for mut random in cases(1500) {
        let mut pick = || Vec3::AXES[random.below(3)] * sizes[random.below(sizes.len())];
        let mut puppet = Puppet::chain(4, |_, joint| {
            joint.translation = pick().into();
            joint.scale = pick().to_array().map(|it| if it == 1.0 { 0.0 } else { 1.0 + it / 2.0 });
        });
        let mut limb = TwoBone::new(1, 2, 3);
        (limb.pole, limb.softness) =
            (Some(pick().into()).filter(|it: &[_; 3]| it[0] == 0.0), pick().x);
        reach(&mut puppet, limb, pick() * 1e20f32.powf(pick().x.clamp(0.0, 1.0)));
        assert!(puppet.pose.iter().all(|value| value.is_finite()));
    }
}

#[test]
fn with_one_bone_of_no_length_the_other_points_at_the_target() {
    for missing in [1, 2] {
        let mut puppet = Puppet::leg(0.0);
        let (clips, pose) = puppet.parts();
        clips.set_joint(pose, missing, Transform::IDENTITY).unwrap();
        reach(&mut puppet, leg_with_pole(), Vec3::X);
        assert!(puppet.position(2).distance(Vec3::X * 0.5) < 1e-5);
    }
}

#[test]
fn bad_arguments_are_refused_and_leave_the_pose() {
    let mut puppet = Puppet::leg(0.1);
    let before = puppet.pose.clone();
    let (clips, pose) = puppet.parts();
    for (upper, middle, end) in [(1, 0, 2), (0, 2, 1), (0, 0, 2), (0, 1, 3)] {
        let refusal = TwoBone::new(upper, middle, end).reach(&clips, pose, [0.0; 3]);
        assert_eq!(refusal, Err(Error::BadId));
    }
    assert_eq!(leg_with_pole().reach(&clips, pose, [f32::NAN; 3]), Err(Error::NotFinite));
    assert_eq!(pose, before);
    let counted = allocation_counter::measure(|| {
        leg_with_pole().reach(&clips, pose, [0.1; 3]).unwrap();
    });
    assert_eq!(counted.count_total, 0);
}
