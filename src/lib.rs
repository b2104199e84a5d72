//! An engine-agnostic animation state machine.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "alloc")]
pub mod compile;
#[cfg(feature = "alloc")]
pub mod definition;
mod error;
mod eval;
pub mod limits;
pub mod pose;
mod rig;
mod table;

pub use error::{Error, LoadError};
pub use eval::{
    BoolId, ClipId, Control, Event, EventId, FloatId, GuardId, Host, Id, Instance, IntId, Key,
    LayerId, LayerView, Loss, LossKind, Machine, ParameterId, PlayingClip, StateId, TriggerId,
    View,
};
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub use rig::SharedMachine;
pub use rig::{Buffer, Rig, RootMotion};
