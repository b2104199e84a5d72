//! Prints the sample character's RAM, and the deepest stack that each call reaches in a run that
//! piles up fades, takes inertial transitions and uses root motion.

#![no_std]
#![no_main]

mod hero {
    include!(concat!(env!("OUT_DIR"), "/hero.rs"));
}

use core::arch::asm;

use bitanim::{Buffer, Control, Error, Instance, LayerId, Machine, Rig, StateId};
use hero::parameters;
use semihosting::{println, process};

const PAINT: u32 = 0xC0DE_57AC;
const PAINTED_WORDS: usize = 2048;

/// The most bytes of stack that a call has taken.
#[derive(Default)]
struct Depth(usize);

impl Depth {
    /// Paints the free stack, does the work, and finds the deepest word that it changed.
    #[inline(never)]
    fn of<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let top: *mut u32;
        // SAFETY: this only reads the stack pointer.
        unsafe { asm!("mov {}, sp", out(reg) top) };
        // SAFETY, here and below: RAM under the stack pointer is free, and no interrupt is enabled.
        // The loops make no calls, which would use that RAM themselves.
        let mut depth = 0;
        while depth < PAINTED_WORDS {
            depth += 1;
            unsafe { top.sub(depth).write_volatile(PAINT) };
        }
        let result = call(work);
        while depth > 0 && unsafe { top.sub(depth).read_volatile() } == PAINT {
            depth -= 1;
        }
        assert!((1..PAINTED_WORDS).contains(&depth), "the paint was missed, or ran out");
        self.0 = self.0.max(depth * size_of::<u32>());
        result
    }
}

/// Gives the work a frame of its own, on the paint.
#[inline(never)]
fn call<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[cortex_m_rt::entry]
fn main() -> ! {
    println!("blob: {}", hero::BLOB.len());
    println!("Machine: {}, Rig: {}", size_of::<Machine>(), size_of::<Rig>());
    println!("instance: {}", 4 * hero::INSTANCE_WORDS);
    println!("pose memory: {}, scratch: {}", 4 * hero::MEMORY_LEN, 4 * hero::SCRATCH_LEN);

    let [mut machine_load, mut rig_load] = <[Depth; 2]>::default();
    machine_load.of(|| Machine::load(hero::BLOB)).unwrap();
    let rig = rig_load.of(|| Rig::load(hero::BLOB)).unwrap();
    println!("stack of Machine::load: {}, Rig::load: {}", machine_load.0, rig_load.0);
    measure_frames(&rig).unwrap();
    process::exit(0)
}

fn measure_frames(rig: &Rig) -> Result<(), Error> {
    let (machine, clips) = (rig.machine(), rig.clips());
    let mut instance = Instance::with_storage(machine, [0; hero::INSTANCE_WORDS])?;
    let mut memory = Buffer::<{ hero::MEMORY_LEN }>::ZEROED;
    let mut scratch = Buffer::<{ hero::SCRATCH_LEN }>::ZEROED;
    let [mut model, mut skinning] = [[[0.0; 16]; hero::JOINT_COUNT]; 2];
    let mut snapshot = [0; 8192];
    let [mut alone, mut tick, mut pose, mut matrices, mut save, mut restore] =
        <[Depth; 6]>::default();

    for frame in 0..400 {
        steer(&mut instance.control(machine)?, frame)?;
        let mut copy = instance;
        alone.of(|| copy.tick(machine, 0.02, &mut ()))?;
        tick.of(|| rig.tick(&mut instance, &mut memory, &mut scratch, 0.02, &mut ()))?;
        let local = pose.of(|| rig.pose(&instance, &memory, &mut scratch))?;
        matrices.of(|| clips.local_to_model(local, &mut model))?;
        matrices.of(|| clips.skinning_matrices(&model, &mut skinning))?;
        let length = save.of(|| rig.save(&instance, &memory, &mut snapshot))?;
        restore.of(|| rig.restore(&mut instance, &mut memory, &snapshot[..length], drop))?;
    }
    println!("stack of Instance::tick: {}, Rig::tick: {}", alone.0, tick.0);
    println!("stack of Rig::pose: {}, matrices: {}", pose.0, matrices.0);
    println!("stack of Rig::save: {}, Rig::restore: {}", save.0, restore.0);
    Ok(())
}

fn steer(control: &mut Control, frame: u16) -> Result<(), Error> {
    let states = control.view().machine().states(LayerId::BASE).len() as u16;
    match frame % 100 {
        0 => control.set_float(parameters::SPEED, f32::from(frame) / 100.0),
        10 => control.fire(parameters::PUNCH),
        20..32 => control.play(StateId::from_index(frame % states), 0.4),
        32 => control.play(hero::states::base::MOVE, 0.4),
        34 => control.fire(parameters::ATTACK),
        _ => Ok(()),
    }
}
