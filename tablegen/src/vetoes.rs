//! Settles in the tables what may not come after a rule, as far as its lookahead tells.
//!
//! With `{-/- "("}`, the rule is not reduced before the terminal `"("`. Before `"(*"`, a *suspect*, the engine looks at
//! the text. Before `"+"` it need not.

use spinney_normalizer::patterns::{Expression, Patterns};
use spinney_tables::{ConditionId, GapId, Production, Rule, SymbolId, Syntax, TerminalId};

use crate::layout::Gaps;
use crate::lr::Machine;
use crate::rules::Grammar;

pub(crate) struct Vetoes<'a> {
    pub syntax: &'a Syntax,
    pub grammar: &'a Grammar,
    pub gaps: Gaps,
}

impl Vetoes<'_> {
    pub fn of(&self, rule: &Rule) -> Option<SymbolId> {
        self.syntax.productions[rule.production?].veto
    }

    /// Takes from each reduction the lookahead before which it cannot hold.
    pub fn prune(&self, Machine { states, sets, .. }: &mut Machine) {
        for (rule, lookahead) in states.iter_mut().flat_map(|state| &mut state.reductions) {
            let (ends, veto) = (&self.grammar.final_ends[*rule], self.of(&self.grammar.rules[*rule]));
            if ends.is_empty() && veto.is_none() {
                continue;
            }
            let is_impossible = |terminal: &TerminalId| {
                !ends.is_empty() && !ends.contains(terminal) || veto.is_some_and(|veto| self.names(veto, *terminal))
            };
            let possible = sets.all[*lookahead].iter().copied().filter(|terminal| !is_impossible(terminal));
            *lookahead = sets.add(possible.collect());
        }
    }

    pub fn suspects(&self, patterns: &mut Patterns<'_>, veto: SymbolId) -> Vec<TerminalId> {
        let first = self.first_atoms(patterns, veto);
        let is_suspect = |&terminal: &TerminalId| {
            let own = patterns.expressions.first_atoms(self.grammar.tokens[terminal].expression);
            let starts_alike = own.iter().zip(&first).any(|(&own, &vetoed)| own && vetoed);
            starts_alike || terminal.is_end() || !self.shares_gap(veto, terminal)
        };
        self.grammar.tokens.ids().filter(is_suspect).collect()
    }

    /// For each atom but the end of the input, whether one of the veto's tokens may come next where it does.
    pub fn first_atoms(&self, patterns: &mut Patterns<'_>, veto: SymbolId) -> Vec<bool> {
        let tokens = self.tokens(veto).map(|token| patterns.approximate(token)).collect::<Option<Vec<_>>>();
        let all = &mut patterns.expressions;
        let any: Option<Expression> = tokens.map(|tokens| all.choice(tokens));
        match any.filter(|&any| all.nullable(any) == ConditionId::NEVER) {
            Some(any) => all.first_atoms(any),
            None => vec![true; patterns.alphabet.atoms - 1],
        }
    }

    fn tokens(&self, veto: SymbolId) -> impl Iterator<Item = SymbolId> {
        self.syntax.productions_of(veto).map(Production::vetoed)
    }

    fn names(&self, veto: SymbolId, terminal: TerminalId) -> bool {
        let symbol = self.grammar.tokens[terminal].stored.symbol;
        self.shares_gap(veto, terminal) && self.tokens(veto).any(|token| Some(token) == symbol)
    }

    /// Whether the terminal starts just where the veto's tokens would.
    fn shares_gap(&self, veto: SymbolId, terminal: TerminalId) -> bool {
        let skipped = |gap: GapId| self.syntax.gaps().nth(gap.0 as usize);
        let own = self.grammar.tokens[terminal].gap.and_then(skipped);
        match self.gaps {
            Gaps::Absent => true,
            Gaps::Skipped => self.syntax.productions_of(veto).all(|production| Some(production.symbols[0]) == own),
            Gaps::Parsed => false,
        }
    }
}
