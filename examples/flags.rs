//! A machine written in code and driven by three flags: idle, run, attack and jump.

use std::error::Error;

use bitanim::compile::Compiler;
use bitanim::definition::{Clip, Condition, Definition, State, Transition};
use bitanim::{Instance, Machine, View};

fn definition() -> Definition {
    let fade_to = |state| Transition::to(state).fade(0.2);
    Definition::builder()
        .clip(Clip::new("idle").duration(2.0))
        .clip(Clip::new("run").duration(0.8))
        .clip(Clip::new("attack").duration(0.4))
        .clip(Clip::new("jump").duration(0.6))
        // A flag exists from its first use, and a state can be named before it is defined.
        .state(State::new("Idle").clip("idle"))
        .on("IsJump", fade_to("Jump"))
        .on("IsAttack", fade_to("Attack"))
        .on("IsRun", fade_to("Run"))
        .state(State::new("Run").clip("run"))
        .on(Condition::flag("IsJump") & "!IsAttack", fade_to("Jump"))
        .on(!Condition::flag("IsRun") | "IsAttack", fade_to("Idle"))
        // When a one-shot is over it clears the flag that began it, so a held key plays it once.
        .state(State::new("Attack").clip("attack").once())
        .on_over(fade_to("Idle"))
        .state(State::new("Jump").clip("jump").once())
        .on_over(fade_to("Idle"))
        .build()
}

/// The player's keys: a tick, a flag and its new value.
const KEYS: [(u32, &str, bool); 4] =
    [(2, "IsRun", true), (6, "IsJump", true), (16, "IsAttack", true), (24, "IsRun", false)];

/// Plays the keys, and shows each state as it is entered.
fn play(mut show: impl FnMut(u32, View)) -> Result<(), Box<dyn Error>> {
    let compiled = Compiler::new(&definition()).compile()?;
    let machine = Machine::load(compiled.blob())?;
    let mut hero = Instance::new(&machine)?;

    let mut shown = None;
    for tick in 0..30 {
        for (_, flag, value) in KEYS.into_iter().filter(|key| key.0 == tick) {
            hero.control(&machine)?.set_bool(flag, value)?;
        }
        hero.tick(&machine, 0.1, &mut ())?;

        let view = hero.view(&machine)?;
        let state = Some(view.base().state());
        if shown != state {
            shown = state;
            show(tick, view);
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    play(|tick, view| println!("tick {tick}\n{view:?}\n"))
}

#[test]
fn a_held_flag_plays_a_one_shot_once() -> Result<(), Box<dyn Error>> {
    let mut story = Vec::new();
    play(|tick, view| {
        story.push(format!("{tick} {}", view.machine().name(view.base().state()).unwrap()));
    })?;
    assert_eq!(
        story.join(", "),
        "0 Idle, 2 Run, 6 Jump, 12 Idle, 13 Run, 16 Idle, 17 Attack, 21 Idle, 22 Run, 24 Idle"
    );
    Ok(())
}
