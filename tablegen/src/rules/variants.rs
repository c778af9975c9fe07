//! Cuts the grammar off at its regular leaves, and takes `LAYOUT?` out of it.
//!
//! Each terminal and each empty rule must then know whether layout comes before it. So a symbol has a *variant* for
//! being entered loosely, after `LAYOUT?`, and one for being entered tightly. Where a kernel production puts something
//! right after a symbol, that symbol is also split by how it ends.

use rustc_hash::FxHashMap;
use spinney_normalizer::nullable;
use spinney_tables::{
    ConditionId, FilterId, IdVec, Lexicon, ProductionId, SymbolId, SymbolKind, Syntax, Terminal, TerminalId, ids,
};

use super::{ChoiceId, Next, Token};
use crate::layout::Gaps;
use crate::scan::expressions::Expression;
use crate::scan::patterns::Patterns;

ids!(VariantId);

/// The most rules for one production.
const MOST_FORMS: usize = 256;

// Sets of the ways to end.
const TIGHT: u8 = 1;
const LOOSE: u8 = 2;
const EITHER: u8 = TIGHT | LOOSE;

fn way(loose: bool) -> u8 {
    if loose { LOOSE } else { TIGHT }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Variant {
    pub symbol: SymbolId,
    pub silent: bool,
    loose: bool,
    ends: u8,
    form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Form {
    Productions,
    /// A token that may be empty: its terminal, or nothing.
    Token(Expression),
    /// Stands for `LAYOUT?` at either end of a production, so that the node's span includes it.
    Mark,
}

pub(super) struct Draft {
    pub variant: VariantId,
    pub production: Option<ProductionId>,
    pub body: Vec<Next>,
    pub condition: ConditionId,
    pub loose: bool,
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
    /// `LAYOUT?`, unless it is parsed like any symbol.
    gap: Option<SymbolId>,
    skips: bool,
    nullable: IdVec<SymbolId, bool>,
    /// How each symbol can end, when entered tightly and when entered loosely.
    endings: IdVec<SymbolId, [u8; 2]>,
    terminals: FxHashMap<(SymbolId, bool, bool), TerminalId>,
    variants: FxHashMap<Variant, VariantId>,
    choices: FxHashMap<(VariantId, FilterId), ChoiceId>,
    /// For each variant, the nearest named symbol at or above it; none in layout.
    owners: IdVec<VariantId, Option<SymbolId>>,
    owner: Option<SymbolId>,
    out: Expanded,
}

pub(super) fn expand(syntax: &Syntax, patterns: &mut Patterns<'_>, gaps: Gaps) -> Option<Expanded> {
    let gap = syntax.layout.filter(|_| syntax.lexicon == Lexicon::Characters && gaps != Gaps::Parsed);
    let (terminals, variants, choices, owners, out) = Default::default();
    let (skips, endings) = (gaps == Gaps::Skipped, syntax.symbols.parallel([TIGHT; 2]));
    let mut expander = Expander {
        syntax,
        patterns,
        gap,
        skips,
        nullable: nullable(syntax),
        endings,
        terminals,
        variants,
        choices,
        owners,
        owner: None,
        out,
    };
    if skips {
        expander.find_endings();
    }
    expander.add_fixed_terminals();
    for entry in &syntax.entries {
        expander.owner = Some(entry.symbol);
        let variant = expander.variant(Variant {
            symbol: entry.symbol,
            silent: false,
            loose: false,
            ends: EITHER,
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
    fn find_endings(&mut self) {
        let syntax = self.syntax;
        let own = |(id, symbol): (SymbolId, &spinney_tables::Symbol)| match symbol.kind {
            _ if Some(id) == self.gap => [LOOSE; 2],
            _ if symbol.kind.is_primitive() => [TIGHT; 2],
            _ => [0; 2],
        };
        self.endings = syntax.symbols.pairs().map(own).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for production in
                syntax.productions.iter().filter(|production| !production.reject && Some(production.result) != self.gap)
            {
                for loose in [false, true] {
                    let through = |ways: u8, &symbol: &SymbolId| {
                        let [from_tight, from_loose] = self.endings[symbol];
                        (if ways & TIGHT != 0 { from_tight } else { 0 })
                            | (if ways & LOOSE != 0 { from_loose } else { 0 })
                    };
                    let ways = production.symbols.iter().fold(way(loose), through);
                    let known = &mut self.endings[production.result][usize::from(loose)];
                    changed |= ways & !*known != 0;
                    *known |= ways;
                }
            }
        }
    }

    /// The two ends of the input, and a lexer's tokens.
    fn add_fixed_terminals(&mut self) {
        let all = &mut self.patterns.expressions;
        let at_end = all.conditions.at_end();
        let expression = all.test(at_end);
        for loose in [false, true] {
            self.out.tokens.push(Token {
                stored: Terminal { symbol: None, shown: None, silent: true },
                loose,
                expression,
            });
        }
        for &symbol in &self.syntax.tokens {
            let expression = self.patterns.exact(symbol).unwrap_or(Expression::NOTHING);
            self.owner = Some(symbol);
            self.terminal(symbol, false, false, expression);
        }
    }

    fn terminal(&mut self, symbol: SymbolId, loose: bool, silent: bool, expression: Expression) -> TerminalId {
        let id = *self.terminals.entry((symbol, loose, silent)).or_insert_with(|| {
            let expression = self.patterns.expressions.without(expression, Expression::EMPTY);
            self.out.tokens.push(Token {
                stored: Terminal { symbol: Some(symbol), shown: None, silent },
                loose,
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
    fn next(&mut self, symbol: SymbolId, filter: FilterId, loose: bool, ends: u8, silent: bool) -> Option<Next> {
        let own = &self.syntax.symbols[symbol];
        let possible = self.endings[symbol][usize::from(loose)];
        let ends = Some(if possible & !ends == 0 { EITHER } else { ends }).filter(|_| possible & ends != 0)?;
        let silent = silent || own.kind == SymbolKind::Layout;
        let variant = |form| Variant { symbol, silent, loose, ends, form };
        let expression = match self.syntax.lexicon {
            // A token has one rank, and no production that a filter could forbid.
            Lexicon::Characters if (own.kind.is_leaf() || silent) && own.rank.is_some() && filter == FilterId::OPEN => {
                self.patterns.token(symbol)
            }
            Lexicon::Characters => None,
            lexicon => match self.terminals.get(&(symbol, false, false)) {
                Some(&terminal) if lexicon == Lexicon::External => return Some(Next::Terminal(terminal)),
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
            Some(_) if ends == LOOSE => return None,
            Some(expression) => Next::Terminal(self.terminal(symbol, loose, silent, expression)),
        })
    }

    fn define(&mut self, id: VariantId) -> Option<()> {
        let variant = self.out.variants[id];
        let Variant { symbol, loose, ends, .. } = variant;
        self.owner = self.owners[id];
        let draft = |body, condition| Draft { variant: id, production: None, body, condition, loose };
        match variant.form {
            Form::Mark => self.out.drafts.push(draft(Vec::new(), ConditionId::ALWAYS)),
            Form::Token(expression) => {
                let all = &mut self.patterns.expressions;
                let (nullable, has_text) = (all.nullable(expression), all.first_atoms(expression).contains(&true));
                if ends & way(loose) != 0 {
                    self.out.drafts.push(draft(Vec::new(), nullable));
                }
                if ends & TIGHT != 0 && has_text {
                    // A lexer has one terminal for each token; the rule then makes the leaf in its place.
                    let fixed = self
                        .terminals
                        .get(&(symbol, false, false))
                        .filter(|_| self.syntax.lexicon != Lexicon::Characters)
                        .copied();
                    fixed.into_iter().for_each(|terminal| self.out.tokens[terminal].stored.silent = true);
                    let terminal = fixed.unwrap_or_else(|| self.terminal(symbol, loose, true, expression));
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

    fn bodies(&mut self, variant: Variant, id: ProductionId) -> Option<Vec<Vec<Next>>> {
        let (production, kind) = (&self.syntax.productions[id], &self.syntax.symbols[variant.symbol].kind);
        let (is_entry, silent) = (*kind == SymbolKind::Start, variant.silent || kind.is_leaf());
        let ends = if production.reject { EITHER } else { variant.ends };
        let last = production.symbols.len().wrapping_sub(1);
        // Each body so far, and whether layout has been passed since its last terminal.
        let mut bodies = vec![(Vec::new(), variant.loose)];
        for (position, &symbol) in production.symbols.iter().enumerate() {
            let mut longer = Vec::new();
            for (mut body, loose) in bodies {
                if Some(symbol) == self.gap {
                    for (_, loose) in [(0, loose), (last, true)]
                        .into_iter()
                        .filter(|mark| mark.0 == position && self.skips && !is_entry)
                        .collect::<Vec<_>>()
                    {
                        body.push(self.choice(
                            Variant { symbol, silent: true, loose, ends: EITHER, form: Form::Mark },
                            FilterId::OPEN,
                        ));
                    }
                    longer.push((body, self.skips));
                    continue;
                }
                let ways: &[u8] = match production.symbols.get(position + 1) {
                    None if !is_entry => &[ends],
                    Some(&after) if Some(after) == self.gap => &[EITHER],
                    _ => &[TIGHT, LOOSE],
                };
                for &ends in ways {
                    let next = self.next(symbol, production.filter(position), loose, ends, silent);
                    longer.extend(next.map(|next| ([&body[..], &[next]].concat(), ends == LOOSE)));
                }
            }
            bodies = Some(longer).filter(|longer| longer.len() <= MOST_FORMS)?;
        }
        if production.symbols.last().is_none_or(|&symbol| Some(symbol) == self.gap) {
            bodies.retain(|&(_, loose)| ends & way(loose) != 0);
        }
        let end = |loose| {
            is_entry.then_some(Next::Terminal(if loose { TerminalId::END_AFTER_LAYOUT } else { TerminalId::END }))
        };
        Some(bodies.into_iter().map(|(body, loose)| body.into_iter().chain(end(loose)).collect()).collect())
    }
}
