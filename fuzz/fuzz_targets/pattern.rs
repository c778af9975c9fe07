//! A pattern, a replacement and a text, with `§` between them. Whatever is rewritten must parse and keep its comments.

#![no_main]

use std::sync::LazyLock;

use spinney_build::Grammar;
use spinney_grammars::{go, lua, python314};
use spinney_search::Language;

static LANGUAGES: LazyLock<[Language; 4]> = LazyLock::new(|| {
    let sql = Grammar::from_text(include_str!("../../examples/g4/Query.g4")).parser().unwrap();
    [python314::parser().untyped(), go::parser().untyped(), lua::parser().untyped(), sql].map(Language::new)
});

/// The error of a pattern or of a replacement, as it is shown.
fn check(language: &Language, pattern: &str, replacement: &str, text: &str) -> Result<(), String> {
    let pattern = language.pattern(pattern).map_err(|error| error.to_string())?;
    assert!(!pattern.explain().is_empty());
    let rewrite = pattern.replace_with(replacement).map_err(|error| error.to_string())?;
    if let Ok(recovered) = language.parser().parse_recovering(text) {
        _ = pattern.find(recovered.tree());
    }
    let (Ok(old), Ok(result)) = (language.parser().parse(text), rewrite.apply(text)) else { return Ok(()) };
    language.parser().parse(result.text()).unwrap();
    for comment in old.comments().filter(|comment| !comment.text().contains('\n')) {
        assert!(result.text().contains(comment.text().trim_end()), "{comment:?} is not in {:?}", result.text());
    }
    let mut edits = spinney::Edits::new(text);
    result.changes().for_each(|(span, new)| edits.replace(span, new));
    assert_eq!(edits.apply().unwrap(), result.text());
    Ok(())
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    if let [language, pattern, replacement, text] = input.splitn(4, '§').collect::<Vec<_>>()[..] {
        _ = check(&LANGUAGES[language.len() % LANGUAGES.len()], pattern, replacement, text);
    }
});
