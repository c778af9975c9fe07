//! Finds the productions that priorities name.

use spinney_front::ast::{self, Associativity, Level};
use spinney_front::{Diagnostic, Diagnostics, Kind, Span};
use spinney_tables::ProductionId;

use super::Lowering;
use super::list_rules::ListRule;
use crate::lint::closest;

/// A group of a priority chain.
pub(crate) struct Group {
    pub members: Vec<Member>,
    pub associativity: Option<Associativity>,
    /// Positions in the normal form.
    pub positions: Option<Vec<usize>>,
    pub non_transitive: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub subject: Subject,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Subject {
    Production(ProductionId),
    /// One of the absent productions, by its index. It only links what is above it to what is below.
    Absent(usize),
}

impl Lowering<'_> {
    pub(super) fn group(
        &mut self,
        level: Level,
        group: &ast::Group,
        absent: &[(Level, ast::Production)],
        diagnostics: &mut Diagnostics,
    ) -> Group {
        let mut members = Vec::new();
        for written in &group.productions {
            let member = |subject| Member { subject, span: written.span };
            match absent.iter().position(|(own, other)| *own == level && other.has_sides_of(written)) {
                Some(index) => members.push(member(Subject::Absent(index))),
                None => members
                    .extend(self.named(level, written, diagnostics).into_iter().map(Subject::Production).map(member)),
            }
        }
        let scale = if self.has_layout(level) { 2 } else { 1 };
        let positions = group
            .arguments
            .as_ref()
            .map(|arguments| arguments.iter().map(|&at| (at as usize).saturating_mul(scale)).collect());
        Group { members, associativity: group.associativity, positions, non_transitive: group.non_transitive }
    }

    /// A production that only a priority mentions is declared by it, as in the reference tools.
    fn named(&mut self, level: Level, written: &ast::Production, diagnostics: &mut Diagnostics) -> Vec<ProductionId> {
        if let Some(rule) = ListRule::of(level, written) {
            let declared = rule.is_declared().then(|| self.declare(level, written));
            return declared.into_iter().chain([self.counterpart(&rule)]).collect();
        }
        let (symbols, result) = self.lower_sides(level, written);
        if !self.productions.contains_key(&(result, symbols)) && self.settings.options.lint {
            let syntax = &self.grammar.syntax;
            let others = syntax.productions_of(result).filter(|p| p.place.is_some()).map(|p| syntax.describe(p));
            let help = match closest(&written.to_string(), others) {
                Some(other) => {
                    format!("did you mean `{other}`? If not, declare the production in a syntax section too")
                }
                None => "declare the production in a syntax section too, or remove it here".to_owned(),
            };
            let message = format!("no syntax section has the production `{written}`");
            let warning = Diagnostic::warning(Kind::UnknownPriority, message);
            diagnostics.push(warning.label(written.span, "so this priority adds it to the grammar").help(help));
        }
        vec![self.declare(level, written)]
    }
}
