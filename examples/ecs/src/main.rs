//! Slimes in a `bevy_ecs` world. Each frame steers their state machines, evaluates them, and then
//! plays what they chose.

mod animation;

use animation::{Animated, Animator, DeltaTime, evaluate};
use bevy_ecs::message::Messages;
use bevy_ecs::prelude::*;
use bitanim::compile::Compiler;
use bitanim::{Event, EventId, FloatId, SharedMachine};

/// The machine, and the ids that the systems use, looked up once.
#[derive(Resource)]
struct Slime {
    machine: SharedMachine,
    speed: FloatId,
    squelch: EventId,
}

#[derive(Component)]
struct Speed(f32);

/// What a renderer would draw.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
struct Sprite {
    sheet: u16,
    frame: u16,
}

/// Stands in for a sound system.
#[derive(Component, Default)]
struct Squelches(u32);

fn steer(slime: Res<Slime>, slimes: Query<(&Speed, &mut Animator)>) -> Result {
    for (speed, mut animator) in slimes {
        animator.control()?.set_float(slime.speed, speed.0)?;
    }
    Ok(())
}

/// Sprites do not blend, so each shows its heaviest clip.
fn play_sprites(slimes: Query<(&Animator, &mut Sprite)>) -> Result {
    for (animator, mut sprite) in slimes {
        let clips = animator.view()?.base().clips();
        if let Some(clip) = clips.max_by(|a, b| a.weight().total_cmp(&b.weight())) {
            *sprite = Sprite { sheet: clip.clip().index(), frame: clip.frame().unwrap_or(0) };
        }
    }
    Ok(())
}

fn play_sounds(
    slime: Res<Slime>,
    mut messages: MessageReader<Animated>,
    mut slimes: Query<&mut Squelches>,
) -> Result {
    for message in messages.read() {
        if let Event::Clip { event, count, .. } = message.event
            && event == slime.squelch
        {
            slimes.get_mut(message.entity)?.0 += count;
        }
    }
    Ok(())
}

struct Game {
    world: World,
    schedule: Schedule,
}

impl Game {
    fn new() -> Result<Self> {
        // A shipped game would load a blob that was compiled with the rest of its assets.
        let definition = ron::from_str(include_str!("../slime.anim_fsm.ron"))?;
        let machine = SharedMachine::load(Compiler::new(&definition).compile()?.blob())?;
        let (speed, squelch) = (machine.machine().id("speed")?, machine.machine().id("squelch")?);

        let mut world = World::new();
        world.insert_resource(Slime { machine, speed, squelch });
        world.insert_resource(DeltaTime(0.1));
        world.init_resource::<Messages<Animated>>();
        let mut schedule = Schedule::default();
        schedule.add_systems((steer, evaluate, (play_sprites, play_sounds)).chain());
        Ok(Self { world, schedule })
    }

    fn spawn(&mut self, speed: f32) -> Result<Entity> {
        let animator = Animator::new(&self.world.resource::<Slime>().machine)?;
        Ok(self.world.spawn((animator, Speed(speed), Sprite::default(), Squelches::default())).id())
    }

    fn frame(&mut self) {
        self.schedule.run(&mut self.world);
        self.world.resource_mut::<Messages<Animated>>().update();
    }

    fn get<C: Component>(&self, slime: Entity) -> &C {
        self.world.get(slime).expect("a slime has every component")
    }
}

fn main() -> Result {
    let mut game = Game::new()?;
    let slimes = [game.spawn(0.0)?, game.spawn(1.0)?];
    for _ in 0..8 {
        game.frame();
        let [resting, hopping] = slimes.map(|slime| *game.get::<Sprite>(slime));
        println!("{resting:?}  {hopping:?}");
    }
    println!("the second squelched {} times", game.get::<Squelches>(slimes[1]).0);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn playback_sees_a_transition_in_the_frame_that_caused_it() -> Result {
        let mut game = Game::new()?;
        let slime = game.spawn(0.0)?;
        game.frame();
        assert_eq!(*game.get::<Sprite>(slime), Sprite { sheet: 0, frame: 0 });

        game.world.entity_mut(slime).insert(Speed(1.0));
        game.frame();
        assert_eq!(*game.get::<Sprite>(slime), Sprite { sheet: 1, frame: 1 });
        Ok(())
    }

    #[test]
    fn entities_share_a_machine_and_keep_their_own_events() -> Result {
        let mut game = Game::new()?;
        let slimes = [game.spawn(0.0)?, game.spawn(1.0)?];
        (0..8).for_each(|_| game.frame());
        assert_eq!(slimes.map(|slime| game.get::<Squelches>(slime).0), [0, 2]);
        Ok(())
    }
}
