//! The views, the corpus runner, the search for ambiguities and the printers.

use std::process::Command;

use serde_json::Value;
use spinney_build::{Engine, Grammar, Lookahead};
use spinney_workbench::internal::{Parse, Style, print};
use spinney_workbench::{AmbiguitySearch, Corpus, Format, Inspection, View};

const TEXT_VIEWS: [View; 5] = [View::Bnf, View::Yacc, View::Sets, View::Table, View::Conflicts];
const GRAPHS: [View; 4] = [View::Graph, View::Modules, View::Nfa, View::Dfa];
const TEXT_STYLES: [Style; 4] = [Style::Outline, Style::Json, Style::Xml, Style::Dot];

fn sdf(sections: &str) -> Grammar {
    Grammar::from_text(format!(
        "module Main exports context-free start-symbols S\n{sections}\nlexical syntax [\\ ] -> LAYOUT\n\
         context-free restrictions LAYOUT? -/- [\\ ]"
    ))
}

fn printed(parse: &Parse<'_>, style: Style) -> String {
    let mut out = Vec::new();
    print(parse, style, 1 << 30, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

fn json(grammar: &Grammar, view: View) -> Value {
    serde_json::from_str(&Inspection::new(view).format(Format::Json).run(grammar).unwrap()).unwrap()
}

#[test]
fn views_of_a_small_grammar() {
    let grammar = sdf(r#"context-free syntax
        S "+" S -> S {left}
        "-" S -> S
        "n" -> S"#);
    let views = TEXT_VIEWS.into_iter().chain([View::Graph, View::Modules]);
    let shown: Vec<String> = views.map(|view| Inspection::new(view).run(&grammar).unwrap()).collect();
    insta::assert_snapshot!(shown.join("\n========\n"));
    assert!(TEXT_VIEWS.into_iter().chain(GRAPHS).all(|view| !json(&grammar, view).is_null()));
}

#[test]
fn views_speak_sdf3() {
    let grammar = Grammar::from_text(
        "module Main context-free start-symbols S
        context-free syntax S.N = <n>  S.Eq = <<S> = <S>> {non-assoc}  S.Minus = <-<S>>
        context-free priorities S.Eq > S.Minus",
    );
    let views = [View::Bnf, View::Yacc, View::Sets, View::Conflicts, View::Graph];
    insta::assert_snapshot!(views.map(|view| Inspection::new(view).run(&grammar).unwrap()).join("\n========\n"));
}

#[test]
fn a_view_can_be_cut_down() {
    let grammar = Grammar::from_text("s -> a b\na -> x\nb -> y");
    let length = |inspection: Inspection| inspection.run(&grammar).unwrap().len();
    assert!(length(Inspection::new(View::Dfa).state(1)) < length(Inspection::new(View::Dfa)));
    assert!(length(Inspection::new(View::Bnf).sort("a")) < length(Inspection::new(View::Bnf)));
    assert!(Inspection::new(View::Bnf).sort("c").run(&grammar).is_err());
    assert!(Inspection::new(View::Dfa).state(99).run(&grammar).is_err());
}

/// A grammar; then its states and conflicts with LALR(1), and with canonical LR(1), as Bison 3.8 counts them.
const TEXTBOOK: [(&str, [(usize, usize); 2]); 5] = [
    ("e -> e + t | t\nt -> t * f | f\nf -> ( e ) | id", [(13, 0), (23, 0)]),
    ("s -> l = r | r\nl -> * r | id\nr -> l", [(11, 0), (15, 0)]),
    ("s -> a x d | b y d | a y e | b x e\nx -> c\ny -> c", [(14, 2), (15, 0)]),
    ("s -> if s | if s else s | other", [(8, 1), (13, 1)]),
    ("e -> e + e | e * e | n", [(8, 4), (8, 4)]),
];

fn textbook() -> impl Iterator<Item = (Grammar, Lookahead, (usize, usize))> {
    TEXTBOOK.into_iter().flat_map(|(text, counts)| {
        let kinds = [Lookahead::Lalr, Lookahead::Lr1].into_iter().zip(counts);
        kinds.map(move |(lookahead, counts)| (Grammar::from_text(text).lookahead(lookahead), lookahead, counts))
    })
}

#[test]
fn states_and_conflicts_are_those_of_the_textbooks() {
    for (grammar, _, expected) in textbook() {
        let count = |view, key: &str| json(&grammar, view)[key].as_array().unwrap().len();
        assert_eq!((count(View::Table, "states"), count(View::Conflicts, "conflicts")), expected, "{grammar:?}");
    }
}

/// Bison's numbers of states and conflicts.
fn bison(grammar: &Grammar, lookahead: Lookahead) -> (usize, usize) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.y"), Inspection::new(View::Yacc).run(grammar).unwrap()).unwrap();
    let kind = if lookahead == Lookahead::Lr1 { "-Flr.type=canonical-lr" } else { "-Flr.type=lalr" };
    let run = Command::new("bison").args(["-v", kind, "g.y"]).env("LC_ALL", "C").current_dir(&folder).output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    let report = std::fs::read_to_string(folder.path().join("g.output")).unwrap();
    let states = report.lines().filter_map(|line| line.strip_prefix("State ")?.parse::<usize>().ok());
    let conflicts = report.lines().filter_map(|line| line.split_once(" conflicts: "));
    (states.count(), conflicts.flat_map(|(_, rest)| rest.split(' ')).flat_map(str::parse::<usize>).sum())
}

#[test]
#[ignore = "needs Bison"]
fn bison_reads_the_yacc_view_and_counts_alike() {
    for (grammar, lookahead, expected) in textbook() {
        assert_eq!(bison(&grammar, lookahead), expected, "{grammar:?}");
    }
    for name in ["BibTeX", "Calc", "Json", "Pico", "Sdf2"] {
        assert!(bison(&Grammar::new(format!("../grammars/sdf/{name}.sdf")), Lookahead::Lalr).0 > 10);
    }
    assert!(bison(&sdf(r#"context-free syntax "*/" "\"" "%%" "\\" "é\n" -> S"#), Lookahead::Lalr).0 > 5);
}

#[test]
fn the_search_finds_the_classic_ambiguities() {
    let cases = [
        (r#"context-free syntax S "+" S -> S {left}  S "*" S -> S {left}  "n" -> S"#, "\"*\""),
        (r#"context-free syntax "if" S -> S  "if" S "else" S -> S  "x" -> S"#, "\"else\""),
        (r#"context-free syntax Id+ -> S lexical syntax [a-z]+ -> Id"#, "Id"),
    ];
    for (sections, symbol) in cases {
        let findings = AmbiguitySearch::new().sentences(2000).run(&sdf(sections)).unwrap();
        let shortest = &findings.ambiguous()[0];
        assert!(shortest.error().productions().concat().contains(symbol), "{}", shortest.error());
        assert!(shortest.sentence().replace(' ', "").len() <= 10, "{}", shortest.sentence());
    }
}

#[test]
fn a_corpus_shows_differences_and_updates_only_them() {
    let parser = Grammar::from_text("e -> e + e | n").parser().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("sums.txt");
    let text = |result: &str| {
        format!("Notes.\n===\nOne\n===\nn\n---\n{result}\n\n===\nTwo\n===\nn + n + n\n---\nambiguous\n")
            .replace('\n', "\r\n")
    };
    std::fs::write(&file, text("error")).unwrap();
    let corpus = Corpus::new([folder.path()]);
    let report = corpus.run(&parser).unwrap();
    assert_eq!((report.passed(), report.failed()), (1, 1));
    assert!(["sums.txt:3", "-error", "+e(\"n\")"].iter().all(|part| report.to_string().contains(part)), "{report}");
    assert_eq!(corpus.clone().filter("two").run(&parser).unwrap().failed(), 0);
    assert!(corpus.clone().filter("three").run(&parser).is_err());
    assert_eq!(corpus.update(&parser).unwrap().updated(), 1);
    assert_eq!(std::fs::read_to_string(&file).unwrap(), text("e(\"n\")"));

    std::fs::write(&file, "===\nOne\n===\nn\n").unwrap();
    assert!(corpus.update(&parser).unwrap_err().to_string().contains("sums.txt:2"));
}

#[test]
fn users_text_stays_text() {
    let grammar = sdf(r#"context-free syntax "<b>\"" Any -> S {cons("<b>")}  lexical syntax ~[\ ]+ -> Any"#);
    let (parser, text) = (grammar.parser().unwrap(), "<b>\"<b>\"&\\\u{1}");
    for parse in [Parse::Tree(parser.parse(text).unwrap()), Parse::Forest(parser.parse_forest(text).unwrap())] {
        for markup in [Style::Xml, Style::Svg].map(|style| printed(&parse, style)) {
            assert!(markup.contains("&lt;b&gt;") && !markup.contains("<b>") && !markup.contains('\u{1}'), "{markup}");
        }
        let value: Value = serde_json::from_str(&printed(&parse, Style::Json)).unwrap();
        assert!(value["nodes"].as_array().unwrap().iter().any(|node| node["text"] == text[4..]), "{value}");
        for line in printed(&parse, Style::Dot).lines() {
            assert_eq!(line.replace("\\\\", "").replace("\\\"", "").matches('"').count() % 2, 0, "{line}");
        }
    }
    for view in GRAPHS {
        assert!(!Inspection::new(view).format(Format::Svg).run(&grammar).unwrap().contains("<b>"));
    }
}

#[test]
fn forests_print_shared_or_stop_at_the_limit() {
    let text = "n + ".repeat(40) + "n";
    let forest = Parse::Forest(Grammar::from_text("e -> e + e | n").parser().unwrap().parse_forest(&text).unwrap());
    for style in [Style::Json, Style::Xml, Style::Dot] {
        assert!(printed(&forest, style).len() < 4 << 20);
    }
    for style in [Style::Outline, Style::Svg] {
        let (length, mut out) = (printed(&forest, style).len(), Vec::new());
        assert!(print(&forest, style, length, &mut std::io::sink()).is_ok());
        assert!(print(&forest, style, length / 10, &mut out).is_err() && out.is_empty());
    }
}

#[test]
fn deep_trees_print_on_a_small_stack() {
    // At even one return address a level, recursion would need three times the stack.
    const DEPTH: usize = 100_000;
    let threads = [Engine::Glr, Engine::Gll].map(|engine| {
        let parser =
            sdf(r#"context-free syntax "(" S ")" -> S {cons("In")}  "x" -> S"#).engine(engine).parser().unwrap();
        let work = move || {
            let text = "(".repeat(DEPTH) + "x" + &")".repeat(DEPTH);
            // Each form is printed with one engine only, since printers do not know the engine.
            let parse = match engine {
                Engine::Gll => Parse::Tree(parser.parse(&text).unwrap()),
                _ => Parse::Forest(parser.parse_forest(&text).unwrap()),
            };
            TEXT_STYLES.map(|style| printed(&parse, style).len())
        };
        std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap()
    });
    for lengths in threads.map(|thread| thread.join().unwrap()) {
        assert!(lengths.iter().all(|length| (4 * DEPTH..1000 * DEPTH).contains(length)), "{lengths:?}");
    }
}
