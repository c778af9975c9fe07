//! The playground's server.
//!
//! Grammars are compiled and run in a worker process, which is killed when a request takes too long. So no grammar can
//! hang the server or crash it.

mod advice;
mod aids;
mod answer;
mod examples;
mod http;
mod sentence;
mod worker;

use std::io::Write;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::json;
use spinney_build::Grammar;
use spinney_lsp::internal::lock;

pub use self::examples::Own;
use self::http::{Request, Response};
use self::worker::Worker;
pub use self::worker::work;
use crate::terminal::{Failure, Outcome};

const DEFAULT_PORT: u16 = 7878;
const MOST_CONNECTIONS: usize = 64;

pub struct Setup {
    pub own: Option<Own>,
    /// Its options and search path.
    pub grammar: Grammar,
}

pub fn serve(setup: &Setup, port: Option<u16>) -> Outcome {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let listener = port.map_or_else(|| bind(DEFAULT_PORT).or_else(|_| bind(0)), bind);
    let listener =
        listener.map_err(|error| Failure::about(format_args!("cannot listen on port {}", port.unwrap_or(0)), error))?;
    let server = Server { setup, worker: Mutex::default(), connections: AtomicUsize::new(0) };
    writeln!(std::io::stdout(), "http://127.0.0.1:{}/", listener.local_addr()?.port())?;
    std::thread::scope(|scope| {
        loop {
            let Ok((stream, _)) = listener.accept() else { continue };
            if server.connections.load(Ordering::Relaxed) < MOST_CONNECTIONS {
                server.connections.fetch_add(1, Ordering::Relaxed);
                let server = &server;
                scope.spawn(move || {
                    http::exchange(&stream, |request| server.respond(request));
                    server.connections.fetch_sub(1, Ordering::Relaxed);
                });
            }
        }
    })
}

/// Whether a `Host` header names this machine. Its port may be any, since the browser may be behind a forwarded one.
fn is_local(host: &str) -> bool {
    let name = host.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok()).map_or(host, |(name, _)| name);
    ["127.0.0.1", "localhost", "[::1]"].iter().any(|local| local.eq_ignore_ascii_case(name))
}

struct Server<'a> {
    setup: &'a Setup,
    worker: Mutex<Worker>,
    connections: AtomicUsize,
}

impl Server<'_> {
    fn respond(&self, request: &Request) -> Result<Response, Response> {
        // A page elsewhere can send requests here, or point its own name at this address. It can fake neither header.
        let host = request.header("host").filter(|host| is_local(host)).ok_or(Response::refusal(403, "wrong Host"))?;
        if request.header("origin").is_some_and(|origin| !origin.eq_ignore_ascii_case(&format!("http://{host}"))) {
            return Err(Response::refusal(403, "wrong Origin"));
        }
        Ok(match (request.method.as_str(), request.path.as_str()) {
            ("GET" | "HEAD", "/examples") => {
                // A page that is loaded anew is to see the imported files as they are now.
                *lock(&self.worker) = Worker::default();
                Response::ok("application/json", json!(examples::all(self.setup.own.as_ref())).to_string())
            }
            ("GET" | "HEAD", path) => asset(path).ok_or(Response::refusal(404, "not found"))?,
            ("POST", "/run")
                if request.header("content-type").is_some_and(|kind| kind.starts_with("application/json")) =>
            {
                let question: answer::Question =
                    serde_json::from_slice(&request.body).map_err(|_| Response::refusal(400, "malformed request"))?;
                let mut worker = lock(&self.worker);
                Response::ok(
                    "application/json",
                    worker.ask(&question).unwrap_or_else(|failure| json!({"failure": failure}).to_string()),
                )
            }
            ("POST", "/run") => Response::refusal(415, "the body must be JSON"),
            _ => Response::refusal(404, "not found"),
        })
    }
}

fn asset(path: &str) -> Option<Response> {
    macro_rules! scripts {
        ($($name:literal)*) => {
            [$((concat!("/", $name, ".js"), include_str!(concat!("../../assets/", $name, ".js")))),*]
        };
    }
    let scripts =
        scripts!("app" "desk" "dom" "editor" "indent" "link" "outline" "panes" "problems" "result" "store" "zoom");
    match path {
        "/" => Some(Response::ok("text/html", include_str!("../../assets/index.html"))),
        "/style.css" => Some(Response::ok("text/css", include_str!("../../assets/style.css"))),
        _ => scripts.into_iter().find(|script| script.0 == path).map(|(_, text)| Response::ok("text/javascript", text)),
    }
}
