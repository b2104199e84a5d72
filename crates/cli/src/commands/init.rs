//! `bitanim init`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use bitanim_assets::{Asset, AssetKind, Character};
use clap::Args;

use crate::console::printable;
use crate::failure::{Failure, Outcome};
use crate::output::{self, folder, resolve, unwritable};
use crate::starter::starter;

#[derive(Args)]
pub struct Init {
    /// A .glb or .gltf file with animations
    #[arg(value_name = "GLTF")]
    source: PathBuf,
    /// Where to write it; no file is ever overwritten [default: beside the glTF file]
    #[arg(short, long, value_name = "DEF")]
    output: Option<PathBuf>,
}

impl Init {
    pub fn execute(self) -> Outcome {
        let asset = Asset::read(&self.source)?;
        if asset.kind() == AssetKind::Blob {
            return Err(Failure::file(&self.source, "this is a blob, and a glTF file is needed"));
        }
        let character = Character::parse(&asset.path, &asset.bytes)?;
        if character.source.clips.is_empty() {
            return Err(Failure::file(&self.source, "the file has no animation"));
        }
        let path = self.output.unwrap_or_else(|| self.source.with_extension("anim_fsm.ron"));
        let source = relative(&self.source, folder(&path)).ok_or_else(|| {
            Failure::file(&self.source, "`source` cannot spell this path: rename the file")
        })?;
        let clips: Vec<_> = character.source.clips.iter().map(|clip| &*clip.name).collect();
        let text = starter(&source, &clips);
        if output::is_dash(&path) {
            return Ok(output::print(text)?);
        }
        create(&path, &text)?;
        Ok(output::print(next_steps(&path))?)
    }
}

fn create(path: &Path, text: &str) -> Outcome {
    let mut file = File::create_new(path).map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists => {
            Failure::file(path, "this already exists: move it, or choose another path with -o")
        }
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
