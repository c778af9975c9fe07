//! Writes the facts from which the runtime reads a type from a tree, prints it and serialises it.

use spinney_tables::{Production, SymbolId};

use super::OwnedWriter;
use super::model::{Sort, Variant};
use crate::codegen::code::{line, literal};
use crate::codegen::fields::Gathering;

impl OwnedWriter<'_, '_> {
    pub(super) fn implement_ast(&mut self, id: SymbolId, sort: &Sort<'_>) {
        let syntax = self.writer.syntax;
        let children = |production: &Production| syntax.visible(production).count();
        let after =
            |&(production, position): &(&Production, usize)| (production.origin.0, children(production) - 1 - position);
        let brackets: Vec<_> = sort.brackets.iter().map(after).collect();
        let code = &mut self.writer.code;
        code.implement();
        line!(code, "owned {} = {} {}, brackets {brackets:?} {{", sort.name, id.0, literal(&syntax.symbols[id].name));
        for variant in &sort.variants {
            let origins: Vec<String> =
                variant.productions.iter().map(|own| format!("{} of {}", own.origin.0, children(own))).collect();
            let head = format!("{} => {}", origins.join(" | "), sort.path("Self", variant));
            let fields = variant.fields.iter().rev().map(|field| format!("{}: {}", field.name, field.position));
            if variant.is_wrapper {
                line!(code, "{head}({}),", variant.fields[0].position);
            } else {
                code.list(&format!("{head} {{"), &fields.collect::<Vec<_>>(), "},");
            }
        }
        code.close();
        code.close();
    }

    pub(super) fn implement_gathered_ast(&mut self, sort: &Sort<'_>) {
        let code = &mut self.writer.code;
        code.implement_v2();
        line!(code, "owned {} {{", sort.name);
        for variant in &sort.variants {
            let origins: Vec<String> = variant.productions.iter().map(|own| own.origin.0.to_string()).collect();
            let fields = variant.fields.iter().filter_map(|field| {
                let Gathering { count, routes, .. } = field.gathering.as_ref()?;
                Some(format!("{}: {} {routes:?}", if variant.is_wrapper { "0" } else { &field.name }, count.function()))
            });
            let head = format!("{} => {} {{", origins.join(" | "), sort.path("Self", variant));
            code.list(&head, &fields.collect::<Vec<_>>(), if variant.is_wrapper { "}," } else { "} with span," });
        }
        code.close();
        code.close();
    }

    pub(super) fn implement_serde(&mut self, sort: &Sort<'_>) {
        let names = |variant: &Variant<'_>| variant.fields.iter().map(|field| field.name.clone()).collect::<Vec<_>>();
        let code = &mut self.writer.code;
        code.implement();
        if sort.is_struct() {
            code.list(&format!("serde struct {} {{", sort.name), &names(&sort.variants[0]), "}");
            return code.close();
        }
        line!(code, "serde enum {} {{", sort.name);
        for variant in &sort.variants {
            if variant.is_wrapper {
                line!(code, "{}(_),", variant.name);
            } else {
                code.list(&format!("{} {{", variant.name), &names(variant), "},");
            }
        }
        code.close();
        code.close();
    }
}
