//! The worst case of each engine, and the GLL engine on real inputs.

use spinney::Limits;
use spinney_build::{Engine, Grammar};

use crate::measure::{cold_median, race};
use crate::{Result, inputs};

fn growth(productions: &str, letter: &str, engine: Engine) -> Result {
    let grammar = Grammar::from_text(format!(
        "module Main exports context-free start-symbols S context-free syntax {productions}"
    ));
    let parser = grammar.engine(engine).parser()?.with_limits(Limits::new().memory(8 << 30));
    let [a, b, c] =
        [100, 200, 400].map(|length| cold_median(5, || drop(parser.parse_forest(&letter.repeat(length)).unwrap())));
    println!(
        "{productions}\n  whole forest of 100, 200, 400 letters: {a:.3} s, {b:.3} s ({:.1} times), {c:.3} s ({:.1} times)",
        b / a,
        c / b
    );
    Ok(())
}

pub fn lr() -> Result {
    growth(r#"S S S -> S  S S -> S  "b" -> S"#, "b", Engine::Glr)
}

pub fn gll() -> Result {
    for productions in [r#"S S S -> S  "a" -> S  -> S"#, r#""a" S S -> S  -> S"#, r#"S S "a" -> S  -> S"#] {
        growth(productions, "a", Engine::Gll)?;
    }
    let compare = |name: &str, grammar: Grammar, small: &str, large: &str| -> Result {
        let (lr, gll) =
            (grammar.parser()?, grammar.engine(Engine::Gll).parser()?.with_limits(Limits::new().memory(8 << 30)));
        for text in [small, large] {
            race(
                name,
                text.len(),
                3,
                &mut [
                    ("LR", &mut || drop(lr.parse_first(text).unwrap())),
                    ("GLL", &mut || drop(gll.parse_first(text).unwrap())),
                ],
            );
        }
        Ok(())
    };
    let json = inputs::languages()?;
    compare(
        "JSON",
        Grammar::new(inputs::home().join("../grammars/sdf/Json.sdf")),
        &json,
        &format!("[{}]", [json.as_str(); 8].join(",")),
    )?;
    let java = super::scale::java_classes(400_000)?;
    compare("Java", inputs::java_grammar()?, &java, &java.repeat(8))
}
