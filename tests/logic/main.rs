//! The compiler and the evaluator together, through the public API.

mod allocation;
mod api;
mod blend_weights;
mod blends;
mod blobs;
mod corrections;
mod crowds;
mod driver;
mod edition_2;
mod failures;
mod features;
mod frame_rates;
mod instances;
mod limits;
mod manual;
#[path = "../determinism/src/player.rs"]
mod player;
mod properties;
#[path = "../determinism/build/puppet.rs"]
mod puppet;
mod random;
mod reference;
mod resuming;
mod script;
mod support;
#[path = "../support/text.rs"]
mod text;
mod time;
