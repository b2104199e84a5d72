//! Who may ask, and what each path answers.

use std::error::Error;
use std::net::TcpListener;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

use serde::{Deserialize, Serialize};

use super::build::Build;
use super::command::Command;
use super::frame::Frame;
use super::http::{self, Request, Response};
use super::outline::Outline;
use super::session::Session;
use super::{Watcher, files};
use crate::failure::Outcome;
use crate::graph::{Drawing, layer_svg};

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

#[derive(Deserialize)]
struct FrameRequest {
    commands: Vec<Command>,
    since: u64,
    pad: Option<usize>,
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
        self.route(request).unwrap_or_else(Response::bad_request)
    }

    fn route(
        &self,
        Request { method, path, body, .. }: &Request,
    ) -> Result<Response, Box<dyn Error>> {
        Ok(match (method.as_str(), path.as_str()) {
            ("POST", "/frame") => self.frame(serde_json::from_slice(body)?)?,
            ("GET", "/outline") => json(&Outline::new(&self.session())),
            ("GET", "/scene") => {
                Response::ok("application/octet-stream", &self.build().scene.bytes[..])
            }
            ("POST", "/graph") => {
                let (build, drawing): (_, Drawing) = (self.build(), serde_json::from_slice(body)?);
                json(&layer_svg(build.project.file().definition(), &drawing))
            }
            ("POST", "/field") => {
                let pad: usize = serde_json::from_slice(body)?;
                json(&self.build().pads.get(pad).and_then(|pad| pad.field()))
            }
            ("POST", "/clip") => {
                let name: String = serde_json::from_slice(body)?;
                json(&self.build().shelf.details(&name)?)
            }
            ("POST", "/clip/pose") => {
                let (name, phase): (String, f32) = serde_json::from_slice(body)?;
                let build = self.build();
                json(&build.shelf.pose(&name, phase, &build.scene)?)
            }
            ("POST", "/review") => {
                let (version, build) = self.versioned_build();
                json(&build.findings.status(version, &build.layers))
            }
            ("POST", "/replay") => {
                match (serde_json::from_slice::<(u64, _)>(body)?, self.versioned_build()) {
                    ((asked, finding), (version, build)) if version == asked => {
                        json(&build.findings.replay(finding, &build.scene)?)
                    }
                    _ => Response::bad_request("that finding is of an earlier save"),
                }
            }
            ("GET" | "HEAD", path) if let Some((media_type, text)) = files::find(path) => {
                Response::ok(media_type, text)
            }
            _ => Response::text("404 Not Found", "there is no such page"),
        })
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

    fn frame(&self, request: FrameRequest) -> Result<Response, bitanim::Error> {
        let FrameRequest { commands, since, pad } = request;
        let mut session = self.session();
        commands.into_iter().try_for_each(|command| session.obey(command))?;
        session.catch_up()?;
        Ok(json(&Frame::new(&session, since, pad)?))
    }

    /// For slow work, which then holds up neither frames nor a reload.
    fn build(&self) -> Arc<Build> {
        self.versioned_build().1
    }

    fn versioned_build(&self) -> (u64, Arc<Build>) {
        let session = self.session();
        (session.version, Arc::clone(&session.build))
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
