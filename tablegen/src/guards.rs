//! Finds the shifts that a layout constraint can forbid at once, because the terminal starts a child that it measures.
//!
//! In the state `Stmt+ = Stmt+ . Stmt`, with `align-list`, that is the shift of whatever starts a statement. In
//! `Def = Decorator* . "def" Id` it is too, since `"def"` may be the start of a statement.

use std::collections::BTreeMap;

use spinney_tables::{IdVec, RuleId, Sight, SymbolId, SymbolKind, Syntax, TerminalId};

use crate::lr::{self, Items};
use crate::rules::{Grammar, Next};

pub(crate) struct Guards<'a> {
    syntax: &'a Syntax,
    grammar: &'a Grammar,
    items: Items,
    sights: IdVec<SymbolId, Sight>,
}

/// Kernel items, and the terminals that the next places of just those can start with.
pub(crate) type Guarded = BTreeMap<Vec<(RuleId, u32)>, Vec<TerminalId>>;

impl<'a> Guards<'a> {
    /// None if the grammar has no constraints.
    pub fn new(syntax: &'a Syntax, grammar: &'a Grammar) -> Option<Self> {
        syntax.productions.iter().find(|production| !production.constraints.is_empty())?;
        Some(Self { syntax, grammar, items: Items::new(grammar), sights: syntax.sights() })
    }

    pub fn of(&self, state: &lr::State) -> Guarded {
        let mut starting: BTreeMap<TerminalId, Vec<(RuleId, u32)>> = BTreeMap::new();
        for &(rule, dot) in &state.items {
            for terminal in self.items.first_of_place(self.grammar, rule, dot) {
                starting.entry(terminal).or_default().push((rule, dot));
            }
        }
        let mut guarded = Guarded::new();
        for (terminal, items) in starting {
            let is_shifted = state.shifts.binary_search_by_key(&terminal, |shift| shift.0).is_ok();
            let is_token = !self.grammar.tokens[terminal].stored.silent;
            if is_shifted && is_token && items.iter().all(|&(rule, dot)| self.is_watched(rule, dot as usize)) {
                guarded.entry(items).or_default().push(terminal);
            }
        }
        guarded
    }

    /// Whether the first token of a place may be a corner that some constraint measures.
    fn is_watched(&self, rule: RuleId, dot: usize) -> bool {
        let Some(production) = self.grammar.rules[rule].production.map(|id| &self.syntax.productions[id]) else {
            return false;
        };
        let is_visible = |next: &&Next| match **next {
            Next::Terminal(terminal) => !self.grammar.tokens[terminal].stored.silent,
            Next::Choice(choice) => self.grammar.choices[choice].iter().any(|&own| !self.grammar.classes[own].silent),
        };
        let child = self.grammar.bodies[rule][..dot].iter().filter(is_visible).count();
        let children: Vec<SymbolId> = self.syntax.visible(production).collect();
        let is_start = self.syntax.symbols[production.result].kind == SymbolKind::Start;
        let may_be_first = !is_start
            && !production.ignores_layout
            && children.iter().take(child).all(|&own| self.sights[own].is_hollow);
        children.get(child).is_some_and(|&next| self.sights[next].hiding_depth == 0)
            && (production.measures(child as u32) || may_be_first)
    }
}
