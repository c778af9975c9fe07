//! Input from a lexer of one's own.

use spinney::{Event, EventParser, PushParser, Token};

use crate::settings::{self, TokenKind};

const TEXT: &str = "a=1;";
const TREE: &str = r#"Settings([Setting("a",Number("1"))])"#;

fn tokens() -> Vec<Token> {
    vec![
        Token::any_of([TokenKind::Name, TokenKind::Number], 0..1),
        Token::new(TokenKind::Eq, 1..2),
        Token::new(settings::parser().token_kind("Number").unwrap(), 2..3),
        Token::new(TokenKind::Semicolon, 3..4),
    ]
}

pub fn run() {
    let parser = settings::parser();
    assert_eq!(settings::parse(TEXT, tokens()).unwrap().to_aterm(), TREE);
    assert_eq!(parser.parse_tokens(TEXT, tokens()).unwrap().to_aterm(), TREE);
    assert_eq!(parser.parse_tokens_forest(TEXT, tokens()).unwrap().to_aterm().unwrap(), TREE);
    assert_eq!(parser.parse_tokens_recovering("?", [Token::invalid(0..1)]).unwrap().errors().len(), 1);

    let (mut shifts, mut constructors) = (Vec::new(), Vec::new());
    let mut note = |event: Event<'_>| match event {
        Event::Shift { kind, span, .. } => shifts.push((TokenKind::of(kind), span)),
        Event::Reduce { production, .. } => constructors.extend(production.constructor().map(str::to_owned)),
        _ => {}
    };
    let mut push: PushParser<'_, settings::starts::Settings> = parser.push_parser(TEXT).unwrap();
    let mut events: EventParser = parser.event_parser().unwrap();
    tokens().into_iter().for_each(|token| push.feed(token, &mut note).unwrap());
    assert_eq!(push.finish(&mut note).unwrap().to_aterm(), TREE);
    tokens().into_iter().for_each(|token| events.feed(token, &mut note).unwrap());
    events.finish(&mut note).unwrap();
    assert_eq!((shifts.len(), &shifts[1]), (8, &(Some(TokenKind::Eq), 1..2)));
    assert_eq!(constructors, ["Number", "Setting", "Settings"].repeat(2));
}
