//! Prints `bitanim.h`, made by cbindgen from the library's source.

use std::error::Error;
use std::path::Path;
use std::{env, fs, process};

/// The modules that the header covers, in its order.
const MODULES: &[&str] = &[
    "types",
    "status",
    "ffi/loaded",
    "load",
    "names",
    "instance",
    "control",
    "hooks",
    "tick",
    "crowd",
    "playback",
    "skeleton",
    "skin",
    "pose",
    "ik",
    "matrices",
    "palette",
    "snapshot",
];

fn main() -> Result<(), Box<dyn Error>> {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut source = String::new();
    for module in MODULES {
        let text = fs::read_to_string(here.join(format!("../src/{module}.rs")))?;
        source +=
            &format!("mod {} {{\n{}}}\n", module.replace('/', "_"), with_plain_pointers(&text));
    }

    let path = env::temp_dir().join(format!("bitanim-header-{}.rs", process::id()));
    fs::write(&path, source)?;
    let config = cbindgen::Config::from_file(here.join("cbindgen.toml"))?;
    let header = cbindgen::Builder::new().with_config(config).with_src(&path).generate();
    fs::remove_file(path)?;

    let mut text = Vec::new();
    header?.write(&mut text);
    let text = String::from_utf8(text)?.replace("BITANIM_STATUS_OK", "BITANIM_OK");
    print!("{}", text.replace("BITANIM_STATUS_", "BITANIM_ERROR_"));
    Ok(())
}

/// cbindgen would give each `In<T>` and `Out<T>` a typedef. It writes these as `const T *` and `T *`.
fn with_plain_pointers(source: &str) -> String {
    source.replace("In<", "Option<&").replace("Out<", "Option<&mut ")
}
