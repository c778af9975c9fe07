//! Reads priorities.

use super::node::{Node, Rule};
use super::{ModuleReader, Result};
use crate::ast::{Associativity, Group, Level, Priority, Reference, Symbol};

impl ModuleReader {
    /// A chain; or for `p left q`, the chains of one group each that it is short for.
    pub(super) fn priority(&self, node: &Node<'_>, level: Level) -> Result<Vec<Priority>> {
        let groups: Vec<Group> = node.all(Rule::group).map(|group| self.group(group, level)).collect::<Result<_>>()?;
        let (Some(name), [left, right]) = (node.first(Rule::associativity), &groups[..]) else {
            return Ok(vec![Priority { groups, file: node.span.file }]);
        };
        // `p left q` is `{left: p q}`, for each `p` on one side and each `q` on the other.
        let mut pairs = Vec::new();
        for p in singles(left) {
            for q in singles(right) {
                let mut pair = Group { associativity: Associativity::in_group(name.text), ..p.clone() };
                if spelling(&p) != spelling(&q) {
                    pair.productions.extend(q.productions);
                    pair.references.extend(q.references);
                }
                pairs.push(pair);
            }
        }
        Ok(pairs
            .into_iter()
            .chain(groups)
            .map(|group| Priority { groups: vec![group], file: node.span.file })
            .collect())
    }

    fn group(&self, node: &Node<'_>, level: Level) -> Result<Group> {
        let numbers = |list: &Node<'_>| list.children.iter().map(|n| n.text.parse().unwrap_or(u32::MAX)).collect();
        Ok(Group {
            productions: self.productions(node, level)?,
            references: node.all(Rule::reference).map(|reference| self.reference(reference)).collect::<Result<_>>()?,
            associativity: node.first(Rule::associativity).and_then(|name| Associativity::in_group(name.text)),
            arguments: node.first(Rule::positions).map(numbers),
            non_transitive: node.first(Rule::non_transitive).is_some(),
        })
    }

    fn reference(&self, node: &Node<'_>) -> Result<Reference> {
        let [sort, constructor] = &node.children[..] else {
            unreachable!("the pest grammar gives a reference two parts")
        };
        let sort = Symbol::new(self.operand(sort)?, sort.span);
        Ok(Reference { sort, constructor: self.name(constructor)?, span: node.span })
    }
}

/// A group for each member.
fn singles(group: &Group) -> impl Iterator<Item = Group> {
    let written = group.productions.iter().map(|one| Group { productions: vec![one.clone()], ..Group::default() });
    written.chain(group.references.iter().map(|one| Group { references: vec![one.clone()], ..Group::default() }))
}

fn spelling(group: &Group) -> Vec<String> {
    group.productions.iter().map(ToString::to_string).chain(group.references.iter().map(ToString::to_string)).collect()
}
