//! `serde` support. Nodes are a flat list, because serde recurses on nesting and trees can be very deep.

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use super::{Node, OwnedTree, Tree, Walk};

/// Serialises as `{"root": id, "nodes": [node, …]}`, parents first.
///
/// A node has `id`, `kind`, `sort` and `span`. A leaf also has `text`, and `missing` if recovery made it up.
/// Any other has `children`, which are ids, and `constructor` if it has one.
impl<S> Serialize for Tree<'_, S> {
    fn serialize<Out: Serializer>(&self, serializer: Out) -> Result<Out::Ok, Out::Error> {
        document(self.root_node(), self.walk(), serializer)
    }
}

/// Serialises like a [`Tree`].
impl<S> Serialize for OwnedTree<S> {
    fn serialize<Out: Serializer>(&self, serializer: Out) -> Result<Out::Ok, Out::Error> {
        document(self.root_node(), self.walk(), serializer)
    }
}

/// Serialises like a [`Tree`] with this root.
impl Serialize for Node<'_> {
    fn serialize<Out: Serializer>(&self, serializer: Out) -> Result<Out::Ok, Out::Error> {
        document(*self, self.walk(), serializer)
    }
}

fn document<Out: Serializer>(root: Node<'_>, walk: Walk<'_>, serializer: Out) -> Result<Out::Ok, Out::Error> {
    let mut map = serializer.serialize_map(Some(2))?;
    map.serialize_entry("root", &root.id())?;
    map.serialize_entry("nodes", &Nodes(walk))?;
    map.end()
}

struct Nodes<'tree>(Walk<'tree>);

impl Serialize for Nodes<'_> {
    fn serialize<Out: Serializer>(&self, serializer: Out) -> Result<Out::Ok, Out::Error> {
        // Binary formats need the length first.
        let mut list = serializer.serialize_seq(Some(self.0.clone().nodes().count()))?;
        self.0.clone().nodes().try_for_each(|node| list.serialize_element(&Fields(node)))?;
        list.end()
    }
}

struct Fields<'tree>(Node<'tree>);

impl Serialize for Fields<'_> {
    fn serialize<Out: Serializer>(&self, serializer: Out) -> Result<Out::Ok, Out::Error> {
        let node = self.0;
        let span = node.span();
        let extra = node.constructor().is_some() || node.is_missing();
        let mut map = serializer.serialize_map(Some(5 + usize::from(extra)))?;
        map.serialize_entry("id", &node.id())?;
        map.serialize_entry("kind", node.kind().name())?;
        map.serialize_entry("sort", node.sort())?;
        map.serialize_entry("span", &[span.start, span.end])?;
        if let Some(constructor) = node.constructor() {
            map.serialize_entry("constructor", constructor)?;
        } else if node.is_missing() {
            map.serialize_entry("missing", &true)?;
        }
        match node.production() {
            Some(_) => map.serialize_entry("children", &ChildIds(node))?,
            None => map.serialize_entry("text", node.text())?,
        }
        map.end()
    }
}

struct ChildIds<'tree>(Node<'tree>);

impl Serialize for ChildIds<'_> {
    fn serialize<Out: Serializer>(&self, serializer: Out) -> Result<Out::Ok, Out::Error> {
        serializer.collect_seq(self.0.children().map(|child| child.id()))
    }
}
