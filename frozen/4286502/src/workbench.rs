//! `spinney-workbench`.

use std::time::Duration;

use spinney_build::Grammar;
use spinney_workbench::{AmbiguitySearch, Corpus, Error, Finding, Findings, Format, Inspection, Report, View};

use crate::{sums, SUMS};

pub fn run() {
    let grammar = Grammar::from_text(SUMS);
    let search = AmbiguitySearch::new().seed(1).time(Duration::from_secs(60)).sentences(200);
    let findings: Findings = search.run(&grammar).unwrap();
    let finding: &Finding = &findings.ambiguous()[0];
    assert!(findings.accepted() > 0);
    assert_eq!((finding.sentence().len(), finding.error().sort()), (5, "Sum"));

    let listings = [View::Bnf, View::Yacc, View::Sets, View::Table, View::Conflicts].map(|view| (view, Format::Text));
    let graphs = [View::Graph, View::Modules, View::Nfa, View::Dfa].map(|view| (view, Format::Dot));
    for (view, format) in listings.into_iter().chain(graphs).chain([(View::Graph, Format::Svg)]) {
        assert!(Inspection::new(view).format(format).run(&grammar).unwrap().contains("Sum"));
        let json = Inspection::new(view).format(Format::Json).run(&grammar).unwrap();
        serde_json::from_str::<serde_json::Value>(&json).unwrap();
    }
    assert!(Inspection::new(View::Table).state(0).run(&grammar).is_ok());
    assert!(matches!(Inspection::new(View::Bnf).sort("Absent").run(&grammar), Err(Error::Other(_))));
    assert!(matches!(Inspection::new(View::Bnf).run(&Grammar::from_text("module")), Err(Error::Grammar(_))));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sums.txt");
    std::fs::write(&path, "===\nTwice\n===\na+b+c\n---\nambiguous 2\n\n===\nStale\n===\na\n---\nerror\n").unwrap();
    let counts = |report: Report| (report.passed(), report.failed(), report.updated());
    assert_eq!(counts(Corpus::new([&path]).run(&sums()).unwrap()), (1, 1, 0));
    assert_eq!(counts(Corpus::new([&path]).filter("Stale").update(&sums()).unwrap()), (0, 0, 1));
    assert_eq!(counts(Corpus::new([folder.path()]).run(&sums()).unwrap()), (2, 0, 0));
}
