//! A pattern with its conditions.

use std::fmt;
use std::sync::Arc;

use regex::Regex;
use spinney::{Position, Tree};

use crate::error::{Error, PatternError};
use crate::explain;
use crate::find::{self, Budget, Exhausted, Hit, Program, Step};
use crate::found::Match;
use crate::language::Language;
use crate::outline::Outline;
use crate::read::{Hole, Narrowing, Readings};
use crate::rewrite::Rewrite;

/// Text of a language with holes, and conditions on where it matches. [`Language::pattern`] makes one.
///
/// | Hole | Stands for |
/// |---|---|
/// | `$A` | One phrase or token. If the name is used again, the trees must be equal |
/// | `$_` | The same without a name |
/// | `$$$A`, `$$$` | Any run of a list's items |
/// | `$A:Exp` | A phrase of that sort, or with that constructor |
///
/// `\$` is a dollar sign, and `\:` after a hole is a colon.
#[derive(Clone)]
pub struct Pattern {
    pub(crate) language: Language,
    pub(crate) readings: Arc<Readings>,
    pub(crate) programs: Vec<Program>,
    /// In the order of their first holes.
    pub(crate) names: Vec<Name>,
    /// One for each hole.
    pub(crate) slots: Vec<Slot>,
    pub(crate) sort: Option<Narrowing>,
    pub(crate) relations: Vec<Relation>,
    /// A text that lacks one of these has no match.
    words: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    /// The first that has it.
    pub hole: usize,
    /// Whether another hole, or another pattern, looks at what it stands for.
    pub is_watched: bool,
    tests: Vec<Test>,
}

#[derive(Clone, Debug)]
struct Test {
    regex: Regex,
    is_wanted: bool,
}

/// The name of a hole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub name: Option<usize>,
    pub is_repeat: bool,
}

/// A condition on another pattern.
#[derive(Clone)]
pub(crate) struct Relation {
    pub pattern: Pattern,
    pub relative: Relative,
    pub is_wanted: bool,
    /// For each name of that pattern, the same name of this one.
    pub shared: Vec<Option<usize>>,
}

/// Where the match of another pattern lies.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Relative {
    Outer,
    Inner,
}

impl Pattern {
    pub(crate) fn new(language: &Language, text: &str) -> Result<Self, PatternError> {
        let readings = Readings::new(language, text)?;
        let programs = find::programs(&readings, language.parser().syntax());
        let programs = find::merge(programs.into_iter().map(|(_, _, program)| program));
        let (names, slots) = names(&readings)?;
        let ignores_case = language.facts().symbols.iter().any(|symbol| symbol.ignores_case);
        let words = words(&programs, ignores_case);
        let readings = Arc::new(readings);
        Ok(Self {
            language: language.clone(),
            readings,
            programs,
            names,
            slots,
            sort: None,
            relations: Vec::new(),
            words,
        })
    }

    /// All its matches in a tree, in the order of their starts and the outer before the inner.
    ///
    /// # Errors
    /// The tree is of another language, or the search is too costly.
    pub fn find<'tree, S>(&self, tree: &'tree Tree<'_, S>) -> Result<Vec<Match<'tree>>, Error> {
        let facts = self.language.facts_for(tree.syntax())?;
        if !self.may_match(tree.text()) {
            return Ok(Vec::new());
        }
        let outline = Outline::new(&facts, tree.records(), tree.text());
        Ok(self.hits(&outline)?.iter().map(|hit| Match::new(self, tree, &outline, hit)).collect())
    }

    /// Asks that the text of a hole has a match of a regular expression, in the syntax of the `regex` crate.
    ///
    /// # Errors
    /// The pattern has no hole of that name, or the expression is wrong.
    pub fn matching(self, hole: &str, regex: &str) -> Result<Self, PatternError> {
        self.with_test(hole, regex, true)
    }

    /// Asks that it has none.
    ///
    /// # Errors
    /// As for [`Pattern::matching`].
    pub fn not_matching(self, hole: &str, regex: &str) -> Result<Self, PatternError> {
        self.with_test(hole, regex, false)
    }

    /// Asks that a match lies inside a larger one of another pattern. A name that both have needs equal trees.
    ///
    /// # Errors
    /// That pattern is of another language.
    pub fn inside(self, outer: Self) -> Result<Self, PatternError> {
        self.with_relation(outer, Relative::Outer, true)
    }

    /// Asks that it lies inside none.
    ///
    /// # Errors
    /// As for [`Pattern::inside`].
    pub fn not_inside(self, outer: Self) -> Result<Self, PatternError> {
        self.with_relation(outer, Relative::Outer, false)
    }

    /// Asks that a match contains a smaller one of another pattern. A name that both have needs equal trees.
    ///
    /// # Errors
    /// As for [`Pattern::inside`].
    pub fn containing(self, inner: Self) -> Result<Self, PatternError> {
        self.with_relation(inner, Relative::Inner, true)
    }

    /// Asks that it contains none.
    ///
    /// # Errors
    /// As for [`Pattern::inside`].
    pub fn not_containing(self, inner: Self) -> Result<Self, PatternError> {
        self.with_relation(inner, Relative::Inner, false)
    }

    /// Asks that a match is of one sort, or has one constructor.
    ///
    /// # Errors
    /// The grammar has nothing of that name.
    pub fn of_sort(self, name: &str) -> Result<Self, PatternError> {
        let sort = Narrowing::named(&self.readings.syntax, self.readings.facts(), name).map_err(|unknown| {
            let error = PatternError::new(name, 0..name.len(), unknown.message());
            unknown.help().into_iter().fold(error, PatternError::help)
        })?;
        Ok(Self { sort: Some(sort), ..self })
    }

    /// A rewrite that puts a text in the place of each match. The text may have this pattern's holes. An empty one
    /// deletes.
    ///
    /// # Errors
    /// It is no text of the language, or has a hole that this pattern does not bind.
    pub fn replace_with(&self, replacement: &str) -> Result<Rewrite, PatternError> {
        Rewrite::new(self, replacement)
    }

    /// How it was read, for people.
    pub fn explain(&self) -> String {
        explain::readings(self)
    }

    pub(crate) fn holes(&self) -> &[Hole] {
        &self.readings.holes
    }

    pub(crate) fn name(&self, text: &str) -> Option<usize> {
        self.names.iter().position(|name| name.text == text)
    }

    pub(crate) fn may_match(&self, text: &str) -> bool {
        self.words.iter().all(|word| text.contains(word))
    }

    pub(crate) fn hits(&self, outline: &Outline<'_>) -> Result<Vec<Hit>, Error> {
        find::hits(self, outline, &mut Budget::new(outline)).map_err(|Exhausted(token)| {
            Error::TooCostly(Position::of(outline.text, outline.gap_before(token).end as usize))
        })
    }

    /// The error for a name that it does not have.
    pub(crate) fn lacks(&self, name: &str, error: impl FnOnce(String) -> PatternError) -> PatternError {
        let known =
            self.names.iter().map(|name| format!("`{}`", self.readings.spelling(self.holes()[name.hole].bytes)));
        let error = error(format!("the pattern does not bind `{name}`"));
        match known.collect::<Vec<_>>()[..] {
            [] => error.help("it has no hole with a name"),
            ref known => error.help(format!("it binds {}", known.join(", "))),
        }
    }

    fn with_test(mut self, hole: &str, regex: &str, is_wanted: bool) -> Result<Self, PatternError> {
        let unbound = || self.lacks(hole, |message| PatternError::new(hole, 0..hole.len(), message));
        let name = self.name(hole.trim_start_matches('$')).ok_or_else(unbound)?;
        let regex = Regex::new(regex).map_err(|error| {
            let error = error.to_string();
            let reason = error.lines().last().unwrap_or_default().trim_start_matches("error: ");
            PatternError::new(regex, 0..regex.len(), format!("this is no regular expression: {reason}"))
        })?;
        self.names[name].tests.push(Test { regex, is_wanted });
        Ok(self)
    }

    fn with_relation(mut self, pattern: Self, relative: Relative, is_wanted: bool) -> Result<Self, PatternError> {
        if self.language.facts_for(pattern.language.parser().syntax()).is_err() {
            return Err(PatternError::new(pattern.readings.source(), 0..0, "this pattern is of another language"));
        }
        let shared: Vec<Option<usize>> = pattern.names.iter().map(|name| self.name(&name.text)).collect();
        shared.iter().flatten().for_each(|&name| self.names[name].is_watched = true);
        self.relations.push(Relation { pattern, relative, is_wanted, shared });
        Ok(self)
    }
}

impl Name {
    /// Whether it matters what it stands for.
    pub fn is_tested(&self) -> bool {
        self.is_watched || !self.tests.is_empty()
    }

    pub fn accepts(&self, text: &str) -> bool {
        self.tests.iter().all(|test| test.regex.is_match(text) == test.is_wanted)
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pattern").field(&self.readings.source()).finish()
    }
}

fn names(readings: &Readings) -> Result<(Vec<Name>, Vec<Slot>), PatternError> {
    let mut names: Vec<Name> = Vec::new();
    let mut slots = Vec::new();
    for (index, hole) in readings.holes.iter().enumerate() {
        let Some(text) = &hole.name else {
            slots.push(Slot { name: None, is_repeat: false });
            continue;
        };
        let known = names.iter().position(|name| name.text == *text);
        slots.push(Slot { name: Some(known.unwrap_or(names.len())), is_repeat: known.is_some() });
        match known.map(|known| &mut names[known]) {
            Some(name) if readings.holes[name.hole].is_run != hole.is_run => {
                return Err(readings.error(hole.bytes, format!("`{text}` cannot be both one phrase and a run")));
            }
            Some(name) => name.is_watched = true,
            None => names.push(Name { text: text.clone(), hole: index, is_watched: false, tests: Vec::new() }),
        }
    }
    Ok((names, slots))
}

/// The two longest tokens that all programs have. In a language with keywords that ignore case, no word is among them.
fn words(programs: &[Program], ignores_case: bool) -> Vec<String> {
    let is_everywhere = |step: &&Step| programs.iter().all(|program| program.steps.contains(step));
    let word = |step: &Step| match step {
        Step::Token(text) if !ignores_case || !text.contains(char::is_alphabetic) => Some(text.clone()),
        _ => None,
    };
    let steps = programs.iter().take(1).flat_map(|program| &program.steps);
    let mut words: Vec<String> = steps.filter(is_everywhere).filter_map(word).collect();
    words.sort_by_key(|word| std::cmp::Reverse(word.len()));
    words.truncate(2);
    words
}
