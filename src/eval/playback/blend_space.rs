//! Which points of a blend space play, and how much.

use crate::table::machine::{Point, Triangle};
use crate::table::record::Table;

/// Up to three points, by index and in the order written. Weights sum to 1, and some may be zero.
pub(crate) type Weights = [(u8, f32); 3];

/// Far enough outside any hull to stand for everything beyond, and small enough to multiply.
const FAR: f32 = 1e18;

/// The nearest point on each side of `x`.
pub(crate) fn along_line(points: Table<Point>, x: f32) -> Weights {
    let (mut below, mut above) = ((0, f32::NEG_INFINITY), (0, f32::INFINITY));
    for (index, point) in (0..=u8::MAX).zip(points.iter()) {
        if below.1 < point.x && point.x <= x {
            below = (index, point.x);
        } else if x < point.x && point.x < above.1 {
            above = (index, point.x);
        }
    }
    match (below.1.is_finite(), above.1.is_finite()) {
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
) -> Weights {
    let shrink = FAR / at[0].abs().max(at[1].abs()).max(FAR);
    let at = Vector(at[0] * shrink, at[1] * shrink);
    let place = |index: u8| Vector(points.at(index).x, points.at(index).y);
    for Triangle { a, b, c } in triangles.iter() {
        let (ab, ac, to_at) =
            (place(b).minus(place(a)), place(c).minus(place(a)), at.minus(place(a)));
        let area = ab.cross(ac);
        let (of_b, of_c) = (to_at.cross(ac) / area, ab.cross(to_at) / area);
        let of_a = 1.0 - of_b - of_c;
        if of_a >= 0.0 && of_b >= 0.0 && of_c >= 0.0 {
            return [(a, of_a), (b, of_b), (c, of_c)];
        }
    }

    let (mut weights, mut nearest) = (between(0, 0, 0.0), place(0));
    for (a, b) in triangles.iter().flat_map(|Triangle { a, b, c }| [(a, b), (b, c), (a, c)]) {
        let edge = place(b).minus(place(a));
        let along = (at.minus(place(a)).dot(edge) / edge.dot(edge)).clamp(0.0, 1.0);
        let foot = Vector(place(a).0 + edge.0 * along, place(a).1 + edge.1 * along);
        // The difference of the squared distances, which stays exact where they would round alike.
        let gain = foot.minus(nearest).dot(at.minus(foot).minus(nearest.minus(at)));
        if gain > 0.0 {
            (weights, nearest) = (between(a, b, along), foot);
        }
    }
    weights
}

fn between(a: u8, b: u8, along: f32) -> Weights {
    let (a, b) = ((a, 1.0 - along), (b, along));
    if a.0 <= b.0 { [a, b, (b.0, 0.0)] } else { [b, a, (a.0, 0.0)] }
}

#[derive(Clone, Copy)]
struct Vector(f32, f32);

impl Vector {
    fn minus(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }

    fn dot(self, other: Self) -> f32 {
        self.0 * other.0 + self.1 * other.1
    }

    fn cross(self, other: Self) -> f32 {
        self.0 * other.1 - self.1 * other.0
    }
}
