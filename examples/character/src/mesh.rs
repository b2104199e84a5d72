//! Flat-shaded, skinned geometry, made by joining rings.

use crate::math::{Vector, add, cross, length, sub};

/// sRGB, as `0xRRGGBB`.
pub type Color = u32;

/// The two joints that move a vertex, half each. They may be the same.
pub type Bones = [usize; 2];

pub struct Vertex {
    pub position: Vector,
    pub normal: Vector,
    pub color: Color,
    pub bones: Bones,
}

#[derive(Default)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u16>,
}

/// A cross-section of a tube: a rectangle with its corners cut off.
#[derive(Clone, Copy)]
pub struct Ring {
    /// How far along the tube it is.
    pub at: f32,
    /// Half its width and half its depth.
    pub size: [f32; 2],
    /// How far it is shifted in depth.
    pub shift: f32,
    pub bones: Bones,
    /// Of the band from here to the next ring.
    pub color: Color,
}

impl Ring {
    fn corners(self, place: impl Fn(Vector) -> Vector) -> [(Vector, Bones); 8] {
        const CUT: f32 = 0.55;
        let half = [[CUT, 1.0], [1.0, CUT], [1.0, -CUT], [CUT, -1.0]];
        std::array::from_fn(|corner| {
            let [x, z] = half[corner % 4].map(|value| if corner < 4 { value } else { -value });
            (place([x * self.size[0], self.at, z * self.size[1] + self.shift]), self.bones)
        })
    }
}

impl Mesh {
    /// A closed tube that runs up from `origin`. Its depth is along +Z.
    pub fn column(&mut self, origin: Vector, rings: &[Ring]) {
        self.tube(rings, |point| add(origin, point));
    }

    /// A closed tube that runs forwards from `origin`. Its depth is downwards.
    pub fn beam(&mut self, origin: Vector, rings: &[Ring]) {
        self.tube(rings, |[x, along, depth]| add(origin, [x, -depth, along]));
    }

    fn tube(&mut self, rings: &[Ring], place: impl Fn(Vector) -> Vector) {
        for [from, to] in rings.array_windows() {
            let (near, far) = (from.corners(&place), to.corners(&place));
            for a in 0..near.len() {
                let b = (a + 1) % near.len();
                self.face(&[near[a], near[b], far[b], far[a]], from.color);
            }
        }
        if let [first, .., last] = rings {
            let mut base = first.corners(&place);
            base.reverse();
            self.face(&base, first.color);
            self.face(&last.corners(&place), last.color);
        }
    }

    /// A convex polygon, anticlockwise from outside.
    fn face(&mut self, corners: &[(Vector, Bones)], color: Color) {
        let diagonal = |from: usize| sub(corners[from + 2].0, corners[from].0);
        let area = cross(diagonal(0), diagonal(1));
        let normal = area.map(|part| part / length(area));
        let first = self.vertices.len() as u16;
        let fan = (first + 1..first + corners.len() as u16 - 1).flat_map(|at| [first, at, at + 1]);
        self.indices.extend(fan);
        let vertex = |&(position, bones)| Vertex { position, normal, color, bones };
        self.vertices.extend(corners.iter().map(vertex));
    }
}
