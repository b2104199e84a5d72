//! Copies tracks between joints of one name.

use std::collections::{BTreeMap, BTreeSet};

use bitanim::definition::source::{Animation, Joint, Source, Target, Track};

use super::parts::bare;
use super::pose::Local;
use super::tracks::{CHANNELS, channel, held_at_rest, keep_span, stays_at_rest};

/// For each of the character's joints, the library's joint of the same name. A namespace counts
/// only where it has to. Each of `pairs` is a library's joint and a character's, and comes first.
pub(super) fn namesakes(
    character: &[Joint],
    library: &[Joint],
    pairs: &[[usize; 2]],
) -> Vec<Option<usize>> {
    let mut found = vec![None; character.len()];
    pairs.iter().for_each(|&[from, to]| found[to] = Some(from));
    for spelling in [|name| name, bare] as [fn(&str) -> &str; 2] {
        let taken: BTreeSet<_> = found.iter().flatten().copied().collect();
        let mut free: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, joint) in library.iter().enumerate().rev() {
            if !joint.name.is_empty() && !taken.contains(&index) {
                free.entry(spelling(&joint.name)).or_default().push(index);
            }
        }
        for (joint, found) in character.iter().zip(&mut found).filter(|(_, it)| it.is_none()) {
            *found = free.get_mut(spelling(&joint.name)).and_then(Vec::pop);
        }
    }
    found
}

/// Also pairs the nodes above the topmost pairs: exporters name the armature as they please, and
/// keep axes and units in it.
pub(super) fn pair_armatures(character: &[Joint], library: &[Joint], found: &mut [Option<usize>]) {
    for joint in (0..character.len()).rev() {
        let (Some(parent), Some(its)) =
            (character[joint].parent, found[joint].and_then(|it| library[it].parent))
        else {
            continue;
        };
        let are_top = character[parent].parent.is_none() && library[its].parent.is_none();
        if are_top && found[parent].is_none() && !found.contains(&Some(its)) {
            found[parent] = Some(its);
        }
    }
}

#[derive(Debug)]
pub(super) struct ByName {
    /// For each of the character's joints, the library's that it follows.
    pub follows: Vec<Option<usize>>,
    /// Whether a bone that a clip does not move takes the library's length too.
    takes_lengths: bool,
}

impl ByName {
    pub fn new(rigs: [&[Joint]; 2], follows: Vec<Option<usize>>, is_one_skeleton: bool) -> Self {
        let [character, library] = rigs;
        let is_rescaled = character.iter().zip(&follows).any(|(joint, from)| {
            let scale = Local::at_rest(joint).scale;
            from.is_some_and(|from| {
                Local::at_rest(&library[from]).scale.distance(scale) > 0.01 * scale.length()
            })
        });
        Self { follows, takes_lengths: is_one_skeleton || is_rescaled }
    }

    pub fn apply(&self, character: &Source, library: &Source, clip: &Animation) -> Animation {
        let keyed: BTreeMap<_, _> = clip.tracks.iter().map(|track| (track.target, track)).collect();
        let mut tracks = morph_tracks(character, library, clip);
        for (to, from) in self.follows.iter().enumerate() {
            let Some(from) = *from else { continue };
            for kind in CHANNELS {
                let copy = keyed.get(&kind(from)).map(|&track| track.clone());
                // A file of clips leaves out what is as its own rest pose has it.
                let held = || {
                    let held = held_at_rest(&library.joints[from], kind(from), clip.start());
                    let is_wanted =
                        self.takes_lengths || matches!(held.target, Target::Rotation(_));
                    (is_wanted && !stays_at_rest(&held, &character.joints[to])).then_some(held)
                };
                tracks.extend(copy.or_else(held).map(|track| moved(track, kind(to))));
            }
        }
        let mut fitted = Animation::new(&clip.name, tracks);
        keep_span(&mut fitted, [clip.start(), clip.duration()], &character.joints[0]);
        fitted
    }
}

pub(super) fn moved(mut track: Track, target: Target) -> Track {
    track.target = target;
    track
}

/// The clip's morph tracks, on the character's nodes of the same name and number of weights.
pub(super) fn morph_tracks(character: &Source, library: &Source, clip: &Animation) -> Vec<Track> {
    let tracks = clip.tracks.iter().filter(|track| channel(track.target).is_none());
    let keyed: Vec<_> = tracks
        .filter_map(|track| match track.target {
            Target::Weights(morph) => Some((describe_morph(library, morph)?, track)),
            _ => None,
        })
        .collect();
    let copy = |morph| {
        let wanted = describe_morph(character, morph)?;
        let (_, track) = keyed.iter().find(|(offered, _)| *offered == wanted)?;
        Some(moved((*track).clone(), Target::Weights(morph)))
    };
    (0..character.morphs.len()).filter_map(copy).collect()
}

fn describe_morph(rig: &Source, morph: usize) -> Option<(&str, usize)> {
    let morph = rig.morphs.get(morph)?;
    let joints = rig.joints.iter().map(|it| (it.node, &it.name));
    let mut nodes = joints.chain(rig.attachments.iter().map(|it| (it.node, &it.name)));
    let (_, name) = nodes.find(|&(node, _)| node == morph.node)?;
    Some((bare(name), morph.weights.len()))
}
