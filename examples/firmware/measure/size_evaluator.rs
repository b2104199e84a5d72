//! The evaluator alone: load, set, fire, play, tick with a host, and list the clips.

#![no_std]
#![no_main]

mod probe;

use core::hint::black_box;

use bitanim::Machine;
use probe::{evaluate, unknown};

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        _ = black_box(Machine::load(unknown()).map(|machine| evaluate(&machine)));
    }
}
