//! Opens the files that a definition names, and matches the definition to them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use bitanim::compile::{self, Place};
use bitanim::definition::{Code, Definition, Library};

use super::fault::{self, Fault};
use super::mentions::{mentions, states};
use super::names::{Meaning, Names};
use super::plan::{Offer, Plan};
use super::recipe::{Recipe, edit_field};
use super::shelf::{self, Shelf};
use super::stock::Stock;
use super::{Clips, joint_names};
use crate::fit::joints_of;
use crate::{Asset, AssetKind, CharacterFile, DefinitionFile, Diagnostic};

pub(super) struct Sources {
    /// With every clip and joint under the name that the baked set has.
    pub definition: Definition,
    pub supply: Supply,
    pub warnings: Vec<compile::Diagnostic>,
}

/// Where the clips come from.
pub(super) enum Supply {
    /// The host plays them.
    Host,
    Blob(Clips),
    Files(Box<Stock>, Vec<Recipe>),
}

impl Sources {
    /// `other` is a character or a blob to take in place of the `source`. Adds what it looks for to
    /// `watched`, even if it then fails.
    pub fn open(
        file: &DefinitionFile,
        other: Option<&Path>,
        watched: &mut Vec<PathBuf>,
    ) -> Result<Self, Vec<Fault>> {
        let definition = file.definition().clone();
        let Some(path) = other.map(Path::to_owned).or_else(|| file.source_path()) else {
            refuse_fitting(&definition, "needs a `source`: the file of the character")?;
            return Ok(Self { definition, supply: Supply::Host, warnings: Vec::new() });
        };
        let place = other.is_none().then(fault::source);
        let refuse = |error| Fault::File(error, place.clone());
        watched.push(path.clone());
        let asset = Asset::read(&path).map_err(refuse)?;
        if asset.kind() == AssetKind::Blob {
            return Self::of_blob(definition, Clips::stored(asset).map_err(refuse)?, place);
        }
        let character = CharacterFile::open(&path, asset.bytes, watched).map_err(refuse)?;
        Self::of_character(file, Stock::new(character, place), watched)
    }

    fn of_blob(
        mut definition: Definition,
        clips: Clips,
        place: Option<Place>,
    ) -> Result<Self, Vec<Fault>> {
        let (set, path) = (clips.clip_set(), &*clips.files()[0]);
        if set.clip_name(0).or(set.joint_name(0)).is_none() {
            let message = "this blob's names were stripped, and compiling against it needs them";
            return Err(Fault::File(Diagnostic::new(Code::BadValue, path, message), place).into());
        }
        let own =
            (0..set.clip_count()).map(|clip| set.clip_name(clip).unwrap_or_default().to_owned());
        let (own, mut names) = (own.collect::<Vec<_>>(), Names::default());
        names.add_source(0, &own);
        if place.is_none() {
            // A set that was baked from this definition has its libraries' clips, and the new ones.
            definition.libraries.clear();
            for entry in
                definition.clips.iter_mut().filter(|it| it.from.is_some() && own.contains(&it.name))
            {
                (entry.from, entry.start, entry.end, entry.mirror) = (None, None, None, false);
            }
        }
        refuse_fitting(
            &definition,
            "needs the character's own file, and not a blob, which is baked already",
        )?;
        let offer = Offer { names: &names, own: &own, paths: &[path], indexed: (0, own.len()) };
        Plan::new(&mut definition, offer)?;
        joint_names::translate(&mut definition, &joints_of(&set), &BTreeMap::new(), None);
        Ok(Self { definition, supply: Supply::Blob(clips), warnings: Vec::new() })
    }

    fn of_character(
        file: &DefinitionFile,
        mut stock: Stock,
        watched: &mut Vec<PathBuf>,
    ) -> Result<Self, Vec<Fault>> {
        let (mut definition, source) = (file.definition().clone(), file.source_path());
        let characters: Vec<_> =
            source.as_deref().into_iter().chain([stock.character.path()]).collect();
        let shelves = shelf::open_all(
            &stock.character,
            file.path(),
            &definition.libraries,
            &characters,
            watched,
        )?;
        shelves.into_iter().for_each(|shelf| stock.add_library(shelf));

        let needs = Needs::of(&mut definition, &stock);
        let replaced = source.filter(|_| stock.place.is_none() && needs.any());
        // The source need not be there, if the other character has all that is needed.
        let replaced = match replaced.map(|path| shelf::open(&path, watched)).transpose() {
            Err(error) if needs.is_short(&stock) => {
                return Err(Fault::File(error, Some(fault::source())).into());
            }
            opened => opened.ok().flatten(),
        };
        let (joints, known) = (&stock.character.rig().joints, &stock.character.humanoid().bones);
        joint_names::translate(&mut definition, joints, known, replaced.as_ref());
        let root = definition.root_motion.as_ref();
        stock.root_motion =
            root.and_then(|root| joints.iter().position(|it| it.name == root.joint));
        stock.tolerance = check_tolerance(&definition)?;

        let mut indexed = (0, stock.character.clip_names().len());
        if let Some(replaced) = replaced.filter(|it| needs.are_met_by(it)) {
            let count = replaced.clip_names().len();
            let file = stock.add_replaced(Shelf::new(
                &stock.character,
                replaced,
                &Library::new(""),
                fault::source(),
            )?);
            indexed = if needs.indices { (file, count) } else { indexed };
        }
        let (own, paths) = (stock.character.clip_names(), stock.paths());
        let offer = Offer { names: &stock.names, own, paths: &paths, indexed };
        let Plan { recipes, warnings } = Plan::new(&mut definition, offer)?;
        Ok(Self { definition, supply: Supply::Files(Box::new(stock), recipes), warnings })
    }
}

/// What a definition asks for that a second character does not have of its own.
struct Needs {
    clips: Vec<String>,
    /// It has no clips at all, and the definition counts them.
    indices: bool,
    joints: bool,
}

impl Needs {
    fn of(definition: &mut Definition, stock: &Stock) -> Self {
        let new = definition.clips.iter().filter(|it| it.from.is_some()).map(|it| it.name.clone());
        let written: Vec<_> =
            new.chain(definition.blends.iter().map(|it| it.name.clone())).collect();
        let mut clips: Vec<_> = definition.clips.iter().filter_map(|it| it.from.clone()).collect();
        clips.extend(mentions(definition).into_iter().map(|mention| mention.name.clone()));
        clips.retain(|name| {
            let is_own = matches!(stock.names.meaning(name), Meaning::Clip(id, _) if id.file == 0);
            !is_own && !written.contains(name)
        });
        let counts = states(definition).iter().any(|(state, _)| state.clip_index.is_some());
        let joints =
            joint_names::missing(definition, &stock.character.rig().joints).next().is_some();
        Self { clips, indices: counts && stock.character.clip_names().is_empty(), joints }
    }

    fn any(&self) -> bool {
        !self.clips.is_empty() || self.indices || self.joints
    }

    /// Whether the libraries leave a need for clips.
    fn is_short(&self, stock: &Stock) -> bool {
        self.indices
            || self.clips.iter().any(|it| matches!(stock.names.meaning(it), Meaning::Nothing))
    }

    /// Whether a file has any of the clips.
    fn are_met_by(&self, file: &CharacterFile) -> bool {
        let mut names = Names::default();
        names.add_source(0, file.clip_names());
        self.indices || self.clips.iter().any(|it| !matches!(names.meaning(it), Meaning::Nothing))
    }
}

fn check_tolerance(definition: &Definition) -> Result<Option<f32>, Fault> {
    match definition.tolerance {
        Some(distance) if !(distance.is_finite() && distance > 0.0) => {
            let message = format!("`tolerance` must be a distance above zero, and is {distance}");
            Err(Fault::field(Code::BadValue, Place::default().field("tolerance"), message))
        }
        tolerance => Ok(tolerance),
    }
}

/// Refuses each field that needs keys to work on, where there are none.
fn refuse_fitting(definition: &Definition, reason: &str) -> Result<(), Vec<Fault>> {
    let top = Place::default();
    let libraries = definition.libraries.first().map(|_| (top.clone(), "libraries"));
    let entries = definition.clips.iter().enumerate();
    let edits =
        entries.filter_map(|(at, entry)| Some((top.field("clips").index(at), edit_field(entry)?)));
    let refuse = |(place, field): (Place, _)| {
        Fault::field(Code::BadValue, place.field(field), format!("`{field}` {reason}"))
    };
    let faults: Vec<_> = libraries.into_iter().chain(edits).map(refuse).collect();
    if faults.is_empty() { Ok(()) } else { Err(faults) }
}
