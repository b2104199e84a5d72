//! What a page can ask of the running machine.

use serde::Deserialize;

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Command {
    Pause(bool),
    Rate(f64),
    Step,
    Seek(f64),
    Restart,
    #[serde(untagged)]
    Edit(Edit),
}

/// A change to the character. It goes by name, so that a reload cannot misdirect it.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Edit {
    Set(String, f64),
    Guard(String, bool),
    Fire(String),
    Play(String, String),
    Finish(String),
}
