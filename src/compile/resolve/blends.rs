//! Blends within blends: their names, and how large their trees are.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::points::WrittenBlend;
use super::resolver::Resolver;
use super::written::placed;
use crate::compile::Place;
use crate::compile::model::{Blend, Motion, TreeSize};
use crate::definition::{self, Code};
use crate::limits;

impl<'a> Resolver<'a> {
    pub fn named_blends(&mut self, blends: &'a [definition::Blend]) {
        let list = Place::default().field("blends");
        for (blend, place) in placed(blends, list.clone()) {
            let (name, place) = (&blend.name, place.field("name"));
            self.blends.declare(name, &place, &mut self.report);
            if self.clips.get(name).is_some() && !name.is_empty() {
                let message =
                    format_args!("a clip is already named {name:?}: give the blend another name");
                self.report.error(Code::DuplicateName, &place, message);
            }
        }
        for (definition::Blend { name, blend_1d, blend_2d, select }, place) in
            placed(blends, list.clone())
        {
            let mut given = self.blends_given(&WrittenBlend { blend_1d, blend_2d, select }, &place);
            if given.len() != 1 {
                let message = format_args!(
                    "blend {name:?} needs exactly one of `blend_1d`, `blend_2d` and `select`"
                );
                self.report.bad_value(&place, message);
            }
            self.model.blends.push(given.pop().unwrap_or_default().1);
        }
        (0..blends.len()).for_each(|blend| self.measure_named(blend, &mut Vec::new(), &list));
    }

    /// Works out a blend's size after those of the blends that it names. `above` are waiting on it.
    fn measure_named(&mut self, blend: usize, above: &mut Vec<usize>, list: &Place) {
        let place = list.index(blend);
        if self.model.blends[blend].size.depth > 0 || self.report.refused {
            return;
        }
        above.push(blend);
        for point in 0..self.model.blends[blend].points.len() {
            let Motion::Blend(inner) = self.model.blends[blend].points[point].plays else {
                continue;
            };
            if let Some(first) = above.iter().position(|&outer| outer == inner) {
                let path: Vec<_> = above[first..]
                    .iter()
                    .chain([&inner])
                    .map(|&it| format!("{:?}", self.blends.list[it]))
                    .collect();
                let message =
                    format_args!("blend {} contains itself: {}", path[0], path.join(" names "));
                self.report.bad_value(&place, message);
                self.model.blends[blend].points[point].plays = Motion::Nothing;
            } else if self.nests_blends(above.len() + 1, &place) {
                self.measure_named(inner, above, list);
            }
        }
        above.pop();
        self.measure_tree(blend, &place);
    }

    /// Adds a blend that a state writes out.
    pub fn add_blend(&mut self, blend: Blend, place: &Place) -> Motion {
        self.model.blends.push(blend);
        self.measure_tree(self.model.blends.len() - 1, place);
        Motion::Blend(self.model.blends.len() - 1)
    }

    fn measure_tree(&mut self, blend: usize, place: &Place) {
        let blends = &mut self.model.blends;
        let mut size = TreeSize { depth: 1, blends: 1, points: blends[blend].points.len() };
        for point in &blends[blend].points {
            if let Motion::Blend(inner) = point.plays {
                let inner = blends[inner].size;
                size.depth = size.depth.max(inner.depth + 1);
                size.blends = size.blends.saturating_add(inner.blends);
                size.points = size.points.saturating_add(inner.points);
            }
        }
        blends[blend].size = size;
        self.nests_blends(size.depth, place);
        self.report.within(
            size.points,
            limits::STATE_POINTS,
            "points in a blend and those that it names",
            place,
        );
    }

    fn nests_blends(&mut self, depth: usize, place: &Place) -> bool {
        self.report.within(depth, limits::BLEND_DEPTH, "levels of nesting in blends", place)
    }

    /// Counts a blend that a state plays against the limits. States that play it alike share it.
    pub fn play_blend(&mut self, blend: usize, looping: bool, place: &Place) {
        let (played, all) = &mut self.played_blends;
        if self.report.refused || !played.insert((blend, looping)) {
            return;
        }
        let size = self.model.blends[blend].size;
        (all.blends, all.points) = (all.blends + size.blends, all.points + size.points);
        self.report.within(all.blends, limits::BLENDS, "blends over all states", place);
        self.report.within(all.points, limits::ALL_POINTS, "blend points over all states", place);

        let (mut inputs, mut waiting) = (BTreeSet::new(), vec![blend]);
        while let Some(blend) = waiting.pop() {
            let Blend { x, y, points, .. } = &self.model.blends[blend];
            inputs.extend([*x].into_iter().chain(*y));
            for point in points {
                if let Motion::Blend(inner) = point.plays {
                    waiting.push(inner);
                }
            }
        }
        self.report.within(
            inputs.len(),
            limits::STATE_INPUTS,
            "parameters that one state's blends read",
            place,
        );
    }
}
