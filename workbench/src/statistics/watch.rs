//! Watches a parse, and charges the bytes of each fork to the place where it began.

use std::cell::RefCell;
use std::collections::BTreeMap;

use spinney::Parser;
use spinney::internal::{Event, Interval};
use spinney_tables::{Automaton, StateId, Syntax, TerminalId};

use super::cause::{Cause, keywords};
use super::{Forks, Shares, Statistics};

/// A state, its terminals, and whether those all match the same text.
type Place = (StateId, Vec<TerminalId>, bool);

#[derive(Default)]
struct Watcher {
    shares: Shares,
    places: BTreeMap<Place, usize>,
    /// For each place, if a token fits there.
    found: Vec<Option<Found>>,
    /// The place of the last fork at each depth.
    open: Vec<usize>,
}

struct Found {
    cause: Cause,
    keywords: Vec<String>,
    forks: Forks,
}

/// It has no times.
pub(super) fn run(parser: &Parser, text: &str) -> Statistics {
    let watcher = RefCell::new(Watcher::default());
    let observer = |syntax: &Syntax, automaton: &Automaton, event| watcher.borrow_mut().note(syntax, automaton, event);
    let is_watched = !matches!(parser.observe(text, false, &observer), Err(spinney::Error::Usage(_)));
    let Watcher { shares, found, .. } = watcher.into_inner();
    let mut causes: BTreeMap<Cause, Forks> = BTreeMap::new();
    for Found { cause, keywords, forks } in found.into_iter().flatten().filter(|own| own.forks.count > 0) {
        let keywords = keywords.into_iter().map(|word| (word, forks.count)).collect();
        causes.entry(cause).or_default().add(&Forks { keywords, ..forks });
    }
    Statistics { texts: 1, shares: is_watched.then_some(shares), causes, ..Statistics::default() }
}

impl Watcher {
    fn note(&mut self, syntax: &Syntax, automaton: &Automaton, event: Event) {
        let length = |span: Interval| u64::from(span.end.saturating_sub(span.start));
        let none = Shares::default();
        match event {
            Event::Halted { depth, state, lexemes } => {
                let are_alike = lexemes.iter().all(|&(_, span)| span == lexemes[0].1);
                let terminals = lexemes.into_iter().map(|(terminal, _)| terminal).collect();
                let place = self.index_of(syntax, automaton, (state, terminals, are_alike));
                self.open.truncate(depth as usize);
                self.open.push(place);
            }
            Event::LookedAhead { depth, bytes } => self.charge(depth, Shares { looked_ahead: bytes.into(), ..none }),
            Event::Forked { span, graph: false } => self.charge(0, Shares { short_forks: length(span), ..none }),
            Event::Forked { span, graph: true } => self.charge(0, Shares { long_forks: length(span), ..none }),
            Event::Detour { span } => self.shares.detours += length(span),
            _ => {}
        }
    }

    fn index_of(&mut self, syntax: &Syntax, automaton: &Automaton, place: Place) -> usize {
        *self.places.entry(place).or_insert_with_key(|(state, terminals, are_alike)| {
            let cause = Cause::of(syntax, automaton, *state, terminals, *are_alike);
            let keywords = keywords(syntax, automaton, terminals);
            self.found.push(cause.map(|cause| Found { cause, keywords, forks: Forks::default() }));
            self.found.len() - 1
        })
    }

    fn charge(&mut self, depth: u32, shares: Shares) {
        self.shares.add(shares);
        let found = self.open.get(depth as usize).and_then(|&place| self.found[place].as_mut());
        if let Some(Found { forks, .. }) = found {
            forks.count += 1;
            forks.shares.add(shares);
        }
    }
}
