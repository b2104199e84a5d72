//! Which of the library's joints each of the character's follows.

use std::iter;

use super::body::Body;
use crate::fit::parts::lineage;
use crate::fit::pose::Pose;

/// One of the character's joints, and where its bearing comes from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub joint: usize,
    /// It lies `share` of the way between these two of the library's.
    pub from: [usize; 2],
    pub share: f64,
    /// The joint that it hangs from in a body, whatever the rig's hierarchy says.
    pub anchor: Option<usize>,
}

/// An anchor comes before what hangs from it.
#[derive(Clone, Debug, Default)]
pub(in crate::fit) struct Links {
    pub(super) list: Vec<Link>,
    /// Each is a joint of the library and one of the character, that are alike but are no part.
    pub(super) extras: Vec<[usize; 2]>,
}

impl Links {
    /// `namesakes` has the library's joint for each of the character's, and `pairs` are the user's.
    pub fn new(own: &Body, its: &Body, namesakes: &[Option<usize>], pairs: &[[usize; 2]]) -> Self {
        let mut links = Self::default();
        links.add(Some(own.hips), Some(its.hips), None);
        links.trunk(own, its);
        for side in 0..2 {
            let has_palm = own.palms[side].is_some();
            links.arm(own, its, side, its.palms[side].filter(|_| !has_palm));
            let [leg, other] = [own, its].map(|body| &body.legs[side]);
            let thigh = rolled(its, [other.upper, other.lower], &other.twists[0]);
            let mut anchor = links.add(Some(leg.upper), Some(thigh), Some(own.hips));
            anchor = links.add(Some(leg.lower), Some(other.lower), anchor);
            anchor = links.add(Some(leg.foot), Some(other.foot), anchor);
            links.add(leg.toes, other.toes, anchor);
        }
        for link in &mut links.list {
            if let Some(&[from, _]) = pairs.iter().find(|[_, to]| *to == link.joint) {
                (link.from, link.share) = ([from; 2], 0.0);
            }
        }
        links.extras(own, namesakes, pairs);
        links
    }

    /// Links a joint if both rigs have it, and gives the anchor for the next.
    fn add(
        &mut self,
        joint: Option<usize>,
        from: Option<usize>,
        anchor: Option<usize>,
    ) -> Option<usize> {
        let (Some(joint), Some(from)) = (joint, from) else { return anchor };
        self.list.push(Link { joint, from: [from; 2], share: 0.0, anchor });
        Some(joint)
    }

    fn trunk(&mut self, own: &Body, its: &Body) {
        let [spine, other] = [own, its].map(|body| [&[body.hips], &body.parts.spine[..]].concat());
        let ends = [own, its].map(|body| body.parts.neck.first().copied().or(body.parts.head));
        let shares = [(own, &spine, ends[0]), (its, &other, ends[1])]
            .map(|(body, chain, end)| middles(&Pose::rest(&body.joints), chain, end));
        self.chain(&spine, &other, &shares);

        let [neck, other] = [own, its].map(|body| {
            [&[body.chest()], &body.parts.neck[..], body.parts.head.as_slice()].concat()
        });
        let evenly =
            |count: usize| (0..count).map(|at| at as f64 / (count - 1).max(1) as f64).collect();
        self.chain(&neck, &other, &[evenly(neck.len()), evenly(other.len())]);
    }

    /// Spreads one chain's bend over another, but for the first joint. The last ones agree.
    fn chain(&mut self, own: &[usize], its: &[usize], [mine, theirs]: &[Vec<f64>; 2]) {
        for at in 1..own.len() {
            let next = match own.len() {
                count if count == its.len() => at,
                count if at == count - 1 => its.len() - 1,
                _ => theirs.partition_point(|&it| it < mine[at]).min(its.len() - 1),
            };
            let before = next.saturating_sub(1);
            let span = theirs[next] - theirs[before];
            let is_between = own.len() != its.len() && at < own.len() - 1 && span > 0.0;
            let share = if is_between { ((theirs[next] - mine[at]) / span).max(0.0) } else { 0.0 };
            let (from, anchor) = ([its[next], its[before]], Some(own[at - 1]));
            self.list.push(Link { joint: own[at], from, share, anchor });
        }
    }

    fn arm(&mut self, own: &Body, its: &Body, side: usize, palm: Option<usize>) {
        let [arm, other] = [own, its].map(|body| &body.arms[side]);
        let upper = rolled(its, [other.upper, other.lower], &other.twists[0]);
        let mut anchor = self.add(arm.shoulder, other.shoulder, Some(own.chest()));
        anchor = self.add(Some(arm.upper), Some(upper), anchor);
        anchor = self.add(Some(arm.lower), Some(other.lower), anchor);
        let hand = self.add(arm.hand, palm.or(other.hand), anchor);
        for (finger, joints) in arm.fingers.iter().enumerate() {
            // A finger that the library lacks curls with the nearest that it has.
            let offered = (0..5).filter(|&it| (it == 0) == (finger == 0));
            let offered = offered.filter(|&it| !other.fingers[it].is_empty());
            let Some(nearest) = offered.min_by_key(|it| it.abs_diff(finger)) else { continue };
            let mut bones = [&joints[..], &other.fingers[nearest]];
            if finger == 0 {
                // What a short thumb lacks is the bone inside the palm.
                let shared = bones[0].len().min(bones[1].len());
                bones = bones.map(|bones| &bones[bones.len() - shared..]);
            }
            let pairs = iter::zip(bones[0], bones[1]);
            pairs.fold(hand, |anchor, (&joint, &from)| self.add(Some(joint), Some(from), anchor));
        }
    }

    /// Tails, capes and sockets follow the library's joints of the same name.
    fn extras(&mut self, own: &Body, namesakes: &[Option<usize>], pairs: &[[usize; 2]]) {
        let mut is_taken = vec![false; own.joints.len()];
        own.twists().for_each(|joint| is_taken[joint] = true);
        for joint in self.list.iter().flat_map(|link| lineage(&own.joints, link.joint)) {
            is_taken[joint] = true;
        }
        for &[_, joint] in
            pairs.iter().filter(|&&[_, to]| self.list.iter().all(|it| it.joint != to))
        {
            is_taken[joint] = lineage(&own.joints, own.hips).any(|above| above == joint);
        }
        for (joint, &from) in namesakes.iter().enumerate().filter(|&(joint, _)| !is_taken[joint]) {
            let is_asked = pairs.iter().any(|&[_, to]| to == joint);
            let is_on_body = lineage(&own.joints, joint).any(|above| above == own.hips);
            self.extras.extend(from.filter(|_| is_on_body || is_asked).map(|from| [from, joint]));
        }
    }

    /// Each joint of the library that is read, with one of the character that it moves.
    pub fn pairs(&self) -> impl Iterator<Item = [usize; 2]> {
        let parts = self.list.iter().flat_map(|link| {
            link.from[..if link.share > 0.0 { 2 } else { 1 }].iter().map(|&from| [from, link.joint])
        });
        parts.chain(self.extras.iter().copied())
    }
}

/// The joint that has all of a limb's roll: the last before the elbow or knee.
fn rolled(body: &Body, [upper, lower]: [usize; 2], twists: &[usize]) -> usize {
    body.joints[lower].parent.filter(|parent| twists.contains(parent)).unwrap_or(upper)
}

/// How far along a chain the middle of each bone is, from 0 for the first to 1 for the last.
fn middles(pose: &Pose, chain: &[usize], end: Option<usize>) -> Vec<f64> {
    let nexts = chain[1..].iter().copied().chain(end.or(chain.last().copied()));
    let mut passed = 0.0;
    let middle = |(&joint, next)| {
        let length = pose.offset(joint, next).length();
        passed += length;
        passed - length / 2.0
    };
    let middles: Vec<f64> = chain.iter().zip(nexts).map(middle).collect();
    let (first, last) = (middles[0], middles[middles.len() - 1]);
    middles.iter().map(|middle| (middle - first) / (last - first).max(1e-30)).collect()
}
