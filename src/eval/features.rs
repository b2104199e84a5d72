//! The parts of the evaluator that a program can leave out.
//!
//! A machine reaches each of them through a table of functions. The table is made at compile time,
//! so the linker keeps only the functions that it names.

use core::fmt;

use super::follower::Follower;
use super::logic::horizon::{Goal, Horizon};
use super::logic::switch::Switch;
use super::logic::{condition, round};
use super::playback::clock::Clock;
use super::playback::entering::{Start, StartingTime};
use super::playback::events::{self, Step};
use super::playback::marks::Marks;
use super::playback::mix::LayerMix;
use super::playback::motion::{self, Motion, Plays};
use super::playback::part::{Part, Parts};
use super::playback::playing::{Playing, Position};
use super::playback::progress::Progress;
use super::playback::shares::Shares;
use super::playback::tree::{self, Inputs};
use super::playback::{advance, bands, cues, entering, smoothing, sprite};
use super::tick::{self, Opening};
use super::words::extras::ExtrasLayout;
use super::words::layer::{Entry, Layers, Showing};
use super::words::values::Values;
use super::{Control, Host, Machine, View};
use crate::LoadError;
use crate::table::kinds::BlendMode;
use crate::table::machine::{Node, NodeKind, RowFlags, Space, State, Tables};
use crate::table::record::Table;

/// A part of the evaluator that only some machines need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Feature {
    /// The timing of edition 2.
    Edition2,
    /// `PlayedAtLeast`, `InStateFor` and `PhaseBetween`.
    ClockConditions,
    /// Clips' events.
    Events,
    /// Sprites' frames.
    Sprites,
    /// Transitions with `sync`.
    Sync,
    /// Transitions with an `offset`, and states whose `speed` is negative.
    Offsets,
    /// Shared edges.
    Edges,
    /// Conditions that the host answers.
    Guards,
    /// Blend spaces and `select`.
    Blends,
    /// The `Free` and `Directional` modes.
    Bands,
    /// Smoothed floats.
    Smoothing,
    /// `phase_param` and `offset_param`.
    PhaseParameters,
    /// Loading checks that the tables agree with each other. No machine needs it: the checksum finds
    /// damage, and a forged blob cannot cause a panic either way.
    Validation,
}

impl Feature {
    /// All those that a machine may need.
    pub(crate) const NEEDABLE: [Self; 12] = [
        Self::Edition2,
        Self::ClockConditions,
        Self::Events,
        Self::Sprites,
        Self::Sync,
        Self::Offsets,
        Self::Edges,
        Self::Guards,
        Self::Blends,
        Self::Bands,
        Self::Smoothing,
        Self::PhaseParameters,
    ];

    pub(crate) fn is_needed(self, tables: &Tables) -> bool {
        use NodeKind::{InStateFor, PhaseBetween, PhaseOutside, PlayedAtLeast};
        let playback = &tables.playback;
        match self {
            Self::Edition2 => playback.edition >= 2,
            Self::ClockConditions => tables.nodes.iter().any(|it| {
                matches!(it.kind, PlayedAtLeast | InStateFor | PhaseBetween | PhaseOutside)
            }),
            Self::Events => !tables.cues.is_empty(),
            Self::Sprites => tables.clips.iter().any(|it| it.frames > 0),
            Self::Sync => tables.rows.iter().any(|it| it.flags.contains(RowFlags::SYNC)),
            Self::Offsets => {
                tables.rows.iter().any(|it| it.offset != 0.0)
                    || tables.states.iter().any(|it| it.speed < 0.0)
            }
            Self::Edges => !tables.edges.is_empty(),
            Self::Guards => tables.guard_count > 0,
            Self::Blends => !tables.spaces.is_empty(),
            Self::Bands => playback
                .forks
                .iter()
                .any(|it| matches!(it.mode, BlendMode::Free | BlendMode::Directional)),
            Self::Smoothing => !playback.smoothed.is_empty(),
            Self::PhaseParameters => !playback.drivers.is_empty(),
            Self::Validation => false,
        }
    }
}

/// The [`Feature`]s that a program links, for firmware that must be small. Keep it in a `static`,
/// and load every machine through [`Machine::load_with_features`](crate::Machine::load_with_features).
///
/// A build script's generated module has the right ones for its blob, and a loader that uses them.
///
/// ```
/// # use bitanim::definition::{Clip, Definition, State};
/// # let walker = Definition::builder().clip(Clip::new("walk").duration(1.0).event("step", 0.5));
/// # let walker = walker.state(State::new("Walk").clip("walk")).build();
/// # let blob = bitanim::compile::Compiler::new(&walker).compile()?.into_blob();
/// use bitanim::{Feature, Features, LoadError, Machine};
///
/// static EVENTS: Features = Features::NONE.with(Feature::Events);
///
/// // This blob's clip has a footstep.
/// assert!(Machine::load_with_features(&blob, &EVENTS)?.features().eq([Feature::Events]));
/// let refusal = Machine::load_with_features(&blob, &Features::NONE).unwrap_err();
/// assert_eq!(refusal, LoadError::NotLinked(Feature::Events));
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Features {
    linked: u16,
    pub(crate) play_by_instants: fn(Control, f32, &mut dyn Host, &mut dyn Follower, Opening),
    pub(crate) starting_time: fn(&LayerMix, Start, Option<(Motion, i64)>) -> StartingTime,
    pub(crate) shown_clock: fn(&LayerMix, bool) -> Option<(Motion, i64)>,
    pub(crate) take_edge: fn(&mut Switch, u16, Layers) -> bool,
    pub(crate) guard_matters: fn(&View, usize, Table<Node>, usize) -> bool,
    pub(crate) play_entry: fn(advance::Layer, usize, f32, &mut dyn Host) -> (i64, bool),
    pub(crate) driven_time: fn(&LayerMix, u16, Clock) -> i64,
    pub(crate) test_clock: fn(&View, usize, NodeKind, [f32; 2]) -> bool,
    pub(crate) clock_goal: fn(&mut Horizon, &LayerMix, &State, &Progress) -> Option<Goal>,
    pub(crate) fire_events: fn(&Step, &mut Marks, &mut dyn Host),
    pub(crate) frame: fn(&Playing, Entry, &Part, i64) -> Option<u16>,
    pub(crate) carry: fn(&Motion, &Motion, &Tables, i64) -> i64,
    pub(crate) tied_step: fn(&LayerMix, usize, &Playing, f32) -> i64,
    pub(crate) extras_layout: fn(&Tables) -> ExtrasLayout,
    pub(crate) picked: fn(&Tables, u16, &Inputs) -> Plays,
    pub(crate) weigh: for<'m> fn(&'m Machine, u16, &Inputs, bool, &mut Parts) -> Table<'m, i64>,
    pub(crate) blend_step: fn(&Playing, f32) -> i64,
    pub(crate) blend_is_empty: fn(&Playing, u16) -> bool,
    pub(crate) blend_place: fn(&Playing, &Part, Position) -> (i64, i64),
    pub(crate) blend_cues: fn(&mut cues::Cues, u16, Entry, &mut Marks, i64),
    pub(crate) renew_extras: fn(&mut Control, usize, Option<&Showing>),
    pub(crate) held: for<'w> fn(&ExtrasLayout, &'w [u32], usize) -> &'w [u32],
    pub(crate) remember: fn(Control, f32),
    pub(crate) drop_extras: fn(&ExtrasLayout, &mut [u32], usize),
    pub(crate) hold_inputs: fn(&mut Control),
    pub(crate) bands: fn(&Tables, &Space, BlendMode, [f32; 2], &mut Shares),
    pub(crate) smooth: fn(&Tables, &mut Values<&mut [u32]>, smoothing::Stage),
    pub(crate) follow_phases: fn(&mut Control, bool),
    pub(crate) validate: fn(&Machine) -> Result<(), LoadError>,
}

impl Features {
    /// Only what every machine needs: states, layers, conditions on parameters, actions,
    /// hooks and fades between plain clips.
    pub const NONE: Self = Self {
        linked: 0,
        play_by_instants: |_, _, _, _, _| {},
        starting_time: |_, _, _| StartingTime::default(),
        shown_clock: |_, _| None,
        take_edge: |_, _, _| false,
        guard_matters: |_, _, _, _| false,
        play_entry: |layer, age, dt, _| layer.play_clip(age, dt),
        driven_time: |_, _, _| 0,
        test_clock: |_, _, _, _| false,
        clock_goal: |_, _, _, _| None,
        fire_events: |_, _, _| {},
        frame: |_, _, _, _| None,
        carry: |_, _, _, _| 0,
        tied_step: |_, _, _, _| 0,
        extras_layout: |_| ExtrasLayout::default(),
        picked: |_, _, _| Plays::Nothing,
        weigh: |_, _, _, _, _| Table::default(),
        blend_step: |_, _| 0,
        blend_is_empty: |_, _| false,
        blend_place: |_, _, _| (0, 0),
        blend_cues: |_, _, _, _, _| {},
        renew_extras: |_, _, _| {},
        held: |_, _, _| &[],
        remember: |_, _| {},
        drop_extras: |_, _, _| {},
        hold_inputs: |_| {},
        bands: |_, _, _, _, _| {},
        smooth: |_, _, _| {},
        follow_phases: |_, _| {},
        validate: |_| Ok(()),
    };

    /// What the other loaders link.
    pub(crate) const ALL: Self = {
        let (mut all, mut index) = (Self::NONE.with(Feature::Validation), 0);
        while index < Feature::NEEDABLE.len() {
            (all, index) = (all.with(Feature::NEEDABLE[index]), index + 1);
        }
        all
    };

    /// The same, and one more.
    pub const fn with(mut self, feature: Feature) -> Self {
        self.linked |= 1 << feature as u16;
        match feature {
            Feature::Edition2 => self.play_by_instants = tick::play_by_instants,
            Feature::ClockConditions => self.test_clock = condition::test_clock,
            Feature::Events => self.fire_events = events::fire,
            Feature::Sprites => self.frame = sprite::frame,
            Feature::Sync => {
                (self.carry, self.shown_clock) = (Motion::carry_to, entering::shown_clock)
            }
            Feature::Offsets => {}
            Feature::Edges => self.take_edge = round::take_edge,
            Feature::Guards => self.guard_matters = condition::guard_matters,
            Feature::Blends => {
                self.extras_layout = ExtrasLayout::new;
                self.picked = motion::picked;
                self.weigh = tree::weigh;
                self.blend_step = |playing, seconds| playing.blend_step(seconds);
                self.blend_is_empty = |playing, space| playing.is_empty(space);
                self.blend_place = |playing, part, at| playing.blend_place(part, at);
                self.renew_extras = entering::renew_extras;
                self.held = |layout, extras, layer| layout.split(extras, layer).0;
                self.drop_extras = ExtrasLayout::drop_older;
                self.hold_inputs = advance::hold_inputs;
            }
            Feature::Bands => self.bands = bands::weigh,
            Feature::Smoothing => self.smooth = smoothing::smooth,
            Feature::PhaseParameters => {
                self.follow_phases = advance::follow_phases;
                self.driven_time = |layer, state, clock| layer.driven_time(state, clock);
            }
            Feature::Validation => self.validate = |machine| machine.validate(),
        }

        // Some code is for any of several features.
        if let Feature::Edition2 | Feature::Sync | Feature::Offsets | Feature::PhaseParameters =
            feature
        {
            self.starting_time = entering::starting_time;
        }
        if let Feature::Edition2 | Feature::Events | Feature::Blends | Feature::PhaseParameters =
            feature
        {
            self.play_entry = |layer, age, dt, host| layer.play_entry(age, dt, host);
        }
        if let Feature::Blends | Feature::Smoothing | Feature::PhaseParameters = feature {
            self.remember = tick::remember;
        }

        // Some code is only for two features together.
        if self.has(Feature::Edition2) && self.has(Feature::ClockConditions) {
            self.clock_goal = Horizon::note_conditions;
        }
        if self.has(Feature::Edition2) && self.has(Feature::Sync) {
            self.tied_step = |layer, age, playing, seconds| layer.tied_step(age, playing, seconds);
        }
        if self.has(Feature::Events) && self.has(Feature::Blends) {
            self.blend_cues =
                |cues, root, entry, marks, until| cues.of_blend(root, entry, marks, until);
        }
        self
    }

    pub(crate) const fn has(&self, feature: Feature) -> bool {
        self.linked >> feature as u16 & 1 != 0
    }
}

impl fmt::Debug for Features {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = Feature::NEEDABLE.into_iter().chain([Feature::Validation]);
        f.debug_set().entries(all.filter(|&feature| self.has(feature))).finish()
    }
}
