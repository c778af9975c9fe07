//! Grammars that nobody has tuned for Spinney, each against the speed of tree-sitter on Java.

use spinney::Parser;
use spinney_build::Grammar;

use crate::measure::medians;
use crate::{Result, generated, inputs};

const ROUNDS: usize = 7;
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
    let swing = inputs::swing()?.0;
    let mut yardstick = Yardstick::new(&swing)?;
    let stratego = format!("module large\n{}", inputs::repeated(include_str!("../../grammars/unit.str"), 4000));
    yardstick.race("Stratego", &shared("stratego/Stratego.sdf", "stratego", None)?, &[stratego])?;
    let columns = "total = order.amount, mean(weight, depot.parcel.size),\n".repeat(30_000) + "last";
    yardstick.race("SQL's names", &Grammar::new(inputs::shared("../../cases/Qualifiers.sdf")?), &[columns])?;
    yardstick.race("Java 5", &inputs::java_grammar()?, &swing)?;
    yardstick.race("Java 8", &shared("sdf3/java8/metaborg-java.sdf3", "sdf3/java8", None)?, &swing)?;
    let pie = shared("sdf3/pie/pie.sdf3", "sdf3/pie", Some("Start"))?;
    let programs = inputs::sentences_of_suite("sdf3-suites/sdf3-pie-Start.jsonl", &pie.parser()?)?;
    yardstick.race("PIE", &pie, &vec![programs; 5].concat())
}

pub fn random() -> Result {
    let mut yardstick = Yardstick::new(&inputs::swing()?.0)?;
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

pub fn megabytes(texts: &[String]) -> f64 {
    texts.iter().map(String::len).sum::<usize>() as f64 / 1e6
}

pub struct Yardstick {
    peer: tree_sitter::Parser,
    java: Vec<String>,
}

impl Yardstick {
    pub fn new(swing: &[String]) -> Result<Self> {
        let mut peer = tree_sitter::Parser::new();
        peer.set_language(&tree_sitter_java::LANGUAGE.into())?;
        Ok(Self { peer, java: swing.iter().step_by(8).cloned().collect() })
    }

    /// Has tree-sitter parse its Java once.
    pub fn run(&mut self) {
        self.java.iter().for_each(|file| drop(self.peer.parse(file, None)));
    }

    pub fn megabytes(&self) -> f64 {
        megabytes(&self.java)
    }

    /// Each round has a new parser, which has learnt nothing yet.
    fn race(&mut self, name: &str, grammar: &Grammar, texts: &[String]) -> Result {
        let compiled = grammar.compile()?;
        let parsers: Vec<Parser> = (0..ROUNDS).map(|_| Parser::from_bytes(compiled.bytes()).unwrap()).collect();
        let mut unused = parsers.iter();
        let mut ours = || {
            let parser = unused.next().unwrap();
            texts.iter().for_each(|text| drop(parser.parse(text).unwrap()));
        };
        let mut theirs = || self.run();
        let times = medians(ROUNDS, &mut [("spinney", &mut ours), ("tree-sitter", &mut theirs)]);
        let (own, peer) = (megabytes(texts) / times[0], self.megabytes() / times[1]);
        println!(
            "{name:<18} {:>5.2} MB {own:>6.1} MB/s, {:.2} times tree-sitter's {peer:.1}",
            megabytes(texts),
            own / peer
        );
        Ok(())
    }
}
