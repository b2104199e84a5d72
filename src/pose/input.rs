//! The second operand of a blend.

/// A pose to read. A clip is sampled as it is used, so it needs no buffer of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Input<'a> {
    /// The skeleton's rest pose.
    Rest,
    /// No rotation, translation or morph weight, and a scale of 1: the difference that adds nothing.
    Identity,
    /// A pose of the same skeleton.
    Pose(&'a [f32]),
    /// A clip at one time.
    Clip {
        /// The clip's index.
        clip: usize,
        /// Seconds. A time outside the clip gives its nearer end.
        time: f32,
    },
}
