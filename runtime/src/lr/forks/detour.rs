//! A *detour* lets the first two tiers work while a fork below them lasts.
//!
//! With `query : 'SELECT' items into? from? | 'SELECT' items from? into?`, there are two stacks until the query ends.
//! But both shift `FROM` to one state, and what comes after that is the same for both. So a flat stack grows on that
//! node of the graph, until it would reduce past its bottom or meets a fork that needs the graph. Its entries then
//! become nodes and edges.

use super::gss::{Gss, Level};
use super::lookahead::{Guesses, Lookahead, Shelf};
use super::{Outcome, observe_halt};
use crate::error::Stop;
use crate::limits::Budget;
use crate::lr::context::Event;
use crate::lr::scanning::input::{Input, Tokens};
use crate::lr::stack::{Stack, View};

/// [`detour`]. Only a parser whose grammar may have a lexer with modes names that, so no other has the code.
pub(in crate::lr) type Detour = fn(View<'_>, Tiers<'_>, Tokens<'_>, u32) -> Result<Option<Level>, Stop>;

pub(in crate::lr) struct Tiers<'a> {
    pub stack: &'a mut Stack,
    pub lookahead: &'a mut Lookahead,
    pub shelf: &'a Shelf,
    pub gss: &'a mut Gss,
}

/// `top` is the only node of the graph's position that can go on. If a guess leaves one stack, there is no detour.
pub(in crate::lr) fn detour(
    view: View<'_>,
    Tiers { stack, lookahead, shelf, gss }: Tiers<'_>,
    mut tokens: Tokens<'_>,
    top: u32,
) -> Result<Option<Level>, Stop> {
    let context = view.context;
    if lookahead.guesses != Guesses::Forbidden && gss.guess(view, &tokens, top)? {
        lookahead.guesses = Guesses::Made;
        return Ok(Some(Level::Single(top)));
    }
    let bottom = gss.lend(view, &tokens, top, stack)?;
    for round in 1u32.. {
        let mut fork = None;
        stack.run(context, &mut tokens, &mut fork)?;
        let before = fork.map_or_else(|| stack.mark(), |fork| fork.before);
        observe_halt(context, stack, &mut tokens, &fork, 0);
        let may_look = context.tiers().lookahead;
        if !may_look || lookahead.settle(context, shelf, stack, &mut tokens, &mut fork)? != Some(Outcome::Settled) {
            stack.roll_back(before);
            break;
        }
        if round.is_multiple_of(Budget::INTERVAL) {
            stack.check(context.budget)?;
        }
    }
    context.observe(|| Event::Detour { span: tokens.offsets().bytes(gss.at, stack.at) });
    gss.take_back(context.machine, &tokens, bottom, stack);
    Ok(None)
}
