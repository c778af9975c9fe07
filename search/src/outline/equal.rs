//! Whether two runs of one text are equal trees. Layout, brackets and the case of keywords do not count.

use super::{Outline, PhraseId, Run, Span};

/// What a run is made of, in the order of the text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Token(u32),
    /// The start and the end of a phrase of several tokens.
    Open,
    Close,
}

impl Outline<'_> {
    pub fn are_equal(&self, one: Run, other: Run) -> bool {
        let [own, others] = [one, other].map(|run| self.tokens_of(run));
        let mut pairs = (own.start..own.end).zip(others.start..others.end);
        if own.length() == others.length() && pairs.all(|(own, other)| self.are_alike(own, other)) {
            return true;
        }
        let has_brackets = |span: Span| self.tokens[span.range()].iter().any(|token| token.opens_bracket);
        if !has_brackets(own) && !has_brackets(others) {
            return false;
        }
        let [own, others] = [one, other].map(|run| self.marks(run));
        own.len() == others.len()
            && own.into_iter().zip(others).all(|marks| match marks {
                (Mark::Token(own), Mark::Token(other)) => self.are_alike(own, other),
                (own, other) => own == other,
            })
    }

    fn are_alike(&self, one: u32, other: u32) -> bool {
        self.token(one).is_stop() && self.token(other).is_stop() || self.is_spelled(one, self.text_of_token(other))
    }

    /// Whether a token has a text, in the case that matters to it.
    #[inline]
    pub fn is_spelled(&self, token: u32, text: &str) -> bool {
        let own = self.text_of_token(token);
        let is_same_word = || own.chars().flat_map(char::to_lowercase).eq(text.chars().flat_map(char::to_lowercase));
        own == text || self.facts.symbols[self.token(token).symbol].ignores_case && is_same_word()
    }

    /// The tokens and the phrases of a run, without its brackets.
    fn marks(&self, run: Run) -> Vec<Mark> {
        let span = self.tokens_of(run);
        let mut marks = Vec::new();
        let mut open: Vec<PhraseId> = Vec::new();
        let is_bracket = |phrase| self.inside(phrase).is_some();
        for token in span.start..span.end {
            let largest = if token == span.start { Some(run.first) } else { self.token(token).phrase };
            let is_marked = |&id: &PhraseId| self.phrases[id].is_single && self.phrases[id].tokens.length() > 1;
            for phrase in self.inwards(largest).filter(is_marked) {
                marks.extend((!is_bracket(phrase)).then_some(Mark::Open));
                open.push(phrase);
            }
            // The tokens of a bracket's content belong to a phrase of their own, unless there is only one.
            let is_of_bracket = open.last().is_some_and(|&phrase| {
                let own = self.phrases[phrase].tokens;
                is_bracket(phrase) && (token == own.start || token + 1 == own.end)
            });
            marks.extend((!is_of_bracket).then_some(Mark::Token(token)));
            while let Some(phrase) = open.pop_if(|&mut phrase| self.phrases[phrase].tokens.end <= token + 1) {
                marks.extend((!is_bracket(phrase)).then_some(Mark::Close));
            }
        }
        marks
    }
}
