//! Very large and very small inputs.

use spinney::Parser;
use spinney_build::Grammar;
use spinney_grammars::{bibtex, calc, json, lua, python};

use crate::measure::{allocations, cold_median, median};
use crate::{Result, inputs};

/// At least so many bytes of Swing's classes, without their package and import lines, so that they can be joined.
pub fn java_classes(bytes: usize) -> Result<String> {
    let mut text = String::new();
    for file in inputs::swing()?.0 {
        if text.len() < bytes {
            text.extend(
                file.split_inclusive('\n')
                    .filter(|line| !line.starts_with("package ") && !line.trim_start().starts_with("import ")),
            );
        }
    }
    Ok(text)
}

/// `make` gives the input at so many times its base size.
fn measure<S>(name: &str, parser: &Parser<S>, make: impl Fn(usize) -> String) {
    let [small, large] = [1, 10].map(|times| {
        let text = make(times);
        let parse = || drop(parser.parse_first(&text).unwrap());
        (
            text.len() as f64,
            cold_median(7, parse) * 1e9 / text.len() as f64,
            allocations(parse).0 as f64 / text.len() as f64,
        )
    });
    println!(
        "{name:<24} {:>6.1} MB  {:>6.2} -> {:>6.2} ns a byte  {:>5.1} -> {:>5.1} times the input",
        small.0 / 1e6,
        small.1,
        large.1,
        small.2,
        large.2
    );
}

pub fn memory() -> Result {
    println!("time and peak memory at the size given, and at ten times that");
    let array = |item: &str, count: usize| format!("[{}]", vec![item; count].join(","));
    let (languages, numbers, tugboat) = (inputs::languages()?, inputs::numbers(), inputs::tugboat()?);
    measure("iso_639-3.json", &json::parser(), |times| array(&languages, times));
    measure("numbers", &json::parser(), |times| array(&numbers, times));
    measure("tugboat.bib", &bibtex::parser(), |times| tugboat.repeat(times));
    measure("list of `123456,`", &json::parser(), |times| array("123456", times * 1_000_000));
    measure("list of `1,`", &json::parser(), |times| array("1", times * 1_000_000));
    for (name, link) in [
        ("left chain of `1234 + `", "1234 + "),
        ("right chain of `1234 ^ `", "1234 ^ "),
        ("left chain of `1+`", "1+"),
        ("right chain of `1^`", "1^"),
    ] {
        measure(name, &calc::parser(), |times| link.repeat(times * 1_000_000) + "1");
    }
    measure("one string", &json::parser(), |times| format!("\"{}\"", "x".repeat(times * 10_000_000)));
    let java = java_classes(4_000_000)?;
    measure("Java", &Grammar::parser(&inputs::java_grammar()?)?, |times| java.repeat(times));
    Ok(())
}

/// Grammars with layout constraints and with enclosures.
pub fn layout() -> Result {
    println!("time and peak memory at the size given, and at ten times that");
    let files = super::python::library(super::python::OLD)?;
    let modules: String = files.iter().step_by(10).flat_map(|file| [&file.text, "\n"]).collect();
    measure("Python", &python::parser(), |times| modules.repeat(times));
    let stairs: String = (0..90).map(|step| format!("{:step$}if a:\n{:step$} b\n", "", "")).collect();
    measure("Python, 90 blocks deep", &python::parser(), |times| stairs.repeat(times * 100));
    measure("Python, one line", &python::parser(), |times| "f(a); ".repeat(times * 500_000));
    let chunks = inputs::lua()?.0.into_iter().filter(|(_, text)| !text.starts_with('#')).step_by(3);
    let chunks: String = chunks.map(|(_, text)| format!("do\n{text}\nend\n")).collect();
    measure("Lua", &lua::parser(), |times| chunks.repeat(times));
    measure("Lua, long brackets", &lua::parser(), |times| "f[==[a]]]==] --[[b]]\n".repeat(times * 200_000));
    Ok(())
}

pub fn small() -> Result {
    const TEXT: &str = "1 + 2 * (3 - x) / 45";
    const TIMES: usize = 100_000;
    let mut session = calc::parser().session();
    let mut reused = || {
        let tree = session.parse(TEXT).unwrap();
        session.recycle(tree);
    };
    let mut plain = || drop(calc::parse(TEXT).unwrap());
    for (name, parse) in [("calc::parse", &mut plain as &mut dyn FnMut()), ("a session", &mut reused)] {
        let time = median(11, || (0..TIMES).for_each(|_| parse())) / TIMES as f64;
        println!("{} bytes with {name}: {:.0} ns, {} allocations", TEXT.len(), time * 1e9, allocations(parse).1);
    }
    Ok(())
}
