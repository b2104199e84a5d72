//! `bitanim run`.

use std::io::{self, BufWriter, Read};
use std::path::PathBuf;

use bitanim::{BlobReport, LoadError, SharedMachine};
use bitanim_assets::script::Script;
use bitanim_assets::{Asset, AssetKind, Clips, MAX_TEXT_BYTES};
use clap::Args;

use super::options::{ClipsOption, Format};
use crate::failure::{Failure, Outcome};
use crate::run::{JsonLines, Timeline, plan, play};
use crate::{console, output};

const ONE_SECOND: &[u8] = b"tick 0.016666668 60";

#[derive(Args)]
#[command(after_help = "\
A script has one command on each line:
  set NAME VALUE            a float, int or bool parameter, or a guard
  fire TRIGGER
  play LAYER STATE [FADE]   go to a state, whatever the transitions say
  finish LAYER              make ClipFinished true
  tick DT [COUNT]
  save, restore             take a snapshot, and go back to it")]
pub struct Run {
    /// A definition, or a compiled blob
    #[arg(value_name = "DEF|BLOB")]
    machine: PathBuf,
    #[command(flatten)]
    clips: ClipsOption,
    /// The commands to play, or - for standard input [default: tick for a second]
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,
    /// A timeline, or one JSON object for each tick
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Also print every joint's local transform and model-space position, and the morph weights
    #[arg(long)]
    pose: bool,
}

impl Run {
    pub fn execute(self) -> Outcome {
        let asset = Asset::read(&self.machine)?;
        let shared = match asset.kind() {
            AssetKind::Blob => self.load_blob(asset)?,
            _ => self.load_definition(&asset)?,
        };
        if self.pose && shared.rig().is_none() {
            let message = "--pose needs a skeleton and clips, and this machine has none: \
                           pass --clips FILE, or give the definition a `source`";
            return Err(Failure::file(&self.machine, message));
        }
        let script = self.read_script()?;
        let steps = plan(&script, shared.machine()).map_err(Failure::Input)?;
        if self.script.is_none() && self.format == Format::Text {
            console::say("note: ticking for a second with no input; --script gives it some");
        }
        let out = BufWriter::new(io::stdout().lock());
        match self.format {
            Format::Text => play(&shared, &steps, self.pose, Timeline::new(out, &shared)),
            Format::Jsonl => play(&shared, &steps, self.pose, JsonLines(out)),
        }
    }

    fn load_definition(&self, asset: &Asset) -> Outcome<SharedMachine> {
        let project = self.clips.loader().compile(asset.definition()?, console::progress())?;
        console::show(project.warnings());
        Ok(project.machine()?)
    }

    fn load_blob(&self, asset: Asset) -> Outcome<SharedMachine> {
        let has_root_motion = BlobReport::new(&asset.bytes).is_ok_and(|it| it.has_root_motion);
        let loaded = match &self.clips.path {
            Some(path) => {
                let clips = Clips::load(Asset::read(path)?, console::progress())?;
                SharedMachine::load_with_clips(asset.bytes, clips.blob())
            }
            None => SharedMachine::load(asset.bytes),
        };
        if has_root_motion && loaded.as_ref().is_ok_and(|shared| shared.rig().is_none()) {
            console::say("warning: this blob has no clips, so root motion is zero: pass --clips");
        }
        loaded.map_err(|error| {
            let advice = match error {
                LoadError::NoMachine => ": pass a clip set to --clips, beside a machine",
                LoadError::WrongClips => ", or none: compile it again with these",
                _ => "",
            };
            Failure::file(&asset.path, format_args!("{error}{advice}"))
        })
    }

    fn read_script(&self) -> Outcome<Script> {
        let script = match &self.script {
            None => Script::parse("", ONE_SECOND),
            Some(path) if output::is_dash(path) => {
                let mut bytes = Vec::new();
                let read = io::stdin().take(MAX_TEXT_BYTES as u64 + 1).read_to_end(&mut bytes);
                read.map_err(|error| Failure::file(path, error))?;
                Script::parse("<stdin>", &bytes)
            }
            Some(path) => Script::read(path),
        };
        Ok(script?)
    }
}
