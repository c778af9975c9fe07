//! `H{4}`, `H{1,4}` and `H{2,}`.

use crate::common::{check, engines, fault, forks, grammar, sdf3, warnings};

#[test]
fn a_list_has_just_the_lengths_of_its_count() {
    let counts =
        [("{0}", 0..=0), ("{1}", 1..=1), ("{4}", 4..=4), ("{0,2}", 0..=2), ("{ 2, 4 }", 2..=4), ("{3,}", 3..=9)];
    for (count, lengths) in counts {
        for (list, separator) in [("Id", " "), (r#"{Id ","}"#, ",")] {
            let in_sdf2 = grammar(&format!(r#"context-free syntax {list}{count} ";" -> S"#));
            let in_sdf3 = sdf3(&format!(r#"context-free syntax S = {list}{count} ";""#));
            assert!(!warnings(&in_sdf3).contains(&"foreign-notation"));
            for parser in [in_sdf2, in_sdf3].iter().flat_map(engines) {
                for length in 0..7 {
                    let tree =
                        parser.parse(&(vec!["a"; length].join(separator) + ";")).map(|tree| tree.to_aterm()).ok();
                    let expected = format!("[{}]", vec![r#""a""#; length].join(","));
                    assert_eq!(tree, lengths.contains(&length).then_some(expected), "{list}{count}");
                }
            }
        }
    }
}

#[test]
fn counts_work_in_tokens_closers_and_templates() {
    let grammar = sdf3(
        r#"context-free syntax  S.S = <<Escape> <{Id ", "}{1,2}>> {avoid}  S.Raw = Raw
        lexical syntax  Escape = "\\u" [0-9a-f]{4}  Raw = "<" ... ">"{2,3}"#,
    );
    let escape: &[&str] = &[r#"S("\\u00e9",["f","g"])"#];
    check(&grammar, &[(r"\u00e9f, g", escape), (r"\u00e g", &[]), ("<a>b>>>", &[r#"Raw("<a>b>>>")"#]), ("<>>>>", &[])]);
}

#[test]
fn the_items_are_read_without_a_fork() {
    assert_eq!(forks(&sdf3(r#"context-free syntax S = Id{1,9} ";" Num{3,}"#), "a b c d; 1 2 3 4 5"), 0);
}

#[test]
fn the_greatest_count_works_and_one_more_is_refused() {
    let parser = sdf3("context-free syntax S = Run Id{1000}  lexical syntax Run = [0-9]{1,1000}").parser().unwrap();
    assert!(parser.parse(&("7".repeat(1000) + &" a".repeat(1000))).is_ok());
    assert!(parser.parse(&("7".repeat(1001) + &" a".repeat(1000))).is_err());
    for count in ["{1001}", "{2,99999999999999999999}", "{1001,}"] {
        assert_eq!(fault(&sdf3(&format!("context-free syntax S = Id{count}"))), "a count cannot be more than 1000");
    }
    assert_eq!(fault(&sdf3("context-free syntax S = Id{4,2}")), "no list has this many items");
}

#[test]
fn a_number_after_the_result_of_a_production_is_still_an_attribute() {
    check(&grammar("context-free syntax Id -> S {2}"), &[("a", &[r#""a""#])]);
}

#[test]
fn a_last_child_keeps_its_readings_with_each_count() {
    let rules = crate::common::bare_sdf3(r#"context-free syntax S.S = "x" A{1,3}  A.One = "a"  A.Two = "a" "a""#);
    crate::common::check(&rules, &[("xaa", &["S([Two()])", "S([One(),One()])"])]);
}
