//! The command with grammars in ANTLR and ABNF.

use super::Folder;

const PARSER: &[u8] = b"\xEF\xBB\xBFparser grammar P;\r\noptions { tokenVocab = L; }\r\ns : (e NL)* none EOF ;\r\nnone : ;\r\ne : e '+' e # Add | ID # Name ;\r\n";
const LEXER: &[u8] = b"lexer grammar L; PLUS : '+' ; ID : [a-z]+ ; NL : '\\n' ;";

#[test]
fn lisp_is_what_antlr_prints() {
    let folder = Folder::new(&[
        ("P.g4", PARSER),
        ("L.g4", LEXER),
        ("sum", b"a+b\n"),
        ("r.abnf", b"s = *t *DIGIT\nt = 1*ALPHA"),
        ("word", b"ab"),
    ]);
    assert_eq!(
        folder.run("parse P.g4 sum --format lisp"),
        (0, "(s (e (e a) + (e b)) \\n none <EOF>)\n".into(), String::new())
    );
    assert_eq!(folder.run("compile P.g4 -o p.tbl").0, 0);
    assert_eq!(folder.run("parse p.tbl sum --format lisp").1, "(s (e (e a) + (e b)) \\n none <EOF>)\n");
    assert_eq!(folder.run("parse r.abnf word --format lisp").1, "(s (t ab))\n");
    assert_eq!(folder.run("parse r.abnf word --format lisp --ambiguity keep").1, "(s (t ab))\n(s (t a) (t b))\n");
}

#[test]
fn the_tools_speak_the_grammars_notation() {
    let corpus = b"===\nSum\n===\na+b\n\n---\nerror\n";
    let folder = Folder::new(&[
        ("P.g4", PARSER),
        ("L.g4", LEXER),
        ("cases.txt", corpus),
        ("bad", b"a+"),
        ("G.y", b"%%\ns : 'a' ;"),
    ]);
    assert_eq!(folder.run("test P.g4 cases.txt --update").0, 0);
    assert!(String::from_utf8(folder.read("cases.txt")).unwrap().contains("Add(Name(\"a\")"));
    assert_eq!(folder.run("test P.g4 cases.txt").0, 0);
    assert!(folder.run("inspect P.g4 bnf").1.contains("  e : e '+' e # Add\n"));
    assert!(folder.run("check P.g4 bad").2.starts_with("warning[file]: the grammar refuses bad\n"));
    for (command, words) in [
        ("format P.g4 bad", "a grammar in ANTLR does not say how to lay out a text"),
        ("ambiguities P.g4", "in ANTLR no text is ambiguous"),
        ("check G.y", "this looks like Yacc notation"),
    ] {
        let (status, _, error) = folder.run(command);
        assert!(status == 2 && error.contains(words), "{command}: {error}");
    }
}
