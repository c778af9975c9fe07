//! `spinney-lsp`, and the two servers of `spinney lsp`.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

use serde_json::{json, Value};
use spinney::Limits;
use spinney_lsp::Server;

use crate::blocks;
use crate::building::WORDS;

const URI: &str = "untitled:text";

pub fn run(spinney: &Path) {
    let _: fn(Server) -> ExitCode = Server::run;
    let server = Server::new(blocks::parser()).printer(blocks::printer()).name("blocks").limits(Limits::new());
    let ((theirs, input), (output, answers)) = (std::io::pipe().unwrap(), std::io::pipe().unwrap());
    let server = std::thread::spawn(|| server.serve(theirs, answers));
    language(Editor::new(input, output), "blocks");
    assert!(server.join().unwrap() == ExitCode::SUCCESS);

    with_command(spinney, &["lsp", "sdf/Blocks.sdf3", "--stdio"], |editor| language(editor, "Blocks"));
    with_command(spinney, &["lsp", "-I", "sdf"], grammars);
}

fn with_command(spinney: &Path, arguments: &[&str], session: fn(Editor)) {
    let mut command = Command::new(spinney);
    let mut child = command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    session(Editor::new(child.stdin.take().unwrap(), child.stdout.take().unwrap()));
    assert!(child.wait().unwrap().success());
}

fn language(mut editor: Editor, name: &str) {
    editor.greet(&["semanticTokens", "foldingRange", "completion", "selectionRange", "documentFormatting"]);
    let error = &editor.open("show (a")[0];
    assert_eq!((&error["source"], &error["code"], &error["severity"]), (&json!(name), &json!("syntax"), &json!(1)));
    assert_eq!(error["range"]["start"], json!({"line": 0, "character": 7}));
    editor.send(json!({"method": "textDocument/didClose", "params": {"textDocument": {"uri": URI}}}));
    editor.diagnostics();
    assert_eq!(editor.open("show   a"), json!([]));
    let options = json!({"tabSize": 2, "insertSpaces": true});
    assert_eq!(editor.ask("formatting", json!({"options": options}))[0]["newText"], "show a\n");
    editor.end();
}

fn grammars(mut editor: Editor) {
    editor.greet(&["semanticTokens", "completion", "definition", "references", "hover", "rename", "documentSymbol"]);
    assert!(editor.open(WORDS).as_array().unwrap().iter().any(|warning| warning["code"] == "unreachable-sort"));
    let position = json!({"line": 3, "character": 12});
    let definition = editor.ask("definition", json!({"position": position}));
    assert_eq!(definition[0]["range"]["start"], json!({"line": 6, "character": 2}));
    let renaming = editor.ask("rename", json!({"position": position, "newName": "Word"}));
    assert_eq!(renaming["changes"][URI].as_array().unwrap().len(), 2);
    editor.end();
}

struct Editor {
    input: Box<dyn Write>,
    output: BufReader<Box<dyn Read>>,
    requests: u32,
}

impl Editor {
    fn new(input: impl Write + 'static, output: impl Read + 'static) -> Self {
        Self { input: Box::new(input), output: BufReader::new(Box::new(output)), requests: 0 }
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        write!(self.input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn wait(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let lines = self.output.by_ref().lines().map(Result::unwrap);
            let header: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
            let length = header.iter().find_map(|line| line.strip_prefix("Content-Length: ")).unwrap();
            let mut body = vec![0; length.parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            let message = serde_json::from_slice(&body).unwrap();
            if is_wanted(&message) {
                return message;
            }
        }
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.requests += 1;
        let id = self.requests;
        self.send(json!({"id": id, "method": method, "params": params}));
        self.wait(|message| message["id"] == id && message.get("method").is_none())["result"].take()
    }

    fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": URI});
        self.request(&format!("textDocument/{method}"), params)
    }

    fn greet(&mut self, providers: &[&str]) {
        let greeting = self.request("initialize", json!({"capabilities": {}}));
        for provider in providers {
            let offer = &greeting["capabilities"][format!("{provider}Provider")];
            assert!(offer == true || offer.is_object(), "{provider}");
        }
        self.send(json!({"method": "initialized", "params": {}}));
    }

    /// Returns its first diagnostics.
    fn open(&mut self, text: &str) -> Value {
        let document = json!({"uri": URI, "languageId": "", "version": self.requests, "text": text});
        self.send(json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}));
        let version = self.requests;
        self.requests += 1;
        self.wait(|message| message["params"]["version"] == version)["params"]["diagnostics"].take()
    }

    fn diagnostics(&mut self) {
        self.wait(|message| message["method"] == "textDocument/publishDiagnostics");
    }

    fn end(mut self) {
        self.request("shutdown", Value::Null);
        self.send(json!({"method": "exit"}));
    }
}
