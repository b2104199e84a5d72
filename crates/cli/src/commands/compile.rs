//! `bitanim compile`.

use std::path::{Path, PathBuf};

use bitanim::BlobReport;
use bitanim_assets::{Asset, Catalog, Clips, Project};
use clap::Args;

use super::options::ClipsOption;
use crate::console::{self, count, printable, size};
use crate::failure::{Failure, Outcome};
use crate::{inspect, output};

#[derive(Args)]
pub struct Compile {
    /// A definition, or a character (glTF, VRM, FBX or BVH) to bake as clips that machines share
    #[arg(value_name = "DEF|CHARACTER")]
    input: PathBuf,
    #[command(flatten)]
    clips: ClipsOption,
    /// Where to write the blob
    #[arg(short, long, value_name = "BLOB")]
    output: PathBuf,
    /// Leave the text of names out of the blob; lookups by name still work
    #[arg(long)]
    strip_names: bool,
    /// Leave the skeleton and clips out of the blob
    #[arg(long)]
    omit_clips: bool,
    /// Also write the ids as typed Rust constants
    #[arg(long, value_name = "FILE")]
    emit_rust: Option<PathBuf>,
    /// Also write the ids as a C header
    #[arg(long, value_name = "FILE")]
    emit_c: Option<PathBuf>,
    /// What the header's macros start with [default: the definition's file name]
    #[arg(long, value_name = "NAME", requires = "emit_c")]
    c_prefix: Option<String>,
}

impl Compile {
    pub fn execute(self) -> Outcome {
        let asset = Asset::read(&self.input)?;
        if asset.kind().is_character() { self.bake(asset) } else { self.compile(&asset) }
    }

    fn compile(&self, asset: &Asset) -> Outcome {
        let loader = self.clips.loader().strip_names(self.strip_names);
        let mut loader = loader.omit_clips(self.omit_clips);
        let project = loader.compile(asset.definition()?, console::progress())?;
        console::show(project.warnings());

        let rust = self.emit_rust.as_deref().map(|path| (path, project.constants().to_rust()));
        let prefix = self.c_prefix.clone().unwrap_or_else(|| first_word(&self.input));
        let c = self.emit_c.as_deref().map(|path| (path, project.constants().to_c(&prefix)));
        let sources = rust.iter().chain(&c).map(|(path, text)| (*path, text.as_bytes()));
        let outputs: Vec<_> =
            [(&*self.output, project.blob())].into_iter().chain(sources).collect();
        let inputs = project.files().iter().cloned().chain(project.file().source_path());
        deliver(&outputs, &inputs.collect::<Vec<_>>(), &self.describe(&project)?)
    }

    fn bake(&self, asset: Asset) -> Outcome {
        let paths = [&self.clips.path, &self.emit_rust, &self.emit_c];
        if self.strip_names || self.omit_clips || paths.iter().any(|path| path.is_some()) {
            let message = "a character is baked whole, so only --output goes with it";
            return Err(Failure::Usage(message.to_owned()));
        }
        let clips = Clips::load(asset, console::progress())?;
        deliver(&[(&self.output, clips.blob())], clips.files(), &describe_clips(&clips, ""))
    }

    fn describe(&self, project: &Project) -> Outcome<String> {
        let report =
            BlobReport::new(project.blob()).map_err(|it| Failure::file(&self.input, it))?;
        let mut text = String::new();
        if let Some(machine) = &report.machine {
            let own = report
                .sections
                .iter()
                .filter(|(tag, ..)| ![b"CLIP", b"CHAR", b"CTXT"].contains(&tag));
            let bytes = size(own.map(|&(.., bytes)| bytes).sum());
            text += &format!("machine   {bytes}: {}\n", inspect::machine_summary(machine));
            text += &format!("instance  {}\n", size(4 * machine.instance_words()));
        }
        text += &inspect::libraries(&project.catalog().map(Catalog::libraries).unwrap_or_default());
        if let Some(clips) = project.clips() {
            text += &describe_clips(clips, if self.omit_clips { ", left out" } else { "" });
        } else if let Err(error) = project.machine() {
            let line = error.line().unwrap_or(1);
            text += "note      the host must give durations when it loads this blob\n";
            text += &format!("          line {line}: {}\n", error.message());
        }
        Ok(text)
    }
}

/// "hero", for `art/hero.anim_fsm.ron`.
fn first_word(path: &Path) -> String {
    path.file_prefix().unwrap_or_default().to_string_lossy().into_owned()
}

/// Writes the outputs and then reports on them, unless one of them is itself being printed.
fn deliver(outputs: &[(&Path, &[u8])], inputs: &[PathBuf], details: &str) -> Outcome {
    output::write_all(outputs, inputs)?;
    if outputs.iter().any(|(path, _)| !path.is_file() || output::is_dash(path)) {
        return Ok(());
    }
    let written = outputs.iter().map(|(path, bytes)| {
        format!("wrote     {}, {}\n", printable(&path.to_string_lossy()), size(bytes.len()))
    });
    Ok(output::print(details.to_owned() + &written.collect::<String>())?)
}

fn describe_clips(clips: &Clips, remark: &str) -> String {
    let set = clips.clip_set();
    let (joints, bytes) = (count(set.joint_count(), "joint"), size(clips.blob().len()));
    let error = clips.baked().map(inspect::baking_error).unwrap_or_default();
    format!("clips     {bytes}: {} on {joints}{remark}\n{error}", count(set.clip_count(), "clip"))
}
