//! Runs the pest grammars of this crate on pest's own parser state.
//!
//! `pest_derive` needs a C compiler, and its code is slow to compile. So `tests/rules.rs` has pest check and optimise
//! the `.pest` files ahead of time, and keeps the result in `rules.rs`, as data. There, `alias = { symbol ~ "->" }` is
//! `Definition(Rule::alias, Normal, Sequence(&[Call(Rule::symbol), Text("->")]))`.

#[rustfmt::skip]
mod rules;

use pest::error::{Error, ErrorVariant};
use pest::{Atomicity, MatchDir, ParseResult, ParserState};

pub(crate) use self::rules::{ABNF, ANTLR, BNF, CLASSIC, Rule, SDF2, SDF3};

pub(crate) type Pair<'text> = pest::iterators::Pair<'text, Rule>;
pub(crate) type Pairs<'text> = pest::iterators::Pairs<'text, Rule>;
type State<'text> = Box<ParserState<'text, Rule>>;

/// The rules of one dialect.
pub(crate) struct Grammar {
    definitions: &'static [Definition],
    /// For each rule, its place among the definitions.
    places: [Option<usize>; Rule::COUNT],
}

struct Definition(Rule, Modifier, Expression);

/// What stands before the braces of a rule: nothing, `_`, `@`, `$` or `!`.
enum Modifier {
    Normal,
    Silent,
    Atomic,
    CompoundAtomic,
    NonAtomic,
}

enum Expression {
    Text(&'static str),
    Character(fn(char) -> bool),
    Call(Rule),
    Sequence(&'static [Self]),
    Choice(&'static [Self]),
    Optional(&'static Self),
    Repeat(&'static Self),
    Ahead(&'static Self),
    NotAhead(&'static Self),
    /// Any text up to one of these.
    Until(&'static [&'static str]),
    Start,
    End,
    Push(&'static Self),
    Drop,
    Peek(i32, Option<i32>),
    /// If it fails, pest's stack is as it was.
    Restoring(&'static Self),
}

impl Grammar {
    const fn new(definitions: &'static [Definition]) -> Self {
        let mut places = [None; Rule::COUNT];
        let mut place = 0;
        while place < definitions.len() {
            places[definitions[place].0 as usize] = Some(place);
            place += 1;
        }
        Self { definitions, places }
    }

    /// An error lists the rules that it expected in the order of the grammar's files.
    pub fn parse<'text>(&self, rule: Rule, text: &'text str) -> Result<Pairs<'text>, Error<Rule>> {
        pest::state(text, |state| self.call(rule, state)).map_err(|mut error| {
            if let ErrorVariant::ParsingError { positives, .. } = &mut error.variant {
                positives.sort_by_key(|&rule| self.places[rule as usize]);
            }
            error
        })
    }

    /// A rule that this dialect lacks matches nothing.
    fn call<'text>(&self, rule: Rule, state: State<'text>) -> ParseResult<State<'text>> {
        let Some(place) = self.places[rule as usize] else { return Err(state) };
        let Definition(_, modifier, expression) = &self.definitions[place];
        let body = |state| self.run(expression, state);
        let atomic_body = |state: State<'text>| state.atomic(Atomicity::Atomic, body);
        let node = |state: State<'text>| state.rule(rule, body);
        match modifier {
            Modifier::Silent if matches!(rule, Rule::WHITESPACE | Rule::COMMENT) => atomic_body(state),
            Modifier::Silent => body(state),
            Modifier::Normal => node(state),
            Modifier::Atomic => state.rule(rule, atomic_body),
            Modifier::CompoundAtomic => state.atomic(Atomicity::CompoundAtomic, node),
            Modifier::NonAtomic => state.atomic(Atomicity::NonAtomic, node),
        }
    }

    fn run<'text>(&self, expression: &Expression, state: State<'text>) -> ParseResult<State<'text>> {
        match *expression {
            Expression::Text(text) => state.match_string(text),
            Expression::Character(test) => state.match_char_by(test),
            Expression::Call(rule) => self.call(rule, state),
            Expression::Sequence(parts) => state.sequence(|state| self.run_sequence(parts, state)),
            Expression::Choice(alternatives) => self.run_choice(alternatives, state),
            Expression::Optional(inner) => state.optional(|state| self.run(inner, state)),
            Expression::Repeat(item) => state.optional(|state| self.run_items(item, state)),
            Expression::Ahead(inner) => state.lookahead(true, |state| self.run(inner, state)),
            Expression::NotAhead(inner) => state.lookahead(false, |state| self.run(inner, state)),
            Expression::Until(ends) => state.skip_until(ends),
            Expression::Start => state.start_of_input(),
            Expression::End => state.rule(Rule::EOI, ParserState::end_of_input),
            Expression::Push(inner) => state.stack_push(|state| self.run(inner, state)),
            Expression::Drop => state.stack_drop(),
            Expression::Peek(start, end) => state.stack_match_peek_slice(start, end, MatchDir::BottomToTop),
            Expression::Restoring(inner) => state.restore_on_err(|state| self.run(inner, state)),
        }
    }

    fn run_sequence<'text>(&self, parts: &[Expression], state: State<'text>) -> ParseResult<State<'text>> {
        let mut state = self.run(&parts[0], state)?;
        for part in &parts[1..] {
            state = self.run(part, self.skip(state)?)?;
        }
        Ok(state)
    }

    fn run_choice<'text>(&self, alternatives: &[Expression], mut state: State<'text>) -> ParseResult<State<'text>> {
        for alternative in alternatives {
            match self.run(alternative, state) {
                Ok(matched) => return Ok(matched),
                Err(unchanged) => state = unchanged,
            }
        }
        Err(state)
    }

    /// One or more.
    fn run_items<'text>(&self, item: &Expression, state: State<'text>) -> ParseResult<State<'text>> {
        let next = |state: State<'text>| state.sequence(|state| self.run(item, self.skip(state)?));
        self.run(item, state)?.repeat(next)
    }

    /// Passes the white space and comments between two parts.
    fn skip<'text>(&self, state: State<'text>) -> ParseResult<State<'text>> {
        if state.atomicity() != Atomicity::NonAtomic {
            return Ok(state);
        }
        state.repeat(|state| self.call(Rule::WHITESPACE, state).or_else(|state| self.call(Rule::COMMENT, state)))
    }
}

#[cfg(test)]
mod tests;
