//! Noticing saves. Polling by path sees every way of saving, on every kind of file system.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};
use std::{fs, thread};

use bitanim_assets::{Clips, Diagnostic, Loader};

use super::build::Build;
use super::scene::PackedScene;
use crate::{console, output};

const POLL: Duration = Duration::from_millis(100);
/// Up to this size a file's content is compared too, since some file systems keep coarse times.
const SMALL_FILE_BYTES: u64 = 64 << 10;

/// A build, or why there is none.
pub type Save = Result<Build, Vec<Diagnostic>>;

/// Loads a definition, and again whenever it or a file that it uses changes.
pub struct Watcher {
    definition: PathBuf,
    loader: Loader,
    /// Each file as it was when it was last loaded.
    loaded: Stamps,
    /// The last meshes, and their files as they were then.
    scene: Option<(Arc<PackedScene>, Stamps)>,
}

type Stamps = BTreeMap<PathBuf, Stamp>;

#[derive(Clone, Copy, PartialEq)]
enum Stamp {
    Missing,
    Content(u64),
    /// It was written while it was being read, so it has to be read again.
    Torn,
}

impl Watcher {
    pub fn new(definition: PathBuf, loader: Loader) -> Self {
        let loaded = Stamps::from([(definition.clone(), Stamp::Missing)]);
        Self { definition, loader, loaded, scene: None }
    }

    pub fn load(&mut self) -> Save {
        // Stamped first, so that a save during the load is not missed.
        let (before, started) = (self.stamps(), SystemTime::now());
        let stamped = |file: &PathBuf| {
            let known = before.get(file).copied();
            (file.clone(), known.unwrap_or_else(|| stamp_as_of(file, started)))
        };
        let (save, mut files) = match self.loader.load(&self.definition, console::progress()) {
            Ok(project) => {
                let (scene, stamps) = self.scene_of(project.clips(), stamped);
                let files = project.files().iter().chain(stamps.keys()).cloned().collect();
                (Build::new(project, Arc::clone(scene)).map_err(|it| vec![it]), files)
            }
            Err(error) => (Err(error.diagnostics().to_vec()), error.files().to_vec()),
        };
        // What mends it may be a buffer that was being rewritten, or a file that is new.
        if save.is_err() {
            let folders = files.iter().map(|file| output::folder(file).to_owned());
            files.extend(folders.chain(before.keys().cloned()).collect::<Vec<_>>());
        }
        self.loaded = files.iter().map(stamped).collect();
        save
    }

    /// Reads the meshes again only if one of their files has changed.
    fn scene_of(
        &mut self,
        clips: Option<&Clips>,
        stamped: impl Fn(&PathBuf) -> (PathBuf, Stamp),
    ) -> &(Arc<PackedScene>, Stamps) {
        let stamps = |scene: &PackedScene| scene.files.iter().map(&stamped).collect::<Stamps>();
        self.scene.take_if(|(scene, then)| !scene.fits(clips) || stamps(scene) != *then);
        self.scene.get_or_insert_with(|| {
            let scene = PackedScene::new(clips);
            let stamps = stamps(&scene);
            (Arc::new(scene), stamps)
        })
    }

    /// Waits for a change, and for the writing to stop: an editor may empty a file, or remove it,
    /// before it writes the new text.
    pub fn next_save(&mut self) -> Save {
        let mut earlier = self.stamps();
        loop {
            thread::sleep(POLL);
            let now = self.stamps();
            if now != self.loaded && now == earlier {
                return self.load();
            }
            earlier = now;
        }
    }

    fn stamps(&self) -> Stamps {
        self.loaded.keys().map(|file| (file.clone(), stamp(file))).collect()
    }
}

/// The stamp of a file that was first heard of in a load that began then.
fn stamp_as_of(path: &Path, then: SystemTime) -> Stamp {
    let stamp = stamp(path);
    let modified = fs::metadata(path).and_then(|metadata| metadata.modified());
    if modified.is_ok_and(|at| (then..=SystemTime::now()).contains(&at)) {
        Stamp::Torn
    } else {
        stamp
    }
}

fn stamp(path: &Path) -> Stamp {
    let Ok(metadata) = fs::metadata(path) else { return Stamp::Missing };
    let is_small = metadata.is_file() && metadata.len() <= SMALL_FILE_BYTES;
    let content = is_small.then(|| fs::read(path).ok());
    let mut hasher = DefaultHasher::new();
    (metadata.modified().ok(), metadata.len(), content).hash(&mut hasher);
    Stamp::Content(hasher.finish())
}
