//! The same character in Fyrox: two animations, and a machine that fades from one to the other.

use bitanim::definition::source::{self, Source, Target};
use bitanim::pose::Transform;
use fyrox_animation::container::{TrackDataContainer, TrackValueKind};
use fyrox_animation::core::math::curve::{CurveKey, CurveKeyKind};
use fyrox_animation::core::pool::{ErasedHandle, Handle};
use fyrox_animation::machine::{Machine, Parameter, PoseNode, State, Transition};
use fyrox_animation::track::{Track, TrackBinding};
use fyrox_animation::value::{TrackValue, ValueBinding};
use fyrox_animation::{Animation, AnimationContainer};

/// A fade so long that no benchmark sees its end.
const FADE_SECONDS: f32 = 1e6;

/// A clip. Its clones share their keys, as the characters of a game do.
pub type Clip = Animation<ErasedHandle>;

/// One of the source's clips, key for key.
pub fn clip(source: &source::Animation) -> Clip {
    let mut clip = Clip::default();
    for track in &source.tracks {
        let (joint, kind, binding) = match track.target {
            Target::Rotation(at) => (at, TrackValueKind::UnitQuaternion, ValueBinding::Rotation),
            Target::Translation(at) => (at, TrackValueKind::Vector3, ValueBinding::Position),
            Target::Scale(at) => (at, TrackValueKind::Vector3, ValueBinding::Scale),
            _ => unreachable!("the character has no morph weights"),
        };
        let mut curves = TrackDataContainer::new(kind);
        for (component, curve) in curves.curves_mut().iter_mut().enumerate() {
            let values = track.values.iter().skip(component).step_by(kind.components_count());
            let key = |(&time, &value)| CurveKey::new(time, value, CurveKeyKind::Linear);
            *curve = track.times.iter().zip(values).map(key).collect::<Vec<_>>().into();
        }
        clip.add_track_with_binding(TrackBinding::new(node(joint)), Track::new(curves, binding));
    }
    clip.fit_length_to_content();
    clip
}

fn node(joint: usize) -> ErasedHandle {
    ErasedHandle::new(joint as u32, 1)
}

pub struct Character {
    machine: Machine<ErasedHandle>,
    animations: AnimationContainer<ErasedHandle>,
    playing: [Handle<Clip>; 2],
}

impl Character {
    /// A character whose fade has come as far as `progress`, from 0 to 1.
    pub fn new(clips: &[Clip; 2], progress: f32) -> Self {
        let (mut machine, mut animations) = (Machine::new(), AnimationContainer::new());
        let playing = clips.clone().map(|clip| animations.add(clip));
        let layer = &mut machine.layers_mut()[0];
        let [from, to] = playing.map(|clip| {
            let node = layer.add_node(PoseNode::make_play_animation(clip));
            layer.add_state(State::new("", node))
        });
        layer.add_transition(Transition::new("", from, to, FADE_SECONDS, "go"));
        machine.set_parameter("go", Parameter::Rule(true));
        machine.evaluate_pose(&mut animations, progress * FADE_SECONDS);
        Self { machine, animations, playing }
    }

    /// Sets the times that the next tick shows: Fyrox samples first, and moves its clocks after.
    pub fn seek(&mut self, times: [f32; 2]) {
        for (clip, time) in self.playing.into_iter().zip(times) {
            self.animations.get_mut(clip).set_time_position(time);
        }
    }

    pub fn tick(&mut self) {
        std::hint::black_box(self.machine.evaluate_pose(&mut self.animations, 1.0 / 60.0));
    }

    /// A joint's local transform, as the engine would apply the last pose over the rest pose.
    pub fn joint(&self, source: &Source, joint: usize) -> Transform {
        let source::Joint { translation, rotation, scale, .. } = source.joints[joint];
        let mut local = Transform { translation, rotation, scale };
        for bound in &self.machine.pose().poses()[&node(joint)].values.values {
            match (&bound.binding, bound.value.clone()) {
                (ValueBinding::Position, TrackValue::Vector3(it)) => local.translation = it.into(),
                (ValueBinding::Scale, TrackValue::Vector3(it)) => local.scale = it.into(),
                (_, TrackValue::UnitQuaternion(it)) => local.rotation = it.coords.into(),
                _ => unreachable!("the clips have no other tracks"),
            }
        }
        local
    }
}
