//! Internal to Spinney; use `spinney-build`. Nothing here is promised to stay.
//!
//! Modules go in; the normal form, BNF with character classes, comes out. The passes, in order:
//!
//! | Pass | What holds after it |
//! |---|---|
//! | `expand_imports` | There is one flat grammar: no modules, module parameters or renamings |
//! | `spell_lifted` | Each `` `A` `` is the literals that spell it |
//! | `resolve_aliases` | No alias is left |
//! | `enclose` | Each `...` is one symbol with its closer |
//! | `bind_parameters` | A lower-case word is a numbered parameter or a literal |
//! | `sift_attributes` | Productions for another tool's error recovery are out of the language; `longest-match` has its meaning |
//! | `lower` | Every term is a symbol with plain productions; layout, lists and entries are explicit |
//! | `rules::abnf` | So is each rule of an ABNF file that the grammar reaches |
//! | `give_titles` | Symbols have their names for messages |
//! | `place_constraints` | Each production has its layout constraints; those of `align-list` are on the list |
//! | `relate_priorities` | Each position of each production has the set that it forbids, and how deep |
//! | `confine_rejects` | Each production has its cohort, which says what rejects reach it |
//! | `lint` | The warnings are out |
//! | `refine_symbols` | Those sets are filters on direct children; deeper ones have become copies of symbols |
//! | `spread_layouts` | Each gap is the one that `{LAYOUT = …}` asks for there |
//! | `unroll_rejects` | No reject needs a node of the sort that it rejects, over the same span |
//! | `lengthen_tokens` | The tokens that are to take the longest match have restrictions that say so |
//! | `end_lines` | Each gap stops at a line end if the token before it asks for that |
//! | `classify_symbols` | Each symbol knows its rank, its order and whether it is cyclic |
//!
//! [`patterns`] then has the symbols that a finite automaton can match, [`sentences`] makes texts, and
//! [`Grammar::style`] is for the printer. A grammar in ANTLR takes none of the passes: `spinney-antlr` lowers it with
//! [`rules`].

#![doc(hidden)]

mod bans;
mod bind_parameters;
mod classify_symbols;
mod confine_rejects;
mod copies;
mod edges;
mod enclose;
mod end_lines;
mod expand_imports;
mod give_titles;
pub mod graph;
mod lengthen_tokens;
mod lint;
mod lower;
pub mod neighbours;
pub mod patterns;
mod place_constraints;
mod refine_symbols;
mod regularity;
mod relate_priorities;
mod resolve_aliases;
pub mod rules;
pub mod sentences;
mod sift_attributes;
mod spell_lifted;
mod spread_layouts;
mod style;
mod unroll_rejects;

use spinney_front::ast::{Associativity, Attribute, Habit, Level, Template, Term};
use spinney_front::{Definition, Diagnostics, Dialect, FileId, SourceFile, Sources, Span};
use spinney_tables::{File, IdVec, Lexicon, Notation, Origin, Production, SymbolId, Syntax};

pub use self::classify_symbols::{nullable, reachable, run as classify_symbols};
use self::edges::Edges;
pub use self::lengthen_tokens::{Derived, Lookaheads};
pub use self::lint::{closest, endless_tokens};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// In place of the declared start symbols.
    pub starts: Vec<String>,
    /// In place of the dialect's own.
    pub lexicon: Option<Lexicon>,
    /// The most instances of parameterised nonterminals to expand. Without it, the GLL engine makes them on demand.
    pub instances: Option<usize>,
    /// Give every sort an entry.
    pub all_entries: bool,
    pub lint: bool,
    /// Give the priorities of every dialect but that of 1987 the meaning of SDF3's.
    pub complete_priorities: bool,
}

impl Options {
    fn has_complete_priorities(&self, source: &SourceFile) -> bool {
        self.complete_priorities || source.notation == Notation::Sdf3
    }
}

/// The normal form, and what tools need to know of where it came from.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub syntax: Syntax,
    pub symbols: IdVec<SymbolId, SymbolSource>,
    pub origins: IdVec<Origin, Declaration>,
    /// The entries after this many are for sorts that are no start symbols.
    pub start_entries: usize,
    /// Pairs of an importing and an imported module.
    pub imports: Vec<(String, String)>,
    pub derived: Vec<Derived>,
    /// The tokens after which a line end is the terminator.
    pub triggers: Vec<SymbolId>,
    /// The options for the printer, from the top module down.
    pub habits: Vec<Habit>,
}

#[derive(Clone, Debug)]
pub struct SymbolSource {
    pub level: Level,
    pub term: Term,
    /// Where it is first used.
    pub span: Option<Span>,
    /// The symbol that this one is a copy of; else itself.
    pub original: SymbolId,
}

/// A production as it was declared.
#[derive(Clone, Debug, Default)]
pub struct Declaration {
    /// None if the normaliser made it.
    pub span: Option<Span>,
    /// One for each symbol of the normal form, or none at all.
    pub labels: Vec<Option<String>>,
    pub attributes: Vec<Attribute>,
    /// Its associativities, each with the file whose dialect says what it means.
    pub associativities: Vec<(Associativity, FileId)>,
    /// Whether `LAYOUT?` has been put between its symbols.
    pub is_spaced: bool,
    /// The gap that `{LAYOUT = …}` gives it.
    pub gap: Option<SymbolId>,
    /// With one slot for each symbol as written.
    pub template: Option<Template>,
    /// As in [`spinney_tables::Look`].
    pub tier: Option<u32>,
    /// Of an alternative in ANTLR or ABNF: one for each symbol.
    pub parts: Vec<rules::Part>,
}

/// Returns `None` after an error.
pub fn normalize(
    definition: &Definition,
    sources: &Sources,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Grammar> {
    let lexicon = options.lexicon.unwrap_or(match definition.dialect {
        dialect if dialect.is_scannerless() => Lexicon::Characters,
        dialect => Lexicon::LongestMatch { literals_win: dialect == Dialect::Sdf1989 },
    });
    let (mut sections, imports) = expand_imports::run(definition, diagnostics)?;
    let mut options = options.clone();
    if let Some(top) = &definition.modules[&definition.top].foreign {
        let starts = std::mem::take(&mut options.starts);
        rules::abnf::choose_starts(top, &starts, &mut sections).map_err(|error| diagnostics.push(error)).ok()?;
    }
    let options = &options;
    spell_lifted::run(&mut sections);
    resolve_aliases::run(&mut sections, diagnostics)?;
    let top = definition.modules[&definition.top].span;
    enclose::run(&mut sections, top, diagnostics)?;
    let stride = bind_parameters::run(&mut sections, diagnostics)?;
    sift_attributes::run(&mut sections, sources, options, diagnostics);
    end_lines::define_terminator(&mut sections);
    let lower::Lowered { mut grammar, chains, roots } =
        lower::run(&sections, lower::Settings { lexicon, stride, top, options, sources }, diagnostics)?;
    rules::abnf::run(&mut grammar, definition, sources, diagnostics);
    give_titles::run(&mut grammar.syntax, &sections.titles, diagnostics);
    place_constraints::run(&mut grammar).map_err(|error| diagnostics.push(error)).ok()?;
    style::number_tiers(&mut grammar, &chains);
    let edges = Edges::new(&grammar, definition.dialect);
    let forbidden = relate_priorities::run(&mut grammar, &edges, &chains, definition.dialect, diagnostics);
    confine_rejects::run(&mut grammar, &forbidden).map_err(|error| diagnostics.push(error)).ok()?;
    if options.lint {
        lint::run(&grammar, &sections, sources, &roots, diagnostics);
    }
    refine_symbols::run(&mut grammar, &edges, &forbidden).map_err(|error| diagnostics.push(error)).ok()?;
    spread_layouts::run(&mut grammar).map_err(|error| diagnostics.push(error)).ok()?;
    unroll_rejects::run(&mut grammar);
    lengthen_tokens::run(&mut grammar, &sections.longest_matches, &roots, diagnostics)
        .map_err(|error| diagnostics.push(error))
        .ok()?;
    end_lines::run(&mut grammar, &sections.line_ends, diagnostics).map_err(|error| diagnostics.push(error)).ok()?;
    classify_symbols::run(&mut grammar.syntax);
    regularity::check_tokens(&grammar, diagnostics);
    grammar.imports = imports;
    grammar.habits = sections.habits;
    diagnostics.iter().all(|diagnostic| !diagnostic.is_error).then_some(grammar)
}

impl Grammar {
    /// One that has its files, and no symbol yet.
    pub fn new(lexicon: Lexicon, sources: &Sources, options: &Options) -> Self {
        let file = |source: &SourceFile| File {
            name: source.name.as_str().into(),
            notation: source.notation,
            has_complete_priorities: options.has_complete_priorities(source),
        };
        let files = sources.iter().map(file).collect();
        let syntax = Syntax { lexicon, files, filters: vec![Vec::new()].into(), ..Syntax::default() };
        Self { syntax, ..Self::default() }
    }

    /// Whether the author wrote it as `A -> B`. Bans pass through those.
    fn is_written_injection(&self, production: &Production) -> bool {
        !production.reject && self.origins[production.origin].span.is_some() && self.syntax.is_injection(production)
    }

    /// The dialect in which to speak of a place.
    fn notation_at(&self, span: Option<Span>) -> Notation {
        self.syntax.files[span.map_or(0, |span| span.file.0 as usize)].notation
    }

    /// The first production of an origin. Any others are copies of it.
    pub fn production_of(&self, origin: Origin) -> Option<&Production> {
        self.syntax.productions.iter().find(|production| production.origin == origin)
    }

    /// Where a symbol is first defined; else where it is first used.
    pub fn span_of(&self, symbol: SymbolId) -> Option<Span> {
        let declared =
            |symbol| self.syntax.productions_of(symbol).find_map(|production| self.origins[production.origin].span);
        // A lexical sort is declared one level down.
        let below = || self.syntax.productions_of(symbol).find_map(|production| declared(*production.symbols.first()?));
        declared(symbol)
            .or_else(|| self.syntax.symbols[symbol].kind.is_leaf().then(below)?)
            .or(self.symbols[symbol].span)
    }
}
