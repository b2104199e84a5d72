//! States, and what they play.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::resolver::Resolver;
use super::written::placed;
use crate::compile::Place;
use crate::compile::model::{BlendPoint, Motion, State};
use crate::{definition, limits};

impl<'a> Resolver<'a> {
    pub fn state(&mut self, state: &'a definition::State, place: &Place) -> State<'a> {
        let (speed_param, reference) = (state.speed_param.as_ref(), state.reference.as_ref());
        State {
            name: &state.name,
            motion: self.motion(state, place),
            speed: self.report.finite(state.speed, place, "speed"),
            speed_parameter: speed_param.map(|name| self.float(name, place, "speed_param")),
            looping: state.looping,
            reference: reference.map(|name| self.clip_named(name, &place.field("reference"))),
            on_enter: self.actions(&state.on_enter, place.field("on_enter")),
            on_exit: self.actions(&state.on_exit, place.field("on_exit")),
        }
    }

    fn motion(&mut self, state: &'a definition::State, place: &Place) -> Motion {
        let mut given = Vec::new();
        if let Some(index) = state.clip_index {
            let clip = self.clip_numbered(index, &place.field("clip_index"));
            given.push(("clip_index", Motion::Clip(clip)));
        }
        if let Some(name) = &state.clip {
            given.push(("clip", Motion::Clip(self.clip_named(name, &place.field("clip")))));
        }
        if let Some(space) = &state.blend_1d {
            let place = place.field("blend_1d");
            let x = self.float(&space.param, &place, "param");
            let points = self.points(&space.points, |x| [x, 0.0], place.field("points"));
            given.push(("blend_1d", Motion::Blend { x, y: None, points }));
        }
        if let Some(space) = &state.blend_2d {
            let place = place.field("blend_2d");
            let (x, y) = (self.float(&space.x, &place, "x"), self.float(&space.y, &place, "y"));
            let points = self.points(&space.points, Into::into, place.field("points"));
            given.push(("blend_2d", Motion::Blend { x, y: Some(y), points }));
        }
        if let [(first, _), (second, _), ..] = given[..] {
            let message = format_args!(
                "state {:?} has both `{first}` and `{second}`, but can play only one",
                state.name
            );
            self.report.bad_value(&place.field(second), message);
        }
        given.pop().map_or(Motion::Nothing, |(_, motion)| motion)
    }

    fn points<At: Copy>(
        &mut self,
        points: &[definition::BlendPoint<At>],
        coordinates: fn(At) -> [f32; 2],
        list: Place,
    ) -> Vec<BlendPoint> {
        if points.is_empty() {
            self.report.bad_value(&list, "a blend space needs at least one point");
        }
        let what = "points in one blend space";
        if !self.report.within(points.len(), limits::BLEND_POINTS, what, &list) {
            return Vec::new();
        }
        let mut taken = BTreeMap::new();
        let resolved = placed(points, list).map(|(point, place)| {
            let clip = self.clip_named(&point.clip, &place.field("clip"));
            let (at, place) = (coordinates(point.at).map(|value| value + 0.0), place.field("at"));
            if self.check_coordinates(at, &place)
                && let Some(other) = taken.insert(at.map(f32::to_bits), &point.clip)
            {
                let message = format_args!("{:?} is at the same point as {other:?}", point.clip);
                self.report.bad_value(&place, message);
            }
            BlendPoint { clip, at }
        });
        resolved.collect()
    }

    fn check_coordinates(&mut self, at: [f32; 2], place: &Place) -> bool {
        let limit = limits::BLEND_COORDINATE;
        let finite = at.iter().all(|value| value.is_finite());
        if !finite {
            self.report.bad_value(place, "a blend point's coordinates must be finite");
        } else if at.iter().any(|value| value.abs() > limit) {
            let message = format_args!("a blend point is too far from zero: the limit is {limit}");
            self.report.refuse(place, message);
        }
        finite
    }
}
