//! `Check`: what it finds, what it advises, and what it writes. `INSTA_UPDATE=always` rewrites the snapshots.

use std::path::Path;

use spinney_build::{Diagnostic, Grammar};
use spinney_workbench::Check;

const WORDS: &str = r"
  lexical syntax
    [a-z]+ -> Id
    [\ \n] -> LAYOUT
  lexical restrictions
    Id -/- [a-z]
  context-free restrictions
    LAYOUT? -/- [\ \n]
";

/// A comment that can end early, and a reserved word that runs into names.
const LAX: &str = r#"
  context-free syntax
    Id*      -> S {cons("Names")}
    "not" Id -> S {cons("Not")}
  lexical syntax
    "--" ~[\n]* -> LAYOUT   %% to the end of the line
    "not"       -> Id {reject}"#;

fn text(sections: &str) -> String {
    format!("module Main\nexports\n  context-free start-symbols S{sections}{WORDS}")
}

fn check(sections: &str) -> Vec<Diagnostic> {
    Check::new().run(&Grammar::from_text(text(sections))).unwrap()
}

fn shown(warnings: &[Diagnostic]) -> String {
    warnings.iter().map(|warning| format!("{warning}\n\n")).collect()
}

fn write(folder: &Path, name: &str, bytes: impl AsRef<[u8]>) -> std::path::PathBuf {
    let path = folder.join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, bytes).unwrap();
    path
}

#[test]
fn sure_remedies() {
    insta::assert_snapshot!(shown(&check(LAX)));
}

#[test]
fn choices() {
    let grammars = [
        r#"Id -> S  S "+" S -> S"#,
        r#"Id -> S  S "+" S -> S {left}  S "*" S -> S {left}"#,
        r#"Id -> S  "-" S -> S  S "[" S "]" -> S"#,
        r#"Id -> S  "nil" -> S  "$" Id -> S"#,
        r#"Id -> S  "?" S -> S  "?" S ":" S -> S"#,
        r#""(" {Id ","}+ ")" -> S  "(" {Id ";"}+ ")" -> S"#,
        r#"Id -> S  S "+" S -> S {left}  "\\" S -> S context-free priorities S "+" S -> S <0> > "\\" S -> S"#,
    ];
    let lines = |productions: &&str| format!("\n  context-free syntax\n    {}", productions.replace("  ", "\n    "));
    insta::assert_snapshot!(grammars.iter().map(|productions| shown(&check(&lines(productions)))).collect::<String>());
}

#[test]
fn remedies_are_written_in_sdf3() {
    let grammars = [
        "S.Add = <<S> + <S>> {left}  S.Neg = <-<S>>",
        "S.Match = <match <Case+>>  Case.Case = <| <S>>",
        "S.Nil = <nil>  S.Quote = <' <Id>>",
    ];
    let check = |productions: &str| {
        let text = format!(
            "module Main imports Words\ncontext-free start-symbols S\ncontext-free syntax S = Id\n{productions}"
        );
        let grammar = Grammar::from_text(text).include_text(format!("module Words exports {WORDS}"));
        shown(&Check::new().run(&grammar).unwrap())
    };
    insta::assert_snapshot!(grammars.map(check).concat());
}

#[test]
fn restrictions_name_the_properties_of_unicode() {
    for class in [r"[\p{L}\p{Nd}\_]", r"([\p{L}] / [a-z])", r"~[\p{L}\,\ \n]"] {
        let sections = format!(" context-free syntax Word+ -> S  lexical syntax {class}+ -> Word\n");
        let warnings = check(&sections);
        let warning = warnings.iter().find(|warning| warning.kind() == "missing-restriction").unwrap();
        let line = warning.remedy().unwrap().split('`').nth(1).unwrap();
        assert!(line.len() < 80, "{line}");
        let restricted = |restriction: &str| Grammar::from_text(text(&sections) + restriction).compile().unwrap();
        assert!(
            restricted(line).bytes() == restricted(&format!("lexical restrictions Word -/- {class}")).bytes(),
            "{line}"
        );
    }
}

#[test]
fn a_comment_that_passes_its_closer_is_found() {
    let warnings = check(r#" context-free syntax Id* -> S lexical syntax "{" ~[\n]* "}" -> LAYOUT"#);
    assert_eq!(warnings.iter().map(Diagnostic::message).collect::<Vec<_>>(), ["a comment can go on past its closer"]);
}

#[test]
fn flaws_without_a_second_reading() {
    let grammars = [
        r#" context-free syntax "let" Id -> S"#,
        r#" context-free syntax "(" Id ")" -> S lexical syntax "%" ~[\n]* -> LAYOUT"#,
        r#" context-free syntax Id -> S  S "^" S -> S {right}  "-" S -> S context-free priorities S "^" S -> S > "-" S -> S"#,
    ];
    insta::assert_snapshot!(grammars.iter().map(|sections| shown(&check(sections))).collect::<String>());
}

#[test]
fn every_printed_declaration_leaves_its_witness_one_tree() {
    let sections =
        format!("{LAX}\n context-free syntax \"(\" E \")\" -> S  Id -> E  \"nil\" -> E  E \"+\" E -> E  \"-\" E -> E");
    let mut tried = 0;
    for warning in check(&sections) {
        let witness = warning.notes().next().unwrap().split('`').nth(1).unwrap().replace('⏎', "\n");
        let count = |more: &str| {
            Grammar::from_text(text(&sections) + more).parser().unwrap().parse_forest(&witness).unwrap().count()
        };
        assert!(count("") != 1.into(), "{warning}");
        for line in warning.remedy().unwrap().lines().filter(|line| line.contains("add ")) {
            let section = if line.contains("the attribute") { "context-free syntax " } else { "" };
            assert!(count(&format!("{section}{}", line.split('`').nth(1).unwrap())) == 1.into(), "{line}");
            tried += 1;
        }
    }
    assert!(tried >= 8, "{tried}");
}

#[test]
fn sound_grammars_get_no_warning() {
    let grammars = [
        // A line that ends in its line end, or at the end of the input.
        r##" context-free syntax Line Id -> S lexical syntax "#" ~[\n]* ([\n] | End) -> Line  -> End lexical restrictions End -/- ~[]"##,
        // A word that is a name elsewhere, and never in the same place.
        r#" context-free syntax "<" "version" "=" Id ">" -> S"#,
    ];
    grammars.iter().for_each(|sections| assert_eq!(shown(&check(sections)), ""));
}

#[test]
fn the_result_is_the_same_on_every_run() {
    let sections = r#" context-free syntax Id -> S  S S -> S  S "+" S -> S  "if" S -> S  "if" S "else" S -> S"#;
    assert_eq!(shown(&check(sections)), shown(&check(sections)));
}

#[test]
fn real_texts_are_searched_and_protected() {
    let folder = tempfile::tempdir().unwrap();
    let grammar = Grammar::from_text(text(r#" context-free syntax {E ";"}+ -> S  Id -> E  "nil" -> E  "$" Id -> E"#));
    let reserves = |check: Check| shown(&check.run(&grammar).unwrap()).contains("{reject}");
    assert!(reserves(Check::new()));
    assert!(!reserves(Check::new().file(write(folder.path(), "kept", "a; $nil"))));
    assert!(!reserves(Check::new().corpus(write(
        folder.path(),
        "cases.txt",
        "===\nSoft\n===\n$nil\n---\n[\"nil\"]\n"
    ))));

    let check =
        Check::new().file(write(folder.path(), "twice", "a;\nb; nil")).file(write(folder.path(), "wrong", "a b"));
    let report = shown(&check.run(&grammar).unwrap());
    assert!(
        report.contains("twice:2:4 ambiguous") && report.contains("wrong, so no remedy was tried on it"),
        "{report}"
    );
    assert!(Check::new().file(folder.path().join("absent")).run(&grammar).is_err());
}

#[test]
fn fixing_adds_sure_remedies_and_keeps_every_byte() {
    let folder = tempfile::tempdir().unwrap();
    let old = format!("%% Grüße\n{}", text(LAX));
    let new = old.replace("Id -/- [a-z]\n", "Id -/- [a-z]\n    ~[\\n]* -/- ~[\\n]\n    \"not\" -/- [a-z]\n");
    let forms: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for form in forms {
        let path = write(folder.path(), "Main.sdf", form(&old));
        assert_eq!(Check::new().fix(&Grammar::new(&path)).unwrap().len(), 2);
        assert_eq!(Check::new().fix(&Grammar::new(&path)).unwrap(), [""; 0]);
        assert_eq!(std::fs::read(&path).unwrap(), form(&new));
    }
    let parser = Grammar::from_text(new).parser().unwrap();
    assert_eq!(parser.parse("notx --y z").unwrap().to_aterm(), r#"Names(["notx"])"#);
}

#[test]
fn fixing_changes_only_the_top_module() {
    let folder = tempfile::tempdir().unwrap();
    let library = text(LAX).replace("Main", "Library");
    let imported = write(folder.path(), "Library.sdf", &library);
    let rest = "\n%% The rest.\nmodule Unused\n";
    let top = write(folder.path(), "Main.def", format!("definition\nmodule Main imports Library\n{rest}"));
    Check::new().fix(&Grammar::new(&top)).unwrap();
    let added = "exports\n  lexical restrictions\n    ~[\\n]* -/- ~[\\n]\n    \"not\" -/- [a-z]\n";
    assert_eq!(
        std::fs::read_to_string(top).unwrap(),
        format!("definition\nmodule Main imports Library\n{added}{rest}")
    );
    assert_eq!(std::fs::read_to_string(imported).unwrap(), library);
}

#[test]
fn fixing_loses_no_text() {
    let folder = tempfile::tempdir().unwrap();
    let fix = |sections: &str, check: Check| {
        check.fix(&Grammar::new(write(folder.path(), "Main.sdf", text(sections)))).unwrap()
    };
    // Keywords that are not reserved may be meant to touch names, and operators need a choice.
    assert_eq!(fix(r#" context-free syntax "x" Id -> S  S "+" S -> S"#, Check::new()), [""; 0]);
    // One kind of header can go on and the other cannot, so the restriction is not for the sort as a whole.
    let header = r##" context-free syntax Head Id* -> S lexical syntax "!" | Line -> Head  "#" ~[\n]* -> Line"##;
    assert_eq!(fix(header, Check::new()), [r"lexical restrictions Line -/- ~[\n]"]);
    // A text that relies on a flaw keeps it.
    let tight = r#" context-free syntax "not" Id -> S lexical syntax "not" -> Id {reject}"#;
    assert_eq!(fix(tight, Check::new()).len(), 1);
    assert_eq!(fix(tight, Check::new().file(write(folder.path(), "input", "notx"))), [""; 0]);
}

#[test]
fn what_is_allowed_is_not_fixed() {
    let folder = tempfile::tempdir().unwrap();
    let path = write(
        folder.path(),
        "Main.sdf",
        text(&LAX.replace("to the end of the line", "spinney: allow(missing-restriction)")),
    );
    assert_eq!(Check::new().fix(&Grammar::new(path)).unwrap(), [r#"lexical restrictions "not" -/- [a-z]"#]);
}

/// Random grammars of a few productions, over tokens that lack their restrictions.
#[test]
fn fixing_a_random_grammar_keeps_the_tree_of_each_spaced_text() {
    let folder = tempfile::tempdir().unwrap();
    let symbols =
        ["S", "S", "T", "T*", "Id", "Id", "Id?", "Num", "\"if\"", "\"do\"", "\"-\"", "\"--\"", "\"(\" S \")\""];
    let words = ["a", "bc", "1", "23", "if", "do", "-", "--", "(", ")", "% x\n"];
    let (mut fixed, mut kept) = (0, 0);
    for seed in 0..12 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut grammar =
            String::from("module Main exports context-free start-symbols S context-free syntax Id -> S\n");
        for index in 0..6 {
            let sides: Vec<&str> = (0..rng.usize(1..4)).map(|_| symbols[rng.usize(..symbols.len())]).collect();
            grammar += &format!("{} -> {} {{cons(\"C{index}\")}}\n", sides.join(" "), ["S", "T"][index % 2]);
        }
        grammar +=
            r#"lexical syntax [a-z]+ -> Id  [0-9]+ -> Num  "if" -> Id {reject}  [\ \n] | ("%" ~[\n]*) -> LAYOUT"#;
        let path = write(folder.path(), "Main.sdf", &grammar);
        let sound =
            format!(r#"{grammar} lexical restrictions Id "if" "do" -/- [a-z]  Num -/- [0-9]  ~[\n]* -/- ~[\n]"#);
        fixed += Check::new().fix(&Grammar::new(&path)).unwrap().len();
        let [sound, new] = [Grammar::from_text(sound), Grammar::new(&path)].map(|grammar| grammar.parser().unwrap());
        for _ in 0..500 {
            let text = (0..rng.usize(1..5)).map(|_| words[rng.usize(..words.len())]).collect::<Vec<_>>().join(" ");
            let Ok(tree) = sound.parse(&text) else { continue };
            let forest = new.parse_forest(&text).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            assert!(forest.trees().take(1000).any(|own| own.to_aterm() == tree.to_aterm()), "seed {seed}: {text}");
            kept += 1;
        }
    }
    assert!(fixed >= 18 && kept >= 200, "{fixed} {kept}");
}

fn check_sdf3(sections: &str) -> String {
    let text = format!("module Main imports common/Identifiers context-free start-symbols S\n{sections}");
    shown(&Check::new().run(&Grammar::from_text(text)).unwrap())
}

#[test]
fn a_restriction_is_on_just_the_text_that_needs_it() {
    let shown = check_sdf3(
        r#"imports common/Whitespace
        context-free syntax S.Put = E "=>" E  S = E  E = Identifier  E.Quote = ">" E  E.Op = E Op E {left}
        context-free priorities E.Quote > E.Op
        lexical syntax Op = "=" | "+""#,
    );
    assert!(shown.contains(r#"- add `lexical restrictions "=" -/- [\>]`"#) && !shown.contains("Op -/-"), "{shown}");
}

#[test]
fn a_remedy_that_loses_a_text_with_one_reading_is_not_offered() {
    let shown = check_sdf3(
        r#"context-free syntax
          S.Body = "(" (Item "\n"+)* Item? ")"
          Item.Use = "$" Identifier
          Item.Named = Identifier "=" "\n"* Item?
        lexical syntax LAYOUT = [\ ]
        context-free restrictions LAYOUT? -/- [\ ]"#,
    );
    assert!(shown.contains("not offered, since it refuses `( a = $ b ⏎ )`"), "{shown}");
    assert!(!shown.lines().any(|line| line.trim_start().starts_with("- add") && line.contains("-/-")), "{shown}");
}

#[test]
fn a_mark_that_two_others_spell_is_found_far_from_them() {
    let shown = check_sdf3(
        r#"context-free syntax
          S.File = "unit" End "{" (Stat End)* "}"
          End.Break = "\n"+  End.Last = {-/- ~[]}
          Stat = E  Stat.Down = E "--"
          E = Identifier  E.Minus = "-" "\n"* E  E.Sub = E "-" "\n"* E {left}
        context-free priorities E.Minus > E.Sub
        lexical syntax LAYOUT = [\ ]
        context-free restrictions LAYOUT? -/- [\ ]"#,
    );
    assert!(shown.contains("`\"-\"` can end where a longer token goes on") && shown.contains("a -- ⏎"), "{shown}");
}

#[test]
fn layout_that_is_slow_is_named() {
    let shown = check_sdf3(
        r#"context-free syntax S = Item* End  Item = Identifier ";"  End.Dot = "."  End.Last = {-/- ~[]}
        lexical syntax LAYOUT = [\ ]"#,
    );
    assert!(shown.contains("add `context-free restrictions LAYOUT? -/- [\\ ]`"), "{shown}");
}
