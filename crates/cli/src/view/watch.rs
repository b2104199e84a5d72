//! Noticing saves. Polling by path sees every way of saving, on every kind of file system.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, thread};

use bitanim_assets::{Diagnostic, Loader};

use super::build::Build;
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
}

type Stamps = BTreeMap<PathBuf, Option<u64>>;

impl Watcher {
    pub fn new(definition: PathBuf, loader: Loader) -> Self {
        Self { loaded: Stamps::from([(definition.clone(), None)]), definition, loader }
    }

    pub fn load(&mut self) -> Save {
        // Stamped first, so that a save during the load is not missed.
        let before = self.stamps();
        let (save, mut files) = match self.loader.load(&self.definition, console::progress()) {
            Ok(project) => (Build::new(&project).map_err(|it| vec![it]), project.files().to_vec()),
            Err(error) => (Err(error.diagnostics().to_vec()), error.files().to_vec()),
        };
        match &save {
            Ok(build) => files.extend_from_slice(&build.scene.files),
            // What mends it may be a buffer that was being rewritten, or a file that is new.
            Err(_) => {
                let folders = files.iter().map(|file| output::folder(file).to_owned());
                files.extend(folders.chain(before.keys().cloned()).collect::<Vec<_>>());
            }
        }
        let stamped = |file: PathBuf| {
            let stamp = before.get(&file).copied().unwrap_or_else(|| stamp(&file));
            (file, stamp)
        };
        self.loaded = files.into_iter().map(stamped).collect();
        save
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

fn stamp(path: &Path) -> Option<u64> {
    let metadata = fs::metadata(path).ok()?;
    let is_small = metadata.is_file() && metadata.len() <= SMALL_FILE_BYTES;
    let content = is_small.then(|| fs::read(path).ok());
    let mut hasher = DefaultHasher::new();
    (metadata.modified().ok(), metadata.len(), content).hash(&mut hasher);
    Some(hasher.finish())
}
