//! What a state plays, and when. It yields the [mix](mix::LayerMix), which the host, root motion
//! and the pose all read.
//!
//! An entry is a [`Motion`](motion::Motion): a clock, and a clip or a tree of blends. Weighing the
//! tree makes it [`Playing`](playing::Playing): a flat list of clips that follow that clock.

pub(crate) mod advance;
pub(crate) mod bands;
mod blend_space;
pub(crate) mod clock;
pub(crate) mod cues;
pub(crate) mod entering;
pub(crate) mod events;
mod laps;
pub(crate) mod markers;
pub(crate) mod marks;
pub(crate) mod mix;
pub(crate) mod motion;
pub(crate) mod part;
pub(crate) mod past;
pub(crate) mod playing;
pub(crate) mod progress;
pub(crate) mod shares;
pub(crate) mod smoothing;
pub(crate) mod sprite;
mod ties;
pub(crate) mod tree;
