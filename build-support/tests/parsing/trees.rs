//! The untyped tree.

use spinney::{NodeKind, Parser};

use crate::common::{engines, grammar};

fn parsers() -> [Parser; 2] {
    engines(&grammar(
        r##"context-free syntax "!"? Id "(" {Num ","}* ")" Id? -> S {cons("Call"), colour("red")}
        lexical syntax "#" ~[\n]* [\n] -> LAYOUT  context-free restrictions LAYOUT? -/- [\#]"##,
    ))
}

#[test]
fn nothing_of_the_text_is_lost() {
    for parser in parsers() {
        let tree = parser.parse(" f #a\n(1) ").unwrap();
        let pieces: Vec<_> = tree.pieces().map(|piece| (piece.text(), piece.leaf().map(|leaf| leaf.kind()))).collect();
        let (token, literal) = (Some(NodeKind::Token), Some(NodeKind::Literal));
        assert_eq!(
            pieces,
            [(" ", None), ("f", token), (" #a\n", None), ("(", literal), ("1", token), (")", literal), (" ", None)]
        );
    }
}

#[test]
fn comments_are_told_apart_at_any_depth() {
    let grammar = spinney_build::Grammar::from_text(
        r#"module Main imports common/NestedComments exports context-free start-symbols S context-free syntax "a" -> S"#,
    );
    let deep = format!("{}x{}", "(* ".repeat(500), " *)".repeat(500));
    let text = format!("{deep} (* next *) a");
    for parser in engines(&grammar) {
        let tree = parser.parse(&text).unwrap();
        assert_eq!(tree.comments().map(|comment| comment.text()).collect::<Vec<_>>(), [&deep, "(* next *)"]);
    }
}

#[test]
fn spans_leave_layout_out_and_empty_nodes_lie_inside_their_parents() {
    for parser in parsers() {
        let tree = parser.parse("  f ( ) ").unwrap();
        assert_eq!(
            tree.walk().nodes().map(|node| node.span()).collect::<Vec<_>>(),
            [2..7, 2..2, 2..3, 4..5, 5..5, 6..7, 7..7]
        );
    }
}

#[test]
fn a_cursor_moves_every_way() {
    let tree = parsers()[0].parse("f(1,2,3,4,5,6,7)").unwrap();
    let mut cursor = tree.root().cursor();
    assert!(cursor.goto_first_child() && !cursor.goto_previous_sibling());
    assert!((0..3).all(|_| cursor.goto_next_sibling()) && cursor.goto_first_child());
    while cursor.goto_next_sibling() {}
    assert_eq!((cursor.node().text(), cursor.depth()), ("7", 2));
    assert!(
        cursor.goto_parent() && cursor.node().children().len() == 13 && cursor.goto_parent() && !cursor.goto_parent()
    );
}

#[test]
fn productions_know_their_source_and_attributes() {
    let tree = parsers()[0].parse("f()").unwrap();
    let production = tree.root().production().unwrap();
    assert_eq!(
        (production.location(), production.attributes().collect()),
        (Some(("grammar.sdf", 2)), vec![r#"colour("red")"#])
    );
}

#[test]
fn parsers_are_shared_between_threads_and_sessions_survive_errors() {
    let [parser, _] = &parsers();
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| {
                let mut session = parser.session();
                for text in ["f(1)", "f(", "g()"] {
                    let result = session.parse(text);
                    assert_eq!(format!("{result:?}"), format!("{:?}", parser.parse(text)));
                    result.into_iter().for_each(|tree| session.recycle(tree));
                }
            });
        }
    });
}
