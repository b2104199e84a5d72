//! States, and what they play.

use alloc::string::String;
use alloc::vec::Vec;

use super::points::WrittenBlend;
use super::resolver::Resolver;
use crate::compile::Place;
use crate::compile::model::{Motion, State};
use crate::definition;

impl<'a> Resolver<'a> {
    pub fn state(&mut self, state: &'a definition::State, place: &Place) -> State<'a> {
        let reference = state.reference.as_ref();
        State {
            name: &state.name,
            motion: self.motion(state, place),
            speed: self.report.finite(state.speed, place, "speed"),
            speed_parameter: self.float_if_named(&state.speed_param, place, "speed_param"),
            phase_parameter: self.float_if_named(&state.phase_param, place, "phase_param"),
            offset_parameter: self.float_if_named(&state.offset_param, place, "offset_param"),
            looping: state.looping,
            reference: reference.map(|name| self.clip_named(name, &place.field("reference"))),
            on_enter: self.actions(&state.on_enter, place.field("on_enter")),
            on_exit: self.actions(&state.on_exit, place.field("on_exit")),
        }
    }

    fn float_if_named(
        &mut self,
        name: &'a Option<String>,
        owner: &Place,
        field: &'static str,
    ) -> Option<usize> {
        name.as_ref().map(|name| self.float(name, owner, field))
    }

    fn motion(&mut self, state: &'a definition::State, place: &Place) -> Motion {
        let definition::State { name, blend_1d, blend_2d, select, .. } = state;
        let mut given = Vec::new();
        if let Some(index) = state.clip_index {
            let clip = self.clip_numbered(index, &place.field("clip_index"));
            given.push(("clip_index", Motion::Clip(clip)));
        }
        if let Some(name) = &state.clip {
            given.push(("clip", self.motion_named(name, &place.field("clip"))));
        }
        for (field, blend) in self.blends_given(&WrittenBlend { blend_1d, blend_2d, select }, place)
        {
            given.push((field, self.add_blend(blend, &place.field(field))));
        }
        match given[..] {
            [(first, _), (second, _), ..] => {
                let message = format_args!(
                    "state {name:?} has both `{first}` and `{second}`, but can play only one"
                );
                self.report.bad_value(&place.field(second), message);
            }
            [(field, Motion::Blend(blend))] => self.play_blend(
                blend,
                state.looping && state.phase_param.is_none(),
                &place.field(field),
            ),
            [] if state.phase_param.is_some() => {
                let message = format_args!("state {name:?} plays nothing, so it has no phase");
                self.report.bad_value(&place.field("phase_param"), message);
            }
            _ => {}
        }
        given.pop().map_or(Motion::Nothing, |(_, motion)| motion)
    }
}
