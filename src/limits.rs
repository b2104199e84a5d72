//! How large a machine may be. The compiler refuses anything larger, and names the limit.
//!
//! A later release may raise any of these.

/// Layers, counting the first.
pub const LAYERS: usize = 64;
/// States, over all layers.
pub const STATES: usize = 32_768;
/// Groups, over all layers.
pub const GROUPS: usize = 4_096;
/// Members, over all groups. A group in a group counts once more with all of its own.
pub const GROUP_MEMBERS: usize = 1_048_576;
/// Transitions in one layer.
pub const TRANSITIONS: usize = 65_535;
/// Parameters, declared or not.
pub const PARAMETERS: usize = 8_192;
/// Distinct comparisons of a float or an int with a constant.
pub const COMPARISONS: usize = 16_384;
/// Conditions on one transition, at any depth.
pub const CONDITIONS: usize = 4_096;
/// Depth of conditions in conditions, and of groups in groups.
pub const NESTING: usize = 32;
/// Actions in one list.
pub const ACTIONS: usize = 1_024;
/// Distinct names of each of these: events, guards and shared edges.
pub const NAMES: usize = 16_384;
/// Clips.
pub const CLIPS: usize = 16_384;
/// Events on one clip.
pub const CLIP_EVENTS: usize = 4_096;
/// Markers on one clip.
pub const CLIP_MARKERS: usize = 64;
/// Frames in a sprite clip.
pub const CLIP_FRAMES: usize = 65_535;
/// A clip's duration, in seconds.
pub const CLIP_SECONDS: f32 = 65_536.0;
/// Points in one blend space.
pub const BLEND_POINTS: usize = 255;
/// Depth of blends in blends.
pub const BLEND_DEPTH: usize = 8;
/// Points that one state can reach, through all of its blends.
pub const STATE_POINTS: usize = 4_096;
/// Distinct parameters that one state's blends read.
pub const STATE_INPUTS: usize = 32;
/// Blends over all states. One that several blends name counts once for each.
pub const BLENDS: usize = 65_535;
/// Points over all those blends.
pub const ALL_POINTS: usize = 8_388_608;
/// Clips of one state that have weight at once. Past that, the lightest give way smoothly.
pub const WEIGHTED_CLIPS: usize = 32;
/// The size of a blend point's `speed`, and of 1 over it.
pub const POINT_SPEED: f32 = 1_000.0;
/// The size of a blend point's coordinate.
pub const BLEND_COORDINATE: f32 = 1e9;
/// Entries that a layer plays at once. Older ones fold into a frozen pose, or are dropped.
pub const FADE_ENTRIES: usize = 4;
/// In edition 2, the rounds of transitions at one instant.
pub const ROUNDS: usize = 8;
/// In edition 2, the instants at which one tick decides.
pub const INSTANTS: usize = 256;
/// Errors listed for one definition.
pub const ERRORS: usize = 1_000;
