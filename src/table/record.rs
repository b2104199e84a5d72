//! Fixed-width little-endian records, read in place at any alignment.

use core::marker::PhantomData;
use core::ops::Range;

use serde::{Deserialize, Serialize};

/// A value stored in exactly `SIZE` bytes.
pub(crate) trait Record: Copy + Default {
    const SIZE: usize;

    /// Reads from the front of `bytes`. Too few bytes read as zero.
    fn read(bytes: &[u8]) -> Self;

    #[cfg(feature = "alloc")]
    fn write(self, out: &mut alloc::vec::Vec<u8>);
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Record for $number {
            const SIZE: usize = size_of::<Self>();

            #[inline(always)]
            fn read(bytes: &[u8]) -> Self {
                bytes.first_chunk().map_or(Self::default(), |bytes| Self::from_le_bytes(*bytes))
            }

            #[cfg(feature = "alloc")]
            fn write(self, out: &mut alloc::vec::Vec<u8>) {
                out.extend(self.to_le_bytes());
            }
        }
    )*};
}
numbers!(u8, u16, u32, u64, i32, i64, f32);

impl<R: Record, const N: usize> Record for [R; N]
where
    Self: Default,
{
    const SIZE: usize = N * R::SIZE;

    #[inline(always)]
    fn read(mut bytes: &[u8]) -> Self {
        // A loop is always inlined, and `from_fn` is not.
        let mut items = Self::default();
        for item in &mut items {
            *item = take(&mut bytes);
        }
        items
    }

    #[cfg(feature = "alloc")]
    fn write(self, out: &mut alloc::vec::Vec<u8>) {
        self.into_iter().for_each(|item| item.write(out));
    }
}

/// Declares a struct that is stored as its fields, in order and with no padding.
macro_rules! record {
    ($(#[$meta:meta])* struct $name:ident { $($(#[$doc:meta])* $field:ident: $type:ty,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub(crate) struct $name { $($(#[$doc])* pub $field: $type,)* }

        impl $crate::table::record::Record for $name {
            const SIZE: usize = 0 $(+ <$type as $crate::table::record::Record>::SIZE)*;

            #[inline(always)]
            fn read(mut bytes: &[u8]) -> Self {
                Self { $($field: $crate::table::record::take(&mut bytes),)* }
            }

            #[cfg(feature = "alloc")]
            fn write(self, out: &mut alloc::vec::Vec<u8>) {
                $($crate::table::record::Record::write(self.$field, out);)*
            }
        }
    };
}
pub(crate) use record;

/// Stores an enum as one byte: its variant's place in the list. Other bytes read as the first.
macro_rules! record_enum {
    ($(#[$meta:meta])* enum $name:ident { $first:ident $(, $variant:ident)* $(,)? }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub(crate) enum $name { #[default] $first $(, $variant)* }
        $crate::table::record::record_enum!(impl $name { $first $(, $variant)* });
    };
    (impl $name:ident { $($variant:ident),* }) => {
        impl $crate::table::record::Record for $name {
            const SIZE: usize = 1;

            #[inline(always)]
            fn read(bytes: &[u8]) -> Self {
                match <u8 as $crate::table::record::Record>::read(bytes) {
                    $(byte if byte == Self::$variant as u8 => Self::$variant,)*
                    _ => Self::default(),
                }
            }

            #[cfg(feature = "alloc")]
            fn write(self, out: &mut alloc::vec::Vec<u8>) {
                out.push(self as u8);
            }
        }
    };
}
pub(crate) use record_enum;

/// Declares flags that are stored as one byte.
macro_rules! record_flags {
    (struct $name:ident { $($flags:tt)* }) => {
        bitflags::bitflags! {
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
            pub(crate) struct $name: u8 { $($flags)* }
        }

        impl $crate::table::record::Record for $name {
            const SIZE: usize = 1;

            #[inline(always)]
            fn read(bytes: &[u8]) -> Self {
                Self::from_bits_retain($crate::table::record::Record::read(bytes))
            }

            #[cfg(feature = "alloc")]
            fn write(self, out: &mut alloc::vec::Vec<u8>) {
                out.push(self.bits());
            }
        }
    };
}
pub(crate) use record_flags;

/// Reads a record and moves `bytes` past it.
#[inline(always)]
pub(crate) fn take<R: Record>(bytes: &mut &[u8]) -> R {
    let value = R::read(bytes);
    *bytes = bytes.get(R::SIZE..).unwrap_or_default();
    value
}

record! {
    /// Consecutive records of another table.
    struct Run {
        start: u32,
        len: u16,
    }
}

impl Run {
    #[inline]
    pub fn range(self) -> Range<usize> {
        let start = self.start as usize;
        start..start.saturating_add(self.len.into())
    }

    /// Its part of a table whose records have that size, or nothing if it does not lie there.
    #[inline]
    fn bytes(self, table: &[u8], size: usize) -> &[u8] {
        let Range { start, end } = self.range();
        table.get(start.saturating_mul(size)..end.saturating_mul(size)).unwrap_or_default()
    }
}

/// An array of records. To postcard it is a byte string, so loading borrows it.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Table<'a, R> {
    bytes: &'a [u8],
    #[serde(skip)]
    record: PhantomData<R>,
}

impl<'a, R: Record + 'a> Table<'a, R> {
    #[inline]
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, record: PhantomData }
    }

    #[inline]
    pub fn bytes(self) -> &'a [u8] {
        self.bytes
    }

    #[inline]
    pub fn len(self) -> usize {
        self.bytes.len() / R::SIZE
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.bytes.len() < R::SIZE
    }

    #[inline(always)]
    pub fn get(self, index: impl Into<usize>) -> Option<R> {
        let index = index.into();
        if cfg!(target_os = "none") {
            return (index < self.len()).then(|| self.at(index));
        }
        let start = index.checked_mul(R::SIZE)?;
        Some(R::read(self.bytes.get(start..start.checked_add(R::SIZE)?)?))
    }

    /// The record at an index that loading has checked. Any other index gives zeroes or another
    /// record, and not a panic.
    #[inline(always)]
    pub fn at(self, index: impl Into<usize>) -> R {
        read_at(self.bytes, index.into())
    }

    /// Whether all of `run` lies in this table.
    pub fn holds(self, run: Run) -> bool {
        run.range().end <= self.len()
    }

    /// The records of `run`, or none if it does not lie in this table.
    #[inline]
    pub fn slice(self, run: Run) -> Self {
        Self::new(run.bytes(self.bytes, R::SIZE))
    }

    #[inline]
    pub fn iter(self) -> Records<'a, R> {
        Records(self)
    }
}

// Inlined, a read loads only the fields that are used. Firmware would rather have one copy of it.
#[cfg_attr(not(target_os = "none"), inline(always))]
fn read_at<R: Record>(table: &[u8], index: usize) -> R {
    // Cut to 32 bits, an index needs no checks for overflow on a 64-bit processor.
    let start = (index as u32 as usize).wrapping_mul(R::SIZE);
    table.get(start..start.wrapping_add(R::SIZE)).map(R::read).unwrap_or_default()
}

/// The records of a [`Table`]. Unlike `chunks_exact`, it never divides by a size kept at run time.
#[derive(Clone)]
pub(crate) struct Records<'a, R>(Table<'a, R>);

impl<'a, R: Record + 'a> Iterator for Records<'a, R> {
    type Item = R;

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn next(&mut self) -> Option<R> {
        let table = self.0;
        self.0.bytes = table.bytes.get(R::SIZE..)?;
        table.get(0_usize)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.len()))
    }
}

impl<'a, R: Record + 'a> ExactSizeIterator for Records<'a, R> {}

/// A [`Table`] being written.
#[cfg(feature = "alloc")]
#[derive(Default)]
pub(crate) struct TableWriter<R> {
    bytes: alloc::vec::Vec<u8>,
    record: PhantomData<R>,
}

#[cfg(feature = "alloc")]
impl<R: Record> TableWriter<R> {
    pub fn push(&mut self, record: R) {
        record.write(&mut self.bytes);
    }

    /// Appends up to 65,535 records, and says where they are.
    pub fn extend(&mut self, records: impl IntoIterator<Item = R>) -> Run {
        let start = self.table().len();
        records.into_iter().for_each(|record| self.push(record));
        let len = u16::try_from(self.table().len() - start).expect("limits keep runs short");
        Run { start: if len == 0 { 0 } else { start as u32 }, len }
    }

    pub fn table(&self) -> Table<'_, R> {
        Table::new(&self.bytes)
    }
}
