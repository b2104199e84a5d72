//! Poses, with portable snapshots and lookups by name.

#![no_std]
#![no_main]

mod posing;
mod probe;

use core::hint::black_box;

use bitanim::{Error, FloatId, Rig, StateId};
use probe::unknown;

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        _ = black_box(Rig::load(unknown()).map(|rig| run(&rig)));
    }
}

fn run(rig: &Rig) -> Result<(), Error> {
    let mut instance = posing::posed(rig)?;
    black_box(rig.machine().id::<FloatId>(unknown::<&str>())?);
    let state: StateId = rig.machine().id(unknown::<(&str, &str)>())?;
    black_box(rig.machine().name(state));
    black_box(rig.save(&instance, unknown(), unknown())?);
    rig.restore(&mut instance, unknown(), unknown(), |loss| _ = black_box(loss))
}
