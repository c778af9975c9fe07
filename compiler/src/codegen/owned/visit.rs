//! Writes the traits `Visit` and `VisitMut`, and the functions that their methods call by default.

use super::model::{Sort, Type, Variant};
use super::{LEXEME, OwnedWriter};
use crate::codegen::OPTION;
use crate::codegen::code::line;

/// What the two differ in.
struct Kind {
    summary: &'static str,
    /// The trait, with its parameters.
    name: &'static str,
    /// The lifetimes that a function declares.
    lifetimes: &'static str,
    /// The end of the name of the module and of each function.
    suffix: &'static str,
    reference: &'static str,
}

const KINDS: [Kind; 2] = [
    Kind { summary: "Goes through a tree", name: "Visit<'ast>", lifetimes: "'ast, ", suffix: "", reference: "&'ast " },
    Kind { summary: "Changes a tree in place", name: "VisitMut", lifetimes: "", suffix: "_mut", reference: "&mut " },
];

impl OwnedWriter<'_, '_> {
    pub(super) fn visitors(&mut self) {
        for kind in &KINDS {
            self.writer.code.gap();
            self.writer.code.doc(&format!("{}.", kind.summary));
            line!(self.writer.code, "pub mod visit{} {{", kind.suffix);
            self.visitor(kind);
            for sort in self.owned.sorts.values() {
                self.walker(kind, sort);
            }
            self.writer.code.close();
        }
    }

    fn visitor(&mut self, Kind { summary, name, suffix, reference, .. }: &Kind) {
        let code = &mut self.writer.code;
        code.doc(&format!("{summary}.\n\nEach method calls the function of its name, which goes on to the children."));
        line!(code, "pub trait {name} {{");
        for Sort { name, snake_name, .. } in self.owned.sorts.values() {
            code.gap();
            code.doc(&format!("Called for each `{name}`."));
            code.function(
                &format!("fn visit_{snake_name}{suffix}"),
                &["&mut self", &format!("node: {reference}super::{name}")],
                "",
            );
            line!(code, "visit_{snake_name}{suffix}(self, node);");
            code.close();
        }
        for (&symbol, snake_name) in &self.owned.tokens {
            code.gap();
            code.doc_quoting("Called for each token of:", &self.writer.syntax.symbols[symbol].name);
            code.function(
                &format!("fn visit_{snake_name}{suffix}"),
                &["&mut self", &format!("token: {reference}{LEXEME}")],
                "",
            );
            line!(code, "let _ = token;");
            code.close();
        }
        code.close();
    }

    fn walker(&mut self, kind: &Kind, sort: &Sort<'_>) {
        let Kind { name, lifetimes, suffix, reference, .. } = kind;
        let ty = format!("super::{}", sort.name);
        let code = &mut self.writer.code;
        code.gap();
        code.doc("Visits the children of a node, in the order of the text.");
        line!(code, "#[allow(unused_variables)]");
        let head = format!("pub fn visit_{}{suffix}<{lifetimes}V: {name} + ?::core::marker::Sized>", sort.snake_name);
        code.function(&head, &["visitor: &mut V", &format!("node: {reference}{ty}")], "");
        line!(code, "match node {{");
        for variant in &sort.variants {
            self.arm(kind, &sort.path(&ty, variant), variant);
        }
        self.writer.code.close();
        self.writer.code.close();
    }

    fn arm(&mut self, kind: &Kind, path: &str, variant: &Variant<'_>) {
        let visited: Vec<_> = variant.fields.iter().filter(|field| is_visited(&field.ty)).collect();
        if visited.is_empty() {
            return line!(self.writer.code, "{path} {{ .. }} => {{}}");
        }
        if variant.is_wrapper {
            line!(self.writer.code, "{path}(field0) => {{");
        } else {
            let bindings = visited.iter().enumerate().map(|(index, field)| format!("{}: field{index}", field.name));
            self.writer.code.fields(path, &bindings.chain(["..".to_owned()]).collect::<Vec<_>>(), " => {");
        }
        for (index, field) in visited.iter().enumerate() {
            self.visit(kind, &field.ty, &format!("field{index}"));
        }
        self.writer.code.close();
    }

    /// Writes the statements that visit a reference to a value.
    fn visit(&mut self, kind: &Kind, ty: &Type, value: &str) {
        let suffix = kind.suffix;
        let code = &mut self.writer.code;
        match ty {
            Type::Text(None) | Type::Character | Type::Flag => {}
            Type::Text(Some(token)) => line!(code, "visitor.visit_{}{suffix}({value});", self.owned.tokens[token]),
            Type::Sort(id) | Type::Boxed(id) => {
                line!(code, "visitor.visit_{}{suffix}({value});", self.owned.sorts[id].snake_name)
            }
            Type::List(item) => self.visit_item(kind, item, &format!("for item in {value}")),
            Type::Option(item) => self.visit_item(kind, item, &format!("if let {OPTION}::Some(item) = {value}")),
            Type::Separated(item, separator) => {
                line!(code, "{{");
                line!(code, "let mut separators = {value}.separators.iter{suffix}();");
                line!(code, "for item in {value}.items.iter{suffix}() {{");
                self.visit(kind, item, "item");
                self.visit_item(kind, separator, &format!("if let {OPTION}::Some(item) = separators.next()"));
                self.writer.code.close();
                self.writer.code.close();
            }
            Type::Tuple(members) => {
                let names: Vec<String> = (0..members.len()).map(|index| format!("member{index}")).collect();
                line!(code, "{{");
                line!(code, "let ({}) = {value};", names.join(", "));
                for (member, name) in members.iter().zip(&names) {
                    self.visit(kind, member, name);
                }
                self.writer.code.close();
            }
        }
    }

    /// `head` is that of a block in which `item` is bound.
    fn visit_item(&mut self, kind: &Kind, item: &Type, head: &str) {
        if is_visited(item) {
            line!(self.writer.code, "{head} {{");
            self.visit(kind, item, "item");
            self.writer.code.close();
        } else {
            line!(self.writer.code, "{head} {{}}");
        }
    }
}

/// Whether a value can hold a node or a token of a sort.
fn is_visited(ty: &Type) -> bool {
    match ty {
        Type::Text(None) | Type::Character | Type::Flag => false,
        Type::Text(Some(_)) | Type::Sort(_) | Type::Boxed(_) => true,
        Type::List(item) | Type::Option(item) => is_visited(item),
        Type::Separated(item, separator) => is_visited(item) || is_visited(separator),
        Type::Tuple(members) => members.iter().any(is_visited),
    }
}
