//! Parsers that are fed tokens.

use spinney::{Error, Event, Parser, Token};
use spinney_build::Lexer;

use crate::common::{bare, engines};

fn parsers() -> [Parser; 2] {
    let sections = r#"sorts N V context-free syntax Item* -> S  N "." -> Item {cons("Noun")}  V "!" -> Item {cons("Verb")}
        V "?" -> Item {cons("Ask")}  N "?" -> Item {cons("Wonder")}"#;
    engines(&bare(sections).lexer(Lexer::External))
}

/// Each character is a token, and a letter is a noun or a verb.
fn tokens<'a>(parser: &'a Parser, text: &'a str) -> impl Iterator<Item = Token> + 'a {
    text.char_indices().map(|(at, c)| {
        let names = if c.is_alphabetic() { vec!["N".to_owned(), "V".to_owned()] } else { vec![c.to_string()] };
        Token::any_of(names.iter().filter_map(|name| parser.token_kind(name)), at..at + 1)
    })
}

#[test]
fn the_parser_picks_among_a_tokens_kinds() {
    for parser in parsers() {
        let parse = |text| parser.parse_tokens(text, tokens(&parser, text));
        assert_eq!(parse("a.b!").unwrap().to_aterm(), r#"[Noun("a"),Verb("b")]"#);
        assert!(matches!(parse("a?"), Err(Error::Ambiguity(_))));
        assert!(matches!(parse("a.%"), Err(Error::Syntax(error)) if error.span() == (2..3)));
        assert!(matches!(parser.parse("a."), Err(Error::Usage(_))));
        let long = "a.b!".repeat(1000);
        assert_eq!(
            parser
                .parse_tokens(&long, tokens(&parser, &long))
                .unwrap()
                .root()
                .children()
                .next()
                .unwrap()
                .children()
                .len(),
            2000
        );
    }
}

#[test]
fn events_come_as_soon_as_one_reading_is_left() {
    let [parser, _] = parsers();
    let (mut push, mut log) = (parser.push_parser("a!b.").unwrap(), Vec::new());
    let describe = |event: Event<'_>| match event {
        Event::Shift { kind, span, .. } => {
            format!("{}{}", if Some(kind) == parser.token_kind("V") { "verb " } else { "" }, span.start)
        }
        Event::Reduce { production, .. } => production.constructor().unwrap_or(production.sort()).to_owned(),
        _ => unreachable!(),
    };
    for token in tokens(&parser, "a!b.") {
        push.feed(token, |event| log.push(describe(event))).unwrap();
        log.push("|".to_owned());
    }
    assert_eq!(push.finish(|event| log.push(describe(event))).unwrap().to_aterm(), r#"[Verb("a"),Noun("b")]"#);
    assert_eq!(log.join(" "), "| verb 0 1 | | Verb Item+ 2 3 | Noun Item+ S");
}

#[test]
fn an_error_stays() {
    let [parser, _] = parsers();
    let mut events = parser.event_parser().unwrap();
    let errors: Vec<_> = tokens(&parser, "a..a").map(|token| events.feed(token, |_| {}).err()).collect();
    assert_eq!(
        errors[2].as_ref().unwrap().to_string(),
        "offset 2: expected N, V or the end of the input, found another token"
    );
    assert_eq!((&errors[3], &events.finish(|_| {}).err()), (&errors[2], &errors[2]));
}

#[test]
fn spans_out_of_order_are_refused() {
    let [parser, _] = parsers();
    let token = |name, span| Token::new(parser.token_kind(name).unwrap(), span);
    assert!(matches!(parser.parse_tokens("a.", [token("N", 1..2), token(".", 0..1)]), Err(Error::Usage(_))));
    assert!(matches!(parser.parse_tokens("a.", [token("N", 0..1), token(".", 1..9)]), Err(Error::Usage(_))));
}

#[test]
fn tokens_are_repaired_too() {
    let ([parser, _], text) = (parsers(), "a.b.c.%%d.e.f.g");
    let recovered = parser.parse_tokens_recovering(text, tokens(&parser, text)).unwrap();
    assert_eq!(recovered.errors().iter().map(|error| error.position().unwrap().offset()).collect::<Vec<_>>(), [6, 15]);
    assert_eq!(recovered.tree().to_aterm().matches("Noun").count(), 7);
}
