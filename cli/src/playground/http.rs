//! As much HTTP as one local page needs: one request for each connection, bounded in size and time.

use std::borrow::Cow;
use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

const LARGEST_HEAD: usize = 16 << 10;
const LARGEST_BODY: usize = 4 << 20;
const TIME: Duration = Duration::from_secs(10);

pub struct Request {
    pub method: String,
    pub path: String,
    headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

impl Request {
    /// A header that stands twice has a value that nothing matches.
    pub fn header(&self, name: &str) -> Option<&str> {
        let mut values =
            self.headers.iter().filter(|header| header.0.eq_ignore_ascii_case(name)).map(|header| header.1.as_str());
        values.next().map(|first| if values.next().is_some() { "" } else { first })
    }
}

/// Adds what arrives next to `bytes`.
fn receive(mut stream: &TcpStream, bytes: &mut Vec<u8>, deadline: Instant) -> Result<(), Response> {
    let mut buffer = [0; 16 << 10];
    let read = stream
        .set_read_timeout(Some(deadline.saturating_duration_since(Instant::now())))
        .and_then(|()| stream.read(&mut buffer));
    bytes.extend(
        &buffer[..read
            .ok()
            .filter(|&count| count > 0)
            .ok_or(Response::refusal(408, "the request did not arrive in time"))?],
    );
    Ok(())
}

/// Reads one request and sends the answer, which may be a refusal.
pub fn exchange(stream: &TcpStream, respond: impl FnOnce(&Request) -> Result<Response, Response>) {
    let mut bytes = Vec::new();
    let response = read(stream, &mut bytes).and_then(|request| respond(&request));
    response.unwrap_or_else(|refusal| refusal).send(stream, bytes.starts_with(b"HEAD "));
}

/// `bytes` gets the request's head, or as much of it as came.
fn read(stream: &TcpStream, bytes: &mut Vec<u8>) -> Result<Request, Response> {
    let deadline = Instant::now() + TIME;
    let mut request = loop {
        receive(stream, bytes, deadline)?;
        let mut headers = [httparse::EMPTY_HEADER; 64];
        let mut head = httparse::Request::new(&mut headers);
        match head.parse(bytes).map_err(|_| Response::refusal(400, "malformed request"))? {
            httparse::Status::Partial if bytes.len() > LARGEST_HEAD => {
                return Err(Response::refusal(431, "the headers are too long"));
            }
            httparse::Status::Partial => {}
            httparse::Status::Complete(length) => {
                let headers = head
                    .headers
                    .iter()
                    .map(|header| (header.name.to_owned(), String::from_utf8_lossy(header.value).into_owned()))
                    .collect();
                let path = head.path.unwrap_or("").split('?').next().unwrap_or("").to_owned();
                break Request {
                    method: head.method.unwrap_or("").to_owned(),
                    path,
                    headers,
                    body: bytes[length..].to_vec(),
                };
            }
        }
    };
    let length = request
        .header("content-length")
        .map_or(Ok(0), str::parse)
        .map_err(|_| Response::refusal(400, "malformed length"))?;
    if length > LARGEST_BODY {
        return Err(Response::refusal(413, "the grammar and the input together are larger than 4 MiB"));
    }
    while request.body.len() < length {
        receive(stream, &mut request.body, deadline)?;
    }
    request.body.truncate(length);
    Ok(request)
}

pub struct Response {
    status: u16,
    kind: &'static str,
    body: Cow<'static, str>,
}

impl Response {
    pub fn ok(kind: &'static str, body: impl Into<Cow<'static, str>>) -> Self {
        Self { status: 200, kind, body: body.into() }
    }

    pub fn refusal(status: u16, reason: &'static str) -> Self {
        Self { status, kind: "text/plain", body: reason.into() }
    }

    /// The answer to `HEAD` is that to `GET` without its body.
    fn send(&self, mut stream: &TcpStream, is_head: bool) {
        // Inline styles are those of the pictures.
        let head = format!(
            "HTTP/1.1 {} {}\r\nContent-Type: {}; charset=utf-8\r\nContent-Length: {}\r\nConnection: close\r\nCache-Control: no-store\r\n\
             X-Content-Type-Options: nosniff\r\nContent-Security-Policy: default-src 'none'; script-src 'self'; \
             style-src 'self' 'unsafe-inline'; connect-src 'self'; img-src data:; frame-ancestors 'none'\r\n\r\n",
            self.status,
            if self.status == 200 { "OK" } else { "Refused" },
            self.kind,
            self.body.len()
        );
        let body = if is_head { "" } else { &self.body };
        _ = stream
            .set_write_timeout(Some(TIME))
            .and_then(|()| stream.write_all(&[head.as_bytes(), body.as_bytes()].concat()));
        // Closing with unread data would reset the connection, and the client might never see the refusal.
        _ = stream.shutdown(Shutdown::Write);
        let deadline = Instant::now() + Duration::from_secs(1);
        while self.status != 200 && receive(stream, &mut Vec::new(), deadline).is_ok() {}
    }
}
