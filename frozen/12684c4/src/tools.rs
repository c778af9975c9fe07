//! What tools use: links between nodes, comments, lines, edits, and the details of errors.

use spinney::{Columns, Edits, Error, LineIndex, Node, Piece, Spanned};

use crate::blocks::{self, exp, Exp};

const TEXT: &str = "{ first }\nshow a ^ b { last }\n";

pub fn run() {
    links();
    edits();
    lines();
    errors();
}

fn texts<'tree>(pieces: impl Iterator<Item = Piece<'tree>>) -> Vec<&'tree str> {
    pieces.map(|piece| piece.text()).collect()
}

fn links() {
    let tree = blocks::parse_program(TEXT).unwrap();
    let power: exp::Power = tree.descendants().next().unwrap();
    let (left, right): (Node, Node) = (power.left().node(), power.right().node());
    assert_eq!((left.parent(), left.ancestors().next()), (Some(power.node()), Some(power.node())));
    assert_eq!(left.next_sibling(), right.previous_sibling());
    assert!(left.cast::<exp::Name>().is_some() && left.cast::<Exp>().is_some() && left.cast::<exp::Row>().is_none());
    assert_eq!(power.node().descendants::<exp::Name>().map(|name| name.name()).collect::<Vec<_>>(), ["a", "b"]);
    assert_eq!(tree.node_at(15).map(|node| node.text()), Some("a"));

    assert_eq!(texts(tree.comments().rev()), ["{ last }", "{ first }"]);
    assert_eq!(texts(tree.root_node().comments_before()), ["{ first }"]);
    assert_eq!(texts(right.comments_after()), ["{ last }"]);
    assert_eq!(texts(tree.pieces_with_comments()).concat(), TEXT);
    assert_eq!(tree.pieces_with_comments().filter(Piece::is_comment).count(), 2);
}

fn edits() {
    let tree = blocks::parse_program(TEXT).unwrap();
    let power: exp::Power = tree.descendants().next().unwrap();
    assert_eq!(power.byte_range(), 15..20);
    let mut edits = Edits::new(tree.text());
    assert!(edits.is_empty());
    edits.insert_after(power, ")");
    edits.insert_before(power.node(), String::from("("));
    edits.replace(power.left().span(), "x");
    edits.delete(tree.comments().next().unwrap());
    assert_eq!(edits.apply().unwrap(), "\nshow (x ^ b) { last }\n");

    let mut edits = Edits::new("abc");
    edits.delete(0..2);
    edits.delete(1..3);
    let error = edits.apply().unwrap_err();
    assert_eq!((error.span(), error.overlaps()), (1..3, Some(0..2)));
}

fn lines() {
    let index = LineIndex::new("a\r\n😀 b");
    assert_eq!((index.line_count(), index.line(0), index.line(2)), (2, Some(0..1), None));
    for (columns, column) in [(Columns::Bytes, 5), (Columns::Characters, 2), (Columns::Utf16, 3)] {
        assert_eq!((index.line_column(8, columns), index.offset(1, column, columns)), (Some((1, column)), Some(8)));
    }
}

fn errors() {
    let Err(Error::Syntax(error)) = blocks::parse_exp("(a ^ b") else { panic!() };
    let (literal, position) = error.missing().unwrap();
    assert_eq!((literal.name(), position.offset()), ("\")\"", 6));
    let Err(Error::Syntax(error)) = blocks::parse_exp("a ^ then") else { panic!() };
    assert!(error.position().offset() == 4 && error.cause().is_some());
}
