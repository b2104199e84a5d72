//! The second half of a file: its frames.

use std::collections::BTreeMap;

use bitanim::definition::Code;
use bitanim::definition::source::{Interpolation, Source, Target, Track};
use glam::{DQuat, DVec3};

use super::hierarchy::Channel;
use super::words::Words;
use crate::Diagnostic;
use crate::format::{Keys, MAX_NUMBERS};
use crate::text::Text;

/// How to read the frames.
pub(super) struct Layout {
    frames: usize,
    frame_time: f64,
    /// The byte at which the first one starts.
    start: usize,
    /// The numbers in each.
    width: usize,
    properties: Vec<Property>,
}

/// What becomes one track.
struct Property {
    target: Target,
    /// An axis that has no channel keeps this value. A rotation does not use it.
    rest: [f32; 3],
    /// The column and the axis of each channel, in the file's order.
    columns: Vec<(usize, usize)>,
}

impl Layout {
    /// Reads the two lines that follow `MOTION`.
    pub fn read(
        words: &mut Words<'_>,
        rig: &Source,
        channels: Vec<Channel>,
    ) -> Result<Self, Diagnostic> {
        let properties = properties(rig, &channels);
        words.expect("Frames")?;
        words.skip(":");
        let frames = words.count("the number of frames")?;
        check_size(words, frames, &properties)?;
        words.expect("Frame")?;
        words.expect("Time")?;
        words.skip(":");
        let frame_time = words.number()?;
        let has_frames = frames > 0 || !words.is_at_end();
        check_time(words, frames, frame_time)?;
        let width = if has_frames { channels.len() } else { 0 };
        Ok(Self { frames, frame_time, start: words.position(), width, properties })
    }

    /// Whether the file is only a skeleton.
    pub fn is_empty(&self) -> bool {
        self.width == 0
    }
}

fn properties(rig: &Source, channels: &[Channel]) -> Vec<Property> {
    let mut columns = BTreeMap::<_, Vec<_>>::new();
    for (column, channel) in channels.iter().enumerate() {
        columns.entry(channel.target).or_default().push((column, channel.axis));
    }
    let rest = |target| match target {
        Target::Translation(joint) => rig.joints[joint].translation,
        _ => [1.0; 3],
    };
    let property = |(target, columns)| Property { target, rest: rest(target), columns };
    columns.into_iter().map(property).collect()
}

fn check_size(words: &Words<'_>, frames: usize, properties: &[Property]) -> Result<(), Diagnostic> {
    // A key is a time and up to four values.
    let most = MAX_NUMBERS as usize / (5 * properties.len()).max(1);
    if frames <= most {
        return Ok(());
    }
    Err(words.fault(Code::Limit, format!("with these channels, the limit is {most} frames")))
}

/// A single pose may have any frame time.
fn check_time(words: &Words<'_>, frames: usize, frame_time: f64) -> Result<(), Diagnostic> {
    if frames <= 1 || frame_time > 0.0 {
        return Ok(());
    }
    Err(words.fault(Code::BadValue, "`Frame Time` must be more than 0 seconds"))
}

impl Property {
    fn push_value(&self, frame: &[f64], values: &mut Vec<f32>) {
        let channels = self.columns.iter().map(|&(column, axis)| (axis, frame[column]));
        if let Target::Rotation(_) = self.target {
            let turns = channels.map(|(axis, degrees)| turn(axis, degrees));
            let rotation = turns.fold(DQuat::IDENTITY, |outer, inner| outer * inner);
            values.extend(rotation.to_array().map(|component| component as f32));
        } else {
            let mut value = self.rest;
            channels.for_each(|(axis, number)| value[axis] = number as f32);
            values.extend(value);
        }
    }
}

fn turn(axis: usize, degrees: f64) -> DQuat {
    let (sine, cosine) = libm::sincos(degrees.to_radians() / 2.0);
    DQuat::from_vec4((DVec3::AXES[axis] * sine).extend(cosine))
}

pub(super) struct Motion {
    pub text: Text,
    pub layout: Layout,
}

impl Motion {
    /// A frame may be wrapped over several lines, but it must end where one does.
    fn read_frame(&self, words: &mut Words<'_>, frame: &mut Vec<f64>) -> Result<(), Diagnostic> {
        let (start, width) = (words.position(), self.layout.width);
        frame.clear();
        while frame.len() < width && !words.is_at_end() {
            frame.push(words.number()?);
        }
        if frame.len() == width && words.is_at_line_end() {
            return Ok(());
        }
        let mut line = Words::new(&self.text, start);
        let found = line.name().split_whitespace().count();
        let cut = if line.is_at_end() && found < width { "the file is cut short: " } else { "" };
        let message = format!("{cut}this frame has {found} numbers, for {width} channels");
        Err(line.fault(Code::Syntax, message))
    }
}

impl Keys for Motion {
    /// Frames beyond those that the file counts are read too.
    fn tracks(&self, _clip: usize) -> Result<Vec<Track>, Diagnostic> {
        let Layout { frames, frame_time, start, ref properties, .. } = self.layout;
        let (mut words, mut frame) = (Words::new(&self.text, start), Vec::new());
        let (mut times, mut values) = (Vec::new(), vec![Vec::new(); properties.len()]);
        while !words.is_at_end() {
            self.read_frame(&mut words, &mut frame)?;
            times.push((times.len() as f64 * frame_time) as f32);
            check_size(&words, times.len(), properties)?;
            check_time(&words, times.len(), frame_time)?;
            properties.iter().zip(&mut values).for_each(|(it, into)| it.push_value(&frame, into));
        }
        if times.len() < frames {
            let message =
                format!("the file is cut short: it has {} of {frames} frames", times.len());
            return Err(words.fault(Code::Syntax, message));
        }
        let track = |(property, values): (&Property, _)| {
            Track::new(property.target, Interpolation::Linear, times.clone(), values)
        };
        Ok(properties.iter().zip(values).map(track).collect())
    }
}
