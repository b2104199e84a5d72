//! Clip events: which ones a stride passes, and how often.

use super::clock::{Stride, cycles};
use super::motion::Motion;
use crate::eval::words::layer::Entry;

/// Reports an event of a clip, and how many times it was passed.
pub(crate) type Fire<'f> = &'f mut dyn FnMut(u16, u16, u32);

/// Fires the events in `stride`, in the order played, and returns the blend point that leads after
/// it. Distances here count from the cycle's start in the direction of play.
pub(crate) fn fire_cues(motion: &Motion, entry: Entry, stride: Stride, fire: Fire) -> u8 {
    let clock = motion.clock;
    let leader = if entry.fresh { motion.heaviest() } else { entry.leader };
    let mut pass = |leader, count: &dyn Fn(i64) -> i64| {
        let (clip, cues) = motion.cues(leader);
        for index in 0..cues.len() {
            let cue = cues.at(if stride.backwards { cues.len() - 1 - index } else { index });
            let time = clock.time_at(cue.phase);
            let count =
                count(if stride.backwards { clock.length.wrapping_sub(time) } else { time });
            if count > 0 {
                fire(clip, cue.event, u32::try_from(count).unwrap_or(u32::MAX));
            }
        }
    };

    if stride.distance == Stride::EMPTY_CYCLE {
        pass(leader, &|_| entry.fresh.into());
        return leader;
    }
    let length = clock.length;
    let from = if stride.backwards { length.wrapping_sub(stride.from) } else { stride.from };
    let distance = stride.distance.saturating_abs();
    if !clock.looping || length == 0 {
        let arrived = stride.at_end && (distance > 0 || entry.fresh);
        let to = if arrived { i64::MAX } else { from.saturating_add(distance) };
        pass(leader, &|at| (from..to).contains(&at).into());
        return leader;
    }

    // On the wrap, a new entry has a cycle ahead of it. Any other has yet to fire the last one's end.
    let from = match from == 0 || from == length {
        true if entry.fresh => 0,
        true => length,
        false => from,
    };
    let to = from.saturating_add(distance);
    pass(leader, &|at| (from..to).contains(&at).into());
    if to <= length {
        return leader;
    }
    let (leader, beyond) = (motion.heaviest(), to - length);
    pass(leader, &|at| {
        if at < beyond { cycles((beyond - 1).wrapping_sub(at), length).0 + 1 } else { 0 }
    });
    leader
}
