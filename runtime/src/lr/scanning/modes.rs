//! The lexer with modes. It reads a whole text ahead of the parse, for either engine.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;
use core::panic::{RefUnwindSafe, UnwindSafe};

use spinney_tables::{CharClass, EffectId, Fate, Lexer, Mode, ModeId, Switch, SymbolId, TerminalId, Walker};

use crate::error::{Limit, LimitError, word_end};
use crate::limits::{Budget, headroom};
use crate::lr::machine::scanner::Scanner;
use crate::tokens::Window;

/// How often the mode may change without a character being read.
const MOST_SWITCHES: usize = 1000;
/// The paths that a nested token may have, besides one for each rule. Each costs time at each character.
const MOST_PATHS: usize = 1000;
/// The stations that one character may take the paths of a nested token through.
const MOST_VISITS: usize = 100_000;

/// [`Modes`]. Only a parser whose grammar may have such a lexer names that, so no other has the code.
pub(crate) trait Tokenizer: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// What matches nothing becomes a token of no kind.
    fn tokenize(&self, lexer: &Lexer, text: &str, budget: &Budget) -> Result<Window, LimitError>;
}

pub(crate) fn tokenizer(lexer: &Lexer) -> Box<dyn Tokenizer> {
    Box::new(Modes(Scanner::new(&lexer.scanners, &[])))
}

struct Modes(Scanner);

#[derive(Clone, Copy)]
struct Match {
    effect: EffectId,
    end: usize,
}

struct Reader<'a> {
    lexer: &'a Lexer,
    scanner: &'a Scanner,
    text: &'a str,
    budget: &'a Budget,
    window: Window,
    /// For each kind, what the window calls a token of it, once there has been one.
    labels: Vec<Option<u32>>,
    mode: ModeId,
    outer_modes: Vec<ModeId>,
    /// Where the token starts. After `more`, that is before `at`.
    start: usize,
    at: usize,
    is_hidden: bool,
    /// The matches in a row that were empty.
    empty_matches: usize,
    work: usize,
}

impl Tokenizer for Modes {
    fn tokenize(&self, lexer: &Lexer, text: &str, budget: &Budget) -> Result<Window, LimitError> {
        let mut reader = Reader {
            lexer,
            scanner: &self.0,
            text,
            budget,
            window: Window::new(lexer.guises.len()),
            labels: alloc::vec![None; lexer.guises.len()],
            mode: ModeId::DEFAULT,
            outer_modes: Vec::new(),
            start: 0,
            at: 0,
            is_hidden: false,
            empty_matches: 0,
            work: 0,
        };
        // A rule is tried once even on an empty text, and after `more` at the end of one.
        while reader.advance()? && reader.start < text.len() {}
        reader.window.complete = true;
        Ok(reader.window)
    }
}

impl Reader<'_> {
    /// Takes one match. Returns whether there can be another.
    #[inline(always)]
    fn advance(&mut self) -> Result<bool, LimitError> {
        let Some(Match { effect, end }) = self.longest()? else { return Ok(self.refuse()) };
        let effect = &self.lexer.effects[effect];
        if end > self.at {
            self.empty_matches = 0;
        } else if effect.switches.is_empty() && (end < self.text.len() || effect.fate == Fate::More) {
            return Ok(self.refuse());
        } else if self.empty_matches == MOST_SWITCHES {
            return Err(LimitError::new(Limit::Modes, MOST_SWITCHES));
        } else {
            self.empty_matches += 1;
        }
        self.at = end;
        self.is_hidden = effect.hides.unwrap_or(self.is_hidden);
        let is_sound = effect.switches.iter().all(|&switch| self.switch(switch));
        match effect.fate {
            _ if !is_sound => self.window.add_invalid(self.start..end, None),
            Fate::More => return Ok(true),
            Fate::Token(kind) if !self.is_hidden => self.add(kind),
            Fate::Token(_) | Fate::Skip => self.hide(self.start..end),
        }
        self.start = end;
        self.is_hidden = false;
        Ok(true)
    }

    /// Returns false if there is no mode to go back to.
    fn switch(&mut self, switch: Switch) -> bool {
        let mode = match switch {
            Switch::Set(mode) => Some(mode),
            Switch::Push(mode) => {
                self.outer_modes.push(self.mode);
                Some(mode)
            }
            Switch::Pop => self.outer_modes.pop(),
        };
        self.mode = mode.unwrap_or(self.mode);
        mode.is_some()
    }

    #[inline(always)]
    fn longest(&mut self) -> Result<Option<Match>, LimitError> {
        let mode = &self.lexer.modes[self.mode];
        let row = self.scanner.row(&self.lexer.scanners, Some(mode.scanner));
        let mut last = None;
        let accept = |terminal, end| last = Some((terminal, end));
        let reached = self.scanner.run(&self.lexer.scanners, self.text, row, self.at, accept);
        self.spend(1 + (reached - self.at) / 16, 0)?;
        let Some((terminal, end)) = last else { return Ok(None) };
        match terminal.checked_sub(TerminalId::FIRST_TOKEN) {
            Some(effect) => Ok(Some(Match { effect: EffectId(effect), end: end.min(self.text.len()) })),
            None => self.walk(mode),
        }
    }

    /// Follows the network, where the scanner has given up.
    #[cold]
    fn walk(&mut self, mode: &Mode) -> Result<Option<Match>, LimitError> {
        let too_many = || LimitError::new(Limit::Paths, MOST_PATHS);
        let mut walker = Walker::new(&self.lexer.network, MOST_VISITS);
        let mut paths = walker.start(mode).ok_or_else(too_many)?;
        let mut end = self.at;
        let mut longest = walker.effect(&paths).map(|effect| Match { effect, end });
        for next in self.text.get(end..).unwrap_or_default().chars().map(Some).chain([None]) {
            paths = walker.step(&paths, next.map_or(CharClass::END, u32::from)).ok_or_else(too_many)?;
            if paths.is_empty() {
                break;
            }
            if paths.len() > MOST_PATHS + mode.rules.len() {
                return Err(too_many());
            }
            end += next.map_or(0, char::len_utf8);
            longest = walker.effect(&paths).map(|effect| Match { effect, end }).or(longest);
            self.spend(paths.len(), walker.memory())?;
        }
        Ok(longest)
    }

    #[inline(always)]
    fn spend(&mut self, work: usize, memory: usize) -> Result<(), LimitError> {
        self.work += work;
        if self.work > Budget::INTERVAL as usize {
            self.work = 0;
            headroom(&mut self.window.tokens)?;
            self.budget.check(memory + headroom(&mut self.outer_modes)?)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn add(&mut self, kind: u32) {
        let label = *self.labels[kind as usize].get_or_insert_with(|| match &self.lexer.guises[kind as usize][..] {
            [] => kind,
            &[only] => only,
            guises => self.window.label(guises.to_vec()),
        });
        self.window.add_one(label, self.start as u32, self.at as u32);
    }

    #[inline(always)]
    fn hide(&mut self, span: Range<usize>) {
        if !self.text.as_bytes()[span.clone()].iter().all(u8::is_ascii_whitespace) {
            self.window.hidden.push(span);
        }
    }

    /// Makes a token of what no rule matches. Returns whether any text is left.
    #[cold]
    fn refuse(&mut self) -> bool {
        let row = self.scanner.row(&self.lexer.scanners, Some(self.lexer.modes[self.mode].scanner));
        let unfinished = self.scanner.unfinished(&self.lexer.scanners, self.text, row, self.at, false);
        let end = unfinished.map_or_else(|| word_end(self.text, self.at), |(_, _, died)| died);
        let end = end.max(self.at + 1).min(self.text.len());
        let inside: Option<SymbolId> = unfinished.map(|(symbol, ..)| symbol);
        if self.at < end {
            self.window.add_invalid(self.start..end, inside);
        } else if self.start < end {
            self.window.rest = Some(self.start as u32);
        }
        self.start = end;
        self.at = end;
        self.is_hidden = false;
        end < self.text.len()
    }
}
