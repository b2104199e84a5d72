//! The values of parameters at which a state is tried.

use std::collections::BTreeMap;

use bitanim::compile::Place;
use bitanim::definition::{Condition, Definition, Parameter, State};

use super::motion::{Motion, Motions};

/// A state with more clips than this is tried at an even spread of them.
const MOST_CLIPS: usize = 32;
/// Tried for a parameter that sets the phase.
const PHASES: [f32; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// Floats and ints, by name.
pub type Setting = BTreeMap<String, f32>;

/// One or more settings, which between them show each clip of the state at full weight.
pub fn of_state<'a>(
    definition: &Definition,
    motions: &Motions<'a>,
    state: &'a State,
) -> Vec<Setting> {
    let motion = motions.of(state, &Place::default());
    let mut settings = motion.map_or(vec![Setting::new()], |it| leaves(motions, &it, MOST_CLIPS));
    if let Some(name) = &state.speed_param {
        for setting in &mut settings {
            setting.entry(name.clone()).or_insert_with(|| usual_rate(definition, name));
        }
    }
    if let Some(name) = state.phase_param.as_ref().or(state.offset_param.as_ref()) {
        let with =
            |setting: &Setting| PHASES.map(|it| merged(setting, &[(name.clone(), it)].into()));
        settings = settings.iter().flat_map(with).collect();
    }
    settings
}

/// The default of a parameter that scales a speed, unless the host is plainly meant to set it.
pub fn usual_rate(definition: &Definition, parameter: &str) -> f32 {
    let default = definition.parameters.iter().find_map(|declared| match declared {
        Parameter::Float { name, default, .. } if name == parameter => Some(*default),
        _ => None,
    });
    default.filter(|&rate| rate != 0.0).unwrap_or(1.0)
}

/// Both, with the second where they differ.
pub fn merged(first: &Setting, second: &Setting) -> Setting {
    first.clone().into_iter().chain(second.clone()).collect()
}

/// The nearest setting that passes the plain comparisons among the conditions.
pub fn meeting(mut setting: Setting, conditions: &[Condition]) -> Setting {
    for condition in conditions {
        let (name, least, most) = match condition {
            Condition::FloatGreaterThan { param, threshold } => {
                (param, threshold.next_up(), f32::MAX)
            }
            Condition::FloatLessThan { param, threshold } => {
                (param, f32::MIN, threshold.next_down())
            }
            Condition::IntGreaterThan { param, value } => (param, *value as f32 + 1.0, f32::MAX),
            Condition::IntLessThan { param, value } => (param, f32::MIN, *value as f32 - 1.0),
            Condition::IntEquals { param, value } => (param, *value as f32, *value as f32),
            _ => continue,
        };
        if let Some(value) = setting.get_mut(name) {
            *value = value.max(least).min(most).max(f32::MIN);
        }
    }
    setting
}

/// At most that many, evenly spread, with the first and the last.
pub fn spread<T>(items: Vec<T>, most: usize) -> Vec<T> {
    let (gaps, kept_gaps) = (items.len().max(2) - 1, most.max(1) - 1);
    let slot = |index: usize| index * kept_gaps / gaps;
    let is_kept = |index: usize| items.len() <= most || index == 0 || slot(index) > slot(index - 1);
    let kept: Vec<_> = (0..items.len()).map(is_kept).collect();
    items.into_iter().zip(kept).filter_map(|(item, is_kept)| is_kept.then_some(item)).collect()
}

fn leaves<'a>(motions: &Motions<'a>, motion: &Motion<'a>, most: usize) -> Vec<Setting> {
    let branches = spread(motions.branches(motion), most);
    if branches.is_empty() {
        return vec![Setting::new()];
    }
    let below = branches.iter().flat_map(|branch| {
        let at = branch.at.iter().map(|&(name, value)| (name.to_owned(), value)).collect();
        let inner = leaves(motions, &branch.motion, most / branches.len());
        inner.into_iter().map(move |inner| merged(&inner, &at))
    });
    below.collect()
}
