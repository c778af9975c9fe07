//! The Language Server Protocol. One thread keeps the documents and speaks to the editor; it computes nothing, so
//! nothing delays typing.
//!
//! - `transport` cuts the input into messages, and `session` acts on them.
//! - `requests` and `reviews` put questions to the service, on the threads of `workers`.
//! - `client` knows what the editor can do, and with `shapes` and `tokens` words the answers for it.
//! - `changes` applies its edits.

mod changes;
mod client;
mod requests;
mod reviews;
mod session;
mod shapes;
#[cfg(unix)]
mod stdout;
mod tokens;
mod transport;
mod workers;

use std::io::{BufReader, Read, Write};
use std::process::ExitCode;
use std::sync::{Arc, mpsc};

use lsp_server::{ErrorCode, Message, RequestId, ResponseError};
use serde::de::DeserializeOwned;
use serde_json::Value;

use self::reviews::Review;
use self::session::Session;
use self::transport::Malformed;
use crate::service::{News, Service};

type Reply = Result<Value, ResponseError>;

/// What the session waits for.
enum Event {
    Received(Message),
    Refused(Malformed),
    EndOfInput,
    Answered(RequestId, Reply),
    Reviewed(Review),
    Refreshed(News),
}

/// Serves standard input and output.
pub fn serve_standard_streams(service: impl Service + 'static) -> ExitCode {
    let input = Box::new(std::io::stdin());
    #[cfg(unix)]
    if let Ok(reserved) = stdout::Reserved::new() {
        return serve(Arc::new(service), input, &mut reserved.stream());
    }
    serve(Arc::new(service), input, &mut std::io::stdout())
}

pub(crate) fn serve(service: Arc<dyn Service>, input: Box<dyn Read + Send>, output: &mut dyn Write) -> ExitCode {
    let (sender, events) = mpsc::channel();
    let mut session = Session::new(service, sender.clone());
    std::thread::spawn(move || {
        let mut input = BufReader::new(input);
        let received = std::iter::from_fn(|| transport::read(&mut input));
        let events = received.map(|message| message.map_or_else(Event::Refused, Event::Received));
        events.chain([Event::EndOfInput]).try_for_each(|event| sender.send(event).ok())
    });
    for event in events {
        session.handle(event);
        if session.outgoing().iter().try_for_each(|message| transport::write(output, message)).is_err() {
            break;
        }
        if let Some(status) = session.status() {
            return status;
        }
    }
    ExitCode::FAILURE
}

fn refusal(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

fn parameters<T: DeserializeOwned>(value: Value) -> Result<T, ResponseError> {
    serde_json::from_value(value).map_err(|error| refusal(ErrorCode::InvalidParams, error.to_string()))
}
