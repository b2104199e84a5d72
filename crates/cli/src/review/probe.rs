//! Cuts a definition down to the states that one question needs.

use std::sync::Arc;

use bitanim::compile::{CompileError, Compiler};
use bitanim::definition::{Condition, Definition, Layer, State, Transition};
use bitanim::pose::ClipSet;

use super::conditions::timing;

/// While this guard is false, the probe's transition is never taken.
pub const ARMED: &str = "\0armed";
/// While this is true, every input is as the transition wants it.
pub const WANTED: &str = "\0wanted";
/// The name of the state that it leads to. Its sources are named by number.
pub const DESTINATION: &str = "to";

/// A compiled machine, without its clips. Its last layer is the one under review.
#[derive(Clone)]
pub struct Probe(pub Arc<[u8]>);

/// Makes the probes of one definition.
pub struct Workshop<'a> {
    /// All of the definition but its graphs. With no parameter declared, none is smoothed.
    shell: Definition,
    clips: ClipSet<'a>,
}

/// What goes into a probe.
pub struct Plan<'a> {
    /// The layer, unless it is the first, and the state that plays under it.
    pub over: Option<(&'a Layer, &'a State)>,
    pub sources: Vec<&'a State>,
    pub exit: Option<(&'a Transition, &'a State)>,
}

impl<'a> Workshop<'a> {
    pub fn new(definition: &Definition, clips: &ClipSet<'a>) -> Self {
        let mut shell = definition.clone();
        (shell.states, shell.groups, shell.transitions) = Default::default();
        (shell.layers, shell.parameters, shell.ground_speed) = Default::default();
        Self { shell, clips: *clips }
    }

    pub fn build(&self, plan: &Plan) -> Result<Probe, CompileError> {
        let sources = plan.sources.iter().enumerate();
        let sources = sources.map(|(index, state)| essence(state, index.to_string()));
        let states = sources.chain(plan.exit.map(|(_, to)| essence(to, DESTINATION.to_owned())));
        let (states, transitions) =
            (states.collect(), Vec::from_iter(plan.exit.map(|(it, _)| gated(it))));

        let mut probe = self.shell.clone();
        probe.initial_state = 0.to_string();
        if let Some((layer, below)) = plan.over {
            let mut top = Layer::new(&layer.name).weight(layer.weight).space(layer.space);
            (top.blend, top.mask) = (layer.blend, layer.mask.clone());
            (top.initial_state, top.states, top.transitions) = (0.to_string(), states, transitions);
            (probe.states, probe.layers) = (vec![essence(below, 0.to_string())], vec![top]);
        } else {
            (probe.states, probe.transitions) = (states, transitions);
        }
        let compiled = Compiler::new(&probe).clips(&self.clips).omit_clips(true).compile()?;
        Ok(Probe(compiled.into_blob().into()))
    }
}

/// What a state shows, under another name.
pub fn essence(state: &State, name: String) -> State {
    let mut essence = state.clone();
    (essence.name, essence.on_enter, essence.on_exit, essence.allow) =
        (name, vec![], vec![], vec![]);
    essence
}

/// The same fade at the same times, with the guards in place of the host's inputs.
fn gated(real: &Transition) -> Transition {
    let may = Condition::guard(WANTED) & Condition::All(timing(&real.conditions, true));
    // Another layer may hold a shared edge back for any time.
    let must = real.edge.is_none().then(|| Condition::All(timing(&real.conditions, false)));
    let when = Condition::guard(ARMED) & Condition::any(must.into_iter().chain([may]));
    let mut gated = Transition::to(DESTINATION).when(when).curve(real.curve).offset(real.offset);
    (gated.blend_duration, gated.sync) = (real.blend_duration, real.sync);
    gated
}
