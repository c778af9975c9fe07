//! `spinney_grammars::calc`.

use spinney_grammars::calc::{self as g, ast as a};

use super::*;

pub fn views() {
    let _: Parser<g::starts::Exp> = g::parser();
    let _: Parser<g::starts::Exp> = g::exp_parser();
    let _: Result<Tree<g::starts::Exp>, Error> = g::parse("");
    let _: Result<Tree<g::starts::Exp>, Error> = g::parse_exp("");
    let _: Printer = g::printer();
    sort!(Exp {
        Number(g::exp::Number),
        Constant(g::exp::Constant),
        Call(g::exp::Call),
        Neg(g::exp::Neg),
        Pow(g::exp::Pow),
        Mul(g::exp::Mul),
        Div(g::exp::Div),
        Add(g::exp::Add),
        Sub(g::exp::Sub),
    });
    constructor!(g::exp::Number { number: &str, number_span: Offsets });
    constructor!(g::exp::Constant { name: &str, name_span: Offsets });
    constructor!(g::exp::Call { name: &str, name_span: Offsets, arguments: List<g::Exp> });
    constructor!(g::exp::Neg { operand: g::Exp });
    constructor!(g::exp::Pow { base: g::Exp, exponent: g::Exp });
    constructor!(g::exp::Mul { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Div { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Add { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Sub { left: g::Exp, right: g::Exp });
}

pub fn owned() {
    let _: Result<a::Exp, Error> = a::parse("");
    let _: Result<a::Exp, Error> = a::parse_exp("");
    node!(number(&str), a::Exp::Number { number: Lexeme });
    node!(constant(&str), a::Exp::Constant { name: Lexeme });
    node!(call(&str, _), a::Exp::Call { name: Lexeme, arguments: Vec<a::Exp> });
    node!(neg(_), a::Exp::Neg { operand: Box<a::Exp> });
    node!(pow(_, _), a::Exp::Pow { base: Box<a::Exp>, exponent: Box<a::Exp> });
    node!(mul(_, _), a::Exp::Mul { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(div(_, _), a::Exp::Div { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(add(_, _), a::Exp::Add { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(sub(_, _), a::Exp::Sub { left: Box<a::Exp>, right: Box<a::Exp> });
    visited!(visit_exp, visit_exp_mut, a::Exp);
    visited!(visit_number, visit_number_mut, Lexeme);
    visited!(visit_identifier, visit_identifier_mut, Lexeme);
}
