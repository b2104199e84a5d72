//! Lays out the clip section.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::curve::{Curve, rows};
use super::error::BakeError;
use super::skeleton::Skeleton;
use crate::pose::Transform;
use crate::pose::layout::Channel;
use crate::table::blob::{crc32, encode};
use crate::table::clips::{
    ClipRecord, ClipTables, CurveRecord, EVEN, JointRecord, LINK_WINDOW, LinkRecord, MorphRecord,
    NO_JOINT, ROW_BYTES,
};
use crate::table::names::hash;
use crate::table::record::{Record, Table};

const MAX_BYTES: usize = 1 << 30;

/// Whether clips may take that many bytes.
pub(super) fn check_room(bytes: usize) -> Result<(), BakeError> {
    if bytes > MAX_BYTES {
        return Err(BakeError::limit("the baked clips come to more than the limit of 1 GiB"));
    }
    Ok(())
}

/// A clip section being written.
pub(super) struct Writer<'a> {
    skeleton: &'a Skeleton<'a>,
    clips: Vec<u8>,
    curves: Vec<u8>,
    data: Vec<u8>,
    /// Where bytes were put, so that curves and clips can share them.
    known: BTreeMap<&'a [u8], u32>,
}

impl<'a> Writer<'a> {
    pub fn new(skeleton: &'a Skeleton<'a>) -> Self {
        let [clips, curves, data] = Default::default();
        Self { skeleton, clips, curves, data, known: BTreeMap::new() }
    }

    /// Adds a clip, and says how many bytes that took.
    pub fn push(
        &mut self,
        name: &str,
        duration: f32,
        curves: impl IntoIterator<Item = &'a Curve>,
    ) -> Result<usize, BakeError> {
        let (before, first_curve) = (self.clip_bytes(), self.curve_count());
        for curve in curves {
            let times = curve.times.as_deref().map_or(EVEN, |times| self.share(times));
            CurveRecord { times, values: self.share(&curve.values), ..curve.record }
                .write(&mut self.curves);
            check_room(self.clip_bytes())?;
        }
        ClipRecord { name_hash: hash(name), duration, first_curve, end_curve: self.curve_count() }
            .write(&mut self.clips);
        Ok(self.clip_bytes() - before)
    }

    fn clip_bytes(&self) -> usize {
        self.clips.len() + self.curves.len() + self.data.len()
    }

    fn curve_count(&self) -> u32 {
        (self.curves.len() / CurveRecord::SIZE) as u32
    }

    fn share(&mut self, bytes: &'a [u8]) -> u32 {
        *self.known.entry(bytes).or_insert_with(|| {
            self.data.extend(bytes);
            (self.data.len() - bytes.len()) as u32
        })
    }

    /// The section, whose fingerprint covers the `character` section too: a machine is compiled
    /// against its starts.
    pub fn finish(self, character: &[u8]) -> Vec<u8> {
        let mut section = self.draft();
        let (fingerprint, covered) = section.split_at_mut(4);
        fingerprint.copy_from_slice(&(crc32(covered) ^ crc32(character)).to_le_bytes());
        section
    }

    /// The section with no fingerprint, which is quicker.
    pub fn draft(mut self) -> Vec<u8> {
        // The sampler reads a spill in whole rows at any offset, so it can pass the end of the last curve.
        self.data.extend([0; 2 * ROW_BYTES]);
        let joints = &self.skeleton.source.joints;
        let names =
            bytes(joints.iter().map(|it| JointRecord { name_hash: hash(&it.name), node: it.node }));
        let parents =
            bytes(joints.iter().map(|it| it.parent.map_or(NO_JOINT, |parent| parent as u16)));
        let (morphs, morph_joints) = self.morph_tables();
        let rest = self.rest_rows();
        encode(&ClipTables {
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
        })
    }

    fn rest_rows(&self) -> Vec<u8> {
        let blocks =
            |channel| (0..self.skeleton.layout.groups(channel)).map(move |group| (channel, group));
        let blocks = Channel::ALL.into_iter().flat_map(blocks);
        blocks
            .flat_map(|(channel, group)| rows(channel, self.skeleton.rest(channel, group)))
            .collect()
    }

    fn links(&self) -> Vec<u8> {
        let parents: Vec<_> = self.skeleton.source.joints.iter().map(|it| it.parent).collect();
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
        let matrices = self.skeleton.source.joints.iter().map(|joint| joint.inverse_bind);
        if matrices.clone().all(|matrix| matrix.is_none()) {
            return Vec::new();
        }
        bytes(matrices.flat_map(|matrix| matrix.unwrap_or(Transform::IDENTITY.to_matrix())))
    }

    fn morph_tables(&self) -> (Vec<u8>, Vec<u8>) {
        let joints = self.skeleton.source.joints.iter().enumerate().rev();
        let joint_of: BTreeMap<_, _> =
            joints.map(|(index, joint)| (joint.node, index as u16)).collect();
        let (mut morphs, mut morph_joints) = (Vec::new(), Vec::new());
        for (morph, &start) in self.skeleton.source.morphs.iter().zip(&self.skeleton.first_weights)
        {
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
