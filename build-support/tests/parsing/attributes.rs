//! Attributes that are meant for other tools.

use crate::common::{bare, check, warnings};

#[test]
fn productions_for_recovery_are_no_part_of_the_language() {
    let grammar = bare(
        r#"context-free syntax "<" S ">" -> S {cons("Angles")}  "x" -> S {cons("X")}  "x" -> S {recover}
          "<" S -> S {cons("Angles"), completion}
        lexical syntax -> ">" {recover, avoid}  Water -> LAYOUT  Drop -> Water {recover}  [a-z] -> Drop"#,
    );
    check(&grammar, &[("<x>", &["Angles(X())"]), ("<x", &[]), ("<ax>", &[])]);
    assert_eq!(warnings(&grammar), [""; 0]);
}

#[test]
fn a_priority_passes_over_one_and_does_not_bring_it_back() {
    let grammar = bare(
        r#"context-free syntax "x" -> S {cons("X")}  S "*" S -> S {cons("Mul"), left}  S "+" S -> S {cons("Add"), left}
          S "*" -> S {recover}
        context-free priorities S "*" S -> S > S "*" -> S,  S "*" -> S > S "+" S -> S > S "+" -> S {completion}"#,
    );
    check(&grammar, &[("x+x*x", &["Add(X(),Mul(X(),X()))"]), ("x*", &[]), ("x+", &[])]);
    assert_eq!(warnings(&grammar), [""; 0]);
}

#[test]
fn what_would_change_the_language_elsewhere_gets_one_warning() {
    let constrained: String = (0..200)
        .map(|n| format!(r#""a{n}" "b" -> S {{cons("A"), layout(1.first.col < 2.first.col && !(2.left.col == 1))}} "#))
        .collect();
    let grammar = bare(&format!(
        r#"context-free syntax {constrained}  "c" -> S {{layout("align 1 2"), deprecated}}
          "d"+ -> S {{longest-match, ast(Cons(<1>, []))}}"#
    ));
    check(&grammar, &[("a7b", &["A()"])]);
    let [warning] = &grammar.check().unwrap()[..] else { panic!() };
    assert_eq!(warning.message(), "the attributes `layout`, `ast` and `longest-match` have no effect in Spinney");
    assert_eq!(warning.locations()[0].label(), "`layout` is here, and on 200 more");
}
