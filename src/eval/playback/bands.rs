//! Johansen's gradient bands. A point's weight falls from 1 at itself to 0 at each other point, and
//! the lowest of those slopes counts.

use core::f32::consts::{PI, TAU};

use super::blend_space::Vector;
use super::shares::{Heaviest, Shares, normalise};
use crate::table::kinds::BlendMode;
use crate::table::machine::{Branch, Point, Space, Tables};
use crate::table::record::{Record, Run, Table};

/// Two directions this close to half a turn apart are opposite, whatever their rounding.
const NEARLY_OPPOSITE: f32 = PI - 1e-4;

/// Lists the points of a space that have weight. With none, no band reaches the input.
pub(crate) fn weigh(
    tables: &Tables,
    space: &Space,
    mode: BlendMode,
    at: [f32; 2],
    shares: &mut Shares,
) {
    match mode {
        BlendMode::Free => free(tables.points, space.points, at, shares),
        _ => directional(tables.playback.branches, space.points, at, shares),
    }
}

/// Bands over the plane as it is.
fn free(points: Table<Point>, own: Run, at: [f32; 2], shares: &mut Shares) {
    let at = Vector::within_reach(at);
    lowest_slopes(points, own, shares, |from, to| {
        let origin = Vector(from.x, from.y);
        (at.minus(origin), Vector(to.x, to.y).minus(origin))
    });
}

/// Bands over speed and angle.
fn directional(points: Table<Branch>, own: Run, at: [f32; 2], shares: &mut Shares) {
    let Vector(x, y) = Vector::within_reach(at);
    let at = polar([x, y]);
    lowest_slopes(points, own, shares, |from, to| {
        let (from, to) = ([from.radius, from.angle], [to.radius, to.angle]);
        let (mean, to_input, to_other) = ((from[0] + to[0]) * 0.5, turn(from, at), turn(from, to));
        let to_other =
            if to_other.abs() > NEARLY_OPPOSITE { PI.copysign(to_input) } else { to_other };
        (
            Vector((at[0] - from[0]) / mean, 2.0 * to_input),
            Vector((to[0] - from[0]) / mean, 2.0 * to_other),
        )
    });
}

/// A radius and an angle.
pub(crate) fn polar([x, y]: [f32; 2]) -> [f32; 2] {
    [libm::sqrtf(x * x + y * y), libm::atan2f(y, x)]
}

/// The signed angle between two places, which is zero to or from the origin.
fn turn([from_radius, from]: [f32; 2], [to_radius, to]: [f32; 2]) -> f32 {
    match to - from {
        _ if from_radius == 0.0 || to_radius == 0.0 => 0.0,
        turn if turn > PI => turn - TAU,
        turn if turn < -PI => turn + TAU,
        turn => turn,
    }
}

/// `legs` gives the ways from a point to the input and to another point.
fn lowest_slopes<P: Record>(
    points: Table<P>,
    own: Run,
    shares: &mut Shares,
    legs: impl Fn(P, P) -> (Vector, Vector),
) {
    let points = points.slice(own);
    let mut heaviest = Heaviest::new(shares, own.range());
    for (index, point) in own.range().zip(points.iter()) {
        let mut weight = f32::MAX;
        for (_, other) in own.range().zip(points.iter()).filter(|&(other, _)| other != index) {
            let (to_input, to_other) = legs(point, other);
            weight = weight.min(1.0 - to_input.dot(to_other) / to_other.dot(to_other));
            if weight <= 0.0 {
                break;
            }
        }
        // The cap keeps the sum finite, however far away the input is.
        heaviest.push(index, weight.min(1e30));
    }
    heaviest.finish();
    normalise(shares);
}
