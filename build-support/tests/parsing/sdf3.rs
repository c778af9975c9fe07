//! What SDF3 adds to SDF2, priorities aside.

use spinney_build::{Grammar, Lexer};
use spinney_compiler::Purpose;

use crate::common::{check, sdf3, warnings};

#[test]
fn a_production_ends_where_the_next_begins() {
    let grammar = sdf3(
        r#"context-free syntax S.Pair = Id T T.Nothing = T = "<" Num ">" {cons("Boxed")} // a comment
        /* and another */ "!" -> T {cons("Bang")} %% the arrow still works"#,
    );
    let cases: [(&str, &[&str]); 3] =
        [("a", &[r#"Pair("a",Nothing())"#]), ("a <1>", &[r#"Pair("a",Boxed("1"))"#]), ("a!", &[r#"Pair("a",Bang())"#])];
    check(&grammar, &cases);
}

#[test]
fn a_template_is_cut_at_spaces_placeholders_and_parentheses() {
    let grammar = sdf3(r#"context-free syntax S.Empty = <f();>  S.Cut = <g(<>)-<Num>%>  S.Square = [<[Id]> \[\\]"#);
    check(&grammar, &[("f () ;", &["Empty()"]), ("f( );", &[]), ("g ( ) - 1 %", &[r#"Cut("1")"#])]);
    check(&grammar, &[(r"< a > [\", &[r#"Square("a")"#]), (r"<a> [ \", &[])]);
    let grammar = sdf3(r#"context-free syntax S.S = <f(a);> template options tokenize: ";""#);
    check(&grammar, &[("f(a) ;", &["S()"]), ("f (a);", &[])]);
}

#[test]
fn a_template_can_put_white_space_into_a_literal() {
    let grammar = sdf3(r"context-free syntax S.Spaced = <a<\ >b>  S.Angles = <\<\>>  S.Lenient = [\[Id]]");
    check(&grammar, &[("a b", &["Spaced()"]), ("a  b", &[]), ("<>", &["Angles()"]), (r"\x", &[r#"Lenient("x")"#])]);
}

#[test]
fn a_separator_loses_its_white_space() {
    let grammar = sdf3(
        r#"context-free syntax
        S.Commas = <(<{Num " , "}*>)>  S.Lines = <{<{Num "\n"}+>}>  S.Old = <[<Num*; separator="; ">]>"#,
    );
    check(&grammar, &[("(1,2)", &[r#"Commas(["1","2"])"#]), ("{1 2}", &[r#"Lines(["1","2"])"#])]);
    check(&grammar, &[("[1;2]", &[r#"Old(["1","2"])"#]), ("[1 2]", &[])]);
}

#[test]
fn templates_keep_their_spacing() {
    let text = "context-free syntax S.S = <\n    if <Id>:\n\n    \t <{Num \",\\n\"}*; wrap>  \n    end\n  >";
    for text in [text.to_owned(), text.replace('\n', "\r\n")] {
        let normal = sdf3(&text).analyze(Purpose::Checking).unwrap().normal;
        let slots = &normal.origins.iter().find_map(|origin| origin.template.as_ref()).unwrap().slots;
        assert_eq!(slots.iter().map(|slot| &slot.before).collect::<Vec<_>>(), ["", " ", "", "\n\n\t ", "\n"]);
        assert_eq!(slots[3].separator.as_deref(), Some(",\n"));
    }
}

#[test]
fn keyword_options_hold_for_the_templates_of_their_own_module() {
    let grammar = sdf3(
        r#"imports Other
        context-free syntax S.Var = Id  S.Not = <not <S>>  S.Quoted = "nil"
        template options Id = keyword {reject}  keyword -/- [a-z]"#,
    )
    .include_text("module Other context-free syntax S.Other = <other>");
    check(&grammar, &[("not a", &[r#"Not(Var("a"))"#]), ("nota", &[r#"Var("nota")"#]), ("not", &[])]);
    check(&grammar, &[("nil", &["Quoted()", r#"Var("nil")"#]), ("other", &["Other()", r#"Var("other")"#])]);
}

#[test]
fn case_insensitive_keywords_are_reserved_in_any_case() {
    let grammar = Grammar::from_text(
        r"module Main imports common/Identifiers common/Whitespace context-free start-symbols S
        context-free syntax S.Select = <select <Identifier>> {case-insensitive}
        template options Identifier = keyword {reject}  keyword -/- [a-zA-Z]",
    );
    check(&grammar, &[("SeLeCt Ab", &[r#"Select("Ab")"#]), ("select SELECT", &[]), ("SELECTa", &[])]);
}

#[test]
fn classes_hold_code_points_in_four_bases() {
    let grammar = sdf3(r#"context-free syntax S.S = T+ lexical syntax T = [\42\053\0x1F600\0b101101\v\128-\255]"#);
    check(&grammar, &[("*+😀-\u{b}é", &["S([\"*\",\"+\",\"😀\",\"-\",\"\u{b}\",\"é\"])"]), ("語", &[])]);
}

#[test]
fn a_production_of_classes_yields_its_text() {
    check(&sdf3(r#"context-free syntax S.Pair = T T  T.Letter = [A-Z] [\!]"#), &[("A! B!", &[r#"Pair("A!","B!")"#])]);
}

#[test]
fn kernel_syntax_implies_no_layout_nor_do_its_start_symbols() {
    let grammar = sdf3(r#"syntax S-CF.Tight = Id-LEX "=" LAYOUT?-CF Num-CF"#);
    check(&grammar, &[(" a= 1 ", &[r#"Tight("a","1")"#]), ("a =1", &[])]);
    let bare =
        Grammar::from_text("module Main imports common/Whitespace lexical start-symbols T lexical syntax T = [a]");
    check(&bare, &[("a", &[r#""a""#]), (" a", &[])]);
}

#[test]
fn the_end_of_input_is_in_no_class() {
    let grammar = sdf3(r#"context-free syntax S.S = Id End lexical syntax End = lexical restrictions End -/- ~[]"#);
    check(&grammar, &[("a", &[r#"S("a","")"#])]);
}

#[test]
fn each_declaration_keeps_the_meaning_of_its_dialect() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("Main.sdf", r#"module Main imports Power exports context-free start-symbols E"#);
    write(
        "Power.sdf3",
        "module Power imports Atoms context-free syntax E.Power = <<E>^<E>> {right} context-free priorities E.Power > E.Minus",
    );
    write(
        "Atoms.sdf",
        r#"module Atoms exports context-free syntax
        "x" -> E {cons("X")}  "-" E -> E {cons("Minus")}  "!" E -> E {cons("Not")}
        context-free priorities E.Power > E.Not"#,
    );
    let grammar = Grammar::new(folder.path().join("Main.sdf"));
    check(&grammar, &[("x^-x", &["Power(X(),Minus(X()))"]), ("x^!x", &[])]);

    // Of two files of one name, a module imports that of its own dialect.
    write("Atoms.sdf3", "module Atoms context-free syntax E.Y = <y>  E.Minus = <-<E>>");
    check(&grammar, &[("y^y", &["Power(Y(),Y())"]), ("x", &[])]);
}

#[test]
fn a_lexer_can_feed_it() {
    let grammar = sdf3("context-free syntax S.Let = <let <Id> = <Num>>").lexer(Lexer::Generated);
    check(&grammar, &[("let lets = 1", &[r#"Let("lets","1")"#])]);
}

#[test]
fn what_has_no_effect_is_warned_of() {
    let grammar = sdf3(
        r#"context-free syntax S.S = Id Num {longest-match}
        aliases Id -> Name
        template options tokenize: "()"  tokenize: ";"
        context-free priorities S.S > S.Missing"#,
    );
    assert_eq!(
        warnings(&grammar),
        ["ignored-attribute", "ignored-declaration", "ignored-declaration", "unknown-priority"]
    );
}

#[test]
fn deep_nesting_is_an_error_and_unpaired_brackets_in_templates_are_not() {
    let deep = sdf3(&format!("context-free syntax S.S = <a <{}Id{}>>", "(".repeat(50_000), ")".repeat(50_000)));
    assert_eq!(deep.check().unwrap_err().diagnostics()[0].kind(), "limit");
    let unpaired: String = (0..200).map(|n| format!("S.C{n} = <{n}{{[(> ")).collect();
    check(&sdf3(&format!("context-free syntax {unpaired}")), &[("7{[(", &["C7()"])]);
}
