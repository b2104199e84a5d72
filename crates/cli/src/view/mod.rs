//! The live viewer: a server that runs the machine, and in `page/` the page that shows it.

mod blends;
mod build;
mod character;
mod command;
mod exits;
mod files;
mod findings;
mod frame;
mod history;
mod http;
mod inputs;
mod layers;
mod outline;
mod pads;
mod pose;
mod scene;
mod server;
mod session;
mod shelf;
mod watch;

pub use server::serve;
pub use watch::Watcher;
