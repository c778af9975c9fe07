//! Writes one sentence, from left to right.

use fastrand::Rng;
use spinney_tables::{CharClass, FilterId, Lexicon, ProductionId, SymbolId, SymbolKind};

use super::indenter::{Child, Indenter};
use super::{Recipe, Sentences, characters, external_word};

/// The most symbols expanded for one sentence, and its most bytes.
const MOST_STEPS: usize = 20_000;
const LONGEST: usize = 400;

#[derive(Clone, Copy)]
struct Task {
    symbol: SymbolId,
    filter: FilterId,
    /// How far along the path it lies. Beyond the path's end choices are free, and off it there are none.
    step: Option<usize>,
    in_leaf: bool,
    /// Whether it lies below `{ignore-layout}`.
    is_ignored: bool,
}

enum Work {
    Expand(Task),
    Begin(Child),
    End(Child),
}

pub(super) struct Writer<'a, 'r> {
    sentences: &'a Sentences<'a>,
    recipe: Recipe<'a>,
    rng: Option<&'r mut Rng>,
    work: Vec<Work>,
    indenter: Indenter<'a>,
    text: String,
    /// What goes before the next token.
    space: Option<char>,
    /// How many letters have been used to name things.
    names: usize,
}

impl<'a, 'r> Writer<'a, 'r> {
    pub fn new(sentences: &'a Sentences<'a>, recipe: Recipe<'a>, rng: Option<&'r mut Rng>) -> Self {
        let (work, indenter, text) = Default::default();
        Self { sentences, recipe, rng, work, indenter, text, space: None, names: 0 }
    }

    pub fn write(mut self, symbol: SymbolId) -> Option<String> {
        let task = Task { symbol, filter: FilterId::OPEN, step: Some(0), in_leaf: false, is_ignored: false };
        self.work.push(Work::Expand(task));
        for _ in 0..MOST_STEPS {
            match self.work.pop() {
                _ if self.text.len() > LONGEST + self.recipe.filling.map_or(0, str::len) => break,
                None => return Some(self.text),
                Some(Work::Expand(task)) => self.expand(task)?,
                Some(Work::Begin(child)) => self.indenter.begin(child),
                Some(Work::End(child)) => self.indenter.end(child),
            }
        }
        None
    }

    fn expand(&mut self, task: Task) -> Option<()> {
        let syntax = self.sentences.syntax;
        let kind = &syntax.symbols[task.symbol].kind;
        let end = self.recipe.path.len();
        if syntax.is_gap(task.symbol) && task.step.is_none_or(|step| step > end) {
            self.leave_space(self.sentences.spaces.get(&task.symbol).copied());
            return Some(());
        }
        let filling = self.recipe.filling.filter(|_| task.step == Some(end));
        let is_token = kind.is_token() && *kind != SymbolKind::End && !task.in_leaf;
        if is_token || filling.is_some() {
            self.begin_token(task);
        }
        let is_plain = self.recipe.has_plain_tokens && (task.in_leaf || kind.is_leaf());
        let free_steps = end..=self.recipe.deepest_choice.unwrap_or(usize::MAX);
        let is_free = !is_plain && task.step.is_some_and(|step| free_steps.contains(&step));
        let spelling = self.sentences.spellings.tokens.get(&task.symbol);
        match (filling, kind) {
            (Some(filling), _) => self.text.push_str(filling),
            _ if is_token && syntax.lexicon == Lexicon::External => self.text += &external_word(syntax, task.symbol),
            _ if spelling.is_some() => self.text.extend(spelling.map(String::as_str)),
            (_, SymbolKind::Class(class)) => {
                let character = self.character(class, is_free)?;
                self.text.push(character);
            }
            (_, SymbolKind::Enclosure(enclosure)) => self.text += &characters::empty_enclosure(enclosure)?,
            _ => self.derive(task, is_free)?,
        }
        Some(())
    }

    fn leave_space(&mut self, space: Option<char>) {
        let is_tight = self.rng.as_mut().is_some_and(|rng| rng.u32(..100) < self.recipe.tightness);
        self.space = self.space.or(space.filter(|_| !is_tight));
    }

    fn begin_token(&mut self, task: Task) {
        match self.sentences.syntax.lexicon {
            Lexicon::Characters => {}
            Lexicon::LongestMatch { .. } => self.leave_space(self.sentences.spaces.values().next().copied()),
            Lexicon::External => self.space = Some(' '),
            Lexicon::Modes => self.space = self.sentences.spellings.skips_spaces.then_some(' '),
        }
        let space = self.space.take().filter(|_| !self.text.is_empty());
        self.text.extend(space);
        if !task.is_ignored {
            self.indenter.place(&mut self.text);
        }
    }

    /// Names take turns, since `a + b + c` is easier to speak of than `a + a + a`.
    fn character(&mut self, class: &CharClass, is_free: bool) -> Option<char> {
        if let Some(rng) = self.rng.as_deref_mut().filter(|_| is_free) {
            return characters::any(class, rng);
        }
        let letters = &self.sentences.letters;
        if letters.is_empty() || !letters.iter().all(|&letter| class.contains(letter.into())) {
            return characters::plainest(class);
        }
        self.names += 1;
        Some(letters[(self.names - 1) % letters.len()])
    }

    fn derive(&mut self, task: Task, is_free: bool) -> Option<()> {
        let syntax = self.sentences.syntax;
        let on_path = task.step.and_then(|step| self.recipe.path.get(step));
        let chosen = match on_path {
            Some(step) => step.production,
            None if is_free && self.recipe.fuel > 0 => self.choose(task)?,
            None => self.sentences.cheapest(task.symbol, task.filter)?,
        };
        let production = &syntax.productions[chosen];
        if syntax.written_terminator(task.symbol).is_some_and(|written| production.symbols != [written]) {
            self.text.push('\n');
            return Some(());
        }
        let phrase = self.indenter.add_phrase(production);
        let mut children = syntax.visible(production).count() as u32;
        for (position, &symbol) in production.symbols.iter().enumerate().rev() {
            let is_visible = syntax.symbols[symbol].kind != SymbolKind::Layout;
            children -= u32::from(is_visible);
            let child = phrase.filter(|_| is_visible).map(|phrase| Child { phrase, position: children });
            let goes_on = on_path.is_none_or(|step| step.position == Some(position));
            self.work.extend(child.map(Work::End));
            self.work.push(Work::Expand(Task {
                symbol,
                filter: production.filter(position),
                step: task.step.filter(|_| goes_on).map(|step| step + 1),
                in_leaf: task.in_leaf || syntax.symbols[task.symbol].kind.is_leaf(),
                is_ignored: task.is_ignored || production.ignores_layout,
            }));
            self.work.extend(child.map(Work::Begin));
        }
        Some(())
    }

    fn choose(&mut self, task: Task) -> Option<ProductionId> {
        let (rng, favourites) = (self.rng.as_deref_mut()?, self.recipe.favourites);
        let allowed: Vec<ProductionId> = self.sentences.usable(task.symbol, task.filter).collect();
        let favourite = rng.choice(favourites.iter().filter(|id| allowed.contains(id)).collect::<Vec<_>>());
        let chosen = match favourite {
            Some(&favourite) if rng.u8(..4) > 0 => favourite,
            _ if !favourites.is_empty() && rng.u8(..4) > 0 => return self.sentences.cheapest(task.symbol, task.filter),
            _ => rng.choice(&allowed).copied()?,
        };
        self.recipe.fuel -= usize::from(allowed.len() > 1);
        Some(chosen)
    }
}
