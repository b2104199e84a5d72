//! Talking to a person: diagnostics and progress on standard error, and names and amounts as text.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use bitanim_assets::Diagnostic;

/// Work that is over sooner shows no progress, and a log gets a line no more often.
const PATIENCE: Duration = Duration::from_secs(1);

/// Prints a line on standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn say(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Prints diagnostics on standard error, each with the text at fault.
pub fn show(diagnostics: &[Diagnostic]) {
    let color = is_interactive() && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty());
    for diagnostic in diagnostics {
        say(format_args!("{}\n", diagnostic.render(color)));
    }
}

/// A callback that shows how baking is going, once it has taken a while.
pub fn progress() -> impl FnMut(usize, usize) {
    let (mut since, mut is_shown) = (Instant::now(), false);
    move |done, all| {
        if !is_interactive() {
            if done < all && since.elapsed() >= PATIENCE {
                say(format_args!("baking clip {} of {all}", done + 1));
                since = Instant::now();
            }
        } else if done < all && since.elapsed() >= PATIENCE / 4 {
            let _ = write!(io::stderr(), "\rbaking clip {} of {all}", done + 1);
            is_shown = true;
        } else if is_shown {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }
}

fn is_interactive() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// A user's text, with anything escaped that could break a line or drive a terminal.
pub fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        let moves_text = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if c.is_control() || moves_text { out.extend(c.escape_default()) } else { out.push(c) }
    }
    out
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
