//! glTF import, on files that the tests build.

mod file;
mod malformed;
mod valid;
