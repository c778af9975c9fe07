//! Real files of Java, Lua and Python with seeded slips: what the error says, and what recovery keeps.

mod slips;
mod survival;

use fastrand::Rng;
use spinney::{Error, Parser};

use self::slips::{DAMAGES, DENSE_DAMAGES, Draw, Slip, apply, tokens};
use self::survival::{Tally, of_peer, of_spinney};
use super::python;
use crate::{Result, inputs};

/// How many files of each language are damaged, and the most bytes of one.
const FILES: usize = 250;
const LARGEST: usize = 60_000;
/// How many of them get a slip in every line.
const DENSE_FILES: usize = 40;

struct Language {
    name: &'static str,
    parser: Parser,
    peer: tree_sitter::Language,
    files: Vec<String>,
}

fn languages() -> Result<[Language; 3]> {
    let sample = |name, parser: Parser, peer: tree_sitter::Language, mut files: Vec<String>| {
        Rng::with_seed(1).shuffle(&mut files);
        files.retain(|file| (500..LARGEST).contains(&file.len()) && parser.parse(file).is_ok());
        files.truncate(FILES);
        Language { name, parser, peer, files }
    };
    let own = |file: &str| spinney_build::Grammar::new(inputs::home().join("../grammars/sdf").join(file)).parser();
    let lua = inputs::lua()?.0.into_iter().map(|(_, text)| text).collect();
    let python = python::library(python::OLD)?.into_iter().map(|file| file.text).collect();
    Ok([
        sample("Java", inputs::java_grammar()?.parser()?, tree_sitter_java::LANGUAGE.into(), inputs::swing()?.0),
        sample("Lua", own("Lua.sdf3")?, tree_sitter_lua::LANGUAGE.into(), lua),
        sample("Python", own("Python.sdf3")?, tree_sitter_python::LANGUAGE.into(), python),
    ])
}

impl Language {
    /// Draws slips until they break the file. A few files are too plain for that.
    fn damage(&self, file: &str, mut draw: impl FnMut() -> Option<Vec<Slip>>) -> Option<(Vec<Slip>, String)> {
        let damaged = (0..50).filter_map(|_| draw()).map(|slips| (apply(file, &slips), slips));
        let mut broken = damaged.filter(|(text, _)| matches!(self.parser.parse(text), Err(Error::Syntax(_))));
        broken.next().map(|(text, slips)| (slips, text))
    }
}

/// Whether the error names a token that was deleted.
pub fn messages() -> Result {
    let groups: [&[&str]; 2] = [&[";", ")"], &["]", "}", ",", ":", "end", "then", "do"]];
    for language in languages()? {
        for group in groups {
            let (mut rng, mut total, mut named, mut first) = (Rng::with_seed(1), 0, 0, 0);
            for file in &language.files {
                let mut spans = tokens(language.parser.parse(file)?.root_node());
                spans.retain(|span| group.contains(&&file[span.clone()]));
                let draw = || Some(vec![Slip::deletion(file, rng.choice(&spans)?.clone())]);
                let Some((slips, text)) = language.damage(file, draw) else { continue };
                let Err(Error::Syntax(error)) = language.parser.parse(&text) else { continue };
                let (token, message) = (format!("`{}`", &file[slips[0].span.clone()]), error.message());
                let expected = message.rsplit_once(", found ").map_or("", |(expected, _)| expected);
                total += 1;
                named += usize::from(expected.contains(&token));
                first += usize::from(expected.starts_with(&format!("expected {token}")));
            }
            let group = group.join(" ");
            println!(
                "{}, one of `{group}` deleted in {total} files: named in {named}, and first in {first}",
                language.name
            );
        }
    }
    Ok(())
}

/// How much of the tree outside the damage is the same after recovery.
pub fn survival() -> Result {
    compare(&DAMAGES, FILES)
}

/// The same for texts that are damaged all through.
pub fn every_line() -> Result {
    compare(&DENSE_DAMAGES, DENSE_FILES)
}

fn compare(damages: &[(&str, Draw)], files: usize) -> Result {
    for language in languages()? {
        let mut peer = tree_sitter::Parser::new();
        peer.set_language(&language.peer)?;
        for (name, draw) in damages {
            let (mut rng, mut own, mut other) = (Rng::with_seed(1), Tally::default(), Tally::default());
            for file in language.files.iter().take(files) {
                let tree = language.parser.parse(file)?;
                let spans = tokens(tree.root_node());
                let Some((slips, text)) = language.damage(file, || draw(file, &spans, &mut rng)) else { continue };
                let recovered = own.timed(|| language.parser.parse_recovering(&text))?;
                own.add(&of_spinney(&tree), &of_spinney(recovered.tree()), &slips);
                let before = peer.parse(file, None).ok_or("no tree")?;
                let after = other.timed(|| peer.parse(&text, None)).ok_or("no tree")?;
                other.add(&of_peer(&before), &of_peer(&after), &slips);
            }
            println!("{}, {name}\n  spinney      {own}\n  tree-sitter  {other}", language.name);
        }
    }
    Ok(())
}
