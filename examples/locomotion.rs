//! A whole host: idle, walk and run follow a speed, and each frame ends in skinning matrices.

use std::error::Error;

use bitanim::{Buffer, Event, FloatId, Instance, Rig};
use bitanim_assets::Project;

const DEFINITION: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/examples/character/locomotion.anim_fsm.ron");

fn main() -> Result<(), Box<dyn Error>> {
    // A shipped game compiles ahead of time, and takes the blob from `include_bytes!`.
    let project = Project::load(DEFINITION)?;
    let rig = Rig::load(project.blob())?;
    let (machine, clips) = (rig.machine(), rig.clips());
    let speed: FloatId = machine.id("speed")?;
    let foot = clips.find_joint("LeftFoot").ok_or("no such joint")?;

    // Nothing from here on allocates, printing aside.
    let mut instance = Instance::new(machine)?;
    let (mut memory, mut scratch) = (Buffer::new(), Buffer::new());
    let (mut model, mut skinning) = ([[0.0; 16]; 32], [[0.0; 16]; 32]);

    for frame in 0..240_u16 {
        let seconds = f32::from(frame) / 60.0;
        let metres_a_second = (4.0 - 2.5 * (seconds - 2.0).abs()).max(0.0);
        instance.control(machine)?.set_float(speed, metres_a_second)?;

        rig.tick(&mut instance, &mut memory, &mut scratch, 1.0 / 60.0, &mut |event| {
            if let Event::Enter { state, .. } = event {
                println!("{seconds:.2} s  enter {}", machine.name(state).unwrap_or("?"));
            }
        })?;

        let pose = rig.pose(&instance, &memory, &mut scratch)?;
        clips.local_to_model(pose, &mut model)?;
        clips.skinning_matrices(&model, &mut skinning)?;

        if frame % 15 == 0 {
            let (layer, height) = (instance.view(machine)?.base(), model[foot][13]);
            println!("{seconds:.2} s  speed {metres_a_second:.1}  foot {height:.2} m  {layer:?}");
        }
    }
    Ok(())
}
