//! Finds a text for each token of a lexer with modes, whose rules are no productions: `a` for `ID: [a-z]+;`.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use spinney_tables::{CharClass, EffectId, Fate, Lexer, ScanId, ScanStep, SymbolId, Syntax, TerminalId};

use super::characters::plainest;

#[derive(Default)]
pub(super) struct Spellings {
    /// The shortest text of each token that one match can make.
    pub tokens: BTreeMap<SymbolId, String>,
    /// Whether the parser is not shown a space, so that one can part two tokens.
    pub skips_spaces: bool,
}

impl Spellings {
    /// Searches the scanners breadth first.
    pub fn new(syntax: &Syntax, lexer: &Lexer) -> Self {
        let mut spellings = Self::default();
        let characters = characters(lexer);
        let mut pending: VecDeque<_> = lexer.modes.iter().map(|mode| (mode.scanner, String::new())).collect();
        let mut seen: BTreeSet<ScanId> = pending.iter().map(|&(state, _)| state).collect();
        while let Some((state, text)) = pending.pop_front() {
            let runs = lexer.scanners.states[state].steps.iter();
            let steps = runs.flat_map(|&(length, step)| (0..length).map(move |_| &lexer.scanners.steps[step]));
            let steps: Vec<&ScanStep> = steps.collect();
            for &(terminal, _) in steps.last().into_iter().flat_map(|at_end| &at_end.accepts) {
                spellings.note(syntax, lexer, terminal, &text);
            }
            for &(character, atom) in &characters {
                if let Some(next) = steps[atom].next.filter(|&next| seen.insert(next)) {
                    pending.push_back((next, format!("{text}{character}")));
                }
            }
        }
        spellings
    }

    fn note(&mut self, syntax: &Syntax, lexer: &Lexer, terminal: TerminalId, text: &str) {
        let Some(effect) = terminal.0.checked_sub(TerminalId::FIRST_TOKEN) else { return };
        let effect = &lexer.effects[EffectId(effect)];
        match effect.fate {
            Fate::More => {}
            Fate::Token(kind) if effect.hides != Some(true) => {
                for &kind in lexer.guises[kind as usize].iter().chain([&kind]) {
                    self.tokens.entry(syntax.tokens[kind as usize]).or_insert_with(|| text.to_owned());
                }
            }
            Fate::Token(_) | Fate::Skip => self.skips_spaces |= text == " ",
        }
    }
}

/// A character of each atom, with the atom. The plainest come first.
fn characters(lexer: &Lexer) -> Vec<(char, usize)> {
    let alphabet = &lexer.scanners.alphabet;
    let ends = alphabet.iter().skip(1).map(|&(next, _)| next - 1).chain([CharClass::TOP]);
    let mut ranges = vec![Vec::new(); lexer.scanners.atoms as usize];
    for (&(start, atom), end) in alphabet.iter().zip(ends) {
        ranges[atom as usize].push((start, end));
    }
    let character = |ranges| {
        let class = CharClass::new(ranges);
        if class.contains(' '.into()) { Some(' ') } else { plainest(&class) }
    };
    let mut found: Vec<_> = (0..).zip(ranges).filter_map(|(atom, ranges)| Some((character(ranges)?, atom))).collect();
    found.sort_by_key(|&(c, _)| (c != ' ', !c.is_ascii_lowercase(), !c.is_ascii_graphic(), c));
    found
}
