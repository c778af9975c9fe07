//! `spinney_grammars::sdf2`.

use spinney_grammars::sdf2::{self as g, ast as a};

use super::*;

pub fn views() {
    let _: Parser<g::starts::File> = g::parser();
    let _: Parser<g::starts::File> = g::file_parser();
    let _: Result<Tree<g::starts::File>, Error> = g::parse("");
    let _: Result<Tree<g::starts::File>, Error> = g::parse_file("");
    let _: Printer = g::printer();
    sort!(File { File(g::file::File) });
    sort!(Module { Module(g::module::Module) });
    sort!(Arguments { Arguments(g::arguments::Arguments) });
    sort!(Imports { Imports(g::imports::Imports) });
    sort!(Part { Exports(g::part::Exports), Hiddens(g::part::Hiddens) });
    sort!(Import { Import(g::import::Import) });
    sort!(Renamings { Renamings(g::renamings::Renamings) });
    sort!(Symbol {
        Sort(g::symbol::Sort),
        Parameter(g::symbol::Parameter),
        Literal(g::symbol::Literal),
        Caseless(g::symbol::Caseless),
        Lifted(g::symbol::Lifted),
        Class(g::symbol::Class),
        Sequence(g::symbol::Sequence),
        Function(g::symbol::Function),
        Tuple(g::symbol::Tuple),
        Leveled(g::symbol::Leveled),
        Separated(g::symbol::Separated),
        List(g::symbol::List),
        Optional(g::symbol::Optional),
        Alternative(g::symbol::Alternative),
        Labeled(g::symbol::Labeled),
    });
    sort!(Renaming { Renaming(g::renaming::Renaming) });
    sort!(Section {
        Imports(g::Imports),
        Sorts(g::section::Sorts),
        Aliases(g::section::Aliases),
        Syntax(g::section::Syntax),
        Variables(g::section::Variables),
        Priorities(g::section::Priorities),
        Restrictions(g::section::Restrictions),
        StartSymbols(g::section::StartSymbols),
    });
    sort!(Alias { Alias(g::alias::Alias) });
    sort!(Level { Lexical(g::level::Lexical), ContextFree(g::level::ContextFree) });
    sort!(Production { Production(g::production::Production), Function(g::production::Function) });
    sort!(Priority { Chain(g::priority::Chain), Associated(g::priority::Associated) });
    sort!(Restriction { Restriction(g::restriction::Restriction) });
    sort!(Attributes { Attributes(g::attributes::Attributes) });
    sort!(Term { Term(g::term::Term), List(g::term::List) });
    sort!(Class {
        Simple(g::class::Simple),
        Complement(g::class::Complement),
        ComplementOf(g::class::ComplementOf),
        Difference(g::class::Difference),
        Intersection(g::class::Intersection),
        Union(g::class::Union),
    });
    sort!(Range { Range(g::range::Range) });
    sort!(Link { Link(g::link::Link) });
    sort!(Group { Single(g::group::Single), Several(g::group::Several) });
    sort!(Lookahead { Lookahead(g::lookahead::Lookahead) });
    constructor!(g::file::File {
        definition: Option<&str>,
        definition_span: Option<Offsets>,
        modules: List<g::Module>,
    });
    constructor!(g::module::Module {
        name: &str,
        name_span: Offsets,
        arguments: Option<g::Arguments>,
        imports_list: List<g::Imports>,
        parts: List<g::Part>,
    });
    constructor!(g::arguments::Arguments { symbols: List<g::Symbol> });
    constructor!(g::imports::Imports { imports: List<g::Import> });
    constructor!(g::part::Exports { sections: List<g::Section> });
    constructor!(g::part::Hiddens { sections: List<g::Section> });
    constructor!(g::import::Import {
        name: &str,
        name_span: Offsets,
        arguments: Option<g::Arguments>,
        renamings: Option<g::Renamings>,
    });
    constructor!(g::renamings::Renamings { renamings: List<g::Renaming> });
    constructor!(g::symbol::Sort { sort: &str, sort_span: Offsets, symbols: Option<List<g::Symbol>> });
    constructor!(g::symbol::Parameter { word: &str, word_span: Offsets });
    constructor!(g::symbol::Literal { literal: &str, literal_span: Offsets });
    constructor!(g::symbol::Caseless { caseless: &str, caseless_span: Offsets });
    constructor!(g::symbol::Lifted { lifted: &str, lifted_span: Offsets });
    constructor!(g::symbol::Class { class: g::Class });
    constructor!(g::symbol::Sequence { symbols: List<g::Symbol> });
    constructor!(g::symbol::Function { symbols: List<g::Symbol>, result: g::Symbol });
    constructor!(g::symbol::Tuple { symbols: List<g::Symbol> });
    constructor!(g::symbol::Leveled { symbol: g::Symbol, level: &str, level_span: Offsets });
    constructor!(g::symbol::Separated { item: g::Symbol, separator: g::Symbol, repeat: &str, repeat_span: Offsets });
    constructor!(g::symbol::List { symbol: g::Symbol, repeat: &str, repeat_span: Offsets });
    constructor!(g::symbol::Optional { symbol: g::Symbol });
    constructor!(g::symbol::Alternative { left: g::Symbol, right: g::Symbol });
    constructor!(g::symbol::Labeled { name: &str, name_span: Offsets, symbol: g::Symbol });
    constructor!(g::renaming::Renaming { from: g::Symbol, to: g::Symbol });
    constructor!(g::section::Sorts { symbols: List<g::Symbol> });
    constructor!(g::section::Aliases { alias_list: List<g::Alias> });
    constructor!(g::section::Syntax { level: Option<g::Level>, productions: List<g::Production> });
    constructor!(g::section::Variables { level: Option<g::Level>, productions: List<g::Production> });
    constructor!(g::section::Priorities { level: Option<g::Level>, priorities: List<g::Priority> });
    constructor!(g::section::Restrictions { level: Option<g::Level>, restrictions: List<g::Restriction> });
    constructor!(g::section::StartSymbols { level: Option<g::Level>, symbols: List<g::Symbol> });
    constructor!(g::alias::Alias { meaning: g::Symbol, name: g::Symbol });
    constructor!(g::level::Lexical {});
    constructor!(g::level::ContextFree {});
    constructor!(g::production::Production {
        symbols: List<g::Symbol>,
        result: g::Symbol,
        attributes: Option<g::Attributes>,
    });
    constructor!(g::production::Function {
        name: &str,
        name_span: Offsets,
        symbols: List<g::Symbol>,
        result: g::Symbol,
        attributes: Option<g::Attributes>,
    });
    constructor!(g::priority::Chain { links: List<g::Link> });
    constructor!(g::priority::Associated {
        left: g::Link,
        associativity: &str,
        associativity_span: Offsets,
        right: g::Link,
    });
    constructor!(g::restriction::Restriction { symbols: List<g::Symbol>, lookaheads: List<g::Lookahead> });
    constructor!(g::attributes::Attributes { terms: List<g::Term> });
    constructor!(g::term::Term { name: &str, name_span: Offsets, terms: Option<List<g::Term>> });
    constructor!(g::term::List { terms: List<g::Term> });
    constructor!(g::class::Simple { ranges: List<g::Range> });
    constructor!(g::class::Complement { class: g::Class });
    constructor!(g::class::ComplementOf { class: g::Class });
    constructor!(g::class::Difference { left: g::Class, right: g::Class });
    constructor!(g::class::Intersection { left: g::Class, right: g::Class });
    constructor!(g::class::Union { left: g::Class, right: g::Class });
    constructor!(g::range::Range { from: &str, from_span: Offsets, to: Option<&str>, to_span: Option<Offsets> });
    constructor!(g::link::Link {
        group: g::Group,
        positions: Option<List<&str>>,
        positions_span: Option<List<Offsets>>,
        dot: Option<&str>,
        dot_span: Option<Offsets>,
    });
    constructor!(g::group::Single { production: g::Production });
    constructor!(g::group::Several {
        associativity: Option<&str>,
        associativity_span: Option<Offsets>,
        productions: List<g::Production>,
    });
    constructor!(g::lookahead::Lookahead { class_list: List<g::Class> });
}

pub fn owned() {
    let _: Result<a::File, Error> = a::parse("");
    let _: Result<a::File, Error> = a::parse_file("");
    node!(new(_, _), a::File { definition: bool, modules: Vec<a::Module> });
    node!(new(&str, _, _, _), a::Module {
        name: Lexeme,
        arguments: Option<a::Arguments>,
        imports_list: Vec<a::Imports>,
        parts: Vec<a::Part>,
    });
    node!(new(_), a::Arguments { symbols: Vec<a::Symbol> });
    node!(new(_), a::Imports { imports: Vec<a::Import> });
    node!(exports(_), a::Part::Exports { sections: Vec<a::Section> });
    node!(hiddens(_), a::Part::Hiddens { sections: Vec<a::Section> });
    node!(new(&str, _, _), a::Import {
        name: Lexeme,
        arguments: Option<a::Arguments>,
        renamings: Option<a::Renamings>,
    });
    node!(new(_), a::Renamings { renamings: Vec<a::Renaming> });
    node!(sort(&str, _), a::Symbol::Sort { sort: Lexeme, symbols: Option<Vec<a::Symbol>> });
    node!(parameter(&str), a::Symbol::Parameter { word: Lexeme });
    node!(literal(&str), a::Symbol::Literal { literal: Lexeme });
    node!(caseless(&str), a::Symbol::Caseless { caseless: Lexeme });
    node!(lifted(&str), a::Symbol::Lifted { lifted: Lexeme });
    node!(class(_), a::Symbol::Class { class: a::Class });
    node!(sequence(_), a::Symbol::Sequence { symbols: Vec<a::Symbol> });
    node!(function(_, _), a::Symbol::Function { symbols: Vec<a::Symbol>, result: Box<a::Symbol> });
    node!(tuple(_), a::Symbol::Tuple { symbols: Vec<a::Symbol> });
    node!(leveled(_, &str), a::Symbol::Leveled { symbol: Box<a::Symbol>, level: Lexeme });
    node!(separated(_, _, &str), a::Symbol::Separated {
        item: Box<a::Symbol>,
        separator: Box<a::Symbol>,
        repeat: Lexeme,
    });
    node!(list(_, &str), a::Symbol::List { symbol: Box<a::Symbol>, repeat: Lexeme });
    node!(optional(_), a::Symbol::Optional { symbol: Box<a::Symbol> });
    node!(alternative(_, _), a::Symbol::Alternative { left: Box<a::Symbol>, right: Box<a::Symbol> });
    node!(labeled(&str, _), a::Symbol::Labeled { name: Lexeme, symbol: Box<a::Symbol> });
    node!(new(_, _), a::Renaming { from: a::Symbol, to: a::Symbol });
    injection!(Section::Imports(a::Imports));
    node!(sorts(_), a::Section::Sorts { symbols: Vec<a::Symbol> });
    node!(aliases(_), a::Section::Aliases { alias_list: Vec<a::Alias> });
    node!(syntax(_, _), a::Section::Syntax { level: Option<a::Level>, productions: Vec<a::Production> });
    node!(variables(_, _), a::Section::Variables { level: Option<a::Level>, productions: Vec<a::Production> });
    node!(priorities(_, _), a::Section::Priorities { level: Option<a::Level>, priorities: Vec<a::Priority> });
    node!(restrictions(_, _), a::Section::Restrictions { level: Option<a::Level>, restrictions: Vec<a::Restriction> });
    node!(start_symbols(_, _), a::Section::StartSymbols { level: Option<a::Level>, symbols: Vec<a::Symbol> });
    node!(new(_, _), a::Alias { meaning: a::Symbol, name: a::Symbol });
    node!(lexical(), a::Level::Lexical {});
    node!(context_free(), a::Level::ContextFree {});
    node!(production(_, _, _), a::Production::Production {
        symbols: Vec<a::Symbol>,
        result: a::Symbol,
        attributes: Option<a::Attributes>,
    });
    node!(function(&str, _, _, _), a::Production::Function {
        name: Lexeme,
        symbols: Vec<a::Symbol>,
        result: a::Symbol,
        attributes: Option<a::Attributes>,
    });
    node!(chain(_), a::Priority::Chain { links: Vec<a::Link> });
    node!(associated(_, &str, _), a::Priority::Associated { left: a::Link, associativity: Lexeme, right: a::Link });
    node!(new(_, _), a::Restriction { symbols: Vec<a::Symbol>, lookaheads: Vec<a::Lookahead> });
    node!(new(_), a::Attributes { terms: Vec<a::Term> });
    node!(term(&str, _), a::Term::Term { name: Lexeme, terms: Option<Vec<a::Term>> });
    node!(list(_), a::Term::List { terms: Vec<a::Term> });
    node!(simple(_), a::Class::Simple { ranges: Vec<a::Range> });
    node!(complement(_), a::Class::Complement { class: Box<a::Class> });
    node!(complement_of(_), a::Class::ComplementOf { class: Box<a::Class> });
    node!(difference(_, _), a::Class::Difference { left: Box<a::Class>, right: Box<a::Class> });
    node!(intersection(_, _), a::Class::Intersection { left: Box<a::Class>, right: Box<a::Class> });
    node!(union(_, _), a::Class::Union { left: Box<a::Class>, right: Box<a::Class> });
    node!(new(&str, _), a::Range { from: Lexeme, to: Option<Lexeme> });
    node!(new(_, _, _), a::Link { group: a::Group, positions: Option<Vec<Lexeme>>, dot: bool });
    node!(single(_), a::Group::Single { production: a::Production });
    node!(several(_, _), a::Group::Several { associativity: Option<Lexeme>, productions: Vec<a::Production> });
    node!(new(_), a::Lookahead { class_list: Vec<a::Class> });
    visited!(visit_file, visit_file_mut, a::File);
    visited!(visit_module, visit_module_mut, a::Module);
    visited!(visit_arguments, visit_arguments_mut, a::Arguments);
    visited!(visit_imports, visit_imports_mut, a::Imports);
    visited!(visit_part, visit_part_mut, a::Part);
    visited!(visit_import, visit_import_mut, a::Import);
    visited!(visit_renamings, visit_renamings_mut, a::Renamings);
    visited!(visit_symbol, visit_symbol_mut, a::Symbol);
    visited!(visit_renaming, visit_renaming_mut, a::Renaming);
    visited!(visit_section, visit_section_mut, a::Section);
    visited!(visit_alias, visit_alias_mut, a::Alias);
    visited!(visit_level, visit_level_mut, a::Level);
    visited!(visit_production, visit_production_mut, a::Production);
    visited!(visit_priority, visit_priority_mut, a::Priority);
    visited!(visit_restriction, visit_restriction_mut, a::Restriction);
    visited!(visit_attributes, visit_attributes_mut, a::Attributes);
    visited!(visit_term, visit_term_mut, a::Term);
    visited!(visit_class, visit_class_mut, a::Class);
    visited!(visit_range, visit_range_mut, a::Range);
    visited!(visit_link, visit_link_mut, a::Link);
    visited!(visit_group, visit_group_mut, a::Group);
    visited!(visit_lookahead, visit_lookahead_mut, a::Lookahead);
    visited!(visit_module_name, visit_module_name_mut, Lexeme);
    visited!(visit_word, visit_word_mut, Lexeme);
    visited!(visit_literal, visit_literal_mut, Lexeme);
    visited!(visit_sort, visit_sort_mut, Lexeme);
    visited!(visit_caseless, visit_caseless_mut, Lexeme);
    visited!(visit_lifted, visit_lifted_mut, Lexeme);
    visited!(visit_repeat, visit_repeat_mut, Lexeme);
    visited!(visit_character, visit_character_mut, Lexeme);
    visited!(visit_associativity, visit_associativity_mut, Lexeme);
    visited!(visit_natural, visit_natural_mut, Lexeme);
}
