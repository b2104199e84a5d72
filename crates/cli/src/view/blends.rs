//! What states and named blends hold.

use std::collections::{BTreeSet, HashMap};

use bitanim::definition::{Blend, Blend1d, Blend2d, Definition, Select, State};

/// How a state or a named blend holds clips and other blends.
#[derive(Clone, Copy)]
pub enum Mix<'a> {
    Line(&'a Blend1d),
    Plane(&'a Blend2d),
    Select(&'a Select),
    None,
}

impl<'a> Mix<'a> {
    fn new(
        line: &'a Option<Blend1d>,
        plane: &'a Option<Blend2d>,
        select: &'a Option<Select>,
    ) -> Self {
        match (line, plane, select) {
            (Some(line), ..) => Self::Line(line),
            (_, Some(plane), _) => Self::Plane(plane),
            (.., Some(select)) => Self::Select(select),
            _ => Self::None,
        }
    }

    fn members(self) -> Vec<&'a str> {
        match self {
            Self::Line(line) => line.points.iter().map(|point| &*point.clip).collect(),
            Self::Plane(plane) => plane.points.iter().map(|point| &*point.clip).collect(),
            Self::Select(select) => select.options.iter().map(String::as_str).collect(),
            Self::None => Vec::new(),
        }
    }
}

impl<'a> From<&'a State> for Mix<'a> {
    fn from(state: &'a State) -> Self {
        Self::new(&state.blend_1d, &state.blend_2d, &state.select)
    }
}

impl<'a> From<&'a Blend> for Mix<'a> {
    fn from(blend: &'a Blend) -> Self {
        Self::new(&blend.blend_1d, &blend.blend_2d, &blend.select)
    }
}

/// A definition's named blends.
pub struct Blends<'a>(HashMap<&'a str, Mix<'a>>);

impl<'a> Blends<'a> {
    pub fn new(definition: &'a Definition) -> Self {
        Self(definition.blends.iter().map(|blend| (&*blend.name, blend.into())).collect())
    }

    /// The names of the clips and blends in it, at any depth.
    pub fn inside(&self, mix: Mix<'a>) -> BTreeSet<String> {
        self.reached(mix.members())
    }

    pub fn played_by(&self, state: &'a State) -> BTreeSet<String> {
        self.reached(
            state.clip.as_deref().map_or_else(|| Mix::from(state).members(), |it| vec![it]),
        )
    }

    fn reached(&self, mut pending: Vec<&'a str>) -> BTreeSet<String> {
        let mut found = BTreeSet::new();
        while let Some(name) = pending.pop() {
            if found.insert(name.to_owned()) {
                pending.extend(self.0.get(name).into_iter().flat_map(|mix| mix.members()));
            }
        }
        found
    }
}
