//! The command's flags, exit statuses and output formats, as `commands.json` recorded them, and the playground's routes.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::{json, Value};

use crate::SUMS;

pub fn run(spinney: &Path) {
    let folder = tempfile::tempdir().unwrap();
    let recording: Value = serde_json::from_str(include_str!("../commands.json")).unwrap();
    for (name, text) in recording["files"].as_object().unwrap() {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text.as_str().unwrap()).unwrap();
    }
    for call in recording["calls"].as_array().unwrap() {
        replay(Command::new(spinney).current_dir(&folder), call);
    }
    playground(Command::new(spinney).current_dir(&folder));
}

/// A call has its `arguments` and `status`, and perhaps its output: the whole `text`, its `start`, its `json`, or
/// JSON of the same `shape`. Later releases may add fields to JSON.
fn replay(command: &mut Command, call: &Value) {
    let arguments = call["arguments"].as_str().unwrap();
    let output = command.args(arguments.split(' ')).stdin(Stdio::null()).output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    let context = format!("{arguments}\n{printed}\n{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(json!(output.status.code()), call["status"], "{context}");
    assert!(call["text"].as_str().is_none_or(|text| printed == text), "{context}");
    assert!(call["start"].as_str().is_none_or(|start| printed.starts_with(start)), "{context}");
    for (key, with_values) in [("json", true), ("shape", false)] {
        if let Some(recorded) = call.get(key) {
            assert!(covers(&serde_json::from_str(&printed).unwrap(), recorded, with_values), "{context}");
        }
    }
}

fn covers(found: &Value, recorded: &Value, with_values: bool) -> bool {
    match (found, recorded) {
        (Value::Object(found), Value::Object(recorded)) => {
            recorded.iter().all(|(key, value)| found.get(key).is_some_and(|found| covers(found, value, with_values)))
        }
        (Value::Array(found), Value::Array(recorded)) if with_values => {
            found.len() == recorded.len() && found.iter().zip(recorded).all(|(found, value)| covers(found, value, true))
        }
        (Value::Array(found), Value::Array(recorded)) => {
            recorded.iter().all(|value| found.iter().any(|found| covers(found, value, false)))
        }
        _ if with_values => found == recorded,
        _ => std::mem::discriminant(found) == std::mem::discriminant(recorded),
    }
}

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

fn playground(command: &mut Command) {
    command.args(["playground", "Sums.sdf", "--port", "0"]).stdout(Stdio::piped());
    let mut server = Server(command.spawn().unwrap());
    let url = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let host = url.trim_start_matches("http://").trim_end_matches('/');
    let ask = |route: &str, body: &str| {
        let mut stream = TcpStream::connect(host).unwrap();
        let headers = format!("Host: {host}\r\nContent-Type: application/json\r\nContent-Length: {}", body.len());
        write!(stream, "{route} HTTP/1.1\r\n{headers}\r\nConnection: close\r\n\r\n{body}").unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        assert!(response.starts_with("HTTP/1.1 200"), "{route}: {response}");
        response.split_once("\r\n\r\n").unwrap().1.to_owned()
    };
    let as_json = |body: String| serde_json::from_str::<Value>(&body).unwrap();
    assert!(ask("GET /", "").contains("<html"));
    assert_eq!(as_json(ask("GET /examples", ""))[0]["name"], "Sums.sdf");
    let question =
        json!({"grammar": SUMS, "input": "a+b+c", "shipped": false, "gll": false, "tab": "outline", "focus": ""});
    assert_eq!(as_json(ask("POST /run", &question.to_string()))["parse"]["count"], "2");
}
