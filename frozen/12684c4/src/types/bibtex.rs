//! `spinney_grammars::bibtex`.

use spinney_grammars::bibtex::{self as g, ast as a};

use super::*;

pub fn views() {
    let _: Parser<g::starts::Database> = g::parser();
    let _: Parser<g::starts::Database> = g::database_parser();
    let _: Result<Tree<g::starts::Database>, Error> = g::parse("");
    let _: Result<Tree<g::starts::Database>, Error> = g::parse_database("");
    let _: Printer = g::printer();
    sort!(Database { Database(g::database::Database) });
    sort!(Item {
        Entry(g::item::Entry),
        String(g::item::String),
        Preamble(g::item::Preamble),
        Comment(g::item::Comment),
        Text(g::item::Text),
    });
    sort!(Field { Field(g::field::Field) });
    sort!(Part { Number(g::part::Number), Macro(g::part::Macro), Braced(g::part::Braced), Quoted(g::part::Quoted) });
    constructor!(g::database::Database { items: List<g::Item> });
    constructor!(g::item::Entry {
        r#type: &str,
        type_span: Offsets,
        key: &str,
        key_span: Offsets,
        fields: List<g::Field>,
    });
    constructor!(g::item::String { name: &str, name_span: Offsets, value: List<g::Part> });
    constructor!(g::item::Preamble { value: List<g::Part> });
    constructor!(g::item::Comment { comment: &str, comment_span: Offsets });
    constructor!(g::item::Text { free_text: &str, free_text_span: Offsets });
    constructor!(g::field::Field { name: &str, name_span: Offsets, value: List<g::Part> });
    constructor!(g::part::Number { digits: &str, digits_span: Offsets });
    constructor!(g::part::Macro { name: &str, name_span: Offsets });
    constructor!(g::part::Braced { content: &str, content_span: Offsets });
    constructor!(g::part::Quoted { content: &str, content_span: Offsets });
}

pub fn owned() {
    let _: Result<a::Database, Error> = a::parse("");
    let _: Result<a::Database, Error> = a::parse_database("");
    node!(new(_), a::Database { items: Vec<a::Item> });
    node!(entry(&str, &str, _), a::Item::Entry { r#type: Lexeme, key: Lexeme, fields: Vec<a::Field> });
    node!(string(&str, _), a::Item::String { name: Lexeme, value: Vec<a::Part> });
    node!(preamble(_), a::Item::Preamble { value: Vec<a::Part> });
    node!(comment(&str), a::Item::Comment { comment: Lexeme });
    node!(text(&str), a::Item::Text { free_text: Lexeme });
    node!(new(&str, _), a::Field { name: Lexeme, value: Vec<a::Part> });
    node!(number(&str), a::Part::Number { digits: Lexeme });
    node!(r#macro(&str), a::Part::Macro { name: Lexeme });
    node!(braced(&str), a::Part::Braced { content: Lexeme });
    node!(quoted(&str), a::Part::Quoted { content: Lexeme });
    visited!(visit_database, visit_database_mut, a::Database);
    visited!(visit_item, visit_item_mut, a::Item);
    visited!(visit_field, visit_field_mut, a::Field);
    visited!(visit_part, visit_part_mut, a::Part);
    visited!(visit_type, visit_type_mut, Lexeme);
    visited!(visit_key, visit_key_mut, Lexeme);
    visited!(visit_name, visit_name_mut, Lexeme);
    visited!(visit_comment, visit_comment_mut, Lexeme);
    visited!(visit_free_text, visit_free_text_mut, Lexeme);
    visited!(visit_digits, visit_digits_mut, Lexeme);
    visited!(visit_balanced, visit_balanced_mut, Lexeme);
    visited!(visit_unquoted, visit_unquoted_mut, Lexeme);
}
