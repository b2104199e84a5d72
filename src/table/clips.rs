//! The clip section: a skeleton, its rest pose and its baked curves. See `docs/clip-format.md`.

use super::record::{Table, record};
use super::section::section;

/// Joints, or morph weights, side by side in a row. It is the same for every back end.
pub(crate) const LANES: usize = 8;
/// The bytes of a row of 32-bit values.
pub(crate) const ROW_BYTES: usize = 4 * LANES;
/// The most joints, and the most morph weights, in a clip set.
pub(crate) const MAX_JOINTS: usize = 32_768;
/// Joints are reordered for chaining only within windows of this many.
pub(crate) const LINK_WINDOW: usize = 32;

/// In place of a joint's index, where there is none.
pub(crate) const NO_JOINT: u16 = u16::MAX;
/// In [`CurveRecord::lane`], for a curve that fills its whole block.
pub(crate) const ALL_LANES: u16 = u16::MAX;
/// In [`CurveRecord::times`], for frames that are evenly spaced from time 0.
pub(crate) const EVEN: u32 = u32::MAX;

record! {
    /// What identifies a joint.
    struct JointRecord {
        name_hash: u64,
        node: u32,
    }
}

record! {
    /// A step on the way to model space.
    struct LinkRecord {
        joint: u16,
        parent: u16,
    }
}

record! {
    /// The morph weights of one node.
    struct MorphRecord {
        node: u32,
        start: u16,
        end: u16,
    }
}

record! {
    /// A clip. Its curves are in order of block, a block's packed curve first.
    struct ClipRecord {
        name_hash: u64,
        duration: f32,
        first_curve: u32,
        end_curve: u32,
    }
}

record! {
    /// The frames of one block of a pose, or of one lane of it.
    struct CurveRecord {
        block: u16,
        lane: u16,
        /// A packed curve's components before this one are in its words, and the rest in its spill.
        split: u16,
        /// The bytes that a lane's spill takes for each frame: 0, 1, 2 or 4.
        spill: u16,
        frames: u32,
        /// Frames a second if they are even, or else buckets a second.
        rate: f32,
        /// Where in the data its [`FrameRecord`]s are.
        times: u32,
        /// Where in the data its values are.
        values: u32,
    }
}

record! {
    /// The time of an uneven frame, beside the bucket of the same index.
    struct FrameRecord {
        time: f32,
        /// The last frame that lies in an earlier bucket, or 0.
        bucket_start: u32,
    }
}

section! {
    /// The whole section.
    struct ClipTables<'a> {
        /// The CRC-32 of the rest of the section, XOR that of the character section.
        fingerprint: [u8; 4],
        /// The CRC-32 of the skeleton alone, which marks its poses.
        skeleton_tag: [u8; 4],
        joints: Table<'a, JointRecord>,
        parents: Table<'a, u16>,
        /// Each [`LINK_WINDOW`] of joints depth first, so that most links follow their parent's.
        links: Table<'a, LinkRecord>,
        /// Sixteen floats for each joint, or nothing if no joint has a matrix.
        inverse_binds: &'a [u8],
        morphs: Table<'a, MorphRecord>,
        /// For each morph weight, the joint whose mask weight it takes.
        morph_joints: Table<'a, u16>,
        /// The rows of the rest pose.
        rest: &'a [u8],
        clips: Table<'a, ClipRecord>,
        /// [`CurveRecord`]s.
        curves: &'a [u8],
        data: &'a [u8],
    }
}
