//! Turns a definition and its clips into a blob: [`bake`] the clips, if there are any, and then run
//! a [`Compiler`].

mod bake;
mod compiler;
mod diagnostic;
mod emit;
mod lint;
mod model;
mod outline;
mod resolve;
mod suggest;

pub use bake::{BakeError, BakedClips, ClipReport, Deviation, bake, bake_within};
#[doc(hidden)]
pub use bake::{BakedClip, Baker};
pub use compiler::{CompileError, Compiled, Compiler};
pub use diagnostic::{Diagnostic, Place, Severity, Step};
#[doc(hidden)]
pub use suggest::{name_hint, nearest_name};
