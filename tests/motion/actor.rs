//! A character to test: a compiled definition with its instance, pose memory and scratch space.

use bitanim::compile::{CompileError, Compiler, bake};
use bitanim::definition::source::Source;
use bitanim::{Control, Event, Instance, LayerView, Rig, RootMotion, SharedMachine};

use crate::reference::Pose;
use crate::text::parse;

/// A clone is a snapshot.
#[derive(Clone)]
pub struct Actor {
    shared: SharedMachine,
    pub instance: Instance<Vec<u32>>,
    pub memory: Vec<f32>,
    pub scratch: Vec<f32>,
    /// The clip events since they were last taken.
    pub fired: Vec<Fired>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fired {
    pub name: String,
    pub clip: usize,
    pub weight: f32,
    pub count: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Playing {
    pub clip: usize,
    pub time: f64,
    pub weight: f64,
}

pub fn compile(text: &str, source: Option<&Source>) -> Result<Vec<u8>, CompileError> {
    let definition = parse(text);
    let baked = source.map(|source| bake(source, |_, _| {}).unwrap());
    let compiler = Compiler::new(&definition);
    let compiler = baked.as_ref().map_or(compiler, |baked| compiler.clips(&baked.clip_set()));
    Ok(compiler.compile()?.into_blob())
}

impl Actor {
    pub fn new(text: &str, source: &Source) -> Self {
        Self::load(compile(text, Some(source)).unwrap())
    }

    /// One whose host would play the clips.
    pub fn without_clips(text: &str) -> Self {
        Self::load(compile(text, None).unwrap())
    }

    fn load(blob: Vec<u8>) -> Self {
        let shared = SharedMachine::load(blob).unwrap();
        let words = vec![0; shared.machine().instance_words()];
        Self {
            instance: Instance::with_storage(shared.machine(), words).unwrap(),
            memory: vec![0.0; shared.rig().map_or(0, Rig::memory_len)],
            scratch: vec![f32::NAN; shared.rig().map_or(0, Rig::scratch_len)],
            fired: Vec::new(),
            shared,
        }
    }

    pub fn without_memory(self) -> Self {
        Self { memory: Vec::new(), ..self }
    }

    pub fn rig(&self) -> &Rig<'_> {
        self.shared.rig().unwrap()
    }

    fn control(&mut self) -> Control<'_> {
        self.instance.control(self.shared.machine()).unwrap()
    }

    pub fn set(&mut self, parameter: &str, value: f32) -> &mut Self {
        self.control().set_float(parameter, value).unwrap();
        self
    }

    pub fn fire(&mut self, trigger: &str) -> &mut Self {
        self.control().fire(trigger).unwrap();
        self
    }

    pub fn play(&mut self, state: &str, seconds: f32) -> &mut Self {
        self.play_in("Base", state, seconds)
    }

    pub fn play_in(&mut self, layer: &str, state: &str, seconds: f32) -> &mut Self {
        self.control().play((layer, state), seconds).unwrap();
        self
    }

    pub fn tick(&mut self, dt: f32) -> RootMotion {
        let machine = self.shared.machine();
        let mut host = |event| {
            if let Event::Clip { clip, event, weight, count, .. } = event {
                let name = machine.name(event).unwrap().to_owned();
                self.fired.push(Fired { name, clip: clip.index().into(), weight, count });
            }
        };
        match self.shared.rig() {
            Some(rig) => {
                rig.tick(&mut self.instance, &mut self.memory, &mut self.scratch, dt, &mut host)
            }
            None => self.instance.tick(machine, dt, &mut host).map(|()| RootMotion::default()),
        }
        .unwrap()
    }

    pub fn ticks(&mut self, dt: f32, count: usize) -> &mut Self {
        for _ in 0..count {
            self.tick(dt);
        }
        self
    }

    /// The pose as the library holds it.
    pub fn floats(&self) -> Vec<f32> {
        let mut scratch = self.scratch.clone();
        self.rig().pose(&self.instance, &self.memory, &mut scratch).unwrap().to_vec()
    }

    pub fn pose(&self) -> Pose {
        Pose::read(self.rig().clips(), &self.floats())
    }

    pub fn base(&self) -> LayerView<'_> {
        self.instance.view(self.shared.machine()).unwrap().base()
    }

    /// The first layer's clips.
    pub fn playing(&self) -> Vec<Playing> {
        let playing = self.base().clips().map(|it| Playing {
            clip: it.clip().index().into(),
            time: it.time().into(),
            weight: it.weight().into(),
        });
        playing.collect()
    }

    /// How many times that event has fired.
    pub fn count(&self, name: &str) -> u64 {
        self.fired.iter().filter(|it| it.name == name).map(|it| u64::from(it.count)).sum()
    }

    pub fn take_names(&mut self) -> Vec<String> {
        self.fired.drain(..).map(|it| it.name).collect()
    }
}

/// Also prints the error, so that `--nocapture` shows how much room a limit leaves.
#[track_caller]
pub fn assert_below(what: &str, error: f64, limit: f64) {
    println!("{what}: {error:.2e} (limit {limit:.1e})");
    assert!(error <= limit, "{what}: {error} is over {limit}");
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, slack: f64) {
    assert!((found - expected).abs() <= slack, "found {found}, expected {expected}");
}
