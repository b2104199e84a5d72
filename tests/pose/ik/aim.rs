use bitanim::Error;
use bitanim::pose::ik::Aim;
use glam::{Quat, Vec3};

use super::rigs::{Puppet, angle, cases, direction};

const CHAIN: [(usize, f32); 3] = [(1, 1.0), (3, 1.0), (4, 2.0)];

fn point(puppet: &mut Puppet, aim: Aim, target: Vec3) -> bool {
    let (clips, pose) = puppet.parts();
    aim.point_at(&clips, pose, target.into()).unwrap()
}

/// Its origin and its direction.
fn ray(puppet: &Puppet, aim: Aim) -> (Vec3, Vec3) {
    let head = puppet.matrix(4);
    (head.transform_point3(aim.origin.into()), head.transform_vector3(aim.forward.into()))
}

fn spine() -> Puppet {
    Puppet::chain(5, |_, joint| joint.translation = [0.0, 0.25, 0.0])
}

#[test]
fn the_aim_hits_whatever_the_axes_and_scales() {
    for mut random in cases(400) {
        let mut puppet = Puppet::random(&mut random, &[0, 2, 4]);
        let chain = CHAIN.map(|(joint, _)| (joint, random.below(3) as f32 + f32::from(joint == 3)));
        let mut aim = Aim::new(&chain, direction(&mut random).into());
        aim.origin = random.vector(-0.1, 0.1);
        let target = puppet.matrix(0).transform_point3(direction(&mut random) * 6.0);
        assert!(point(&mut puppet, aim, target));
        let (origin, forward) = ray(&puppet, aim);
        assert!(angle(forward, target - origin) < 1e-4);
    }
}

#[test]
fn joints_turn_by_their_shares_up_to_the_limit_and_the_weight() {
    for (degrees, limit, weight, turned) in [
        (60.0f32, 180.0f32, 1.0, 60.0),
        (60.0, 180.0, 0.5, 30.0),
        (150.0, 80.0, 1.0, 80.0),
        (150.0, 80.0, 0.25, 20.0),
        (60.0, 0.0, 1.0, 0.0),
    ] {
        let (mut puppet, mut aim) = (spine(), Aim::new(&CHAIN, [0.0, 0.0, 1.0]));
        (aim.limit, aim.weight) = (limit.to_radians(), weight);
        let target = puppet.position(4) + Quat::from_rotation_y(degrees.to_radians()) * Vec3::Z;
        assert_eq!(point(&mut puppet, aim, target), degrees < limit);
        for (joint, share) in [(0, 0.0), (1, 0.25), (2, 0.25), (3, 0.5), (4, 1.0)] {
            let facing = angle(puppet.matrix(joint).z_axis.truncate(), Vec3::Z).to_degrees();
            assert!((facing - turned * share).abs() < 0.1, "joint {joint} is at {facing}°");
        }
    }
}

#[test]
fn the_limit_holds_for_any_target() {
    for mut random in cases(300) {
        let mut puppet = Puppet::random(&mut random, &[]);
        let mut aim = Aim::new(&CHAIN, direction(&mut random).into());
        aim.limit = random.between(0.0, 3.0);
        let (_, before) = ray(&puppet, aim);
        let target = puppet.matrix(0).transform_point3(random.vector(-3.0, 3.0).into());
        point(&mut puppet, aim, target);
        assert!(angle(ray(&puppet, aim).1, before) < aim.limit + 1e-3);
    }
}

#[test]
fn a_target_behind_is_faced_and_one_within_the_head_does_no_harm() {
    for offset in [Vec3::NEG_Z, Vec3::ZERO, Vec3::Y * 0.01, Vec3::Y * 0.1, Vec3::X * 1e30] {
        let (mut puppet, mut aim) = (spine(), Aim::new(&CHAIN, [0.0, 0.0, 1.0]));
        aim.origin = [0.0, 0.1, 0.0];
        let target = puppet.position(4) + offset;
        point(&mut puppet, aim, target);
        let (origin, forward) = ray(&puppet, aim);
        assert!(puppet.pose.iter().all(|value| value.is_finite()));
        assert!(
            offset.x - offset.z == 0.0
                || forward.dot((target - origin) / offset.abs().max_element()) > 0.0
        );
    }
}

#[test]
fn bad_arguments_are_refused_and_leave_the_pose() {
    let mut puppet = spine();
    let before = puppet.pose.clone();
    let (clips, pose) = puppet.parts();
    let mut aim = |chain| Aim::new(chain, [0.0, 0.0, 1.0]).point_at(&clips, pose, [1.0; 3]);
    for chain in [&[][..], &[(1, 1.0), (9, 1.0)], &[(9, 1.0)], &[(1, 1.0), (3, 1.0), (2, 1.0)]] {
        assert_eq!(aim(chain), Err(Error::BadId));
    }
    assert_eq!(aim(&[(1, 1.0), (2, f32::NAN)]), Err(Error::NotFinite));
    assert_eq!(puppet.pose, before);
}
