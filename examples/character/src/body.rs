//! What the character looks like: a tunic, a scarf, boots and a short sword.

use crate::math::{add, sub};
use crate::mesh::{Bones, Color, Mesh, Ring};
use crate::skeleton::{CHEST, HEAD, HEEL, HIPS, JOINTS, NECK, RIGHT, SIDES, SPINE, Side, TOE};

const SKIN: Color = 0xf0b58a;
const HAIR: Color = 0x6b3a22;
const EYE: Color = 0x1e2230;
const TUNIC: Color = 0x2a9d9a;
const TRIM: Color = 0xf2e6c9;
const SCARF: Color = 0xe2503f;
const TROUSERS: Color = 0x39466b;
const LEATHER: Color = 0x8a5632;
const DARK_LEATHER: Color = 0x4d3020;
const GOLD: Color = 0xf2b93b;
const STEEL: Color = 0xa9bccf;

const CENTER: [f32; 3] = [0.0; 3];

fn ring(at: f32, size: [f32; 2], shift: f32, bones: Bones, color: Color) -> Ring {
    Ring { at, size, shift, bones, color }
}

/// Rings of one colour that follow one joint, each as `[at, half width, half depth, shift]`.
fn rigid(joint: usize, color: Color, rings: &[[f32; 4]]) -> Vec<Ring> {
    let expand = |&[at, x, z, shift]: &[f32; 4]| ring(at, [x, z], shift, [joint; 2], color);
    rings.iter().map(expand).collect()
}

pub fn build() -> Mesh {
    let mut mesh = Mesh::default();
    torso(&mut mesh);
    head(&mut mesh);
    for side in SIDES {
        arm(&mut mesh, side);
        leg(&mut mesh, side);
    }
    sword(&mut mesh);
    mesh
}

fn torso(mesh: &mut Mesh) {
    let tunic = [
        ring(0.845, [0.192, 0.132], 0.0, [HIPS; 2], TRIM),
        ring(0.87, [0.186, 0.127], 0.0, [HIPS; 2], TUNIC),
        ring(0.98, [0.152, 0.105], 0.0, [HIPS; 2], DARK_LEATHER),
        ring(1.035, [0.148, 0.103], 0.0, [HIPS; 2], TUNIC),
        ring(1.12, [0.152, 0.108], 0.004, [SPINE; 2], TUNIC),
        ring(1.22, [0.175, 0.122], 0.01, [SPINE, CHEST], TUNIC),
        ring(1.35, [0.198, 0.122], 0.008, [CHEST; 2], TUNIC),
        ring(1.425, [0.165, 0.08], 0.0, [CHEST; 2], TUNIC),
    ];
    mesh.column(CENTER, &tunic);
    let buckle = [[0.1, 0.04, 0.036, 0.0], [0.118, 0.033, 0.03, 0.0]];
    mesh.beam([0.0, 1.007, 0.0], &rigid(HIPS, GOLD, &buckle));
    let scarf = [
        ring(1.385, [0.09, 0.1], 0.025, [CHEST; 2], SCARF),
        ring(1.43, [0.118, 0.115], 0.008, [CHEST; 2], SCARF),
        ring(1.48, [0.082, 0.082], 0.0, [NECK; 2], SCARF),
    ];
    mesh.column(CENTER, &scarf);
    let tail =
        [[1.17, 0.012, 0.008, -0.15], [1.24, 0.052, 0.012, -0.145], [1.44, 0.03, 0.016, -0.105]];
    mesh.column([0.035, 0.0, 0.0], &rigid(CHEST, SCARF, &tail));
}

fn head(mesh: &mut Mesh) {
    let face = [
        [1.46, 0.045, 0.045, 0.0],
        [1.495, 0.068, 0.075, 0.026],
        [1.55, 0.102, 0.104, 0.011],
        [1.68, 0.106, 0.107, 0.008],
    ];
    mesh.column(CENTER, &rigid(HEAD, SKIN, &face));
    let hair = [
        [1.52, 0.075, 0.04, -0.06],
        [1.6, 0.114, 0.066, -0.056],
        [1.655, 0.12, 0.096, -0.032],
        [1.67, 0.122, 0.133, 0.005],
        [1.72, 0.11, 0.132, 0.014],
        [1.76, 0.062, 0.085, 0.02],
    ];
    mesh.column(CENTER, &rigid(HEAD, HAIR, &hair));
    let nose = [[1.562, 0.017, 0.02, 0.118], [1.605, 0.009, 0.008, 0.11]];
    mesh.column(CENTER, &rigid(HEAD, SKIN, &nose));
    for Side { outward, .. } in SIDES {
        let eye = [[0.11, 0.013, 0.021, 0.0], [0.119, 0.012, 0.02, 0.0]];
        mesh.beam([0.042 * outward, 1.612, 0.0], &rigid(HEAD, EYE, &eye));
        let ear = [[1.565, 0.009, 0.012, 0.012], [1.62, 0.016, 0.02, 0.004]];
        mesh.column([0.11 * outward, 0.0, 0.0], &rigid(HEAD, SKIN, &ear));
    }
}

fn arm(mesh: &mut Mesh, side: Side) {
    let [upper, lower, hand] = [0, 1, 2].map(|step| side.arm + step);
    let rings = [
        ring(0.775, [0.03, 0.038], 0.0, [hand; 2], LEATHER),
        ring(0.8, [0.044, 0.054], 0.0, [hand; 2], LEATHER),
        ring(0.855, [0.044, 0.054], 0.0, [hand; 2], LEATHER),
        ring(0.885, [0.033, 0.036], 0.0, [lower, hand], DARK_LEATHER),
        ring(0.98, [0.052, 0.054], 0.0, [lower; 2], DARK_LEATHER),
        ring(0.982, [0.041, 0.043], 0.0, [lower; 2], SKIN),
        ring(1.055, [0.046, 0.048], 0.0, [lower; 2], SKIN),
        ring(1.11, [0.043, 0.052], 0.0, [upper, lower], SKIN),
        ring(1.18, [0.046, 0.05], 0.0, [upper; 2], TRIM),
        ring(1.182, [0.059, 0.064], 0.0, [upper; 2], TRIM),
        ring(1.21, [0.06, 0.065], 0.0, [upper; 2], TUNIC),
        ring(1.36, [0.066, 0.074], 0.0, [upper; 2], TUNIC),
        ring(1.41, [0.04, 0.048], 0.0, [upper; 2], TUNIC),
    ];
    mesh.column([JOINTS[upper].position[0], 0.0, 0.0], &rings);
}

fn leg(mesh: &mut Mesh, side: Side) {
    let [thigh, shin, foot] = [0, 1, 2].map(|step| side.leg + step);
    let rings = [
        ring(0.07, [0.048, 0.056], 0.0, [foot; 2], LEATHER),
        ring(0.15, [0.047, 0.053], 0.0, [shin; 2], LEATHER),
        ring(0.31, [0.06, 0.068], -0.004, [shin; 2], DARK_LEATHER),
        ring(0.312, [0.068, 0.076], -0.004, [shin; 2], DARK_LEATHER),
        ring(0.365, [0.072, 0.08], -0.004, [shin; 2], DARK_LEATHER),
        ring(0.367, [0.056, 0.063], -0.004, [shin; 2], TROUSERS),
        ring(0.43, [0.058, 0.064], 0.0, [shin; 2], TROUSERS),
        ring(0.5, [0.06, 0.076], 0.004, [thigh, shin], TROUSERS),
        ring(0.58, [0.066, 0.073], 0.0, [thigh; 2], TROUSERS),
        ring(0.79, [0.082, 0.092], 0.0, [thigh; 2], TROUSERS),
        ring(0.93, [0.064, 0.08], 0.0, [HIPS; 2], TROUSERS),
    ];
    let ankle = JOINTS[foot].position;
    mesh.column([ankle[0], 0.0, 0.0], &rings);
    // Each ring is raised by its half height, to stand on the floor.
    let boot =
        [[HEEL[2], 0.046, 0.045], [0.02, 0.058, 0.06], [0.12, 0.06, 0.036], [TOE[2], 0.04, 0.022]];
    let boot = boot.map(|[at, width, height]| [at, width, height, -height]);
    mesh.beam(add(ankle, [0.0, HEEL[1], 0.0]), &rigid(foot, LEATHER, &boot));
}

fn sword(mesh: &mut Mesh) {
    let hand = RIGHT.arm + 2;
    let section = |at, size, color| ring(at, size, 0.0, [hand; 2], color);
    let rings = [
        section(-0.105, [0.02, 0.02], GOLD),
        section(-0.075, [0.026, 0.026], DARK_LEATHER),
        section(-0.07, [0.015, 0.015], DARK_LEATHER),
        section(0.06, [0.015, 0.015], GOLD),
        section(0.065, [0.02, 0.085], GOLD),
        section(0.09, [0.02, 0.085], GOLD),
        section(0.092, [0.009, 0.032], STEEL),
        section(0.48, [0.009, 0.038], STEEL),
        section(0.58, [0.001, 0.002], STEEL),
    ];
    mesh.beam(sub(JOINTS[hand].position, [0.0, 0.053, 0.0]), &rings);
}
