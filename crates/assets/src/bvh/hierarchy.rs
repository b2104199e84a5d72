//! The first half of a file: its joints, and what each column of a frame moves.

use bitanim::definition::Code;
use bitanim::definition::source::{Attachment, Joint, Source, Target};
use bitanim::pose::Transform;

use super::words::Words;
use crate::Diagnostic;

/// Joints and end sites together.
const MAX_NODES: usize = 32_768;

/// A column of a frame.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Channel {
    pub target: Target,
    pub axis: usize,
}

/// Reads up to and including the word `MOTION`.
pub(super) fn read(words: &mut Words<'_>) -> Result<(Source, Vec<Channel>), Diagnostic> {
    words.expect("HIERARCHY")?;
    let (mut rig, mut channels) = (Source::default(), Vec::new());
    // The innermost joint whose brace is still open.
    let mut open: Option<usize> = None;
    loop {
        match (words.word().to_ascii_uppercase().as_str(), open) {
            ("ROOT", None) | ("JOINT", Some(_)) => {
                let node = next_node(words, &rig)?;
                let mut joint = Joint::new(words.name(), open);
                joint.node = node;
                words.expect("{")?;
                open = Some(rig.joints.len());
                rig.joints.push(joint);
            }
            ("OFFSET", Some(joint)) => rig.joints[joint].translation = offset(words)?,
            ("CHANNELS", Some(joint)) => read_channels(words, joint, &mut channels)?,
            ("END", Some(joint)) => rig.attachments.push(end_site(words, &rig, joint)?),
            ("}", Some(joint)) => open = rig.joints[joint].parent,
            ("MOTION", None) if !rig.joints.is_empty() => return Ok((rig, channels)),
            (_, None) if rig.joints.is_empty() => return Err(words.unexpected("`ROOT`")),
            (_, None) => return Err(words.unexpected("`MOTION`")),
            (_, Some(_)) => {
                return Err(words.unexpected("`OFFSET`, `CHANNELS`, `JOINT`, `End Site` or `}`"));
            }
        }
    }
}

fn next_node(words: &Words<'_>, rig: &Source) -> Result<u32, Diagnostic> {
    let node = rig.joints.len() + rig.attachments.len();
    if node == MAX_NODES {
        let message = format!("there are more joints and end sites than the limit of {MAX_NODES}");
        return Err(words.fault(Code::Limit, message));
    }
    Ok(node as u32)
}

fn offset(words: &mut Words<'_>) -> Result<[f32; 3], Diagnostic> {
    Ok([words.number()?, words.number()?, words.number()?].map(|number| number as f32))
}

fn end_site(words: &mut Words<'_>, rig: &Source, joint: usize) -> Result<Attachment, Diagnostic> {
    let node = next_node(words, rig)?;
    // `Site`, in whose place some exporters write a name.
    words.name();
    words.expect("{")?;
    words.expect("OFFSET")?;
    let place = Transform { translation: offset(words)?, ..Transform::IDENTITY };
    words.expect("}")?;
    let name = format!("{}_end", rig.joints[joint].name);
    Ok(Attachment::new(name, node, Some(joint), place.to_matrix()))
}

fn read_channels(
    words: &mut Words<'_>,
    joint: usize,
    channels: &mut Vec<Channel>,
) -> Result<(), Diagnostic> {
    let first = channels.len();
    for _ in 0..words.count("the number of channels")? {
        let channel = channel(&words.word().to_ascii_lowercase(), joint);
        let channel = channel.ok_or_else(|| words.unexpected("a channel, such as `Zrotation`"))?;
        // An axis may come twice in a rotation, as in Z, X, Z.
        let is_rotation = matches!(channel.target, Target::Rotation(_));
        if !is_rotation && channels[first..].contains(&channel) {
            return Err(words.fault(Code::Syntax, "the joint already has this channel"));
        }
        channels.push(channel);
    }
    Ok(())
}

fn channel(name: &str, joint: usize) -> Option<Channel> {
    let (axis, property) = name.split_at_checked(1)?;
    let target = match property {
        "position" => Target::Translation(joint),
        "rotation" => Target::Rotation(joint),
        "scale" => Target::Scale(joint),
        _ => return None,
    };
    Some(Channel { target, axis: "xyz".find(axis)? })
}
