//! Masks and the root motion joint, against a skeleton.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::names::Names;
use super::report::Report;
use super::written::placed;
use crate::compile::Place;
use crate::compile::outline::Outline;
use crate::compile::suggest::joint_hint;
use crate::definition::{Code, MaskEntry};

/// After this many errors, an unknown joint comes with no suggestion.
const HINTED_ERRORS: usize = 32;

pub(super) struct Joints<'a> {
    names: Names<'a>,
    /// `None` without a skeleton: the host's joints are then not ours to check.
    parents: Option<Vec<Option<usize>>>,
}

impl<'a> Joints<'a> {
    pub fn new(outline: Option<&Outline<'a>>) -> Self {
        let mut names = Names::new("joint");
        for (name, _) in outline.iter().flat_map(|outline| &outline.joints) {
            names.push(name);
        }
        let parents = outline.map(|outline| outline.joints.iter().map(|joint| joint.1).collect());
        Self { names, parents }
    }

    pub fn find(&self, name: &str, place: &Place, report: &mut Report) -> Option<usize> {
        self.parents.as_ref()?;
        let found = self.names.get(name);
        if found.is_none() {
            let is_early = report.errors.len() < HINTED_ERRORS;
            let hint = if is_early { joint_hint(name, &self.names.list) } else { String::new() };
            report.error(Code::UnknownName, place, format_args!("unknown joint {name:?}{hint}"));
        }
        found
    }

    /// Each joint's weight: its own entry's, or else its parent's, or else zero.
    pub fn mask(&self, mask: &[MaskEntry], list: Place, report: &mut Report) -> Option<Vec<f32>> {
        let mut listed = Names::new("entry of this mask");
        let mut own = vec![None; self.names.list.len()];
        for (entry, place) in placed(mask, list) {
            listed.declare(&entry.joint, &place.field("joint"), report);
            let weight = report.fraction(entry.weight, &place, "weight");
            if !entry.joint.is_empty()
                && let Some(joint) = self.find(&entry.joint, &place.field("joint"), report)
            {
                own[joint] = Some(weight);
            }
        }
        let mut weights = Vec::with_capacity(own.len());
        for (own, parent) in own.into_iter().zip(self.parents.as_ref()?) {
            let inherited = parent.and_then(|parent| weights.get(parent).copied());
            weights.push(own.or(inherited).unwrap_or(0.0));
        }
        Some(weights)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::definition::source::{Joint, Source};

    #[test]
    fn a_deeper_entry_overrides_in_any_order() {
        let names = ["Hips", "Spine", "Neck", "Head", "Arm", "Spine"];
        let parents = [None, Some(0), Some(1), Some(2), Some(1), Some(0)];
        let joints = names.into_iter().zip(parents).map(|(name, parent)| Joint::new(name, parent));
        let source = Source { joints: joints.collect(), ..Source::default() };
        let joints = Joints::new(Some(&Outline::of_source(&source)));
        let mut mask = [MaskEntry::new("Neck", 0.25), MaskEntry::new("Spine", 1.0)];
        for _ in 0..2 {
            let weights = joints.mask(&mask, Place::default(), &mut Report::default());
            assert_eq!(weights.unwrap(), [0.0, 1.0, 0.25, 0.25, 1.0, 0.0]);
            mask.reverse();
        }
    }
}
