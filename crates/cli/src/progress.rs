//! Shows on standard error how long work is going, once it has taken a while.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that is over sooner shows no progress.
const PATIENCE: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);
/// A log gets a line this often, in place of a bar.
const LOG_EVERY: Duration = Duration::from_secs(2);

/// It shows until it is dropped.
pub struct Progress {
    bar: ProgressBar,
    task: &'static str,
    /// Dropping the sender stops the thread.
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    /// `task` goes before the count, as in "baking clip".
    pub fn new(task: &'static str) -> Self {
        let style = ProgressStyle::with_template("{bar:24} {msg} ({elapsed})");
        let style = style.expect("the template is sound");
        let bar = ProgressBar::hidden().with_style(style).with_message("loading");
        // A thread keeps the time, because one step alone can be long work.
        let ((sender, receiver), shown) = (mpsc::channel(), bar.clone());
        let thread = thread::Builder::new().spawn(move || paint(&shown, &receiver));
        Self { bar, task, painter: thread.ok().map(|thread| (sender, thread)) }
    }

    pub fn tell(&self, done: usize, all: usize) {
        self.bar.set_length(all as u64);
        self.bar.set_position(done as u64);
        self.bar.set_message(format!("{} {} of {all}", self.task, all.min(done + 1)));
    }
}

impl Drop for Progress {
    /// Waits for the bar to be wiped, so that nothing else is printed on its line.
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.painter.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}

fn paint(bar: &ProgressBar, stop: &Receiver<()>) {
    let outlasts = |wait| stop.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !outlasts(PATIENCE) {
        return;
    }
    bar.set_draw_target(ProgressDrawTarget::stderr());
    loop {
        if bar.is_hidden() {
            let _ = writeln!(io::stderr(), "{} ({} s)", bar.message(), bar.elapsed().as_secs());
        }
        bar.tick();
        if !outlasts(if bar.is_hidden() { LOG_EVERY } else { REDRAW }) {
            return bar.finish_and_clear();
        }
    }
}
