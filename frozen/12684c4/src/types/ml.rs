//! `spinney_grammars::ml`.

use spinney_grammars::ml::{self as g, ast as a};

use super::*;

pub fn views() {
    let _: Parser<g::starts::Exp> = g::parser();
    let _: Parser<g::starts::Exp> = g::exp_parser();
    let _: Result<Tree<g::starts::Exp>, Error> = g::parse("");
    let _: Result<Tree<g::starts::Exp>, Error> = g::parse_exp("");
    let _: Printer = g::printer();
    sort!(Exp {
        Variable(g::exp::Variable),
        Number(g::exp::Number),
        True(g::exp::True),
        False(g::exp::False),
        Unit(g::exp::Unit),
        List(g::exp::List),
        Apply(g::exp::Apply),
        Power(g::exp::Power),
        Minus(g::exp::Minus),
        Mul(g::exp::Mul),
        Div(g::exp::Div),
        Add(g::exp::Add),
        Sub(g::exp::Sub),
        Cons(g::exp::Cons),
        Equal(g::exp::Equal),
        Less(g::exp::Less),
        And(g::exp::And),
        Or(g::exp::Or),
        IfElse(g::exp::IfElse),
        If(g::exp::If),
        Fun(g::exp::Fun),
        Let(g::exp::Let),
        LetRec(g::exp::LetRec),
        Match(g::exp::Match),
    });
    sort!(Pattern {
        Variable(g::pattern::Variable),
        Number(g::pattern::Number),
        Unit(g::pattern::Unit),
        List(g::pattern::List),
        Cons(g::pattern::Cons),
    });
    sort!(Case { Case(g::case::Case) });
    constructor!(g::exp::Variable { name: &str, name_span: Offsets });
    constructor!(g::exp::Number { digits: &str, digits_span: Offsets });
    constructor!(g::exp::True {});
    constructor!(g::exp::False {});
    constructor!(g::exp::Unit {});
    constructor!(g::exp::List { items: List<g::Exp> });
    constructor!(g::exp::Apply { function: g::Exp, argument: g::Exp });
    constructor!(g::exp::Power { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Minus { operand: g::Exp });
    constructor!(g::exp::Mul { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Div { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Add { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Sub { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Cons { head: g::Exp, tail: g::Exp });
    constructor!(g::exp::Equal { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Less { left: g::Exp, right: g::Exp });
    constructor!(g::exp::And { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Or { left: g::Exp, right: g::Exp });
    constructor!(g::exp::IfElse { condition: g::Exp, then: g::Exp, otherwise: g::Exp });
    constructor!(g::exp::If { condition: g::Exp, then: g::Exp });
    constructor!(g::exp::Fun { parameter: g::Pattern, body: g::Exp });
    constructor!(g::exp::Let { pattern: g::Pattern, value: g::Exp, body: g::Exp });
    constructor!(g::exp::LetRec { name: &str, name_span: Offsets, parameter: g::Pattern, value: g::Exp, body: g::Exp });
    constructor!(g::exp::Match { subject: g::Exp, cases: List<g::Case> });
    constructor!(g::pattern::Variable { name: &str, name_span: Offsets });
    constructor!(g::pattern::Number { digits: &str, digits_span: Offsets });
    constructor!(g::pattern::Unit {});
    constructor!(g::pattern::List { items: List<g::Pattern> });
    constructor!(g::pattern::Cons { head: g::Pattern, tail: g::Pattern });
    constructor!(g::case::Case { pattern: g::Pattern, body: g::Exp });
}

pub fn owned() {
    let _: Result<a::Exp, Error> = a::parse("");
    let _: Result<a::Exp, Error> = a::parse_exp("");
    node!(variable(&str), a::Exp::Variable { name: Lexeme });
    node!(number(&str), a::Exp::Number { digits: Lexeme });
    node!(r#true(), a::Exp::True {});
    node!(r#false(), a::Exp::False {});
    node!(unit(), a::Exp::Unit {});
    node!(list(_), a::Exp::List { items: Vec<a::Exp> });
    node!(apply(_, _), a::Exp::Apply { function: Box<a::Exp>, argument: Box<a::Exp> });
    node!(power(_, _), a::Exp::Power { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(minus(_), a::Exp::Minus { operand: Box<a::Exp> });
    node!(mul(_, _), a::Exp::Mul { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(div(_, _), a::Exp::Div { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(add(_, _), a::Exp::Add { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(sub(_, _), a::Exp::Sub { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(cons(_, _), a::Exp::Cons { head: Box<a::Exp>, tail: Box<a::Exp> });
    node!(equal(_, _), a::Exp::Equal { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(less(_, _), a::Exp::Less { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(and(_, _), a::Exp::And { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(or(_, _), a::Exp::Or { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(if_else(_, _, _), a::Exp::IfElse { condition: Box<a::Exp>, then: Box<a::Exp>, otherwise: Box<a::Exp> });
    node!(r#if(_, _), a::Exp::If { condition: Box<a::Exp>, then: Box<a::Exp> });
    node!(fun(_, _), a::Exp::Fun { parameter: a::Pattern, body: Box<a::Exp> });
    node!(r#let(_, _, _), a::Exp::Let { pattern: a::Pattern, value: Box<a::Exp>, body: Box<a::Exp> });
    node!(let_rec(&str, _, _, _), a::Exp::LetRec {
        name: Lexeme,
        parameter: a::Pattern,
        value: Box<a::Exp>,
        body: Box<a::Exp>,
    });
    node!(r#match(_, _), a::Exp::Match { subject: Box<a::Exp>, cases: Vec<a::Case> });
    node!(variable(&str), a::Pattern::Variable { name: Lexeme });
    node!(number(&str), a::Pattern::Number { digits: Lexeme });
    node!(unit(), a::Pattern::Unit {});
    node!(list(_), a::Pattern::List { items: Vec<a::Pattern> });
    node!(cons(_, _), a::Pattern::Cons { head: Box<a::Pattern>, tail: Box<a::Pattern> });
    node!(new(_, _), a::Case { pattern: a::Pattern, body: a::Exp });
    visited!(visit_exp, visit_exp_mut, a::Exp);
    visited!(visit_pattern, visit_pattern_mut, a::Pattern);
    visited!(visit_case, visit_case_mut, a::Case);
    visited!(visit_identifier, visit_identifier_mut, Lexeme);
    visited!(visit_natural, visit_natural_mut, Lexeme);
}
