//! Owned syntax trees and the printer, on real files.

use std::time::Instant;

use spinney::{Ast, Error, Node, Parser, Printer};
use spinney_grammars::{bibtex, json, lua, python};

use crate::measure::race;
use crate::rows::{self, python as library};
use crate::{Result, inputs};

pub fn owned() -> Result {
    let (files, _) = inputs::lua()?;
    let texts = || files.iter().map(|(_, text)| text.as_str());
    println!(
        "{} of {} Lua files are too deep",
        texts().filter(|text| lua::ast::parse(text).is_err()).count(),
        files.len()
    );
    race(
        "Lua, to an owned tree",
        texts().map(str::len).sum(),
        7,
        &mut [
            ("spinney", &mut || texts().for_each(|text| drop(lua::ast::parse(text)))),
            ("full_moon", &mut || texts().for_each(|text| drop(full_moon::parse(text)))),
        ],
    );
    let lalrpop = rows::json::from_text::ValueParser::new();
    for (name, text) in rows::json::files()? {
        race(
            &format!("{name}, to an owned tree"),
            text.len(),
            41,
            &mut [
                ("spinney", &mut || drop(json::ast::parse(&text).unwrap())),
                ("LALRPOP", &mut || drop(lalrpop.parse(&text).unwrap())),
            ],
        );
    }
    Ok(())
}

pub fn speed() -> Result {
    let (files, _) = inputs::lua()?;
    let texts = || files.iter().map(|(_, text)| text.as_str());
    let (printer, mut peer) = (lua::printer(), tree_sitter::Parser::new());
    peer.set_language(&tree_sitter_lua::LANGUAGE.into())?;
    race(
        "Lua, formatted and checked; the peer only parses",
        texts().map(str::len).sum(),
        9,
        &mut [
            ("spinney", &mut || texts().for_each(|text| drop(printer.format(text)))),
            ("tree-sitter", &mut || texts().for_each(|text| drop(peer.parse(text, None)))),
        ],
    );
    Ok(())
}

pub fn corpora() -> Result {
    let lua_files = inputs::lua()?.0.into_iter().map(|(path, text)| (path.display().to_string(), text));
    corpus("Lua", &lua_files.collect::<Vec<_>>(), &lua::parser(), &lua::printer(), lua::ast::parse)?;

    let mut bibliographies = Vec::new();
    for path in inputs::bibliographies()? {
        let text = inputs::read(&path)?;
        bibliographies.extend(bibtex::parse(&text).is_ok().then(|| (path.display().to_string(), text.clone())));
    }
    corpus("BibTeX", &bibliographies, &bibtex::parser(), &bibtex::printer(), bibtex::ast::parse)?;

    let files: Vec<(String, String)> =
        library::library(library::OLD)?.into_iter().map(|file| (file.path, file.text)).collect();
    let formatted = corpus("Python", &files, &python::parser(), &python::printer(), python::ast::parse)?;
    let pairs: Vec<(&String, &String)> = files.iter().map(|(_, text)| text).zip(&formatted).collect();
    let alike: Vec<bool> =
        serde_json::from_slice(&library::ask_python(library::OLD, "alike", &serde_json::to_vec(&pairs)?)?)?;
    files.iter().zip(&alike).filter(|(_, is_alike)| !**is_alike).for_each(|(file, _)| println!("{}: differs", file.0));
    println!(
        "  `ast.dump` and the comments of `tokenize` are the same for {}",
        alike.iter().filter(|&&own| own).count()
    );
    Ok(())
}

/// Formats each file, and prints its owned tree. Returns the formatted texts, an empty one where that failed.
fn corpus<S, T: Ast + PartialEq>(
    name: &str,
    files: &[(String, String)],
    parser: &Parser<S>,
    printer: &Printer,
    read: fn(&str) -> std::result::Result<T, Error>,
) -> Result<Vec<String>> {
    let essence = |text: &str| {
        let tree = parser.parse(text).ok()?;
        // Python's line ends are tokens, and the formatter adds and drops some.
        let is_solid = |node: Node<'_>| node.children().len() == 0 && !node.text().trim().is_empty();
        let nodes = tree.walk().nodes().filter(|node| node.walk().nodes().any(is_solid));
        let name = |node: Node<'_>| {
            node.constructor().or((node.children().len() == 0).then(|| node.text())).map(str::to_owned)
        };
        Some((
            nodes.map(name).collect::<Vec<_>>(),
            tree.comments().map(|comment| comment.text().to_owned()).collect::<Vec<_>>(),
        ))
    };
    let (mut kept, mut settled, mut comments, mut printed, mut deep) = (0, 0, 0, 0, 0);
    let (mut results, mut formatting, mut printing) = (Vec::new(), 0.0, 0.0);
    for (path, text) in files {
        let started = Instant::now();
        let result = printer.format(text).inspect_err(|error| println!("{path}:{error}")).unwrap_or_default();
        formatting += started.elapsed().as_secs_f64();
        let before = essence(text).ok_or("a file does not parse")?;
        comments += before.1.len();
        kept += usize::from(essence(&result) == Some(before));
        settled += usize::from(printer.format(&result).is_ok_and(|again| again == result));
        results.push(result);
        let Ok(tree) = read(text) else {
            deep += 1;
            continue;
        };
        let started = Instant::now();
        let result = printer.print(&tree).inspect_err(|error| println!("{path}: {error}"));
        printing += started.elapsed().as_secs_f64();
        printed += usize::from(result.is_ok_and(|text| read(&text).is_ok_and(|again| again == tree)));
    }
    let megabytes = files.iter().map(|(_, text)| text.len()).sum::<usize>() as f64 / 1e6;
    println!("{name}: {} files, {megabytes:.1} MB, {comments} comments", files.len());
    println!("  {kept} keep their tree and comments, and {settled} are settled; {:.1} MB/s", megabytes / formatting);
    println!("  {printed} owned trees print and read back, and {deep} are too deep; {:.1} MB/s", megabytes / printing);
    Ok(results)
}
