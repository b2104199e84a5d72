//! Finds the trunk, and names each part.

use std::collections::BTreeMap;

use bitanim::definition::source::Joint;

use super::label::Kind;
use super::limbs::{Arm, Leg};
use super::tree::Tree;
use crate::fit::pose::Pose;

/// The joints that are a humanoid's parts. Any rig has some answer: a quadruped's front legs are
/// usually its arms.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parts {
    /// A joint on the ground, above the hips in the hierarchy, that can carry the travel.
    pub root: Option<usize>,
    /// The joint that carries both the legs and the spine.
    pub hips: Option<usize>,
    /// From above the hips to the chest.
    pub spine: Vec<usize>,
    /// From above the chest to below the head.
    pub neck: Vec<usize>,
    /// The head.
    pub head: Option<usize>,
    /// Left, then right.
    pub arms: [Option<Arm>; 2],
    /// Left, then right.
    pub legs: [Option<Leg>; 2],
}

impl Parts {
    /// `known` has the joints that the file itself declares, under their names in VRM 1.
    pub fn recognise(joints: &[Joint], known: &BTreeMap<String, usize>) -> Self {
        let (tree, rest) = (Tree::new(joints, known), Pose::rest(joints));
        let mut parts = Self {
            arms: [0, 1].map(|side| tree.arm(side)),
            legs: [0, 1].map(|side| tree.leg(side)),
            ..Self::default()
        };
        parts.head = parts.find_head(&tree);
        parts.hips = parts.find_hips(&tree, &rest);
        parts.find_spine(&tree, &rest);
        parts.root = parts.find_root(&tree, &rest);
        parts
    }

    fn upper_arms(&self) -> Vec<usize> {
        self.arms.iter().flatten().map(|arm| arm.upper).collect()
    }

    fn leg_length(&self, rest: &Pose) -> Option<f64> {
        let Leg { upper, lower, foot, .. } = *self.legs.iter().flatten().next()?;
        Some(rest.offset(upper, lower).length() + rest.offset(lower, foot).length())
    }

    fn find_head(&self, tree: &Tree) -> Option<usize> {
        let trunk = [Kind::Spine, Kind::Neck];
        let depth = |joint| tree.above(joint).filter(|&it| tree.is(it, None, &trunk)).count();
        let heads = tree.all().filter(|&joint| tree.is(joint, None, &[Kind::Head]));
        let named = heads.min_by_key(|&joint| (depth(joint) == 0, tree.doubt(joint)));
        // Rigify numbers one spine of seven bones from the hips to the head.
        let is_past_arms = |joint| self.upper_arms().iter().all(|&arm| !tree.holds(joint, arm));
        let bones = tree.all().filter(|&joint| tree.is(joint, None, &[Kind::Spine]));
        let bones = bones.filter(|&joint| depth(joint) >= 5 && is_past_arms(joint));
        let last = bones.min_by_key(|&joint| (tree.doubt(joint), usize::MAX - depth(joint)));
        named.filter(|&head| depth(head) > 0).or(last).or(named)
    }

    fn find_hips(&self, tree: &Tree, rest: &Pose) -> Option<usize> {
        let on_spine = self.head.and_then(|head| {
            tree.above(head)
                .filter(|&joint| tree.is(joint, None, &[Kind::Hips, Kind::Spine]))
                .last()
        });
        let named = on_spine.or_else(|| tree.best(tree.all(), None, &[Kind::Hips]));
        let [Some(left), Some(right)] = &self.legs else { return named };
        let thighs = [left.upper, right.upper];
        let trunk = self.head.or(self.upper_arms().first().copied());
        let Some(fork) = tree.meeting(&thighs.into_iter().chain(trunk).collect::<Vec<_>>()) else {
            return named;
        };
        if tree.is(fork, None, &[Kind::Spine]) {
            // 3ds Max hangs the thighs from the first bone of the spine.
            return tree.best(tree.above(fork).take(1), None, &[Kind::Hips]).or(Some(fork));
        }
        let is_near =
            rest.position(fork).distance(rest.midpoint(thighs)) < 0.6 * self.leg_length(rest)?;
        if is_near || tree.is(fork, None, &[Kind::Hips]) {
            Some(fork)
        } else {
            named.or(Some(fork))
        }
    }

    fn find_spine(&mut self, tree: &Tree, rest: &Pose) {
        let (Some(hips), arms) = (self.hips, self.upper_arms()) else { return };
        let shoulders = tree.meeting(&arms).filter(|_| arms.len() == 2);
        let line: Vec<_> = match (self.head, shoulders) {
            (Some(head), _) if tree.holds(hips, head) => tree.above(head).collect(),
            (_, Some(chest)) if tree.holds(hips, chest) => {
                [chest].into_iter().chain(tree.above(chest)).collect()
            }
            _ => return,
        };
        let line = line.into_iter().take_while(|&joint| joint > hips);
        // A second joint of the pelvis is no part of the spine.
        self.spine = line.filter(|&joint| !tree.is(joint, None, &[Kind::Hips])).collect();
        self.spine.reverse();

        let named = self.spine.iter().position(|&joint| tree.is(joint, None, &[Kind::Neck]));
        let past_arms = self.spine.iter().position(|&joint| Some(joint) == shoulders);
        let by_height = || {
            let up = rest.offset(hips, self.head?);
            let height = |joint| rest.offset(hips, joint).dot(up);
            let reach = height(*arms.first()?);
            self.spine.iter().position(|&joint| height(joint) > 0.95 * reach)
        };
        let first_of_neck = named.or(past_arms.map(|chest| chest + 1)).or_else(by_height);
        self.neck = self.spine.split_off(first_of_neck.unwrap_or(self.spine.len()));
    }

    fn find_root(&self, tree: &Tree, rest: &Pose) -> Option<usize> {
        let hips = self.hips?;
        let is_low = |&joint: &usize| {
            self.leg_length(rest).is_none_or(|leg| rest.offset(joint, hips).length() > 0.5 * leg)
        };
        let named = tree.best(tree.above(hips).filter(is_low), None, &[Kind::Root]);
        named.or_else(|| tree.above(hips).find(is_low))
    }

    /// Each part that the rig has, by the name that Unity gives it, with its joint.
    pub fn named(&self) -> Vec<(String, usize)> {
        let trunk = [
            ("Root", self.root),
            ("Hips", self.hips),
            ("Spine", self.spine.first().copied()),
            ("Chest", self.spine.get(self.spine.len().max(2) / 2).copied()),
            ("UpperChest", self.spine.last().copied().filter(|_| self.spine.len() > 2)),
            ("Neck", self.neck.first().copied()),
            ("Head", self.head),
        ];
        let mut named: Vec<_> = trunk.map(|(name, joint)| (name.to_owned(), joint)).into();
        for ((side, arm), leg) in ["Left", "Right"].into_iter().zip(&self.arms).zip(&self.legs) {
            let mut add = |name: &str, joint| named.push((format!("{side}{name}"), joint));
            if let Some(leg) = leg {
                add("UpperLeg", Some(leg.upper));
                add("LowerLeg", Some(leg.lower));
                add("Foot", Some(leg.foot));
                add("Toes", leg.toes);
            }
            let Some(arm) = arm else { continue };
            add("Shoulder", arm.shoulder);
            add("UpperArm", Some(arm.upper));
            add("LowerArm", Some(arm.lower));
            add("Hand", arm.hand);
            for (finger, joints) in FINGERS.into_iter().zip(&arm.fingers) {
                for (bone, &joint) in ["Proximal", "Intermediate", "Distal"].into_iter().zip(joints)
                {
                    add(&format!("{finger}{bone}"), Some(joint));
                }
            }
        }
        named.into_iter().filter_map(|(name, joint)| Some((name, joint?))).collect()
    }

    /// The joint for a part's name. A part that many rigs lack falls to its neighbour.
    pub fn find(&self, name: &str) -> Option<usize> {
        let named = self.named();
        let neighbour = |&name: &&str| match name {
            "Root" => Some("Hips"),
            "UpperChest" => Some("Chest"),
            "Chest" => Some("Spine"),
            "Neck" => Some("Head"),
            "LeftShoulder" => Some("LeftUpperArm"),
            "RightShoulder" => Some("RightUpperArm"),
            _ => None,
        };
        let mut names = std::iter::successors(Some(name), neighbour);
        names.find_map(|name| Some(named.iter().find(|(known, _)| known == name)?.1))
    }
}

const FINGERS: [&str; 5] = ["Thumb", "Index", "Middle", "Ring", "Little"];
