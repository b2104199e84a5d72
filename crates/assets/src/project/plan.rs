//! Which clips a definition needs, and the names that they are baked under.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use bitanim::compile::{self, Place, name_hint};
use bitanim::definition::{Clip, Code, Definition};

use super::fault::Fault;
use super::mentions::{mentions, states};
use super::names::{ClipId, Meaning, Names};
use super::recipe::{Recipe, edit_field};

/// The most clips that one message lists.
const MOST_LISTED: usize = 8;

pub(super) struct Plan {
    /// The character's own clips in their order, and then the others as the definition names them.
    pub recipes: Vec<Recipe>,
    pub warnings: Vec<compile::Diagnostic>,
}

/// The clips that are on offer.
#[derive(Clone, Copy)]
pub(super) struct Offer<'a> {
    pub names: &'a Names,
    /// The names of the character's own.
    pub own: &'a [String],
    /// The path of each file, from the character's.
    pub paths: &'a [&'a Path],
    /// The file whose clips `clip_index` counts, and how many it has.
    pub indexed: (usize, usize),
}

impl Plan {
    /// Rewrites `definition` to call each clip by its baked name.
    pub fn new(definition: &mut Definition, offer: Offer) -> Result<Self, Vec<Fault>> {
        let own = offer.own.iter().enumerate();
        let recipes =
            own.map(|(clip, name)| Recipe::whole(name, ClipId { file: 0, clip })).collect();
        let (entries, is_quiet) =
            (definition.clips.clone(), definition.allow.contains(&Code::AmbiguousClip));
        let mut planner = Planner {
            offer,
            entries: &entries,
            blends: definition.blends.iter().map(|blend| blend.name.clone()).collect(),
            plan: Self { recipes, warnings: Vec::new() },
            slots: (0..offer.own.len())
                .map(|clip| (Key::File(ClipId { file: 0, clip }), clip))
                .collect(),
            new_entries: BTreeMap::new(),
            notes: BTreeMap::new(),
            warned: BTreeSet::new(),
            faults: Vec::new(),
        };
        planner.read_entries();
        for mention in mentions(definition) {
            let is_quiet = mention.allow.contains(&Code::AmbiguousClip);
            if let Some(key) = planner.look_up(mention.name, &mention.place, is_quiet)
                && let Some(name) = planner.include(key, mention.name)
            {
                *mention.name = name;
            }
        }
        planner.number(definition);
        let Planner { mut plan, faults, .. } = planner;
        plan.warnings.retain(|_| !is_quiet);
        if faults.is_empty() { Ok(plan) } else { Err(faults) }
    }
}

/// A clip that a name can mean.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    File(ClipId),
    /// An entry of `clips` that has `from`.
    New(usize),
}

struct Planner<'a> {
    offer: Offer<'a>,
    entries: &'a [Clip],
    blends: Vec<String>,
    plan: Plan,
    /// Where each clip is among the recipes.
    slots: BTreeMap<Key, usize>,
    new_entries: BTreeMap<&'a str, usize>,
    /// The entry for each clip of a file that has one.
    notes: BTreeMap<ClipId, usize>,
    warned: BTreeSet<String>,
    faults: Vec<Fault>,
}

fn entry_place(entry: usize) -> Place {
    Place::default().field("clips").index(entry)
}

impl Planner<'_> {
    fn fail(&mut self, code: Code, place: Place, message: String) {
        self.faults.push(Fault::field(code, place, message));
    }

    fn read_entries(&mut self) {
        for (index, entry) in self.entries.iter().enumerate() {
            let (name, place) = (&entry.name, entry_place(index));
            if entry.from.is_some() && self.offer.own.contains(name) {
                let message = format!(
                    "the source already has a clip {name:?}: give the new one another name, or \
                     leave out `from` to change that one"
                );
                self.fail(Code::DuplicateName, place.field("name"), message);
            } else if entry.from.is_some() {
                self.new_entries.entry(name).or_insert(index);
            } else if let Meaning::Clip(id, _) = self.offer.names.meaning(name) {
                self.notes.entry(id).or_insert(index);
                if id.file == 0 && edit_field(entry).is_some() {
                    let recipe = &mut self.plan.recipes[id.clip];
                    *recipe = recipe.clone().edited(entry, &place);
                }
            }
        }
    }

    /// With no libraries, a name that is no clip's is left for the compiler to report.
    fn look_up(&mut self, name: &str, place: &Place, is_quiet: bool) -> Option<Key> {
        if let Some(&entry) = self.new_entries.get(name) {
            return Some(Key::New(entry));
        }
        match self.offer.names.meaning(name) {
            Meaning::Clip(id, hidden) => {
                if !hidden.is_empty() && !is_quiet && self.warned.insert(name.to_owned()) {
                    let message = format!(
                        "{name:?} is the source's own clip, and not {}",
                        self.list(&hidden)
                    );
                    let warning =
                        compile::Diagnostic::new(Code::AmbiguousClip, place.clone(), message);
                    self.plan.warnings.push(warning);
                }
                return Some(Key::File(id));
            }
            Meaning::Several(ids) => {
                let message = format!("{name:?} could mean {}", self.list(&ids));
                self.fail(Code::DuplicateName, place.clone(), message);
            }
            Meaning::Nothing if self.offer.paths.len() == 1 => {}
            Meaning::Nothing if self.blends.iter().any(|blend| blend == name) => {}
            Meaning::Nothing => self.unknown(name, place),
        }
        None
    }

    fn unknown(&mut self, name: &str, place: &Place) {
        let names = self.offer.names;
        let hint = match names.in_file(name)[..] {
            [] => {
                let ids = names.clips();
                let known = ids.flat_map(|id| match name.contains('/') {
                    true => Some(names.fullest(id)),
                    false => names.shortest(id),
                });
                let written =
                    self.new_entries.keys().copied().chain(self.blends.iter().map(|it| &**it));
                name_hint(name, &known.chain(written).collect::<Vec<_>>())
            }
            ref clips => format!(
                "; that file has {} clips, such as {:?}",
                clips.len(),
                clips[clips.len() - 1]
            ),
        };
        self.fail(Code::UnknownName, place.clone(), format!("unknown clip {name:?}{hint}"));
    }

    fn list(&self, ids: &[ClipId]) -> String {
        let describe = |&id: &ClipId| {
            format!("{:?} in {}", self.offer.names.fullest(id), self.offer.paths[id.file].display())
        };
        let listed: Vec<_> = ids.iter().take(MOST_LISTED).map(describe).collect();
        match ids.len() - listed.len() {
            0 => listed.join(" or "),
            more => format!("{} or {more} more", listed.join(", ")),
        }
    }

    /// Adds a clip to the set if it is not there yet, and gives its name there.
    fn include(&mut self, key: Key, name: &str) -> Option<String> {
        if !self.slots.contains_key(&key) {
            let recipe = self.recipe(key, name);
            self.slots.insert(key, recipe.as_ref().map_or(usize::MAX, |_| self.plan.recipes.len()));
            self.plan.recipes.extend(recipe);
        }
        Some(self.plan.recipes.get(self.slots[&key])?.name.clone())
    }

    /// Follows `from` back to a file's clip.
    fn recipe(&mut self, mut key: Key, name: &str) -> Option<Recipe> {
        let (mut edits, mut seen) = (Vec::new(), BTreeSet::new());
        let id = loop {
            let entry = match key {
                Key::File(id) => break id,
                Key::New(entry) => entry,
            };
            let (from, place) =
                (self.entries[entry].from.as_ref()?, entry_place(entry).field("from"));
            if !seen.insert(entry) {
                // Each cycle is reported once, at its first entry.
                if seen.first() == Some(&entry) && edits.first() == Some(&entry) {
                    let steps = edits
                        .iter()
                        .chain([&entry])
                        .map(|&it| format!("{:?}", self.entries[it].name));
                    let steps: Vec<_> = steps.collect();
                    self.fail(
                        Code::BadValue,
                        place,
                        format!("a clip is made from itself: {}", steps.join(" from ")),
                    );
                }
                return None;
            }
            edits.push(entry);
            let before = self.faults.len();
            let found = self.look_up(from, &place, false);
            if found.is_none() && self.faults.len() == before {
                self.unknown(from, &place);
            }
            key = found?;
        };
        edits.extend(self.notes.get(&id));
        let edit = |recipe: Recipe, &entry: &usize| {
            recipe.edited(&self.entries[entry], &entry_place(entry))
        };
        Some(edits.iter().rev().fold(Recipe::whole(name, id), edit))
    }

    /// Keeps `clip_index` to the source's clips, which are not the first if it was replaced.
    fn number(&mut self, definition: &mut Definition) {
        let (file, count) = self.offer.indexed;
        let has_more = self.plan.recipes.len() > count || file != 0;
        for (state, place) in states(definition).into_iter().filter(|_| has_more) {
            let Some(clip) = state.clip_index.map(|index| index as usize) else { continue };
            if clip >= count {
                let message = format!(
                    "there is no clip {clip}: `clip_index` counts the source's clips alone, from 0, \
                     and it has {count}"
                );
                self.fail(Code::BadValue, place.field("clip_index"), message);
                continue;
            }
            let id = ClipId { file, clip };
            self.include(Key::File(id), self.offer.names.fullest(id));
            state.clip_index = Some(self.slots[&Key::File(id)] as u32);
        }
    }
}
