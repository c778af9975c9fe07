//! Complete priorities: a grammar of many levels against its twin, which has a sort for each level and no priorities.

use fastrand::Rng;
use spinney_build::Grammar;

use crate::Result;
use crate::measure::{median, race};

const LEVELS: usize = 30;
const FRAME: &str = "module Levels
imports common/Naturals common/Whitespace
context-free start-symbols Program
context-free syntax
  Program.Program = {E0 \";\"}*
";

/// Level 0 binds the loosest. Each level has one operator: a prefix, or a left-associative infix.
struct Levels {
    title: &'static str,
    is_prefix: fn(usize) -> bool,
}

fn operator(level: usize) -> String {
    format!("@{level:02}")
}

impl Levels {
    /// With `sort` for the sort of each level.
    fn productions(&self, sort: impl Fn(usize) -> String) -> String {
        let atom = sort(LEVELS);
        let mut text = format!("{FRAME}  {atom}.Number = Natural\n  {atom} = <(<E0>)> {{bracket}}\n");
        for level in 0..LEVELS {
            let (own, tighter, operator) = (sort(level), sort(level + 1), operator(level));
            text += &match (self.is_prefix)(level) {
                true => format!("  {own}.Op{level} = <{operator} <{own}>>\n"),
                false => format!("  {own}.Op{level} = <<{own}> {operator} <{tighter}>> {{left}}\n"),
            };
        }
        text
    }

    fn with_priorities(&self) -> Grammar {
        let chain: Vec<String> = (0..LEVELS).rev().map(|level| format!("E0.Op{level}")).collect();
        Grammar::from_text(self.productions(|_| "E0".to_owned()) + "context-free priorities " + &chain.join(" > "))
    }

    fn stratified(&self) -> Grammar {
        let injections: String = (0..LEVELS).map(|level| format!("  E{level} = E{}\n", level + 1)).collect();
        Grammar::from_text(self.productions(|level| format!("E{level}")).replace(" {left}", "") + &injections)
    }

    /// An expression of level `lowest`. The twin needs a looser prefix operator in brackets there, so that has them.
    fn expression(&self, rng: &mut Rng, lowest: usize, depth: usize) -> String {
        if depth == 0 {
            return rng.u32(..1000).to_string();
        }
        let level = rng.usize(..LEVELS);
        let text = if (self.is_prefix)(level) {
            format!("{} {}", operator(level), self.expression(rng, level, depth - 1))
        } else {
            let left = self.expression(rng, level, depth - 1);
            format!("{left} {} {}", operator(level), self.expression(rng, level + 1, depth - 1))
        };
        if level < lowest { format!("({text})") } else { text }
    }
}

pub fn run() -> Result {
    let shapes = [
        Levels { title: "the ten lowest are prefix operators", is_prefix: |level| level < 10 },
        Levels { title: "every third is a prefix operator", is_prefix: |level| level.is_multiple_of(3) },
    ];
    for levels in shapes {
        let grammar = levels.with_priorities();
        let time = median(9, || grammar.compile().unwrap());
        println!("{LEVELS} levels, of which {}: tables in {time:.3} s", levels.title);
        let mut rng = Rng::with_seed(30);
        let text = (0..20_000).map(|_| levels.expression(&mut rng, 0, 5)).collect::<Vec<_>>().join(";\n");
        let (ours, twin) = (grammar.parser()?, levels.stratified().parser()?);
        assert!(ours.parse(&text)?.to_aterm() == twin.parse(&text)?.to_aterm());
        let unbracketed = text.replace(['(', ')'], " ");
        race(
            "random expressions",
            text.len(),
            11,
            &mut [
                ("priorities", &mut || drop(ours.parse(&text).unwrap())),
                ("stratified", &mut || drop(twin.parse(&text).unwrap())),
                ("no brackets", &mut || drop(ours.parse(&unbracketed).unwrap())),
            ],
        );
    }
    Ok(())
}
