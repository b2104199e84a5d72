//! bitanim's C API. The doc comments of its public items become `include/bitanim.h`.
//!
//! Only `ffi` touches a pointer. The other modules are safe code: each function asks a
//! `Call` for checked references, and hands them to the core.

#![no_std]

#[cfg(feature = "std")]
extern crate std;

mod control;
mod crowd;
mod ffi;
mod hooks;
mod ik;
mod instance;
mod load;
mod matrices;
mod names;
mod palette;
mod playback;
mod pose;
mod skeleton;
mod skin;
mod snapshot;
mod status;
mod tick;
mod types;
