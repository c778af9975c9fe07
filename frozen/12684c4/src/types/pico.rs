//! `spinney_grammars::pico`.

use spinney_grammars::pico::{self as g, ast as a};

use super::*;

pub fn views() {
    let _: Parser<g::starts::Program> = g::parser();
    let _: Parser<g::starts::Program> = g::program_parser();
    let _: Result<Tree<g::starts::Program>, Error> = g::parse("");
    let _: Result<Tree<g::starts::Program>, Error> = g::parse_program("");
    let _: Printer = g::printer();
    sort!(Program { Program(g::program::Program) });
    sort!(Declaration { Declaration(g::declaration::Declaration) });
    sort!(Statement {
        Assign(g::statement::Assign),
        Print(g::statement::Print),
        If(g::statement::If),
        While(g::statement::While),
    });
    sort!(Type { Natural(g::r#type::Natural), String(g::r#type::String) });
    sort!(Exp {
        Variable(g::exp::Variable),
        Natural(g::exp::Natural),
        String(g::exp::String),
        Mul(g::exp::Mul),
        Add(g::exp::Add),
        Sub(g::exp::Sub),
        Concat(g::exp::Concat),
    });
    constructor!(g::program::Program { declarations: List<g::Declaration>, body: List<g::Statement> });
    constructor!(g::declaration::Declaration { name: &str, name_span: Offsets, r#type: g::Type });
    constructor!(g::statement::Assign { name: &str, name_span: Offsets, value: g::Exp });
    constructor!(g::statement::Print { value: g::Exp });
    constructor!(g::statement::If {
        condition: g::Exp,
        then: List<g::Statement>,
        otherwise: Option<List<g::Statement>>,
    });
    constructor!(g::statement::While { condition: g::Exp, body: List<g::Statement> });
    constructor!(g::r#type::Natural {});
    constructor!(g::r#type::String {});
    constructor!(g::exp::Variable { name: &str, name_span: Offsets });
    constructor!(g::exp::Natural { digits: &str, digits_span: Offsets });
    constructor!(g::exp::String { quoted: &str, quoted_span: Offsets });
    constructor!(g::exp::Mul { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Add { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Sub { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Concat { left: g::Exp, right: g::Exp });
}

pub fn owned() {
    let _: Result<a::Program, Error> = a::parse("");
    let _: Result<a::Program, Error> = a::parse_program("");
    node!(new(_, _), a::Program { declarations: Vec<a::Declaration>, body: Vec<a::Statement> });
    node!(new(&str, _), a::Declaration { name: Lexeme, r#type: a::Type });
    node!(assign(&str, _), a::Statement::Assign { name: Lexeme, value: a::Exp });
    node!(print(_), a::Statement::Print { value: a::Exp });
    node!(r#if(_, _, _), a::Statement::If {
        condition: a::Exp,
        then: Vec<a::Statement>,
        otherwise: Option<Vec<a::Statement>>,
    });
    node!(r#while(_, _), a::Statement::While { condition: a::Exp, body: Vec<a::Statement> });
    node!(natural(), a::Type::Natural {});
    node!(string(), a::Type::String {});
    node!(variable(&str), a::Exp::Variable { name: Lexeme });
    node!(natural(&str), a::Exp::Natural { digits: Lexeme });
    node!(string(&str), a::Exp::String { quoted: Lexeme });
    node!(mul(_, _), a::Exp::Mul { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(add(_, _), a::Exp::Add { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(sub(_, _), a::Exp::Sub { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(concat(_, _), a::Exp::Concat { left: Box<a::Exp>, right: Box<a::Exp> });
    visited!(visit_program, visit_program_mut, a::Program);
    visited!(visit_declaration, visit_declaration_mut, a::Declaration);
    visited!(visit_statement, visit_statement_mut, a::Statement);
    visited!(visit_type, visit_type_mut, a::Type);
    visited!(visit_exp, visit_exp_mut, a::Exp);
    visited!(visit_identifier, visit_identifier_mut, Lexeme);
    visited!(visit_natural, visit_natural_mut, Lexeme);
    visited!(visit_string, visit_string_mut, Lexeme);
}
