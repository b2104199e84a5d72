//! A file whose kind is not known until it is read.

use std::path::{Path, PathBuf};

use crate::{DefinitionFile, Diagnostic, file};

const MAX_BYTES: usize = 1 << 30;

/// The bytes of a definition, a glTF file or a blob.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Asset {
    /// Where it was read from.
    pub path: PathBuf,
    /// All of the file.
    pub bytes: Vec<u8>,
}

/// What an [`Asset`] is meant to be. It may still be malformed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AssetKind {
    /// RON text.
    Definition,
    /// A `.glb` or `.gltf` file.
    Gltf,
    /// A compiled machine, a clip set, or both.
    Blob,
}

impl Asset {
    /// Reads a file of up to 1 GiB. It is read once, so it may be a pipe.
    ///
    /// # Errors
    ///
    /// The file is unreadable or too large.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        let path = path.as_ref();
        Ok(Self { bytes: file::read(path, MAX_BYTES)?, path: path.to_owned() })
    }

    /// Goes by the content. Only a file that is none of the three goes by its extension, so that
    /// the right reader says what is wrong with it.
    pub fn kind(&self) -> AssetKind {
        if self.bytes.starts_with(b"BANM") {
            return AssetKind::Blob;
        }
        let first_sign = self.bytes.iter().find(|byte| byte.is_ascii_graphic());
        if self.bytes.starts_with(b"glTF") || first_sign == Some(&b'{') {
            return AssetKind::Gltf;
        }
        let extension = self.path.extension().unwrap_or_default().to_ascii_lowercase();
        let claimed = match extension.to_str() {
            Some("blob") => AssetKind::Blob,
            Some("glb" | "gltf" | "fbx" | "blend") => AssetKind::Gltf,
            _ => return AssetKind::Definition,
        };
        DefinitionFile::parse(&self.path, &self.bytes).map_or(claimed, |_| AssetKind::Definition)
    }

    /// Parses it as a definition.
    ///
    /// # Errors
    ///
    /// It is another kind of file, or as for [`DefinitionFile::parse`].
    pub fn definition(&self) -> Result<DefinitionFile, Diagnostic> {
        let message = match self.kind() {
            AssetKind::Definition => return DefinitionFile::parse(&self.path, &self.bytes),
            AssetKind::Blob => "this looks like a blob, and a definition is needed",
            AssetKind::Gltf => {
                "this looks like a glTF file, and a definition is needed: `bitanim init` writes one"
            }
        };
        Err(Diagnostic::new(bitanim::definition::Code::Syntax, &self.path, message))
    }
}
