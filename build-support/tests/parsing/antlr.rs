//! Grammars in ANTLR 4. The trees are those that ANTLR 4.13.2 gives.

use spinney::{Error, Limit, Limits, Node, NodeKind};
use spinney_build::{Grammar, Lexer};
use spinney_normalizer::sentences::Sentences;

use crate::common::{engines, fault, forked_bytes, forks, refusal, warnings};

fn grammar(rules: &str) -> Grammar {
    Grammar::from_text(format!("grammar Main;\n{rules}"))
}

/// With a lexer grammar beside it.
fn split(parser: &str, lexer: &str) -> Grammar {
    Grammar::from_text(format!("parser grammar Main; options {{ tokenVocab = Words; }}\n{parser}"))
        .include_text(format!("lexer grammar Words;\n{lexer}"))
}

/// `(rule child child)`, without what is empty.
pub fn outline(node: Node<'_>) -> String {
    let children = node.children().map(outline).filter(|child| !child.is_empty());
    match node.kind() {
        NodeKind::Sort => {
            format!("({})", [node.sort().to_owned()].into_iter().chain(children).collect::<Vec<_>>().join(" "))
        }
        kind if kind.is_leaf() => node.text().to_owned(),
        _ => children.collect::<Vec<_>>().join(" "),
    }
}

/// A text without a tree is refused.
#[track_caller]
pub fn check(grammar: &Grammar, cases: &[(&str, &str)]) {
    for parser in engines(grammar) {
        for &(text, expected) in cases {
            match parser.parse(text) {
                Ok(tree) => assert_eq!(outline(tree.root_node()), expected, "on {text:?}"),
                Err(error) => assert!(matches!(error, Error::Syntax(_)) && expected.is_empty(), "on {text:?}: {error}"),
            }
        }
    }
}

fn limit(grammar: &Grammar, limits: Limits, text: &str) -> Limit {
    match grammar.parser().unwrap().with_limits(limits).parse(text) {
        Err(Error::Limit(error)) => error.limit(),
        other => panic!("{other:?}"),
    }
}

const NAMES: &str = "ID : [a-z]+ ; WS : [ \\n]+ -> skip ;";

#[test]
fn the_longest_token_wins_and_then_the_first() {
    let rules = grammar(&format!(
        "s : (k | n | i)* ; k : 'if' | THEN ; n : NUM ; i : ID ; THEN : 'then' ; {NAMES} NUM : [0-9]+ ('.' [0-9]+)? ;"
    ));
    check(&rules, &[("if iffy then 1.5", "(s (k if) (i iffy) (k then) (n 1.5))"), ("1.", "")]);
}

#[test]
fn a_choice_is_undone_if_the_rest_fails() {
    let rules = grammar(&format!("s : a b EOF | b 'x' ; a : ID+ | ; b : ID ID? ; {NAMES}"));
    check(&rules, &[("p q r", "(s (a p q) (b r))"), ("p", "(s (a) (b p))"), ("p x", "(s (b p) x)")]);
    check(&grammar(&format!("s : a b ; a : ID*? ; b : ID* ; {NAMES}")), &[("p q", "(s (a) (b p q))")]);
}

#[test]
fn operators_bind_by_their_order() {
    let rules =
        grammar(&format!("e : <assoc=right> e '^' e | '-' e | e '*' e | e '!' | e '+' e | '~' e | ID ; {NAMES}"));
    let cases = [
        ("a+b*c+d", "(e (e (e a) + (e (e b) * (e c))) + (e d))"),
        ("-a^b^c", "(e - (e (e a) ^ (e (e b) ^ (e c))))"),
        ("a*b!^c", "(e (e (e (e a) * (e b)) !) ^ (e c))"),
        ("a*~b+c", "(e (e a) * (e ~ (e (e b) + (e c))))"),
    ];
    check(&rules, &cases);
    // The levels are in the tables. Only where `~` ends, the loosest as a prefix, is left to the parser.
    let levels = grammar(&format!("e : <assoc=right> e '^' e | '-' e | e '*' e | e '!' | e '+' e | ID ; {NAMES}"));
    assert_eq!(forks(&levels, "-a+b*c!*d^e^f+g"), forks(&levels, "a"));
}

#[test]
fn left_recursion_through_other_rules_is_a_loop() {
    check(&grammar(&format!("a : b '.' | ID ; b : a '!' | a ; {NAMES}")), &[("x!..", "(a (b (a (b (a x) !) .)) .)")]);
}

#[test]
fn the_end_can_stand_for_a_line_end_and_come_again() {
    let lines = grammar("s : line* EOF ; line : ID (NL | EOF) ; ID : [a-z] ; NL : '\\n' ;");
    check(&lines, &[("a\nb", "(s (line a \n) (line b))"), ("ab", "")]);
    assert_eq!(refusal(&lines, "ab"), "1:2: expected a line end or the end of the input, found `b`");
}

#[test]
fn wildcards_and_long_lists_match_tokens() {
    check(
        &grammar(&format!("s : '(' ~(')' | 'x')* ')' . ; {NAMES}")),
        &[("(a ( b))", "(s ( a ( b ) ))"), ("(x) a", "")],
    );
    let words: Vec<String> = (0..40).map(|number| format!("'k{number}'")).collect();
    let rules = grammar(&format!("s : ('k7' name | name name)* ; name : {} | ID ; {NAMES}", words.join(" | ")));
    check(&rules, &[("k7 k7 k8 a", "(s k7 (name k7) (name k8) (name a))")]);
}

#[test]
fn lexer_rules_can_be_lazy_and_recursive() {
    let rules = grammar("s : (a | b)* ; a : A ; b : B ; A : '<' .*? '>' ; B : '(' (B | ~[()])* ')' ;");
    let deep = format!("{}x{}", "(".repeat(500), ")".repeat(500));
    check(
        &rules,
        &[("<a><b>(x(y))", "(s (a <a>) (a <b>) (b (x(y))))"), (&deep, &format!("(s (b {deep}))")), (&deep[1..], "")],
    );
}

#[test]
fn case_can_be_ignored_and_characters_have_properties() {
    let rules = grammar(
        "options { caseInsensitive = true; } s : ('as' | W | X)+ ; X options { caseInsensitive = false; } : 'x' '!' ; W : [a-fä]+ | [\\p{Greek}] ; WS : ' ' -> skip ;",
    );
    check(&rules, &[("AS aÄF λ x!", "(s AS aÄF λ x!)"), ("X!", "")]);
    check(
        &grammar("s : A B ; A : [\\p{InBasic_Latin}] ; B : [\\p{Block=Cyrillic}] ;"),
        &[("aж", "(s a ж)"), ("aλ", "")],
    );
    let apart = grammar("s : (a | b)* ; a : 'x' ; b : X ; X options { caseInsensitive = true; } : 'x' ;");
    check(&apart, &[("xX", "(s (a x) (b X))")]);
}

const STRINGS: &str = r#"
    OPEN : '"' -> pushMode(TEXT) ; CLOSE : '}' -> popMode ; RAW : '`' -> more, pushMode(QUOTED) ; ID : [a-z]+ ;
    NOTE : '#' ~[#\n]* -> channel(HIDDEN) ; WS : [ \n]+ -> skip ;
    mode TEXT; END : '"' -> type(OPEN), popMode ; HOLE : '{' -> pushMode(DEFAULT_MODE) ; CHARS : ~["{]+ ;
    mode QUOTED; CODE : '`' -> popMode ; ANY : . -> more ;"#;

#[test]
fn modes_choose_the_rules() {
    let rules = split("s : v* EOF ; v : ID | CODE | OPEN (CHARS | '{' v '}')* OPEN ;", STRINGS);
    let cases = [(r#""a {`b"`} #" c"#, r#"(s (v " a  { (v `b"`) }  # ") (v c))"#), ("}", ""), ("a `b", "(s (v a) `b)")];
    check(&rules, &cases);
}

#[test]
fn hidden_tokens_are_comments() {
    let tree = split("s : ID* ;", STRINGS).parser().unwrap().parse("#one#two \na #three\n").unwrap();
    let comments: Vec<&str> = tree.comments().map(|comment| comment.text()).collect();
    assert_eq!(comments, ["#one", "#two ", "#three"]);
}

#[test]
fn an_import_adds_the_rules_whose_names_are_free() {
    let rules = grammar("import Base; s : item+ ; item : 'x' | other ;")
        .include_text(format!("grammar Base; item : 'y' ; other : ID ; {NAMES}"));
    check(&rules, &[("x y", "(s (item x) (item (other y)))")]);
}

#[test]
fn the_start_is_the_first_whole_rule_unless_one_is_named() {
    let rules = grammar(&format!("item : ID ; file : item* EOF ; {NAMES}"));
    check(&rules, &[("a b", "(file (item a) (item b))")]);
    check(&rules.clone().start("item"), &[("a", "(item a)"), ("a b", "")]);
    assert_eq!(fault(&rules.start("items")), "the grammar has no parser rule `items` to start with");
}

#[test]
fn nested_loops_take_one_stack_and_a_wrong_guess_is_undone() {
    let rules = grammar(&format!("s : batch* EOF ; batch : line+ | line line '!' ; line : ID ';' ; {NAMES}"));
    assert_eq!(
        forked_bytes(
            &grammar(&format!("s : batch* EOF ; batch : line+ ; line : ID ';' ; {NAMES}")),
            &"a; ".repeat(500)
        ),
        0
    );
    check(&rules, &[("a; b; c; d; !", "(s (batch (line a ;) (line b ;)) (batch (line c ;) (line d ;) !))")]);
    // Without guesses, the stacks must not multiply either.
    let parser = rules.parser().unwrap().with_limits(Limits::new().memory(16 << 20));
    let text = "a; ".repeat(5000) + "!";
    assert_eq!(parser.parse(&text).unwrap().root_node().children().next().unwrap().children().count(), 2);
}

#[test]
fn errors_name_tokens_as_the_grammar_does() {
    let rules = grammar(&format!("s : 'let' ID '=' (ID | STRING) EOF ; STRING : '\"' ~'\"'* '\"' ; {NAMES}"));
    assert_eq!(refusal(&rules, "let a = ="), "1:9: expected ID or STRING, found `=`");
    assert_eq!(refusal(&rules, "let a = \"b"), "1:11: expected the rest of the STRING, found the end of the input");
    assert_eq!(refusal(&rules, "let a = b c"), "1:11: expected the end of the input, found `c`");
    let recovered = rules.parser().unwrap().parse_recovering("let a b").unwrap();
    assert_eq!((recovered.errors().len(), outline(recovered.tree().root_node()).as_str()), (1, "(s let a b)"));
}

#[test]
fn code_gets_one_warning_with_all_its_places() {
    let rules = grammar(&format!(
        "options {{ superClass = Base; }}\n@members {{ int n; }}\ns[int x] returns [int y] : ID {{ n++; }}\n{{ }}\n{{ '}}' }} ; {NAMES}"
    ));
    let [warning] = &rules.check().unwrap()[..] else { panic!("not one warning") };
    assert_eq!(warning.message(), "the grammar has code for ANTLR's own parser in 7 places, and it is not run");
    assert!(warning.to_string().contains("more is in grammar.sdf, lines 4, 5, 6"), "{warning}");
    assert_eq!(warnings(&grammar(&format!("s : ID | OTHER ; {NAMES}"))), ["unmatched-token"]);
}

#[test]
fn a_predicate_is_an_error_unless_it_is_allowed() {
    let rules = |comment: &str| grammar(&format!("s : a | b ;\n{comment}\na : {{isType()}}? ID ;\nb : ID ; {NAMES}"));
    assert_eq!(fault(&rules("")), "a predicate guards an alternative of `a`, and cannot be run");
    check(&rules("").allow("predicate"), &[("x", "(s (a x))")]);
    check(&rules("// spinney: allow(predicate)"), &[("x", "(s (a x))")]);
}

#[test]
fn what_antlr_refuses_gets_an_error() {
    let cases = [
        ("s : t ;", "the rule `t` is not defined"),
        ("s : 'a' ; s : 'b' ;", "the rule `s` is defined twice"),
        ("s : A ; A : B? A 'x' ; B : 'b' ;", "the lexer rule `A` can use itself before it has read a character"),
        ("s : A ; A : B ;", "the lexer has no rule `B`"),
        ("s : A ; A : 'a' -> mode(M) ;", "the lexer has no mode `M`"),
        ("s : A ; A : 'a' -> hide ;", "this is no lexer command"),
        ("s : A ; A : ~'ab' ;", "in a lexer rule, `~` takes only single characters and sets"),
        ("s : [a-z] ;", "the parser rule `s` cannot match single characters"),
        ("s : ~t ; t : 'a' ;", "in a parser rule, `~` takes only tokens of the lexer"),
        ("A : 'a' ;", "the grammar has no parser rule"),
        (&format!("s : {}'a'{} ;", "(".repeat(100), ")".repeat(100)), "the grammar nests more than 64 levels deep"),
    ];
    cases.iter().for_each(|(rules, message)| assert_eq!(fault(&grammar(rules)), *message));
    assert_eq!(fault(&split("s : 'b' ;", "A : 'a' ;")), "no rule of the lexer grammar is just `'b'`");
}

#[test]
fn a_lexer_that_never_stops_meets_a_limit() {
    assert_eq!(limit(&split("s : A* ;", "A : 'a'? -> pushMode(DEFAULT_MODE) ;"), Limits::new(), "ab"), Limit::Modes);
    let pushing = split("s : A* ;", "A : 'a' -> pushMode(DEFAULT_MODE) ;");
    assert_eq!(limit(&pushing, Limits::new().memory(10_000), &"a".repeat(50_000)), Limit::Memory);
    assert_eq!(
        limit(&grammar("s : A ; A : 'a' A? 'b'? | 'a' A? 'c'? ;"), Limits::new(), &"a".repeat(40)),
        Limit::Paths
    );
}

#[test]
fn the_tokens_can_come_from_your_own_lexer() {
    let parser = split("s : (ID | '{' ~ID)+ ;", STRINGS).lexer(Lexer::External).parser().unwrap();
    let tokens = [("ID", 0..1), ("{", 1..2), ("CHARS", 2..3)];
    let tokens = tokens.map(|(name, span)| spinney::Token::new(parser.token_kind(name).unwrap(), span));
    assert_eq!(outline(parser.parse_tokens("a{b", tokens).unwrap().root_node()), "(s a { b)");
}

#[test]
fn a_notation_that_is_not_read_is_named() {
    let cases = [
        ("sum = { term ~ (\"+\" ~ term)* }\n", "pest"),
        ("%token NUM\n%%\nsum : sum '+' NUM | NUM ;\n", "Yacc"),
        ("sum = term, { \"+\", term } ;\n", "EBNF"),
        ("<sum> ::= <term> | <sum> \"+\" <term>\n", "EBNF"),
    ];
    for (text, name) in cases {
        assert_eq!(
            fault(&Grammar::from_text(text)),
            format!("this looks like {name} notation, which Spinney does not read")
        );
    }
}

#[test]
fn a_generated_sentence_spells_its_tokens() {
    let rules = "s : ID '=' NUM STRING ~ID EOF ; ID : [a-z]+ ; NUM : [0-9] [0-9] ; STRING : '<' .*? '>' ;";
    for (spaces, expected) in [("WS : ' ' -> skip ;", "a = 11 <> ="), ("", "a=11<>=")] {
        let parser = grammar(&format!("{rules} {spaces}")).parser().unwrap();
        let sentence = Sentences::new(parser.syntax()).example(parser.syntax().entries[0].symbol);
        assert_eq!(sentence, expected);
        parser.parse(&sentence).unwrap();
    }
}
