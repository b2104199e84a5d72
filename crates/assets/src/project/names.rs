//! The names that a definition may call a clip by.

use std::collections::BTreeMap;
use std::path::Path;

/// A clip of a file. File 0 is the character's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ClipId {
    pub file: usize,
    pub clip: usize,
}

/// How strong a clip's claim on a name is. The first wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Own,
    /// `Walk`, for `Armature|Walk`.
    OwnShort,
    /// Of the definition's `source`, when another character takes its place.
    Lent,
    LentShort,
    /// `FILE/NAME`.
    Full,
    Library,
}

/// What a name means.
pub(super) enum Meaning {
    Nothing,
    /// That clip, and the libraries' clips that it hides.
    Clip(ClipId, Vec<ClipId>),
    Several(Vec<ClipId>),
}

#[derive(Debug, Default)]
pub(super) struct Names {
    claims: BTreeMap<String, Vec<(Claim, ClipId)>>,
    /// Each clip's names, the shortest kind first and the fullest last.
    spellings: BTreeMap<ClipId, Vec<String>>,
}

impl Names {
    /// Adds the character's clips, or those of the source that it replaces.
    pub fn add_source(&mut self, file: usize, clips: &[String]) {
        let claims = match file {
            0 => [Claim::OwnShort, Claim::Own],
            _ => [Claim::LentShort, Claim::Lent],
        };
        for (clip, name) in clips.iter().enumerate() {
            short(name).inspect(|short| self.claim(short, claims[0], ClipId { file, clip }));
            self.claim(name, claims[1], ClipId { file, clip });
        }
    }

    pub fn add_library(&mut self, file: usize, path: &Path, clips: &[String]) {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let mut counts = BTreeMap::new();
        clips.iter().for_each(|name| *counts.entry(name).or_insert(0) += 1);
        for (clip, name) in clips.iter().enumerate() {
            let id = ClipId { file, clip };
            let alone = (clips.len() == 1).then_some(&*stem);
            let own = Some(name.as_str()).filter(|name| !name.is_empty());
            for name in [alone, short(name), own].into_iter().flatten() {
                self.claim(name, Claim::Library, id);
            }
            short(name).inspect(|short| self.claim(&format!("{stem}/{short}"), Claim::Library, id));
            own.inspect(|name| self.claim(&format!("{stem}/{name}"), Claim::Full, id));
            if own.is_none() || counts[name] > 1 {
                self.claim(&format!("{stem}/{clip}"), Claim::Library, id);
            }
        }
    }

    fn claim(&mut self, name: &str, claim: Claim, id: ClipId) {
        let claims = self.claims.entry(name.to_owned()).or_default();
        if claims.last().is_none_or(|&(_, last)| last != id) {
            claims.push((claim, id));
            self.spellings.entry(id).or_default().push(name.to_owned());
        }
    }

    pub fn meaning(&self, name: &str) -> Meaning {
        let claims = self.claims.get(name).map_or(&[][..], Vec::as_slice);
        let Some(&(best, first)) = claims.iter().min() else { return Meaning::Nothing };
        let with = |test: &dyn Fn(Claim) -> bool| -> Vec<_> {
            claims.iter().filter(|it| test(it.0)).map(|it| it.1).collect()
        };
        let rivals = with(&|claim| claim == best);
        // Of a source's clips that have one name, the first has always been meant.
        if rivals.len() > 1 && !matches!(best, Claim::Own | Claim::Lent) {
            return Meaning::Several(rivals);
        }
        Meaning::Clip(first, with(&|claim| best < Claim::Full && claim >= Claim::Full))
    }

    /// The plainest name that means this clip, with no warning if there is such a name.
    pub fn shortest(&self, id: ClipId) -> Option<&str> {
        let means = |name: &&String, is_alone: bool| matches!(self.meaning(name), Meaning::Clip(it, hidden) if it == id && (hidden.is_empty() || !is_alone));
        let spellings = self.spellings.get(&id)?;
        let found = [true, false]
            .into_iter()
            .find_map(|alone| spellings.iter().find(|it| means(it, alone)));
        found.map(String::as_str)
    }

    pub fn fullest(&self, id: ClipId) -> &str {
        self.spellings.get(&id).and_then(|names| names.last()).map_or("", String::as_str)
    }

    /// Every clip, in order.
    pub fn clips(&self) -> impl Iterator<Item = ClipId> {
        self.spellings.keys().copied()
    }

    /// The clips of the library that has this stem.
    pub fn in_file(&self, stem: &str) -> Vec<&str> {
        let prefix = format!("{stem}/");
        self.clips().map(|id| self.fullest(id)).filter(|name| name.starts_with(&prefix)).collect()
    }
}

/// Blender names a take after its armature and its action.
fn short(name: &str) -> Option<&str> {
    Some(name.rsplit_once('|')?.1).filter(|short| !short.is_empty())
}
