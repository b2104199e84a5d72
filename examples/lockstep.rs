//! Two machines in lock-step: what a character does, and which sprites show it.
//!
//! Layers that name the same edge take it together or not at all. So the character cannot leave
//! the ground until the run shows the frame that a flying jump starts from.

use std::error::Error;

use bitanim::compile::Compiler;
use bitanim::definition::{
    Action, Clip, Condition, Definition, Lifetime, Parameter, State, Transition,
};
use bitanim::{Control, Host, Instance, Machine, StateId};

const DT: f32 = 0.1;
const GRAVITY: f32 = 10.0;

fn definition() -> Definition {
    let by = |edge, to| Transition::to(to).edge(edge);
    let sprite = |name, frames: u32| Clip::new(name).frames(frames).duration(frames as f32 * DT);
    // The sixth of the run's eight frames, in which the back foot pushes off.
    let pushing_off = Condition::PhaseBetween { from: 5.0 / 8.0, to: 5.5 / 8.0 };

    Definition::builder()
        .parameter(Parameter::trigger("jump", Lifetime::Seconds(1.0)))
        .clip(sprite("stand", 2))
        .clip(sprite("run", 8))
        .clip(sprite("hop", 4))
        .clip(sprite("fly", 4))
        .clip(sprite("crawl_left", 4))
        .clip(sprite("crawl_right", 4))
        // The character knows the rules of the game.
        .state("Standing")
        .on(Condition::trigger("jump"), by("jump", "Jumping"))
        .on("run", by("run", "Running"))
        .on("crawl", by("crawl", "Crawling"))
        .state("Running")
        .on(Condition::trigger("jump"), by("jump", "Jumping"))
        .on("!run", by("stop", "Standing"))
        .state(State::new("Jumping").on_enter(Action::set_bool("landed", false)))
        .on("landed", by("stop", "Standing"))
        .state("Crawling")
        .on("!crawl", by("stop", "Standing"))
        // The animation knows the art, and has more states than the character.
        .layer("Sprite")
        .state(State::new("Stand").clip("stand"))
        .then(by("jump", "Hop"))
        .then(by("run", "Run"))
        .on("left", by("crawl", "CrawlLeft"))
        .on("!left", by("crawl", "CrawlRight"))
        .state(State::new("Run").clip("run"))
        .on(pushing_off, by("jump", "Fly"))
        .state(State::new("Hop").clip("hop").once())
        .state(State::new("Fly").clip("fly").once())
        .state(State::new("CrawlLeft").clip("crawl_left"))
        .on("!left", "CrawlRight")
        .state(State::new("CrawlRight").clip("crawl_right"))
        .on("left", "CrawlLeft")
        .any_state()
        .then(by("stop", "Stand"))
        .build()
}

/// The character's body, which the hooks move.
struct Body {
    jumping: StateId,
    height: f32,
    rise: f32,
}

impl Host for Body {
    fn enter(&mut self, _control: &mut Control, state: StateId) {
        if state == self.jumping {
            self.rise = 2.5;
        }
    }

    fn update(&mut self, control: &mut Control, state: StateId, dt: f32) {
        if state == self.jumping {
            self.rise -= GRAVITY * dt;
            self.height = (self.height + self.rise * dt).max(0.0);
            control.set_bool("landed", self.height == 0.0 && self.rise < 0.0).expect("a flag");
        }
    }
}

fn press_keys(tick: usize, control: &mut Control) -> Result<(), bitanim::Error> {
    control.set_bool("run", (1..9).contains(&tick))?;
    control.set_bool("crawl", (18..22).contains(&tick))?;
    control.set_bool("left", tick >= 20)?;
    if tick == 2 || tick == 12 { control.fire("jump") } else { Ok(()) }
}

/// One line for each tick: both states, the sprite's frame and the height.
fn play() -> Result<Vec<String>, Box<dyn Error>> {
    let compiled = Compiler::new(&definition()).compile()?;
    let machine = Machine::load(compiled.blob())?;
    let mut hero = Instance::new(&machine)?;
    let mut body = Body { jumping: machine.id("Jumping")?, height: 0.0, rise: 0.0 };

    let mut story = Vec::new();
    for tick in 0..23 {
        press_keys(tick, &mut hero.control(&machine)?)?;
        hero.tick(&machine, DT, &mut body)?;

        let view = hero.view(&machine)?;
        let sprite = view.layer("Sprite")?;
        let [doing, showing] =
            [view.base(), sprite].map(|layer| machine.name(layer.state()).unwrap_or("?"));
        let frame = sprite.clips().find_map(|clip| clip.frame()).ok_or("no sprite")?;
        story.push(format!("{doing} as {showing}[{frame}], {:.2} m up", body.height));
    }
    Ok(story)
}

fn main() -> Result<(), Box<dyn Error>> {
    play()?.iter().enumerate().for_each(|(tick, line)| println!("{tick:2} {line}"));
    Ok(())
}

#[test]
fn a_running_jump_waits_for_its_frame_and_falls_back() {
    let expected = [
        "Running as Run[2], 0.00 m up",
        "Running as Run[3], 0.00 m up",
        "Running as Run[4], 0.00 m up",
        "Running as Run[5], 0.00 m up",
        "Jumping as Fly[1], 0.00 m up",
        "Jumping as Fly[2], 0.15 m up",
        "Jumping as Fly[3], 0.20 m up",
        "Jumping as Fly[3], 0.15 m up",
    ];
    let story = play().unwrap();
    assert_eq!(story[2..10], expected);
    assert!(story[11].starts_with("Standing as Stand"), "{}", story[11]);
}

#[test]
fn a_standing_jump_starts_at_once_and_the_sprite_turns_alone() {
    let story = play().unwrap();
    assert_eq!(story[12], "Jumping as Hop[1], 0.00 m up");
    assert_eq!(story[19], "Crawling as CrawlRight[2], 0.00 m up");
    assert_eq!(story[20], "Crawling as CrawlLeft[1], 0.00 m up");
}
