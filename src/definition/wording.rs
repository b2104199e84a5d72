//! Conditions and actions in a designer's words, for graphs and messages.

use core::fmt::{self, Display, Formatter};

use super::{Action, Condition};

/// A short form, such as `speed > 0.5 and not grounded`. It is for people: nothing parses it.
impl Display for Condition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::FloatGreaterThan { param, threshold } => {
                write!(f, "{} > {threshold}", Name(param))
            }
            Self::FloatLessThan { param, threshold } => write!(f, "{} < {threshold}", Name(param)),
            Self::IntEquals { param, value } => write!(f, "{} = {value}", Name(param)),
            Self::IntNotEquals { param, value } => write!(f, "{} != {value}", Name(param)),
            Self::IntGreaterThan { param, value } => write!(f, "{} > {value}", Name(param)),
            Self::IntLessThan { param, value } => write!(f, "{} < {value}", Name(param)),
            Self::BoolTrue { param } if param.parse::<u32>().is_ok() => write!(f, "flag {param}"),
            Self::BoolTrue { param } => write!(f, "{}", Name(param)),
            Self::BoolFalse { param } => write!(f, "not {}", Self::flag(param)),
            Self::Trigger { param } => write!(f, "{} fired", Name(param)),
            Self::ClipFinished => f.write_str("clip finished"),
            Self::PlayedAtLeast { cycles } => write!(f, "played >= {cycles}"),
            Self::InStateFor { seconds } => write!(f, "after {seconds} s"),
            Self::PhaseBetween { from, to } => write!(f, "phase {from} to {to}"),
            Self::InState { layer, state } => write!(f, "{} in {}", Name(layer), Name(state)),
            Self::Guard(name) => write!(f, "{}?", Name(name)),
            Self::Any(list) => join(f, list, " or ", "never"),
            Self::All(list) => join(f, list, " and ", "always"),
            Self::Not(inner) => match unwrapped(inner) {
                word @ (Self::BoolTrue { .. } | Self::Guard(_)) => write!(f, "not {word}"),
                phrase => write!(f, "not ({phrase})"),
            },
        }
    }
}

/// A short form, such as `emit step` or `combo := 2`.
impl Display for Action {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Emit(name) => write!(f, "emit {}", Name(name)),
            Self::SetBool { param, value } => write!(f, "{} := {value}", Name(param)),
            Self::SetInt { param, value } => write!(f, "{} := {value}", Name(param)),
            Self::SetFloat { param, value } => write!(f, "{} := {value}", Name(param)),
        }
    }
}

fn join(f: &mut Formatter<'_>, list: &[Condition], word: &str, empty: &str) -> fmt::Result {
    match list {
        [] => return f.write_str(empty),
        [only] => return only.fmt(f),
        _ => {}
    }
    for (index, condition) in list.iter().enumerate() {
        let word = if index == 0 { "" } else { word };
        match unwrapped(condition) {
            Condition::Any(inner) | Condition::All(inner) if !inner.is_empty() => {
                write!(f, "{word}({condition})")?;
            }
            _ => write!(f, "{word}{condition}")?,
        }
    }
    Ok(())
}

/// Looks through lists of one, which read as their only member.
fn unwrapped(mut condition: &Condition) -> &Condition {
    while let Condition::Any(list) | Condition::All(list) = condition
        && let [only] = list.as_slice()
    {
        condition = only;
    }
    condition
}

/// A user's name, quoted where it could be taken for part of the sentence.
struct Name<'a>(&'a str);

impl Display for Name<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let is_word = self.0.chars().all(|c| c.is_alphanumeric() || "_-./".contains(c));
        if is_word && !matches!(self.0, "" | "and" | "or" | "not" | "always" | "never") {
            f.write_str(self.0)
        } else {
            write!(f, "{:?}", self.0)
        }
    }
}
