//! The faces of one material, as indexed triangles.

use std::collections::HashMap;

use ufbx::{BlendChannel, Mesh, MeshPart, SkinDeformer, Texture, Vec3};

use super::rig;
use super::space::components;
use crate::format::looks::{Geometry, INFLUENCES, Target};

pub(super) fn geometry(mesh: &Mesh, part: &MeshPart, texture: Option<&Texture>) -> Geometry {
    let (indices, corners) = triangles(mesh, part);
    let vertices = Vec::from_iter(corners.iter().map(|&at| mesh.vertex_indices[at] as usize));
    let mut geometry = Geometry {
        indices,
        positions: corners.iter().flat_map(|&at| floats(mesh.vertex_position[at])).collect(),
        targets: rig::channels(mesh).map(|channel| target(channel, &vertices)).collect(),
        ..Geometry::default()
    };
    if mesh.vertex_normal.exists {
        geometry.normals = corners.iter().flat_map(|&at| floats(mesh.vertex_normal[at])).collect();
        wind_by_normals(&mut geometry);
    }
    if let Some(texture) = texture.filter(|_| mesh.vertex_uv.exists) {
        for uv in corners.iter().map(|&at| mesh.vertex_uv[at]) {
            let uv = Vec3 { x: uv.x, y: uv.y, z: 0.0 };
            let [u, v, _] = floats(ufbx::transform_position(&texture.uv_to_texture, uv));
            // FBX counts an image's rows from the bottom.
            geometry.uvs.extend([u, 1.0 - v]);
        }
    }
    if let Some(skin) = rig::deformer(mesh) {
        let slots = vertices.iter().flat_map(|&vertex| influences(skin, vertex));
        (geometry.bones, geometry.weights) = slots.unzip();
    }
    geometry
}

/// Three indices for each triangle, into a list of the corners that differ.
fn triangles(mesh: &Mesh, part: &MeshPart) -> (Vec<u32>, Vec<usize>) {
    let (mut indices, mut corners, mut seen) = (Vec::new(), Vec::new(), HashMap::new());
    let mut scratch = vec![0; 3 * mesh.max_face_triangles];
    for &face in &part.face_indices {
        let count = ufbx::triangulate_face(&mut scratch, mesh, mesh.faces[face as usize]) as usize;
        for corner in scratch[..3 * count].iter().map(|&corner| corner as usize) {
            let normal = mesh.vertex_normal.exists.then(|| floats(mesh.vertex_normal[corner]));
            let uv = mesh.vertex_uv.exists.then(|| mesh.vertex_uv.indices[corner]);
            let key = (mesh.vertex_indices[corner], normal.map(|it| it.map(f32::to_bits)), uv);
            indices.push(*seen.entry(key).or_insert_with(|| {
                corners.push(corner);
                corners.len() as u32 - 1
            }));
        }
    }
    (indices, corners)
}

/// A mesh that was mirrored in the editor may have its faces wound against their normals, and the
/// viewer would light it from inside.
fn wind_by_normals(Geometry { indices, positions, normals, .. }: &mut Geometry) {
    let read = |from: &[f32], vertex: u32| glam::Vec3::from_slice(&from[3 * vertex as usize..]);
    for triangle in indices.as_chunks_mut::<3>().0 {
        let [a, b, c] = triangle.map(|vertex| read(positions, vertex));
        if (b - a).cross(c - a).dot(triangle.iter().map(|&at| read(normals, at)).sum()) < 0.0 {
            triangle.swap(1, 2);
        }
    }
}

/// A vertex's heaviest bones and their weights. With none, it gets the bone after the skin's last.
fn influences(skin: &SkinDeformer, vertex: usize) -> [(f32, f32); INFLUENCES] {
    // They come heaviest first.
    let weights = skin.vertices.get(vertex).map_or(&[][..], |vertex| {
        let count = INFLUENCES.min(vertex.num_weights as usize);
        &skin.weights.as_ref()[vertex.weight_begin as usize..][..count]
    });
    let sum: f64 = weights.iter().map(|it| it.weight).sum();
    let mut slots = [(0.0, 0.0); INFLUENCES];
    slots[0] = (skin.clusters.len() as f32, 1.0);
    for (slot, it) in slots.iter_mut().zip(weights) {
        *slot = (it.cluster_index as f32, (it.weight / sum) as f32);
    }
    slots
}

fn target(channel: &BlendChannel, vertices: &[usize]) -> Target {
    let positions = channel.target_shape.iter().flat_map(|shape| {
        vertices.iter().flat_map(|&at| floats(ufbx::get_blend_shape_vertex_offset(shape, at)))
    });
    Target { positions: positions.collect(), normals: Vec::new(), weight: channel.weight as f32 }
}

fn floats(vector: Vec3) -> [f32; 3] {
    components(vector).map(|it| it as f32)
}
