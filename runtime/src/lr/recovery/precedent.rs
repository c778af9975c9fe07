//! Spares the search where the same error comes again and again.
//!
//! A *situation* is what an error looks like: how the next word starts and whether it starts a line, and for a narrow
//! one the top of the stack too. Once the search has chosen one repair thrice in a row for a situation, that is a
//! *precedent*. In a text of lines like `x = (1`, it is to insert `)`. It is then tried alone, and is taken if the text
//! reads on from there, as far as the next such error. So that a text may change its habits, each precedent is soon put
//! to the search again, and ever more seldom as that confirms it.

use alloc::vec::Vec;

use super::search::{Attempt, Fate, Search};
use crate::error::Stop;
use crate::lr::forks::threads::{Action, Cell};
use crate::lr::scanning::input::ENDED;
use crate::map::Map;

/// How often in a row the search must choose a repair for it to be a precedent.
const FEWEST_CHOICES: u32 = 3;
/// By what factor each further choice raises the number of uses until the next.
const GROWTH: u32 = 4;
/// So many tokens after a precedent are read to see that it fits.
const TRIAL: u32 = 24;
/// Or so many terminals: the pieces of a leaf are no tokens, and one that has lost its end has any number of them.
const LONGEST_TRIAL: u32 = 4 * TRIAL;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Situation {
    /// None for a wide situation.
    state: Option<u32>,
    /// The first character of the next word, with `a` for any letter and `0` for any digit.
    next: Option<char>,
    starts_line: bool,
}

impl Situation {
    fn narrow_and_wide(self) -> [Self; 2] {
        [self, Self { state: None, ..self }]
    }
}

/// A repair, apart from where it is made.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Repair {
    /// How many terminals before the error it lies.
    distance: usize,
    edits: Vec<Edit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edit {
    Insert(u32),
    SkipWord,
    /// Takes the broken token for whole, up to the end of this number among its ends.
    Close(usize),
}

#[derive(Debug)]
struct Precedent {
    repair: Repair,
    is_arbitrary: bool,
    /// How often in a row the search has chosen it.
    choices: u32,
    /// The uses until the search is asked again.
    left: u32,
}

#[derive(Debug, Default)]
pub(super) struct Precedents(Map<Situation, Precedent>);

impl Precedents {
    fn for_error(&mut self, situation: Situation) -> Option<&mut Precedent> {
        let has_one = |own: &Situation| self.0.get(own).is_some_and(|known| known.choices >= FEWEST_CHOICES);
        let found = situation.narrow_and_wide().into_iter().find(has_one)?;
        self.0.get_mut(&found)
    }
}

impl Search<'_> {
    pub(super) fn situation(&mut self, failed: &Attempt) -> Situation {
        let state = failed.threads.first().map(|thread| self.threads.state(self.view.stack, thread.top));
        let word = self.input.next_word(self.view.context.machine, failed.position());
        let start = word.map_or(self.input.text().len(), |word| self.input.bytes(word.start, word.end).start as usize);
        let (before, rest) = self.input.text().split_at_checked(start).unwrap_or_default();
        let next = rest.chars().next().map(|first| match first {
            _ if first.is_alphabetic() => 'a',
            _ if first.is_numeric() => '0',
            _ => first,
        });
        Situation { state, next, starts_line: before.trim_end_matches([' ', '\t']).ends_with(['\n', '\r']) }
    }

    /// The attempt that makes the situation's precedent, if that reads on well. `way` is the text as it stands at each
    /// of its last terminals, and ends at the error.
    pub(super) fn follow_precedent(&mut self, situation: Situation, way: &[Attempt]) -> Result<Option<Attempt>, Stop> {
        let precedents = &mut self.lore.precedents;
        let Some(precedent) = precedents.for_error(situation).filter(|own| own.left > 0) else { return Ok(None) };
        precedent.left -= 1;
        let is_arbitrary = precedent.is_arbitrary;
        let Repair { distance, edits } = precedent.repair.clone();
        let Some(start) = way.iter().rev().nth(distance) else { return Ok(None) };
        let Some(mut attempt) = self.edited(start, &edits)? else { return Ok(None) };
        let mut step = Fate::Read;
        for _ in 0..LONGEST_TRIAL {
            if step != Fate::Read || attempt.tokens >= TRIAL || attempt.position() == ENDED {
                break;
            }
            step = self.advance(&mut attempt)?;
        }
        let fits = match step {
            Fate::Read => true,
            Fate::Misfit => false,
            Fate::Failed => {
                let next = self.situation(&attempt);
                self.lore.precedents.for_error(next).is_some()
            }
        };
        Ok((fits && attempt.unproven == 0).then_some(Attempt { is_arbitrary, ..attempt }))
    }

    /// Notes what the search has chosen.
    pub(super) fn note_precedent(&mut self, situation: Situation, failed: &Attempt, winner: &Attempt) {
        let repair = self.repair_of(failed, winner);
        for situation in situation.narrow_and_wide() {
            let earlier = self.lore.precedents.0.get_mut(&situation);
            let Some(repair) = repair.clone() else {
                if let Some(earlier) = earlier {
                    earlier.choices = 0;
                }
                continue;
            };
            let choices = earlier.filter(|earlier| earlier.repair == repair).map_or(1, |earlier| earlier.choices + 1);
            let left = GROWTH.saturating_pow(choices - 1);
            let precedent = Precedent { repair, is_arbitrary: winner.is_arbitrary, choices, left };
            self.lore.precedents.0.insert(situation, precedent);
        }
    }

    fn repair_of(&mut self, failed: &Attempt, winner: &Attempt) -> Option<Repair> {
        let (path, true) = self.first_repair(winner.threads.first()?.top) else { return None };
        let mut repair = Repair { distance: 0, edits: Vec::new() };
        let mut is_past_edits = false;
        for index in path {
            let Cell { action, end, .. } = self.threads.cells[index as usize];
            match action {
                Action::Reduce(_) => {}
                Action::Shift(_) => {
                    is_past_edits = !repair.edits.is_empty();
                    repair.distance += usize::from(is_past_edits && end <= self.error);
                }
                _ if is_past_edits => return None,
                Action::Invent(terminal) => repair.edits.push(Edit::Insert(terminal)),
                Action::Close(_) => {
                    let lexemes = self.broken_token(failed)?.lexemes();
                    repair.edits.push(Edit::Close(lexemes.iter().position(|lexeme| lexeme.end == end)?));
                }
                Action::Skip { from } => {
                    let mut at = from;
                    while at < end {
                        at = self.input.next_word(self.view.context.machine, at)?.end;
                        repair.edits.push(Edit::SkipWord);
                        repair.distance += usize::from(at <= self.error);
                    }
                }
            }
        }
        Some(repair)
    }
}
