//! Rotations that need trigonometry. `glam`'s own use the platform's, whose last bits vary.

use glam::DQuat;

pub(super) fn slerp(from: DQuat, to: DQuat, share: f64) -> DQuat {
    let to = if from.dot(to) < 0.0 { -to } else { to };
    let angle = libm::acos(from.dot(to).min(1.0));
    let weight = |share: f64| if angle < 1e-4 { share } else { libm::sin(angle * share) };
    (from * weight(1.0 - share) + to * weight(share)).normalize()
}
