//! Files of rules for Python, whose examples are run.

#![no_main]

use std::sync::LazyLock;

use spinney_grammars::python314;
use spinney_search::{Language, Rules};

static PYTHON: LazyLock<Language> = LazyLock::new(|| Language::new(python314::parser()));

const TEXT: &str = "def f(a, b):\n    if len(a) == 0:  # none\n        print(a, b)\n    return [x for x in b]\n";

libfuzzer_sys::fuzz_target!(|text: &str| {
    let rules = match Rules::new(&PYTHON, text) {
        Ok(rules) => rules,
        Err(error) => return assert!(text.get(error.span()).is_some() && !error.to_string().is_empty()),
    };
    rules.iter().for_each(|rule| drop(rule.test()));
    let tree = python314::parse(TEXT).unwrap();
    rules.find(&tree).iter().flatten().for_each(|finding| drop(finding.message()));
    rules.apply(TEXT).iter().for_each(|result| drop(python314::parse(result.text()).unwrap()));
});
