//! What each layer is doing, and the clips that it plays.

use bitanim::{LayerId, StateId};

use crate::ffi::{Growing, In, Out, call};
use crate::status::Status;
use crate::types::{Bool, Id, Instance, id_or_none, index};

/// One layer of an instance.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LayerInfo {
    /// `sizeof(BitanimLayerInfo)`.
    pub size: usize,
    /// The current state. During a fade, that is the destination.
    pub state: Id,
    /// The state before it, or `BITANIM_NONE`.
    pub previous_state: Id,
    /// How many clips `bitanim_playing_clip` has.
    pub clip_count: u32,
    /// What `ClipFinished` tests.
    pub is_finished: Bool,
    /// How much of the layer shows, from 0 to 1.
    pub weight: f32,
    /// From 0 to 1, or -1 if there is no fade.
    pub fade_progress: f32,
    /// From 0 to 1, or -1 if the state plays nothing of known length.
    pub phase: f32,
    /// Since entry, counting the offset. A clip that does not loop stops at 1.
    pub cycles_played: f32,
    /// Unscaled time since entry.
    pub seconds_in_state: f32,
    /// Zero.
    pub reserved: u32,
}

// SAFETY: it is `repr(C)`, with `size` first.
unsafe impl Growing for LayerInfo {}

/// One clip of a layer's mix: all that a host needs for its own playback.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct PlayingClip {
    /// `sizeof(BitanimPlayingClip)`.
    pub size: usize,
    /// The state that plays it.
    pub state: Id,
    pub clip: Id,
    /// A sprite clip's frame to show, or `BITANIM_NONE`.
    pub frame: u32,
    /// Within the layer, from 0 to 1.
    pub weight: f32,
    /// Seconds on the clip's timeline, as `bitanim_pose_sample` takes them. A looping clip's time
    /// is always short of its end.
    pub time: f32,
    /// Zero.
    pub reserved: u32,
    /// `time` in full, for a clip of unknown duration, whose time grows without end.
    pub precise_time: f64,
}

// SAFETY: it is `repr(C)`, with `size` first.
unsafe impl Growing for PlayingClip {}

/// Reads a layer.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_layer_info(
    instance: In<Instance>,
    layer: Id,
    info: Out<LayerInfo>,
) -> Status {
    call(|call| {
        call.view(instance, |view| {
            let layer = view.layer(LayerId::from_index(index(layer)?))?;
            let found = LayerInfo {
                size: size_of::<LayerInfo>(),
                state: layer.state().index().into(),
                previous_state: id_or_none(layer.previous_state().map(StateId::index)),
                clip_count: layer.clips().count() as u32,
                is_finished: layer.is_finished().into(),
                weight: layer.weight(),
                fade_progress: layer.fade_progress().unwrap_or(-1.0),
                phase: layer.phase().unwrap_or(-1.0),
                cycles_played: layer.cycles_played(),
                seconds_in_state: layer.seconds_in_state(),
                reserved: 0,
            };
            call.put_growing(info, found)
        })
    })
}

/// Reads one of the clips that a layer plays, counting from the oldest entry's. Their weights sum
/// to 1, less the weight of any state that plays nothing.
#[unsafe(no_mangle)]
pub extern "C" fn bitanim_playing_clip(
    instance: In<Instance>,
    layer: Id,
    position: u32,
    clip: Out<PlayingClip>,
) -> Status {
    call(|call| {
        call.view(instance, |view| {
            let mut clips = view.layer(LayerId::from_index(index(layer)?))?.clips();
            let playing = clips.nth(position as usize).ok_or(Status::BadId)?;
            let found = PlayingClip {
                size: size_of::<PlayingClip>(),
                state: playing.state().index().into(),
                clip: playing.clip().index().into(),
                frame: id_or_none(playing.frame()),
                weight: playing.weight(),
                time: playing.time(),
                reserved: 0,
                precise_time: playing.precise_time(),
            };
            call.put_growing(clip, found)
        })
    })
}
