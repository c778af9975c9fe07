//! A sentence that shows what a grammar's language is like: of many random ones, that with the most kinds of phrases
//! for its depth.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use spinney::Parser;
use spinney_compiler::Analysis;
use spinney_normalizer::sentences::{Recipe, Sentences, unfolded};

/// So many sentences are made, with up to so many free choices, down to one of these depths.
const SENTENCES: usize = 200;
const CHOICES: usize = 60;
const DEPTHS: Range<usize> = 4..24;
/// The bytes that can be taken in at a glance.
const PLEASANT_LENGTH: usize = 160;

/// The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Blemishes {
    /// As a byte-order mark is.
    has_invisible_character: bool,
    /// The input has it already.
    is_old: bool,
    is_long: bool,
    /// The number of different productions in its tree, less that tree's height.
    variety: Reverse<isize>,
}

/// One that the parser accepts, formatted if it can be.
pub fn make(analysis: &Analysis, parser: &Parser, seed: u64, old: &str) -> Option<String> {
    let syntax = unfolded(&analysis.normal.syntax);
    let sentences = Sentences::new(&syntax);
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut candidates = |has_plain_tokens| {
        let mut candidate = || {
            let deepest_choice = Some(rng.usize(DEPTHS));
            let recipe = Recipe { fuel: rng.usize(..CHOICES), has_plain_tokens, deepest_choice, ..Recipe::default() };
            let text = sentences.make(syntax.entries.first()?.symbol, recipe, Some(&mut rng))?;
            Some((blemishes(parser, &text, old)?, text))
        };
        (0..SENTENCES).filter_map(|_| candidate()).collect::<Vec<_>>()
    };
    // Names like `a` read best, unless tokens are all that there is to vary.
    let mut all = candidates(true);
    if all.iter().all(|(_, text)| *text == all[0].1) {
        all.extend(candidates(false));
    }
    let (_, text) = all.into_iter().min_by_key(|(blemishes, _)| *blemishes)?;
    let Ok(printer) = analysis.printer_with(parser.clone()) else { return Some(text) };
    Some(printer.format(text.trim_start()).or_else(|_| printer.format(&text)).unwrap_or(text))
}

/// None if it is refused, or if a text area would change it.
fn blemishes(parser: &Parser, text: &str, old: &str) -> Option<Blemishes> {
    let tree = parser.parse_first(text).ok().filter(|_| !text.contains('\r'))?;
    let productions = tree.walk().nodes().filter_map(|node| node.production());
    let origins: BTreeSet<u32> = productions.map(|production| production.origin()).collect();
    let height = tree.walk().nodes().map(|node| node.ancestors().count()).max();
    let solid = |text: &str| text.replace(char::is_whitespace, "");
    Some(Blemishes {
        has_invisible_character: text.chars().any(|c| !c.is_ascii_whitespace() && c.escape_debug().len() > 2),
        is_old: solid(text) == solid(old),
        is_long: text.len() > PLEASANT_LENGTH,
        variety: Reverse(origins.len() as isize - height.unwrap_or(0) as isize),
    })
}
