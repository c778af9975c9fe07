//! JSON, from text and from tokens.

use logos::Logos;
use spinney::Token;

use crate::measure::race;
use crate::{Result, inputs, readers};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    pub from_text,
    "/json.rs"
);
lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    from_tokens,
    "/json_logos.rs"
);
spinney::include_grammar!(json_tokens);

#[derive(pest_derive::Parser)]
#[grammar = "../peers/json.pest"]
pub struct Pest;

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\n\r]+")]
pub enum Lexeme {
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
}

impl From<Lexeme> for spinney::TokenKind {
    fn from(lexeme: Lexeme) -> Self {
        macro_rules! alike {
            ($($name:ident)*) => { match lexeme { $(Lexeme::$name => json_tokens::TokenKind::$name.into(),)* } };
        }
        alike!(LBrace RBrace LBracket RBracket Comma Colon True False Null String Number)
    }
}

pub fn files() -> Result<[(&'static str, String); 2]> {
    Ok([("iso_639-3.json", inputs::languages()?), ("numbers", inputs::numbers())])
}

pub fn text() -> Result {
    for (name, text) in files()? {
        readers::race(name, &[text], 41, &["Json", "LALRPOP", "pest", "serde_json", "sonic-rs"])?;
    }
    Ok(())
}

pub fn tokens() -> Result {
    let lalrpop = from_tokens::ValueParser::new();
    for (name, text) in files()? {
        let lexemes = || Lexeme::lexer(&text).spanned().map(|(lexeme, span)| (lexeme.unwrap(), span));
        race(
            &format!("{name}, lexing with logos included"),
            text.len(),
            41,
            &mut [
                ("spinney", &mut || {
                    drop(json_tokens::parse(&text, lexemes().map(|(lexeme, span)| Token::new(lexeme, span))).unwrap())
                }),
                ("LALRPOP", &mut || {
                    drop(lalrpop.parse(&text, lexemes().map(|(lexeme, span)| (span.start, lexeme, span.end))).unwrap())
                }),
            ],
        );
    }
    const COUNT: usize = 100_000_000;
    let flat = || {
        let mut parser = json_tokens::parser().event_parser().unwrap();
        let kind = |at| {
            if at == 0 {
                Lexeme::LBracket
            } else if at == COUNT {
                Lexeme::RBracket
            } else {
                [Lexeme::Comma, Lexeme::Null][at % 2]
            }
        };
        (0..=COUNT).for_each(|at| parser.feed(Token::new(kind(at), at..at + 1), |_| {}).unwrap());
        parser.finish(|_| {}).unwrap();
    };
    let mut memory = 0;
    let time = crate::measure::seconds(|| memory = crate::measure::allocations(flat).0);
    println!("100 million tokens pushed without a tree: {time:.1} s, {memory} bytes at most");
    Ok(())
}
