//! The expression for each regular symbol, and an approximation for layout and tokens that nest.
//!
//! Scanners and the longest match are made from their derivatives (Brzozowski, 1964).

mod alphabet;
mod conditions;
mod expressions;

use rustc_hash::FxHashMap;
use spinney_tables::{CharClass, ConditionId, IdVec, Production, SymbolId, SymbolKind, Syntax};

pub use self::alphabet::Alphabet;
pub use self::conditions::{Conditions, Connective};
pub use self::expressions::{Expression, Expressions};
use crate::reachable;
use crate::regularity::{Recursion, RegularComponent, regular_components};

/// Derivatives recurse this deep at most.
const DEEPEST: u32 = 300;
/// A symbol whose automaton has more states, besides one for each character of a literal, is parsed from its pieces.
const MOST_STATES: usize = 4000;
/// Finding a symbol too large is slow, and its pieces may be too large in turn. After so many, fewer states are tried.
const PATIENCE: usize = 8;
const MOST_STATES_PAST_PATIENCE: usize = 250;
/// Expressions are paid for as if scanners could have at least so many states, since not all of them end up in one.
const FEWEST_ALLOWED: usize = 100_000;
/// How often an approximation enters one symbol inside itself: the first of these that keeps it small.
const NESTINGS: [u8; 2] = [12, 4];

pub struct Patterns<'a> {
    pub syntax: &'a Syntax,
    pub alphabet: Alphabet,
    pub expressions: Expressions,
    exact: IdVec<SymbolId, Option<Expression>>,
    small: FxHashMap<Expression, bool>,
    found_too_large: usize,
    spelling_length: usize,
    approximations: FxHashMap<SymbolId, Option<Expression>>,
    /// Whether a token that nests may be approximated, and whether one was.
    pub may_approximate: bool,
    pub has_approximated: bool,
}

/// When a symbol counts as too deep if one of its rejects is, as `Raw "]" -> Raw {reject}` is from its start.
#[derive(Clone, Copy, PartialEq, Eq)]
enum DeepRejects {
    AtOnce,
    /// Until the symbol has matched, there is nothing to reject.
    OnceMatched,
}

struct Unrolling {
    most: u8,
    rejects: DeepRejects,
    entered: IdVec<SymbolId, u8>,
    known: FxHashMap<(SymbolId, u8), Expression>,
}

/// `X = constant | the sum of coefficient·Y`, with each `Y` on one side.
#[derive(Clone)]
struct Equation {
    constant: Expression,
    coefficients: Vec<Expression>,
}

/// The characters of all literals.
pub fn spelling_length(syntax: &Syntax) -> usize {
    let spellings = syntax.productions.iter().filter(|own| syntax.symbols[own.result].kind == SymbolKind::Literal);
    spellings.map(|spelling| spelling.symbols.len()).sum()
}

impl<'a> Patterns<'a> {
    /// `states` is how many the scanners may have.
    pub fn new(syntax: &'a Syntax, states: usize) -> Self {
        let alphabet = Alphabet::new(syntax);
        let (expressions, exact) =
            (Expressions::new(alphabet.atoms, states.max(FEWEST_ALLOWED)), syntax.symbols.parallel(None));
        let mut patterns = Self {
            syntax,
            alphabet,
            expressions,
            exact,
            small: FxHashMap::default(),
            found_too_large: 0,
            spelling_length: spelling_length(syntax),
            approximations: FxHashMap::default(),
            may_approximate: true,
            has_approximated: false,
        };
        let starts = syntax.entries.iter().map(|entry| entry.symbol);
        let used = reachable(syntax, starts.chain(syntax.layouts()).chain(syntax.tokens.clone()));
        let inside_leaves =
            reachable(syntax, syntax.symbols.ids().filter(|&id| used[id] && syntax.symbols[id].kind.is_leaf()));
        for component in regular_components(syntax).iter().filter(|component| inside_leaves[component.symbols[0]]) {
            let solved = match component.recursion {
                Recursion::Direct => patterns
                    .define(component.symbols[0], DeepRejects::AtOnce, &mut |this, symbol| this.exact[symbol])
                    .map(|only| vec![only]),
                Recursion::Left | Recursion::Right => patterns.solve(component),
            };
            for (&symbol, expression) in component.symbols.iter().zip(solved.unwrap_or_default()) {
                patterns.exact[symbol] = Some(expression).filter(|&e| patterns.expressions.depth(e) <= DEEPEST);
            }
        }
        patterns
    }

    pub fn exact(&self, symbol: SymbolId) -> Option<Expression> {
        self.exact[symbol]
    }

    /// The expression of a symbol that is regular or nearly so, and whose automaton is not exponential.
    pub fn token(&mut self, symbol: SymbolId) -> Option<Expression> {
        if self.exact[symbol].is_some() || !self.may_approximate || !self.syntax.symbols[symbol].kind.is_leaf() {
            return self.exact[symbol].filter(|&expression| self.is_small(expression));
        }
        self.approximate(symbol).inspect(|_| self.has_approximated = true)
    }

    fn is_small(&mut self, expression: Expression) -> bool {
        *self.small.entry(expression).or_insert_with(|| {
            let most = if self.found_too_large < PATIENCE {
                MOST_STATES + self.spelling_length
            } else {
                MOST_STATES_PAST_PATIENCE
            };
            let is_small = self.expressions.explore(expression, most).is_some();
            self.found_too_large += usize::from(!is_small);
            is_small
        })
    }

    pub fn restriction(&mut self, symbol: SymbolId) -> ConditionId {
        self.expressions.conditions.none_of(&self.alphabet, &self.syntax.symbols[symbol].restrictions)
    }

    /// A small expression that is exact on all texts that do not reach `TOO_DEEP`, which stands for deep nesting.
    pub fn approximate(&mut self, symbol: SymbolId) -> Option<Expression> {
        if let Some(&known) = self.approximations.get(&symbol) {
            return known;
        }
        let found = NESTINGS.into_iter().find_map(|most| {
            let mut unroll = |rejects| {
                let entered = self.syntax.symbols.parallel(0);
                self.unroll(symbol, &mut Unrolling { most, rejects, entered, known: FxHashMap::default() }, 0)
            };
            let (eager, expression) = (unroll(DeepRejects::AtOnce)?, unroll(DeepRejects::OnceMatched)?);
            // What is too deep from its first character may be so in every text, and pieces are then quicker.
            let fits = !self.expressions.is_too_deep(eager) && self.expressions.depth(expression) <= DEEPEST;
            (fits && self.is_small(expression)).then_some(expression)
        });
        *self.approximations.entry(symbol).or_insert(found)
    }

    fn unroll(&mut self, symbol: SymbolId, unrolling: &mut Unrolling, depth: u32) -> Option<Expression> {
        let times = unrolling.entered[symbol];
        if let Some(known) = self.exact[symbol].or(unrolling.known.get(&(symbol, times)).copied()) {
            return Some(known);
        }
        // The engine sees to it that a line gap takes all it can.
        let needs_parser =
            self.syntax.productions_of(symbol).any(Production::needs_parser) && self.syntax.line_gap() != Some(symbol);
        if times == unrolling.most || depth > 100 || needs_parser {
            return Some(Expression::TOO_DEEP);
        }
        unrolling.entered[symbol] += 1;
        let expression =
            self.define(symbol, unrolling.rejects, &mut |this, child| this.unroll(child, unrolling, depth + 1))?;
        unrolling.entered[symbol] -= 1;
        Some(*unrolling.known.entry((symbol, times)).or_insert(expression))
    }

    /// The expression of a symbol from those of its children. Where it is its own first or last child, that is a loop.
    fn define(
        &mut self,
        symbol: SymbolId,
        deep_rejects: DeepRejects,
        child: &mut dyn FnMut(&mut Self, SymbolId) -> Option<Expression>,
    ) -> Option<Expression> {
        let syntax = self.syntax;
        let restriction = self.restriction(symbol);
        let restriction = self.expressions.test(restriction);
        let can_loop = syntax.productions_of(symbol).all(|production| !production.reject);
        let [mut bases, mut rejects, mut prefixes, mut suffixes] = [const { Vec::new() }; 4];
        match &syntax.symbols[symbol].kind {
            SymbolKind::Class(class) => bases.push(self.expressions.set(&self.alphabet.members(class))),
            SymbolKind::Enclosure(enclosure) => {
                let others = enclosure.first().complement().union(&CharClass::new([(CharClass::END, CharClass::END)]));
                let first = self.expressions.conditions.none_of(&self.alphabet, &[vec![others]]);
                bases.push(self.expressions.enclosure(symbol, first));
            }
            _ => {}
        }
        for Production { symbols, reject, .. } in syntax.productions_of(symbol) {
            let (list, symbols) = match &symbols[..] {
                all if *reject => (&mut rejects, all),
                [first, rest @ ..] if *first == symbol && can_loop => (&mut suffixes, rest),
                [rest @ .., last] if *last == symbol && can_loop && restriction == Expression::EMPTY => {
                    (&mut prefixes, rest)
                }
                all => (&mut bases, all),
            };
            list.push(self.sequence(symbols, child)?);
        }
        let all = &mut self.expressions;
        let [base, reject, prefix, suffix] = [bases, rejects, prefixes, suffixes].map(|sides| all.choice(sides));
        // A leap does not see the text that it passes, so it cannot tell whether a reject matches that.
        let may_clash = reject != Expression::NOTHING && all.has_enclosure(base);
        if all.has_enclosure(reject) || may_clash && all.leaps_beside(base, reject, MOST_STATES) {
            return None;
        }
        let is_put_off = deep_rejects == DeepRejects::OnceMatched && all.is_too_deep(reject);
        let base = if is_put_off { all.then(base, Expression::TOO_DEEP) } else { all.without(base, reject) };
        let suffix = all.then(suffix, restriction);
        let parts = [all.star(prefix), base, restriction, all.star(suffix)];
        Some(parts.into_iter().rev().fold(Expression::EMPTY, |rest, part| all.then(part, rest)))
    }

    fn sequence(
        &mut self,
        symbols: &[SymbolId],
        child: &mut dyn FnMut(&mut Self, SymbolId) -> Option<Expression>,
    ) -> Option<Expression> {
        symbols.iter().rev().try_fold(Expression::EMPTY, |rest, &symbol| {
            let own = child(self, symbol)?;
            Some(self.expressions.then(own, rest))
        })
    }

    /// Solves linear equations by elimination and Arden's rule.
    fn solve(&mut self, component: &RegularComponent) -> Option<Vec<Expression>> {
        let (members, is_left) = (&component.symbols, component.recursion == Recursion::Left);
        let mut equations =
            members.iter().map(|&member| self.equation(member, members, is_left)).collect::<Option<Vec<_>>>()?;
        let all = &mut self.expressions;
        let join = |all: &mut Expressions, coefficient, value| {
            if is_left { all.then(value, coefficient) } else { all.then(coefficient, value) }
        };
        for index in 0..members.len() {
            let looped = std::mem::replace(&mut equations[index].coefficients[index], Expression::NOTHING);
            let (looped, Equation { constant, coefficients }) = (all.star(looped), &mut equations[index]);
            coefficients.iter_mut().chain([constant]).for_each(|part| *part = join(all, looped, *part));
            let solved = equations[index].clone();
            for other in &mut equations {
                let factor = std::mem::replace(&mut other.coefficients[index], Expression::NOTHING);
                let parts = other.coefficients.iter_mut().chain([&mut other.constant]);
                for (part, &value) in parts
                    .zip(solved.coefficients.iter().chain([&solved.constant]))
                    .filter(|_| factor != Expression::NOTHING)
                {
                    let added = join(all, factor, value);
                    *part = all.choice([*part, added]);
                }
            }
        }
        Some(equations.into_iter().map(|equation| equation.constant).collect())
    }

    fn equation(&mut self, symbol: SymbolId, members: &[SymbolId], is_left: bool) -> Option<Equation> {
        // Elimination is cubic in the number of symbols.
        let mut equation = (members.len() <= 100).then(|| Equation {
            constant: Expression::NOTHING,
            coefficients: vec![Expression::NOTHING; members.len()],
        })?;
        let restriction = self.restriction(symbol);
        let restriction = self.expressions.test(restriction);
        for production in self.syntax.productions_of(symbol) {
            let split = if is_left { production.symbols.split_first() } else { production.symbols.split_last() };
            let (part, symbols, ends_here) =
                match split.and_then(|(end, rest)| Some((members.binary_search(end).ok()?, rest))) {
                    Some((index, rest)) => (&mut equation.coefficients[index], rest, is_left),
                    None => (&mut equation.constant, &production.symbols[..], true),
                };
            let own = self.sequence(symbols, &mut |this, child| this.exact[child])?;
            let own = if ends_here { self.expressions.then(own, restriction) } else { own };
            *part = self.expressions.choice([*part, own]);
        }
        Some(equation)
    }
}
