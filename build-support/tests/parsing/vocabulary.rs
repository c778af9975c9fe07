//! Grammars with thousands of keywords.

use crate::common::{check, forks, grammar, refusal};

/// `ka`, `kb`, and so on, with the digits of the number as letters.
fn keyword(number: usize) -> String {
    let letter = |digit: char| char::from(b'a' + digit as u8 - b'0');
    format!("k{}end", number.to_string().chars().map(letter).collect::<String>())
}

#[test]
fn six_thousand_reserved_words_are_tokens_of_one_stack() {
    let production = |number| {
        let word = keyword(number);
        format!(
            r#" context-free syntax "{word}" Id ";" -> T {{cons("K{number}")}}
                lexical syntax "{word}" -> Id {{reject}}  lexical restrictions "{word}" -/- [a-z]"#
        )
    };
    let productions: String = (0..6000).map(production).collect();
    let commands = grammar(&format!(r#"context-free syntax T* -> S  Id ";" -> T {productions}"#));
    let (first, last) = (keyword(0), keyword(5999));
    let text = format!("{first} a; {last}s; {last} b;");
    let tree = format!(r#"[K0("a"),"{last}s",K5999("b")]"#);
    check(&commands, &[(&text, &[&tree]), (&format!("{first} {last};"), &[])]);
    assert_eq!(forks(&commands, &text), 0);
    assert_eq!(refusal(&commands, "a; 1"), "1:4: expected T or the end of the input, found `1`");
}

#[test]
fn keywords_that_share_a_column_can_be_in_conflict() {
    let productions: String =
        (0..1100).map(|number| format!(r#" "{}" -> Word {{cons("K{number}")}}"#, keyword(number))).collect();
    let optional = grammar(&format!(
        r#"context-free syntax Word "!" -> S  Sign? Word "?" -> S {{cons("Ask")}}  "-" -> Sign {productions}"#
    ));
    let word = keyword(1099);
    check(&optional, &[(&format!("{word}!"), &["K1099()"]), (&format!("{word}?"), &["Ask(None(),K1099())"])]);
}
