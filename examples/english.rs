//! All the readings of a sentence, from a lexer that cannot tell a noun from a verb.
//!
//! `cargo run --example english -- "I saw a man in the park with a telescope"`

use spinney::Token;

use self::english::{Adjunct, NounPhrase, Sentence, TokenKind};

spinney::include_grammar!(english);

const SENTENCE: &str = "I saw a man in the park with a telescope";

fn words(text: &str) -> impl Iterator<Item = Token> {
    text.split_whitespace().map(move |word| {
        let kinds: &[TokenKind] = match word {
            "I" | "you" | "we" => &[TokenKind::Pronoun],
            "a" | "the" => &[TokenKind::Determiner],
            "in" | "on" | "with" => &[TokenKind::Preposition],
            "saw" | "man" | "park" | "watch" => &[TokenKind::Noun, TokenKind::Verb],
            _ => &[TokenKind::Noun],
        };
        let start = word.as_ptr() as usize - text.as_ptr() as usize;
        Token::any_of(kinds.iter().copied(), start..start + word.len())
    })
}

fn sentence(phrase: Sentence<'_>) -> String {
    match phrase {
        Sentence::Clause(clause) => {
            format!("{} {} {}", noun_phrase(clause.subject()), clause.verb(), noun_phrase(clause.object()))
        }
        Sentence::Circumstance(both) => format!("[{}] {}", sentence(both.sentence()), adjunct(both.adjunct())),
    }
}

fn noun_phrase(phrase: NounPhrase<'_>) -> String {
    match phrase {
        NounPhrase::Pronoun(_) | NounPhrase::Thing(_) => phrase.text().to_owned(),
        NounPhrase::Qualified(both) => format!("({} {})", noun_phrase(both.noun_phrase()), adjunct(both.adjunct())),
    }
}

fn adjunct(Adjunct::Adjunct(phrase): Adjunct<'_>) -> String {
    format!("{} {}", phrase.preposition(), noun_phrase(phrase.noun_phrase()))
}

fn readings(text: &str) -> Result<Vec<String>, spinney::Error> {
    let forest = english::parser().parse_tokens_forest(text, words(text))?;
    Ok(forest.trees().map(|tree| sentence(tree.root())).collect())
}

fn main() -> Result<(), spinney::Error> {
    let text = std::env::args().nth(1).unwrap_or_else(|| SENTENCE.to_owned());
    println!("{}", readings(&text)?.join("\n"));
    Ok(())
}

#[test]
fn the_sentence_has_five_readings() {
    let readings: std::collections::BTreeSet<String> = readings(SENTENCE).unwrap().into_iter().collect();
    assert_eq!(readings.len(), 5);
    assert!(readings.contains("[I saw (a man in the park)] with a telescope"));
}
