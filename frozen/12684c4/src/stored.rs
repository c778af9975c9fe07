//! What users stored: the release's grammars, its corpus files, and tables that it compiled.

use spinney::Parser;
use spinney_build::{Engine, Grammar};
use spinney_grammars::{bibtex, lua, ml, python, sdf2, sdf3};
use spinney_workbench::assert_corpus;

pub fn run() {
    let corpus = |name: &str| format!("corpus/{name}.txt");
    for file in ["BibTeX.sdf", "Blocks.sdf3", "Lua.sdf3", "Ml.sdf3", "Python.sdf3", "Sdf2.sdf", "Sdf3.sdf3"] {
        let name = file.split('.').next().unwrap();
        for engine in [Engine::Glr, Engine::Gll] {
            assert_corpus(&Grammar::new(format!("sdf/{file}")).engine(engine).parser().unwrap(), corpus(name));
        }
    }
    for table in ["BibTeX", "Blocks", "Blocks-gll", "Lua", "Ml", "Python", "Sdf3"] {
        let bytes = std::fs::read(format!("tables/{table}.tbl")).unwrap();
        assert_corpus(&Parser::from_bytes(&bytes).unwrap(), corpus(table.trim_end_matches("-gll")));
    }

    // Today's parsers of these languages still give the release's trees.
    assert_corpus(&bibtex::parser(), corpus("BibTeX"));
    assert_corpus(&lua::parser(), corpus("Lua"));
    assert_corpus(&ml::parser(), corpus("Ml"));
    assert_corpus(&python::parser(), corpus("Python"));
    assert_corpus(&sdf2::parser(), corpus("Sdf2"));
    assert_corpus(&sdf3::parser(), corpus("Sdf3"));

    // Their modules can be imported from the library, and those under `common/` without it.
    for name in ["Lua", "Ml", "Python", "Sdf3"] {
        let text = format!("module Main imports {name} context-free syntax Unused = \"?\"");
        assert_corpus(&Grammar::from_text(text).libraries_of(".").parser().unwrap(), corpus(name));
    }
    let common = "Whitespace Comments NestedComments Identifiers Naturals Numbers Strings Combinators";
    let imports: String = common.split(' ').map(|name| format!(" common/{name}")).collect();
    let text = format!("module Main imports {imports} context-free syntax S.S = Parens[[Identifier]]");
    let parser = Grammar::from_text(text).start("S").parser().unwrap();
    assert_eq!(parser.parse("( a )").unwrap().to_aterm(), r#"S("a")"#);
}
