//! Our tree of a Python text, in the terms of `peers/python_ast.py`.

use spinney::Node;

/// What `ast` calls a statement or an operator, and whether it is an operator.
fn kind_of(node: Node<'_>) -> Option<(String, bool)> {
    let constructor = node.constructor()?;
    let first = || node.children().next().and_then(|first| first.constructor()).unwrap_or("");
    let is_group = |node: Node<'_>| node.constructor() == Some("Group");
    let name = match (node.sort(), constructor) {
        ("Statement", "Line" | "Decorated") => return None,
        ("Statement", "For" | "With") => first(),
        ("Statement", "Try") if node.children().nth(3).is_some_and(|all| all.children().any(is_group)) => "TryStar",
        ("Definition", "Function") if first() == "AsyncDef" => "AsyncFunctionDef",
        ("Definition", "Function") => "FunctionDef",
        ("Hole", _) => return Some(("Field".to_owned(), true)),
        ("Except", _) => "ExceptHandler",
        ("Statement" | "Definition" | "Elif" | "Simple" | "Exp" | "Operand" | "Named", _) => renamed(constructor),
        _ => return None,
    };
    Some((name.to_owned(), matches!(node.sort(), "Exp" | "Operand" | "Named")))
}

fn renamed(constructor: &str) -> &str {
    match constructor {
        "TryFinally" => "Try",
        "Class" => "ClassDef",
        "Elif" => "If",
        "Expression" => "Expr",
        "Augment" => "AugAssign",
        "Declare" | "Annotate" => "AnnAssign",
        "RaiseFrom" => "Raise",
        "AssertWith" => "Assert",
        "From" => "ImportFrom",
        "Conditional" => "IfExp",
        "Named" => "NamedExpr",
        "ShiftLeft" => "LShift",
        "ShiftRight" => "RShift",
        "Mul" => "Mult",
        "MatMul" => "MatMult",
        "Power" => "Pow",
        "Plus" => "UAdd",
        "Minus" => "USub",
        same => same,
    }
}

fn label(node: Node<'_>) -> Option<String> {
    let ((kind, is_operator), span) = (kind_of(node)?, node.span());
    Some(if is_operator { format!("{kind} {span:?}") } else { format!("{kind} {}", span.start) })
}

pub fn outline(root: Node<'_>) -> Vec<String> {
    let (mut found, mut pending) = (Vec::new(), vec![(root, "Module".to_owned(), false)]);
    while let Some((node, mut parent, is_merged)) = pending.pop() {
        if let Some(own) = label(node).filter(|_| !is_merged) {
            found.push(format!("{own} in {parent}"));
            parent = own;
        }
        // In `ast`, a decorator lies in its definition.
        let definition = node.children().next_back().filter(|_| node.constructor() == Some("Decorated"));
        for (index, child) in node.children().enumerate() {
            // There, `a or b or c` is one node, and each clause of an `if` lies in the `elif` before it.
            let is_chain = matches!(node.constructor(), Some("Or" | "And")) && node.sort() == "Exp";
            let is_merged = is_chain && index == 0 && child.constructor() == node.constructor();
            let above = definition.filter(|_| index == 0).and_then(label);
            pending.push((child, above.unwrap_or_else(|| parent.clone()), is_merged));
            let clauses = if node.constructor() == Some("If") { child.children().next_back() } else { Some(child) };
            parent = clauses.filter(|last| last.sort() == "Elif").and_then(label).unwrap_or(parent);
        }
    }
    found
}
