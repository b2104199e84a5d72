//! `bitanim inspect`.

use std::path::PathBuf;

use bitanim::compile::bake;
use bitanim::pose::ClipSet;
use bitanim_assets::{Asset, AssetKind, Character, Loader};
use clap::Args;

use crate::failure::{Failure, Outcome};
use crate::{console, inspect, output};

#[derive(Args)]
pub struct Inspect {
    /// A character or its clips (glTF, VRM, FBX or BVH), a blob, or a definition
    file: PathBuf,
}

impl Inspect {
    pub fn execute(self) -> Outcome {
        let asset = Asset::read(&self.file)?;
        let listing = match asset.kind() {
            kind if kind.is_character() => return self.character(asset),
            AssetKind::Blob => inspect::blob(&asset.bytes),
            _ => {
                let project = Loader::new().compile(asset.definition()?, console::progress())?;
                inspect::blob(project.blob())
            }
        };
        Ok(output::print(listing.map_err(|error| Failure::file(&self.file, error))?)?)
    }

    /// Measuring needs the clips baked, so what is known at once is printed first.
    fn character(&self, asset: Asset) -> Outcome {
        let source = Character::parse(&asset.path, &asset.bytes)?.source;
        drop(asset);
        output::print(inspect::source(&source))?;
        if source.clips.is_empty() {
            return Ok(());
        }
        let baked = bake(&source, console::progress());
        match &baked {
            Ok(baked) => {
                let clips = ClipSet::load(baked.blob()).expect("the baker's blobs load");
                output::print(inspect::motion(&clips))?;
            }
            Err(error) => {
                let cause = console::printable(&error.to_string());
                console::say(format_args!("note: the clips cannot be baked or measured: {cause}"));
            }
        }
        Ok(())
    }
}
