//! What can be told of a syntax error only by looking at the text before it.
//!
//! The parser has taken `retrun` for a name, and stops at the `x` of `retrun x`. It has taken the `1` of `1e` for a
//! whole number. The normal form suggests such things cheaply; each that it does is then put to a parse of its own.

use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::{Lexicon, Matcher, Strictness, SymbolId, SymbolKind, Syntax};

use super::job::Job;
use super::settings::Settings;
use crate::error::{Failure, Stop, SyntaxError, is_word_character, keyword_like, word_end};

/// How many characters before an error an unfinished token may have begun, and how many such places are parsed.
const REACH: usize = 32;
const MOST_PARSES: usize = 2;
/// No token starts with it, so a parse stops there and says what it expects.
const STRANGER: char = char::MAX;

pub(super) struct Hindsight<'a> {
    settings: Settings,
    syntax: &'a Syntax,
    text: &'a str,
}

impl<'a> Hindsight<'a> {
    pub fn new(settings: &'a Settings, text: &'a str) -> Self {
        Self {
            settings: Settings { is_terse: true, dead_ends: false, ..settings.clone() },
            syntax: &settings.core.syntax,
            text,
        }
    }

    /// `expected` has the tokens that could have come at the error.
    pub fn improve(&self, error: &mut SyntaxError, expected: &[Option<SymbolId>]) {
        let at = error.span().start;
        if self.syntax.lexicon == Lexicon::External || !self.text.is_char_boundary(at) {
            return;
        }
        if !error.is_unfinished() && self.ends_inside_token(at, expected) {
            error.mark_unfinished();
        }
        if error.suggestion().is_none() && at < self.text.len() {
            self.suggest_keyword(error);
        }
    }

    fn ends_inside_token(&self, at: usize, expected: &[Option<SymbolId>]) -> bool {
        let pieces = self.syntax.layout_pieces();
        let with_layout = |tokens: &[Option<SymbolId>]| -> Vec<SymbolId> {
            tokens.iter().flatten().chain(&pieces).copied().collect()
        };
        let is_under_way = |start: usize, tokens: &[SymbolId]| {
            let mut matcher = Matcher::new(self.syntax, &self.text[start..], Strictness::All);
            tokens.iter().any(|&token| matcher.starts(token))
        };
        // Whole layout that is no layout here, as a line end after a trigger is, will not become any.
        let is_whole = |piece| {
            Matcher::new(self.syntax, self.text, Strictness::All)
                .ends(piece, at..self.text.len())
                .is_some_and(|ends| ends.contains(&self.text.len()))
        };
        if !pieces.iter().copied().any(is_whole) && is_under_way(at, &with_layout(expected)) {
            return true;
        }
        let tokens = [self.tokens(), pieces.clone()].concat();
        let before = self.text[..at].char_indices().rev().take(REACH).take_while(|(_, c)| !c.is_whitespace());
        let starts = before.map(|(start, _)| start).filter(|&start| !self.is_inside_word(start));
        starts.filter(|&start| is_under_way(start, &tokens)).take(MOST_PARSES).any(|start| {
            let failure = self.failure_of(&format!("{}{STRANGER}", &self.text[..start]));
            let expected = failure.filter(|own| own.at as usize == start && own.inside.is_none()).map(|own| own.tokens);
            expected.is_some_and(|expected| is_under_way(start, &with_layout(&expected)))
        })
    }

    /// Tries the word before the error, and the first of its line. With the keyword, all of the line must parse.
    fn suggest_keyword(&self, error: &mut SyntaxError) {
        let at = error.span().start;
        let line = self.text[..at].rfind('\n').map_or(0, |end| end + 1);
        let first = self.text[line..at].find(is_word_character).map(|offset| line + offset);
        let last = line + self.text[line..at].trim_end().trim_end_matches(is_word_character).len();
        let mut words: Vec<Range<usize>> =
            [last].into_iter().chain(first).map(|start| start..word_end(self.text, start)).collect();
        words.dedup();
        for span in words.into_iter().filter(|span| span.end <= at) {
            let word = &self.text[span.clone()];
            let mut literals =
                self.syntax.symbols.ids().filter(|&id| self.syntax.symbols[id].kind == SymbolKind::Literal);
            let Some(keyword) = keyword_like(self.syntax, word, &mut literals) else { continue };
            let mended = [&self.text[..span.start], &keyword, &self.text[span.end..]].concat();
            let line_end = mended[span.start..].find('\n').map_or(mended.len(), |offset| span.start + offset + 1);
            if self.failure_of(&mended).is_none_or(|failure| failure.at as usize >= line_end) {
                return error.suggest(keyword, word, span);
            }
        }
    }

    fn is_inside_word(&self, offset: usize) -> bool {
        self.text[..offset].ends_with(char::is_alphabetic) && self.text[offset..].starts_with(is_word_character)
    }

    /// The leaves of phrases.
    fn tokens(&self) -> Vec<SymbolId> {
        let symbols = &self.syntax.symbols;
        let mut is_token = symbols.parallel(false);
        for production in self.syntax.productions.iter().filter(|own| !symbols[own.result].kind.is_leaf()) {
            for &child in &production.symbols {
                is_token[child] = symbols[child].kind.is_token();
            }
        }
        symbols.ids().filter(|&id| is_token[id]).collect()
    }

    /// None if the text is in the language.
    fn failure_of(&self, text: &str) -> Option<Failure> {
        match Job::new(&self.settings, text).map(|job| job.recognize()) {
            Ok(Ok(())) => None,
            Ok(Err(Stop::Failed(failure))) => Some(*failure),
            _ => Some(Failure::default()),
        }
    }
}
