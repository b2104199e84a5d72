//! `bitanim view`.

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;

use clap::Args;

use super::options::ClipsOption;
use crate::failure::{Failure, Outcome};
use crate::view::{Watcher, serve};
use crate::{console, output};

const USUAL_PORT: u16 = 7247;

#[derive(Args)]
pub struct View {
    /// The definition, a `*.anim_fsm.ron` file
    #[arg(value_name = "DEF")]
    definition: PathBuf,
    #[command(flatten)]
    clips: ClipsOption,
    /// The port on 127.0.0.1, or 0 for any [default: 7247, or any if that is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
}

impl View {
    pub fn execute(self) -> Outcome {
        let mut watcher = Watcher::new(self.definition, self.clips.loader().thorough(true));
        let build = watcher.load().map_err(Failure::Input)?;
        let (listener, port) = listen(self.port).map_err(|error| {
            console::say(format_args!("error: cannot listen: {error}; try another --port"));
            Failure::Input(Vec::new())
        })?;
        output::print(format!("http://127.0.0.1:{port}/\n"))?;
        console::say("Open that address in a browser. Saving the file reloads it; Ctrl+C stops.");
        serve(&listener, port, watcher, build)
    }
}

fn listen(port: Option<u16>) -> io::Result<(TcpListener, u16)> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let listener = port.map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind)?;
    let port = listener.local_addr()?.port();
    Ok((listener, port))
}
