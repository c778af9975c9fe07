//! Third-party grammars of programming languages.

use spinney::Parser;
use spinney_build::Grammar;

use crate::measure::{allocations, median, medians, race};
use crate::{Result, inputs, readers};

pub fn speed() -> Result {
    let (files, total) = inputs::swing()?;
    println!("{} of {total} files are Java 5", files.len());
    let ours = readers::tables("Java", &inputs::java_grammar()?)?;
    readers::race("javax/swing", &files, 7, &[&ours, "tree-sitter-java"])
}

pub fn tables() -> Result {
    let grammar = Grammar::new(inputs::shared("java-front/Java-15.sdf")?);
    let compiled = grammar.compile()?;
    println!("generating Java's tables, all start symbols: {:.3} s", median(9, || grammar.compile().unwrap()));
    let load = median(51, || Parser::from_bytes(compiled.bytes()).unwrap());
    let (memory, _) = allocations(|| Parser::from_bytes(compiled.bytes()));
    println!(
        "{:.0} KB, loaded in {:.2} ms into {:.1} MB",
        compiled.bytes().len() as f64 / 1e3,
        load * 1e3,
        memory as f64 / 1e6
    );
    Ok(())
}

pub fn check() -> Result {
    let java_8 = Grammar::new(inputs::shared("sdf3/java8/metaborg-java.sdf3")?);
    for (name, grammar) in [("Java 5", inputs::java_grammar()?), ("Java 8", java_8)] {
        let check = || spinney_workbench::Check::new().run(&grammar);
        let (warnings, time, tables) = (check()?.len(), median(5, check), median(5, || grammar.parser()));
        println!("checking {name}: {warnings} warnings in {time:.2} s, {:.0} times its tables", time / tables);
    }
    Ok(())
}

pub fn in_sdf3() -> Result {
    let grammar = Grammar::new(inputs::shared("sdf3/java8/metaborg-java.sdf3")?);
    let size = grammar.compile()?.bytes().len() as f64 / 1e3;
    println!("generating Java 8's tables from SDF3: {:.3} s, {size:.0} KB", median(9, || grammar.compile().unwrap()));
    let (java_8, java_5, files) = (grammar.parser()?, inputs::java_grammar()?.parser()?, inputs::swing()?.0);
    let ambiguous = files.iter().filter(|file| java_8.parse(file).is_err()).count();
    println!("it finds {ambiguous} of {} files ambiguous", files.len());
    race(
        "javax/swing",
        files.iter().map(String::len).sum(),
        7,
        &mut [
            ("Java 8, SDF3", &mut || files.iter().for_each(|file| drop(java_8.parse_first(file).unwrap()))),
            ("Java 5, SDF2", &mut || files.iter().for_each(|file| drop(java_5.parse_first(file).unwrap()))),
        ],
    );
    Ok(())
}

pub fn ambiguous_c() -> Result {
    let grammar = Grammar::new(inputs::shared("sdf-library/languages/ansi-c/syntax/Default-C-After-CPP.sdf")?);
    let (parser, text) = (grammar.parser()?, inputs::repeated(include_str!("../../grammars/unit.c"), 4000));
    race("C, first reading", text.len(), 7, &mut [("spinney", &mut || drop(parser.parse_first(&text).unwrap()))]);
    Ok(())
}

/// Spinney parses the whole file again, and tree-sitter only what the edit touches.
pub fn after_an_edit() -> Result {
    const SIZE: usize = 215_000;
    let parser = inputs::java_grammar()?.parser()?;
    let mut text = inputs::swing()?.0.into_iter().min_by_key(|file| file.len().abs_diff(SIZE)).ok_or("no files")?;
    let mut peer = tree_sitter::Parser::new();
    peer.set_language(&tree_sitter_java::LANGUAGE.into())?;
    let mut old = peer.parse(&text, None).ok_or("tree-sitter gives no tree")?;

    let is_call = |&at: &usize| {
        old.root_node().descendant_for_byte_range(at - 1, at).is_some_and(|node| node.kind() == "identifier")
    };
    let mut brackets = text.match_indices('(').map(|(at, _)| at).filter(|&at| at > text.len() / 2);
    let at = brackets.find(is_call).ok_or("no name to type in")?;
    let point = old.root_node().descendant_for_byte_range(at - 1, at).ok_or("no name")?.end_position();
    text.insert(at, 's');
    old.edit(&tree_sitter::InputEdit {
        start_byte: at,
        old_end_byte: at,
        new_end_byte: at + 1,
        start_position: point,
        old_end_position: point,
        new_end_position: tree_sitter::Point { column: point.column + 1, ..point },
    });
    let times = medians(
        101,
        &mut [
            ("spinney", &mut || drop(parser.parse(&text).unwrap())),
            ("tree-sitter", &mut || drop(peer.parse(&text, Some(&old)))),
        ],
    );
    let [ours, theirs] = [times[0] * 1e3, times[1] * 1e3];
    println!(
        "one letter typed in {} KB of Java: {ours:.2} ms afresh, tree-sitter {theirs:.2} ms incrementally",
        text.len() / 1000
    );
    Ok(())
}
