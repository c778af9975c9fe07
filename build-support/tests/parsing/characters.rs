//! Escapes, Unicode properties and letter case.

use spinney_build::{Grammar, Rule, Rules, Symbol};

use crate::common::{bare, engines, warnings};

fn token(symbols: &str) -> Grammar {
    bare(&format!("lexical syntax {symbols} -> S"))
}

/// Both engines accept the first words, and refuse the others.
#[track_caller]
fn matches(grammar: &Grammar, accepted: &str, refused: &str) {
    for parser in engines(grammar) {
        let words = accepted.split_whitespace().chain(refused.split_whitespace());
        assert_eq!(words.filter(|word| parser.parse(word).is_ok()).collect::<Vec<_>>().join(" "), accepted);
    }
}

#[test]
fn a_hexadecimal_escape_is_its_character() {
    matches(&token(r"[\x41-\x5a\u03b1-\u{3b3}\u{1F600}]"), "A Z α γ 😀", "1 a x u δ");
    let literals = token(r#""\x414\u03b1f\u{1F600}\\x41" '\x41\u03b1'"#);
    matches(&literals, r"A4αf😀\x41aΑ", r"A4αf😀AaΑ");
    assert_eq!(warnings(&literals), [""; 0]);
    let classic = r#"sorts W S lexical syntax [\x41-\x43\p{Greek}]+ -> W context-free syntax "\u0021" W -> S"#;
    matches(&Grammar::from_text(classic), "!ABλ", "!x");
}

#[test]
fn a_class_takes_unicode_properties() {
    matches(&token(r"[\p{XID_Start}\_] [\p{XID_Continue}]*"), "_a größe λ2 変数 𐐀", "2a a-b 😀");
    matches(&token(r"[\p{L}] / [\p{Script=Greek}\p{Lu}]"), "a я", "A λ 1");
    matches(&token(r"[\P{Nd}]"), "a ² é", "1 ٣");
}

#[test]
fn only_a_class_that_may_be_for_bytes_takes_in_all_above() {
    matches(&token(r"[\x80-\xff]"), "é λ", "a");
    matches(&token(r"[\u{80}-\u{2ff}]"), "é", "λ");
    matches(&token(r"[\u0080-\u00bf] \/ [\u00c0-\u00ff]"), "é", "λ");
    let latin = Rules::new("S").rule(Rule::lexical("S", [Symbol::chars([' '..='ÿ'])]));
    matches(&Grammar::from_rules(&latin), "a é", "λ");
}

#[test]
fn any_other_escaped_letter_is_itself_with_a_warning() {
    let grammar = token(r#"[\d\x4] "\q\u12\p{L}" [\n\t\r\TOP\-]?"#);
    matches(&grammar, "dqu12p{L} xqu12p{L} 4qu12p{L}", "1qu12p{L}");
    assert_eq!(warnings(&grammar), ["odd-character"; 5]);
}

#[test]
fn letter_case_follows_simple_folding() {
    matches(&token("'ΤΕΛΟΣ'"), "τελος τελοσ Τελος", "ΤΕΛΟ");
    matches(&token("'straße'"), "STRAẞE Straße", "STRASSE ſtraße");
    matches(&token("'ǆµ'"), "ǅμ ǄΜ", "dµ");
    matches(&token("'ki'"), "KI", "\u{212a}i kı kİ");
}
