//! pest's own interpreter is the judge of ours.

use pest::RuleType;
use pest::error::{Error, ErrorVariant};
use pest::iterators::Pairs;

use super::{Grammar, Rule, SDF2, SDF3};
use crate::syntax_error::offset;

/// Each node with its span; or where the error is, and what was expected there.
fn outcome<R: RuleType>(result: Result<Pairs<'_, R>, Error<R>>) -> Vec<String> {
    let name = |rule: &R| format!("{rule:?}").replace('"', "");
    let error = match result {
        Ok(pairs) => {
            return pairs.flatten().map(|pair| format!("{} {:?}", name(&pair.as_rule()), pair.as_span())).collect();
        }
        Err(error) => error,
    };
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else { panic!("{error}") };
    let mut expected: Vec<String> =
        positives.iter().map(|rule| format!("{} at {}", name(rule), offset(&error))).collect();
    expected.sort();
    expected
}

fn compare(ours: &Grammar, own_rules: &str, text: &str) {
    let source = [own_rules, include_str!("../modern/shared.pest"), include_str!("../escapes.pest")].concat();
    let (_, rules) = pest_meta::parse_and_optimize(&source).unwrap();
    let judge = pest_vm::Vm::new(rules);
    let cuts = text.char_indices().map(|(at, _)| at).step_by(text.len() / 40);
    for text in cuts.map(|cut| &text[..cut]).chain([text]) {
        assert_eq!(outcome(ours.parse(Rule::file, text)), outcome(judge.parse("file", text)), "{text}");
    }
}

#[test]
fn trees_and_errors_are_those_of_pest() {
    compare(&SDF2, include_str!("../modern/sdf2.pest"), include_str!("../../../grammars/sdf/BibTeX.sdf"));
    compare(&SDF3, include_str!("../modern/sdf3.pest"), include_str!("../../../grammars/sdf/Ml.sdf3"));
}
