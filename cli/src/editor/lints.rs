//! The matches of a file of rules, as problems with quick fixes.

use spinney::Tree;
use spinney_lsp::internal::{Depth, Edit, Fix, Problem, Query};
use spinney_search::{Finding, Rules};

/// Each fix is checked by a parse of the whole text. These are the bytes for all of them.
const MOST_CHECKED: usize = 30 << 20;
/// The most characters of a replacement in the title of its fix.
const LONGEST_TITLE: usize = 60;

pub fn problems(rules: &Rules, query: &Query, tree: &Tree<'_>, depth: Depth) -> Vec<Problem> {
    let document = &query.document;
    let findings = match rules.find(tree) {
        Ok(findings) => findings,
        Err(error) => return vec![Problem::error(document.place(0..0), "limit", error.to_string())],
    };
    // A result cannot be checked while the text has a syntax error.
    let has_fixes =
        depth == Depth::Thorough && !tree.walk().nodes().any(|node| node.kind().is_leaf() && node.has_errors());
    let mut fixes_left = if has_fixes { 1 + MOST_CHECKED / tree.text().len().max(1) } else { 0 };
    let is_whole = |finding: &&Finding<'_>| !finding.found().whole().nodes().any(|node| node.has_errors());
    let problem = |finding: &Finding<'_>| {
        let rule = finding.rule();
        let is_fixed = fixes_left > 0 && rule.rewrite().is_some() && !query.is_cancelled();
        fixes_left -= usize::from(is_fixed);
        let fixes = is_fixed.then(|| fix(rules, query, tree, finding)).flatten().into_iter().collect();
        let problem = Problem::error(document.place(finding.found().span()), rule.name(), finding.message());
        Problem { is_error: rule.is_error(), fixes, ..problem }
    };
    findings.iter().filter(is_whole).map(problem).collect()
}

fn fix(rules: &Rules, query: &Query, tree: &Tree<'_>, finding: &Finding<'_>) -> Option<Fix> {
    let result = rules.fix(tree, finding)?;
    let found = finding.found().span();
    let changed = result.changes().map(|(span, _)| span).reduce(|first, last| first.start..last.end)?;
    let span = changed.start.min(found.start)..changed.end.max(found.end);
    let text = &result.text()[span.start..result.text().len() - (tree.text().len() - span.end)];
    let title = match text.trim() {
        "" => "Delete this".to_owned(),
        short if !short.contains('\n') && short.chars().count() <= LONGEST_TITLE => format!("Replace with `{short}`"),
        _ => format!("Apply the rule `{}`", finding.rule().name()),
    };
    Some(Fix { title, is_sure: true, edits: vec![Edit { place: query.document.place(span), text: text.to_owned() }] })
}
