//! Puts layout constraints on the productions that engines check them at.
//!
//! `align-list` becomes an `align` of the production that makes the list longer: of the list so far and the new item.

use spinney_front::ast::Attribute;
use spinney_front::{Diagnostic, Kind};
use spinney_tables::{Constraint, ProductionId, Shape, SymbolId, Syntax};

use crate::{Grammar, reachable};

pub(crate) fn run(grammar: &mut Grammar) -> Result<(), Diagnostic> {
    let Grammar { syntax, origins, .. } = grammar;
    for id in syntax.productions.ids() {
        for attribute in &origins[syntax.productions[id].origin].attributes {
            match attribute {
                Attribute::Constraint(constraint) => constrain(syntax, id, constraint.clone()),
                Attribute::IgnoreLayout => syntax.productions[id].ignores_layout = true,
                Attribute::AlignList(child) => {
                    let list = syntax.visible(&syntax.productions[id]).nth(*child as usize);
                    if let Some(list) = list {
                        align_list(syntax, list);
                    }
                }
                _ => {}
            }
        }
    }
    check_leaves(grammar)
}

fn constrain(syntax: &mut Syntax, id: ProductionId, constraint: Constraint) {
    let constraints = &mut syntax.productions[id].constraints;
    if !constraints.contains(&constraint) {
        constraints.push(constraint);
    }
}

fn align_list(syntax: &mut Syntax, list: SymbolId) {
    for id in syntax.symbols[list].productions.clone() {
        let children: Vec<SymbolId> = syntax.visible(&syntax.productions[id]).collect();
        let (Shape::ListMore, [shorter, added @ ..]) = (&syntax.productions[id].shape, &children[..]) else { continue };
        // `A*` is made of `A+`, and `A{3}` of `A{2}`.
        if *shorter != list {
            align_list(syntax, *shorter);
        }
        if !added.is_empty() {
            constrain(syntax, id, Constraint::aligning(0, added.len() as u32));
        }
    }
}

/// A token or a piece of layout has no children to measure.
fn check_leaves(grammar: &Grammar) -> Result<(), Diagnostic> {
    let syntax = &grammar.syntax;
    let inside = reachable(syntax, syntax.symbols.ids().filter(|&id| syntax.symbols[id].kind.is_leaf()));
    let mut measuring = syntax.productions.iter().filter(|own| !own.constraints.is_empty() || own.ignores_layout);
    let Some(production) = measuring.find(|production| inside[production.result]) else { return Ok(()) };
    let name = &syntax.symbols[production.result].name;
    let span = grammar.origins[production.origin].span.or(grammar.symbols[production.result].span);
    Err(Diagnostic::error(Kind::Unsupported, "layout constraints cannot look inside a token or inside layout")
        .label(span, format!("`{name}` is one of those, or is used in one"))
        .help("put the attribute on a context-free production around it"))
}
