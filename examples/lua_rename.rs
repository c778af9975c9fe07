//! Renames all variables of one name in a Lua file. Fields, labels, strings, comments and layout stay as they are.
//!
//! `cargo run --example lua_rename [FILE OLD NEW]`

use std::error::Error;
use std::ops::Range;

use spinney::{Edits, Node, Position};
use spinney_grammars::lua::{self, declared, parameters, statement, variable};

const SAMPLE: &str = include_str!("../grammars/samples/lua.txt");

/// The places where variables are declared or used.
fn variables(root: Node<'_>) -> Vec<Range<usize>> {
    let mut spans = Vec::new();
    spans.extend(root.descendants::<variable::Name>().map(|node| node.name_span()));
    spans.extend(root.descendants::<declared::Plain>().map(|node| node.name_span()));
    spans.extend(root.descendants::<declared::Qualified>().map(|node| node.name_span()));
    spans.extend(root.descendants::<parameters::Fixed>().flat_map(|node| node.names_spans()));
    spans.extend(root.descendants::<parameters::Variadic>().flat_map(|node| node.names_spans()));
    spans.extend(root.descendants::<statement::For>().map(|node| node.name_span()));
    spans.extend(root.descendants::<statement::ForIn>().flat_map(|node| node.names_spans()));
    spans.extend(root.descendants::<statement::LocalFunction>().map(|node| node.name_span()));
    // In `function a.b.c()`, only `a` is a variable.
    spans.extend(root.descendants::<statement::Function>().filter_map(|node| node.path_spans().next()));
    spans.extend(root.descendants::<statement::Method>().filter_map(|node| node.path_spans().next()));
    spans
}

fn rename(text: &str, old: &str, new: &str) -> Result<String, Box<dyn Error>> {
    let declaration = format!("local {new}");
    if !lua::parse(&declaration).is_ok_and(|tree| variables(tree.root_node()).first() == Some(&(6..declaration.len())))
    {
        return Err(format!("`{new}` is no name").into());
    }
    if [old, new].iter().any(|name| ["self", "_ENV"].contains(name)) {
        return Err("Lua itself declares `self` and `_ENV`".into());
    }
    let mut edits = Edits::new(text);
    for span in variables(lua::parse(text)?.root_node()) {
        match &text[span.clone()] {
            name if name == old => edits.replace(span, new),
            name if name == new => return Err(format!("{}: `{new}` is taken", Position::of(text, span.start)).into()),
            _ => {}
        }
    }
    Ok(edits.apply()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let renamed = match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [] => rename(SAMPLE, "Stack", "Pile")?,
        [file, old, new] => rename(&std::fs::read_to_string(file)?, old, new)?,
        _ => return Err("give a file, the old name and the new one".into()),
    };
    print!("{renamed}");
    Ok(())
}

#[test]
fn only_variables_are_renamed() {
    let text = "function n.n( n,... ) -- n\n  for k,n in n:n{n=n} do goto n end --[[n]] return 'n' end";
    let expected = "function xy.n( xy,... ) -- n\n  for k,xy in xy:n{n=xy} do goto n end --[[n]] return 'n' end";
    assert_eq!(rename(text, "n", "xy").unwrap(), expected);
    assert_eq!(rename(text, "n", "k").unwrap_err().to_string(), "2:7: `k` is taken");
    assert!(rename(text, "n", "end").is_err() && rename(text, "n", "a, b").is_err());
}
