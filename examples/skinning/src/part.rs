//! Binds a mesh to a pose.

use bitanim::pose::{ClipSet, Matrix};
use glam::{Mat4, Vec3};

use crate::Result;
use crate::picture::Triangle;

/// A vertex, as the file has it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
    pub position: Vec3,
    pub color: Vec3,
    /// Indices into its skin's joints.
    pub joints: [u16; 4],
    pub weights: [f32; 4],
}

/// One primitive of one node's mesh.
#[derive(Debug)]
pub struct Part {
    /// The numbers that the file gives them.
    pub(crate) node: u32,
    pub(crate) skin: Option<usize>,
    /// Three for each triangle.
    pub(crate) vertices: Vec<Vertex>,
}

impl Part {
    /// Its triangles in model space. `model` is what `ClipSet::local_to_model` wrote.
    pub fn pose(&self, clips: &ClipSet, model: &[Matrix]) -> Result<Vec<Triangle>> {
        let Some(skin) = self.skin else {
            // A rigid part follows its node.
            let socket = clips.socket(self.node).ok_or("the character has no such node")?;
            let matrix = Mat4::from_cols_array(&socket.matrix(model)?);
            return Ok(self.triangles(|vertex| matrix.transform_point3(vertex.position)));
        };
        // A skinned one ignores its node. These matrices are what a vertex shader would get.
        let skin = clips.skin(skin).ok_or("the character has no such skin")?;
        let mut matrices = vec![[0.0; 16]; skin.joint_count()];
        skin.matrices(model, &mut matrices)?;
        Ok(self.triangles(|vertex| {
            let pull = |(&joint, weight): (&u16, f32)| {
                let matrix = Mat4::from_cols_array(matrices.get(usize::from(joint))?);
                Some(matrix.transform_point3(vertex.position) * weight)
            };
            vertex.joints.iter().zip(vertex.weights).filter_map(pull).sum()
        }))
    }

    fn triangles(&self, place: impl Fn(&Vertex) -> Vec3) -> Vec<Triangle> {
        let triangle =
            |it: &[Vertex; 3]| Triangle { corners: it.each_ref().map(&place), color: it[0].color };
        self.vertices.as_chunks().0.iter().map(triangle).collect()
    }
}
