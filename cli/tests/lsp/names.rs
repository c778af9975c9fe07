//! Definitions, references and renaming.

use serde_json::json;

use crate::client::Editor;

const FILES: [(&str, &str); 5] = [
    (
        "Main.sdf3",
        "module Main
imports a/Exp Other[Exp => Term] List[Exp] common/Naturals
context-free start-symbols Exp
context-free syntax
  Exp.Of = <Exp <Term> <Items> <Natural>> // Exp
context-free priorities Exp.Add > Term.Add",
    ),
    ("a/Exp.sdf", "module a/Exp exports sorts Exp\ncontext-free syntax\nExp \"Exp\" <Exp-CF> -> Exp {cons(\"Add\")}"),
    ("Other.sdf3", "module Other\ncontext-free syntax Exp.Add = Exp Exp"),
    ("List.sdf", "module List[Exp] exports\ncontext-free syntax Exp* -> Items"),
    ("Apart.sdf", "module Apart imports common/Naturals exports context-free syntax Natural -> Exp {cons(\"Add\")}"),
];

fn editor() -> Editor {
    let mut editor = Editor::of_command(&[], &FILES);
    editor.open("Main.sdf3");
    editor
}

fn find(editor: &mut Editor, method: &str, name: &str, place: &str) -> Vec<String> {
    let found = editor.ask_at(method, name, place, json!({"context": {"includeDeclaration": true}})).unwrap();
    editor.places(&found)
}

fn rename(editor: &mut Editor, name: &str, place: &str, new: &str) -> Result<(), String> {
    let edit = editor.ask_at("rename", name, place, json!({"newName": new}));
    edit.map(|edit| editor.apply(&edit)).map_err(|error| error["message"].as_str().unwrap().to_owned())
}

#[test]
fn definitions_are_found_across_modules() {
    let mut editor = editor();
    let mut definitions = |place| find(&mut editor, "definition", "Main.sdf3", place);
    assert_eq!(definitions("symbols ^Exp"), ["Main.sdf3:5 Exp", "a/Exp.sdf:3 Exp"]);
    assert_eq!(definitions("<Term^"), ["Main.sdf3:2 Term"]);
    assert_eq!(definitions("Other[^Exp"), ["Other.sdf3:2 Exp"]);
    assert_eq!(definitions("Exp.^Add"), ["a/Exp.sdf:3 Add"]);
    assert_eq!(definitions("Term.^Add"), ["Other.sdf3:2 Add"]);
    assert_eq!(definitions("a/^Exp"), ["a/Exp.sdf:1 a/Exp"]);
    assert!(definitions("// E^xp").is_empty() && definitions("<E^xp ").is_empty());
    let built_in = definitions("<^Natural");
    assert!(built_in[0].starts_with(".cache/spinney/") && built_in[0].contains("common/Naturals.sdf:"), "{built_in:?}");
}

#[test]
fn a_name_is_not_its_namesake_behind_a_renaming_or_in_another_grammar() {
    let mut editor = editor();
    editor.open("Other.sdf3");
    editor.open("List.sdf");
    let others = ["Main.sdf3:2 Exp", "Other.sdf3:2 Exp", "Other.sdf3:2 Exp", "Other.sdf3:2 Exp"];
    assert_eq!(find(&mut editor, "references", "Other.sdf3", "= ^Exp"), others);
    assert_eq!(find(&mut editor, "references", "Other.sdf3", "^Add"), ["Main.sdf3:6 Add", "Other.sdf3:2 Add"]);
    assert_eq!(find(&mut editor, "references", "Other.sdf3", "^Other"), ["Main.sdf3:2 Other", "Other.sdf3:1 Other"]);
    assert_eq!(find(&mut editor, "references", "List.sdf", "^Exp*"), ["List.sdf:1 Exp", "List.sdf:2 Exp"]);
}

#[test]
fn renaming_leaves_literals_comments_and_namesakes() {
    let mut editor = editor();
    rename(&mut editor, "Main.sdf3", "symbols ^Exp", "Expr").unwrap();
    rename(&mut editor, "Main.sdf3", "Expr.^Add", "Plus").unwrap();
    rename(&mut editor, "Main.sdf3", "^a/Exp", "b/Sum").unwrap();
    let main = "module Main
imports b/Sum Other[Exp => Term] List[Expr] common/Naturals
context-free start-symbols Expr
context-free syntax
  Expr.Of = <Exp <Term> <Items> <Natural>> // Exp
context-free priorities Expr.Plus > Term.Add";
    assert_eq!(editor.text("Main.sdf3"), main);
    let sum = "module b/Sum exports sorts Expr\ncontext-free syntax\nExpr \"Exp\" <Expr-CF> -> Expr {cons(\"Plus\")}";
    assert_eq!(editor.text("b/Sum.sdf"), sum);
    FILES[2..].iter().for_each(|(name, text)| assert_eq!(editor.text(name), *text));
}

#[test]
fn a_renaming_that_would_change_the_grammar_is_refused() {
    let mut editor = editor();
    let refusals = [
        ("<^Term", "Items", "`Items` is in use"),
        ("Exp.^Add", "Of", "`Of` is in use"),
        ("^Other", "List", "`List` is in use"),
        ("^Other", "Apart", "there is a file"),
        ("^Other", "../Up", "cannot be the name"),
        ("<^Term", "term", "starts with a capital"),
        ("<^Term", "LAYOUT", "cannot be the name"),
        ("<^Term", "A B", "cannot be the name"),
        ("<^Term", "A-CF", "cannot be the name"),
        ("Exp.^Add", "a\"b", "cannot be the name"),
        ("<^Natural", "N", "of a dependency"),
        ("^imports", "X", "only a sort"),
    ];
    for (place, new, reason) in refusals {
        let refusal = rename(&mut editor, "Main.sdf3", place, new).expect_err(new);
        assert!(refusal.contains(reason), "{new}: {refusal}");
    }
}

#[test]
fn the_modules_of_a_definition_file_and_of_classic_sdf_have_names_too() {
    let mut editor = editor();
    editor.set(
        "All.def",
        "definition\nmodule A exports syntax \"a\" -> S\nmodule Main imports A exports start-symbols S",
    );
    assert_eq!(find(&mut editor, "definition", "All.def", "symbols ^S"), ["All.def:2 S"]);
    rename(&mut editor, "All.def", "imports ^A", "B").unwrap();
    assert!(editor.text("All.def").contains("module B exports"));
    let classic =
        |sort| format!("module Old begin context-free syntax sorts {sort}\nfunctions show {sort} -> {sort} end Old");
    editor.set("Old.sdf", &classic("sum"));
    assert!(rename(&mut editor, "Old.sdf", "show ^sum", "show").is_err());
    rename(&mut editor, "Old.sdf", "show ^sum", "total").unwrap();
    assert_eq!(editor.text("Old.sdf"), classic("total"));
    editor.set("Bnf.sdf", "list->é list|\n  | é");
    assert_eq!(editor.colours("Bnf.sdf"), ["type list", "string é", "type list", "string é"]);
    assert_eq!(find(&mut editor, "definition", "Bnf.sdf", "^list|"), ["Bnf.sdf:1 list"]);
}

#[test]
fn definitions_are_found_in_a_cargo_library() {
    let package = |name: &str, rest: &str| {
        format!("[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2021\"\n{rest}")
    };
    let files = [
        ("app/Cargo.toml", &*package("app", "[dependencies]\nwords = { path = \"../.words\" }\n[workspace]")),
        ("app/src/lib.rs", ""),
        ("app/App.sdf", "module App imports Words exports context-free start-symbols Word"),
        (".words/Cargo.toml", &*package("words", "[package.metadata.spinney]\ngrammars = \"sdf\"")),
        (".words/src/lib.rs", ""),
        (".words/sdf/Words.sdf", "module Words exports\nlexical syntax [a-z]+ -> Word"),
    ];
    let mut editor = Editor::of_command(&[], &files);
    editor.open("app/App.sdf");
    editor.expect("app/App.sdf", &[]);
    assert_eq!(find(&mut editor, "definition", "app/App.sdf", "symbols ^Word"), [".words/sdf/Words.sdf:2 Word"]);
    assert!(editor.completions("app/App.sdf", "imports ^").contains(&"Words".to_owned()));
}

#[test]
fn a_production_renaming_has_the_names_of_the_module_that_wrote_it() {
    let text = |sort: &str| {
        format!(
            r#"definition module Base exports context-free syntax "-" {sort} -> {sort}
            module Middle imports Base[{sort} => F]
            module Main imports Middle["-" {sort} -> {sort} => "!" F -> F]"#
        )
    };
    let mut editor = editor();
    editor.set("All.def", &text("E"));
    rename(&mut editor, "All.def", "-> ^E", "Exp").unwrap();
    assert_eq!(editor.text("All.def"), text("Exp"));
}

#[test]
fn renaming_sees_a_file_that_has_just_changed() {
    let mut editor = editor();
    find(&mut editor, "definition", "Main.sdf3", "symbols ^Exp");
    editor.save("a/Exp.sdf", "module a/Exp\n\nexports sorts Exp");
    rename(&mut editor, "Main.sdf3", "symbols ^Exp", "Expr").unwrap();
    assert_eq!(editor.text("a/Exp.sdf"), "module a/Exp\n\nexports sorts Expr");
}
