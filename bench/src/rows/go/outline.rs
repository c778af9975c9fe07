//! Our tree of a Go text, in the terms of `peers/go_ast.go`.

use spinney::Node;

fn operator(node: Node<'_>) -> Option<String> {
    let mut children = node.children();
    let span = node.span();
    let (name, end) = match (node.sort(), node.constructor()?) {
        ("Exp", "Type") => return None,
        ("Exp", _) if node.children().count() == 3 => (children.nth(1)?.text().to_owned(), span.end),
        ("Exp", _) | ("Type" | "Field", "Pointer") => {
            (format!("unary{}", children.next()?.text()), children.next()?.span().end)
        }
        ("Primary", "Call" | "Convert") => ("Call".to_owned(), span.end),
        ("Primary", "Composite") | ("Value", "Elements") => ("Composite".to_owned(), span.end),
        _ => return None,
    };
    Some(format!("{name} {}..{end}", span.start))
}

fn statement(node: Node<'_>, parent: &str, text: &str) -> Option<String> {
    let start = node.span().start;
    let name = match (node.sort(), node.constructor()?) {
        ("Statement", "Block") => return None,
        ("Statement", "Empty") => return Some(format!("Empty {}", start + text[start..].find(';')?)),
        ("Statement", "Declaration") => "Decl",
        ("Statement", "Labelled" | "LastLabel") => "Labeled",
        ("Statement", "Break" | "Continue" | "Goto" | "Fallthrough") => "Branch",
        ("Statement", "While") => "For",
        ("Simple", "Expression") => "Expr",
        ("Simple", "Increment" | "Decrement") => "IncDec",
        ("Simple", "Define" | "Update") => "Assign",
        ("Statement" | "Simple" | "If" | "Block", name) => name,
        ("Case" | "TypeCase" | "SelectCase" | "Default", _) if parent.starts_with("Select") => "CommClause",
        ("Case" | "TypeCase" | "Default", _) => "CaseClause",
        _ => return None,
    };
    Some(format!("{name} {start}"))
}

pub fn outline(root: Node<'_>, text: &str) -> Vec<String> {
    let mut found = Vec::new();
    let mut pending = vec![(root, "File".to_owned())];
    while let Some((node, mut parent)) = pending.pop() {
        if let Some(own) = operator(node).or_else(|| statement(node, &parent, text)) {
            found.push(format!("{own} in {parent}"));
            parent = own;
        }
        pending.extend(node.children().map(|child| (child, parent.clone())));
    }
    found
}
