//! Reads and writes messages.
//!
//! The reader of lsp-server stops at the first bad message, and allocates whatever length a header states. This one
//! passes over what it cannot read, up to the next header.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, ResponseError};
use serde_json::{Value, json};

use super::refusal;

const LENGTH_HEADER: &str = "content-length:";
const LONGEST_BODY: u64 = 1 << 30;
const LONGEST_LINE: u64 = 1 << 20;

/// A message that could not be read.
pub(super) struct Malformed {
    /// Null if not even that could be.
    pub id: Value,
    pub error: ResponseError,
}

/// None at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    let length = match read_header(input)? {
        Some(length @ ..=LONGEST_BODY) => length,
        _ => return Some(Err(unreadable("the header has no length that can be right"))),
    };
    let mut body = Vec::new();
    let is_whole = input.take(length).read_to_end(&mut body).ok()? as u64 == length;
    is_whole.then(|| decode(&String::from_utf8_lossy(&body)))
}

/// Returns the length that it states, if that is a number.
fn read_header(input: &mut impl BufRead) -> Option<Option<u64>> {
    let mut length = None;
    loop {
        let mut bytes = Vec::new();
        input.take(LONGEST_LINE).read_until(b'\n', &mut bytes).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&bytes).to_ascii_lowercase();
        // What is left of a bad message may stand before the header, on its line.
        if let Some((_, number)) = line.rsplit_once(LENGTH_HEADER) {
            length = Some(number.trim().parse().ok());
        } else if line.trim().is_empty() && length.is_some() {
            return length;
        }
    }
}

fn decode(body: &str) -> Result<Message, Malformed> {
    let value = serde_json::from_str::<Value>(body).or_else(|_| serde_json::from_str(&without_lone_surrogates(body)));
    let mut value = value.map_err(|error| unreadable(&format!("the message is not JSON: {error}")))?;
    let id = value.get("id").cloned().unwrap_or_default();
    let message = match (value.get("method").is_some(), id.is_null()) {
        (true, true) => serde_json::from_value(value.take()).map(Message::Notification),
        (true, false) => serde_json::from_value(value.take()).map(Message::Request),
        (false, _) => serde_json::from_value(value.take()).map(Message::Response),
    };
    message.map_err(|error| Malformed {
        id: Some(id).filter(|id| id.is_number() || id.is_string()).unwrap_or_default(),
        error: refusal(ErrorCode::InvalidRequest, format!("the message is not of the protocol: {error}")),
    })
}

fn unreadable(message: &str) -> Malformed {
    Malformed { id: Value::Null, error: refusal(ErrorCode::ParseError, message) }
}

/// An editor can hold half of a UTF-16 pair, which Rust cannot. U+FFFD is as long, so positions stay right.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |escape: &str| u16::from_str_radix(escape.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::new();
    let mut rest = json;
    while let Some(start) = rest.find('\\') {
        let escape = &rest[start..];
        let length = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 12,
            (Some(0xD800..=0xDFFF), _) => {
                mended.extend([&rest[..start], "\u{FFFD}"]);
                rest = &escape[6..];
                continue;
            }
            _ if escape.starts_with("\\\\") => 2,
            _ => 1,
        };
        mended.push_str(&rest[..start + length]);
        rest = &escape[length..];
    }
    mended + rest
}

/// What the server sends.
pub(super) enum Outgoing {
    Message(Message),
    /// The answer to a bad message. A `Message` cannot be without an id.
    Refusal(Malformed),
}

pub(super) fn write(mut output: &mut dyn Write, outgoing: &Outgoing) -> io::Result<()> {
    match outgoing {
        Outgoing::Message(message) => message.write(&mut output),
        Outgoing::Refusal(Malformed { id, error }) => {
            let body = json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string();
            write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
            output.flush()
        }
    }
}
