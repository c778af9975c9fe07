//! The name of a shipped language in place of a grammar.

use crate::Folder;

const GO: &[u8] = b"package p\nvar a=b+c\n";

#[test]
fn each_command_takes_one() {
    let folder = Folder::new(&[("main.go", GO), ("new.py", b"type A = f'{b}'\n")]);
    assert_eq!(folder.run("parse Go main.go --format count"), (0, "1\n".to_owned(), String::new()));
    assert_eq!(folder.run("format go main.go").1, "package p\n\nvar a = b + c\n");
    assert_eq!(folder.run("parse Python314 new.py --format none").0, 0);
    assert_eq!(folder.run("parse Python new.py --format none").0, 1);
    assert!(folder.run("inspect Go tokens").1.contains(r#""<" -/- [\-\<\=]"#));
    for command in ["check Json", "compile Json -o json.tbl", "generate Json -o .", "ambiguities Json --time 0.1"] {
        assert_eq!(folder.run(command).0, 0, "{command}");
    }
    assert!(folder.path("json.rs").exists());
    assert_eq!(folder.run("check Json --fix").0, 2);
}

#[test]
fn a_file_of_that_name_comes_first_and_a_folder_does_not() {
    let folder = Folder::new(&[("Lua", crate::WORDS.as_bytes()), ("main.go", GO), ("sum", b"a + b")]);
    std::fs::create_dir(folder.path("go")).unwrap();
    assert_eq!(folder.run("parse Lua sum --format aterm").1, "Add(\"a\",\"b\")\n");
    assert_eq!(folder.run("parse go main.go --format none").0, 0);
    let (status, _, error) = folder.run("parse Golang main.go");
    assert!(status == 2 && error.contains("Calc, Go, Json"), "{error}");
}

#[test]
fn its_errors_do_not_quote_the_grammar() {
    let folder = Folder::new(&[("main.go", b"package p\nvar if = 1\n")]);
    let (_, _, error) = folder.run("parse Go main.go");
    assert!(error.contains("expected `(` or a name, found `if`") && !error.contains("note"), "{error}");
}
