//! What the protocol's specification asks of any server.

use std::time::Duration;

use serde_json::{Value, json};
use spinney::Limits;
use spinney_build::Grammar;
use spinney_grammars::json;
use spinney_lsp::Server;

use crate::client::{Editor, position};

fn editor() -> Editor {
    Editor::of_library(Server::new(json::parser()))
}

/// With a text that would take hours.
fn stuck(limits: Limits) -> Editor {
    let parser = Grammar::from_text("s -> s s s | s s | b").parser().unwrap();
    let mut editor = Editor::of_library(Server::new(parser).limits(limits)).greeted(json!({}));
    editor.set("long", &"b ".repeat(20_000));
    editor
}

fn code(response: Result<Value, Value>) -> i64 {
    response.unwrap_err()["code"].as_i64().unwrap()
}

#[test]
fn requests_are_served_between_initialize_and_shutdown() {
    let mut editor = editor();
    assert_eq!(code(editor.ask("foldingRange", "a", json!({}))), -32002);
    let mut editor = editor.greeted(json!({}));
    assert_eq!(code(editor.request("initialize", json!({}))), -32600);
    assert_eq!(code(editor.ask("foldingRange", "a", json!({}))), -32602);
    editor.set("a", "[\n1,\n2]");
    assert_eq!(editor.capabilities["documentFormattingProvider"], false);
    assert_eq!(code(editor.ask("formatting", "a", json!({}))), -32601);
    assert_eq!(code(editor.ask("completion", "a", json!({"position": {"line": -1}}))), -32602);

    let last = editor.begin("textDocument/foldingRange", json!({"textDocument": {"uri": editor.uri("a")}}));
    let shutdown = editor.begin("shutdown", Value::Null);
    assert_eq!(editor.response(last), Ok(json!([{"startLine": 0, "endLine": 2}])));
    assert_eq!(editor.response(shutdown), Ok(Value::Null));
    assert_eq!(code(editor.ask("foldingRange", "a", json!({}))), -32600);
    assert!(editor.exit());
}

#[test]
fn exit_without_shutdown_is_a_failure() {
    assert!(!Editor::of_command(&[], &[]).exit());
}

#[test]
fn no_malformed_message_ends_the_server() {
    let mut editor = editor().greeted(json!({}));
    let deep = "[".repeat(100_000);
    for (body, expected) in [("{", -32700), ("", -32700), (&deep, -32700), ("[1]", -32600), ("{\"method\": 5}", -32600)]
    {
        editor.send(body);
        assert_eq!(code(editor.response(Value::Null)), expected);
    }
    editor.send(r#"{"id": 99999999999, "method": "shutdown"}"#);
    assert_eq!(code(editor.response(99_999_999_999_i64)), -32600);
    for header in ["Content-Length: x", "Content-Length: 99999999999999999", "Content-Length: 2\r\nContent-Type: a"] {
        editor.write(format!("{header}\r\n\r\n{{\"a body\": 1}}").as_bytes());
        assert_eq!(code(editor.response(Value::Null)), -32700);
    }
    editor.write(b"\xff\xfe no header\r\n\r\n");
    editor.notify("textDocument/didChange", json!({"textDocument": 1}));
    editor.wait(|message| message["method"] == "window/logMessage");
    editor.set("a", "[1 2]");
    editor.expect("a", &["syntax 2"]);
}

#[test]
fn half_a_character_keeps_its_place() {
    let mut editor = editor().greeted(json!({}));
    for half in [&br"\ud83d"[..], br"\udc00", b"\xe9"] {
        let start =
            br#"{"method": "textDocument/didOpen", "params": {"textDocument": {"uri": "a:", "version": 1, "text": "#;
        editor.send([&start[..], br#""\"\\ud83d\\ude00\ud83d\ude00"#, half, br#"\" x"}}}"#].concat());
        let published = editor.wait(|message| message["params"]["uri"] == "a:");
        assert_eq!(published["params"]["diagnostics"][0]["range"]["start"]["character"], 18);
    }
}

#[test]
fn columns_count_what_was_agreed() {
    for (offered, agreed, column) in [("", "utf-16", 7), ("utf-8", "utf-8", 10), ("utf-32", "utf-32", 6)] {
        let mut editor = editor().greeted(json!({"general": {"positionEncodings": ["other", offered]}}));
        assert_eq!(editor.capabilities["positionEncoding"], agreed);
        editor.set("a", "\r\n[\"é😀\" 1]");
        let published = editor.wait(|message| message["params"]["diagnostics"].is_array());
        assert_eq!(published["params"]["diagnostics"][0]["range"]["start"], json!({"line": 1, "character": column}));
    }
}

#[test]
fn a_byte_order_mark_is_no_part_of_the_text() {
    let mut editor = editor().greeted(json!({}));
    editor.set("a", "\u{feff}[1 22]");
    editor.expect("a", &["syntax 22"]);
    assert_eq!(editor.colours("a")[0], "number 1");
}

/// Each stretch of letters is a keyword, so the colours show the server's text.
#[test]
fn random_changes_give_the_same_text_on_both_sides() {
    let grammar = r#"module M exports context-free start-symbols S
        context-free syntax ("a" | "é" | "𐐀")* -> S  lexical syntax [\ \r\n] -> LAYOUT
        context-free restrictions LAYOUT? -/- [\ \r\n]"#;
    let mut editor = Editor::of_library(Server::new(Grammar::from_text(grammar).parser().unwrap())).greeted(json!({}));
    let mut rng = fastrand::Rng::with_seed(0);
    let mut text = String::new();
    editor.set("a", "");
    for _ in 0..200 {
        let mut changes = Vec::new();
        for _ in 0..rng.usize(1..5) {
            let is_place = |&at: &usize| {
                text.is_char_boundary(at) && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
            };
            let places: Vec<usize> = (0..=text.len()).filter(is_place).collect();
            let first = rng.usize(..places.len());
            let span = places[first]..places[(first + rng.usize(..4)).min(places.len() - 1)];
            let new: String =
                (0..rng.usize(..4)).map(|_| ["a", "é", "𐐀", " ", "\n", "\r\n", "\r"][rng.usize(..7)]).collect();
            changes.push(
                json!({"range": {"start": position(&text, span.start), "end": position(&text, span.end)}, "text": new}),
            );
            text.replace_range(span, &new);
        }
        editor.change("a", changes.into(), &text);
        let letters = text.chars().filter(|c| c.is_alphabetic()).map(|letter| format!("keyword {letter}"));
        assert_eq!(editor.colours("a"), letters.collect::<Vec<_>>());
    }
}

#[test]
fn a_request_can_be_cancelled_and_delays_no_other() {
    let mut editor = stuck(Limits::new().memory(usize::MAX));
    let slow = editor.begin("textDocument/foldingRange", json!({"textDocument": {"uri": editor.uri("long")}}));
    editor.set("short", "b c");
    editor.expect("short", &["syntax c"]);
    assert_eq!(editor.colours("short"), ["keyword b"]);
    editor.notify("$/cancelRequest", json!({"id": slow}));
    assert_eq!(code(editor.response(slow)), -32800);
    editor.set("long", "b");
    editor.expect("long", &[]);
}

#[test]
fn a_parse_past_its_limit_is_a_diagnostic() {
    let mut editor = stuck(Limits::new().time(Duration::from_millis(20)));
    assert!(editor.expect("long", &["limit "])[0]["message"].as_str().unwrap().contains("time limit of 20 ms"));
    assert!(editor.colours("long").is_empty());
    editor.close("long");
    editor.wait(|message| message["params"]["diagnostics"] == json!([]));
}

#[test]
fn the_errors_that_were_found_before_a_limit_are_shown() {
    let server = Server::new(json::parser()).limits(Limits::new().memory(1 << 20));
    let mut editor = Editor::of_library(server).greeted(json!({}));
    editor.set("a", &format!("[{}1]", "1 2,\n".repeat(10_000)));
    let shown = editor.expect("a", &[&["syntax 2"; 500][..], &["limit 2"]].concat());
    assert_eq!(shown[500]["range"], shown[499]["range"]);
}
