//! `bitanim review`.

use std::ops::ControlFlow;

use bitanim_assets::Diagnostic;
use clap::Args;

use super::verdict::Verdict;
use crate::console;
use crate::failure::Outcome;
use crate::progress::Progress;
use crate::review::review;

#[derive(Args)]
pub struct Review {
    #[command(flatten)]
    verdict: Verdict,
}

impl Review {
    pub fn execute(self) -> Outcome {
        self.verdict.give(&self.find().unwrap_or_else(|errors| errors), None)
    }

    fn find(&self) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let Verdict { definition, clips, .. } = &self.verdict;
        let loaded = clips.loader().load(definition, console::progress());
        let project = loaded.map_err(|error| error.diagnostics().to_vec())?;
        let progress = Progress::new("reviewing part");
        let findings = review(&project, |done, all| {
            progress.tell(done, all);
            ControlFlow::Continue(())
        });
        Ok(findings.map_err(|error| vec![error])?.into_iter().map(|it| it.diagnostic).collect())
    }
}
