//! Accessors: typed, strided and sparse arrays of numbers.

use std::fmt::Display;
use std::sync::atomic::Ordering::Relaxed;

use bitanim::definition::Code;
use gltf::json::accessor::sparse::Sparse;
use gltf::json::accessor::{ComponentType, GenericComponentType, IndexComponentType, Type};
use gltf::json::buffer::View;
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};

use super::Document;
use super::buffer::slice;
use super::storage::Accessor;
use crate::Diagnostic;
use crate::format::MAX_NUMBERS;

/// An accessor that has no buffer view is zeros, and takes no room in the file.
const MAX_IMPLIED_NUMBERS: u64 = 1 << 24;

/// How one element is stored.
#[derive(Clone, Copy)]
struct Format {
    component: ComponentType,
    normalized: bool,
    width: usize,
}

impl Format {
    fn size(self) -> usize {
        self.component.size() * self.width
    }

    fn numbers(self, element: &[u8]) -> impl Iterator<Item = f32> {
        element.chunks_exact(self.component.size()).map(move |bytes| {
            let bits = unsigned(bytes);
            let (value, most) = match self.component {
                ComponentType::F32 => return f32::from_bits(bits),
                ComponentType::I8 => (f32::from(bits as i8), f32::from(i8::MAX)),
                ComponentType::U8 => (bits as f32, f32::from(u8::MAX)),
                ComponentType::I16 => (f32::from(bits as i16), f32::from(i16::MAX)),
                ComponentType::U16 => (bits as f32, f32::from(u16::MAX)),
                ComponentType::U32 => (bits as f32, u32::MAX as f32),
            };
            if self.normalized { (value / most).max(-1.0) } else { value }
        })
    }
}

fn unsigned(little_endian: &[u8]) -> u32 {
    little_endian.iter().rev().fold(0, |value, &byte| value << 8 | u32::from(byte))
}

/// Where a run of elements lies.
struct Run {
    view: Index<View>,
    offset: u64,
    count: u64,
    size: usize,
    /// Whether it ignores the view's stride, as both parts of a sparse accessor do.
    is_packed: bool,
}

impl Document<'_> {
    /// The numbers of the accessor named at `place`, which must be of type `kind`. All are finite.
    pub fn floats(
        &self,
        index: Index<json::Accessor>,
        kind: Type,
        place: impl Display,
    ) -> Result<Vec<f32>, Diagnostic> {
        self.admit(index, kind, &place)?;
        self.unpack(index, kind, usize::MAX, place)
    }

    /// Counts the accessor's numbers against the limits, before memory is taken for them.
    pub(super) fn admit(
        &self,
        index: Index<json::Accessor>,
        kind: Type,
        place: impl Display,
    ) -> Result<(), Diagnostic> {
        let accessor = self.follow(&self.accessors, index, &place)?;
        let place = format_args!("{place}: accessors[{index}]");
        let width = self.format(accessor, kind, place)?.width as u64;
        let numbers = accessor.count.saturating_mul(width).min(MAX_NUMBERS + 1);
        let cause = if accessor.buffer_view.is_none() && numbers > MAX_IMPLIED_NUMBERS {
            format!("with no buffer view, the limit is {MAX_IMPLIED_NUMBERS} numbers")
        } else if self.numbers_read.fetch_add(numbers, Relaxed) + numbers > MAX_NUMBERS {
            format!("the file unpacks to more than the limit of {MAX_NUMBERS} numbers")
        } else {
            return Ok(());
        };
        Err(Diagnostic::new(Code::Limit, &self.path, format!("{place}: {cause}")))
    }

    /// No more than the first `most` elements of an accessor that has been admitted.
    pub(super) fn unpack(
        &self,
        index: Index<json::Accessor>,
        kind: Type,
        most: usize,
        place: impl Display,
    ) -> Result<Vec<f32>, Diagnostic> {
        let accessor = self.follow(&self.accessors, index, &place)?;
        let place = format!("{place}: accessors[{index}]");
        let (format, count) = (self.format(accessor, kind, &place)?, accessor.count);
        let length = count as usize * format.width;
        let mut numbers = match accessor.buffer_view {
            Some(view) => {
                let offset = accessor.byte_offset.unwrap_or_default();
                let run = Run { view, offset, count, size: format.size(), is_packed: false };
                let elements = self.elements(&run, &place)?;
                let mut numbers = Vec::with_capacity(length);
                elements.for_each(|element| numbers.extend(format.numbers(element)));
                numbers
            }
            None => vec![0.0; length],
        };
        if let Some(sparse) = &accessor.sparse {
            self.overlay(sparse, format, &mut numbers, &format!("{place}.sparse"))?;
        }
        numbers.truncate(most.saturating_mul(format.width));
        match numbers.iter().position(|number| !number.is_finite()) {
            Some(at) => {
                let cause = format!("element {} is NaN or infinite", at / format.width);
                Err(self.fault(place, cause))
            }
            None => Ok(numbers),
        }
    }

    fn format(
        &self,
        accessor: &Accessor,
        kind: Type,
        place: impl Display,
    ) -> Result<Format, Diagnostic> {
        let Valid(GenericComponentType(component)) = accessor.component_type else {
            return Err(self.fault(place, "unknown `componentType`"));
        };
        if accessor.kind != Valid(kind) {
            let wanted = format!("{kind:?}").to_uppercase();
            return Err(self.fault(place, format!("its `type` must be {wanted} here")));
        }
        Ok(Format { component, normalized: accessor.normalized, width: kind.multiplicity() })
    }

    fn elements<'s>(
        &'s self,
        run: &Run,
        place: &str,
    ) -> Result<impl Iterator<Item = &'s [u8]> + use<'s>, Diagnostic> {
        let Run { view, offset, count, size, is_packed } = *run;
        let (bytes, stride) = self.view(view, format_args!("{place}.bufferView"))?;
        let stride = stride.filter(|_| !is_packed).unwrap_or(size);
        if stride < size {
            let cause = format!("a `byteStride` of {stride} is less than an element of {size}");
            return Err(self.fault(place, cause));
        }
        // The last element need not be padded to the stride.
        let length = count.checked_sub(1).map_or(0, |before_last| {
            before_last.saturating_mul(stride as u64).saturating_add(size as u64)
        });
        let bytes = slice(bytes, offset, length).ok_or_else(|| {
            self.fault(place, format!("{count} elements overrun bufferViews[{view}]"))
        })?;
        Ok(bytes.chunks(stride).map(move |element| &element[..size]))
    }

    fn overlay(
        &self,
        sparse: &Sparse,
        format: Format,
        numbers: &mut [f32],
        place: &str,
    ) -> Result<(), Diagnostic> {
        let Sparse { count, indices, values, .. } = sparse;
        let Valid(IndexComponentType(index_type)) = indices.component_type else {
            return Err(self.fault(place, "indices must be unsigned integers"));
        };
        let run = |view, offset, size| Run { view, offset, count: count.0, size, is_packed: true };
        let indices = run(indices.buffer_view, indices.byte_offset.0, index_type.size());
        let values = run(values.buffer_view, values.byte_offset.0, format.size());
        let length = numbers.len() / format.width;
        if count.0 > length as u64 {
            return Err(self.fault(place, format!("replaces {} elements of {length}", count.0)));
        }
        for (index, value) in self.elements(&indices, place)?.zip(self.elements(&values, place)?) {
            let index = unsigned(index) as usize;
            let element = numbers.chunks_exact_mut(format.width).nth(index).ok_or_else(|| {
                self.fault(place, format!("index {index} is past the accessor's {length} elements"))
            })?;
            element.iter_mut().zip(format.numbers(value)).for_each(|(old, new)| *old = new);
        }
        Ok(())
    }
}
