//! What `prefer` and `avoid` mean, for forests and for the lookahead tier.
//!
//! Readings of one phrase are compared by their top productions, and on a tie by what lies below injections. With
//! `Call -> Exp`, `Cast -> Exp` and `Id Args -> Call {prefer}`, both tops are neutral, and the call wins below them.

use spinney_tables::{Production, Rank, Syntax};

/// How a reading stands among the others of its phrase. Where all is known, the greater is the better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Merit {
    top: Rank,
    /// That of the first production from the top down that has a rank or is no injection, if it is known.
    pub rank: Option<Rank>,
}

impl Merit {
    /// `child` gives the rank of the only child, and is asked only if the production is a neutral injection.
    #[inline]
    pub fn of(syntax: &Syntax, production: &Production, child: impl FnOnce() -> Option<Rank>) -> Self {
        let is_transparent = production.rank == Rank::Neutral && syntax.is_injection(production);
        Self { top: production.rank, rank: if is_transparent { child() } else { Some(production.rank) } }
    }

    /// That of what no production of the grammar has made.
    pub fn neutral(rank: Option<Rank>) -> Self {
        Self { top: Rank::Neutral, rank }
    }

    /// Whether it wins, whatever is not known.
    pub fn beats(self, other: Self) -> bool {
        self > other && (self.top != other.top || other.rank.is_some())
    }
}
