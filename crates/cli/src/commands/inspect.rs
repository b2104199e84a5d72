//! `bitanim inspect`.

use std::path::PathBuf;

use bitanim_assets::{Asset, AssetKind, Character, Loader};
use clap::Args;

use crate::failure::{Failure, Outcome};
use crate::{console, inspect, output};

#[derive(Args)]
pub struct Inspect {
    /// A glTF file, a blob, or a definition whose blob to list
    file: PathBuf,
}

impl Inspect {
    pub fn execute(self) -> Outcome {
        let asset = Asset::read(&self.file)?;
        let listing = match asset.kind() {
            AssetKind::Gltf => {
                Ok(inspect::source(&Character::parse(&asset.path, &asset.bytes)?.source))
            }
            AssetKind::Blob => inspect::blob(&asset.bytes),
            _ => {
                let project = Loader::new().compile(asset.definition()?, console::progress())?;
                inspect::blob(project.blob())
            }
        };
        Ok(output::print(listing.map_err(|error| Failure::file(&self.file, error))?)?)
    }
}
