//! The throughput of parses, the share of their texts that took one stack, and the causes of the forks that cost most.

mod cause;
mod watch;

use std::collections::BTreeMap;
use std::time::Instant;

use spinney::Parser;
use spinney_normalizer::endless_tokens;

use self::cause::Cause;

/// Rough costs, in bytes of looking ahead: that of a fork itself, and of a byte in the other tiers. They only order
/// causes.
const FORK_COST: u64 = 16;
const SHORT_FORK_COST: u64 = 3;
const LONG_FORK_COST: u64 = 10;
const MOST_CAUSES: usize = 5;

/// Of one parse, or of many. Of a parse that fails, only the causes count.
#[derive(Clone, Debug, Default)]
pub struct Statistics {
    texts: usize,
    failures: usize,
    /// How the last failure went.
    failure: String,
    bytes: u64,
    seconds: f64,
    /// For a second parse of each text, which has nothing left to learn.
    warm_seconds: f64,
    /// None with the GLL engine.
    shares: Option<Shares>,
    causes: BTreeMap<Cause, Forks>,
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

/// Those of one cause.
#[derive(Clone, Debug, Default)]
struct Forks {
    count: u64,
    shares: Shares,
    /// How often each keyword has taken part.
    keywords: BTreeMap<String, u64>,
}

impl Statistics {
    pub fn of(parser: &Parser, text: &str) -> Self {
        let started = Instant::now();
        let failure = parser.parse_first(text).err();
        let seconds = started.elapsed().as_secs_f64();
        let watched = watch::run(parser, text);
        let Some(failure) = failure else {
            let started = Instant::now();
            drop(parser.parse_first(text));
            return Self {
                bytes: text.len() as u64,
                seconds,
                warm_seconds: started.elapsed().as_secs_f64(),
                ..watched
            };
        };
        // A parse that fails has not read the text, and has spent time on saying why.
        let (length, milliseconds) = (text.len(), seconds * 1e3);
        let failure = match failure.position() {
            Some(at) => format!("the parse failed at byte {} of {length}, after {milliseconds:.3} ms\n", at.offset()),
            None => format!("the parse of {length} bytes stopped after {milliseconds:.3} ms\n"),
        };
        Self { failures: 1, failure, shares: watched.shares.map(|_| Shares::default()), ..watched }
    }

    pub fn add(&mut self, other: &Self) {
        self.texts += other.texts;
        self.failures += other.failures;
        self.failure = self.failure.clone().max(other.failure.clone());
        self.bytes += other.bytes;
        self.seconds += other.seconds;
        self.warm_seconds += other.warm_seconds;
        if let Some(more) = other.shares {
            self.shares.get_or_insert_default().add(more);
        }
        other.causes.iter().for_each(|(cause, forks)| self.causes.entry(cause.clone()).or_default().add(forks));
    }

    /// In lines.
    pub fn report(&self, parser: &Parser) -> String {
        let mut out = self.throughput();
        let Some(shares) = self.shares else { return out };
        if self.failures < self.texts {
            out += &self.learning();
            out += &shares.report(self.bytes);
        }
        out += &slow_tokens(parser);
        let mut causes: Vec<(&Cause, &Forks)> = self.causes.iter().collect();
        causes.sort_by_key(|(_, forks)| std::cmp::Reverse(FORK_COST * forks.count + forks.shares.cost()));
        let mut advised = Vec::new();
        for (cause, forks) in causes.into_iter().take(MOST_CAUSES) {
            out += &forks.report(cause);
            let is_long = forks.shares.long_forks > forks.shares.looked_ahead + forks.shares.short_forks;
            let remedy = cause.remedy(parser.syntax().notation(), is_long);
            if !advised.contains(&remedy) {
                out += &format!("  {remedy}\n");
                advised.push(remedy);
            }
        }
        out
    }

    fn learning(&self) -> String {
        if 2.0 * self.warm_seconds >= self.seconds {
            return String::new();
        }
        let factor = self.seconds / self.warm_seconds.max(1e-9);
        format!(
            "most of that was learning, as a parser does where it first meets a state or a fork; a second pass was \
             {factor:.1} times as fast\n  keep one `Parser` for all texts, or name them all in one command\n"
        )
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

impl Forks {
    fn add(&mut self, other: &Self) {
        self.count += other.count;
        self.shares.add(other.shares);
        other.keywords.iter().for_each(|(word, count)| *self.keywords.entry(word.clone()).or_default() += count);
    }

    fn report(&self, cause: &Cause) -> String {
        let Shares { looked_ahead, short_forks, long_forks, .. } = self.shares;
        let bytes = looked_ahead + short_forks + long_forks;
        let plural = |count: u64| if count == 1 { "" } else { "s" };
        let mut keywords: Vec<(&String, &u64)> = self.keywords.iter().collect();
        keywords.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let keywords: Vec<&str> = keywords.into_iter().map(|(word, _)| word.as_str()).collect();
        let count = self.count;
        format!("{count} fork{} over {bytes} byte{} {}", plural(count), plural(bytes), cause.describe(&keywords))
    }
}

impl Shares {
    fn add(&mut self, more: Self) {
        self.looked_ahead += more.looked_ahead;
        self.short_forks += more.short_forks;
        self.long_forks += more.long_forks;
        self.detours += more.detours;
    }

    fn cost(self) -> u64 {
        self.looked_ahead + SHORT_FORK_COST * self.short_forks + LONG_FORK_COST * self.long_forks
    }

    fn report(self, length: u64) -> String {
        let percent = |bytes: u64| 100.0 * bytes as f64 / length.max(1) as f64;
        let [short, long] = [self.short_forks, self.long_forks.saturating_sub(self.detours)].map(percent);
        let mut out = format!(
            "one stack: {:.1}% of the input; short forks: {short:.1}%; long forks and ambiguities: {long:.1}%\n",
            (100.0 - short - long).max(0.0)
        );
        if self.looked_ahead > 0 {
            out += &format!(
                "for {:.1}% of the input, that stack had to look further ahead\n",
                percent(self.looked_ahead).min(100.0)
            );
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

#[test]
fn learning_is_named_only_if_it_took_most_of_the_time() {
    let with = |warm_seconds| Statistics { seconds: 1.0, warm_seconds, ..Statistics::default() };
    assert!(with(0.25).learning().contains("a second pass was 4.0 times as fast"));
    assert_eq!(with(0.6).learning(), "");
}
