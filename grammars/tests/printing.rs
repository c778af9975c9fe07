//! Properties of the printer on each shipped grammar, with seeded sentences under scrambled layout.
//!
//! `SPINNEY_SEEDS=0..50000` widens the run.

use std::fmt::Debug;

use fastrand::Rng;
use spinney::{Ast, Error, Parser, Printer};
use spinney_grammars::{bibtex, calc, go, json, lua, ml, pico, python, python314, sdf2, sdf3};
use spinney_normalizer::sentences::{Recipe, Sentences};

struct Language<'a, T> {
    parser: Parser,
    printer: Printer,
    read: fn(&str) -> Result<T, Error>,
    sample: &'a str,
    comments: &'a [&'a str],
    frees_terminators: bool,
}

fn seeds() -> std::ops::Range<u64> {
    let range = std::env::var("SPINNEY_SEEDS").unwrap_or("0..300".to_owned());
    let (start, end) = range.split_once("..").unwrap();
    start.parse().unwrap()..end.parse().unwrap()
}

fn comments(parser: &Parser, text: &str) -> Vec<String> {
    parser.parse(text).unwrap().comments().map(|comment| comment.text().to_owned()).collect()
}

/// The tokens and the constructors of a tree, each with its number of ancestors, but for those of terminators.
fn outline(parser: &Parser, text: &str) -> Vec<(usize, String)> {
    let tree = parser.parse(text).unwrap();
    let entry = |node: spinney::Node<'_>| {
        let name = match node.constructor() {
            _ if node.children().len() == 0 && tree.comments().any(|own| own.span().start == node.span().start) => {
                return None;
            }
            Some("Semicolon" | "Omitted" | "Newline" | "End") => return None,
            Some(constructor) => constructor,
            None => Some(node.text().trim()).filter(|own| node.children().len() == 0 && !["", ";"].contains(own))?,
        };
        Some((std::iter::successors(node.parent(), |own| own.parent()).count(), name.to_owned()))
    };
    tree.walk().nodes().filter_map(entry).collect()
}

fn is_address(node: spinney::Node<'_>) -> bool {
    let next = node.parent().and_then(|item| item.next_sibling());
    node.sort() == "FreeText"
        && node.text().starts_with('@')
        && next.is_some_and(|next| next.text().starts_with(['{', '(']))
}

impl<T: Ast + PartialEq + Debug> Language<'_, T> {
    /// The text with other layout between some tokens, as far as it still has one tree.
    fn scramble(&self, mut text: String, rng: &mut Rng) -> String {
        for _ in 0..rng.usize(..12) {
            let tree = self.parser.parse(&text).unwrap();
            let ends: Vec<usize> = tree.pieces().map(|piece| piece.span().end).collect();
            let blanks = [" ", "   ", "\n", "\n", "\n    ", "\n\n\n", "\t", "\n "];
            let filler = rng.choice([&blanks, self.comments].concat()).unwrap();
            let mut changed = text.clone();
            changed.insert_str(rng.choice(ends).unwrap_or(0), filler);
            if self.parser.parse(&changed).is_ok() {
                text = changed;
            }
        }
        text
    }

    fn check_formatting(&self, printer: &Printer, text: &str) {
        let once = printer.format(text).unwrap_or_else(|error| panic!("{error}\nfor {text:?}"));
        let twice = printer.format(&once).unwrap();
        assert!(twice == once, "{printer:?} makes of {text:?}\n{once}\nand then\n{twice}");
        if self.frees_terminators {
            assert_eq!(outline(&self.parser, &once), outline(&self.parser, text), "for {text:?}");
        } else {
            assert_eq!((self.read)(&once).unwrap(), (self.read)(text).unwrap(), "for {text:?}");
        }
        assert_eq!(comments(&self.parser, &once), comments(&self.parser, text), "for {text:?}");
    }

    /// The lines before and after some range must stay, and the whole must format as well as it did.
    fn check_range(&self, printer: &Printer, text: &str, rng: &mut Rng) {
        let start = rng.usize(..=text.len());
        let range = start..rng.usize(start..=text.len());
        let result = printer
            .format_range(text, range.clone())
            .unwrap_or_else(|error| panic!("{error}\nfor {range:?} of {text:?}"));
        let is_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let head = text.as_bytes()[..start].iter().rposition(is_end).map_or(0, |end| end + 1);
        let tail = text.as_bytes()[range.end..].iter().position(is_end).map_or(text.len(), |end| range.end + end);
        assert!(
            result.starts_with(&text[..head]) && result.ends_with(&text[tail..]),
            "{result:?} for {range:?} of {text:?}"
        );
        assert_eq!(comments(&self.parser, &result), comments(&self.parser, text), "for {range:?} of {text:?}");
    }

    /// Returns how many pairs of brackets the printed text has that are no part of the tree.
    fn check_printing(&self, printer: &Printer, text: &str) -> usize {
        let tree = (self.read)(text).unwrap();
        let printed = printer.print(&tree).unwrap_or_else(|error| panic!("{error}\nfor {text:?}"));
        assert_eq!((self.read)(&printed).unwrap(), tree, "for {text:?}");
        let parsed = self.parser.parse(&printed).unwrap();
        let is_bracket = |node: &spinney::Node<'_>| {
            node.constructor().is_none() && node.children().len() == 3 && node.children().next().unwrap().text() == "("
        };
        let brackets = parsed.walk().nodes().filter(|node| node.kind() == spinney::NodeKind::Sort).filter(is_bracket);
        let without = |span: std::ops::Range<usize>| {
            [&printed[..span.start], &printed[span.start + 1..span.end - 1], &printed[span.end..]].join(" ")
        };
        let shorter: Vec<String> = brackets.map(|node| without(node.span())).collect();
        for text in &shorter {
            assert!((self.read)(text).ok().is_none_or(|other| other != tree), "{printed:?} could be {text:?}");
        }
        shorter.len()
    }

    fn check(&self) -> usize {
        let syntax = self.parser.syntax();
        let sentences = Sentences::new(syntax);
        let (mut tried, mut brackets) = (0, 0);
        for seed in seeds() {
            let rng = &mut Rng::with_seed(seed);
            let recipe = Recipe { fuel: rng.usize(5..120), tightness: rng.u32(..30), ..Recipe::default() };
            let sentence = match seed % 10 {
                0 => Some(self.sample.to_owned()),
                _ => sentences.make(syntax.entries[0].symbol, recipe, Some(rng)),
            };
            let Some(text) = sentence.filter(|text| self.parser.parse(text).is_ok()) else { continue };
            let printer = self.printer.clone().with_width(rng.choice([1, 12, 20, 30, 40, 60, 100]).unwrap());
            let printer =
                if seed % 3 == 0 { printer.with_tabs(rng.bool()).with_indent(rng.usize(1..9)) } else { printer };
            let scrambled = self.scramble(text.clone(), rng);
            self.check_formatting(&printer, &scrambled);
            self.check_range(&printer, &scrambled, rng);
            // In BibTeX, only comments or runs of white space make `@a.b {c}` free text.
            if self.parser.parse(&text).unwrap().walk().nodes().all(|node| !is_address(node)) {
                brackets += self.check_printing(&printer, &text);
            }
            tried += 1;
        }
        assert!(tried > seeds().count() / 5, "only {tried} sentences");
        brackets
    }
}

macro_rules! languages {
    ($($name:ident $sample:literal $comments:tt $has_brackets:literal;)*) => {$(
        #[test]
        fn $name() {
            let printer = $name::printer();
            let language = Language {
                parser: $name::parser().with_start($name::parser().start_symbols().next().unwrap()).unwrap(),
                printer,
                read: $name::ast::parse,
                sample: include_str!(concat!("../", $sample)),
                comments: &$comments,
                frees_terminators: ["go", "python", "python314"].contains(&stringify!($name)),
            };
            assert_eq!(language.check() > 0, $has_brackets);
        }
    )*};
}

languages! {
    bibtex "samples/sample.bib" ["% c\n", "\n % d\n"] false;
    calc "samples/sample.calc" [] true;
    go "samples/go.txt" [" // c\n", "\n   // d\n", "/* e */", "/* f\n */ ", "/* fmt: off */", "// fmt: on\n"] false;
    json "samples/sample.json" [] false;
    lua "samples/lua.txt" [" -- c\n", "\n   -- d\n", "--[[e]]", "\n--[[f\n]] "] false;
    ml "samples/sample.ml" ["(* c *)", "\n  (* d (* e *)\n*)\n", " (**)\n"] true;
    pico "samples/sample.pico" [" // c\n", "\n   // d\n", "/* e */", "\n/* f */ "] true;
    python "samples/python.txt" ["  # c", "  # d\n", "\n     # e\n", " \\\n", "# fmt: off", "# fmt: on"] false;
    python314 "samples/python314.txt" ["  # c", "  # d\n", " \\\n"] false;
    sdf2 "sdf/Pico.sdf" [" %% c\n", "% d %"] false;
    sdf3 "sdf/Ml.sdf3" [" // c\n", "/* d */"] false;
}
