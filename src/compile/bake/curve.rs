//! A curve, before it has a place in the data.

use alloc::vec::Vec;

use super::frames::Frames;
use super::keys::Value;
use crate::pose::layout::Channel;
use crate::table::clips::{ALL_LANES, CurveRecord, LANES};

/// The frames of a block, or of one lane of it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Curve {
    /// All but its offsets into the data.
    pub record: CurveRecord,
    /// The time table of uneven frames.
    pub times: Option<Vec<u8>>,
    pub values: Vec<u8>,
}

impl Curve {
    /// A whole block that holds still.
    pub fn still(channel: Channel, lanes: [Value; LANES]) -> Self {
        let record = CurveRecord { lane: ALL_LANES, frames: 1, ..CurveRecord::default() };
        Self { record, times: None, values: rows(channel, lanes) }
    }

    /// A curve with `values` at `frames`. `record` says how they are stored.
    pub fn moving(record: CurveRecord, frames: &Frames, values: Vec<u8>) -> Self {
        let (count, rate) = (frames.moments.len() as u32, frames.rate());
        let times = (!frames.is_even).then(|| frames.table());
        Self { record: CurveRecord { frames: count, rate, ..record }, times, values }
    }
}

/// A block's values as the bytes of its rows.
pub(super) fn rows(channel: Channel, lanes: [Value; LANES]) -> Vec<u8> {
    let components = 0..channel.components();
    components.flat_map(|i| lanes.map(|value| value[i].to_le_bytes())).flatten().collect()
}
