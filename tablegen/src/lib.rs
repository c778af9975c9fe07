//! Internal to Spinney; use `spinney-build`. Nothing here is promised to stay.
//!
//! The normal form goes in; LR automata with their scanners come out. The same input always gives the same output:
//! hash maps are only looked into, never iterated.
//!
//! | Step | What holds after it |
//! |---|---|
//! | The normaliser's `patterns` | Regular symbols are expressions, with restrictions and rejects folded in |
//! | `floating`, `layout` | It is known whether layout can be skipped before each token |
//! | `rules` | Those symbols are terminals, `LAYOUT?` is gone, and sorts are split by their priorities |
//! | `lr` | There are states, split where free text can follow, and each reduction has its lookahead |
//! | `vetoes` | No reduction has lookahead that `{-/- …}` forbids |
//! | `guards` | It is known which shifts a layout constraint can forbid |
//! | `targets`, `scanners`, `assemble` | Each state has a scanner for just the terminals that it can use |
//!
//! The generator's own words, for this grammar with `Mul > Add`:
//!
//! ```text
//! E.Var = Id
//! E.Mul = E "*" E {left}
//! E.Add = E "+" E {left}
//! ```
//!
//! - A symbol is entered *loosely* if layout may come before it, as the second `E` of `Add` is, and else *tightly*.
//! - A *variant* is a symbol with one way to enter it and to end it: "`E`, entered loosely".
//! - A *choice* is a variant under a filter. The first symbol of `Mul` is "`E`, but no `Add`".
//! - A *draft* is a production of a variant, over terminals and choices. It becomes a rule if it derives any text.
//! - A *class* is the rules of a variant that the same choices allow. `E` has three: every choice allows `Var`, all but
//!   the last symbol of `Mul` allow `Mul`, and few allow `Add`.

#![doc(hidden)]

mod assemble;
mod floating;
mod guards;
mod layout;
mod lr;
mod rules;
mod scanners;
mod targets;
mod vetoes;

use spinney_normalizer::patterns::{Patterns, spelling_length};
use spinney_tables::{Automaton, Syntax};

use self::layout::{Fitness, Gaps};
use self::lr::CatchAlls;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lookahead {
    Lr0,
    Slr,
    #[default]
    Lalr,
    Lr1,
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub lookahead: Lookahead,
    /// The most states of the LR automaton, and of all scanners together.
    pub states: usize,
}

/// The limit on states that suits a grammar: one with thousands of keywords needs some for each of their letters.
pub fn usual_states(syntax: &Syntax) -> usize {
    100_000.max(6 * spelling_length(syntax))
}

/// What grew past its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooLarge {
    States,
    Scanners,
    /// The dense tables, whose limit is fixed.
    Cells,
}

/// One automaton that is exact; and before it, if the grammar has a use for shortcuts that fit most inputs, one with
/// those.
pub fn generate(syntax: &Syntax, options: Options) -> Result<Vec<Automaton>, TooLarge> {
    let mut patterns = Patterns::new(syntax, options.states);
    let mut automata = Vec::new();
    let mut plan = layout::plan(syntax, &mut patterns);
    let mut catch_alls = CatchAlls::Apart;
    loop {
        patterns.has_approximated = false;
        let Some(grammar) = rules::lower(syntax, &mut patterns, plan.gaps) else {
            plan.gaps = Gaps::Parsed;
            continue;
        };
        if patterns.expressions.is_exhausted() {
            return Err(TooLarge::Scanners);
        }
        let machine = lr::build(syntax, &mut patterns, &grammar, options, catch_alls)?;
        let has_grown = machine.has_grown;
        match assemble::run(syntax, &mut patterns, &grammar, machine, &plan, options.states) {
            Ok((_, Fitness::Hardly)) => plan.gaps = Gaps::Parsed,
            // The second automaton is the last resort.
            Ok((_, Fitness::Mostly)) if !automata.is_empty() => plan.gaps = Gaps::Parsed,
            Ok((automaton, fitness)) => {
                automata.push(automaton);
                if fitness == Fitness::Always && !patterns.has_approximated {
                    return Ok(automata);
                }
                patterns.may_approximate = false;
                plan.gaps = if fitness == Fitness::Always { plan.gaps } else { Gaps::Parsed };
            }
            Err(_) if has_grown => catch_alls = CatchAlls::Merged,
            Err(TooLarge::Scanners) if patterns.has_approximated => patterns.may_approximate = false,
            Err(error) => return Err(error),
        }
    }
}
