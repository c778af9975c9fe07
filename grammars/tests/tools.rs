//! What tools ask of a tree: to own it, to move about in it, its comments, and edits.

use std::sync::Arc;

use spinney::{Edits, Node, OwnedTree, Piece};
use spinney_build::Grammar;
use spinney_grammars::{calc, json, pico};

const PICO: &str =
    "// head\nbegin declare a: natural; // on a\n  /* one */ // two\n  a := /* in */ (1 + (2));\n print a\nend // tail";

fn texts<'tree>(pieces: impl Iterator<Item = Piece<'tree>>) -> Vec<&'tree str> {
    pieces.map(|piece| piece.text()).collect()
}

fn shipped(file: &str) -> spinney::Parser {
    Grammar::new(format!("{}/sdf/{file}", env!("CARGO_MANIFEST_DIR"))).parser().unwrap()
}

#[test]
fn an_owned_tree_outlives_its_source() {
    fn portable<T: Send + Sync + 'static>(value: T) -> T {
        value
    }
    let text: Arc<str> = "[1, 2]".into();
    let tree = portable(json::parser().parse_owned(text.clone()).unwrap());
    assert!(std::ptr::eq(tree.text(), &*text));
    assert!(matches!(tree.root(), json::Value::Array(array) if array.values().len() == 2));
    let recover = |text: String| json::parser().parse_recovering(&text).unwrap().into_owned();
    let (tree, errors): (OwnedTree<_>, _) = portable(recover("[1, 2".to_owned()));
    assert_eq!((tree.to_aterm().as_str(), errors.len()), (r#"Array([Number("1"),Number("2")])"#, 1));
    assert_eq!(serde_json::to_value(&tree).unwrap(), serde_json::to_value(tree.root_node()).unwrap());
}

#[test]
fn parents_and_siblings_agree_with_children() {
    let broken = format!("? {}", PICO.replace("print", "print ) :="));
    for text in [PICO, &broken] {
        let (tree, _) = pico::parser().parse_recovering(text).unwrap().into_parts();
        assert_eq!(tree.root_node().parent(), None);
        let with_span = |node: Option<Node<'_>>| node.map(|node| (node.id(), node.span()));
        for node in tree.walk().nodes() {
            let children: Vec<Node<'_>> = node.children().collect();
            for (index, child) in children.iter().enumerate() {
                assert_eq!(with_span(child.parent()), with_span(Some(node)));
                assert_eq!(with_span(child.next_sibling()), with_span(children.get(index + 1).copied()));
                assert_eq!(child.previous_sibling(), index.checked_sub(1).map(|before| children[before]));
            }
        }
        for offset in 0..=text.len() {
            let smallest = tree.walk().nodes().filter(|node| node.span().contains(&offset)).last();
            assert_eq!(tree.node_at(offset), smallest, "at {offset}");
        }
    }
}

#[test]
fn long_lists_and_deep_trees_are_indexed_once() {
    let text = format!("{}{}1{}", "[".repeat(50_000), "0,".repeat(50_000), "]".repeat(50_000));
    let tree = json::parse(&text).unwrap();
    assert_eq!(tree.walk().nodes().filter(|node| node.parent().is_none()).count(), 1);
    let last = tree.node_at(text.find('1').unwrap()).unwrap();
    assert_eq!(last.ancestors().filter_map(Node::cast::<json::value::Array>).count(), 50_000);
}

#[test]
fn descendants_are_of_one_type_and_brackets_are_none() {
    let tree = calc::parse("((1 + 2)) * f(3 + 4)").unwrap();
    assert_eq!(tree.descendants::<calc::exp::Add>().map(|sum| sum.text()).collect::<Vec<_>>(), ["1 + 2", "3 + 4"]);
    let all: Vec<&str> = tree.descendants::<calc::Exp>().map(|exp| exp.text()).collect();
    assert_eq!(all[1..], ["1 + 2", "1", "2", "f(3 + 4)", "3 + 4", "3", "4"]);
}

#[test]
fn comments_are_pieces_and_belong_to_one_side() {
    let tree = pico::parse(PICO).unwrap();
    assert_eq!(texts(tree.comments()), ["// head", "// on a", "/* one */", "// two", "/* in */", "// tail"]);
    assert_eq!(texts(tree.pieces_with_comments()).concat(), PICO);
    assert_eq!(texts(tree.pieces_with_comments().filter(Piece::is_comment)), texts(tree.comments()));
    let assign = tree.descendants::<pico::statement::Assign>().next().unwrap().node();
    assert_eq!(texts(assign.comments_before()), ["/* one */", "// two"]);
    assert_eq!(texts(assign.children().last().unwrap().comments_before()), ["/* in */"]);
    assert_eq!(texts(tree.node_at(PICO.find(';').unwrap()).unwrap().comments_after()), ["// on a"]);
    assert_eq!(texts(tree.root_node().comments_before()), ["// head"]);
    assert_eq!(texts(tree.root_node().comments_after()), ["// tail"]);
}

#[test]
fn comments_are_cut_as_the_grammar_says() {
    let lua = shipped("Lua.sdf3");
    let tree = lua.parse("--[==[ a ]]\n ]==]--b\r\nx = '--c' --[[d]] --[ e").unwrap();
    assert_eq!(texts(tree.comments()), ["--[==[ a ]]\n ]==]", "--b", "--[[d]]", "--[ e"]);

    let python = shipped("Python.sdf3");
    let tree = python.parse("a = 1 + \\\n 2  # sum\n\n# next\nb = (3,  # three\n 4)\n").unwrap();
    assert_eq!(texts(tree.comments()), ["# sum", "# next", "# three"]);
    let lines: Vec<Node<'_>> = tree.walk().nodes().filter(|node| node.sort() == "Statement").collect();
    assert_eq!((texts(lines[0].comments_after()), texts(lines[1].comments_before())), (vec!["# sum"], vec!["# next"]));

    let ml = shipped("Ml.sdf3");
    assert_eq!(texts(ml.parse("(* a (* b *) *)(*c*) 1").unwrap().comments()), ["(* a (* b *) *)", "(*c*)"]);
    let deep = format!("{}{}", "(*".repeat(5000), "*)".repeat(5000));
    assert_eq!(texts(ml.parse(&format!("1 {deep} ")).unwrap().comments()), [deep]);
}

#[test]
fn edits_keep_every_other_byte() {
    let tree = calc::parse("f( 1 ,2 )  +x").unwrap();
    let numbers: Vec<calc::exp::Number<'_>> = tree.descendants().collect();
    let mut edits = Edits::new(tree.text());
    edits.insert_after(numbers[0], ")");
    edits.delete(numbers[1]);
    edits.replace(numbers[0], "one");
    edits.insert_before(numbers[0], "(");
    edits.insert_before(numbers[0], "-");
    assert_eq!(edits.apply().unwrap(), "f( (-one) , )  +x");
    edits.replace(tree.root(), "");
    let error = edits.apply().unwrap_err();
    assert_eq!(error.to_string(), "1:4: the edit of bytes 3..3 overlaps that of bytes 0..13");
    for span in [1..2, 2..3] {
        let mut edits = Edits::new("é");
        edits.delete(span.clone());
        assert_eq!(edits.apply().map_err(|error| (error.span(), error.overlaps())), Err((span, None)));
    }
}
