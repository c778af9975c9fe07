//! Writes the module `ast`, with the owned syntax tree. `model` decides its types, `convert` writes how they are read
//! and printed, and `visit` writes the visitors.

mod convert;
mod model;
mod visit;

use std::collections::BTreeSet;

use spinney_tables::{Lexicon, Production, SymbolId};

use self::model::{Field, Owned, Sort, Type, Variant};
use super::names::{Scope, snake};
use super::{EntryPoint, OPTION, STR, Writer, line};

const SPAN: &str = "::spinney::Span";
const LEXEME: &str = "::spinney::Lexeme";
const BOX: &str = "::spinney::internal::Box";
const RESULT: &str = "::core::result::Result";

struct AstWriter<'w, 'a> {
    writer: &'w mut Writer<'a>,
    owned: &'w Owned<'a>,
    has_serde: bool,
}

impl Sort<'_> {
    fn is_struct(&self) -> bool {
        self.variants.len() == 1
    }

    /// How an expression or a pattern names a variant, given how it names the type.
    fn path(&self, ty: &str, variant: &Variant<'_>) -> String {
        if self.is_struct() { ty.to_owned() } else { format!("{ty}::{}", variant.name) }
    }

    /// A pattern that binds the fields of a variant to `field0`, `field1` and so on.
    fn pattern(&self, ty: &str, variant: &Variant<'_>) -> String {
        let path = self.path(ty, variant);
        let fields = variant.fields.iter().enumerate().map(|(index, field)| format!("{}: field{index}, ", field.name));
        if variant.is_wrapper {
            format!("{path}(field0)")
        } else {
            format!("{path} {{ {}.. }}", fields.collect::<String>())
        }
    }
}

impl<'a> Writer<'a> {
    pub(super) fn ast(&mut self, module: &str, entry_points: &[EntryPoint], has_serde: bool) {
        let owned = &Owned::new(self.model);
        let mut ast = AstWriter { writer: self, owned, has_serde };
        owned.sorts.values().for_each(|sort| ast.view_methods(module, sort));
        line!(
            ast.writer,
            "\n/// The owned syntax tree: plain structs and enums, which compare equal whatever their spans."
        );
        line!(ast.writer, "pub mod {module} {{");
        entry_points.iter().for_each(|entry_point| ast.parse_function(entry_point));
        for (&id, sort) in &owned.sorts {
            ast.declaration(sort);
            ast.methods(sort);
            ast.conversions(id, sort);
        }
        ast.visitors();
        line!(ast.writer, "}}");
    }
}

impl AstWriter<'_, '_> {
    fn ty(&self, ty: &Type) -> String {
        match ty {
            Type::Text(_) => LEXEME.to_owned(),
            Type::Character => "::core::primitive::char".to_owned(),
            Type::Flag => "::core::primitive::bool".to_owned(),
            Type::List(item) => format!("::spinney::internal::Vec<{}>", self.ty(item)),
            Type::Separated(item, separator) => {
                format!("::spinney::Separated<{}, {}>", self.ty(item), self.ty(separator))
            }
            Type::Option(item) => format!("{OPTION}<{}>", self.ty(item)),
            Type::Tuple(members) => {
                format!("({})", members.iter().map(|own| self.ty(own)).collect::<Vec<_>>().join(", "))
            }
            Type::Sort(id) => self.owned.sorts[id].name.clone(),
            Type::Boxed(id) => format!("{BOX}<{}>", self.owned.sorts[id].name),
        }
    }

    fn view_methods(&mut self, module: &str, Sort { name, .. }: &Sort<'_>) {
        let result = format!("{RESULT}<{module}::{name}, ::spinney::LimitError>");
        let depth = 256;
        line!(self.writer, "\nimpl {name}<'_> {{");
        line!(self.writer, "    /// The owned syntax tree. One that is more than {depth} nodes deep is refused.");
        line!(self.writer, "    pub fn to_ast(&self) -> {result} {{");
        line!(self.writer, "        self.to_ast_within(::spinney::internal::AST_DEPTH)\n    }}\n");
        line!(self.writer, "    /// The same with another limit, for which your stack must be large enough.");
        line!(self.writer, "    pub fn to_ast_within(&self, depth: ::core::primitive::usize) -> {result} {{");
        line!(self.writer, "        ::spinney::internal::to_ast(self.node(), depth)\n    }}\n}}");
    }

    fn parse_function(&mut self, EntryPoint { parse, root, start }: &EntryPoint) {
        let (parameter, argument) = match self.writer.syntax.lexicon {
            Lexicon::External => (", tokens: impl ::core::iter::IntoIterator<Item = ::spinney::Token>", ", tokens"),
            _ => ("", ""),
        };
        let root = self.ty(&Type::of(self.writer.model, *root));
        self.writer.doc("    ", "Parses a text that has exactly one reading, and converts its tree. It reads:", start);
        line!(self.writer, "    pub fn {parse}(text: &{STR}{parameter}) -> {RESULT}<{root}, ::spinney::Error> {{");
        line!(
            self.writer,
            "        {RESULT}::Ok(::spinney::internal::tree_to_ast(&super::{parse}(text{argument})?)?)\n    }}\n"
        );
    }

    fn declaration(&mut self, sort: &Sort<'_>) {
        let all: Vec<&Production> = sort.variants.iter().flat_map(|variant| variant.productions.clone()).collect();
        self.writer.doc("    ", "A node made by:", &self.writer.productions(&all));
        line!(self.writer, "    #[derive(Clone, Debug, PartialEq, Eq, Hash)]");
        if self.has_serde {
            line!(
                self.writer,
                "    #[derive(::spinney::internal::serde::Serialize, ::spinney::internal::serde::Deserialize)]"
            );
            line!(self.writer, "    #[serde(crate = \"::spinney::internal::serde\")]");
        }
        if sort.is_struct() {
            line!(self.writer, "    pub struct {} {{", sort.name);
            self.fields("        ", "pub ", &sort.variants[0].fields);
            return line!(self.writer, "    }}\n");
        }
        line!(self.writer, "    pub enum {} {{", sort.name);
        for Variant { name, productions, fields, is_wrapper } in &sort.variants {
            self.writer.doc("        ", "The production:", &self.writer.productions(productions));
            if *is_wrapper {
                line!(self.writer, "        {name}({}),", self.ty(&fields[0].ty));
            } else {
                line!(self.writer, "        {name} {{");
                self.fields("            ", "", fields);
                line!(self.writer, "        }},");
            }
        }
        line!(self.writer, "    }}\n");
    }

    fn fields(&mut self, indent: &str, visibility: &str, fields: &[Field]) {
        for Field { name, position, symbol, ty } in fields {
            let symbol = &self.writer.syntax.symbols[*symbol].name;
            self.writer.doc(indent, &format!("Symbol {} of the production:", position + 1), symbol);
            line!(self.writer, "{indent}{visibility}{name}: {},", self.ty(ty));
        }
        line!(self.writer, "{indent}/// Where it was in the text.");
        if self.has_serde {
            line!(self.writer, "{indent}#[serde(default)]");
        }
        line!(self.writer, "{indent}{visibility}span: {SPAN},");
    }

    fn methods(&mut self, sort: &Sort<'_>) {
        line!(self.writer, "    impl {} {{", sort.name);
        let mut scope = Scope::with(&["span", "clone", "from", "into"]);
        for variant in sort.variants.iter().filter(|variant| !variant.is_wrapper) {
            let name = if sort.is_struct() { "new".to_owned() } else { scope.claim(&snake(&variant.name), "new_") };
            self.constructor(&name, &sort.path("Self", variant), &variant.fields);
        }
        line!(
            self.writer,
            "        /// Where it was in the text.\n        pub fn span(&self) -> {SPAN} {{\n            match self {{"
        );
        for variant in &sort.variants {
            let arm = if variant.is_wrapper { "(inner) => inner.span()" } else { " { span, .. } => *span" };
            line!(self.writer, "                {}{arm},", sort.path("Self", variant));
        }
        line!(self.writer, "            }}\n        }}\n    }}\n");
        let mut wrapped = BTreeSet::<SymbolId>::new();
        for variant in sort.variants.iter().filter(|variant| variant.is_wrapper) {
            if matches!(variant.fields[0].ty, Type::Sort(inner) if wrapped.insert(inner)) {
                let inner = self.ty(&variant.fields[0].ty);
                line!(self.writer, "    impl ::core::convert::From<{inner}> for {} {{", sort.name);
                line!(
                    self.writer,
                    "        fn from(inner: {inner}) -> Self {{\n            Self::{}(inner)\n        }}\n    }}\n",
                    variant.name
                );
            }
        }
    }

    fn constructor(&mut self, name: &str, path: &str, fields: &[Field]) {
        let (mut parameters, mut values) = (Vec::new(), String::new());
        for Field { name, ty, .. } in fields {
            let (ty, value) = match ty {
                Type::Text(_) => (format!("impl ::core::convert::Into<{LEXEME}>"), format!("{name}: {name}.into()")),
                Type::Boxed(id) => (self.ty(&Type::Sort(*id)), format!("{name}: {BOX}::new({name})")),
                _ => (self.ty(ty), name.clone()),
            };
            parameters.push(format!("{name}: {ty}"));
            values += &format!("{value}, ");
        }
        line!(self.writer, "        /// A node that has no place in a text.");
        line!(self.writer, "        pub fn {name}({}) -> Self {{", parameters.join(", "));
        line!(self.writer, "            {path} {{ {values}span: ::core::default::Default::default() }}\n        }}\n");
    }
}
