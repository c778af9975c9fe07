//! The normal form of version 1.

use alloc::vec::Vec;

use super::each;
use crate::stored::decoded;
use crate::{Cohort, File, FilterId, Name, Notation, Origin, ProductionId, SymbolId, TemplateId};

pub(super) struct Syntax {
    symbols: Vec<Symbol>,
    productions: Vec<Production>,
    filters: Vec<Vec<Origin>>,
    entries: Vec<Entry>,
    lexicon: Lexicon,
    tokens: Vec<SymbolId>,
    layout: Option<SymbolId>,
    templates: Vec<Template>,
    files: Vec<Name>,
}
decoded! { struct Syntax { symbols, productions, filters, entries, lexicon, tokens, layout, templates, files } }

struct Entry {
    name: Name,
    symbol: SymbolId,
}
decoded! { struct Entry { name, symbol } }

enum Lexicon {
    Characters,
    LongestMatch { literals_win: bool },
    External,
}
decoded! { enum Lexicon { Characters, LongestMatch { literals_win }, External } }

struct Symbol {
    name: Name,
    kind: SymbolKind,
    productions: Vec<ProductionId>,
    restrictions: Vec<Vec<CharClass>>,
    rank: Option<Rank>,
    order: u32,
    cyclic: bool,
    application: Option<Application>,
}
decoded! { struct Symbol { name, kind, productions, restrictions, rank, order, cyclic, application } }

struct CharClass(Vec<(u32, u32)>);
decoded! { struct CharClass(ranges) }

enum SymbolKind {
    Class(CharClass),
    Literal,
    Lexical,
    Variable,
    Layout,
    Sort,
    List,
    Option,
    Group,
    Alternative,
    Start,
    Parameter(u32),
}
decoded! { enum SymbolKind {
    Class(inner), Literal, Lexical, Variable, Layout, Sort, List, Option, Group, Alternative, Start, Parameter(inner)
} }

struct Template {
    pattern: SymbolId,
}
decoded! { struct Template { pattern } }

struct Application {
    template: TemplateId,
    arguments: Vec<SymbolId>,
    pending: bool,
}
decoded! { struct Application { template, arguments, pending } }

struct Production {
    result: SymbolId,
    symbols: Vec<SymbolId>,
    filters: Vec<FilterId>,
    shape: Shape,
    rank: Rank,
    reject: bool,
    origin: Origin,
    place: Option<(u32, u32)>,
    attributes: Vec<Name>,
}
decoded! { struct Production { result, symbols, filters, shape, rank, reject, origin, place, attributes } }

enum Shape {
    Plain,
    Constructor(Name),
    Rule(Name),
    ListStart,
    ListMore,
    Some,
    None,
    Choice,
}
decoded! { enum Shape { Plain, Constructor(inner), Rule(inner), ListStart, ListMore, Some, None, Choice } }

enum Rank {
    Avoid,
    Neutral,
    Prefer,
}
decoded! { enum Rank { Avoid, Neutral, Prefer } }

impl From<Syntax> for crate::Syntax {
    #[inline]
    fn from(old: Syntax) -> Self {
        Self {
            symbols: each(old.symbols),
            productions: each(old.productions),
            filters: old.filters.into(),
            misuses: Vec::new(),
            other_layouts: Vec::new(),
            margin: crate::Margin::default(),
            entries: each(old.entries),
            lexicon: old.lexicon.into(),
            tokens: old.tokens,
            layout: old.layout,
            templates: each(old.templates),
            files: old.files.into_iter().map(file).collect(),
            titles: Vec::new(),
            lexer: None,
        }
    }
}

impl From<Entry> for crate::Entry {
    #[inline]
    fn from(old: Entry) -> Self {
        Self { name: old.name, symbol: old.symbol }
    }
}

impl From<Lexicon> for crate::Lexicon {
    #[inline]
    fn from(old: Lexicon) -> Self {
        match old {
            Lexicon::Characters => Self::Characters,
            Lexicon::LongestMatch { literals_win } => Self::LongestMatch { literals_win },
            Lexicon::External => Self::External,
        }
    }
}

impl From<Symbol> for crate::Symbol {
    #[inline]
    fn from(old: Symbol) -> Self {
        Self {
            name: old.name,
            kind: old.kind.into(),
            productions: old.productions,
            restrictions: old.restrictions.into_iter().map(each::<_, crate::CharClass, _>).collect(),
            rank: old.rank.map(Into::into),
            order: old.order,
            cyclic: old.cyclic,
            application: old.application.map(Into::into),
        }
    }
}

impl From<CharClass> for crate::CharClass {
    #[inline]
    fn from(old: CharClass) -> Self {
        Self::new(old.0)
    }
}

impl From<SymbolKind> for crate::SymbolKind {
    #[inline]
    fn from(old: SymbolKind) -> Self {
        match old {
            SymbolKind::Class(class) => Self::Class(class.into()),
            SymbolKind::Literal => Self::Literal,
            SymbolKind::Lexical => Self::Lexical,
            SymbolKind::Variable => Self::Variable,
            SymbolKind::Layout => Self::Layout,
            SymbolKind::Sort => Self::Sort,
            SymbolKind::List => Self::List,
            SymbolKind::Option => Self::Option,
            SymbolKind::Group => Self::Group,
            SymbolKind::Alternative => Self::Alternative,
            SymbolKind::Start => Self::Start,
            SymbolKind::Parameter(index) => Self::Parameter(index),
        }
    }
}

impl From<Template> for crate::Template {
    #[inline]
    fn from(old: Template) -> Self {
        Self { pattern: old.pattern }
    }
}

impl From<Application> for crate::Application {
    #[inline]
    fn from(old: Application) -> Self {
        Self { template: old.template, arguments: old.arguments, pending: old.pending }
    }
}

impl From<Production> for crate::Production {
    #[inline]
    fn from(old: Production) -> Self {
        Self {
            result: old.result,
            symbols: old.symbols,
            filters: old.filters,
            shape: old.shape.into(),
            rank: old.rank.into(),
            reject: old.reject,
            origin: old.origin,
            place: old.place,
            attributes: old.attributes,
            // A reject reached its whole sort.
            cohort: Cohort::WHOLE,
            veto: None,
            constraints: Vec::new(),
            ignores_layout: false,
            order: None,
        }
    }
}

impl From<Shape> for crate::Shape {
    #[inline]
    fn from(old: Shape) -> Self {
        match old {
            Shape::Plain => Self::Plain,
            Shape::Constructor(name) => Self::Constructor(name),
            Shape::Rule(name) => Self::Rule(name),
            Shape::ListStart => Self::ListStart,
            Shape::ListMore => Self::ListMore,
            Shape::Some => Self::Some,
            Shape::None => Self::None,
            Shape::Choice => Self::Choice,
        }
    }
}

impl From<Rank> for crate::Rank {
    #[inline]
    fn from(old: Rank) -> Self {
        match old {
            Rank::Avoid => Self::Avoid,
            Rank::Neutral => Self::Neutral,
            Rank::Prefer => Self::Prefer,
        }
    }
}

fn file(name: Name) -> File {
    File { name, notation: Notation::Sdf2, has_complete_priorities: false }
}
