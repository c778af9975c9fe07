//! Printing trees that were built by hand.

use spinney::{Ast, Error, Separated};
use spinney_grammars::{calc, lua, ml};
use spinney_typed_tests::owned::ast::{Atom, Exp, Program, Statement};
use spinney_typed_tests::{awkward, nested, owned, preferred};

fn name(text: &str) -> Exp {
    Atom::name(text).into()
}

#[track_caller]
fn refusal(printer: &spinney::Printer, tree: &(impl Ast + PartialEq)) -> String {
    let Err(Error::Print(error)) = printer.print(tree) else { panic!("not refused") };
    error.to_string()
}

#[test]
fn any_node_prints_with_the_brackets_that_it_needs() {
    let sum = Exp::add(Exp::add(name("a"), name("b")), Exp::add(name("c"), Atom::nil().into()));
    assert_eq!(owned::printer().print(&sum).unwrap(), "a + b + (c + nil)");
    let program = Program::new(vec![
        Statement::r#let(false, "x", None),
        Statement::r#let(true, "y", Some(sum)),
        Statement::compare(Separated::new(vec![name("x"), name("y")], "<=".into())),
        Statement::table(vec![("k".into(), '7'), ("m".into(), '8')]),
    ]);
    let expected = "let x;\nlet mut y = a + b + (c + nil);\ncompare x <= y;\ntable k: 7 m: 8;";
    assert_eq!(owned::printer().print(&program).unwrap(), expected);
}

#[test]
fn deep_bans_and_non_assoc_ask_for_brackets_too() {
    use ml::ast::Exp as E;
    let (a, test) = (|| E::variable("a"), |then| E::r#if(E::r#true(), then));
    let print = |tree| ml::printer().print(&tree).unwrap();
    assert_eq!(print(E::add(a(), test(a()))), "a + if true then a");
    assert_eq!(print(E::add(E::add(a(), test(a())), a())), "a + (if true then a) + a");
    assert_eq!(print(E::if_else(a(), test(a()), a())), "if a then (if true then a) else a");
    assert_eq!(print(E::equal(E::less(a(), a()), a())), "(a < a) = a");
    assert_eq!(print(E::apply(a(), E::minus(a()))), "a (-a)");
}

#[test]
fn brackets_are_found_for_what_no_priority_settles() {
    use preferred::ast::Exp as E;
    let print = |tree| preferred::printer().print(&tree).unwrap();
    assert_eq!(print(E::r#if(E::if_else(E::x(), E::x()))), "if if x else x");
    assert_eq!(print(E::if_else(E::r#if(E::x()), E::x())), "if (if x) else x");
    assert_eq!(print(E::pair(E::x(), E::pair(E::x(), E::x()))), "x & (x & x)");
}

#[test]
fn brackets_that_are_a_node_serve_if_they_are_marked() {
    use lua::ast::Exp as E;
    let tree = E::mul(E::add(E::number("1"), E::nil()), E::minus(E::minus(E::concat(E::number("2"), E::varargs()))));
    assert_eq!(lua::printer().print(&tree).unwrap(), "(1 + nil) * - -(2 .. ...)");
}

#[test]
fn a_tree_that_no_text_has_is_refused() {
    let printer = owned::printer();
    assert_eq!(refusal(&printer, &name("print")), r#""print" is no Identifier in `Atom.Name = Identifier`"#);
    assert!(refusal(&printer, &Statement::print(name("a; print b"))).starts_with(r#""a; print b" is no Identifier"#));
    assert!(refusal(&printer, &Statement::table(Vec::new())).ends_with("cannot have 0 items"));
    let list = Separated { items: vec![name("a"), name("b")], separators: Vec::new() };
    assert!(refusal(&printer, &Statement::compare(list)).ends_with("has 2 items and 0 separators"));
    assert!(matches!(calc::printer().print(&name("a")), Err(Error::Usage(_))));

    use spinney_typed_tests::templates::{self, ast::Exp as E};
    let message = refusal(&templates::printer(), &E::add(E::number("1"), E::add(E::number("2"), E::number("3"))));
    assert!(message.ends_with("and the grammar has no `{bracket}` production for Exp"), "{message}");
}

#[test]
fn several_start_symbols_and_unknown_instances_print() {
    for text in ["some 1, 2 a y $box", "self box + ab<ab> {1 box 2} 3", "(1, 2)"] {
        assert_eq!(awkward::printer().print(&awkward::ast::parse(text).unwrap()).unwrap(), text);
    }
    let text = include_str!("../../../grammars/samples/growing.txt");
    let tree = nested::ast::parse(text).unwrap();
    assert_eq!(nested::ast::parse(&nested::printer().print(&tree).unwrap()).unwrap(), tree);
}

#[test]
fn printing_does_not_recurse() {
    let mut sum = (0..100_000).fold(name("a"), |sum, _| Exp::add(name("a"), sum));
    assert_eq!(owned::printer().print(&sum).unwrap().matches('(').count(), 99_999);
    while let Exp::Add { right, .. } = sum {
        sum = *right;
    }
}
