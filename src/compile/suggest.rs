//! "Did you mean" for misspelt names.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// Longer names are not compared, so that a suggestion is always quick.
const LONGEST: usize = 64;

/// Up to this many names are listed when none is near the misspelt one.
const MOST_LISTED: usize = 12;

/// What to add to a message about an unknown name. It is empty, or starts with a semicolon.
pub fn name_hint(name: &str, known: &[&str]) -> String {
    let named = || known.iter().copied().filter(|known| !known.is_empty());
    match nearest_name(name, named()) {
        Some(near) if near.to_lowercase() == name.to_lowercase() => {
            format!("; names are case-sensitive: did you mean {near:?}?")
        }
        Some(near) if near.trim() == name.trim() => {
            format!("; spaces are part of a name: did you mean {near:?}?")
        }
        Some(near) => format!("; did you mean {near:?}?"),
        None if (1..=MOST_LISTED).contains(&named().count()) => {
            let quoted: Vec<_> = named().map(|known| format!("{known:?}")).collect();
            format!("; the choices are {}", quoted.join(", "))
        }
        None => String::new(),
    }
}

/// The same for a joint, whose name rigs dress in many ways: `spine1` may be `DEF-spine.001`.
pub(crate) fn joint_hint(name: &str, known: &[&str]) -> String {
    const MOST_NEAR: usize = 3;
    let without_namespace = name.rsplit(':').next().unwrap_or(name);
    let words = Words::of(without_namespace).with_short_sides();
    let gap = |known: &str| words.gap_within(&Words::of(known).with_short_sides());
    let mut near: Vec<_> = known.iter().filter_map(|known| Some((gap(known)?, *known))).collect();
    near.sort_by_key(|&(gap, _)| gap);
    near.dedup();
    match near[..] {
        [((least_missing, _), best), ..] if folded(best) != folded(name) => {
            let best = near.iter().take_while(|((missing, _), _)| *missing == least_missing);
            let quoted: Vec<_> = best.take(MOST_NEAR).map(|(_, it)| format!("{it:?}")).collect();
            format!("; did you mean {}?", quoted.join(" or "))
        }
        _ => name_hint(name, known),
    }
}

/// The candidate that `name` most likely misspells, if any is close. Case is ignored.
///
/// ```
/// assert_eq!(bitanim::compile::nearest_name("Wlak", ["Idle", "Walk"]), Some("Walk"));
/// ```
pub fn nearest_name<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let name = folded(name)?;
    let allowed = (name.len() / 3).max(1);
    let scored = candidates.into_iter().filter_map(|candidate| {
        let other = folded(candidate)?;
        let near = name.len().abs_diff(other.len()) <= allowed;
        let distance = near.then(|| edit_distance(&name, &other));
        // A name cut short, as "walk" for "Walk_Loop", ranks after every true misspelling.
        let shortened = name.len() >= 3 && other.starts_with(&name);
        let score = distance.filter(|&distance| distance <= allowed);
        Some((score.or(shortened.then_some(other.len()))?, candidate))
    });
    Some(scored.min_by_key(|&(score, _)| score)?.1)
}

/// A name in lower case, split at separators, capitals and numbers, with no leading zeros.
pub(crate) struct Words(Vec<Vec<char>>);

/// Why one name may be a misspelling of another. The likeliest is first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Likeness {
    /// Only case and separators differ.
    SameLetters,
    /// A letter differs, or two in a long word.
    Slip,
    /// So it does, but it is a word's first.
    OtherInitial,
}

impl Words {
    /// A name that is too long to compare has none.
    pub fn of(name: &str) -> Self {
        let (mut words, mut last) = (Vec::<Vec<char>>::new(), ' ');
        for letter in name.chars().filter(|_| name.len() <= 4 * LONGEST) {
            let goes_on = last.is_alphanumeric()
                && last.is_numeric() == letter.is_numeric()
                && !(last.is_lowercase() && letter.is_uppercase());
            match words.last_mut() {
                _ if !letter.is_alphanumeric() => {}
                Some(word) if goes_on && *word == ['0'] => word[0] = letter,
                Some(word) if goes_on => word.extend(letter.to_lowercase()),
                _ => words.push(letter.to_lowercase().collect()),
            }
            last = letter;
        }
        Self(words)
    }

    fn with_short_sides(mut self) -> Self {
        let is_side =
            |word: &[char]| matches!(word, ['l', 'e', 'f', 't'] | ['r', 'i', 'g', 'h', 't']);
        self.0.iter_mut().filter(|word| is_side(word)).for_each(|word| word.truncate(1));
        self
    }

    /// Names that differ in an axis, a side or a number, as `aim_x` and `aim_y` do, are not alike.
    pub fn likeness(&self, other: &Self) -> Option<Likeness> {
        if self.0.iter().flatten().eq(other.0.iter().flatten()) {
            return (!self.0.is_empty()).then_some(Likeness::SameLetters);
        }
        let (mut a, mut b) = (&self.0[..], &other.0[..]);
        while !a.is_empty() && a.first() == b.first() {
            (a, b) = (&a[1..], &b[1..]);
        }
        while !a.is_empty() && a.last() == b.last() {
            (a, b) = (&a[..a.len() - 1], &b[..b.len() - 1]);
        }
        let (a, b) = (a.concat(), b.concat());
        let is_word = |it: &[char]| it.len() >= 2 && !it.iter().all(|letter| letter.is_numeric());
        let is_axis =
            |it: &[char]| it.ends_with(&['x']) || it.ends_with(&['y']) || it.ends_with(&['z']);
        let is_other_axis = is_axis(&a) && is_axis(&b) && a[..a.len() - 1] == b[..b.len() - 1];
        let allowed = if a.len().min(b.len()) >= 7 { 2 } else { 1 };
        let is_near = a.len().max(b.len()) >= 3
            && a.len().abs_diff(b.len()) <= allowed
            && edit_distance(&a, &b) <= allowed;
        if !is_word(&a) || !is_word(&b) || is_other_axis || !is_near {
            return None;
        }
        let keeps_initial = a[0] == b[0] || (a[0], a[1]) == (b[1], b[0]);
        Some(if keeps_initial { Likeness::Slip } else { Likeness::OtherInitial })
    }

    /// If `other` has most of these words: how many letters it lacks, and how many it adds.
    fn gap_within(&self, other: &Self) -> Option<(usize, usize)> {
        let letters = other.0.concat();
        let lacks = |word: &Vec<char>| {
            let is_inside = word.len() >= 3 && letters.windows(word.len()).any(|it| it == word);
            let is_misspelt = |it: &Vec<char>| word.len() >= 4 && edit_distance(word, it) == 1;
            if is_inside || other.0.contains(word) {
                0
            } else if other.0.iter().any(is_misspelt) {
                1
            } else {
                word.len()
            }
        };
        let (all, missing) = (self.0.concat().len(), self.0.iter().map(lacks).sum::<usize>());
        (2 * missing < all).then(|| (missing, letters.len().saturating_sub(all - missing)))
    }
}

fn folded(name: &str) -> Option<Vec<char>> {
    let letters = name.trim().chars().flat_map(char::to_lowercase);
    Some(letters.take(LONGEST + 1).collect::<Vec<_>>()).filter(|name| name.len() <= LONGEST)
}

/// Insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    let (mut above, mut two_above) = (row.clone(), row.clone());
    for i in 0..a.len() {
        core::mem::swap(&mut two_above, &mut above);
        core::mem::swap(&mut above, &mut row);
        row[0] = i + 1;
        for j in 0..b.len() {
            let mut cost = (above[j] + usize::from(a[i] != b[j])).min(row[j].min(above[j + 1]) + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                cost = cost.min(two_above[j - 1] + 1);
            }
            row[j + 1] = cost;
        }
    }
    row[b.len()]
}
