//! Talking to a person: diagnostics and progress on standard error, and names and amounts as text.

use std::fmt::Display;
use std::io::{self, Write};

use bitanim_assets::Diagnostic;
pub use bitanim_assets::printable;

use crate::progress::Progress;

/// Prints a line on standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn say(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Prints diagnostics on standard error, each with the text at fault.
pub fn show(diagnostics: &[Diagnostic]) {
    // The stream takes the colours out again where they are not wanted.
    let mut stderr = anstream::stderr().lock();
    for diagnostic in diagnostics {
        let _ = writeln!(stderr, "{}\n", diagnostic.render(true));
    }
}

/// A callback that shows how baking is going, until it is dropped.
pub fn progress() -> impl FnMut(usize, usize) {
    let progress = Progress::new("baking clip");
    move |done, all| progress.tell(done, all)
}

/// "1 clip", "2 clips".
pub fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// "640 bytes", "12.5 KiB".
pub fn size(bytes: usize) -> String {
    match bytes {
        ..10_240 => count(bytes, "byte"),
        10_240..1_048_576 => format!("{:.1} KiB", bytes as f64 / 1024.0),
        _ => format!("{:.2} MiB", bytes as f64 / 1_048_576.0),
    }
}

/// A length or a speed, in whatever units: "0.04", "1.05", "58.3", "140".
pub fn length(value: f32) -> String {
    let decimals = [100.0, 10.0].iter().filter(|&&limit| value.abs() < limit).count();
    format!("{value:.decimals$}")
}
