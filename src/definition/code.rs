//! The codes of diagnostics, which `allow` lists also use.

use alloc::string::String;
use core::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// A kind of mistake. In RON it is a string, such as `"unreachable-state"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Code {
    /// Error: the text is not a definition.
    Syntax,
    /// Error: a name refers to nothing.
    UnknownName,
    /// Error: two things of one kind share a name.
    DuplicateName,
    /// Error: a parameter is used with two types.
    TypeConflict,
    /// Error: a value is out of range, or does not go with another.
    BadValue,
    /// Error: the definition is past a stated limit.
    Limit,
    /// Warning: a `blend_duration` of zero is a cut.
    ZeroBlend,
    /// Warning: no transition leads to the state.
    UnreachableState,
    /// Warning: the conditions can never hold.
    NeverTrue,
    /// Warning: another transition always wins.
    Shadowed,
    /// Warning: the same conditions and priority lead to two destinations.
    Ambiguous,
    /// Warning: constant inputs cycle through states every tick.
    Flicker,
    /// Warning: a shared edge's sources are never current together.
    EdgeDeadlock,
    /// Warning: a parameter is declared and never read.
    UnusedParameter,
    /// Note: the search for a warning ran out of budget, so it may have missed some.
    Incomplete,
    /// Warning: a clip's `duration` is not its source's, which is the one used.
    IgnoredDuration,
    /// Warning: the first layer can show a state that plays nothing.
    RestPose,
    /// Warning: an undeclared parameter looks like a misspelling of a declared one.
    SimilarName,
    /// Warning: in edition 1, a looping clip's first key is after time 0.
    LateStart,
    /// Warning: a blend's points do not suit its mode.
    LopsidedBlend,
    /// Warning: the root motion joint stays put in a clip where one above it travels.
    StillRoot,
    /// Warning: an additive state holds one pose, and has no `reference`.
    StillAdditive,
    /// Warning: two joints have the name that a mask or `root_motion` gives.
    AmbiguousJoint,
    /// Warning: a transition jerks a joint.
    Pop,
    /// Warning: a looping clip jerks at its wrap.
    LoopSeam,
    /// Warning: a blend point is far from the speed at which its clip's feet move.
    FootSlide,
    /// Warning: a clip of the source hides a library's clip of the same name.
    AmbiguousClip,
}

/// In the order of the variants.
const CODES: [(Code, &str); 27] = [
    (Code::Syntax, "syntax"),
    (Code::UnknownName, "unknown-name"),
    (Code::DuplicateName, "duplicate-name"),
    (Code::TypeConflict, "type-conflict"),
    (Code::BadValue, "bad-value"),
    (Code::Limit, "limit"),
    (Code::ZeroBlend, "zero-blend"),
    (Code::UnreachableState, "unreachable-state"),
    (Code::NeverTrue, "never-true"),
    (Code::Shadowed, "shadowed"),
    (Code::Ambiguous, "ambiguous"),
    (Code::Flicker, "flicker"),
    (Code::EdgeDeadlock, "edge-deadlock"),
    (Code::UnusedParameter, "unused-parameter"),
    (Code::Incomplete, "incomplete"),
    (Code::IgnoredDuration, "ignored-duration"),
    (Code::RestPose, "rest-pose"),
    (Code::SimilarName, "similar-name"),
    (Code::LateStart, "late-start"),
    (Code::LopsidedBlend, "lopsided-blend"),
    (Code::StillRoot, "still-root"),
    (Code::StillAdditive, "still-additive"),
    (Code::AmbiguousJoint, "ambiguous-joint"),
    (Code::Pop, "pop"),
    (Code::LoopSeam, "loop-seam"),
    (Code::FootSlide, "foot-slide"),
    (Code::AmbiguousClip, "ambiguous-clip"),
];

impl Code {
    /// The code as it is written and printed.
    pub fn as_str(self) -> &'static str {
        CODES[self as usize].1
    }

    pub(crate) fn is_error(self) -> bool {
        self <= Self::Limit
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl Serialize for Code {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

impl<'de> Deserialize<'de> for Code {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        const NAMES: [&str; CODES.len()] = {
            let (mut names, mut index) = ([""; CODES.len()], 0);
            while index < CODES.len() {
                names[index] = CODES[index].1;
                index += 1;
            }
            names
        };
        let text = String::deserialize(deserializer)?;
        let found = CODES.iter().find(|(_, name)| *name == text);
        found.map(|&(code, _)| code).ok_or_else(|| de::Error::unknown_variant(&text, &NAMES))
    }
}
