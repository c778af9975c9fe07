//! Makes an outline in one pass over a tree's records. They are in postorder, so the children of each node are on top
//! of a stack.

use spinney::internal::{Content, Record, is_blank};
use spinney_tables::{ProductionId, SymbolId};

use super::{Outline, Phrase, PhraseId, Run, Span, Token};
use crate::facts::{Facts, Form, Leaf};

struct Builder<'a> {
    outline: Outline<'a>,
    stack: Vec<Part>,
    follows_break: bool,
}

/// A node that has tokens, and whose parent is still to come.
#[derive(Clone, Copy)]
struct Part {
    record: u32,
    tokens: Span,
    /// None for a literal.
    items: Option<Items>,
}

/// The phrases of a part. Separators may stand before and after them.
#[derive(Clone, Copy)]
struct Items {
    run: Run,
    joint: Joint,
}

/// What stands between items, from the surest sign of a list to the least sure.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Joint {
    /// Commas, semicolons, or whatever a named list has.
    Punctuation,
    /// Nothing, as in `"a" "b"`, which Python takes for one string.
    Nothing,
    /// Another token, as in the name `a.b`.
    Other,
}

impl<'a> Outline<'a> {
    pub fn new(facts: &'a Facts, records: &'a [Record], text: &'a str) -> Self {
        let tokens = Vec::with_capacity(records.len() / 3);
        let phrases = Vec::with_capacity(records.len() / 3).into();
        let outline = Self { text, records, facts, tokens, phrases, spares: Vec::new(), top: None };
        let mut builder = Builder { outline, stack: Vec::new(), follows_break: false };
        for (index, record) in (0..).zip(records) {
            match record.content() {
                Content::Node(production) => builder.node(index, record.from, production),
                Content::Leaf(symbol) => builder.leaf(index, symbol),
                Content::Skipped => builder.token(index, SymbolId(0), Leaf::Literal),
            }
        }
        builder.finish()
    }
}

impl<'a> Builder<'a> {
    fn finish(mut self) -> Outline<'a> {
        let phrases = &mut self.outline.phrases;
        for id in phrases.ids().rev() {
            if let Some(next) = phrases[id].next {
                phrases[id].last = phrases[next].last;
            }
        }
        if let [Part { items: Some(items), .. }] = self.stack[..] {
            self.outline.top = Some(items.run);
        }
        self.outline
    }

    #[inline]
    fn leaf(&mut self, index: u32, symbol: SymbolId) {
        let Record { from, end, .. } = self.outline.records[index as usize];
        let text = || &self.outline.text[from as usize..end as usize];
        match self.outline.facts.symbols[symbol].leaf {
            leaf @ (Leaf::Comma | Leaf::Semicolon | Leaf::Terminator) if !self.is_spare(index) => {
                self.token(index, symbol, leaf);
            }
            _ if from == end => {}
            Leaf::Terminator if text().contains('\n') => {}
            Leaf::Comma | Leaf::Semicolon | Leaf::Terminator => self.outline.spares.push(Span { start: from, end }),
            Leaf::Blank => self.follows_break = true,
            Leaf::Opaque if text().chars().all(is_blank) => self.follows_break = true,
            Leaf::Literal if self.repeats_separator(index, symbol) && self.is_spare(index) => {
                self.outline.spares.push(Span { start: from, end });
            }
            Leaf::Literal => self.token(index, symbol, Leaf::Literal),
            leaf => {
                self.token(index, symbol, leaf);
                let top = self.stack.len() - 1;
                self.stack[top].items = Some(self.add_phrase(self.stack[top].tokens, index));
            }
        }
    }

    #[inline]
    fn token(&mut self, index: u32, symbol: SymbolId, leaf: Leaf) {
        let Record { from, end, .. } = self.outline.records[index as usize];
        let count = self.outline.tokens.len() as u32;
        let mut bytes = Span { start: from, end };
        // A line end or a comment in the role of a terminator stays in the gap.
        if leaf == Leaf::Terminator && self.outline.text[bytes.range()].contains('\n') || from == end {
            bytes = self.outline.bytes(Span { start: count, end: count });
        }
        let follows_break = std::mem::take(&mut self.follows_break);
        let token = Token {
            bytes,
            symbol,
            leaf,
            follows_break,
            opens_bracket: false,
            closes_bracket: false,
            parts_items: false,
            phrase: None,
        };
        self.outline.tokens.push(token);
        self.stack.push(Part { record: index, tokens: Span { start: count, end: count + 1 }, items: None });
    }

    /// Whether a literal is the separator of the list that it follows.
    #[inline]
    fn repeats_separator(&self, index: u32, symbol: SymbolId) -> bool {
        let Some(Part { items: Some(Items { run, joint: Joint::Other }), record, .. }) = self.stack.last() else {
            return false;
        };
        let separator = self.outline.token(self.outline.phrases[run.first].tokens.end);
        record + 1 == index && self.outline.facts.sort(separator.symbol) == self.outline.facts.sort(symbol)
    }

    /// Whether the grammar lets a separator be left out.
    fn is_spare(&self, index: u32) -> bool {
        let Outline { records, facts, .. } = &self.outline;
        let production = |record: &Record| match record.content() {
            Content::Node(production) => Some(&facts.productions[production]),
            _ => None,
        };
        let after = &records[index as usize + 1..];
        let mut wrappers = after.iter().take_while(|own| own.from == index).map_while(production);
        let is_before_last = || match after {
            [last, parent, ..] => last.is_leaf() && production(parent).is_some_and(|own| own.has_spare_separator),
            _ => false,
        };
        wrappers.any(|own| facts.symbols[own.result].is_optional) || is_before_last()
    }

    #[inline]
    fn node(&mut self, index: u32, first: u32, production: ProductionId) {
        let count = self.stack.iter().rev().take_while(|part| part.record >= first).count();
        let base = self.stack.len() - count;
        let Some(&only) = self.stack.get(base) else { return };
        let tokens = Span { start: only.tokens.start, end: self.outline.tokens.len() as u32 };
        let items = if count == 1 { self.wrap(only, index, production) } else { self.join(base, index, production) };
        self.stack.truncate(base + 1);
        self.stack[base] = Part { record: index, tokens, items };
    }

    /// A node with one child that has tokens.
    #[inline]
    fn wrap(&mut self, child: Part, index: u32, production: ProductionId) -> Option<Items> {
        let form = self.outline.facts.productions[production].form;
        let is_named = matches!(form, Form::Named | Form::Enumeration | Form::Sequence);
        let items = match child.items {
            Some(items) if items.run.first == items.run.last && (!is_named || self.fills(items, child.tokens)) => items,
            Some(items) if is_named => return Some(self.name(items, child.tokens, index, form)),
            Some(items) => return Some(items),
            None if self.outline.token(child.tokens.start).leaf == Leaf::Terminator => return None,
            None if is_named || form == Form::List => self.add_phrase(child.tokens, index),
            None => return None,
        };
        let phrase = &mut self.outline.phrases[items.run.first];
        phrase.top = index;
        phrase.is_optional |= form == Form::Option;
        phrase.last = phrase.last.or((form == Form::List).then_some(items.run.first));
        Some(items)
    }

    /// A node with several, from `base` on in the stack.
    fn join(&mut self, base: usize, index: u32, production: ProductionId) -> Option<Items> {
        let facts = self.outline.facts.productions[production];
        let tokens = Span { start: self.stack[base].tokens.start, end: self.outline.tokens.len() as u32 };
        let mut linked: Option<Items> = None;
        let mut is_whole = true;
        for position in base..self.stack.len() {
            let part = self.stack[position];
            let Some(items) = part.items.or_else(|| self.literal_item(base, position, facts.form)) else {
                is_whole &= facts.form == Form::List || self.outline.token(part.tokens.start).is_punctuation();
                continue;
            };
            let items = if facts.form == Form::List { items } else { self.name_path(items, part.record) };
            let longer = linked.map(|earlier| self.link(earlier, items, facts.form));
            is_whole &= !matches!(longer, Some(None));
            linked = Some(longer.flatten().unwrap_or(items));
        }
        if facts.contains {
            self.gather_rest(base, index);
        }
        match (facts.form, linked.filter(|_| is_whole)) {
            (Form::List | Form::Option | Form::Nameless, Some(items)) => Some(items),
            (Form::List | Form::Option | Form::Nameless, None) => {
                Some(self.add_phrase(self.without_punctuation(tokens), index))
            }
            (_, Some(items)) if items.run.first == items.run.last && self.fills(items, tokens) => {
                self.outline.phrases[items.run.first].top = index;
                Some(items)
            }
            (Form::Enumeration | Form::Sequence, Some(items)) => Some(self.name(items, tokens, index, facts.form)),
            _ => {
                let items = self.add_phrase(self.without_terminator(tokens), index);
                self.outline.phrases[items.run.first].is_bracket = facts.is_bracket;
                if self.outline.inside(items.run.first).is_some() {
                    self.outline.tokens[tokens.start as usize].opens_bracket = true;
                    self.outline.tokens[tokens.end as usize - 1].closes_bracket = true;
                }
                Some(items)
            }
        }
    }

    /// A literal that is the last item of a list, as in `("public" | "static")*`, becomes a phrase.
    fn literal_item(&mut self, base: usize, position: usize, form: Form) -> Option<Items> {
        let Part { tokens, record, .. } = self.stack[position];
        let is_item = form == Form::List && position > base && position + 1 == self.stack.len();
        (is_item && !self.outline.token(tokens.start).is_punctuation()).then(|| self.add_phrase(tokens, record))
    }

    /// A list such as `a.b.c` is one phrase to its readers, even if the grammar has no sort for it.
    #[inline]
    fn name_path(&mut self, items: Items, record: u32) -> Items {
        let separator = || self.outline.text_of_token(self.outline.phrases[items.run.first].tokens.end);
        if items.joint == Joint::Other && matches!(separator(), "." | "::" | "/" | "\\") {
            return self.add_phrase(self.outline.tokens_of(items.run), record);
        }
        items
    }

    /// Makes one list of two, if what stands between them allows that.
    fn link(&mut self, earlier: Items, later: Items, form: Form) -> Option<Items> {
        let Outline { phrases, tokens, .. } = &mut self.outline;
        let between = phrases[earlier.run.last].tokens.end as usize..phrases[later.run.first].tokens.start as usize;
        let joint = match (&tokens[between.clone()], form) {
            ([Token { leaf: Leaf::Comma, .. }], _) => Joint::Punctuation,
            ([only], Form::List | Form::Enumeration | Form::Sequence | Form::Nameless) if only.is_stop() => {
                Joint::Punctuation
            }
            ([], Form::List | Form::Sequence) => Joint::Nothing,
            (_, Form::List) => Joint::Other,
            _ => return None,
        };
        if let [separator] = &mut tokens[between] {
            separator.parts_items = true;
        }
        phrases[earlier.run.last].next = Some(later.run.first);
        phrases[later.run.first].has_previous = true;
        phrases[later.run.last].last = Some(later.run.last);
        let run = Run { first: earlier.run.first, last: later.run.last };
        Some(Items { run, joint: joint.max(earlier.joint).max(later.joint) })
    }

    /// A sort that has nothing but some items is a named list, or else one phrase.
    fn name(&mut self, items: Items, tokens: Span, index: u32, form: Form) -> Items {
        let tokens = self.without_terminator(tokens);
        let has_joint_of_list = match items.joint {
            Joint::Punctuation => true,
            Joint::Nothing => form == Form::Sequence,
            Joint::Other => false,
        };
        if !has_joint_of_list || !self.fills(items, tokens) {
            return self.add_phrase(tokens, index);
        }
        let outermost = self.outline.token(tokens.start).phrase;
        match outermost.filter(|&phrase| self.outline.phrases[phrase].tokens == tokens) {
            Some(list) => self.outline.phrases[list].top = index,
            None => {
                let list = self.add_phrase(tokens, index).run.first;
                self.outline.phrases[list].is_single = false;
            }
        }
        Items { joint: Joint::Punctuation, ..items }
    }

    /// In a container, what is no item becomes one: the generator in `f(x for x in y)`, and the dots in `f(x...)`.
    fn gather_rest(&mut self, base: usize, index: u32) {
        let [_, first, .., last, _] = self.stack[base..] else { return };
        let Some(Items { run, .. }) = first.items else { return };
        let content = Span { start: first.tokens.start, end: last.tokens.end };
        let is_list = self.outline.phrases[run.last].last.is_some() || self.outline.phrases[run.last].next.is_some();
        if !is_list {
            self.add_phrase(content, index);
        } else if last.items.is_none() && first.tokens.end == last.tokens.start {
            let rest = self.add_phrase(last.tokens, last.record);
            self.outline.phrases[rest.run.first].is_single = false;
            self.link(Items { run, joint: Joint::Nothing }, rest, Form::List);
        }
    }

    /// Whether a node has no tokens but those of some items, and perhaps a terminator.
    #[inline]
    fn fills(&self, items: Items, tokens: Span) -> bool {
        let own = self.outline.tokens_of(items.run);
        own == tokens || own == self.without_terminator(tokens)
    }

    #[inline]
    fn without_terminator(&self, tokens: Span) -> Span {
        let has_one = tokens.length() > 1 && self.outline.token(tokens.end - 1).leaf == Leaf::Terminator;
        Span { end: tokens.end - u32::from(has_one), ..tokens }
    }

    fn without_punctuation(&self, mut tokens: Span) -> Span {
        tokens.start += u32::from(tokens.length() > 1 && self.outline.token(tokens.start).is_punctuation());
        tokens.end -= u32::from(tokens.length() > 1 && self.outline.token(tokens.end - 1).is_punctuation());
        tokens
    }

    #[inline]
    fn add_phrase(&mut self, tokens: Span, record: u32) -> Items {
        let id = PhraseId(self.outline.phrases.len() as u32);
        let inner = self.outline.tokens[tokens.start as usize].phrase.replace(id);
        self.outline.phrases.push(Phrase {
            tokens,
            core: record,
            top: record,
            inner,
            next: None,
            last: None,
            has_previous: false,
            is_optional: false,
            is_bracket: false,
            is_single: true,
        });
        Items { run: Run::only(id), joint: Joint::Punctuation }
    }
}
