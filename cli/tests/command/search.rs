//! `search` and `rewrite`, and files of rules.

use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::Folder;

const RULES: &[u8] = br#"
[[rule]]
name = "empty"
pattern = "len($A) == 0"
message = "write `not $A`"
replacement = "not $A"
example = { text = "len(a) == 0", becomes = "not a" }

[[rule]]
name = "eval"
pattern = "eval($_)"
message = "this runs any code"
severity = "error"
example = [{ text = "eval(a)" }, { text = "eval(a, b)" }]
"#;

#[test]
fn a_match_has_its_place_and_its_lines() {
    let folder = Folder::new(&[("a.py", "é = f(1) + f(\n\t2)  # \u{1b}[0m\n".as_bytes())]);
    let (status, out, _) = folder.run("search Python314 f($A) a.py");
    assert_eq!((status, &*out), (0, "a.py:1:5:é = f(1) + f(\na.py:1:12:é = f(1) + f(\na.py-2-\t2)  # \u{fffd}[0m\n"));
    assert_eq!(folder.run("search Python314 g($A) a.py"), (1, String::new(), String::new()));
    assert_eq!(folder.run("search Python314 -$A a.py").0, 1);
    assert_eq!(folder.run("search Python314 f($A) a.py --where A=2").1.lines().count(), 2);
    assert_eq!(folder.run("search Python314 $_:Integer a.py --not-inside f(1)").1.lines().count(), 1);
}

#[test]
fn json_has_a_line_for_each_match() {
    let folder = Folder::new(&[("a.py", b"\nf('\"', b, c)")]);
    let found: Value = serde_json::from_str(&folder.run("search Python314 f($A,$$$B) a.py --format json").1).unwrap();
    let part = |start: usize, text: &str| {
        let end = start + text.len();
        json!({"line": 2, "column": start, "end_line": 2, "end_column": end, "span": [start, end], "text": text})
    };
    let mut expected = part(1, "f('\"', b, c)");
    expected["file"] = "a.py".into();
    expected["holes"] = json!({"A": part(3, "'\"'"), "B": part(8, "b, c")});
    expected["holes"]["B"]["items"] = json!(["b", "c"]);
    assert_eq!(found, expected);
}

#[test]
fn a_bad_pattern_is_an_error_before_any_file_is_read() {
    let folder = Folder::new(&[]);
    for (arguments, start) in [
        ("search Go f($A absent", "error: <pattern>:1:5: "),
        ("search Go f($A) absent --inside ]", "error: <--inside>:1:1: "),
        ("search Go f($A) absent --where B=x", "error: <--where>:1:1: the pattern does not bind `B`"),
        ("rewrite Go f($A) g($B) absent", "error: <replacement>:1:3: the pattern does not bind `$B`"),
        ("rewrite Go f g --write", "error: `--write` needs files"),
        ("search Go --rules absent.toml", "error: absent.toml: "),
        ("search Go --rules absent.toml --sort Exp", "error: the argument"),
    ] {
        let (status, _, error) = folder.run(arguments);
        assert!(status == 2 && error.starts_with(start), "{arguments}: {error}");
    }
    assert_eq!(folder.run("search Go -x --explain").1, "as Exp.Minus\n  `x`: Name\n");
}

#[test]
fn a_grammar_and_its_table_are_searched_alike() {
    let folder = Folder::new(&[("sum", b"a + b")]);
    assert_eq!(folder.run("compile Words.sdf -o words.tbl").0, 0);
    for grammar in ["Words.sdf", "words.tbl", "Words.sdf --engine gll"] {
        assert_eq!(folder.run(&format!("search {grammar} $A+b sum")).1, "sum:1:1:a + b\n");
    }
}

#[test]
fn a_rewrite_is_a_diff_until_it_is_written() {
    let old = b"# caf\xe9\r\nx = len(a or b) * 2\r\ny = len(*c)\r\n";
    let folder = Folder::new(&[("a.py", old), ("b.py", b"len(a)\n")]);
    let (status, diff, _) = folder.run("rewrite Python314 len($A) $A+1 b.py");
    assert_eq!((status, &*diff), (0, "--- b.py\n+++ b.py\n@@ -1 +1 @@\n-len(a)\n+a+1\n"));
    assert_eq!(folder.read("b.py"), b"len(a)\n");

    let (status, out, messages) = folder.run("rewrite Python314 len($A) $A+1 a.py b.py b.py --write");
    assert_eq!((status, &*out), (1, ""));
    assert!(messages.starts_with("warning: a.py:3:5: this match was left alone: the result"), "{messages}");
    assert!(messages.ends_with("rewrote 2 matches in 2 files\n"), "{messages}");
    assert_eq!(folder.read("a.py"), b"# caf\xe9\r\nx = ((a or b)+1) * 2\r\ny = len(*c)\r\n");
}

#[test]
fn standard_input_gives_the_new_text() {
    let mut command = Folder::new(&[]).command("rewrite Calc $A*$B $B*$A");
    let mut child = command.current_dir(".").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"1*2*3\n").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"3*(2*1)\n");
}

#[test]
fn rules_report_fix_and_test_themselves() {
    let folder = Folder::new(&[("rules.toml", RULES), ("a.py", b"if len(a) == 0: pass\n"), ("b.py", b"eval(b)\n")]);
    let (status, out, _) = folder.run("search Python314 --rules rules.toml a.py");
    assert_eq!((status, &*out), (0, "a.py:1:4: warning[empty]: write `not a`\n    if len(a) == 0: pass\n"));
    let (status, out, _) = folder.run("search Python314 --rules rules.toml b.py --format json");
    assert!(status == 1 && out.contains(r#""rule":"eval","severity":"error","message":"this runs any code""#), "{out}");

    assert_eq!(folder.run("rewrite Python314 --rules rules.toml a.py b.py --write").0, 0);
    assert_eq!(folder.read("a.py"), b"if not a: pass\n");

    let report = "FAILED rules.toml:14: eval\n  it has no match\n\n2 passed, 1 failed\n";
    assert_eq!(folder.run("test Python314 --rules rules.toml"), (1, report.to_owned(), String::new()));
    assert_eq!(folder.run("test Python314 rules.toml --filter empty").1, "1 passed, 0 failed\n");
}

#[test]
fn the_rules_among_the_examples_pass() {
    let folder = Folder::new(&[("rules.toml", include_bytes!("../../../examples/rules/python.toml"))]);
    assert_eq!(folder.run("test Python314 --rules rules.toml"), (0, "5 passed, 0 failed\n".to_owned(), String::new()));
}
