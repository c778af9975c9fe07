//! Says how a pattern was read.

use std::fmt::Write;

use spinney_tables::Syntax;

use crate::find::{Root, programs};
use crate::outline::{Outline, PhraseId, Run};
use crate::pattern::Pattern;
use crate::read::{Hole, Readings};

/// The most characters of a phrase that are quoted.
const LONGEST: usize = 60;
/// Indentation stops growing here.
const DEEPEST: usize = 30;

/// Each reading as an outline of its phrases. Those that differ only in the whole are shown as one.
pub(crate) fn readings(pattern: &Pattern) -> String {
    struct Shown {
        titles: Vec<String>,
        parts: String,
    }
    let mut all: Vec<Shown> = Vec::new();
    for (outline, whole, program) in programs(&pattern.readings, pattern.language.parser().syntax()) {
        let is_list = program.root == Root::Items;
        let phrase = &outline.phrases[whole.first];
        let is_hole = pattern.readings.hole_at(outline.bytes(phrase.tokens)).is_some();
        let title = match (is_list, is_hole) {
            (true, _) => "items of a list".to_owned(),
            (false, true) => "a phrase".to_owned(),
            (false, false) => title(&pattern.readings.syntax, &outline, whole.first),
        };
        let parts = parts(&pattern.readings, &outline, whole, is_list || is_hole);
        match all.iter_mut().find(|known| known.parts == parts) {
            Some(known) => known.titles.extend((!known.titles.contains(&title)).then_some(title)),
            None => all.push(Shown { titles: vec![title], parts }),
        }
    }
    all.iter().map(|Shown { titles, parts }| format!("as {}\n{parts}", titles.join(", or "))).collect()
}

fn parts(readings: &Readings, outline: &Outline<'_>, whole: Run, shows_whole: bool) -> String {
    let all = outline.tokens_of(whole);
    let mut text = String::new();
    let mut ends: Vec<u32> = Vec::new();
    for phrase in (all.start..all.end).flat_map(|token| outline.starting_at(token)) {
        let own = &outline.phrases[phrase];
        if !own.is_single || own.tokens == all && !shows_whole {
            continue;
        }
        ends.retain(|&end| end > own.tokens.start);
        ends.push(own.tokens.end);
        let bytes = outline.bytes(own.tokens);
        let what = match readings.hole_at(bytes) {
            Some(hole) => meaning(&readings.holes[hole]),
            None => title(&readings.syntax, outline, phrase),
        };
        let indent = 2 * ends.len().min(DEEPEST);
        _ = writeln!(text, "{:indent$}`{}`: {what}", "", in_one_line(readings.spelling(bytes)));
    }
    text
}

fn title(syntax: &Syntax, outline: &Outline<'_>, phrase: PhraseId) -> String {
    let core = outline.phrases[phrase].core;
    let sort = outline.sort_of(core).map_or("", |sort| &syntax.symbols[sort.0].name);
    match outline.production_of(core).and_then(|production| syntax.productions[production].constructor()) {
        Some(constructor) if constructor != sort => format!("{sort}.{constructor}"),
        _ => sort.to_owned(),
    }
}

fn meaning(hole: &Hole) -> String {
    match (&hole.narrowing, hole.is_run) {
        (None, false) => "any one phrase".to_owned(),
        (None, true) => "any items".to_owned(),
        (Some(narrowing), false) => format!("any {}", narrowing.name),
        (Some(narrowing), true) => format!("any items that are {}", narrowing.name),
    }
}

/// A text with each run of white space as one space, and cut if it is long.
pub(crate) fn in_one_line(text: &str) -> String {
    let words: Vec<&str> = text.split(|own: char| own.is_whitespace() || own.is_control()).collect();
    let line = words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}
