//! A *broken token* is one that a scan dies inside, such as a string without its closing quote. Recovery can take it
//! for whole: in `f("open)`, up to the end of the line or up to the bracket.

use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::TerminalId;

use super::search::{Attempt, Search};
use crate::error::{Failure, is_quote};
use crate::lr::scanning::input::Lexeme;

/// The most ends that are tried.
const MOST_ENDS: usize = 4;
/// A token of more bytes has more likely swallowed others.
const LONGEST: usize = 256;
/// What may end a line of code, and so need be no part of a string that is open there.
const TRAILERS: [char; 6] = [')', ']', '}', ',', ';', ':'];
/// What comes after a name in code, and seldom first in a string.
const FOLLOWERS: [char; 10] = [' ', '.', ',', ':', ';', '=', '(', ')', '[', ']'];

pub(super) struct Broken<'text> {
    terminal: Option<TerminalId>,
    start: u32,
    /// Whether it touches the end of a name or of a bracket.
    is_attached: bool,
    /// From its start to the end of that line, or to just past both what the scan read and [`LONGEST`].
    line: &'text str,
    /// How many bytes the scan read.
    read: usize,
}

impl<'a> Search<'a> {
    /// The token that an attempt has failed in. With a lexer there is none: its tokens are as they are.
    pub(super) fn broken_token(&mut self, failed: &Attempt) -> Option<Broken<'a>> {
        let machine = self.view.context.machine;
        let state = |top| self.threads.state(self.view.stack, top);
        let rows: Vec<u32> = failed.threads.iter().map(|thread| state(thread.top)).collect();
        let mut place = Failure::default();
        self.input.locate(machine, &rows, failed.position(), &mut place);
        let (symbol, start) = place.inside.filter(|_| self.input.has_scanners())?;
        let (before, rest) = self.view.context.judge.text.split_at_checked(start as usize)?;
        let is_attached = before.ends_with(|last: char| last.is_alphanumeric() || matches!(last, '_' | ')' | ']'));
        let read = (place.at - start) as usize;
        let is_end = |&(at, own): &(usize, char)| matches!(own, '\n' | '\r') || at > read.max(LONGEST);
        let line = rest.char_indices().find(is_end).map_or(rest, |(at, _)| &rest[..at]);
        let mut terminals =
            machine.automaton.terminals.pairs().filter(|(_, own)| own.symbol == Some(symbol) && !own.silent);
        let terminal = terminals.find(|(id, _)| rows.iter().any(|&row| machine.action(row, id.0) != 0));
        Some(Broken { terminal: terminal.map(|(id, _)| id), start, is_attached, line, read })
    }
}

impl Broken<'_> {
    /// Its bytes, if the scan died at the end of its line.
    pub fn open_string(&self) -> Range<u32> {
        if self.read == self.line.len() && self.read <= LONGEST {
            self.start..self.start + self.read as u32
        } else {
            0..0
        }
    }

    /// The ways to take it for whole, the likeliest first.
    pub fn lexemes(&self) -> Vec<Lexeme> {
        let Some(TerminalId(terminal)) = self.terminal else { return Vec::new() };
        let lengths: Vec<usize> = if self.read < self.line.len() {
            // A fault inside, as in `"a\q"`: it may end at any later quote of its kind.
            let quote = self.line.chars().find(|&own| !own.is_alphanumeric()).filter(|&own| is_quote(own));
            let quotes = quote.into_iter().flat_map(|quote| self.line.match_indices(quote).skip(1));
            quotes.map(|(at, _)| at + 1).filter(|&length| length > self.read).take(MOST_ENDS).collect()
        } else {
            let shorter = |line: &&str| Some(&self.line[..line.strip_suffix(TRAILERS)?.len()]);
            core::iter::successors(Some(self.line.trim_end()), shorter).map(str::len).take(MOST_ENDS).collect()
        };
        let lengths = lengths.into_iter().filter(|length| (self.opener().len().max(1)..=LONGEST).contains(length));
        lengths.map(|length| Lexeme { terminal, start: self.start, end: self.start + length as u32 }).collect()
    }

    /// Whether its opener more likely stands in place of another token, as in `x = ".y + 1` and `f"a, b)`.
    pub fn seems_stray(&self) -> bool {
        self.read >= self.line.len() && (self.is_attached || self.line[self.opener().len()..].starts_with(FOLLOWERS))
    }

    /// Letters, and then a run of one sign: `f"`, `'''`, and also `[==[`.
    fn opener(&self) -> &str {
        let signs = self.line.trim_start_matches(char::is_alphabetic);
        let Some(sign) = signs.chars().next() else { return self.line };
        let body = signs.trim_start_matches(|own| own == sign || own == '=' && !is_quote(sign));
        &self.line[..self.line.len() - body.len()]
    }
}
