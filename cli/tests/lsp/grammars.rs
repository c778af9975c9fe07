//! The server for grammars: diagnostics, fixes, and what one file shows.

use serde_json::{Value, json};

use crate::client::Editor;

const MAIN: &str = "module Main\nimports lang/Exp common/Whitespace\nexports\n  context-free start-symbols Exp\n";
const EXP: &str = r#"module lang/Exp
exports
  context-free syntax
    "é😀" -> Exp {cons("One")}
    Exp "+" Exp -> Exp {cons("Add"), left}
"#;

fn editor() -> Editor {
    Editor::of_command(&[], &[("Main.sdf", MAIN), ("lang/Exp.sdf", EXP)])
}

/// Those of all the file's problems.
fn fixes(editor: &mut Editor, name: &str) -> Vec<Value> {
    let range = json!({"start": {"line": 0, "character": 0}, "end": {"line": 999, "character": 0}});
    let actions = editor.ask("codeAction", name, json!({"range": range, "context": {"diagnostics": []}}));
    actions.unwrap().as_array().unwrap().clone()
}

fn fix(editor: &mut Editor, name: &str, title: &str) {
    let all = fixes(editor, name);
    let chosen = all.iter().find(|fix| fix["title"].as_str().unwrap().contains(title));
    editor.apply(&chosen.unwrap_or_else(|| panic!("{all:#?}"))["edit"]);
}

#[test]
fn a_module_is_judged_as_part_of_the_unsaved_grammar_that_imports_it() {
    let mut editor = editor();
    editor.set("lang/Exp.sdf", &format!("{EXP}    \"😀\" Call -> Exp\n"));
    let warnings = editor.expect("lang/Exp.sdf", &["undefined-sort Call"]);
    assert!(warnings[0]["message"].as_str().unwrap().ends_with("checked as part of Main.sdf"));
    editor.set("Main.sdf", &format!("{MAIN}  context-free syntax \"f\" -> Call\n"));
    editor.expect("lang/Exp.sdf", &[]);
    editor.close("Main.sdf");
    editor.expect("lang/Exp.sdf", &["undefined-sort Call"]);
    editor.save("Main.sdf", &format!("{MAIN}  context-free syntax \"g\" -> Call\n"));
    editor.expect("lang/Exp.sdf", &[]);
}

#[test]
fn errors_show_in_their_own_files_whether_or_not_those_are_open() {
    let mut editor = editor();
    editor.save("lang/Exp.sdf", &format!("{EXP} ? "));
    editor.open("Main.sdf");
    editor.expect("lang/Exp.sdf", &["syntax ?"]);
    editor.set("lang/Exp.sdf", &format!("{EXP} ; "));
    editor.set("Main.sdf", &format!("{MAIN} !"));
    editor.expect("Main.sdf", &["syntax !"]);
    editor.expect("lang/Exp.sdf", &["syntax ;"]);
}

#[test]
fn a_missing_module_is_found_once_it_is_opened_or_saved() {
    let mut editor = editor();
    editor.set("Main.sdf", &MAIN.replace("imports", "imports Opened Saved"));
    editor.expect("Main.sdf", &["missing-module Opened", "missing-module Saved"]);
    editor.set("Opened.sdf", "module Opened");
    editor.expect("Main.sdf", &["missing-module Saved"]);
    editor.save("Saved.sdf3", "module Saved");
    editor.expect("Main.sdf", &[]);
}

#[test]
fn warnings_that_check_folds_are_each_in_their_place() {
    let mut editor = editor();
    editor.set(
        "Other.sdf",
        "module Other exports context-free start-symbols S context-free syntax \"s\" -> S a -> S b -> S c -> S d -> S",
    );
    editor.expect(
        "Other.sdf",
        &["a", "b", "c", "d"].map(|own| format!("unquoted-literal {own}")).each_ref().map(String::as_str),
    );
}

#[test]
fn a_remedy_goes_on_its_production_or_into_the_top_module() {
    let mut editor = editor();
    editor.save("Main.sdf", &MAIN.replace('\n', "\r\n"));
    editor.set("lang/Exp.sdf", &format!("{EXP}    Exp \"*\" Exp -> Exp\n    \"-\" Expp -> Exp {{}}\n"));
    fix(&mut editor, "lang/Exp.sdf", "{right}");
    fix(&mut editor, "lang/Exp.sdf", "Exp \"*\" Exp -> Exp > Exp \"+\"");
    assert!(editor.text("lang/Exp.sdf").contains("Exp \"*\" Exp -> Exp {right}\n"));
    assert!(
        editor
            .text("Main.sdf")
            .ends_with("  context-free priorities\r\n    Exp \"*\" Exp -> Exp > Exp \"+\" Exp -> Exp\r\n")
    );
    editor.expect("lang/Exp.sdf", &["undefined-sort Expp"]);
    fix(&mut editor, "lang/Exp.sdf", "write `Exp`");
    assert!(editor.text("lang/Exp.sdf").contains("\"-\" Exp -> Exp"));
}

#[test]
fn a_declaration_joins_the_section_that_is_there() {
    let forms = [
        ("", "context-free priorities\n  E.B > E.A\n"),
        (
            "context-free priorities\n\t{left: E.B} // c\n",
            "context-free priorities\n\t{left: E.B}, // c\n\tE.B > E.A\n",
        ),
        ("context-free priorities {E.B}, sorts E", "context-free priorities {E.B},\n  E.B > E.A, sorts E"),
    ];
    let grammar = |form| {
        let operators = "  E.A = <<E> + <E>> {left}\n  E.B = <<E> * <E>> {left}\n  E.C = <c>";
        format!("module M\ncontext-free start-symbols E\ncontext-free syntax\n{operators}\n{form}")
    };
    let mut editor = editor();
    for (before, after) in forms {
        editor.set("M.sdf3", &grammar(before));
        fix(&mut editor, "M.sdf3", "E.B > E.A");
        assert_eq!(editor.text("M.sdf3"), grammar(after));
    }
}

#[test]
fn an_attribute_joins_those_that_are_there() {
    let forms = [
        ("<<E> + <E>> // c", "<<E> + <E>> {left} // c"),
        ("<<<E> + <E>>>", "<<<E> + <E>>> {left}"),
        ("E \"+\" E { }", "E \"+\" E {left }"),
        ("E \"+\" E {avoid }", "E \"+\" E {avoid, left }"),
        ("E \"+\" E {avoid // c\n}", "E \"+\" E {avoid // c\n, left}"),
    ];
    let grammar =
        |form| format!("module M context-free start-symbols E context-free syntax E.X = <x> E.Add = {form}\n");
    let mut editor = editor();
    for (before, after) in forms {
        editor.set("M.sdf3", &grammar(before));
        fix(&mut editor, "M.sdf3", "{left}");
        assert_eq!(editor.text("M.sdf3"), grammar(after));
    }
}

#[test]
fn only_a_sure_remedy_is_preferred() {
    let mut editor = editor();
    let text = "module M imports common/Whitespace exports context-free start-symbols S
        context-free syntax Id+ -> S  S \"+\" S -> S  lexical syntax [a-z]+ -> Id";
    editor.set("M.sdf", text);
    let preferred: Vec<Value> =
        fixes(&mut editor, "M.sdf").into_iter().filter(|fix| fix["isPreferred"] == true).collect();
    assert_eq!(preferred.len(), 1);
    assert_eq!(preferred[0]["title"], "add `lexical restrictions Id -/- [a-z]`");
}

#[test]
fn broken_text_has_colours_and_an_outline() {
    let mut editor = editor();
    let text = "module M // c\ncontext-free syntax\n  E.If = <if <a:E>> {left}\n  E.Bad = ( F\n  E.Two = \"2\"\n  F.X = \"open\nlexical syntax G = [a-z]";
    editor.set("M.sdf3", text);
    let expected = "keyword module|namespace M|comment // c|keyword context-free|keyword syntax|type E|enumMember If|\
        string if|property a|type E|macro left|type E|enumMember Bad|type F|type E|enumMember Two|string \"2\"|\
        type F|enumMember X|string \"open|keyword lexical|keyword syntax|type G|regexp [a-z]";
    assert_eq!(editor.colours("M.sdf3").join("|"), expected);
    fn show(symbols: &Value) -> String {
        let symbols = symbols.as_array().unwrap().iter();
        symbols.map(|own| format!("{}({})", own["name"].as_str().unwrap(), show(&own["children"]))).collect()
    }
    assert_eq!(show(&editor.ask("documentSymbol", "M.sdf3", json!({})).unwrap()), "M(E(If()Bad()Two())F(X())G())");
}

#[test]
fn hover_shows_productions_and_an_example_even_while_the_text_is_broken() {
    let mut editor = editor();
    let expected =
        "\"é😀\" -> Exp {cons(\"One\")}\nExp \"+\" Exp -> Exp {cons(\"Add\"), left}\n\nShortest example:\n\né😀";
    for text in [MAIN, &format!("{MAIN} ?")] {
        editor.set("Main.sdf", text);
        assert_eq!(editor.ask_at("hover", "Main.sdf", "symbols E^", json!({})).unwrap()["contents"]["value"], expected);
    }
}

#[test]
fn completion_knows_its_place() {
    let mut editor = editor();
    editor.set(
        "Main.sdf",
        &format!("{MAIN} context-free priorities Exp.A\n context-free syntax E -> X {{le %% c\n lexical "),
    );
    let mut has = |place, word: &str| editor.completions("Main.sdf", place).contains(&word.to_owned());
    assert!(has("imports lang/^", "lang/Exp") && has("imports ^", "common/Strings") && !has("imports ^", "Exp"));
    assert!(has("syntax E^", "Exp") && !has("syntax E^", "Natural") && has("syntax E^", "lexical syntax"));
    assert!(has("{le^", "left") && !has("%% c^", "left"));
    assert!(has("lexical ^", "syntax") && !has("lexical ^", "Exp"));
    assert_eq!(editor.completions("Main.sdf", "Exp.A^"), ["Add", "One"]);
}

#[test]
fn a_text_that_is_in_no_file_imports_from_the_workspace() {
    let mut editor = editor();
    let document =
        json!({"uri": "untitled:1", "version": 1, "text": format!("{MAIN} context-free syntax Call -> Exp")});
    editor.notify("textDocument/didOpen", json!({"textDocument": document}));
    let published = editor.wait(|message| message["params"]["uri"] == "untitled:1");
    assert_eq!(published["params"]["diagnostics"][0]["code"], "undefined-sort");
    let params = json!({"textDocument": {"uri": "untitled:1"}, "position": {"line": 1, "character": 9}});
    let found = editor.request("textDocument/definition", params).unwrap();
    assert_eq!(editor.places(&found), ["lang/Exp.sdf:1 lang/Exp"]);
}

#[test]
fn a_grammar_is_formatted_whole_or_in_a_range() {
    let mut editor = editor();
    editor.set("A.sdf3", "module A\nsyntax\nA=\"a\"\n\nBc=\"b\"\nD=\"d\"\n");
    let range = json!({"start": {"line": 2, "character": 1}, "end": {"line": 2, "character": 2}});
    let edits = editor.ask("rangeFormatting", "A.sdf3", json!({"range": range})).unwrap();
    editor.apply_edits("A.sdf3", &edits);
    assert_eq!(editor.text("A.sdf3"), "module A\nsyntax\n  A = \"a\"\n\nBc=\"b\"\nD=\"d\"\n");
    let edits = editor.ask("formatting", "A.sdf3", json!({})).unwrap();
    editor.apply_edits("A.sdf3", &edits);
    assert_eq!(editor.text("A.sdf3"), "module A\nsyntax\n  A = \"a\"\n\n  Bc = \"b\"\n  D  = \"d\"\n");
    editor.set("A.sdf3", "module A ?");
    assert_eq!(editor.ask("formatting", "A.sdf3", json!({})), Ok(Value::Null));
}
