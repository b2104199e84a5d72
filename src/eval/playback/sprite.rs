//! Which frame of a sprite clip shows.

use super::part::Part;
use super::playing::Playing;
use crate::eval::words::layer::Entry;

/// A clock this close to a frame's edge is on it.
const EDGE: f32 = 4.0 * f32::EPSILON;

/// The frame of a clip that is at that time of its own, if it is a sprite.
pub(crate) fn frame(playing: &Playing, entry: Entry, part: &Part, time: i64) -> Option<u16> {
    let tables = &playing.machine.tables;
    let frames = tables.clips.at(part.clip).frames;
    let last = frames.checked_sub(1)?;
    let phase = time as f32 / part.clock().length.max(1) as f32;

    let phase =
        if playing.machine.keeps_time() && !playing.motion.is_driven && part.clock().length > 0 {
            // On an edge, it shows the frame that it has just played or, if none, is about to play.
            let has_moved =
                if part.has_own_time { playing.position.own_time != 0 } else { !entry.fresh };
            let is_tracked = has_moved && !part.has_own_time;
            let backwards = if is_tracked { entry.backwards } else { playing.motion.speed < 0.0 };
            let looks_back = has_moved ^ backwards ^ (part.speed < 0.0);
            phase + if looks_back { -EDGE } else { EDGE }
        } else {
            phase * (1.0 + EDGE)
        };

    let ends = tables.playback.frame_ends.slice(tables.playback.timings.at(part.clip).frame_ends);
    let frame = match ends.is_empty() {
        true => (phase * f32::from(frames)) as u16,
        false => ends.iter().take_while(|&end| end <= phase).count() as u16,
    };
    Some(match part.clock().looping {
        true if phase < 0.0 => last,
        true if frame > last => 0,
        _ => frame.min(last),
    })
}
