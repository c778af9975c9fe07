//! How patterns are read, and their errors.

use crate::{GO, PYTHON};

fn error_of(pattern: &str) -> String {
    PYTHON.pattern(pattern).unwrap_err().to_string()
}

#[test]
fn a_pattern_that_does_not_parse_has_a_caret() {
    assert_eq!(
        error_of("f($A $B]"),
        "1:8: this is no phrase of the language: `]` cannot come here\n 1 | f($A $B]\n   |        ^"
    );
    assert_eq!(error_of("f($A"), "1:5: this is no phrase of the language: it ends too soon\n 1 | f($A\n   |     ^");
}

#[test]
fn a_pattern_never_means_something_else_in_silence() {
    for (pattern, part) in [
        ("", "is empty"),
        ("f($a)", "starts with a capital"),
        ("print('$A')", "`$A` lies inside a token or a comment"),
        ("f() # $A", "`$A` lies inside a token or a comment"),
        ("get$A()", "`$A` is part of a word"),
        ("x[$A:n]", "write `$A\\:n`"),
        ("f($A:exp)", "did you mean `Exp`?"),
        ("$A:Statement + 1", "no `Statement` in this place"),
        ("f($A, $$$A)", "both one phrase and a run"),
        ("f(\u{FDD0})", "cannot have this character"),
    ] {
        assert!(error_of(pattern).contains(part), "{pattern}: {}", error_of(pattern));
    }
}

#[test]
fn a_replacement_and_a_condition_have_only_the_holes_of_the_pattern() {
    let pattern = PYTHON.pattern("f($A, $$$B, $_)").unwrap();
    let error = |replacement| pattern.replace_with(replacement).unwrap_err().to_string();
    assert_eq!(
        error("g($C)"),
        "1:3: the pattern does not bind `$C`\n 1 | g($C)\n   |   ^^\nhelp: it binds `$A`, `$$$B`"
    );
    assert!(error("g($_)").contains("does not bind `$_`"));
    assert!(error("g($B)").contains("has this hole as `$$$B`"));
    assert!(error("g($A").contains("ends too soon"));
    assert!(pattern.clone().matching("C", "x").unwrap_err().message().contains("does not bind `C`"));
    assert_eq!(
        pattern.clone().matching("A", "(").unwrap_err().message(),
        "this is no regular expression: unclosed group"
    );
    assert!(pattern.inside(GO.pattern("x").unwrap()).is_err());
}

#[test]
fn each_reading_is_explained() {
    assert_eq!(
        PYTHON.pattern("not $A:Name == f($$$)").unwrap().explain(),
        "\
as Exp.Not
  `$A:Name == f($$$)`: Exp.Compare
    `$A:Name`: any Name
    `== f($$$)`: Comparison.Equal
      `f($$$)`: Primary.Call
        `f`: Name
        `($$$)`: Arguments
          `$$$`: any items
"
    );
    let explained = GO.pattern("*T").unwrap().explain();
    assert!(explained.contains("Exp.Dereference") && explained.contains("Type.Pointer"), "{explained}");
}

#[test]
fn the_indentation_that_all_lines_have_is_dropped() {
    let pattern = PYTHON.pattern("\n    if a:\r\n        b\n    c\n  ").unwrap();
    assert_eq!(crate::matches_of(&PYTHON, &pattern, "if a: b\nc").len(), 1);
}
