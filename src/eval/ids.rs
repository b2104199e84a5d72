//! Typed ids, and the names that stand for them.

use core::fmt::Debug;
use core::hash::Hash;

use super::Machine;
use crate::Error;
use crate::table::machine::{NameKind, ParameterKind};

/// Any of the id types. An id means something only to the machine that it came from.
///
/// This trait is sealed.
pub trait Id: Copy + Debug + Eq + Hash + sealed::Id {}

/// An id, or a name to look it up by. A lookup takes time, so keep the id of anything used often.
///
/// A plain name finds a state of the first layer, and `(layer, name)` finds one of any layer.
///
/// This trait is sealed.
pub trait Key<I>: sealed::Key<I> {}

pub(crate) mod sealed {
    use super::{Error, Machine};

    pub trait Id {
        /// Its place among the machine's names.
        fn name_index(self, machine: &Machine) -> Option<usize>;
    }

    pub trait Key<I> {
        /// The id. Whoever uses it still checks that it is in range.
        fn resolve(self, machine: &Machine) -> Result<I, Error>;
    }
}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident: $kind:ident, $find:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u16);

        impl $name {
            /// The id with that index. It is checked where it is used.
            pub const fn from_index(index: u16) -> Self {
                Self(index)
            }

            /// Its index, counting from zero with no gaps.
            pub const fn index(self) -> u16 {
                self.0
            }
        }

        impl From<$name> for usize {
            fn from(id: $name) -> Self {
                id.0.into()
            }
        }

        impl Id for $name {}
        impl sealed::Id for $name {
            fn name_index(self, machine: &Machine) -> Option<usize> {
                machine.tables.names(NameKind::$kind).nth(self.0.into())
            }
        }

        impl Key<$name> for $name {}
        impl sealed::Key<$name> for $name {
            #[inline(always)]
            fn resolve(self, _: &Machine) -> Result<Self, Error> {
                Ok(self)
            }
        }

        impl<N: AsRef<str> + ?Sized> Key<$name> for &N {}
        impl<N: AsRef<str> + ?Sized> sealed::Key<$name> for &N {
            fn resolve(self, machine: &Machine) -> Result<$name, Error> {
                let find: fn(&Machine, &str, NameKind) -> Result<u16, Error> = $find;
                find(machine, self.as_ref(), NameKind::$kind).map($name)
            }
        }
    )*};
}

ids! {
    /// A layer. The first is [`LayerId::BASE`].
    LayerId: Layer, by_name;
    /// A state. Indices run on through the layers, so it names its layer too.
    StateId: State, |machine, name, _| machine.find_state(LayerId::BASE, name);
    /// A float parameter. All four types of parameter share one run of indices.
    FloatId: Parameter, |machine, name, _| parameter(machine, name, ParameterKind::Float);
    /// An int parameter.
    IntId: Parameter, |machine, name, _| parameter(machine, name, ParameterKind::Int);
    /// A bool parameter: a flag.
    BoolId: Parameter, |machine, name, _| parameter(machine, name, ParameterKind::Bool);
    /// A trigger parameter.
    TriggerId: Parameter, |machine, name, _| parameter(machine, name, ParameterKind::Trigger);
    /// A clip. Its index is the definition's `clip_index`.
    ClipId: Clip, by_name;
    /// The name of a clip event or of an `Emit` action.
    EventId: Event, by_name;
    /// A question for the host.
    GuardId: Guard, by_name;
}

impl LayerId {
    /// The layer made of the definition's own states.
    pub const BASE: Self = Self(0);
}

impl<L: Key<LayerId>, N: AsRef<str> + ?Sized> Key<StateId> for (L, &N) {}
impl<L: Key<LayerId>, N: AsRef<str> + ?Sized> sealed::Key<StateId> for (L, &N) {
    fn resolve(self, machine: &Machine) -> Result<StateId, Error> {
        machine.find_state(self.0.resolve(machine)?, self.1.as_ref()).map(StateId)
    }
}

/// A parameter of any type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum ParameterId {
    Float(FloatId),
    Int(IntId),
    Bool(BoolId),
    Trigger(TriggerId),
}

impl ParameterId {
    pub(crate) fn new(index: u16, kind: ParameterKind) -> Self {
        match kind {
            ParameterKind::Float => Self::Float(FloatId(index)),
            ParameterKind::Int => Self::Int(IntId(index)),
            ParameterKind::Bool => Self::Bool(BoolId(index)),
            ParameterKind::Trigger => Self::Trigger(TriggerId(index)),
        }
    }

    /// Its index among all the parameters.
    pub const fn index(self) -> u16 {
        match self {
            Self::Float(FloatId(index))
            | Self::Int(IntId(index))
            | Self::Bool(BoolId(index))
            | Self::Trigger(TriggerId(index)) => index,
        }
    }
}

impl From<ParameterId> for usize {
    fn from(id: ParameterId) -> Self {
        id.index().into()
    }
}

impl Id for ParameterId {}
impl sealed::Id for ParameterId {
    fn name_index(self, machine: &Machine) -> Option<usize> {
        FloatId(self.index()).name_index(machine)
    }
}

impl Key<ParameterId> for ParameterId {}
impl sealed::Key<ParameterId> for ParameterId {
    fn resolve(self, _: &Machine) -> Result<Self, Error> {
        Ok(self)
    }
}

impl<N: AsRef<str> + ?Sized> Key<ParameterId> for &N {}
impl<N: AsRef<str> + ?Sized> sealed::Key<ParameterId> for &N {
    fn resolve(self, machine: &Machine) -> Result<ParameterId, Error> {
        let index = by_name(machine, self.as_ref(), NameKind::Parameter)?;
        Ok(ParameterId::new(index, machine.tables.parameters.at(index).kind))
    }
}

fn by_name(machine: &Machine, name: &str, kind: NameKind) -> Result<u16, Error> {
    machine.find(kind, 0..u16::MAX, crate::table::names::hash(name)).ok_or(Error::UnknownName)
}

fn parameter(machine: &Machine, name: &str, kind: ParameterKind) -> Result<u16, Error> {
    let index = by_name(machine, name, NameKind::Parameter)?;
    machine.parameter(index, kind).map(|_| index)
}
