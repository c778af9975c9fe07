//! Runs a program on one phrase of a text, or from one item on, and backtracks.

use super::memory::{Budget, Exhausted, Memory, Progress, State};
use super::program::{Program, Step};
use crate::facts::Leaf;
use crate::outline::{Outline, PhraseId, Run, Span};
use crate::pattern::Pattern;

/// The moves of a try before it remembers its states.
const CARELESS: usize = 200;

/// What a hole stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Binding {
    pub tokens: Span,
    /// None if it is empty.
    pub run: Option<Run>,
}

/// For each name of a pattern.
pub(crate) type Bindings = Vec<Option<Binding>>;

/// Has the last word on a match, given its tokens.
pub(super) type Judge<'a> = dyn FnMut(Span, &Bindings, &mut Budget) -> Result<bool, Exhausted> + 'a;

pub(super) struct Machine<'a> {
    pattern: &'a Pattern,
    steps: &'a [Step],
    outline: &'a Outline<'a>,
    /// The names that were bound before it started.
    given: Bindings,
    pub bindings: Bindings,
    /// The first is that of the whole match.
    frames: Vec<Frame>,
    /// The last is tried next.
    choices: Vec<Choice>,
    memory: Memory,
    /// The last item of the list, if the match is of items.
    list: Option<PhraseId>,
}

/// A phrase of the text that some steps must fill.
#[derive(Clone, Copy)]
struct Frame {
    /// The largest phrase that a hole at its start may take.
    phrase: PhraseId,
    tokens: Span,
    /// The token after its brackets.
    resume: u32,
    /// The step that opened it, and the frame around it.
    open: usize,
    outer: usize,
}

#[derive(Clone, Copy)]
struct Place {
    step: usize,
    token: u32,
    frame: usize,
}

#[derive(Clone, Copy)]
enum Choice {
    Go(Place),
    /// Goes on from a place, with the hole of this index bound.
    Bind(Place, usize, Binding),
    /// Has the run at a place end with an item, or else go on after it.
    Take(Place, usize, Run),
}

impl<'a> Machine<'a> {
    pub fn new(pattern: &'a Pattern, program: &'a Program, outline: &'a Outline<'a>, given: Bindings) -> Self {
        Self {
            pattern,
            steps: &program.steps,
            outline,
            bindings: given.clone(),
            given,
            frames: Vec::new(),
            choices: Vec::new(),
            memory: Memory::default(),
            list: None,
        }
    }

    /// Whether a phrase matches. If so, `bindings` say how.
    pub fn fits(&mut self, phrase: PhraseId, budget: &mut Budget, judge: &mut Judge<'_>) -> Result<bool, Exhausted> {
        self.forget();
        self.list = None;
        Ok(self.run(phrase, self.outline.phrases[phrase].tokens, budget, judge)?.is_some())
    }

    /// The end of a match that starts with an item. States that failed from the items before it stay known.
    pub fn fits_from(
        &mut self,
        item: PhraseId,
        budget: &mut Budget,
        judge: &mut Judge<'_>,
    ) -> Result<Option<u32>, Exhausted> {
        let last = self.outline.phrases[item].last.unwrap_or(item);
        if self.list.replace(last) != Some(last) {
            self.forget();
        }
        let end = self.run(item, self.outline.tokens_of(Run { first: item, last }), budget, judge)?;
        if end.is_some() {
            self.forget();
        }
        Ok(end)
    }

    fn forget(&mut self) {
        self.frames.clear();
        self.memory.forget();
    }

    fn run(
        &mut self,
        phrase: PhraseId,
        tokens: Span,
        budget: &mut Budget,
        judge: &mut Judge<'_>,
    ) -> Result<Option<u32>, Exhausted> {
        let whole = Frame { phrase, tokens, resume: tokens.end, open: usize::MAX, outer: 0 };
        match self.frames.first_mut() {
            Some(first) => *first = whole,
            None => self.frames.push(whole),
        }
        self.choices.clear();
        self.choices.push(Choice::Go(Place { step: 0, token: tokens.start, frame: 0 }));
        let mut moves = 0;
        while let Some(choice) = self.choices.pop() {
            moves += 1;
            budget.spend(1, tokens.start)?;
            let is_careful = moves > CARELESS || !self.memory.is_empty();
            let place = match choice {
                Choice::Go(place) => place,
                Choice::Bind(place, hole, binding) if self.bind(hole, binding, budget)? => place,
                Choice::Take(place, hole, run) if !is_careful || self.is_new(place, Some((hole, run)), budget)? => {
                    self.take(place, hole, run);
                    continue;
                }
                Choice::Bind(..) | Choice::Take(..) => continue,
            };
            if (!is_careful || self.is_new(place, None, budget)?)
                && let Some(end) = self.follow(place)
                && end > tokens.start
            {
                if judge(Span { end, ..tokens }, &self.bindings, budget)? {
                    return Ok(Some(end));
                }
                // Another start makes another match of the same states.
                if self.list.is_some() {
                    self.memory.forget();
                }
            }
        }
        Ok(None)
    }

    /// `taking` is a hole, with the run that it has so far.
    fn is_new(&mut self, place: Place, taking: Option<(usize, Run)>, budget: &mut Budget) -> Result<bool, Exhausted> {
        let Pattern { names, slots, .. } = self.pattern;
        let mut watched = Vec::new();
        if names.iter().any(|name| name.is_watched) {
            let bound = self.steps[..place.step].iter().filter_map(|step| slots[step.hole()?].name);
            let bound = bound.filter(|&name| names[name].is_watched);
            watched.extend(bound.filter_map(|name| Some(self.bindings[name]?.tokens)));
        }
        if let Some((hole, run)) = taking
            && slots[hole].name.is_some_and(|name| names[name].is_tested())
        {
            watched.push(self.outline.tokens_of(run));
        }
        let progress = taking.map_or(Progress::Before(place.token), |(_, run)| Progress::Taking(run.last));
        let state = State { step: place.step as u32, frame: place.frame as u32, progress };
        self.memory.enter(state, watched, budget, self.frames[0].tokens.start)
    }

    /// Takes the steps that leave no choice. Returns the token after the match, if they were the last.
    fn follow(&mut self, mut place: Place) -> Option<u32> {
        loop {
            let Some(step) = self.steps.get(place.step) else {
                return self.may_end(place.token).then_some(place.token);
            };
            let frame = self.frames[place.frame];
            let token = self.outline.tokens.get(place.token as usize).filter(|_| place.token < frame.tokens.end);
            let next = Place { step: place.step + 1, ..place };
            let after = Place { token: place.token + 1, ..next };
            let is_spelled = |text| token.is_some() && self.outline.is_spelled(place.token, text);
            place = match *step {
                Step::Token(ref text) => is_spelled(text).then_some(after)?,
                Step::Separator(ref text) => {
                    let is_there = is_spelled(text);
                    self.leave_out_run(next);
                    if is_there { after } else { self.has_spare(place, text).then_some(next)? }
                }
                Step::Stop => {
                    self.leave_out_run(next);
                    let is_written = token.is_some_and(|token| token.is_stop());
                    if is_written { after } else { self.has_stopped(place).then_some(next)? }
                }
                Step::Spare(ref text) if is_spelled(text) => {
                    self.choices.push(Choice::Go(after));
                    next
                }
                Step::Spare(_) => next,
                Step::LineEnd if token.is_some_and(|token| token.leaf == Leaf::Terminator) => after,
                Step::LineEnd => next,
                Step::Open { is_firm: false } if token.is_none_or(|token| !token.opens_bracket) => next,
                Step::Open { is_firm } => {
                    self.open(place, is_firm);
                    (!is_firm).then_some(next)?
                }
                Step::Close(open) if frame.open == open => {
                    let outside = Place { token: frame.resume, frame: frame.outer, ..next };
                    (place.token == frame.tokens.end).then_some(outside)?
                }
                Step::Close(_) => next,
                Step::Hole(hole) | Step::Run(hole) => {
                    self.offer(place, hole, matches!(step, Step::Run(_)));
                    return None;
                }
            };
        }
    }

    fn may_end(&self, token: u32) -> bool {
        let is_of_list =
            |next| self.outline.later_item_at(next).is_some_and(|own| self.outline.phrases[own].last == self.list);
        let ends_item = || match self.outline.tokens.get(token as usize) {
            Some(own) if own.parts_items => is_of_list(token + 1),
            _ => is_of_list(token) && !self.outline.token(token - 1).parts_items,
        };
        // A run at the end of the pattern takes the rest of the list.
        let takes_rest = matches!(self.steps.last(), Some(Step::Run(_)));
        token == self.frames[0].tokens.end || self.list.is_some() && !takes_rest && ends_item()
    }

    /// Whether an item starts here after a line end or a spare semicolon, or a run has ended with a semicolon of its
    /// own.
    fn has_stopped(&self, place: Place) -> bool {
        let follows_break = self.outline.tokens.get(place.token as usize).is_some_and(|token| token.follows_break);
        let follows_run = place.step > 0 && matches!(self.steps[place.step - 1], Step::Run(_));
        follows_break && self.outline.later_item_at(place.token).is_some()
            || self.has_spare(place, ";")
            || follows_run && place.token > 0 && self.outline.token(place.token - 1).is_stop()
    }

    /// Whether the text has a separator here that it could leave out, though the pattern was read as needing it.
    fn has_spare(&self, place: Place, text: &str) -> bool {
        self.outline.spare_before(place.token).is_some_and(|spare| self.outline.text[spare.range()] == *text)
    }

    /// After a separator that the text does not have, a run may be empty. Not in a bracket: `(a)` is no tuple.
    fn leave_out_run(&mut self, place: Place) {
        let ends_bracket = || self.outline.tokens.get(place.token as usize).is_some_and(|token| token.closes_bracket);
        if let Some(&Step::Run(hole)) = self.steps.get(place.step)
            && !ends_bracket()
        {
            self.offer_nothing(Place { step: place.step + 1, ..place }, hole);
        }
    }

    fn offer_nothing(&mut self, then: Place, hole: usize) {
        let nothing = Binding { tokens: Span { start: then.token, end: then.token }, run: None };
        self.choices.extend(self.pattern.holes()[hole].may_be_empty.then_some(Choice::Bind(then, hole, nothing)));
    }

    /// The phrases that start at a place and lie in its frame, the largest first.
    ///
    /// Each leaves a step to what follows it in the next larger one, so those further down cannot fit.
    fn phrases_at(&self, place: Place) -> impl Iterator<Item = PhraseId> + use<'a> {
        let outline = self.outline;
        let frame = self.frames[place.frame];
        let largest = match place.token {
            token if token >= frame.tokens.end => None,
            token if token == frame.tokens.start => Some(frame.phrase),
            token => outline.token(token).phrase,
        };
        let phrases = outline.inwards(largest).take(self.steps.len() + 4);
        phrases.filter(move |&phrase| outline.phrases[phrase].tokens.end <= frame.tokens.end)
    }

    /// Offers each phrase here, and what stands in its brackets, as the frame of the steps up to the `Close`.
    fn open(&mut self, place: Place, is_firm: bool) {
        let outline = self.outline;
        for outer in self.phrases_at(place) {
            let resume = outline.phrases[outer].tokens.end;
            for phrase in outline.unwrapped(outer).skip(usize::from(!is_firm)) {
                let tokens = outline.phrases[phrase].tokens;
                self.frames.push(Frame { phrase, tokens, resume, open: place.step, outer: place.frame });
                let frame = self.frames.len() - 1;
                self.choices.push(Choice::Go(Place { step: place.step + 1, token: tokens.start, frame }));
            }
        }
    }

    /// Offers what a hole may stand for: the largest phrase first, but the shortest run.
    fn offer(&mut self, place: Place, hole: usize, is_run: bool) {
        let next = Place { step: place.step + 1, ..place };
        let first_choice = self.choices.len();
        let is_narrowed = self.pattern.holes()[hole].narrowing.is_some();
        if is_run {
            let starts_bracket = place.token > 0 && self.outline.token(place.token - 1).opens_bracket;
            if self.steps.get(next.step).is_some_and(Step::is_separator) && !starts_bracket {
                self.offer_nothing(Place { step: next.step + 1, ..next }, hole);
            }
            self.offer_nothing(next, hole);
        }
        for id in self.phrases_at(place) {
            let phrase = &self.outline.phrases[id];
            if is_run && phrase.is_single {
                self.choices.push(Choice::Take(place, hole, Run::only(id)));
            } else if !is_run && (phrase.is_single || is_narrowed) && self.allows(hole, id) {
                let binding = Binding { tokens: phrase.tokens, run: Some(Run::only(id)) };
                self.choices.push(Choice::Bind(Place { token: phrase.tokens.end, ..next }, hole, binding));
            }
        }
        self.choices[first_choice..].reverse();
    }

    fn take(&mut self, place: Place, hole: usize, run: Run) {
        let tokens = self.outline.tokens_of(run);
        if tokens.end > self.frames[place.frame].tokens.end || !self.allows(hole, run.last) {
            return;
        }
        let longer = self.outline.phrases[run.last].next.map(|last| Run { last, ..run });
        self.choices.extend(longer.map(|longer| Choice::Take(place, hole, longer)));
        let then = Place { step: place.step + 1, token: tokens.end, ..place };
        self.choices.push(Choice::Bind(then, hole, Binding { tokens, run: Some(run) }));
    }

    fn allows(&self, hole: usize, phrase: PhraseId) -> bool {
        let narrowing = self.pattern.holes()[hole].narrowing.as_ref();
        narrowing.is_none_or(|narrowing| narrowing.node_in(self.outline, phrase).is_some())
    }

    /// Returns whether the hole may stand for that.
    fn bind(&mut self, hole: usize, binding: Binding, budget: &mut Budget) -> Result<bool, Exhausted> {
        let slot = self.pattern.slots[hole];
        let Some(name) = slot.name else { return Ok(true) };
        let own = &self.pattern.names[name];
        if own.is_tested() {
            budget.spend(binding.tokens.length() as usize / 16, binding.tokens.start)?;
        }
        if let Some(earlier) = self.bindings[name].filter(|_| slot.is_repeat || self.given[name].is_some()) {
            return Ok(match (earlier.run, binding.run) {
                (Some(earlier), Some(run)) => self.outline.are_equal(earlier, run),
                (earlier, run) => earlier == run,
            });
        }
        self.bindings[name] = Some(binding);
        Ok(own.accepts(&self.outline.text[self.outline.bytes(binding.tokens).range()]))
    }
}
