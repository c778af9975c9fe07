//! Reads SDF3's `layout(…)`, and turns its declarations into comparisons.

use spinney_tables::{Arithmetic, Axis, Comparison, Constraint, Corner, Measure, Operation};

use super::node::{Node, Rule};
use super::{ModuleReader, Result};
use crate::ast::{Attribute, Operator, Symbol, Term};
use crate::diagnostic::{Diagnostic, Kind};

struct ConstraintReader<'a> {
    reader: &'a ModuleReader,
    /// Those of the production.
    symbols: &'a [Symbol],
}

/// What an expression gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Number,
    Truth,
}

impl ModuleReader {
    pub(super) fn layout(&self, node: &Node<'_>, symbols: &[Symbol]) -> Result<Vec<Attribute>> {
        let (reader, mut attributes) = (ConstraintReader { reader: self, symbols }, Vec::new());
        reader.split(&node.children[0], &mut attributes)?;
        Ok(attributes)
    }
}

fn error(node: &Node<'_>, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Kind::Syntax, message).label(node.span, "")
}

/// The operands and the operators of an expression.
fn parts<'a, 'text>(node: &'a Node<'text>) -> Vec<&'a Node<'text>> {
    node.children.iter().filter(|child| child.rule != Rule::CLOSE_ROUND).collect()
}

impl ConstraintReader<'_> {
    /// Makes an attribute of each thing that must hold, so that an error can say which did not.
    fn split(&self, node: &Node<'_>, attributes: &mut Vec<Attribute>) -> Result<()> {
        match (node.rule, &parts(node)[..]) {
            (Rule::declaration, _) => attributes.extend(self.declaration(node)?),
            (Rule::all_of, all) => all.iter().try_for_each(|part| self.split(part, attributes))?,
            (_, [only]) => self.split(only, attributes)?,
            _ => {
                let mut operations = Vec::new();
                self.expect(Type::Truth, node, &mut operations)?;
                attributes.push(Attribute::Constraint(Constraint(operations)));
            }
        }
        Ok(())
    }

    fn expect(&self, wanted: Type, node: &Node<'_>, out: &mut Vec<Operation>) -> Result<()> {
        match (self.expression(node, out)?, wanted) {
            (Type::Number, Type::Truth) => {
                Err(error(node, "this is a number, not a test").help("compare it, as in `0.first.col == 1`"))
            }
            (Type::Truth, Type::Number) => {
                Err(error(node, "this is a test, not a number").help("join tests with `&&` or `||`"))
            }
            _ => Ok(()),
        }
    }

    /// Adds its operations in postfix order.
    fn expression(&self, node: &Node<'_>, out: &mut Vec<Operation>) -> Result<Type> {
        match (node.rule, &parts(node)[..]) {
            (Rule::number, _) => out.push(Operation::Number(number(node)?)),
            (Rule::measure, [tree, corner, axis]) => out.push(Operation::Measure(Measure {
                child: Some(self.child(tree)?),
                corner: match corner.text {
                    "first" => Corner::First,
                    "last" => Corner::Last,
                    "left" => Corner::Left,
                    _ => Corner::Right,
                },
                axis: if axis.text == "line" { Axis::Line } else { Axis::Column },
            })),
            (Rule::declaration, _) => self.nested_declaration(node, out)?,
            (_, [only]) => return self.expression(only, out),
            (Rule::negated, [negations @ .., test]) => {
                self.expect(Type::Truth, test, out)?;
                out.extend(negations.iter().map(|_| Operation::Not));
            }
            (Rule::any_of | Rule::all_of, tests) => {
                let connective = if node.rule == Rule::any_of { Operation::Or } else { Operation::And };
                for (index, test) in tests.iter().enumerate() {
                    self.expect(Type::Truth, test, out)?;
                    out.extend((index > 0).then_some(connective));
                }
            }
            (_, all) => {
                for (index, operand) in all.iter().enumerate().step_by(2) {
                    self.expect(Type::Number, operand, out)?;
                    out.extend(index.checked_sub(1).map(|before| operation(all[before].text)));
                }
            }
        }
        let is_number = matches!(node.rule, Rule::number | Rule::measure | Rule::sum | Rule::multiple);
        Ok(if is_number { Type::Number } else { Type::Truth })
    }

    fn nested_declaration(&self, node: &Node<'_>, out: &mut Vec<Operation>) -> Result<()> {
        let name = node.children[0].text;
        if name.starts_with("pp-") || ["align-list", "ignore-layout"].contains(&name) {
            let error = error(node, format!("`{name}` is no test, so it cannot stand under `!` or `||`"));
            return Err(error.help("join it to the other constraints with `&&`"));
        }
        for (index, attribute) in self.declaration(node)?.into_iter().enumerate() {
            if let Attribute::Constraint(constraint) = attribute {
                out.extend(constraint.0);
                out.extend((index > 0).then_some(Operation::And));
            }
        }
        Ok(())
    }

    fn declaration(&self, node: &Node<'_>) -> Result<Vec<Attribute>> {
        let name = node.children[0].text;
        let children = node.all(Rule::tree).map(|tree| self.child(tree)).collect::<Result<Vec<u32>>>()?;
        let amount = node.first(Rule::number).map(number).transpose()?;
        let constraints = match (name, amount, &children[..]) {
            ("pp-newline", _, [_, ..]) => children
                .iter()
                .map(|&y| offset(y, Comparison::AtLeast, None, Axis::Line, amount.unwrap_or(1)))
                .collect(),
            ("pp-newline-indent-by", Some(amount), &[x, ref others @ ..]) => {
                let (x, others) = if others.is_empty() { (None, &children[..]) } else { (Some(x), others) };
                let below = |y| offset(y, Comparison::AtLeast, x, Axis::Line, 1);
                others.iter().flat_map(|&y| [below(y), offset(y, Comparison::Equal, x, Axis::Column, amount)]).collect()
            }
            ("pp-newline" | "pp-newline-indent-by", _, []) => {
                return Err(error(node, format!("`{name}` needs an operand")));
            }
            ("pp-newline-indent-by", None, _) => {
                return Err(error(node, format!("`{name}` needs an amount, such as `(2)`")));
            }
            (_, Some(_), _) => return Err(error(node, format!("`{name}` takes no amount"))),
            _ => {
                let Some(plain) = name.strip_prefix("pp-") else { return self.shape(node, name, &children) };
                let printed = |attribute| match attribute {
                    Attribute::Constraint(constraint) => Attribute::PrintedConstraint(constraint),
                    Attribute::AlignList(child) => Attribute::PrintedAlignList(child),
                    other => other,
                };
                return Ok(self.shape(node, plain, &children)?.into_iter().map(printed).collect());
            }
        };
        Ok(Vec::into_iter(constraints).map(Attribute::PrintedConstraint).collect())
    }

    /// A declaration that bears on parsing, unless it has `pp-` before this name.
    fn shape(&self, node: &Node<'_>, name: &str, children: &[u32]) -> Result<Vec<Attribute>> {
        let at = |child, corner, axis| Measure { child: Some(child), corner, axis };
        let right_of = |x, y, corner| {
            Constraint::comparing(at(y, corner, Axis::Column), Comparison::Greater, at(x, Corner::First, Axis::Column))
        };
        let below = |x, y| {
            Constraint::comparing(
                at(y, Corner::First, Axis::Line),
                Comparison::Greater,
                at(x, Corner::Last, Axis::Line),
            )
        };
        let one_line = |a: Option<&u32>, z: Option<&u32>| {
            let line = |child: Option<&u32>, corner| Measure { child: child.copied(), corner, axis: Axis::Line };
            Constraint::comparing(line(z, Corner::Last), Comparison::Equal, line(a, Corner::First))
        };
        let constraints = match (name, children) {
            ("ignore-layout", []) => return Ok(vec![Attribute::IgnoreLayout]),
            ("align-list", [_, ..]) => return children.iter().map(|&list| self.align_list(node, list)).collect(),
            ("single-line", all) => vec![one_line(all.first(), all.last())],
            ("offside", &[x]) => vec![right_of(x, x, Corner::Left)],
            ("align", [_]) => {
                let error = error(node, "`align` with one operand is from the dialect before February 2021");
                return Err(error.help("write `align-list`; there, positions also counted from 1, and here from 0"));
            }
            ("ignore-layout", _) => return Err(error(node, "`ignore-layout` takes no operand")),
            (_, [] | [_]) => return Err(error(node, format!("`{name}` needs more operands"))),
            ("align", &[x, ref others @ ..]) => others.iter().map(|&y| Constraint::aligning(x, y)).collect(),
            ("offside", &[x, ref others @ ..]) => others.iter().map(|&y| right_of(x, y, Corner::Left)).collect(),
            ("indent", &[x, ref others @ ..]) => others.iter().map(|&y| right_of(x, y, Corner::First)).collect(),
            (_, &[x, ref others @ ..]) => {
                others.iter().flat_map(|&y| [below(x, y), right_of(x, y, Corner::First)]).collect()
            }
        };
        Ok(constraints.into_iter().map(Attribute::Constraint).collect())
    }

    fn align_list(&self, node: &Node<'_>, child: u32) -> Result<Attribute> {
        let term = self.visible().nth(child as usize).map(|symbol| &symbol.term);
        let inner = term.map(|term| if let Term::Leveled(_, inner) = term { inner } else { term });
        match inner {
            Some(Term::Compound(Operator::List(_), _)) => Ok(Attribute::AlignList(child)),
            _ => Err(error(node, "`align-list` needs a list").help("name a symbol such as `Statement+`")),
        }
    }

    fn visible(&self) -> impl Iterator<Item = &Symbol> {
        self.symbols.iter().filter(|symbol| !symbol.term.is_layout())
    }

    /// The position of the symbol that a number, a label or a literal names.
    fn child(&self, tree: &Node<'_>) -> Result<u32> {
        let node = &tree.children[0];
        if node.rule == Rule::number {
            let (position, count) = (number(node)?, self.visible().count());
            let error = error(node, format!("there is no symbol {position}: the production has {count}"));
            let help = "positions count from 0; in the dialect before February 2021 they counted from 1";
            return if (position as usize) < count { Ok(position) } else { Err(error.help(help)) };
        }
        let name = self.reader.name(node)?;
        let is_named = |symbol: &Symbol| match node.rule {
            Rule::literal => symbol.term.text() == Some(&name),
            _ => symbol.label.as_ref() == Some(&name),
        };
        let mut named = (0..).zip(self.visible()).filter(|(_, symbol)| is_named(symbol));
        let Some((position, first)) = named.next() else {
            let symbols: Vec<String> = self.visible().map(|symbol| symbol.term.to_string()).collect();
            let error = error(node, format!("`{}` names no symbol of this production", node.text));
            return Err(error.help(format!("name a label, a literal or a position of {}", symbols.join(" "))));
        };
        if named.next().is_some() {
            let warning =
                Diagnostic::warning(Kind::UnclearConstraint, format!("`{}` names several symbols", node.text));
            let warning = warning.label(node.span, "").label(first.span, "it is taken to mean this one");
            self.reader.escapes.report(warning.help(format!("write its position, {position}, or give it a label")));
        }
        Ok(position)
    }
}

/// Compares the start of a child with that of another, or of the whole phrase, plus an amount.
fn offset(child: u32, comparison: Comparison, other: Option<u32>, axis: Axis, amount: u32) -> Constraint {
    let start = |child| Operation::Measure(Measure { child, corner: Corner::First, axis });
    let sum = [start(other), Operation::Number(amount), Operation::Arithmetic(Arithmetic::Add)];
    Constraint([&[start(Some(child))], &sum[..], &[Operation::Compare(comparison)]].concat())
}

fn number(node: &Node<'_>) -> Result<u32> {
    node.text.parse().map_err(|_| error(node, "this number is too large"))
}

fn operation(text: &str) -> Operation {
    match text {
        "+" => Operation::Arithmetic(Arithmetic::Add),
        "-" => Operation::Arithmetic(Arithmetic::Subtract),
        "*" => Operation::Arithmetic(Arithmetic::Multiply),
        "/" => Operation::Arithmetic(Arithmetic::Divide),
        "<" => Operation::Compare(Comparison::Less),
        "<=" => Operation::Compare(Comparison::AtMost),
        ">=" => Operation::Compare(Comparison::AtLeast),
        ">" => Operation::Compare(Comparison::Greater),
        _ => Operation::Compare(Comparison::Equal),
    }
}
