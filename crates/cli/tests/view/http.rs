//! What the server gives, and to whom.

use std::fs;
use std::io::{Read, Write};

use crate::viewer::{Viewer, WALKER, command, repository};

#[test]
fn serves_every_file_of_the_page_under_a_security_policy() {
    let viewer = Viewer::new(WALKER);
    for file in fs::read_dir(repository().join("crates/cli/src/view/page")).unwrap().flatten() {
        let reply = viewer.request(&format!("GET /{}", file.file_name().display()), "");
        assert_eq!(reply.body, fs::read(file.path()).unwrap(), "{file:?}");
        assert!(
            reply.head.contains("Content-Security-Policy: default-src 'none'; script-src 'self';")
        );
    }
    assert!(viewer.request("GET /?x", "").body.starts_with(b"<!doctype html>"));
    assert_eq!(viewer.request("HEAD /", "").body, b"");
}

#[test]
fn serves_nothing_else() {
    let viewer = Viewer::new(WALKER);
    let absolute = format!("GET {}", viewer.file.display());
    for request in ["GET /test.anim_fsm.ron", "GET /../mod.rs", &absolute, "GET /frame", "PUT /"] {
        assert_eq!(viewer.request(request, "").status, 404, "{request}");
    }
}

#[test]
fn refuses_other_hosts_and_origins() {
    let viewer = Viewer::new(WALKER);
    for (headers, status) in [
        ("Host: localhost:PORT", 200),
        ("Host: 127.0.0.1:PORT\r\nOrigin: http://127.0.0.1:PORT", 200),
        ("Accept: */*", 403),
        ("Host: other.test:PORT", 403),
        ("Host: localhost.other.test:PORT", 403),
        ("Host: 127.0.0.1", 403),
        ("Host: 127.0.0.1:PORT\r\nHost: other.test", 403),
        ("Host: 127.0.0.1:PORT\r\nOrigin: http://other.test", 403),
        ("Host: 127.0.0.1:PORT\r\nOrigin: http://127.0.0.1:1", 403),
        ("Host: 127.0.0.1:PORT\r\nOrigin: null", 403),
    ] {
        let headers = headers.replace("PORT", &viewer.port.to_string());
        let reply = viewer.exchange(&format!("GET /outline HTTP/1.1\r\n{headers}"), "");
        assert_eq!(reply.status, status, "{headers}");
    }
}

#[test]
fn refuses_oversized_and_malformed_requests() {
    let viewer = Viewer::new(WALKER);
    let padding = format!("Padding: {}", "x".repeat(40_000));
    for (header, status) in [
        ("Content-Length: 65537", 413),
        ("Content-Length: -1", 400),
        ("Transfer-Encoding: chunked", 411),
        ("no colon", 400),
        (&padding, 431),
    ] {
        assert_eq!(
            viewer.exchange(&format!("POST /frame HTTP/1.1\r\n{header}"), "").status,
            status
        );
    }
    for command in [r#"{"fire":"nothing"}"#, r#"{"set":["speed",1e300]}"#, r#"{"rate":1e9}"#, "]"] {
        let body = format!(r#"{{"commands":[{command}],"since":0}}"#);
        assert_eq!(viewer.request("POST /frame", &body).status, 400, "{command}");
    }
    assert_eq!(viewer.step(1)["values"][0], 0.0);
}

#[test]
fn a_stalled_connection_holds_up_no_other_and_is_dropped() {
    let viewer = Viewer::new(WALKER);
    let mut stalled = viewer.connect();
    stalled.write_all(b"POST /frame HTTP/1.1\r\nContent-Length: 10\r\n\r\n{").unwrap();
    assert_eq!(viewer.request("GET /", "").status, 200);
    stalled.set_nonblocking(true).unwrap();
    assert!(stalled.read(&mut [0]).is_err(), "it should still be open");
    stalled.set_nonblocking(false).unwrap();
    assert_eq!(stalled.read(&mut [0]).unwrap(), 0);
}

#[test]
fn says_why_it_cannot_start() {
    let viewer = Viewer::new(WALKER);
    let missing = viewer.file.with_file_name("missing.ron");
    for (file, cause) in [(&viewer.file, "try another --port"), (&missing, "no such file")] {
        let output = command(file).args(["--port", &viewer.port.to_string()]).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{output:?}");
    }
}
