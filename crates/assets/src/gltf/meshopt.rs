//! Buffer views that meshoptimizer has packed, under `EXT_` or `KHR_meshopt_compression`.

use gltf::json::{Buffer, Index};
use optimesh::indexcodec::{decode_index_buffer, decode_index_sequence};
use optimesh::vertexcodec::decode_vertex_buffer;
use optimesh::vertexfilter as filters;
use serde::Deserialize;

pub(super) const EXTENSIONS: [&str; 2] = ["KHR_meshopt_compression", "EXT_meshopt_compression"];

const MAX_STRIDE: usize = 256;

/// Where a view's packed bytes are, and how they unpack.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Packing {
    pub buffer: Index<Buffer>,
    #[serde(default)]
    pub byte_offset: u64,
    pub byte_length: u64,
    byte_stride: usize,
    count: usize,
    mode: Mode,
    #[serde(default)]
    filter: Filter,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Mode {
    Attributes,
    Triangles,
    Indices,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Filter {
    #[default]
    None,
    Octahedral,
    Quaternion,
    Exponential,
    Color,
}

impl Packing {
    /// How many bytes it unpacks to.
    pub fn size(&self) -> usize {
        self.count.saturating_mul(self.byte_stride)
    }

    /// The caller has checked [`size`](Self::size) against its limit.
    pub fn unpack(&self, packed: &[u8]) -> Result<Vec<u8>, String> {
        let Self { byte_stride: stride, count, mode, filter, .. } = *self;
        if !self.is_defined() {
            let how = format!("{mode:?} with the filter {filter:?}");
            return Err(format!("meshopt cannot pack {count} elements of {stride} bytes as {how}"));
        }
        let bytes = match mode {
            Mode::Attributes => self.attributes(packed),
            Mode::Triangles => self.indices(|into| decode_index_buffer(into, packed).ok()),
            Mode::Indices => self.indices(|into| decode_index_sequence(into, packed).ok()),
        };
        bytes.ok_or_else(|| "its meshopt data is damaged, or of an unknown version".to_owned())
    }

    /// The extension's rules, which the decoders take for granted.
    fn is_defined(&self) -> bool {
        let stride = self.byte_stride;
        match (self.mode, self.filter) {
            (Mode::Attributes, Filter::None | Filter::Exponential) => {
                (1..=MAX_STRIDE).contains(&stride) && stride.is_multiple_of(4)
            }
            (Mode::Attributes, Filter::Octahedral | Filter::Color) => matches!(stride, 4 | 8),
            (Mode::Attributes, Filter::Quaternion) => stride == 8,
            (Mode::Triangles, Filter::None) => {
                matches!(stride, 2 | 4) && self.count.is_multiple_of(3)
            }
            (Mode::Indices, Filter::None) => matches!(stride, 2 | 4),
            (Mode::Triangles | Mode::Indices, _) => false,
        }
    }

    fn attributes(&self, packed: &[u8]) -> Option<Vec<u8>> {
        let mut bytes = vec![0; self.size()];
        decode_vertex_buffer(&mut bytes, self.count, self.byte_stride, packed).ok()?;
        let all = &mut bytes[..];
        match (self.filter, self.byte_stride) {
            (Filter::None, _) => {}
            (Filter::Octahedral, 4) => {
                apply(all, i8::from_le_bytes, filters::decode_filter_oct8, i8::to_le_bytes);
            }
            (Filter::Octahedral, _) => {
                apply(all, i16::from_le_bytes, filters::decode_filter_oct16, i16::to_le_bytes);
            }
            (Filter::Quaternion, _) => {
                apply(all, i16::from_le_bytes, filters::decode_filter_quat, i16::to_le_bytes);
            }
            (Filter::Exponential, _) => {
                apply(all, u32::from_le_bytes, filters::decode_filter_exp, u32::to_le_bytes);
            }
            (Filter::Color, 4) => filters::decode_filter_color8(all),
            (Filter::Color, _) => {
                apply(all, u16::from_le_bytes, filters::decode_filter_color16, u16::to_le_bytes);
            }
        }
        Some(bytes)
    }

    fn indices(&self, decode: impl FnOnce(&mut [u32]) -> Option<()>) -> Option<Vec<u8>> {
        let mut indices = vec![0; self.count];
        decode(&mut indices)?;
        let narrowed = |index: u32| index.to_le_bytes().into_iter().take(self.byte_stride);
        Some(indices.into_iter().flat_map(narrowed).collect())
    }
}

/// Runs a filter over bytes that it wants as wider numbers, a block of whole elements at a time.
fn apply<T, const N: usize>(
    bytes: &mut [u8],
    read: fn([u8; N]) -> T,
    filter: fn(&mut [T]),
    write: fn(T) -> [u8; N],
) {
    for block in bytes.as_chunks_mut().0.chunks_mut(4096) {
        let mut numbers: Vec<T> = block.iter().copied().map(read).collect();
        filter(&mut numbers);
        block.iter_mut().zip(numbers).for_each(|(bytes, number)| *bytes = write(number));
    }
}
