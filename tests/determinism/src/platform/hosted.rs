//! A program for any operating system.

extern crate std;

pub fn main() {
    std::println!("{}", crate::run::run());
}
