//! A skeleton's hierarchy, with what its names say.

use std::collections::BTreeMap;
use std::iter;

use bitanim::definition::source::Joint;

use super::label::{Kind, Label};

/// A joint and those above it, upwards.
pub(in crate::fit) fn lineage(joints: &[Joint], joint: usize) -> impl Iterator<Item = usize> {
    iter::successors(Some(joint), |&joint| joints[joint].parent)
}

pub(in crate::fit) struct Tree<'a> {
    pub joints: &'a [Joint],
    pub labels: Vec<Label>,
    pub children: Vec<Vec<usize>>,
}

impl<'a> Tree<'a> {
    /// `known` has VRM's names for some joints, which outweigh their own and their rivals'.
    pub fn new(joints: &'a [Joint], known: &BTreeMap<String, usize>) -> Self {
        let mut labels = Label::all(joints.iter().map(|joint| &*joint.name));
        // Rigify has a control of a plain name beside each bone that it marks as deforming.
        let deforms = |joint: &Joint| joint.name.contains("DEF-");
        if joints.iter().filter(|joint| deforms(joint)).count() >= 12 {
            for (label, _) in labels.iter_mut().zip(joints).filter(|(_, joint)| !deforms(joint)) {
                label.is_helper |= label.kind != Some(Kind::Root);
            }
        }
        let known: Vec<_> = known.iter().map(|(name, &joint)| (Label::of(name), joint)).collect();
        for (sure, _) in known.iter().filter(|(it, _)| it.kind != Some(Kind::Spine)) {
            let rivals =
                labels.iter_mut().filter(|it| (it.side, it.bone()) == (sure.side, sure.kind));
            rivals.for_each(|rival| rival.kind = None);
        }
        for (sure, joint) in known.into_iter().filter(|&(_, joint)| joint < joints.len()) {
            labels[joint] = sure;
        }
        let mut children = vec![Vec::new(); joints.len()];
        for (index, joint) in joints.iter().enumerate() {
            joint.parent.inspect(|&parent| children[parent].push(index));
        }
        Self { joints, labels, children }
    }

    /// The joints above one, upwards.
    pub fn above(&self, joint: usize) -> impl Iterator<Item = usize> {
        lineage(self.joints, joint).skip(1)
    }

    /// The joints under one, parents first.
    pub fn below(&self, joint: usize) -> Vec<usize> {
        let (mut found, mut next) = (self.children[joint].clone(), 0);
        while let Some(&joint) = found.get(next) {
            found.extend(&self.children[joint]);
            next += 1;
        }
        found
    }

    /// Whether `joint` is `top`, or under it.
    pub fn holds(&self, top: usize, joint: usize) -> bool {
        lineage(self.joints, joint).any(|it| it == top)
    }

    /// The lowest joint that holds them all.
    pub fn meeting(&self, joints: &[usize]) -> Option<usize> {
        let mut candidates = lineage(self.joints, *joints.first()?);
        candidates.find(|&top| joints.iter().all(|&joint| self.holds(top, joint)))
    }

    pub fn is(&self, joint: usize, side: Option<usize>, kinds: &[Kind]) -> bool {
        let label = &self.labels[joint];
        label.side == side && label.bone().is_some_and(|kind| kinds.contains(&kind))
    }

    /// Of those that are of one of the kinds, the first with the plainest name.
    pub fn best(
        &self,
        among: impl IntoIterator<Item = usize>,
        side: Option<usize>,
        kinds: &[Kind],
    ) -> Option<usize> {
        let candidates = among.into_iter().filter(|&joint| self.is(joint, side, kinds));
        candidates.min_by_key(|&joint| self.doubt(joint))
    }

    /// Of two candidates for a part, the one with less wins.
    pub fn doubt(&self, joint: usize) -> usize {
        self.labels[joint].strange_words
    }

    pub fn all(&self) -> impl Iterator<Item = usize> + use<> {
        0..self.joints.len()
    }
}
