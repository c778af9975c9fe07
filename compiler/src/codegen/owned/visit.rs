//! Writes the traits `Visit` and `VisitMut`, and the functions that their methods call by default.

use super::model::{Sort, Type};
use super::{AstWriter, LEXEME};
use crate::codegen::line;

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

impl AstWriter<'_, '_> {
    pub(super) fn visitors(&mut self) {
        for kind in &KINDS {
            line!(self.writer, "    /// {}.\n    pub mod visit{} {{", kind.summary, kind.suffix);
            self.visitor(kind);
            self.owned.sorts.values().for_each(|sort| self.walker(kind, sort));
            line!(self.writer, "    }}\n");
        }
    }

    fn visitor(&mut self, Kind { summary, name, suffix, reference, .. }: &Kind) {
        line!(
            self.writer,
            "        /// {summary}. Each method calls the function of its name, which goes on to the children."
        );
        line!(self.writer, "        pub trait {name} {{");
        for Sort { name, snake_name, .. } in self.owned.sorts.values() {
            line!(self.writer, "            /// Called for each `{name}`.");
            line!(
                self.writer,
                "            fn visit_{snake_name}{suffix}(&mut self, node: {reference}super::{name}) {{"
            );
            line!(self.writer, "                visit_{snake_name}{suffix}(self, node);\n            }}");
        }
        for (&symbol, snake_name) in &self.owned.tokens {
            self.writer.doc("            ", "Called for each token of:", &self.writer.syntax.symbols[symbol].name);
            line!(self.writer, "            fn visit_{snake_name}{suffix}(&mut self, token: {reference}{LEXEME}) {{");
            line!(self.writer, "                let _ = token;\n            }}");
        }
        line!(self.writer, "        }}");
    }

    fn walker(&mut self, kind: &Kind, sort: &Sort<'_>) {
        let Kind { name, lifetimes, suffix, reference, .. } = kind;
        let ty = format!("super::{}", sort.name);
        line!(self.writer, "\n        /// Visits the children of a node, in the order of the text.");
        line!(self.writer, "        #[allow(unused_variables)]");
        let signature =
            format!("<{lifetimes}V: {name} + ?::core::marker::Sized>(visitor: &mut V, node: {reference}{ty})");
        line!(self.writer, "        pub fn visit_{}{suffix}{signature} {{\n            match node {{", sort.snake_name);
        for variant in &sort.variants {
            let fields = variant.fields.iter().enumerate();
            let calls: String =
                fields.map(|(index, own)| self.calls(kind, &own.ty, &format!("field{index}"))).collect();
            line!(self.writer, "                {} => {{ {calls}}}", sort.pattern(&ty, variant));
        }
        line!(self.writer, "            }}\n        }}");
    }

    /// The statements that visit a reference to a value.
    fn calls(&self, kind: &Kind, ty: &Type, value: &str) -> String {
        let suffix = kind.suffix;
        match ty {
            Type::Text(None) | Type::Character | Type::Flag => String::new(),
            Type::Text(Some(token)) => format!("visitor.visit_{}{suffix}({value}); ", self.owned.tokens[token]),
            Type::Sort(id) | Type::Boxed(id) => {
                format!("visitor.visit_{}{suffix}({value}); ", self.owned.sorts[id].snake_name)
            }
            Type::List(item) => format!("for item in {value} {{ {}}} ", self.calls(kind, item, "item")),
            Type::Option(item) => {
                format!("if let ::core::option::Option::Some(item) = {value} {{ {}}} ", self.calls(kind, item, "item"))
            }
            Type::Separated(item, separator) => format!(
                "{{ let mut separators = {value}.separators.iter{suffix}(); for item in {value}.items.iter{suffix}() {{ \
                 {}if let ::core::option::Option::Some(item) = separators.next() {{ {}}} }} }} ",
                self.calls(kind, item, "item"),
                self.calls(kind, separator, "item")
            ),
            Type::Tuple(members) => {
                let names: Vec<String> = (0..members.len()).map(|index| format!("member{index}")).collect();
                let calls: String = members.iter().zip(&names).map(|(ty, name)| self.calls(kind, ty, name)).collect();
                format!("{{ let ({}) = {value}; {calls}}} ", names.join(", "))
            }
        }
    }
}
