//! The evaluator, with root motion, poses, model space and skinning.

#![no_std]
#![no_main]

mod posing;
mod probe;

use core::hint::black_box;

use bitanim::{Error, Rig};
use probe::unknown;

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        _ = black_box(Rig::load(unknown()).map(|rig| run(&rig)));
    }
}

fn run(rig: &Rig) -> Result<(), Error> {
    posing::posed(rig).map(drop)
}
