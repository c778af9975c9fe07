//! The new options of `spinney-build`, and `Check`.

use spinney_build::{Diagnostic, Grammar, Priorities};
use spinney_workbench::Check;

/// `Id` has no restriction, and nothing leads to `Unused`.
pub const WORDS: &str = r#"module Words
context-free start-symbols S
context-free syntax
  S.Words = Id+
  Unused  = "?"
lexical syntax
  Id     = [a-z]+
  LAYOUT = [\ ]
context-free restrictions
  LAYOUT? -/- [\ ]
"#;

pub fn run() {
    priorities();
    allowances();
    check();
}

fn has(warnings: &[Diagnostic], kind: &str) -> bool {
    warnings.iter().any(|warning| warning.kind() == kind)
}

fn priorities() {
    let grammar = Grammar::from_text(
        r#"module Main exports context-free syntax
             "x" -> E {cons("X")}  E "^" E -> E {cons("Power"), right}  "-" E -> E {cons("Minus")}
           context-free priorities E.Power > E.Minus"#,
    );
    assert!(grammar.clone().priorities(Priorities::Dialect).parser().unwrap().parse("x^-x").is_err());
    let parser = grammar.priorities(Priorities::Complete).parser().unwrap();
    assert_eq!(parser.parse("x^-x").unwrap().to_aterm(), "Power(X(),Minus(X()))");
}

fn allowances() {
    let grammar = Grammar::from_text(WORDS);
    assert!(has(&grammar.check().unwrap(), "unreachable-sort"));
    assert!(!has(&grammar.allow("unreachable-sort").check().unwrap(), "unreachable-sort"));
    let commented = Grammar::from_text(format!("// spinney: allow(unreachable-sort)\n{WORDS}"));
    assert!(!has(&commented.check().unwrap(), "unreachable-sort"));
}

fn check() {
    let folder = tempfile::tempdir().unwrap();
    let save = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name)
    };
    let grammar = Grammar::new(save("Words.sdf3", WORDS));
    let corpus = save("words.txt", "===\nTwo\n===\na b\n---\nWords([\"a\",\"b\"])\n");
    let check = Check::new().file(save("sample", "ab c")).corpus(corpus);
    let warnings: Vec<Diagnostic> = check.run(&grammar).unwrap();
    let warning = warnings.iter().find(|warning| warning.kind() == "missing-restriction").unwrap();
    assert!(warning.notes().count() > 0 && warning.remedy().is_some());
    let added: Vec<String> = check.fix(&grammar).unwrap();
    assert_eq!(added.len(), 1);
    assert_eq!(grammar.parser().unwrap().parse("ab c").unwrap().to_aterm(), r#"Words(["ab","c"])"#);
}
