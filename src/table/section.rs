//! Reads a section's fields in turn, as postcard wrote them.
//!
//! A derived `Deserialize` would do the same, but it checks each field and copies the whole struct
//! at each step, which takes kilobytes of flash.

use serde::Deserialize;

use super::record::{Record, Table};

/// What is left of a section, or nothing once a field has been malformed.
pub(crate) struct Fields<'a>(Option<&'a [u8]>);

impl<'a> Fields<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(Some(bytes))
    }

    /// The bytes after the fields that were read, if all of those were sound.
    pub fn rest(&self) -> Option<&'a [u8]> {
        self.0
    }

    #[inline(never)]
    pub fn take<T: Deserialize<'a> + Default>(&mut self) -> T {
        let taken = self.0.and_then(|bytes| postcard::take_from_bytes(bytes).ok());
        self.0 = taken.as_ref().map(|&(_, rest)| rest);
        taken.map(|(value, _)| value).unwrap_or_default()
    }
}

/// A section, or a part of one.
pub(crate) trait Field<'a> {
    fn read(&mut self, fields: &mut Fields<'a>);

    /// Reads a section, and says whether it is sound. One that is absent changes nothing.
    #[inline]
    fn fill(&mut self, section: Option<&'a [u8]>) -> bool {
        section.is_none_or(|bytes| {
            let mut fields = Fields::new(bytes);
            self.read(&mut fields);
            fields.rest().is_some()
        })
    }

    #[inline]
    fn of(section: Option<&'a [u8]>) -> Option<Self>
    where
        Self: Default,
    {
        let mut value = Self::default();
        value.fill(section).then_some(value)
    }
}

macro_rules! plain {
    ($($type:ty),*) => {$(
        impl<'a> Field<'a> for $type {
            #[inline]
            fn read(&mut self, fields: &mut Fields<'a>) {
                *self = fields.take();
            }
        }
    )*};
}
plain!(u8, u64, &'a [u8]);

// These two go by way of types that are read in any case.
impl Field<'_> for bool {
    fn read(&mut self, fields: &mut Fields) {
        let byte: u8 = fields.take();
        (*self, fields.0) = (byte == 1, fields.0.filter(|_| byte <= 1));
    }
}

impl Field<'_> for u16 {
    fn read(&mut self, fields: &mut Fields) {
        let number: u32 = fields.take();
        (*self, fields.0) = (number as u16, fields.0.filter(|_| number <= u16::MAX.into()));
    }
}

impl<const N: usize> Field<'_> for [u8; N] {
    #[inline]
    fn read(&mut self, fields: &mut Fields) {
        self.iter_mut().for_each(|byte| *byte = fields.take());
    }
}

impl<'a, R: Record + 'a> Field<'a> for Table<'a, R> {
    #[inline]
    fn read(&mut self, fields: &mut Fields<'a>) {
        *self = Self::new(fields.take());
    }
}

/// Declares a struct that is stored as its fields, in order. Those that are `apart` are not stored.
macro_rules! section {
    (
        $(#[$meta:meta])* struct $name:ident<$a:lifetime> { $($(#[$doc:meta])* $field:ident: $type:ty,)* }
        $(apart { $($(#[$other_doc:meta])* $other:ident: $other_type:ty,)* })?
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, serde::Serialize)]
        pub(crate) struct $name<$a> {
            $($(#[$doc])* pub $field: $type,)*
            $($($(#[$other_doc])* #[serde(skip)] pub $other: $other_type,)*)?
        }

        impl<$a> $crate::table::section::Field<$a> for $name<$a> {
            #[inline(never)]
            fn read(&mut self, fields: &mut $crate::table::section::Fields<$a>) {
                $($crate::table::section::Field::read(&mut self.$field, fields);)*
            }
        }
    };
}
pub(crate) use section;
