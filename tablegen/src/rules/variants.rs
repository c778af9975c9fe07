//! Cuts the grammar off at its regular leaves, and takes the gaps out of it.
//!
//! Each terminal and each empty rule must then know which layout, if any, comes before it. So a symbol has a *variant*
//! for being entered loosely, after each gap, and one for being entered tightly. Where a kernel production puts
//! something right after a symbol, that symbol is also split by how it ends.

use rustc_hash::FxHashMap;
use spinney_normalizer::nullable;
use spinney_normalizer::patterns::{Expression, Patterns};
use spinney_tables::{
    ConditionId, FilterId, GapId, IdVec, Lexicon, ProductionId, SymbolId, SymbolKind, Syntax, Terminal, TerminalId, ids,
};

use super::ways::{Endings, Way, Ways};
use super::{ChoiceId, Next, Token};
use crate::layout::Gaps;

ids!(VariantId);

/// The most rules for one production.
const MOST_FORMS: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Variant {
    pub symbol: SymbolId,
    pub silent: bool,
    entry: Way,
    ends: Ways,
    form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Form {
    Productions,
    /// A token that may be empty: its terminal, or nothing.
    Token(Expression),
    /// Stands for a gap at either end of a production, so that the node's span includes it.
    Mark,
}

pub(super) struct Draft {
    pub variant: VariantId,
    pub production: Option<ProductionId>,
    pub body: Vec<Next>,
    pub condition: ConditionId,
    pub gap: Option<GapId>,
}

#[derive(Default)]
pub(super) struct Expanded {
    pub tokens: IdVec<TerminalId, Token>,
    pub variants: IdVec<VariantId, Variant>,
    pub choices: IdVec<ChoiceId, (VariantId, FilterId)>,
    /// Those of one variant stand together, in the order of the variants.
    pub drafts: Vec<Draft>,
    /// `A*` and its `A+`, which may stand wherever the first does.
    pub bypasses: Vec<(VariantId, VariantId)>,
    pub entries: Vec<VariantId>,
}

struct Expander<'a, 'b> {
    syntax: &'a Syntax,
    patterns: &'a mut Patterns<'b>,
    gaps: Gaps,
    /// The symbols of the gaps that are skipped.
    skipped: IdVec<GapId, SymbolId>,
    nullable: IdVec<SymbolId, bool>,
    endings: Endings,
    /// By symbol, by the way in, and by whether they are silent.
    terminals: FxHashMap<(SymbolId, Way, bool), TerminalId>,
    variants: FxHashMap<Variant, VariantId>,
    choices: FxHashMap<(VariantId, FilterId), ChoiceId>,
    /// For each variant, the nearest named symbol at or above it; none in layout.
    owners: IdVec<VariantId, Option<SymbolId>>,
    owner: Option<SymbolId>,
    out: Expanded,
}

pub(super) fn expand(syntax: &Syntax, patterns: &mut Patterns<'_>, gaps: Gaps) -> Option<Expanded> {
    let skipped: IdVec<GapId, SymbolId> = syntax.gaps().filter(|_| gaps == Gaps::Skipped).collect();
    let (terminals, variants, choices, owners, out) = Default::default();
    let mut expander = Expander {
        syntax,
        patterns,
        gaps,
        nullable: nullable(syntax),
        endings: Endings::new(syntax, &skipped),
        skipped,
        terminals,
        variants,
        choices,
        owners,
        owner: None,
        out,
    };
    expander.add_fixed_terminals();
    for entry in &syntax.entries {
        expander.owner = Some(entry.symbol);
        let variant = expander.variant(Variant {
            symbol: entry.symbol,
            silent: false,
            entry: None,
            ends: Ways::ANY,
            form: Form::Productions,
        });
        expander.out.entries.push(variant);
    }
    for id in (0..).map(VariantId) {
        if !expander.out.variants.has(id) {
            break;
        }
        expander.define(id)?;
    }
    Some(expander.out)
}

impl Expander<'_, '_> {
    /// The two ends of the input, and a lexer's tokens.
    fn add_fixed_terminals(&mut self) {
        let all = &mut self.patterns.expressions;
        let at_end = all.conditions.at_end();
        let expression = all.test(at_end);
        for gap in [None, Some(GapId::MAIN)] {
            self.out.tokens.push(Token {
                stored: Terminal { symbol: None, shown: None, silent: true },
                gap,
                expression,
            });
        }
        for &symbol in &self.syntax.tokens {
            let is_scanned = self.syntax.lexicon != Lexicon::Modes;
            let expression = is_scanned.then(|| self.patterns.exact(symbol)).flatten().unwrap_or(Expression::NOTHING);
            self.owner = Some(symbol);
            self.terminal(symbol, None, false, expression);
        }
    }

    fn terminal(&mut self, symbol: SymbolId, gap: Way, silent: bool, expression: Expression) -> TerminalId {
        let id = *self.terminals.entry((symbol, gap, silent)).or_insert_with(|| {
            let expression = self.patterns.expressions.without(expression, Expression::EMPTY);
            self.out.tokens.push(Token {
                stored: Terminal { symbol: Some(symbol), shown: None, silent },
                gap,
                expression,
            })
        });
        let shown = self.owner_of(symbol);
        let stored = &mut self.out.tokens[id].stored;
        stored.shown = stored.shown.or(shown);
        id
    }

    fn owner_of(&self, symbol: SymbolId) -> Option<SymbolId> {
        match self.syntax.symbols[symbol].kind {
            SymbolKind::Layout | SymbolKind::Variable => None,
            _ => self.owner.map(|owner| if self.syntax.is_named(symbol) { symbol } else { owner }),
        }
    }

    fn variant(&mut self, variant: Variant) -> VariantId {
        let owner = self.owner_of(variant.symbol);
        *self.variants.entry(variant).or_insert_with(|| {
            self.owners.push(owner);
            self.out.variants.push(variant)
        })
    }

    fn choice(&mut self, variant: Variant, filter: FilterId) -> Next {
        let variant = self.variant(variant);
        Next::Choice(*self.choices.entry((variant, filter)).or_insert_with(|| self.out.choices.push((variant, filter))))
    }

    /// What stands for a symbol in a rule; `None` if nothing can.
    fn next(&mut self, symbol: SymbolId, filter: FilterId, entry: Way, ends: Ways, silent: bool) -> Option<Next> {
        let own = &self.syntax.symbols[symbol];
        let possible = self.endings.of(symbol, entry);
        let ends = Some(if possible.is_within(ends) { Ways::ANY } else { ends }).filter(|_| possible.meets(ends))?;
        let silent = silent || own.kind == SymbolKind::Layout;
        let variant = |form| Variant { symbol, silent, entry, ends, form };
        let expression = match self.syntax.lexicon {
            // Where it is not skipped, only its veto makes it take all it can.
            _ if Some(symbol) == self.syntax.line_gap() => None,
            // A token has one rank, and no production that a filter could forbid.
            Lexicon::Characters if (own.kind.is_leaf() || silent) && own.rank.is_some() && filter == FilterId::OPEN => {
                self.patterns.token(symbol)
            }
            Lexicon::Characters => None,
            lexicon => match self.terminals.get(&(symbol, None, false)) {
                Some(&terminal) if matches!(lexicon, Lexicon::External | Lexicon::Modes) => {
                    return Some(Next::Terminal(terminal));
                }
                Some(_) => Some(self.patterns.exact(symbol).unwrap_or(Expression::NOTHING)),
                None => None,
            },
        };
        Some(match expression {
            None => self.choice(variant(Form::Productions), filter),
            Some(Expression::NOTHING) => return None,
            Some(expression) if self.patterns.expressions.nullable(expression) != ConditionId::NEVER => {
                self.choice(variant(Form::Token(expression)), FilterId::OPEN)
            }
            Some(_) if !ends.has(None) => return None,
            Some(expression) => Next::Terminal(self.terminal(symbol, entry, silent, expression)),
        })
    }

    fn define(&mut self, id: VariantId) -> Option<()> {
        let variant = self.out.variants[id];
        let Variant { symbol, entry, ends, .. } = variant;
        self.owner = self.owners[id];
        let draft = |body, condition| Draft { variant: id, production: None, body, condition, gap: entry };
        match variant.form {
            Form::Mark => self.out.drafts.push(draft(Vec::new(), ConditionId::ALWAYS)),
            Form::Token(expression) => {
                let all = &mut self.patterns.expressions;
                let (nullable, has_text) = (all.nullable(expression), all.first_atoms(expression).contains(&true));
                if ends.has(entry) {
                    self.out.drafts.push(draft(Vec::new(), nullable));
                }
                if ends.has(None) && has_text {
                    // A lexer has one terminal for each token; the rule then makes the leaf in its place.
                    let fixed = self
                        .terminals
                        .get(&(symbol, None, false))
                        .filter(|_| self.syntax.lexicon != Lexicon::Characters)
                        .copied();
                    fixed.into_iter().for_each(|terminal| self.out.tokens[terminal].stored.silent = true);
                    let terminal = fixed.unwrap_or_else(|| self.terminal(symbol, entry, true, expression));
                    self.out.drafts.push(draft(vec![Next::Terminal(terminal)], ConditionId::ALWAYS));
                }
            }
            Form::Productions => {
                let condition = self.patterns.restriction(symbol);
                for &production in &self.syntax.symbols[symbol].productions {
                    let bodies = self.bodies(variant, production)?;
                    if let Some(plus) = self.bypass(production, &bodies).filter(|_| condition == ConditionId::ALWAYS) {
                        self.out.bypasses.push((id, plus));
                        continue;
                    }
                    self.out.drafts.extend(
                        bodies.into_iter().map(|body| Draft { production: Some(production), ..draft(body, condition) }),
                    );
                }
            }
        }
        Some(())
    }

    /// `A+ -> A*` leaves no node, so it needs no reduction either. That would have to be decided before the end of the
    /// list is seen, and would fork at every item of a list that may end in a separator.
    fn bypass(&self, production: ProductionId, bodies: &[Vec<Next>]) -> Option<VariantId> {
        let production = &self.syntax.productions[production];
        let [[Next::Choice(plus)]] = bodies.iter().map(Vec::as_slice).collect::<Vec<_>>()[..] else { return None };
        let is_forbidden = || self.syntax.filters.iter().any(|filter| filter.contains(&production.origin));
        // An empty `A+` competes with the empty `A*`, in a node that both must share.
        (self.syntax.is_list_chain(production) && !self.nullable[production.symbols[0]] && !is_forbidden())
            .then(|| self.out.choices[*plus].0)
    }

    /// Whether a symbol is a gap that no rule has.
    fn is_taken_out(&self, symbol: SymbolId) -> bool {
        self.gaps != Gaps::Parsed && self.syntax.is_gap(symbol)
    }

    /// The way in that a gap makes.
    fn way_after(&self, gap: SymbolId) -> Way {
        self.skipped.ids().find(|&id| self.skipped[id] == gap)
    }

    /// The ways that may come right before a gap. `LAYOUT?` ends in the same place with a line gap before it as
    /// without.
    fn absorbed_by(&self, gap: SymbolId) -> Ways {
        let line_gap = self.syntax.line_gap().filter(|_| Some(gap) == self.syntax.layout);
        let ways = [gap].into_iter().chain(line_gap).map(|own| Ways::only(self.way_after(own)));
        ways.fold(Ways::TIGHT, Ways::with)
    }

    fn mark(&mut self, gap: SymbolId, entry: Way) -> Next {
        self.choice(Variant { symbol: gap, silent: true, entry, ends: Ways::ANY, form: Form::Mark }, FilterId::OPEN)
    }

    fn bodies(&mut self, variant: Variant, id: ProductionId) -> Option<Vec<Vec<Next>>> {
        let (production, kind) = (&self.syntax.productions[id], &self.syntax.symbols[variant.symbol].kind);
        let (is_entry, silent) = (*kind == SymbolKind::Start, variant.silent || kind.is_leaf());
        let ends = if production.reject { Ways::ANY } else { variant.ends };
        let last = production.symbols.len().wrapping_sub(1);
        // Each body so far, and the gap that has been passed since its last terminal.
        let mut bodies = vec![(Vec::new(), variant.entry)];
        for (position, &symbol) in production.symbols.iter().enumerate() {
            let mut longer = Vec::new();
            for (mut body, way) in bodies {
                if self.is_taken_out(symbol) {
                    let after = self.way_after(symbol);
                    if way.is_some() && way != after {
                        return None;
                    }
                    let is_marked = after.is_some() && !is_entry;
                    body.extend((is_marked && position == 0).then(|| self.mark(symbol, way)));
                    body.extend((is_marked && position == last).then(|| self.mark(symbol, after)));
                    longer.push((body, after));
                    continue;
                }
                // The ways in which the symbol is to end, each with the way into what follows it.
                let splits: Vec<(Ways, Way)> = match production.symbols.get(position + 1) {
                    None if !is_entry => vec![(ends, None)],
                    Some(&gap) if self.is_taken_out(gap) => self
                        .endings
                        .of(symbol, way)
                        .is_within(self.absorbed_by(gap))
                        .then(|| vec![(Ways::ANY, None)])?,
                    _ => self.endings.all.iter().map(|&way| (Ways::only(way), way)).collect(),
                };
                for (ends, after) in splits {
                    let next = self.next(symbol, production.filter(position), way, ends, silent);
                    longer.extend(next.map(|next| ([&body[..], &[next]].concat(), after)));
                }
            }
            bodies = Some(longer).filter(|longer| longer.len() <= MOST_FORMS)?;
        }
        if production.symbols.last().is_none_or(|&symbol| self.is_taken_out(symbol)) {
            bodies.retain(|&(_, way)| ends.has(way));
        }
        for (body, way) in bodies.iter_mut().filter(|_| is_entry) {
            body.push(Next::Terminal(match *way {
                None => TerminalId::END,
                Some(GapId::MAIN) => TerminalId::END_AFTER_LAYOUT,
                Some(_) => return None,
            }));
        }
        Some(bodies.into_iter().map(|(body, _)| body).collect())
    }
}
