//! What a state plays, in words.

use std::collections::HashMap;

use bitanim::definition::{
    Blend, Blend1d, Blend2d, BlendMode, BlendPoint, Clip, Definition, Parameter, Select, State,
};

use super::text::list;

/// A state's caption spells out this many of the named blends that it reaches.
const MAX_NAMED_BLENDS: usize = 4;

/// The parts of a definition that states refer to by name.
pub struct Glossary<'a> {
    blends: HashMap<&'a str, &'a Blend>,
    clips: HashMap<&'a str, &'a Clip>,
    half_lives: HashMap<&'a str, f32>,
    /// What `clip_index` counts. With a source, that is not in the definition.
    numbered: &'a [Clip],
}

/// A blend or a selection.
struct Mix<'a> {
    /// Such as "blend by speed".
    rule: String,
    /// Each clip or blend in it, with what is special about it there.
    members: Vec<(&'a str, Vec<String>)>,
}

impl<'a> Glossary<'a> {
    pub fn new(definition: &'a Definition) -> Self {
        let half_life = |parameter: &'a Parameter| match parameter {
            Parameter::Float { name, smoothing, .. } if *smoothing > 0.0 => {
                Some((name.as_str(), *smoothing))
            }
            _ => None,
        };
        Self {
            blends: definition.blends.iter().map(|blend| (blend.name.as_str(), blend)).collect(),
            clips: definition.clips.iter().map(|clip| (clip.name.as_str(), clip)).collect(),
            half_lives: definition.parameters.iter().filter_map(half_life).collect(),
            numbered: if definition.source.is_none() { &definition.clips } else { &[] },
        }
    }

    /// A float as playback sees it.
    pub fn float(&self, name: &str) -> String {
        let smoothing = self.half_lives.get(name).map(|seconds| format!("smoothed {seconds} s"));
        noted(name, Vec::from_iter(smoothing))
    }

    /// A phrase or two for the state's own motion, and then for each named blend in it.
    pub fn phrases(&self, state: &'a State) -> Vec<String> {
        let (mut phrases, mut reached) = (Vec::new(), Vec::new());
        let numbered = state.clip_index.and_then(|index| self.numbered.get(index as usize));
        if let Some(mix) = self.mix(&state.blend_1d, &state.blend_2d, &state.select) {
            phrases.push(mix.rule);
            phrases.push(self.members(mix.members, &mut reached));
        } else if let Some(name) = state.clip.as_ref().or(numbered.map(|clip| &clip.name)) {
            let member = self.members(vec![(name, Vec::new())], &mut reached);
            phrases.extend(reached.is_empty().then_some(member));
        } else if let Some(index) = state.clip_index {
            phrases.push(format!("clip {index}"));
        }
        for next in 0..MAX_NAMED_BLENDS {
            let Some(&Blend { name, blend_1d, blend_2d, select, .. }) = reached.get(next).as_ref()
            else {
                break;
            };
            if let Some(mix) = self.mix(blend_1d, blend_2d, select) {
                phrases.push(format!("{name}: {}", mix.rule));
                phrases.push(self.members(mix.members, &mut reached));
            }
        }
        phrases
    }

    fn mix(
        &self,
        line: &'a Option<Blend1d>,
        plane: &'a Option<Blend2d>,
        select: &'a Option<Select>,
    ) -> Option<Mix<'a>> {
        let rule = |mode: BlendMode, axes: &[&String]| {
            let axes = list(axes.iter().map(|name| self.float(name)));
            if mode == BlendMode::default() {
                format!("blend by {axes}")
            } else {
                format!("{mode:?} blend by {axes}")
            }
        };
        let (rule, members) = match (line, plane, select) {
            (Some(it), ..) => (rule(it.mode, &[&it.param]), it.points.iter().map(point).collect()),
            (_, Some(it), _) => {
                (rule(it.mode, &[&it.x, &it.y]), it.points.iter().map(point).collect())
            }
            (.., Some(Select { param, options, .. })) => {
                let options = options.iter().map(|name| (name.as_str(), Vec::new()));
                (format!("select by {param}"), options.collect())
            }
            _ => return None,
        };
        Some(Mix { rule, members })
    }

    /// Lists them, and adds those that are named blends to `reached`.
    fn members(&self, members: Vec<(&str, Vec<String>)>, reached: &mut Vec<&'a Blend>) -> String {
        list(members.into_iter().map(|(name, mut notes)| {
            let is_new = |_: &&&Blend| reached.iter().all(|known| known.name != name);
            reached.extend(self.blends.get(name).filter(is_new));
            notes.extend(self.clips.get(name).into_iter().flat_map(|clip| clip_notes(clip)));
            noted(name, notes)
        }))
    }
}

fn point<At>(point: &BlendPoint<At>) -> (&str, Vec<String>) {
    let speed = (point.speed != 1.0).then(|| format!("×{}", point.speed));
    let own_time = (!point.sync).then(|| "own time".to_owned());
    (&point.clip, speed.into_iter().chain(own_time).collect())
}

fn clip_notes(clip: &Clip) -> impl Iterator<Item = String> {
    let frames = clip.frame_durations.as_ref().map(|each| format!("{} timed frames", each.len()));
    let root = clip.root_axes.as_ref().map(|axes| match &axes[..] {
        [] => "no root motion".to_owned(),
        axes => format!("root motion {axes:?}"),
    });
    [frames, clip.mirror.then(|| "mirrored".to_owned()), root].into_iter().flatten()
}

fn noted(name: &str, notes: Vec<String>) -> String {
    if notes.is_empty() { name.to_owned() } else { format!("{name} ({})", list(notes)) }
}
