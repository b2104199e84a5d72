//! A machine with no clips at all: a sentry who plans, walks to a post and keeps watch there.
//!
//! Being hurt interrupts whatever the plan was, and afterwards the sentry plans again.

use std::error::Error;

use bitanim::compile::Compiler;
use bitanim::definition::{Condition, Definition, Group, Transition};
use bitanim::{Control, GuardId, Host, Instance, LayerId, Machine, StateId, View};

fn definition() -> Definition {
    Definition::builder()
        .state("Plan")
        .then("Walk")
        // With no clip to end, a state is finished when the host says so.
        .state("Walk")
        .on(Condition::ClipFinished, "Watch")
        .state("Watch")
        .on(Condition::InStateFor { seconds: 2.0 }, "Plan")
        .group(Group::new("Duty", ["Plan", "Walk", "Watch"]))
        .on(Condition::trigger("hurt"), Transition::to("Reel").priority(1))
        .state("Reel")
        .on(Condition::InStateFor { seconds: 1.0 } & Condition::guard("can_stand"), "Duty")
        .build()
}

/// Places along the wall, in paces.
const INFIRMARY: i32 = 0;
const GATE: i32 = 2;
const TOWER: i32 = 6;

struct Sentry {
    plan: StateId,
    walk: StateId,
    position: i32,
    goal: i32,
    wounds: u32,
    story: Vec<String>,
}

impl Host for Sentry {
    fn enter(&mut self, control: &mut Control, state: StateId) {
        let view = control.view();
        let mut line =
            format!("{} at {}", view.machine().name(state).unwrap_or("?"), self.position);
        if state == self.plan {
            self.goal = match self.position {
                _ if self.wounds > 0 => INFIRMARY,
                GATE => TOWER,
                _ => GATE,
            };
            line += &format!(": go to {}", self.goal);
        }
        self.story.push(line);
    }

    fn update(&mut self, control: &mut Control, state: StateId, _dt: f32) {
        if state == self.walk {
            self.position += (self.goal - self.position).signum();
            if self.position == self.goal {
                control.finish(LayerId::BASE).expect("every machine has a first layer");
            }
        }
    }

    fn exit(&mut self, _control: &mut Control, state: StateId) {
        if state == self.walk && self.position != self.goal {
            self.story.push(format!("gives up on {}", self.goal));
        }
    }

    /// The machine has one guard, and asks only once the second of reeling is over.
    fn guard(&mut self, _view: View, _can_stand: GuardId) -> bool {
        self.wounds < 3
    }
}

/// Fourteen seconds of duty, with an arrow in the eighth.
fn play(wounds: u32) -> Result<Vec<String>, Box<dyn Error>> {
    let compiled = Compiler::new(&definition()).compile()?;
    let machine = Machine::load(compiled.blob())?;
    let mut mind = Instance::new(&machine)?;

    let (plan, walk) = (machine.id("Plan")?, machine.id("Walk")?);
    let mut sentry = Sentry { plan, walk, position: 0, goal: 0, wounds: 0, story: Vec::new() };
    for second in 0..14 {
        if second == 7 {
            sentry.wounds += wounds;
            mind.control(&machine)?.fire("hurt")?;
        }
        mind.tick(&machine, 1.0, &mut sentry)?;
    }
    Ok(sentry.story)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", play(1)?.join("\n"));
    Ok(())
}

#[test]
fn being_hurt_ends_the_plan_and_makes_a_new_one() {
    let expected = [
        "Plan at 0: go to 2",
        "Walk at 0",
        "Watch at 2",
        "Plan at 2: go to 6",
        "Walk at 2",
        "gives up on 6",
        "Reel at 4",
        "Plan at 4: go to 0",
        "Walk at 4",
        "Watch at 0",
    ];
    assert_eq!(play(1).unwrap(), expected);
}

#[test]
fn the_guard_keeps_a_badly_hurt_sentry_down() {
    assert_eq!(play(3).unwrap().last().unwrap(), "Reel at 4");
}
