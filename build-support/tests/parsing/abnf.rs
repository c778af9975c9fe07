//! Grammars in ABNF.

use spinney_build::Grammar;

use crate::antlr::check;
use crate::common::{engines, fault, sdf3};

const ADDRESS: &str = "
   address  = host [ \":\" port ]     ; as an RFC would indent it
   host     = quad /
              label
   quad     = 3( 1*3DIGIT \".\" ) 1*3DIGIT
   label    = 1*( ALPHA / DIGIT / \".\" )
   PORT     = *DIGIT
";

#[test]
fn a_text_gets_its_first_reading_and_a_forest_has_all() {
    let rules = Grammar::from_text(ADDRESS.replace('\n', "\r\n"));
    let cases = [
        ("1.22.3.4:80", "(address (host (quad 1 . 22 . 3 . 4)) : (PORT 80))"),
        ("1.22.3", "(address (host (label 1.22.3)))"),
        ("a b", ""),
    ];
    check(&rules, &cases);
    for parser in engines(&rules) {
        assert_eq!(parser.parse_forest("1.2.3.4").unwrap().trees().count(), 2);
    }
    for parser in engines(&Grammar::from_text("s = s s / \"a\"")) {
        assert_eq!(parser.parse_forest("aaaaa").unwrap().trees().count(), 14);
    }
}

#[test]
fn any_rule_can_be_the_start() {
    check(&Grammar::from_text(ADDRESS).start("Quad"), &[("1.2.3.4", "(quad 1 . 2 . 3 . 4)")]);
    assert_eq!(fault(&Grammar::from_text(ADDRESS).start("hots")), "the grammar has no rule `hots` to start with");
}

#[test]
fn a_repetition_may_stop_early() {
    check(&Grammar::from_text("s = a b \"x\"\na = *ALPHA\nb = 1*2ALPHA"), &[("pqrx", "(s (a pq) (b r) x)"), ("x", "")]);
}

#[test]
fn strings_ignore_case_unless_they_say_otherwise() {
    let rules = Grammar::from_text("s = \"ab\" / %s\"Cd\" / %i\"e\"\ns =/ %x66.67 / %b1101000 / %d105-106 / %x80-FF");
    let cases = [
        ("aB", "(s aB)"),
        ("Cd", "(s Cd)"),
        ("cd", ""),
        ("E", "(s E)"),
        ("fg", "(s fg)"),
        ("Fg", ""),
        ("h", "(s h)"),
        ("j", "(s j)"),
        ("€", "(s €)"),
    ];
    check(&rules, &cases);
}

#[test]
fn a_rule_of_the_grammar_replaces_a_core_rule() {
    check(
        &Grammar::from_text("s = DIGIT HEXDIG CRLF\ndigit = \"x\""),
        &[("xF\r\n", "(s (digit x) F (CRLF \r\n))"), ("1F\r\n", "")],
    );
}

#[test]
fn a_list_may_have_empty_items() {
    let rules = Grammar::from_text("s = 1#2t\nt = ALPHA");
    check(&rules, &[(",a ,, b,", "(s , (t a)   , ,  (t b) ,)"), (",", ""), ("a,b,c", "")]);
}

#[test]
fn the_breaks_between_an_rfcs_pages_are_passed_over() {
    let text = "   s = \"a\" /\n\nAuthor            Standards Track              [Page 7]\n\u{C}\nRFC 9999    Title    May 2020\n\n   \"b\"\n";
    check(&Grammar::from_text(text), &[("b", "(s b)")]);
}

#[test]
fn only_what_a_text_can_reach_must_be_defined() {
    check(&Grammar::from_text("s = \"a\" 0<anything>\nt = <see there> / u"), &[("a", "(s a)")]);
    let cases = [
        ("s = \"a\" / <see there>", "a text could reach this prose, which no parser can read"),
        ("s = t", "the rule `t` is not defined"),
        ("s = \"a\"\nS = \"b\"", "the rule `S` is defined twice"),
        ("s = 4000000000000\"a\"", "a repetition counts up to 1000 at most"),
        ("s = 3*2\"a\"", "the repetition has the greater number first"),
    ];
    cases.iter().for_each(|(text, message)| assert_eq!(fault(&Grammar::from_text(*text)), *message));
}

#[test]
fn the_largest_count_works() {
    let parser = Grammar::from_text("s = 1000t *1000DIGIT\nt = \"a\" / \"bc\"").parser().unwrap();
    assert!(parser.parse(&("a".repeat(1000) + &"1".repeat(1000))).is_ok());
    assert!(parser.parse(&"a".repeat(999)).is_err() && parser.parse(&("a".repeat(1000) + &"1".repeat(1001))).is_err());
}

#[test]
fn sdf_can_import_it() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("net.abnf"), ADDRESS).unwrap();
    let module = sdf3(r#"imports net context-free syntax S.Go = "go" "(" Address ")""#).include(folder.path());
    check(
        &module,
        &[("go ( 1.2.3.4:5 )", "(S go ( (address (host (quad 1 . 2 . 3 . 4)) : (PORT 5)) ))"), ("go (a :5)", "")],
    );
    assert_eq!(crate::common::warnings(&module.allow("unreachable-sort")), [""; 0]);
}
