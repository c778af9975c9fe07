//! Operators that nothing tells how to nest.

use spinney_front::{Diagnostic, Kind};
use spinney_tables::{Production, Rank, Side};

use super::{Linter, once_a_place};
use crate::bans::Forbidden;

impl Linter<'_> {
    pub(super) fn check_operators(&mut self, forbidden: &Forbidden) {
        let (syntax, origins) = (&self.grammar.syntax, &self.grammar.origins);
        let bans = |parent: &Production, position, child: &Production| {
            let side = if position == 0 { Side::Left } else { Side::Right };
            forbidden.has(parent.origin, position, child.origin) || syntax.is_misuse(parent.origin, side, child.origin)
        };
        // `p` ends in the sort and `q` starts with it, so either can be the child of the other.
        let clash = |p: &Production, q: &Production| {
            p.symbols.last() == Some(&p.result)
                && q.symbols[0] == q.result
                && !bans(p, p.symbols.len() - 1, q)
                && !bans(q, 0, p)
        };
        let mut is_new = once_a_place();
        for sort in syntax.symbols.ids().filter(|&sort| self.used[sort] && !syntax.symbols[sort].kind.is_leaf()) {
            let is_operator = |p: &&Production| {
                let is_open = p.symbols.len() > 1 && (p.symbols[0] == sort || p.symbols.last() == Some(&sort));
                is_open && !p.reject && p.rank == Rank::Neutral && p.place.is_some()
            };
            let operators: Vec<&Production> = syntax.productions_of(sort).filter(is_operator).collect();
            for (index, &p) in operators.iter().enumerate() {
                let (text, span) = (syntax.describe(p), origins[p.origin].span);
                if clash(p, p) && is_new(span.zip(span)) {
                    let warning = Diagnostic::warning(
                        Kind::MissingPriority,
                        format!("the operator `{text}` has no associativity"),
                    );
                    let help = format!("add `left`, `right` or `non-assoc`: `{text} {{left}}`");
                    self.diagnostics.push(warning.label(span, "so two of them in a row are ambiguous").help(help));
                }
                if let Some(&q) = operators[..index].iter().find(|&&q| clash(p, q) || clash(q, p))
                    && is_new(span.zip(origins[q.origin].span))
                {
                    let other = syntax.describe(q);
                    let warning = Diagnostic::warning(
                        Kind::MissingPriority,
                        format!("no priority relates `{text}` and `{other}`"),
                    );
                    let [high, low] = [p, q].map(|production| syntax.mention(production, syntax.notation_of(p)));
                    let help = format!(
                        "add this, or the other order, with the tighter one first: `context-free priorities {high} > {low}`"
                    );
                    self.diagnostics.push(
                        warning
                            .label(span, "this operator")
                            .label(origins[q.origin].span, "is ambiguous next to this one")
                            .help(help),
                    );
                }
            }
        }
    }
}
