//! Lays out the clip section.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::block::{Curve, rows};
use super::error::BakeError;
use super::keys::{Value, without_dust};
use crate::definition::source::{Joint, Source};
use crate::pose::layout::{Channel, Layout};
use crate::pose::{Transform, quat};
use crate::table::blob::{crc32, encode};
use crate::table::clips::{
    ClipRecord, ClipTables, CurveRecord, EVEN, JointRecord, LANES, LINK_WINDOW, LinkRecord,
    MorphRecord, NO_JOINT, ROW_BYTES,
};
use crate::table::names::hash;
use crate::table::record::{Record, Table};

const MAX_BYTES: usize = 1 << 30;

/// A clip section being written.
pub(super) struct Writer<'a> {
    source: &'a Source,
    pub layout: Layout,
    /// The index of each morph's first weight.
    pub first_weights: Vec<usize>,
    rest_weights: Vec<f32>,
    clips: Vec<u8>,
    curves: Vec<u8>,
    /// The curves of the clips that have been ended.
    ended_curves: u32,
    data: Vec<u8>,
    /// Where bytes with each checksum were last put, so that curves and clips can share them.
    known: BTreeMap<u32, usize>,
}

impl<'a> Writer<'a> {
    pub fn new(source: &'a Source) -> Self {
        let (mut first_weights, mut rest_weights) = (Vec::new(), Vec::new());
        for morph in &source.morphs {
            first_weights.push(rest_weights.len());
            rest_weights.extend(&morph.weights);
        }
        Self {
            source,
            layout: Layout::new(source.joints.len(), rest_weights.len()),
            first_weights,
            rest_weights,
            clips: Vec::new(),
            curves: Vec::new(),
            ended_curves: 0,
            data: Vec::new(),
            known: BTreeMap::new(),
        }
    }

    /// The bytes that clips have taken so far.
    pub fn clip_bytes(&self) -> usize {
        self.clips.len() + self.curves.len() + self.data.len()
    }

    /// A block at rest. Spare lanes hold the identity.
    pub fn rest(&self, channel: Channel, group: usize) -> [Value; LANES] {
        let (spare, padded) = (Joint::default(), |[x, y, z]: [f32; 3]| [x, y, z, 0.0]);
        core::array::from_fn(|lane| {
            let index = group * LANES + lane;
            let joint = self.source.joints.get(index).unwrap_or(&spare);
            match channel {
                Channel::Rotation => quat::normalize(joint.rotation),
                Channel::Translation => padded(joint.translation),
                Channel::Scale => padded(joint.scale),
                Channel::Morph => {
                    [self.rest_weights.get(index).copied().unwrap_or(0.0), 0.0, 0.0, 0.0]
                }
            }
            .map(without_dust)
        })
    }

    pub fn push_curve(&mut self, block: usize, curve: &Curve) -> Result<(), BakeError> {
        let frames = curve.frames.as_ref();
        let record = CurveRecord {
            block: block as u16,
            lane: curve.lane,
            split: curve.split,
            spill: curve.spill,
            frames: frames.map_or(1, |frames| frames.moments.len() as u32),
            rate: frames.map_or(0.0, |frames| frames.rate()),
            times: frames
                .filter(|frames| !frames.is_even)
                .map_or(EVEN, |it| self.share(&it.table())),
            values: self.share(&curve.values),
        };
        record.write(&mut self.curves);
        self.check_room(0)
    }

    /// Whether the section could take that many more bytes.
    pub fn check_room(&self, bytes: usize) -> Result<(), BakeError> {
        if self.clip_bytes() + bytes > MAX_BYTES {
            return Err(BakeError::limit("the baked clips come to more than the limit of 1 GiB"));
        }
        Ok(())
    }

    /// Makes a clip of the curves pushed since the last one.
    pub fn end_clip(&mut self, name: &str, duration: f32) {
        let (first_curve, end_curve) =
            (self.ended_curves, (self.curves.len() / CurveRecord::SIZE) as u32);
        ClipRecord { name_hash: hash(name), duration, first_curve, end_curve }
            .write(&mut self.clips);
        self.ended_curves = end_curve;
    }

    fn share(&mut self, bytes: &[u8]) -> u32 {
        let start = self.known.entry(crc32(bytes)).or_insert(self.data.len());
        if !self.data[*start..].starts_with(bytes) {
            *start = self.data.len();
            self.data.extend(bytes);
        }
        *start as u32
    }

    /// The fingerprint covers the `character` section too: a machine is compiled against its starts.
    pub fn finish(mut self, character: &[u8]) -> Vec<u8> {
        // The sampler reads a spill in whole rows at any offset, so it can pass the end of the last curve.
        self.data.extend([0; 2 * ROW_BYTES]);
        let joints = &self.source.joints;
        let names =
            bytes(joints.iter().map(|it| JointRecord { name_hash: hash(&it.name), node: it.node }));
        let parents =
            bytes(joints.iter().map(|it| it.parent.map_or(NO_JOINT, |parent| parent as u16)));
        let (morphs, morph_joints) = self.morph_tables();
        let rest = self.rest_rows();
        let mut section = encode(&ClipTables {
            fingerprint: [0; 4],
            skeleton_tag: crc32(&[&names[..], &parents, &morphs, &rest].concat()).to_le_bytes(),
            joints: Table::new(&names),
            parents: Table::new(&parents),
            links: Table::new(&self.links()),
            inverse_binds: &self.inverse_binds(),
            morphs: Table::new(&morphs),
            morph_joints: Table::new(&morph_joints),
            rest: &rest,
            clips: Table::new(&self.clips),
            curves: &self.curves,
            data: &self.data,
        });
        let (fingerprint, covered) = section.split_at_mut(4);
        fingerprint.copy_from_slice(&crc32(&[covered, character].concat()).to_le_bytes());
        section
    }

    fn rest_rows(&self) -> Vec<u8> {
        let blocks = |channel| (0..self.layout.groups(channel)).map(move |group| (channel, group));
        let blocks = Channel::ALL.into_iter().flat_map(blocks);
        blocks.flat_map(|(channel, group)| rows(channel, self.rest(channel, group))).collect()
    }

    fn links(&self) -> Vec<u8> {
        let parents: Vec<_> = self.source.joints.iter().map(|it| it.parent).collect();
        let ranks = depth_first_ranks(&parents);
        let link = |(joint, parent): (usize, &Option<usize>)| LinkRecord {
            joint: joint as u16,
            parent: parent.map_or(NO_JOINT, |it| it as u16),
        };
        let mut links: Vec<_> = parents.iter().enumerate().map(link).collect();
        for window in links.chunks_mut(LINK_WINDOW) {
            window.sort_by_key(|link| ranks[usize::from(link.joint)]);
        }
        bytes(links.into_iter())
    }

    fn inverse_binds(&self) -> Vec<u8> {
        let matrices = self.source.joints.iter().map(|joint| joint.inverse_bind);
        if matrices.clone().all(|matrix| matrix.is_none()) {
            return Vec::new();
        }
        bytes(matrices.flat_map(|matrix| matrix.unwrap_or(Transform::IDENTITY.to_matrix())))
    }

    fn morph_tables(&self) -> (Vec<u8>, Vec<u8>) {
        let joints = self.source.joints.iter().enumerate().rev();
        let joint_of: BTreeMap<_, _> =
            joints.map(|(index, joint)| (joint.node, index as u16)).collect();
        let (mut morphs, mut morph_joints) = (Vec::new(), Vec::new());
        for (morph, &start) in self.source.morphs.iter().zip(&self.first_weights) {
            let end = start + morph.weights.len();
            MorphRecord { node: morph.node, start: start as u16, end: end as u16 }
                .write(&mut morphs);
            let joint = joint_of.get(&morph.node).copied().unwrap_or(NO_JOINT);
            (start..end).for_each(|_| joint.write(&mut morph_joints));
        }
        (morphs, morph_joints)
    }
}

/// Each joint's turn in a depth-first walk. A parent's index is below its children's.
fn depth_first_ranks(parents: &[Option<usize>]) -> Vec<usize> {
    // The roots hang from one more joint, after the last.
    let slot = |joint: usize| parents[joint].unwrap_or(parents.len());
    let (mut sizes, mut ranks) = (alloc::vec![1; parents.len() + 1], Vec::new());
    (0..parents.len()).rev().for_each(|joint| sizes[slot(joint)] += sizes[joint]);
    let mut next_child = alloc::vec![0; sizes.len()];
    for joint in 0..parents.len() {
        let rank = next_child[slot(joint)];
        next_child[slot(joint)] += sizes[joint];
        next_child[joint] = rank + 1;
        ranks.push(rank);
    }
    ranks
}

fn bytes(records: impl Iterator<Item = impl Record>) -> Vec<u8> {
    let mut bytes = Vec::new();
    records.for_each(|record| record.write(&mut bytes));
    bytes
}
