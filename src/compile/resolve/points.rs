//! One blend's parameters and points.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::resolver::Resolver;
use super::written::placed;
use crate::compile::Place;
use crate::compile::model::{Blend, BlendPoint, Motion};
use crate::definition::{self, Blend1d, Blend2d, BlendMode, Select};
use crate::limits;

/// The fields by which a state or a named blend gives a blend.
pub(super) struct WrittenBlend<'a> {
    pub blend_1d: &'a Option<Blend1d>,
    pub blend_2d: &'a Option<Blend2d>,
    pub select: &'a Option<Select>,
}

impl<'a> Resolver<'a> {
    /// Each blend that is given, with its field's name. Their sizes are yet to be worked out.
    pub fn blends_given(
        &mut self,
        written: &WrittenBlend<'a>,
        owner: &Place,
    ) -> Vec<(&'static str, Blend)> {
        let mut given = Vec::new();
        if let Some(Blend1d { param, mode, points }) = written.blend_1d {
            let place = owner.field("blend_1d");
            if matches!(mode, BlendMode::Free | BlendMode::Directional) {
                self.report
                    .bad_value(&place.field("mode"), format_args!("`{mode:?}` needs a `blend_2d`"));
            }
            let x = self.float(param, &place, "param");
            let points = self.points(points, |x| [x, 0.0], place.field("points"));
            given.push(("blend_1d", Blend { mode: Some(*mode), x, points, ..Blend::default() }));
        }
        if let Some(Blend2d { x, y, mode, points }) = written.blend_2d {
            let place = owner.field("blend_2d");
            let (x, y) = (self.float(x, &place, "x"), Some(self.float(y, &place, "y")));
            let points = self.points(points, Into::into, place.field("points"));
            given.push(("blend_2d", Blend { mode: Some(*mode), x, y, points, ..Blend::default() }));
        }
        if let Some(Select { param, options }) = written.select {
            let place = owner.field("select");
            let (x, points) =
                (self.int(param, &place), self.options(options, place.field("options")));
            given.push(("select", Blend { x, points, ..Blend::default() }));
        }
        given
    }

    /// The clip or the blend of that name.
    pub fn motion_named(&mut self, name: &str, place: &Place) -> Motion {
        if let Some(blend) = self.blends.get(name) {
            return Motion::Blend(blend);
        }
        if self.blends.list.is_empty() || self.clips_by_index || self.clips.get(name).is_some() {
            return Motion::Clip(self.clip_named(name, place));
        }
        self.report.unknown(
            "clip or blend",
            name,
            &[&self.blends.list[..], &self.clips.list].concat(),
            place,
        );
        Motion::Nothing
    }

    fn options(&mut self, options: &[String], list: Place) -> Vec<BlendPoint> {
        if options.is_empty() {
            self.report.bad_value(&list, "a `select` needs at least one option");
        }
        if !self.report.within(
            options.len(),
            limits::BLEND_POINTS,
            "options in one `select`",
            &list,
        ) {
            return Vec::new();
        }
        let option = |(name, place): (&String, _)| BlendPoint {
            plays: self.motion_named(name, &place),
            at: [0.0; 2],
            speed: 1.0,
            sync: true,
        };
        placed(options, list).map(option).collect()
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
            let plays = self.motion_named(&point.clip, &place.field("clip"));
            self.check_speed(point.speed, &place.field("speed"));
            let (at, place) = (coordinates(point.at).map(|value| value + 0.0), place.field("at"));
            if self.check_coordinates(at, &place)
                && let Some(other) = taken.insert(at.map(f32::to_bits), &point.clip)
            {
                let message = format_args!("{:?} is at the same point as {other:?}", point.clip);
                self.report.bad_value(&place, message);
            }
            BlendPoint { plays, at, speed: point.speed, sync: point.sync }
        });
        resolved.collect()
    }

    fn check_speed(&mut self, speed: f32, place: &Place) {
        let limit = limits::POINT_SPEED;
        if !(1.0 / limit..=limit).contains(&speed.abs()) {
            let message = format_args!(
                "a point's `speed` must be from 1/{limit} to {limit}, of either sign, but is {speed:?}"
            );
            self.report.bad_value(place, message);
        }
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
