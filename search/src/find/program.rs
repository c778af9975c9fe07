//! Turns the readings of a pattern into steps that follow the tokens of a text.
//!
//! The steps for `f($A + 1)` are
//!
//! ```text
//! Open "f" Close  Open "(" Open $A "+" Open "1" Close Close ")" Close
//! ```
//!
//! The text's own tree says what is a phrase, so priorities need no step: `$A` takes only a whole one. From `Open` to
//! `Close` is a phrase of the pattern, and the text may have brackets around that. It is *firm* if the text must have a
//! phrase there too, which tokens alone would not make sure of: where the pattern has brackets, or indentation.

use spinney_tables::{Id, Syntax};

use crate::facts::Sort;
use crate::outline::{Outline, PhraseId, Run, Span};
use crate::read::Readings;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Program {
    pub steps: Vec<Step>,
    pub root: Root,
}

/// What a whole match is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Root {
    Any,
    /// A phrase of one of these sorts. It may be a bracket only if the pattern is.
    Phrase {
        sorts: Vec<Sort>,
        is_bracket: bool,
    },
    /// Items of any list.
    Items,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Token(String),
    /// A token between items, which is absent next to an empty run.
    Separator(String),
    /// The same for a semicolon, or a line end in its role.
    Stop,
    /// A separator that the pattern could leave out. In the text it may be one that cannot be left out.
    Spare(String),
    /// A line end after a hole. It may be a terminator that the hole's phrase has as its last token.
    LineEnd,
    /// The index of a hole.
    Hole(usize),
    Run(usize),
    Open {
        is_firm: bool,
    },
    /// With the index of its `Open`.
    Close(usize),
}

/// A phrase of the pattern whose `Close` is still to come.
struct Unclosed {
    open: usize,
    tokens: Span,
    /// Whether its first and last token are brackets that get no step.
    drops_brackets: bool,
}

impl Step {
    pub fn hole(&self) -> Option<usize> {
        if let Self::Hole(hole) | Self::Run(hole) = *self { Some(hole) } else { None }
    }

    pub fn is_separator(&self) -> bool {
        matches!(self, Self::Separator(_) | Self::Stop)
    }
}

/// The readings that count, each with its program. `language` is the normal form of the texts.
pub(crate) fn programs<'a>(readings: &'a Readings, language: &Syntax) -> Vec<(Outline<'a>, Run, Program)> {
    let compile = |(outline, whole): (Outline<'a>, Run)| {
        let program =
            Program { steps: steps(readings, &outline, whole), root: root(readings, &outline, whole, language) };
        (outline, whole, program)
    };
    let mut all: Vec<_> = readings.outlines().map(compile).collect();
    if all.iter().any(|(_, _, program)| program.root != Root::Items) {
        all.retain(|(outline, whole, _)| is_plainly_list(outline, *whole));
    }
    all
}

/// One program for all the readings that differ only in their sorts.
pub(crate) fn merge(programs: impl Iterator<Item = Program>) -> Vec<Program> {
    let mut merged: Vec<Program> = Vec::new();
    for program in programs {
        let is_taken = merged.iter_mut().filter(|known| known.steps == program.steps).any(|known| {
            match (&mut known.root, &program.root) {
                (Root::Phrase { sorts, is_bracket }, Root::Phrase { sorts: more, is_bracket: other })
                    if is_bracket == other =>
                {
                    sorts.extend(more.iter().filter(|sort| !sorts.contains(sort)).collect::<Vec<_>>());
                    true
                }
                (known, other) => known == other,
            }
        });
        merged.extend((!is_taken).then_some(program));
    }
    merged
}

/// Whether a reader would see items: commas, semicolons or line ends part them. `$A == $B` may be two items of a chain
/// of comparisons, but nobody means that.
pub(crate) fn is_plainly_list(outline: &Outline<'_>, whole: Run) -> bool {
    outline.items(whole).skip(1).all(|item| {
        let start = outline.phrases[item].tokens.start;
        outline.token(start - 1).is_punctuation() || outline.text[outline.gap_before(start).range()].contains('\n')
    })
}

fn root(readings: &Readings, outline: &Outline<'_>, whole: Run, language: &Syntax) -> Root {
    let phrase = &outline.phrases[whole.first];
    let hole = readings.hole_at(outline.bytes(phrase.tokens)).map(|hole| &readings.holes[hole]);
    match (hole, outline.sort_of(phrase.core)) {
        _ if whole.first != whole.last => Root::Items,
        (Some(hole), _) if hole.is_run => Root::Items,
        // The instances that the GLL engine makes have other numbers in each parse.
        (None, Some(sort)) if sort.0.index() < language.symbols.len() => {
            Root::Phrase { sorts: vec![sort], is_bracket: phrase.is_bracket }
        }
        _ => Root::Any,
    }
}

fn steps(readings: &Readings, outline: &Outline<'_>, whole: Run) -> Vec<Step> {
    let tokens = outline.tokens_of(whole);
    let hole_in = |phrase: PhraseId| readings.hole_at(outline.bytes(outline.phrases[phrase].tokens));
    let mut steps = Vec::new();
    let mut unclosed: Vec<Unclosed> = Vec::new();
    for index in tokens.start..tokens.end {
        let token = outline.token(index);
        if token.follows_break && outline.later_item_at(index).is_some() && steps.last() != Some(&Step::Stop) {
            steps.push(Step::Stop);
        }
        steps.extend(outline.spare_before(index).map(|spare| Step::Spare(outline.text[spare.range()].to_owned())));
        let follows_hole = index > 0 && readings.hole_at(outline.token(index - 1).bytes).is_some();
        let starts_line = outline.text[outline.gap_before(index).range()].contains('\n');
        if follows_hole && starts_line && !token.is_stop() && readings.syntax.line_gap().is_some() {
            steps.push(Step::LineEnd);
        }
        for id in outline.starting_at(index) {
            let phrase = &outline.phrases[id];
            if !phrase.is_single || phrase.tokens == tokens || hole_in(id).is_some() {
                continue;
            }
            // Brackets around a hole group nothing, so they are there to be looked for.
            let drops_brackets = outline.inside(id).is_some_and(|inner| hole_in(inner).is_none());
            unclosed.push(Unclosed { open: steps.len(), tokens: phrase.tokens, drops_brackets });
            steps.push(Step::Open { is_firm: drops_brackets || is_constrained(&readings.syntax, outline, id) });
        }
        let is_dropped = |own: &Unclosed| own.drops_brackets && [own.tokens.start, own.tokens.end - 1].contains(&index);
        let text = || outline.text_of_token(index).to_owned();
        match readings.hole_at(token.bytes) {
            _ if unclosed.last().is_some_and(is_dropped) => {}
            Some(hole) if readings.holes[hole].is_run => steps.push(Step::Run(hole)),
            Some(hole) => steps.push(Step::Hole(hole)),
            None if token.is_stop() => steps.push(Step::Stop),
            None if outline.is_separator(index) => steps.push(Step::Separator(text())),
            None => steps.push(Step::Token(text())),
        }
        while let Some(phrase) = unclosed.pop_if(|phrase| phrase.tokens.end == index + 1) {
            steps.push(Step::Close(phrase.open));
        }
    }
    steps
}

/// Whether layout constraints say where a phrase ends: its own, or those of a list in it.
fn is_constrained(syntax: &Syntax, outline: &Outline<'_>, phrase: PhraseId) -> bool {
    let Some(production) = outline.production_of(outline.phrases[phrase].core) else { return false };
    let production = &syntax.productions[production];
    let lists = production.symbols.iter().flat_map(|&symbol| syntax.productions_of(symbol));
    let mut lists = lists.filter(|own| own.is_list()).flat_map(|own| {
        let below = own.symbols.first().filter(|_| syntax.is_list_chain(own));
        below.into_iter().flat_map(|&list| syntax.productions_of(list)).chain([own])
    });
    !production.constraints.is_empty() || lists.any(|own| !own.constraints.is_empty())
}
