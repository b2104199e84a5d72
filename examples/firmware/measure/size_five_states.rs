//! The same calls as the whole evaluator, through the loader generated for a machine of five states.

#![no_std]
#![no_main]

mod probe;

use core::hint::black_box;

use probe::{evaluate, unknown};

mod five_states {
    include!(concat!(env!("OUT_DIR"), "/five_states.rs"));
}

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        _ = black_box(five_states::load_machine(unknown()).map(|machine| evaluate(&machine)));
    }
}
