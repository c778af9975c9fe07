//! The names and types of generated code. Users' programs depend on each of them.

/// The same tests for the code of each engine.
macro_rules! tests {
    ($module:ident) => {
        mod $module {
            use spinney_typed_tests::$module as grammar;
            use spinney_typed_tests::$module::{AB, Ab, Box, BoxOrNatural, Option, Root, Self_, Str};

            #[test]
            fn reserved_names_are_escaped() {
                let tree = grammar::parse_self("self ((box)) + ab <ab> é 7").unwrap();
                let Self_::Self_(node) = tree.root() else { panic!() };
                let Box::Plus(plus) = node.r#type() else { panic!() };
                assert!(matches!(plus.r#box(), Box::Box(inner) if inner.span() == (7..10)));
                assert!(matches!(plus.ab(), Ab::Ab(_)));
                assert!(matches!(node.self_(), AB::Ab(_)));
                assert!(matches!(node.span_(), Str::U00e9(_)));
                assert_eq!((node.text(), node.text_span(), node.span()), ("7", 26..27, 0..27));
            }

            #[test]
            fn a_second_constructor_of_one_name_is_told_apart() {
                assert!(matches!(grammar::parse_self("if 1").unwrap().root(), Self_::If(node) if node.natural() == "1"));
                assert!(matches!(grammar::parse_self("if 1 else 2").unwrap().root(), Self_::IfElse(node) if node.natural2() == "2"));
            }

            #[test]
            fn operators_are_rust_types() {
                let tree = grammar::parse("some , 1 a , 2 b y $box").unwrap();
                let Root::Option(Option::Some(some)) = tree.root() else { panic!() };
                assert_eq!(some.natural(), None);
                assert_eq!(some.natural_chars().rev().collect::<Vec<_>>(), [("2", 'b'), ("1", 'a')]);
                assert_eq!(some.x_or_y(), "y");
                assert_eq!(some.natural_span(), None);
                assert_eq!(some.natural_chars_spans().collect::<Vec<_>>(), [(7..8, 9..10), (13..14, 15..16)]);
                assert!(matches!(some.box_or_natural(), BoxOrNatural::Box(Box::MetaVar(variable)) if variable.text() == "$box"));
            }

            #[test]
            fn a_list_gives_its_items_and_keeps_its_separators() {
                let tree = grammar::parse_self("self box ab {1 box 2} 3").unwrap();
                let Self_::Self_(node) = tree.root() else { panic!() };
                let Str::Braces(braces) = node.span_() else { panic!() };
                assert_eq!(braces.naturals().collect::<Vec<_>>(), ["1", "2"]);
                assert_eq!(braces.naturals().node().children().filter_map(Box::cast).count(), 1);
            }
        }
    };
}

tests!(awkward);
tests!(awkward_gll);

#[test]
fn instances_without_end_are_untyped_nodes() {
    use spinney_typed_tests::nested::{self, Growing};

    let tree = nested::parse("a(a)").unwrap();
    assert!(matches!(tree.root(), Growing::SeriesA(series) if series.series_a().constructor() == Some("Next")));
}

#[test]
fn a_repaired_tree_is_typed_throughout() {
    use spinney_grammars::json::{self, Member, Value};

    let recovered = json::parser().parse_recovering(r#"{"a": 1  , "b": 0, : 2, "c": [true}"#).unwrap();
    let Value::Object(object) = recovered.tree().root() else { panic!() };
    let members: Vec<_> = object
        .members()
        .map(|Member::Member(member)| (member.name(), member.value().text(), member.node().has_errors()))
        .collect();
    assert_eq!(members, [("\"a\"", "1", false), ("\"b\"", "0", false), ("", "2", true), ("\"c\"", "[true", true)]);
}

#[test]
fn trees_serialise() {
    let expected = serde_json::json!({"root": 1, "nodes": [
        {"id": 1, "kind": "sort", "sort": "Exp", "span": [1, 2], "constructor": "Number", "children": [0]},
        {"id": 0, "kind": "token", "sort": "Number", "span": [1, 2], "text": "7"},
    ]});
    assert_eq!(serde_json::to_value(spinney_grammars::calc::parse(" 7").unwrap()).unwrap(), expected);
}

#[test]
fn sdf3_has_one_variant_for_each_production_whatever_its_priorities_need() {
    use spinney_typed_tests::templates::{self, Case, Exp};

    fn show(exp: Exp<'_>) -> String {
        match exp {
            Exp::Number(number) => number.digits().to_owned(),
            Exp::Letter(letter) => letter.text().to_owned(),
            Exp::Add(add) => format!("({} + {})", show(add.left()), show(add.right())),
            Exp::Try(own) => format!("(try {} {})", show(own.body()), own.end().is_some()),
            Exp::Fun(fun) => format!("(fun {})", show(fun.exp())),
            Exp::Match(own) => {
                let cases: Vec<String> = own.cases().map(|Case::Case(case)| show(case.exp())).collect();
                format!("[{}]", cases.join(", "))
            }
        }
    }
    let tree = templates::parse("try fun A end + try 1 + match : 2 | : 3 + 4 | : match : 5 | : 6").unwrap();
    assert_eq!(show(tree.root()), "(((try (fun A) true) + (try 1 false)) + [2, (3 + 4), [5, 6]])");
}
