//! Rotations that need trigonometry. `glam`'s own use the platform's, whose last bits vary.

use glam::{DMat3, DQuat, DVec3};

pub(super) fn slerp(from: DQuat, to: DQuat, share: f64) -> DQuat {
    if share == 0.0 {
        return from;
    }
    let to = if from.dot(to) < 0.0 { -to } else { to };
    let angle = libm::acos(from.dot(to).min(1.0));
    let weight = |share: f64| if angle < 1e-4 { share } else { libm::sin(angle * share) };
    (from * weight(1.0 - share) + to * weight(share)).normalize()
}

/// A turn about a unit axis.
pub(super) fn about(axis: DVec3, radians: f64) -> DQuat {
    let (sine, cosine) = libm::sincos(radians / 2.0);
    DQuat::from_vec4((axis * sine).extend(cosine))
}

pub(super) fn half_turn(axis: DVec3) -> DQuat {
    DQuat::from_vec4(axis.extend(0.0))
}

/// The least turn from one direction to another, or none if either has no length.
pub(super) fn arc(from: DVec3, to: DVec3) -> DQuat {
    let (Some(from), Some(to)) = (from.try_normalize(), to.try_normalize()) else {
        return DQuat::IDENTITY;
    };
    match 1.0 + from.dot(to) {
        opposed if opposed < 1e-12 => half_turn(from.any_orthonormal_vector()),
        w => DQuat::from_vec4(from.cross(to).extend(w)).normalize(),
    }
}

/// Swings a frame so that its `axis` points along `direction`.
pub(super) fn aim(frame: DQuat, axis: DVec3, direction: DVec3) -> DQuat {
    arc(frame * axis, direction) * frame
}

/// How far a frame must roll about its `axis` for its `side` to face `direction`.
pub(super) fn roll(frame: DQuat, axis: DVec3, side: DVec3, direction: DVec3) -> f64 {
    let local = frame.inverse() * direction;
    libm::atan2(axis.cross(side).dot(local), side.dot(local))
}

/// The part of a rotation that is about a unit axis, in radians within half a turn.
pub(super) fn twist(rotation: DQuat, axis: DVec3) -> f64 {
    let rotation = if rotation.w < 0.0 { -rotation } else { rotation };
    2.0 * libm::atan2(rotation.xyz().dot(axis), rotation.w)
}

/// The frame with that Y axis, whose X axis is as near to `left` as can be.
pub(super) fn upright(up: DVec3, left: DVec3) -> DQuat {
    let frame = arc(DVec3::Y, up);
    frame * about(DVec3::Y, roll(frame, DVec3::Y, DVec3::X, left))
}

pub(super) fn degrees_between(a: DVec3, b: DVec3) -> f64 {
    libm::atan2(a.cross(b).length(), a.dot(b)).to_degrees()
}

pub(super) fn degrees_apart(a: DQuat, b: DQuat) -> f64 {
    2.0 * libm::acos(a.dot(b).abs().min(1.0)).to_degrees()
}

/// The axis, of either sign, that is nearest to a direction.
pub(super) fn nearest_axis(direction: DVec3) -> DVec3 {
    let axis = DVec3::AXES[direction.abs().max_position()];
    if axis.dot(direction) < 0.0 { -axis } else { axis }
}

/// The nearest axis if it is within that many degrees, and otherwise the direction itself.
pub(super) fn snap(direction: DVec3, degrees: f64) -> DVec3 {
    let axis = nearest_axis(direction);
    if degrees_between(axis, direction) <= degrees { axis } else { direction.normalize_or(axis) }
}

/// The 24 rotations that take axes to axes, the nearest to `rotation` first.
pub(super) fn square_turns(rotation: DQuat) -> Vec<DQuat> {
    let axes = || DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]);
    let pairs = axes().flat_map(|x| axes().map(move |y| (x, y))).filter(|(x, y)| x.dot(*y) == 0.0);
    let turn = |(x, y): (DVec3, DVec3)| DQuat::from_mat3(&DMat3::from_cols(x, y, x.cross(y)));
    let mut turns: Vec<_> = pairs.map(turn).collect();
    turns.sort_by(|a, b| b.dot(rotation).abs().total_cmp(&a.dot(rotation).abs()));
    turns
}
