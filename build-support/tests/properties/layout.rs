//! Random SDF3 grammars with layout constraints, other layouts, vetoes and enclosures.

use std::collections::BTreeSet;

use fastrand::Rng;
use spinney::{Error, Node, NodeKind, Parser, Position, Tree};
use spinney_build::{Engine, Grammar};

use crate::cases::{Cases, seeds};
use crate::checks::{compare, recover};
use crate::random::pick;

const HEAD: &str = r"module Main context-free start-symbols S
    lexical syntax LAYOUT = [\ \n] context-free restrictions LAYOUT? -/- [\ \n]";
const SORTS: [&str; 3] = ["S", "A", "B"];

/// A corner of a child.
#[derive(Clone, Copy)]
struct Measure {
    child: usize,
    corner: &'static str,
    axis: &'static str,
}

/// Two measures that are equal, or of which the first is the greater.
#[derive(Clone, Copy)]
struct Constraint {
    sides: [Measure; 2],
    is_equality: bool,
    is_negated: bool,
}

impl Constraint {
    fn random(rng: &mut Rng, children: usize) -> Self {
        let axis = pick(rng, &["col", "col", "line"]);
        let corners = ["first", "first", "first", "last", "left", "right"];
        let sides = [(); 2].map(|()| Measure { child: rng.usize(..children), corner: pick(rng, &corners), axis });
        Self { sides, is_equality: rng.bool(), is_negated: rng.u32(..8) == 0 }
    }

    fn attribute(&self) -> String {
        let [left, right] = self.sides.map(|own| format!("{}.{}.{}", own.child, own.corner, own.axis));
        let (not, operator) = (if self.is_negated { "!" } else { "" }, if self.is_equality { "==" } else { ">" });
        format!("layout({not}({left} {operator} {right}))")
    }
}

fn symbols(rng: &mut Rng, more: &[&'static str]) -> Vec<&'static str> {
    let plain = [r#""a""#, r#""b""#, r#""c""#, r#""a""#, "S", "A", "B", "A", "B"];
    let choices = [&plain[..], more].concat();
    (0..[0, 1, 1, 2, 2, 2, 3, 3][rng.usize(..8)]).map(|_| pick(rng, &choices)).collect()
}

/// With everything that the engines must agree on.
fn grammar(rng: &mut Rng) -> String {
    let enclosure = pick(rng, &[r#""(" ... ")""#, r#""+" n:"b"* "(" ... ")" n"#, r#"n:[ab] ... n"#]);
    let mut text = format!("{HEAD} lexical syntax X = {enclosure}  X = [ab]+  Other = [\\ ] | \"é\"\n");
    text += pick(rng, &["", "", r#"LAYOUT = "B" ... "c" context-free restrictions LAYOUT? -/- [B]"#]);
    text += pick(rng, &[" context-free restrictions Other? -/- [\\ é]", " context-free restrictions Other? -/- [é]"]);
    text += "\ncontext-free syntax\n";
    for (index, sort) in (0..rng.usize(5..10)).zip(SORTS.iter().cycle()) {
        let more = ["X", "A+", "B*", "A?", r#"{A "+"}+"#, r#""\n""#, r#""ab""#];
        let symbols = if index < 3 { vec![pick(rng, &[r#""a""#, r#""b""#])] } else { symbols(rng, &more) };
        let extras = ["LAYOUT = Other", "LAYOUT = LAYOUT", r#"-/- "a""#, "-/- X | [c]", "-/- ~[]", "ignore-layout"];
        let mut attributes = vec![pick(rng, &["left", "right", "prefer", "avoid", "x", "x", "x", "x"]).to_owned()];
        attributes.extend((rng.u32(..3) == 0).then(|| pick(rng, &extras).to_owned()));
        attributes.extend((index > 6 && rng.u32(..4) == 0).then(|| "reject".to_owned()));
        if !symbols.is_empty() && rng.bool() {
            attributes.push(Constraint::random(rng, symbols.len()).attribute());
        }
        let list = symbols.iter().position(|symbol| symbol.ends_with(['+', '*'])).filter(|_| rng.bool());
        attributes.extend(list.map(|position| format!("layout(align-list {position})")));
        // A production that is declared twice could get two layouts.
        let sides = format!("= {} {{", symbols.join(" "));
        if !text.lines().any(|line| line.starts_with(sort) && line.contains(&sides)) {
            text += &format!("{sort}.C{index} {sides}{}}}\n", attributes.join(", "));
        }
    }
    text
}

#[test]
fn the_engines_agree() {
    Cases::new(grammar, 200).run(compare).require_enough();
}

#[test]
fn recovery_always_covers_the_text() {
    Cases::new(grammar, 100).run(recover).require_enough();
}

/// Blocks whose constraints compare only first columns.
fn blocks(rng: &mut Rng) -> String {
    let shapes = [
        r#""b" L {layout(indent 0 1)}"#,
        r#""b" E L {layout(indent 0 2)}"#,
        r#"E "b" L {layout(indent 1 2)}"#,
        r#""b" L "c" L {layout(indent 0 1 && align 0 2 && indent 2 3)}"#,
        r#""c" "a" L {layout(indent 1 2)}"#,
        r#""c" T {layout(align 0 1)}"#,
        r#""c" "c" T {layout(2.first.col > 0.first.col + 1)}"#,
        r#""c" "b" {ignore-layout}"#,
        r#"H T {layout(!(1.first.col == 1))}"#,
    ];
    let count = rng.usize(2..5);
    let own = rng.choose_multiple(shapes, count).into_iter().enumerate();
    let own: String = own.map(|(index, shape)| format!("T.C{index} = {shape}\n")).collect();
    format!(
        r#"{HEAD} context-free syntax S = L  L.L = all:T+ {{layout(align-list all)}}  T.A = "a"
           E.None =  E.Some = "+"  H.H = "+" {{ignore-layout}}  {own}"#
    )
}

/// Each parser reads many texts, so that it has met most of their lines before.
#[test]
fn what_was_learnt_of_one_line_is_right_for_the_next() {
    let mut accepted = 0;
    for seed in seeds(30) {
        let rng = &mut Rng::with_seed(seed);
        let source = blocks(rng);
        let parser = |engine| Grammar::from_text(&source).engine(engine).parser().unwrap().terse();
        let parsers = [Engine::Glr, Engine::Gll].map(parser);
        // Each text is one that was accepted, with a few more words.
        let mut known = vec![String::new()];
        for _ in 0..150 {
            let mut text = rng.choice(&known).unwrap().clone();
            for _ in 0..rng.usize(1..4) {
                text += pick(rng, &[" ", "\n", "\n", "\n  ", "\n  ", "\n    "]);
                text += pick(rng, &["a", "a", "a", "b\n  a", "b\n    a", "b", "c", "+"]);
            }
            let [lr, gll] = parsers.each_ref().map(|parser| match parser.parse(&text) {
                Ok(tree) => Ok(tree.to_aterm()),
                Err(error) => Err(matches!(error, Error::Ambiguity(_))),
            });
            assert_eq!(lr, gll, "seed {seed}, input {text:?}\n{source}");
            accepted += usize::from(lr.is_ok());
            known.extend(lr.is_ok().then_some(text));
        }
    }
    assert!(accepted > 500, "{accepted}");
}

/// For the production whose constructor is `C` and its index: its constraint, and whether it has `{ignore-layout}`.
struct Oracle<'a> {
    productions: &'a [(Option<Constraint>, bool)],
    text: &'a str,
}

impl Oracle<'_> {
    fn of(&self, node: Node<'_>) -> (Option<Constraint>, bool) {
        node.constructor().map_or((None, false), |name| self.productions[name[1..].parse::<usize>().unwrap()])
    }

    /// Each is one character.
    fn tokens(&self, node: Node<'_>) -> Vec<Position> {
        match node.kind() {
            NodeKind::Literal => vec![Position::of(self.text, node.span().start)],
            _ if self.of(node).1 => Vec::new(),
            _ => node.children().flat_map(|child| self.tokens(child)).collect(),
        }
    }

    fn measure(&self, parent: Node<'_>, measure: Measure) -> Option<usize> {
        let tokens = self.tokens(parent.children().nth(measure.child)?);
        let (first, last) = (tokens.first()?, tokens.last()?);
        let point = match measure.corner {
            "first" => first,
            "last" => last,
            "left" => tokens.iter().filter(|own| own.line() > first.line()).min_by_key(|own| own.column())?,
            _ => tokens.iter().filter(|own| own.line() < last.line()).min_by_key(|own| !own.column())?,
        };
        Some(if measure.axis == "line" { point.line() } else { point.column() })
    }

    fn allows(&self, node: Node<'_>) -> bool {
        self.of(node).0.is_none_or(|constraint| {
            let holds = match constraint.sides.map(|side| self.measure(node, side)) {
                [Some(left), Some(right)] if constraint.is_equality => left == right,
                [Some(left), Some(right)] => left > right,
                _ => true,
            };
            holds != constraint.is_negated
        })
    }
}

fn trees<'text>(parser: &Parser, text: &'text str) -> Vec<Tree<'text>> {
    match parser.parse_forest(text) {
        Ok(forest) => forest.trees().collect(),
        Err(Error::Syntax(_)) => Vec::new(),
        Err(error) => panic!("{text:?}: {error}"),
    }
}

/// The engines share the code that measures, so this checks them against the definition.
#[test]
fn constraints_discard_just_the_trees_that_break_them() {
    let mut discarded = 0;
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let (mut plain, mut constrained) = (format!("{HEAD} context-free syntax\n"), String::new());
        let mut productions = Vec::new();
        let shapes = [r#"S S"#, r#""b" S"#, r#"S "c" S"#, r#"S "b""#, r#""c" S S"#, r#"E "b" E S"#, r#"S S "c" E"#];
        let count = rng.usize(2..4);
        let own = rng.choose_multiple(shapes, count).into_iter().map(|shape| ("S", shape));
        for (index, (sort, shape)) in [("S", r#""a""#), ("E", ""), ("E", r#""c""#)].into_iter().chain(own).enumerate() {
            let constraint = (index > 2).then(|| Constraint::random(rng, shape.split(' ').count()));
            productions.push((constraint, rng.u32(..6) == 0));
            let attributes = constraint.iter().map(Constraint::attribute);
            let attributes: Vec<_> = attributes.chain(productions[index].1.then(|| "ignore-layout".into())).collect();
            plain += &format!("{sort}.C{index} = {shape}\n");
            constrained += &format!("{sort}.C{index} = {shape} {{{}}}\n", attributes.join(", "));
        }
        let parser = |text: &str, engine| Grammar::from_text(text).engine(engine).parser().unwrap();
        let constrained = format!("{HEAD} context-free syntax\n{constrained}");
        let (free, parsers) =
            (parser(&plain, Engine::Glr), [Engine::Glr, Engine::Gll].map(|e| parser(&constrained, e)));
        for _ in 0..60 {
            let mut word = || pick(rng, &["a", "a", "b", "c"]).to_owned() + pick(rng, &["", " ", "\n", "\n ", "\n  "]);
            let text: String = (0..2 + seed % 5).map(|_| word()).collect();
            let oracle = Oracle { productions: &productions, text: &text };
            let (kept, others): (Vec<_>, Vec<_>) =
                trees(&free, &text).into_iter().partition(|tree| tree.walk().nodes().all(|node| oracle.allows(node)));
            discarded += others.len();
            let expected: BTreeSet<String> = kept.iter().map(|tree| tree.to_aterm()).collect();
            for parser in &parsers {
                let found = trees(parser, &text).iter().map(Tree::to_aterm).collect();
                assert_eq!(expected, found, "seed {seed}, input {text:?}\n{constrained}");
                assert_eq!(parser.parse(&text).is_ok(), expected.len() == 1, "seed {seed}, input {text:?}");
            }
        }
    }
    assert!(discarded > 500, "{discarded}");
}
