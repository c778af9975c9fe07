//! `spinney_grammars::json`.

use spinney_grammars::json::{self as g, ast as a};

use super::*;

pub fn views() {
    let _: Parser<g::starts::Value> = g::parser();
    let _: Parser<g::starts::Value> = g::value_parser();
    let _: Result<Tree<g::starts::Value>, Error> = g::parse("");
    let _: Result<Tree<g::starts::Value>, Error> = g::parse_value("");
    let _: Printer = g::printer();
    sort!(Value {
        Object(g::value::Object),
        Array(g::value::Array),
        String(g::value::String),
        Number(g::value::Number),
        True(g::value::True),
        False(g::value::False),
        Null(g::value::Null),
    });
    sort!(Member { Member(g::member::Member) });
    constructor!(g::value::Object { members: List<g::Member> });
    constructor!(g::value::Array { values: List<g::Value> });
    constructor!(g::value::String { string: &str, string_span: Offsets });
    constructor!(g::value::Number { number: &str, number_span: Offsets });
    constructor!(g::value::True {});
    constructor!(g::value::False {});
    constructor!(g::value::Null {});
    constructor!(g::member::Member { name: &str, name_span: Offsets, value: g::Value });
}

pub fn owned() {
    let _: Result<a::Value, Error> = a::parse("");
    let _: Result<a::Value, Error> = a::parse_value("");
    node!(object(_), a::Value::Object { members: Vec<a::Member> });
    node!(array(_), a::Value::Array { values: Vec<a::Value> });
    node!(string(&str), a::Value::String { string: Lexeme });
    node!(number(&str), a::Value::Number { number: Lexeme });
    node!(r#true(), a::Value::True {});
    node!(r#false(), a::Value::False {});
    node!(null(), a::Value::Null {});
    node!(new(&str, _), a::Member { name: Lexeme, value: a::Value });
    visited!(visit_value, visit_value_mut, a::Value);
    visited!(visit_member, visit_member_mut, a::Member);
    visited!(visit_string, visit_string_mut, Lexeme);
    visited!(visit_number, visit_number_mut, Lexeme);
}
