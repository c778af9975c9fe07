//! Grammars that nobody has tuned for Spinney. Where tree-sitter lacks the language, its speed on Java stands in.

use spinney_build::Grammar;

use crate::readers::{self, Reader};
use crate::{Result, generated, inputs};

const ROUNDS: usize = 11;
const GENERATED_BYTES: usize = 1_000_000;

/// The slowest in a survey of the suites' grammars, leaving out those that are truly ambiguous: each with its file, the
/// folder of its imports and its start symbol.
const SLOWEST: [(&str, &str, &str, Option<&str>); 6] = [
    ("An island grammar", "sglr/Isle.def", "sglr", None),
    ("Stratego", "stratego/Stratego.sdf", "stratego", None),
    ("Aligned blocks", "sdf3/aligned/start.sdf3", "sdf3/aligned", Some("Start")),
    ("SDF3", "sdf3/sdf3/TemplateLang.sdf3", "sdf3/sdf3", Some("Module")),
    ("SDF2", "sglr/Sdf2.def", "sglr", None),
    ("CASL", "sglr/Casl.def", "sglr", None),
];

pub fn written() -> Result {
    let yardstick = Yardstick::new()?;
    yardstick.race("WebDSL", &shared("webdsl/WebDSL.sdf", "webdsl", None)?, &inputs::samples("webdsl")?)?;
    yardstick.race("Stratego", &shared("stratego/Stratego.sdf", "stratego", None)?, &inputs::samples("stratego")?)?;
    yardstick.race("Java 8", &shared("sdf3/java8/metaborg-java.sdf3", "sdf3/java8", None)?, &inputs::swing()?.0)?;
    let pie = shared("sdf3/pie/pie.sdf3", "sdf3/pie", Some("Start"))?;
    yardstick.race("PIE", &pie, &inputs::sentences_of_suite("sdf3-suites/sdf3-pie-Start.jsonl", &pie.parser()?)?)
}

/// A grammar of Go as someone new to Spinney wrote it.
pub fn first_draft() -> Result {
    let grammar = Grammar::new(inputs::shared("../../cases/FirstGo.sdf3")?);
    let parser = grammar.parser()?;
    let mut texts = inputs::go_library()?;
    let total = texts.len();
    texts.retain(|text| parser.parse(text).is_ok());
    println!("{} of {total} files give one tree", texts.len());
    readers::race("Go's library", &texts, 3, &[&readers::tables("FirstGo", &grammar)?, "tree-sitter-go"])
}

pub fn random() -> Result {
    let yardstick = Yardstick::new()?;
    for (name, file, folder, start) in SLOWEST {
        let grammar = shared(file, folder, start)?;
        let text = generated::text(&grammar.parser()?, GENERATED_BYTES).ok_or(format!("no long text of {name}"))?;
        yardstick.race(name, &grammar, &[text])?;
    }
    Ok(())
}

fn shared(file: &str, folder: &str, start: Option<&str>) -> Result<Grammar> {
    let grammar = Grammar::new(inputs::shared(file)?);
    let grammar =
        if file.ends_with(".def") { grammar.module("Main") } else { grammar.include(inputs::shared(folder)?) };
    Ok(start.into_iter().fold(grammar, Grammar::start))
}

/// The Java that tree-sitter reads, in turns with a grammar for another language.
pub struct Yardstick(Vec<String>);

impl Yardstick {
    pub fn new() -> Result<Self> {
        Ok(Self(inputs::swing()?.0.into_iter().step_by(8).collect()))
    }

    pub fn race(&self, name: &str, grammar: &Grammar, texts: &[String]) -> Result {
        let ours = Reader { name: &readers::tables(name, grammar)?, texts };
        readers::compare(name, ROUNDS, &[ours, Reader { name: "tree-sitter-java", texts: &self.0 }])
    }
}
