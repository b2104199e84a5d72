//! `bitanim graph`.

use std::path::{Path, PathBuf};

use bitanim_assets::{Asset, Project};
use clap::{Args, ValueEnum};

use crate::failure::{Failure, Outcome};
use crate::{graph, output};

#[derive(Args)]
pub struct Graph {
    /// The definition, a `*.anim_fsm.ron` file
    #[arg(value_name = "DEF")]
    definition: PathBuf,
    /// The picture's format [default: as the output's extension says, or else svg]
    #[arg(long, value_enum)]
    format: Option<Picture>,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Picture {
    Svg,
    Dot,
    Mermaid,
}

impl Graph {
    pub fn execute(self) -> Outcome {
        let path = self.output.as_deref().unwrap_or(Path::new("-"));
        let draw = match self.format.map_or_else(|| format_of(path), Ok)? {
            Picture::Svg => graph::svg,
            Picture::Dot => graph::dot,
            Picture::Mermaid => graph::mermaid,
        };
        let file = Asset::read(&self.definition)?.definition()?;
        Project::check_without_clips(&file)?;
        let inputs: Vec<_> = file.source_path().into_iter().chain([self.definition]).collect();
        output::write_all(&[(path, draw(file.definition()).as_bytes())], &inputs)
    }
}

fn format_of(path: &Path) -> Outcome<Picture> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    match extension.as_str() {
        "" | "svg" => Ok(Picture::Svg),
        "dot" | "gv" => Ok(Picture::Dot),
        "mmd" | "mermaid" => Ok(Picture::Mermaid),
        _ => Err(Failure::Usage(format!(
            "cannot tell the format from the extension {extension:?}: \
             use .svg, .dot or .mmd, or pass --format"
        ))),
    }
}
