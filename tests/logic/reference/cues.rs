//! Which of a state's events a move of its clock fires.

use std::collections::BTreeSet;

use bitanim::definition::{Clip, Cue};

use super::is_before;

/// A move of a clock, in cycles along its direction of play.
pub struct Move {
    pub from: f64,
    pub to: f64,
    pub backwards: bool,
    /// It is the first move, or the first since the clock turned round.
    pub sets_out: bool,
    /// It arrives at the end of a state that does not loop.
    pub includes_end: bool,
}

#[derive(Clone, Copy)]
pub struct Firing<'a> {
    /// The heaviest clip that has the event.
    pub clip: &'a Clip,
    pub cue: &'a Cue,
    /// The share of all the clips that have it.
    pub share: f64,
    /// How many wraps of this move came before it.
    pub wraps: u32,
    /// How far the move had gone, in cycles.
    pub after: f64,
}

/// One clip's event. Those with one `key` are a single event of the blend.
#[derive(Clone, Copy)]
struct Own<'a> {
    /// Its name, and how many of that name come before it in the clip.
    key: (&'a str, usize),
    clip: &'a Clip,
    cue: &'a Cue,
    weight: f64,
}

/// The events that have been fired or skipped in this cycle, by their place in [`events`].
#[derive(Clone, Default)]
pub struct Passed(BTreeSet<usize>);

impl Passed {
    pub fn play<'a>(&mut self, mix: &[(&'a Clip, f64)], play: &Move) -> Vec<Firing<'a>> {
        let events = events(mix);
        let along = |index: usize| {
            let at = f64::from(events[index].cue.at);
            if play.backwards { 1.0 - at } else { at }
        };
        let mut order = Vec::from_iter(0..events.len());
        order.sort_by(|&a, &b| events[a].cue.at.total_cmp(&events[b].cue.at));
        if play.backwards {
            order.reverse();
        }
        if play.sets_out {
            self.0 = (0..events.len()).filter(|&it| is_before(along(it), play.from)).collect();
        }
        let mut fired = Vec::new();
        for wraps in 0.. {
            for &index in &order {
                let (Own { key, clip, cue, .. }, at) =
                    (events[index], f64::from(wraps) + along(index));
                if self.0.contains(&index) || !(is_before(at, play.to) || play.includes_end) {
                    continue;
                }
                let twins = Vec::from_iter((0..events.len()).filter(|&it| events[it].key == key));
                let share: f64 = twins.iter().map(|&twin| events[twin].weight).sum();
                let heavier =
                    |a: usize, b: usize| if events[b].weight > events[a].weight { b } else { a };
                let heaviest = twins.iter().copied().fold(twins[0], heavier);
                if share == 0.0 || self.0.contains(&heaviest) {
                    self.0.insert(index);
                } else if heaviest == index {
                    self.0.extend(twins);
                    fired.push(Firing {
                        clip,
                        cue,
                        share,
                        wraps,
                        after: (at - play.from).max(0.0),
                    });
                }
            }
            if !is_before(f64::from(wraps + 1), play.to) {
                break;
            }
            self.0.clear();
        }
        fired
    }
}

/// Clip by clip, and in order of phase.
fn events<'a>(mix: &[(&'a Clip, f64)]) -> Vec<Own<'a>> {
    let mut events = Vec::new();
    for &(clip, weight) in mix {
        let mut cues = Vec::from_iter(&clip.events);
        cues.sort_by(|a, b| a.at.total_cmp(&b.at));
        for (order, &cue) in cues.iter().enumerate() {
            let earlier = cues[..order].iter().filter(|it| it.name == cue.name).count();
            events.push(Own { key: (&cue.name, earlier), clip, cue, weight });
        }
    }
    events
}
