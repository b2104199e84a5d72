//! What states and blends play, as one kind of tree.

use std::collections::{HashMap, HashSet};

use bitanim::compile::Place;
use bitanim::definition::{Blend1d, Blend2d, Definition, Select, State};
use bitanim::pose::ClipSet;

/// A clip or a blend, and where the definition asks for it.
#[derive(Clone)]
pub struct Motion<'a> {
    pub place: Place,
    pub kind: Kind<'a>,
}

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Clip(usize),
    Line(&'a Blend1d),
    Plane(&'a Blend2d),
    Select(&'a Select),
}

/// A point of a blend, or an option of a selection.
pub struct Branch<'a> {
    pub place: Place,
    pub motion: Motion<'a>,
    /// The values of parameters that give it all the weight.
    pub at: Vec<(&'a str, f32)>,
    pub speed: f32,
}

/// Looks up the names of clips and blends.
pub struct Motions<'a> {
    clips: ClipSet<'a>,
    blends: HashMap<&'a str, Motion<'a>>,
}

impl<'a> Motions<'a> {
    pub fn new(definition: &'a Definition, clips: &ClipSet<'a>) -> Self {
        let blends = definition.blends.iter().enumerate().filter_map(|(index, it)| {
            let place = Place::default().field("blends").index(index);
            Some((&*it.name, Motion::blend(&place, &it.blend_1d, &it.blend_2d, &it.select)?))
        });
        Self { clips: *clips, blends: blends.collect() }
    }

    pub fn of(&self, state: &'a State, place: &Place) -> Option<Motion<'a>> {
        let at =
            |index| Motion { place: place.field("clip_index"), kind: Kind::Clip(index as usize) };
        let named = || self.named(state.clip.as_ref()?, place.field("clip"));
        let blend = || Motion::blend(place, &state.blend_1d, &state.blend_2d, &state.select);
        state.clip_index.map(at).or_else(named).or_else(blend)
    }

    pub fn branches(&self, motion: &Motion<'a>) -> Vec<Branch<'a>> {
        let point = |index, name: &str, at, speed| {
            let place = motion.place.field("points").index(index);
            Some(Branch { motion: self.named(name, place.field("clip"))?, place, at, speed })
        };
        match motion.kind {
            Kind::Clip(_) => Vec::new(),
            Kind::Line(Blend1d { param, points, .. }) => (points.iter().enumerate())
                .filter_map(|(index, it)| point(index, &it.clip, vec![(&**param, it.at)], it.speed))
                .collect(),
            Kind::Plane(Blend2d { x, y, points, .. }) => (points.iter().enumerate())
                .filter_map(|(index, it)| {
                    point(index, &it.clip, vec![(&**x, it.at.0), (&**y, it.at.1)], it.speed)
                })
                .collect(),
            Kind::Select(Select { param, options, .. }) => (options.iter().enumerate())
                .filter_map(|(index, name)| {
                    let place = motion.place.field("options").index(index);
                    let (motion, at) =
                        (self.named(name, place.clone())?, vec![(&**param, index as f32)]);
                    Some(Branch { place, motion, at, speed: 1.0 })
                })
                .collect(),
        }
    }

    /// A motion and those inside it, each once, with the rate at which it plays.
    pub fn within(&self, motion: Motion<'a>) -> Vec<(Motion<'a>, f32)> {
        let (mut pending, mut found, mut seen) = (vec![(motion, 1.0)], Vec::new(), HashSet::new());
        while let Some((motion, rate)) = pending.pop() {
            if seen.insert(motion.place.clone()) {
                let branches = self.branches(&motion).into_iter().rev();
                pending.extend(branches.map(|branch| (branch.motion, rate * branch.speed)));
                found.push((motion, rate));
            }
        }
        found
    }

    fn named(&self, name: &str, place: Place) -> Option<Motion<'a>> {
        let clip = || Some(Motion { place, kind: Kind::Clip(self.clips.find_clip(name)?) });
        self.blends.get(name).cloned().or_else(clip)
    }
}

impl<'a> Motion<'a> {
    fn blend(
        place: &Place,
        line: &'a Option<Blend1d>,
        plane: &'a Option<Blend2d>,
        select: &'a Option<Select>,
    ) -> Option<Self> {
        let (field, kind) = match (line, plane, select) {
            (Some(line), ..) => ("blend_1d", Kind::Line(line)),
            (_, Some(plane), _) => ("blend_2d", Kind::Plane(plane)),
            (.., select) => ("select", Kind::Select(select.as_ref()?)),
        };
        Some(Self { place: place.field(field), kind })
    }

    pub fn clip(&self) -> Option<usize> {
        if let Kind::Clip(clip) = self.kind { Some(clip) } else { None }
    }
}

pub fn plays_nothing(state: &State) -> bool {
    let blends = state.blend_1d.is_some() || state.blend_2d.is_some() || state.select.is_some();
    !blends && state.clip.is_none() && state.clip_index.is_none()
}
