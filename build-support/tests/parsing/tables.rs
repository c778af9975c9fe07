//! Table files: those of released formats, and damaged ones.

use spinney::generated::v1;
use spinney::{Limits, Parser, TableError, Token};
use spinney_build::{Engine, Grammar};
use spinney_tables::{checksum, reseal};

macro_rules! fixtures {
    ($($name:literal)*) => {
        [$(include_bytes!(concat!("../fixtures/", $name, ".tbl"))),*]
    };
}

/// These files never change. Every later release must load them and give these trees.
const SCANNERLESS: [&[u8]; 8] =
    fixtures!("v1-scannerless" "v1-gll" "v2-scannerless" "v2-gll" "v3-scannerless" "v3-gll" "v4-scannerless" "v4-gll");
const LEXED: [&[u8]; 8] =
    fixtures!("v1-lexer" "v1-lexer-gll" "v2-lexer" "v2-lexer-gll" "v3-lexer" "v3-lexer-gll" "v4-lexer" "v4-lexer-gll");
const EXTERNAL: [&[u8]; 3] = fixtures!("v1-external" "v2-external" "v4-external");
const ORDERED: [&[u8]; 2] = fixtures!("v3-ordered" "v4-ordered");

#[test]
fn tables_of_every_released_version_load() {
    for parser in SCANNERLESS.map(|bytes| Parser::from_bytes(bytes).unwrap()) {
        let text = format!("let é = (a) * b + \"c\"; {}{} [d]", "{".repeat(20), "}".repeat(20));
        assert_eq!(
            parser.parse(&text).unwrap().to_aterm(),
            r#"Let("é",Add(Mul(Lone("a"),Var("b")),Text("\"c\"")),[Var("d")])"#
        );
        assert_eq!(parser.with_start("E").unwrap().parse_forest("a+b+c+d").unwrap().count().to_u128(), Some(5));
        assert_eq!(parser.parse("a+a+a+a").unwrap_err().position().map(|position| position.line()), Some(1));
    }
    for parser in LEXED.map(|bytes| Parser::from_bytes(bytes).unwrap()) {
        assert_eq!(parser.parse("a + lets + c").unwrap().to_aterm(), r#""_ + _"("_ + _"("a","lets"),"c")"#);
    }
    for parser in EXTERNAL.map(|bytes| Parser::from_bytes(bytes).unwrap()) {
        let token = |(name, at)| Token::new(parser.token_kind(name).unwrap(), at..at + 1);
        let tokens = ["ID", "+", "ID"].into_iter().zip(0..).map(token);
        assert_eq!(parser.parse_tokens("a+b", tokens).unwrap().to_aterm(), r#""_ + _"("a","b")"#);
    }
    for parser in ORDERED.map(|bytes| Parser::from_bytes(bytes).unwrap()) {
        assert_eq!(parser.parse("a b c").unwrap().to_aterm(), r#"list([item("a",Some("b")),item("c",None())],"")"#);
    }
    for parser in SCANNERLESS.into_iter().step_by(2).map(|bytes| Parser::from_bytes(bytes).unwrap()) {
        assert_eq!(parser.parse_recovering("(a, b").unwrap().tree().to_aterm(), r#"Pair(Var("a"),Var("b"))"#);
    }
}

#[test]
fn generated_code_can_embed_every_released_version() {
    for bytes in LEXED {
        let parser: Parser = v1::Tables::new(bytes, checksum(bytes)).parser(0);
        assert_eq!(parser.parse("a + b").unwrap().to_aterm(), r#""_ + _"("a","b")"#);
    }
}

/// In generated code this is the value of a static, so the panic is an error in the build.
#[test]
fn generated_code_refuses_a_file_that_is_not_its_own() {
    let refusal = |bytes: Vec<u8>| {
        let embed = || drop(v1::Tables::new(bytes.leak(), checksum(LEXED[0])));
        *std::panic::catch_unwind(embed).unwrap_err().downcast::<&str>().unwrap()
    };
    assert!(refusal(LEXED[2].to_vec()).contains("not generated together"));
    assert!(refusal([&LEXED[0][..8], &[99], &LEXED[0][9..]].concat()).contains("newer Spinney"));
    assert!(refusal([LEXED[0], b"\r"].concat()).contains("damaged"));
    assert!(refusal(Vec::new()).contains("damaged"));
}

#[test]
fn the_same_grammar_gives_the_same_bytes_wherever_it_is() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::copy("tests/fixtures/Scannerless.sdf", folder.path().join("Scannerless.sdf")).unwrap();
    let [here, there] = ["tests/fixtures".as_ref(), folder.path()]
        .map(|folder| Grammar::new(folder.join("Scannerless.sdf")).compile().unwrap());
    assert_eq!(here.bytes(), there.bytes());
}

#[test]
fn each_fault_has_its_error() {
    let (table, load) = (LEXED[0], |bytes: &[u8]| Parser::from_bytes(bytes).unwrap_err());
    assert_eq!((load(b""), load(b"module Main")), (TableError::Foreign, TableError::Foreign));
    assert!((1..table.len()).all(|length| load(&table[..length]) == TableError::Truncated));
    assert_eq!(load(&[&table[..8], &[99], &table[9..]].concat()), TableError::Newer(99));
    assert_eq!(load(&[table, &[0]].concat()), TableError::Damaged("the length"));
    assert_eq!(load(&[&table[..99], &[!table[99]], &table[100..]].concat()), TableError::Damaged("the checksum"));
    // A list that claims 2^60 items.
    assert_eq!(
        load(&reseal(&[&table[..20], &[253, 0, 0, 0, 0, 0, 0, 0, 16]].concat())),
        TableError::Damaged("the encoding")
    );
}

#[test]
fn altered_tables_with_a_right_checksum_never_panic() {
    let (mut rng, mut loaded) = (fastrand::Rng::with_seed(1), 0);
    let current = [Engine::Glr, Engine::Gll]
        .map(|engine| Grammar::new("tests/fixtures/Scannerless.sdf").engine(engine).compile().unwrap());
    let comparison = "module M context-free syntax E.X = Id  E.Add = <<E> + <E>> {non-assoc}  E = <(<E>)> imports common/Identifiers common/Whitespace";
    let current = [&current[..], &[Grammar::from_text(comparison).compile().unwrap()]].concat();
    let layout = r#"module M imports common/Identifiers common/Whitespace context-free start-symbols S context-free syntax
        S = all:E+ {layout(align-list all)}  E = Identifier {-/- "("}  E = Long
        E.Add = E "+" E {left, layout(offside 0 2 || 1.last.col * 2 > 3)}  E.Group = "(" E ")" {LAYOUT = [\ ], ignore-layout}
        lexical syntax Long = "[" n:"="* ... "]" n"#;
    let layout = [Engine::Glr, Engine::Gll].map(|engine| Grammar::from_text(layout).engine(engine).compile().unwrap());
    let current = [&current[..], &layout].concat();
    let tables =
        SCANNERLESS.into_iter().chain(LEXED).chain(ORDERED).chain(current.iter().map(|compiled| compiled.bytes()));
    for table in tables.cycle().take(9000) {
        let mut bytes = table.to_vec();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(20..bytes.len());
            bytes[at] = rng.u8(..12);
        }
        let Ok(parser) =
            Parser::from_bytes(&reseal(&bytes)).map(|parser| parser.with_limits(Limits::new().memory(1 << 20)))
        else {
            continue;
        };
        loaded += 1;
        for text in ["let a = (b) + c * d; [e]", "a + (b", "a + b + c", "a +\n (b)\n[=c]=\n d"] {
            drop(parser.parse(text).map(|tree| tree.to_aterm()));
            drop(parser.parse_forest(text).map(|forest| forest.to_aterm()));
            drop(parser.parse_recovering(text).map(|recovered| recovered.tree().to_aterm()));
        }
    }
    assert!(loaded > 500);
}
