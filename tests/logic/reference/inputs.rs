//! What the parameters make of a state.

use std::collections::BTreeMap;
use std::rc::Rc;

use bitanim::definition::{Clip, State};

use crate::script::Value;

/// The parameters at one moment.
#[derive(Clone)]
pub struct Inputs<'a> {
    pub clips: &'a [Clip],
    pub values: Rc<BTreeMap<String, Value>>,
}

impl<'a> Inputs<'a> {
    pub fn set(&mut self, name: String, value: Value) {
        Rc::make_mut(&mut self.values).insert(name, value);
    }

    pub fn float(&self, name: &str) -> f64 {
        if let Some(&Value::Float(value)) = self.values.get(name) { value.into() } else { 0.0 }
    }

    /// `constant`, times the parameter if there is one.
    pub fn scaled(&self, constant: f32, by: Option<&str>) -> f64 {
        f64::from(constant) * by.map_or(1.0, |name| self.float(name))
    }

    pub fn speed(&self, state: &State) -> f64 {
        self.scaled(state.speed, state.speed_param.as_deref())
    }

    /// Every clip of a state, with its share, which may be zero. Points are written in order.
    pub fn mix(&self, state: &State) -> Vec<(&'a Clip, f64)> {
        let clip = |name: &str| self.clips.iter().find(|clip| clip.name == name).unwrap();
        let Some(blend) = &state.blend_1d else {
            let indexed = state.clip_index.map(|index| &self.clips[index as usize]);
            return Vec::from_iter(indexed.or(state.clip.as_deref().map(clip)).map(|c| (c, 1.0)));
        };
        let places = Vec::from_iter(blend.points.iter().map(|point| f64::from(point.at)));
        let x = self.float(&blend.param);
        let share = |index: usize| {
            let neighbour = if x < places[index] { index.wrapping_sub(1) } else { index + 1 };
            places.get(neighbour).map_or(1.0, |far| ((far - x) / (far - places[index])).max(0.0))
        };
        blend.points.iter().enumerate().map(|(index, it)| (clip(&it.clip), share(index))).collect()
    }

    /// The length of a state's cycle, if it has one. A clip of zero length lends it nothing.
    pub fn cycle(&self, state: &State) -> Option<f64> {
        let (mut seconds, mut lent) = (0.0, 0.0);
        for (clip, share) in Some(self.mix(state)).filter(|mix| !mix.is_empty())? {
            if clip.duration? > 0.0 {
                seconds += share * f64::from(clip.duration?);
                lent += share;
            }
        }
        Some(if lent > 0.0 { seconds / lent } else { 0.0 })
    }
}
