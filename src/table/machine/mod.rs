//! The state machine's section of the blob.

mod graph;
mod motion;
mod parameters;
mod playback;
mod tables;
mod validate;

pub(crate) use graph::{
    Action, ActionKind, Gate, Layer, LayerFlags, Node, NodeKind, Row, RowFlags, Span, State,
    StateFlags,
};
pub(crate) use motion::{Clip, Cue, Point, Space, Triangle};
pub(crate) use parameters::{Bit, Comparisons, Parameter, ParameterKind, Slot, Trigger, order_key};
pub(crate) use playback::{Branch, BranchFlags, CueFlags, Fork, ForkFlags, Playback, Smoothed};
#[cfg(feature = "alloc")]
pub(crate) use playback::{CueRule, Drivers, Timing};
pub(crate) use tables::{NameKind, Tables};

/// In a `u16` index, nothing.
pub(crate) const NONE: u16 = u16::MAX;
