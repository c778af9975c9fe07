//! The lexical option `longest-match`.

use spinney_build::{Grammar, Lexer};

use crate::common::{bare, bare_sdf3, check, forks, warnings};

const TOKENS: &str = r#"
    lexical syntax  Id = [a-z]+  Num = [0-9]+  LAYOUT = [\ \n]  LAYOUT = "//" ~[\n]*  LAYOUT = "/*" ... "*/""#;

fn lexed(sections: &str) -> Grammar {
    bare_sdf3(&format!("lexical options longest-match\n{sections}{TOKENS}"))
}

#[test]
fn tokens_and_layout_take_all_that_they_can() {
    let grammar = lexed(r#"context-free syntax S = (Id | Num | "<" | "<=" | "=" | "/" | "*")*"#);
    check(
        &grammar,
        &[
            ("ab12<=c< =", &[r#"["ab","12","<=","c","<","="]"#]),
            ("a/*b*/*/c//d\n/ /", &[r#"["a","*","/","c","/","/"]"#]),
            ("a /* b", &[]),
        ],
    );
    assert_eq!(warnings(&grammar), [""; 0]);
    assert_eq!(forks(&grammar, "ab 12 <= c /* d */ // e"), 0);
}

#[test]
fn it_reads_the_same_in_sdf2() {
    let grammar = bare(
        r#"lexical options longest-match except ">"
        lexical syntax [a-z]+ -> Id  [\ ] -> LAYOUT
        context-free syntax (Id | ">" | ">>")* -> S"#,
    );
    check(&grammar, &[("ab  c", &[r#"["ab","c"]"#]), (">>", &[r#"[">>"]"#, r#"[">",">"]"#])]);
}

#[test]
fn a_keyword_is_a_whole_word_and_is_not_reserved() {
    let grammar = lexed(r#"context-free syntax S.Let = "let" (Id | Num)  S.Name = Id"#);
    check(
        &grammar,
        &[("let x", &[r#"Let("x")"#]), ("letx", &[r#"Name("letx")"#]), ("let1", &[]), ("let", &[r#"Name("let")"#])],
    );
}

#[test]
fn what_may_follow_depends_on_the_text_of_a_token() {
    let grammar = lexed(
        r#"context-free syntax S = (Id | Num | Hex | Real | Raw | Text | Op | "..")*
        lexical syntax
          Hex = "0x" [0-9a-f]+  Real = Num "." Num  Text = "\"" ~[\"]* "\""  Raw = "r" Text  Op = "<" | "==" | "<-" | "-""#,
    );
    check(
        &grammar,
        &[
            ("0x1 10x1 0xg", &[r#"["0x1","10","x","1","0","xg"]"#]),
            ("1..2.5", &[r#"["1","..","2.5"]"#]),
            (r#"r"a" ar"b""#, &[r#"["r\"a\"","ar","\"b\""]"#]),
            ("a==-b<-c", &[r#"["a","==","-","b","<-","c"]"#]),
        ],
    );
}

#[test]
fn an_exempt_token_can_end_inside_a_longer_one() {
    let types = r#"context-free syntax S.Name = Id  S.Of = Id "<" S ">"  S.Shift = Num ">>" Num"#;
    check(&lexed(types), &[("a<b<c>>", &[])]);
    let exempt = lexed(&format!(r#"lexical options longest-match except ">" {types}"#));
    check(&exempt, &[("a<b<1>>2>>", &[r#"Of("a",Of("b",Shift("1","2")))"#])]);
    assert_eq!(
        warnings(&lexed(&format!(r#"lexical options longest-match except "?" {types}"#))),
        ["ignored-declaration"]
    );
    assert_eq!(warnings(&exempt.lexer(Lexer::External)).first(), Some(&"ignored-declaration"));
}

#[test]
fn it_holds_only_for_the_modules_that_ask() {
    let guest = r#"module Guest exports context-free syntax "-"+ "." -> Dashes {cons("Dashes")}  "!" "?!" -> Dashes"#;
    let host = lexed(r#"imports Guest context-free syntax S.Own = "-"+  S.Step = "--"  S = "<" Dashes  S = "!" "?""#);
    let dashes: &[&str] = &[r#"Dashes(["-","-"])"#];
    check(&host.include_text(guest), &[("--", &["Step()"]), ("<--.", dashes), ("- -", &[r#"Own(["-","-"])"#])]);
}

#[test]
fn each_layout_has_its_own_rivals() {
    let grammar = lexed(
        r#"context-free syntax
          S = (Id | Quote | "+")*
          Quote.Quote = "'" (Text | Field)* "'" {LAYOUT = []}
          Field.Field = "{" S "}" {LAYOUT = LAYOUT}
        lexical syntax Text = ~[\'\{]+"#,
    );
    check(&grammar, &[("a+' b+{c+d} e'", &[r#"["a","+",Quote([" b+",Field(["c","+","d"])," e"])]"#])]);
}

#[test]
fn it_works_with_constraints_vetoes_parameters_and_nesting() {
    let grammar = lexed(
        r#"imports common/Combinators common/NestedComments
        context-free syntax
          S = all:Item+ {layout(align-list all)}
          Item.If = "if" Parens[[SepBy[[Id, "*"]]]] {-/- "else"}
          Item.Else = "if" Parens[[Id]] "else"
          Item.Name = "elsewhere""#,
    );
    let deep = format!("if (a) {}{} else", "(* ".repeat(20), "*) ".repeat(20));
    check(
        &grammar,
        &[
            ("if(ab*c)\nelsewhere", &[r#"[If(["ab","c"]),Name()]"#]),
            ("if(a) elsewhere", &[]),
            (&deep, &[r#"[Else("a")]"#]),
        ],
    );
}

#[test]
fn a_token_that_starts_like_a_comment_can_still_be_read() {
    let grammar = lexed(
        r#"context-free syntax S = Doc* Id
        lexical syntax Doc = "///" ~[\n]*  LAYOUT = Doc {reject}"#,
    );
    check(&grammar, &[("// a\n/// b\nc", &[r#"(["/// b"],"c")"#])]);
}

#[test]
fn a_rival_that_no_lookahead_can_tell_gets_a_warning_and_refuses_nothing() {
    for rival in [r#""<" [a-z]+ ">""#, r#""<" ~[\>]* ">""#] {
        let grammar = lexed(&format!(
            r#"context-free syntax S.Less = Id "<" Id  S.Tag = Tag  S = Num  lexical syntax Tag = {rival}"#
        ));
        assert_eq!(warnings(&grammar), ["missing-restriction"]);
        check(&grammar, &[("a<b", &[r#"Less("a","b")"#]), ("<b>", &[r#"Tag("<b>")"#])]);
    }
}
