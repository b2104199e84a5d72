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
