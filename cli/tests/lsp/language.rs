//! The server for the language of a grammar.

use serde_json::{Value, json};

use crate::client::Editor;

const SUMS: &str = r#"module Sums imports Tokens exports context-free start-symbols Exp
  context-free syntax Natural -> Exp  Exp "+" Exp -> Exp {cons("Add")}"#;
const TOKENS: &str = "module Tokens imports common/Whitespace common/Naturals";

fn shipped(grammar: &str, text: &str) -> Editor {
    let mut editor = Editor::of_command(&[&format!("{}/../grammars/sdf/{grammar}", env!("CARGO_MANIFEST_DIR"))], &[]);
    editor.set("a", text);
    editor
}

fn folds(editor: &mut Editor) -> Vec<String> {
    let folds = editor.ask("foldingRange", "a", json!({})).unwrap();
    let show =
        |fold: &Value| format!("{}-{}{}", fold["startLine"], fold["endLine"], fold["kind"].as_str().unwrap_or(""));
    folds.as_array().unwrap().iter().map(show).collect()
}

#[test]
fn every_syntax_error_is_shown_and_the_rest_is_coloured() {
    let mut editor = shipped("Lua.sdf3", "local s = '😀' -- a\nx1 = = 0x1F\nif x then f(1 2) end\ny = [[a\nb]]");
    editor.expect("a", &["syntax =", "syntax 2"]);
    let colours = editor.colours("a");
    assert_eq!(colours[..4], ["keyword local", "string '😀'", "comment -- a", "number 0x1F"]);
    assert_eq!(colours[colours.len() - 3..], ["keyword end", "string [[a", "string b]]"]);
    assert_eq!(editor.ask("formatting", "a", json!({})), Ok(Value::Null));
}

#[test]
fn a_string_may_be_a_phrase_and_a_name_may_start_with_a_digit() {
    let grammar = r#"module M imports common/Whitespace exports context-free start-symbols S
        context-free syntax (Text | Key | Truth)* -> S  syntax "\"" [a-z\ ]* "\"" -> <Text-CF>
        lexical syntax [a-z0-9]+ -> Key  "Yes" | "No" -> Truth  lexical restrictions Key -/- [a-z0-9]"#;
    let mut editor = Editor::of_command(&["M.sdf"], &[("M.sdf", grammar)]);
    editor.set("a", r#"1st "a b" Yes "#);
    assert_eq!(editor.colours("a"), [r#"string "a b""#, "keyword Yes"]);
    assert_eq!(editor.completions("a", "Yes ^"), ["No", "Yes"]);
}

#[test]
fn the_language_of_an_antlr_grammar_is_served() {
    let grammar = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/g4/Query.g4");
    let mut editor = Editor::of_command(&[grammar], &[]);
    editor.set("a", "SELECT 'x', 1 -- a\nFROM t t t; delete ");
    editor.expect("a", &["syntax t", "syntax "]);
    assert_eq!(editor.colours("a")[..5], ["keyword SELECT", "string 'x'", "number 1", "comment -- a", "keyword FROM"]);
    assert_eq!(editor.completions("a", "delete ^"), ["from"]);
}

#[test]
fn only_the_keywords_that_fit_are_offered() {
    let mut editor = shipped("Pico.sdf", "begin declare x : , y : nat; x := := 1; if x th \"ab\" %% c\n");
    assert_eq!(editor.completions("a", "^begin"), ["begin"]);
    assert_eq!(editor.completions("a", "x : ^"), ["natural", "string"]);
    assert_eq!(editor.completions("a", "y : nat^"), ["natural", "string"]);
    assert_eq!(editor.completions("a", "1; ^"), ["if", "print", "while"]);
    assert_eq!(editor.completions("a", "if x th^"), ["then"]);
    let item = editor.ask_at("completion", "a", "if x th^", json!({})).unwrap()[0].take();
    assert_eq!(editor.slice("a", &item["textEdit"]["range"]), "th");
    editor.set("a", "begin declare ; print \"a b\" %% c d\n");
    assert!(editor.completions("a", "a ^b").is_empty());
    assert!(editor.completions("a", "c ^d").is_empty());
}

#[test]
fn blocks_and_comments_fold_and_closers_stay_in_sight() {
    let mut editor = shipped("Lua.sdf3", "-- a\n-- b\nx = 1\nwhile x do\n  t = {\n    1,\n  }\n  y = 2\nend\nz = 3\n");
    assert_eq!(folds(&mut editor), ["0-1comment", "3-7", "4-5"]);
    let mut editor = shipped("Python.sdf3", "def f():\n    if x:\n        a\n        b\n    c\n\n\nd\n");
    assert_eq!(folds(&mut editor), ["0-4", "1-3"]);
}

#[test]
fn a_selection_grows_by_phrases() {
    let mut editor = shipped("Calc.sdf", "1 + 22 * 3 - 4 ");
    let positions = json!({"positions": [editor.position("a", "22^")]});
    let first = editor.ask("selectionRange", "a", positions).unwrap()[0].take();
    let ranges = std::iter::successors(Some(&first), |range| range.get("parent"));
    let texts: Vec<String> = ranges.map(|range| editor.slice("a", &range["range"])).collect();
    assert_eq!(texts, ["22", "22 * 3", "1 + 22 * 3", "1 + 22 * 3 - 4", "1 + 22 * 3 - 4 "]);
}

#[test]
fn formatting_edits_only_the_lines_between_its_first_change_and_its_last() {
    let mut editor = shipped("Lua.sdf3", "a = 1\r\nb='😀'\r\nc = 3\r\n");
    let edits = editor.ask("formatting", "a", json!({})).unwrap();
    assert_eq!(editor.slice("a", &edits[0]["range"]), "b='😀'\r\n");
    editor.apply_edits("a", &edits);
    assert_eq!(editor.text("a"), "a = 1\r\nb = '😀'\r\nc = 3\r\n");
    assert_eq!(editor.ask("formatting", "a", json!({})), Ok(json!([])));
}

#[test]
fn a_range_is_formatted_alone() {
    let mut editor = shipped("Lua.sdf3", "a=1\ndo\nb=2\nc=3\nend\n");
    assert_eq!(editor.capabilities["documentRangeFormattingProvider"], true);
    let range = json!({"start": {"line": 2, "character": 0}, "end": {"line": 3, "character": 0}});
    let edits = editor.ask("rangeFormatting", "a", json!({"range": range})).unwrap();
    editor.apply_edits("a", &edits);
    assert_eq!(editor.text("a"), "a=1\ndo\n\tb = 2\nc=3\nend\n");
}

#[test]
fn flags_come_before_editorconfig_and_that_before_the_request() {
    let config = (".editorconfig", "root = true\n[b]\nindent_size = 3\n");
    for (flags, name, indentation) in [(&[][..], "a", "     "), (&[], "b", "   "), (&["--indent", "1"], "b", " ")] {
        let mut editor = Editor::of_command(&[&["Lua"], flags].concat(), &[config]);
        editor.set(name, "do f() end");
        let edits = editor.ask("formatting", name, json!({"options": {"tabSize": 5, "insertSpaces": true}})).unwrap();
        editor.apply_edits(name, &edits);
        assert_eq!(editor.text(name), format!("do\n{indentation}f()\nend\n"));
    }
}

#[test]
fn texts_are_parsed_again_when_any_module_is_saved() {
    let mut editor = Editor::of_command(&["Sums.sdf"], &[("Sums.sdf", SUMS)]);
    editor.set("a", "1 + 2 + 3");
    assert!(editor.expect("a", &["grammar "])[0]["message"].as_str().unwrap().contains("Sums.sdf:1:21: cannot find"));
    editor.save("Tokens.sdf", TOKENS);
    assert!(editor.expect("a", &["ambiguous 1 + 2 + 3"])[0]["message"].as_str().unwrap().contains("[1 + 2] + 3"));
    editor.save("Sums.sdf", &SUMS.replace("{cons", "{left, cons"));
    editor.expect("a", &[]);

    editor.save("Tokens.sdf", "module Tokens ?");
    editor.wait(|message| message["params"]["message"].as_str().is_some_and(|text| text.ends_with("still in use")));
    editor.set("a", "1 + + 2");
    editor.expect("a", &["syntax +"]);
    editor.open("Sums.sdf");
    editor.expect("Sums.sdf", &[]);
}

#[test]
fn without_recovery_the_first_error_is_shown() {
    let mut editor =
        Editor::of_command(&["Sums.sdf", "--engine", "gll"], &[("Sums.sdf", SUMS), ("Tokens.sdf", TOKENS)]);
    editor.set("a", "1 2 3");
    editor.expect("a", &["syntax 2"]);
    editor.set("a", "1 + 2 + 3");
    assert_eq!(editor.colours("a"), ["number 1", "number 2", "number 3"]);
}

#[test]
fn a_table_file_is_served_once_it_loads_but_has_no_formatter() {
    let mut editor = Editor::of_command(&["sums.tbl"], &[("sums.tbl", "")]);
    assert_eq!(editor.capabilities["documentFormattingProvider"], false);
    editor.set("a", "1 + + 2");
    editor.expect("a", &["grammar "]);
    let tables = spinney_build::Grammar::from_text(SUMS).include_text(TOKENS).compile().unwrap();
    std::fs::write(editor.folder.path().join("sums.tbl"), tables.bytes()).unwrap();
    editor.expect("a", &["syntax +"]);
}
