//! Finds the nestings that `non-assoc` and `non-nested` refuse, after the parse.
//!
//! `a == b == c` has parsed as `[a == b] == c`. The inner node is a *suspect*, since some misuse has its production as
//! the child. It is found guilty when it turns out to be the first child of the outer one. An injection passes a
//! suspect on to its own parent; brackets do not.
//!
//! Only grammars that have misuses are checked.

mod forest;
mod records;

use alloc::format;
use alloc::string::String;

use spinney_tables::{Production, ProductionId, Side, Syntax};

pub(crate) use self::forest::first_in_forest;
pub(crate) use self::records::{RecordCheck, Roles};
use crate::error::{Error, Lines, SyntaxError, quoted};

#[derive(Clone, Copy, Debug)]
struct Suspect {
    production: ProductionId,
    start: u32,
    end: u32,
}

/// A misuse in a text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Offence {
    parent: ProductionId,
    side: Side,
    child: Suspect,
}

impl Suspect {
    fn offence(self, syntax: &Syntax, parent: ProductionId, side: Side) -> Option<Offence> {
        let origin = |id| syntax.productions[id].origin;
        syntax.is_misuse(origin(parent), side, origin(self.production)).then_some(Offence { parent, side, child: self })
    }
}

impl Offence {
    /// Of two, the one to report: the one that ends first, and then the inner one.
    fn order(&self) -> (u32, u32) {
        (self.child.end, !self.child.start)
    }

    pub fn into_error(self, syntax: &Syntax, lines: &mut Lines<'_>) -> Error {
        let (outer, inner) = (operator(syntax, self.parent), operator(syntax, self.child.production));
        let (first, second) = if self.side == Side::Left { (inner, outer) } else { (outer, inner) };
        let message = format!("{second} cannot follow {first} directly; add brackets to say which comes first");
        SyntaxError::refusal(message, self.child.start as usize..self.child.end as usize, lines).into()
    }
}

/// What a text's writer would call a production: its first literal.
fn operator(syntax: &Syntax, id: ProductionId) -> String {
    let literal = syntax.productions[id].symbols.iter().find_map(|&symbol| syntax.symbols[symbol].literal_text());
    literal.map_or_else(|| "such an operator".into(), |text| quoted(&text))
}

/// Whether a production's node is no more than its child.
pub(crate) fn passes_on(syntax: &Syntax, production: &Production) -> bool {
    production.shape == spinney_tables::Shape::Plain && syntax.is_injection(production)
}
