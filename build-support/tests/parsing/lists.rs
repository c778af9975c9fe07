//! Productions whose result is a list.

use crate::common::{bare, check, warnings};

const ITEMS: &str = r#"context-free syntax "a" -> E {cons("A")}  "b" -> E {cons("B")}"#;

#[test]
fn a_lists_own_productions_add_no_reading() {
    let grammar = bare(&format!(
        r#"{ITEMS}  E* ";" {{E ","}}* -> S
          E -> E+  E+ E+ -> E+ {{right}}  E* E+ -> E+  E E+ -> E+  E* E* -> E*  E+ -> E*  -> E*
          {{E ","}}+ "," {{E ","}}+ -> {{E ","}}+  {{E ","}}* "," {{E ","}}* -> {{E ","}}*  -> {{E ","}}*
        syntax <E+-CF> <LAYOUT?-CF> <E+-CF> -> <E+-CF>"#
    ));
    check(&grammar, &[("aba;b,a,b", &["([A(),B(),A()],[B(),A(),B()])"]), (";", &["([],[])"]), (";a,", &[])]);
    assert_eq!(warnings(&grammar), [""; 0]);
    let lexical = bare(r#"context-free syntax D+ -> S  lexical syntax [0-9] -> D  D -> D+  D+ D+ -> D+"#);
    check(&lexical, &[("12", &[r#"["1","2"]"#])]);
}

#[test]
fn any_other_production_of_a_list_is_a_kind_of_item() {
    let grammar = bare(&format!(r#"{ITEMS}  {{E ","}}+ -> S  E ";" E -> {{E ","}}+ {{cons("Pair")}}"#));
    check(&grammar, &[("a;b,a", &["[Pair(A(),B()),A()]"])]);
}

#[test]
fn priorities_can_name_them() {
    let with = |priority: &str| bare(&format!(r#"{ITEMS}  "<" E* ">" -> S  context-free priorities {priority}"#));
    let (none, one, two): (&[&str], &[&str], &[&str]) = (&["[]"], &["[A()]"], &["[A(),B()]"]);
    check(&with(r#""<" E* ">" -> S > -> E*"#), &[("<>", &[]), ("<a>", one)]);
    check(&with(r#""<" E* ">" -> S > E+ -> E*"#), &[("<>", none), ("<a>", &[])]);
    check(&with(r#"E -> E+ > "b" -> E"#), &[("<a>", one), ("<b>", &[]), ("<ab>", &[])]);
    check(&with(r#"{right: E+ E+ -> E+} > "b" -> E"#), &[("<ab>", two), ("<aaa>", &["[A(),A(),A()]"])]);
}
