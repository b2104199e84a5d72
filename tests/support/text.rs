//! RON as tests write it.

use bitanim::definition::Definition;
use ron::extensions::Extensions;
use serde::de::DeserializeOwned;

pub fn parse(text: &str) -> Definition {
    parse_part(text)
}

/// Any value that a definition can hold.
pub fn parse_part<T: DeserializeOwned>(text: &str) -> T {
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    options.from_str(text).unwrap_or_else(|error| panic!("{error} in {text}"))
}
