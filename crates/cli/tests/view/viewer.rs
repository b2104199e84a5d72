//! A running `bitanim view`, and a client for it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use serde_json::{Value, json};
use tempfile::TempDir;

pub const WALKER: &str = r#"(
    clips: [(name: "idle", duration: 1, frames: 4), (name: "walk", duration: 1, events: [(name: "step", at: 0.1)])],
    initial_state: "Idle",
    states: [(name: "Idle", clip: "idle"), (name: "Walk", clip: "walk")],
    transitions: [
        (from: "Idle", to: "Walk", blend_duration: 0.5, conditions: [FloatGreaterThan(param: "speed", threshold: 2)]),
        (from: "Walk", to: "Idle", blend_duration: 0.5, conditions: [Guard("tired")]),
    ],
)"#;

pub fn repository() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
}

pub fn command(definition: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bitanim"));
    command.arg("view").arg(definition);
    command
}

pub struct Viewer {
    pub port: u16,
    pub file: PathBuf,
    process: Child,
    _folder: TempDir,
}

pub struct Reply {
    pub status: u16,
    pub head: String,
    pub body: Vec<u8>,
}

impl Viewer {
    /// Serves the definition, paused before its first tick.
    pub fn new(definition: &str) -> Self {
        Self::with_files(definition, &[])
    }

    pub fn with_files(definition: &str, files: &[(&str, &[u8])]) -> Self {
        let folder = TempDir::new().unwrap();
        let file = folder.path().join("test.anim_fsm.ron");
        fs::write(&file, definition).unwrap();
        files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
        let mut command = command(&file);
        command.args(["--port", "0"]).stdout(Stdio::piped()).stderr(Stdio::null());
        let (mut process, mut url) = (command.spawn().unwrap(), String::new());
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut url).unwrap();
        let port = url.strip_prefix("http://127.0.0.1:").expect("the definition should load");
        let port = port.trim_end_matches(['/', '\n']).parse().unwrap();
        let viewer = Self { port, file, process, _folder: folder };
        viewer.send(json!([{ "pause": true }]));
        viewer
    }

    pub fn connect(&self) -> TcpStream {
        let stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        stream
    }

    /// Sends a request line and headers, as they are, and a body.
    pub fn exchange(&self, head: &str, body: &str) -> Reply {
        let (mut stream, mut bytes) = (self.connect(), Vec::new());
        stream.write_all(format!("{head}\r\nConnection: close\r\n\r\n{body}").as_bytes()).unwrap();
        stream.read_to_end(&mut bytes).unwrap();
        let end = bytes.windows(4).position(|it| it == b"\r\n\r\n").unwrap();
        let head = String::from_utf8(bytes[..end].to_vec()).unwrap();
        Reply { status: head[9..12].parse().unwrap(), head, body: bytes.split_off(end + 4) }
    }

    pub fn request(&self, method_and_path: &str, body: &str) -> Reply {
        let (port, length) = (self.port, body.len());
        let headers = format!("Host: 127.0.0.1:{port}\r\nContent-Length: {length}");
        self.exchange(&format!("{method_and_path} HTTP/1.1\r\n{headers}"), body)
    }

    pub fn outline(&self) -> Value {
        serde_json::from_slice(&self.request("GET /outline", "").body).unwrap()
    }

    pub fn ask(&self, path: &str, question: Value) -> Value {
        let reply = self.request(&format!("POST {path}"), &question.to_string());
        assert_eq!(reply.status, 200, "{}", String::from_utf8_lossy(&reply.body));
        serde_json::from_slice(&reply.body).unwrap()
    }

    /// The frame after those commands.
    pub fn send(&self, commands: Value) -> Value {
        self.ask("/frame", json!({ "commands": commands, "since": 0 }))
    }

    /// The frame after that many sixtieths of a second.
    pub fn step(&self, count: usize) -> Value {
        self.send(json!(vec!["step"; count]))
    }

    /// The first frame that is as wanted.
    pub fn wait_for(&self, is_done: impl Fn(&Value) -> bool) -> Value {
        wait_until(|| self.step(0), is_done)
    }

    /// The first frame of the machine that `save` leads to.
    pub fn reloaded_by(&self, save: impl FnOnce(&Path) -> std::io::Result<()>) -> Value {
        let version = self.step(0)["version"].clone();
        save(&self.file).unwrap();
        self.wait_for(|frame| frame["version"] != version)
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

pub fn wait_until(ask: impl Fn() -> Value, is_done: impl Fn(&Value) -> bool) -> Value {
    let start = Instant::now();
    loop {
        let answer = ask();
        if is_done(&answer) {
            return answer;
        }
        assert!(start.elapsed().as_secs() < 60, "it never happened: {}", answer["errors"]);
        thread::sleep(Duration::from_millis(20));
    }
}

pub fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

#[track_caller]
pub fn assert_near(value: &Value, expected: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() < 1e-4, "{value} is not {expected}");
}
