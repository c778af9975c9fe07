//! The server for grammars, with editors that differ in what they open, how they spell it, and what they can do.

use serde_json::{Value, json};

use crate::client::Editor;

const MAIN: &str = "module Main imports Exp context-free start-symbols S context-free syntax S.S = Exp Other\n";
const EXP: &str = "module Exp context-free syntax Exp.One = \"1\" Other.Two = \"2\"\n";
/// It does not use `Other`.
const OLD_MAIN: &str = "module Main imports Exp context-free start-symbols S context-free syntax S.S = Exp\n";
const MISSPELT: &str =
    "module Main context-free start-symbols S context-free syntax S.S = Nmae Name.N = \"n\" S.T = Name\n";

/// Returns its first diagnostics.
fn open_as(editor: &mut Editor, uri: &str, text: &str) -> Value {
    editor.notify("textDocument/didOpen", json!({"textDocument": {"uri": uri, "version": 1, "text": text}}));
    editor.wait(|message| message["params"]["uri"] == uri && message["params"]["version"] == 1)["params"]["diagnostics"]
        .take()
}

fn uris(edit: &Value) -> Vec<&str> {
    edit["documentChanges"].as_array().unwrap().iter().map(|own| own["textDocument"]["uri"].as_str().unwrap()).collect()
}

#[test]
fn a_text_in_no_file_is_a_top_only_for_itself() {
    for scheme in ["git", "untitled"] {
        let mut editor = Editor::of_command(&[], &[("sdf/Main.sdf3", MAIN), ("sdf/Exp.sdf3", EXP), ("Exp.sdf3", EXP)]);
        let (uri, real) = match scheme {
            "git" => (editor.uri("sdf/Main.sdf3").replace("file://", "git:") + "?%7B%7D", "sdf/Exp.sdf3"),
            _ => ("untitled:Untitled-1".to_owned(), "Exp.sdf3"),
        };
        assert_eq!(open_as(&mut editor, &uri, OLD_MAIN), json!([]));
        assert_eq!(editor.published.len(), 1, "{:#?}", editor.published);
        let at_exp = json!({"textDocument": {"uri": uri}, "position": {"line": 0, "character": 80}, "newName": "E"});
        let definitions = editor.request("textDocument/definition", at_exp.clone()).unwrap();
        assert_eq!(editor.places(&definitions), [format!("{real}:1 Exp")]);
        assert_eq!(editor.request("textDocument/rename", at_exp).is_ok(), scheme == "untitled");

        editor.open(real);
        editor.expect(real, if scheme == "git" { &[] } else { &["no-start Exp"] });
        let edit = editor.ask_at("rename", real, "^Exp.One", json!({"newName": "E"})).unwrap();
        assert!(uris(&edit).iter().all(|uri| uri.starts_with("file:")), "{edit}");
    }
}

#[test]
fn diagnostics_are_cleared_under_every_spelling() {
    let broken = EXP.replace("\"2\"", "Absent");
    let mut editor = Editor::of_command(&[], &[("a(1)+x/Main.sdf3", MAIN), ("a(1)+x/Exp.sdf3", &broken)]);
    let [ours, theirs] = ["a%281%29%2Bx/Exp.sdf3", "a(1)+x/Exp.sdf3"].map(|name| editor.uri(name));
    editor.open("a(1)+x/Main.sdf3");
    editor.wait(|message| message["params"]["uri"] == ours && message["params"]["diagnostics"] != json!([]));
    assert_eq!(open_as(&mut editor, &theirs, EXP), json!([]));
    assert_eq!(editor.published[&ours]["diagnostics"], json!([]));
    // The file still has the fault, which now goes by the editor's spelling.
    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": ours}}));
    editor.expect("a(1)+x/Exp.sdf3", &["undefined-sort Absent"]);
    assert_eq!(editor.published[&ours]["diagnostics"], json!([]));
}

#[test]
fn a_relative_include_gives_plain_uris() {
    let files = [("app/Main.sdf3", MAIN), ("lib/Exp.sdf3", EXP)];
    let mut editor = Editor::of_command(&["-I", "app/../lib"], &files);
    editor.open("app/Main.sdf3");
    let definitions = editor.ask_at("definition", "app/Main.sdf3", "^Other", json!({})).unwrap();
    assert_eq!(definitions[0]["uri"], editor.uri("lib/Exp.sdf3"));
}

#[test]
fn a_file_that_is_not_open_is_read() {
    let mut editor = Editor::of_command(&[], &[("Main.sdf3", MAIN), ("Exp.sdf3", EXP)]);
    let references = editor.ask_at("references", "Exp.sdf3", "^Other", json!({})).unwrap();
    assert_eq!(editor.places(&references), ["Exp.sdf3:1 Other", "Main.sdf3:1 Other"]);
    assert_eq!(editor.ask("documentSymbol", "Exp.sdf3", json!({})).unwrap()[0]["name"], "Exp");
    let start = editor.position("Exp.sdf3", "^module");
    assert_eq!(editor.ask("codeAction", "Exp.sdf3", json!({"range": {"start": start, "end": start}})), Ok(json!([])));
    assert_eq!(editor.ask("documentSymbol", "Absent.sdf3", json!({})).unwrap_err()["code"], -32602);
    assert!(editor.published.is_empty());
}

#[test]
fn fixes_come_in_the_form_that_the_editor_takes() {
    let fixes = |capabilities| {
        let mut editor = Editor::ungreeted(&[], &[("Main.sdf3", MISSPELT)]).greeted(capabilities);
        editor.open("Main.sdf3");
        let start = editor.position("Main.sdf3", "^Nmae");
        let fixes = editor.ask("codeAction", "Main.sdf3", json!({"range": {"start": start, "end": start}})).unwrap();
        (editor, fixes)
    };
    let (editor, none) = fixes(json!({}));
    assert_eq!((&editor.capabilities["codeActionProvider"], none), (&json!(false), json!([])));

    let (mut editor, commands) = fixes(json!({"workspace": {"applyEdit": true}}));
    assert_eq!(editor.capabilities["executeCommandProvider"]["commands"], json!([commands[0]["command"]]));
    assert!(commands[0].get("edit").is_none());
    editor.begin("workspace/executeCommand", commands[0].clone());
    let request = editor.wait(|message| message["method"] == "workspace/applyEdit");
    editor.apply_edits("Main.sdf3", &request["params"]["edit"]["changes"][editor.uri("Main.sdf3")]);
    assert_eq!(editor.text("Main.sdf3"), MISSPELT.replace("Nmae", "Name"));
}

#[test]
fn document_changes_go_only_to_an_editor_that_reads_them() {
    for (name, reads_them) in [("Plain", false), ("Neovim", true)] {
        let mut editor = Editor::ungreeted(&[], &[("Main.sdf3", MAIN), ("Exp.sdf3", EXP)]);
        let capabilities = json!({"workspace": {"workspaceEdit": {"resourceOperations": ["rename"]}}});
        let greeting = json!({"capabilities": capabilities, "clientInfo": {"name": name}, "rootUri": editor.uri("")});
        editor.request("initialize", greeting).unwrap();
        let sort = editor.ask_at("rename", "Exp.sdf3", "^Other", json!({"newName": "Else"})).unwrap();
        assert!(sort["changes"].is_object() && sort.get("documentChanges").is_none());
        let module = editor.ask_at("rename", "Exp.sdf3", "module ^Exp", json!({"newName": "Else"}));
        assert_eq!(module.is_ok(), reads_them);
    }
}
