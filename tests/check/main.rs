//! For each diagnostic, a machine that raises it and a near miss that does not.

mod deadlock;
mod errors;
mod exactness;
mod flicker;
mod helpers;
mod scale;
mod source;
mod warnings;
