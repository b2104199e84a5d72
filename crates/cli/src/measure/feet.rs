//! Finds the feet. Shape alone is enough, since feet are low and come in pairs; names only help.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::anatomy::{Anatomy, position};
use super::words::Words;

const FEET: &str = "foot feet toe toes ankle paw hoof";
const LEGS: &str = "leg shin calf knee lowerleg thigh";
/// These may be low, but bear no weight.
const HELPERS: &str =
    "ik ctrl effector control pole target roll mch socket slot twist tail palm finger thumb";
/// A joint is low within this share of the skeleton's height.
const LOW: f32 = 0.2;
/// A leg that ends higher than this share has no joint for its foot.
const STUMP: f32 = 0.1;
/// More than this is a skirt or a centipede.
const MOST_PAIRS: usize = 4;
/// Pairs of feet are this share of the skeleton's size apart.
const APART: f32 = 0.12;

pub struct Foot {
    /// "left", "front_right", "left_2".
    pub name: String,
    /// Its topmost joint.
    pub joint: usize,
    /// What may touch the floor, such as the heel and the toe.
    pub points: Vec<Point>,
}

/// A place that moves with a joint.
#[derive(Clone, Copy)]
pub struct Point {
    pub joint: usize,
    pub offset: Vec3,
}

/// The feet, from the front back and the left first.
pub fn find(anatomy: &Anatomy) -> Vec<Foot> {
    let name = |joint| Words::of(anatomy.clips.joint_name(joint).unwrap_or_default());
    let words: Vec<_> = (0..anatomy.rest.len()).map(name).collect();
    let is_named = |joint| anatomy.lineage(joint).any(|it| words[it].has(FEET));
    let mut tops = pairs(anatomy, &words, is_named);
    tops.extend(pairs(anatomy, &words, |joint| height(anatomy, joint) <= LOW));
    if tops.is_empty() {
        tops = pairs(anatomy, &words, |joint| words[joint].has(LEGS));
    }
    let mut tops = bearers(anatomy, &words, tops);
    tops.sort_by(|&a, &b| middle(anatomy, b).y.total_cmp(&middle(anatomy, a).y));

    let mut feet = Vec::new();
    for (rank, &pair) in tops.iter().enumerate() {
        for (side, joint) in ["left", "right"].into_iter().zip(left_first(anatomy, &words, pair)) {
            let name = match tops.len() {
                1 => side.to_owned(),
                2 => format!("{}_{side}", ["front", "hind"][rank]),
                _ => format!("{side}_{}", rank + 1),
            };
            feet.push(Foot { name, joint, points: points(anatomy, &words, joint) });
        }
    }
    feet
}

/// How high a joint rests, from 0 for the lowest to 1 for the highest.
fn height(anatomy: &Anatomy, joint: usize) -> f32 {
    let [floor, top] = anatomy.bounds.map(|corner| corner.y);
    (position(&anatomy.rest[joint]).y - floor) / (top - floor)
}

/// The pairs that bear the weight. Long arms and a rig's controls are low too, but they are beside
/// a better pair, and not before or behind it.
fn bearers(anatomy: &Anatomy, words: &[Words], mut pairs: Vec<[usize; 2]>) -> Vec<[usize; 2]> {
    let reach = |top| branch(anatomy, top).map(|it| height(anatomy, it)).fold(1.0, f32::min);
    let is_idle = |top| !anatomy.lineage(top).take(3).any(|joint| anatomy.is_moved[joint]);
    pairs.sort_by_cached_key(|&[top, _]| {
        (!words[top].has(FEET), is_idle(top), reach(top).to_bits())
    });
    let mut kept: Vec<[usize; 2]> = Vec::new();
    for pair in pairs {
        let gap = |&other: &[usize; 2]| middle(anatomy, other).distance(middle(anatomy, pair));
        if kept.len() < MOST_PAIRS && kept.iter().all(|other| gap(other) > APART * anatomy.size) {
            kept.push(pair);
        }
    }
    kept
}

/// The x and z halfway between two joints.
fn middle(anatomy: &Anatomy, [a, b]: [usize; 2]) -> Vec2 {
    position(&anatomy.rest[a]).midpoint(position(&anatomy.rest[b])).xz()
}

/// A joint, and all below it.
fn branch(anatomy: &Anatomy, top: usize) -> impl Iterator<Item = usize> {
    (top..anatomy.rest.len()).filter(move |&joint| anatomy.lineage(joint).any(|it| it == top))
}

/// The tops of the largest branches in which every joint fits, each with its twin.
fn pairs(anatomy: &Anatomy, words: &[Words], fits: impl Fn(usize) -> bool) -> Vec<[usize; 2]> {
    let (joints, parent) = (0..words.len(), |joint| anatomy.clips.parent(joint));
    let mut whole: Vec<_> = joints.clone().map(fits).collect();
    for joint in joints.clone().rev() {
        if let Some(parent) = parent(joint) {
            whole[parent] &= whole[joint] || words[joint].has(HELPERS);
        }
    }
    let is_top = |&joint: &usize| whole[joint] && parent(joint).is_some_and(|it| !whole[it]);
    let trunk = anatomy.trunk();
    let limb = |joint| anatomy.lineage(joint).take_while(|it| !trunk.contains(it));
    let is_real =
        |&joint: &usize| anatomy.is_body[joint] && !limb(joint).any(|it| words[it].has(HELPERS));
    let mut tops: Vec<_> = joints.filter(is_top).filter(is_real).collect();

    let place = |joint: usize| position(&anatomy.rest[joint]);
    let mut pairs = Vec::new();
    while let Some(top) = tops.pop() {
        let shape = |joint| (anatomy.family[joint], anatomy.lineage(joint).count());
        let apart = |other: usize| place(other).distance(place(top)) > 0.01 * anatomy.size;
        let unlike = |other: usize| (place(other) * Vec3::new(-1.0, 1.0, 1.0)).distance(place(top));
        let twins = (0..tops.len()).filter(|&it| shape(tops[it]) == shape(top) && apart(tops[it]));
        if let Some(twin) = twins.min_by(|&a, &b| unlike(tops[a]).total_cmp(&unlike(tops[b]))) {
            pairs.push([tops.remove(twin), top]);
        }
    }
    pairs
}

/// By name, or else as for a character that faces +Z.
fn left_first(anatomy: &Anatomy, words: &[Words], mut pair: [usize; 2]) -> [usize; 2] {
    let side = |joint: usize| (words[joint].has("left l"), position(&anatomy.rest[joint]).x);
    if side(pair[0]) < side(pair[1]) {
        pair.reverse();
    }
    pair
}

fn points(anatomy: &Anatomy, words: &[Words], top: usize) -> Vec<Point> {
    let joints = branch(anatomy, top).filter(|&it| !words[it].has(HELPERS));
    let mut points: Vec<_> = joints.map(|joint| Point { joint, offset: Vec3::ZERO }).collect();
    let is_stump = |it: &Point| height(anatomy, it.joint) > STUMP && !words[it.joint].has(FEET);
    if points.iter().all(is_stump)
        && let Some(Point { joint, .. }) = points.pop()
    {
        let rest = anatomy.rest[joint];
        let sole = position(&rest).with_y(anatomy.bounds[0].y);
        let offset = Some(rest.inverse().transform_point3(sole)).filter(|it| it.is_finite());
        return vec![Point { joint, offset: offset.unwrap_or_default() }];
    }
    points
}
