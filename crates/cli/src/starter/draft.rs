//! The lists of a definition, as lines of text.

use std::collections::{BTreeMap, BTreeSet};

use heck::ToUpperCamelCase;

use super::pool::Take;

/// The seconds of a fade into an action, and of any other. In either, a joint can turn right
/// round with no pop.
pub const QUICK: f32 = 0.15;
pub const EASY: f32 = 0.25;
const WIDTH: usize = 96;

#[derive(Default)]
pub struct Draft {
    pub parameters: Vec<String>,
    pub states: Vec<String>,
    pub groups: Vec<String>,
    pub transitions: Vec<String>,
    /// The fields to add to each clip.
    pub notes: BTreeMap<String, Vec<String>>,
    /// The state that the character starts in, and comes back to.
    pub home: String,
    /// The parameter that holds its speed, if any state reads one.
    pub speed: Option<String>,
    /// The clips that some state plays.
    pub played: Vec<Take>,
    taken: BTreeSet<String>,
}

impl Draft {
    /// Declares a parameter of that kind, and gives its name.
    pub fn parameter(&mut self, kind: &str, stem: &str, options: &str) -> String {
        let name = self.claim(stem.to_owned(), "_");
        self.parameters.push(format!("{kind}(name: {name:?}{options}),"));
        name
    }

    /// The same, with a word to the reader.
    pub fn explained(&mut self, kind: &str, stem: &str, options: &str, remark: &str) -> String {
        self.parameters.push(format!("// {remark}"));
        self.parameter(kind, stem, options)
    }

    /// A name for a state or a group.
    pub fn name(&mut self, stem: &str) -> String {
        self.claim(stem.to_upper_camel_case(), "")
    }

    /// Adds a state that plays a clip, and gives its name.
    pub fn state(&mut self, stem: &str, take: Take, loops: bool) -> String {
        let name = self.name(stem);
        self.states.push(format!("(name: {name:?}, {}{}),", take.reference, looping(loops)));
        self.played.push(take);
        name
    }

    /// Adds a state that plays one of those named clips, and the int that picks it.
    pub fn selection(&mut self, stem: &str, takes: Vec<Take>, loops: bool) -> String {
        let name = self.name(stem);
        let which = self.explained(
            "Int",
            &format!("which_{stem}"),
            "",
            &format!("Picks the clip that {name} plays."),
        );
        self.states.push(format!(
            "(name: {name:?}{}, select: (param: {which:?}, options: [",
            looping(loops)
        ));
        let options = takes.iter().filter_map(Take::name).enumerate();
        self.states.extend(options.map(|(index, clip)| format!("    {clip:?}, // {index}")));
        self.states.push("])),".to_owned());
        self.played.extend(takes);
        name
    }

    /// Adds a group, unless there is only one member, and gives the name that stands for them.
    pub fn group(&mut self, stem: &str, members: &[String]) -> String {
        if let [only] = members {
            return only.clone();
        }
        let name = self.name(stem);
        let members = members.iter().map(|member| format!("{member:?}"));
        self.groups.extend(wrapped(
            &format!("(name: {name:?}, states: ["),
            members.collect(),
            "]),",
        ));
        name
    }

    pub fn transition(
        &mut self,
        [from, to]: [&str; 2],
        fade: f32,
        priority: u8,
        conditions: &[&str],
    ) {
        let priority =
            if priority == 0 { String::new() } else { format!(" priority: {priority},") };
        let top = format!("(from: {from:?}, to: {to:?}, blend_duration: {fade},{priority}");
        let conditions = conditions.iter().map(|&it| it.to_owned()).collect();
        let lines = wrapped("conditions: [", conditions, "]),");
        match &lines[..] {
            [line] if top.len() + line.len() < WIDTH => {
                self.transitions.push(format!("{top} {line}"))
            }
            _ => self.transitions.extend([top].into_iter().chain(indented(&lines))),
        }
    }

    /// Starts a paragraph of transitions.
    pub fn remark(&mut self, text: &str) {
        self.transitions.extend((!self.transitions.is_empty()).then(String::new));
        self.transitions.push(format!("// {text}"));
    }

    fn claim(&mut self, stem: String, joint: &str) -> String {
        let numbered = (2..).map(|number| format!("{stem}{joint}{number}"));
        let name = [stem.clone()].into_iter().chain(numbered).find(|it| !self.taken.contains(it));
        self.taken.extend(name.clone());
        name.unwrap_or_default()
    }
}

/// A condition on a parameter, such as `Trigger(param: "jump")`.
pub fn test(kind: &str, parameter: &str) -> String {
    format!("{kind}(param: {parameter:?})")
}

/// A list on one line if it fits, and otherwise on as few as it can between its brackets.
pub fn wrapped(open: &str, items: Vec<String>, close: &str) -> Vec<String> {
    let line = format!("{open}{}{close}", items.join(", "));
    if line.len() <= WIDTH - 4 {
        return vec![line];
    }
    let rows = fill(items.iter().map(|item| format!("{item},")), WIDTH - 8);
    [open.to_owned()].into_iter().chain(indented(&rows)).chain([close.to_owned()]).collect()
}

/// Words, as lines of about that width.
pub fn fill(words: impl Iterator<Item = String>, width: usize) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < width => *line += &format!(" {word}"),
            _ => lines.push(word),
        }
    }
    lines
}

pub fn indented(lines: &[String]) -> impl Iterator<Item = String> {
    lines.iter().map(|line| format!("    {line}").trim_end().to_owned())
}

fn looping(loops: bool) -> &'static str {
    if loops { "" } else { ", looping: false" }
}
