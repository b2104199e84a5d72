//! Lines of text: made printable, wrapped and measured with no font at hand.

use std::fmt::Display;

use bitanim_assets::printable;

use super::layout::Size;

/// Wider lines wrap, in multiples of the font size.
const MAX_EMS: f32 = 13.0;
/// A phrase that wraps to more lines is cut short.
const MAX_LINES: usize = 12;

/// What a line is for, which decides how it looks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Name,
    Condition,
    Detail,
    SharedEdge,
    /// Where a transition comes from or goes to, if no line shows it.
    FarEnd,
}

impl Role {
    pub fn font_size(self) -> f32 {
        match self {
            Self::Name => 14.0,
            Self::Condition => 12.0,
            Self::Detail | Self::SharedEdge | Self::FarEnd => 11.0,
        }
    }

    pub fn line_height(self) -> f32 {
        self.font_size() + 4.0
    }

    pub fn width(self, text: &str) -> f32 {
        let boldness = if matches!(self, Self::Condition | Self::Detail) { 1.0 } else { 1.06 };
        ems(text) * self.font_size() * boldness
    }
}

/// The phrases on a state, a group or a transition, from the top down.
#[derive(Clone, Debug, Default)]
pub struct Caption(Vec<(Role, String)>);

impl Caption {
    /// Each under the one before, as alternatives.
    pub fn any_of(captions: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Self::default();
        for Self(mut phrases) in captions {
            if let Some((_, first)) = phrases.first_mut().filter(|_| !all.is_empty()) {
                first.insert_str(0, "or ");
            }
            all.0.append(&mut phrases);
        }
        all
    }

    pub fn push(&mut self, role: Role, phrase: &str) {
        self.0.push((role, printable(phrase)));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The same, under one more phrase.
    pub fn headed(&self, role: Role, phrase: &str) -> Self {
        Self([(role, printable(phrase))].into_iter().chain(self.0.iter().cloned()).collect())
    }

    pub fn without(&self, role: Role) -> Self {
        Self(self.0.iter().filter(|phrase| phrase.0 != role).cloned().collect())
    }

    /// The phrases, wrapped.
    pub fn lines(&self) -> impl Iterator<Item = (Role, String)> {
        self.0.iter().flat_map(|(role, phrase)| wrap(phrase).into_iter().map(|line| (*role, line)))
    }

    /// Every phrase in full, one a line.
    pub fn unabridged(&self) -> String {
        self.0.iter().map(|(_, phrase)| phrase.as_str()).collect::<Vec<_>>().join("\n")
    }

    pub fn size(&self) -> Size {
        self.lines().fold(Size::default(), |size, (role, line)| Size {
            width: size.width.max(role.width(&line).ceil()),
            height: size.height + role.line_height(),
        })
    }
}

pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

fn wrap(phrase: &str) -> Vec<String> {
    let (mut lines, mut rest) = (Vec::new(), phrase);
    loop {
        let mut width = 0.0;
        let Some((full, _)) = rest.char_indices().find(|&(_, c)| {
            width += em(c);
            width > MAX_EMS
        }) else {
            lines.push(rest.to_owned());
            return lines;
        };
        let fits = &rest[..full];
        if lines.len() + 1 == MAX_LINES {
            lines.push(format!("{fits}…"));
            return lines;
        }
        let clause = [" and ", " or ", " · "].iter().filter_map(|word| fits.rfind(word)).max();
        let after_comma = fits.rfind(", ").map(|at| at + 1);
        let space = clause.max(after_comma).or_else(|| fits.rfind(' ')).filter(|&at| at > 0);
        let (line, tail) = rest.split_at(space.unwrap_or(full));
        lines.push(line.to_owned());
        rest = tail.trim_start_matches(" ·").trim_start();
    }
}

fn ems(text: &str) -> f32 {
    text.chars().map(em).sum()
}

/// A character's width in common sans-serif fonts, on the generous side.
fn em(c: char) -> f32 {
    match c {
        ' ' | 'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ';' | '!' | '\'' | '|' | '·' => 0.3,
        'f' | 'r' | 't' | '(' | ')' | '[' | ']' | '/' | '\\' => 0.4,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.97,
        'A'..='Z' => 0.73,
        'a'..='z' => 0.6,
        '\0'..='\x7f' => 0.65,
        '\u{80}'..='\u{7ff}' => 0.78,
        '\u{800}'..='\u{ffff}' => 1.05,
        _ => 1.3,
    }
}
