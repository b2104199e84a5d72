//! What is written on states, transitions and layers.

use bitanim::definition::{
    Condition, Curve, Definition, Layer, LayerBlend, LayerSpace, State, Transition,
};

use super::motion::Glossary;
use super::text::{Caption, Role, list};

pub fn state<'a>(state: &'a State, glossary: &Glossary<'a>) -> Caption {
    let mut caption = named(&state.name);
    let mut phrases = glossary.phrases(state);
    let mut facts = Vec::from_iter(phrases.pop());
    phrases.iter().for_each(|phrase| caption.push(Role::Detail, phrase));
    facts.extend((!state.looping).then(|| "no loop".to_owned()));
    facts.extend((state.speed != 1.0).then(|| format!("×{}", state.speed)));
    let inputs = [
        ("×", &state.speed_param),
        ("phase ", &state.phase_param),
        ("offset ", &state.offset_param),
    ];
    for (effect, param) in inputs {
        facts.extend(param.iter().map(|param| format!("{effect}{}", glossary.float(param))));
    }
    push_details(&mut caption, &facts);
    for (moment, actions) in [("enter", &state.on_enter), ("exit", &state.on_exit)] {
        if !actions.is_empty() {
            caption.push(Role::Detail, &format!("{moment}: {}", list(actions)));
        }
    }
    caption
}

pub fn folded(name: &str, states: usize) -> Caption {
    let mut caption = named(name);
    caption.push(Role::Detail, &format!("{states} state{}", if states == 1 { "" } else { "s" }));
    caption
}

/// `elsewhere` are the members that cannot be drawn inside it.
pub fn group(name: &str, entry: Option<&String>, elsewhere: &[&String]) -> Caption {
    let mut caption = named(name);
    if let Some(entry) = entry {
        caption.push(Role::Detail, &format!("entry: {entry}"));
    }
    if !elsewhere.is_empty() {
        caption.push(Role::Detail, &format!("also holds {}", list(elsewhere)));
    }
    caption
}

pub fn transition(transition: &Transition, on_shared_edge: bool) -> Caption {
    let mut caption = Caption::default();
    if let Some(edge) = transition.edge.as_ref().filter(|_| on_shared_edge) {
        caption.push(Role::SharedEdge, &format!("⇄ {edge}"));
    }
    if !(on_shared_edge && transition.conditions.is_empty()) {
        caption.push(Role::Condition, &Condition::All(transition.conditions.clone()).to_string());
    }
    push_details(&mut caption, &transition_facts(transition));
    caption
}

fn transition_facts(transition: &Transition) -> Vec<String> {
    let Transition { priority, curve, offset, .. } = transition;
    let mut facts = Vec::from_iter(transition.blend_duration.map(|seconds| match curve {
        Curve::Linear => format!("{seconds} s"),
        _ => format!("{seconds} s {curve:?}"),
    }));
    facts.extend((*priority != 0).then(|| format!("priority {priority}")));
    facts.extend((*offset != 0.0).then(|| format!("offset {offset}")));
    let switches = [
        (transition.sync, "sync"),
        (!transition.interruptible, "protected"),
        (transition.allow_self || transition.from == transition.to, "restarts"),
        (transition.release_entry, "releases flag"),
    ];
    facts.extend(switches.iter().filter(|(on, _)| *on).map(|(_, word)| (*word).to_owned()));
    facts.extend(transition.actions.iter().map(ToString::to_string));
    facts
}

pub fn base_layer(definition: &Definition) -> Caption {
    let mut caption = named(Definition::BASE_LAYER);
    let root_motion = definition.root_motion.as_ref().map(|root| match &root.axes {
        Some(axes) => format!("root motion {axes:?} of {}", root.joint),
        None => format!("root motion of {}", root.joint),
    });
    push_details(&mut caption, root_motion.as_slice());
    caption
}

pub fn layer(layer: &Layer, glossary: &Glossary) -> Caption {
    let mut caption = named(&layer.name);
    let additive = layer.blend == LayerBlend::Additive;
    let mut facts = Vec::from_iter(additive.then(|| "additive".to_owned()));
    facts.extend((layer.space == LayerSpace::Model).then(|| "model space".to_owned()));
    let weight_param = layer.weight_param.as_ref().map(|param| glossary.float(param));
    facts.extend(match (weight_param, layer.weight) {
        (None, 1.0) => None,
        (None, weight) => Some(format!("weight {weight}")),
        (Some(param), 1.0) => Some(format!("weight {param}")),
        (Some(param), weight) => Some(format!("weight {weight} × {param}")),
    });
    facts.extend(layer.mask.iter().map(|mask| {
        let joints = mask.iter().map(|entry| match entry.weight {
            1.0 => entry.joint.clone(),
            weight => format!("{} ×{weight}", entry.joint),
        });
        format!("mask [{}]", list(joints))
    }));
    push_details(&mut caption, &facts);
    caption
}

fn named(name: &str) -> Caption {
    let mut caption = Caption::default();
    caption.push(Role::Name, name);
    caption
}

fn push_details(caption: &mut Caption, facts: &[String]) {
    if !facts.is_empty() {
        caption.push(Role::Detail, &facts.join(" · "));
    }
}
