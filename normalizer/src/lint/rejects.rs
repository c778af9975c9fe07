//! Rejects that need their own sort, and those that priorities keep from a production that may match the same text.

use spinney_front::{Diagnostic, Kind};
use spinney_tables::{CharClass, Cohort, IdVec, Production, SymbolId, SymbolKind, Syntax};

use super::{Linter, once_a_place};
use crate::nullable;
use crate::unroll_rejects::circles;

const MOST_SHOWN: usize = 3;

/// What is cheap to know of the texts of a production.
struct Outline {
    first: CharClass,
    last: CharClass,
    anywhere: CharClass,
    /// Each text has a character from each of these.
    required: Vec<CharClass>,
}

impl Linter<'_> {
    pub(super) fn check_circular_rejects(&mut self) {
        let syntax = &self.grammar.syntax;
        let rejects = circles(syntax).into_iter().flat_map(|circle| circle.rejects).map(|id| &syntax.productions[id]);
        let mut is_new = once_a_place();
        for reject in rejects.filter(|reject| self.used[reject.result]) {
            let (name, span) = (&syntax.symbols[reject.result].name, self.grammar.origins[reject.origin].span);
            let warning = Diagnostic::warning(
                Kind::CircularReject,
                format!("this reject of `{name}` can match by way of `{name}` itself"),
            )
            .label(span, "so it removes all that it would match if it were not there")
            .help("reject only the texts that are to go, by symbols that do not lead back to this sort");
            self.diagnostics.extend(is_new(span).then_some(warning));
        }
    }

    pub(super) fn check_rejects(&mut self) {
        let syntax = &self.grammar.syntax;
        let is_confined = |production: &Production| production.reject && production.cohort != Cohort::WHOLE;
        let sorts =
            syntax.symbols.ids().filter(|&sort| self.used[sort] && syntax.productions_of(sort).any(is_confined));
        let span = |production: &Production| self.grammar.origins[production.origin].span;
        let nullable = nullable(syntax);
        let mut is_new = once_a_place();
        for sort in sorts {
            let outlined = syntax.productions_of(sort).map(|p| (p, Outline::of(syntax, &nullable, p)));
            let (rejects, others): (Vec<_>, Vec<_>) = outlined.partition(|(production, _)| production.reject);
            for (reject, outline) in &rejects {
                let spared =
                    others.iter().filter(|(other, own)| other.cohort != reject.cohort && own.may_meet(outline));
                let spared: Vec<&Production> = spared.map(|&(other, _)| other).collect();
                let Some(first) = spared.first().filter(|_| is_new(span(reject))) else { continue };
                let more = if spared.len() > 1 { format!(", and {} more", spared.len() - 1) } else { String::new() };
                let message = format!("this reject does not reach `{}`{more}", syntax.describe(first));
                let mut warning = Diagnostic::warning(Kind::PartialReject, message).label(span(reject), "");
                for other in spared.iter().take(MOST_SHOWN) {
                    warning = warning.label(span(other), "keeps any text that both match");
                }
                let name = &syntax.symbols[sort].name;
                let reason =
                    format!("priorities forbid just one of the two as the first child of a left-recursive `{name}`");
                let help = "to reach a production, the reject must be forbidden as a first child in the same places";
                self.diagnostics.push(warning.note(reason).help(help));
            }
        }
    }
}

impl Outline {
    fn of(syntax: &Syntax, nullable: &IdVec<SymbolId, bool>, production: &Production) -> Self {
        let is_solid = |symbol: &SymbolId| !nullable[*symbol];
        let is_exact = |symbol: &&SymbolId| {
            matches!(syntax.symbols[**symbol].kind, SymbolKind::Literal | SymbolKind::Class(_)) && is_solid(symbol)
        };
        let required = production.symbols.iter().filter(is_exact);
        Self {
            first: characters(syntax, &production.symbols, |symbols| {
                &symbols[..symbols.iter().position(is_solid).map_or(symbols.len(), |at| at + 1)]
            }),
            last: characters(syntax, &production.symbols, |symbols| {
                &symbols[symbols.iter().rposition(is_solid).unwrap_or(0)..]
            }),
            anywhere: characters(syntax, &production.symbols, |symbols| symbols),
            required: required.map(|&symbol| characters(syntax, &[symbol], |symbols| symbols)).collect(),
        }
    }

    /// False only if the two have no text in common but the empty one.
    fn may_meet(&self, other: &Self) -> bool {
        let overlap = |a: &CharClass, b: &CharClass| !a.intersection(b).is_empty();
        let fits = |a: &Self, b: &Self| a.required.iter().all(|class| overlap(class, &b.anywhere));
        overlap(&self.first, &other.first) && overlap(&self.last, &other.last) && fits(self, other) && fits(other, self)
    }
}

/// The characters that are found by going down from `symbols` into the `part` of each production.
fn characters(syntax: &Syntax, symbols: &[SymbolId], part: impl Fn(&[SymbolId]) -> &[SymbolId]) -> CharClass {
    let mut seen = syntax.symbols.parallel(false);
    let mut pending = part(symbols).to_vec();
    let mut ranges = Vec::new();
    while let Some(symbol) = pending.pop() {
        if std::mem::replace(&mut seen[symbol], true) {
            continue;
        }
        match &syntax.symbols[symbol].kind {
            SymbolKind::Class(class) => ranges.extend(class.ranges()),
            SymbolKind::Enclosure(_) => ranges.push((0, CharClass::TOP)),
            // Nothing is known of what a parameter stands for, or a lexer delivers.
            SymbolKind::Parameter(_) | SymbolKind::Lexical if syntax.symbols[symbol].productions.is_empty() => {
                ranges.push((0, CharClass::TOP));
            }
            _ => pending.extend(syntax.productions_of(symbol).filter(|p| !p.reject).flat_map(|p| part(&p.symbols))),
        }
    }
    CharClass::new(ranges)
}
