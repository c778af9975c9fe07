//! Grammars in each notation, and with each engine.

use spinney_build::{Engine, Grammar};
use spinney_search::Language;

use crate::{finds, language_of, rewrites};

const QUERIES: &str = "grammar Q;
options { caseInsensitive = true; }
file : (query ';')* EOF ;
query : 'select' exprs 'from' name ('where' expr)? ;
exprs : expr (',' expr)* ','? ;
expr : name '(' exprs? ')' | '(' expr ')' | '-' expr | expr ('*' | '/') expr | expr ('+' | '-') expr
     | expr '=' expr | expr 'and' expr | expr 'or' expr | name | INT | STRING | VARIABLE ;
name : ID ;
ID : [a-z]+ ;
INT : [0-9]+ ;
VARIABLE : '$' ID ;
STRING : '\\'' ~'\\''* '\\'' ;
COMMENT : '--' ~'\\n'* -> channel(HIDDEN) ;
SPACE : [ \\n]+ -> skip ;";

#[test]
fn antlr() {
    let language = language_of(QUERIES);
    finds(
        &language,
        &[
            ("select $A from t", "SELECT a + 1 FROM t; select a, b from t;", &["SELECT a + 1 FROM t A=a + 1"]),
            ("f($$$A, x)", "select f(x), f(a, b, x,), f(a) from t;", &["f(x) A=", "f(a, b, x,) A=a, b"]),
            ("$A + $B * $C", "select (a + b) * c, a + (b * c) from t;", &["a + (b * c) A=a B=b C=c"]),
            ("f($A:INT)", "select f(1), f(a) from t;", &["f(1) A=1"]),
            (r"f(\$X)", "select f($X), f(a) from t;", &["f($X)"]),
        ],
    );
    rewrites(
        &language,
        &[
            [
                "twice($A)",
                "$A * 2",
                "select 1 / twice(a + -- why\n b) from t;",
                "select 1 / ((a + -- why\n b) * 2) from t;",
            ],
            [
                "select $$$C from t where $W",
                "select $$$C from t where ok and $W",
                "select a, b from t where x or y;",
                "select a, b from t where ok and (x or y);",
            ],
            ["neg($A)", "-$A", "select neg(-1) from t;", "select -(-1) from t;"],
        ],
    );
    assert!(language.pattern("f('$A')").unwrap_err().message().contains("inside a token"));
    assert!(language.pattern("f(a) -- $A").unwrap_err().message().contains("inside a token"));
}

#[test]
fn antlr_with_a_rule_for_each_level_and_with_line_ends_as_tokens() {
    let language = language_of(
        "grammar L; file : line* EOF ; line : ID '=' sum NL ; sum : product ('+' product)* ;
         product : atom ('*' atom)* ; atom : ID | ID '(' args ')' | '(' sum ')' ; args : sum | args ',' sum ;
         ID : [a-z]+ ; NL : '\\n' ; SPACE : ' ' -> skip ;",
    );
    finds(
        &language,
        &[
            ("f($A)", "x = f(a + b) * f(a, b)\n", &["f(a + b) A=a + b"]),
            ("f($$$, $Z)", "x = f(a, b, c)\n", &["f(a, b, c) Z=c"]),
            ("x = y\n$A = $B", "x = y\nz = z\n", &["x = y\nz = z A=z B=z"]),
            ("$V = $V", "x = y\nz = z\n", &["z = z V=z"]),
        ],
    );
    rewrites(&language, &[["f($A)", "$A * k", "x = f(a + b) + f(c)\n", "x = (a + b) * k + c * k\n"]]);
}

#[test]
fn a_semicolon_that_is_optional_in_one_reading_and_needed_in_another() {
    let language = language_of(
        "grammar S; file : clause* EOF ; clause : 'set' ID '=' ID ';'? | 'go' ';' | ';' ; ID : [a-z]+ ; SPACE : ' ' -> skip ;",
    );
    finds(
        &language,
        &[("set $A = b; go;", "set a = b; go; set c = b go;", &["set a = b; go; A=a", "set c = b go; A=c"])],
    );
    rewrites(&language, &[["set $A = $B;", "set $B = $A;", "set a = b; set c = d go;", "set b = a; set d = c; go;"]]);
}

#[test]
fn free_text_hides_no_mistake_and_an_operator_is_no_list() {
    let language = language_of(
        r#"module M imports common/Whitespace common/Identifiers context-free start-symbols S
        context-free syntax S.Name = Identifier  S.Try = "try" "(" S ")"  S.Then = S ";" S {right}  S.Quote = "<" Text ">"
        lexical syntax Text = ~[\<\>\ ]+"#,
    );
    assert!(language.pattern("try(a").is_err());
    finds(&language, &[("try($A)", "try(a; b)", &["try(a; b) A=a; b"])]);
}

#[test]
fn a_reject_does_not_refuse_a_hole() {
    let language = language_of(
        r#"module M imports common/Whitespace exports context-free start-symbols E context-free syntax
        "a" -> E {cons("A")}  "new" -> New {cons("New")}  New -> E  E "[" E "]" -> E {cons("At")}  New "[" E "]" -> E {reject}"#,
    );
    finds(&language, &[("$A[a]", "a[a]", &["a[a] A=a"])]);
}

#[test]
fn a_run_of_statements_may_have_a_semicolon_after_it() {
    let language =
        language_of("grammar B; block : '{' stat* '}' ; stat : ID ';' ; ID : [a-z]+ ; SPACE : ' ' -> skip ;");
    rewrites(&language, &[["{ $$$A; z; }", "{ z; $$$A; }", "{ a; b; z; }", "{ z; a; b; }"]]);
}

#[test]
fn abnf() {
    let language =
        language_of("list = pair *(\",\" pair)\npair = key \"=\" value\nkey = 1*ALPHA\nvalue = 1*DIGIT / key\n");
    finds(&language, &[("ab=$V", "a=1,ab=23,abc=x", &["ab=23 V=23"])]);
    rewrites(&language, &[["$K=$V:key", "$V=$K", "a=1,bc=de", "a=1,de=bc"]]);
}

const WITH_VARIABLES: &str = r#"module Blocks imports common/Whitespace
exports
  context-free start-symbols Stat
  lexical syntax [a-z]+ -> Id
  lexical restrictions Id -/- [a-z]
  context-free syntax
    Id -> Exp {cons("Var")}
    Exp "+" Exp -> Exp {left, cons("Add")}
    "[" Exp "]" -> Exp {bracket}
    "|" Exp "|" -> Exp {cons("Abs")}
    Id ":=" Exp -> Stat {cons("Assign")}
    "{" {Stat ";"}* "}" -> Stat {cons("Block")}
  variables
    "E" [0-9]* -> Exp
    "X" [0-9]* -> Id
    "S*" [0-9]* -> {Stat ";"}*"#;

#[test]
fn the_variables_of_a_grammar_are_holes() {
    for engine in [Engine::Glr, Engine::Gll] {
        let language = Language::new(Grammar::from_text(WITH_VARIABLES).engine(engine).parser().unwrap());
        finds(
            &language,
            &[
                ("X := X + E", "{a := a + b; a := b + a}", &["a := a + b X=a E=b"]),
                ("X := X1", "{a := b; a := b + c}", &["a := b X=a X1=b"]),
                ("{S*1; X := E}", "{a := b; c := d; e := f}", &["{a := b; c := d; e := f} S*1=a := b; c := d X=e E=f"]),
            ],
        );
        rewrites(&language, &[["|E|", "k + E", "a := |b + c|", "a := k + [b + c]"]]);
    }
}

#[test]
fn a_generated_lexer() {
    let language = language_of(
        r#"sorts Id Exp
        lexical syntax [ \n] -> LAYOUT  [a-z]+ -> Id
        context-free syntax
          Id -> Exp  Exp "+" Exp -> Exp {left}  Exp "*" Exp -> Exp {left}  "(" Exp ")" -> Exp {bracket}  "sq" Exp "!" -> Exp
        priorities "*" > "+""#,
    );
    rewrites(&language, &[["sq $A !", "$A * $A", "sq a + b ! + sq c !", "(a + b) * (a + b) + c * c"]]);
}

#[test]
fn a_match_is_left_alone_if_the_language_has_no_brackets() {
    let language = language_of(
        "module M imports common/Whitespace context-free start-symbols E
         context-free syntax E.X = \"x\"  E.Add = E \"+\" E {left}  E.Mul = E \"*\" E {left}  E.Twice = \"<\" E \">\"
         context-free priorities E.Mul > E.Add",
    );
    rewrites(&language, &[["<$A>", "$A + $A", "<x> + x * <x>", "x + x + x * <x>!"]]);
}

#[test]
fn instances_that_the_gll_engine_makes_during_a_parse() {
    let grammar = Grammar::from_text(
        r#"module M imports common/Whitespace exports context-free start-symbols S
        context-free syntax
          "x" -> X {cons("X")}  "y" -> X {cons("Y")}
          Nest[[X]] -> S {cons("S")}
          item -> Nest[[item]] {cons("Flat")}
          "<" Nest[[Pair[[item]]]] ">" -> Nest[[item]] {cons("Deeper")}
          "(" item "," item ")" -> Pair[[item]] {cons("Pair")}"#,
    );
    let language = Language::new(grammar.engine(Engine::Gll).parser().unwrap());
    rewrites(&language, &[["y", "x", "<<((x, y), (y, x))>>", "<<((x, x), (x, x))>>"]]);
    finds(&language, &[("<($A, y)>", "<(x, y)>", &["<(x, y)> A=x"])]);
}
