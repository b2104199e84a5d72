//! The pose path, for the size images that have it.

use core::hint::black_box;

use bitanim::{Error, Instance, Rig};

use crate::probe::{EveryHook, list_clips, steered, unknown};

/// Takes a character from parameters to skinning matrices.
pub fn posed(rig: &Rig) -> Result<Instance<&'static mut [u32]>, Error> {
    let mut instance = steered(rig.machine())?;
    black_box(rig.tick(&mut instance, unknown(), unknown(), unknown(), &mut EveryHook)?);
    list_clips(instance.view(rig.machine())?);
    let pose = rig.pose(&instance, unknown(), unknown())?;
    rig.clips().local_to_model(pose, unknown())?;
    rig.clips().skinning_matrices(unknown(), unknown())?;
    Ok(instance)
}
