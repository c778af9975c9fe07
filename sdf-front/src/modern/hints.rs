//! Reads the words for the printer: the hints of a placeholder, the traits in `{print(…)}`, and the habits among the
//! `template options`.

use spinney_tables::{CommentGap, Depth, Flow, Habits, Hint, Tightness, Trait};

use super::node::{Node, Rule};
use super::{ModuleReader, Result};
use crate::ast::{Habit, Operator, Production, Slot, Symbol, Term};
use crate::diagnostic::{Diagnostic, Kind};

/// No style needs more blank lines in a row, more steps for a continued line, or more spaces in one place.
const MOST: u32 = 16;

const TRAITS: &str = "the traits are `wrap`, `stack`, `fold`, `keep`, `float`, `inline`, `apart`, `outdent`, \
    `tight-if-nested`, `tight-if-simple`, `tight-if-plain` and `tight-if-inline`";

impl ModuleReader {
    /// None for those that are meant for editors, and for `separator`.
    pub(super) fn hint(&self, node: &Node<'_>) -> Result<Option<Hint>> {
        let name = node.children[0].text;
        let value = node.first(Rule::literal).map(|literal| self.name(literal)).transpose()?;
        let hint = match (name, value.as_deref()) {
            ("separator" | "hide" | "cursor" | "text", _) => return Ok(None),
            ("float", _) => Some(Hint::Float),
            ("anchor", _) => Some(Hint::Anchor),
            ("wrap", _) => Some(Hint::Flow(Flow::Wrap)),
            ("break", None) => Some(Hint::Break),
            ("link", None | Some("always")) => Some(Hint::Link { is_always: value.is_some() }),
            ("glue", None) => Some(Hint::Glue),
            ("block", None) => Some(Hint::Block),
            ("hang", None) => Some(Hint::Hang),
            ("first", None) => Some(Hint::First),
            ("sticky", None) => Some(Hint::Sticky),
            ("spaced", None) => Some(Hint::Spaced),
            ("column", None | Some("short")) => Some(Hint::Column { is_short: value.is_some() }),
            ("nested", None) => Some(Hint::Depth(Depth::Deeper)),
            ("nested", Some("several")) => Some(Hint::Depth(Depth::DeeperIfSeveral)),
            ("nested", Some("no")) => Some(Hint::Depth(Depth::Top)),
            ("empty", Some(spaces @ ("" | " "))) => Some(Hint::Empty(spaces.len() as u32)),
            ("blank", Some(range)) => blank_lines(range),
            (_, None) => flow(name).map(Hint::Flow),
            _ => None,
        };
        let forms = match name {
            "column" => "`column` or `column=\"short\"`".to_owned(),
            "link" => "`link` or `link=\"always\"`".to_owned(),
            "nested" => "`nested`, `nested=\"several\"` or `nested=\"no\"`".to_owned(),
            "empty" => "`empty=\"\"` or `empty=\" \"`".to_owned(),
            "blank" => format!("`blank=\"1\"` or `blank=\"0-2\"`, with numbers up to {MOST}"),
            _ => format!("`{name}` alone"),
        };
        let error = || Diagnostic::error(Kind::Syntax, format!("this is no form of the hint `{name}`"));
        hint.map(Some).ok_or_else(|| error().label(node.span, "").help(format!("write {forms}")))
    }

    /// Warns of the hints that can do nothing where they stand.
    pub(super) fn check_hints(&self, production: &Production, slots: &[Slot]) {
        let is_literal = |index: Option<usize>| production.symbols.get(index?).map(|symbol| symbol.term.is_literal());
        for (index, (symbol, slot)) in production.symbols.iter().zip(slots).enumerate() {
            let is_enclosed = [index.checked_sub(1), Some(index + 1)].map(is_literal) == [Some(true); 2];
            for hint in &slot.hints {
                let needed = match hint {
                    Hint::Flow(Flow::Stack | Flow::Fold | Flow::Keep) | Hint::Sticky if !has_list(symbol) => "a list",
                    Hint::Depth(Depth::DeeperIfSeveral) if !has_list(symbol) => "a list",
                    Hint::Blank { .. } if !slot.separator.as_ref().is_some_and(|text| text.contains('\n')) => {
                        "a list whose separator has a line end"
                    }
                    Hint::Block if !is_enclosed => "a placeholder between two literals",
                    Hint::Break | Hint::Link { .. } | Hint::Glue | Hint::Hang | Hint::Column { .. } if index == 0 => {
                        "a symbol that is not the first of its template"
                    }
                    _ => continue,
                };
                self.ignore(symbol.span, format!("a hint here is only for {needed}"), "move it, or remove it");
            }
        }
    }

    /// The arguments of `print(…)`.
    pub(super) fn traits(&self, attribute: &Node<'_>) -> Vec<Trait> {
        let read = |node: &Node<'_>| {
            let word = node.children.first().filter(|_| node.children.len() == 1).map_or("", |atom| atom.text);
            let known = named_trait(word);
            if known.is_none() {
                self.ignore(node.span, "the printer has no such trait".to_owned(), TRAITS);
            }
            known
        };
        attribute.all(Rule::attribute).filter_map(read).collect()
    }

    /// One for each value of `bodies: float, trim`.
    pub(super) fn habits(&self, option: &Node<'_>) -> Result<Vec<Habit>> {
        let name = option.children[0].text;
        let read = |value: &Node<'_>| {
            let error = || Diagnostic::error(Kind::Syntax, format!("`{}` is no value of `{name}`", value.text));
            habit(name, value.text).ok_or_else(|| error().label(value.span, "").help(values_of(name)))
        };
        option.all(Rule::habit_value).map(read).collect()
    }
}

fn has_list(symbol: &Symbol) -> bool {
    symbol.term.any(&mut |part| matches!(part, Term::Compound(Operator::List(_), _)))
}

fn small(text: &str) -> Option<u32> {
    text.parse().ok().filter(|&number| number <= MOST)
}

fn blank_lines(range: &str) -> Option<Hint> {
    let (least, most) = range.split_once('-').unwrap_or((range, range));
    let (least, most) = (small(least)?, small(most)?);
    (least <= most).then_some(Hint::Blank { least, most })
}

fn flow(word: &str) -> Option<Flow> {
    match word {
        "wrap" => Some(Flow::Wrap),
        "stack" => Some(Flow::Stack),
        "fold" => Some(Flow::Fold),
        "keep" => Some(Flow::Keep),
        _ => None,
    }
}

fn named_trait(word: &str) -> Option<Trait> {
    match word {
        "float" => Some(Trait::Float),
        "inline" => Some(Trait::Inline),
        "apart" => Some(Trait::Apart),
        "outdent" => Some(Trait::Outdent),
        "tight-if-nested" => Some(Trait::Tight(Tightness::Nested)),
        "tight-if-simple" => Some(Trait::Tight(Tightness::Simple)),
        "tight-if-plain" => Some(Trait::Tight(Tightness::Plain)),
        "tight-if-inline" => Some(Trait::Tight(Tightness::Inline)),
        _ => flow(word).map(Trait::Flow),
    }
}

fn habit(name: &str, value: &str) -> Option<Habit> {
    match (name, value) {
        ("indent", "tab") => Some(Habit::Tabs),
        ("indent", _) => small(value).filter(|&spaces| spaces > 0).map(Habit::Spaces),
        ("width", "none") => Some(Habit::Width(Habits::UNBOUNDED)),
        ("width", _) => value.parse::<u16>().ok().map(|width| Habit::Width(width.into())),
        ("breaks", _) => flow(value).map(Habit::Flow),
        ("hang", _) => small(value).map(Habit::Hang),
        ("bodies", "float" | "anchor") => Some(Habit::Floats(value == "float")),
        ("bodies", "trim" | "keep") => Some(Habit::Trims(value == "trim")),
        ("blank-lines", _) => small(value).map(Habit::MostBlankLines),
        ("comments", "keep") => Some(Habit::CommentGap(CommentGap::AsWritten)),
        ("comments", "column") => Some(Habit::CommentGap(CommentGap::Column)),
        ("comments", _) => small(value).map(|spaces| Habit::CommentGap(CommentGap::Spaces(spaces))),
        ("terminators", "free" | "keep") => Some(Habit::FreesTerminators(value == "free")),
        _ => None,
    }
}

fn values_of(name: &str) -> String {
    match name {
        "indent" => format!("write `tab`, or a number of spaces from 1 to {MOST}"),
        "width" => format!("write `none`, or a number of characters up to {}", u16::MAX),
        "breaks" => "write `wrap`, `stack`, `fold` or `keep`".to_owned(),
        "bodies" => "write `float` or `anchor`, `trim` or `keep`, or one of each".to_owned(),
        "comments" => format!("write `keep`, `column`, or a number of spaces up to {MOST}"),
        "terminators" => "write `free` or `keep`".to_owned(),
        _ => format!("write a number up to {MOST}"),
    }
}
