//! Files of rules: a linter for any language.

mod examples;
mod file;

use std::ops::Range;

use spinney::{Edits, Tree};

use self::examples::Example;
pub use self::examples::Outcome;
use crate::error::{Error, PatternError};
use crate::explain::in_one_line;
use crate::find::Hit;
use crate::found::Match;
use crate::language::Language;
use crate::outline::Outline;
use crate::pattern::Pattern;
use crate::read::hole_at;
use crate::rewrite::{self, Rewrite, Rewritten};

/// Rules, each with a pattern, a message and perhaps a replacement.
///
/// ```
/// use spinney_search::{Language, Rules};
///
/// let language = Language::new(spinney_grammars::calc::parser());
/// let rules = Rules::new(&language, r#"
///     [[rule]]
///     name = "times-one"
///     pattern = "$A * 1"
///     message = "this is just `$A`"
///     replacement = "$A"
/// "#)?;
/// let tree = language.parser().parse("2 + x * 1")?;
/// assert_eq!(rules.find(&tree)?[0].message(), "this is just `x`");
/// assert_eq!(rules.apply(tree.text())?.text(), "2 + x");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rules {
    language: Language,
    rules: Vec<Rule>,
}

/// One of some [`Rules`].
#[derive(Clone, Debug)]
pub struct Rule {
    name: String,
    message: String,
    is_error: bool,
    pattern: Pattern,
    rewrite: Option<Rewrite>,
    examples: Vec<Example>,
}

/// A match of a rule.
#[derive(Clone, Debug)]
pub struct Finding<'a> {
    rule: &'a Rule,
    found: Match<'a>,
    hit: Hit,
}

impl Rules {
    /// Reads the text of a file of rules, which is TOML.
    ///
    /// # Errors
    /// The first fault in it, with its place in that text.
    pub fn new(language: &Language, text: &str) -> Result<Self, PatternError> {
        Ok(Self { language: language.clone(), rules: file::read(language, text)? })
    }

    /// Each rule, in the order of the file.
    pub fn iter(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter()
    }

    /// The matches of all rules in a tree, in the order of their starts.
    ///
    /// # Errors
    /// As for [`Pattern::find`].
    pub fn find<'a, S>(&'a self, tree: &'a Tree<'_, S>) -> Result<Vec<Finding<'a>>, Error> {
        let facts = self.language.facts_for(tree.syntax())?;
        let mut outline = None;
        let mut findings = Vec::new();
        for rule in self.rules.iter().filter(|rule| rule.pattern.may_match(tree.text())) {
            let outline = outline.get_or_insert_with(|| Outline::new(&facts, tree.records(), tree.text()));
            let finding = |hit| Finding { rule, found: Match::new(&rule.pattern, tree, outline, &hit), hit };
            findings.extend(rule.pattern.hits(outline)?.into_iter().map(finding));
        }
        findings.sort_by_key(|finding| finding.hit.tokens.start);
        Ok(findings)
    }

    /// Makes the replacements of all rules at once, as [`Rewrite::apply`] does. Of two rules that match the same
    /// phrase,
    /// the first counts.
    ///
    /// # Errors
    /// As for that.
    pub fn apply(&self, text: &str) -> Result<Rewritten, Error> {
        let rewrites: Vec<&Rewrite> = self.rules.iter().filter_map(|rule| rule.rewrite.as_ref()).collect();
        rewrite::apply_all(&self.language, &rewrites, text)
    }

    /// Internal. The text with just one of its tree's findings rewritten.
    #[doc(hidden)]
    pub fn fix(&self, tree: &Tree<'_>, finding: &Finding<'_>) -> Option<Rewritten> {
        let rewrite = finding.rule.rewrite.as_ref()?;
        let facts = self.language.facts_for(tree.syntax()).ok()?;
        let outline = Outline::new(&facts, tree.records(), tree.text());
        Some(rewrite::apply_to(&self.language, tree, &outline, vec![(rewrite, finding.hit.clone())]))
    }
}

impl Rule {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether its severity is `error`. Otherwise it is `warning`.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// Its pattern, with its conditions.
    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// Its pattern with its replacement, if it has one.
    pub fn rewrite(&self) -> Option<&Rewrite> {
        self.rewrite.as_ref()
    }
}

impl<'a> Finding<'a> {
    /// The rule that has matched.
    pub fn rule(&self) -> &'a Rule {
        self.rule
    }

    /// The match.
    pub fn found(&self) -> &Match<'a> {
        &self.found
    }

    /// The rule's message, with the text of each hole in it. A long text is cut.
    pub fn message(&self) -> String {
        let mut edits = Edits::new(&self.rule.message);
        for (name, span) in holes_in(&self.rule.message) {
            edits.replace(span, self.found.hole(&name).map(|hole| in_one_line(hole.text())).unwrap_or_default());
        }
        self.rule.message.match_indices("\\$").for_each(|(at, _)| edits.delete(at..at + 1));
        edits.apply().unwrap_or_default()
    }
}

/// The names of the holes in a message, with their spans. A colon there is only a colon.
fn holes_in(message: &str) -> impl Iterator<Item = (String, Range<usize>)> {
    let starts = message.match_indices('$').map(|(at, _)| at).filter(|&at| !message[..at].ends_with(['$', '\\']));
    starts.filter_map(|at| {
        let hole = hole_at(&message[at..])?;
        let end = at + hole.span.end - hole.sort.map_or(0, |sort| 1 + sort.len());
        Some((hole.name?, at..end))
    })
}
