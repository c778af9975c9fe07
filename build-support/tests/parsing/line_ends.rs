//! The lexical option `line-end`.

use spinney_build::{Grammar, Lexer};

use crate::common::{bare, bare_sdf3, both_errors, check, engines, fault, forks, refusal, sdf3, warnings};

const STATEMENTS: &str = r#"
    lexical options
      longest-match
      line-end: ";" after Id ")" "return"
    context-free syntax
      S = (Stat ";")*
      Stat = Exp
      Stat.Return = "return" Exp?
      Exp = Id
      Exp.Call = Exp "(" {Exp ","}* ")"
      Exp.Add = Exp "+" Exp {left}
    context-free priorities Exp.Call > Exp.Add
    lexical syntax Id = [a-z]+  Id = "return" {reject}"#;

/// Ways to write the same white space and comments.
const LAYOUTS: [&str; 4] = [
    "imports common/Comments",
    r#"lexical syntax LAYOUT = [\ \r\n]  LAYOUT = "//" ~[\n]*  LAYOUT = "/*" ... "*/""#,
    r#"lexical syntax LAYOUT = [\ \r\n]+  LAYOUT = "//" ... [\n\EOF]  LAYOUT = "/*" ... "*/""#,
    r#"lexical syntax LAYOUT = [\ \r\n] | ("//" ~[\n]*) | Block
       Block = "/*" (~[\*\/] | Star | Slash | Block)* "*/"  Star = "*"  Slash = "/"
       lexical restrictions Star -/- [\/]  Slash -/- [\*]"#,
];

fn statements(layout: &str) -> Grammar {
    bare_sdf3(&format!("{layout}{STATEMENTS}"))
}

#[test]
fn a_line_end_is_the_terminator_after_a_trigger_and_else_layout() {
    let two: &[&str] = &[r#"["a","b"]"#];
    for grammar in LAYOUTS.map(statements) {
        assert_eq!(warnings(&grammar), [""; 0]);
        check(
            &grammar,
            &[
                ("a;b;", two),
                ("\n\na \r\n\n  b\n\n", two),
                ("a\nb", two),
                ("a // c\nb // d", two),
                ("a /* c */ /* d\n */ b /* e */", two),
                ("a /* c */ b", &[]),
                ("a +\n b(\nc,\n d)", &[r#"[Add("a",Call("b",["c","d"]))]"#]),
                ("a\n+ b", &[]),
                ("a(b\n)", &[]),
                ("return /* c */\na", &[r#"[Return(None()),"a"]"#]),
                ("return /* c */ a", &[r#"[Return(Some("a"))]"#]),
                ("a\n;", &[]),
                ("a +", &[]),
                ("", &["[]"]),
            ],
        );
        assert_eq!(forks(&grammar, "a +\n b(c) // d\nreturn\n"), 0);
    }
}

#[test]
fn comments_that_nest_deep_count_alike() {
    let deep = |inside: &str| format!("a {}{inside}{} b", "/* ".repeat(20), " */".repeat(20));
    check(&statements(LAYOUTS[3]), &[(&deep("\n"), &[r#"["a","b"]"#]), (&deep(""), &[])]);
}

#[test]
fn a_comment_that_is_a_terminator_is_still_a_comment() {
    for grammar in LAYOUTS.map(statements) {
        let text = "a   /* one\n */ b( c ) // two\nreturn";
        for parser in engines(&grammar) {
            let tree = parser.parse(text).unwrap();
            assert_eq!(tree.comments().map(|comment| comment.text()).collect::<Vec<_>>(), ["/* one\n */", "// two"]);
            assert_eq!(tree.pieces().map(|piece| piece.text()).collect::<String>(), text);
        }
        let formatted = grammar.printer().unwrap().format(text).unwrap();
        assert_eq!(formatted, "a /* one\n */ b(c) // two\nreturn\n");
    }
}

#[test]
fn at_the_end_of_the_text_a_line_end_is_layout_if_no_terminator_fits() {
    let list = |list: &str| sdf3(&format!(r#"lexical options line-end: ";" after Id  context-free syntax S = {list}"#));
    let two: &[&str] = &[r#"["a","b"]"#];
    check(&list(r#"{Id ";"}*"#), &[("a\nb", two), ("a\nb \n\n", two), ("a;b;", &[])]);
    let optional = list(r#"Id ";"?"#);
    for parser in engines(&optional) {
        assert_eq!(parser.parse("a\n").unwrap().to_aterm(), r#"("a",Some("\n"))"#);
        assert!(parser.parse("a").is_ok());
    }
}

#[test]
fn a_terminator_may_be_a_sort_that_nothing_defines_and_other_layouts_are_left_alone() {
    let grammar = bare(
        r#"lexical options longest-match  line-end: Break after Id Step "]"
        lexical syntax [a-z]+ -> Id  "++" | "--" -> Step  [\ \n] -> LAYOUT  [\ \n] -> Wide
        context-free syntax
          Line* -> S
          Value Step? Break -> Line {cons("Line")}
          Id -> Value
          "[" Value* "]" -> Value {LAYOUT = Wide}"#,
    );
    assert_eq!(warnings(&grammar), [""; 0]);
    check(
        &grammar,
        &[("[a\nb\n]\nc++\n", &[r#"[Line(["a","b"],None(),"\n"),Line("c",Some("++"),"\n")]"#]), ("a b\n", &[])],
    );
    assert_eq!(refusal(&grammar, "a b"), "1:3: expected `++`, `--` or a line end, found `b`");
}

#[test]
fn an_error_lies_at_the_line_end() {
    assert!(refusal(&statements(LAYOUTS[0]), "a(b \n, c)").starts_with("1:5: expected "));
    let recovered = statements(LAYOUTS[0]).parser().unwrap().parse_recovering("a(b\nc d\ne\n").unwrap();
    assert_eq!(recovered.errors().len(), 2);
    let is_unfinished = |text| both_errors(&statements(LAYOUTS[0]), text).map(|error| error.is_unfinished());
    assert_eq!([is_unfinished("a(b,\n"), is_unfinished("a(b\n")], [[true; 2], [false; 2]]);
}

#[test]
fn what_cannot_work_is_said() {
    let with = |option: &str| {
        sdf3(&format!(
            r#"lexical options {option} context-free syntax S = T  T = Id Op Num? ";"  lexical syntax Op = "+" | "-""#
        ))
    };
    assert_eq!(fault(&with("line-end: T after Id")), "the terminator `T` is no token");
    assert_eq!(
        fault(&with(r#"line-end: ";" after Id  line-end: Op after Id"#)),
        "a line end can stand for only one terminator"
    );
    assert_eq!(
        fault(&with(r#"line-end: ";" after Id"#).lexer(Lexer::Generated)),
        "`line-end` needs a scannerless parser"
    );
    assert_eq!(warnings(&with(r#"line-end: ";" after T"#)), ["ignored-declaration"]);
    assert_eq!(warnings(&with(r#"line-end: ";" after "+""#)), ["ignored-declaration"]);
    check(&with(r#"line-end: ";" after "+" "-""#), &[("a\n+\n", &[r#"("a","+",None())"#])]);
    let flat = bare_sdf3(
        r#"lexical options line-end: ";" after "a"  context-free syntax S = "a" ";"  lexical syntax LAYOUT = [\ ]"#,
    );
    assert_eq!(fault(&flat), "the layout has no line end that could become a terminator");
}
