//! What a snapshot held that the machine has no place for.

use core::fmt;

/// Something that a restore could not carry over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Loss {
    /// What kind of thing it was, and what happened instead.
    pub kind: LossKind,
    /// The hash of its name. A machine that has the name, such as the one that saved the
    /// snapshot, gives it back through [`Machine::name_of_hash`](crate::Machine::name_of_hash).
    pub name_hash: u64,
}

/// The kinds of [`Loss`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LossKind {
    /// The parameter is gone.
    Parameter,
    /// The parameter has another type now, and takes its default.
    ParameterType,
    /// The layer is gone.
    Layer,
    /// The state was current and is gone, so its layer starts again.
    CurrentState,
    /// The state was fading out, or about to be played, and is gone.
    OtherState,
    /// The layer's frozen pose or inertial offset has nowhere to go, is of another skeleton, or
    /// holds numbers that no pose has.
    Poses,
}

impl fmt::Display for LossKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Parameter => "the parameter is gone",
            Self::ParameterType => "the parameter changed type, and took its default",
            Self::Layer => "the layer is gone",
            Self::CurrentState => "the current state is gone, so its layer starts again",
            Self::OtherState => "a state that was fading out or about to play is gone",
            Self::Poses => "the layer's remembered poses were dropped",
        })
    }
}
