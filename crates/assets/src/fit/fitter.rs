//! Decides how one library file's clips go onto a character.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use bitanim::compile::{self, Place, name_hint};
use bitanim::definition::source::{Animation, Joint};
use bitanim::definition::{Code, Library, Retarget};

use super::by_name::{ByName, morph_tracks, namesakes, pair_armatures};
use super::humanoid::{Body, Links, Retargeter, Stance};
use super::likeness::{borrowed_pose, is_one_skeleton};
use super::parts::{Parts, Tree, lineage};
use crate::CharacterFile;

/// The most clips of a file that are looked at to find its floor.
const SURVEYED_CLIPS: usize = 9;

/// The character's file and the library's.
pub(crate) type Files<'a> = [&'a CharacterFile<'a>; 2];

#[derive(Debug)]
pub(crate) struct Fitter(Method);

#[derive(Debug)]
enum Method {
    ByName(ByName),
    /// The retargeter needs clips to be decoded, so it waits until one is asked for.
    Humanoid(Box<([Body; 2], Links, OnceLock<Retargeter>)>),
}

impl Fitter {
    /// An error's place is within `library`.
    pub fn new(files: Files, library: &Library) -> Result<Self, compile::Diagnostic> {
        let rigs = files.map(|file| &file.rig().joints[..]);
        let pairs = find_pairs(rigs, library)?;
        let namesakes = namesakes(rigs[0], rigs[1], &pairs);
        let shared = namesakes.iter().flatten().count();
        let mut follows = namesakes.clone();
        pair_armatures(rigs[0], rigs[1], &mut follows);
        let refuse = |cause| Err(compile::Diagnostic::new(Code::BadValue, Place::default(), cause));
        let by_name = |is_one| Ok(Self(Method::ByName(ByName::new(rigs, follows.clone(), is_one))));
        let (whose, flaw) = match (library.retarget, bodies(files, &pairs)) {
            (Retarget::ByName, _) if shared > 0 => return by_name(false),
            (Retarget::ByName, _) => {
                return refuse(format!("no joint has the name of one of the character's{HINT}"));
            }
            (Retarget::Auto, [Ok(own), Ok(its)]) if is_one_skeleton(&own, &its, &follows) => {
                return by_name(true);
            }
            (_, [Ok(own), Ok(its)]) => {
                let links = Links::new(&own, &its, &namesakes, &pairs);
                return Ok(Self(Method::Humanoid(Box::new(([own, its], links, OnceLock::new())))));
            }
            (_, [_, Err(flaw)]) => ("its rig", flaw),
            (_, [Err(flaw), _]) => ("the character", flaw),
        };
        // A `root` that two strangers have in common is no match.
        let are_kin = 2 * shared > rigs[0].len().min(rigs[1].len()) || !pairs.is_empty();
        let names = match shared {
            _ if library.retarget == Retarget::Humanoid => String::new(),
            _ if are_kin => return by_name(false),
            0 => "no joint has the name of one of the character's, and ".to_owned(),
            _ => format!("only {shared} of its {} joints match by name, and ", rigs[1].len()),
        };
        refuse(format!("{names}{whose} is no humanoid: {flaw}{HINT}"))
    }

    pub fn method(&self) -> Retarget {
        if matches!(self.0, Method::ByName(_)) { Retarget::ByName } else { Retarget::Humanoid }
    }

    /// The names of the character's joints that nothing moves, and of the library's that move
    /// nothing. Those that only mark the end of a bone, or hold others, are not listed.
    pub fn unmatched(&self, files: Files) -> [Vec<String>; 2] {
        let pairs: Vec<[usize; 2]> = match &self.0 {
            Method::ByName(it) => (it.follows.iter().enumerate())
                .filter_map(|(to, from)| Some([(*from)?, to]))
                .collect(),
            Method::Humanoid(it) => it.1.pairs().collect(),
        };
        [0, 1].map(|rig| {
            let tree = Tree::new(&files[rig].rig().joints, &BTreeMap::new());
            let mut matched: BTreeSet<_> = pairs.iter().map(|pair| pair[1 - rig]).collect();
            if let Method::Humanoid(it) = &self.0 {
                // Bearings are in model space, so what is above a part is in its bearing.
                matched = matched.iter().flat_map(|&joint| lineage(tree.joints, joint)).collect();
                let body = &it.0[rig];
                let tips = body.tips.iter().flatten().filter(|&&tip| tree.children[tip].is_empty());
                matched.extend(body.twists().chain(tips.copied()));
            }
            let is_lost = |joint: &usize| !matched.contains(joint) && !tree.labels[*joint].is_tip;
            tree.all().filter(is_lost).map(|joint| tree.joints[joint].name.clone()).collect()
        })
    }

    /// `root_motion` is the character's joint whose travel the host is told of.
    pub fn apply(&self, files: Files, clip: &Animation, root_motion: Option<usize>) -> Animation {
        let [character, library] = files.map(CharacterFile::rig);
        let ([own, its], links, retargeter) = match &self.0 {
            Method::ByName(by_name) => return by_name.apply(character, library, clip),
            Method::Humanoid(it) => &**it,
        };
        let retargeter = retargeter.get_or_init(|| {
            let own = Stance::of_character(own.clone(), survey(files[0]));
            let its = Stance::of_library(its.clone(), borrowed_pose(&own, its), survey(files[1]));
            Retargeter { own, its, links: links.clone() }
        });
        let mut fitted = retargeter.apply(clip, root_motion);
        fitted.tracks.extend(morph_tracks(character, library, clip));
        fitted
    }
}

const HINT: &str = "; `joints: [(from: \"..\", to: \"..\")]` pairs joints by hand";

/// A few clips, from all over a file. One that is malformed is reported if it is used.
fn survey<'a>(file: &'a CharacterFile) -> impl Iterator<Item = Animation> + 'a {
    let count = file.clip_names().len();
    let chosen = (0..count).step_by(count.div_ceil(SURVEYED_CLIPS).max(1));
    chosen.filter_map(|clip| file.clip(clip).ok()).filter(|clip| !clip.tracks.is_empty())
}

/// The user's pairs: a joint of the library, and one of the character.
fn find_pairs(
    [character, rig]: [&[Joint]; 2],
    library: &Library,
) -> Result<Vec<[usize; 2]>, compile::Diagnostic> {
    let mut pairs: Vec<[usize; 2]> = Vec::new();
    for (index, pair) in library.joints.iter().enumerate() {
        let at = |field| Place::default().field("joints").index(index).field(field);
        let find = |joints: &[Joint], name: &str, whose, field| {
            let names: Vec<_> = joints.iter().map(|joint| &*joint.name).collect();
            let part = || Parts::recognise(joints, &BTreeMap::new()).find(name);
            names.iter().position(|&it| it == name).or_else(part).ok_or_else(|| {
                let message =
                    format!("the {whose} has no joint {name:?}{}", name_hint(name, &names));
                compile::Diagnostic::new(Code::UnknownName, at(field), message)
            })
        };
        let from = find(rig, &pair.from, "library", "from")?;
        let to = find(character, &pair.to, "character", "to")?;
        if pairs.iter().any(|&[_, earlier]| earlier == to) {
            let message = format!("{:?} already follows another joint", pair.to);
            return Err(compile::Diagnostic::new(Code::DuplicateName, at("to"), message));
        }
        pairs.push([from, to]);
    }
    Ok(pairs)
}

/// Both rigs as humanoids. Of a pair, a joint that is no part becomes the part that the other is.
fn bodies(files: Files, pairs: &[[usize; 2]]) -> [Result<Body, String>; 2] {
    let parts =
        files.map(|file| Parts::recognise(&file.rig().joints, &file.humanoid().bones).named());
    let part_of = |rig: usize, joint| parts[rig].iter().find(|&&(_, it)| it == joint);
    [0, 1].map(|rig| {
        let mut known = files[rig].humanoid().bones.clone();
        for pair in pairs.iter().filter(|pair| part_of(rig, pair[1 - rig]).is_none()) {
            if let Some((name, _)) = part_of(1 - rig, pair[rig]) {
                known.retain(|other, _| !other.eq_ignore_ascii_case(name));
                known.insert(name.clone(), pair[1 - rig]);
            }
        }
        Body::new(&files[rig].rig().joints, &known)
    })
}
