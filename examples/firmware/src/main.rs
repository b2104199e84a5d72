//! The sample character on a Cortex-M: it walks, punches and dashes, and reports over semihosting.
//!
//! The blob is used where it lies in flash, and all RAM is on the stack. There is no allocator.

#![no_std]
#![no_main]

mod hero {
    include!(concat!(env!("OUT_DIR"), "/hero.rs"));
}

use bitanim::pose::Matrix;
use bitanim::{Buffer, Control, Error, Event, Instance, Rig};
use hero::{events, parameters};
use semihosting::{println, process};

const TICKS_A_SECOND: u32 = 50;

#[cortex_m_rt::entry]
fn main() -> ! {
    let rig = hero::load_rig(hero::BLOB).expect("the build made the blob");
    animate(&rig).expect("the constants fit the blob");
    process::exit(0)
}

fn animate(rig: &Rig) -> Result<(), Error> {
    let mut instance = Instance::with_storage(rig.machine(), [0; hero::INSTANCE_WORDS])?;
    let mut memory = Buffer::<{ hero::MEMORY_LEN }>::ZEROED;
    let mut scratch = Buffer::<{ hero::SCRATCH_LEN }>::ZEROED;
    let mut model: [Matrix; hero::JOINT_COUNT] = [[0.0; 16]; _];
    let hand = rig.clips().find_joint("RightHand").ok_or(Error::UnknownName)?;
    let mut metres = 0.0;

    for tick in 0..4 * TICKS_A_SECOND {
        read_buttons(&mut instance.control(rig.machine())?, tick)?;
        let mut listener = |event| match event {
            Event::Clip { event: events::FOOTSTEP, .. } => println!("tick {tick}: footstep"),
            Event::Clip { event: events::HIT, .. } => println!("tick {tick}: hit"),
            Event::Emit { event: events::WHOOSH, .. } => println!("tick {tick}: whoosh"),
            _ => {}
        };
        let dt = 1.0 / TICKS_A_SECOND as f32;
        let motion = rig.tick(&mut instance, &mut memory, &mut scratch, dt, &mut listener)?;
        metres += motion.translation[2];

        // A real device would hand these matrices to its renderer, or the pose to its servos.
        let pose = rig.pose(&instance, &memory, &mut scratch)?;
        rig.clips().local_to_model(pose, &mut model)?;
    }

    let [travel, height] = [metres, model[hand][13]].map(|metres| (metres * 100.0) as i32);
    println!("moved {travel} cm, and the right hand is {height} cm up");
    Ok(())
}

/// Stands in for the device's inputs.
fn read_buttons(control: &mut Control, tick: u32) -> Result<(), Error> {
    match tick {
        10 => control.set_float(parameters::SPEED, 1.4),
        60 => control.fire(parameters::PUNCH),
        110 => control.set_float(parameters::SPEED, 0.0),
        130 => control.fire(parameters::DASH),
        _ => Ok(()),
    }
}
