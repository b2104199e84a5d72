//! Inverse kinematics: small jobs that change a pose, between blending and making matrices.
//!
//! [`TwoBone`] puts a hand or a foot on a target, and [`Aim`] turns a head or a gun to one. Targets
//! are in model space. The jobs allocate nothing, keep no state, and give the same bits everywhere.
//! They assume nothing of a rig's bone axes or scale.
//!
//! ```
//! use bitanim::pose::{ClipSet, ik::TwoBone};
//!
//! /// Raises a foot onto a step, and keeps it facing as it was.
//! fn step_up(clips: &ClipSet, pose: &mut [f32], leg: [usize; 3]) -> Result<(), bitanim::Error> {
//!     let [hip, knee, foot] = leg;
//!     let [x, y, z] = clips.model_position(pose, foot)?;
//!     let facing = clips.model_rotation(pose, foot)?;
//!     TwoBone::new(hip, knee, foot).reach(clips, pose, [x, y + 0.2, z])?;
//!     clips.set_model_rotation(pose, foot, facing)
//! }
//! ```

mod aim;
mod model_space;
mod space;
mod two_bone;
mod vector;

pub use aim::Aim;
pub use two_bone::TwoBone;
