//! A replacement, read: its tokens and holes, with the layout between them.

use crate::error::PatternError;
use crate::find::is_plainly_list;
use crate::outline::{Outline, Phrase, Run, Span};
use crate::pattern::Pattern;
use crate::read::{Hole, Readings};

#[derive(Clone, Debug, Default)]
pub(super) struct Template {
    /// None if it deletes.
    pub parts: Vec<Part>,
    /// A comma or a semicolon after the last part, for a place that has none.
    pub separator: Option<String>,
    /// A comment after the last part. It goes to the end of the line, since it may take all of that.
    pub tail: String,
    /// Whether it may become several items of a list. Otherwise it must be one phrase.
    pub may_be_items: bool,
    pub may_be_bracket: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Part {
    /// The layout before it.
    pub gap: String,
    pub element: Element,
}

#[derive(Clone, Debug)]
pub(super) enum Element {
    Token(String, Role),
    /// The index of a name of the pattern.
    Hole(usize, Neighbours),
}

/// What a token is to a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    /// A comma or a semicolon that stands between no two items.
    Punctuation,
    Separator,
}

/// Whether an item has others in its list.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Neighbours {
    pub has_previous: bool,
    pub has_next: bool,
}

impl Role {
    pub fn of(outline: &Outline<'_>, token: u32) -> Self {
        match outline.token(token) {
            token if token.parts_items => Self::Separator,
            token if token.is_punctuation() => Self::Punctuation,
            _ => Self::Plain,
        }
    }
}

impl Neighbours {
    pub fn of(first: &Phrase, last: &Phrase) -> Self {
        Self { has_previous: first.has_previous, has_next: last.next.is_some() }
    }
}

impl Template {
    pub fn new(pattern: &Pattern, source: &str) -> Result<Self, PatternError> {
        if source.trim().is_empty() {
            return Ok(Self::default());
        }
        let readings = Readings::new(&pattern.language, source)?;
        let names =
            readings.holes.iter().map(|hole| name_of(pattern, &readings, hole)).collect::<Result<Vec<_>, _>>()?;
        let all: Vec<(Outline<'_>, Run)> = readings.outlines().collect();
        // The comma of Python's `a,` makes a tuple, though it can also be the last of a list.
        let keeps_comma = |(outline, whole): &&(Outline<'_>, Run)| separator_after(outline, *whole) != Some(",");
        let (outline, whole) = all.iter().find(keeps_comma).unwrap_or(&all[0]);
        let mut parts = Vec::new();
        for index in 0..outline.tokens_of(*whole).end {
            let mut gap = outline.gap_before(index).range();
            // In the place of the match it may be needed, as that of `(a,)` is.
            if let Some(spare) = outline.spare_before(index).map(Span::range) {
                let element = Element::Token(outline.text[spare.clone()].to_owned(), Role::Punctuation);
                parts.push(Part { gap: outline.text[gap.start..spare.start].to_owned(), element });
                gap.start = spare.end;
            }
            let element = match readings.hole_at(outline.token(index).bytes) {
                Some(hole) => {
                    let item = outline.starting_at(index).last().map(|phrase| &outline.phrases[phrase]);
                    Element::Hole(names[hole], item.map(|item| Neighbours::of(item, item)).unwrap_or_default())
                }
                None => Element::Token(outline.text_of_token(index).to_owned(), Role::of(outline, index)),
            };
            parts.push(Part { gap: outline.text[gap].to_owned(), element });
        }
        let separator = separator_after(outline, *whole).map(str::to_owned);
        let tail = &outline.text[outline.gap_before(outline.tokens.len() as u32).range()];
        let tail = tail.trim_start().strip_prefix([',', ';']).unwrap_or(tail).trim_end().to_owned();
        let is_hole = matches!(parts[..], [Part { element: Element::Hole(..), .. }]);
        let may_be_bracket = is_hole || all.iter().any(|(outline, whole)| outline.phrases[whole.first].is_bracket);
        Ok(Self { parts, separator, tail, may_be_items: may_be_items(&readings, &all), may_be_bracket })
    }

    pub fn ends_with(&self, token: &str) -> bool {
        let last = self.parts.last().map(|part| &part.element);
        self.separator.as_deref() == Some(token) || matches!(last, Some(Element::Token(own, _)) if own == token)
    }

    pub fn uses(&self, name: usize) -> bool {
        self.parts.iter().any(|part| matches!(part.element, Element::Hole(own, _) if own == name))
    }
}

fn separator_after<'a>(outline: &Outline<'a>, whole: Run) -> Option<&'a str> {
    let end = outline.tokens_of(whole).end;
    let bytes = outline.spare_before(end).or(outline.tokens.get(end as usize).map(|token| token.bytes))?;
    Some(&outline.text[bytes.range()]).filter(|text| !text.is_empty())
}

/// Python's `a, b` can be a tuple or two arguments. A replacement that has a comma and can be one phrase is one.
fn may_be_items(readings: &Readings, all: &[(Outline<'_>, Run)]) -> bool {
    let is_lone_run = |(outline, whole): &(Outline<'_>, Run)| {
        readings.hole_at(outline.bytes(outline.tokens_of(*whole))).is_some_and(|hole| readings.holes[hole].is_run)
    };
    let has_comma =
        |outline: &Outline<'_>, whole: &Run| outline.text_of_token(outline.phrases[whole.last].tokens.start - 1) == ",";
    let can_be_phrase = all.iter().any(|(_, whole)| whole.first == whole.last);
    let mut lists = all.iter().filter(|(_, whole)| whole.first != whole.last);
    all.iter().any(is_lone_run)
        || lists
            .any(|(outline, whole)| !can_be_phrase || is_plainly_list(outline, *whole) && !has_comma(outline, whole))
}

fn name_of(pattern: &Pattern, readings: &Readings, hole: &Hole) -> Result<usize, PatternError> {
    let spelling = readings.spelling(hole.bytes);
    let name = hole.name.as_ref().and_then(|name| pattern.name(name));
    let name = name.ok_or_else(|| pattern.lacks(spelling, |message| readings.error(hole.bytes, message)))?;
    let bound = &pattern.holes()[pattern.names[name].hole];
    if bound.is_run != hole.is_run {
        let message = format!("the pattern has this hole as `{}`", pattern.readings.spelling(bound.bytes));
        return Err(readings.error(hole.bytes, message));
    }
    Ok(name)
}
