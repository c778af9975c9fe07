//! Finds a grammar's flaws, and tries remedies on copies of it.
//!
//! - `survey` looks for flaws, with the probes of a build and many more; `shrink` shortens their
//!   witnesses, and `strict` looks for refused sentences.
//! - `tokens` and `phrases` make *proposals*: changes that might mend a flaw, such as `Id -/- [a-z]`.
//! - `risks` searches on purpose for sentences that a proposal may lose.
//! - `sample` holds the texts that must keep their trees. A *trial* parses them with a proposal applied.
//! - `trials` words the proposals that passed. One is *sure* if it leaves the author nothing to choose.
//! - `fix` finds the sure ones their place in the grammar's text, and `edit` makes any of them an editor's quick fix.

mod edit;
mod fix;
mod phrases;
mod risks;
mod sample;
mod shrink;
mod strict;
mod survey;
mod texts;
mod tokens;
mod trials;

use std::sync::atomic::{AtomicBool, Ordering};

use spinney::Parser;
use spinney_compiler::{Analysis, Purpose, Refusal};
use spinney_front::{Diagnostics, FileId};
use spinney_normalizer::sentences::Sentences;

pub use self::fix::{Declaration, Insertion, insertions};
pub use self::phrases::USE_COMPLETE;
use self::sample::Sample;
pub use self::texts::{RealText, Source};
use self::trials::Adviser;
use crate::flaws::{Joints, Outliner};

/// One flaw can hide another, so fixing takes up to this many rounds.
const MOST_ROUNDS: usize = 8;

/// Which remedies are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    All,
    Sure,
    /// All, each with its edit.
    Edits,
}

/// What one look at a grammar has found.
struct Findings {
    warnings: Diagnostics,
    sure: Vec<Declaration>,
    sample: Sample,
}

/// Each with the remedies that passed a trial.
pub fn warnings(analysis: &Analysis, parser: &Parser, texts: &[RealText]) -> Diagnostics {
    examine(analysis, parser, texts, Scope::All, &AtomicBool::new(false)).warnings
}

/// The same with each remedy as an edit. They mean nothing once `cancel` is set.
pub fn warnings_with_edits(
    analysis: &Analysis,
    parser: &Parser,
    texts: &[RealText],
    cancel: &AtomicBool,
) -> Diagnostics {
    examine(analysis, parser, texts, Scope::Edits, cancel).warnings
}

/// The remedies that need no choice, and that pass together.
pub fn sure_ones(original: &Analysis, texts: &[RealText]) -> Result<Vec<Declaration>, Refusal> {
    let mut analysis = original.clone();
    let mut added = Vec::new();
    for _ in 0..MOST_ROUNDS {
        let Findings { sure, sample, .. } =
            examine(&analysis, &analysis.parser()?, texts, Scope::Sure, &AtomicBool::new(false));
        // Each has passed alone. Now they must pass together, and as they are written.
        let attempt = |new: &[Declaration]| {
            let all = [&added, new].concat();
            let old = &original.top_file().text;
            let text = fix::apply(&insertions(original, &all), old, 0..old.len());
            let fixed = original.with_text(FileId(0), &text, Purpose::Checking)?;
            sample.is_kept_by(&Outliner::new(fixed.parser().ok()?)).then_some((fixed, all))
        };
        let mut attempts = [&sure[..]].into_iter().filter(|all| all.len() > 1).chain(sure.chunks(1));
        let Some((fixed, all)) = attempts.find_map(attempt) else { break };
        analysis = fixed;
        added = all;
    }
    Ok(added)
}

fn examine(analysis: &Analysis, parser: &Parser, texts: &[RealText], scope: Scope, cancel: &AtomicBool) -> Findings {
    // Order leaves each text one tree, and no remedy could be written.
    if analysis.normal.syntax.notation().is_foreign() {
        return Findings { warnings: texts::refused(parser, texts), sure: Vec::new(), sample: Sample::default() };
    }
    let goes_on = || !cancel.load(Ordering::Relaxed);
    let sentences = Sentences::new(&analysis.normal.syntax);
    let joints = Joints::new(&sentences, &analysis.normal.syntax);
    let (mut search, found) = survey::run(analysis, &sentences, &joints, parser, texts, &goes_on);
    let sample = Sample::new(&search, texts);
    let mut adviser = Adviser::new(analysis, &mut search, &joints, &sample, scope);
    let mut warnings = texts::strangers(parser, texts);
    let mut sure = Vec::new();
    for warning in found.into_iter().take_while(|_| goes_on()) {
        let advice = adviser.advise(warning);
        warnings.push(advice.warning);
        sure.extend(advice.sure.filter(|own| !sure.contains(own)));
    }
    if scope != Scope::Sure && goes_on() {
        warnings.extend(strict::warning(analysis, parser, &sample));
    }
    Findings { warnings, sure, sample }
}
