//! The generalised LL engine. It runs straight from the normal form, a character or a token at a time.
//!
//! It shares forests, trees and errors with the LR engine and nothing else, so each is a check on the other.
//!
//! | Step | What holds after it |
//! |---|---|
//! | `grammar` | Each position in a production is a slot |
//! | `lookahead` | Each slot knows what can come next |
//! | `descriptors` | Every derivation is in a raw forest; `instantiate` has made the instances that they needed |
//! | `diagnose` | If there is none: what was expected is known |

mod constraints;
mod descriptors;
mod diagnose;
mod grammar;
mod instantiate;
mod lookahead;
mod vetoes;

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::RefCell;

use spinney_tables::{CharClass, Enclosed, Lexicon, Symbol, SymbolId, SymbolKind, Syntax};

use self::descriptors::{Answer, Run};
use self::grammar::{Grammar, Terminal};
use self::lookahead::Set;
use crate::NONE;
use crate::constraints::Notes;
use crate::error::{LimitError, Stop};
use crate::forest::first::Compare;
use crate::forest::graph::Graph;
use crate::forest::resolve::{Known, Offsets, Resolver};
use crate::interval::Interval;
use crate::limits::Budget;
use crate::tokens::{Source, Window};

#[derive(Debug)]
pub(crate) struct Gll {
    /// Over tokens if the grammar has a lexer, else over characters.
    parser: Grammar,
    /// Over characters, for the generated lexer.
    lexer: Option<Grammar>,
}

impl Gll {
    pub fn new(syntax: &Arc<Syntax>) -> Self {
        let lexer = matches!(syntax.lexicon, Lexicon::LongestMatch { .. }).then(|| Grammar::new(syntax.clone(), false));
        Self { parser: Grammar::new(syntax.clone(), syntax.lexicon != Lexicon::Characters), lexer }
    }

    /// Returns the grammar with the instances that the parse made, the graph, and its top.
    pub fn parse(
        &self,
        entry: usize,
        source: Source<'_>,
        budget: &Budget,
        compare: Option<Compare>,
    ) -> Result<(Arc<Syntax>, Graph, u32), Stop> {
        let (positions, root) = (Positions { source }, self.parser.syntax.entries[entry].symbol);
        let notes = RefCell::new(Notes::new(&self.parser.syntax));
        let mut run = Run::new(&self.parser, positions, budget, &notes);
        run.parse(&[root], 0)?;
        if let Some(&Answer { node, .. }) =
            run.answers.last().filter(|answer| answer.end == positions.length() && answer.node != NONE)
        {
            run.calls = Default::default();
            run.waiters = Default::default();
            let mut resolver = Resolver::new(
                &run.grammar.syntax,
                &run.raw,
                &run.grammar.slots,
                &positions,
                budget,
                compare,
                Known::default(),
            );
            if let Some(top) = resolver.resolve(node, &|_| true)?.filter(|&top| top != NONE) {
                return Ok((run.grammar.syntax.clone(), resolver.known.graph, top));
            }
        }
        let mut failure = run.diagnose(root)?;
        // The error is worded with the grammar as it was before the parse, which has no instances.
        let is_known = |symbol: SymbolId| self.parser.syntax.symbols.has(symbol);
        failure.tokens.retain(|symbol| symbol.is_none_or(is_known));
        for items in [&mut failure.items, &mut failure.waiting] {
            items.retain(|item| self.parser.syntax.productions.has(item.production));
        }
        failure.inside = failure.inside.filter(|inside| is_known(inside.0));
        Err(Stop::Failed(failure.into()))
    }

    /// The generated lexer: at each position, the longest derivation of any token or of a piece of layout.
    pub fn tokenize(&self, text: &str, budget: &Budget) -> Result<Window, LimitError> {
        let syntax = &*self.parser.syntax;
        let mut window = Window::new(syntax.tokens.len());
        let roots: Vec<SymbolId> = syntax.tokens.iter().chain(&syntax.layout).copied().collect();
        let positions = Positions { source: Source { text, tokens: None } };
        let notes = RefCell::new(Notes::new(&self.parser.syntax));
        let mut run = Run::new(self.lexer.as_ref().unwrap_or(&self.parser), positions, budget, &notes);
        let mut at = 0;
        loop {
            run.parse(&roots, at)?;
            let ending_at = |end| {
                let roots = run.answers.iter().filter(move |answer| answer.end == end).map(|answer| answer.root);
                roots.filter(|&root| (root as usize) < syntax.tokens.len())
            };
            if at == window.offset_after(window.end()) {
                let position = window.end();
                window.empty.extend(ending_at(at).map(|kind| (position, kind)));
            }
            if at as usize >= text.len() {
                window.complete = true;
                window.empty.sort_unstable();
                return Ok(window);
            }
            let longest = run.answers.iter().map(|answer| answer.end).max().unwrap_or(at);
            let mut kinds: Vec<u32> = ending_at(longest).collect();
            let unfinished = run
                .unfinished()
                .filter(|inside| syntax.symbols.has(inside.symbol))
                .map(|inside| (inside.symbol, inside.died as usize));
            at = window.add_match(syntax, text, at as usize..longest as usize, &mut kinds, unfinished) as u32;
        }
    }
}

/// Positions are byte offsets, or count tokens.
#[derive(Clone, Copy)]
struct Positions<'a> {
    source: Source<'a>,
}

impl Positions<'_> {
    fn length(&self) -> u32 {
        self.source.length()
    }

    fn peek(&self, at: u32) -> Set {
        let Some(window) = self.source.tokens else {
            return Set::of_byte(self.source.text.as_bytes().get(at as usize));
        };
        let kinds = |token| window.kinds_of(token).iter().fold(Set::EMPTY, |all, &kind| all | Set::one(kind));
        window.get(at).map_or(Set::END, kinds)
    }

    /// The end of a terminal that starts at `at`.
    fn matches(&self, grammar: &Grammar, symbol: SymbolId, at: u32) -> Option<u32> {
        match (&grammar.terminals[symbol], self.source.tokens) {
            (Terminal::Token(kind), Some(window)) => window.kinds_of(window.get(at)?).contains(kind).then_some(at + 1),
            (Terminal::Characters(classes), None) => {
                let mut rest = self.source.text.get(at as usize..)?.chars();
                let matched = classes.iter().all(|class| rest.next().is_some_and(|c| class.contains(c as u32)));
                let end = (self.source.text.len() - rest.as_str().len()) as u32;
                (matched && self.may_end(&grammar.syntax.symbols[symbol], end)).then_some(end)
            }
            (Terminal::Enclosure(enclosure), None) => match enclosure.read(self.source.text, at as usize) {
                Enclosed::Closed(end) => Some(end as u32),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether the symbol is an enclosure that opens at `at`, and never closes.
    fn is_unclosed(&self, grammar: &Grammar, symbol: SymbolId, at: u32) -> bool {
        let Terminal::Enclosure(enclosure) = &grammar.terminals[symbol] else { return false };
        enclosure.read(self.source.text, at as usize) == Enclosed::Unclosed
    }

    fn is_empty_token(&self, grammar: &Grammar, symbol: SymbolId, at: u32) -> bool {
        match (&grammar.terminals[symbol], self.source.tokens) {
            (&Terminal::Token(kind), Some(window)) => window.empty.binary_search(&(at, kind)).is_ok(),
            _ => false,
        }
    }

    /// Whether the symbol's follow restrictions let it end at `at`.
    #[inline]
    fn may_end(&self, symbol: &Symbol, at: u32) -> bool {
        if symbol.kind == SymbolKind::End {
            return at == self.length();
        }
        !symbol.restrictions.iter().any(|classes| {
            let offset = self.source.tokens.map_or(at, |window| window.offset_after(at));
            let rest = self.source.text.get(offset as usize..).unwrap_or("").chars();
            let mut codes = rest.map(u32::from).chain([CharClass::END]);
            classes.iter().all(|class| codes.next().is_some_and(|code| class.contains(code)))
        })
    }
}

impl Offsets for Positions<'_> {
    fn bytes(&self, start: u32, end: u32) -> Interval {
        self.source.tokens.map_or(Interval { start, end }, |window| window.bytes(start, end))
    }
}
