//! A file whose kind is not known until it is read.

use std::path::{Path, PathBuf};

use crate::format::MAX_BYTES;
use crate::{DefinitionFile, Diagnostic, file};

/// How much of a file is looked at to tell its kind.
const HEAD: usize = 4096;

/// The bytes of a definition, a character or a blob.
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
    /// A `.glb`, `.gltf`, `.vrm` or `.vrma` file.
    Gltf,
    /// A compiled machine, a clip set, or both.
    Blob,
    /// An FBX file, binary or ASCII.
    Fbx,
    /// A BVH file of motion capture.
    Bvh,
}

impl AssetKind {
    /// Whether [`Character`](crate::Character) reads it.
    pub fn is_character(self) -> bool {
        matches!(self, Self::Gltf | Self::Fbx | Self::Bvh)
    }

    /// The format of a file that is meant to hold a character.
    pub(crate) fn of_character(path: &Path, bytes: &[u8]) -> Self {
        let kind = Self::of_content(bytes).or_else(|| Self::of_extension(path));
        kind.filter(|kind| kind.is_character()).unwrap_or(Self::Gltf)
    }

    fn of_content(bytes: &[u8]) -> Option<Self> {
        const SIGNATURES: [(&[u8], AssetKind); 3] = [
            (b"BANM", AssetKind::Blob),
            (b"glTF", AssetKind::Gltf),
            (b"Kaydara FBX", AssetKind::Fbx),
        ];
        if let Some(&(_, kind)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
            return Some(kind);
        }
        // Without blanks, marks and the zeros of UTF-16, every encoding starts the same.
        let signs = bytes.iter().filter(|byte| byte.is_ascii_graphic()).take(HEAD);
        let head: String = signs.map(|byte| char::from(byte.to_ascii_uppercase())).collect();
        let has_fbx_header = head.starts_with([';', 'F']) && head.contains("FBXHEADEREXTENSION:");
        if head.starts_with('{') {
            Some(Self::Gltf)
        } else if head.starts_with(";FBX") || has_fbx_header {
            Some(Self::Fbx)
        } else {
            head.starts_with("HIERARCHY").then_some(Self::Bvh)
        }
    }

    fn of_extension(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "blob" => Some(Self::Blob),
            "glb" | "gltf" | "vrm" | "vrma" | "blend" => Some(Self::Gltf),
            "fbx" => Some(Self::Fbx),
            "bvh" => Some(Self::Bvh),
            _ => None,
        }
    }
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

    /// Goes by the content. Only a file that is none of the kinds goes by its extension, so that
    /// the right reader says what is wrong with it.
    pub fn kind(&self) -> AssetKind {
        let is_definition = || DefinitionFile::parse(&self.path, &self.bytes).is_ok();
        AssetKind::of_content(&self.bytes)
            .or_else(|| AssetKind::of_extension(&self.path).filter(|_| !is_definition()))
            .unwrap_or(AssetKind::Definition)
    }

    /// Parses it as a definition.
    ///
    /// # Errors
    ///
    /// It is another kind of file, or as for [`DefinitionFile::parse`].
    pub fn definition(&self) -> Result<DefinitionFile, Diagnostic> {
        let what = match self.kind() {
            AssetKind::Definition => return DefinitionFile::parse(&self.path, &self.bytes),
            AssetKind::Blob => "a blob",
            AssetKind::Gltf => "a glTF file",
            AssetKind::Fbx => "an FBX file",
            AssetKind::Bvh => "a BVH file",
        };
        let hint = if self.kind().is_character() { ": `bitanim init` writes one" } else { "" };
        let message = format!("this looks like {what}, and a definition is needed{hint}");
        Err(Diagnostic::new(bitanim::definition::Code::Syntax, &self.path, message))
    }
}
