//! Where `sync` starts a state.

use bitanim::definition::{Clip, Cue};

/// The phase of `to` that lies between the same markers as `phase` of `from`, or else the same
/// phase. Each clip's markers are written in order, and their names differ.
pub fn carry(phase: f64, from: &Clip, to: &Clip, either_loops: bool) -> f64 {
    let names = |clip: &Clip| Vec::from_iter(clip.markers.iter().map(|it| it.name.clone()));
    let turns = if either_loops { to.markers.len() } else { to.markers.len().min(1) };
    let matches = |&turn: &usize| {
        let mut turned = names(to);
        turned.rotate_left(turn);
        turned == names(from)
    };
    let Some(turn) = (0..turns).find(matches) else { return phase };
    if either_loops {
        let (from, to) = (round_from(&from.markers, 0), round_from(&to.markers, turn));
        between(if phase < from[0] { phase + 1.0 } else { phase }, &from, &to).fract()
    } else {
        between(phase, &with_ends(&from.markers), &with_ends(&to.markers))
    }
}

/// A whole cycle of rising phases, from one marker round to it again.
fn round_from(markers: &[Cue], first: usize) -> Vec<f64> {
    let at = |n: usize| f64::from(markers[n % markers.len()].at) + (n / markers.len()) as f64;
    (first..=first + markers.len()).map(at).collect()
}

fn with_ends(markers: &[Cue]) -> Vec<f64> {
    [0.0].into_iter().chain(markers.iter().map(|it| it.at.into())).chain([1.0]).collect()
}

fn between(phase: f64, from: &[f64], to: &[f64]) -> f64 {
    let next = (1..from.len()).find(|&next| phase <= from[next]).unwrap();
    let (before, after) = (next - 1, next);
    to[before] + (phase - from[before]) * (to[after] - to[before]) / (from[after] - from[before])
}
