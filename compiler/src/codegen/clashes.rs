//! Warns of the names that an author chose, and that generated code cannot have because another thing has them.

use spinney_front::{Diagnostic, Kind, Span};
use spinney_tables::{Production, SymbolId};

use super::model::{Accessor, Model, Payload, Variant};
use super::names::{snake, spell};

impl Model<'_> {
    pub fn clashes(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for (&sort, own) in &self.enums {
            warnings.extend(self.sort_clash(sort, &own.name));
            for variant in &own.variants {
                warnings.extend(self.variant_clash(&own.name, variant, &own.variants));
                if let Payload::Constructor(accessors) = &variant.payload
                    && !self.is_of_rules(sort)
                {
                    warnings.extend(self.label_clash(variant.productions[0], accessors));
                }
            }
        }
        warnings
    }

    fn sort_clash(&self, sort: SymbolId, name: &str) -> Option<Diagnostic> {
        let syntax = &self.grammar.syntax;
        let wanted = self.title(sort);
        let is_rival = |other: SymbolId| other != sort && syntax.symbols[other].name != syntax.symbols[sort].name;
        let (&rival, _) = self.enums.iter().find(|&(&other, own)| own.name == wanted && is_rival(other))?;
        let [own, other] = [sort, rival].map(|id| &syntax.symbols[id].name);
        let message = format!("the type of `{own}` is called `{name}`, since `{other}` has the name `{wanted}`");
        let places = [sort, rival].map(|id| self.grammar.span_of(id));
        syntax.is_named(sort).then(|| clash(message, places, "rename one of the two sorts"))
    }

    fn variant_clash(&self, sort: &str, variant: &Variant<'_>, all: &[Variant<'_>]) -> Option<Diagnostic> {
        let wanted = self.declared_name(variant.productions[0]).filter(|wanted| *wanted != variant.name)?;
        let rival = all.iter().find(|other| other.name == wanted)?;
        let message = format!("this variant is called `{sort}::{}`, since another is `{wanted}`", variant.name);
        let places = [variant, rival].map(|own| self.place_of(own.productions[0]));
        Some(clash(
            message,
            places,
            "give it a constructor of its own: the name that it has now can change with the grammar",
        ))
    }

    fn label_clash(&self, production: &Production, accessors: &[Accessor]) -> Option<Diagnostic> {
        let labels = self.grammar.origins[production.origin].labels.iter().flatten();
        let mut names: Vec<String> = labels.map(|label| snake(&spell(label))).collect();
        names.sort();
        let twice = &names.windows(2).find(|pair| pair[0] == pair[1])?[0];
        let given = accessors.iter().map(|own| &own.name).rfind(|name| name.starts_with(twice.as_str()))?;
        let message = format!("the label `{twice}` stands twice, so one accessor is called `{given}`");
        Some(clash(message, [self.place_of(production), None], "give each child a label of its own"))
    }

    fn place_of(&self, production: &Production) -> Option<Span> {
        self.grammar.origins[production.origin].span
    }
}

fn clash(message: String, [own, rival]: [Option<Span>; 2], help: &str) -> Diagnostic {
    Diagnostic::warning(Kind::NameClash, message).label(own, "").label(rival, "this has the name").help(help)
}
