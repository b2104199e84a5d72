//! The part to copy into a game: a component, and the system that evaluates it.

use bevy_ecs::prelude::*;
use bitanim::{Control, Error, Event, Instance, SharedMachine, View};

/// One entity's state machine. All entities of a kind share the machine; the instance is their own.
#[derive(Component, Clone)]
pub struct Animator {
    machine: SharedMachine,
    instance: Instance,
}

impl Animator {
    pub fn new(machine: &SharedMachine) -> Result<Self, Error> {
        Ok(Self { instance: Instance::new(machine.machine())?, machine: machine.clone() })
    }

    pub fn control(&mut self) -> Result<Control<'_>, Error> {
        self.instance.control(self.machine.machine())
    }

    pub fn view(&self) -> Result<View<'_>, Error> {
        self.instance.view(self.machine.machine())
    }
}

/// Seconds since the last frame.
#[derive(Resource)]
pub struct DeltaTime(pub f32);

/// Something that happened in an entity's tick.
#[derive(Message)]
pub struct Animated {
    pub entity: Entity,
    pub event: Event,
}

/// Ticks every animator. It runs after the systems that set parameters, and before playback.
pub fn evaluate(
    time: Res<DeltaTime>,
    animators: Query<(Entity, &mut Animator)>,
    mut messages: MessageWriter<Animated>,
) -> Result {
    for (entity, animator) in animators {
        let Animator { machine, instance } = animator.into_inner();
        let mut forward = |event| {
            messages.write(Animated { entity, event });
        };
        instance.tick(machine.machine(), time.0, &mut forward)?;
    }
    Ok(())
}
