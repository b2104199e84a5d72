//! A node's rest transform.

use std::array;

use bitanim::definition::source::Joint;
use bitanim::pose::Transform;
use gltf::json::Node;

type Vector = [f64; 3];

/// A joint at the node's rest transform, or what is wrong with that transform.
pub(super) fn at_rest(node: &Node) -> Result<Joint, &'static str> {
    let mut joint = Joint::default();
    if let Some(matrix) = &node.matrix {
        joint.translation = [matrix[12], matrix[13], matrix[14]];
        (joint.rotation, joint.scale) = decompose(matrix);
    }
    joint.translation = node.translation.unwrap_or(joint.translation);
    joint.rotation = node.rotation.map_or(joint.rotation, |rotation| rotation.0);
    joint.scale = node.scale.unwrap_or(joint.scale);
    let mut numbers = joint.translation.iter().chain(&joint.rotation).chain(&joint.scale);
    if !numbers.all(|number| number.is_finite()) {
        return Err("its transform holds a number too large for a 32-bit float");
    }
    if joint.rotation == [0.0; 4] {
        return Err("its rotation is all zeros, which is not a unit quaternion");
    }
    Ok(joint)
}

/// From the node's space to its parent's, column-major.
pub(super) fn matrix(node: &Node) -> Result<[f32; 16], &'static str> {
    let Joint { translation, rotation, scale, .. } = at_rest(node)?;
    Ok(node.matrix.unwrap_or(Transform { translation, rotation, scale }.to_matrix()))
}

pub(super) fn product(left: &[f32; 16], right: &[f32; 16]) -> [f32; 16] {
    array::from_fn(|at| (0..4).map(|k| left[4 * k + at % 4] * right[at / 4 * 4 + k]).sum())
}

/// The rotation and scale of a column-major matrix. A mirror becomes a negative x scale.
fn decompose(matrix: &[f32; 16]) -> ([f32; 4], [f32; 3]) {
    let columns: [Vector; 3] = array::from_fn(|c| array::from_fn(|r| matrix[4 * c + r].into()));
    let mut scale = columns.map(|column| dot(column, column).sqrt());
    if dot(cross(columns[0], columns[1]), columns[2]) < 0.0 {
        scale[0] = -scale[0];
    }
    let axes = array::from_fn(|c| unit(columns[c].map(|value| value * scale[c].signum())));
    (quaternion(complete(axes)), scale.map(|value| value as f32))
}

/// Invents the axes that a zero scale has erased.
fn complete(axes: [Option<Vector>; 3]) -> [Vector; 3] {
    const IDENTITY: [Vector; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let known = |at: usize| axes[at % 3];
    let anchor = (0..3).filter_map(|at| Some((at, known(at)?)));
    let Some((at, first)) = anchor.min_by_key(|&(at, _)| (known(at + 1).is_none(), at)) else {
        return IDENTITY;
    };
    let mut candidates = known(at + 1).into_iter().chain([1, 2].map(|n| IDENTITY[(at + n) % 3]));
    let third = candidates.find_map(|second| unit(cross(first, second))).unwrap_or(first);
    let mut basis = [first, cross(third, first), third];
    basis.rotate_right(at);
    basis
}

/// Each row is the quaternion times four of one of its components; the longest is the most exact.
fn quaternion([x, y, z]: [Vector; 3]) -> [f32; 4] {
    let rows = [
        [1.0 + x[0] - y[1] - z[2], x[1] + y[0], z[0] + x[2], y[2] - z[1]],
        [x[1] + y[0], 1.0 - x[0] + y[1] - z[2], y[2] + z[1], z[0] - x[2]],
        [z[0] + x[2], y[2] + z[1], 1.0 - x[0] - y[1] + z[2], x[1] - y[0]],
        [y[2] - z[1], z[0] - x[2], x[1] - y[0], 1.0 + x[0] + y[1] + z[2]],
    ];
    let best = (0..4).max_by(|&a, &b| rows[a][a].total_cmp(&rows[b][b])).unwrap_or(3);
    unit(rows[best]).map_or([0.0, 0.0, 0.0, 1.0], |row| row.map(|value| value as f32))
}

fn unit<const N: usize>(vector: [f64; N]) -> Option<[f64; N]> {
    let length = dot(vector, vector).sqrt();
    (length > 0.0).then(|| vector.map(|value| value / length))
}

fn dot<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}
