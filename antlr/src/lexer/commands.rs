//! What the commands after `->` do.

use spinney_front::foreign::{Command, Word};
use spinney_front::{Diagnostic, Kind};
use spinney_tables::{Effect, Fate, ModeId, Switch};

use crate::book::Book;
use crate::vocabulary::{TokenKind, Vocabulary};

/// That of a match of a token with some commands.
pub(super) fn effect(
    kind: TokenKind,
    commands: &[Command],
    book: &Book<'_>,
    vocabulary: &Vocabulary<'_>,
) -> Result<Effect, Diagnostic> {
    let mut effect = Effect { fate: Fate::Token(kind), hides: None, switches: Vec::new() };
    for Command { name, argument } in commands {
        match (name.text.as_str(), argument) {
            ("skip", None) => effect.fate = Fate::Skip,
            ("more", None) => effect.fate = Fate::More,
            ("type", Some(token)) => {
                let kind = vocabulary.names.get(token.text.as_str()).ok_or_else(|| unknown("token", token))?;
                effect.fate = Fate::Token(*kind);
            }
            ("channel", Some(channel)) => {
                effect.hides = Some(!["0", "DEFAULT_TOKEN_CHANNEL"].contains(&channel.text.as_str()));
            }
            ("mode", Some(other)) => effect.switches.push(Switch::Set(mode(other, book)?)),
            ("pushMode", Some(other)) => effect.switches.push(Switch::Push(mode(other, book)?)),
            ("popMode", None) => effect.switches.push(Switch::Pop),
            _ => {
                let help = "there are `skip`, `more`, `type(X)`, `channel(X)`, `mode(X)`, `pushMode(X)` and `popMode`";
                return Err(Diagnostic::error(Kind::Syntax, "this is no lexer command")
                    .label(name.span, "")
                    .help(help));
            }
        }
    }
    Ok(effect)
}

pub(super) fn mode_named(name: &str, book: &Book<'_>) -> Option<ModeId> {
    let names = ["DEFAULT_MODE"].iter().chain(&book.modes);
    (0..).zip(names).find(|&(number, &own)| own == name || name.parse() == Ok(number)).map(|(number, _)| ModeId(number))
}

fn mode(name: &Word, book: &Book<'_>) -> Result<ModeId, Diagnostic> {
    mode_named(&name.text, book).ok_or_else(|| unknown("mode", name))
}

fn unknown(what: &str, name: &Word) -> Diagnostic {
    Diagnostic::error(Kind::UndefinedRule, format!("the lexer has no {what} `{}`", name.text)).label(name.span, "")
}
