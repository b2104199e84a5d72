//! Blend spaces and selections, which states and other blends play.

use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::BlendMode;
use super::defaults::{is_default, is_one, is_true, one, yes};

/// A blend that can be named wherever a clip can. It has one of `blend_1d`, `blend_2d` and `select`.
///
/// ```
/// use bitanim::definition::{Blend, Blend2d, BlendMode, BlendPoint, Definition, State};
///
/// let strafe = Blend2d::new("x", "y", [("idle", (0.0, 0.0)), ("walk", (0.0, 1.4))])
///     .point(BlendPoint::new("walk", (0.0, -1.4)).speed(-1.0))
///     .mode(BlendMode::Directional);
/// let definition =
///     Definition::builder().blend(Blend::blend_2d("strafe", strafe)).state(State::new("Move").clip("strafe"));
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Blend {
    /// Unique among blends and clips.
    pub name: String,
    /// Clips mixed along one parameter.
    #[serde(default, skip_serializing_if = "is_default")]
    pub blend_1d: Option<Blend1d>,
    /// Clips mixed over two parameters.
    #[serde(default, skip_serializing_if = "is_default")]
    pub blend_2d: Option<Blend2d>,
    /// One of several clips or blends, picked when the state is entered.
    #[serde(default, skip_serializing_if = "is_default")]
    pub select: Option<Select>,
}

/// Blends the two points on either side of a parameter, and clamps beyond the ends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Blend1d {
    /// A float parameter.
    pub param: String,
    /// The default, or `Nearest`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub mode: BlendMode,
    /// In any order.
    pub points: Vec<BlendPoint<f32>>,
}

/// Blends points that lie on a plane.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Blend2d {
    /// The float parameter for the first coordinate.
    pub x: String,
    /// The float parameter for the second coordinate.
    pub y: String,
    /// How the points share the weight.
    #[serde(default, skip_serializing_if = "is_default")]
    pub mode: BlendMode,
    /// In any order.
    pub points: Vec<BlendPoint<(f32, f32)>>,
}

/// A clip's place in a blend space.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BlendPoint<At> {
    /// The name of a clip or a [`Blend`].
    pub clip: String,
    /// Where the clip has all the weight.
    pub at: At,
    /// Divides the clip's duration. Below zero, it plays backwards.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub speed: f32,
    /// If false, the clip runs on its own time, and lends nothing to the cycle.
    #[serde(default = "yes", skip_serializing_if = "is_true")]
    pub sync: bool,
}

/// Picks one of several clips or blends when a state is entered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Select {
    /// An int parameter, which is clamped to the options.
    pub param: String,
    /// Names of clips or [`Blend`]s, counted from 0.
    pub options: Vec<String>,
}

impl Blend {
    /// A named blend along one parameter.
    pub fn blend_1d(name: impl Into<String>, blend: Blend1d) -> Self {
        Self { name: name.into(), blend_1d: Some(blend), blend_2d: None, select: None }
    }

    /// A named blend over two parameters.
    pub fn blend_2d(name: impl Into<String>, blend: Blend2d) -> Self {
        Self { name: name.into(), blend_1d: None, blend_2d: Some(blend), select: None }
    }

    /// A named selection.
    pub fn select(name: impl Into<String>, select: Select) -> Self {
        Self { name: name.into(), blend_1d: None, blend_2d: None, select: Some(select) }
    }
}

impl Blend1d {
    /// Clips, each at its value of `param`.
    pub fn new(
        param: impl Into<String>,
        points: impl IntoIterator<Item = (impl Into<String>, f32)>,
    ) -> Self {
        let points = points.into_iter().map(|(clip, at)| BlendPoint::new(clip, at)).collect();
        Self { param: param.into(), mode: BlendMode::default(), points }
    }

    /// Adds a point.
    #[must_use]
    pub fn point(mut self, point: BlendPoint<f32>) -> Self {
        self.points.push(point);
        self
    }

    /// Sets how the points share the weight.
    #[must_use]
    pub fn mode(self, mode: BlendMode) -> Self {
        Self { mode, ..self }
    }
}

impl Blend2d {
    /// Clips, each at its values of `x` and `y`.
    pub fn new(
        x: impl Into<String>,
        y: impl Into<String>,
        points: impl IntoIterator<Item = (impl Into<String>, (f32, f32))>,
    ) -> Self {
        let points = points.into_iter().map(|(clip, at)| BlendPoint::new(clip, at)).collect();
        Self { x: x.into(), y: y.into(), mode: BlendMode::default(), points }
    }

    /// Adds a point.
    #[must_use]
    pub fn point(mut self, point: BlendPoint<(f32, f32)>) -> Self {
        self.points.push(point);
        self
    }

    /// Sets how the points share the weight.
    #[must_use]
    pub fn mode(self, mode: BlendMode) -> Self {
        Self { mode, ..self }
    }
}

impl<At> BlendPoint<At> {
    /// A clip at a place.
    pub fn new(clip: impl Into<String>, at: At) -> Self {
        Self { clip: clip.into(), at, speed: 1.0, sync: true }
    }

    /// Sets the clip's rate of play.
    #[must_use]
    pub fn speed(self, speed: f32) -> Self {
        Self { speed, ..self }
    }

    /// Sets whether the clip shares the state's phase.
    #[must_use]
    pub fn sync(self, sync: bool) -> Self {
        Self { sync, ..self }
    }
}

impl Select {
    /// The option that `param` counts to.
    pub fn new(
        param: impl Into<String>,
        options: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self { param: param.into(), options: options.into_iter().map(Into::into).collect() }
    }
}
