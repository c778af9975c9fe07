//! The time from an edit to its diagnostics, through the pipes of `spinney lsp`.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use spinney::{Columns, LineIndex};

use crate::measure::seconds;
use crate::{Result, inputs};

const EDITS: usize = 200;

/// Each edit makes one error in a seeded place, and is then undone.
pub fn text() -> Result {
    const SIZE: usize = 215_000;
    let grammar = inputs::shared("java-front/Java-15.sdf")?;
    let text = inputs::swing()?.0.into_iter().min_by_key(|file| file.len().abs_diff(SIZE)).ok_or("no files")?;
    let tree = inputs::java_grammar()?.parser()?.parse_first(&text)?;
    let tokens: Vec<_> = tree.pieces().filter(|piece| piece.leaf().is_some()).map(|piece| piece.span()).collect();
    let mut peer = tree_sitter::Parser::new();
    peer.set_language(&tree_sitter_java::LANGUAGE.into())?;
    let mut editor = Editor::new(&[&grammar.to_string_lossy(), "--start", "CompilationUnit"], inputs::home())?;
    editor.open(&inputs::home().join("A.java"), &text)?;

    let mut rng = fastrand::Rng::with_seed(0);
    let (mut ours, mut theirs, mut colours) = (Vec::new(), Vec::new(), Vec::new());
    while ours.len() < EDITS {
        let token = tokens[rng.usize(..tokens.len())].clone();
        let slip = ["", "", "(", "{", "}", "\"", "x y", "."][rng.usize(..8)];
        let (time, diagnostics) = editor.edit(token.clone(), slip)?;
        if diagnostics > 0 {
            ours.push(time);
            theirs.push(seconds(|| peer.parse(&editor.text, None)));
            colours.push(editor.ask("textDocument/semanticTokens/full")?);
        }
        editor.edit(token.start..token.start + slip.len(), &text[token])?;
    }
    println!("{EDITS} errors, one at a time, in {} KB of Java", text.len() / 1000);
    report("diagnostics", ours);
    report("all colours", colours);
    report("tree-sitter, which only parses, afresh", theirs);
    Ok(())
}

/// Each edit adds a production with an undefined sort. Most come while a thorough check is under way.
pub fn grammar() -> Result {
    let modules = [
        (
            "Java 5",
            "java-front",
            "languages/java-15/expressions/Primary.sdf",
            "\nexports context-free syntax X -> Expr",
        ),
        ("Java 8", "sdf3/java8", "java/expressions/Postfix.sdf3", "\ncontext-free syntax Expression.X = X"),
    ];
    for (name, folder, module, addition) in modules {
        let folder = inputs::shared(folder)?.canonicalize()?;
        let text = inputs::read(&folder.join(module))?;
        let mut editor = Editor::new(&[], &folder)?;
        let first = editor.open(&folder.join(module), &text)?;
        let (mut quick, mut thorough) = (Vec::new(), Vec::new());
        for round in 0..40 {
            let line = addition.replace('X', &format!("Undefined{round}"));
            let (time, diagnostics) = editor.edit(text.len()..editor.text.len(), &line)?;
            assert!(diagnostics > 0);
            quick.push(time);
            if round % 8 == 0 {
                thorough.push(time + seconds(|| editor.diagnostics()));
            } else {
                std::thread::sleep(Duration::from_millis(300));
            }
        }
        println!("{name}, {module}: first diagnostics {:.0} ms after opening", first * 1e3);
        report("quick diagnostics", quick);
        report("all of `check`, with the pause", thorough);
    }
    Ok(())
}

fn report(name: &str, mut times: Vec<f64>) {
    times.sort_by(f64::total_cmp);
    let [median, high, worst] = [50, 95, 100].map(|percent| times[(times.len() - 1) * percent / 100] * 1e3);
    println!("  {name}: median {median:.1} ms, 95% within {high:.1} ms, worst {worst:.1} ms");
}

/// A client with one document.
struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    uri: String,
    text: String,
    version: usize,
}

impl Editor {
    fn new(arguments: &[&str], workspace: &Path) -> Result<Self> {
        let mut command = Command::new(inputs::command()?);
        let mut server = command.arg("lsp").args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, output) = server.stdin.take().zip(server.stdout.take()).ok_or("no pipes")?;
        let output = BufReader::new(output);
        let mut editor = Self { server, input, output, uri: String::new(), text: String::new(), version: 0 };
        let params = json!({"capabilities": {}, "rootUri": uri(workspace)});
        editor.send(json!({"id": 0, "method": "initialize", "params": params}))?;
        Ok(editor)
    }

    /// Returns the seconds until its diagnostics have come.
    fn open(&mut self, path: &Path, text: &str) -> Result<f64> {
        self.uri = uri(path);
        self.text = text.to_owned();
        let document = json!({"uri": self.uri, "version": 0, "text": text});
        let started = Instant::now();
        self.send(json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}))?;
        self.diagnostics()?;
        Ok(started.elapsed().as_secs_f64())
    }

    /// Returns the same, and their number.
    fn edit(&mut self, span: std::ops::Range<usize>, new: &str) -> Result<(f64, usize)> {
        let lines = LineIndex::new(&self.text);
        let position =
            |offset| lines.line_column(offset, Columns::Utf16).map(|at| json!({"line": at.0, "character": at.1}));
        let change = json!({"range": {"start": position(span.start), "end": position(span.end)}, "text": new});
        self.text.replace_range(span, new);
        self.version += 1;
        let params = json!({"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [change]});
        let started = Instant::now();
        self.send(json!({"method": "textDocument/didChange", "params": params}))?;
        let count = self.diagnostics()?;
        Ok((started.elapsed().as_secs_f64(), count))
    }

    /// Returns the seconds until the answer has come.
    fn ask(&mut self, method: &str) -> Result<f64> {
        let started = Instant::now();
        self.send(json!({"id": 1, "method": method, "params": {"textDocument": {"uri": self.uri}}}))?;
        while self.receive()?["id"] != 1 {}
        Ok(started.elapsed().as_secs_f64())
    }

    /// Waits for the next ones about the text as it is now.
    fn diagnostics(&mut self) -> Result<usize> {
        loop {
            let params = self.receive()?["params"].take();
            if params["uri"] == self.uri && params["version"] == self.version {
                return Ok(params["diagnostics"].as_array().map_or(0, Vec::len));
            }
        }
    }

    fn send(&mut self, mut message: Value) -> Result {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        Ok(self.input.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?)
    }

    fn receive(&mut self) -> Result<Value> {
        let mut header = String::new();
        self.output.read_line(&mut header)?;
        self.output.read_line(&mut String::new())?;
        let mut body = vec![0; header.trim_start_matches("Content-Length:").trim().parse()?];
        self.output.read_exact(&mut body)?;
        Ok(serde_json::from_slice(&body)?)
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

fn uri(path: &Path) -> String {
    format!("file://{}", path.display()).replace('%', "%25")
}
