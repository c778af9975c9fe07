//! Turns priorities and associativity into the productions that each position forbids.
//!
//! `pairs` lists what the declarations say of each two productions. What that means depends on the dialect of the
//! declaration: see `strict` for SDF2, `complete` and `longest_match` for SDF3, and `yacc` for 1987.

mod complete;
mod longest_match;
mod pairs;
mod strict;
mod yacc;

use spinney_front::{Diagnostics, Dialect};

use self::pairs::Pair;
use crate::Grammar;
use crate::bans::Forbidden;
use crate::edges::Edges;
use crate::lower::Chain;

pub(crate) fn run(
    grammar: &mut Grammar,
    edges: &Edges,
    chains: &[Chain],
    dialect: Dialect,
    diagnostics: &mut Diagnostics,
) -> Forbidden {
    let mut forbidden = Forbidden::default();
    let like_yacc = dialect == Dialect::Sdf1987;
    let pairs = pairs::all(grammar, chains, like_yacc, diagnostics);
    yacc::reserve_parentheses(grammar, &mut forbidden);
    if like_yacc {
        pairs.iter().for_each(|pair| yacc::relate(pair, &mut forbidden));
        return forbidden;
    }
    let is_complete = |pair: &&Pair<'_>| grammar.syntax.files[pair.file.0 as usize].has_complete_priorities;
    let (complete, strict): (Vec<&Pair<'_>>, Vec<&Pair<'_>>) = pairs.iter().partition(is_complete);
    strict.iter().for_each(|pair| strict::relate(&grammar.syntax, pair, &mut forbidden));
    let misuses = complete::relate(&grammar.syntax, edges, &complete, &mut forbidden);
    longest_match::forbid(grammar, edges, &mut forbidden, diagnostics);
    grammar.syntax.misuses = misuses;
    forbidden
}
