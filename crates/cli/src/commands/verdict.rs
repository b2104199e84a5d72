//! The options that `check` and `review` share, and how both print and exit.

use std::io;
use std::path::PathBuf;

use bitanim::compile::Severity;
use bitanim_assets::Diagnostic;
use clap::Args;
use serde::Serialize;

use super::options::{ClipsOption, Format};
use crate::console::{self, count, printable};
use crate::failure::{Failure, Outcome};
use crate::json;

#[derive(Args)]
pub struct Verdict {
    /// The definition, a `*.anim_fsm.ron` file
    #[arg(value_name = "DEF")]
    pub definition: PathBuf,
    #[command(flatten)]
    pub clips: ClipsOption,
    /// Text on standard error, or one JSON object a line on standard output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Fail on a warning too
    #[arg(long)]
    deny_warnings: bool,
}

#[derive(Serialize)]
struct Line<'a> {
    severity: String,
    code: &'a str,
    message: &'a str,
    file: String,
    line: usize,
    column: usize,
}

impl Verdict {
    /// The `remark` is for a person, so JSON goes without it.
    pub fn give(&self, found: &[Diagnostic], remark: Option<String>) -> Outcome {
        let tally = |severity| found.iter().filter(|it| it.severity() == severity).count();
        let (errors, warnings) = (tally(Severity::Error), tally(Severity::Warning));
        let printed = match self.format {
            Format::Jsonl => found.iter().try_for_each(print_json),
            Format::Text => {
                console::show(found);
                remark.into_iter().for_each(console::say);
                console::say(self.summary(errors, warnings));
                Ok(())
            }
        };
        // The verdict comes first, so that a closed pipe cannot turn it into a success.
        if errors > 0 || (self.deny_warnings && warnings > 0) {
            return Err(Failure::Input(Vec::new()));
        }
        Ok(printed?)
    }

    fn summary(&self, errors: usize, warnings: usize) -> String {
        let verdict = match (errors, warnings) {
            (0, 0) => "ok".to_owned(),
            (0, _) => count(warnings, "warning"),
            _ => count(errors, "error"),
        };
        format!("{}: {verdict}", printable(&self.definition.to_string_lossy()))
    }
}

fn print_json(diagnostic: &Diagnostic) -> io::Result<()> {
    let line = Line {
        severity: diagnostic.severity().to_string(),
        code: diagnostic.code().as_str(),
        message: diagnostic.message(),
        file: diagnostic.file().to_string_lossy().into_owned(),
        // Editors want a place, so a fault of a whole file is at its start.
        line: diagnostic.line().unwrap_or(1),
        column: diagnostic.column().unwrap_or(1),
    };
    json::write_line(io::stdout().lock(), &line)
}
