//! Reading whole files, within a limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use bitanim::definition::Code;

use crate::Diagnostic;

/// The bytes of a file that has at most `limit` of them.
pub(crate) fn read(path: &Path, limit: usize) -> Result<Vec<u8>, Diagnostic> {
    let unreadable = |error: io::Error| {
        let message = match error.kind() {
            io::ErrorKind::NotFound => not_found(path),
            _ if path.is_dir() => "this is a folder, not a file".to_owned(),
            _ => format!("cannot read the file: {error}"),
        };
        Diagnostic::new(Code::BadValue, path, message)
    };
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    check_size(path, usize::try_from(size).unwrap_or(usize::MAX), limit)?;
    // A pipe reports no size, so the read is bounded as well.
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    check_size(path, bytes.len(), limit)?;
    Ok(bytes)
}

/// As [`read`], for a file that another one names.
pub(crate) fn read_referred(path: &Path, limit: usize) -> Result<Vec<u8>, Diagnostic> {
    // A device or a pipe might never end.
    if path.exists() && !path.is_file() {
        return Err(Diagnostic::new(Code::BadValue, path, "not a regular file"));
    }
    let bytes = read(path, limit)?;
    refuse_lfs_pointer(path, &bytes).map(|()| bytes)
}

pub(crate) fn check_size(path: &Path, size: usize, limit: usize) -> Result<(), Diagnostic> {
    if size <= limit {
        return Ok(());
    }
    let message = format!("the file is larger than the limit of {} MiB", limit >> 20);
    Err(Diagnostic::new(Code::Limit, path, message))
}

/// Refuses the stub that a checkout without Git LFS leaves in a file's place.
pub(crate) fn refuse_lfs_pointer(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    if !bytes.starts_with(b"version https://git-lfs") {
        return Ok(());
    }
    let message = "this is a Git LFS pointer, not the file itself: run `git lfs pull`";
    Err(Diagnostic::new(Code::BadValue, path, message))
}

/// Projects made on Windows or macOS often get the case of a name wrong without noticing.
fn not_found(path: &Path) -> String {
    let twin = || {
        let wanted = path.file_name()?.to_str()?;
        let folder = Path::new(".").join(path.parent()?);
        let entries = folder.read_dir().ok()?.flatten();
        let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        names.filter(|name| name != wanted && name.to_lowercase() == wanted.to_lowercase()).min()
    };
    match twin() {
        Some(name) => format!("no such file; did you mean `{name}`? Upper and lower case differ"),
        None => "no such file".to_owned(),
    }
}

/// The path that `file` means by `relative`, in which either slash separates folders.
pub(crate) fn beside(file: &Path, relative: &str) -> PathBuf {
    file.parent().unwrap_or(file).join(relative.replace('\\', "/"))
}
