//! Generates one humanoid under many conventions.

use bitanim::definition::source::{Joint, Source};
use glam::{Quat, Vec3};

/// Each role, its parent's, and its place in a T-pose that faces +Z. From `Shoulder` on, they are
/// the left ones.
const BODY: [(&str, &str, [f32; 3]); 24] = [
    ("Root", "", [0.0, 0.0, 0.0]),
    ("Hips", "Root", [0.0, 0.95, 0.0]),
    ("Spine", "Hips", [0.0, 1.05, 0.0]),
    ("Chest", "Spine", [0.0, 1.18, 0.0]),
    ("UpperChest", "Chest", [0.0, 1.31, 0.0]),
    ("Neck", "UpperChest", [0.0, 1.5, 0.0]),
    ("Head", "Neck", [0.0, 1.6, 0.0]),
    ("Shoulder", "UpperChest", [0.04, 1.44, 0.0]),
    ("UpperArm", "Shoulder", [0.18, 1.44, 0.0]),
    ("LowerArm", "UpperArm", [0.46, 1.44, 0.0]),
    ("Twist", "LowerArm", [0.59, 1.44, 0.0]),
    ("Hand", "LowerArm", [0.72, 1.44, 0.0]),
    ("ThumbProximal", "Hand", [0.75, 1.43, 0.03]),
    ("ThumbIntermediate", "ThumbProximal", [0.78, 1.42, 0.06]),
    ("ThumbDistal", "ThumbIntermediate", [0.8, 1.41, 0.08]),
    ("IndexProximal", "Hand", [0.82, 1.44, 0.02]),
    ("IndexIntermediate", "IndexProximal", [0.86, 1.44, 0.02]),
    ("IndexDistal", "IndexIntermediate", [0.89, 1.44, 0.02]),
    ("MiddleProximal", "Hand", [0.82, 1.44, -0.02]),
    ("MiddleIntermediate", "MiddleProximal", [0.86, 1.44, -0.02]),
    ("UpperLeg", "Hips", [0.1, 0.92, 0.0]),
    ("LowerLeg", "UpperLeg", [0.1, 0.5, 0.0]),
    ("Foot", "LowerLeg", [0.1, 0.09, 0.0]),
    ("Toes", "Foot", [0.1, 0.02, 0.13]),
];
const CENTRAL: usize = 7;

/// A name for each role, or `-` for none, and the marks that stand for `@` on each side.
#[derive(Clone, Copy)]
pub struct Names(pub &'static str, pub [&'static str; 2]);

pub const MIXAMO: Names = Names(
    "- Hips Spine Spine1 Spine2 Neck Head @Shoulder @Arm @ForeArm - @Hand @HandThumb1 @HandThumb2 \
     @HandThumb3 @HandIndex1 @HandIndex2 @HandIndex3 @HandMiddle1 @HandMiddle2 @UpLeg @Leg @Foot \
     @ToeBase",
    ["Left", "Right"],
);
pub const UNREAL: Names = Names(
    "root pelvis spine_01 spine_02 spine_03 neck_01 head clavicle_@ upperarm_@ lowerarm_@ \
     lowerarm_twist_01_@ hand_@ thumb_01_@ thumb_02_@ thumb_03_@ index_01_@ index_02_@ index_03_@ \
     middle_01_@ middle_02_@ thigh_@ calf_@ foot_@ ball_@",
    ["l", "r"],
);
pub const KAYKIT: Names = Names(
    "root hips spine - chest - head - upperarm.@ lowerarm.@ - wrist.@ - - - - - - - - upperleg.@ \
     lowerleg.@ foot.@ toes.@",
    ["l", "r"],
);

/// How a rig is built.
#[derive(Clone, Copy)]
pub struct Style {
    pub names: Names,
    pub prefix: &'static str,
    /// Units in a metre.
    pub unit: f32,
    /// Multiplies the length of the legs.
    pub legs: f32,
    /// Radians that the arms hang below level.
    pub droop: f32,
    /// Turns the whole rig.
    pub turn: Quat,
    /// With a seed, every joint has axes of its own.
    pub axes: Option<u32>,
}

impl Style {
    pub fn new(names: Names) -> Self {
        let turn = Quat::IDENTITY;
        Self { names, prefix: "", unit: 1.0, legs: 1.0, droop: 0.0, turn, axes: None }
    }

    pub fn build(self) -> Rig {
        let mut rig =
            Rig { source: Source::default(), roles: Vec::new(), axes: Vec::new(), style: self };
        let (names, mut placed): (Vec<_>, Vec<(Vec3, Quat)>) =
            (self.names.0.split(' ').collect(), Vec::new());
        let sides = [None, Some(0), Some(1)].into_iter();
        let all = sides.flat_map(|side| (0..BODY.len()).map(move |at| (side, at)));
        for (side, at) in all.filter(|&(side, at)| side.is_some() == (at >= CENTRAL)) {
            if names[at] == "-" {
                continue;
            }
            let above = std::iter::successors(Some(at), |&at| row(BODY[at].1)).skip(1);
            let parent = above.filter_map(|at| rig.find(&role(side, at))).next();
            let (position, stance) = self.place(side, at);
            let seed = self.axes.map(|seed| (seed as usize + 7 * placed.len()) as f32);
            let axes = seed.map_or(Quat::IDENTITY, |it| {
                Quat::from_xyzw(it.sin(), (2.0 * it).cos(), (3.0 * it).sin(), 0.5).normalize()
            });
            let (origin, frame) = parent.map_or((Vec3::ZERO, Quat::IDENTITY), |it| placed[it]);
            let mark = side.map_or("", |side| self.names.1[side]);
            let name = format!("{}{}", self.prefix, names[at].replace('@', mark));
            let mut joint = Joint::new(name.replace('~', " "), parent);
            joint.node = placed.len() as u32;
            joint.translation = (frame.inverse() * (position - origin)).to_array();
            joint.rotation = (frame.inverse() * stance * axes).to_array();
            placed.push((position, stance * axes));
            rig.source.joints.push(joint);
            rig.roles.push(role(side, at));
            rig.axes.push(axes);
        }
        rig
    }

    /// A role's place at rest, and how far it is turned from the T-pose.
    fn place(&self, side: Option<usize>, at: usize) -> (Vec3, Quat) {
        let [hip, ankle] = ["UpperLeg", "Foot"].map(|it| row(it).map_or(0.0, |at| BODY[at].2[1]));
        let sign = if side == Some(1) { -1.0 } else { 1.0 };
        let (mut place, mut stance) = (Vec3::from(BODY[at].2), Quat::IDENTITY);
        if (CENTRAL + 1..BODY.len() - 4).contains(&at) {
            let shoulder = Vec3::from(BODY[CENTRAL + 1].2);
            place = shoulder + Quat::from_rotation_z(-self.droop) * (place - shoulder);
            stance = Quat::from_rotation_z(-self.droop * sign);
        }
        place.y += (self.legs - 1.0) * (BODY[at].2[1].clamp(ankle, hip) - ankle);
        place.x *= sign;
        (self.turn * place * self.unit, self.turn * stance)
    }
}

fn row(role: &str) -> Option<usize> {
    BODY.iter().position(|row| row.0 == role)
}

fn role(side: Option<usize>, at: usize) -> String {
    let side = side.filter(|_| at >= CENTRAL).map_or("", |side| ["Left", "Right"][side]);
    format!("{side}{}", BODY[at].0)
}

#[derive(Clone)]
pub struct Rig {
    pub source: Source,
    /// For each joint, such as `LeftHand`.
    pub roles: Vec<String>,
    /// Each joint's rotation in the T-pose, before the rig is turned.
    pub axes: Vec<Quat>,
    pub style: Style,
}

impl Rig {
    pub fn find(&self, role: &str) -> Option<usize> {
        self.roles.iter().position(|it| it == role)
    }

    pub fn joint(&self, role: &str) -> usize {
        self.find(role).unwrap_or_else(|| panic!("no {role}"))
    }
}

/// A role and those above it in a full body, upwards.
pub fn lineage(of: &str) -> Vec<String> {
    let side = ["Left", "Right"].iter().position(|side| of.starts_with(side));
    let first = row(of.trim_start_matches("Left").trim_start_matches("Right"));
    std::iter::successors(first, |&at| row(BODY[at].1)).map(|at| role(side, at)).collect()
}
