//! The small enums that definitions and tables share.

use serde::{Deserialize, Serialize};

/// How the destination's weight rises through a fade, as a function of its progress `p`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Curve {
    /// `p`.
    #[default]
    Linear,
    /// `3p² - 2p³`.
    SmoothStep,
    /// `p²`.
    EaseIn,
    /// `1 - (1 - p)²`.
    EaseOut,
    /// Only the destination plays, and the pose's offset from it decays to nothing.
    Inertial,
}

/// How a layer combines with those below it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum LayerBlend {
    /// Its pose replaces theirs.
    #[default]
    Override,
    /// Its difference from a reference pose is added to theirs.
    Additive,
}
