//! Draws grammars and inputs, runs a check on each, and counts what came of it.

use std::collections::BTreeSet;

use fastrand::Rng;
use spinney::{Limits, Parser};
use spinney_build::{Engine, Grammar};
use spinney_compiler::Purpose;

use crate::inputs::{self, Grower};

/// Seeds of rare grammars that once showed a fault.
const RARE: [u64; 11] = [1283, 2731, 5217, 6964, 8897, 9712, 11815, 28986, 33570, 37630, 121_520];
/// About how many symbols the whole derivations for a grammar have.
const SIZES: [usize; 5] = [5, 8, 12, 20, 40];
/// How many sentences the rows for a grammar have.
const ROWS: [usize; 3] = [6, 15, 60];
/// In bytes.
const SHORT: usize = 6;
const LONG: usize = 20;

/// `SPINNEY_SEEDS=a..b` runs others in place of these.
pub fn seeds(count: u64) -> Vec<u64> {
    let Ok(chosen) = std::env::var("SPINNEY_SEEDS") else { return (0..count).chain(RARE).collect() };
    let (first, end) = chosen.split_once("..").unwrap();
    (first.parse().unwrap()..end.parse().unwrap()).collect()
}

/// A long derivation is mostly ambiguous, or refused. A *row* of short sentences, `a+b;c;a+b`, mostly has one tree.
fn with_rows(grammar: &str) -> String {
    grammar.replacen("start-symbols S", r#"start-symbols Row context-free syntax {S ";"}+ -> Row"#, 1)
}

/// One input for one grammar.
pub struct Case<'a> {
    /// Those of the LR engine.
    tables: &'a [u8],
    /// It has parsed the grammar's earlier inputs, and has learnt from them.
    pub warm: &'a Parser,
    /// The GLL engine, which reads the normal form a character at a time.
    pub yardstick: &'a Parser,
    pub input: &'a str,
    /// For the message of a failed assertion.
    pub context: String,
}

impl Case<'_> {
    /// A parser that has learnt nothing. Wording an error takes long, so only it does that, and only for a short text.
    pub fn cold(&self) -> Parser {
        if self.input.len() > SHORT { load(self.tables).terse() } else { load(self.tables) }
    }
}

fn load(tables: &[u8]) -> Parser {
    Parser::from_bytes(tables).unwrap().with_limits(Limits::new().memory(2 << 20))
}

/// What came of a check that did not fail.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// The case was of the kind that the check is for.
    Telling,
    /// It passed, but any parser might have: the input is no sentence, say.
    Dull,
    /// It could not be checked, as when it is past the limit of memory.
    Skipped,
}

#[derive(Debug, Default)]
pub struct Tally {
    grammars: usize,
    /// Those whose tokens no lexer can match.
    irregular: usize,
    inputs: usize,
    skipped: usize,
    telling: usize,
    /// Of the telling ones.
    long: usize,
}

impl Tally {
    /// Fails if so little was checked that a pass would say nothing.
    #[track_caller]
    pub fn require_enough(&self) {
        assert!(self.irregular < self.grammars / 2, "{self:?}");
        assert!(self.skipped < self.inputs / 100, "{self:?}");
        assert!(self.telling > self.inputs / 3, "{self:?}");
        assert!(self.long > self.inputs / 100, "{self:?}");
    }
}

pub struct Cases {
    draw: fn(&mut Rng) -> String,
    grammars: u64,
    adjust: fn(Grammar, u64) -> Grammar,
}

impl Cases {
    pub fn new(draw: fn(&mut Rng) -> String, grammars: u64) -> Self {
        Self { draw, grammars, adjust: |grammar, _| grammar }
    }

    /// Sets options, which may depend on the seed.
    pub fn with(self, adjust: fn(Grammar, u64) -> Grammar) -> Self {
        Self { adjust, ..self }
    }

    #[must_use]
    pub fn run(self, check: fn(&Case<'_>) -> Outcome) -> Tally {
        let mut tally = Tally::default();
        for seed in seeds(self.grammars) {
            self.run_seed(seed, check, &mut tally);
        }
        tally
    }

    fn run_seed(&self, seed: u64, check: fn(&Case<'_>) -> Outcome, tally: &mut Tally) {
        let mut rng = Rng::with_seed(seed);
        let has_rows = seed % 2 == 1 && !RARE.contains(&seed);
        let text = (self.draw)(&mut rng);
        let text = if has_rows { with_rows(&text) } else { text };
        let grammar = (self.adjust)(Grammar::from_text(&text), seed);
        tally.grammars += 1;
        let analysis = match grammar.analyze(Purpose::Parsing) {
            Ok(analysis) => analysis,
            Err(error) => {
                let mut errors = error.diagnostics().iter().filter(|diagnostic| diagnostic.is_error());
                assert!(errors.all(|diagnostic| diagnostic.kind() == "not-regular"), "seed {seed}: {error}");
                tally.irregular += 1;
                return;
            }
        };
        let tables = analysis.tables().unwrap().to_bytes();
        let warm = load(&tables).terse();
        let yardstick = grammar.engine(Engine::Gll).analyze(Purpose::Parsing).unwrap();
        let yardstick = load(&yardstick.tables().unwrap().to_bytes());
        let syntax = &analysis.normal.syntax;
        let mut inputs: BTreeSet<String> = (0..25).map(|_| inputs::short(&mut rng, syntax)).collect();
        let grower = Grower::new(syntax);
        inputs.extend(SIZES.map(|size| grower.text(&mut rng, size)));
        if has_rows {
            let sentences: Vec<String> =
                inputs.iter().filter(|input| yardstick.parse(input).is_ok()).cloned().collect();
            inputs.extend(ROWS.map(|length| inputs::row(&mut rng, &sentences, length)));
        }
        for input in &inputs {
            let context = format!("seed {seed}, input {input:?}\n{text}");
            let outcome = check(&Case { tables: &tables, warm: &warm, yardstick: &yardstick, input, context });
            tally.inputs += 1;
            tally.skipped += usize::from(outcome == Outcome::Skipped);
            tally.telling += usize::from(outcome == Outcome::Telling);
            tally.long += usize::from(outcome == Outcome::Telling && input.len() > LONG);
        }
    }
}
