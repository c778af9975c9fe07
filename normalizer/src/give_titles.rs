//! Stores the names that a grammar gives its symbols for messages.

use std::collections::{BTreeMap, BTreeSet};

use spinney_front::{Diagnostic, Diagnostics, Kind, ast};
use spinney_tables::{Syntax, Title};

/// Of several for one symbol, that of the module nearest to the top holds.
pub(crate) fn run(syntax: &mut Syntax, titles: &[ast::Title], diagnostics: &mut Diagnostics) {
    if titles.is_empty() {
        return;
    }
    let names = syntax.symbols.iter().map(|symbol| &*symbol.name);
    let names: BTreeSet<&str> = names.flat_map(|name| [name, name.split("[[").next().unwrap_or(name)]).collect();
    let mut texts = BTreeMap::new();
    for ast::Title { symbol, text } in titles {
        let name = symbol.term.to_string();
        let warning = |message| {
            Diagnostic::warning(Kind::IgnoredDeclaration, message).label(symbol.span, "so this has no effect")
        };
        if !names.contains(&*name) {
            diagnostics.push(warning(format!("the grammar has no symbol `{name}`")).help("name a sort or a token"));
        } else if text.trim().is_empty() || text.contains(char::is_control) {
            diagnostics.push(
                warning(format!("the name of `{name}` is not one line of text"))
                    .help("write it like \"an expression\""),
            );
        } else {
            texts.entry(name).or_insert(text);
        }
    }
    syntax.titles =
        texts.iter().map(|(name, text)| Title { name: name.as_str().into(), text: text.as_str().into() }).collect();
}
