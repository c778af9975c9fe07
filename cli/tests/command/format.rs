//! Where `format` gets its indentation from, and how it formats grammars.

use std::io::Write;
use std::process::Stdio;

use crate::Folder;

const LUA: &[u8] = b"do f(aaaa,bbbb) end";
const LOOSE: &[u8] = b"module M  context-free syntax A.B=\"a\"  Cde.F = <f>\n";
const TIDY: &str = "module M\ncontext-free syntax\n  A.B   = \"a\"\n  Cde.F = <f>\n";

#[test]
fn flags_come_before_editorconfig_and_that_before_the_grammar() {
    let folder = Folder::new(&[("a.lua", LUA), ("narrow.lua", LUA), (".editorconfig", b"root = true\n")]);
    let format = |arguments: &str| folder.run(&format!("format Lua {arguments}")).1;
    assert_eq!(format("a.lua"), "do\n\tf(aaaa, bbbb)\nend\n");
    let config = "root = true\n[*.lua]\nindent_style = space\nindent_size = 3\n[narrow.*]\nmax_line_length = 12\n";
    std::fs::write(folder.path(".editorconfig"), config).unwrap();
    assert_eq!(format("a.lua"), "do\n   f(aaaa, bbbb)\nend\n");
    assert_eq!(format("narrow.lua"), "do\n   f(\n      aaaa,\n      bbbb\n   )\nend\n");
    assert_eq!(format("narrow.lua --indent 1 --width 80"), "do\n f(aaaa, bbbb)\nend\n");
    assert_eq!(format("a.lua --indent tab"), "do\n\tf(aaaa, bbbb)\nend\n");
    assert_eq!(folder.run("format Lua a.lua --indent 0").0, 2);
}

#[test]
fn a_broken_editorconfig_is_named_and_nothing_is_written() {
    let folder = Folder::new(&[("a.lua", LUA), (".editorconfig", b"root = true\n[*]\nindent_size 2\n")]);
    let (status, _, error) = folder.run("format Lua a.lua --write");
    assert!(status == 2 && error.contains(".editorconfig:3: invalid line"), "{error}");
    assert_eq!(folder.read("a.lua"), LUA);
}

#[test]
fn a_terminator_is_dropped_from_a_file_in_any_encoding() {
    let folder = Folder::new(&[("a.go", b"package p;var a=\"\xe9\";var b=1;")]);
    assert_eq!(folder.run("format Go a.go --write").0, 0);
    assert_eq!(folder.read("a.go"), b"package p\n\nvar a = \"\xe9\"\nvar b = 1\n");
}

#[test]
fn grammars_are_formatted_when_the_arguments_can_mean_nothing_else() {
    let folder = Folder::new(&[("M.sdf3", LOOSE), ("N.sdf3", LOOSE)]);
    for arguments in ["M.sdf3", "Sdf3 M.sdf3", "--grammars M.sdf3"] {
        assert_eq!(folder.run(&format!("format {arguments}")), (0, TIDY.to_owned(), String::new()));
    }
    assert_eq!(folder.run("format M.sdf3 N.sdf3").1, TIDY.repeat(2));
    assert_eq!(folder.run("format . --check").0, 1);
    assert_eq!(folder.run("format . --write").0, 0);
    assert_eq!(folder.read("N.sdf3"), TIDY.as_bytes());
    assert_eq!(folder.run("format . --check"), (0, String::new(), String::new()));
}

#[test]
fn a_pipe_is_still_a_text_of_the_grammar() {
    let folder = Folder::new(&[]);
    for (flag, input, status, expected) in [("", "a+b", 0, "a + b\n"), ("", "", 1, ""), ("--write", "", 2, "")] {
        let mut command = folder.command(&format!("format Words.sdf {flag}"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &*output.stdout), (Some(status), expected.as_bytes()));
    }
    assert_eq!(folder.read("Words.sdf"), crate::WORDS.as_bytes());
}

#[test]
fn a_grammar_that_cannot_be_formatted_is_left_alone() {
    let classic = b"sorts A\ncontext-free syntax\n a -> A\n";
    let folder = Folder::new(&[("Bad.sdf3", b"module Bad\nsyntax A = ("), ("Old.sdf", classic)]);
    let (status, _, error) = folder.run("format --grammars Bad.sdf3 Old.sdf --write");
    assert!(
        status == 1 && error.starts_with("error: Bad.sdf3:2:") && error.contains("Old.sdf: this is neither"),
        "{error}"
    );
    assert_eq!(folder.read("Old.sdf"), classic);
}
