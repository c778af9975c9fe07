//! `{-/- …}`: a production that may not be followed, after layout, by a token.

use spinney_build::{Grammar, Lexer};

use crate::common::{check, engines, fault, forks, grammar, refusal, sdf3};

/// Statements with nothing between them, of which a call goes on as far as it can.
fn calls() -> Grammar {
    sdf3(
        r#"context-free syntax
             S = Statement*
             Statement.Do = E {-/- "("}
             E.Var = Id
             E.Call = E "(" E ")"
             E.Group = "(" E ")""#,
    )
}

#[test]
fn a_phrase_goes_on_as_far_as_it_can() {
    check(&calls(), &[("f\n (a) g", &[r#"[Do(Call(Var("f"),Var("a"))),Do(Var("g"))]"#])]);
    assert_eq!(forks(&calls(), "f (a) (b) g h (c)"), 0);
    assert_eq!(refusal(&calls(), "f (a"), r#"1:5: expected `)` or `(`, found the end of the input"#);
}

#[test]
fn a_keyword_is_vetoed_with_its_restrictions() {
    let dangling = grammar(
        r#"context-free syntax
             T* -> S
             Id -> T
             "if" T -> T {cons("If"), -/- "else"}
             "if" T "else" T -> T {cons("Else")}
           lexical syntax "if" | "else" -> Id {reject}
           lexical restrictions "if" "else" -/- [a-z]"#,
    );
    check(
        &dangling,
        &[("if if a else b", &[r#"[If(Else("a","b"))]"#]), ("if a elsewhere", &[r#"[If("a"),"elsewhere"]"#])],
    );
}

#[test]
fn classes_and_lexical_sorts_are_looked_for_in_the_text() {
    let picky = sdf3(r#"context-free syntax S = T*  T.A = "!" {-/- Num | [x]}  T = Id  T = Num"#);
    check(&picky, &[("! ax 1 !", &[r#"[A(),"ax","1",A()]"#]), ("! xa", &[]), ("!\n12", &[])]);
}

#[test]
fn a_veto_looks_past_the_layout_around_its_production() {
    let nested = sdf3(
        r#"context-free syntax S.S = "<" T* ">" {LAYOUT = Dot}  T.A = "a" "a" {-/- "b", LAYOUT = LAYOUT}  T.B = "b"
           lexical syntax Dot = "." context-free restrictions Dot? -/- [\.]"#,
    );
    check(&nested, &[("<b.a a>", &["S([B(),A()])"]), ("<a a..b>", &[])]);
}

#[test]
fn a_line_may_end_with_the_input() {
    for end in ["End.End = {-/- ~[]}", "End.End = Eof lexical syntax Eof = lexical restrictions Eof -/- ~[]"] {
        let lines = Grammar::from_text(format!(
            r#"module Main context-free start-symbols S
               lexical syntax LAYOUT = [\ ] context-free restrictions LAYOUT? -/- [\ ]
               context-free syntax S = Line*  Line.Line = "a"+ End  End.Feed = "\n"  {end}"#
        ));
        for parser in engines(&lines) {
            assert_eq!(parser.parse("a a\na a ").unwrap().to_aterm().matches("Line").count(), 2);
        }
        assert_eq!(forks(&lines, "a a a\na a\na"), 0);
    }
}

#[test]
fn a_veto_sees_past_deep_comments_or_says_that_it_cannot() {
    let nesting = sdf3(
        r#"context-free syntax S = T*  T.A = "a" {-/- "b"}  T.B = "b"
           lexical syntax LAYOUT = Comment  Comment = "(" Comment* ")"
           context-free restrictions LAYOUT? -/- [\(]"#,
    );
    check(&nesting, &[("a (()) a", &["[A(),A()]"]), ("a (()) b", &[])]);
    let deep = format!("a {}{}", "(".repeat(20), ")".repeat(20));
    check(&nesting, &[(&format!("{deep} a"), &["[A(),A()]"]), (&format!("{deep} b"), &[])]);
    let endless = format!("a {}{} a", "(".repeat(200_000), ")".repeat(200_000));
    assert!(nesting.parser().unwrap().parse(&endless).unwrap_err().to_string().contains("nests too deep"));
}

#[test]
fn slips_are_reported() {
    assert_eq!(fault(&sdf3(r#"context-free syntax S = Id {-/- T}  T = Id Num"#)), "`T` is no token");
    assert!(fault(&sdf3(r#"lexical syntax S = Id {-/- "a"}"#)).contains("looks past layout"));
    assert!(fault(&calls().lexer(Lexer::Generated)).contains("needs a scannerless parser"));
}
