//! Gathers what the printer needs from the declarations of productions.

use std::collections::BTreeMap;

use spinney_front::ast::{self, Attribute};
use spinney_tables::{Look, Production, Slot, Space, Style, SymbolKind};

use crate::Grammar;

/// The step of indentation where no template has one.
const STEP: u32 = 2;

impl Grammar {
    pub fn style(&self) -> Style {
        let mut looks = self.origins.parallel(Look::default());
        self.syntax.productions.iter().for_each(|production| looks[production.origin] = self.look(production));
        let mut counts = BTreeMap::<u32, usize>::new();
        for slots in looks.iter().filter_map(|look| look.slots.as_ref()) {
            let offsets = slots.iter().filter(|slot| slot.before.lines > 0).map(|slot| slot.before.width);
            offsets
                .filter(|&offset| offset > 0)
                .min()
                .into_iter()
                .for_each(|step| *counts.entry(step).or_default() += 1);
        }
        let step = counts.into_iter().max_by_key(|&(_, count)| count).map_or(STEP, |(step, _)| step);
        Style { looks, step }
    }

    fn look(&self, production: &Production) -> Look {
        let declaration = &self.origins[production.origin];
        let slots = declaration.template.as_ref().map(|template| {
            let written = production.symbols.iter().step_by(1 + usize::from(declaration.is_spaced));
            let slots = template.slots.iter().zip(written);
            let children = slots.filter(|&(_, &symbol)| self.syntax.symbols[symbol].kind != SymbolKind::Layout);
            children.map(|(own, _)| slot(own)).collect()
        });
        let fits = |slots: &Vec<Slot>| slots.len() == self.syntax.visible(production).count();
        let mut look = Look { slots: slots.filter(fits), ..Look::default() };
        for attribute in &declaration.attributes {
            match attribute {
                Attribute::Bracket => look.is_bracket = true,
                Attribute::PrintedConstraint(constraint) => look.constraints.push(constraint.clone()),
                Attribute::PrintedAlignList(child) => look.aligned_lists.push(*child),
                _ => {}
            }
        }
        look
    }
}

fn slot(written: &ast::Slot) -> Slot {
    let around = |separator: &String| {
        let before = separator.find(|c: char| !c.is_whitespace()).map_or("", |start| &separator[..start]);
        [before, &separator[separator.trim_end().len()..]].map(Space::of)
    };
    Slot {
        before: Space::of(&written.before),
        floats: written.floats,
        separator: written.separator.as_ref().map(around),
    }
}
