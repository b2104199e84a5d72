//! Writing files so that a failure leaves the old ones whole.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::{Failure, Outcome};

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Writes each output beside its place, and moves them in only once all are written. None may be
/// one of `inputs`.
pub fn write_all(outputs: &[(&Path, &[u8])], inputs: &[PathBuf]) -> Outcome {
    refuse_clashes(outputs, inputs)?;
    let stage = |&(path, bytes): &(&Path, &[u8])| stage(path, bytes).map_err(unwritable(path));
    let staged = outputs.iter().map(stage).collect::<Outcome<Vec<_>>>()?;
    for (&(path, bytes), staged) in outputs.iter().zip(staged) {
        match staged {
            Some(file) => {
                file.persist(resolve(path)).map_err(|it| unwritable(path)(it.error))?;
            }
            None if is_dash(path) => print(bytes)?,
            None => fs::write(path, bytes).map_err(unwritable(path))?,
        }
    }
    Ok(())
}

/// Writes to standard output.
pub fn print(bytes: impl AsRef<[u8]>) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes.as_ref())?;
    stdout.flush()
}

/// Explains a failure to write that file.
pub fn unwritable(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| {
        // The error's own text may name the temporary file, which means nothing to the user.
        let cause = match error.kind() {
            io::ErrorKind::BrokenPipe => return error.into(),
            io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
            kind => kind.to_string(),
        };
        Failure::file(path, format_args!("cannot write the file: {cause}"))
    }
}

fn refuse_clashes(outputs: &[(&Path, &[u8])], inputs: &[PathBuf]) -> Outcome {
    for (index, &(path, _)) in outputs.iter().enumerate() {
        let place = resolve(path);
        if inputs.iter().any(|input| resolve(input) == place) {
            return Err(Failure::file(path, "this is an input, so it will not be overwritten"));
        }
        if outputs[..index].iter().any(|(other, _)| resolve(other) == place) {
            return Err(Failure::file(path, "two outputs have this path"));
        }
    }
    Ok(())
}

/// The finished bytes in a temporary file. A device or a pipe gets none: it cannot be replaced.
fn stage(path: &Path, bytes: &[u8]) -> io::Result<Option<NamedTempFile>> {
    if is_dash(path) {
        return Ok(None);
    }
    let old = fs::metadata(path).ok();
    match &old {
        Some(old) if old.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Some(old) if !old.is_file() => return Ok(None),
        _ => {}
    }
    // Opened as any new file is, so that it has the usual permissions and not private ones.
    let create = |path: &Path| fs::File::create_new(path);
    let mut file = tempfile::Builder::new().make_in(folder(&resolve(path)), create)?;
    file.write_all(bytes)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    Ok(Some(file))
}

/// The one spelling of a path, through links, as far as it exists.
pub fn resolve(path: &Path) -> PathBuf {
    let in_folder = || Some(folder(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}

/// The folder that holds a file.
pub fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
