//! One file for each command, with its options.

mod check;
mod compile;
mod graph;
mod init;
mod inspect;
mod options;
mod review;
mod run;
mod verdict;
mod view;

pub use check::Check;
pub use compile::Compile;
pub use graph::Graph;
pub use init::Init;
pub use inspect::Inspect;
pub use review::Review;
pub use run::Run;
pub use view::View;
