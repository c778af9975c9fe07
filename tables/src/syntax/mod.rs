//! The normal form: BNF with character classes. Every table holds one, and trees point into it.
//!
//! These types are stored in table files; `docs/tables.md` has the rule for changing them.
//!
//! Glossary:
//! - A *leaf* is a symbol whose inside no tree shows: a class, literal, lexical sort, variable or layout.
//! - A *filter* is the set of productions that priorities forbid at one position of a production.
//! - An *origin* names a production as it was declared. Copies and instances of it share the origin.
//! - A *rank* is a reading's standing under `prefer` and `avoid`.
//! - A *cohort* is those productions of a sort whose readings one reject removes; usually all of them.
//! - A *misuse* is a nesting that `non-assoc` refuses after the parse.
//! - A *gap* is the optional layout between two symbols: `LAYOUT?`, or another in its place.
//! - A *veto* is what may not come after a production. That of `{-/- "else"}` is a symbol for `LAYOUT? "else"`.
//! - An *entry* is a way into the grammar: one start symbol, or all of them.

mod chars;
mod cohort;
mod constraint;
mod enclosure;
mod line_ends;
mod margin;
mod matcher;
mod misuse;
mod name;
mod notation;
mod order;
mod sight;
mod validate;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

pub use self::chars::CharClass;
pub use self::cohort::{Cohort, Cohorts};
pub use self::constraint::{Arithmetic, Axis, Comparison, Constraint, Corner, Measure, Operation};
pub use self::enclosure::{CloserPart, Enclosed, Enclosure, Repeat};
pub use self::margin::Margin;
pub use self::matcher::{Matcher, Obstacle, Strictness};
pub use self::misuse::{Misuse, Side};
pub use self::name::Name;
pub use self::notation::{File, Notation};
pub use self::order::{Growth, Order};
pub use self::sight::Sight;
use crate::ids::{IdVec, stored_ids};
use crate::lexer::Lexer;
use crate::stored::stored;

stored_ids!(SymbolId, ProductionId, FilterId, Origin, TemplateId);

impl FilterId {
    /// The filter that forbids nothing.
    pub const OPEN: Self = Self(0);
}

#[derive(Clone, Debug, Default)]
pub struct Syntax {
    pub symbols: IdVec<SymbolId, Symbol>,
    pub productions: IdVec<ProductionId, Production>,
    /// Each is sorted.
    pub filters: IdVec<FilterId, Vec<Origin>>,
    /// Sorted.
    pub misuses: Vec<Misuse>,
    /// The first is the default.
    pub entries: Vec<Entry>,
    pub lexicon: Lexicon,
    /// With a lexer: the symbols that it delivers, in the order of their token kinds.
    pub tokens: Vec<SymbolId>,
    /// Without a lexer: `LAYOUT?`. With the generated one: a single piece of layout.
    pub layout: Option<SymbolId>,
    /// What stands for `LAYOUT?` below productions with `{LAYOUT = …}`.
    pub other_layouts: Vec<SymbolId>,
    pub margin: Margin,
    /// For each parameterised nonterminal, the symbol whose productions are its pattern.
    pub templates: IdVec<TemplateId, Template>,
    /// The first is the top module's.
    pub files: Vec<File>,
    /// Sorted. This and what follows are stored as supplements.
    pub titles: Vec<Title>,
    /// That of [`Lexicon::Modes`].
    pub lexer: Option<Box<Lexer>>,
}
stored! { struct Syntax {
    symbols, productions, filters, misuses, entries, lexicon, tokens, layout, other_layouts, margin, templates, files;
    but not titles, lexer
} }

#[derive(Clone, Debug)]
pub struct Entry {
    /// The start symbol; empty when the entry stands for several.
    pub name: Name,
    pub symbol: SymbolId,
}
stored! { struct Entry { name, symbol } }

/// What messages call the symbols of a name.
#[derive(Clone, Debug)]
pub struct Title {
    pub name: Name,
    pub text: Name,
}
stored! { struct Title { name, text } }

/// What the parser's terminals are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lexicon {
    #[default]
    Characters,
    LongestMatch {
        literals_win: bool,
    },
    External,
    Modes,
}
stored! { enum Lexicon { Characters, LongestMatch { literals_win }, External, Modes } }

#[derive(Clone, Debug)]
pub struct Symbol {
    /// As the grammar writes it.
    pub name: Name,
    pub kind: SymbolKind,
    pub productions: Vec<ProductionId>,
    /// Sequences that may not follow.
    pub restrictions: Vec<Vec<CharClass>>,
    /// The rank of all its readings, if they cannot differ.
    pub rank: Option<Rank>,
    /// A symbol comes after those that it can derive over its own span. Symbols of one cycle share their place.
    pub order: u32,
    pub cyclic: bool,
    pub application: Option<Application>,
}
stored! { struct Symbol { name, kind, productions, restrictions, rank, order, cyclic, application } }

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Class(CharClass),
    Literal,
    Lexical,
    Variable,
    Layout,
    Sort,
    List,
    Option,
    /// A sequence or a tuple.
    Group,
    Alternative,
    Start,
    Parameter(u32),
    /// Only inside other leaves.
    Enclosure(Box<Enclosure>),
    /// The end of the tokens, as a leaf. Its one production is empty, and so it can come again and again.
    End,
}
stored! { enum SymbolKind {
    Class(inner), Literal, Lexical, Variable, Layout, Sort, List, Option, Group, Alternative, Start, Parameter(inner),
    Enclosure(inner), End
} }

#[derive(Clone, Debug)]
pub struct Template {
    pub pattern: SymbolId,
}
stored! { struct Template { pattern } }

/// A template with arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Application {
    pub template: TemplateId,
    pub arguments: Vec<SymbolId>,
    /// Whether the symbol has yet to get the template's productions.
    pub pending: bool,
}
stored! { struct Application { template, arguments, pending } }

#[derive(Clone, Debug)]
pub struct Production {
    pub result: SymbolId,
    pub symbols: Vec<SymbolId>,
    /// One for each symbol, or none at all.
    pub filters: Vec<FilterId>,
    pub shape: Shape,
    pub rank: Rank,
    pub reject: bool,
    pub cohort: Cohort,
    /// Each of its productions is a gap and a token; or, in the line gap, a piece of layout.
    pub veto: Option<SymbolId>,
    /// All must hold.
    pub constraints: Vec<Constraint>,
    /// Whether the constraints of the phrases around it see nothing of it.
    pub ignores_layout: bool,
    pub origin: Origin,
    /// The index of a file, and a line in it.
    pub place: Option<(u32, u32)>,
    /// Those that Spinney gives no meaning.
    pub attributes: Vec<Name>,
    /// None in SDF, whose readings have no order. It is stored as a supplement.
    pub order: Option<Order>,
}
stored! { struct Production {
    result, symbols, filters, shape, rank, reject, cohort, veto, constraints, ignores_layout, origin, place, attributes;
    but not order
} }

/// What a production becomes in the abstract syntax.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Its one child, or a tuple.
    Plain,
    Constructor(Name),
    /// A constructor that keeps its literals: a rule of plain BNF.
    Rule(Name),
    /// A list of no or one item.
    ListStart,
    /// The list that is the first child, with what follows it: nothing, an item, or a separator and an item.
    ListMore,
    Some,
    None,
    /// One side of an alternative.
    Choice,
}
stored! { enum Shape { Plain, Constructor(inner), Rule(inner), ListStart, ListMore, Some, None, Choice } }

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Avoid,
    #[default]
    Neutral,
    Prefer,
}
stored! { enum Rank { Avoid, Neutral, Prefer } }

impl SymbolKind {
    #[inline]
    pub fn is_leaf(&self) -> bool {
        self.is_primitive() || matches!(self, Self::Literal | Self::Lexical | Self::Variable | Self::Layout | Self::End)
    }

    /// Whether it is a leaf that a tree shows: any but layout.
    #[inline]
    pub fn is_token(&self) -> bool {
        self.is_leaf() && *self != Self::Layout
    }

    /// Whether it matches text without any production.
    #[inline]
    pub fn is_primitive(&self) -> bool {
        matches!(self, Self::Class(_) | Self::Enclosure(_))
    }
}

impl Symbol {
    pub fn new(name: &str, kind: SymbolKind) -> Self {
        Self {
            name: name.into(),
            kind,
            productions: Vec::new(),
            restrictions: Vec::new(),
            rank: None,
            order: 0,
            cyclic: false,
            application: None,
        }
    }

    /// The text of a literal, from its name.
    pub fn literal_text(&self) -> Option<String> {
        let inner = self.name.get(1..self.name.len().checked_sub(1)?).filter(|_| self.kind == SymbolKind::Literal)?;
        let (mut text, mut characters) = (String::new(), inner.chars());
        while let Some(c) = characters.next() {
            match if c == '\\' { (characters.next()?, true) } else { (c, false) } {
                ('n', true) => text.push('\n'),
                ('r', true) => text.push('\r'),
                ('t', true) => text.push('\t'),
                (other, true) if other.is_alphanumeric() => text.extend(['\\', other]),
                (other, _) => text.push(other),
            }
        }
        Some(text)
    }

    #[inline]
    pub fn is_pending(&self) -> bool {
        self.application.as_ref().is_some_and(|application| application.pending)
    }
}

impl Production {
    /// One without priorities or attributes.
    #[inline]
    pub fn new(result: SymbolId, symbols: Vec<SymbolId>, shape: Shape, origin: Origin) -> Self {
        Self {
            result,
            symbols,
            filters: Vec::new(),
            shape,
            rank: Rank::Neutral,
            reject: false,
            cohort: Cohort::WHOLE,
            veto: None,
            constraints: Vec::new(),
            ignores_layout: false,
            origin,
            place: None,
            attributes: Vec::new(),
            order: None,
        }
    }

    #[inline]
    pub fn filter(&self, position: usize) -> FilterId {
        self.filters.get(position).copied().unwrap_or(FilterId::OPEN)
    }

    /// Whether only a parser can tell where it applies: it has priorities, a veto or constraints.
    pub fn needs_parser(&self) -> bool {
        !self.filters.is_empty() || self.cohort != Cohort::WHOLE || self.veto.is_some() || !self.constraints.is_empty()
    }

    /// Of a production of a veto: what may not come.
    #[inline]
    pub fn vetoed(&self) -> SymbolId {
        self.symbols[self.symbols.len() - 1]
    }

    /// Whether a constraint looks at a child, counted without layout.
    pub fn measures(&self, child: u32) -> bool {
        self.constraints.iter().flat_map(Constraint::measures).any(|measure| measure.child == Some(child))
    }

    #[inline]
    pub fn constructor(&self) -> Option<&str> {
        match &self.shape {
            Shape::Constructor(name) | Shape::Rule(name) => Some(name),
            _ => None,
        }
    }

    #[inline]
    pub fn is_list(&self) -> bool {
        matches!(self.shape, Shape::ListStart | Shape::ListMore)
    }

    /// Whether literals among its children appear in the abstract syntax. Of a list, only the items do.
    #[inline]
    pub fn keeps_literals(&self) -> bool {
        matches!(self.shape, Shape::Rule(_) | Shape::Some | Shape::Choice)
    }
}

impl Syntax {
    pub fn add_production(&mut self, production: Production) -> ProductionId {
        let result = production.result;
        let id = self.productions.push(production);
        self.symbols[result].productions.push(id);
        id
    }

    /// The main layout, if there is one, and then the others.
    pub fn layouts(&self) -> impl Iterator<Item = SymbolId> + Clone {
        self.layout.iter().chain(&self.other_layouts).copied()
    }

    /// `LAYOUT?` is the first. With a lexer there are none.
    pub fn gaps(&self) -> impl Iterator<Item = SymbolId> + Clone {
        self.layouts().filter(|_| self.lexicon == Lexicon::Characters)
    }

    pub fn is_gap(&self, symbol: SymbolId) -> bool {
        self.symbols[symbol].kind == SymbolKind::Layout && self.gaps().any(|gap| gap == symbol)
    }

    /// The symbol for one piece of a gap, which is an optional list of those.
    pub fn piece_of(&self, gap: SymbolId) -> Option<SymbolId> {
        let inside = |symbol| self.productions_of(symbol).find_map(|production| production.symbols.first().copied());
        inside(inside(gap)?)
    }

    pub fn productions_of(&self, symbol: SymbolId) -> impl Iterator<Item = &Production> + Clone {
        self.symbols[symbol].productions.iter().map(|&id| &self.productions[id])
    }

    #[inline]
    pub fn allows(&self, filter: FilterId, production: &Production) -> bool {
        filter == FilterId::OPEN || production.reject || self.filters[filter].binary_search(&production.origin).is_err()
    }

    /// Whether `production` only wraps another symbol, and so passes that symbol's rank on.
    #[inline]
    pub fn is_injection(&self, production: &Production) -> bool {
        let [only] = production.symbols[..] else { return false };
        !matches!(self.symbols[only].kind, SymbolKind::Class(_) | SymbolKind::Literal)
            && self.symbols[production.result].kind != SymbolKind::Start
    }

    /// Whether one production is another with more at its end, as `if … else` is.
    pub fn extends(&self, long: &Production, short: &Production) -> bool {
        let are_alike = |(&a, &b): (&SymbolId, &SymbolId)| self.symbols[a].name == self.symbols[b].name;
        long.symbols.len() > short.symbols.len() && long.symbols.iter().zip(&short.symbols).all(are_alike)
    }

    /// Whether `production` is `A+ -> A*`, for which trees have no node.
    #[inline]
    pub fn is_list_chain(&self, production: &Production) -> bool {
        production.shape == Shape::ListMore
            && production.symbols.len() == 1
            && self.symbols[production.result].kind == SymbolKind::List
    }

    /// The cycles through templates are not known before a parse.
    #[inline]
    pub fn may_share_cycle(&self, a: SymbolId, b: SymbolId) -> bool {
        self.symbols[a].order == self.symbols[b].order || !self.templates.is_empty()
    }

    /// The symbols of a production that are nodes in a tree: all but layout.
    pub fn visible(&self, production: &Production) -> impl Iterator<Item = SymbolId> {
        production.symbols.iter().copied().filter(|&symbol| self.symbols[symbol].kind != SymbolKind::Layout)
    }

    /// Whether a symbol is a sequence or a tuple that has no production but its own, in however many forms.
    #[inline]
    pub fn is_plain_group(&self, symbol: SymbolId) -> bool {
        let mut origins = self.productions_of(symbol).map(|production| production.origin);
        matches!(self.symbols[symbol].kind, SymbolKind::Group)
            && origins.next().is_some_and(|first| origins.all(|origin| origin == first))
    }

    /// Whether the items of a list have separators between them.
    pub fn has_separators(&self, mut list: SymbolId) -> bool {
        // `A*` is made of `A+`, which is the one to ask.
        for _ in 0..2 {
            let Some(more) = self.productions_of(list).find(|production| production.shape == Shape::ListMore) else {
                break;
            };
            match (self.visible(more).count(), more.symbols.first()) {
                (1, Some(&inner)) => list = inner,
                (count, _) => return count == 3,
            }
        }
        false
    }

    /// The text of a literal. One that ignores case is spelled as the grammar has it.
    pub fn spelling(&self, literal: SymbolId) -> impl Iterator<Item = char> {
        let literal = self.written_terminator(literal).unwrap_or(literal);
        let written = self.symbols[literal].literal_text().unwrap_or_default();
        let classes = self.productions_of(literal).take(1).flat_map(|production| &production.symbols);
        classes.enumerate().filter_map(move |(index, &class)| {
            let SymbolKind::Class(class) = &self.symbols[class].kind else { return None };
            let own = written.chars().nth(index).filter(|&c| class.contains(c.into()));
            own.or_else(|| char::from_u32(class.ranges().first()?.0))
        })
    }

    /// The symbol to name when `symbol` is expected: of a list or an option, the item.
    pub fn spokesman(&self, mut symbol: SymbolId) -> Option<SymbolId> {
        for _ in 0..8 {
            match self.symbols[symbol].kind {
                SymbolKind::Literal | SymbolKind::Lexical | SymbolKind::Sort => return Some(symbol),
                SymbolKind::List | SymbolKind::Option | SymbolKind::Group => {
                    symbol = self.productions_of(symbol).find_map(|production| production.symbols.first().copied())?;
                }
                _ => break,
            }
        }
        None
    }

    /// What the grammar's author wants messages to call a symbol. The title of `List` is also that of `List[[Exp]]`.
    pub fn title(&self, symbol: SymbolId) -> Option<&str> {
        let name = &*self.symbols[symbol].name;
        let find = |name: &str| self.titles.binary_search_by_key(&name, |title| &title.name).ok();
        Some(&self.titles[find(name).or_else(|| find(name.split_once("[[")?.0))?].text)
    }

    /// Whether a symbol is one that the grammar's author named, or a literal.
    pub fn is_named(&self, symbol: SymbolId) -> bool {
        let symbol = &self.symbols[symbol];
        match symbol.kind {
            SymbolKind::Literal | SymbolKind::Sort => true,
            SymbolKind::Lexical => {
                symbol.name.starts_with(char::is_alphabetic) && !symbol.name.ends_with(['*', '+', '?'])
            }
            _ => false,
        }
    }
}
