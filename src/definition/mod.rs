//! What an author writes. The types mirror the RON format field for field, and a [`Builder`] makes
//! them in code.

mod blend;
mod builder;
mod clip;
mod code;
mod condition;
mod library;
mod machine;
mod parameter;
pub mod source;
mod state;
mod transition;
mod wording;

pub use blend::{Blend, Blend1d, Blend2d, BlendPoint, Select};
pub use builder::Builder;
pub use clip::{Clip, Cue};
pub use code::Code;
pub use condition::Condition;
pub use library::{JointPair, Library, Retarget};
pub use machine::{Definition, Group, Layer, LayerSpace, MaskEntry, RootAxis, RootMotionSettings};
pub use parameter::{Action, Lifetime, Parameter};
pub use state::State;
pub use transition::Transition;

pub use crate::table::kinds::{BlendMode, Curve, LayerBlend};

/// Defaults for serde, and the tests that keep them out of written RON.
mod defaults {
    pub fn one() -> f32 {
        1.0
    }

    pub fn yes() -> bool {
        true
    }

    pub fn is_one(value: &f32) -> bool {
        *value == 1.0
    }

    pub fn is_true(value: &bool) -> bool {
        *value
    }

    pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
        *value == T::default()
    }
}
