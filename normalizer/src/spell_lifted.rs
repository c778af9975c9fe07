//! Turns `` `A` `` into the literal that spells `A`, now that imports have said what `A` is.
//!
//! A symbol of several tokens becomes a sequence of literals, so layout may stand between them.

use spinney_front::ast::{Operator, Sections, Term};
use spinney_front::tokens;

use crate::expand_imports::each_term;

pub(crate) fn run(sections: &mut Sections) {
    each_term(sections, &mut |term| term.replace(&mut spelled));
}

fn spelled(term: &Term) -> Option<Term> {
    let Term::Compound(Operator::Lifted, parts) = term else { return None };
    let spell = |part: &Term| match part {
        Term::Sort(token) | Term::Word(token) => vec![token.clone()],
        argument => tokens(argument),
    };
    Some(Term::joined(Operator::Sequence, parts.iter().flat_map(spell).map(Term::Literal).collect()))
}
