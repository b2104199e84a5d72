//! `bitanim check`.

use bitanim_assets::Project;
use clap::Args;

use super::verdict::Verdict;
use crate::console;
use crate::failure::Outcome;

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    verdict: Verdict,
}

impl Check {
    pub fn execute(self) -> Outcome {
        let Verdict { definition, clips, .. } = &self.verdict;
        match clips.loader().thorough(true).load(definition, console::progress()) {
            Ok(project) => self.verdict.give(project.warnings(), missing_durations(&project)),
            Err(error) => self.verdict.give(error.diagnostics(), None),
        }
    }
}

/// The definition is sound, but `run` would refuse it.
fn missing_durations(project: &Project) -> Option<String> {
    let error = project.clips().is_none().then(|| project.machine())?.err()?;
    let (line, cause) = (error.line().unwrap_or(1), error.message());
    Some(format!("note: this loads only if the host gives durations; line {line}: {cause}"))
}
