//! Just enough of an editor. It counts in UTF-16, as the protocol does unless told otherwise.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::ops::Range;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread::JoinHandle;
use std::time::Duration;

use serde_json::{Value, json};
use spinney::{Columns, LineIndex};
use spinney_lsp::Server;
use tempfile::TempDir;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(120);
const FOLDER: &str = "föld er#";

pub struct Editor {
    pub folder: TempDir,
    pub capabilities: Value,
    /// The open texts, by file name.
    texts: BTreeMap<String, String>,
    input: Box<dyn Write>,
    messages: Receiver<Value>,
    /// The last diagnostics for each URI.
    pub published: BTreeMap<String, Value>,
    /// Gives whether the server succeeded.
    server: JoinHandle<bool>,
    count: i64,
}

impl Editor {
    /// Runs the command in a folder with these files, and greets it.
    pub fn of_command(arguments: &[&str], files: &[(&str, &str)]) -> Self {
        let capabilities = json!({
            "workspace": {"workspaceEdit": {"documentChanges": true, "resourceOperations": ["rename"]}},
            "textDocument": {
                "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
                "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
            },
        });
        Self::ungreeted(arguments, files).greeted(capabilities)
    }

    pub fn ungreeted(arguments: &[&str], files: &[(&str, &str)]) -> Self {
        let folder = tempfile::Builder::new().prefix(FOLDER).tempdir().unwrap();
        files.iter().for_each(|(name, text)| save(&folder.path().join(name), text));
        let mut command = Command::new(env!("CARGO_BIN_EXE_spinney"));
        command.arg("lsp").args(arguments).current_dir(&folder).env("XDG_CACHE_HOME", folder.path().join(".cache"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let server = std::thread::spawn(move || child.wait().unwrap().success());
        Self::new(folder, input, output, server)
    }

    /// It is not greeted yet.
    pub fn of_library(server: Server) -> Self {
        let ((theirs, input), (output, answers)) = (std::io::pipe().unwrap(), std::io::pipe().unwrap());
        let server = std::thread::spawn(|| server.serve(theirs, answers) == std::process::ExitCode::SUCCESS);
        Self::new(tempfile::Builder::new().prefix(FOLDER).tempdir().unwrap(), input, output, server)
    }

    fn new(
        folder: TempDir,
        input: impl Write + 'static,
        output: impl Read + Send + 'static,
        server: JoinHandle<bool>,
    ) -> Self {
        let (sender, messages) = mpsc::channel();
        let mut output = BufReader::new(output);
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|message| sender.send(message))
        });
        let (texts, published) = Default::default();
        Self { folder, capabilities: Value::Null, texts, input: Box::new(input), messages, published, server, count: 0 }
    }

    pub fn greeted(mut self, capabilities: Value) -> Self {
        let params = json!({"capabilities": capabilities, "rootUri": self.uri("")});
        self.capabilities = self.request("initialize", params).unwrap()["capabilities"].take();
        self.notify("initialized", json!({}));
        self
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.folder.path().join(name).display()).replace(FOLDER, "f%C3%B6ld%20er%23")
    }

    fn name(&self, uri: &Value) -> String {
        uri.as_str().unwrap().strip_prefix(&self.uri("")).unwrap().to_owned()
    }

    pub fn text(&self, name: &str) -> String {
        self.texts.get(name).cloned().unwrap_or_else(|| std::fs::read_to_string(self.folder.path().join(name)).unwrap())
    }

    pub fn save(&self, name: &str, text: &str) {
        save(&self.folder.path().join(name), text);
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: impl AsRef<[u8]>) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.as_ref().len()).as_bytes(), body.as_ref()].concat());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// Returns its id.
    pub fn begin(&mut self, method: &str, params: Value) -> i64 {
        self.count += 1;
        self.send(json!({"jsonrpc": "2.0", "id": self.count, "method": method, "params": params}).to_string());
        self.count
    }

    pub fn wait(&mut self, test: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message =
                self.messages.recv_timeout(PATIENCE).unwrap_or_else(|_| panic!("after {:#?}", self.published));
            if message["method"] == "textDocument/publishDiagnostics" {
                self.published.insert(message["params"]["uri"].as_str().unwrap().to_owned(), message["params"].clone());
            }
            if test(&message) {
                return message;
            }
        }
    }

    pub fn response(&mut self, id: impl Into<Value>) -> Result<Value, Value> {
        let id = id.into();
        let mut response = self.wait(|message| message.get("id") == Some(&id) && message.get("method").is_none());
        response.get("result").cloned().ok_or_else(|| response["error"].take())
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        let id = self.begin(method, params);
        self.response(id)
    }

    /// A request about a document.
    pub fn ask(&mut self, method: &str, name: &str, mut params: Value) -> Result<Value, Value> {
        params["textDocument"] = json!({"uri": self.uri(name)});
        self.request(&format!("textDocument/{method}"), params)
    }

    /// The same, at the `^` of a text that the document has.
    pub fn ask_at(&mut self, method: &str, name: &str, place: &str, mut params: Value) -> Result<Value, Value> {
        params["position"] = self.position(name, place);
        self.ask(method, name, params)
    }

    pub fn position(&self, name: &str, place: &str) -> Value {
        let text = self.text(name);
        position(&text, text.find(&place.replace('^', "")).expect(place) + place.find('^').unwrap())
    }

    /// Opens a text, or replaces it.
    pub fn set(&mut self, name: &str, text: &str) {
        self.count += 1;
        let document = json!({"uri": self.uri(name), "languageId": "", "version": self.count, "text": text});
        match self.texts.insert(name.to_owned(), text.to_owned()) {
            None => self.notify("textDocument/didOpen", json!({"textDocument": document})),
            Some(_) => self.change(name, json!([{"text": text}]), text),
        }
        self.published.remove(&self.uri(name));
    }

    pub fn open(&mut self, name: &str) {
        self.set(name, &self.text(name));
    }

    /// Sends changes, which lead to `text`.
    pub fn change(&mut self, name: &str, changes: Value, text: &str) {
        self.count += 1;
        let document = json!({"uri": self.uri(name), "version": self.count});
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": changes}));
        self.texts.insert(name.to_owned(), text.to_owned());
    }

    pub fn close(&mut self, name: &str) {
        self.texts.remove(name);
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// Waits until a file has just these diagnostics, each as its code and its text, and returns them.
    pub fn expect(&mut self, name: &str, expected: &[&str]) -> Vec<Value> {
        // Whatever was sent before this answer may be about an older text.
        _ = self.request("$/ping", Value::Null);
        loop {
            let last = self.published.get(&self.uri(name)).map(|last| last["diagnostics"].as_array().unwrap().clone());
            let show = |own: &Value| format!("{} {}", own["code"].as_str().unwrap(), self.slice(name, &own["range"]));
            if let Some(last) = last.filter(|last| last.iter().map(show).eq(expected.iter().copied())) {
                return last;
            }
            self.wait(|_| true);
        }
    }

    pub fn slice(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        text.get(span(&text, range)).unwrap_or("?").to_owned()
    }

    /// Each as `file:line text`, sorted.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        let show = |location: &Value| {
            let (name, range) = (self.name(&location["uri"]), &location["range"]);
            format!("{name}:{} {}", range["start"]["line"].as_u64().unwrap() + 1, self.slice(&name, range))
        };
        let mut places: Vec<String> = locations.as_array().unwrap().iter().map(show).collect();
        places.sort();
        places
    }

    /// Each coloured stretch as `colour text`.
    pub fn colours(&mut self, name: &str) -> Vec<String> {
        let data = self.ask("semanticTokens/full", name, json!({})).unwrap()["data"].take();
        let (mut line, mut column) = (0, 0);
        let show = |token: &[usize]| {
            line += token[0];
            column = token[1] + if token[0] == 0 { column } else { 0 };
            let range = json!({"start": {"line": line, "character": column}, "end": {"line": line, "character": column + token[2]}});
            let colour = &self.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"][token[3]];
            format!("{} {}", colour.as_str().unwrap(), self.slice(name, &range))
        };
        serde_json::from_value::<Vec<usize>>(data).unwrap().chunks(5).map(show).collect()
    }

    pub fn completions(&mut self, name: &str, place: &str) -> Vec<String> {
        let items = self.ask_at("completion", name, place, json!({})).unwrap();
        items.as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap().to_owned()).collect()
    }

    pub fn apply_edits(&mut self, name: &str, edits: &Value) {
        let mut text = self.text(name);
        let mut edits: Vec<_> =
            edits.as_array().unwrap().iter().map(|edit| (span(&text, &edit["range"]), edit)).collect();
        edits.sort_by_key(|(span, _)| std::cmp::Reverse(span.start));
        edits.into_iter().for_each(|(span, edit)| text.replace_range(span, edit["newText"].as_str().unwrap()));
        self.set(name, &text);
    }

    pub fn apply(&mut self, edit: &Value) {
        for change in edit["documentChanges"].as_array().unwrap() {
            if change["kind"] == "rename" {
                let (old, new) = (self.name(&change["oldUri"]), self.name(&change["newUri"]));
                self.save(&new, &self.text(&old));
                std::fs::remove_file(self.folder.path().join(&old)).unwrap();
                self.close(&old);
            } else {
                self.apply_edits(&self.name(&change["textDocument"]["uri"]), &change["edits"]);
            }
        }
    }

    /// Whether the server succeeded. Its input stays open.
    pub fn exit(mut self) -> bool {
        self.notify("exit", Value::Null);
        self.server.join().unwrap()
    }
}

fn save(path: &Path, text: &str) {
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(path, text).unwrap();
}

pub fn position(text: &str, offset: usize) -> Value {
    let (line, character) = LineIndex::new(text).line_column(offset, Columns::Utf16).unwrap();
    json!({"line": line, "character": character})
}

fn span(text: &str, range: &Value) -> Range<usize> {
    let offset = |end: &str| {
        let [line, column] = ["line", "character"].map(|key| range[end][key].as_u64().unwrap() as usize);
        LineIndex::new(text).offset(line, column, Columns::Utf16).unwrap_or(usize::MAX)
    };
    offset("start")..offset("end")
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let header: Vec<String> = output.lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let mut body = vec![0; header.first()?.strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
