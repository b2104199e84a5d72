//! `bitanim check`.

use bitanim_assets::Diagnostic;
use clap::Args;

use super::verdict::Verdict;
use crate::failure::Outcome;
use crate::progress::Progress;

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    verdict: Verdict,
}

impl Check {
    pub fn execute(self) -> Outcome {
        let Verdict { definition, clips, .. } = &self.verdict;
        let progress = Progress::new("checking");
        let checked = clips.loader().thorough(true).check(definition);
        drop(progress);
        match checked {
            Ok(it) => self.verdict.give(&it.warnings, it.unloadable.as_ref().map(needs_durations)),
            Err(error) => self.verdict.give(error.diagnostics(), None),
        }
    }
}

/// The definition is sound, but `run` would refuse it.
fn needs_durations(error: &Diagnostic) -> String {
    let (line, cause) = (error.line().unwrap_or(1), error.message());
    format!("note: this loads only if the host gives durations; line {line}: {cause}")
}
