//! Cuts a grammar into *words*, the pieces that have no white space to change, and says what goes before each.

use std::ops::Range;

use spinney_tables::{Directive, Notation};

use crate::modern::node::{Node, Rule};

pub(super) struct Word {
    pub span: Range<usize>,
    pub kind: WordKind,
    pub gap: Gap,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WordKind {
    Plain,
    Comment,
    Template,
}

/// What goes before a word. Where the author has ended the line, it still ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    /// One space if the author has any.
    AsWritten,
    Spaces(usize),
    /// The word starts a line, at so many steps. Its further lines have at least `hang` more, up to its pivot.
    Item {
        steps: usize,
        hang: usize,
    },
    /// The word is the one to line up in its item: the `=`, `->` or `-/-`.
    Pivot,
}

struct Cutter<'text> {
    text: &'text str,
    notation: Notation,
    words: Vec<Word>,
    /// The end of the last word.
    at: usize,
    /// For the next word that is no comment.
    gap: Gap,
}

pub(super) fn cut(text: &str, modules: &[Node<'_>], notation: Notation) -> Vec<Word> {
    let mut cutter = Cutter { text, notation, words: Vec::new(), at: 0, gap: Gap::Item { steps: 0, hang: 0 } };
    for module in modules {
        cutter.cut_up_to(module.span.start, Rule::file);
        cutter.gap = Gap::Item { steps: 0, hang: 1 };
        cutter.node(module, 0, false);
    }
    cutter.cut_up_to(text.len(), Rule::file);
    join_unformatted(text, cutter.words)
}

/// All from the comment `fmt: off` to `fmt: on` becomes one comment.
fn join_unformatted(text: &str, words: Vec<Word>) -> Vec<Word> {
    let mut joined: Vec<Word> = Vec::new();
    let mut is_off = false;
    for word in words {
        let directive = Directive::of(&text[word.span.clone()]).filter(|_| word.kind == WordKind::Comment);
        match joined.last_mut() {
            Some(last) if is_off => last.span.end = word.span.end,
            _ => joined.push(word),
        }
        is_off = directive == Some(Directive::Off) || is_off && directive != Some(Directive::On);
    }
    joined
}

impl Cutter<'_> {
    /// `steps` is the indentation of its section, and `is_item` says that it has a line of its own there.
    fn node(&mut self, node: &Node<'_>, steps: usize, is_item: bool) {
        if let Some(kind) = kind_of_word(node.rule) {
            return self.push(node.span.start..node.span.start + node.text.len(), kind);
        }
        let steps = steps + usize::from(matches!(node.rule, Rule::exports | Rule::hiddens));
        let mut previous: Option<&Node<'_>> = None;
        for child in node.children.iter().filter(|child| !child.text.is_empty()) {
            self.cut_up_to(child.span.start, node.rule);
            let gap = gap_before(node, previous, child, steps, is_item);
            if !matches!(self.gap, Gap::Item { .. }) || matches!(gap, Some(Gap::Item { .. })) {
                self.gap = gap.unwrap_or(self.gap);
            }
            self.node(child, steps, matches!(gap, Some(Gap::Item { .. })) || is_item && child.rule == Rule::head);
            previous = Some(child);
        }
        self.cut_up_to(node.span.start + node.text.len(), node.rule);
    }

    /// Cuts the comments, keywords and punctuation before an offset, which are directly in a match of some rule.
    fn cut_up_to(&mut self, end: usize, rule: Rule) {
        while let Some(skipped) = self.text.get(self.at..end).and_then(|rest| rest.find(|c: char| !c.is_whitespace())) {
            let start = self.at + skipped;
            let rest = &self.text[start..];
            if let Some(length) = comment_length(rest, self.notation) {
                self.push(start..start + rest[..length].trim_end().len(), WordKind::Comment);
                continue;
            }
            let letters = rest[..end - start].find(|c: char| !c.is_alphanumeric()).unwrap_or(end - start);
            let word = &rest[..letters.max(rest.chars().next().map_or(1, char::len_utf8))];
            let [before, after] = gaps_around(word, rule);
            if !matches!(self.gap, Gap::Item { .. } | Gap::Pivot | Gap::Spaces(0)) {
                self.gap = before.unwrap_or(self.gap);
            }
            self.push(start..start + word.len(), WordKind::Plain);
            self.gap = after.unwrap_or(Gap::AsWritten);
        }
    }

    fn push(&mut self, span: Range<usize>, kind: WordKind) {
        self.at = span.end;
        let gap =
            if kind == WordKind::Comment { Gap::AsWritten } else { std::mem::replace(&mut self.gap, Gap::AsWritten) };
        self.words.push(Word { span, kind, gap });
    }
}

fn comment_length(text: &str, notation: Notation) -> Option<usize> {
    let is_sdf3 = notation == Notation::Sdf3;
    if text.starts_with("%%") || is_sdf3 && text.starts_with("//") {
        Some(text.find('\n').unwrap_or(text.len()))
    } else if let Some(rest) = text.strip_prefix('%') {
        rest.find('%').map(|end| end + 2)
    } else {
        text.strip_prefix("/*").filter(|_| is_sdf3)?.find("*/").map(|end| end + 4)
    }
}

/// Some if a match of the rule is one word.
fn kind_of_word(rule: Rule) -> Option<WordKind> {
    match rule {
        Rule::angles | Rule::squares | Rule::lenient_squares | Rule::doubled => Some(WordKind::Template),
        Rule::literal | Rule::caseless | Rule::simple_class | Rule::lifted | Rule::foreign | Rule::repeat => {
            Some(WordKind::Plain)
        }
        Rule::module_name | Rule::atom | Rule::class_operator => Some(WordKind::Plain),
        _ => None,
    }
}

/// What goes before and after a piece of punctuation, where that is not left to the author.
fn gaps_around(word: &str, rule: Rule) -> [Option<Gap>; 2] {
    let (none, one) = (Some(Gap::Spaces(0)), Some(Gap::Spaces(1)));
    match (word, rule) {
        (",", Rule::positions) => [none, None],
        (",", _) | (":", Rule::COLON | Rule::group | Rule::habit | Rule::tokenize | Rule::newlines) => [none, one],
        ("|", Rule::symbol | Rule::lookaheads) | (">", Rule::priority) => [one, one],
        (".", Rule::head | Rule::reference) | (":", Rule::label) => [none, none],
        (".", Rule::non_transitive) => [one, none],
        ("(" | "{", _) => [None, none],
        (")" | "}" | "?", _) => [none, None],
        _ => [None, None],
    }
}

/// What goes before a child of a node, where that is not left to the author or to punctuation.
fn gap_before(
    node: &Node<'_>,
    previous: Option<&Node<'_>>,
    child: &Node<'_>,
    steps: usize,
    is_item: bool,
) -> Option<Gap> {
    let is_pivot = |own: &Node<'_>| matches!(own.rule, Rule::ARROW | Rule::EQUALS | Rule::NOT_FOLLOWED);
    let is_production = |own: &Node<'_>| matches!(own.rule, Rule::production | Rule::defined | Rule::templated);
    let item = Gap::Item { steps: steps + 1, hang: 0 };
    match (node.rule, child.rule) {
        (Rule::module, Rule::exports | Rule::hiddens) => Some(Gap::Item { steps: 0, hang: 1 }),
        (Rule::module | Rule::exports | Rule::hiddens, rule) if is_section(rule) => Some(Gap::Item { steps, hang: 1 }),
        (Rule::priorities, Rule::priority) => Some(item),
        (Rule::syntax | Rule::templates | Rule::variables, _) if is_production(child) => Some(item),
        (_, Rule::alias | Rule::restriction | Rule::title | Rule::longest_match | Rule::line_ends) => Some(item),
        (Rule::options, rule) if rule != Rule::TEMPLATE_OPTIONS => Some(item),
        (Rule::keyword_production | Rule::keyword_restriction, _) if is_pivot(child) => Some(Gap::Spaces(1)),
        _ if is_pivot(child) && is_item && previous.is_some() => Some(Gap::Pivot),
        (_, Rule::repeat) if !child.text.starts_with(|c: char| c.is_ascii_digit()) => Some(Gap::Spaces(0)),
        (_, Rule::renaming) if previous.is_some() => Some(Gap::Spaces(2)),
        (Rule::group, _) if is_production(child) && previous.is_some_and(is_production) => Some(Gap::Spaces(2)),
        _ => {
            let previous = previous?;
            let are_symbols = previous.rule == Rule::symbol && child.rule == Rule::symbol;
            let is_spaced = is_pivot(child) || is_pivot(previous) || previous.rule == Rule::head;
            (are_symbols || is_spaced || child.rule == Rule::attributes).then_some(Gap::Spaces(1))
        }
    }
}

fn is_section(rule: Rule) -> bool {
    matches!(rule, Rule::imports | Rule::sorts | Rule::aliases | Rule::leveled | Rule::templates | Rule::options)
}
