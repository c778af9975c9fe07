//! Lowers terms to symbols, and declarations to plain productions.
//!
//! `symbols` defines what the operators stand for, `templates` handles parameterised nonterminals, `priorities` finds
//! what those name, `list_rules` knows the productions that lists have anyway, `gaps` makes layouts other than
//! `LAYOUT?`, `vetoes` what may not follow a production, and `entries` has the start symbols and tokens.

mod entries;
mod gaps;
mod list_rules;
mod margin;
mod priorities;
mod symbols;
mod templates;
mod vetoes;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use spinney_front::ast::{self, Attribute, Level, Operator, Sections, Term};
use spinney_front::{Diagnostic, Diagnostics, Kind, Sources, Span};
use spinney_tables::{Lexicon, Production, ProductionId, Rank, Shape, SymbolId, SymbolKind, TemplateId};

use self::list_rules::is_implied;
pub(crate) use self::priorities::{Chain, Member, Subject};
pub(crate) use self::templates::is_open;
use self::templates::{Head, Pattern};
use crate::{Declaration, Grammar, Options};

pub(crate) struct Settings<'a> {
    pub lexicon: Lexicon,
    pub stride: u32,
    /// The name of the top module.
    pub top: Span,
    pub options: &'a Options,
    pub sources: &'a Sources,
}

pub(crate) struct Lowered {
    pub grammar: Grammar,
    pub chains: Vec<Chain>,
    /// The symbols that are meant to be used: the entries, the declared start symbols, and layout.
    pub roots: Vec<SymbolId>,
}

struct Lowering<'a> {
    settings: Settings<'a>,
    grammar: Grammar,
    symbols: FxHashMap<(Level, Term), SymbolId>,
    productions: FxHashMap<(SymbolId, Vec<SymbolId>), ProductionId>,
    /// The operands of the lists that have productions or variables of their own.
    spliced: FxHashSet<(Level, Vec<Term>)>,
    patterns: BTreeMap<Head, Pattern>,
    templates: BTreeMap<Head, TemplateId>,
    /// Where the symbol being lowered is written.
    span: Option<Span>,
    diagnostics: Diagnostics,
}

pub(crate) fn run(sections: &Sections, settings: Settings<'_>, diagnostics: &mut Diagnostics) -> Option<Lowered> {
    let mut lowering = Lowering::new(sections, settings);
    for (level, production) in sections.productions.iter().filter(|(level, written)| !is_implied(*level, written)) {
        lowering.declare(*level, production);
    }
    sections.variables.iter().for_each(|(level, variable)| lowering.declare_variable(*level, variable));
    lowering.add_parentheses();
    let chains = lowering.chains(sections, diagnostics);
    for (level, restriction) in &sections.restrictions {
        restriction.symbols.iter().for_each(|symbol| lowering.restrict(*level, symbol, &restriction.lookaheads));
    }
    lowering.restrict_gaps();
    diagnostics.append(&mut lowering.diagnostics);
    let roots = lowering.add_entries(sections, diagnostics)?;
    lowering.expand_reachable().map_err(|error| diagnostics.push(error)).ok()?;
    lowering.mark_lexical_sorts();
    lowering.check_vetoes();
    diagnostics.append(&mut lowering.diagnostics);
    lowering.list_tokens(sections);
    Some(Lowered { grammar: lowering.grammar, chains, roots })
}

impl<'a> Lowering<'a> {
    fn new(sections: &Sections, settings: Settings<'a>) -> Self {
        let grammar = Grammar::new(settings.lexicon, settings.sources, settings.options);
        let spliced = spliced(sections);
        let (symbols, productions, patterns, templates, span, diagnostics) = Default::default();
        let mut lowering =
            Self { settings, grammar, symbols, productions, spliced, patterns, templates, span, diagnostics };
        lowering.note_patterns(sections);
        lowering
    }

    /// Adds a production as it is written in a section.
    fn declare(&mut self, level: Level, written: &ast::Production) -> ProductionId {
        let (symbols, result) = self.lower_sides(level, written);
        let id = self.add(result, symbols, Shape::Plain);
        let Grammar { syntax, origins, .. } = &mut self.grammar;
        let production = &mut syntax.productions[id];
        let declaration = &mut origins[production.origin];
        if declaration.span.is_none() {
            declaration.span = Some(written.span);
            declaration.is_spaced = production.symbols.len() > written.symbols.len();
            production.place =
                Some((written.span.file.0, self.settings.sources[written.span.file].line(written.span.start) as u32));
        }
        if declaration.labels.iter().all(Option::is_none) {
            let gaps = usize::from(production.symbols.len() > written.symbols.len());
            let labels =
                written.symbols.iter().flat_map(|symbol| [symbol.label.clone(), None].into_iter().take(1 + gaps));
            declaration.labels = labels.collect();
        }
        // Declarations of one production add up.
        declaration.template = declaration.template.take().or_else(|| written.template.clone());
        let (origin, known) = (production.origin, declaration.attributes.len());
        for attribute in &written.attributes {
            match attribute {
                _ if declaration.attributes.contains(attribute) => continue,
                Attribute::Constructor(name) if production.shape == Shape::Plain => {
                    production.shape = Shape::Constructor(name.as_str().into())
                }
                Attribute::Constructor(lost) => {
                    let kept = production
                        .constructor()
                        .filter(|_| self.settings.options.lint && !written.attributes.contains(&Attribute::Reject));
                    self.diagnostics
                        .extend(kept.map(|kept| lost_constructor(lost, written.span, kept, declaration.span)));
                }
                Attribute::Rule(name) => production.shape = Shape::Rule(name.as_str().into()),
                Attribute::Associativity(side) => declaration.associativities.push((*side, written.span.file)),
                Attribute::Reject => production.reject = true,
                Attribute::Prefer => production.rank = Rank::Prefer,
                Attribute::Avoid => production.rank = Rank::Avoid,
                Attribute::Other(text) => production.attributes.push(text.as_str().into()),
                _ => {}
            }
            declaration.attributes.push(attribute.clone());
        }
        let added = self.grammar.origins[origin].attributes[known..].to_vec();
        for attribute in added {
            match attribute {
                Attribute::Spacing(piece) => self.declare_spacing(level, written, origin, &piece),
                Attribute::Veto(tokens) => self.declare_veto(level, written, id, &tokens),
                Attribute::Other(name) => self.declare_margin(written, &name),
                _ => {}
            }
        }
        self.remember_pattern(level, written, id);
        let (result_level, term) = symbols::resolve(level, &written.result.term);
        if result_level == Level::Lexical && level == Level::Lexical && !written.attributes.contains(&Attribute::Reject)
        {
            self.inject(Level::Lexical, Level::ContextFree, term);
        }
        id
    }

    fn lower_sides(&mut self, level: Level, written: &ast::Production) -> (Vec<SymbolId>, SymbolId) {
        self.span = Some(written.result.span);
        let result = self.target(level, &written.result.term);
        let symbols = written.symbols.iter().map(|symbol| {
            self.span = Some(symbol.span);
            self.symbol(level, &symbol.term)
        });
        let symbols = symbols.collect();
        self.span = None;
        (self.spaced(level, symbols), result)
    }

    /// Adds `<A-LEX> -> <A-CF>` or the like.
    fn inject(&mut self, from: Level, to: Level, term: &Term) {
        let (inner, outer) = (self.symbol(from, term), self.target(to, term));
        if inner != outer {
            let id = self.add(outer, vec![inner], Shape::Plain);
            let side = |level| ast::Symbol::new(Term::Leveled(level, term.clone().into()), Span::default());
            let written = ast::Production {
                symbols: vec![side(from)],
                result: side(to),
                attributes: Vec::new(),
                template: None,
                span: Span::default(),
            };
            self.remember_pattern(Level::Kernel, &written, id);
        }
    }

    fn declare_variable(&mut self, level: Level, variable: &ast::Production) {
        let (level, term) = symbols::resolve(variable_level(level), &variable.result.term);
        let result = ast::Symbol::new(
            Term::Leveled(Level::Variable, Term::Leveled(level, term.clone().into()).into()),
            variable.result.span,
        );
        let id = self.declare(Level::Lexical, &ast::Production { result, ..variable.clone() });
        let (inner, outer) = (self.grammar.syntax.productions[id].result, self.target(level, term));
        self.add(outer, vec![inner], Shape::Plain);
    }

    /// SDF 1987: `"(" S ")" -> S` for each sort with a `par` function. Priorities keep the other functions out of it.
    fn add_parentheses(&mut self) {
        let Grammar { syntax, origins, .. } = &self.grammar;
        let marked = syntax
            .productions
            .iter()
            .filter(|production| origins[production.origin].attributes.contains(&Attribute::Par));
        for sort in marked.map(|production| production.result).collect::<Vec<_>>() {
            let [open, close] = ["(", ")"].map(|text| self.symbol(Level::Kernel, &Term::Literal(text.to_owned())));
            let symbols = self.spaced(Level::ContextFree, vec![open, sort, close]);
            let id = self.add(sort, symbols, Shape::Plain);
            let declaration = &mut self.grammar.origins[self.grammar.syntax.productions[id].origin];
            if declaration.span.is_none() {
                declaration.attributes = vec![Attribute::Bracket];
            }
        }
    }

    fn restrict(&mut self, level: Level, symbol: &ast::Symbol, lookaheads: &[Vec<spinney_tables::CharClass>]) {
        let id = self.symbol(level, &symbol.term);
        let restrictions = &mut self.grammar.syntax.symbols[id].restrictions;
        for lookahead in lookaheads {
            if !restrictions.contains(lookahead) {
                restrictions.push(lookahead.clone());
            }
        }
    }

    /// Adds a production, unless it is there.
    fn add(&mut self, result: SymbolId, symbols: Vec<SymbolId>, shape: Shape) -> ProductionId {
        *self.productions.entry((result, symbols)).or_insert_with_key(|(_, symbols)| {
            let origin = self.grammar.origins.push(Declaration::default());
            self.grammar.syntax.add_production(Production::new(result, symbols.clone(), shape, origin))
        })
    }

    fn has_layout(&self, level: Level) -> bool {
        level == Level::ContextFree && self.settings.lexicon == Lexicon::Characters
    }

    /// Puts `LAYOUT?` between the symbols of a context-free production.
    fn spaced(&mut self, level: Level, symbols: Vec<SymbolId>) -> Vec<SymbolId> {
        if !self.has_layout(level) || symbols.len() < 2 {
            return symbols;
        }
        let layout = self.optional_layout();
        symbols.into_iter().flat_map(|symbol| [layout, symbol]).skip(1).collect()
    }

    /// A context-free sort that is only ever its lexical namesake is a token, with no node around it.
    fn mark_lexical_sorts(&mut self) {
        let Grammar { syntax, symbols: sources, .. } = &mut self.grammar;
        for id in syntax.symbols.ids() {
            let is_namesake = |production: &Production| match production.symbols[..] {
                [only] => {
                    sources[only].level == Level::Lexical
                        && sources[only].term == sources[id].term
                        && production.shape == Shape::Plain
                }
                _ => false,
            };
            let mut productions = syntax.productions_of(id).filter(|production| !production.reject);
            let is_lexical = productions.next().is_some_and(is_namesake) && productions.next().is_none();
            drop(productions);
            if is_lexical && syntax.symbols[id].kind == SymbolKind::Sort && !syntax.symbols[id].is_pending() {
                syntax.symbols[id].kind = SymbolKind::Lexical;
            }
        }
        for id in syntax.symbols.ids() {
            if let Some(application) = syntax.symbols[id]
                .application
                .as_ref()
                .filter(|a| a.pending && syntax.symbols[id].productions.is_empty())
            {
                syntax.symbols[id].kind = syntax.symbols[syntax.templates[application.template].pattern].kind.clone();
            }
        }
    }
}

/// Productions with the same sides are one, and that has the first of their constructors.
fn lost_constructor(lost: &str, span: Span, kept: &str, first: Option<Span>) -> Diagnostic {
    Diagnostic::warning(
        Kind::LostConstructor,
        format!("no tree has `{lost}`, since its production is that of `{kept}`"),
    )
    .label(span, "")
    .label(first.filter(|&first| first != span), "the same symbols are declared here")
    .help("make their symbols differ, or remove one of the two")
}

/// The operands of the lists that have productions or variables of their own.
fn spliced(sections: &Sections) -> FxHashSet<(Level, Vec<Term>)> {
    let declared = sections.productions.iter().map(|(level, production)| (*level, production));
    let productions = declared.chain(sections.ranked()).filter(|&(level, production)| !is_implied(level, production));
    let variables = sections.variables.iter().map(|(level, variable)| (variable_level(*level), variable));
    let list = |(level, production): (Level, &ast::Production)| match symbols::resolve(level, &production.result.term) {
        (Level::Lexical, Term::Compound(Operator::List(_), operands)) => Some((Level::ContextFree, operands.clone())),
        (level, Term::Compound(Operator::List(_), operands)) => Some((level, operands.clone())),
        _ => None,
    };
    productions.chain(variables).filter_map(list).collect()
}

/// `variables` stand for context-free phrases, `lexical variables` for lexical ones.
fn variable_level(section: Level) -> Level {
    if section == Level::Lexical { Level::Lexical } else { Level::ContextFree }
}
