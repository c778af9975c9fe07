//! Random grammars of operators, in SDF3 and in ANTLR. Searches and rewrites must agree with the same work on terms.

use fastrand::Rng;
use spinney::{Node, NodeKind};
use spinney_search::Language;

use crate::language_of;

const SIGNS: [&str; 7] = ["+", "*", "^", "&", "!", "~", "%"];
const NAMES: [&str; 3] = ["a", "b", "c"];
const HOLES: [&str; 2] = ["A", "B"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fixity {
    Left,
    Right,
    Prefix,
    Postfix,
}

/// A term, or a pattern. An operator is its index, and the first binds tightest.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Term {
    Name(&'static str),
    Hole(usize),
    Operator(usize, Vec<Term>),
    Call(Vec<Term>),
}

type Bindings<'a> = [Option<&'a Term>; 2];

struct Operators(Vec<Fixity>);

impl Operators {
    fn random(rng: &mut Rng) -> Self {
        let fixities = [Fixity::Left, Fixity::Left, Fixity::Right, Fixity::Prefix, Fixity::Postfix];
        Self((0..rng.usize(2..=SIGNS.len())).map(|_| fixities[rng.usize(..fixities.len())]).collect())
    }

    fn write(&self, operator: usize, sign: &str, operands: &[String]) -> String {
        match self.0[operator] {
            Fixity::Prefix => format!("{sign} {}", operands[0]),
            Fixity::Postfix => format!("{} {sign}", operands[0]),
            _ => format!("{} {sign} {}", operands[0], operands[1]),
        }
    }

    fn in_sdf3(&self) -> String {
        let mut text = "module M imports common/Whitespace context-free start-symbols E context-free syntax
            E.A = \"a\"  E.B = \"b\"  E.C = \"c\"  E.Call = \"f\" \"[\" {E \",\"}* \"]\"  E = \"(\" E \")\" {bracket}\n"
            .to_owned();
        for (index, fixity) in self.0.iter().enumerate() {
            let symbols = self.write(index, &format!("\"{}\"", SIGNS[index]), &["E".into(), "E".into()]);
            let side = [" {left}", " {right}", "", ""][*fixity as usize];
            text += &format!("E.O{index} = {symbols}{side}\n");
        }
        let chain: Vec<String> = (0..self.0.len()).map(|index| format!("E.O{index}")).collect();
        text + "context-free priorities " + &chain.join(" > ")
    }

    fn in_antlr(&self) -> String {
        let mut text = "grammar M; s : e EOF ; e : 'a' | 'b' | 'c' | 'f' '[' (e (',' e)*)? ']' | '(' e ')'".to_owned();
        for (index, &fixity) in self.0.iter().enumerate() {
            let side = if fixity == Fixity::Right { "<assoc=right> " } else { "" };
            text +=
                &format!(" | {side}{}", self.write(index, &format!("'{}'", SIGNS[index]), &["e".into(), "e".into()]));
        }
        text + " ; SPACE : ' ' -> skip ;"
    }

    /// `holes` is how many of them it may have.
    fn term(&self, rng: &mut Rng, depth: usize, holes: usize) -> Term {
        let operator = rng.usize(..=self.0.len());
        let arity = match self.0.get(operator) {
            _ if depth == 0 && holes > 0 && rng.u8(..4) > 0 => return Term::Hole(rng.usize(..holes)),
            _ if depth == 0 => return Term::Name(NAMES[rng.usize(..NAMES.len())]),
            Some(Fixity::Left | Fixity::Right) => 2,
            Some(_) => 1,
            None => rng.usize(..3),
        };
        let mut operand = |_| {
            let depth = rng.usize(depth / 2..depth);
            self.term(rng, depth, holes)
        };
        let operands = (0..arity).map(&mut operand).collect();
        if operator < self.0.len() { Term::Operator(operator, operands) } else { Term::Call(operands) }
    }

    /// With brackets around each operand that is an operator's.
    fn show(&self, term: &Term) -> String {
        let operand = |own: &Term| match own {
            Term::Operator(..) => format!("({})", self.show(own)),
            _ => self.show(own),
        };
        match term {
            Term::Name(name) => (*name).to_owned(),
            Term::Hole(hole) => format!("${}", HOLES[*hole]),
            Term::Operator(index, all) => {
                self.write(*index, SIGNS[*index], &all.iter().map(operand).collect::<Vec<_>>())
            }
            Term::Call(all) => format!("f[{}]", all.iter().map(|own| self.show(own)).collect::<Vec<_>>().join(", ")),
        }
    }

    /// With no brackets that can be left out, which the parser decides. Holes are names to it.
    fn show_bare(&self, language: &Language, term: &Term) -> String {
        let mut text = self.show(term);
        let read = |text: &str| read(language, &text.replace("$A", "a").replace("$B", "b"));
        let meant = read(&text);
        while let Some(fewer) = without_a_pair(&text).into_iter().find(|fewer| read(fewer) == meant) {
            text = fewer;
        }
        text
    }
}

/// The text without each pair of brackets in turn.
fn without_a_pair(text: &str) -> Vec<String> {
    let mut open = Vec::new();
    let mut texts = Vec::new();
    for (at, bracket) in text.match_indices(['(', ')']) {
        if bracket == "(" {
            open.push(at);
        } else if let Some(start) = open.pop() {
            texts.push([&text[..start], &text[start + 1..at], &text[at + 1..]].concat());
        }
    }
    texts
}

fn read(language: &Language, text: &str) -> Option<Term> {
    terms_of(language.parser().parse(text).ok()?.root_node()).pop()
}

fn terms_of(node: Node<'_>) -> Vec<Term> {
    let operands = || node.children().flat_map(terms_of).collect();
    let literals: Vec<&str> =
        node.children().filter(|own| own.kind() == NodeKind::Literal).map(|own| own.text()).collect();
    let sign = SIGNS.iter().position(|sign| literals.contains(sign));
    match (sign, NAMES.iter().find(|name| literals.contains(name))) {
        (Some(sign), _) => vec![Term::Operator(sign, operands())],
        (_, Some(name)) => vec![Term::Name(name)],
        _ if literals.contains(&"f") => vec![Term::Call(operands())],
        _ => operands(),
    }
}

impl Term {
    fn operands(&self) -> &[Self] {
        match self {
            Self::Operator(_, all) | Self::Call(all) => all,
            _ => &[],
        }
    }

    fn map(&self, change: impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Operator(index, all) => Self::Operator(*index, all.iter().map(change).collect()),
            Self::Call(all) => Self::Call(all.iter().map(change).collect()),
            other => other.clone(),
        }
    }

    fn fits<'a>(&self, term: &'a Self, bindings: &mut Bindings<'a>) -> bool {
        let Self::Hole(hole) = self else {
            let [own, other] = [self, term].map(|own| own.map(|_| Self::Hole(0)));
            return own == other
                && self.operands().iter().zip(term.operands()).all(|(own, other)| own.fits(other, bindings));
        };
        *bindings[*hole].get_or_insert(term) == term
    }

    fn count_in(&self, term: &Self) -> usize {
        usize::from(self.fits(term, &mut [None; 2]))
            + term.operands().iter().map(|own| self.count_in(own)).sum::<usize>()
    }

    fn has(&self, hole: usize) -> bool {
        *self == Self::Hole(hole) || self.operands().iter().any(|own| own.has(hole))
    }

    fn filled(&self, fill: &dyn Fn(usize) -> Self) -> Self {
        if let Self::Hole(hole) = self { fill(*hole) } else { self.map(|own| own.filled(fill)) }
    }

    fn rewritten(&self, pattern: &Self, replacement: &Self) -> Self {
        let mut bindings = [None; 2];
        if pattern.fits(self, &mut bindings) {
            return replacement.filled(&|hole| bindings[hole].unwrap().rewritten(pattern, replacement));
        }
        self.map(|own| own.rewritten(pattern, replacement))
    }
}

/// Returns the number of matches.
fn try_once(operators: &Operators, language: &Language, rng: &mut Rng) -> usize {
    let depths = [rng.usize(1..=2), rng.usize(..=2)];
    let pattern = operators.term(rng, depths[0], 2);
    let bound = (0..2).take_while(|&hole| pattern.has(hole)).count();
    let replacement = operators.term(rng, depths[1], bound);
    let fillings = [(); 2].map(|()| operators.term(rng, 2, 0));
    let planted = pattern.filled(&|hole| fillings[hole].clone());
    let term = operators.term(rng, 3, 2).filled(&|hole| [&planted, &fillings[0]][hole].clone());
    let is_bare = rng.bool();
    let show = |own: &Term| if is_bare { operators.show_bare(language, own) } else { operators.show(own) };
    let [text, pattern_text] = [&term, &pattern].map(show);
    let replacement_text = operators.show_bare(language, &replacement);
    let case = format!("{pattern_text} to {replacement_text} in {text}");

    let compiled = language.pattern(&pattern_text).expect(&case);
    let count = compiled.find(&language.parser().parse(&text).unwrap()).unwrap().len();
    assert_eq!(count, pattern.count_in(&term), "{case}");

    let result = compiled.replace_with(&replacement_text).expect(&case).apply(&text).unwrap();
    let expected = Some(term.rewritten(&pattern, &replacement));
    assert_eq!(read(language, result.text()), expected, "{case} gives {}", result.text());
    // Where no brackets were written, each pair must be needed.
    if !case.contains('(') {
        let needless = without_a_pair(result.text()).into_iter().find(|fewer| read(language, fewer) == expected);
        assert_eq!(needless, None, "{case} gives {}", result.text());
    }
    count
}

/// `SPINNEY_SEEDS=0..1000` widens the run.
#[test]
fn searches_and_rewrites_agree_with_those_on_terms() {
    let seeds = std::env::var("SPINNEY_SEEDS").unwrap_or_else(|_| "0..20".to_owned());
    let (first, end) = seeds.split_once("..").unwrap();
    let mut matches = 0;
    for seed in first.parse::<u64>().unwrap()..end.parse().unwrap() {
        let mut rng = Rng::with_seed(seed);
        let operators = Operators::random(&mut rng);
        let grammar = if seed % 2 == 0 { operators.in_sdf3() } else { operators.in_antlr() };
        println!("seed {seed}: {grammar}");
        let language = language_of(&grammar);
        matches += (0..25).map(|_| try_once(&operators, &language, &mut rng)).sum::<usize>();
    }
    assert!(matches > 100);
}
