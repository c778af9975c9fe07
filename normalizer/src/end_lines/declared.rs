//! Finds the tokens that `line-end` names.

use std::collections::BTreeSet;

use spinney_front::ast::{self, Level, LineEnds, Sections, Term};
use spinney_front::{Diagnostic, Diagnostics, Kind};
use spinney_tables::{CharClass, IdVec, SymbolId};

use super::Role;
use crate::Grammar;

/// How many sorts and alternatives may lie between a token and the triggers that it is one of.
const DEEPEST: usize = 8;

/// A terminator that has no production is a token that only a line end can be.
pub(crate) fn define_terminator(sections: &mut Sections) {
    let Some(LineEnds { terminator, span, .. }) = sections.line_ends.first() else { return };
    let is_defined = sections.productions.iter().any(|(_, production)| production.result.term == terminator.term);
    if matches!(terminator.term, Term::Sort(_)) && !is_defined {
        let symbols = vec![ast::Symbol::new(Term::Class(CharClass::default()), *span)];
        let production = ast::Production {
            symbols,
            result: terminator.clone(),
            attributes: Vec::new(),
            template: None,
            span: *span,
        };
        sections.productions.push((Level::Lexical, production));
    }
}

pub(super) fn roles(
    grammar: &Grammar,
    options: &[LineEnds],
    diagnostics: &mut Diagnostics,
) -> Result<IdVec<SymbolId, Role>, Diagnostic> {
    let terminator = &options[0].terminator;
    if let Some(other) = options.iter().find(|other| other.terminator.term != terminator.term) {
        let error = Diagnostic::error(Kind::Unsupported, "a line end can stand for only one terminator");
        return Err(error
            .label(other.terminator.span, "")
            .label(terminator.span, "this is the first")
            .help("name the same in both"));
    }
    let triggers: Vec<&ast::Symbol> = options.iter().flat_map(|option| &option.triggers).collect();
    let syntax = &grammar.syntax;
    let phrases = syntax.productions.iter().filter(|production| !syntax.symbols[production.result].kind.is_leaf());
    let is_token = |id: &SymbolId| syntax.symbols[*id].kind.is_token();
    let tokens: BTreeSet<SymbolId> =
        phrases.flat_map(|production| production.symbols.iter().copied()).filter(is_token).collect();
    let is_trigger = |id: SymbolId| triggers.iter().any(|trigger| trigger.term == grammar.symbols[id].term);
    let mut roles = syntax.symbols.parallel(Role::Plain);
    let mut used = BTreeSet::new();
    let mut mixed = BTreeSet::new();
    for token in tokens {
        let sides = sides(grammar, token, &is_trigger, DEEPEST);
        if grammar.symbols[token].term == terminator.term {
            roles[token] = Role::Terminator;
        } else if sides.iter().all(|&side| is_trigger(side)) {
            roles[token] = Role::Trigger;
            used.extend(sides.iter().map(|&side| &grammar.symbols[side].term));
        } else if let Some(&side) = sides.iter().find(|&&side| is_trigger(side)) {
            used.insert(&grammar.symbols[side].term);
            if mixed.insert(&grammar.symbols[token].term) {
                diagnostics.push(partly_a_trigger(grammar, token, side).label(options[0].span, ""));
            }
        }
    }
    let help = "name a literal or a lexical sort that stands in a context-free production";
    if !roles.contains(&Role::Terminator) {
        let error = Diagnostic::error(Kind::Unsupported, format!("the terminator `{}` is no token", terminator.term));
        return Err(error.label(terminator.span, "").help(help));
    }
    for stranger in triggers.iter().filter(|trigger| !used.contains(&trigger.term)) {
        let message = format!("`{}` is no token after which a line could end", stranger.term);
        diagnostics.push(
            Diagnostic::warning(Kind::IgnoredDeclaration, message)
                .label(stranger.span, "so this has no effect")
                .help(help),
        );
    }
    Ok(roles)
}

/// What a token is one of, as far down as triggers: for `Step = "++" | "--"` those two. Else just itself.
fn sides(grammar: &Grammar, token: SymbolId, is_trigger: &dyn Fn(SymbolId) -> bool, depth: usize) -> Vec<SymbolId> {
    let productions = grammar.syntax.productions_of(token).filter(|production| !production.reject);
    let is_choice =
        productions.clone().count() > 0 && productions.clone().all(|production| production.symbols.len() == 1);
    if depth == 0 || is_trigger(token) || !is_choice {
        return vec![token];
    }
    productions.flat_map(|production| sides(grammar, production.symbols[0], is_trigger, depth - 1)).collect()
}

fn partly_a_trigger(grammar: &Grammar, token: SymbolId, side: SymbolId) -> Diagnostic {
    let [token, side] = [token, side].map(|symbol| &grammar.syntax.symbols[symbol].name);
    Diagnostic::warning(
        Kind::IgnoredDeclaration,
        format!("a line end after `{token}` stays layout, also where that is `{side}`"),
    )
    .help(format!("name `{token}` too, or give `{side}` a token of its own"))
}
