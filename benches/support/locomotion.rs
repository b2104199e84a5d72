//! A five-state machine, the same thing written by hand, and a player to drive both.

#![allow(dead_code, reason = "each benchmark uses a part")]

use bitanim::definition::{Clip, Condition, Definition, State, Transition};
use bitanim::{BoolId, Control, Crowd, Error, FloatId, Instance, Machine, TriggerId};

pub const DT: f32 = 1.0 / 60.0;

/// Each state's name, its clip's duration, its speed, and whether it loops.
const STATES: [(&str, f32, f32, bool); 5] = [
    ("Idle", 2.0, 1.0, true),
    ("Walk", 1.0, 1.0, true),
    ("Run", 0.71, 1.0, true),
    ("Jump", 0.51, 1.0, false),
    ("Attack", 0.61, 1.2, false),
];

pub fn definition() -> Definition {
    let (faster, slower) =
        (|than| Condition::above("speed", than), |than| Condition::below("speed", than));
    let fade = |to, seconds, priority| Transition::to(to).fade(seconds).priority(priority);
    let mut builder = Definition::builder();
    for (name, duration, speed, looping) in STATES {
        let state = State::new(name).clip(name).speed(speed);
        builder = builder.clip(Clip::new(name).duration(duration)).state(if looping {
            state
        } else {
            state.once()
        });
    }
    builder
        .leaving("Idle")
        .on(Condition::trigger("attack"), fade("Attack", 0.1, 3))
        .on(Condition::trigger("jump"), fade("Jump", 0.1, 2))
        .on(faster(0.5), fade("Walk", 0.2, 1))
        .leaving("Walk")
        .on(Condition::trigger("jump"), fade("Jump", 0.1, 2))
        .on(faster(4.0), fade("Run", 0.3, 1))
        .on(slower(0.1), fade("Idle", 0.2, 1))
        .leaving("Run")
        .on(slower(4.0), fade("Walk", 0.3, 1))
        .leaving("Jump")
        .on(Condition::ClipFinished & "grounded", fade("Idle", 0.15, 1))
        .leaving("Attack")
        .on(Condition::ClipFinished, fade("Idle", 0.2, 1))
        .build()
}

/// What the player does in one frame.
#[derive(Clone, Copy)]
pub struct Frame {
    pub speed: f32,
    pub grounded: bool,
    pub jump: bool,
    pub attack: bool,
}

/// About 17 seconds of play that loop, and visit every state.
pub fn tour() -> [Frame; 1024] {
    std::array::from_fn(|frame| Frame {
        speed: (2.0 + 3.5 * libm::sinf(frame as f32 * std::f32::consts::TAU / 512.0)).max(0.0),
        grounded: !(20..45).contains(&(frame % 256)),
        jump: frame % 256 == 20,
        attack: frame % 512 == 350,
    })
}

/// The frame of the tour that a character is at. Each starts at a random one, so their states mix.
#[inline]
pub fn frame_of(tour: &[Frame; 1024], character: usize, frame: usize) -> Frame {
    let scrambled = (character as u32).wrapping_mul(0x9E37_79B9);
    let start = (scrambled ^ scrambled >> 15).wrapping_mul(0x85EB_CA6B) >> 22;
    tour[(start as usize + frame) % tour.len()]
}

/// The machine's parameters.
#[derive(Clone, Copy)]
pub struct Ids {
    speed: FloatId,
    grounded: BoolId,
    jump: TriggerId,
    attack: TriggerId,
}

impl Ids {
    pub fn new(machine: &Machine) -> Result<Self, Error> {
        Ok(Self {
            speed: machine.id("speed")?,
            grounded: machine.id("grounded")?,
            jump: machine.id("jump")?,
            attack: machine.id("attack")?,
        })
    }

    #[inline(always)]
    pub fn steer(self, mut control: Control, frame: Frame) -> Result<(), Error> {
        control.set_float(self.speed, frame.speed)?;
        control.set_bool(self.grounded, frame.grounded)?;
        if frame.jump {
            control.fire(self.jump)?;
        }
        if frame.attack {
            control.fire(self.attack)?;
        }
        Ok(())
    }
}

pub type SmallInstance = Instance<[u32; 32]>;

/// Sets every character's parameters, and ticks it.
#[inline(never)]
pub fn step_all(
    machine: &Machine,
    ids: Ids,
    crowd: &mut [SmallInstance],
    tour: &[Frame; 1024],
    frame: usize,
) -> Result<(), Error> {
    let dt = std::hint::black_box(DT);
    for (character, instance) in crowd.iter_mut().enumerate() {
        ids.steer(instance.control(machine)?, frame_of(tour, character, frame))?;
        instance.tick(machine, dt, &mut ())?;
    }
    Ok(())
}

/// Each parameter's value for every character, as a [`Crowd`] takes them.
pub struct Columns {
    speed: Vec<f32>,
    flags: [Vec<bool>; 3],
}

impl Columns {
    pub fn new(characters: usize) -> Self {
        Self { speed: vec![0.0; characters], flags: [(); 3].map(|()| vec![false; characters]) }
    }
}

/// The same in five calls. Gathering their values is part of the work.
#[inline(never)]
pub fn step_crowd(
    machine: &Machine,
    ids: Ids,
    crowd: &mut [SmallInstance],
    columns: &mut Columns,
    tour: &[Frame; 1024],
    frame: usize,
) -> Result<(), Error> {
    let Columns { speed, flags: [grounded, jump, attack] } = columns;
    let rows = speed.iter_mut().zip(&mut *grounded).zip(&mut *jump).zip(&mut *attack);
    for (character, (((speed, grounded), jump), attack)) in rows.enumerate() {
        Frame { speed: *speed, grounded: *grounded, jump: *jump, attack: *attack } =
            frame_of(tour, character, frame);
    }
    let mut crowd = Crowd::new(machine, crowd)?;
    crowd.set_float(ids.speed, speed)?;
    crowd.set_bool(ids.grounded, grounded)?;
    crowd.fire(ids.jump, jump)?;
    crowd.fire(ids.attack, attack)?;
    crowd.tick(std::hint::black_box(DT), &mut ())
}

/// The same, by hand.
#[inline(never)]
pub fn step_all_by_hand(crowd: &mut [ByHand], tour: &[Frame; 1024], frame: usize) {
    let dt = std::hint::black_box(DT);
    for (character, by_hand) in crowd.iter_mut().enumerate() {
        by_hand.step(frame_of(tour, character, frame), dt);
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Gait {
    #[default]
    Idle,
    Walk,
    Run,
    Jump,
    Attack,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    gait: Gait,
    time: f32,
    share: f32,
}

/// The machine as a `match`, with a clock for each entry and fades that can be interrupted.
#[derive(Clone, Copy, Default)]
pub struct ByHand {
    current: Entry,
    finished: bool,
    older: [Entry; 3],
    older_count: usize,
    fade_seconds: f32,
    fade_elapsed: f32,
}

impl ByHand {
    pub fn gait(&self) -> Gait {
        self.current.gait
    }

    #[inline]
    fn step(&mut self, frame: Frame, dt: f32) {
        match self.current.gait {
            Gait::Idle if frame.attack => self.fade_to(Gait::Attack, 0.1),
            Gait::Idle | Gait::Walk if frame.jump => self.fade_to(Gait::Jump, 0.1),
            Gait::Idle if frame.speed > 0.5 => self.fade_to(Gait::Walk, 0.2),
            Gait::Walk if frame.speed > 4.0 => self.fade_to(Gait::Run, 0.3),
            Gait::Walk if frame.speed < 0.1 => self.fade_to(Gait::Idle, 0.2),
            Gait::Run if frame.speed < 4.0 => self.fade_to(Gait::Walk, 0.3),
            Gait::Jump if self.finished && frame.grounded => self.fade_to(Gait::Idle, 0.15),
            Gait::Attack if self.finished => self.fade_to(Gait::Idle, 0.2),
            _ => {}
        }
        if self.older_count > 0 {
            self.fade_elapsed += dt;
            if self.fade_elapsed >= self.fade_seconds {
                self.older_count = 0;
            }
            self.older.iter_mut().take(self.older_count).for_each(|entry| _ = entry.advance(dt));
        }
        self.finished = self.current.advance(dt);
    }

    fn fade_to(&mut self, gait: Gait, seconds: f32) {
        let weight = if self.older_count > 0 { self.fade_elapsed / self.fade_seconds } else { 1.0 };
        let fading = |entry: Entry| Entry { share: entry.share * (1.0 - weight), ..entry };
        self.older =
            [Entry { share: weight, ..self.current }, fading(self.older[0]), fading(self.older[1])];
        self.older_count = (self.older_count + 1).min(3);
        (self.current, self.fade_seconds, self.fade_elapsed) =
            (Entry { gait, ..Entry::default() }, seconds, 0.0);
    }
}

impl Entry {
    /// Moves the clock, and says whether a one-shot has ended.
    #[inline]
    fn advance(&mut self, dt: f32) -> bool {
        let (_, duration, speed, looping) = STATES[self.gait as usize];
        self.time += dt * speed;
        if self.time >= duration {
            self.time = if looping { self.time % duration } else { duration };
        }
        self.time >= duration
    }
}

/// A ring of looping states, each with a flag that leads on and a speed that leads back.
pub fn ring(states: usize) -> Definition {
    let name = |state: usize| format!("S{}", state % states);
    let builder = Definition::builder().clip(Clip::new("loop").duration(1.0));
    let ring = (0..states).fold(builder, |builder, state| {
        builder
            .state(State::new(name(state)).clip("loop"))
            .on(Condition::flag(state), Transition::to(name(state + 1)).fade(0.2))
            .on(Condition::above("speed", 1.0), Transition::to(name(state + states - 1)).fade(0.2))
    });
    ring.build()
}
