//! Reads meshes with the `gltf` crate. Nothing here knows of bitanim.

use std::path::Path;

use glam::{Vec3, Vec4};
use gltf::accessor::{DataType, Iter};
use gltf::buffer::{Buffer, Source};
use gltf::{Gltf, Primitive, Semantic};

use crate::Result;
use crate::part::{Part, Vertex};

/// The triangles of a `.glb` or `.gltf` file, without their textures and morph targets.
pub fn load(path: &Path) -> Result<Vec<Part>> {
    // Its validation refuses `KHR_mesh_quantization`, which `positions` can read.
    let Gltf { document, blob } = Gltf::from_slice_without_validation(&std::fs::read(path)?)?;
    let read = |buffer: Buffer| match buffer.source() {
        Source::Bin => Ok(blob.clone().unwrap_or_default()),
        Source::Uri(name) => std::fs::read(path.with_file_name(name)),
    };
    let buffers = document.buffers().map(read).collect::<std::io::Result<Vec<_>>>()?;

    let mut parts = Vec::new();
    for node in document.nodes() {
        for primitive in node.mesh().iter().flat_map(|mesh| mesh.primitives()) {
            parts.push(Part {
                node: node.index().try_into()?,
                skin: node.skin().map(|skin| skin.index()),
                vertices: vertices(&primitive, &buffers)
                    .ok_or("a mesh is damaged or compressed")?,
            });
        }
    }
    Ok(parts)
}

fn vertices(primitive: &Primitive, buffers: &[Vec<u8>]) -> Option<Vec<Vertex>> {
    let reader = primitive.reader(|buffer| Some(buffers.get(buffer.index())?));
    let tint = Vec4::from(primitive.material().pbr_metallic_roughness().base_color_factor());
    let mut colors = reader.read_colors(0).into_iter().flat_map(|it| it.into_rgb_f32());
    let mut joints = reader.read_joints(0).into_iter().flat_map(|it| it.into_u16());
    let mut weights = reader.read_weights(0).into_iter().flat_map(|it| it.into_f32());
    let vertex = |position| Vertex {
        position,
        color: tint.truncate() * colors.next().map_or(Vec3::ONE, Vec3::from),
        joints: joints.next().unwrap_or_default(),
        // Some exporters write weights that do not sum to 1, which would swell the mesh.
        weights: weights.next().map_or([0.0; 4], |it| it.map(|one| one / it.iter().sum::<f32>())),
    };
    let vertices: Vec<_> = positions(primitive, buffers)?.into_iter().map(vertex).collect();
    match reader.read_indices() {
        Some(indices) => indices.into_u32().map(|it| vertices.get(it as usize).copied()).collect(),
        None => Some(vertices),
    }
}

/// Quantised positions are left as they are: a skin's inverse bind matrices give them their size.
fn positions(primitive: &Primitive, buffers: &[Vec<u8>]) -> Option<Vec<Vec3>> {
    let accessor = primitive.get(&Semantic::Positions)?;
    let data = |buffer: Buffer| buffers.get(buffer.index()).map(Vec::as_slice);
    let is_normalized = accessor.normalized();
    let scaled = |whole: [f32; 3], top| Vec3::from(whole) / if is_normalized { top } else { 1.0 };
    Some(match accessor.data_type() {
        DataType::F32 => Iter::<[f32; 3]>::new(accessor, data)?.map(Vec3::from).collect(),
        DataType::I16 => Iter::<[i16; 3]>::new(accessor, data)?
            .map(|it| scaled(it.map(f32::from), 32_767.0))
            .collect(),
        DataType::U16 => Iter::<[u16; 3]>::new(accessor, data)?
            .map(|it| scaled(it.map(f32::from), 65_535.0))
            .collect(),
        _ => return None,
    })
}
