//! Looks for flaws in a grammar by parsing sentences of it, so that each warning comes with a text that shows it.
//!
//! - A *probe* is a sentence that is made to show a flaw, if there is one: `a + b * c`, or `not a` without its space.
//! - A *witness* is a probe that did: `nota` is a name, and also `not` and a name.
//! - An *outline* is one reading of a text, as its tokens and phrases. Where two outlines differ tells the *fault*.
//!
//! `search` and `joints` make the probes, `outliner` parses them into outlines, `fault` compares those, `lexis` answers
//! questions about tokens, and `display` and `report` word the warnings.

mod display;
mod fault;
mod joints;
mod lexis;
mod outline;
mod outliner;
mod report;
mod search;

use spinney::Parser;
use spinney_compiler::{Analysis, with_room};
use spinney_front::Diagnostics;

pub use self::display::shown;
pub use self::fault::Fault;
pub use self::joints::{Joint, Joints};
pub use self::lexis::{Lexis, is_word_character};
pub use self::outline::{Leaf, Outline, Phrase};
pub use self::outliner::{Outliner, Readings};
pub use self::report::{Warning, warnings};
pub use self::search::{Flaw, Search};

/// The most probes of each kind in a build.
const QUICK: usize = 150;

/// The flaws that a few probes show. Ambiguities that may be meant are left to `spinney check`.
///
/// Without the `gll` feature there is no parser for that engine, and so nothing is found. Nor is anything in ANTLR or
/// ABNF, where order leaves each text one tree.
pub fn probe(analysis: &Analysis, parser: Option<Parser>) -> Diagnostics {
    let parser = parser.filter(|_| !analysis.normal.syntax.notation().is_foreign());
    parser.map(|parser| with_room(|| probe_with(analysis, parser))).unwrap_or_default()
}

fn probe_with(analysis: &Analysis, parser: Parser) -> Diagnostics {
    let sentences = spinney_normalizer::sentences::Sentences::new(&analysis.normal.syntax);
    let mut search = Search::new(&sentences, &analysis.normal, Outliner::new(parser), QUICK);
    search.probe_productions();
    search.probe_operators();
    search.probe_comments();
    let mut flaws = search.flaws();
    flaws.retain(|flaw| !matches!(flaw.fault, Fault::Phrases(_)));
    let help = format!("`spinney check {}` shows the remedies that it has tried", analysis.top_file().shown());
    warnings(analysis, flaws).into_iter().map(|warning| warning.diagnostic.help(&help)).collect()
}
