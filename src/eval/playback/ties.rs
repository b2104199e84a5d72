//! Entries that `sync` holds at one phase through a fade. Their cycle is the weighted mean of their own.

use crate::eval::words::layer::Fade;
use crate::limits::FADE_ENTRIES;

/// The weights are held still over fixed parts of the fade, so any ticks add up to the same phase.
const CELLS: u8 = 32;

pub(super) struct Tie {
    pub fade: Fade,
    /// The newest first, which is their leader.
    pub members: heapless::Vec<Member, FADE_ENTRIES>,
}

pub(super) struct Member {
    /// Seconds, at its own speed.
    pub cycle: f32,
    /// Its part of what is fading out, unless it is the current entry.
    pub share: Option<f32>,
}

impl Tie {
    /// How long the leader would take, alone, to play what they all play in the next `seconds`.
    pub fn leaders_seconds(&self, seconds: f32) -> f32 {
        let Fade { seconds: length, elapsed, curve, .. } = self.fade;
        let progress = |cell: u8| f32::from(cell) / f32::from(CELLS);
        let (mut counted, mut total) = (0.0, 0.0);
        for cell in (self.fade.progress() * f32::from(CELLS)) as u8..CELLS {
            let until = (progress(cell + 1) * length - elapsed).max(counted).min(seconds);
            total += (until - counted)
                * self.pace(curve.mean_weight(progress(cell), progress(cell + 1)));
            counted = until;
            if counted == seconds {
                break;
            }
        }
        total + (seconds - counted)
    }

    /// The leader's own cycle over the shared one, while the current entry has that weight.
    fn pace(&self, current: f32) -> f32 {
        let (mut weights, mut cycles) = (0.0, 0.0);
        for member in &self.members {
            let weight = member.share.map_or(current, |share| share * (1.0 - current));
            (weights, cycles) = (weights + weight, cycles + weight * member.cycle);
        }
        let pace = self.members.first().map_or(1.0, |leader| leader.cycle * weights / cycles);
        // A leader that stands still has an endless cycle, and its pace is of no account.
        if pace.is_finite() { pace } else { 1.0 }
    }
}
