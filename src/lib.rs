//! An engine-agnostic animation state machine: `no_std`, allocation-free, and bit-identical on
//! every target.
//!
//! ```
//! use bitanim::compile::Compiler;
//! use bitanim::definition::{Clip, Condition, Definition, State, Transition};
//! use bitanim::{Instance, Machine};
//!
//! // At tool time. Designers write the same thing in RON.
//! let definition = Definition::builder()
//!     .edition(2)
//!     .clip(Clip::new("idle").duration(2.0))
//!     .clip(Clip::new("walk").duration(1.0))
//!     .state(State::new("Idle").clip("idle"))
//!     .on(Condition::above("speed", 0.5), Transition::to("Walk").fade(0.2))
//!     .state(State::new("Walk").clip("walk"))
//!     .build();
//! let blob = Compiler::new(&definition).compile()?.into_blob();
//!
//! // At run time, with no allocator.
//! let machine = Machine::load(&blob)?;
//! let mut instance = Instance::new(&machine)?;
//! instance.tick(&machine, 0.05, &mut ())?;
//! instance.control(&machine)?.set_float("speed", 2.0)?;
//! instance.tick(&machine, 0.05, &mut ())?;
//!
//! let weights = instance.view(&machine)?.base().clips().map(|clip| clip.weight());
//! assert!(weights.eq([0.75, 0.25]));
//! # Ok::<(), Box<dyn core::error::Error>>(())
//! ```
//!
//! # The layers, from the top down
//!
//! 1. **`definition`** is what an author writes: states, transitions, layers and clips. The crate
//!    `bitanim-assets` reads it from RON, and a character from glTF, VRM, FBX or BVH.
//! 2. **`compile`** bakes clips, and turns a definition into a *blob*: a flat table in which
//!    conditions are bits. Everything below uses the blob in place.
//! 3. **The evaluator.** A [`Machine`] is a loaded blob, and an [`Instance`] is one character's
//!    state. Write to it through a [`Control`], [tick](Instance::tick) it with a [`Host`], and read
//!    it through a [`View`]. A host with its own playback stops here, at [`LayerView::clips`].
//! 4. **[`pose`]** samples and blends poses with SIMD, and takes them through [IK](pose::ik) to
//!    skinning matrices. It knows nothing of states.
//! 5. A **[`Rig`]** joins the last two: it blends an instance's entries and layers into one pose,
//!    and reports its [`RootMotion`].
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `simd` | yes | SSE2, NEON and wasm SIMD in the pose path. The results are the same without it. |
//! | `alloc` | yes | `definition`, `compile`, `SharedMachine` and hot reload. |
//! | `std` | yes | `alloc`, and AVX2 or AVX-512 where the processor has it. |

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "alloc")]
pub mod compile;
#[cfg(feature = "alloc")]
pub mod definition;
mod error;
mod eval;
pub mod limits;
pub mod pose;
#[cfg(feature = "alloc")]
mod report;
mod rig;
mod table;

pub use error::{Error, LoadError};
pub use eval::{
    BoolId, ClipId, Control, Crowd, CrowdHost, Event, EventId, Feature, Features, FloatId, GuardId,
    Host, Id, Instance, IntId, Key, LayerId, LayerView, Loss, LossKind, Machine, ParameterId,
    PlayingClip, StateId, TriggerId, View,
};
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub use report::{BitMeaning, BlobReport};
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub use rig::SharedMachine;
pub use rig::{Buffer, Rig, RootMotion};

#[cfg(doctest)]
#[path = "../docs/snippets.rs"]
mod snippets;
