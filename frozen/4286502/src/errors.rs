//! Errors, recovery and limits.

use std::sync::atomic::AtomicBool;
use std::sync::Arc;
use std::time::Duration;

use spinney::{DeadEnd, Error, ExpectedKind, Limit, Limits, Parser, Position, Recovered, TableError};
use spinney_build::{Engine, Grammar};

use crate::{calc, sums};

pub fn run() {
    syntax();
    ambiguity();
    limits();
    tables();
}

fn syntax() {
    let text = "(1 +\n ]";
    let error = calc::parser().with_dead_ends().parse(text).unwrap_err();
    assert_eq!(error.position(), Some(Position::of(text, 6)));
    let Error::Syntax(error) = error else { panic!() };
    let position = error.position();
    assert_eq!((position.offset(), position.line(), position.column()), (6, 2, 2));
    assert_eq!((position.to_string(), error.span(), error.found()), ("2:2".to_owned(), 6..7, Some("]")));
    assert!(error.to_string().contains(&error.message()));
    for wanted in [(ExpectedKind::Sort, "Exp"), (ExpectedKind::Token, "Number"), (ExpectedKind::Literal, "\"(\"")] {
        assert!(error.expected().iter().any(|expected| (expected.kind(), expected.name()) == wanted));
    }
    let is_earlier = |dead_end: &DeadEnd| dead_end.position() < position && !dead_end.expected().is_empty();
    assert!(error.dead_ends().iter().all(is_earlier));

    let Err(Error::Syntax(error)) = calc::parse("(1") else { panic!() };
    assert_eq!((error.found(), error.opened_at().map(|at| at.offset())), (None, Some(0)));
    let Err(Error::Syntax(error)) = calc::parse("1)") else { panic!() };
    assert!(error.expected().iter().any(|expected| expected.kind() == ExpectedKind::End));

    let parser = calc::parser().with_synchronizers([")"]).unwrap();
    let recovered: Recovered<'_, calc::starts::Exp> = parser.parse_recovering("f(1, 2").unwrap();
    assert!(recovered.errors().len() == 1 && recovered.tree().root_node().has_errors());
    let (tree, errors) = recovered.into_parts();
    assert_eq!((tree.text(), errors.len()), ("f(1, 2", 1));
    assert!(matches!(parser.with_start("Absent"), Err(Error::Usage(_))));
}

fn ambiguity() {
    let Err(Error::Ambiguity(error)) = sums().parse("a+b+c") else { panic!() };
    assert_eq!((error.position().offset(), error.span(), error.sort()), (0, 0..5, "Sum"));
    let ([first, second], productions): ([&str; 2], [&str; 2]) = (error.readings(), error.productions());
    assert!(first != second && productions[0].contains('+') && !error.remedy().is_empty());
}

fn limits() {
    let reached = |parser: Parser, limits: Limits, text: &str| match parser.with_limits(limits).parse(text) {
        Err(Error::Limit(error)) => error.limit(),
        other => panic!("{other:?}"),
    };
    let long = "a+".repeat(5000) + "a";
    assert_eq!(reached(sums(), Limits::new().input(10), &long), Limit::Input);
    assert_eq!(reached(sums(), Limits::new().memory(1 << 16), &long), Limit::Memory);
    assert_eq!(reached(sums(), Limits::new().time(Duration::ZERO), &long), Limit::Time);
    assert_eq!(reached(sums(), Limits::new().cancel(Arc::new(AtomicBool::new(true))), &long), Limit::Cancelled);
    let permutations = Grammar::new("sdf/generic/Permutation.sdf").engine(Engine::Gll).parser().unwrap();
    assert_eq!(reached(permutations, Limits::new().instances(1), "kcebljadgfih"), Limit::Instances);
    let forest = sums().with_limits(Limits::default().output(10)).parse_forest("a+b+c").unwrap();
    assert_eq!(forest.to_aterm().unwrap_err().limit(), Limit::Output);
}

fn tables() {
    let table = include_bytes!("../tables/Calc.tbl");
    let fault = |parts: &[&[u8]]| Parser::from_bytes(&parts.concat()).unwrap_err();
    assert_eq!(fault(&[b"text"]), TableError::Foreign);
    assert_eq!(fault(&[&table[..30]]), TableError::Truncated);
    assert_eq!(fault(&[&table[..8], &[200], &table[9..]]), TableError::Newer(200));
    assert!(matches!(fault(&[table, b"x"]), TableError::Damaged(_)));
    assert!(!TableError::NeedsGll.to_string().is_empty());
}
