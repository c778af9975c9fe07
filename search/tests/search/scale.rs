//! Large and deep texts, and costly patterns. None of these ends if its time is a higher power of its size.

use spinney_search::Error;

use crate::{PYTHON, rewritten};

fn call(count: usize) -> String {
    format!("f({})", (0..count).map(|index| format!("a{index}")).collect::<Vec<_>>().join(", "))
}

#[test]
fn many_runs_take_linear_time() {
    let text = call(2000);
    let tree = PYTHON.parser().parse(&text).unwrap();
    let runs: String = ('A'..='L').map(|name| format!("$$${name}, ")).collect();
    assert!(PYTHON.pattern(&format!("f({runs} x)")).unwrap().find(&tree).unwrap().is_empty());
    assert_eq!(PYTHON.pattern(&format!("f({runs} a1999)")).unwrap().find(&tree).unwrap().len(), 1);
}

#[test]
fn a_search_that_is_too_costly_gives_up() {
    let text = call(300) + "\nx";
    let tree = PYTHON.parser().parse(&text).unwrap();
    let pattern = PYTHON.pattern("f($$$A, $$$B, $$$C, $$$D, $$$E, x, $$$A, $$$B, $$$C, $$$D, $$$E, a1)").unwrap();
    assert!(matches!(pattern.find(&tree), Err(Error::TooCostly(_))));
}

#[test]
fn nothing_recurses_on_the_depth_of_a_text() {
    let nested = |name: &str| format!("{}x{}", format!("{name}(").repeat(20_000), ")".repeat(20_000));
    assert!(rewritten(&PYTHON, "f($A)", "g($A)", &nested("f")) == nested("g"));
}

#[test]
fn each_of_many_matches_gets_its_brackets() {
    let old = "def g():\n  x = f(a +\n  b) * 2\n  f(*c)\n".repeat(500);
    let new = "def g():\n  x = (a +\n  b + 1) * 2\n  f(*c)\n".repeat(500) + &"!".repeat(500);
    assert!(rewritten(&PYTHON, "f($A)", "$A + 1", &old) == new);
}

#[test]
fn a_result_that_doubles_at_each_level_is_refused() {
    let text = format!("{}x{}", "f(".repeat(24), ")".repeat(24));
    assert!(rewritten(&PYTHON, "f($A)", "[$A, $A]", &text).ends_with('!'));
}
