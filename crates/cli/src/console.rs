//! Talking to a person: diagnostics and progress on standard error, and names and amounts as text.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use bitanim_assets::Diagnostic;
pub use bitanim_assets::printable;

/// Work that is over sooner shows no progress.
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

/// A callback that shows how baking is going, once it has taken a while, until it is dropped.
pub fn progress() -> impl FnMut(usize, usize) {
    // A thread keeps the time, because one clip alone can be long work.
    let (sender, receiver) = mpsc::channel();
    let thread = thread::Builder::new().spawn(move || show_progress(&receiver));
    let progress = Progress { sender, thread: thread.ok() };
    move |done, all| progress.tell(Some((done, all)))
}

/// Clips done and in all, or nothing once the work is over.
type News = Option<(usize, usize)>;

struct Progress {
    sender: mpsc::Sender<News>,
    thread: Option<thread::JoinHandle<()>>,
}

impl Progress {
    fn tell(&self, news: News) {
        let _ = self.sender.send(news);
    }
}

impl Drop for Progress {
    /// Waits for the line to be wiped, so that nothing else is printed on it.
    fn drop(&mut self) {
        self.tell(None);
        let _ = self.thread.take().map(thread::JoinHandle::join);
    }
}

fn show_progress(receiver: &mpsc::Receiver<News>) {
    const WIPE: &str = "\r\x1b[K";
    let (start, in_place) = (Instant::now(), is_interactive());
    let (mut status, mut due, mut is_shown) = ("loading".to_owned(), PATIENCE, false);
    loop {
        match receiver.recv_timeout(due.saturating_sub(start.elapsed())) {
            Ok(Some((done, all))) => status = format!("baking clip {} of {all}", all.min(done + 1)),
            Err(mpsc::RecvTimeoutError::Timeout) => {
                let (before, after) = if in_place { (WIPE, "") } else { ("", "\n") };
                let seconds = start.elapsed().as_secs();
                let _ = write!(io::stderr(), "{before}{status} ({seconds} s){after}");
                due = start.elapsed() + if in_place { PATIENCE / 10 } else { PATIENCE * 2 };
                is_shown = true;
            }
            _ => break,
        }
    }
    if in_place && is_shown {
        let _ = write!(io::stderr(), "{WIPE}");
    }
}

fn is_interactive() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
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
