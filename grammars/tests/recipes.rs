//! Runs the manual's page of recipes.

use spinney_build::{Engine, Grammar};
use spinney_workbench::Check;

/// The text of the first fenced block in a language.
fn block<'a>(section: &'a str, language: &str) -> &'a str {
    let (_, rest) = section.split_once(&format!("```{language}\n")).unwrap_or_else(|| panic!("{section}"));
    rest.split_once("```").unwrap().0
}

#[test]
fn each_recipe_gives_its_trees_and_no_warning() {
    let page = std::fs::read_to_string("../docs/recipes.md").unwrap().replace('\r', "");
    let sections: Vec<&str> = page.split("\n## ").skip(1).collect();
    assert_eq!(sections.len(), 15);
    for section in sections {
        let module = format!("module Main\ncontext-free start-symbols S\n{}", block(section, "sdf3"));
        let grammar = Grammar::from_text(module).include("sdf");
        let warnings = Check::new().run(&grammar).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(warnings.iter().map(ToString::to_string).collect::<String>(), "");
        for parser in [Engine::Glr, Engine::Gll].map(|engine| grammar.clone().engine(engine).parser().unwrap()) {
            for (input, expected) in block(section, "text").lines().map(|line| line.split_once('⇒').unwrap()) {
                let found = match parser.parse(&input.trim_end().replace('⏎', "\n")) {
                    Err(spinney::Error::Syntax(_)) => "error".to_owned(),
                    result => result.unwrap().to_aterm(),
                };
                assert_eq!(found, expected.trim(), "{input}");
            }
        }
    }
}
