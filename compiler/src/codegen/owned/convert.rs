//! Writes each type's `spinney::Ast`: how it is read from a tree, and how the printer sees it.

use spinney_tables::{Production, SymbolId};

use super::model::{Sort, Variant};
use super::{AstWriter, RESULT};
use crate::codegen::{OPTION, STR, line};

impl AstWriter<'_, '_> {
    pub(super) fn conversions(&mut self, id: SymbolId, sort: &Sort<'_>) {
        line!(self.writer, "    impl ::spinney::Ast for {} {{", sort.name);
        self.read(sort);
        line!(self.writer, "        ::spinney::__if_print! {{");
        let name = &*self.writer.syntax.symbols[id].name;
        line!(self.writer, "            fn sort(&self) -> {OPTION}<(::core::primitive::u32, &'static {STR})> {{");
        line!(self.writer, "                {OPTION}::Some(({}, {name:?}))\n            }}\n", id.0);
        self.term(sort);
        line!(self.writer, "        }}\n    }}\n");
    }

    /// Each production has a closure of its own. In one function, an unoptimised build would give all their values room
    /// on the stack, at each level of the tree.
    fn read(&mut self, sort: &Sort<'_>) {
        let result = format!("{RESULT}<Self, ::spinney::internal::TooDeep>");
        let after = |&(production, position): &(&Production, usize)| {
            (production.origin.0, self.writer.syntax.visible(production).count() - 1 - position)
        };
        let brackets: Vec<(u32, usize)> = sort.brackets.iter().map(after).collect();
        let (reader, node) = ("&mut ::spinney::internal::Reader<'_>", "::spinney::internal::Entered");
        line!(self.writer, "        fn read(reader: {reader}) -> {result} {{");
        line!(self.writer, "            let node = reader.enter_phrase(&{brackets:?})?;");
        line!(self.writer, "            let read: fn({reader}, {node}) -> {result} = match reader.origin(node) {{");
        for variant in &sort.variants {
            for production in &variant.productions {
                let value = self.value(sort, variant, production);
                line!(self.writer, "                {} => |reader, node| {RESULT}::Ok({value}),", production.origin.0);
            }
        }
        line!(self.writer, "                _ => ::spinney::internal::guaranteed({OPTION}::None),\n            }};");
        line!(self.writer, "            read(reader, node)\n        }}\n");
    }

    /// An expression that reads a variant's fields, from the last to the first.
    fn value(&self, sort: &Sort<'_>, variant: &Variant<'_>, production: &Production) -> String {
        let mut unread = self.writer.syntax.visible(production).count();
        let mut fields = String::new();
        for field in variant.fields.iter().rev() {
            let value = format!("reader.field({})?", unread - 1 - field.position);
            if variant.is_wrapper {
                return format!("{}(({value}, reader.leave_phrase(node)).0)", sort.path("Self", variant));
            }
            fields += &format!("{}: {value}, ", field.name);
            unread = field.position;
        }
        format!("{} {{ {fields}span: reader.leave_phrase(node) }}", sort.path("Self", variant))
    }

    fn term(&mut self, sort: &Sort<'_>) {
        line!(
            self.writer,
            "            fn term(&self) -> ::spinney::internal::Term<'_> {{\n                match self {{"
        );
        for variant in &sort.variants {
            let origins: Vec<u32> = variant.productions.iter().map(|production| production.origin.0).collect();
            let fields =
                variant.fields.iter().enumerate().map(|(index, own)| format!("({}, field{index})", own.position));
            let fields = fields.collect::<Vec<_>>().join(", ");
            let term = format!("::spinney::internal::Term::phrase(&{origins:?}, &[{fields}])");
            line!(self.writer, "                    {} => {term},", sort.pattern("Self", variant));
        }
        line!(self.writer, "                }}\n            }}");
    }
}
