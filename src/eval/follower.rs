//! How a rig keeps up with a tick.

use super::View;
use super::playback::mix::LayerMix;
use super::words::layer::Layers;

/// Told of each step of a tick. In edition 2 there may be many instants, with time between them.
#[expect(unused_variables, reason = "the names document the methods")]
pub(crate) trait Follower {
    /// The layer is about to change state, for the first time at this instant.
    fn leaving(&mut self, layer: &LayerMix) {}

    /// The instant is settled, and those layers changed state.
    fn switched(&mut self, view: &View, layers: Layers) {}

    /// The clocks are about to play that many seconds, in which no layer changes state.
    fn playing(&mut self, view: &View, seconds: f32) {}

    /// They have played them, and any fade that this ended is gone.
    fn played(&mut self, view: &View, seconds: f32) {}
}

impl Follower for () {}
