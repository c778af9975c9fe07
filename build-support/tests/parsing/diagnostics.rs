//! What grammar writers are told. `INSTA_UPDATE=always` rewrites the snapshots.

use spinney_build::{Diagnostic, Grammar, Lexer};

use crate::common::warnings;

fn messages(grammar: &Grammar) -> String {
    let diagnostics =
        grammar.compile().map_or_else(|error| error.diagnostics().to_vec(), |compiled| compiled.warnings().to_vec());
    assert!(diagnostics.iter().all(|diagnostic| diagnostic.remedy().is_some()));
    diagnostics.iter().map(|diagnostic| format!("{diagnostic}\n\n")).collect()
}

fn module(body: &str) -> Grammar {
    Grammar::from_text(format!("module Main\nexports\n  context-free start-symbols S\n{body}\n"))
}

#[test]
fn syntax_errors() {
    let texts = [
        "  context-free syntax\n    S ::= \"a\"",
        "  lexical syntax\n    [a-z+] -> S",
        "  context-free syntax\n    \"a -> S",
        "  context-free syntax\n    \"a\"\u{a0}-> S",
        "  context-free sintax",
    ];
    let others = ["module Main\n  sorts S\n  context-free syntax\n    a ->", "a -> b\nc d"].map(Grammar::from_text);
    insta::assert_snapshot!(texts.map(module).iter().chain(&others).map(messages).collect::<String>());
}

#[test]
fn messages_about_sdf3() {
    let texts = [
        "context-free syntax\n  S.Less = <<S> < <S>>",
        "context-free syntax\n  S.Open = [[S] [ !]",
        "context-free syntax\n  S.More = <<S> > <S>>",
        "context-free syntax\n  S.Open = <(<S>)\n  S.X = <x>",
        "context-free syntax\n  S.X = <x>\nlexical syntax\n  S.Y = <y>",
        "context-free syntax\n  S.X = <x>\nexports",
        "context-free syntax\n  S.X = [a-z]\n  S.List = <<{S \",\"*>>",
        "context-free syntax\n  S.Add = <<S> + <S>> {left}\n  S.Neg = <-<S>>\n  S.T = T\ncontext-free priorities\n  S.Neg > S.Ad",
        "imports common/Identifiers\ncontext-free syntax\n  S.Nil = <nil>\n  S.Var = Identifier\nsyntax\n  S-CF.Twice = S S",
    ];
    let module = |body| Grammar::from_text(format!("module Main\ncontext-free start-symbols S\n{body}\n"));
    insta::assert_snapshot!(texts.map(module).iter().map(messages).collect::<String>());
}

#[test]
fn slips_in_characters() {
    let symbols = [r"[^a\]]", r"[\d]", r"[z-a]", r"[\p{Lettr}]", r"[a-\p{L}]", r#""é\u{110000}""#, r#""\uD83D\uDE00""#];
    let grammars = symbols.map(|symbol| module(&format!("  lexical syntax\n    {symbol} -> S")));
    insta::assert_snapshot!(grammars.iter().map(messages).collect::<String>());
}

#[test]
fn module_errors() {
    let grammars = [
        Grammar::from_text("module Main\nimports a/Missing Absent").include("some/folder"),
        Grammar::from_text("module Main\nimports List[A B]").include_text("module List[X]"),
        Grammar::from_text("module Main\nimports Deep[A]").include_text("module Deep[X]\nimports Deep[X*]"),
        Grammar::from_text("definition\nmodule A\nmodule B"),
        module("  context-free syntax \"a\" -> S  \"b\" -> Statement").start("Statment"),
        module("  aliases A* -> A"),
        module("  context-free syntax \"a\" -> T"),
    ];
    insta::assert_snapshot!(grammars.iter().map(messages).collect::<String>());
}

#[test]
fn generator_errors() {
    let grammars = [
        module("  lexical syntax\n    \"(\" S? \")\" -> S").lexer(Lexer::Generated),
        module("  context-free syntax\n    P[[\"a\"]] -> S\n    x P[[x?]]? -> P[[x]]"),
        module("  context-free syntax \"a\" \"b\" \"c\" -> S").max_states(3),
    ];
    insta::assert_snapshot!(grammars.iter().map(messages).collect::<String>());
}

#[test]
fn warnings_about_sorts() {
    insta::assert_snapshot!(messages(&module(
        r#"  context-free syntax
    Expresion | Expression | Loop -> S
    "e" -> Expression
    "(" Loop ")" -> Loop
    "u" -> Unused
    Again -> S
    S "x"? -> Again
    word -> S"#
    )));
}

#[test]
fn warnings_about_priorities() {
    insta::assert_snapshot!(messages(&module(
        r#"  context-free syntax
    "n" -> S
    S "+" S -> S
    S "*" S -> S {left}
    S "/" S -> S {left}
  context-free priorities
    S "*" S -> S > S "/" S -> S > S "*" S -> S,
    "m" -> S > S "+" S -> S"#
    )));
}

#[test]
fn warnings_about_tokens() {
    insta::assert_snapshot!(messages(&module(
        r#"  context-free syntax
    "if" Id "then" Id -> S
  lexical syntax
    [a-z] [a-z0-9]* -> Id
    [\ \n] -> LAYOUT
    "--" ~[\n]* [\n] -> LAYOUT"#
    )));
}

#[test]
fn a_slip_in_a_parameterised_nonterminal_is_reported_once() {
    let cases = [
        (r#"x Twise[[x]] -> Twice[[x]]"#, "undefined-sort"),
        (r#"x -> Twice[[x]]  Twice[[x]] -> Twice[[x]]"#, "cyclic-sort"),
        (r#"x -> Twice[[x]]  x Loop[[x]] -> Twice[[x]]  x Loop[[x]] -> Loop[[x]]"#, "unproductive-sort"),
        (r#"x -> Twice[[x]]  Twice[[x]] "+" Twice[[x]] -> Twice[[x]]"#, "missing-priority"),
    ];
    for (productions, kind) in cases {
        let grammar = module(&format!(r#"context-free syntax Twice[["a"]] Twice[["b"]] -> S  {productions}"#));
        assert_eq!(grammar.check().unwrap().iter().map(|warning| warning.kind()).collect::<Vec<_>>(), [kind]);
    }
}

#[test]
fn a_build_names_no_remedy_that_it_has_not_tried() {
    let grammar = module("context-free syntax Id+ -> S  S \"+\" S -> S\nlexical syntax [a-z]+ -> Id  [\\ ] -> LAYOUT");
    let warnings = grammar.check().unwrap();
    assert_eq!(warnings.iter().map(Diagnostic::kind).collect::<Vec<_>>(), ["missing-priority", "missing-restriction"]);
    assert!(warnings.iter().all(|warning| warning.remedy().unwrap().starts_with("`spinney check grammar.sdf`")));
    assert!(warnings[1].notes().any(|note| note.starts_with("`ab` has two readings")));
}

#[test]
fn checking_reports_the_limits_of_tables() {
    let error = module("context-free syntax \"a\" \"b\" \"c\" -> S").max_states(3).check().unwrap_err();
    assert_eq!(error.diagnostics()[0].kind(), "limit");
}

#[test]
fn operators_are_probed_with_every_lexer() {
    for lexer in [Lexer::Generated, Lexer::External] {
        let body = "context-free syntax Id -> S  S \"+\" S -> S\nlexical syntax [a-z]+ -> Id  [\\ ] -> LAYOUT";
        assert!(warnings(&module(body).lexer(lexer)).contains(&"missing-priority"), "{lexer:?}");
    }
}

#[test]
fn warnings_can_be_allowed() {
    let lines = |head: &str, above: &str, after: &str| {
        let body = format!("context-free syntax\n\"s\" -> S\n{above}\n\n\"a\" -> A {after}\n\"b\" -> B");
        Grammar::from_text(format!("{head}\nmodule Main exports context-free start-symbols S\n{body}"))
    };
    let (comment, kind) = ("%% spinney: allow(cyclic-sort, unreachable-sort)", "unreachable-sort");
    assert_eq!(warnings(&lines("", "", "")), [kind, kind]);
    assert_eq!(warnings(&lines("", comment, "")), [kind]);
    assert_eq!(warnings(&lines("", "", comment)), [kind]);
    assert_eq!(warnings(&lines(comment, "", "")), [""; 0]);
    assert_eq!(warnings(&lines("", "", "").allow(kind)), [""; 0]);
    assert_eq!(warnings(&lines("%% spinney: allow(unreachable)", "", "")), ["unknown-warning", kind, kind]);
    assert_eq!(warnings(&lines("", "", "").allow(kind).allow("all")), ["unknown-warning"]);
    assert!(Grammar::from_text("module Main imports Absent").allow("missing-module").check().is_err());
}

#[test]
fn many_warnings_about_one_idiom_are_one() {
    let chain = ["^", "*", "+", "<", "&"].map(|operator| format!("S \"{operator}\" S -> S {{left}}")).join(" >\n");
    let warnings = module(&format!("context-free syntax \"n\" -> S context-free priorities\n{chain}")).check().unwrap();
    let [warning] = &warnings[..] else { panic!("{warnings:?}") };
    assert!(warning.kind() == "unknown-priority" && warning.message().ends_with("and 4 more like it"));
}

#[test]
fn deep_nesting_is_refused_and_long_grammars_are_not() {
    let deep = [
        format!("{}\"a\"", "(".repeat(100_000)),
        format!("\"a\"{}", "?".repeat(100_000)),
        format!("{}A{}", "P[[".repeat(65), "]]".repeat(65)),
    ];
    for symbol in deep {
        let error = module(&format!("context-free syntax {symbol} -> S")).check().unwrap_err();
        assert_eq!(error.diagnostics()[0].kind(), "limit");
    }
    let chain: String = (0..3000).map(|index| format!("\"k{index}\" S{} -> S{index}\n", index + 1)).collect();
    assert!(module(&format!("context-free syntax S0 -> S  -> S3000\n{chain}")).check().unwrap().is_empty());
}
