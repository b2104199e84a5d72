//! A primitive's vertices, unpacked to plain floats.

use std::collections::BTreeMap;

use gltf::json::accessor::Type;
use gltf::json::mesh::{TRIANGLE_FAN, TRIANGLE_STRIP, TRIANGLES};
use gltf::json::validation::Checked::Valid;
use gltf::json::{Accessor, Index, Value};
use serde::Deserialize;

use super::Document;
use super::material::{Mapping, MaterialJson};
use crate::Diagnostic;
use crate::format::looks::{Geometry, INFLUENCES, Target};

#[derive(Deserialize)]
pub(super) struct MeshJson {
    pub primitives: Vec<PrimitiveJson>,
    #[serde(default)]
    pub weights: Vec<f32>,
}

type Attributes = BTreeMap<String, Index<Accessor>>;

#[derive(Deserialize)]
pub(super) struct PrimitiveJson {
    pub material: Option<Index<MaterialJson>>,
    attributes: Attributes,
    indices: Option<Index<Accessor>>,
    mode: Option<u32>,
    #[serde(default)]
    targets: Vec<Attributes>,
    #[serde(default)]
    extensions: BTreeMap<String, Value>,
}

impl PrimitiveJson {
    pub fn has_triangles(&self) -> bool {
        matches!(self.mode, None | Some(TRIANGLES | TRIANGLE_STRIP | TRIANGLE_FAN))
            && self.attributes.contains_key("POSITION")
    }

    /// `joints` is the size of its node's skin, and `weights` are its morph targets' defaults.
    pub fn read(
        &self,
        document: &Document,
        place: &str,
        joints: Option<usize>,
        mapping: Option<Mapping>,
        weights: &[f32],
    ) -> Result<Geometry, Diagnostic> {
        if let Some(name) = self.extensions.keys().find(|&name| document.required.contains(name)) {
            return Err(document.fault(place, format!("`{name}` is not supported")));
        }
        let positions = document.floats(self.attributes["POSITION"], Type::Vec3, place)?;
        let vertices = Vertices { document, place, count: positions.len() / 3 };
        let mut geometry = Geometry {
            indices: self.triangles(&vertices)?,
            normals: vertices.read(&self.attributes, "NORMAL", Type::Vec3)?,
            colors: vertices.colors(&self.attributes)?,
            positions,
            ..Geometry::default()
        };
        if let Some(mapping) = mapping {
            let name = format!("TEXCOORD_{}", mapping.set);
            let uvs = vertices.read(&self.attributes, &name, Type::Vec2)?;
            geometry.uvs = uvs.as_chunks().0.iter().flat_map(|&uv| mapping.apply(uv)).collect();
        }
        if let Some(joints) = joints {
            (geometry.bones, geometry.weights) = vertices.influences(&self.attributes, joints)?;
        }
        for (index, target) in self.targets.iter().enumerate() {
            geometry.targets.push(Target {
                positions: vertices.read(target, "POSITION", Type::Vec3)?,
                normals: vertices.read(target, "NORMAL", Type::Vec3)?,
                weight: weights.get(index).copied().unwrap_or(0.0),
            });
        }
        Ok(geometry)
    }

    fn triangles(&self, vertices: &Vertices) -> Result<Vec<u32>, Diagnostic> {
        let Vertices { document, place, count } = *vertices;
        let read = |accessor| document.floats(accessor, Type::Scalar, place);
        let mut order: Vec<u32> = match self.indices.map(read).transpose()? {
            Some(indices) => indices.into_iter().map(|index| index as u32).collect(),
            None => (0..count as u32).collect(),
        };
        if let Some(index) = order.iter().find(|&&index| index as usize >= count) {
            return Err(document.fault(place, format!("index {index} is past {count} vertices")));
        }
        let runs = order.windows(3);
        Ok(match self.mode {
            Some(TRIANGLE_STRIP) => runs
                .enumerate()
                .flat_map(|(at, run)| [run[0], run[1 + at % 2], run[2 - at % 2]])
                .collect(),
            Some(TRIANGLE_FAN) => runs.flat_map(|run| [run[1], run[2], order[0]]).collect(),
            _ => {
                order.truncate(order.len() / 3 * 3);
                order
            }
        })
    }
}

struct Vertices<'a, 'file> {
    document: &'a Document<'file>,
    place: &'a str,
    count: usize,
}

impl Vertices<'_, '_> {
    fn read(&self, from: &Attributes, name: &str, kind: Type) -> Result<Vec<f32>, Diagnostic> {
        let Some(&accessor) = from.get(name) else { return Ok(Vec::new()) };
        let place = format!("{}.{name}", self.place);
        let floats = self.document.floats(accessor, kind, &place)?;
        let (found, count) = (floats.len() / kind.multiplicity(), self.count);
        if found != count {
            return Err(self.document.fault(place, format!("{found} values for {count} vertices")));
        }
        Ok(floats)
    }

    fn colors(&self, from: &Attributes) -> Result<Vec<f32>, Diagnostic> {
        let accessor = from.get("COLOR_0").and_then(|at| self.document.accessors.get(at.value()));
        if accessor.is_some_and(|accessor| accessor.kind == Valid(Type::Vec4)) {
            return self.read(from, "COLOR_0", Type::Vec4);
        }
        let opaque = self.read(from, "COLOR_0", Type::Vec3)?;
        Ok(opaque.as_chunks().0.iter().flat_map(|&[r, g, b]| [r, g, b, 1.0]).collect())
    }

    /// Bones and their weights, or neither if the vertices name no joints.
    fn influences(
        &self,
        from: &Attributes,
        joints: usize,
    ) -> Result<(Vec<f32>, Vec<f32>), Diagnostic> {
        if joints == 0 || !from.contains_key("JOINTS_0") {
            return Ok(Default::default());
        }
        let (mut bones, mut weights) = (self.sets(from, "JOINTS")?, self.sets(from, "WEIGHTS")?);
        for (bone, &weight) in bones.iter_mut().zip(&weights) {
            // Exporters leave any number in a slot that has no weight.
            if weight == 0.0 {
                *bone = 0.0;
            } else if !(0.0..joints as f32).contains(bone) {
                let cause = format!("joint {bone} is past the skin's {joints} joints");
                return Err(self.document.fault(self.place, cause));
            }
        }
        for vertex in weights.chunks_mut(INFLUENCES) {
            match vertex.iter().sum::<f32>() {
                0.0 => vertex[0] = 1.0,
                sum => vertex.iter_mut().for_each(|weight| *weight /= sum),
            }
        }
        Ok((bones, weights))
    }

    /// An attribute's numbered sets of four, side by side, with zeros for those that are absent.
    fn sets(&self, from: &Attributes, name: &str) -> Result<Vec<f32>, Diagnostic> {
        let mut joined = vec![0.0; self.count * INFLUENCES];
        for set in 0..INFLUENCES / 4 {
            let values = self.read(from, &format!("{name}_{set}"), Type::Vec4)?;
            for (vertex, four) in joined.chunks_mut(INFLUENCES).zip(values.chunks(4)) {
                vertex[4 * set..][..4].copy_from_slice(four);
            }
        }
        Ok(joined)
    }
}
