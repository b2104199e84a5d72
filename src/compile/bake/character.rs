//! Lays out the character section: skins, attachments and where clips start.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::definition::source::Source;
use crate::table::blob::encode;
use crate::table::clips::NO_JOINT;
use crate::table::names::hash;
use crate::table::record::TableWriter;
use crate::table::skins::{
    AttachmentRecord, CharacterTables, JOINTS_OWN, SkinJointRecord, SkinRecord,
};

/// The section for clips that have those `starts`, unless it would say nothing.
pub(super) fn section(source: &Source, starts: &[f32]) -> Option<Vec<u8>> {
    let starts = if starts.iter().any(|&start| start > 0.0) { starts } else { &[] };
    if starts.is_empty() && source.skins.is_empty() && source.attachments.is_empty() {
        return None;
    }
    let mut start_table = TableWriter::default();
    starts.iter().for_each(|&start| start_table.push(start));

    let mut matrices = Matrices::default();
    let (mut skins, mut skin_joints) = (TableWriter::default(), TableWriter::default());
    for skin in &source.skins {
        let joints = skin.joints.iter().zip(&skin.inverse_binds).map(|(&joint, &matrix)| {
            let is_own = source.joints[joint].inverse_bind == Some(matrix);
            let inverse_bind = if is_own { JOINTS_OWN } else { matrices.share(matrix) };
            SkinJointRecord { joint: joint as u16, inverse_bind }
        });
        skins.push(SkinRecord { name_hash: hash(&skin.name), joints: skin_joints.extend(joints) });
    }
    let mut attachments = TableWriter::default();
    for attachment in &source.attachments {
        attachments.push(AttachmentRecord {
            name_hash: hash(&attachment.name),
            node: attachment.node,
            joint: attachment.joint.map_or(NO_JOINT, |joint| joint as u16),
            offset: matrices.share(attachment.offset),
        });
    }
    Some(encode(&CharacterTables {
        starts: start_table.table(),
        skins: skins.table(),
        skin_joints: skin_joints.table(),
        attachments: attachments.table(),
        matrices: matrices.writer.table(),
    }))
}

/// Matrices, each stored once.
#[derive(Default)]
struct Matrices {
    writer: TableWriter<[f32; 16]>,
    indices: BTreeMap<[u32; 16], u32>,
}

impl Matrices {
    fn share(&mut self, matrix: [f32; 16]) -> u32 {
        let next = self.indices.len() as u32;
        *self.indices.entry(matrix.map(f32::to_bits)).or_insert_with(|| {
            self.writer.push(matrix);
            next
        })
    }
}
