//! Runs machines that were compiled at build time. No file is read, nothing is looked up by name,
//! and a misspelt name does not build.

use bitanim::pose::ClipSet;
use bitanim::{Event, Instance, Rig};

mod clips {
    include!(concat!(env!("OUT_DIR"), "/clips.rs"));
}
mod extra {
    include!(concat!(env!("OUT_DIR"), "/extra.rs"));
}
mod hero {
    include!(concat!(env!("OUT_DIR"), "/hero.rs"));
}

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

const DT: f32 = 1.0 / 60.0;

fn main() -> Outcome<()> {
    let clips = ClipSet::load(clips::BLOB)?;
    let sizes = [clips::BLOB, hero::BLOB, extra::BLOB].map(<[u8]>::len);
    println!("{} bytes of clips serve machines of {} and {} bytes", sizes[0], sizes[1], sizes[2]);
    println!("the hero takes {} steps in two seconds", hero_steps(&clips)?);
    println!("the extra is walking: {}", extra_walks(&clips)?);
    Ok(())
}

fn hero_steps(clips: &ClipSet) -> Outcome<u32> {
    let rig = Rig::load_with_clips(hero::BLOB, clips)?;
    // The constants size every buffer exactly.
    let mut instance = Instance::with_storage(rig.machine(), [0; hero::INSTANCE_WORDS])?;
    let (mut memory, mut scratch) = ([0.0; hero::MEMORY_LEN], [0.0; hero::SCRATCH_LEN]);
    let mut model = [[0.0; 16]; hero::JOINT_COUNT];

    instance.control(rig.machine())?.set_float(hero::parameters::SPEED, 1.4)?;
    let mut steps = 0;
    for _ in 0..120 {
        rig.tick(&mut instance, &mut memory, &mut scratch, DT, &mut |event| {
            if let Event::Clip { event: hero::events::FOOTSTEP, count, .. } = event {
                steps += count;
            }
        })?;
        clips.local_to_model(rig.pose(&instance, &memory, &mut scratch)?, &mut model)?;
    }
    Ok(steps)
}

fn extra_walks(clips: &ClipSet) -> Outcome<bool> {
    let rig = Rig::load_with_clips(extra::BLOB, clips)?;
    let machine = rig.machine();
    let mut instance = Instance::with_storage(machine, [0; extra::INSTANCE_WORDS])?;
    instance.control(machine)?.set_float(extra::parameters::SPEED, 1.4)?;
    instance.tick(machine, DT, &mut ())?;
    Ok(instance.view(machine)?.is_in(extra::states::base::WALK)?)
}

#[test]
fn the_constants_drive_both_machines() -> Outcome<()> {
    let clips = ClipSet::load(clips::BLOB)?;
    // The walk lasts a second, with a step at its start and one at its middle.
    assert!((4..=5).contains(&hero_steps(&clips)?));
    assert!(extra_walks(&clips)?);
    Ok(())
}
