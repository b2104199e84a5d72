//! Draws flat-shaded triangles into a PNG file.

use std::fs::File;
use std::io::BufWriter;
use std::path::Path;

use glam::{Quat, UVec2, Vec2, Vec3, Vec3Swizzles};

use crate::Result;

/// The most pixels along either side.
const SIZE: Vec2 = Vec2::new(1200.0, 720.0);
const MARGIN: f32 = 24.0;
const PAPER: [u8; 3] = [238, 240, 244];

/// A face to draw.
#[derive(Clone, Copy, Debug)]
pub struct Triangle {
    /// With Y up.
    pub corners: [Vec3; 3],
    /// Linear red, green and blue.
    pub color: Vec3,
}

/// Writes a picture that just holds `triangles`, seen from +Z, a little above and to one side.
pub fn write_picture(path: &Path, triangles: &[Triangle]) -> Result<()> {
    let view = Quat::from_rotation_x(0.15) * Quat::from_rotation_y(-0.45);
    let seen = |corner: Vec3| view * corner * Vec3::new(1.0, -1.0, 1.0);
    let corners = triangles.iter().flat_map(|it| it.corners).map(|corner| seen(corner).xy());
    let low = corners.clone().reduce(Vec2::min).ok_or("there is nothing to draw")?;
    let extent = corners.fold(low, Vec2::max) - low;
    let zoom = ((SIZE - 2.0 * MARGIN) / extent).min_element();

    let mut canvas = Canvas::new((extent * zoom + 2.0 * MARGIN).min(SIZE).as_uvec2());
    for triangle in triangles {
        let corners = triangle.corners.map(seen);
        let in_pixels = corners.map(|it| ((it.xy() - low) * zoom + MARGIN).extend(it.z));
        canvas.fill(in_pixels, shade(corners, triangle.color));
    }
    let file = BufWriter::new(File::create(path)?);
    let mut encoder = png::Encoder::new(file, canvas.size.x, canvas.size.y);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(canvas.pixels.as_flattened())?;
    Ok(writer.finish()?)
}

/// Lights the side that faces the viewer, from over the viewer's shoulder.
fn shade([a, b, c]: [Vec3; 3], color: Vec3) -> [u8; 3] {
    let normal = (b - a).cross(c - a).normalize_or_zero();
    let light = (normal * normal.z.signum()).dot(Vec3::new(-0.36, -0.48, 0.8)).max(0.0);
    (color * (0.2 + 0.7 * light)).to_array().map(|it| (it.powf(1.0 / 2.2) * 255.0) as u8)
}

struct Canvas {
    size: UVec2,
    pixels: Vec<[u8; 3]>,
    /// The Z of what each pixel shows. More is nearer.
    depths: Vec<f32>,
}

impl Canvas {
    fn new(size: UVec2) -> Self {
        let count = size.element_product() as usize;
        Self { size, pixels: vec![PAPER; count], depths: vec![f32::MIN; count] }
    }

    fn fill(&mut self, [a, b, c]: [Vec3; 3], color: [u8; 3]) {
        let low = a.min(b).min(c).xy().as_uvec2();
        let high = a.max(b).max(c).xy().ceil().as_uvec2().min(self.size);
        for (x, y) in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| (x, y))) {
            let centre = UVec2::new(x, y).as_vec2() + 0.5;
            let area = |(p, q): (Vec3, Vec3)| (p.xy() - centre).perp_dot(q.xy() - centre);
            let areas = Vec3::from([(b, c), (c, a), (a, b)].map(area));
            let shares = areas / areas.element_sum();
            let (depth, at) =
                (shares.dot(Vec3::new(a.z, b.z, c.z)), (y * self.size.x + x) as usize);
            if shares.cmpge(Vec3::ZERO).all() && depth > self.depths[at] {
                (self.pixels[at], self.depths[at]) = (color, depth);
            }
        }
    }
}
