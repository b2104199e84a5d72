//! What a glTF file gives the compiler.

use bitanim::definition::source::{Animation, Interpolation, Source};

use super::layout::{Joint, label, skeleton, table};
use crate::console::count;

/// Lists the joints, morphs and clips.
pub fn source(source: &Source) -> String {
    let joints = source.joints.iter();
    let joints = joints.map(|it| Joint { name: &it.name, node: it.node, parent: it.parent });
    let morphs = source.morphs.iter().map(|it| [it.node.to_string(), it.weights.len().to_string()]);
    let listing = [
        skeleton(&joints.collect::<Vec<_>>()),
        table(&count(source.morphs.len(), "morphed node"), [">node", ">weights"], morphs),
        table(
            &count(source.clips.len(), "clip"),
            [">index", "name", ">seconds", ">tracks", ">keys", "interpolation"],
            source.clips.iter().enumerate().map(clip),
        ),
    ];
    listing.concat().trim_start().to_owned()
}

fn clip((index, clip): (usize, &Animation)) -> [String; 6] {
    let tracks = || clip.tracks.iter();
    let seconds = tracks().flat_map(|track| track.times.last()).fold(0.0, |a, &b| b.max(a));
    let kinds = [
        (Interpolation::Linear, "linear"),
        (Interpolation::Step, "step"),
        (Interpolation::CubicSpline, "cubic"),
    ];
    let used = kinds.iter().filter(|(kind, _)| tracks().any(|it| it.interpolation == *kind));
    [
        index.to_string(),
        label(&clip.name),
        format!("{seconds:.3}"),
        clip.tracks.len().to_string(),
        tracks().map(|track| track.times.len()).sum::<usize>().to_string(),
        used.map(|&(_, word)| word).collect::<Vec<_>>().join(", "),
    ]
}
