//! The small enums that definitions and tables share.

use serde::{Deserialize, Serialize};

use super::record::record_enum;

/// How the destination's weight rises through a fade, as a function of its progress `p`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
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
record_enum!(impl Curve { Linear, SmoothStep, EaseIn, EaseOut, Inertial });

impl Curve {
    /// The destination's weight at that progress.
    #[inline]
    pub(crate) fn weight(self, p: f32) -> f32 {
        match self {
            Self::Linear => p,
            Self::SmoothStep => p * p * (3.0 - 2.0 * p),
            Self::EaseIn => p * p,
            Self::EaseOut => p * (2.0 - p),
            Self::Inertial => 1.0,
        }
    }

    /// The mean of [`Self::weight`] between two progresses. Simpson's rule is exact for cubics.
    pub(crate) fn mean_weight(self, from: f32, to: f32) -> f32 {
        (self.weight(from) + 4.0 * self.weight((from + to) * 0.5) + self.weight(to)) / 6.0
    }
}

/// How a layer combines with those below it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum LayerBlend {
    /// Its pose replaces theirs.
    #[default]
    Override,
    /// Its difference from a reference pose is added to theirs.
    Additive,
}
record_enum!(impl LayerBlend { Override, Additive });

/// How the points of a blend space share the weight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum BlendMode {
    /// The corners of the triangle that holds the input, or on a line its two neighbours.
    #[default]
    Triangles,
    /// Gradient bands, for two parameters that mean different things.
    Free,
    /// Gradient bands of speed and angle, for a velocity.
    Directional,
    /// The nearest point alone.
    Nearest,
}
record_enum!(impl BlendMode { Triangles, Free, Directional, Nearest });
