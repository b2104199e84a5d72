//! Scripts that drive a machine: one command a line, as `bitanim run` plays them.
//!
//! ```
//! use bitanim_assets::script::{Command, Script};
//!
//! let script = Script::parse("tour", b"fire \"big jump\"  # a comment\ntick 0.016 20")?;
//! let [Command::Fire { trigger, .. }, Command::Tick { count, .. }] = script.commands() else {
//!     panic!("expected two commands");
//! };
//! assert_eq!((trigger.as_str(), *count), ("big jump", 20));
//! # Ok::<(), bitanim_assets::Diagnostic>(())
//! ```

mod command;
mod read;
mod words;

pub use command::{Command, Value};
pub use read::Script;
pub use words::Word;
