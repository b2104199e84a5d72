//! As much HTTP as one local page needs, with a bound on the size and the time of each request.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

const MAX_HEAD_BYTES: usize = 32 << 10;
const MAX_HEADERS: usize = 64;
const MAX_BODY_BYTES: usize = 64 << 10;
/// For a whole request to arrive, and for each part of a response to leave.
const PATIENCE: Duration = Duration::from_secs(5);

const SAFETY_HEADERS: &str = "\
    Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Cache-Control: no-store\r\n";

pub struct Request {
    pub method: String,
    /// Without any query.
    pub path: String,
    pub body: Vec<u8>,
    headers: Vec<(String, String)>,
    is_last: bool,
}

impl Request {
    /// Each value of the header with that name.
    pub fn headers(&self, name: &str) -> Vec<&str> {
        let named = self.headers.iter().filter(|(found, _)| found.eq_ignore_ascii_case(name));
        named.map(|(_, value)| value.as_str()).collect()
    }

    fn new(head: &httparse::Request) -> Self {
        let header = |header: &httparse::Header| {
            (header.name.to_owned(), String::from_utf8_lossy(header.value).into_owned())
        };
        let mut request = Self {
            method: head.method.unwrap_or_default().to_owned(),
            path: head.path.and_then(|path| path.split('?').next()).unwrap_or_default().to_owned(),
            body: Vec::new(),
            headers: head.headers.iter().map(header).collect(),
            is_last: head.version == Some(0),
        };
        request.is_last |=
            request.headers("connection").iter().any(|value| value.eq_ignore_ascii_case("close"));
        request
    }

    fn body_length(&self) -> Result<usize, Response> {
        if !self.headers("transfer-encoding").is_empty() {
            return Err(Response::text("411 Length Required", "send a Content-Length"));
        }
        let length = match self.headers("content-length")[..] {
            [] => Some(0),
            [length] => length.parse().ok(),
            _ => None,
        };
        match length {
            Some(length @ ..=MAX_BODY_BYTES) => Ok(length),
            Some(_) => Err(Response::text("413 Content Too Large", "the limit is 64 KiB")),
            None => Err(Response::bad_request("bad Content-Length")),
        }
    }
}

pub struct Response {
    status: &'static str,
    media_type: &'static str,
    body: Vec<u8>,
}

impl Response {
    pub fn ok(media_type: &'static str, body: impl Into<Vec<u8>>) -> Self {
        Self { status: "200 OK", media_type, body: body.into() }
    }

    pub fn text(status: &'static str, message: impl ToString) -> Self {
        Self { status, media_type: "text/plain; charset=utf-8", body: message.to_string().into() }
    }

    pub fn bad_request(cause: impl ToString) -> Self {
        Self::text("400 Bad Request", cause)
    }
}

/// Answers a connection's requests until it closes, stalls or sends something malformed.
pub fn converse(stream: TcpStream, answer: impl Fn(&Request) -> Response) -> io::Result<()> {
    stream.set_nodelay(true)?;
    stream.set_write_timeout(Some(PATIENCE))?;
    let mut connection = Connection { stream, received: Vec::new(), deadline: Instant::now() };
    loop {
        connection.deadline = Instant::now() + PATIENCE;
        let request = match connection.read()? {
            Ok(request) => request,
            Err(refusal) => return connection.refuse(&refusal),
        };
        connection.write(&answer(&request), request.method != "HEAD")?;
        if request.is_last {
            return Ok(());
        }
    }
}

struct Connection {
    stream: TcpStream,
    received: Vec<u8>,
    deadline: Instant,
}

impl Connection {
    fn read(&mut self) -> io::Result<Result<Request, Response>> {
        let (mut request, start) = loop {
            let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
            let mut head = httparse::Request::new(&mut headers);
            match head.parse(&self.received) {
                Ok(httparse::Status::Complete(length)) => break (Request::new(&head), length),
                Ok(_) if self.received.len() < MAX_HEAD_BYTES => self.receive()?,
                Ok(_) | Err(httparse::Error::TooManyHeaders) => {
                    let status = "431 Request Header Fields Too Large";
                    return Ok(Err(Response::text(status, "the limit is 64 headers in 32 KiB")));
                }
                Err(error) => return Ok(Err(Response::bad_request(error))),
            }
        };
        let end = match request.body_length() {
            Ok(length) => start + length,
            Err(refusal) => return Ok(Err(refusal)),
        };
        while self.received.len() < end {
            self.receive()?;
        }
        request.body = self.received.drain(..end).skip(start).collect();
        Ok(Ok(request))
    }

    fn receive(&mut self) -> io::Result<()> {
        // A timeout of zero is an error, which is what a missed deadline should be.
        let time_left = self.deadline.saturating_duration_since(Instant::now());
        self.stream.set_read_timeout(Some(time_left))?;
        let mut piece = [0; 4096];
        match self.stream.read(&mut piece)? {
            0 => Err(io::ErrorKind::UnexpectedEof.into()),
            length => self.received.write_all(&piece[..length]),
        }
    }

    fn write(&mut self, response: &Response, with_body: bool) -> io::Result<()> {
        let Response { status, media_type, body } = response;
        let head = format!(
            "HTTP/1.1 {status}\r\nContent-Type: {media_type}\r\nContent-Length: {}\r\n\
             {SAFETY_HEADERS}\r\n",
            body.len(),
        );
        self.stream.write_all(head.as_bytes())?;
        self.stream.write_all(if with_body { body } else { &[] })
    }

    /// Closing with input unread would reset the connection, and could lose the refusal.
    fn refuse(&mut self, refusal: &Response) -> io::Result<()> {
        self.write(refusal, true)?;
        self.stream.shutdown(Shutdown::Write)?;
        while self.receive().is_ok() {
            self.received.clear();
        }
        Ok(())
    }
}
