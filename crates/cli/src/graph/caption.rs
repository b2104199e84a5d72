//! What is written on states, transitions and layers.

use std::fmt::Display;

use bitanim::definition::{Clip, Condition, Curve, Layer, LayerBlend, State, Transition};

use super::text::{Caption, Role};

pub fn state(state: &State, clips: &[Clip]) -> Caption {
    let mut caption = named(&state.name);
    let (axes, clips) = motion(state, clips);
    if let Some(axes) = axes {
        caption.push(Role::Detail, &format!("blend by {axes}"));
    }
    let mut facts = Vec::from_iter(clips);
    facts.extend((!state.looping).then(|| "no loop".to_owned()));
    facts.extend((state.speed != 1.0).then(|| format!("×{}", state.speed)));
    facts.extend(state.speed_param.iter().map(|param| format!("×{param}")));
    push_details(&mut caption, &facts);
    for (moment, actions) in [("enter", &state.on_enter), ("exit", &state.on_exit)] {
        if !actions.is_empty() {
            caption.push(Role::Detail, &format!("{moment}: {}", list(actions)));
        }
    }
    caption
}

/// The parameters of a state's blend space, and the clips that it plays.
fn motion(state: &State, clips: &[Clip]) -> (Option<String>, Option<String>) {
    if let Some(blend) = &state.blend_1d {
        (Some(blend.param.clone()), Some(list(blend.points.iter().map(|point| &point.clip))))
    } else if let Some(blend) = &state.blend_2d {
        (Some(list([&blend.x, &blend.y])), Some(list(blend.points.iter().map(|point| &point.clip))))
    } else if let Some(index) = state.clip_index {
        let name = clips.get(index as usize).map(|clip| clip.name.clone());
        (None, Some(name.unwrap_or_else(|| format!("clip {index}"))))
    } else {
        (None, state.clip.clone())
    }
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

pub fn layer(layer: &Layer) -> Caption {
    let mut caption = named(&layer.name);
    let additive = layer.blend == LayerBlend::Additive;
    let mut facts = Vec::from_iter(additive.then(|| "additive".to_owned()));
    facts.extend(match (&layer.weight_param, layer.weight) {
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

pub fn named(name: &str) -> Caption {
    let mut caption = Caption::default();
    caption.push(Role::Name, name);
    caption
}

fn push_details(caption: &mut Caption, facts: &[String]) {
    if !facts.is_empty() {
        caption.push(Role::Detail, &facts.join(" · "));
    }
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
