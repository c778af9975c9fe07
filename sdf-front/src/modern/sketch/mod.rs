//! Cuts a text of SDF2 or SDF3 into keywords, comments and items, whatever is wrong with it. `items` sketches those.

mod items;

use spinney_tables::Notation;

use self::items::Item;
use super::node::{Node, Rule, grammar};
use crate::sketch::{Role, Sketch, Topic};
use crate::source::FileId;

/// Text that fits no item is slow to pass. After so many pieces of it the file is no grammar, and the rest is left.
const MOST_BREAKS: usize = 2000;

#[derive(Clone, Copy)]
enum Wanted {
    Item(Topic),
    Keyword,
    /// A word that is a keyword only after a level.
    AfterLevel,
    Comment,
    /// Symbols in text that is no item.
    Fragment,
}

/// The match at the start of a text.
fn parse(wanted: Wanted, text: &str, notation: Notation) -> Option<Node<'_>> {
    let rule = match wanted {
        Wanted::Item(Topic::Header) => Rule::in_header,
        Wanted::Item(Topic::Imports) => Rule::in_imports,
        Wanted::Item(Topic::Sorts | Topic::Starts) => Rule::in_sorts,
        Wanted::Item(Topic::Aliases) => Rule::in_aliases,
        Wanted::Item(Topic::Syntax | Topic::Variables) => Rule::in_syntax,
        Wanted::Item(Topic::Templates) => Rule::in_templates,
        Wanted::Item(Topic::Priorities) => Rule::in_priorities,
        Wanted::Item(Topic::Restrictions) => Rule::in_restrictions,
        Wanted::Item(Topic::Options) => Rule::in_options,
        Wanted::Item(Topic::Lexing) => Rule::in_lexing,
        Wanted::Item(Topic::Titles) => Rule::in_titles,
        Wanted::Item(Topic::Nothing) => return None,
        Wanted::Keyword => Rule::any_keyword,
        Wanted::AfterLevel => Rule::after_level,
        Wanted::Comment => Rule::any_comment,
        Wanted::Fragment => Rule::any_fragment,
    };
    Some(Node::new(FileId(0), grammar(notation).parse(rule, text).ok()?.next()?))
}

pub(crate) fn sketch(text: &str, notation: Notation) -> Sketch {
    let mut cutter = Cutter { text, at: 0, level: None, sketch: Sketch::empty(notation) };
    while cutter.sketch.breaks < MOST_BREAKS && cutter.skip_layout() {
        cutter.step();
    }
    cutter.mark_comments();
    cutter.sketch
}

struct Cutter<'text> {
    text: &'text str,
    at: usize,
    /// `lexical` or `context-free` with its offset, if that was the last word.
    level: Option<(&'text str, usize)>,
    sketch: Sketch,
}

impl<'text> Cutter<'text> {
    /// Returns whether any text is left.
    fn skip_layout(&mut self) -> bool {
        loop {
            self.at = self.text.len() - self.text[self.at..].trim_start().len();
            match self.comment_at(self.at) {
                Some(length) => self.at += length,
                None => return self.at < self.text.len(),
            }
        }
    }

    fn comment_at(&self, offset: usize) -> Option<usize> {
        let rest = Some(&self.text[offset..]).filter(|rest| rest.starts_with(['%', '/']))?;
        Some(parse(Wanted::Comment, rest, self.sketch.notation)?.text.len())
    }

    fn step(&mut self) {
        let level = self.level.take();
        let rest = &self.text[self.at..];
        let notation = self.sketch.notation;
        let topic = match self.sketch.topic() {
            Topic::Header if !self.sketch.module().name.is_empty() => Topic::Nothing,
            topic => topic,
        };
        if let Some(keyword) = level.and_then(|_| parse(Wanted::AfterLevel, rest, notation)) {
            self.take_keyword(keyword.text, level);
        } else if let Some(item) = parse(Wanted::Item(topic), rest, notation) {
            self.take(&item);
        } else if let Some(keyword) = parse(Wanted::Keyword, rest, notation) {
            self.take_keyword(keyword.text, level);
        } else if topic == Topic::Priorities && rest.starts_with(',') {
            self.at += 1;
        } else {
            self.sketch.breaks += 1;
            match parse(Wanted::Fragment, rest, notation) {
                Some(fragment) => self.take(&fragment),
                None => self.pass_over(rest),
            }
        }
    }

    fn take(&mut self, node: &Node<'_>) {
        Item::new(&mut self.sketch, self.at, node).sketch(node);
        self.sketch.reach(self.at + node.span.end);
        self.at += node.text.len();
    }

    fn take_keyword(&mut self, keyword: &'text str, level: Option<(&str, usize)>) {
        let span = self.at..self.at + keyword.len();
        self.sketch.mark(span.clone(), Role::Keyword);
        self.at = span.end;
        if matches!(keyword, "lexical" | "context-free") {
            self.level = Some((keyword, span.start));
        } else {
            let topic = Topic::after(keyword, level.is_some_and(|(word, _)| word == "context-free"));
            self.sketch.begin_section(topic, level.map_or(span.start, |(_, start)| start)..span.end);
        }
    }

    /// A literal that is not closed takes the rest of its line.
    fn pass_over(&mut self, rest: &str) {
        if rest.starts_with('"') {
            let length = rest.lines().next().map_or(1, str::len);
            self.sketch.mark(self.at..self.at + length, Role::Literal);
            self.at += length;
        } else {
            self.at += rest.chars().next().map_or(1, char::len_utf8);
        }
    }

    /// pest does not say where it has skipped one. But between the marks, nothing else starts as they do.
    fn mark_comments(&mut self) {
        self.sketch.marks.sort_by_key(|mark| mark.span.start);
        let marked: Vec<_> = self.sketch.marks.iter().map(|mark| mark.span.clone()).collect();
        let mut at = 0;
        for next in marked.into_iter().chain(std::iter::once(self.at..self.at)) {
            while let Some(skipped) = self.text.get(at..next.start).and_then(|gap| gap.find(['%', '/'])) {
                let start = at + skipped;
                let length = self.comment_at(start).filter(|length| start + length <= next.start);
                if let Some(length) = length {
                    self.sketch.mark(start..start + length, Role::Comment);
                }
                at = start + length.unwrap_or(1);
            }
            at = next.end;
        }
    }
}
