//! Which points of a blend space play, and how much: on a line, in triangles, or the nearest alone.

use crate::table::machine::{Point, Triangle};
use crate::table::record::Table;

/// Points by index, in the order written. Weights sum to 1, and some may be zero.
pub(crate) type Weights<const N: usize> = [(u32, f32); N];

/// Far enough outside any hull to stand for everything beyond, and small enough to multiply.
const FAR: f32 = 1e18;

/// The nearest point on each side of `x`.
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(crate) fn along_line(points: Table<Point>, x: f32) -> Weights<2> {
    let (mut below, mut above) = ((0, f32::NEG_INFINITY), (0, f32::INFINITY));
    for (point, index) in points.iter().zip(0..u32::MAX) {
        if below.1 < point.x && point.x <= x {
            below = (index, point.x);
        } else if x < point.x && point.x < above.1 {
            above = (index, point.x);
        }
    }
    match (below.1 > f32::NEG_INFINITY, above.1 < f32::INFINITY) {
        (true, true) => between(below.0, above.0, (x - below.1) / (above.1 - below.1)),
        (true, false) => between(below.0, below.0, 0.0),
        (false, _) => between(above.0, above.0, 0.0),
    }
}

/// The corners of the triangle that holds `at`, or else the ends of the nearest edge.
pub(crate) fn across_plane(
    points: Table<Point>,
    triangles: Table<Triangle>,
    at: [f32; 2],
) -> Weights<3> {
    let at = Vector::within_reach(at);
    let place = |index: u8| Vector(points.at(index).x, points.at(index).y);
    for Triangle { a, b, c } in triangles.iter() {
        let (ab, ac, to_at) =
            (place(b).minus(place(a)), place(c).minus(place(a)), at.minus(place(a)));
        let area = ab.cross(ac);
        let (of_b, of_c) = (to_at.cross(ac) / area, ab.cross(to_at) / area);
        let of_a = 1.0 - of_b - of_c;
        if of_a >= 0.0 && of_b >= 0.0 && of_c >= 0.0 {
            return [(a.into(), of_a), (b.into(), of_b), (c.into(), of_c)];
        }
    }

    let (mut weights, mut nearest) = (between(0, 0, 0.0), place(0));
    for (a, b) in triangles.iter().flat_map(|Triangle { a, b, c }| [(a, b), (b, c), (a, c)]) {
        let edge = place(b).minus(place(a));
        let along = (at.minus(place(a)).dot(edge) / edge.dot(edge)).clamp(0.0, 1.0);
        let foot = Vector(place(a).0 + edge.0 * along, place(a).1 + edge.1 * along);
        if at.prefers(foot, nearest) {
            (weights, nearest) = (between(a.into(), b.into(), along), foot);
        }
    }
    [weights[0], weights[1], (0, 0.0)]
}

/// The nearest point, and the earlier of two.
pub(crate) fn nearest(points: Table<Point>, at: [f32; 2]) -> u32 {
    let at = Vector::within_reach(at);
    let places = (0..u32::MAX).zip(points.iter().map(|point| Vector(point.x, point.y)));
    let nearer =
        |best: (u32, _), next: (u32, _)| if at.prefers(next.1, best.1) { next } else { best };
    places.reduce(nearer).map_or(0, |(index, _)| index)
}

#[inline]
fn between(a: u32, b: u32, along: f32) -> Weights<2> {
    let (a, b) = ((a, 1.0 - along), (b, along));
    if a.0 <= b.0 { [a, b] } else { [b, a] }
}

#[derive(Clone, Copy)]
pub(super) struct Vector(pub f32, pub f32);

impl Vector {
    /// An input, brought in from very far away along its own direction.
    pub fn within_reach([x, y]: [f32; 2]) -> Self {
        let shrink = FAR / x.abs().max(y.abs()).max(FAR);
        Self(x * shrink, y * shrink)
    }

    /// Whether `new` is nearer than `old`. The difference of the squared distances stays exact
    /// where they would round alike.
    fn prefers(self, new: Self, old: Self) -> bool {
        new.minus(old).dot(self.minus(new).minus(old.minus(self))) > 0.0
    }

    pub fn minus(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }

    pub fn dot(self, other: Self) -> f32 {
        self.0 * other.0 + self.1 * other.1
    }

    fn cross(self, other: Self) -> f32 {
        self.0 * other.1 - self.1 * other.0
    }
}
