//! Reads everything that a character shows, and checks as much as its origin promises.

use std::hint::black_box;

use bitanim::pose::ClipSet;
use bitanim::{Error, LayerView, Machine};

use crate::Origin;

/// Room for rounding in a sum of weights.
const SLACK: f32 = 1e-3;

impl Origin {
    /// The value of a call that may fail only on forged data.
    #[track_caller]
    pub(crate) fn allow<T>(self, outcome: Result<T, Error>) -> Option<T> {
        assert!(self == Self::Forged || outcome.is_ok(), "refused: {:?}", outcome.err());
        outcome.ok()
    }

    #[track_caller]
    pub(crate) fn require_numbers(self, what: &str, floats: &[f32]) {
        let is_sound = || !floats.iter().any(|float| float.is_nan());
        assert!(self == Self::Forged || is_sound(), "NaN in {what}: {floats:?}");
    }

    #[track_caller]
    pub(crate) fn require_weight(self, what: &str, weight: f32) {
        let is_sound = (0.0..=1.0 + SLACK).contains(&weight);
        assert!(self == Self::Forged || is_sound, "{what} is {weight}");
    }
}

pub(crate) fn layer(machine: &Machine, clips: Option<&ClipSet>, layer: LayerView, origin: Origin) {
    origin.require_weight("a layer's weight", layer.weight());
    origin.require_weight("a fade's progress", layer.fade_progress().unwrap_or(0.0));
    origin.require_weight("a phase", layer.phase().unwrap_or(0.0));
    origin.require_numbers("a layer's clocks", &[layer.seconds_in_state(), layer.cycles_played()]);
    black_box((layer.has_played(1.0), layer.has_lasted(1.0), layer.passed_phase(0.9, 0.1)));

    let mut total = 0.0;
    for playing in layer.clips() {
        origin.require_weight("a clip's weight", playing.weight());
        total += playing.weight();
        let time = black_box((playing.time(), playing.frame())).0;
        // The time is on the file's timeline. In edition 2 a clip may start late, so only the
        // clip set knows where it ends.
        let end = match clips {
            Some(clips) => clips.duration(playing.clip().index().into()),
            None => machine.duration(playing.clip()).filter(|_| machine.edition() == 1),
        };
        let end = end.unwrap_or(f32::INFINITY);
        let is_sound = (0.0..=end + SLACK).contains(&time);
        assert!(origin == Origin::Forged || is_sound, "{time} s into {end} s");
    }
    origin.require_weight("the sum of a layer's weights", total);
}

pub(crate) fn pose(clips: &ClipSet, pose: &[f32], origin: Origin) {
    origin.require_numbers("the pose", pose);
    let mut model = vec![[0.0; 16]; clips.joint_count()];
    let mut skinning = model.clone();
    origin.allow(clips.local_to_model(pose, &mut model));
    origin.allow(clips.skinning_matrices(&model, &mut skinning));
    black_box(origin.allow(clips.morph_weights(pose)));

    // A snapshot may hold any finite transforms, and their product can overflow.
    if origin == Origin::Honest {
        origin.require_numbers("the matrices", skinning.as_flattened());
        for joint in 0..clips.joint_count() {
            let rotation = clips.joint(pose, joint).expect("the joint exists").rotation;
            let norm: f32 = rotation.iter().map(|it| it * it).sum();
            assert!((norm - 1.0).abs() < 0.01, "joint {joint} has the rotation {rotation:?}");
        }
    }
}
