//! Feeds a parser from a `logos` lexer: all at once for a tree, and token by token for events.
//!
//! `cargo run --example logos`

use logos::Logos;
use spinney::{Event, Token};

use self::settings::{Setting, Settings, TokenKind, Value};

spinney::include_grammar!(settings);

const TEXT: &str = "width = 80; margins = [1, [2, 3]];";

#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum Lexeme {
    #[regex("[a-z]+", |_| TokenKind::Name)]
    #[regex("[0-9]+", |_| TokenKind::Number)]
    #[token("=", |_| TokenKind::Eq)]
    #[token(";", |_| TokenKind::Semicolon)]
    #[token(",", |_| TokenKind::Comma)]
    #[token("[", |_| TokenKind::LBracket)]
    #[token("]", |_| TokenKind::RBracket)]
    Of(TokenKind),
}

fn tokens(text: &str) -> impl Iterator<Item = Token> {
    Lexeme::lexer(text).spanned().map(|(lexeme, span)| match lexeme {
        Ok(Lexeme::Of(kind)) => Token::new(kind, span),
        Err(()) => Token::invalid(span),
    })
}

fn sum(value: Value<'_>) -> f64 {
    match value {
        Value::Number(number) => number.text().parse().unwrap_or_default(),
        Value::List(list) => list.values().map(sum).sum(),
    }
}

fn sums(text: &str) -> Result<Vec<String>, spinney::Error> {
    let tree = settings::parse(text, tokens(text))?;
    let Settings::Settings(all) = tree.root();
    Ok(all.settings().map(|Setting::Setting(setting)| format!("{} {}", setting.name(), sum(setting.value()))).collect())
}

/// Needs no more memory for a million settings than for one.
fn count(text: &str) -> Result<usize, spinney::Error> {
    let (mut parser, mut count) = (settings::parser().event_parser()?, 0);
    let mut on_event = |event: Event<'_>| {
        if let Event::Reduce { production, .. } = event {
            count += usize::from(production.constructor() == Some("Setting"));
        }
    };
    for token in tokens(text) {
        parser.feed(token, &mut on_event)?;
    }
    parser.finish(on_event)?;
    Ok(count)
}

fn main() -> Result<(), spinney::Error> {
    println!("{} settings: {}", count(TEXT)?, sums(TEXT)?.join(", "));
    Ok(())
}

#[test]
fn both_interfaces_read_the_tokens() {
    assert_eq!(sums(TEXT).unwrap(), ["width 80", "margins 6"]);
    assert_eq!(count(TEXT).unwrap(), 2);
    assert!(sums("a = ?;").unwrap_err().to_string().starts_with("1:5: expected Number or `[`, found `?`"));
}
