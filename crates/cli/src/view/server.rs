//! Who may ask, and what each path answers.

use std::net::TcpListener;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use serde::Serialize;

use super::build::Build;
use super::http::{self, Request, Response};
use super::protocol::{Frame, FrameRequest, Outline};
use super::session::Session;
use super::{Watcher, files};
use crate::failure::Outcome;

/// Each has a thread, so that one that stalls holds up no other.
const MAX_CONNECTIONS: usize = 256;

/// Serves the page, and swaps in each save, until the process is stopped.
pub fn serve(listener: &TcpListener, port: u16, mut watcher: Watcher, build: Build) -> Outcome {
    let server = &Server { port, session: Mutex::new(Session::new(build)?) };
    let connections = &AtomicUsize::new(0);
    thread::scope(|scope| {
        scope.spawn(move || {
            loop {
                let save = watcher.next_save();
                server.session().reload(save);
            }
        });
        let incoming = listener.incoming().flatten();
        for stream in incoming.filter(|_| connections.load(Relaxed) < MAX_CONNECTIONS) {
            connections.fetch_add(1, Relaxed);
            scope.spawn(move || {
                // However a connection ends, there is no one to tell.
                let _ = http::converse(stream, |request| server.answer(request));
                connections.fetch_sub(1, Relaxed);
            });
        }
    });
    Ok(())
}

struct Server {
    port: u16,
    session: Mutex<Session>,
}

impl Server {
    fn answer(&self, request: &Request) -> Response {
        if !self.is_own(request) {
            let advice = format!("only http://127.0.0.1:{}/ may use this server", self.port);
            return Response::text("403 Forbidden", advice);
        }
        match (request.method.as_str(), request.path.as_str()) {
            ("POST", "/frame") => self.frame(&request.body).unwrap_or_else(Response::bad_request),
            ("GET", "/outline") => json(&Outline::new(&self.session())),
            ("GET", "/scene") => {
                Response::ok("application/octet-stream", &self.session().build.scene.bytes[..])
            }
            ("GET" | "HEAD", path) if let Some((media_type, text)) = files::find(path) => {
                Response::ok(media_type, text)
            }
            _ => Response::text("404 Not Found", "there is no such page"),
        }
    }

    /// Another site can point its name at loopback, which `Host` shows, or send its own requests
    /// here, which `Origin` shows.
    fn is_own(&self, request: &Request) -> bool {
        let [host] = request.headers("host")[..] else { return false };
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        let is_same = |origin: &&str| origin.strip_prefix("http://") == Some(host);
        (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost"))
            && port.parse() == Ok(self.port)
            && request.headers("origin").iter().all(is_same)
    }

    fn frame(&self, body: &[u8]) -> Result<Response, Box<dyn std::error::Error>> {
        let FrameRequest { commands, since } = serde_json::from_slice(body)?;
        let mut session = self.session();
        commands.into_iter().try_for_each(|command| session.obey(command))?;
        session.catch_up()?;
        Ok(json(&Frame::new(&session, since)?))
    }

    fn session(&self) -> MutexGuard<'_, Session> {
        self.session.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn json(value: &impl Serialize) -> Response {
    match serde_json::to_vec(value) {
        Ok(body) => Response::ok("application/json", body),
        Err(error) => Response::text("500 Internal Server Error", error),
    }
}
