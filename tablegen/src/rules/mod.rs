//! Lowers the normal form to the grammar that the LR automaton reads: rules over terminals and classes.

mod classes;
mod variants;
mod ways;

use spinney_normalizer::patterns::{Expression, Patterns};
use spinney_tables::{
    CharClass, Class, ClassId, ConditionId, GapId, IdVec, Lexicon, Rule, RuleId, SymbolKind, Syntax, Terminal,
    TerminalId, ids,
};

use crate::layout::Gaps;

ids!(
    /// The classes that a filter allows of one symbol.
    ChoiceId
);

/// What stands at one place of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Next {
    Terminal(TerminalId),
    Choice(ChoiceId),
}

pub(crate) struct Token {
    pub stored: Terminal,
    /// The gap that it lies after, if it is loose.
    pub gap: Option<GapId>,
    /// It matches nothing empty, unless it is the end of the input.
    pub expression: Expression,
}

pub(crate) struct Grammar {
    pub tokens: IdVec<TerminalId, Token>,
    pub rules: IdVec<RuleId, Rule>,
    pub bodies: IdVec<RuleId, Vec<Next>>,
    pub classes: IdVec<ClassId, Class>,
    pub class_rules: IdVec<ClassId, Vec<RuleId>>,
    pub choices: IdVec<ChoiceId, Vec<ClassId>>,
    /// The rules of each entry.
    pub entries: Vec<Vec<RuleId>>,
    /// For an empty rule that holds only at the end of the input, the terminals that can follow it; else none.
    pub final_ends: IdVec<RuleId, Vec<TerminalId>>,
}

/// Returns `None` if layout cannot be skipped: that would take too many rules, or two different gaps can meet.
pub(crate) fn lower(syntax: &Syntax, patterns: &mut Patterns<'_>, gaps: Gaps) -> Option<Grammar> {
    let mut grammar = classes::split(syntax, variants::expand(syntax, patterns, gaps)?);
    let at_end = patterns.expressions.conditions.at_end();
    grammar.final_ends = grammar.rules.iter().map(|rule| final_ends(syntax, rule, at_end, gaps)).collect();
    Some(grammar)
}

/// A line may end in "a line feed, or the end of the input". Were the second just an empty rule, whatever starts a line
/// would be lookahead wherever a line can end.
fn final_ends(syntax: &Syntax, rule: &Rule, at_end: ConditionId, gaps: Gaps) -> Vec<TerminalId> {
    if rule.production.is_some_and(|id| syntax.symbols[syntax.productions[id].result].kind == SymbolKind::End) {
        return vec![TerminalId::END];
    }
    let anything = SymbolKind::Class(CharClass::default().complement());
    let veto = rule.production.and_then(|id| syntax.productions[id].veto);
    let vetoes_anything = veto.into_iter().flat_map(|veto| syntax.productions_of(veto)).any(|own| {
        let is_past_gap = gaps == Gaps::Absent
            || rule.gap.is_some() && [syntax.layout, syntax.line_gap()].contains(&Some(own.symbols[0]));
        is_past_gap && syntax.symbols[own.vetoed()].kind == anything
    });
    let is_final = rule.places.is_empty() && (rule.condition == at_end || vetoes_anything);
    match rule.gap {
        _ if !is_final || syntax.lexicon != Lexicon::Characters => Vec::new(),
        None if gaps == Gaps::Skipped => vec![TerminalId::END, TerminalId::END_AFTER_LAYOUT],
        None => vec![TerminalId::END],
        Some(GapId::MAIN) => vec![TerminalId::END_AFTER_LAYOUT],
        Some(gap) if syntax.gaps().nth(gap.0 as usize) == syntax.line_gap() => {
            vec![TerminalId::END, TerminalId::END_AFTER_LAYOUT]
        }
        Some(_) => Vec::new(),
    }
}
