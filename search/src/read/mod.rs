//! Reads the text of a pattern or of a replacement.
//!
//! | Step | What holds after it |
//! |---|---|
//! | `spelling` | Each hole is a mark |
//! | `grammar` | There is a forest of all that the text can be |
//! | `choose` | There are a few trees |
//! | `narrowing` | Each `:Sort` names something, and so does each variable of the grammar |

mod choose;
mod grammar;
mod narrowing;
mod spelling;

use std::borrow::Cow;
use std::sync::Arc;

use spinney::internal::Record;
use spinney::{Error, Forest};
use spinney_tables::{Lexicon, Syntax, is_word_character};

use self::choose::{Choice, TooMany};
pub(crate) use self::grammar::PatternGrammar;
pub(crate) use self::narrowing::Narrowing;
use self::narrowing::Variables;
use self::spelling::Marked;
pub(crate) use self::spelling::hole_at;
use crate::error::PatternError;
use crate::facts::Facts;
use crate::language::Language;
use crate::outline::{Outline, Run, Span, Token};

/// A text that has been read.
pub(crate) struct Readings {
    marked: Marked,
    pub syntax: Arc<Syntax>,
    /// If the parse has made instances.
    own_facts: Option<Facts>,
    language: Language,
    /// The plainest first. There is one at least.
    trees: Vec<Vec<Record>>,
    /// In order.
    pub holes: Vec<Hole>,
}

#[derive(Clone, Debug)]
pub(crate) struct Hole {
    /// None if it binds nothing.
    pub name: Option<String>,
    pub is_run: bool,
    pub may_be_empty: bool,
    pub narrowing: Option<Narrowing>,
    /// In the marked text.
    pub bytes: Span,
}

impl Readings {
    pub fn new(language: &Language, source: &str) -> Result<Self, PatternError> {
        let marked = Marked::new(source)?;
        if marked.text.is_empty() {
            return Err(marked.error(0..0, "the pattern is empty"));
        }
        let syntax = language.parser().syntax();
        let has_words = syntax.lexicon != Lexicon::Characters || !syntax.notation().is_foreign();
        let touches_word =
            |hole: &&spelling::Hole| has_words && marked.text[..hole.span.start].ends_with(is_word_character);
        if let Some(hole) = marked.holes.iter().find(touches_word) {
            return Err(no_token(&marked, hole, "is part of a word"));
        }
        Self::of(language, &marked).or_else(|error| Self::of(language, &marked.with_line_end()).map_err(|_| error))
    }

    fn of(language: &Language, marked: &Marked) -> Result<Self, PatternError> {
        let forest = language.patterns().parse(language.parser(), marked).map_err(|error| refusal(marked, &error))?;
        let syntax = forest.syntax();
        let has_instances = syntax.symbols.len() != language.facts().symbols.len();
        let facts = if has_instances { Cow::Owned(Facts::new(syntax)) } else { Cow::Borrowed(language.facts()) };
        let variables = Variables::new(syntax, &facts);
        let is_variable = |symbol, text: &str| variables.find(symbol, text).is_some();
        let choice = Choice::new(&forest, marked, language.parser().syntax(), is_variable);
        let choice = choice.map_err(|TooMany| too_vague(marked))?;
        let mut trees = Vec::new();
        let mut holes: Option<Vec<Hole>> = None;
        let mut fault = None;
        for records in choice.trees(syntax.entries[0].symbol) {
            let outline = Outline::new(&facts, &records, &marked.text);
            match holes_of(marked, &outline, &variables) {
                Err(error) => fault = fault.or(Some(error)),
                Ok(_) if whole_of(&outline).is_none() => {}
                // A word that is a variable in the plainest tree is one in all.
                Ok(own) if holes.as_ref().is_some_and(|known| known.len() != own.len()) => {}
                Ok(own) => {
                    holes.get_or_insert(own);
                    trees.push(records.clone());
                }
            }
        }
        let no_phrase = || marked.error(0..marked.text.len(), "this is no phrase of the language");
        let mut holes = holes.ok_or_else(|| fault.unwrap_or_else(no_phrase))?;
        narrow(&mut holes, marked, &forest, &choice, &facts)?;
        let own_facts = has_instances.then(|| facts.into_owned());
        Ok(Self { marked: marked.clone(), syntax: syntax.clone(), own_facts, language: language.clone(), trees, holes })
    }

    /// Each with all that it has: one phrase, or the items of a list.
    pub fn outlines(&self) -> impl Iterator<Item = (Outline<'_>, Run)> {
        let outlines = self.trees.iter().map(|records| Outline::new(self.facts(), records, &self.marked.text));
        outlines.filter_map(|outline| whole_of(&outline).map(|whole| (outline, whole)))
    }

    pub fn facts(&self) -> &Facts {
        self.own_facts.as_ref().unwrap_or(self.language.facts())
    }

    /// The index of the hole that some bytes are.
    pub fn hole_at(&self, bytes: Span) -> Option<usize> {
        self.holes.iter().position(|hole| hole.bytes == bytes)
    }

    /// Some bytes of the marked text, as they were written.
    pub fn spelling(&self, bytes: Span) -> &str {
        self.marked.spelling(bytes.range())
    }

    pub fn error(&self, bytes: Span, message: impl Into<String>) -> PatternError {
        self.marked.error(bytes.range(), message)
    }

    pub fn source(&self) -> &str {
        &self.marked.source
    }
}

/// The outermost phrases, if no token lies outside them but a last semicolon.
fn whole_of(outline: &Outline<'_>) -> Option<Run> {
    let tokens = outline.tokens_of(outline.top?);
    let is_whole = tokens.start == 0 && outline.tokens[tokens.end as usize..].iter().all(|token| token.is_stop());
    outline.top.filter(|_| is_whole)
}

/// The holes of one tree, not yet narrowed by what stands after their colons.
fn holes_of(marked: &Marked, outline: &Outline<'_>, variables: &Variables<'_>) -> Result<Vec<Hole>, PatternError> {
    let is_token = |span: Span| outline.tokens.iter().any(|token| token.bytes == span);
    if let Some(hidden) = marked.holes.iter().find(|hole| !is_token(Span::of(hole.span.clone()))) {
        return Err(no_token(marked, hidden, "lies inside a token or a comment"));
    }
    let hole = |token: &Token| match marked.hole_at(token.bytes.range()) {
        Some(own) => {
            let name = own.name.clone();
            Some(Hole { name, is_run: own.is_run, may_be_empty: own.is_run, narrowing: None, bytes: token.bytes })
        }
        None => variables.hole(token.symbol, &marked.text[token.bytes.range()], token.bytes),
    };
    Ok(outline.tokens.iter().filter_map(hole).collect())
}

fn narrow(
    holes: &mut [Hole],
    marked: &Marked,
    forest: &Forest<'_>,
    choice: &Choice<'_>,
    facts: &Facts,
) -> Result<(), PatternError> {
    for hole in holes {
        let span = hole.bytes.range();
        let Some(name) = marked.hole_at(span.clone()).and_then(|own| own.sort.as_ref()) else { continue };
        let narrowing = Narrowing::named(forest.syntax(), facts, name).map_err(|unknown| {
            let error = marked.error(span.clone(), unknown.message());
            let escaped = marked.spelling(span.clone()).replacen(':', "\\:", 1);
            let similar = unknown.help().map(|help| help + " Or, ").unwrap_or_default();
            error.help(format!("{similar}if the colon is the language's own, write `{escaped}`"))
        })?;
        let fits = choice.symbols_at(span.clone()).any(|symbol| narrowing.may_be(facts.sort(symbol)));
        if !fits && !hole.is_run {
            return Err(marked.error(span, format!("the grammar has no `{name}` in this place")));
        }
        hole.narrowing = Some(narrowing);
    }
    Ok(())
}

fn refusal(marked: &Marked, error: &Error) -> PatternError {
    let text = &marked.text;
    let at = match error {
        Error::Syntax(error) => error.span().start.min(text.len()),
        Error::Limit(_) => return too_vague(marked),
        other => return marked.error(0..0, other.to_string()),
    };
    if let Error::Syntax(error) = error
        && !error.span().is_empty()
    {
        return marked.error(error.span(), error.message());
    }
    let rest = &text[at..];
    let Some(next) = rest.trim_start().chars().next() else {
        return marked.error(text.len()..text.len(), "this is no phrase of the language: it ends too soon");
    };
    let start = text.len() - rest.trim_start().len();
    let word = text[start..].find(|own| !is_word_character(own)).unwrap_or(text.len() - start);
    let hole = marked.holes.iter().find(|hole| hole.span.contains(&start));
    let span = hole.map_or(start..start + word.max(next.len_utf8()), |hole| hole.span.clone());
    let found = marked.spelling(span.clone());
    let error = marked.error(span.clone(), format!("this is no phrase of the language: `{found}` cannot come here"));
    match found {
        "$" => error.help("a hole is `$A`, `$_` or `$$$A`, and its name starts with a capital"),
        _ => error,
    }
}

fn no_token(marked: &Marked, hole: &spelling::Hole, fault: &str) -> PatternError {
    let name = marked.spelling(hole.span.clone());
    let help = format!(
        "a hole is a whole token, which a regular expression can test; for the text `{name}`, write `\\{name}`"
    );
    marked.error(hole.span.clone(), format!("`{name}` {fault}")).help(help)
}

fn too_vague(marked: &Marked) -> PatternError {
    marked.error(0..0, "this has too many readings").help("write fewer holes next to each other")
}
