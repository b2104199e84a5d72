//! The live viewer: a server that runs the machine, and in `page/` the page that shows it.

mod build;
mod character;
mod exits;
mod files;
mod history;
mod http;
mod inputs;
mod layers;
mod protocol;
mod scene;
mod server;
mod session;
mod watch;

pub use server::serve;
pub use watch::Watcher;
