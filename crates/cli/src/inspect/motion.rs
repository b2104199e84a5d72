//! What each clip does, as measured.

use bitanim::pose::ClipSet;

use super::layout::{label, table};
use crate::console::length;
use crate::measure::{Gauge, Measures, Steps};

/// A long take has more landings than a row can hold.
const MOST_LANDINGS: usize = 4;

/// A row for each clip, and a key to the columns.
pub fn motion(clips: &ClipSet) -> String {
    let gauge = Gauge::new(clips);
    let joint = |joint| label(clips.joint_name(joint).unwrap_or_default());
    let row = |(index, measures): (usize, Measures)| {
        let loops = match measures.seam {
            _ if measures.seconds == 0.0 => "a pose".to_owned(),
            Some(seam) => format!("no, by {:.0}°", seam.degrees),
            None => "yes".to_owned(),
        };
        let turn = measures.turn.round();
        [
            index.to_string(),
            label(clips.clip_name(index).unwrap_or_default()),
            travel(&measures, gauge.size()),
            if turn == 0.0 { String::new() } else { format!("{turn}°") },
            measures.speed.map(length).unwrap_or_else(|| "-".to_owned()),
            loops,
            measures.feet.iter().filter_map(landings).collect::<Vec<_>>().join(", "),
        ]
    };
    let headings = [">index", "name", "travel", ">turn", ">speed", "loops", "landings"];
    let table = table("motion", headings, gauge.all().into_iter().enumerate().map(row));
    let feet: Vec<_> =
        gauge.feet().map(|(name, top)| format!("{name} is {}", joint(top))).collect();
    let key = if feet.is_empty() {
        "No feet were found, so speed is that of the travel alone.".to_owned()
    } else {
        format!(
            "Speed is that of the planted feet, a second. Landings are phases.\n  Of the feet, {}.",
            feet.join(", ")
        )
    };
    if table.is_empty() { table } else { format!("{table}\n  {key}\n") }
}

/// The axes on which it goes somewhere.
fn travel(measures: &Measures, size: f32) -> String {
    let axes = ["x", "y", "z"].into_iter().zip(measures.travel);
    let axes = axes.filter(|(_, distance)| distance.abs() > (0.01 * size).max(0.005));
    axes.map(|(axis, distance)| format!("{axis} {}", length(distance)))
        .collect::<Vec<_>>()
        .join(" ")
}

fn landings(foot: &Steps) -> Option<String> {
    let phases = foot.landings.iter().take(MOST_LANDINGS).map(|phase| format!(" {phase:.2}"));
    let more = foot.landings.len().checked_sub(MOST_LANDINGS).filter(|&more| more > 0);
    let phases: String = phases.chain(more.map(|more| format!(" and {more} more"))).collect();
    (!phases.is_empty()).then(|| format!("{}{phases}", foot.name))
}
