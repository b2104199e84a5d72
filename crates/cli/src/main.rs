//! The `bitanim` command.

fn main() {}
