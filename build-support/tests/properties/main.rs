//! On random grammars and inputs, the LR engine must agree with the GLL engine, whichever of its tiers run and whatever
//! it has learnt. `SPINNEY_SEEDS=a..b` runs other seeds.

mod cases;
mod checks;
mod inputs;
mod layout;
mod lexing;
mod operators;
mod ordered;
mod random;

use spinney_build::{Grammar, Lexer, Lookahead, Priorities};

use self::cases::Cases;
use self::checks::{compare, recover};

#[test]
fn the_engines_agree() {
    Cases::new(random::grammar, 300).run(compare).require_enough();
}

#[test]
fn the_engines_agree_where_stacks_meet() {
    Cases::new(random::rivals, 500).run(compare).require_enough();
}

#[test]
fn the_engines_agree_where_forks_nest() {
    Cases::new(random::nested_forks, 100).run(compare).require_enough();
}

#[test]
fn the_engines_agree_on_how_far_rejects_reach() {
    Cases::new(random::ranked_rejects, 150).run(compare).require_enough();
}

#[test]
fn the_engines_agree_under_complete_priorities() {
    let complete = |grammar: Grammar, _| grammar.priorities(Priorities::Complete);
    Cases::new(random::grammar, 100).with(complete).run(compare).require_enough();
    Cases::new(random::entangled_operators, 150).with(complete).run(compare).require_enough();
}

#[test]
fn every_lookahead_gives_the_same_trees() {
    let each =
        |grammar: Grammar, seed| grammar.lookahead([Lookahead::Lr0, Lookahead::Slr, Lookahead::Lr1][seed as usize % 3]);
    Cases::new(random::grammar, 150).with(each).run(compare).require_enough();
}

#[test]
fn the_engines_agree_with_the_generated_lexer() {
    Cases::new(random::grammar, 300).with(|grammar, _| grammar.lexer(Lexer::Generated)).run(compare).require_enough();
}

#[test]
fn recovery_always_covers_the_text() {
    Cases::new(random::grammar, 150).run(recover).require_enough();
}
