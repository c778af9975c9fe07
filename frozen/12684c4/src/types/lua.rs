//! `spinney_grammars::lua`.

use spinney_grammars::lua::{self as g, ast as a};

use super::*;

pub fn views() {
    let _: Parser<g::starts::Chunk> = g::parser();
    let _: Parser<g::starts::Chunk> = g::chunk_parser();
    let _: Result<Tree<g::starts::Chunk>, Error> = g::parse("");
    let _: Result<Tree<g::starts::Chunk>, Error> = g::parse_chunk("");
    let _: Printer = g::printer();
    sort!(Chunk { Chunk(g::chunk::Chunk) });
    sort!(Block { Block(g::block::Block) });
    sort!(Statement {
        Empty(g::statement::Empty),
        Assign(g::statement::Assign),
        Local(g::statement::Local),
        Define(g::statement::Define),
        Label(g::statement::Label),
        Goto(g::statement::Goto),
        Break(g::statement::Break),
        Call(g::statement::Call),
        Do(g::statement::Do),
        While(g::statement::While),
        Repeat(g::statement::Repeat),
        If(g::statement::If),
        For(g::statement::For),
        ForIn(g::statement::ForIn),
        Function(g::statement::Function),
        Method(g::statement::Method),
        LocalFunction(g::statement::LocalFunction),
    });
    sort!(Return { Return(g::r#return::Return) });
    sort!(Exp {
        Prefix(g::Prefix),
        Nil(g::exp::Nil),
        False(g::exp::False),
        True(g::exp::True),
        Varargs(g::exp::Varargs),
        Number(g::exp::Number),
        String(g::exp::String),
        Function(g::exp::Function),
        Table(g::exp::Table),
        Or(g::exp::Or),
        And(g::exp::And),
        Less(g::exp::Less),
        Greater(g::exp::Greater),
        AtMost(g::exp::AtMost),
        AtLeast(g::exp::AtLeast),
        NotEqual(g::exp::NotEqual),
        Equal(g::exp::Equal),
        BitOr(g::exp::BitOr),
        BitXor(g::exp::BitXor),
        BitAnd(g::exp::BitAnd),
        ShiftLeft(g::exp::ShiftLeft),
        ShiftRight(g::exp::ShiftRight),
        Concat(g::exp::Concat),
        Add(g::exp::Add),
        Sub(g::exp::Sub),
        Mul(g::exp::Mul),
        Div(g::exp::Div),
        FloorDiv(g::exp::FloorDiv),
        Mod(g::exp::Mod),
        Not(g::exp::Not),
        Length(g::exp::Length),
        Minus(g::exp::Minus),
        BitNot(g::exp::BitNot),
        Power(g::exp::Power),
    });
    sort!(Variable { Name(g::variable::Name), Field(g::variable::Field), Index(g::variable::Index) });
    sort!(Declared { Plain(g::declared::Plain), Qualified(g::declared::Qualified) });
    sort!(Call { Apply(g::call::Apply), Invoke(g::call::Invoke) });
    sort!(ElseIf { ElseIf(g::else_if::ElseIf) });
    sort!(Else { Else(g::r#else::Else) });
    sort!(Step { Step(g::step::Step) });
    sort!(Body { Body(g::body::Body) });
    sort!(Parameters {
        Fixed(g::parameters::Fixed),
        Variadic(g::parameters::Variadic),
        Varargs(g::parameters::Varargs),
    });
    sort!(Prefix { Variable(g::Variable), Call(g::Call), Group(g::prefix::Group) });
    sort!(Arguments { List(g::arguments::List), Table(g::arguments::Table), String(g::arguments::String) });
    sort!(Table { Empty(g::table::Empty), Table(g::table::Table) });
    sort!(Field { Keyed(g::field::Keyed), Named(g::field::Named), Positional(g::field::Positional) });
    constructor!(g::chunk::Chunk { header: Option<&str>, header_span: Option<Offsets>, body: g::Block });
    constructor!(g::block::Block { statements: List<g::Statement>, last: Option<g::Return> });
    constructor!(g::statement::Empty {});
    constructor!(g::statement::Assign { targets: List<g::Variable>, values: List<g::Exp> });
    constructor!(g::statement::Local { names: List<g::Declared> });
    constructor!(g::statement::Define { names: List<g::Declared>, values: List<g::Exp> });
    constructor!(g::statement::Label { name: &str, name_span: Offsets });
    constructor!(g::statement::Goto { label: &str, label_span: Offsets });
    constructor!(g::statement::Break {});
    constructor!(g::statement::Call { call: g::Call });
    constructor!(g::statement::Do { body: g::Block });
    constructor!(g::statement::While { test: g::Exp, body: g::Block });
    constructor!(g::statement::Repeat { body: g::Block, test: g::Exp });
    constructor!(g::statement::If {
        test: g::Exp,
        body: g::Block,
        alternatives: List<g::ElseIf>,
        otherwise: Option<g::Else>,
    });
    constructor!(g::statement::For {
        name: &str,
        name_span: Offsets,
        from: g::Exp,
        to: g::Exp,
        step: Option<g::Step>,
        body: g::Block,
    });
    constructor!(g::statement::ForIn {
        names: List<&str>,
        names_spans: List<Offsets>,
        values: List<g::Exp>,
        body: g::Block,
    });
    constructor!(g::statement::Function { path: List<&str>, path_spans: List<Offsets>, body: g::Body });
    constructor!(g::statement::Method {
        path: List<&str>,
        path_spans: List<Offsets>,
        name: &str,
        name_span: Offsets,
        body: g::Body,
    });
    constructor!(g::statement::LocalFunction { name: &str, name_span: Offsets, body: g::Body });
    constructor!(g::r#return::Return {
        values: List<g::Exp>,
        semicolon: Option<&str>,
        semicolon_span: Option<Offsets>,
    });
    constructor!(g::exp::Nil {});
    constructor!(g::exp::False {});
    constructor!(g::exp::True {});
    constructor!(g::exp::Varargs {});
    constructor!(g::exp::Number { digits: &str, digits_span: Offsets });
    constructor!(g::exp::String { quoted: &str, quoted_span: Offsets });
    constructor!(g::exp::Function { body: g::Body });
    constructor!(g::exp::Table { table: g::Table });
    constructor!(g::exp::Or { left: g::Exp, right: g::Exp });
    constructor!(g::exp::And { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Less { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Greater { left: g::Exp, right: g::Exp });
    constructor!(g::exp::AtMost { left: g::Exp, right: g::Exp });
    constructor!(g::exp::AtLeast { left: g::Exp, right: g::Exp });
    constructor!(g::exp::NotEqual { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Equal { left: g::Exp, right: g::Exp });
    constructor!(g::exp::BitOr { left: g::Exp, right: g::Exp });
    constructor!(g::exp::BitXor { left: g::Exp, right: g::Exp });
    constructor!(g::exp::BitAnd { left: g::Exp, right: g::Exp });
    constructor!(g::exp::ShiftLeft { left: g::Exp, right: g::Exp });
    constructor!(g::exp::ShiftRight { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Concat { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Add { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Sub { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Mul { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Div { left: g::Exp, right: g::Exp });
    constructor!(g::exp::FloorDiv { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Mod { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Not { operand: g::Exp });
    constructor!(g::exp::Length { operand: g::Exp });
    constructor!(g::exp::Minus { operand: g::Exp });
    constructor!(g::exp::BitNot { operand: g::Exp });
    constructor!(g::exp::Power { left: g::Exp, right: g::Exp });
    constructor!(g::variable::Name { name: &str, name_span: Offsets });
    constructor!(g::variable::Field { table: g::Prefix, name: &str, name_span: Offsets });
    constructor!(g::variable::Index { table: g::Prefix, key: g::Exp });
    constructor!(g::declared::Plain { name: &str, name_span: Offsets });
    constructor!(g::declared::Qualified { name: &str, name_span: Offsets, attribute: &str, attribute_span: Offsets });
    constructor!(g::call::Apply { function: g::Prefix, arguments: g::Arguments });
    constructor!(g::call::Invoke { receiver: g::Prefix, name: &str, name_span: Offsets, arguments: g::Arguments });
    constructor!(g::else_if::ElseIf { test: g::Exp, body: g::Block });
    constructor!(g::r#else::Else { body: g::Block });
    constructor!(g::step::Step { step: g::Exp });
    constructor!(g::body::Body { parameters: g::Parameters, body: g::Block });
    constructor!(g::parameters::Fixed { names: List<&str>, names_spans: List<Offsets> });
    constructor!(g::parameters::Variadic { names: List<&str>, names_spans: List<Offsets> });
    constructor!(g::parameters::Varargs {});
    constructor!(g::prefix::Group { exp: g::Exp });
    constructor!(g::arguments::List { values: List<g::Exp> });
    constructor!(g::arguments::Table { table: g::Table });
    constructor!(g::arguments::String { quoted: &str, quoted_span: Offsets });
    constructor!(g::table::Empty {});
    constructor!(g::table::Table { fields: List<g::Field>, trailing: Option<&str>, trailing_span: Option<Offsets> });
    constructor!(g::field::Keyed { key: g::Exp, value: g::Exp });
    constructor!(g::field::Named { name: &str, name_span: Offsets, value: g::Exp });
    constructor!(g::field::Positional { value: g::Exp });
}

pub fn owned() {
    let _: Result<a::Chunk, Error> = a::parse("");
    let _: Result<a::Chunk, Error> = a::parse_chunk("");
    node!(new(_, _), a::Chunk { header: Option<Lexeme>, body: a::Block });
    node!(new(_, _), a::Block { statements: Vec<a::Statement>, last: Option<a::Return> });
    node!(empty(), a::Statement::Empty {});
    node!(assign(_, _), a::Statement::Assign { targets: Vec<a::Variable>, values: Vec<a::Exp> });
    node!(local(_), a::Statement::Local { names: Vec<a::Declared> });
    node!(define(_, _), a::Statement::Define { names: Vec<a::Declared>, values: Vec<a::Exp> });
    node!(label(&str), a::Statement::Label { name: Lexeme });
    node!(goto(&str), a::Statement::Goto { label: Lexeme });
    node!(r#break(), a::Statement::Break {});
    node!(call(_), a::Statement::Call { call: a::Call });
    node!(r#do(_), a::Statement::Do { body: a::Block });
    node!(r#while(_, _), a::Statement::While { test: a::Exp, body: a::Block });
    node!(repeat(_, _), a::Statement::Repeat { body: a::Block, test: a::Exp });
    node!(r#if(_, _, _, _), a::Statement::If {
        test: a::Exp,
        body: a::Block,
        alternatives: Vec<a::ElseIf>,
        otherwise: Option<a::Else>,
    });
    node!(r#for(&str, _, _, _, _), a::Statement::For {
        name: Lexeme,
        from: a::Exp,
        to: a::Exp,
        step: Option<a::Step>,
        body: a::Block,
    });
    node!(for_in(_, _, _), a::Statement::ForIn { names: Vec<Lexeme>, values: Vec<a::Exp>, body: a::Block });
    node!(function(_, _), a::Statement::Function { path: Vec<Lexeme>, body: a::Body });
    node!(method(_, &str, _), a::Statement::Method { path: Vec<Lexeme>, name: Lexeme, body: a::Body });
    node!(local_function(&str, _), a::Statement::LocalFunction { name: Lexeme, body: a::Body });
    node!(new(_, _), a::Return { values: Vec<a::Exp>, semicolon: bool });
    injection!(Exp::Prefix(a::Prefix));
    node!(nil(), a::Exp::Nil {});
    node!(r#false(), a::Exp::False {});
    node!(r#true(), a::Exp::True {});
    node!(varargs(), a::Exp::Varargs {});
    node!(number(&str), a::Exp::Number { digits: Lexeme });
    node!(string(&str), a::Exp::String { quoted: Lexeme });
    node!(function(_), a::Exp::Function { body: a::Body });
    node!(table(_), a::Exp::Table { table: a::Table });
    node!(or(_, _), a::Exp::Or { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(and(_, _), a::Exp::And { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(less(_, _), a::Exp::Less { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(greater(_, _), a::Exp::Greater { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(at_most(_, _), a::Exp::AtMost { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(at_least(_, _), a::Exp::AtLeast { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(not_equal(_, _), a::Exp::NotEqual { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(equal(_, _), a::Exp::Equal { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(bit_or(_, _), a::Exp::BitOr { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(bit_xor(_, _), a::Exp::BitXor { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(bit_and(_, _), a::Exp::BitAnd { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(shift_left(_, _), a::Exp::ShiftLeft { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(shift_right(_, _), a::Exp::ShiftRight { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(concat(_, _), a::Exp::Concat { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(add(_, _), a::Exp::Add { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(sub(_, _), a::Exp::Sub { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(mul(_, _), a::Exp::Mul { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(div(_, _), a::Exp::Div { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(floor_div(_, _), a::Exp::FloorDiv { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(r#mod(_, _), a::Exp::Mod { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(not(_), a::Exp::Not { operand: Box<a::Exp> });
    node!(length(_), a::Exp::Length { operand: Box<a::Exp> });
    node!(minus(_), a::Exp::Minus { operand: Box<a::Exp> });
    node!(bit_not(_), a::Exp::BitNot { operand: Box<a::Exp> });
    node!(power(_, _), a::Exp::Power { left: Box<a::Exp>, right: Box<a::Exp> });
    node!(name(&str), a::Variable::Name { name: Lexeme });
    node!(field(_, &str), a::Variable::Field { table: Box<a::Prefix>, name: Lexeme });
    node!(index(_, _), a::Variable::Index { table: Box<a::Prefix>, key: Box<a::Exp> });
    node!(plain(&str), a::Declared::Plain { name: Lexeme });
    node!(qualified(&str, &str), a::Declared::Qualified { name: Lexeme, attribute: Lexeme });
    node!(apply(_, _), a::Call::Apply { function: Box<a::Prefix>, arguments: a::Arguments });
    node!(invoke(_, &str, _), a::Call::Invoke { receiver: Box<a::Prefix>, name: Lexeme, arguments: a::Arguments });
    node!(new(_, _), a::ElseIf { test: a::Exp, body: a::Block });
    node!(new(_), a::Else { body: a::Block });
    node!(new(_), a::Step { step: a::Exp });
    node!(new(_, _), a::Body { parameters: a::Parameters, body: a::Block });
    node!(fixed(_), a::Parameters::Fixed { names: Vec<Lexeme> });
    node!(variadic(_), a::Parameters::Variadic { names: Vec<Lexeme> });
    node!(varargs(), a::Parameters::Varargs {});
    injection!(Prefix::Variable(a::Variable));
    injection!(Prefix::Call(a::Call));
    node!(group(_), a::Prefix::Group { exp: Box<a::Exp> });
    node!(list(_), a::Arguments::List { values: Vec<a::Exp> });
    node!(table(_), a::Arguments::Table { table: a::Table });
    node!(string(&str), a::Arguments::String { quoted: Lexeme });
    node!(empty(), a::Table::Empty {});
    node!(table(_, _), a::Table::Table { fields: Separated<a::Field, Lexeme>, trailing: Option<Lexeme> });
    node!(keyed(_, _), a::Field::Keyed { key: a::Exp, value: a::Exp });
    node!(named(&str, _), a::Field::Named { name: Lexeme, value: a::Exp });
    node!(positional(_), a::Field::Positional { value: a::Exp });
    visited!(visit_chunk, visit_chunk_mut, a::Chunk);
    visited!(visit_block, visit_block_mut, a::Block);
    visited!(visit_statement, visit_statement_mut, a::Statement);
    visited!(visit_return, visit_return_mut, a::Return);
    visited!(visit_exp, visit_exp_mut, a::Exp);
    visited!(visit_variable, visit_variable_mut, a::Variable);
    visited!(visit_declared, visit_declared_mut, a::Declared);
    visited!(visit_call, visit_call_mut, a::Call);
    visited!(visit_else_if, visit_else_if_mut, a::ElseIf);
    visited!(visit_else, visit_else_mut, a::Else);
    visited!(visit_step, visit_step_mut, a::Step);
    visited!(visit_body, visit_body_mut, a::Body);
    visited!(visit_parameters, visit_parameters_mut, a::Parameters);
    visited!(visit_prefix, visit_prefix_mut, a::Prefix);
    visited!(visit_arguments, visit_arguments_mut, a::Arguments);
    visited!(visit_table, visit_table_mut, a::Table);
    visited!(visit_field, visit_field_mut, a::Field);
    visited!(visit_header, visit_header_mut, Lexeme);
    visited!(visit_name, visit_name_mut, Lexeme);
    visited!(visit_string, visit_string_mut, Lexeme);
    visited!(visit_numeral, visit_numeral_mut, Lexeme);
    visited!(visit_separator, visit_separator_mut, Lexeme);
}
