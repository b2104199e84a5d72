//! A run for a person to read: a row wherever a layer changes, and one line for a quiet stretch.

use std::io::{self, Write};

use bitanim::SharedMachine;
use bitanim_assets::script::{Command, Word};

use super::frame::{Clip, Frame, Happening, Kind, Layer, Name, Seconds, Travel};
use super::player::Printer;
use crate::console::{count, printable};

/// A fade gets a row each time a weight has moved this far.
const FADE_STEP: f32 = 0.245;
/// Outside a fade, any change of weight that would show gets a row.
const VISIBLE_STEP: f32 = 0.005;
/// The columns of the tick and the time.
const MARGIN: usize = 17;
/// A longer name pushes its own row out of line, and not every row.
const WIDEST_NAME: usize = 20;

pub struct Timeline<W> {
    out: W,
    /// None if there is only one layer.
    layer_width: Option<usize>,
    state_width: usize,
    has_root_motion: bool,
    has_header: bool,
    now: Progress,
    saved: Progress,
    quiet_ticks: u64,
    /// Each layer's last row.
    shown: Vec<Option<Mix>>,
}

/// How far the run has come, which `restore` takes back.
#[derive(Clone, Copy, Default)]
struct Progress {
    ticks: u64,
    seconds: f64,
    x: f64,
    y: f64,
    z: f64,
    yaw: f64,
}

/// The clips of a row, and its weights: theirs, then the layer's.
struct Mix {
    clips: Vec<u16>,
    weights: Vec<f32>,
    is_fading: bool,
}

impl<W: Write> Timeline<W> {
    pub fn new(out: W, shared: &SharedMachine) -> Self {
        let machine = shared.machine();
        let width = |name: Name| name.to_string().chars().count().min(WIDEST_NAME);
        let layers = machine.layers().map(|id| width(Name::of(machine, id, id.index())));
        let states = machine.layers().flat_map(|layer| machine.states(layer));
        let states = states.map(|id| width(Name::of(machine, id, id.index())));
        Self {
            out,
            layer_width: (layers.len() > 1).then(|| layers.fold("layer".len(), usize::max)),
            state_width: 2 * states.fold(1, usize::max) + " -> ".len(),
            has_root_motion: shared.rig().is_some_and(|rig| rig.root_motion_joint().is_some()),
            has_header: false,
            now: Progress::default(),
            saved: Progress::default(),
            quiet_ticks: 0,
            shown: machine.layers().map(|_| None).collect(),
        }
    }

    fn row(&mut self, margin: &str, layer: &str, state: &str, rest: &str) -> io::Result<()> {
        let layer = self.layer_width.map(|width| format!("{layer:width$}  ")).unwrap_or_default();
        let row = format!("{margin:MARGIN$}{layer}{state:0$}  {rest}", self.state_width);
        writeln!(self.out, "{}", row.trim_end())
    }

    /// Prints what has to come before anything new: the header, or the quiet stretch so far.
    fn catch_up(&mut self) -> io::Result<()> {
        if !std::mem::replace(&mut self.has_header, true) {
            self.row(&format!("{:>6} {:>8}", "tick", "time"), "layer", "state", "playing")?;
        }
        match std::mem::take(&mut self.quiet_ticks) {
            // The ticks' numbers say as much as a line would.
            0 | 1 => Ok(()),
            ticks => writeln!(self.out, "{:MARGIN$}({ticks} quiet ticks)", "     :"),
        }
    }

    fn pose(&mut self, frame: &Frame) -> io::Result<()> {
        let numbers = |values: &[f32]| -> String {
            values.iter().map(|value| format!(" {value:8.4}")).collect()
        };
        for joint in frame.pose.iter().flatten() {
            let (t, r, s) = (numbers(&joint.t), numbers(&joint.r), numbers(&joint.s));
            let (name, model) = (joint.name, numbers(&joint.model));
            writeln!(self.out, "{:MARGIN$}{name:WIDEST_NAME$} t{t}  r{r}  s{s}  model{model}", "")?;
        }
        for morph in frame.morphs.iter().flatten() {
            let (node, weights) = (morph.node, numbers(morph.weights));
            writeln!(self.out, "{:MARGIN$}morphs of node {node}:{weights}", "")?;
        }
        Ok(())
    }
}

impl<W: Write> Printer for Timeline<W> {
    fn command(&mut self, command: &Command) -> io::Result<()> {
        self.catch_up()?;
        match command {
            Command::Save => self.saved = self.now,
            Command::Restore => {
                self.now = self.saved;
                self.shown.fill_with(|| None);
            }
            _ => {}
        }
        writeln!(self.out, "> {}", echo(command))
    }

    fn tick(&mut self, dt: f32, frame: &Frame) -> io::Result<()> {
        self.now.advance(dt, &frame.root_motion);
        let mut is_quiet = true;
        for (index, layer) in frame.layers.iter().enumerate() {
            let events: Vec<_> = frame.events.iter().filter(|it| it.layer.index == index).collect();
            let mix = Mix::of(layer);
            let looks_the_same = self.shown[index].as_ref().is_some_and(|it| it.is_like(&mix));
            if looks_the_same && events.is_empty() && frame.pose.is_none() {
                continue;
            }
            self.catch_up()?;
            let Progress { ticks, seconds, .. } = self.now;
            let margin = if is_quiet { format!("{ticks:6} {seconds:8.3}  ") } else { "".into() };
            let rest = playing(layer) + &events.iter().map(|it| cue(it)).collect::<String>();
            self.row(&margin, &layer.name.to_string(), &state(layer, &events), &rest)?;
            (self.shown[index], is_quiet) = (Some(mix), false);
        }
        self.quiet_ticks += u64::from(is_quiet);
        // A stretch may last for hours, and the rows before it should not wait.
        if self.quiet_ticks == 1000 {
            self.out.flush()?;
        }
        self.pose(frame)
    }

    fn end(&mut self) -> io::Result<()> {
        self.catch_up()?;
        let Progress { ticks, seconds, x, y, z, yaw } = self.now;
        write!(self.out, "{} in {seconds:.3} s", count(ticks, "tick"))?;
        if self.has_root_motion {
            let degrees = yaw.to_degrees();
            let height = if y == 0.0 { String::new() } else { format!(" y {y:.3},") };
            write!(self.out, "; root motion: x {x:.3},{height} z {z:.3}, turned {degrees:.1}°")?;
        }
        writeln!(self.out)?;
        self.out.flush()
    }
}

impl Progress {
    fn advance(&mut self, dt: f32, travel: &Travel) {
        let ([x, rise, z], [_, y, _, w]) = (travel.t.map(f64::from), travel.r.map(f64::from));
        let (sin, cos) = self.yaw.sin_cos();
        self.ticks += 1;
        self.seconds += f64::from(dt);
        self.x += cos * x + sin * z;
        self.y += rise;
        self.z += cos * z - sin * x;
        self.yaw += 2.0 * (y / w).atan();
    }
}

impl Mix {
    fn of(layer: &Layer) -> Self {
        Self {
            clips: layer.clips.iter().map(|clip| clip.clip).collect(),
            weights: layer.clips.iter().map(|clip| clip.weight).chain([layer.weight]).collect(),
            is_fading: layer.fade.is_some(),
        }
    }

    fn is_like(&self, other: &Self) -> bool {
        let step = if self.is_fading { FADE_STEP } else { VISIBLE_STEP };
        (&self.clips, self.is_fading) == (&other.clips, other.is_fading)
            && self.weights.iter().zip(&other.weights).all(|(a, b)| (a - b).abs() < step)
    }
}

/// The current state, after those that were left on the way to it.
fn state(layer: &Layer, events: &[&Happening]) -> String {
    let of_kind = |kind| events.iter().filter(move |event| event.kind == kind);
    let mut text: String = of_kind(Kind::Exit).map(|left| format!("{} -> ", left.name)).collect();
    if text.is_empty() && of_kind(Kind::Enter).next().is_some() {
        text += "-> ";
    }
    text + &layer.state.to_string()
}

fn playing(layer: &Layer) -> String {
    let describe = |clip: &Clip| {
        let seconds = match clip.time {
            Seconds::Bounded(seconds) => seconds.into(),
            Seconds::Endless(seconds) => seconds,
        };
        let frame = clip.frame.map(|frame| format!(" frame {frame}")).unwrap_or_default();
        format!("{:>4} {} {seconds:.2}s{frame}", percent(clip.weight), clip.name)
    };
    let mut text = layer.clips.iter().map(describe).collect::<Vec<_>>().join(" +");
    if layer.weight < 1.0 {
        text += &format!("  (layer at {})", percent(layer.weight));
    }
    text
}

/// An `Emit`, a clip's event, or the transition that was taken.
fn cue(event: &Happening) -> String {
    let mut text = match (event.kind, event.transition.flatten()) {
        (Kind::Enter, Some(index)) => return format!("  [transition {index}]"),
        (Kind::Enter | Kind::Exit, _) => return String::new(),
        (Kind::Emit | Kind::Clip, _) => format!("  * {}", event.name),
    };
    if let Some(firing) = &event.firing {
        let [weight, strength] = [firing.weight, firing.strength].map(percent);
        text.extend((firing.count > 1).then(|| format!(" x{}", firing.count)));
        text.extend((firing.weight < 1.0).then(|| format!(" ({weight})")));
        text.extend((strength != weight).then(|| format!(" (strength {strength})")));
    }
    text
}

fn percent(weight: f32) -> String {
    format!("{:.0}%", weight * 100.0)
}

fn echo(command: &Command) -> String {
    let show = |word: &Word| match printable(word.as_str()) {
        name if name.contains([' ', '#']) => format!("\"{name}\""),
        name => name,
    };
    match command {
        Command::Set { parameter, value, .. } => {
            format!("set {} {}", show(parameter), show(value.word()))
        }
        Command::Fire { trigger, .. } => format!("fire {}", show(trigger)),
        Command::Finish { layer, .. } => format!("finish {}", show(layer)),
        Command::Play { layer, state, seconds, .. } => {
            format!("play {} {} {seconds}", show(layer), show(state))
        }
        other => format!("{other:?}").to_lowercase(),
    }
}
