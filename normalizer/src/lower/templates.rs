//! Parameterised nonterminals: expands those that the entries reach, or leaves templates for the GLL engine.
//!
//! Either way the *pattern*, `P[[$0, $1]]`, is lowered like any sort, and instances copy its productions and origins.

use spinney_front::ast::{self, Level, Operator, Sections, Term};
use spinney_front::{Diagnostic, Kind};
use spinney_tables::{Application, Production, ProductionId, SymbolId, Template, TemplateId};

use super::Lowering;
use super::symbols::resolve;
use crate::expand_imports::is_bounded;

/// What is applied, at which level, to how many operands.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Head {
    Named(Level, String, usize),
    Operator(Level, Operator, usize),
}

/// The productions of a parameterised nonterminal: each as written, and as lowered for the pattern.
pub(super) type Pattern = Vec<(Level, ast::Production, ProductionId)>;

fn head(level: Level, term: &Term) -> Option<Head> {
    match resolve(level, term) {
        (Level::Variable, _) => None,
        (level, Term::Applied(name, operands)) => Some(Head::Named(level, name.clone(), operands.len())),
        (level, Term::Compound(operator, operands)) if !operands.is_empty() => {
            Some(Head::Operator(level, *operator, operands.len()))
        }
        _ => None,
    }
}

pub(crate) fn is_open(term: &Term) -> bool {
    term.any(&mut |part| matches!(part, Term::Parameter(_)))
}

impl Lowering<'_> {
    /// Notes which names are parameterised nonterminals, before any use of them is lowered.
    pub(super) fn note_patterns(&mut self, sections: &Sections) {
        for (level, production) in
            sections.productions.iter().filter(|(_, production)| is_open(&production.result.term))
        {
            let levels = [Some(*level), (*level == Level::Lexical).then_some(Level::ContextFree)];
            let heads = levels.into_iter().flatten().filter_map(|level| head(level, &production.result.term));
            self.patterns.extend(heads.map(|head| (head, Pattern::new())));
        }
    }

    pub(super) fn remember_pattern(&mut self, level: Level, written: &ast::Production, id: ProductionId) {
        let pattern = head(level, &written.result.term)
            .filter(|_| is_open(&written.result.term))
            .and_then(|head| self.patterns.get_mut(&head));
        if let Some(pattern) = pattern.filter(|pattern| pattern.iter().all(|known| known.2 != id)) {
            pattern.push((level, written.clone(), id));
        }
    }

    fn pattern_term(&self, term: &Term) -> Term {
        let mut pattern = term.clone();
        (0..)
            .zip(pattern.operands_mut())
            .for_each(|(index, operand)| *operand = Term::Parameter(index * self.settings.stride));
        pattern
    }

    /// For the GLL engine: a term as a template with arguments.
    pub(super) fn application(&mut self, level: Level, term: &Term) -> Option<Application> {
        if self.settings.options.instances.is_some() || self.patterns.is_empty() {
            return None;
        }
        let head = head(level, term)?;
        let (is_defined, is_helper) =
            (self.patterns.contains_key(&head), matches!(head, Head::Operator(_, Operator::Alternative, 1)));
        if is_helper || matches!(head, Head::Named(..)) && !is_defined && !is_open(term) {
            return None;
        }
        let levels = [level, Level::Lexical].into_iter().take(self.settings.stride as usize);
        let operands = term.operands().iter().flat_map(|operand| levels.clone().map(move |level| (level, operand)));
        let arguments = operands.map(|(level, operand)| self.symbol(level, operand)).collect();
        let template = self.template(head, level, term);
        Some(Application { template, arguments, pending: is_defined && !is_open(term) })
    }

    fn template(&mut self, head: Head, level: Level, term: &Term) -> TemplateId {
        if let Some(&known) = self.templates.get(&head) {
            return known;
        }
        let id = self.grammar.syntax.templates.push(Template { pattern: SymbolId(0) });
        self.templates.insert(head, id);
        self.grammar.syntax.templates[id].pattern = self.symbol(level, &self.pattern_term(term));
        id
    }

    /// For the LR engine: gives each instance that an entry or layout reaches the productions of its pattern.
    pub(super) fn expand_reachable(&mut self) -> Result<(), Diagnostic> {
        let Some(most) = self.settings.options.instances.filter(|_| !self.patterns.is_empty()) else { return Ok(()) };
        let syntax = &self.grammar.syntax;
        // Depth first, so that a growing chain passes the bound at once. Each has the instance that led to it.
        let mut pending: Vec<(SymbolId, Option<SymbolId>)> =
            syntax.entries.iter().map(|e| e.symbol).chain(syntax.layouts()).map(|s| (s, None)).collect();
        let mut causes = rustc_hash::FxHashMap::default();
        let mut instances = 0;
        while let Some((id, cause)) = pending.pop() {
            if causes.contains_key(&id) {
                continue;
            }
            causes.insert(id, cause);
            let (level, term) = (self.grammar.symbols[id].level, self.grammar.symbols[id].term.clone());
            let pattern = head(level, &term).and_then(|head| self.patterns.get(&head).cloned());
            if let Some(pattern) = &pattern {
                instances += 1;
                if !is_bounded(&term) || instances > most {
                    let chain: Vec<SymbolId> = std::iter::successors(Some(id), |id| causes[id]).collect();
                    return Err(self.endless(&chain, pattern, !is_bounded(&term)));
                }
                self.instantiate(id, level, &term, pattern);
            }
            let below = self.grammar.syntax.productions_of(id).flat_map(|own| own.symbols.iter().chain(&own.veto));
            pending.extend(below.map(|&symbol| (symbol, pattern.as_ref().map(|_| id).or(cause))));
        }
        Ok(())
    }

    fn instantiate(&mut self, id: SymbolId, level: Level, term: &Term, pattern: &Pattern) {
        let stride = self.settings.stride;
        for (level, written, original) in pattern {
            let symbols = written.symbols.iter().map(|symbol| {
                let mut instance = symbol.term.clone();
                instance.replace(&mut |part| match part {
                    Term::Parameter(index) => term.operands().get((index / stride) as usize).cloned(),
                    _ => None,
                });
                self.span = Some(symbol.span).filter(|span| span.start < span.end);
                self.symbol(*level, &instance)
            });
            let symbols = symbols.collect();
            let symbols = self.spaced(*level, symbols);
            let production = Production { result: id, symbols, ..self.grammar.syntax.productions[*original].clone() };
            self.grammar.syntax.add_production(production);
        }
        let pattern = self.symbol(level, &self.pattern_term(term));
        let restrictions = self.grammar.syntax.symbols[pattern].restrictions.clone();
        self.grammar.syntax.symbols[id].restrictions.extend(restrictions);
    }

    /// `chain` has the last instance first.
    fn endless(&self, chain: &[SymbolId], pattern: &Pattern, grows: bool) -> Diagnostic {
        let Term::Applied(name, _) = &self.grammar.symbols[chain[0]].term else {
            unreachable!("only applications have patterns")
        };
        let most = self.settings.options.instances.unwrap_or_default();
        let error = if grows {
            Diagnostic::error(
                Kind::EndlessExpansion,
                format!("`{name}` has no end of instances, so it has no LR table"),
            )
        } else {
            Diagnostic::error(
                Kind::Limit,
                format!("`{name}` takes the grammar past the limit of {most} instances for LR tables"),
            )
        };
        let names: Vec<&str> = chain.iter().rev().take(4).map(|&id| &*self.grammar.syntax.symbols[id].name).collect();
        let span = self.grammar.symbols[chain[0]].span.or(pattern.first().map(|production| production.1.span));
        error
            .label(span, if grows { "this makes a larger instance each time" } else { "the limit is passed here" })
            .note(format!("{}\nneeds …", names.join("\nneeds ")))
            .help("use the GLL engine, which instantiates on demand: `--engine gll`, or `Grammar::engine(Engine::Gll)`")
    }
}
