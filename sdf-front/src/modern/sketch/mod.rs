//! Cuts a text of SDF2 or SDF3 into keywords, comments and items, whatever is wrong with it. `items` sketches those.

mod items;

use spinney_tables::Notation;

use self::items::Item;
use super::node::{Node, Rule, parse_start};
use crate::sketch::{Role, Sketch, Topic};

/// What is tried in text that is no item.
const FRAGMENTS: [Rule; 2] = [Rule::reference, Rule::operand];

pub(crate) fn sketch(text: &str, notation: Notation) -> Sketch {
    let mut cutter = Cutter { text, at: 0, broken_until: 0, level: None, sketch: Sketch::empty(notation) };
    while cutter.skip_layout() {
        cutter.step();
    }
    cutter.mark_comments();
    cutter.sketch
}

struct Cutter<'text> {
    text: &'text str,
    at: usize,
    /// An item has failed, and none that starts before this offset would do better. This keeps the time linear.
    broken_until: usize,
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
        Some(parse_start(Rule::remark, rest, self.sketch.notation).ok()?.text.len())
    }

    fn step(&mut self) {
        let level = self.level.take();
        let mut furthest = 0;
        let rules = if self.at < self.broken_until { &[] } else { self.item_rules() };
        for &rule in rules {
            match self.parse(rule) {
                Ok(node) => return self.take(&node),
                Err(offset) => furthest = furthest.max(offset),
            }
        }
        if let Ok(keyword) = self.parse(Rule::keyword) {
            return self.take_keyword(keyword.text, level);
        }
        let rest = &self.text[self.at..];
        if self.sketch.topic() == Topic::Priorities && rest.starts_with(',') {
            return self.at += 1;
        }
        self.sketch.is_broken = true;
        let line_start = rest[..furthest].rfind('\n').unwrap_or(furthest);
        self.broken_until = self.broken_until.max(self.at + line_start);
        match FRAGMENTS.into_iter().find_map(|rule| self.parse(rule).ok()) {
            Some(node) => self.take(&node),
            None => self.pass_over(rest),
        }
    }

    fn item_rules(&mut self) -> &'static [Rule] {
        match self.sketch.topic() {
            Topic::Header if self.sketch.module().name.is_empty() => &[Rule::header],
            Topic::Header | Topic::Nothing => &[],
            Topic::Imports => &[Rule::import],
            Topic::Sorts | Topic::Starts => &[Rule::symbol],
            Topic::Aliases => &[Rule::alias],
            Topic::Templates => &[Rule::templated, Rule::unfollowed, Rule::defined, Rule::production],
            Topic::Syntax | Topic::Variables => &[Rule::defined, Rule::production],
            Topic::Priorities => &[Rule::priority],
            Topic::Restrictions => &[Rule::restriction],
            Topic::Options => &[Rule::tokenize, Rule::newlines, Rule::keyword_restriction, Rule::keyword_production],
        }
    }

    fn parse(&self, rule: Rule) -> Result<Node<'text>, usize> {
        parse_start(rule, &self.text[self.at..], self.sketch.notation)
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
        self.broken_until = 0;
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
        for next in marked.into_iter().chain(std::iter::once(self.text.len()..self.text.len())) {
            while let Some(skipped) = self.text.get(at..next.start).and_then(|gap| gap.find(['%', '/'])) {
                let start = at + skipped;
                let length = self.comment_at(start).filter(|length| start + length <= next.start);
                length.into_iter().for_each(|length| self.sketch.mark(start..start + length, Role::Comment));
                at = start + length.unwrap_or(1);
            }
            at = next.end;
        }
    }
}
