//! States with code. The table has no transitions: the host's update hook decides everything.
//!
//! The body stands, jumps and crouches. The arms punch, but only while the body is crouched.

use std::error::Error;

use bitanim::compile::Compiler;
use bitanim::definition::{Clip, Definition, State};
use bitanim::{Control, Host, Instance, Machine, StateId, View};

const FADE: f32 = 0.1;

fn definition() -> Definition {
    Definition::builder()
        .clip(Clip::new("stand").duration(2.0))
        .clip(Clip::new("jump").duration(1.0))
        .clip(Clip::new("bend").duration(0.5))
        .clip(Clip::new("crouch").duration(2.0))
        .clip(Clip::new("punch").duration(0.5))
        .state(State::new("Stand").clip("stand"))
        .state(State::new("Jump").clip("jump").once())
        .state(State::new("GoDown").clip("bend").once())
        .state(State::new("Crouch").clip("crouch"))
        .state(State::new("GetUp").clip("bend").once().speed(-1.0))
        .layer("Arms")
        .state("Rest")
        .state(State::new("Punch").clip("punch").once())
        .build()
}

#[derive(Default)]
struct Keys {
    jump: bool,
    crouch: bool,
    punch: bool,
}

/// The host: anything that the hooks need, and no boxing.
#[derive(Default)]
struct Fighter {
    tick: u32,
    keys: Keys,
    feet_planted: bool,
    story: Vec<String>,
}

impl Fighter {
    /// The state to play next, if it is time to leave this one.
    fn next(&self, view: View, state: StateId) -> Option<StateId> {
        let machine = view.machine();
        let layer = view.layer(machine.layer_of(state)?).ok()?;
        let nearly_over = layer.has_played(0.98);
        let crouched = view.is_in("Crouch").ok()?;

        // Names keep this readable. A game would look its ids up once, and compare those.
        let next = match machine.name(state)? {
            "Stand" if self.keys.jump => "Jump",
            "Stand" if self.keys.crouch => "GoDown",
            "GoDown" if nearly_over => "Crouch",
            "Crouch" if !self.keys.crouch => "GetUp",
            "Jump" | "GetUp" if nearly_over => "Stand",
            "Rest" if self.keys.punch && crouched => "Punch",
            "Punch" if nearly_over || !crouched => "Rest",
            _ => return None,
        };
        machine.id((layer.id(), next)).ok()
    }

    /// A phase of the host's own, which it runs over the current states when it likes.
    fn foot_ik(&mut self, view: View) {
        let airborne =
            view.layers().any(|layer| view.machine().name(layer.state()) == Some("Jump"));
        if self.feet_planted == airborne {
            self.feet_planted = !airborne;
            self.tell(if airborne { "(feet let go)" } else { "(feet planted)" });
        }
    }

    fn tell(&mut self, what: &str) {
        self.story.push(format!("{:3} {what}", self.tick));
    }
}

impl Host for Fighter {
    fn update(&mut self, control: &mut Control, state: StateId, _dt: f32) {
        if let Some(next) = self.next(control.view(), state) {
            control.play(next, FADE).expect("the id is this machine's own");
        }
    }

    fn enter(&mut self, control: &mut Control, state: StateId) {
        self.tell(control.view().machine().name(state).unwrap_or_default());
    }
}

fn play() -> Result<Vec<String>, Box<dyn Error>> {
    let compiled = Compiler::new(&definition()).compile()?;
    let machine = Machine::load(compiled.blob())?;
    let mut instance = Instance::new(&machine)?;

    let mut fighter = Fighter::default();
    for tick in 0..400 {
        fighter.tick = tick;
        // The first punch comes too early, while the body is still on its way down.
        let punch = tick == 160 || tick == 210;
        fighter.keys = Keys { jump: tick == 10, crouch: (150..300).contains(&tick), punch };
        instance.tick(&machine, 0.01, &mut fighter)?;
        fighter.foot_ik(instance.view(&machine)?);
    }
    Ok(fighter.story)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", play()?.join("\n"));
    Ok(())
}

#[test]
fn one_shots_are_left_at_98_percent_and_only_a_crouch_allows_a_punch() {
    let expected = [
        "  0 Stand",
        "  0 Rest",
        "  0 (feet planted)",
        " 10 Jump",
        " 10 (feet let go)",
        "108 Stand",
        "108 (feet planted)",
        "150 GoDown",
        "199 Crouch",
        "210 Punch",
        "259 Rest",
        "300 GetUp",
        "349 Stand",
    ];
    assert_eq!(play().unwrap(), expected);
}
