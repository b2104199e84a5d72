//! The `bitanim` command.

mod graph;

fn main() {}
