//! The files that a pattern such as `anims/*.fbx` means.

use std::path::{Path, PathBuf};

/// What a pattern that ends in `*` takes. Engines and exporters leave other files beside these.
const EXTENSIONS: [&str; 6] = ["glb", "gltf", "vrm", "vrma", "fbx", "bvh"];

pub(super) fn is_pattern(text: &str) -> bool {
    text.contains(['*', '?'])
}

/// The files that match, sorted. Adds the folders in which a new file could match to `watched`.
pub(super) fn expand(folder: &Path, pattern: &str, watched: &mut Vec<PathBuf>) -> Vec<PathBuf> {
    let pattern = pattern.replace('\\', "/");
    let fixed =
        pattern.find(['*', '?']).and_then(|at| pattern[..at].rfind('/')).map_or(0, |at| at + 1);
    let steps: Vec<_> = pattern[fixed..].split('/').filter(|step| !step.is_empty()).collect();
    let mut found = Vec::new();
    walk(
        &folder.join(&pattern[..fixed]).components().collect::<PathBuf>(),
        &steps,
        &mut found,
        watched,
    );
    if pattern.ends_with('*') {
        found.retain(|path| {
            let extension = path.extension().unwrap_or_default();
            EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
        });
    }
    found.sort();
    found.dedup();
    found
}

fn walk(folder: &Path, steps: &[&str], found: &mut Vec<PathBuf>, watched: &mut Vec<PathBuf>) {
    let [step, rest @ ..] = steps else { return };
    let listed = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    watched.push(listed.to_owned());
    if *step == "**" {
        walk(folder, if rest.is_empty() { &["*"] } else { rest }, found, watched);
    }
    let mut entries: Vec<_> = listed.read_dir().into_iter().flatten().flatten().collect();
    entries.sort_by_key(|entry| entry.file_name());
    for entry in entries {
        let name = entry.file_name();
        let (path, name) = (folder.join(&name), name.to_string_lossy());
        // macOS leaves a `._walk.fbx` beside each file on some disks.
        if (name.starts_with('.') && !step.starts_with('.')) || !matches(step, &name) {
            continue;
        }
        match (*step, rest) {
            // A link is not followed, since it may lead back here.
            ("**", _) if entry.file_type().is_ok_and(|it| it.is_dir()) => {
                walk(&path, steps, found, watched)
            }
            ("**", _) => {}
            (_, []) if path.is_file() => found.push(path),
            _ if path.is_dir() => walk(&path, rest, found, watched),
            _ => {}
        }
    }
}

/// Case is ignored, so that every file system gives the same answer.
fn matches(pattern: &str, name: &str) -> bool {
    let name: Vec<char> = name.to_lowercase().chars().collect();
    // Whether the pattern so far can stand for each length of the name.
    let mut reached: Vec<bool> = (0..=name.len()).map(|length| length == 0).collect();
    for sign in pattern.to_lowercase().chars() {
        if sign == '*' {
            (1..reached.len()).for_each(|at| reached[at] |= reached[at - 1]);
        } else {
            for at in (0..name.len()).rev() {
                reached[at + 1] = reached[at] && (sign == '?' || sign == name[at]);
            }
            reached[0] = false;
        }
    }
    reached[name.len()]
}
