//! Chooses among repairs, by how much of the text keeps its structure.
//!
//! An *attempt* is a parse that has made a repair. Attempts read on side by side. Each gains for a token that it reads,
//! and pays for a repair and for a line whose indentation it contradicts. One that meets another error makes another
//! repair, so that a neighbouring fault does not count against the right one. Only the winner's first repair is made.
//!
//! For `[1 2, 3]`, one attempt inserts a comma and reads four more tokens; one deletes the `2` and reads three; one
//! inserts `]`, and must then skip the rest. The first two soon have the same stack, and only the better goes on.

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::complete::{Corner, WayOut};
use super::precedent::Precedents;
use super::repairs::Skipper;
use crate::error::Stop;
use crate::limits::headroom;
use crate::lr::forks::threads::{Action, Cell, Thread, Threads};
use crate::lr::scanning::input::{ENDED, Input};
use crate::lr::stack::View;
use crate::map::FastMap;
use crate::{NONE, sorting};

/// What an attempt gains for a token, and pays for a line that is out of place.
const TOKEN: i64 = 4;
const MISFIT: i64 = 5;
/// Of the attempts at one position, so many go on, and none that is this far behind the best.
const WIDTH: usize = 48;
const MARGIN: i64 = 40;
/// Of the attempts that fail at one position, so many are repaired again.
const SECOND_CHANCES: usize = 3;
/// The search ends so many positions past the error, or once the best attempt has made so many repairs.
const HORIZON: u32 = 300;
const MOST_REPAIRS: u32 = 6;
/// How many tokens before the error any edit may be made, and how many an insertion.
const BACKUP: usize = 4;
const FAR_BACKUP: usize = 12;

#[derive(Clone, Default)]
pub(super) struct Attempt {
    pub threads: Vec<Thread>,
    pub score: i64,
    pub repairs: u32,
    /// Attempts with the same first repair have the same number.
    pub family: u32,
    /// How many more tokens it must read past the error before its last repair is believed.
    pub unproven: u32,
    /// Whether its first repair is one of several that are as good, such as one operator of many.
    pub is_arbitrary: bool,
    /// The terminal that its last repair inserted, and the tokens that it has read since that repair.
    pub inserted: Option<u32>,
    pub tokens: u32,
    pub skipper: Option<Skipper>,
}

pub(super) struct Search<'a> {
    pub view: View<'a>,
    pub threads: &'a mut Threads,
    pub input: &'a mut dyn Input,
    /// If there are any, skipping stops only before or after one of these terminals.
    pub synchronizers: &'a [u32],
    /// The position that the text as it stands does not get past. `NONE` until it has been reached.
    pub error: u32,
    /// A string that is open at the end of the error's line. What it holds is neither worth reading nor a loss.
    pub doubtful: Range<u32>,
    pub attempts: Vec<Attempt>,
    pub families: u32,
    pub lore: &'a mut Lore,
}

/// What the searches in one text keep for each other.
#[derive(Debug, Default)]
pub(super) struct Lore {
    /// For the states that were asked about, whether the terminal that leads there is often forgotten.
    pub forgotten: FastMap<u32, bool>,
    pub ways_out: FastMap<Corner, Option<WayOut>>,
    pub precedents: Precedents,
}

/// What an attempt made of its next token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Read,
    Misfit,
    Failed,
}

impl Attempt {
    pub fn position(&self) -> u32 {
        let hindmost = self.threads.iter().map(|thread| thread.at).min();
        self.skipper.as_ref().map_or(hindmost.unwrap_or(ENDED), |skipper| skipper.at)
    }

    /// Whether it, or a repair of it, is sure to reach the end. One such always stays.
    fn is_safe(&self) -> bool {
        self.skipper.is_some() || self.unproven == 0
    }

    fn is_proven(&self) -> bool {
        self.repairs > 1 || self.repairs == 1 && self.unproven == 0
    }
}

impl<'a> Search<'a> {
    pub fn new(view: View<'a>, threads: &'a mut Threads, input: &'a mut dyn Input, lore: &'a mut Lore) -> Self {
        Self {
            view,
            threads,
            input,
            synchronizers: &[],
            error: NONE,
            doubtful: 0..0,
            attempts: Vec::new(),
            families: 0,
            lore,
        }
    }

    /// Starts from the live threads, which lead to an error no later than `limit`. Returns the best attempt, unless it
    /// takes more than so many rounds to find.
    pub fn run(&mut self, limit: u32, rounds: u32) -> Result<Option<Attempt>, Stop> {
        let way = self.approach(limit)?;
        let [earlier @ .., failed] = &way[..] else { return Ok(None) };
        self.error = failed.position();
        let situation = self.situation(failed);
        // An attempt that is under way has begun at a line that is out of place, which no precedent knows of.
        let is_plain = self.attempts.is_empty();
        if is_plain && let Some(attempt) = self.follow_precedent(situation, &way)? {
            return Ok(Some(attempt));
        }
        self.doubtful = self.broken_token(failed).map_or(0..0, |broken| broken.open_string());
        self.repair(failed)?;
        for (distance, attempt) in earlier.iter().rev().enumerate() {
            self.edit_early(attempt, distance < BACKUP)?;
        }
        let winner = self.race(rounds)?;
        if let Some(winner) = winner.as_ref().filter(|_| is_plain) {
            self.note_precedent(situation, failed, winner);
        }
        Ok(winner)
    }

    /// Lets the attempts read on until one has won.
    fn race(&mut self, rounds: u32) -> Result<Option<Attempt>, Stop> {
        let mut positions = 0;
        for round in 1..rounds {
            let Some(at) = self.attempts.iter().map(Attempt::position).min() else { break };
            let proven = self.attempts.iter().filter(|attempt| attempt.is_proven());
            let leader = proven.min_by_key(|attempt| Reverse(attempt.score));
            let is_over = |leader: &&Attempt| {
                let is_decided = self.attempts.iter().all(|other| other.family == leader.family);
                // One that is past a long token has had no chance to gain since.
                let is_waiting =
                    |other: &Attempt| other.position() > leader.position() && other.repairs < leader.repairs;
                let is_weary = leader.repairs >= MOST_REPAIRS && !self.attempts.iter().any(is_waiting);
                at == ENDED || is_decided || is_weary || positions >= HORIZON
            };
            if let Some(leader) = leader.filter(is_over) {
                return Ok(Some(leader.clone()));
            }
            positions = if leader.is_some() { positions + 1 } else { 0 };
            if let [Attempt { skipper: Some(skipper), .. }] = &self.attempts[..] {
                self.threads.truncate(skipper.cells);
            }
            self.advance_all(at, None)?;
            self.check(round)?;
        }
        Ok(None)
    }

    /// Follows the text as it stands up to the error, and starts attempts at the lines that are out of place. Returns
    /// how it stood before each of its last terminals, and at the error.
    fn approach(&mut self, limit: u32) -> Result<Vec<Attempt>, Stop> {
        let mut plain = Attempt { threads: self.threads.alive.clone(), ..Attempt::default() };
        let mut recent: Vec<Attempt> = Vec::new();
        for round in 1u32.. {
            let at = plain.position();
            while let Some(behind) = self.attempts.iter().map(Attempt::position).min().filter(|&own| own <= at) {
                self.advance_all(behind, (behind == at).then_some(plain.score))?;
            }
            let before = plain.clone();
            let fate = self.advance(&mut plain)?;
            if fate == Fate::Failed || plain.position() > limit.min(ENDED - 1) {
                plain = before;
                break;
            }
            if fate == Fate::Misfit {
                self.mend_indentation(&before)?;
            }
            recent.drain(..recent.len().saturating_sub(FAR_BACKUP - 1));
            recent.push(before);
            self.check(round)?;
        }
        recent.push(plain);
        Ok(recent)
    }

    /// Moves the better attempts at a position on. `pace` is the score of the text as it stands, before the error.
    fn advance_all(&mut self, at: u32, pace: Option<i64>) -> Result<(), Stop> {
        let mut batch: Vec<Attempt> = self.attempts.extract_if(.., |attempt| attempt.position() == at).collect();
        sorting::sort_by_key(&mut batch, |attempt| Reverse(attempt.score));
        // Before the error, those that are ahead have had more tokens to gain by.
        let rivals = batch.iter().chain(self.attempts.iter().filter(|_| at > self.error));
        let best = rivals.map(|attempt| attempt.score).chain(pace).max().unwrap_or_default();
        let mut kept: Vec<Attempt> = Vec::new();
        let mut corners: Vec<Option<Corner>> = Vec::new();
        let mut has_safe = self.attempts.iter().any(Attempt::is_safe);
        for attempt in batch {
            let is_last_resort = attempt.is_safe() && !has_safe;
            // Twins have the same corner, and most others do not.
            let corner = attempt.threads.first().map(|thread| self.corner(thread.top));
            let mut alike = kept.iter_mut().zip(&corners).filter(|&(_, &other)| other == corner);
            if let Some((twin, _)) = alike.find(|(other, _)| self.are_twins(other, &attempt)) {
                twin.is_arbitrary |= twin.score == attempt.score && twin.family != attempt.family;
            } else if is_last_resort || kept.len() < WIDTH && attempt.score >= best - MARGIN {
                has_safe |= attempt.is_safe();
                kept.push(attempt);
                corners.push(corner);
            }
        }
        let mut chances = SECOND_CHANCES;
        for mut attempt in kept {
            if attempt.skipper.is_some() {
                self.skip_word(attempt)?;
            } else if self.advance(&mut attempt)? != Fate::Failed {
                self.attempts.push(attempt);
            } else if attempt.unproven == 0 && chances > 0 {
                chances -= 1;
                self.repair(&attempt)?;
            }
        }
        Ok(())
    }

    /// Whether two attempts will fare the same from here on.
    fn are_twins(&self, a: &Attempt, b: &Attempt) -> bool {
        let is_same =
            |(a, b): (&Thread, &Thread)| a.at == b.at && self.threads.same_stack(self.view.stack, a.top, b.top);
        a.skipper.is_some() == b.skipper.is_some()
            && a.unproven <= b.unproven
            && a.threads.len() == b.threads.len()
            && a.threads.iter().zip(&b.threads).all(is_same)
    }

    /// Reads one terminal. An attempt that fails is left as it was.
    pub fn advance(&mut self, attempt: &mut Attempt) -> Result<Fate, Stop> {
        let known = self.threads.cells.len() as u32;
        self.threads.alive.clone_from(&attempt.threads);
        match self.threads.advance(self.view, self.input) {
            // Text that nests too deep is mostly the work of a wrong repair.
            Err(Stop::Unfit) => self.threads.alive.clear(),
            result => result?,
        }
        if self.threads.alive.is_empty() {
            self.threads.truncate(known as usize);
            return Ok(Fate::Failed);
        }
        core::mem::swap(&mut attempt.threads, &mut self.threads.alive);
        if attempt.position() == ENDED {
            attempt.unproven = 0;
        }
        let has_read_token = |thread: &&Thread| thread.top >= known && self.is_token(thread.top);
        let mut readers = attempt.threads.iter().filter(has_read_token).peekable();
        let Some(&&Thread { at: end, .. }) = readers.peek() else { return Ok(Fate::Read) };
        let is_misfit = readers.all(|thread| self.is_misfit(thread.top));
        attempt.tokens += 1;
        attempt.unproven = attempt.unproven.saturating_sub(u32::from(end > self.error));
        attempt.score += if self.doubtful.contains(&(end - 1)) { 0 } else { TOKEN };
        attempt.score -= if is_misfit { MISFIT } else { 0 };
        Ok(if is_misfit { Fate::Misfit } else { Fate::Read })
    }

    /// The pieces of a leaf are none: a string that has lost its end would read any number of them. Nor are line ends.
    fn is_token(&self, top: u32) -> bool {
        let Some(cell @ &Cell { action: Action::Shift(terminal), .. }) = self.threads.cells.get(top as usize) else {
            return false;
        };
        let text = self.input.text().get(self.input.bytes(cell.start, cell.end).range());
        self.view.context.machine.tags[terminal as usize] != NONE
            && text.is_none_or(|text| !text.trim_start().is_empty())
    }

    pub fn check(&mut self, round: u32) -> Result<(), Stop> {
        if round.is_multiple_of(16) {
            self.view.context.budget.check(headroom(&mut self.threads.cells)?)?;
        }
        Ok(())
    }
}
