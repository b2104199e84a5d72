//! The first words of an instance: its header, its bits and its parameters' values.

use crate::table::machine::{Bit, Gate, Parameter, ParameterKind, Slot, Tables, order_key};

bitflags::bitflags! {
    /// Work for the next tick. It shares the header word with the machine's fingerprint.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Pending: u32 {
        /// Some layer has yet to enter its first state.
        const START = 1;
        /// Some layer has been told to `play`.
        const PLAY = 2;
        /// Some trigger has to age or be cleared.
        const TRIGGERS = 4;
    }
}

/// In the header of an instance whose storage has no room for extras, as the first release sized it.
pub(crate) const CRAMPED: u32 = 8;
/// The bits of the header that are not the fingerprint.
pub(crate) const HEADER_FLAGS: u32 = Pending::all().bits() | CRAMPED;

/// Typed access to those words. A place out of range reads as zero, and ignores writes.
#[derive(Clone, Copy)]
pub(crate) struct Values<W>(pub W);

impl<W: AsRef<[u32]>> Values<W> {
    #[inline(always)]
    pub fn word(&self, index: impl Into<usize>) -> u32 {
        self.0.as_ref().get(index.into()).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn pending(&self) -> Pending {
        Pending::from_bits_truncate(self.word(0_usize))
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn bit(&self, bit: Bit) -> bool {
        self.word(bit.word()) & bit.mask() != 0
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn float_or(&self, slot: Slot, otherwise: f32) -> f32 {
        if slot.is_some() { f32::from_bits(self.word(slot.word)) } else { otherwise }
    }

    #[inline(always)]
    pub fn float(&self, slot: Slot) -> f32 {
        self.float_or(slot, 0.0)
    }

    #[inline(always)]
    pub fn is_shut(&self, gate: Gate) -> bool {
        self.word(gate.word) & gate.filter == gate.mask
    }

    /// A parameter as [`Self::store`] takes it, or whether a trigger is pending.
    #[inline]
    pub fn load(&self, tables: &Tables, parameter: Parameter) -> u32 {
        match parameter.kind {
            ParameterKind::Float | ParameterKind::Int => self.word(parameter.place),
            ParameterKind::Bool => self.bit(Bit { index: parameter.place }).into(),
            ParameterKind::Trigger => self.bit(tables.triggers.at(parameter.place).pending).into(),
        }
    }
}

impl Values<&mut [u32]> {
    #[inline(always)]
    pub fn shared(&self) -> Values<&[u32]> {
        Values(self.0)
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn change(&mut self, index: usize, filter: u32, bits: u32) {
        if let Some(word) = self.0.get_mut(index) {
            *word = *word & !filter | bits & filter;
        }
    }

    #[inline(always)]
    pub fn set_pending(&mut self, work: Pending, pending: bool) {
        self.change(0, work.bits(), if pending { !0 } else { 0 });
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn set_bit(&mut self, bit: Bit, on: bool) {
        self.change(bit.word(), bit.mask(), if on { !0 } else { 0 });
    }

    #[inline]
    pub fn set_float(&mut self, slot: Slot, value: f32) {
        if slot.is_some() {
            self.change(slot.word.into(), !0, value.to_bits());
        }
    }

    /// Gives a float or an int these bits, or a bool 0 or 1, and redoes its comparisons.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn store(&mut self, tables: &Tables, parameter: Parameter, value: u32) {
        let key = match parameter.kind {
            ParameterKind::Float => order_key(f32::from_bits(value)),
            ParameterKind::Int => value.cast_signed(),
            ParameterKind::Bool => return self.set_bit(Bit { index: parameter.place }, value != 0),
            ParameterKind::Trigger => return,
        };
        self.change(parameter.place.into(), !0, value);
        for comparisons in parameter.comparisons.range().map_while(|at| tables.comparisons.get(at))
        {
            self.change(comparisons.first.word(), comparisons.filter, comparisons.answers(key));
        }
    }
}
