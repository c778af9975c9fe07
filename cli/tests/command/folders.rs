//! Folders in place of files, and the line of JSON that `parse` gives for each file.

use serde_json::{Value, json};

use crate::Folder;

fn project() -> Folder {
    let folder = Folder::new(&[]);
    let files = [
        ("src/b.py", "f(2)\n"),
        ("src/a.py", "f( 1 )\n"),
        ("src/broken.py", "f(\n"),
        ("src/deep/c.pyi", "f(3)\n"),
        ("src/notes.txt", "f(4)\n"),
        ("src/.hidden.py", "f(5)\n"),
        ("src/made.py", "f(6)\n"),
        ("src/.ignore", "made.py\n"),
    ];
    std::fs::create_dir_all(folder.path("src/deep")).unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path(name), text).unwrap());
    folder
}

#[test]
fn files_are_chosen_by_suffix_or_glob_and_come_in_order() {
    let folder = project();
    let found = |options: &str| {
        let out = folder.run(&format!("search Python314 f($_) {options}")).1;
        out.lines().map(|line| line.split(':').next().unwrap().replace("src/", "")).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(found("src"), "a.py b.py deep/c.pyi");
    assert_eq!(found(". src/notes.txt"), "a.py b.py deep/c.pyi notes.txt");
    assert_eq!(found("src --no-ignore"), ".hidden.py a.py b.py deep/c.pyi made.py");
    assert_eq!(found("src -g *.py -g *.txt -g !a*"), "b.py notes.txt");
    assert_eq!(found("src -g !deep"), "a.py b.py");
    assert_eq!(found("src -g deep/*"), "deep/c.pyi");
    assert_eq!(found("src -g src/deep/*"), "deep/c.pyi");

    let (status, _, error) = folder.run("parse Words.sdf src");
    assert!(status == 2 && error.contains("--glob"), "{error}");
    assert!(folder.run("parse Go src").2.contains("no file in it was taken"));
}

#[test]
fn a_file_that_does_not_parse_is_named_and_there_is_one_total() {
    let folder = project();
    for (command, status, total) in [
        ("search Python314 g() src", 2, "total: 4 files, 1 refused; 0 matches in 0 files; 17 bytes"),
        ("rewrite Python314 f($A) g($A) src", 1, "total: 4 files, 1 refused; 3 matches in 3 files; 17 bytes"),
        ("format Python314 src --check", 1, "total: 4 files, 1 refused; 1 with another layout; 17 bytes"),
        ("parse Python314 src --format none", 1, "total: 4 files, 1 refused; the others have 17 bytes"),
    ] {
        let (own, _, messages) = folder.run(&format!("{command} --stats"));
        assert!(own == status && messages.starts_with("error: src/broken.py:"), "{command}: {messages}");
        assert!(messages.contains(total) && messages.matches("MB/s").count() == 1, "{command}: {messages}");
    }
    assert_eq!(folder.run("format Python314 src --write").0, 1);
    assert_eq!(folder.read("src/a.py"), b"f(1)\n");
}

#[test]
fn each_file_has_a_line_of_json() {
    let grammar = br#"module M imports common/Whitespace common/Identifiers context-free start-symbols E
        context-free syntax E.Call = name:Identifier "(" {E ","}* ")" mark:"!"?  E = "[" E "]" {bracket}"#;
    let folder = Folder::new(&[("M.sdf3", grammar), ("good", b"f(\n[g()!])"), ("bad", b"f(")]);
    let (status, out, _) = folder.run("parse M.sdf3 good bad absent --format jsonl");
    let lines: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let inner = json!({"node": "E.Call", "line": 2, "fields": {"name": "g", "mark": "!"}, "children": [[]]});
    let tree = json!({"node": "E.Call", "line": 1, "fields": {"name": "f", "mark": null}, "children": [[inner]]});
    assert_eq!((status, lines.len()), (2, 3));
    assert_eq!(lines[0], json!({"file": "good", "tree": tree}));
    assert_eq!((&lines[1]["file"], &lines[1]["errors"][0]["column"]), (&json!("bad"), &json!(3)));
    assert!(lines[2]["errors"][0]["message"].is_string());
}
