//! What a joint's name says about it.

use std::collections::BTreeMap;

/// The part of a body that a word stands for. Rigs disagree about some, and the hierarchy decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::fit) enum Kind {
    Root,
    /// With a side, the top of a leg.
    Hips,
    Spine,
    Neck,
    Head,
    Clavicle,
    /// A clavicle or an upper arm.
    Shoulder,
    /// Either bone.
    Arm,
    UpperArm,
    LowerArm,
    Hand,
    /// Either bone.
    Leg,
    UpperLeg,
    LowerLeg,
    Foot,
    Toes,
    /// From the thumb, which is 0.
    Finger(usize),
    /// A finger that is only numbered.
    Digit,
    /// Between the wrist and a finger.
    Palm,
}

const KINDS: [(Kind, &str); 23] = [
    (Kind::Root, "root reference"),
    (Kind::Hips, "hips hip pelvis"),
    (Kind::Spine, "spine chest upperchest torso abdomen waist lowerback upperback thorax tummy"),
    (Kind::Neck, "neck lowerneck upperneck"),
    (Kind::Head, "head"),
    (Kind::Clavicle, "clavicle collar collarbone clav scapula"),
    (Kind::Shoulder, "shoulder shldr"),
    (Kind::Arm, "arm"),
    (Kind::UpperArm, "upperarm uparm armupper humerus bicep"),
    (Kind::LowerArm, "lowerarm forearm lowarm loarm armlower elbow radius"),
    (Kind::Hand, "hand wrist"),
    (Kind::Leg, "leg"),
    (Kind::UpperLeg, "upperleg upleg legupper thigh femur"),
    (Kind::LowerLeg, "lowerleg lowleg loleg leglower calf shin knee tibia"),
    (Kind::Foot, "foot ankle"),
    (Kind::Toes, "toes toe toebase ball"),
    (Kind::Finger(0), "thumb"),
    (Kind::Finger(1), "index indexfinger"),
    (Kind::Finger(2), "middle middlefinger mid"),
    (Kind::Finger(3), "ring ringfinger"),
    (Kind::Finger(4), "pinky pinkie little pinkyfinger littlefinger smallfinger"),
    (Kind::Digit, "finger fingers digit f"),
    (Kind::Palm, "palm metacarpal carpal fingerbase inhand"),
];

const TWISTS: &str = "twist roll";
const TIPS: &str = "end nub leaf tip top site";
/// Controls, props and a rigging tool's own machinery.
const HELPERS: &str = "ik fk ctrl ctl control pole target mch org vis tweak parent slot socket \
    prop weapon attach helper dummy effector share corrective";
/// Words that many rigs add, and that say nothing.
const FILLERS: &str = "def b j c bip jnt joint bone bn base cc bend armature";

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

fn kind_of(word: &str) -> Option<Kind> {
    KINDS.iter().find(|(_, list)| is_among(word, list)).map(|&(kind, _)| kind)
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::fit) struct Label {
    /// 0 is left, and 1 is right.
    pub side: Option<usize>,
    pub kind: Option<Kind>,
    pub is_twist: bool,
    /// It only marks where a bone ends.
    pub is_tip: bool,
    pub is_helper: bool,
    /// How many of its words mean nothing here. Of two candidates, the plainer wins.
    pub strange_words: usize,
    /// Its letters, but for the side.
    pub stem: String,
    /// Its numbers, as written.
    pub numbers: Vec<String>,
}

impl Label {
    /// Labels the joints of one rig, leaving out a prefix that most of them share.
    pub fn all<'a>(names: impl Iterator<Item = &'a str>) -> Vec<Self> {
        let mut names: Vec<_> = names.map(words).collect();
        while let Some(prefix) = shared_first_word(&names) {
            for words in names.iter_mut().filter(|words| words.len() > 1 && words[0] == prefix) {
                words.remove(0);
            }
        }
        names.into_iter().map(Self::from_words).collect()
    }

    pub fn of(name: &str) -> Self {
        Self::from_words(words(name))
    }

    fn from_words(words: Vec<String>) -> Self {
        let (numbers, mut words): (Vec<_>, Vec<_>) =
            words.into_iter().partition(|word| word.starts_with(|c: char| c.is_ascii_digit()));
        let side = take_side(&mut words);
        let mut label = Self { side, numbers, stem: words.concat(), ..Self::default() };
        let mut rest = &words[..];
        while let [word, ..] = rest {
            let pair = rest.get(..2).and_then(|pair| kind_of(&pair.concat()));
            match pair.or_else(|| kind_of(word)) {
                Some(kind) => label.kind = Some(combine(label.kind, kind)),
                None if is_among(word, TWISTS) => label.is_twist = true,
                None if is_among(word, TIPS) => label.is_tip = true,
                None if is_among(word, HELPERS) => label.is_helper = true,
                None => label.strange_words += usize::from(!is_among(word, FILLERS)),
            }
            rest = &rest[if pair.is_some() { 2 } else { 1 }..];
        }
        label
    }

    /// What it is, if it is a bone in its own right.
    pub fn bone(&self) -> Option<Kind> {
        self.kind.filter(|_| !(self.is_twist || self.is_tip || self.is_helper))
    }
}

/// The later word is the more exact, as in `LeftHandIndex1`, but for a few.
fn combine(earlier: Option<Kind>, later: Kind) -> Kind {
    match (earlier, later) {
        (Some(Kind::Finger(0)), Kind::Palm) | (Some(Kind::Palm), Kind::Finger(0)) => {
            Kind::Finger(0)
        }
        (Some(Kind::Palm), Kind::Finger(_)) => Kind::Palm,
        (Some(Kind::Foot | Kind::Toes), Kind::Finger(_) | Kind::Digit) => Kind::Toes,
        (Some(finger @ Kind::Finger(_)), Kind::Digit) => finger,
        (Some(trunk @ (Kind::Spine | Kind::Hips)), Kind::Finger(_) | Kind::Root) => trunk,
        _ => later,
    }
}

/// A name without its namespace, as in `mixamorig:Hips` and `Armature|Hips`.
pub(in crate::fit) fn bare(name: &str) -> &str {
    name.rsplit([':', '|']).next().unwrap_or(name)
}

/// Splits at punctuation, at digits and at capitals, into lower case.
fn words(name: &str) -> Vec<String> {
    let letters: Vec<char> = bare(name).chars().collect();
    let mut words: Vec<String> = Vec::new();
    for (at, &letter) in letters.iter().enumerate().filter(|(_, it)| it.is_alphanumeric()) {
        let before = at.checked_sub(1).map_or(' ', |at| letters[at]);
        let leads_lower_case = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
        let starts = !before.is_alphanumeric()
            || before.is_ascii_digit() != letter.is_ascii_digit()
            || (letter.is_uppercase() && (before.is_lowercase() || leads_lower_case));
        match words.last_mut() {
            Some(word) if !starts => word.extend(letter.to_lowercase()),
            _ => words.push(letter.to_lowercase().collect()),
        }
    }
    words
}

fn shared_first_word(names: &[Vec<String>]) -> Option<String> {
    let mut counts = BTreeMap::new();
    for words in names.iter().filter(|words| words.len() > 1) {
        *counts.entry(&words[0]).or_insert(0) += 1;
    }
    let is_shared = |count: usize| count >= 8 && 3 * count > 2 * names.len();
    counts.into_iter().find(|&(_, count)| is_shared(count)).map(|(word, _)| word.clone())
}

/// Finds the mark of a side, and takes it out. The surer marks are tried first.
fn take_side(words: &mut Vec<String>) -> Option<usize> {
    const MARKS: [[&str; 2]; 2] = [["left lft lf", "right rgt rt"], ["l", "r"]];
    for marks in MARKS {
        let side_of = |word: &String| marks.iter().position(|list| is_among(word, list));
        if let Some(at) = words.iter().rposition(|word| side_of(word).is_some()) {
            return side_of(&words.remove(at));
        }
    }
    // The mark is glued to a word, as in `Lefthand` and `lfemur`.
    words.iter_mut().filter(|word| kind_of(word).is_none()).find_map(|word| {
        let marks = ["left", "right", "l", "r"].into_iter().enumerate();
        let (mark, rest) = marks.into_iter().find_map(|(index, mark)| {
            let ends = word.strip_suffix(mark).filter(|_| mark.len() > 1);
            let rest = word.strip_prefix(mark).or(ends)?;
            let is_word = mark.len() > 1 || kind_of(rest.trim_end_matches("joint")).is_some();
            is_word.then(|| (index, rest.to_owned()))
        })?;
        *word = rest;
        Some(mark % 2)
    })
}
