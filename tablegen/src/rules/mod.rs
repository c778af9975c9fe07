//! Lowers the normal form to the grammar that the LR automaton reads: rules over terminals and classes.

mod classes;
mod variants;
mod ways;

use spinney_tables::{Class, ClassId, GapId, IdVec, Rule, RuleId, Syntax, Terminal, TerminalId, ids};

use crate::layout::Gaps;
use crate::scan::expressions::Expression;
use crate::scan::patterns::Patterns;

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
}

/// Returns `None` if layout cannot be skipped: that would take too many rules, or two different gaps can meet.
pub(crate) fn lower(syntax: &Syntax, patterns: &mut Patterns<'_>, gaps: Gaps) -> Option<Grammar> {
    Some(classes::split(syntax, variants::expand(syntax, patterns, gaps)?))
}
