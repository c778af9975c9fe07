//! Whether a reading agrees with how the text is indented.
//!
//! A token that starts a line has an *owner*: the innermost phrase that holds it and began before it. The token is a
//! *misfit* if its indentation says that it belongs elsewhere. Read as `a = b + c()`, the `c` is one here:
//!
//! ```text
//! a = b
//! c()
//! ```

use spinney_tables::{Place, RuleId, SymbolKind};

use super::search::Search;
use crate::interval::Interval;
use crate::lr::forks::threads::Popped;

/// A line that is longer than this, up to the place that is asked about, is no evidence.
const LONGEST_LINE: usize = 400;
const TAB: usize = crate::constraints::TAB as usize;

/// What the line of some offset is like.
#[derive(Clone, Copy)]
struct Line {
    indentation: usize,
    /// Whether only blanks come before the offset.
    starts_here: bool,
}

impl Line {
    fn at(text: &str, offset: usize) -> Option<Self> {
        // A token that was invented may lie before the indentation.
        let blanks = text.as_bytes().get(offset..)?.iter().take(LONGEST_LINE).take_while(|byte| is_blank(byte));
        let offset = offset + blanks.count();
        let before = text.as_bytes().get(offset.saturating_sub(LONGEST_LINE)..offset)?;
        let start = before.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')).map(|end| end + 1);
        let line = &before[start.or((offset <= LONGEST_LINE).then_some(0))?..];
        let blanks = line.iter().take_while(|byte| is_blank(byte));
        let widen = |width: usize, &byte: &u8| if byte == b'\t' { (width / TAB + 1) * TAB } else { width + 1 };
        Some(Self { indentation: blanks.clone().fold(0, widen), starts_here: blanks.count() == line.len() })
    }
}

fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

impl Search<'_> {
    /// Whether the token on top is a misfit.
    pub(super) fn is_misfit(&self, top: u32) -> bool {
        self.fits(top) == Some(false)
    }

    /// `None` if the text says nothing either way.
    fn fits(&self, top: u32) -> Option<bool> {
        let machine = self.view.context.machine;
        let syntax = self.view.context.syntax;
        let Popped { top: mut below, start } = self.threads.pop(self.view.stack, top, 1, 0)?;
        let Interval { start: from, end } = self.input.bytes(start, self.threads.cells.get(top as usize)?.end);
        let (before, token) = self.input.text().get(..end as usize)?.split_at_checked(from as usize)?;
        // Where line ends are tokens, those of blank lines and comments lie anywhere.
        let is_line_end = token.ends_with(['\n', '\r']) || token.starts_with(char::is_whitespace);
        let starts_line = before.trim_end_matches([' ', '\t']).ends_with(['\n', '\r']);
        let own = (starts_line && !is_line_end).then(|| self.line(start))??.indentation;

        let (rule, dot) = self.owning_item(top)?;
        if dot > 1 {
            let owner = self.line(self.threads.pop(self.view.stack, top, dot, 0)?.start)?.indentation;
            let is_closer = dot as usize == machine.automaton.rules[rule].places.len();
            return Some(if is_closer { owner == own } else { owner <= own });
        }
        let is_layout = |top: u32| {
            let entered = machine.entered_by(self.threads.state(self.view.stack, top));
            entered.is_some_and(|(symbol, _)| syntax.symbols[symbol].kind == SymbolKind::Layout)
        };
        while is_layout(below) {
            below = self.threads.pop(self.view.stack, below, 1, 0)?.top;
        }
        let (rule, dot) = self.owning_item(below).filter(|&(_, dot)| dot > 0)?;
        let owner = self.line(self.threads.pop(self.view.stack, below, dot, 0)?.start)?;
        let rule = &machine.automaton.rules[rule];
        let is_sibling = owner.starts_here && owner.indentation == own;
        Some(match syntax.symbols[machine.automaton.classes[rule.class].symbol].kind {
            SymbolKind::List if owner.starts_here => is_sibling,
            // As in `("," Field)*`, it may start at the end of the line before.
            SymbolKind::Group => owner.indentation <= own,
            _ => {
                owner.indentation < own
                    || is_sibling && matches!(rule.places[dot as usize - 1], Place::Nonterminal { .. })
            }
        })
    }

    /// Of the items of a top: that of a list, or else the one that has come furthest.
    fn owning_item(&self, top: u32) -> Option<(RuleId, u32)> {
        let machine = self.view.context.machine;
        let syntax = self.view.context.syntax;
        let is_list = |rule: RuleId| syntax.symbols[machine.facts[rule.0 as usize].symbol].kind == SymbolKind::List;
        let goes_on = |rule: RuleId, dot: u32| (dot as usize) < machine.automaton.rules[rule].places.len();
        let items = machine.state(self.threads.state(self.view.stack, top)).items.iter().copied();
        items.max_by_key(|&(rule, dot)| (is_list(rule) && goes_on(rule, dot), dot))
    }

    fn line(&self, position: u32) -> Option<Line> {
        Line::at(self.input.text(), self.input.bytes(position, position + 1).start as usize)
    }
}
