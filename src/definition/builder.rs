//! Writing a definition in code.

use alloc::string::String;
use alloc::vec::Vec;

use super::{
    Blend, Clip, Code, Condition, Definition, Group, Layer, Library, Parameter, RootAxis,
    RootMotionSettings, State, Transition,
};

/// Makes a [`Definition`] in code, one state and its ways out at a time.
///
/// Names are only resolved by the compiler, so a state can be named before it is defined, a flag
/// exists from its first use, and a mistake is a diagnostic, as it is in a file. Each layer starts
/// in its first state unless [`initial`](Self::initial) names another.
///
/// ```
/// use bitanim::definition::{Clip, Condition, Definition, State, Transition};
///
/// let definition = Definition::builder()
///     .clip(Clip::new("idle").duration(2.0))
///     .clip(Clip::new("run").duration(0.8).event("step", 0.25))
///     .clip(Clip::new("jump").duration(0.5))
///     .state(State::new("Idle").clip("idle"))
///     .on("IsRun", "Run")
///     .on("IsJump", "Jump")
///     .state(State::new("Run").clip("run"))
///     .on(!Condition::flag("IsRun") | "IsTired", Transition::to("Idle").fade(0.2))
///     .state(State::new("Jump").clip("jump").once())
///     .on_over("Idle")
///     .build();
///
/// assert_eq!(definition.initial_state, "Idle");
/// assert_eq!(definition.transitions[2].conditions[0].to_string(), "not IsRun or IsTired");
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    definition: Definition,
    /// What the next transition leaves. Empty until a state begins: the compiler reports that.
    from: String,
}

/// The parts that the base layer and the further ones share.
struct OpenLayer<'a> {
    initial_state: &'a mut String,
    states: &'a mut Vec<State>,
    groups: &'a mut Vec<Group>,
    transitions: &'a mut Vec<Transition>,
}

impl Definition {
    /// Starts an empty definition, in its first layer.
    pub fn builder() -> Builder {
        Builder::default()
    }
}

impl Builder {
    /// Sets the rules of timing. New definitions should ask for 2.
    pub fn edition(mut self, edition: u32) -> Self {
        self.definition.edition = Some(edition);
        self
    }

    /// Names the character's file.
    pub fn source(mut self, path: impl Into<String>) -> Self {
        self.definition.source = Some(path.into());
        self
    }

    /// Adds clips from other files.
    pub fn library(mut self, library: Library) -> Self {
        self.definition.libraries.push(library);
        self
    }

    /// Sets how far baking may move any joint in model space.
    pub fn tolerance(mut self, distance: f32) -> Self {
        self.definition.tolerance = Some(distance);
        self
    }

    /// Names the float that holds the character's speed over the ground.
    pub fn ground_speed(mut self, param: impl Into<String>) -> Self {
        self.definition.ground_speed = Some(param.into());
        self
    }

    /// Reports this joint's travel to the host, and takes it out of the pose.
    pub fn root_motion(mut self, joint: impl Into<String>) -> Self {
        self.definition.root_motion = Some(RootMotionSettings::new(joint));
        self
    }

    /// The same, for those axes alone.
    pub fn root_motion_on(
        mut self,
        joint: impl Into<String>,
        axes: impl IntoIterator<Item = RootAxis>,
    ) -> Self {
        let axes = Some(axes.into_iter().collect());
        self.definition.root_motion = Some(RootMotionSettings { joint: joint.into(), axes });
        self
    }

    /// Declares a parameter. Only one with a default or a lifetime needs it.
    pub fn parameter(mut self, parameter: Parameter) -> Self {
        self.definition.parameters.push(parameter);
        self
    }

    /// Adds to the clip table.
    pub fn clip(mut self, clip: Clip) -> Self {
        self.definition.clips.push(clip);
        self
    }

    /// Adds a blend, which states and other blends can then name as they would a clip.
    pub fn blend(mut self, blend: Blend) -> Self {
        self.definition.blends.push(blend);
        self
    }

    /// Silences a warning everywhere.
    pub fn allow(mut self, code: Code) -> Self {
        self.definition.allow.push(code);
        self
    }

    /// Begins a further layer: the states, groups and transitions that follow are its own.
    pub fn layer(mut self, layer: impl Into<Layer>) -> Self {
        self.definition.layers.push(layer.into());
        self.leaving("")
    }

    /// Starts the current layer in this state or group.
    pub fn initial(mut self, name: impl Into<String>) -> Self {
        *self.open_layer().initial_state = name.into();
        self
    }

    /// Begins a state: the transitions that follow leave it. A bare name plays nothing.
    pub fn state(mut self, state: impl Into<State>) -> Self {
        let state = state.into();
        let name = state.name.clone();
        let layer = self.open_layer();
        if layer.initial_state.is_empty() && layer.states.is_empty() {
            layer.initial_state.clone_from(&name);
        }
        layer.states.push(state);
        self.leaving(name)
    }

    /// Begins a group: the transitions that follow leave each of its members.
    pub fn group(mut self, group: Group) -> Self {
        let name = group.name.clone();
        self.open_layer().groups.push(group);
        self.leaving(name)
    }

    /// The transitions that follow leave every state of the layer.
    pub fn any_state(self) -> Self {
        self.leaving(Transition::ANY_STATE)
    }

    /// The transitions that follow leave this state or group, which is defined elsewhere.
    pub fn leaving(mut self, name: impl Into<String>) -> Self {
        self.from = name.into();
        self
    }

    /// Adds a way out, taken when `condition` holds: `"IsRun"`, `"!IsRun"`, a flag's number or any
    /// [`Condition`]. `to` is a name, or [`Transition::to`] with more to say.
    pub fn on(self, condition: impl Into<Condition>, to: impl Into<Transition>) -> Self {
        let mut transition = to.into();
        transition.conditions.splice(..0, condition.into().into_all());
        self.then(transition)
    }

    /// Adds a way out, taken when the clip is over. It also releases the flag that led into the
    /// state, so that a held flag plays a one-shot once.
    pub fn on_over(self, to: impl Into<Transition>) -> Self {
        self.on(Condition::ClipFinished, to.into().release_entry())
    }

    /// Adds a way out with no conditions but its own.
    pub fn then(self, to: impl Into<Transition>) -> Self {
        let from = self.from.clone();
        self.transition(Transition { from, ..to.into() })
    }

    /// Adds a transition to the current layer as it is, with its own `from`.
    pub fn transition(mut self, transition: Transition) -> Self {
        self.open_layer().transitions.push(transition);
        self
    }

    /// The definition, ready to compile or to write as RON.
    pub fn build(self) -> Definition {
        self.definition
    }

    fn open_layer(&mut self) -> OpenLayer<'_> {
        let Definition { initial_state, states, groups, transitions, layers, .. } =
            &mut self.definition;
        match layers.last_mut() {
            Some(Layer { initial_state, states, groups, transitions, .. }) => {
                OpenLayer { initial_state, states, groups, transitions }
            }
            None => OpenLayer { initial_state, states, groups, transitions },
        }
    }
}
