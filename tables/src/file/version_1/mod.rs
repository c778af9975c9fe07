//! Version 1 of the format, as it was released, and its conversion to today's.
//!
//! The types here never change; only the conversions do. They share nothing with today's but ids, which are numbers,
//! and `Name`, which is a string.

mod automaton;
mod syntax;

use alloc::vec::Vec;

use crate::stored::decoded;

pub(super) struct Tables {
    syntax: syntax::Syntax,
    automata: Vec<automaton::Automaton>,
}
decoded! { struct Tables { syntax, automata } }

impl From<Tables> for crate::Tables {
    #[inline]
    fn from(old: Tables) -> Self {
        Self { syntax: old.syntax.into(), automata: each(old.automata) }
    }
}

fn each<Old: Into<New>, New, All: FromIterator<New>>(old: Vec<Old>) -> All {
    old.into_iter().map(Into::into).collect()
}
