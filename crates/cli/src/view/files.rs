//! The page's files, which are part of the program. Nothing is served from the disk by its path.

macro_rules! page {
    ($($name:literal),* $(,)?) => {
        [
            ("graph.css", include_str!("../graph/style.css")),
            $(($name, include_str!(concat!("page/", $name)))),*
        ]
    };
}

const FILES: &[(&str, &str)] = &page![
    "blends.js",
    "camera.js",
    "clips.js",
    "dom.js",
    "events.js",
    "exits.js",
    "figure.js",
    "gl.js",
    "graph.js",
    "icon.svg",
    "index.html",
    "inputs.js",
    "layout.css",
    "machine.css",
    "main.js",
    "math.js",
    "mesh.js",
    "pad.js",
    "panels.css",
    "playing.js",
    "protocol.js",
    "reel.js",
    "renderer.js",
    "reports.js",
    "review.js",
    "ron.js",
    "shaders.js",
    "stage.js",
    "tabs.js",
    "tags.js",
    "timeline.js",
    "tools.css",
    "transport.js",
    "viewport.js",
];

/// The media type and the text of the file at that URL path.
pub fn find(path: &str) -> Option<(&'static str, &'static str)> {
    let wanted = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
    let (name, text) = FILES.iter().find(|(name, _)| *name == wanted)?;
    let media_type = match name.rsplit_once('.')?.1 {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    Some((media_type, text))
}
