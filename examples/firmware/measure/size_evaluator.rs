//! The evaluator alone: load, set, fire, play, tick with a host, and list the clips.

#![no_std]
#![no_main]

mod probe;

use core::hint::black_box;

use bitanim::{Error, Machine};
use probe::{EveryHook, list_clips, steered, unknown};

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        _ = black_box(Machine::load(unknown()).map(|machine| run(&machine)));
    }
}

fn run(machine: &Machine) -> Result<(), Error> {
    let mut instance = steered(machine)?;
    instance.tick(machine, unknown(), &mut EveryHook)?;
    instance.view(machine).map(list_clips)
}
