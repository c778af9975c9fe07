//! The server with a file of rules.

use serde_json::{Value, json};

use crate::client::Editor;

const RULES: &str = "[[rule]]\nname = 'size'\npattern = 'size($A)'\nmessage = 'use `#$A`'\nreplacement = '#$A'\n";

fn fixes(editor: &mut Editor) -> Vec<Value> {
    let range = json!({"start": {"line": 0, "character": 0}, "end": {"line": 9, "character": 0}});
    let actions = editor.ask("codeAction", "a", json!({"range": range, "context": {"diagnostics": []}}));
    actions.unwrap().as_array().unwrap().clone()
}

#[test]
fn a_match_is_a_warning_with_a_quick_fix() {
    let mut editor = Editor::of_command(&["Lua", "--rules", "rules.toml"], &[("rules.toml", RULES)]);
    editor.set("a", "s = '😀' .. size(a .. b)\nn = size(c)\n");
    let warnings = editor.expect("a", &["size size(a .. b)", "size size(c)"]);
    assert_eq!((&warnings[1]["message"], &warnings[1]["severity"]), (&json!("use `#c`"), &json!(2)));
    let fixes = fixes(&mut editor);
    assert_eq!(fixes[0]["title"], "Replace with `#(a .. b)`");
    editor.apply(&fixes[0]["edit"]);
    assert_eq!(editor.text("a"), "s = '😀' .. #(a .. b)\nn = size(c)\n");
}

#[test]
fn a_text_with_a_syntax_error_has_warnings_but_no_fixes() {
    let mut editor = Editor::of_command(&["Lua", "--rules", "rules.toml"], &[("rules.toml", RULES)]);
    editor.set("a", "x = = 1\nn = size(c)\n");
    editor.expect("a", &["syntax =", "size size(c)"]);
    assert_eq!(fixes(&mut editor), [Value::Null; 0]);
}

#[test]
fn the_rules_are_read_again_when_they_are_saved() {
    let mut editor = Editor::of_command(&["Lua", "--rules", "rules.toml"], &[("rules.toml", "[[rule]]\n")]);
    editor.set("a", "n = size(c)\n");
    let problems = editor.expect("a", &["rules "]);
    assert_eq!(problems[0]["message"], "the rules cannot be used: rules.toml:1:1: this rule has no `pattern`");
    editor.save("rules.toml", RULES);
    editor.expect("a", &["size size(c)"]);
}
