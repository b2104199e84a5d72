//! Works out ahead what never changes: root travel, additive references, and which clips spin.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use crate::compile::model::Model;
use crate::definition::LayerBlend;
use crate::pose::ClipSet;
use crate::pose::survey::Survey;
use crate::rig::track::{first_frame, key};
use crate::table::binding::Binding;
use crate::table::clips::{ALL_LANES, CurveRecord, EVEN};
use crate::table::prepared::{PreparedClip, RootKey, RootTrack};
use crate::table::record::Record;
use crate::table::section::Field;

/// The section, for the clips that some state plays. `binding` is the section of that name.
pub(crate) fn prepared(model: &Model, clips: &ClipSet, binding: &[u8]) -> Vec<u8> {
    let binding = Binding::of(Some(binding)).expect("the compiler has just written it");
    let [mut played, mut travelling, mut references] = [const { BTreeSet::new() }; 3];
    for layer in &model.layers {
        for state in &model.states[layer.states.clone()] {
            for clip in model.clips_of(state.motion) {
                played.insert(clip);
                match layer.blend {
                    LayerBlend::Additive => references.insert(state.reference.unwrap_or(clip)),
                    _ => binding.moves_root.at(clip) != 0 && travelling.insert(clip),
                };
            }
        }
    }

    let (mut records, mut section) = (Vec::new(), vec![0; clips.clip_count() * PreparedClip::SIZE]);
    for clip in 0..clips.clip_count() {
        let (survey, mut record) = (Survey { clips, clip }, PreparedClip::default());
        if played.contains(&clip) {
            record.signs = survey.signs();
        }
        if travelling.contains(&clip) {
            record.track = section.len() as u32;
            write_track(survey, &binding, &mut section);
        }
        if references.contains(&clip) {
            record.reference = section.len() as u32;
            write_reference(survey, &mut section);
        }
        record.write(&mut records);
    }
    section[..records.len()].copy_from_slice(&records);
    section
}

/// A key wherever the joint has a frame. Between them, a key's fields are linear as the joint is.
fn write_track(survey: Survey, binding: &Binding, section: &mut Vec<u8>) {
    let root = binding.root_in(survey.clip);
    let (joint, first) = (root.joint.into(), survey.joint(root.joint.into(), 0.0));
    let times = survey.frame_times(joint);
    let rate = (times.len() - 1) as f32 / times[times.len() - 1];
    RootTrack { keys: times.len() as u32, rate, ..first_frame(&root, &first) }.write(section);
    for time in times {
        RootKey { time, ..key(&root, &first, &survey.joint(joint, time)) }.write(section);
    }
}

fn write_reference(survey: Survey, section: &mut Vec<u8>) {
    let blocks = survey.first_blocks();
    (blocks.len() as u32).write(section);
    let mut values = section.len() + blocks.len() * CurveRecord::SIZE;
    for (block, floats) in &blocks {
        let still =
            CurveRecord { lane: ALL_LANES, frames: 1, times: EVEN, ..CurveRecord::default() };
        CurveRecord { block: *block, values: values as u32, ..still }.write(section);
        values += size_of_val(&floats[..]);
    }
    blocks.iter().flat_map(|(_, floats)| floats).for_each(|float| float.write(section));
}
