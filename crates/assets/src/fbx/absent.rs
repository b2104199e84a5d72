//! Stands in for the FBX reader where the feature `fbx` is off.

use std::path::{Path, PathBuf};

use bitanim::definition::Code;
use bitanim::pose::ClipSet;

use crate::Diagnostic;
use crate::format::Contents;
use crate::format::looks::Scene;

pub(crate) fn open(path: &Path, _: &[u8]) -> Result<Contents<'static>, Diagnostic> {
    Err(refusal(path))
}

pub(crate) fn scene(
    path: &Path,
    _: &[u8],
    _: &ClipSet,
    _: &mut Vec<PathBuf>,
) -> Result<Scene, Diagnostic> {
    Err(refusal(path))
}

fn refusal(path: &Path) -> Diagnostic {
    let message = "reading FBX needs the feature `fbx`: add `features = [\"fbx\"]` to \
                   bitanim-assets in Cargo.toml";
    Diagnostic::new(Code::BadValue, path, message)
}
