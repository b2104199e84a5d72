//! Options that several commands take.

use std::path::PathBuf;

use bitanim_assets::Loader;
use clap::{Args, ValueEnum};

#[derive(Args)]
pub struct ClipsOption {
    /// Take the skeleton and clips from this character (glTF, VRM, FBX or BVH) or blob, not from `source`
    #[arg(long = "clips", value_name = "FILE")]
    pub path: Option<PathBuf>,
}

impl ClipsOption {
    pub fn loader(&self) -> Loader {
        self.path.iter().fold(Loader::new(), Loader::clips)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Jsonl,
}
