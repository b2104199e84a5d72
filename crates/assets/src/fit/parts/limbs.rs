//! Finds arms, legs and fingers.

use super::label::Kind;
use super::tree::Tree;

/// The joints of an arm.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arm {
    /// The clavicle.
    pub shoulder: Option<usize>,
    /// At the shoulder joint.
    pub upper: usize,
    /// At the elbow.
    pub lower: usize,
    /// At the wrist.
    pub hand: Option<usize>,
    /// From the thumb to the little finger, each with up to three joints from the palm outwards.
    pub fingers: [Vec<usize>; 5],
    /// The joints that spread the twist of the upper arm, and of the forearm.
    pub twists: [Vec<usize>; 2],
}

/// The joints of a leg.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Leg {
    /// At the hip.
    pub upper: usize,
    /// At the knee.
    pub lower: usize,
    /// At the ankle. In a rig that was made for IK, it may not hang from the leg.
    pub foot: usize,
    /// At the ball of the foot.
    pub toes: Option<usize>,
    /// The joints that spread the twist of the thigh, and of the shin.
    pub twists: [Vec<usize>; 2],
}

/// The kinds of name that a limb's joints may have.
struct Vocabulary {
    upper: Kind,
    lower: Kind,
    end: Kind,
    bones: [Kind; 4],
}

const ARM: Vocabulary = Vocabulary {
    upper: Kind::UpperArm,
    lower: Kind::LowerArm,
    end: Kind::Hand,
    bones: [Kind::UpperArm, Kind::LowerArm, Kind::Arm, Kind::Shoulder],
};
const LEG: Vocabulary = Vocabulary {
    upper: Kind::UpperLeg,
    lower: Kind::LowerLeg,
    end: Kind::Foot,
    bones: [Kind::UpperLeg, Kind::LowerLeg, Kind::Leg, Kind::Hips],
};

impl Tree<'_> {
    pub(super) fn arm(&self, side: usize) -> Option<Arm> {
        let side = Some(side);
        let ([upper, lower], hand) = self.limb(side, &ARM)?;
        let kinds = [Kind::Clavicle, Kind::Shoulder];
        let beside = || self.best(self.all().filter(|&it| !self.holds(upper, it)), side, &kinds);
        let shoulder = self.best(self.above(upper), side, &kinds).or_else(beside);
        let mut fingers = self.fingers(&self.below(hand.unwrap_or(lower)));
        if fingers.iter().all(Vec::is_empty) {
            // They may hang from a control, and not from the hand.
            let is_finger = |&it: &usize| self.is(it, side, &[0, 1, 2, 3, 4].map(Kind::Finger));
            fingers = self.fingers(&self.all().filter(is_finger).collect::<Vec<_>>());
        }
        let twists = self.twists([upper, lower], hand, &ARM);
        Some(Arm { shoulder, upper, lower, hand, fingers, twists })
    }

    pub(super) fn leg(&self, side: usize) -> Option<Leg> {
        let side = Some(side);
        let ([upper, lower], foot) = self.limb(side, &LEG)?;
        let (foot, below) = foot.map(|foot| (foot, self.below(foot)))?;
        // Some rigs call the ankle an ankle, and the toes a foot.
        let toes = [Kind::Toes, Kind::Foot]
            .into_iter()
            .find_map(|kind| self.best(below.iter().copied(), side, &[kind]));
        let twists = self.twists([upper, lower], Some(foot), &LEG);
        Some(Leg { upper, lower, foot, toes, twists })
    }

    /// The two bones, and the hand or foot.
    fn limb(&self, side: Option<usize>, words: &Vocabulary) -> Option<([usize; 2], Option<usize>)> {
        let ends = self.all().filter(|&joint| self.is(joint, side, &[words.end]));
        let whole = ends.filter_map(|end| {
            Some((self.bones(self.joints[end].parent?, side, words)?, Some(end)))
        });
        whole.min_by_key(|&(_, end)| end.map(|end| self.doubt(end))).or_else(|| {
            let lower = self.best(self.all(), side, &[words.lower])?;
            Some((self.bones(lower, side, words)?, self.best(self.all(), side, &[words.end])))
        })
    }

    /// The upper and lower bone, at or above `last`.
    fn bones(&self, last: usize, side: Option<usize>, words: &Vocabulary) -> Option<[usize; 2]> {
        let line = [last].into_iter().chain(self.above(last));
        let line: Vec<_> = line.filter(|&joint| self.is(joint, side, &words.bones)).collect();
        // A bone may be cut into several of one name. The topmost is at the joint.
        let topmost = |kind| line.iter().rposition(|&joint| self.is(joint, side, &[kind]));
        let lower = topmost(words.lower).unwrap_or(0);
        let upper = topmost(words.upper).filter(|&upper| upper > lower).unwrap_or(lower + 1);
        Some([*line.get(upper)?, line[lower]])
    }

    fn twists(&self, bones: [usize; 2], end: Option<usize>, words: &Vocabulary) -> [Vec<usize>; 2] {
        let [upper, lower] = bones;
        [(upper, Some(lower)), (lower, end)].map(|(bone, next)| {
            let is_twist = |&joint: &usize| {
                let label = &self.labels[joint];
                let is_of_limb = label.kind.is_some_and(|kind| words.bones.contains(&kind));
                let is_segment = is_of_limb && next.is_some_and(|next| self.holds(joint, next));
                let is_past = next.is_some_and(|next| self.holds(next, joint));
                (label.is_twist || is_segment) && !(is_past || label.is_tip || label.is_helper)
            };
            self.below(bone).into_iter().filter(is_twist).collect()
        })
    }

    fn fingers(&self, among: &[usize]) -> [Vec<usize>; 5] {
        let chain = |first: usize| {
            let kind = self.labels[first].bone();
            let next = |&joint: &usize| {
                self.children[joint].iter().copied().find(|&it| self.labels[it].bone() == kind)
            };
            std::iter::successors(Some(first), next).take(3).collect::<Vec<_>>()
        };
        let is_first = |joint: usize, kind| {
            let kind_of = |joint: usize| self.labels[joint].bone();
            kind_of(joint) == Some(kind)
                && self.joints[joint].parent.and_then(kind_of) != Some(kind)
        };
        let firsts = |kind| among.iter().copied().filter(move |&joint| is_first(joint, kind));
        let mut fingers: [Vec<usize>; 5] = std::array::from_fn(|finger| {
            let first = firsts(Kind::Finger(finger)).min_by_key(|&joint| self.doubt(joint));
            first.map(chain).unwrap_or_default()
        });
        if fingers[1..].iter().all(Vec::is_empty) {
            // They are only numbered. In 3ds Max the thumb is finger 0, and elsewhere 1 of five.
            let mut numbered: Vec<_> = firsts(Kind::Digit).collect();
            numbered.sort_by_key(|&joint| &self.labels[joint].numbers);
            let is_zero = |&joint: &usize| self.labels[joint].numbers.iter().any(|it| it == "0");
            let has_thumb = numbered.len() >= 5 || numbered.first().is_some_and(is_zero);
            let skipped = usize::from(!(has_thumb && fingers[0].is_empty()));
            for (finger, first) in fingers[skipped..].iter_mut().zip(numbered) {
                *finger = chain(first);
            }
        }
        fingers
    }
}
