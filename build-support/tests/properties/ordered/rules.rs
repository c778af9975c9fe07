//! Random rules over few letters, so that most are very ambiguous.

use std::fmt;

use fastrand::Rng;

const LETTERS: [char; 3] = ['a', 'b', 'c'];

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Antlr,
    Abnf,
}

pub struct Rules {
    pub notation: Notation,
    pub rules: Vec<Vec<Alternative>>,
}

pub struct Alternative {
    pub elements: Vec<Element>,
    pub is_right_associative: bool,
}

pub enum Element {
    Letter(char),
    Any,
    End,
    Rule(usize),
    Block(Vec<Vec<Element>>),
    Repeat { item: Box<Element>, least: usize, most: usize, is_lazy: bool },
}

struct Maker<'a> {
    notation: Notation,
    rng: &'a mut Rng,
    rule: usize,
    rules: usize,
}

impl Maker<'_> {
    /// Only direct left recursion has a meaning for a search. So an earlier rule is used only right after a letter.
    fn sequence(&mut self, depth: usize) -> Vec<Element> {
        let mut elements = Vec::new();
        for _ in 0..self.rng.usize(1..=3) {
            let is_guarded = matches!(elements.last(), Some(Element::Letter(_)));
            let recurses = is_guarded && self.rng.u8(..5) == 0;
            elements.push(if recurses { Element::Rule(self.rng.usize(..=self.rule)) } else { self.element(depth) });
        }
        elements
    }

    fn element(&mut self, depth: usize) -> Element {
        let is_antlr = self.notation == Notation::Antlr;
        match self.rng.u8(..if depth == 0 { 12 } else { 20 }) {
            0..5 if self.rule + 1 < self.rules => Element::Rule(self.rng.usize(self.rule + 1..self.rules)),
            5 if is_antlr && self.rng.bool() => Element::Any,
            0..12 => self.letter(),
            12..14 => Element::Block((0..self.rng.usize(1..=3)).map(|_| self.sequence(depth - 1)).collect()),
            _ => {
                let counts = [(0, 1), (0, usize::MAX), (1, usize::MAX), (2, 2), (0, 3), (2, usize::MAX)];
                let (least, most) = counts[self.rng.usize(..if is_antlr { 3 } else { 6 })];
                let is_lazy = is_antlr && self.rng.u8(..5) == 0;
                Element::Repeat { item: self.element(depth - 1).into(), least, most, is_lazy }
            }
        }
    }

    fn letter(&mut self) -> Element {
        Element::Letter(LETTERS[self.rng.usize(..LETTERS.len())])
    }

    fn alternatives(&mut self) -> Vec<Alternative> {
        let own = self.rule;
        let mut all: Vec<Vec<Element>> = (0..self.rng.usize(1..=3)).map(|_| self.sequence(2)).collect();
        for _ in 0..if self.rng.u8(..3) == 0 { self.rng.usize(1..=4) } else { 0 } {
            let operator = match self.rng.u8(..4) {
                0 => vec![Element::Rule(own), self.letter()],
                1 => vec![self.letter(), Element::Rule(own)],
                _ => vec![Element::Rule(own), self.letter(), Element::Rule(own)],
            };
            all.insert(self.rng.usize(..=all.len()), operator);
        }
        let can_be_right = self.notation == Notation::Antlr;
        all.into_iter()
            .map(|elements| Alternative { elements, is_right_associative: can_be_right && self.rng.u8(..4) == 0 })
            .collect()
    }
}

impl Rules {
    /// In half of them, the text is a list of the next rule.
    pub fn random(notation: Notation, rng: &mut Rng) -> Self {
        let count = rng.usize(2..=5);
        let mut maker = Maker { notation, rng, rule: 0, rules: count };
        let mut make = |rule| {
            maker.rule = rule;
            maker.alternatives()
        };
        let mut rules: Vec<Vec<Alternative>> = (0..count).map(&mut make).collect();
        if rng.bool() {
            let list = Element::Repeat { item: Element::Rule(1).into(), least: 0, most: usize::MAX, is_lazy: false };
            let end = (notation == Notation::Antlr && rng.bool()).then_some(Element::End);
            rules[0] =
                vec![Alternative { elements: [list].into_iter().chain(end).collect(), is_right_associative: false }];
        }
        Self { notation, rules }
    }

    /// Mostly a sentence. It is cut off after so many letters.
    pub fn text(&self, rng: &mut Rng, length: usize) -> String {
        let start = Element::Rule(0);
        let mut pending = vec![&start];
        let mut text = String::new();
        for _ in 0..20 * length {
            let is_long = text.len() + pending.len() > length;
            match pending.pop() {
                None => break,
                _ if text.len() > length => break,
                Some(Element::Letter(letter)) => text.push(*letter),
                Some(Element::Any) => text.push(LETTERS[rng.usize(..LETTERS.len())]),
                Some(Element::End) => {}
                Some(Element::Rule(rule)) => {
                    let sides = self.rules[*rule].iter().map(|side| &side.elements);
                    let side = if is_long { sides.min_by_key(|side| side.len()) } else { rng.choice(sides) };
                    pending.extend(side.into_iter().flatten().rev());
                }
                Some(Element::Block(sides)) => pending.extend(sides[rng.usize(..sides.len())].iter().rev()),
                Some(Element::Repeat { item, least, most, .. }) => {
                    let count = if is_long { *least } else { rng.usize(*least..=(*most).min(4)) };
                    pending.extend(std::iter::repeat_n(&**item, count));
                }
            }
        }
        if !text.is_empty() && rng.u8(..8) == 0 {
            text.remove(rng.usize(..text.len()));
        }
        text
    }

    fn show(&self, element: &Element) -> String {
        let is_antlr = self.notation == Notation::Antlr;
        match element {
            Element::Letter(letter) if is_antlr => format!("'{letter}'"),
            Element::Letter(letter) => format!("\"{letter}\""),
            Element::Any => ".".to_owned(),
            Element::End => "EOF".to_owned(),
            Element::Rule(rule) => format!("r{rule}"),
            Element::Block(sides) => format!("({})", self.join(sides.iter().map(|side| self.show_all(side)))),
            &Element::Repeat { ref item, least, most, is_lazy } if is_antlr => {
                let sign = [(0, 1), (0, usize::MAX)].iter().position(|&own| own == (least, most));
                format!("({}){}{}", self.show(item), ["?", "*", "+"][sign.unwrap_or(2)], if is_lazy { "?" } else { "" })
            }
            Element::Repeat { item, least, most: usize::MAX, .. } => format!("{least}*({})", self.show(item)),
            Element::Repeat { item, least, most, .. } => format!("{least}*{most}({})", self.show(item)),
        }
    }

    fn show_all(&self, elements: &[Element]) -> String {
        elements.iter().map(|element| self.show(element)).collect::<Vec<_>>().join(" ")
    }

    fn join(&self, sides: impl Iterator<Item = String>) -> String {
        sides.collect::<Vec<_>>().join(if self.notation == Notation::Antlr { " | " } else { " / " })
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.notation == Notation::Antlr {
            writeln!(f, "grammar Random; A : 'a'; B : 'b'; C : 'c';")?;
        }
        for (number, sides) in self.rules.iter().enumerate() {
            let show = |side: &Alternative| {
                format!(
                    "{}{}",
                    if side.is_right_associative { "<assoc=right> " } else { "" },
                    self.show_all(&side.elements)
                )
            };
            match (self.notation, self.join(sides.iter().map(show))) {
                (Notation::Antlr, sides) => writeln!(f, "r{number} : {sides} ;")?,
                (Notation::Abnf, sides) => writeln!(f, "r{number} = {sides}")?,
            }
        }
        Ok(())
    }
}
