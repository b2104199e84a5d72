//! glTF import, on files that the tests build.

mod file;
mod malformed;
mod meshopt;
mod rigs;
mod valid;
