//! One long run that uses every feature, and prints hashes that every target must agree on.
//! See docs/determinism.md.

#![no_std]
#![cfg_attr(any(target_os = "none", target_family = "wasm"), no_main)]

mod coverage;
mod crowd;
mod drawing;
mod hash;
#[cfg_attr(target_os = "none", path = "platform/cortex_m.rs")]
#[cfg_attr(target_family = "wasm", path = "platform/wasm.rs")]
#[cfg_attr(not(any(target_os = "none", target_family = "wasm")), path = "platform/hosted.rs")]
mod platform;
mod player;
mod run;
mod witness;

#[cfg(not(any(target_os = "none", target_family = "wasm")))]
use platform::main;
