//! What an author adds to the server of a language.

use std::sync::{Arc, LazyLock, Mutex};

use serde_json::{Value, json};
use spinney::{Node, Parser};
use spinney_build::Grammar;
use spinney_lsp::{Completion, Diagnostic, Heading, Hover, Kind, Mention, Server, Source};

use crate::client::Editor;

/// A `def` is seen in all files, and a `let` in its body.
const GRAMMAR: &str = r#"module Defs imports common/Comments
    context-free start-symbols File
    lexical options longest-match
    lexical syntax  Name = [a-zé] [a-zé\-]*  Number = [0-9]+
    template options  Name = keyword {reject}
    context-free syntax
      File.File = Item*
      Item.Def = <def <Name> = <Exp>;>
      Item.Use = <use <Name>;>
      Exp.Let = <let <Name> = <Exp> in <Exp>>
      Exp.Var = Name
      Exp.Number = Number"#;

fn server() -> Server {
    static PARSER: LazyLock<Parser> = LazyLock::new(|| Grammar::from_text(GRAMMAR).parser().unwrap());
    Server::new(PARSER.clone())
}

fn editor(server: Server) -> Editor {
    Editor::of_library(server).greeted(json!({
        "workspace": {"workspaceEdit": {"documentChanges": true}},
        "textDocument": {
            "hover": {"contentFormat": ["markdown"]},
            "publishDiagnostics": {"relatedInformation": true},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "codeAction": {"codeActionLiteralSupport": {}},
        },
    }))
}

/// The name in each node of a constructor.
fn named<'a>(source: &'a Source, constructor: &'a str) -> impl Iterator<Item = Node<'a>> {
    let nodes = source.tree().walk().nodes().filter(move |node| node.constructor() == Some(constructor));
    nodes.filter_map(|node| node.children().find(|child| child.sort() == "Name"))
}

fn binder(name: Node<'_>) -> Option<Node<'_>> {
    let bodies = name.ancestors().filter(|node| node.previous_sibling().is_some_and(|word| word.text() == "in"));
    bodies.filter_map(|body| body.parent()?.children().nth(1)).find(|bound| bound.text() == name.text())
}

fn names(source: &Source) -> Vec<Mention> {
    let usage = |name: Node<'_>| match binder(name) {
        Some(bound) => Mention::usage(name, bound.span().start),
        None => Mention::usage(name, name.text()).shared(),
    };
    let globals = named(source, "Def").map(|name| Mention::definition(name, name.text()).shared());
    let locals = named(source, "Let").map(|name| Mention::definition(name, name.span().start));
    globals.chain(locals).chain(named(source, "Var").map(usage)).collect()
}

fn unknown(source: &Source) -> Vec<Diagnostic> {
    let used = named(source, "Use").filter_map(|name| source.read(format!("lib/{}.defs", name.text())));
    let files: Vec<Source> = source.others().chain(used).chain([source.clone()]).collect();
    let is_defined = |name: &str| files.iter().flat_map(|file| named(file, "Def")).any(|own| own.text() == name);
    let diagnostic = |name: Node<'_>| {
        let edits = [(0..0, format!("def {}-é = 0; ", name.text())), (name.span(), format!("{}-é", name.text()))];
        Diagnostic::error(name, "unknown").code("unknown").note(0..0, "define it here").fix("Define", edits)
    };
    named(source, "Var").filter(|name| binder(*name).is_none() && !is_defined(name.text())).map(diagnostic).collect()
}

fn rename(editor: &mut Editor, file: &str, place: &str, name: &str) -> Result<(), String> {
    let edit = editor.ask_at("rename", file, place, json!({"newName": name}));
    edit.map(|edit| editor.apply(&edit)).map_err(|error| error["message"].as_str().unwrap().to_owned())
}

#[test]
fn only_what_is_given_is_advertised() {
    let providers = |server: Server| {
        let capabilities = editor(server).capabilities;
        let all = ["codeAction", "hover", "documentSymbol", "definition", "references", "documentHighlight", "rename"];
        all.into_iter().filter(|name| capabilities[format!("{name}Provider")] == true).collect::<Vec<_>>()
    };
    assert_eq!(providers(server()), [""; 0]);
    assert_eq!(providers(server().diagnostics(unknown)), ["codeAction"]);
    assert_eq!(providers(server().hover(|_, _| None)), ["hover"]);
    assert_eq!(providers(server().outline(|_| Vec::new())), ["documentSymbol"]);
    assert_eq!(providers(server().names(names)), ["definition", "references", "documentHighlight", "rename"]);
    assert_eq!(editor(server().names(names)).ask("hover", "a", json!({})).unwrap_err()["code"], -32601);
}

#[test]
fn diagnostics_see_other_documents_and_have_fixes() {
    let mut editor = editor(server().diagnostics(unknown));
    editor.set("a.defs", "\u{feff}def é = b; def c = ; def d = e;");
    let shown = editor.expect("a.defs", &["syntax ;", "unknown b", "unknown e"]);
    assert_eq!(shown[1]["relatedInformation"][0]["message"], "define it here");
    editor.set("b.defs", "def b = 1;");
    editor.expect("a.defs", &["syntax ;", "unknown e"]);

    let actions = editor.ask("codeAction", "a.defs", json!({"range": shown[2]["range"]})).unwrap();
    editor.apply(&actions[0]["edit"]);
    assert_eq!(editor.text("a.defs"), "\u{feff}def e-é = 0; def é = b; def c = ; def d = e-é;");
    editor.close("b.defs");
    editor.expect("a.defs", &["syntax ;", "unknown b"]);
}

#[test]
fn a_file_that_was_read_is_watched() {
    let mut editor = editor(server().diagnostics(unknown));
    editor.set("a.defs", "use more; def a = b;");
    editor.expect("a.defs", &["unknown b"]);
    editor.save("lib/more.defs", "def b = 1;");
    editor.expect("a.defs", &[]);
    editor.set("lib/more.defs", "");
    editor.expect("a.defs", &["unknown b"]);
}

#[test]
fn each_version_is_parsed_once() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let kept = seen.clone();
    let mut editor = editor(server().outline(move |source| {
        kept.lock().unwrap().extend(source.others().chain([source.clone()]));
        Vec::new()
    }));
    editor.set("a", "def a = 1;");
    editor.set("b", "def b = 1;");
    editor.ask("documentSymbol", "a", json!({})).unwrap();
    editor.set("a", "def a = 2;");
    editor.ask("documentSymbol", "b", json!({})).unwrap();
    let [b, old_a, new_a, same_b] = &seen.lock().unwrap()[..] else { panic!() };
    assert!(b.tree().root_node() == same_b.tree().root_node());
    assert_eq!([old_a.text(), new_a.tree().text()], ["def a = 1;", "def a = 2;"]);
}

#[test]
fn hover_completion_and_the_outline_are_worded_for_the_editor() {
    let heading = |name: Node<'_>| Heading::new(name.text(), Kind::Variable, name.parent().unwrap()).named_at(name);
    let offer = |name: Node<'_>| Completion::new(name.text(), Kind::Constant).detail("a def");
    let server = server()
        .hover(|source, offset| Some(Hover::new(offset + 1..usize::MAX).markdown("*It*").code(source.text())))
        .completion(move |source, _| named(source, "Def").map(offer).collect())
        .completion_after(['.'])
        .outline(move |source| vec![Heading::new(" ", Kind::Module, 0..0).children(named(source, "Def").map(heading))]);
    let mut editor = editor(server);
    editor.set("a", "def é-b = é-; // ```");
    assert_eq!(editor.capabilities["completionProvider"]["triggerCharacters"], json!(["."]));

    let hover = editor.ask_at("hover", "a", "^é-b", json!({})).unwrap();
    assert_eq!(hover["contents"]["value"], "*It*\n\n````text\ndef é-b = é-; // ```\n````");
    assert_eq!(editor.slice("a", &hover["range"]), "é-b = é-; // ```");

    assert_eq!(editor.completions("a", "= ^"), ["é-b", "let"]);
    assert_eq!(editor.completions("a", "// ^"), [""; 0]);
    let offered = editor.ask_at("completion", "a", "= é-^", json!({})).unwrap();
    assert_eq!(editor.slice("a", &offered[0]["textEdit"]["range"]), "é-");
    assert_eq!(offered[0]["detail"], "a def");

    let outline = editor.ask("documentSymbol", "a", json!({})).unwrap();
    assert_eq!(["range", "selectionRange"].map(|own| editor.slice("a", &outline[0][own])), ["def é-b = é-;", "é-b"]);
}

#[test]
fn a_panic_costs_one_answer() {
    let diagnose = |source: &Source| if source.text().contains('9') { panic!("no nines") } else { unknown(source) };
    let hover = |_: &Source, offset| if offset > 0 { panic!() } else { None };
    let mut editor = editor(server().diagnostics(diagnose).hover(hover));
    editor.set("a", "def a = 9; def");
    let shown = editor.expect("a", &["syntax ", "internal "]);
    assert_eq!(shown[1]["message"], "an internal error in the language server: no nines");
    assert_eq!(editor.ask_at("hover", "a", "^9", json!({})).unwrap_err()["code"], -32603);
    assert!(editor.ask_at("hover", "a", "^def a", json!({})).is_ok());
    editor.set("a", "def a = b;");
    editor.expect("a", &["unknown b"]);
}

#[test]
fn names_reach_open_and_closed_files() {
    let mut editor = editor(server().names(names));
    editor.save("deep/c.defs", "def c = total;");
    editor.save("notes.txt", "def n = total;");
    editor.save("b.defs", "def stale = total;");
    editor.set("b.defs", "def x = 1;\ndef total = 1;");
    editor.set("a.defs", "def a = total;\ndef b = let total = total in\ntotal;");
    let mut places = |method: &str, place: &str| {
        let found = editor.ask_at(method, "a.defs", place, json!({})).unwrap();
        editor.places(&found)
    };
    assert_eq!(places("definition", "a = total^"), ["b.defs:2 total"]);
    assert_eq!(places("definition", "\n^total"), ["a.defs:2 total"]);
    let all = ["a.defs:1 total", "a.defs:2 total", "b.defs:2 total", "deep/c.defs:1 total"];
    assert_eq!(places("references", "a = ^total"), all);
    let highlights = editor.ask_at("documentHighlight", "a.defs", "let ^total", json!({})).unwrap();
    assert_eq!(highlights.as_array().unwrap().iter().map(|own| &own["kind"]).collect::<Vec<_>>(), [3, 2]);

    rename(&mut editor, "a.defs", "a = ^total", "é").unwrap();
    assert_eq!(editor.text("a.defs"), "def a = é;\ndef b = let total = é in\ntotal;");
    assert_eq!(editor.text("b.defs"), "def x = 1;\ndef é = 1;");
    assert_eq!(editor.text("deep/c.defs"), "def c = é;");
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    let too_long = |name: Node<'_>| (name.text().len() > 6).then(|| Diagnostic::error(name, "too long"));
    let lengths = move |source: &Source| named(source, "Let").filter_map(too_long).collect();
    let mut editor = editor(server().names(names).diagnostics(lengths));
    editor.save("closed.defs", "def far = 1;");
    editor.set("a.defs", "def top = let a = 1 in let b = free in a;");
    for (place, name, refusal) in [
        ("let ^a", "b", "`b` is taken: the name at a.defs:1:40 would change its meaning"),
        ("let ^a", "free", "`free` is taken: the name at a.defs:1:32 would change its meaning"),
        ("^top", "far", "`far` is taken: the name at closed.defs:1:5 would change its meaning"),
        ("^top", "free", "`free` is taken: the name at a.defs:1:32 would change its meaning"),
        ("^top", "let", "`let` would not be read as such a name in a.defs"),
        ("^top", "", "`` would not be read as such a name in a.defs"),
        ("^top", "x = 1; def y", "`x = 1; def y` would not be read as such a name in a.defs"),
        ("^top", "x/**/", "with `x/**/`, a.defs:1:5 would no longer be this name"),
        ("let ^a", "lengthy", "that would be an error at a.defs:1:15: too long"),
        ("^free", "x", "no definition of `free` was found"),
        ("^1", "x", "there is no name here"),
    ] {
        assert_eq!(rename(&mut editor, "a.defs", place, name).unwrap_err(), refusal);
    }
    rename(&mut editor, "a.defs", "let ^b", "top").unwrap();
    assert_eq!(editor.text("a.defs"), "def top = let a = 1 in let top = free in a;");

    editor.save("broken.defs", "def = = top");
    let refusal = "broken.defs does not parse, so it may have uses of `top` that are not known";
    assert_eq!(rename(&mut editor, "a.defs", "def ^top", "x").unwrap_err(), refusal);
    assert_eq!(editor.ask_at("prepareRename", "a.defs", "^1", json!({})), Ok(Value::Null));
    rename(&mut editor, "a.defs", "let ^a", "x").unwrap();
}
