//! Decides whether C's `a * b;` declares or multiplies, by the typedefs seen so far.
//!
//! `cargo run --example typedefs`

use std::collections::HashSet;

use spinney::{Fold, ForestNode, Reading};

spinney::include_grammar!(typedefs);

const TEXT: &str = "a * b; typedef int a; a * b; c * d;";

/// A fold goes from left to right, so at each statement this knows the typedefs before it.
#[derive(Default)]
struct Resolver<'forest> {
    types: HashSet<&'forest str>,
}

impl<'forest> Fold<'forest> for Resolver<'forest> {
    /// What each statement inside a node turned out to be.
    type Value = Vec<String>;

    fn leaf(&mut self, _: ForestNode<'forest>) -> Vec<String> {
        Vec::new()
    }

    fn reading(&mut self, reading: &Reading<'forest>, children: &[&Vec<String>]) -> Option<Vec<String>> {
        let text = reading.node().text();
        match reading.constructor() {
            Some("Named") if !self.types.contains(text) => None,
            Some("Variable") if self.types.contains(text) => None,
            Some(kind @ ("Typedef" | "Declaration" | "Evaluation")) => {
                self.types.extend(reading.children().nth(2).filter(|_| kind == "Typedef").map(|name| name.text()));
                Some(vec![format!("{kind}: {text}")])
            }
            _ => Some(children.iter().flat_map(|child| child.iter().cloned()).collect()),
        }
    }

    /// A name is a type or a variable, so the vetoes leave one reading at most.
    fn choose(&mut self, _: ForestNode<'forest>, mut values: Vec<Vec<String>>) -> Option<Vec<String>> {
        values.pop()
    }
}

fn resolve(text: &str) -> Result<Vec<String>, Box<dyn std::error::Error>> {
    let forest = typedefs::parser().parse_forest(text)?;
    Ok(forest.fold(&mut Resolver::default()).ok_or("a type is used as a variable, or a variable as a type")?)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("{}", resolve(TEXT)?.join("\n"));
    Ok(())
}

#[test]
fn a_typedef_changes_only_what_follows_it() {
    assert_eq!(
        resolve(TEXT).unwrap(),
        ["Evaluation: a * b;", "Typedef: typedef int a;", "Declaration: a * b;", "Evaluation: c * d;"]
    );
    assert!(resolve("a b;").is_err());
}
