//! Makes a short witness of a long one.

use std::collections::BTreeMap;
use std::ops::Range;

use spinney::{Forest, ForestNode};
use spinney_normalizer::Grammar;
use spinney_tables::Origin;

use crate::flaws::{Flaw, Search};

/// The most ambiguities of one text that are looked into.
const AMBIGUITIES: usize = 20;
/// The most bytes that are parsed to shrink one witness, and the most tokens that are cut out of it at once.
const WORK: usize = 40_000;
const WIDEST_CUT: usize = 8;

/// A span of a text, and what to put there.
type Edit = (Range<usize>, String);

pub(super) fn flaw_of(search: &Search<'_>, text: &str) -> Option<Flaw> {
    search.examine(text, &search.outliner.read(text)?)
}

/// Puts each kind of ambiguous phrase in a text into a short sentence of its own. Returns where the phrase was, and the
/// flaw if that sentence still shows one.
pub(super) fn isolate(search: &Search<'_>, grammar: &Grammar, text: &str) -> Vec<(usize, Option<Flaw>)> {
    let Some(forest) = search.outliner.forest(text).filter(Forest::is_ambiguous) else { return Vec::new() };
    let mut shortest = BTreeMap::<Vec<Origin>, ForestNode<'_>>::new();
    for node in forest.ambiguities() {
        let known = shortest.entry(top_origins(node)).or_insert(node);
        if node.span().len() < known.span().len() {
            *known = node;
        }
    }
    let mut shortest: Vec<_> = shortest.into_iter().collect();
    shortest.sort_by_key(|(_, node)| node.span().len());
    let alone = |origins: &[Origin], node: ForestNode<'_>| {
        let is_own = |&&id: &&_| Some(&grammar.syntax.productions[id].origin) == origins.first();
        let production = search.paths.reached().iter().find(is_own)?;
        flaw_of(search, &search.paths.around(*production, node.text())?)
    };
    shortest.into_iter().take(AMBIGUITIES).map(|(origins, node)| (node.span().start, alone(&origins, node))).collect()
}

/// The productions of a node's first two readings and of their children, which tell one ambiguity from another.
fn top_origins(node: ForestNode<'_>) -> Vec<Origin> {
    let mut origins = Vec::new();
    for reading in node.readings().take(2) {
        origins.push(Origin(reading.production().origin()));
        let inner = reading.children().filter_map(|child| child.readings().next());
        origins.extend(inner.map(|inner| Origin(inner.production().origin())));
    }
    origins
}

/// Takes each edit that makes a better witness of the same fault.
pub(super) fn shrink(search: &Search<'_>, grammar: &Grammar, mut flaw: Flaw) -> Flaw {
    let is_better = |new: &Flaw, old: &Flaw| new.fault == old.fault && new.rank() < old.rank();
    let isolated = isolate(search, grammar, &flaw.text).into_iter().filter_map(|(_, flaw)| flaw);
    flaw = isolated.fold(flaw, |old, new| if is_better(&new, &old) { new } else { old });
    let mut work = 0;
    while flaw.readings.is_ambiguous() {
        let better = edits(search, grammar, &flaw).find_map(|(span, new)| {
            work += flaw.text.len();
            if work > WORK {
                return Some(None);
            }
            let text = [&flaw.text[..span.start], &new, &flaw.text[span.end..]].concat();
            flaw_of(search, &text).filter(|new| is_better(new, &flaw)).map(Some)
        });
        let Some(better) = better.flatten() else { break };
        flaw = better;
    }
    flaw
}

/// The shortest text in place of a phrase; no run of tokens; a space between two; no character inside one.
fn edits<'a>(search: &'a Search<'_>, grammar: &'a Grammar, flaw: &'a Flaw) -> impl Iterator<Item = Edit> {
    let text = &flaw.text;
    let outline = &flaw.shown[0];
    let tokens = &flaw.shown[0].tokens;
    let shortest = outline.phrases.iter().filter_map(|phrase| {
        let example = search.sentences.example(grammar.production_of(phrase.origin)?.result);
        (example.len() < phrase.span.len()).then(|| (phrase.span.clone(), example))
    });
    let runs = (1..=WIDEST_CUT).rev().flat_map(move |width| {
        (width..=tokens.len()).map(move |end| match tokens.get(end) {
            Some(next) => tokens[end - width].span.start..next.span.start,
            None => tokens[..end - width].last().map_or(0, |last| last.span.end)..text.len(),
        })
    });
    let joins = tokens.windows(2).filter(|pair| pair[0].span.end == pair[1].span.start);
    let spaces = joins.map(|pair| (pair[0].span.end..pair[0].span.end, " ".to_owned()));
    let is_spare = move |&(at, _): &(usize, char)| !tokens.iter().any(|own| own.is_literal && own.span.contains(&at));
    let characters = text.char_indices().filter(is_spare).map(|(at, c)| at..at + c.len_utf8());
    let cut = |span| (span, String::new());
    shortest.chain(runs.map(cut)).chain(spaces).chain(characters.map(cut))
}
