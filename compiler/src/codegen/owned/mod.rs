//! Writes the module `ast`, with the owned syntax tree. `model` decides its types, `implement` gives them their traits,
//! and `visit` writes the visitors.

mod implement;
mod model;
mod visit;

use std::collections::BTreeSet;

use spinney_tables::{Production, SymbolId};

use self::model::{Field, Owned, Sort, Type, Variant};
use super::code::line;
use super::entries::EntryPoint;
use super::names::{Scope, snake};
use super::{OPTION, RESULT, V1, Writer};

const SPAN: &str = "::spinney::Span";
const LEXEME: &str = "::spinney::Lexeme";

struct OwnedWriter<'w, 'a> {
    writer: &'w mut Writer<'a>,
    owned: &'w Owned<'a>,
}

impl Sort<'_> {
    fn is_struct(&self) -> bool {
        self.variants.len() == 1
    }

    /// How an expression or a pattern names a variant, given how it names the type.
    fn path(&self, ty: &str, variant: &Variant<'_>) -> String {
        if self.is_struct() { ty.to_owned() } else { format!("{ty}::{}", variant.name) }
    }
}

impl Writer<'_> {
    pub(super) fn owned_tree(&mut self, module: &str, entry_points: &[EntryPoint], has_serde: bool) {
        self.code.gap();
        self.code.doc("The owned syntax tree: plain structs and enums, which compare equal whatever their spans.");
        line!(self.code, "pub mod {module} {{");
        let owned = &Owned::new(self.model);
        let mut inside = OwnedWriter { writer: self, owned };
        for entry_point in entry_points {
            inside.parse_function(entry_point);
        }
        for (&id, sort) in &owned.sorts {
            inside.declaration(sort);
            inside.methods(sort);
            inside.conversions(sort);
            match inside.writer.model.is_of_rules(id) {
                true => inside.implement_gathered_ast(sort),
                false => inside.implement_ast(id, sort),
            }
            if has_serde {
                inside.implement_serde(sort);
            }
        }
        inside.visitors();
        self.code.close();
    }
}

impl OwnedWriter<'_, '_> {
    fn ty(&self, ty: &Type) -> String {
        match ty {
            Type::Text(_) => LEXEME.to_owned(),
            Type::Character => "::core::primitive::char".to_owned(),
            Type::Flag => "::core::primitive::bool".to_owned(),
            Type::List(item) => format!("{V1}::Vec<{}>", self.ty(item)),
            Type::Separated(item, separator) => {
                format!("::spinney::Separated<{}, {}>", self.ty(item), self.ty(separator))
            }
            Type::Option(item) => format!("{OPTION}<{}>", self.ty(item)),
            Type::Tuple(members) => {
                format!("({})", members.iter().map(|own| self.ty(own)).collect::<Vec<_>>().join(", "))
            }
            Type::Sort(id) => self.owned.sorts[id].name.clone(),
            Type::Boxed(id) => format!("{V1}::Box<{}>", self.owned.sorts[id].name),
        }
    }

    fn parse_function(&mut self, EntryPoint { parse, root, start }: &EntryPoint) {
        let root = self.ty(&Type::of(self.writer.model, *root));
        self.writer.code.gap();
        self.writer
            .code
            .doc_quoting("Parses a text that has exactly one reading, and converts its tree. It reads:", start);
        let arguments = self.writer.open_parse_function(parse, &root);
        line!(self.writer.code, "let tree = super::{parse}({arguments})?;");
        line!(self.writer.code, "{RESULT}::Ok({V1}::to_ast(&tree)?)");
        self.writer.code.close();
    }

    fn declaration(&mut self, sort: &Sort<'_>) {
        let all: Vec<&Production> = sort.variants.iter().flat_map(|variant| variant.productions.clone()).collect();
        self.writer.code.gap();
        self.writer.doc_productions("A node made by:", &all);
        line!(self.writer.code, "#[derive(Clone, Debug, PartialEq, Eq, Hash)]");
        if sort.is_struct() {
            line!(self.writer.code, "pub struct {} {{", sort.name);
            self.fields("pub ", &sort.variants[0].fields);
            return self.writer.code.close();
        }
        line!(self.writer.code, "pub enum {} {{", sort.name);
        for Variant { name, productions, fields, is_wrapper } in &sort.variants {
            self.writer.doc_productions("The production:", productions);
            if *is_wrapper {
                let inner = self.ty(&fields[0].ty);
                line!(self.writer.code, "{name}({inner}),");
            } else {
                line!(self.writer.code, "{name} {{");
                self.fields("", fields);
                line!(self.writer.code, "}},");
            }
        }
        self.writer.code.close();
    }

    fn fields(&mut self, visibility: &str, fields: &[Field]) {
        for Field { name, symbol, ty, summary, .. } in fields {
            let symbol = &self.writer.syntax.symbols[*symbol].name;
            let ty = self.ty(ty);
            self.writer.code.doc_quoting(summary, symbol);
            self.writer.code.field(&format!("{visibility}{name}"), &ty);
        }
        self.writer.code.doc("Where it was in the text.");
        line!(self.writer.code, "{visibility}span: {SPAN},");
    }

    fn methods(&mut self, sort: &Sort<'_>) {
        self.writer.code.gap();
        line!(self.writer.code, "impl {} {{", sort.name);
        let mut scope = Scope::with(&["span", "clone", "from", "into"]);
        for variant in sort.variants.iter().filter(|variant| !variant.is_wrapper) {
            let name = if sort.is_struct() { "new".to_owned() } else { scope.claim(&snake(&variant.name), "new_") };
            self.constructor(&name, &sort.path("Self", variant), &variant.fields);
        }
        let code = &mut self.writer.code;
        code.gap();
        code.doc("Where it was in the text.");
        line!(code, "pub fn span(&self) -> {SPAN} {{");
        line!(code, "match self {{");
        for variant in &sort.variants {
            let arm = if variant.is_wrapper { "(inner) => inner.span()" } else { " { span, .. } => *span" };
            line!(code, "{}{arm},", sort.path("Self", variant));
        }
        code.close();
        code.close();
        code.close();
    }

    fn constructor(&mut self, name: &str, path: &str, fields: &[Field]) {
        let mut parameters = Vec::new();
        let mut values = Vec::new();
        for Field { name, ty, .. } in fields {
            let (ty, value) = match ty {
                Type::Text(_) => (format!("impl ::core::convert::Into<{LEXEME}>"), format!("{name}: {name}.into()")),
                Type::Boxed(id) => (self.ty(&Type::Sort(*id)), format!("{name}: {V1}::Box::new({name})")),
                _ => (self.ty(ty), name.clone()),
            };
            parameters.push(format!("{name}: {ty}"));
            values.push(value);
        }
        values.push("span: ::core::default::Default::default()".to_owned());
        let code = &mut self.writer.code;
        code.gap();
        code.doc("A node that has no place in a text.");
        code.function(&format!("pub fn {name}"), &parameters, "Self");
        code.fields(path, &values, "");
        code.close();
    }

    /// `From` for each sort that a variant only holds.
    fn conversions(&mut self, sort: &Sort<'_>) {
        let mut wrapped = BTreeSet::<SymbolId>::new();
        let code = &mut self.writer.code;
        for variant in sort.variants.iter().filter(|variant| variant.is_wrapper) {
            if let Type::Sort(inner) = variant.fields[0].ty
                && wrapped.insert(inner)
            {
                let inner = &self.owned.sorts[&inner].name;
                code.gap();
                line!(code, "impl ::core::convert::From<{inner}> for {} {{", sort.name);
                line!(code, "fn from(inner: {inner}) -> Self {{");
                line!(code, "Self::{}(inner)", variant.name);
                code.close();
                code.close();
            }
        }
    }
}
