//! `bitanim init`.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use bitanim::pose::ClipSet;
use bitanim_assets::{Asset, AssetKind, Catalog};
use clap::Args;

use crate::console::{self, printable};
use crate::failure::{Failure, Outcome};
use crate::output::{self, folder, resolve, unwritable};
use crate::starter::{Reference, starter};

#[derive(Args)]
pub struct Init {
    /// The character: a glTF, VRM, FBX or BVH file
    #[arg(value_name = "CHARACTER")]
    source: PathBuf,
    /// Files with more clips, in any of those formats and for any humanoid skeleton
    #[arg(value_name = "LIBRARY")]
    libraries: Vec<PathBuf>,
    /// Where to write it; no file is ever overwritten [default: beside the character]
    #[arg(short, long, value_name = "DEF")]
    output: Option<PathBuf>,
}

impl Init {
    pub fn execute(mut self) -> Outcome {
        let path = self.output.take().unwrap_or_else(|| self.source.with_extension("anim_fsm.ron"));
        // `init hero.fbx *.fbx` names the character twice.
        let mut seen = BTreeSet::from([resolve(&self.source)]);
        self.libraries.retain(|library| seen.insert(resolve(library)));
        let catalog = self.open()?;
        if !output::is_dash(&path) && path.exists() {
            return Err(already_exists(&path));
        }
        let text = self.write(&catalog, folder(&path))?;
        if output::is_dash(&path) {
            return Ok(output::print(text)?);
        }
        create(&path, &text)?;
        Ok(output::print(next_steps(&path))?)
    }

    fn open(&self) -> Outcome<Catalog> {
        let asset = Asset::read(&self.source)?;
        if asset.kind() == AssetKind::Blob {
            return Err(Failure::file(&self.source, "this is a blob, and a character is needed"));
        }
        Ok(Catalog::open(asset, &self.libraries)?)
    }

    fn write(&self, catalog: &Catalog, folder: &Path) -> Outcome<String> {
        let spell = |file: &PathBuf| {
            let message = "a definition cannot spell this path: rename the file";
            relative(file, folder).ok_or_else(|| Failure::file(file, message))
        };
        let libraries = self.libraries.iter().map(spell).collect::<Outcome<Vec<_>>>()?;
        let entries = catalog.entries().into_iter().enumerate().filter_map(|(at, entry)| {
            Some((at, entry.name.map(Reference::Name).or(entry.index.map(Reference::Index))?))
        });
        let (entries, references): (Vec<_>, Vec<_>) = entries.unzip();
        if entries.is_empty() {
            let message =
                "there are no clips to play: name the files that hold them after this one";
            return Err(Failure::file(&self.source, message));
        }
        let baked = catalog.bake(&entries, console::progress())?;
        let clips = ClipSet::load(baked.blob()).expect("the baker's blobs load");
        Ok(starter(&spell(&self.source)?, &libraries, &clips, references))
    }
}

fn already_exists(path: &Path) -> Failure {
    Failure::file(path, "this already exists: move it, or choose another path with -o")
}

fn create(path: &Path, text: &str) -> Outcome {
    let mut file = File::create_new(path).map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists => already_exists(path),
        _ => unwritable(path)(error),
    })?;
    file.write_all(text.as_bytes()).map_err(|error| {
        // Half a file would only get in the way of the next try.
        let _ = fs::remove_file(path);
        unwritable(path)(error)
    })
}

/// The way from a folder to a file, with forward slashes, unless it is not Unicode or a name in it
/// has a backslash.
fn relative(file: &Path, from: &Path) -> Option<String> {
    let (to, from) = (resolve(folder(file)).join(file.file_name()?), resolve(from));
    let shared = to.iter().zip(&from).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        // On another drive.
        return Some(std::path::absolute(file).ok()?.to_str()?.replace('\\', "/"));
    }
    let up = from.iter().skip(shared).map(|_| Some(".."));
    let down = to.iter().skip(shared).map(|name| name.to_str().filter(|it| !it.contains('\\')));
    Some(up.chain(down).collect::<Option<Vec<_>>>()?.join("/"))
}

fn next_steps(path: &Path) -> String {
    let path = printable(&path.to_string_lossy());
    let is_plain = path.chars().all(|c| c.is_alphanumeric() || "._-/".contains(c));
    let quoted = if is_plain { path.clone() } else { format!("\"{path}\"") };
    format!("wrote {path}\nnext:  bitanim view {quoted}\n   or  bitanim run {quoted}\n")
}
