//! Inputs and grammars that could cost far more than their size.

use spinney_build::Grammar;
use spinney_grammars::bibtex;

use crate::measure::{allocations, median, race};
use crate::{Result, inputs};

pub fn deep_token() -> Result {
    let plain = inputs::tugboat()?;
    let deep = format!("{plain}@misc{{deep, note = {}{}}}", "{".repeat(100), "}".repeat(100));
    race(
        "tugboat.bib, and one more entry with braces 100 deep",
        plain.len(),
        21,
        &mut [
            ("with it", &mut || drop(bibtex::parse(&deep).unwrap())),
            ("without", &mut || drop(bibtex::parse(&plain).unwrap())),
        ],
    );
    Ok(())
}

pub fn long_fork() -> Result {
    let lua = Grammar::new(inputs::home().join("../grammars/sdf/Lua.sdf3")).start("Chunk");
    let (alone, overlapping) = (lua.parser()?, lua.start("Block").parser()?);
    let files = inputs::lua()?.0.into_iter().map(|(_, text)| text).filter(|text| !text.starts_with('#'));
    let texts = [
        ("real files", files.map(|text| format!("do\n{text}\nend\n")).collect()),
        ("short functions", "function least(a, b)\n  if a < b then return a else return b end\nend\n".repeat(60_000)),
        ("lines of `x = 1`", "x = 1\n".repeat(700_000)),
    ];
    println!("Lua with `Chunk` as the start symbol, and with `Block` too");
    for (name, text) in texts {
        let [(one, one_speed), (both, both_speed)] = [&alone, &overlapping].map(|parser| {
            let parse = || drop(parser.parse_first(&text).unwrap());
            (allocations(parse).0 as f64 / text.len() as f64, text.len() as f64 / 1e6 / median(3, parse))
        });
        let size = text.len() as f64 / 1e6;
        println!(
            "  {name:<18} {size:.1} MB: {one:.1} and {both:.1} times the input, {one_speed:.1} and {both_speed:.1} MB/s"
        );
    }
    Ok(())
}

pub fn vocabulary() -> Result {
    for count in [5_000, 20_000] {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut word = |_| (0..rng.usize(5..12)).map(|_| rng.lowercase()).collect::<String>();
        let words: std::collections::BTreeSet<String> = (0..count).map(&mut word).collect();
        let commands: String = words.iter().map(|word| format!("Command.Do{word} = <{word} <Name>;>\n")).collect();
        let grammar = Grammar::from_text(format!(
            "module Commands imports common/Whitespace context-free start-symbols Script
             lexical syntax Name = [a-z]+  lexical restrictions Name -/- [a-z]
             template options Name = keyword {{reject}}  keyword -/- [a-z]
             context-free syntax Script.Script = Command*  Command.Call = <<Name>;>\n{commands}"
        ));
        let size = grammar.compile()?.bytes().len() as f64 / 1e6;
        println!("{count} reserved words: {:.2} s, {size:.1} MB of tables", median(3, || grammar.compile()));
    }
    Ok(())
}
