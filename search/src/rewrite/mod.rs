//! Puts a replacement in the place of each match.
//!
//! | Step | What holds after it |
//! |---|---|
//! | `template` | The replacement is tokens and holes |
//! | `plan` | Each match is a *site* |
//! | `draft`, `remnants`, `breaks` | The new text is pieces, with claims about its phrases |
//! | `vanish` | No separator or line is left of a deleted item |
//! | `page` | There is a text, indented, with all comments |
//! | `check` | It has been parsed, and its faults are known |
//! | `settle`, `excerpts` | Those steps have been repeated with brackets, until there is no fault |

mod breaks;
mod check;
mod draft;
mod excerpts;
mod page;
mod plan;
mod remnants;
mod settle;
mod template;
mod vanish;

use std::fmt;
use std::ops::Range;

use rustc_hash::FxHashSet;
use spinney::Tree;

use self::plan::{Original, Plan, Refusal, Site};
use self::template::Template;
use crate::error::{Error, PatternError};
use crate::find::Hit;
use crate::language::Language;
use crate::outline::Outline;
use crate::pattern::Pattern;

/// A pattern with its replacement. [`Pattern::replace_with`] makes one.
#[derive(Clone, Debug)]
pub struct Rewrite {
    pattern: Pattern,
    template: Template,
}

/// A text after a [`Rewrite`].
#[derive(Clone, Debug)]
pub struct Rewritten {
    text: String,
    /// Spans of the old text and of the new.
    changes: Vec<(Range<usize>, Range<usize>)>,
    count: usize,
    left_alone: Vec<LeftAlone>,
}

/// A match that could not be rewritten. It displays as the reason.
#[derive(Clone, Debug)]
pub struct LeftAlone {
    span: Range<usize>,
    refusal: Refusal,
}

impl Rewrite {
    pub(crate) fn new(pattern: &Pattern, replacement: &str) -> Result<Self, PatternError> {
        Ok(Self { template: Template::new(pattern, replacement)?, pattern: pattern.clone() })
    }

    /// Rewrites all matches in a text, also those in the holes of others, once each.
    ///
    /// It adds the brackets that are needed, and keeps every comment. The result is parsed, and a match that would not
    /// give the tree that is meant is [left alone](Rewritten::left_alone).
    ///
    /// # Errors
    /// The text does not parse, or the search is too costly.
    pub fn apply(&self, text: &str) -> Result<Rewritten, Error> {
        apply_all(&self.pattern.language, &[self], text)
    }
}

/// Where two match the same phrase, the first counts.
pub(crate) fn apply_all(language: &Language, rewrites: &[&Rewrite], text: &str) -> Result<Rewritten, Error> {
    let tree = language.parser().parse(text)?;
    let rewrites: Vec<&Rewrite> = rewrites.iter().copied().filter(|own| own.pattern.may_match(text)).collect();
    if rewrites.is_empty() {
        return Ok(Rewritten::unchanged(text));
    }
    let facts = language.facts_for(tree.syntax())?;
    let outline = Outline::new(&facts, tree.records(), text);
    let mut hits = Vec::new();
    for rewrite in rewrites {
        hits.extend(rewrite.pattern.hits(&outline)?.into_iter().map(|hit| (rewrite, hit)));
    }
    Ok(apply_to(language, &tree, &outline, hits))
}

/// Rewrites just some matches.
pub(crate) fn apply_to(
    language: &Language,
    tree: &Tree<'_>,
    outline: &Outline<'_>,
    hits: Vec<(&Rewrite, Hit)>,
) -> Rewritten {
    if hits.is_empty() {
        return Rewritten::unchanged(outline.text);
    }
    let original = Original::new(tree, outline);
    let mut plan = Plan::new(hits.into_iter().map(|(rewrite, hit)| site(outline, &rewrite.template, hit)).collect());
    let page = settle::settle(language, &original, &mut plan);
    let left_alone = plan.sites.iter().filter_map(|site| {
        let refusal = site.refusal.or(page.is_none().then_some(Refusal::Misread))?;
        Some(LeftAlone { span: outline.bytes(site.hit.tokens).range(), refusal })
    });
    let left_alone = left_alone.collect();
    let Some(page) = page else { return Rewritten { left_alone, ..Rewritten::unchanged(outline.text) } };
    let sites: FxHashSet<usize> = page.claims.iter().filter_map(|made| Some(made.claim.joint?.site)).collect();
    Rewritten { changes: page.changes(outline.text), text: page.text, count: sites.len(), left_alone }
}

fn site<'a>(outline: &Outline<'_>, template: &'a Template, hit: Hit) -> Site<'a> {
    let first = &outline.phrases[hit.run.first];
    let is_indispensable = template.parts.is_empty() && first.last.is_none() && !first.is_optional;
    Site { hit, template, refusal: is_indispensable.then_some(Refusal::Indispensable) }
}

impl Rewritten {
    fn unchanged(text: &str) -> Self {
        Self { text: text.to_owned(), changes: Vec::new(), count: 0, left_alone: Vec::new() }
    }

    /// The new text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What makes the new text of the old: byte offsets of the old one, in order, each with the text for its place.
    pub fn changes(&self) -> impl ExactSizeIterator<Item = (Range<usize>, &str)> {
        self.changes.iter().map(|(old, new)| (old.clone(), &self.text[new.clone()]))
    }

    /// The number of matches that were rewritten.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The matches that were not, in order.
    pub fn left_alone(&self) -> &[LeftAlone] {
        &self.left_alone
    }
}

impl LeftAlone {
    /// Its byte offsets in the old text.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

impl fmt::Display for LeftAlone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.refusal.reason())
    }
}
