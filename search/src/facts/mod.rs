//! What each symbol and production means for a search, worked out from the normal form.
//!
//! No grammar says which of its sorts are lists, or which commas may be left out. The shapes of productions do:
//!
//! | Shape | Example | Where |
//! |---|---|---|
//! | A *bracket* only groups | `Exp = "(" Exp ")"` | `brackets` |
//! | A *named list* is a sort that only holds items | `Items = {Item ","}+ ","?` | `lists` |
//! | A *container* is a sort with the same brackets in all its productions | Python's `Arguments` | `lists` |

mod brackets;
mod lists;

use rustc_hash::FxHashMap;
use spinney::internal::is_blank;
use spinney_tables::{IdVec, Production, ProductionId, SymbolId, SymbolKind, Syntax};

pub(crate) use self::brackets::Pair;

/// The name of the token that the grammar of patterns has for holes. Its productions are no part of any shape.
pub(crate) const HOLE: &str = "<hole>";

/// Stands for all the symbols of one name. Priorities and layouts make many copies of a sort, and no user sees those.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Sort(pub SymbolId);

#[derive(Clone, Debug)]
pub(crate) struct Facts {
    pub symbols: IdVec<SymbolId, SymbolFacts>,
    pub productions: IdVec<ProductionId, ProductionFacts>,
    /// The language's brackets, round ones first.
    pub pairs: Vec<Pair>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SymbolFacts {
    pub sort: Sort,
    pub leaf: Leaf,
    /// Whether some copy of it can be empty.
    pub is_optional: bool,
    /// Whether it is a literal that ignores case.
    pub ignores_case: bool,
}

/// What a symbol is as a leaf of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Leaf {
    /// A name, a number or the like.
    Lexical,
    /// The same from a lexer with modes, where only its text says whether it is blank.
    Opaque,
    Literal,
    Comma,
    Semicolon,
    /// What `line-end` makes of a line end.
    Terminator,
    /// A token that is white space, as Python's line ends are. It counts as layout.
    Blank,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ProductionFacts {
    pub result: SymbolId,
    pub form: Form,
    pub is_bracket: bool,
    /// Whether it is of a container.
    pub contains: bool,
    /// Whether it is another production with a separator before its last symbol, as `"[" Items "," "]"` may be.
    pub has_spare_separator: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// Of a sort.
    Named,
    /// Of a sort that is a named list if commas or semicolons part its children: `args: arg (',' arg)*`.
    Enumeration,
    /// Of a named list that needs no separators: `Block = Statement* Return?`.
    Sequence,
    List,
    Option,
    /// Of a group, an alternative or an entry.
    Nameless,
}

impl Facts {
    pub fn new(syntax: &Syntax) -> Self {
        let sorts = sorts(syntax);
        let optional = by_sort(&sorts, &nullable(syntax));
        let leaves = leaves(syntax);
        let symbol = |id: SymbolId| SymbolFacts {
            sort: sorts[id],
            leaf: leaves[id],
            is_optional: optional[sorts[id].0],
            ignores_case: ignores_case(syntax, id),
        };
        let symbols: IdVec<SymbolId, SymbolFacts> = syntax.symbols.ids().map(symbol).collect();
        let shapes = Shapes::new(syntax, &symbols);
        let brackets = brackets::find(&shapes);
        let lists = lists::Lists::new(&shapes);
        let production = |(id, own): (ProductionId, &Production)| ProductionFacts {
            result: own.result,
            form: lists.form(own),
            is_bracket: brackets.productions[id],
            contains: lists.is_container(own.result),
            has_spare_separator: lists.has_spare_separator(own),
        };
        let productions = syntax.productions.pairs().map(production).collect();
        Self { productions, pairs: brackets.pairs, symbols }
    }

    #[inline]
    pub fn sort(&self, symbol: SymbolId) -> Sort {
        self.symbols[symbol].sort
    }
}

/// The productions of phrases, by sort. Of the copies of a production, one is here.
struct Shapes<'a> {
    syntax: &'a Syntax,
    symbols: &'a IdVec<SymbolId, SymbolFacts>,
    productions: IdVec<SymbolId, Vec<&'a Production>>,
}

impl<'a> Shapes<'a> {
    fn new(syntax: &'a Syntax, symbols: &'a IdVec<SymbolId, SymbolFacts>) -> Self {
        let mut productions = syntax.symbols.parallel(Vec::<&Production>::new());
        for production in syntax.productions.iter() {
            let known = &mut productions[symbols[production.result].sort.0];
            let is_hole = matches!(production.symbols[..], [only] if &*syntax.symbols[only].name == HOLE);
            let is_of_phrase = !production.reject && !is_hole && !syntax.symbols[production.result].kind.is_leaf();
            if is_of_phrase && known.iter().all(|other| other.origin != production.origin) {
                known.push(production);
            }
        }
        Self { syntax, symbols, productions }
    }

    fn sort(&self, symbol: SymbolId) -> Sort {
        self.symbols[symbol].sort
    }

    fn productions_of(&self, symbol: SymbolId) -> &[&'a Production] {
        &self.productions[self.sort(symbol).0]
    }

    fn kind(&self, symbol: SymbolId) -> &SymbolKind {
        &self.syntax.symbols[symbol].kind
    }

    /// The symbols of a production that are neither layout nor blank.
    fn members(&self, production: &Production) -> Vec<SymbolId> {
        self.syntax.visible(production).filter(|&symbol| self.symbols[symbol].leaf != Leaf::Blank).collect()
    }

    fn is_literal(&self, symbol: SymbolId) -> bool {
        *self.kind(symbol) == SymbolKind::Literal
    }
}

fn sorts(syntax: &Syntax) -> IdVec<SymbolId, Sort> {
    let mut firsts = FxHashMap::default();
    syntax.symbols.pairs().map(|(id, symbol)| *firsts.entry(&*symbol.name).or_insert(Sort(id))).collect()
}

/// For each sort, whether something holds of any of its symbols.
fn by_sort(sorts: &IdVec<SymbolId, Sort>, holds: &IdVec<SymbolId, bool>) -> IdVec<SymbolId, bool> {
    let mut any = holds.parallel(false);
    sorts.pairs().for_each(|(id, sort)| any[sort.0] |= holds[id]);
    any
}

/// Marks the result of each production that passes a test, until no more does.
pub(crate) fn spread(
    syntax: &Syntax,
    mut marks: IdVec<SymbolId, bool>,
    passes: impl Fn(&Production, &IdVec<SymbolId, bool>) -> bool,
) -> IdVec<SymbolId, bool> {
    let mut open: Vec<&Production> = syntax.productions.iter().filter(|production| !production.reject).collect();
    loop {
        let before = open.len();
        open.retain(|production| {
            marks[production.result] = marks[production.result] || passes(production, &marks);
            !marks[production.result]
        });
        if open.len() == before {
            return marks;
        }
        // Symbols are declared from the top down in some grammars, and from the bottom up in others.
        open.reverse();
    }
}

fn nullable(syntax: &Syntax) -> IdVec<SymbolId, bool> {
    spread(syntax, syntax.symbols.parallel(false), |own, marks| own.symbols.iter().all(|&symbol| marks[symbol]))
}

/// The symbols that can hold nothing but white space.
fn blank(syntax: &Syntax) -> IdVec<SymbolId, bool> {
    let is_visible = |code| char::from_u32(code).is_none_or(|own| !is_blank(own));
    let is_solid = |symbol: &spinney_tables::Symbol| match &symbol.kind {
        SymbolKind::Class(class) => class.ranges().iter().any(|&(from, to)| (from..=to).any(is_visible)),
        _ => symbol.productions.is_empty(),
    };
    let is_layout = |symbol: SymbolId| syntax.symbols[symbol].kind == SymbolKind::Layout;
    let has_solid = |own: &Production, marks: &IdVec<SymbolId, bool>| {
        own.symbols.iter().any(|&symbol| marks[symbol] && !is_layout(symbol))
    };
    let solid = spread(syntax, syntax.symbols.iter().map(is_solid).collect(), has_solid);
    solid.iter().map(|is_solid| !is_solid).collect()
}

/// The symbols that can start with almost any character, as the text in an f-string can.
pub(crate) fn free_texts(syntax: &Syntax, leaves: &IdVec<SymbolId, Leaf>) -> IdVec<SymbolId, bool> {
    let is_solid =
        |symbol: SymbolId| leaves[symbol] != Leaf::Blank && syntax.symbols[symbol].kind != SymbolKind::Layout;
    let is_wide = |id: SymbolId| match &syntax.symbols[id].kind {
        SymbolKind::Class(class) => {
            class.contains('a'.into()) && [' ', ')'].into_iter().any(|own| class.contains(own.into()))
        }
        _ => false,
    };
    let nullable = nullable(syntax);
    let starts_so = |own: &Production, marks: &IdVec<SymbolId, bool>| {
        let optional = own.symbols.iter().take_while(|&&symbol| nullable[symbol]).count();
        own.symbols.iter().take(optional + 1).any(|&symbol| marks[symbol] && is_solid(symbol))
    };
    spread(syntax, syntax.symbols.ids().map(is_wide).collect(), starts_so)
}

pub(crate) fn leaves(syntax: &Syntax) -> IdVec<SymbolId, Leaf> {
    blank(syntax).pairs().map(|(id, &is_blank)| if is_blank { Leaf::Blank } else { leaf(syntax, id) }).collect()
}

fn leaf(syntax: &Syntax, id: SymbolId) -> Leaf {
    let symbol = &syntax.symbols[id];
    if syntax.written_terminator(id).is_some() {
        return Leaf::Terminator;
    }
    match symbol.literal_text().as_deref() {
        Some(",") => Leaf::Comma,
        Some(";") => Leaf::Semicolon,
        Some(_) => Leaf::Literal,
        None if symbol.productions.is_empty() && !symbol.kind.is_primitive() => Leaf::Opaque,
        None => Leaf::Lexical,
    }
}

fn ignores_case(syntax: &Syntax, id: SymbolId) -> bool {
    let has_several = |&class: &SymbolId| match &syntax.symbols[class].kind {
        SymbolKind::Class(class) => class.ranges().len() > 1,
        _ => false,
    };
    syntax.symbols[id].kind == SymbolKind::Literal
        && syntax.productions_of(id).any(|production| production.symbols.iter().any(has_several))
}
