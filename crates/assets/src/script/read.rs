//! Reading a script.

use std::path::Path;

use bitanim::definition::Code;

use super::{Command, Value, Word, words};
use crate::text::hints::{self, quote};
use crate::text::{self, Text};
use crate::{Diagnostic, MAX_TEXT_BYTES, file};

/// Each command, and the words that follow it.
const USAGE: [(&str, &[&str]); 7] = [
    ("set", &["PARAMETER", "VALUE"]),
    ("fire", &["TRIGGER"]),
    ("finish", &["LAYER"]),
    ("play", &["LAYER", "STATE", "[SECONDS]"]),
    ("tick", &["DT", "[COUNT]"]),
    ("save", &[]),
    ("restore", &[]),
];

/// A parsed script. It keeps its text, to show where a mistake is.
#[derive(Clone, Debug)]
pub struct Script {
    text: Text,
    commands: Vec<Command>,
}

impl Script {
    /// Reads and parses a file of at most [`MAX_TEXT_BYTES`].
    ///
    /// # Errors
    ///
    /// The file is unreadable or too large, or a line is not a command. Names are not checked here.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        Self::parse(&path, &file::read(path.as_ref(), MAX_TEXT_BYTES)?)
    }

    /// Parses a script that is already in memory. `path` only names it in diagnostics.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn parse(path: impl AsRef<Path>, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let text = text::decode(path.as_ref(), bytes, MAX_TEXT_BYTES)?;
        let mut script = Self { text, commands: Vec::new() };
        let mut saved = false;
        for number in 1..=script.text.as_str().lines().count() {
            let words = words::split(&script.text, script.text.line(number))?;
            let Some((verb, arguments)) = words.split_first() else { continue };
            let command = script.command(verb, arguments)?;
            saved |= command == Command::Save;
            if command == Command::Restore && !saved {
                return Err(script.error(
                    verb,
                    Code::BadValue,
                    "`restore` comes before any `save`",
                ));
            }
            script.commands.push(command);
        }
        Ok(script)
    }

    /// The commands, in order.
    pub fn commands(&self) -> &[Command] {
        &self.commands
    }

    /// A diagnostic at one of this script's words, such as a name that the machine lacks.
    pub fn error(&self, word: &Word, code: Code, message: impl AsRef<str>) -> Diagnostic {
        self.text.diagnostic(code, word.span.clone(), message)
    }

    fn command(&self, verb: &Word, arguments: &[Word]) -> Result<Command, Diagnostic> {
        Ok(match (verb.as_str(), arguments) {
            ("set", [parameter, value]) => {
                Command::Set { parameter: parameter.clone(), value: self.value(value)? }
            }
            ("fire", [trigger]) => Command::Fire { trigger: trigger.clone() },
            ("finish", [layer]) => Command::Finish { layer: layer.clone() },
            ("play", [layer, state, fade @ ..]) if fade.len() <= 1 => {
                let seconds = fade.first().map_or(Ok(0.0), |word| self.seconds(word, "a fade"))?;
                Command::Play { layer: layer.clone(), state: state.clone(), seconds }
            }
            ("tick", [dt, count @ ..]) if count.len() <= 1 => Command::Tick {
                dt: self.seconds(dt, "a tick's dt")?,
                count: count.first().map_or(Ok(1), |word| self.count(word))?,
            },
            ("save", []) => Command::Save,
            ("restore", []) => Command::Restore,
            _ => return Err(self.misuse(verb, arguments)),
        })
    }

    fn misuse(&self, verb: &Word, arguments: &[Word]) -> Diagnostic {
        let Some((name, wanted)) = USAGE.iter().find(|(name, _)| *name == verb.as_str()) else {
            let message = hints::unknown("command", verb.as_str(), &USAGE.map(|(name, _)| name));
            return self.error(verb, Code::Syntax, message);
        };
        let usage = [&[*name], *wanted].concat().join(" ");
        let (word, message) = match arguments.get(wanted.len()) {
            Some(extra) => {
                let hint = "a name with spaces goes in double quotes, and `#` starts a comment";
                (extra, format!("too many words for `{usage}`; {hint}"))
            }
            None => (verb, format!("too few words for `{usage}`")),
        };
        self.error(word, Code::Syntax, message)
    }

    fn value(&self, word: &Word) -> Result<Value, Diagnostic> {
        let flag = word.as_str().to_ascii_lowercase();
        if flag.parse::<bool>().is_err() {
            self.number(word, "a number, `true` or `false`")?;
        } else if flag != word.as_str() {
            return Err(self.error(word, Code::Syntax, format!("write `{flag}` in lower case")));
        }
        Ok(Value(word.clone()))
    }

    fn number(&self, word: &Word, wanted: &str) -> Result<f32, Diagnostic> {
        let text = word.as_str();
        let (code, message) = match text.parse::<f32>() {
            Ok(number) if number.is_finite() => return Ok(number),
            Ok(_) => {
                let cause = "is not finite: NaN, infinity and numbers past 3.4e38 are refused";
                (Code::BadValue, format!("{} {cause}", quote(text)))
            }
            Err(_) if !text.ends_with(',') && text.replace(',', ".").parse::<f32>().is_ok() => {
                (Code::Syntax, hints::decimal_comma(text))
            }
            Err(_) => (Code::Syntax, format!("expected {wanted}, found {}", quote(text))),
        };
        Err(self.error(word, code, message))
    }

    fn seconds(&self, word: &Word, what: &str) -> Result<f32, Diagnostic> {
        let seconds = self.number(word, "a number of seconds")?;
        if seconds < 0.0 {
            return Err(self.error(word, Code::BadValue, format!("{what} cannot be negative")));
        }
        // This makes `-0` a plain zero.
        Ok(seconds.abs())
    }

    fn count(&self, word: &Word) -> Result<u32, Diagnostic> {
        word.as_str().parse().map_err(|_| {
            let (most, found) = (u32::MAX, quote(word.as_str()));
            let message = format!("a tick's count is a whole number from 0 to {most}, not {found}");
            self.error(word, Code::BadValue, message)
        })
    }
}
