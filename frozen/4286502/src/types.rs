//! Every type, variant, accessor and entry point that the release generated, with its signature.

use std::fmt::Debug;
use std::hash::Hash;

use spinney::{Error, List, Node, Parser, Token, Tree};

fn is_view<T: Copy + Eq + Hash + Debug + Send + Sync>() {}

/// A sort's enum, with exactly these variants.
macro_rules! sort {
    ($sort:ident { $($variant:ident($payload:ty)),* }) => {
        is_view::<g::$sort>();
        let _ = |sort: g::$sort<'static>| match sort {
            $(g::$sort::$variant(payload) => {
                let _: $payload = payload;
            })*
        };
        let _ = |node: Node<'static>| g::$sort::cast(node).map(|sort| (sort.node(), sort.span(), sort.text()));
    };
}

/// A constructor's struct, with at least these accessors.
macro_rules! constructor {
    ($constructor:ty { $($accessor:ident: $result:ty),* }) => {
        is_view::<$constructor>();
        let _ = |view: $constructor| {
            let _: (Node, Span, &str) = (view.node(), view.span(), view.text());
            $(let _: $result = view.$accessor();)*
        };
    };
}

type Span = std::ops::Range<usize>;

fn bibtex() {
    use spinney_grammars::bibtex as g;

    let _: Parser<g::starts::Database> = g::parser();
    let _: Parser<g::starts::Database> = g::database_parser();
    let _: Result<Tree<g::starts::Database>, Error> = g::parse("");
    let _: Result<Tree<g::starts::Database>, Error> = g::parse_database("");
    sort!(Database { Database(g::database::Database) });
    sort!(Item {
        Entry(g::item::Entry),
        String(g::item::String),
        Preamble(g::item::Preamble),
        Comment(g::item::Comment),
        Text(g::item::Text)
    });
    sort!(Field { Field(g::field::Field) });
    sort!(Part { Number(g::part::Number), Macro(g::part::Macro), Braced(g::part::Braced), Quoted(g::part::Quoted) });
    constructor!(g::database::Database { items: List<g::Item> });
    constructor!(g::item::Entry { r#type: &str, type_span: Span, key: &str, key_span: Span, fields: List<g::Field> });
    constructor!(g::item::String { name: &str, name_span: Span, value: List<g::Part> });
    constructor!(g::item::Preamble { value: List<g::Part> });
    constructor!(g::item::Comment { comment: &str, comment_span: Span });
    constructor!(g::item::Text { free_text: &str, free_text_span: Span });
    constructor!(g::field::Field { name: &str, name_span: Span, value: List<g::Part> });
    constructor!(g::part::Number { digits: &str, digits_span: Span });
    constructor!(g::part::Macro { name: &str, name_span: Span });
    constructor!(g::part::Braced { content: &str, content_span: Span });
    constructor!(g::part::Quoted { content: &str, content_span: Span });
}

fn calc() {
    use spinney_grammars::calc as g;

    let _: Parser<g::starts::Exp> = g::parser();
    let _: Parser<g::starts::Exp> = g::exp_parser();
    let _: Result<Tree<g::starts::Exp>, Error> = g::parse("");
    let _: Result<Tree<g::starts::Exp>, Error> = g::parse_exp("");
    sort!(Exp {
        Number(g::exp::Number),
        Constant(g::exp::Constant),
        Call(g::exp::Call),
        Neg(g::exp::Neg),
        Pow(g::exp::Pow),
        Mul(g::exp::Mul),
        Div(g::exp::Div),
        Add(g::exp::Add),
        Sub(g::exp::Sub)
    });
    constructor!(g::exp::Number { number: &str, number_span: Span });
    constructor!(g::exp::Constant { name: &str, name_span: Span });
    constructor!(g::exp::Call { name: &str, name_span: Span, arguments: List<g::Exp> });
    constructor!(g::exp::Neg { operand: g::Exp });
    constructor!(g::exp::Pow { base: g::Exp, exponent: g::Exp });
    constructor!(g::exp::Mul { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Div { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Add { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Sub { left: g::Exp, right: g::Exp });
}

fn json() {
    use spinney_grammars::json as g;

    let _: Parser<g::starts::Value> = g::parser();
    let _: Parser<g::starts::Value> = g::value_parser();
    let _: Result<Tree<g::starts::Value>, Error> = g::parse("");
    let _: Result<Tree<g::starts::Value>, Error> = g::parse_value("");
    sort!(Value {
        Object(g::value::Object),
        Array(g::value::Array),
        String(g::value::String),
        Number(g::value::Number),
        True(g::value::True),
        False(g::value::False),
        Null(g::value::Null)
    });
    sort!(Member { Member(g::member::Member) });
    constructor!(g::value::Object { members: List<g::Member> });
    constructor!(g::value::Array { values: List<g::Value> });
    constructor!(g::value::String { string: &str, string_span: Span });
    constructor!(g::value::Number { number: &str, number_span: Span });
    constructor!(g::value::True {});
    constructor!(g::value::False {});
    constructor!(g::value::Null {});
    constructor!(g::member::Member { name: &str, name_span: Span, value: g::Value });
}

fn pico() {
    use spinney_grammars::pico as g;

    let _: Parser<g::starts::Program> = g::parser();
    let _: Parser<g::starts::Program> = g::program_parser();
    let _: Result<Tree<g::starts::Program>, Error> = g::parse("");
    let _: Result<Tree<g::starts::Program>, Error> = g::parse_program("");
    sort!(Program { Program(g::program::Program) });
    sort!(Declaration { Declaration(g::declaration::Declaration) });
    sort!(Statement {
        Assign(g::statement::Assign),
        Print(g::statement::Print),
        If(g::statement::If),
        While(g::statement::While)
    });
    sort!(Type { Natural(g::r#type::Natural), String(g::r#type::String) });
    sort!(Exp {
        Variable(g::exp::Variable),
        Natural(g::exp::Natural),
        String(g::exp::String),
        Mul(g::exp::Mul),
        Add(g::exp::Add),
        Sub(g::exp::Sub),
        Concat(g::exp::Concat)
    });
    constructor!(g::program::Program { declarations: List<g::Declaration>, body: List<g::Statement> });
    constructor!(g::declaration::Declaration { name: &str, name_span: Span, r#type: g::Type });
    constructor!(g::statement::Assign { name: &str, name_span: Span, value: g::Exp });
    constructor!(g::statement::Print { value: g::Exp });
    constructor!(g::statement::If {
        condition: g::Exp,
        then: List<g::Statement>,
        otherwise: Option<List<g::Statement>>
    });
    constructor!(g::statement::While { condition: g::Exp, body: List<g::Statement> });
    constructor!(g::r#type::Natural {});
    constructor!(g::r#type::String {});
    constructor!(g::exp::Variable { name: &str, name_span: Span });
    constructor!(g::exp::Natural { digits: &str, digits_span: Span });
    constructor!(g::exp::String { quoted: &str, quoted_span: Span });
    constructor!(g::exp::Mul { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Add { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Sub { left: g::Exp, right: g::Exp });
    constructor!(g::exp::Concat { left: g::Exp, right: g::Exp });
}

fn sdf2() {
    use spinney_grammars::sdf2 as g;

    let _: Parser<g::starts::File> = g::parser();
    let _: Parser<g::starts::File> = g::file_parser();
    let _: Result<Tree<g::starts::File>, Error> = g::parse("");
    let _: Result<Tree<g::starts::File>, Error> = g::parse_file("");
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
        Labeled(g::symbol::Labeled)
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
        StartSymbols(g::section::StartSymbols)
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
        Union(g::class::Union)
    });
    sort!(Range { Range(g::range::Range) });
    sort!(Link { Link(g::link::Link) });
    sort!(Group { Single(g::group::Single), Several(g::group::Several) });
    sort!(Lookahead { Lookahead(g::lookahead::Lookahead) });
    constructor!(g::file::File { definition: Option<&str>, modules: List<g::Module> });
    constructor!(g::module::Module {
        name: &str,
        name_span: Span,
        arguments: Option<g::Arguments>,
        imports_list: List<g::Imports>,
        parts: List<g::Part>
    });
    constructor!(g::arguments::Arguments { symbols: List<g::Symbol> });
    constructor!(g::imports::Imports { imports: List<g::Import> });
    constructor!(g::part::Exports { sections: List<g::Section> });
    constructor!(g::part::Hiddens { sections: List<g::Section> });
    constructor!(g::import::Import {
        name: &str,
        name_span: Span,
        arguments: Option<g::Arguments>,
        renamings: Option<g::Renamings>
    });
    constructor!(g::renamings::Renamings { renamings: List<g::Renaming> });
    constructor!(g::symbol::Sort { sort: &str, sort_span: Span, symbols: Option<List<g::Symbol>> });
    constructor!(g::symbol::Parameter { word: &str, word_span: Span });
    constructor!(g::symbol::Literal { literal: &str, literal_span: Span });
    constructor!(g::symbol::Caseless { caseless: &str, caseless_span: Span });
    constructor!(g::symbol::Lifted { lifted: &str, lifted_span: Span });
    constructor!(g::symbol::Class { class: g::Class });
    constructor!(g::symbol::Sequence { symbols: List<g::Symbol> });
    constructor!(g::symbol::Function { symbols: List<g::Symbol>, result: g::Symbol });
    constructor!(g::symbol::Tuple { symbols: List<g::Symbol> });
    constructor!(g::symbol::Leveled { symbol: g::Symbol, level: &str, level_span: Span });
    constructor!(g::symbol::Separated { item: g::Symbol, separator: g::Symbol, repeat: &str, repeat_span: Span });
    constructor!(g::symbol::List { symbol: g::Symbol, repeat: &str, repeat_span: Span });
    constructor!(g::symbol::Optional { symbol: g::Symbol });
    constructor!(g::symbol::Alternative { left: g::Symbol, right: g::Symbol });
    constructor!(g::symbol::Labeled { name: &str, name_span: Span, symbol: g::Symbol });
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
        attributes: Option<g::Attributes>
    });
    constructor!(g::production::Function {
        name: &str,
        name_span: Span,
        symbols: List<g::Symbol>,
        result: g::Symbol,
        attributes: Option<g::Attributes>
    });
    constructor!(g::priority::Chain { links: List<g::Link> });
    constructor!(g::priority::Associated {
        left: g::Link,
        associativity: &str,
        associativity_span: Span,
        right: g::Link
    });
    constructor!(g::restriction::Restriction { symbols: List<g::Symbol>, lookaheads: List<g::Lookahead> });
    constructor!(g::attributes::Attributes { terms: List<g::Term> });
    constructor!(g::term::Term { name: &str, name_span: Span, terms: Option<List<g::Term>> });
    constructor!(g::term::List { terms: List<g::Term> });
    constructor!(g::class::Simple { ranges: List<g::Range> });
    constructor!(g::class::Complement { class: g::Class });
    constructor!(g::class::ComplementOf { class: g::Class });
    constructor!(g::class::Difference { left: g::Class, right: g::Class });
    constructor!(g::class::Intersection { left: g::Class, right: g::Class });
    constructor!(g::class::Union { left: g::Class, right: g::Class });
    constructor!(g::range::Range { from: &str, from_span: Span, to: Option<&str> });
    constructor!(g::link::Link { group: g::Group, positions: Option<List<&str>>, dot: Option<&str> });
    constructor!(g::group::Single { production: g::Production });
    constructor!(g::group::Several { associativity: Option<&str>, productions: List<g::Production> });
    constructor!(g::lookahead::Lookahead { class_list: List<g::Class> });
}

fn awkward() {
    use crate::awkward as g;

    let _: Parser<g::starts::Root> = g::parser();
    let _: Parser<g::starts::Self_> = g::self_parser();
    let _: Parser<g::starts::Option> = g::option_parser();
    let _: Result<Tree<g::starts::Root>, Error> = g::parse("");
    let _: Result<Tree<g::starts::Self_>, Error> = g::parse_self("");
    let _: Result<Tree<g::starts::Option>, Error> = g::parse_option("");
    sort!(Self_ {
        Self_(g::self_::Self_),
        If(g::self_::If),
        IfElse(g::self_::IfElse),
        N1(g::self_::N1),
        Generic(g::self_::Generic)
    });
    sort!(Box { Box(g::r#box::Box), Plus(g::r#box::Plus), MetaVar(g::r#box::MetaVar) });
    sort!(AB { Ab(g::ab::Ab) });
    sort!(Str { U00e9(g::str::U00e9), Braces(g::str::Braces) });
    sort!(ParensSepByNaturalComma { WithinLParenRParenSepByNaturalComma(g::WithinLParenRParenSepByNaturalComma) });
    sort!(Option { Some(g::option::Some) });
    sort!(BoxOrNatural { Box(g::Box), Natural(g::box_or_natural::Natural) });
    sort!(Ab { Ab(g::ab2::Ab), LtGt(g::ab2::LtGt) });
    sort!(Root { Self_(g::Self_), Option(g::Option) });
    sort!(WithinLParenRParenSepByNaturalComma { Parens(g::SepByNaturalComma) });
    sort!(SepByNaturalComma { NaturalList(g::sep_by_natural_comma::NaturalList) });
    constructor!(g::self_::Self_ { r#type: g::Box, self_: g::AB, span_: g::Str, text: &str, text_span: Span });
    constructor!(g::self_::If { natural: &str, natural_span: Span });
    constructor!(g::self_::IfElse { natural1: &str, natural1_span: Span, natural2: &str, natural2_span: Span });
    constructor!(g::self_::N1 {});
    constructor!(g::self_::Generic { parens_sep_by_natural_comma: g::ParensSepByNaturalComma });
    constructor!(g::r#box::Box {});
    constructor!(g::r#box::Plus { r#box: g::Box, ab: g::Ab });
    constructor!(g::r#box::MetaVar { r#box: &str, box_span: Span });
    constructor!(g::ab::Ab { ab: g::Ab });
    constructor!(g::str::U00e9 {});
    constructor!(g::str::Braces { naturals: List<&str> });
    constructor!(g::option::Some {
        natural: Option<&str>,
        natural_chars: List<(&str, char)>,
        x_or_y: &str,
        x_or_y_span: Span,
        box_or_natural: g::BoxOrNatural
    });
    constructor!(g::box_or_natural::Natural { natural: &str, natural_span: Span });
    constructor!(g::ab2::Ab {});
    constructor!(g::ab2::LtGt { ab: g::AB });
    constructor!(g::sep_by_natural_comma::NaturalList { naturals: List<&str> });
}

fn nested() {
    use crate::nested as g;

    let _: Parser<g::starts::Growing> = g::parser();
    let _: Parser<g::starts::Growing> = g::growing_parser();
    let _: Result<Tree<g::starts::Growing>, Error> = g::parse("");
    let _: Result<Tree<g::starts::Growing>, Error> = g::parse_growing("");
    sort!(Growing { Bang(g::growing::Bang), SeriesA(g::growing::SeriesA) });
    constructor!(g::growing::Bang {});
    constructor!(g::growing::SeriesA { series_a: Node });
}

fn settings() {
    use crate::settings as g;

    let _: Parser<g::starts::Settings> = g::parser();
    let _: Parser<g::starts::Settings> = g::settings_parser();
    let _: Result<Tree<g::starts::Settings>, Error> = g::parse("", Vec::<Token>::new());
    let _: Result<Tree<g::starts::Settings>, Error> = g::parse_settings("", Vec::<Token>::new());
    let _ = |kind: g::TokenKind| match kind {
        g::TokenKind::Name => 0,
        g::TokenKind::Eq => 1,
        g::TokenKind::Semicolon => 2,
        g::TokenKind::Number => 3,
        g::TokenKind::LBracket => 4,
        g::TokenKind::Comma => 5,
        g::TokenKind::RBracket => 6,
    };
    sort!(Settings { Settings(g::settings::Settings) });
    sort!(Setting { Setting(g::setting::Setting) });
    sort!(Value { Number(g::value::Number), List(g::value::List) });
    constructor!(g::settings::Settings { settings: List<g::Setting> });
    constructor!(g::setting::Setting { name: &str, name_span: Span, value: g::Value });
    constructor!(g::value::Number { number: &str, number_span: Span });
    constructor!(g::value::List { values: List<g::Value> });
}

fn classic() {
    use crate::classic as g;

    let _: Parser<g::starts::E> = g::parser();
    let _: Parser<g::starts::E> = g::e_parser();
    let _: Result<Tree<g::starts::E>, Error> = g::parse("");
    let _: Result<Tree<g::starts::E>, Error> = g::parse_e("");
    let _ = |kind: g::TokenKind| match kind {
        g::TokenKind::Id => 0,
        g::TokenKind::Plus => 1,
        g::TokenKind::Let => 2,
        g::TokenKind::Eq => 3,
        g::TokenKind::Semicolon => 4,
        g::TokenKind::LParen => 5,
        g::TokenKind::RParen => 6,
    };
    sort!(E { Id(g::e::Id), Plus(g::e::Plus), Let(g::e::Let) });
    constructor!(g::e::Id { id: &str, id_span: Span });
    constructor!(g::e::Plus { e1: g::E, e2: g::E });
    constructor!(g::e::Let { id: &str, id_span: Span, e1: g::E, e2: g::E });
}

pub fn run() {
    bibtex();
    calc();
    json();
    pico();
    sdf2();
    awkward();
    nested();
    settings();
    classic();
}
