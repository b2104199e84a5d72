//! BVH motion capture: a hierarchy of joints, and then a row of numbers for each frame.

mod hierarchy;
mod motion;
mod words;

use std::path::Path;

use crate::format::{Contents, Humanoid};
use crate::{Diagnostic, text};

/// Ten minutes of 60 joints at 120 Hz take half of this.
const MAX_BYTES: usize = 256 << 20;

pub(crate) fn open(path: &Path, bytes: &[u8]) -> Result<Contents<'static>, Diagnostic> {
    let text = text::decode(path, bytes, MAX_BYTES)?;
    let mut words = words::Words::new(&text, 0);
    let (rig, channels) = hierarchy::read(&mut words)?;
    let layout = motion::Layout::read(&mut words, &rig, channels)?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let clip_names = if layout.is_empty() { Vec::new() } else { vec![name] };
    let keys = Box::new(motion::Motion { text, layout });
    Ok(Contents { rig, clip_names, humanoid: Humanoid::default(), keys })
}
