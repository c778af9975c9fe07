//! What users stored: the release's grammars, its corpus files, and tables that it compiled.

use spinney::Parser;
use spinney_build::{Engine, Grammar};
use spinney_grammars::{bibtex, calc, json, pico, sdf2};
use spinney_workbench::assert_corpus;

pub fn run() {
    let corpus = |name: &str| format!("corpus/{name}.txt");
    let languages = ["BibTeX", "Calc", "Json", "Pico", "Sdf2"];
    for name in languages {
        for engine in [Engine::Glr, Engine::Gll] {
            assert_corpus(&Grammar::new(format!("sdf/{name}.sdf")).engine(engine).parser().unwrap(), corpus(name));
        }
    }
    for name in ["Abc", "Growing", "Permutation"] {
        let grammar = Grammar::new(format!("sdf/generic/{name}.sdf")).engine(Engine::Gll);
        assert_corpus(&grammar.parser().unwrap(), corpus(name));
    }
    for name in languages.into_iter().chain(["Abc"]) {
        let table = std::fs::read(format!("tables/{name}.tbl")).unwrap();
        assert_corpus(&Parser::from_bytes(&table).unwrap(), corpus(name));
    }

    // Today's parsers of these languages still give the release's trees.
    assert_corpus(&bibtex::parser(), corpus("BibTeX"));
    assert_corpus(&calc::parser(), corpus("Calc"));
    assert_corpus(&json::parser(), corpus("Json"));
    assert_corpus(&pico::parser(), corpus("Pico"));
    assert_corpus(&sdf2::parser(), corpus("Sdf2"));

    let common = "Whitespace Comments NestedComments Identifiers Naturals Numbers Strings Combinators";
    let imports: String = common.split(' ').map(|name| format!(" common/{name}")).collect();
    let grammar = Grammar::from_text(format!("module Main imports generic/Abc {imports}"));
    assert!(grammar.engine(Engine::Gll).libraries_of(".").check().is_ok());
}
