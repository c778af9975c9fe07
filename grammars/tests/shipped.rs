//! The shipped grammars: their corpora, their health, and how they agree with other parsers.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use spinney::{Node, Parser};
use spinney_build::{Engine, Grammar};
use spinney_front::{Diagnostics, Dialect, SourceFile, Sources};
use spinney_grammars::{bibtex, calc, json, pico, sdf2};
use spinney_workbench::{AmbiguitySearch, Check, assert_corpus};

const NAMES: [&str; 11] = ["BibTeX", "Calc", "Go", "Json", "Lua", "Ml", "Pico", "Python", "Python314", "Sdf2", "Sdf3"];

fn grammar(name: &str) -> Grammar {
    let path = PathBuf::from(format!("sdf/{name}.sdf"));
    Grammar::new(if path.exists() { path } else { path.with_extension("sdf3") })
}

#[test]
fn corpora_pass_with_both_engines() {
    for (name, engine) in NAMES.into_iter().flat_map(|name| [(name, Engine::Glr), (name, Engine::Gll)]) {
        assert_corpus(&grammar(name).engine(engine).parser().unwrap(), format!("corpus/{name}.txt"));
    }
}

#[test]
fn generic_corpora_pass() {
    for name in ["Abc", "Growing", "Permutation"] {
        let parser = grammar(&format!("generic/{name}")).engine(Engine::Gll).parser().unwrap();
        assert_corpus(&parser, format!("corpus/{name}.txt"));
    }
}

#[test]
fn a_permutation_instantiates_only_what_it_visits() {
    let parser = grammar("generic/Permutation").engine(Engine::Gll).parser().unwrap();
    assert!(parser.with_limits(spinney::Limits::new().instances(100)).parse("kcebljadgfih").is_ok());
}

#[test]
fn no_grammar_has_warnings_or_ambiguous_sentences() {
    for name in NAMES {
        let warnings: Vec<String> = Check::new().run(&grammar(name)).unwrap().iter().map(ToString::to_string).collect();
        assert!(warnings.is_empty(), "{}", warnings.join("\n"));
        let findings = AmbiguitySearch::new().sentences(3000).run(&grammar(name)).unwrap();
        assert!(findings.accepted() > 500, "{name}: {}", findings.accepted());
        assert_eq!(findings.ambiguous().first().map(|finding| finding.error().to_string()), None, "{name}");
    }
}

#[test]
fn samples_parse_alike_with_any_line_ends() {
    fn check<S>(parser: &Parser<S>, path: &str) {
        let text = std::fs::read_to_string(path).unwrap();
        let tree = parser.parse(&text).unwrap().to_aterm();
        for other in [text.replace('\n', "\r\n"), text.trim_end().to_owned()] {
            assert_eq!(parser.parse(&other).unwrap().to_aterm().replace("\\r", ""), tree, "{path}");
        }
    }
    check(&bibtex::parser(), "samples/sample.bib");
    check(&calc::parser(), "samples/sample.calc");
    check(&json::parser(), "samples/sample.json");
    check(&pico::parser(), "samples/sample.pico");
    check(&sdf2::parser(), "sdf/Pico.sdf");
    check(&grammar("Ml").parser().unwrap(), "samples/sample.ml");
    check(&grammar("Lua").parser().unwrap(), "samples/lua.txt");
    check(&grammar("Sdf3").parser().unwrap(), "sdf/Ml.sdf3");
}

#[test]
fn every_start_of_a_sample_is_unfinished() {
    for file in spinney_grammars::internal::FILES
        .iter()
        .filter(|file| !file.name.contains('/') && !file.name.starts_with("Sdf"))
    {
        let parser = Grammar::new(format!("sdf/{}", file.name)).parser().unwrap();
        let text = file.sample.unwrap();
        parser.parse(text).unwrap();
        for (end, _) in text.char_indices() {
            if let Err(spinney::Error::Syntax(error)) = parser.parse(&text[..end]) {
                assert!(error.is_unfinished(), "{}: {error}", file.name);
            }
        }
    }
}

#[test]
fn python_nests_alike_however_its_file_was_saved() {
    let (parser, text) = (grammar("Python").parser().unwrap(), std::fs::read_to_string("samples/python.txt").unwrap());
    let outline = |text: &str| -> Vec<(String, usize)> {
        let tree = parser.parse(text).unwrap_or_else(|error| panic!("{error}"));
        let statements = tree.walk().nodes().filter(|node| node.sort() == "Statement");
        statements
            .map(|node| {
                (
                    node.constructor().unwrap_or("").to_owned(),
                    node.walk().nodes().filter(|own| own.sort() == "Statement").count(),
                )
            })
            .collect()
    };
    let others = [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace("    ", "\t"),
        text.replace("\ndef", "\n\x0Cdef"),
        format!("\u{FEFF}{}", text.trim_end()),
    ];
    others.iter().for_each(|other| assert_eq!(outline(other), outline(&text), "{other:?}"));
}

#[test]
fn python_recovers_from_bad_indentation() {
    let text = "def f():\n    a = 1\n  b = 2\n    c = 3\nif d:\npass\nclass E:\n    g = (1 +)\n    h = 4\n";
    let recovered = grammar("Python").parser().unwrap().parse_recovering(text).unwrap();
    let errors: Vec<String> =
        recovered.errors().iter().map(|error| error.to_string().lines().take(1).collect()).collect();
    assert_eq!(errors[0], "3:3: this line is indented less than the block that starts at 2:5");
    assert_eq!(errors[1], "6:1: this line must be indented more than `if` at 5:1");
    assert!(errors[2].starts_with("8:13: expected") && errors.len() == 3, "{errors:?}");
    let definitions = recovered.tree().walk().nodes().filter(|node| node.sort() == "Definition");
    let last_lines: Vec<&str> = definitions.filter_map(|node| node.text().lines().last()).collect();
    assert_eq!(last_lines, ["    c = 3", "    h = 4"]);
}

#[test]
fn a_string_that_breaks_off_is_kept_as_one() {
    let python = grammar("Python").parser().unwrap();
    let lua = grammar("Lua").parser().unwrap();
    let cases = [
        (&python, "a = \"open\nb = 2\n", "\"open"),
        (&python, "a = \"\nb = 2\n", "\""),
        (&python, "print('two words)\nb = 2\n", "'two words"),
        (&python, "a = f\"{x\nb = 2\n", "f\"{x"),
        (&python, "a = rb'x\nb = 2\n", "rb'x"),
        (&python, "a = \"\"\"open\nb = 2\n", "\"\"\"open"),
        (&lua, "s = [[open\nb = 2\n", "[[open"),
        (&lua, "s = [==[open]]\nb = 2\n", "[==[open]]"),
        (&lua, "f(\"a\\q\", 1)\nb = 2\n", "\"a\\q\""),
    ];
    for (parser, text, token) in cases {
        let recovered = parser.parse_recovering(text).unwrap();
        let [error] = recovered.errors() else { panic!("{text:?}: {:?}", recovered.errors()) };
        assert!(error.to_string().contains("expected the rest of the "), "{text:?}: {error}");
        let leaves = || recovered.tree().walk().nodes().filter(|node| node.kind() == spinney::NodeKind::Token);
        let broken: Vec<_> = leaves().filter(|node| node.has_errors()).map(|node| node.text()).collect();
        assert_eq!(broken, [token], "{text:?}");
        assert!(leaves().all(|node| !node.is_missing()) && leaves().any(|node| node.text() == "2"), "{text:?}");
    }
}

#[test]
fn a_bibtex_comment_that_is_left_open_is_named_and_loses_no_entry() {
    let text = "@comment{ a { b }\n@misc{k, a=1}\n@misc{l, a=1}\n";
    for engine in [Engine::Glr, Engine::Gll] {
        let Err(spinney::Error::Syntax(error)) = grammar("BibTeX").engine(engine).parser().unwrap().parse(text) else {
            panic!()
        };
        assert_eq!(error.opened_at().map(|position| position.offset()), Some(8));
    }
    let recovered = bibtex::parser().parse_recovering(text).unwrap();
    assert_eq!(recovered.tree().walk().nodes().filter(|node| node.constructor() == Some("Entry")).count(), 2);
}

/// The keys of a faulty database, each with the names of its fields; and the number of errors.
fn recovered_entries(text: &str) -> (Vec<String>, usize) {
    let recovered = bibtex::parser().parse_recovering(text).unwrap();
    let entries = recovered.tree().walk().nodes().filter(|node| node.constructor() == Some("Entry"));
    let names = |entry: spinney::Node<'_>| {
        let names = entry.walk().nodes().filter(|node| ["Key", "Name"].contains(&node.sort()));
        names.map(|name| name.text()).collect::<Vec<_>>().join(" ")
    };
    (entries.map(names).collect(), recovered.errors().len())
}

#[test]
fn each_bibtex_entry_of_a_faulty_run_keeps_its_key_and_gets_its_error() {
    let slips = [
        ("@misc{kN,\n  title={Some {title},\n  year={2000}\n}\n", "kN title"),
        ("@misc{kN,\n  title={{{Some {title},\n  year={2000}\n}\n", "kN title year"),
        ("@misc{kN, title={a} year={2000}, note={b}}\n", "kN title year note"),
        ("@misc{kN,\n  my long name={a},\n  year={2000}\n}\n", "kN my year"),
        ("@misc{kN b}\n", "kN"),
    ];
    for (copies, (entry, kept)) in [2, 150].into_iter().flat_map(|copies| slips.map(|slip| (copies, slip))) {
        let numbered =
            |text: &str| (0..copies).map(|number| text.replace('N', &number.to_string())).collect::<Vec<_>>();
        assert_eq!(recovered_entries(&numbered(entry).concat()), (numbered(kept), copies), "{entry}");
    }
}

#[test]
fn json_accepts_what_serde_json_accepts() {
    const VALUES: [&str; 8] = ["0", "-1.5e3", "12", "true", "null", r#""a\n\u00e9""#, r#""é/""#, "\"\""];
    const SLIPS: [&str; 20] = [
        "", ",", ":", "[", "]", "{", "}", "\"", "\\", "0", "-", "+", ".", "e", " ", "\n", "\t", "\u{1}", "\u{a0}", "u",
    ];
    fn value(rng: &mut fastrand::Rng, depth: usize) -> String {
        let (kind, length) = (rng.usize(..if depth == 0 { 1 } else { 3 }), rng.usize(..4));
        match kind {
            0 => VALUES[rng.usize(..VALUES.len())].to_owned(),
            1 => format!("[{}]", (0..length).map(|_| value(rng, depth - 1)).collect::<Vec<_>>().join(", ")),
            _ => {
                let members: Vec<_> = (0..length).map(|_| format!("\"k\":{}", value(rng, depth - 1))).collect();
                format!("{{{}}}", members.join(",\r\n"))
            }
        }
    }
    let (mut rng, mut counts) = (fastrand::Rng::with_seed(8259), [0; 2]);
    for _ in 0..20_000 {
        let mut text: Vec<char> = value(&mut rng, 3).chars().collect();
        for _ in 0..rng.usize(..3) {
            let at = rng.usize(..=text.len());
            text.splice(at..text.len().min(at + rng.usize(..2)), SLIPS[rng.usize(..SLIPS.len())].chars());
        }
        let text: String = text.into_iter().collect();
        // This checks the syntax alone, where `Value` would also refuse numbers that overflow.
        let expected = serde_json::from_str::<serde::de::IgnoredAny>(&text).is_ok();
        assert_eq!(json::parse(&text).is_ok(), expected, "{text:?}");
        counts[usize::from(expected)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 5000), "{counts:?}");
}

#[test]
fn the_built_in_modules_are_those_of_this_library() {
    let mut paths = Vec::new();
    find_grammars(Path::new("sdf/common"), &mut paths);
    assert_eq!(paths.len(), 8);
    for path in paths {
        let name = format!("common/{}", path.file_name().unwrap().display());
        assert_eq!(spinney_front::built_in(&name), Some(&*std::fs::read_to_string(&path).unwrap()), "{name}");
    }
}

fn find_grammars(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !["target", "node_modules", ".git"].iter().any(|name| path.ends_with(name)) {
            find_grammars(&path, found);
        } else if path.extension().is_some_and(|extension| extension == "sdf" || extension == "sdf3") {
            found.push(path);
        }
    }
}

/// Without what the grammar `Sdf3` lacks: the names for messages, and the lines that have a parameterised nonterminal
/// or an option for the printer.
fn without_extensions(text: &str) -> String {
    let text =
        ["\nlexical names", "\ncontext-free names"].iter().fold(text, |text, names| text.split(names).next().unwrap());
    let has_one = |line: &str| line.match_indices("[[").any(|(at, _)| line[..at].ends_with(char::is_alphanumeric));
    let options = ["indent:", "width:", "breaks:", "hang:", "bodies:", "comments:", "terminators:"];
    let is_option = |line: &str| options.iter().any(|option| line.trim_start().starts_with(option));
    text.split_inclusive('\n').filter(|line| !has_one(line) && !is_option(line)).collect()
}

/// Each grammar of the project in a dialect: its text, and the productions that the front end finds there.
fn written_productions(wanted: Dialect) -> Vec<(String, Vec<String>)> {
    let mut paths = Vec::new();
    find_grammars(Path::new(".."), &mut paths);
    let read = |path: PathBuf| {
        let mut sources = Sources::default();
        let mut text = std::fs::read_to_string(&path).unwrap();
        if path.extension().is_some_and(|extension| extension == "sdf3") {
            text = without_extensions(&text);
        }
        let file = sources.push(SourceFile::new(&path.to_string_lossy(), None, &text));
        let (dialect, modules) = spinney_front::read(file, &sources[file], &mut Diagnostics::default()).unwrap();
        let sections = modules.iter().flat_map(|module| [&module.exports, &module.hiddens]);
        let productions = sections.flat_map(|sections| sections.productions.iter().chain(&sections.variables));
        let spans: BTreeSet<_> = productions.map(|(_, own)| (own.span.start, own.span.end)).collect();
        let text = &sources[file].text;
        let written = spans.into_iter().map(|(start, end)| text[start..end].trim().to_owned());
        (dialect == wanted && !text.contains("lexical options")).then(|| (text.clone(), written.collect()))
    };
    paths.into_iter().filter_map(read).collect()
}

/// Checks that a grammar of a dialect finds the same productions, as its nodes of some kinds in its sections of syntax.
fn assert_finds_productions(dialect: Dialect, parser: &Parser, is_production: impl Fn(&Node<'_>) -> bool) {
    let mut compared = 0;
    for (text, expected) in written_productions(dialect) {
        let tree = parser.parse(&text).unwrap_or_else(|error| panic!("{error}"));
        let sections =
            tree.walk().nodes().filter(|node| node.sort() == "Section" && node.constructor() != Some("Priorities"));
        let productions = sections.flat_map(|node| node.walk().nodes()).filter(&is_production);
        assert_eq!(productions.map(|node| node.text().trim()).collect::<Vec<_>>(), expected);
        compared += expected.len();
    }
    assert!(compared > 100, "{compared}");
}

#[test]
fn sdf2_finds_the_productions_that_the_front_end_finds() {
    assert_finds_productions(Dialect::Sdf2, &grammar("Sdf2").parser().unwrap(), |node| node.sort() == "Production");
}

#[test]
fn sdf3_finds_the_productions_that_the_front_end_finds() {
    let is_production =
        |node: &Node<'_>| matches!(node.constructor(), Some("Production" | "Templated" | "Arrow" | "Reservation"));
    assert_finds_productions(Dialect::Sdf3, &grammar("Sdf3").parser().unwrap(), is_production);
}
