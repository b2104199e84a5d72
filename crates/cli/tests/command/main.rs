//! Tests of the built command, run as a user runs it.

mod check;
mod compile;
mod constants;
mod files;
mod init;
mod manual;
mod puppet;
mod review;
mod run;
mod sandbox;
mod tools;
