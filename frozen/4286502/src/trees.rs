//! Parsers and trees, typed and untyped.

use spinney::{Children, Cursor, Node, NodeKind, Parser, Piece, Production, Session, Tree, Visit, Walk};

use crate::{awkward, calc, classic, imported, nested, sums};

pub fn run() {
    typed();
    nodes();
    walking();
    parsers();
}

fn typed() {
    let tree: Tree<'_, calc::starts::Exp> = calc::parse("f(1, 2) * (3 + x)").unwrap();
    let calc::Exp::Mul(product) = tree.root() else { panic!() };
    let calc::Exp::Call(call) = product.left() else { panic!() };
    assert_eq!((call.name(), call.name_span(), call.span(), call.text()), ("f", 0..1, 0..7, "f(1, 2)"));
    let arguments = call.arguments();
    assert_eq!((arguments.len(), arguments.is_empty(), arguments.node().kind()), (2, false, NodeKind::List));
    assert_eq!(arguments.rev().map(|argument| argument.text()).collect::<Vec<_>>(), ["2", "1"]);
    assert!(matches!(product.right(), calc::Exp::Add(_)));
    assert_eq!(calc::Exp::cast(call.node()), Some(product.left()));

    let tree = awkward::parse("some , 1 a y $box").unwrap();
    let awkward::Root::Option(awkward::Option::Some(some)) = tree.root() else { panic!() };
    assert_eq!((some.natural(), some.natural_chars().next(), some.x_or_y()), (None, Some(("1", 'a')), "y"));

    assert_eq!(classic::parse("a + b").unwrap().to_aterm(), r#""_ + _"("a","b")"#);
    assert_eq!(imported::parse("[null]").unwrap().to_aterm(), "Array([Null()])");
    assert_eq!(nested::parse("!").unwrap().to_aterm(), "Bang()");
}

fn nodes() {
    let tree: Tree<'_> = sums().parse("a+b").unwrap();
    assert_eq!((tree.text(), tree.to_aterm()), ("a+b", tree.to_string()));
    let root: Node<'_> = tree.root();
    assert_eq!(root, tree.root_node());
    assert_eq!((root.kind(), root.sort(), root.constructor()), (NodeKind::Sort, "Sum", Some("Add")));
    assert_eq!((root.span(), root.text(), root.is_missing(), root.has_errors()), (0..3, "a+b", false, false));
    assert_eq!(root.to_aterm(), r#"Add(Name("a"),Name("b"))"#);

    let production: Production<'_> = root.production().unwrap();
    assert_eq!((production.sort(), production.constructor(), production.arity()), ("Sum", Some("Add"), 3));
    assert_eq!(production.attributes().collect::<Vec<&str>>(), [r#"note("x")"#]);
    assert_eq!(production.location(), Some(("grammar.sdf", 6)));
    assert_eq!(production.to_string(), r#"Sum "+" Sum -> Sum"#);

    let mut children: Children<'_> = root.children();
    assert_ne!(children.next_back().unwrap().id(), root.id());
    assert_eq!(children.map(|child| child.kind()).collect::<Vec<_>>(), [NodeKind::Sort, NodeKind::Literal]);

    let inner = [NodeKind::Sort, NodeKind::List, NodeKind::Option, NodeKind::Group, NodeKind::Alternative];
    assert_eq!(inner.map(NodeKind::name), ["sort", "list", "option", "group", "alternative"]);
    assert!(!inner.into_iter().any(NodeKind::is_leaf));
    let leaves = [NodeKind::Token, NodeKind::Literal, NodeKind::Character, NodeKind::Variable];
    assert_eq!(leaves.map(NodeKind::name), ["token", "literal", "character", "variable"]);
    assert!(leaves.into_iter().all(NodeKind::is_leaf));
    assert_eq!(NodeKind::Error.name(), "error");

    let json = serde_json::to_value(&tree).unwrap();
    assert_eq!(json, serde_json::to_value(root).unwrap());
    assert_eq!((&json["root"], &json["nodes"][0]["constructor"]), (&root.id().into(), &"Add".into()));
}

fn walking() {
    let tree: Tree<'_> = calc::parse(" -1").unwrap().untyped();
    let piece = |piece: Piece<'_>| (piece.text().to_owned(), piece.span(), piece.leaf().is_some());
    let expected = [(" ".to_owned(), 0..1, false), ("-".to_owned(), 1..2, true), ("1".to_owned(), 2..3, true)];
    assert_eq!(tree.pieces().map(piece).collect::<Vec<_>>(), expected);

    let walk: Walk<'_> = tree.walk();
    let bracket = |visit: Visit<'_>| match visit {
        Visit::Enter(_) => '(',
        Visit::Leave(_) => ')',
    };
    assert_eq!(walk.map(bracket).collect::<String>(), "(()(()))");
    assert_eq!(tree.root_node().walk().nodes().count(), 4);

    let mut cursor: Cursor<'_> = tree.root_node().cursor();
    assert!(cursor.goto_first_child() && cursor.goto_next_sibling());
    assert_eq!((cursor.depth(), cursor.node().text()), (1, "1"));
    assert!(cursor.goto_previous_sibling() && cursor.goto_parent() && !cursor.goto_parent());
}

fn parsers() {
    let mut session: Session<calc::starts::Exp> = calc::exp_parser().session();
    let tree = session.parse("1").unwrap();
    session.recycle(tree);
    assert_eq!(session.parse("x").unwrap().to_aterm(), r#"Constant("x")"#);

    assert_eq!(awkward::parser().start_symbols().collect::<Vec<&str>>(), ["Self", "Option"]);
    let parser: Parser = awkward::parser().with_start("Self").unwrap();
    assert!(parser.parse("if 1").is_ok() && parser.parse("some x 1").is_err());

    let decoded: spinney::Decoded<'_> = spinney::decode(b"caf\xe9", None).unwrap();
    assert!(decoded.text() == "café" && decoded.warning().is_some());
    assert_eq!(spinney::decode(b"\xb1", Some("latin2")).unwrap().into_text(), "ą");
    assert!(spinney::decode(b"", Some("no such")).is_err());
}
