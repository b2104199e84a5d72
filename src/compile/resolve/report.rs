//! The errors found so far, and the checks on single values.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use crate::compile::{Diagnostic, Place, name_hint};
use crate::definition::Code;
use crate::limits;

/// Names compared in the search for suggestions, over a whole run.
const SUGGESTION_BUDGET: usize = 100_000;

#[derive(Default)]
pub(super) struct Report {
    pub errors: Vec<Diagnostic>,
    /// A limit was passed, and nothing more is reported.
    pub refused: bool,
    names_compared: usize,
}

impl Report {
    pub fn error(&mut self, code: Code, place: &Place, message: impl Display) {
        if self.within(self.errors.len() + 1, limits::ERRORS, "errors to list them all", place) {
            self.errors.push(Diagnostic::new(code, place.clone(), message.to_string()));
        }
    }

    pub fn bad_value(&mut self, place: &Place, message: impl Display) {
        self.error(Code::BadValue, place, message);
    }

    /// Whether the work may go on: `count` is within its limit, as all before it were.
    pub fn within(&mut self, count: usize, limit: usize, what: &str, place: &Place) -> bool {
        if count > limit {
            self.refuse(place, format_args!("too many {what}: the limit is {limit}"));
        }
        !self.refused
    }

    pub fn refuse(&mut self, place: &Place, message: impl Display) {
        if !core::mem::replace(&mut self.refused, true) {
            self.errors.push(Diagnostic::new(Code::Limit, place.clone(), message.to_string()));
        }
    }

    /// Reports that there is no `what` of this name, and which of `known` was probably meant.
    pub fn unknown(&mut self, what: impl Display, name: &str, known: &[&str], place: &Place) {
        let hint = self.hint(name, known);
        self.error(Code::UnknownName, place, format_args!("unknown {what} {name:?}{hint}"));
    }

    fn hint(&mut self, name: &str, known: &[&str]) -> String {
        if self.refused || self.names_compared > SUGGESTION_BUDGET {
            return String::new();
        }
        self.names_compared += known.len();
        name_hint(name, known)
    }

    pub fn finite(&mut self, value: f32, owner: &Place, field: &'static str) -> f32 {
        self.number(value, value.is_finite(), "a finite number", owner, field)
    }

    pub fn not_negative(&mut self, value: f32, owner: &Place, field: &'static str) -> f32 {
        let valid = value.is_finite() && value >= 0.0;
        self.number(value, valid, "finite and not negative", owner, field)
    }

    pub fn positive(&mut self, value: f32, owner: &Place, field: &'static str) -> f32 {
        self.number(value, value.is_finite() && value > 0.0, "finite and above 0", owner, field)
    }

    pub fn fraction(&mut self, value: f32, owner: &Place, field: &'static str) -> f32 {
        self.number(value, (0.0..=1.0).contains(&value), "from 0 to 1", owner, field)
    }

    fn number(
        &mut self,
        value: f32,
        valid: bool,
        rule: &str,
        owner: &Place,
        field: &'static str,
    ) -> f32 {
        if !valid {
            let message = format_args!("`{field}` must be {rule}, but is {value:?}");
            self.bad_value(&owner.field(field), message);
        }
        // Adding zero turns -0.0 into 0.0, so that equal values have equal bits.
        if valid { value + 0.0 } else { 0.0 }
    }
}
