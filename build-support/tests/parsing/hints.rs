//! The hints, traits and options with which a grammar tells the printer more than its templates' white space does.

use spinney_build::Grammar;

use crate::common::{fault, sdf3, warnings};
use crate::formatting::{COMMENTS, check};

const OPERATORS: &str = r#"
    E.Id = Id  E.Add = <<E> + <E>> {left}  E.Sub = <<E> - <E>> {left}  E.Mul = <<E> * <E>> {left}  E = <(<E>)> {bracket}
    context-free priorities E.Mul > {left: E.Add E.Sub}"#;

fn styled(productions: &str, options: &str) -> Grammar {
    sdf3(&format!("context-free syntax {productions}{COMMENTS} {options}"))
}

fn calls(hints: &str, options: &str) -> Grammar {
    styled(&format!(r#"S = E  E.Call = <<Id>(<{{E ", "}}*{hints}><","?>)> {OPERATORS}"#), options)
}

#[test]
fn a_list_is_filled_stacked_folded_or_kept() {
    let (short, long) = ("ffffff(aa,bb,cc)", "ffffff(aa,bb,cc,dd)");
    let stacked = "ffffff(\n  aa,\n  bb,\n  cc,\n  dd\n)\n";
    check(&calls("", ""), 14, &[(long, "ffffff(\n  aa, bb, cc,\n  dd\n)\n")]);
    check(
        &calls("; stack", ""),
        14,
        &[(short, "ffffff(\n  aa,\n  bb,\n  cc\n)\n"), (long, stacked), ("f(\na)", "f(a)\n")],
    );
    check(
        &calls("", "breaks: fold"),
        14,
        &[(short, "ffffff(\n  aa, bb, cc\n)\n"), (long, stacked), ("f(a,)", "f(\n  a,\n)\n")],
    );
    check(&calls("; wrap", "breaks: stack"), 14, &[(long, "ffffff(\n  aa, bb, cc,\n  dd\n)\n")]);
    check(&calls("; stack, sticky", ""), 14, &[("f(\na,b)", "f(\n  a,\n  b\n)\n"), ("f(a,\nb)", "f(a, b)\n")]);
    check(&calls("", "breaks: keep"), 14, &[("f(a,\nb+\nc)", "f(a,\n  b +\n    c)\n")]);
}

#[test]
fn the_loosest_operators_break_first_and_together() {
    let text = "aaa*bbb+ccc*ddd-e";
    check(&calls("", "breaks: stack"), 14, &[(text, "aaa * bbb\n  + ccc * ddd\n  - e\n")]);
    check(&calls("", "breaks: stack hang: 2"), 16, &[(text, "aaa * bbb\n    + ccc * ddd\n    - e\n")]);
    check(
        &calls("", "breaks: fold hang: 0"),
        14,
        &[("f(a,aaaa+bbbb+cccc)", "f(\n  a,\n  aaaa\n  + bbbb\n  + cccc\n)\n")],
    );
}

#[test]
fn a_template_says_where_it_breaks() {
    let grammar = styled("S.If = <if <Id> <;break>then <Id> <;break>else <Id>>", "breaks: stack");
    check(&grammar, 16, &[("if a then b else c", "if a\n  then b\n  else c\n")]);
    let grammar =
        styled(&format!("S.While = <while <E; block> do> S.Set = <<Id> = <E; hang>> {OPERATORS}"), "breaks: stack");
    check(
        &grammar,
        14,
        &[
            ("while aaaaaa+bbbbbb do", "while\n  aaaaaa\n  + bbbbbb\ndo\n"),
            ("aaaaaa = (bbbbbb)", "aaaaaa =\n  (bbbbbb)\n"),
            ("aaaaaa = bbb+ccc", "aaaaaa = bbb\n  + ccc\n"),
        ],
    );
    check(&styled("S.Set = <<Id> = <Id; glue>>", ""), 8, &[("aaaa=bbbb", "aaaa = bbbb\n")]);
}

#[test]
fn the_part_with_the_hint_first_gives_way_first() {
    let grammar =
        |hint| styled(&format!(r#"S.S = <<Id><P{hint}>: <Id><P>>  P.P = <(<{{Id ", "}}*>)>"#), "breaks: fold");
    check(&grammar(""), 14, &[("ff(a,b):g(cc,dd)", "ff(a, b): g(\n  cc, dd\n)\n")]);
    check(&grammar("; first"), 14, &[("ff(a,b):g(cc,dd)", "ff(\n  a, b\n): g(cc, dd)\n")]);
}

#[test]
fn a_chain_of_calls_breaks_at_its_links() {
    let grammar =
        |hint| styled(&format!("S = E  E.Id = Id  E.Call = <<E>(<E?>)>  E.Dot = <<E><;{hint}>.<Id>>"), "breaks: stack");
    check(
        &grammar("link"),
        14,
        &[("a.bb().cc().dd(e)", "a.bb()\n  .cc()\n  .dd(e)\n"), ("a.bb().cc(dddddd)", "a.bb().cc(\n  dddddd\n)\n")],
    );
    check(&grammar(r#"link="always""#), 14, &[("a.bb().cc(dddddd)", "a\n  .bb()\n  .cc(dddddd)\n")]);
}

#[test]
fn bodies_float_where_the_grammar_says_so_once() {
    let productions = "S.F = <f <B>>  S.A = <a <B; anchor>>  S.N = Num  B.B = <\ndo\n  <S>\nend\n>";
    let cases = [("f do\n\na do 1\n\nend end", "f do\n  a do\n      1\n    end\nend\n")];
    check(&styled(productions, "bodies: float, trim"), 100, &cases);
}

#[test]
fn columns_line_up_over_neighbouring_lines() {
    let productions = r#"S.S = <<{F "\n"}*>>  F.F = <<Id> <T?; column> <;column>= <Num>;>  T.T = <:<Id>>"#;
    let cases = [
        ("a :bb=1;#x\nccc=22; #y\ndd :e=3;", "a   :bb = 1;  #x\nccc     = 22; #y\ndd  :e  = 3;\n"),
        ("a=1;\n\nbbb=2;\n# c\ncc=3;", "a = 1;\n\nbbb = 2;\n# c\ncc = 3;\n"),
    ];
    check(&styled(productions, "comments: column"), 100, &cases);
    check(&styled(productions, "comments: 2"), 12, &[("a=111111;#x\nbbbbb=2;", "a = 111111;  #x\nbbbbb = 2;\n")]);
}

#[test]
fn blank_lines_have_bounds() {
    let grammar = |hint, options| {
        styled(&format!(r#"S.S = <<{{T "\n"}}*{hint}>>  T.Id = Id  T.Big = <!> {{print(apart)}}"#), options)
    };
    let text = "a b\n\n\n\n\nc ! d";
    check(&grammar("", ""), 100, &[(text, "a\nb\n\nc\n\n!\n\nd\n")]);
    check(&grammar("", "blank-lines: 0"), 100, &[(text, "a\nb\nc\n!\nd\n")]);
    check(&grammar(r#"; blank="1-2""#, ""), 100, &[(text, "a\n\nb\n\n\nc\n\n\n!\n\n\nd\n")]);
}

#[test]
fn spaces_depend_on_an_optional_neighbour() {
    let grammar = styled(r#"S.S = <<Id><T?; spaced>=<Num>;<Id?; empty=" ">;>  T.T = <: <Id>>"#, "");
    check(&grammar, 100, &[("a = 1; b ;", "a=1;b;\n"), ("a:t=1;;", "a: t = 1; ;\n")]);
}

#[test]
fn a_body_that_is_empty_or_inline_has_one_line() {
    let grammar =
        |traits| styled(&format!("S.B = <\nb {{\n  <{{S \"\\n\"}}*; empty=\"\">\n}}\n> {traits} S.N = Num"), "");
    check(&grammar(""), 100, &[("b {\n}", "b {}\n"), ("b {1}", "b {\n  1\n}\n"), ("b {# c\n}", "b {# c\n}\n")]);
    check(
        &grammar("{print(inline)}"),
        10,
        &[("b {1 2}", "b { 1 2 }\n"), ("b {\n1}", "b {\n  1\n}\n"), ("b {11 22}", "b {\n  11\n  22\n}\n")],
    );
    check(&grammar("{print(inline, tight-if-inline)}"), 10, &[("b {1}", "b{ 1 }\n"), ("b {1\n}", "b {\n  1\n}\n")]);
}

#[test]
fn free_terminators_are_added_and_dropped() {
    let productions = r#"S.S = <
        {
          <{Id ";\n"}+><";"?>
        }
      > lexical options line-end: ";" after Id"#;
    check(&styled(productions, "terminators: free"), 100, &[("{a;b # c\nd}", "{\n  a\n  b # c\n  d\n}\n")]);
    check(&styled(productions, ""), 100, &[("{a;b}", "{\n  a;\n  b }\n")]);
}

#[test]
fn the_top_module_has_the_last_word() {
    let below = "module Below context-free syntax S.B = <\n{\n  <S?>\n}\n> template options indent: tab width: 1";
    let grammar = sdf3("imports Below template options indent: 3").include_text(below);
    check(&grammar, 100, &[("{{}}", "{\n   {\n   }\n}\n")]);
}

#[test]
fn what_cannot_work_is_said() {
    assert_eq!(fault(&styled("S = Id", "breaks: stak")), "`stak` is no value of `breaks`");
    assert_eq!(fault(&styled(r#"S = <<Id*; blank="2-1">>"#, "")), "this is no form of the hint `blank`");
    for production in
        ["S = <<Id; stack>>", "S = <a <Id; block>>", "S = <a<;break>>", "S = Id {print(inlin)}", "S = <<Id; column> a>"]
    {
        let warnings = warnings(&styled(production, ""));
        assert!(warnings.contains(&"ignored-declaration"), "{production}: {warnings:?}");
    }
}
