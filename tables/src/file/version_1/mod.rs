//! Version 1 of the format, as it was released, and its conversion to today's.
//!
//! The types here never change; only the conversions do. They share nothing with today's but ids, which are numbers,
//! and `Name`, which is a string.

mod automaton;
mod syntax;

use alloc::vec::Vec;

use super::version_3;
use crate::stored::decoded;

pub(super) struct Tables {
    syntax: syntax::Syntax,
    automata: Vec<automaton::Automaton>,
}
decoded! { struct Tables { syntax, automata } }

impl From<Tables> for crate::Tables {
    #[inline]
    fn from(old: Tables) -> Self {
        let automata: Vec<version_3::Automaton> = each(old.automata);
        Self { syntax: old.syntax.into(), automata: each(automata) }
    }
}

fn each<Old: Into<New>, New, All: FromIterator<New>>(old: Vec<Old>) -> All {
    old.into_iter().map(Into::into).collect()
}
