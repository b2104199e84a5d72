//! A skeleton at one moment of a clip that is not baked.

use bitanim::definition::source::{Animation, Joint, Target};
use bitanim::pose::ClipSet;
use glam::{DAffine3, DMat3, DMat4, DQuat, DVec3};

use super::keys::{Moment, unit};

/// Where each joint is in model space, at a time on the clip's own timeline.
pub fn model_positions(joints: &[Joint], clip: &Animation, time: f32) -> Vec<[f32; 3]> {
    let pose = Pose::at(joints, clip, time);
    (0..joints.len()).map(|joint| pose.position(joint).as_vec3().to_array()).collect()
}

/// The skeleton of a baked set, at rest.
pub fn joints_of(set: &ClipSet) -> Vec<Joint> {
    let joint = |index| {
        let mut joint = Joint::new(set.joint_name(index).unwrap_or_default(), set.parent(index));
        if let Ok(rest) = set.rest_joint(index) {
            (joint.translation, joint.rotation, joint.scale) =
                (rest.translation, rest.rotation, rest.scale);
        }
        joint
    };
    (0..set.joint_count()).map(joint).collect()
}

/// A joint, relative to its parent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Local {
    pub translation: DVec3,
    pub rotation: DQuat,
    pub scale: DVec3,
}

impl Local {
    pub fn at_rest(joint: &Joint) -> Self {
        Self {
            translation: DVec3::from_array(joint.translation.map(f64::from)),
            rotation: unit(joint.rotation.map(f64::from)),
            scale: DVec3::from_array(joint.scale.map(f64::from)),
        }
    }

    /// Gives the joint a rotation in model space.
    pub fn turn_to(&mut self, rotation: DQuat, parent: &Placed) {
        self.rotation = (parent.rotation.inverse() * rotation * self.flip().inverse()).normalize();
    }

    /// Gives the joint a place in model space, unless its parent is scaled to nothing.
    pub fn move_to(&mut self, position: DVec3, parent: &Placed) {
        if parent.matrix.matrix3.determinant() != 0.0 {
            self.translation = parent.matrix.inverse().transform_point3(position);
        }
    }

    /// The half turn that negative scales amount to, but for a reflection through the origin,
    /// which leaves every rotation as it is.
    pub fn flip(&self) -> DQuat {
        match self.scale.is_negative_bitmask() {
            0b001 | 0b110 => DQuat::from_xyzw(1.0, 0.0, 0.0, 0.0),
            0b010 | 0b101 => DQuat::from_xyzw(0.0, 1.0, 0.0, 0.0),
            0b100 | 0b011 => DQuat::from_xyzw(0.0, 0.0, 1.0, 0.0),
            _ => DQuat::IDENTITY,
        }
    }
}

/// A joint, in model space.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placed {
    pub matrix: DAffine3,
    pub rotation: DQuat,
}

impl Placed {
    pub const ORIGIN: Self = Self { matrix: DAffine3::IDENTITY, rotation: DQuat::IDENTITY };

    pub fn child(&self, local: &Local) -> Self {
        let Local { translation, rotation, scale } = *local;
        let matrix = DAffine3::from_scale_rotation_translation(scale, rotation, translation);
        Self { matrix: self.matrix * matrix, rotation: self.rotation * rotation * local.flip() }
    }
}

/// Every joint, in both spaces.
#[derive(Clone, Debug)]
pub(super) struct Pose {
    pub locals: Vec<Local>,
    pub placed: Vec<Placed>,
}

impl Pose {
    pub fn new(joints: &[Joint], locals: Vec<Local>) -> Self {
        let mut pose = Self { placed: Vec::with_capacity(locals.len()), locals };
        for (index, joint) in joints.iter().enumerate() {
            pose.placed.push(pose.frame(joint.parent).child(&pose.locals[index]));
        }
        pose
    }

    pub fn rest(joints: &[Joint]) -> Self {
        Self::new(joints, joints.iter().map(Local::at_rest).collect())
    }

    pub fn at(joints: &[Joint], clip: &Animation, time: f32) -> Self {
        let mut locals: Vec<_> = joints.iter().map(Local::at_rest).collect();
        for track in clip.tracks.iter().filter(|track| !track.times.is_empty()) {
            let moment = Moment::new(track, time);
            match track.target {
                Target::Translation(joint) => locals[joint].translation = moment.vector(),
                Target::Rotation(joint) => locals[joint].rotation = moment.rotation(),
                Target::Scale(joint) => locals[joint].scale = moment.vector(),
                _ => {}
            }
        }
        Self::new(joints, locals)
    }

    /// The bones as they are at rest, but with some joints turned to a rotation in model space.
    pub fn turned(joints: &[Joint], rotation: impl Fn(usize) -> Option<DQuat>) -> Self {
        let mut pose = Self { locals: Vec::new(), placed: Vec::new() };
        for (index, joint) in joints.iter().enumerate() {
            let (parent, mut local) = (pose.frame(joint.parent), Local::at_rest(joint));
            rotation(index).inspect(|&rotation| local.turn_to(rotation, &parent));
            pose.placed.push(parent.child(&local));
            pose.locals.push(local);
        }
        pose
    }

    /// As the mesh was bound. Only rotations are taken, since a skin's space may have any scale.
    pub fn bound(joints: &[Joint]) -> Self {
        Self::turned(joints, |joint| {
            let inverse = DMat4::from_cols_array(&joints[joint].inverse_bind?.map(f64::from));
            let linear = DMat3::from_mat4(inverse);
            let (x, y) = (linear.x_axis.try_normalize()?, linear.y_axis.try_normalize()?);
            let rotation = DQuat::from_mat3(&DMat3::from_cols(x, y, x.cross(y)));
            (linear.determinant() > 0.0).then(|| unit(rotation.to_array()).inverse())
        })
    }

    /// A joint's space or, with none, the model's.
    pub fn frame(&self, joint: Option<usize>) -> Placed {
        joint.map_or(Placed::ORIGIN, |joint| self.placed[joint])
    }

    pub fn position(&self, joint: usize) -> DVec3 {
        self.placed[joint].matrix.translation
    }

    pub fn rotation(&self, joint: usize) -> DQuat {
        self.placed[joint].rotation
    }

    /// From one joint to another.
    pub fn offset(&self, from: usize, to: usize) -> DVec3 {
        self.position(to) - self.position(from)
    }

    pub fn midpoint(&self, [a, b]: [usize; 2]) -> DVec3 {
        self.position(a).midpoint(self.position(b))
    }
}
