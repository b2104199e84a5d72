//! Cuts a blend space into triangles.

use alloc::vec::Vec;

use crate::compile::model::BlendPoint;
use crate::table::machine::Triangle;

/// The Delaunay triangles or, for points on a line, the stretches between neighbours.
pub(super) fn triangulate(points: &[BlendPoint]) -> Vec<Triangle> {
    let place =
        |point: &BlendPoint| delaunator::Point { x: point.at[0].into(), y: point.at[1].into() };
    let mesh = delaunator::triangulate(&points.iter().map(place).collect::<Vec<_>>());
    let triangle = |mut corners: [usize; 3]| {
        corners.sort_unstable();
        let [a, b, c] = corners.map(|corner| corner as u8);
        Triangle { a, b, c }
    };
    let corners = mesh.triangles.as_chunks().0.iter().copied();
    let solid = corners.filter(|corners| !is_flat(corners.map(|corner| points[corner].at)));
    let triangles: Vec<_> = solid.map(triangle).collect();
    if !triangles.is_empty() {
        return triangles;
    }
    let along = |axis: usize| {
        let mut order: Vec<_> = (0..points.len()).collect();
        order.sort_by(|&a, &b| points[a].at[axis].total_cmp(&points[b].at[axis]));
        let span = order.last().map(|&last| points[last].at[axis] - points[order[0]].at[axis]);
        (span, order)
    };
    let (x, y) = (along(0), along(1));
    let order = if x.0 >= y.0 { x.1 } else { y.1 };
    order.array_windows().map(|&[a, b]| triangle([a, b, b])).collect()
}

/// Whether rounding its corners to floats could account for all of a triangle's area. Such a
/// sliver would blend the two ends of a line and pass over the point between them.
fn is_flat(corners: [[f32; 2]; 3]) -> bool {
    let [x, y] = [0, 1].map(|axis| corners.map(|corner| f64::from(corner[axis])));
    let area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
    let size = |[a, b, c]: [f64; 3]| a.abs().max(b.abs()).max(c.abs());
    let span = |[a, b, c]: [f64; 3]| a.max(b).max(c) - a.min(b).min(c);
    area.abs() <= 4.0 * f64::from(f32::EPSILON) * (size(x) * span(y) + size(y) * span(x))
}
