//! `spinney_grammars::sdf3`.

use spinney_grammars::sdf3::{self as g, ast as a};

use super::*;

pub fn views() {
    let _: Parser<g::starts::Module> = g::parser();
    let _: Parser<g::starts::Module> = g::module_parser();
    let _: Result<Tree<g::starts::Module>, Error> = g::parse("");
    let _: Result<Tree<g::starts::Module>, Error> = g::parse_module("");
    let _: Printer = g::printer();
    sort!(Module { Module(g::module::Module) });
    sort!(Section {
        Imports(g::section::Imports),
        Sorts(g::section::Sorts),
        StartSymbols(g::section::StartSymbols),
        ContextFreeSyntax(g::section::ContextFreeSyntax),
        Templates(g::section::Templates),
        LexicalSyntax(g::section::LexicalSyntax),
        KernelSyntax(g::section::KernelSyntax),
        Priorities(g::section::Priorities),
        Restrictions(g::section::Restrictions),
        Options(g::section::Options),
    });
    sort!(Level { Lexical(g::level::Lexical), ContextFree(g::level::ContextFree) });
    sort!(Symbol {
        Sort(g::symbol::Sort),
        Literal(g::symbol::Literal),
        Caseless(g::symbol::Caseless),
        Class(g::symbol::Class),
        Ellipsis(g::symbol::Ellipsis),
        Repeated(g::symbol::Repeated),
        Sequence(g::symbol::Sequence),
        Separated(g::symbol::Separated),
        List(g::symbol::List),
        Optional(g::symbol::Optional),
        Leveled(g::symbol::Leveled),
        Alternative(g::symbol::Alternative),
        Labeled(g::symbol::Labeled),
    });
    sort!(Arrow { Arrow(g::arrow::Arrow) });
    sort!(Rule { Production(g::Production), Templated(g::rule::Templated) });
    sort!(Production { Production(g::production::Production) });
    sort!(Priority { Chain(g::priority::Chain), Associated(g::priority::Associated) });
    sort!(Restriction { Restriction(g::restriction::Restriction) });
    sort!(Setting {
        Tokenize(g::setting::Tokenize),
        Newlines(g::setting::Newlines),
        Restriction(g::setting::Restriction),
        Reservation(g::setting::Reservation),
    });
    sort!(Lookahead { Lookahead(g::lookahead::Lookahead) });
    sort!(Attributes { Attributes(g::attributes::Attributes) });
    sort!(Head { Anonymous(g::head::Anonymous), Named(g::head::Named) });
    sort!(Template { Angles(g::template::Angles), Squares(g::template::Squares) });
    sort!(Attribute {
        Term(g::attribute::Term),
        Text(g::attribute::Text),
        Setting(g::attribute::Setting),
        NotFollowed(g::attribute::NotFollowed),
    });
    sort!(AnglePart {
        Text(g::angle_part::Text),
        Placeholder(g::angle_part::Placeholder),
        Special(g::angle_part::Special),
    });
    sort!(SquarePart {
        Text(g::square_part::Text),
        Placeholder(g::square_part::Placeholder),
        Special(g::square_part::Special),
    });
    sort!(Placeholder { Plain(g::placeholder::Plain), Hinted(g::placeholder::Hinted) });
    sort!(Hint { Flag(g::hint::Flag), Setting(g::hint::Setting) });
    sort!(Class {
        Simple(g::class::Simple),
        Complement(g::class::Complement),
        ComplementOf(g::class::ComplementOf),
        Difference(g::class::Difference),
        Intersection(g::class::Intersection),
        Union(g::class::Union),
    });
    sort!(Range { Single(g::range::Single), Between(g::range::Between) });
    sort!(Link { Link(g::link::Link) });
    sort!(Group { Single(g::group::Single), Several(g::group::Several), Associated(g::group::Associated) });
    sort!(Positions { Positions(g::positions::Positions) });
    sort!(Member { Reference(g::member::Reference), Production(g::Production) });
    constructor!(g::module::Module { name: &str, name_span: Offsets, sections: List<g::Section> });
    constructor!(g::section::Imports { names: List<&str>, names_spans: List<Offsets> });
    constructor!(g::section::Sorts { level: Option<g::Level>, symbols: List<g::Symbol> });
    constructor!(g::section::StartSymbols { level: Option<g::Level>, symbols: List<g::Symbol> });
    constructor!(g::section::ContextFreeSyntax { arrows: List<g::Arrow>, rules: List<g::Rule> });
    constructor!(g::section::Templates { rules: List<g::Rule> });
    constructor!(g::section::LexicalSyntax { arrows: List<g::Arrow>, productions: List<g::Production> });
    constructor!(g::section::KernelSyntax { arrows: List<g::Arrow>, productions: List<g::Production> });
    constructor!(g::section::Priorities { level: Option<g::Level>, priorities: List<g::Priority> });
    constructor!(g::section::Restrictions { level: Option<g::Level>, restrictions: List<g::Restriction> });
    constructor!(g::section::Options { settings: List<g::Setting> });
    constructor!(g::level::Lexical {});
    constructor!(g::level::ContextFree {});
    constructor!(g::symbol::Sort { name: &str, name_span: Offsets });
    constructor!(g::symbol::Literal { quoted: &str, quoted_span: Offsets });
    constructor!(g::symbol::Caseless { quoted: &str, quoted_span: Offsets });
    constructor!(g::symbol::Class { class: g::Class });
    constructor!(g::symbol::Ellipsis {});
    constructor!(g::symbol::Repeated { label: &str, label_span: Offsets });
    constructor!(g::symbol::Sequence { symbols: List<g::Symbol> });
    constructor!(g::symbol::Separated { item: g::Symbol, separator: g::Symbol, repeat: &str, repeat_span: Offsets });
    constructor!(g::symbol::List { item: g::Symbol, repeat: &str, repeat_span: Offsets });
    constructor!(g::symbol::Optional { symbol: g::Symbol });
    constructor!(g::symbol::Leveled { symbol: g::Symbol, level: &str, level_span: Offsets });
    constructor!(g::symbol::Alternative { left: g::Symbol, right: g::Symbol });
    constructor!(g::symbol::Labeled { label: &str, label_span: Offsets, symbol: g::Symbol });
    constructor!(g::arrow::Arrow { symbols: List<g::Symbol>, result: g::Symbol, attributes: Option<g::Attributes> });
    constructor!(g::rule::Templated { head: g::Head, template: g::Template, attributes: Option<g::Attributes> });
    constructor!(g::production::Production {
        head: g::Head,
        symbols: List<g::Symbol>,
        attributes: Option<g::Attributes>,
    });
    constructor!(g::priority::Chain { links: List<g::Link> });
    constructor!(g::priority::Associated {
        left: g::Group,
        associativity: &str,
        associativity_span: Offsets,
        right: g::Group,
    });
    constructor!(g::restriction::Restriction { symbols: List<g::Symbol>, lookaheads: List<g::Lookahead> });
    constructor!(g::setting::Tokenize { characters: &str, characters_span: Offsets });
    constructor!(g::setting::Newlines { style: &str, style_span: Offsets });
    constructor!(g::setting::Restriction { lookaheads: List<g::Lookahead> });
    constructor!(g::setting::Reservation { sort: g::Symbol, attributes: Option<g::Attributes> });
    constructor!(g::lookahead::Lookahead { class_list: List<g::Class> });
    constructor!(g::attributes::Attributes { attributes: List<g::Attribute> });
    constructor!(g::head::Anonymous { sort: g::Symbol });
    constructor!(g::head::Named { sort: g::Symbol, constructor: &str, constructor_span: Offsets });
    constructor!(g::template::Angles { parts: List<g::AnglePart> });
    constructor!(g::template::Squares { parts: List<g::SquarePart> });
    constructor!(g::attribute::Term {
        name: &str,
        name_span: Offsets,
        arguments: Option<&str>,
        arguments_span: Option<Offsets>,
    });
    constructor!(g::attribute::Text { quoted: &str, quoted_span: Offsets });
    constructor!(g::attribute::Setting { name: &str, name_span: Offsets, value: g::Symbol });
    constructor!(g::attribute::NotFollowed { tokens: g::Symbol });
    constructor!(g::angle_part::Text { text: &str, text_span: Offsets });
    constructor!(g::angle_part::Placeholder { placeholder: g::Placeholder });
    constructor!(g::angle_part::Special { text: &str, text_span: Offsets });
    constructor!(g::square_part::Text { text: &str, text_span: Offsets });
    constructor!(g::square_part::Placeholder { placeholder: g::Placeholder });
    constructor!(g::square_part::Special { text: &str, text_span: Offsets });
    constructor!(g::placeholder::Plain { symbol: g::Symbol });
    constructor!(g::placeholder::Hinted { symbol: g::Symbol, hints: List<g::Hint> });
    constructor!(g::hint::Flag { name: &str, name_span: Offsets });
    constructor!(g::hint::Setting { name: &str, name_span: Offsets, value: &str, value_span: Offsets });
    constructor!(g::class::Simple { ranges: List<g::Range> });
    constructor!(g::class::Complement { class: g::Class });
    constructor!(g::class::ComplementOf { class: g::Class });
    constructor!(g::class::Difference { left: g::Class, right: g::Class });
    constructor!(g::class::Intersection { left: g::Class, right: g::Class });
    constructor!(g::class::Union { left: g::Class, right: g::Class });
    constructor!(g::range::Single { character: &str, character_span: Offsets });
    constructor!(g::range::Between { from: &str, from_span: Offsets, to: &str, to_span: Offsets });
    constructor!(g::link::Link {
        group: g::Group,
        positions: Option<g::Positions>,
        dot: Option<&str>,
        dot_span: Option<Offsets>,
    });
    constructor!(g::group::Single { member: g::Member });
    constructor!(g::group::Several { members: List<g::Member> });
    constructor!(g::group::Associated { associativity: &str, associativity_span: Offsets, members: List<g::Member> });
    constructor!(g::positions::Positions { numbers: List<&str>, numbers_spans: List<Offsets> });
    constructor!(g::member::Reference { sort: g::Symbol, constructor: &str, constructor_span: Offsets });
}

pub fn owned() {
    let _: Result<a::Module, Error> = a::parse("");
    let _: Result<a::Module, Error> = a::parse_module("");
    node!(new(&str, _), a::Module { name: Lexeme, sections: Vec<a::Section> });
    node!(imports(_), a::Section::Imports { names: Vec<Lexeme> });
    node!(sorts(_, _), a::Section::Sorts { level: Option<a::Level>, symbols: Vec<a::Symbol> });
    node!(start_symbols(_, _), a::Section::StartSymbols { level: Option<a::Level>, symbols: Vec<a::Symbol> });
    node!(context_free_syntax(_, _), a::Section::ContextFreeSyntax { arrows: Vec<a::Arrow>, rules: Vec<a::Rule> });
    node!(templates(_), a::Section::Templates { rules: Vec<a::Rule> });
    node!(lexical_syntax(_, _), a::Section::LexicalSyntax { arrows: Vec<a::Arrow>, productions: Vec<a::Production> });
    node!(kernel_syntax(_, _), a::Section::KernelSyntax { arrows: Vec<a::Arrow>, productions: Vec<a::Production> });
    node!(priorities(_, _), a::Section::Priorities { level: Option<a::Level>, priorities: Vec<a::Priority> });
    node!(restrictions(_, _), a::Section::Restrictions { level: Option<a::Level>, restrictions: Vec<a::Restriction> });
    node!(options(_), a::Section::Options { settings: Vec<a::Setting> });
    node!(lexical(), a::Level::Lexical {});
    node!(context_free(), a::Level::ContextFree {});
    node!(sort(&str), a::Symbol::Sort { name: Lexeme });
    node!(literal(&str), a::Symbol::Literal { quoted: Lexeme });
    node!(caseless(&str), a::Symbol::Caseless { quoted: Lexeme });
    node!(class(_), a::Symbol::Class { class: a::Class });
    node!(ellipsis(), a::Symbol::Ellipsis {});
    node!(repeated(&str), a::Symbol::Repeated { label: Lexeme });
    node!(sequence(_), a::Symbol::Sequence { symbols: Vec<a::Symbol> });
    node!(separated(_, _, &str), a::Symbol::Separated {
        item: Box<a::Symbol>,
        separator: Box<a::Symbol>,
        repeat: Lexeme,
    });
    node!(list(_, &str), a::Symbol::List { item: Box<a::Symbol>, repeat: Lexeme });
    node!(optional(_), a::Symbol::Optional { symbol: Box<a::Symbol> });
    node!(leveled(_, &str), a::Symbol::Leveled { symbol: Box<a::Symbol>, level: Lexeme });
    node!(alternative(_, _), a::Symbol::Alternative { left: Box<a::Symbol>, right: Box<a::Symbol> });
    node!(labeled(&str, _), a::Symbol::Labeled { label: Lexeme, symbol: Box<a::Symbol> });
    node!(new(_, _, _), a::Arrow { symbols: Vec<a::Symbol>, result: a::Symbol, attributes: Option<a::Attributes> });
    injection!(Rule::Production(a::Production));
    node!(templated(_, _, _), a::Rule::Templated {
        head: a::Head,
        template: a::Template,
        attributes: Option<a::Attributes>,
    });
    node!(new(_, _, _), a::Production { head: a::Head, symbols: Vec<a::Symbol>, attributes: Option<a::Attributes> });
    node!(chain(_), a::Priority::Chain { links: Vec<a::Link> });
    node!(associated(_, &str, _), a::Priority::Associated { left: a::Group, associativity: Lexeme, right: a::Group });
    node!(new(_, _), a::Restriction { symbols: Vec<a::Symbol>, lookaheads: Vec<a::Lookahead> });
    node!(tokenize(&str), a::Setting::Tokenize { characters: Lexeme });
    node!(newlines(&str), a::Setting::Newlines { style: Lexeme });
    node!(restriction(_), a::Setting::Restriction { lookaheads: Vec<a::Lookahead> });
    node!(reservation(_, _), a::Setting::Reservation { sort: a::Symbol, attributes: Option<a::Attributes> });
    node!(new(_), a::Lookahead { class_list: Vec<a::Class> });
    node!(new(_), a::Attributes { attributes: Vec<a::Attribute> });
    node!(anonymous(_), a::Head::Anonymous { sort: a::Symbol });
    node!(named(_, &str), a::Head::Named { sort: a::Symbol, constructor: Lexeme });
    node!(angles(_), a::Template::Angles { parts: Vec<a::AnglePart> });
    node!(squares(_), a::Template::Squares { parts: Vec<a::SquarePart> });
    node!(term(&str, _), a::Attribute::Term { name: Lexeme, arguments: Option<Lexeme> });
    node!(text(&str), a::Attribute::Text { quoted: Lexeme });
    node!(setting(&str, _), a::Attribute::Setting { name: Lexeme, value: a::Symbol });
    node!(not_followed(_), a::Attribute::NotFollowed { tokens: a::Symbol });
    node!(text(&str), a::AnglePart::Text { text: Lexeme });
    node!(placeholder(_), a::AnglePart::Placeholder { placeholder: a::Placeholder });
    node!(special(&str), a::AnglePart::Special { text: Lexeme });
    node!(text(&str), a::SquarePart::Text { text: Lexeme });
    node!(placeholder(_), a::SquarePart::Placeholder { placeholder: a::Placeholder });
    node!(special(&str), a::SquarePart::Special { text: Lexeme });
    node!(plain(_), a::Placeholder::Plain { symbol: a::Symbol });
    node!(hinted(_, _), a::Placeholder::Hinted { symbol: a::Symbol, hints: Vec<a::Hint> });
    node!(flag(&str), a::Hint::Flag { name: Lexeme });
    node!(setting(&str, &str), a::Hint::Setting { name: Lexeme, value: Lexeme });
    node!(simple(_), a::Class::Simple { ranges: Vec<a::Range> });
    node!(complement(_), a::Class::Complement { class: Box<a::Class> });
    node!(complement_of(_), a::Class::ComplementOf { class: Box<a::Class> });
    node!(difference(_, _), a::Class::Difference { left: Box<a::Class>, right: Box<a::Class> });
    node!(intersection(_, _), a::Class::Intersection { left: Box<a::Class>, right: Box<a::Class> });
    node!(union(_, _), a::Class::Union { left: Box<a::Class>, right: Box<a::Class> });
    node!(single(&str), a::Range::Single { character: Lexeme });
    node!(between(&str, &str), a::Range::Between { from: Lexeme, to: Lexeme });
    node!(new(_, _, _), a::Link { group: a::Group, positions: Option<a::Positions>, dot: bool });
    node!(single(_), a::Group::Single { member: a::Member });
    node!(several(_), a::Group::Several { members: Vec<a::Member> });
    node!(associated(&str, _), a::Group::Associated { associativity: Lexeme, members: Vec<a::Member> });
    node!(new(_), a::Positions { numbers: Vec<Lexeme> });
    node!(reference(_, &str), a::Member::Reference { sort: a::Symbol, constructor: Lexeme });
    injection!(Member::Production(a::Production));
    visited!(visit_module, visit_module_mut, a::Module);
    visited!(visit_section, visit_section_mut, a::Section);
    visited!(visit_level, visit_level_mut, a::Level);
    visited!(visit_symbol, visit_symbol_mut, a::Symbol);
    visited!(visit_arrow, visit_arrow_mut, a::Arrow);
    visited!(visit_rule, visit_rule_mut, a::Rule);
    visited!(visit_production, visit_production_mut, a::Production);
    visited!(visit_priority, visit_priority_mut, a::Priority);
    visited!(visit_restriction, visit_restriction_mut, a::Restriction);
    visited!(visit_setting, visit_setting_mut, a::Setting);
    visited!(visit_lookahead, visit_lookahead_mut, a::Lookahead);
    visited!(visit_attributes, visit_attributes_mut, a::Attributes);
    visited!(visit_head, visit_head_mut, a::Head);
    visited!(visit_template, visit_template_mut, a::Template);
    visited!(visit_attribute, visit_attribute_mut, a::Attribute);
    visited!(visit_angle_part, visit_angle_part_mut, a::AnglePart);
    visited!(visit_square_part, visit_square_part_mut, a::SquarePart);
    visited!(visit_placeholder, visit_placeholder_mut, a::Placeholder);
    visited!(visit_hint, visit_hint_mut, a::Hint);
    visited!(visit_class, visit_class_mut, a::Class);
    visited!(visit_range, visit_range_mut, a::Range);
    visited!(visit_link, visit_link_mut, a::Link);
    visited!(visit_group, visit_group_mut, a::Group);
    visited!(visit_positions, visit_positions_mut, a::Positions);
    visited!(visit_member, visit_member_mut, a::Member);
    visited!(visit_module_name, visit_module_name_mut, Lexeme);
    visited!(visit_literal, visit_literal_mut, Lexeme);
    visited!(visit_name, visit_name_mut, Lexeme);
    visited!(visit_atom, visit_atom_mut, Lexeme);
    visited!(visit_arguments, visit_arguments_mut, Lexeme);
    visited!(visit_angle_text, visit_angle_text_mut, Lexeme);
    visited!(visit_special, visit_special_mut, Lexeme);
    visited!(visit_square_text, visit_square_text_mut, Lexeme);
    visited!(visit_sort, visit_sort_mut, Lexeme);
    visited!(visit_caseless, visit_caseless_mut, Lexeme);
    visited!(visit_word, visit_word_mut, Lexeme);
    visited!(visit_repeat, visit_repeat_mut, Lexeme);
    visited!(visit_suffix, visit_suffix_mut, Lexeme);
    visited!(visit_character, visit_character_mut, Lexeme);
    visited!(visit_associativity, visit_associativity_mut, Lexeme);
    visited!(visit_natural, visit_natural_mut, Lexeme);
}
