//! The command, run as a user runs it.

mod files;
mod folders;
mod foreign;
mod format;
mod generate;
mod search;
mod shipped;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

const SPINNEY: &str = env!("CARGO_BIN_EXE_spinney");
const WORDS: &str = r#"module Words exports
  context-free start-symbols S
  context-free syntax Word -> S  S "+" S -> S {cons("Add")}
  lexical syntax [a-z\233]+ -> Word  [\ \t\n] -> LAYOUT
  lexical restrictions Word -/- [a-z\233]
  context-free restrictions LAYOUT? -/- [\ \t\n]
"#;

struct Folder(TempDir);

impl Folder {
    fn new(files: &[(&str, &[u8])]) -> Self {
        let folder = tempfile::Builder::new().prefix("föld er").tempdir().unwrap();
        for (name, bytes) in files.iter().chain([&("Words.sdf", WORDS.as_bytes())]) {
            std::fs::write(folder.path().join(name), bytes).unwrap();
        }
        Self(folder)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(SPINNEY);
        command.args(arguments.split_whitespace()).current_dir(&self.0).stdin(Stdio::null());
        command
    }

    fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// The exit status, the standard output and the standard error.
    fn run(&self, arguments: &str) -> (i32, String, String) {
        let output = self.command(arguments).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!out.contains('\u{1b}') && !err.contains('\u{1b}'), "colour in a pipe");
        (output.status.code().unwrap(), out, err)
    }
}

#[test]
fn fixing_says_what_it_added_and_what_is_left() {
    let lax = WORDS.replace("lexical restrictions Word -/- [a-z\\233]", "context-free syntax \"(\" Word* \")\" -> S");
    let folder = Folder::new(&[("Lax.sdf", lax.as_bytes()), ("input", b"(ab)")]);
    assert_eq!(folder.run("parse Lax.sdf input --ambiguity error").0, 1);
    let (status, _, report) = folder.run("check Lax.sdf input --fix");
    assert!(status == 0 && report.starts_with("Lax.sdf: added `lexical restrictions Word -/- [a-zé]`\n"), "{report}");
    assert!(report.contains("missing-priority") && report.ends_with("Lax.sdf: 1 warning\n"), "{report}");
    assert_eq!(folder.run("parse Lax.sdf input --ambiguity error").0, 0);
}

#[test]
fn the_exit_status_tells_what_went_wrong() {
    let folder = Folder::new(&[("good", b"a+b"), ("bad", b"a+"), ("twice", b"a+b+c"), ("Bad.sdf", b"module Bad x")]);
    let cases = [
        ("parse Words.sdf good", 0),
        ("parse Words.sdf good bad", 1),
        ("parse Words.sdf bad --recover", 1),
        ("parse Words.sdf twice --ambiguity error", 1),
        ("parse Words.sdf twice --ambiguity first", 0),
        ("parse Words.sdf absent", 2),
        ("parse Bad.sdf good", 2),
        ("parse Words.sdf good --format nonsense", 2),
        ("check Words.sdf", 0),
        ("check Words.sdf good twice --deny-warnings", 2),
        ("check Words.sdf --deny-warnings --allow missing-priority", 0),
        ("check Words.sdf absent", 2),
        ("check Words.sdf --max-states 2", 2),
        ("ambiguities Words.sdf --sentences 500", 1),
        ("inspect Words.sdf conflicts", 0),
        ("completions bash", 0),
        ("--version", 0),
    ];
    for (arguments, status) in cases {
        let run = folder.run(arguments);
        assert_eq!(run.0, status, "{arguments}: {run:?}");
    }
}

#[test]
fn results_come_in_the_order_of_the_files() {
    let texts = [9, 1, 5, 0, 3].map(|operators| "a+".repeat(operators) + "a");
    let folder =
        Folder::new(&["0", "1", "2", "3", "4"].into_iter().zip(texts.iter().map(String::as_bytes)).collect::<Vec<_>>());
    let (_, out, _) = folder.run("parse Words.sdf 0 1 2 3 4 --format count");
    let counts: Vec<&str> = out.lines().filter_map(|line| line.rsplit([' ', '\t']).next()).collect();
    assert_eq!(counts, ["4862", "1", "42", "1", "5"]);
}

#[test]
fn a_table_file_parses_and_survives_a_failed_compile() {
    let folder = Folder::new(&[("in", b"a + b"), ("Bad.sdf", b"module Bad x")]);
    assert_eq!(folder.run("compile Words.sdf -o w.tbl").0, 0);
    assert_eq!(folder.run("compile Bad.sdf -o w.tbl").0, 2);
    assert_eq!(folder.run("parse w.tbl in --format aterm").1, "Add(\"a\",\"b\")\n");
    let table = folder.0.path().join("w.tbl");
    std::fs::write(&table, &std::fs::read(&table).unwrap()[..50]).unwrap();
    let (status, _, err) = folder.run("parse w.tbl in");
    assert!(status == 2 && err.contains("w.tbl"), "{err}");
}

#[test]
fn any_encoding_gives_the_same_tree() {
    let utf16 = |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let folder = Folder::new(&[
        ("marked", "\u{feff}é+b".as_bytes()),
        ("wide", &utf16("é+b")),
        ("latin", b"\xe9+b"),
        ("mac", b"\x8e+b"),
        ("Wide.sdf", &utf16(&WORDS.replace('\n', "\r\n"))),
        ("crlf", b"a\r\n"),
    ]);
    for arguments in
        ["Words.sdf marked", "Words.sdf wide", "Words.sdf latin", "Words.sdf mac --encoding macintosh", "Wide.sdf wide"]
    {
        let (_, out, err) = folder.run(&format!("parse {arguments} --format aterm"));
        assert_eq!(out, "Add(\"é\",\"b\")\n", "{err}");
        assert_eq!(err.contains("0xE9"), arguments.ends_with("latin"), "{err}");
    }
    assert!(folder.run("parse Words.sdf crlf").2.contains("carriage return"));
}

#[test]
fn trace_and_stats_tell_of_forks() {
    let folder = Folder::new(&[("in", b"a+b+c")]);
    let trace = folder.run("parse Words.sdf in --trace --format count").2;
    assert!(["shift", "reduce", "fork", "merge"].iter().all(|word| trace.contains(word)), "{trace}");
    let stats = folder.run("parse Words.sdf in --stats --format count").2;
    assert!(["MB/s", "one stack", "Words.sdf:3"].iter().all(|word| stats.contains(word)), "{stats}");
}

#[test]
fn stats_give_no_throughput_for_a_parse_that_failed() {
    let folder = Folder::new(&[("in", format!("a?{}", "a".repeat(1000)).as_bytes())]);
    for engine in ["glr", "gll"] {
        let stats = folder.run(&format!("parse Words.sdf in --stats --engine {engine}")).2;
        assert!(
            stats.contains("failed at byte 1 of 1002") && !stats.contains("MB/s") && !stats.contains('%'),
            "{stats}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = Folder::new(&[("in", ("a+".repeat(60) + "a").as_bytes())]);
    let mut command = folder.command("parse Words.sdf in --format json --ambiguity keep");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_very_ambiguous_input_meets_a_limit() {
    let folder = Folder::new(&[
        (
            "Wild.sdf",
            b"module Wild exports context-free start-symbols S context-free syntax S S S -> S  S S -> S  \"b\" -> S",
        ),
        ("in", &[b'b'; 100_000]),
    ]);
    for (flags, name) in [
        ("--max-memory 64M", "memory"),
        ("--max-memory 64M --engine gll", "memory"),
        ("--timeout 0.2", "time"),
        ("--max-input 1000", "input"),
        // The system refuses memory before the default limit is reached.
        ("", "memory"),
    ] {
        let script = format!("ulimit -v 600000; exec timeout 120 \"$0\" parse Wild.sdf in --format count {flags}");
        let output = Command::new("sh").args(["-c", &script, SPINNEY]).current_dir(&folder.0).output().unwrap();
        let err = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && err.contains(name), "{flags}: {err}");
    }
}

struct Playground(Child);

impl Drop for Playground {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

#[test]
fn the_playground_answers_only_its_own_page() {
    let folder = Folder::new(&[("Near.sdf", b"module Near exports context-free syntax \"x\" -> S")]);
    let mut server =
        Playground(folder.command("playground Words.sdf --port 0").stdout(Stdio::piped()).spawn().unwrap());
    let url = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let host = url.trim_start_matches("http://").trim_end_matches('/');
    let send = |request: &str| {
        let (mut stream, mut response) = (TcpStream::connect(host).unwrap(), String::new());
        stream.write_all(request.as_bytes()).and_then(|()| stream.read_to_string(&mut response)).unwrap();
        response
    };
    let status = |head: &str| send(&format!("{head}\r\n\r\n"))[9..12].to_owned();
    assert_eq!(status(&format!("GET / HTTP/1.1\r\nHost: {host}")), "200");
    for forwarded in ["localhost:9000", "LOCALHOST", "[::1]:1"] {
        let origin = forwarded.to_lowercase();
        assert_eq!(status(&format!("GET / HTTP/1.1\r\nHost: {forwarded}\r\nOrigin: http://{origin}")), "200");
    }
    for foreign in ["elsewhere.test", "localhost.elsewhere.test:80", "localhost:1@elsewhere.test"] {
        assert_eq!(status(&format!("GET / HTTP/1.1\r\nHost: {foreign}")), "403");
    }
    assert_eq!(status("GET / HTTP/1.1\r\nHost: localhost:9000\r\nOrigin: http://localhost:9001"), "403");
    for rest in [format!("/ HTTP/1.1\r\nHost: {host}"), "/ HTTP/1.1".to_owned(), "/ ?".to_owned()] {
        let [whole, head] = ["GET", "HEAD"].map(|method| send(&format!("{method} {rest}\r\n\r\n")));
        assert_eq!(whole.split_inclusive("\r\n\r\n").next(), Some(head.as_str()));
        assert_ne!(whole, head);
    }
    assert_eq!(status(&format!("GET /examples HTTP/1.1\r\nHost: {host}\r\nOrigin: http://elsewhere.test")), "403");
    assert_eq!(status(&format!("GET /Words.sdf HTTP/1.1\r\nHost: {host}")), "404");
    assert_eq!(status(&format!("POST /run HTTP/1.1\r\nHost: {host}\r\nContent-Length: 99999999")), "413");

    let import = |module: &str| {
        let grammar = format!("module Words imports {module} exports context-free start-symbols S");
        let body = serde_json::json!({"grammar": grammar, "input": "x", "shipped": false, "gll": false, "tab": "outline", "focus": ""}).to_string();
        send(&format!(
            "POST /run HTTP/1.1\r\nHost: {host}\r\nContent-Type: application/json\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        ))
    };
    assert!(import("Near").contains(r#""count":"1""#));
    let plain = tempfile::Builder::new().prefix("plain").tempdir().unwrap();
    std::fs::copy(folder.0.path().join("Near.sdf"), plain.path().join("Near.sdf")).unwrap();
    for path in [plain.path(), &std::path::Path::new("..").join(plain.path().file_name().unwrap())] {
        assert!(!import(&format!("{}/Near", path.display())).contains(r#""parse""#));
    }
}

#[test]
fn formatting_prints_checks_or_writes() {
    let folder = Folder::new(&[("loose", b"a+\tb"), ("tidy", b"a + b\n"), ("bad", b"a  +")]);
    assert_eq!(folder.run("format Words.sdf loose tidy"), (0, "a + b\na + b\n".to_owned(), String::new()));
    assert_eq!(folder.run("format Words.sdf tidy --check"), (0, String::new(), String::new()));
    let (status, difference, _) = folder.run("format Words.sdf loose tidy --check");
    assert!(status == 1 && difference.starts_with("--- loose\n") && difference.ends_with("+a + b\n"), "{difference}");
    let (status, out, error) = folder.run("format Words.sdf bad loose --write");
    assert!(status == 1 && out.is_empty() && error.starts_with("error: bad:1:5: "), "{error}");
    assert_eq!([folder.read("loose"), folder.read("bad")], [&b"a + b\n"[..], b"a  +"]);
    for arguments in ["- --write", "tidy --write --check", "missing"] {
        assert_eq!(folder.run(&format!("format Words.sdf {arguments}")).0, 2);
    }
}
