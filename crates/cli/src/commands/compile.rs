//! `bitanim compile`.

use std::path::{Path, PathBuf};

use bitanim::compile::BakedClips;
use bitanim_assets::{Asset, AssetKind, Clips, Project};
use clap::Args;

use super::options::ClipsOption;
use crate::console::{self, count, printable, size};
use crate::failure::{Failure, Outcome};
use crate::output;

#[derive(Args)]
pub struct Compile {
    /// A definition, or a glTF file to bake as a clip set that machines can share
    #[arg(value_name = "DEF|GLTF")]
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
}

impl Compile {
    pub fn execute(self) -> Outcome {
        let asset = Asset::read(&self.input)?;
        if asset.kind() == AssetKind::Gltf { self.bake(asset) } else { self.compile(&asset) }
    }

    fn compile(&self, asset: &Asset) -> Outcome {
        let loader = self.clips.loader().strip_names(self.strip_names);
        let mut loader = loader.omit_clips(self.omit_clips);
        let project = loader.compile(asset.definition()?, console::progress())?;
        console::show(project.warnings());

        let outputs = [(self.output.as_path(), project.blob())];
        let inputs = project.files().iter().cloned().chain(project.file().source_path());
        let report = self.describe_project(&project);
        deliver(&outputs, &inputs.collect::<Vec<_>>(), &report)
    }

    fn bake(&self, asset: Asset) -> Outcome {
        if self.clips.path.is_some() || self.strip_names || self.omit_clips {
            let message = "a glTF file is baked whole, so only --output goes with it";
            return Err(Failure::Usage(message.to_owned()));
        }
        let clips = Clips::load(asset, console::progress())?;
        deliver(&[(&self.output, clips.blob())], clips.files(), &describe_clips(&clips, ""))
    }

    fn describe_project(&self, project: &Project) -> String {
        let clips = project.clips().map(|clips| {
            describe_clips(clips, if self.omit_clips { ", left out of the blob" } else { "" })
        });
        clips.unwrap_or_default()
    }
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
    let error = clips.baked().map(describe_error).unwrap_or_default();
    format!("clips     {bytes}: {} on {joints}{remark}\n{error}", count(set.clip_count(), "clip"))
}

fn describe_error(baked: &BakedClips) -> String {
    let worst = baked.deviation();
    let morph = (worst.morph > 0.0).then(|| format!(", {:.4} in a morph weight", worst.morph));
    format!(
        "baking    worst error {:.3}° in rotation, {:.3}% in translation, {:.3}% in scale{}\n",
        worst.degrees,
        worst.translation * 100.0,
        worst.scale * 100.0,
        morph.unwrap_or_default(),
    )
}
