//! Complete priorities against a parser that climbs precedences, on random tables of operators.

use fastrand::Rng;
use spinney::{Error, Parser};
use spinney_build::{Engine, Grammar, Priorities};
use spinney_tables::Tables;

use crate::cases::seeds;

/// In a pattern, an operand or what two marks enclose.
const HOLE: char = '_';
/// With `a` and `b` for an operator's own marks.
const PATTERNS: [&str; 9] = ["_a_", "_a_", "_a_", "a_", "a_", "_a", "_a_b_", "a_b_", "_a_b"];
/// `if`, `then` and `else`; `match`, `with` and `|`.
const IF_ELSE: &str = "I_T_E_";
const IF: &str = "I_T_";
const MATCH: &str = "M_W_";

#[derive(Clone, Copy, PartialEq)]
enum Grouping {
    Left,
    Right,
    Neither,
}

struct Operator {
    pattern: Vec<char>,
    /// The higher binds the tighter.
    level: usize,
}

struct Table {
    operators: Vec<Operator>,
    groupings: Vec<Grouping>,
}

impl Operator {
    fn is(&self, pattern: &str) -> bool {
        self.pattern.iter().copied().eq(pattern.chars())
    }

    fn is_prefix(&self) -> bool {
        self.pattern[0] != HOLE
    }

    fn first_mark(&self) -> char {
        self.pattern[usize::from(!self.is_prefix())]
    }

    fn symbols(&self) -> String {
        let symbol = |&mark: &char| if mark == HOLE { "E".to_owned() } else { format!("\"{mark}\"") };
        let mut symbols: Vec<String> = self.pattern.iter().map(symbol).collect();
        if self.is(MATCH) {
            symbols[3] = "{E \"|\"}+".to_owned();
        }
        symbols.join(" ")
    }
}

impl Table {
    fn draw(rng: &mut Rng) -> Self {
        let mut table = Self { operators: Vec::new(), groupings: Vec::new() };
        let mut marks = 'а'..='џ';
        // What dangles is lowest. An infix operator below it would let a text's end decide how its start is read.
        for pattern in [&[MATCH][..], &[IF, IF_ELSE]].into_iter().filter(|_| rng.u32(..3) == 0).flatten() {
            table.operators.push(Operator { pattern: pattern.chars().collect(), level: table.groupings.len() });
            table.groupings.push(Grouping::Right);
        }
        for _ in 0..rng.usize(1..8) {
            let grouping = rng.choice([Grouping::Left, Grouping::Left, Grouping::Right, Grouping::Neither]).unwrap();
            for _ in 0..rng.usize(1..4) {
                let shape = if grouping == Grouping::Neither { "_a_" } else { rng.choice(PATTERNS).unwrap() };
                let pattern = shape.chars().map(|part| if part == HOLE { HOLE } else { marks.next().unwrap() });
                table.operators.push(Operator { pattern: pattern.collect(), level: table.groupings.len() });
            }
            table.groupings.push(grouping);
        }
        table
    }

    fn grammar(&self, is_sdf3: bool) -> String {
        let production = |name: &str, symbols: &str, attribute: &str| match is_sdf3 {
            true => format!("  E.{name} = {symbols} {{{attribute}}}\n"),
            false => format!("  {symbols} -> E {{cons(\"{name}\"), {attribute}}}\n"),
        };
        let exports = if is_sdf3 { "" } else { "exports" };
        let mut text = format!("module Main {exports} context-free start-symbols E\ncontext-free syntax\n");
        text += &production("X", "\"x\"", "atom");
        text += &production("P", "\"(\" E \")\"", "atom");
        let mut groups = Vec::new();
        for (level, grouping) in self.groupings.iter().enumerate().rev() {
            let side = ["left", "right", "non-assoc"][*grouping as usize];
            let mut group = format!("{{{side}:");
            for (index, operator) in self.operators.iter().enumerate().filter(|(_, own)| own.level == level) {
                let attribute = if operator.is(MATCH) { "longest-match" } else { side };
                text += &production(&format!("C{index}"), &operator.symbols(), attribute);
                group += &format!(" E.C{index}");
            }
            groups.push(group + "}");
        }
        text + "context-free priorities\n  " + &groups.join(" >\n  ")
    }

    /// Text that some tree has, whatever the priorities.
    fn sentence(&self, rng: &mut Rng, depth: u32) -> String {
        if rng.u32(..6) >= depth {
            return "x".to_owned();
        }
        if rng.u32(..12) == 0 {
            return format!("({})", self.sentence(rng, depth - 1));
        }
        let operator = rng.choice(&self.operators).unwrap();
        let mut text = String::new();
        for &part in &operator.pattern {
            text += &if part == HOLE { self.sentence(rng, depth - 1) } else { part.to_string() };
        }
        while operator.is(MATCH) && rng.bool() {
            text += &format!("|{}", self.sentence(rng, depth - 1));
        }
        text
    }
}

/// The yardstick. It fails only on a misuse of `non-assoc`.
struct Climber<'a> {
    table: &'a Table,
    rest: &'a str,
}

struct Phrase {
    term: String,
    level: Option<usize>,
}

impl<'a> Climber<'a> {
    fn eat(&mut self, mark: char) -> bool {
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    /// The first operator that the text goes on with, and its number.
    fn peek(&self, is_prefix: bool) -> Option<(usize, &'a Operator)> {
        let mut operators = self.table.operators.iter().enumerate();
        operators.find(|(_, own)| own.is_prefix() == is_prefix && self.rest.starts_with(own.first_mark()))
    }

    fn expression(&mut self, lowest: usize) -> Option<String> {
        let mut left = self.operand()?;
        while let Some((index, operator)) = self.peek(false).filter(|(_, own)| own.level >= lowest) {
            if self.table.groupings[operator.level] == Grouping::Neither && left.level == Some(operator.level) {
                return None;
            }
            left = self.complete(index, operator, vec![left.term])?;
        }
        Some(left.term)
    }

    fn operand(&mut self) -> Option<Phrase> {
        if let Some((index, operator)) = self.peek(true) {
            return self.complete(index, operator, Vec::new());
        }
        if self.eat('x') {
            return Some(Phrase { term: "X()".to_owned(), level: None });
        }
        assert!(self.eat('('));
        let term = format!("P({})", self.expression(0)?);
        assert!(self.eat(')'));
        Some(Phrase { term, level: None })
    }

    /// Reads an operator from its first mark on.
    fn complete(&mut self, mut index: usize, operator: &Operator, mut children: Vec<String>) -> Option<Phrase> {
        let tighter = operator.level + usize::from(self.table.groupings[operator.level] != Grouping::Right);
        for (position, &part) in operator.pattern.iter().enumerate().skip(children.len()) {
            match part {
                HOLE if position + 1 == operator.pattern.len() => children.push(self.expression(tighter)?),
                HOLE => children.push(self.expression(0)?),
                mark => assert!(self.eat(mark)),
            }
        }
        if operator.is(IF) && self.eat('E') {
            index += 1;
            children.push(self.expression(tighter)?);
        }
        if operator.is(MATCH) {
            while self.eat('|') {
                children.push(self.expression(0)?);
            }
            children = vec![children[0].clone(), format!("[{}]", children[1..].join(","))];
        }
        Some(Phrase { term: format!("C{index}({})", children.join(",")), level: Some(operator.level) })
    }
}

/// Whether some state has two actions for one token.
fn has_conflicts(tables: &Tables) -> bool {
    let automaton = &tables.automata[0];
    automaton.states.iter().any(|state| {
        let reduced = state.reductions.iter().flat_map(|&(_, set)| &automaton.sets[set]);
        let mut seen = std::collections::BTreeSet::new();
        !state.shifts.iter().map(|(terminal, _)| terminal).chain(reduced).all(|terminal| seen.insert(terminal))
    })
}

#[test]
fn every_sentence_has_the_tree_of_precedence_climbing_and_needs_one_stack() {
    let mut trees = 0;
    let mut misuses = 0;
    for seed in seeds(150) {
        let mut rng = Rng::with_seed(seed);
        let table = Table::draw(&mut rng);
        let text = table.grammar(seed % 2 == 0);
        let grammar = Grammar::from_text(&text).priorities(Priorities::Complete);
        let compiled = [Engine::Glr, Engine::Gll].map(|engine| grammar.clone().engine(engine).compile().unwrap());
        assert!(!has_conflicts(&Tables::from_bytes(compiled[0].bytes()).unwrap()), "seed {seed}\n{text}");
        let parsers = compiled.map(|compiled| Parser::from_bytes(compiled.bytes()).unwrap());
        for _ in 0..40 {
            let sentence = table.sentence(&mut rng, 5);
            let expected = Climber { table: &table, rest: &sentence }.expression(0);
            for parser in &parsers {
                let found = match parser.parse(&sentence) {
                    Err(Error::Syntax(error)) if error.message().contains("add brackets") => None,
                    result => Some(result.map_or_else(|error| error.to_string(), |tree| tree.to_aterm())),
                };
                assert_eq!(found, expected, "seed {seed}, input {sentence}\n{text}");
            }
            *if expected.is_some() { &mut trees } else { &mut misuses } += 1;
        }
    }
    assert!(trees > 4000 && misuses > 200, "{trees} {misuses}");
}
