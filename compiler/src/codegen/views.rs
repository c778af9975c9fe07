//! Writes the typed syntax tree: an enum for each sort, and a struct with accessors for each constructor.

use spinney_tables::{Production, SymbolId};

use super::code::{line, literal};
use super::fields::Gathering;
use super::model::{Accessor, Enum, Payload, Type, Variant};
use super::{OPTION, STR, V1, V2, Writer};

const NODE: &str = "::spinney::Node<'t>";
/// The runtime adds `Eq` and `Hash`, which cost the compiler more when they are derived.
const DERIVE: &str = "#[derive(Clone, Copy, PartialEq)]";

impl Writer<'_> {
    /// `prefix` leads from where the type is written to the grammar's module.
    pub(super) fn view_type(&self, ty: &Type, prefix: &str) -> String {
        let inner = |ty| self.view_type(ty, prefix);
        match ty {
            Type::Text => format!("&'t {STR}"),
            Type::Span => "::core::ops::Range<::core::primitive::usize>".to_owned(),
            Type::Character => "::core::primitive::char".to_owned(),
            Type::Node => NODE.to_owned(),
            Type::List(item) => format!("::spinney::List<'t, {}>", inner(item)),
            Type::Option(item) => format!("{OPTION}<{}>", inner(item)),
            Type::Tuple(members) => format!("({})", members.iter().map(inner).collect::<Vec<_>>().join(", ")),
            Type::Each(item) => format!("{V2}::IntoIter<{}>", inner(item)),
            Type::Flag => "::core::primitive::bool".to_owned(),
            Type::Enum(id) => format!("{prefix}{}<'t>", self.model.enums[id].name),
        }
    }

    pub(super) fn sort(&mut self, id: SymbolId, own: &Enum<'_>) {
        let Enum { name, module, variants, brackets } = own;
        let made_by = variants.iter().flat_map(|variant| variant.productions.clone());
        let productions: Vec<&Production> = made_by.chain(brackets.iter().map(|bracket| bracket.0)).collect();
        self.code.gap();
        self.doc_productions(
            match self.model.is_of_rules(id) {
                true => "A node made by one of these alternatives.",
                false => "A node made by one of these productions. Brackets and injections add no node.",
            },
            &productions,
        );
        line!(self.code, "{DERIVE}");
        line!(self.code, "pub enum {name}<'t> {{");
        for Variant { name, productions, payload } in variants {
            self.doc_productions("The production:", productions);
            match payload {
                Payload::Child(_, inner) => line!(self.code, "{name}({}<'t>),", self.model.enums[inner].name),
                Payload::Constructor(_) => line!(self.code, "{name}({module}::{name}<'t>),"),
            }
        }
        self.code.close();
        self.implement_sort(id, own);
        if let [only] = &variants[..]
            && self.model.is_of_rules(id)
        {
            self.code.implement_v2();
            line!(self.code, "only {name} = {module}::{}", only.name);
            self.code.close();
        }
        if variants.iter().any(|variant| matches!(variant.payload, Payload::Constructor(_))) {
            self.code.gap();
            self.code.doc(&format!("The constructors of [`{name}`](enum@{name})."));
            line!(self.code, "pub mod {module} {{");
            for variant in variants {
                if let Payload::Constructor(accessors) = &variant.payload {
                    self.constructor(variant, accessors);
                }
            }
            self.code.close();
        }
    }

    fn implement_sort(&mut self, id: SymbolId, Enum { name, module, variants, brackets }: &Enum<'_>) {
        let brackets: Vec<_> = brackets.iter().map(|&(production, position)| (production.origin.0, position)).collect();
        self.code.implement();
        line!(self.code, "sort {name} = {}, brackets {brackets:?} {{", literal(&self.syntax.symbols[id].name));
        for Variant { name, productions, payload } in variants {
            match payload {
                Payload::Child(position, _) => line!(self.code, "{} => {name}({position}),", origins(productions)),
                Payload::Constructor(_) => line!(self.code, "{} => {name}({module}::{name}),", origins(productions)),
            }
        }
        self.code.close();
        self.code.close();
    }

    fn constructor(&mut self, Variant { name, productions, .. }: &Variant<'_>, accessors: &[Accessor]) {
        self.code.gap();
        self.doc_productions("A node made by:", productions);
        line!(self.code, "{DERIVE}");
        line!(self.code, "pub struct {name}<'t>(pub(super) {NODE});");
        if !accessors.is_empty() {
            self.code.gap();
            line!(self.code, "impl<'t> {name}<'t> {{");
            for accessor in accessors {
                self.accessor(&accessor.summary(), &accessor.name, &accessor.ty, accessor);
                if let Some(span) = &accessor.span {
                    let summary = match accessor.gathering {
                        Some(_) => "The byte offsets of:".to_owned(),
                        None => format!("The byte offsets of symbol {}:", accessor.position + 1),
                    };
                    self.accessor(&summary, span, &accessor.ty.with_spans(), accessor);
                }
            }
            self.code.close();
        }
        // A child that is called `text` keeps that name.
        let text = if accessors.iter().any(|accessor| accessor.name == "text") { "" } else { ", with text" };
        let sort = literal(&self.syntax.symbols[productions[0].result].name);
        self.code.implement();
        line!(self.code, "constructor {name} = {sort}, made by {}{text}", origins(productions));
        self.code.close();
    }

    fn accessor(&mut self, summary: &str, name: &str, ty: &Type, child: &Accessor) {
        self.code.gap();
        self.code.doc_quoting(summary, &self.syntax.symbols[child.symbol].name);
        self.code.function(&format!("pub fn {name}"), &["&self"], &self.view_type(ty, "super::"));
        match &child.gathering {
            Some(Gathering { count, routes, .. }) => {
                let routes: Vec<String> = routes.iter().map(|route| format!("&{route:?}")).collect();
                self.code.list(&format!("{V2}::{}(self.0, &[", count.function()), &routes, "])");
            }
            None => line!(self.code, "{V1}::child(self.0, {})", child.position),
        }
        self.code.close();
    }
}

fn origins(productions: &[&Production]) -> String {
    productions.iter().map(|production| production.origin.0.to_string()).collect::<Vec<_>>().join(" | ")
}
