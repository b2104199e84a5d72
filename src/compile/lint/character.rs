//! `late-start`, `still-root`, `still-additive` and `ambiguous-joint`: where a definition does not
//! suit its skeleton or its clips.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::array::from_fn;

use super::findings::{Findings, listed};
use super::graph::Graph;
use crate::compile::Place;
use crate::compile::outline::{ClipOutline, End, Outline};
use crate::definition::{Code, Definition, LayerBlend, RootAxis};
use crate::pose::Transform;

pub(super) fn check(
    definition: &Definition,
    graph: &Graph<'_>,
    outline: Option<&Outline<'_>>,
    findings: &mut Findings<'_>,
) {
    still_additives(graph, outline, findings);
    let Some(outline) = outline else { return };
    if !graph.has_instants {
        late_starts(graph, outline, findings);
    }
    still_root(definition, graph, outline, findings);
    ambiguous_joints(definition, outline, findings);
}

/// Each layer and state that does not allow `code`.
fn states(graph: &Graph<'_>, code: Code, findings: &Findings<'_>) -> Vec<(usize, usize)> {
    let layers = graph.model.layers.iter().enumerate();
    let all = layers.flat_map(|(index, layer)| layer.states.clone().map(move |it| (index, it)));
    all.filter(|&(_, state)| !findings.state_allows(state, code)).collect()
}

fn clip_label(outline: &Outline<'_>, clip: usize) -> String {
    match outline.clips[clip].name {
        "" => format!("clip {clip}"),
        name => format!("{name:?}"),
    }
}

fn late_starts(graph: &Graph<'_>, outline: &Outline<'_>, findings: &mut Findings<'_>) {
    let mut seen = BTreeSet::new();
    for (layer, state) in states(graph, Code::LateStart, findings) {
        for clip in graph.clips(state) {
            let ClipOutline { start, end, .. } = outline.clips[clip];
            if graph.model.states[state].looping && 0.0 < start && start < end && seen.insert(clip)
            {
                let message = format!(
                    "{} has its first key at {start} s, so {:?} freezes for that long in every \
                     cycle: with `edition: 2`, a clip starts at its first key",
                    clip_label(outline, clip),
                    graph.model.states[state].name
                );
                let place = findings.state_place(layer, state).field("name");
                findings.advise(Code::LateStart, place, message);
            }
        }
    }
}

fn still_additives(graph: &Graph<'_>, outline: Option<&Outline<'_>>, findings: &mut Findings<'_>) {
    let model = graph.model;
    let mut known = BTreeMap::new();
    let mut is_pose = |clip: usize| {
        *known.entry(clip).or_insert_with(|| match outline {
            Some(outline) => outline.holds_one_pose(clip),
            None => model.clips[clip].duration == Some(0.0),
        })
    };
    let skips = graph.rows.iter().map(|row| row.transition).filter(|it| it.sync || it.offset > 0.0);
    let entered_midway: BTreeSet<_> = skips.map(|transition| transition.to).collect();
    for (layer, state) in states(graph, Code::StillAdditive, findings) {
        let (written, clips) = (graph.written[state], graph.clips(state));
        let is_additive = model.layers[layer].blend == LayerBlend::Additive;
        if !is_additive || written.reference.is_some() || clips.is_empty() {
            continue;
        }
        let stays_at_start = written.speed == 0.0
            && written.phase_param.is_none()
            && written.offset_param.is_none()
            && !entered_midway.contains(&state);
        if stays_at_start || clips.into_iter().all(&mut is_pose) {
            let message = format!(
                "{:?} holds one pose, and adds its change from that same pose, which is nothing: \
                 give it a `reference`, the clip whose first frame counts as no change",
                written.name
            );
            let place = findings.state_place(layer, state).field("name");
            findings.advise(Code::StillAdditive, place, message);
        }
    }
}

fn still_root(
    definition: &Definition,
    graph: &Graph<'_>,
    outline: &Outline<'_>,
    findings: &mut Findings<'_>,
) {
    /// Less than this share of the skeleton's size is a drift, and not travel.
    const DRIFT: f32 = 0.05;
    /// A joint stays put if it adds less than this share to the travel above it.
    const SWAY: f32 = 0.1;
    let (Some(settings), Some(root)) = (&definition.root_motion, graph.model.root_joint) else {
        return;
    };
    let moving = states(graph, Code::StillRoot, findings).into_iter();
    let moving =
        moving.filter(|&(layer, _)| graph.model.layers[layer].blend != LayerBlend::Additive);
    let clips: BTreeSet<_> = moving.flat_map(|(_, state)| graph.clips(state)).collect();
    let notes = definition.clips.iter().filter_map(|it| Some((&*it.name, it.root_axes.as_ref()?)));
    let own_axes: BTreeMap<_, _> = notes.collect();
    let least = (DRIFT * size(outline)).max(1e-4);

    let mut carriers = BTreeMap::<_, Vec<_>>::new();
    for clip in clips {
        let axes = own_axes.get(outline.clips[clip].name).copied().or(settings.axes.as_ref());
        let axes = axes.map_or(&[RootAxis::X, RootAxis::Z][..], Vec::as_slice);
        let travels = travels(outline, clip, root, axes);
        let furthest = travels[1..].iter().max_by(|a, b| a.1.total_cmp(&b.1));
        if let Some(&(joint, far)) = furthest
            && far > least
            && travels[0].1 < SWAY * far
        {
            carriers.entry(joint).or_default().push(clip_label(outline, clip));
        }
    }
    for (joint, clips) in carriers {
        let (still, moving) = (outline.joints[root].0, outline.joints[joint].0);
        let message = format!(
            "{still:?} stays put in {}, while {moving:?} above it travels, so that travel stays in \
             the pose: name {moving:?} here",
            listed(clips)
        );
        let place = Place::default().field("root_motion").field("joint");
        findings.advise(Code::StillRoot, place, message);
    }
}

/// How far `joint` and then each of its ancestors moves itself over a clip, along those axes.
fn travels(
    outline: &Outline<'_>,
    clip: usize,
    joint: usize,
    axes: &[RootAxis],
) -> Vec<(usize, f32)> {
    let [first, last] = [End::First, End::Last].map(|end| outline.pose_at(clip, end));
    let frames = parent_frames(outline, &first);
    let counted = [RootAxis::X, RootAxis::Y, RootAxis::Z].map(|axis| axes.contains(&axis));
    let travel = |joint: usize| {
        let local = from_fn(|axis| last[joint].translation[axis] - first[joint].translation[axis]);
        let moved = apply(frames[joint], local);
        (joint, length(from_fn(|axis| if counted[axis] { moved[axis] } else { 0.0 })))
    };
    [joint].into_iter().chain(outline.ancestors(joint)).map(travel).collect()
}

/// The longest way along the bones from a root, in model space and at rest.
fn size(outline: &Outline<'_>) -> f32 {
    let rest = outline.rest_pose();
    let mut reaches: Vec<f32> = Vec::new();
    for (joint, frame) in parent_frames(outline, &rest).into_iter().enumerate() {
        let bone = length(apply(frame, rest[joint].translation));
        reaches.push(outline.joints[joint].1.map_or(0.0, |parent| reaches[parent] + bone));
    }
    reaches.into_iter().fold(0.0, f32::max)
}

/// Three axes, in model space.
type Frame = [[f32; 3]; 3];

/// For each joint, the axes that its translation is along.
fn parent_frames(outline: &Outline<'_>, pose: &[Transform]) -> Vec<Frame> {
    let own = |local: Transform| {
        let matrix = local.to_matrix();
        from_fn(|column| from_fn(|row| matrix[4 * column + row]))
    };
    let mut frames: Vec<Frame> = Vec::new();
    for &(_, parent) in &outline.joints {
        frames.push(match parent {
            Some(parent) => own(pose[parent]).map(|axis| apply(frames[parent], axis)),
            None => own(Transform::IDENTITY),
        });
    }
    frames
}

fn apply([x, y, z]: Frame, vector: [f32; 3]) -> [f32; 3] {
    from_fn(|axis| x[axis] * vector[0] + y[axis] * vector[1] + z[axis] * vector[2])
}

fn length([x, y, z]: [f32; 3]) -> f32 {
    libm::sqrtf(x * x + y * y + z * z)
}

fn ambiguous_joints(definition: &Definition, outline: &Outline<'_>, findings: &mut Findings<'_>) {
    let mut namesakes = BTreeMap::<_, Vec<_>>::new();
    for (joint, &(name, _)) in outline.joints.iter().enumerate() {
        namesakes.entry(name).or_default().push(joint);
    }
    let mut check = |name: &str, owner: Place| {
        let Some(joints @ [first, _, ..]) = namesakes.get(name).map(Vec::as_slice) else { return };
        let position = match outline.joints[*first].1 {
            Some(parent) => format!("under {:?}", outline.joints[parent].0),
            None => "at the top".into(),
        };
        let message = format!(
            "{} joints are named {name:?}, and only the first is used, which is {position}: rename \
             the others in the source",
            joints.len()
        );
        findings.advise(Code::AmbiguousJoint, owner.field("joint"), message);
    };
    if let Some(settings) = &definition.root_motion {
        check(&settings.joint, Place::default().field("root_motion"));
    }
    for (index, layer) in definition.layers.iter().enumerate() {
        for (position, entry) in layer.mask.iter().flatten().enumerate() {
            let mask = Place::default().field("layers").index(index).field("mask");
            check(&entry.joint, mask.index(position));
        }
    }
}
