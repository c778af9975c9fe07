//! The throughput of parses, the share of their texts that took one stack, and the places that fork most.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::time::Instant;

use spinney::Parser;
use spinney::internal::{Event, Interval};
use spinney_normalizer::endless_tokens;
use spinney_tables::{Automaton, StateId, Syntax};

use crate::escape::printable;
use crate::inspect::names::{cited, terminal};

/// Of one parse, or of many. Of a parse that fails, only the places count.
#[derive(Clone, Debug, Default)]
pub struct Statistics {
    texts: usize,
    failures: usize,
    /// How the last failure went.
    failure: String,
    bytes: u64,
    seconds: f64,
    /// None with the GLL engine.
    shares: Option<Shares>,
    /// How often each place has forked.
    places: BTreeMap<String, u64>,
}

/// The bytes that were read in each way.
#[derive(Clone, Copy, Debug, Default)]
struct Shares {
    looked_ahead: u64,
    short_forks: u64,
    long_forks: u64,
    /// They lie within the long forks.
    detours: u64,
}

impl Statistics {
    pub fn of(parser: &Parser, text: &str) -> Self {
        let started = Instant::now();
        let failure = parser.parse_first(text).err();
        let seconds = started.elapsed().as_secs_f64();
        let watched = Self::watch(parser, text);
        let Some(failure) = failure else { return Self { bytes: text.len() as u64, seconds, ..watched } };
        // A parse that fails has not read the text, and has spent time on saying why.
        let (length, milliseconds) = (text.len(), seconds * 1e3);
        let failure = match failure.position() {
            Some(at) => format!("the parse failed at byte {} of {length}, after {milliseconds:.3} ms\n", at.offset()),
            None => format!("the parse of {length} bytes stopped after {milliseconds:.3} ms\n"),
        };
        Self { failures: 1, failure, shares: watched.shares.map(|_| Shares::default()), ..watched }
    }

    fn watch(parser: &Parser, text: &str) -> Self {
        let shares = RefCell::new(Shares::default());
        let forks = RefCell::new(BTreeMap::new());
        let length = |span: Interval| u64::from(span.end.saturating_sub(span.start));
        let observer = |syntax: &Syntax, automaton: &Automaton, event| match event {
            Event::LookedAhead { span } => shares.borrow_mut().looked_ahead += length(span),
            Event::Detour { span } => shares.borrow_mut().detours += length(span),
            Event::Forked { span, graph: false } => shares.borrow_mut().short_forks += length(span),
            Event::Forked { span, graph: true } => shares.borrow_mut().long_forks += length(span),
            Event::Fork { state, terminal, .. } => {
                let mut forks = forks.borrow_mut();
                let new = || (0u64, describe(syntax, automaton, state, terminal));
                forks.entry((state, terminal)).or_insert_with(new).0 += 1;
            }
            _ => {}
        };
        let is_watched = !matches!(parser.observe(text, false, &observer), Err(spinney::Error::Usage(_)));
        let mut places: BTreeMap<String, u64> = BTreeMap::new();
        forks.into_inner().into_values().for_each(|(count, place)| *places.entry(place).or_default() += count);
        Self { texts: 1, shares: is_watched.then_some(shares.into_inner()), places, ..Self::default() }
    }

    pub fn add(&mut self, other: &Self) {
        self.texts += other.texts;
        self.failures += other.failures;
        self.failure = self.failure.clone().max(other.failure.clone());
        self.bytes += other.bytes;
        self.seconds += other.seconds;
        if let Some(more) = other.shares {
            let shares = self.shares.get_or_insert_default();
            shares.looked_ahead += more.looked_ahead;
            shares.short_forks += more.short_forks;
            shares.long_forks += more.long_forks;
            shares.detours += more.detours;
        }
        other.places.iter().for_each(|(place, count)| *self.places.entry(place.clone()).or_default() += count);
    }

    /// In lines.
    pub fn report(&self, parser: &Parser) -> String {
        let mut out = self.throughput();
        let Some(shares) = self.shares else { return out };
        if self.failures < self.texts {
            out += &shares.report(self.bytes);
        }
        out += &slow_tokens(parser);
        let mut places: Vec<(&String, &u64)> = self.places.iter().collect();
        places.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        for (place, &count) in places.into_iter().take(8) {
            out += &format!("{count} fork{} {place}", if count == 1 { "" } else { "s" });
        }
        out
    }

    fn throughput(&self) -> String {
        let Self { texts, failures, bytes, seconds, .. } = *self;
        let speed =
            format!("{bytes} bytes in {:.3} ms: {:.1} MB/s\n", seconds * 1e3, bytes as f64 / 1e6 / seconds.max(1e-9));
        match (texts, failures) {
            (1, 1) => self.failure.clone(),
            (1, _) => speed,
            (_, 0) => format!("{texts} files, {speed}"),
            _ if failures == texts => format!("{texts} files, of which none parses\n"),
            _ => format!("{texts} files, {failures} refused; the others have {speed}"),
        }
    }
}

impl Shares {
    fn report(self, length: u64) -> String {
        let percent = |bytes: u64| 100.0 * bytes as f64 / length.max(1) as f64;
        let [short, long] = [self.short_forks, self.long_forks.saturating_sub(self.detours)].map(percent);
        let mut out = format!(
            "one stack: {:.1}% of the input; short forks: {short:.1}%; long forks and ambiguities: {long:.1}%\n",
            (100.0 - short - long).max(0.0)
        );
        if self.looked_ahead > 0 {
            out +=
                &format!("for {:.1}% of the input, that stack had to look further ahead\n", percent(self.looked_ahead));
        }
        out
    }
}

fn slow_tokens(parser: &Parser) -> String {
    let mut out = String::new();
    let syntax = parser.syntax();
    for gap in parser.slow_gaps() {
        let name = &syntax.symbols[gap].name;
        out += &format!(
            "`{name}` can end before a space, so layout is parsed and not skipped, which is several times slower:\n"
        );
        out += "    add `lexical options longest-match`, or the restriction that `spinney check` shows\n";
    }
    for production in endless_tokens(syntax) {
        let place = syntax.place(production).map_or(String::new(), |(file, line)| format!("  ({file}:{line})"));
        out += &format!(
            "each of these is read to the end of the input, which `...` would not be:\n    {}{place}\n",
            syntax.describe(production)
        );
    }
    out
}

fn describe(syntax: &Syntax, automaton: &Automaton, state: StateId, lookahead: Option<u32>) -> String {
    let (state, lookahead) = (&automaton.states[state], lookahead.map(spinney_tables::TerminalId));
    let reductions = state
        .reductions
        .iter()
        .filter(|&&(_, set)| lookahead.is_none_or(|terminal| automaton.sets[set].contains(&terminal)));
    let mut items: Vec<_> = reductions.map(|&(rule, _)| (rule, automaton.rules[rule].places.len() as u32)).collect();
    match lookahead {
        Some(terminal) => items.extend(
            state
                .shift(terminal)
                .iter()
                .flat_map(|&to| &automaton.states[to].items)
                .map(|&(rule, dot)| (rule, dot - 1)),
        ),
        None => items.clone_from(&state.items),
    }
    let heading = lookahead.map_or("where several tokens or actions fit, at".to_owned(), |id| {
        format!("before {}, between", terminal(syntax, automaton, id))
    });
    items.iter().take(6).fold(heading + "\n", |text, &(rule, dot)| {
        format!("{text}    {}\n", printable(&cited(syntax, automaton, rule, dot)))
    })
}
