//! What a character's file gives the compiler.

use bitanim::definition::source::{Animation, Interpolation, Source};

use super::layout::{Joint, attachment_table, first_key, label, skeleton, skin_table, table};
use crate::console::count;

/// Lists the joints, skins, morphs and clips.
pub fn source(source: &Source) -> String {
    let joints = source.joints.iter();
    let joints = joints.map(|it| Joint { name: &it.name, node: it.node, parent: it.parent });
    let morphs = source.morphs.iter().map(|it| [it.node.to_string(), it.weights.len().to_string()]);
    let skins = source.skins.iter().map(|skin| (&*skin.name, skin.joints.len()));
    let parts = source.attachments.iter();
    let parts = parts.filter_map(|it| Some((it.node, &*it.name, &*source.joints[it.joint?].name)));
    let listing = [
        skeleton(&joints.collect::<Vec<_>>()),
        skin_table(skins),
        attachment_table(parts),
        table(&count(source.morphs.len(), "morphed node"), [">node", ">weights"], morphs),
        table(
            &count(source.clips.len(), "clip"),
            [">index", "name", ">seconds", ">first key", ">tracks", ">keys", "interpolation"],
            source.clips.iter().enumerate().map(clip),
        ),
    ];
    listing.concat().trim_start().to_owned()
}

fn clip((index, clip): (usize, &Animation)) -> [String; 7] {
    let tracks = || clip.tracks.iter();
    let kinds = [
        (Interpolation::Linear, "linear"),
        (Interpolation::Step, "step"),
        (Interpolation::CubicSpline, "cubic"),
    ];
    let used = kinds.iter().filter(|(kind, _)| tracks().any(|it| it.interpolation == *kind));
    [
        index.to_string(),
        label(&clip.name),
        format!("{:.3}", clip.duration()),
        first_key(clip.start()),
        clip.tracks.len().to_string(),
        tracks().map(|track| track.times.len()).sum::<usize>().to_string(),
        used.map(|&(_, word)| word).collect::<Vec<_>>().join(", "),
    ]
}
