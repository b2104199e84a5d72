//! How clips were fitted and baked, for `compile`'s report.

use bitanim::compile::BakedClips;
use bitanim_assets::LibraryReport;

use super::layout::label;
use crate::console::{count, printable};

/// Files that went the same way, as a folder of one exporter's does, are reported together.
pub fn libraries(reports: &[LibraryReport]) -> String {
    let alike = |a: &LibraryReport, b: &LibraryReport| {
        (a.method, &a.unmatched, &a.undriven) == (b.method, &b.unmatched, &b.undriven)
    };
    let describe = |reports: &[LibraryReport]| {
        let line = |it: &LibraryReport| {
            format!(
                "library   {}: retargeted {:?}\n",
                printable(&it.file.to_string_lossy()),
                it.method
            )
        };
        reports.iter().map(line).collect::<String>()
            + &joints("of the library unmatched", &reports[0].unmatched)
            + &joints("of the character left at rest", &reports[0].undriven)
    };
    reports.chunk_by(alike).map(describe).collect()
}

fn joints(fate: &str, names: &[String]) -> String {
    let list = names.iter().map(|name| label(name)).collect::<Vec<_>>().join(", ");
    let line = format!("          {} {fate}: {list}\n", count(names.len(), "joint"));
    if names.is_empty() { String::new() } else { line }
}

/// The worst that baking did to any clip.
pub fn baking_error(baked: &BakedClips) -> String {
    let worst = baked.deviation();
    let morph = (worst.morph > 0.0).then(|| format!(", {:.4} in a morph weight", worst.morph));
    let allowed = baked.tolerance().map(|it| format!(", of a tolerance of {}", figure(it)));
    format!(
        "baking    worst error {:.3}° in rotation, {:.3}% in translation, {:.3}% in scale{}\n\
         {:10}a joint moved by at most {} in model space{}\n",
        worst.degrees,
        worst.translation * 100.0,
        worst.scale * 100.0,
        morph.unwrap_or_default(),
        "",
        figure(worst.distance),
        allowed.unwrap_or_default(),
    )
}

/// To three significant digits.
fn figure(value: f32) -> f32 {
    format!("{value:.2e}").parse().unwrap_or(value)
}
