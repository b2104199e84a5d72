//! What the size images share. They are linked and never run. Every input comes from `unknown`
//! and every output goes to `black_box`, so the optimiser can drop no part of the library.

use core::hint::black_box;
use core::panic::PanicInfo;

use bitanim::{
    BoolId, Control, Error, Event, FloatId, GuardId, Host, Instance, IntId, LayerId, Machine,
    StateId, TriggerId, View,
};

/// A value that the optimiser knows nothing about.
pub fn unknown<T: Default>() -> T {
    black_box(T::default())
}

/// A host that uses every hook.
pub struct EveryHook;

impl Host for EveryHook {
    fn update(&mut self, control: &mut Control, state: StateId, dt: f32) {
        black_box((control, state, dt));
    }

    fn exit(&mut self, control: &mut Control, state: StateId) {
        black_box((control, state));
    }

    fn transition(&mut self, control: &mut Control, from: StateId, to: StateId) {
        black_box((control, from, to));
    }

    fn enter(&mut self, control: &mut Control, state: StateId) {
        black_box((control, state));
    }

    fn guard(&mut self, view: View, guard: GuardId) -> bool {
        black_box((view, guard));
        unknown()
    }

    fn event(&mut self, event: Event) {
        black_box(event);
    }
}

/// Makes an instance, and steers it in every way.
pub fn steered(machine: &Machine) -> Result<Instance<&'static mut [u32]>, Error> {
    let mut instance = Instance::with_storage(machine, unknown::<&mut [u32]>())?;
    let mut control = instance.control(machine)?;
    control.set_float(FloatId::from_index(unknown()), unknown())?;
    control.set_int(IntId::from_index(unknown()), unknown())?;
    control.set_bool(BoolId::from_index(unknown()), unknown())?;
    control.fire(TriggerId::from_index(unknown()))?;
    control.play(StateId::from_index(unknown()), unknown())?;
    control.finish(LayerId::from_index(unknown()))?;
    Ok(instance)
}

/// Steers an instance, ticks it with every hook, and lists its clips.
#[allow(dead_code, reason = "the images with poses tick through a rig")]
pub fn evaluate(machine: &Machine) -> Result<(), Error> {
    let mut instance = steered(machine)?;
    instance.tick(machine, unknown(), &mut EveryHook)?;
    instance.view(machine).map(list_clips)
}

/// Reads all that a host needs for its own playback.
pub fn list_clips(view: View) {
    for layer in view.layers() {
        black_box((layer.state(), layer.weight()));
        for clip in layer.clips() {
            black_box((clip.clip(), clip.time(), clip.weight(), clip.frame()));
        }
    }
}

#[panic_handler]
fn panic(info: &PanicInfo) -> ! {
    panic_is_reachable(info)
}

/// The linker keeps this symbol only if something can panic.
#[inline(never)]
fn panic_is_reachable(info: &PanicInfo) -> ! {
    loop {
        black_box(info);
    }
}
