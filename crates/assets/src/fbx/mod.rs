//! FBX import, on `ufbx`. That works out pivots, pre-rotations, layers and the ways of inheriting
//! scale, and gives plain transforms with Y up.

mod load;
mod material;
mod mesh;
mod rig;
mod scene;
mod space;
mod span;
mod take;
mod whole;

use std::path::Path;

pub(crate) use scene::scene;

use crate::Diagnostic;
use crate::format::{Contents, Humanoid};

pub(crate) fn open(path: &Path, bytes: &[u8]) -> Result<Contents<'static>, Diagnostic> {
    let scene = load::load(path, bytes, load::Wanted::Motion)?;
    let clip_names = load::takes(&scene).map(|take| take.element.name.to_string()).collect();
    let (rig, places) = rig::read(&scene);
    let keys = Box::new(take::Takes { path: path.to_owned(), scene, places });
    Ok(Contents { rig, clip_names, humanoid: Humanoid::default(), keys })
}
