//! Checks, once, that a clip section agrees with itself.

use super::layout::Layout;
use crate::LoadError;
use crate::limits::CLIP_SECONDS;
use crate::table::clips::{
    ALL_LANES, ClipTables, CurveRecord, EVEN, FrameRecord, LANES, LINK_WINDOW, LinkRecord,
    MAX_JOINTS, NO_JOINT, ROW_BYTES,
};
use crate::table::record::{Record, Table};

pub(super) fn validate(tables: &ClipTables) -> Result<Layout, LoadError> {
    let require = |holds: bool, part| if holds { Ok(()) } else { Err(LoadError::Malformed(part)) };
    let (joints, weights) = (tables.parents.len(), tables.morph_joints.len());
    require(joints.max(weights) <= MAX_JOINTS && tables.joints.len() == joints, "joints")?;
    let mut parents = tables.parents.iter().enumerate();
    require(parents.all(|(joint, it)| it == NO_JOINT || usize::from(it) < joint), "parents")?;
    let is_link = |(index, link): (usize, LinkRecord)| {
        usize::from(link.joint) / LINK_WINDOW == index / LINK_WINDOW
            && tables.parents.get(link.joint) == Some(link.parent)
    };
    require(tables.links.len() == joints && tables.links.iter().enumerate().all(is_link), "links")?;
    require([0, 64 * joints].contains(&tables.inverse_binds.len()), "inverse bind matrices")?;
    let mut morphs = tables.morphs.iter();
    require(morphs.all(|it| it.start <= it.end && usize::from(it.end) <= weights), "morphs")?;

    let layout = Layout::new(joints, weights);
    require(tables.rest.len() == layout.rows() * ROW_BYTES, "rest pose")?;
    let curves = Table::<CurveRecord>::new(tables.curves);
    for clip in tables.clips.iter() {
        require((0.0..=CLIP_SECONDS).contains(&clip.duration), "clip durations")?;
        require(
            clip.first_curve <= clip.end_curve && clip.end_curve as usize <= curves.len(),
            "clips",
        )?;
    }
    require(curves.iter().all(|curve| fits(&curve, layout, tables.data.len() as u64)), "curves")?;
    Ok(layout)
}

/// Whether a curve belongs to a block, and all that it refers to lies within the data.
fn fits(curve: &CurveRecord, layout: Layout, data_len: u64) -> bool {
    let Some(channel) = layout.channel_of(curve.block.into()) else { return false };
    let (components, frames) = (channel.components() as u64, u64::from(curve.frames));
    let value_bytes = match (curve.lane, frames) {
        (ALL_LANES, 1) => components * ROW_BYTES as u64,
        (ALL_LANES, 2..) => {
            let spill_rows = frames * u64::from(curve.spill) / 4 + 2;
            (components + 2 + frames + spill_rows) * ROW_BYTES as u64
        }
        (lane, 2..) if usize::from(lane) < LANES => frames * components * 4,
        _ => return false,
    };
    matches!(curve.spill, 0 | 1 | 2 | 4)
        && u64::from(curve.values) + value_bytes <= data_len
        && (curve.times == EVEN
            || u64::from(curve.times) + frames * FrameRecord::SIZE as u64 <= data_len)
}
