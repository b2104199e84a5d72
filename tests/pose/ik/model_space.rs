use glam::{Mat3, Quat, Vec3};

use super::rigs::{Puppet, angle, cases, direction};

#[test]
fn a_model_rotation_is_what_the_matrix_has_and_turns_it_as_set() {
    for mut random in cases(200) {
        let mut puppet = Puppet::random(&mut random, &[]);
        let (before, turn) =
            (Mat3::from_mat4(puppet.matrix(4)), Quat::from_array(random.rotation()));
        let (clips, pose) = puppet.parts();
        let rotation = Quat::from_array(clips.model_rotation(pose, 4).unwrap());
        clips.set_model_rotation(pose, 4, (turn * rotation).into()).unwrap();
        let after = Mat3::from_mat4(puppet.matrix(4));
        for axis in Vec3::AXES {
            assert!(angle(rotation * axis, before * axis).sin() < 1e-5);
            assert!(angle(turn * (before * axis), after * axis) < 1e-5);
        }
    }
}

#[test]
fn what_is_set_is_read_back_under_uneven_scales() {
    for mut random in cases(200) {
        let mut puppet = Puppet::random(&mut random, &[0, 1, 3]);
        let rotation = Quat::from_array(random.rotation());
        let position = puppet.matrix(0).transform_point3(direction(&mut random) * 3.0);
        let (clips, pose) = puppet.parts();
        clips.set_model_rotation(pose, 4, rotation.into()).unwrap();
        clips.set_model_position(pose, 4, position.into()).unwrap();
        assert!(
            Quat::from_array(clips.model_rotation(pose, 4).unwrap()).abs_diff_eq(rotation, 1e-5)
        );
        for found in [clips.model_position(pose, 4).unwrap().into(), puppet.position(4)] {
            assert!(position.distance(found) < 1e-5 * position.length());
        }
    }
}

#[test]
fn a_rest_axis_points_as_asked() {
    for mut random in cases(100) {
        let (mut puppet, wanted) = (Puppet::random(&mut random, &[0, 3]), direction(&mut random));
        let axis = puppet.parts().0.rest_axis(5, wanted.into()).unwrap();
        assert!(angle(puppet.matrix(5).transform_vector3(axis.into()), wanted) < 1e-5);
    }
}
