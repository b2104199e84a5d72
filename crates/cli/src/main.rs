//! The `bitanim` command.

mod commands;
mod console;
mod failure;
mod graph;
mod inspect;
mod json;
mod measure;
mod output;
mod progress;
mod review;
mod run;
mod starter;
mod view;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Compiles, runs, checks and draws animation state machines.
#[derive(Parser)]
#[command(name = "bitanim", bin_name = "bitanim", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write a starter definition for a character, from its measured clips
    Init(commands::Init),
    /// List what a character or a blob holds, and measure its clips
    Inspect(commands::Inspect),
    /// Find the mistakes in a definition
    Check(commands::Check),
    /// Play the character, and find pops, seams in loops and sliding feet
    Review(commands::Review),
    /// Play a script on a definition or a blob, and print what happens
    Run(commands::Run),
    /// Watch and tune a definition live, in a browser
    View(commands::View),
    /// Draw a definition as SVG, DOT or Mermaid
    Graph(commands::Graph),
    /// Turn a definition, or a character's clips alone, into a blob
    Compile(commands::Compile),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Init(command) => command.execute(),
        Command::Inspect(command) => command.execute(),
        Command::Check(command) => command.execute(),
        Command::Review(command) => command.execute(),
        Command::Run(command) => command.execute(),
        Command::View(command) => command.execute(),
        Command::Graph(command) => command.execute(),
        Command::Compile(command) => command.execute(),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
