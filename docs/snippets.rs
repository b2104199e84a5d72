//! Runs the manual's Rust snippets as doctests.

macro_rules! pages {
    ($($module:ident: $path:literal,)*) => {$(
        #[doc = include_str!($path)]
        mod $module {}
    )*};
}

pages! {
    readme: "../README.md",
    clips: "clips.md",
    definition: "definition.md",
    drawing: "drawing.md",
    firmware: "firmware.md",
    formats: "formats.md",
    ik: "ik.md",
    motion: "motion.md",
    rust: "rust.md",
    third_person: "third-person.md",
    tick: "tick.md",
}
