//! Gathers what the printer needs from the declarations of productions.

use std::collections::BTreeMap;

use spinney_front::ast::{self, Attribute, Habit};
use spinney_tables::{Habits, Hint, Look, Production, Slot, Space, Style, SymbolId, SymbolKind, Trait};

use crate::Grammar;
use crate::lower::{Chain, Subject};

/// The step of indentation where no template has one.
const STEP: u32 = 2;
/// The columns that a tab of indentation counts for.
const TAB: u32 = 4;

/// Gives each production the first group of priorities that names it.
pub(crate) fn number_tiers(grammar: &mut Grammar, chains: &[Chain]) {
    for (group, tier) in chains.iter().flat_map(|chain| &chain.groups).zip(1..) {
        for member in &group.members {
            if let Subject::Production(id) = member.subject {
                grammar.origins[grammar.syntax.productions[id].origin].tier.get_or_insert(tier);
            }
        }
    }
}

/// What is known of all templates together.
#[derive(Clone, Copy)]
struct Survey {
    /// Whether most are indented with tabs. If not, a tab there is a slip, and counts as one space.
    has_tabs: bool,
    /// Whether any placeholder says where its lines are indented from.
    places_bodies: bool,
}

impl Grammar {
    pub fn style(&self) -> Style {
        let survey = self.survey();
        let mut looks = self.origins.parallel(Look::default());
        for production in self.syntax.productions.iter() {
            looks[production.origin] = self.look(production, survey);
        }
        let templates = || looks.iter().filter_map(|look| look.slots.as_ref());
        let mut counts = BTreeMap::<u32, usize>::new();
        for step in templates().filter_map(|slots| least_indentation(slots)) {
            *counts.entry(step).or_default() += 1;
        }
        let step = counts.into_iter().max_by_key(|&(_, count)| count).map_or(STEP, |(step, _)| step);
        let step = if survey.has_tabs { TAB } else { step };
        let mut habits = Habits { has_tabs: survey.has_tabs, ..Habits::new(step) };
        // The first declaration holds.
        self.habits.iter().rev().for_each(|&habit| adopt(&mut habits, habit));
        let has_links =
            templates().flatten().flat_map(|slot| &slot.hints).any(|hint| matches!(hint, Hint::Link { .. }));
        Style { looks, step, habits, has_links }
    }

    fn survey(&self) -> Survey {
        let slots = || self.origins.iter().filter_map(|own| own.template.as_ref()).flat_map(|template| &template.slots);
        let blanks = || slots().flat_map(|slot| slot.separator.iter().chain([&slot.before]));
        let lines_with = |start: &str| blanks().filter(|blank| blank.contains(start)).count();
        Survey {
            has_tabs: lines_with("\n\t") > lines_with("\n "),
            places_bodies: slots().any(|slot| slot.hints.contains(&Hint::Float) || slot.hints.contains(&Hint::Anchor)),
        }
    }

    fn look(&self, production: &Production, survey: Survey) -> Look {
        let declaration = &self.origins[production.origin];
        let children: Vec<SymbolId> = self.syntax.visible(production).collect();
        let slots = declaration.template.as_ref().map(|template| {
            let written = production.symbols.iter().step_by(1 + usize::from(declaration.is_spaced));
            let slots = template.slots.iter().zip(written);
            let visible = slots.filter(|&(_, &symbol)| self.syntax.symbols[symbol].kind != SymbolKind::Layout);
            visible.map(|(own, _)| slot(own, survey)).collect::<Vec<Slot>>()
        });
        let slots = slots.filter(|slots| slots.len() == children.len());
        let mut look = Look { slots, tier: declaration.tier.unwrap_or(0), ..Look::default() };
        if let Some(slots) = &mut look.slots {
            mark_lone_lists(slots);
            let opens_body = |(slot, &before): (&Slot, &SymbolId)| slot.before.lines > 0 && self.is_brace(before);
            if !survey.places_bodies && slots.iter().skip(1).zip(&children).any(opens_body) {
                look.traits.push(Trait::Float);
            }
        }
        for attribute in &declaration.attributes {
            match attribute {
                Attribute::Bracket => look.is_bracket = true,
                Attribute::PrintedConstraint(constraint) => look.constraints.push(constraint.clone()),
                Attribute::PrintedAlignList(child) => look.aligned_lists.push(*child),
                Attribute::Traits(traits) => look.traits.extend(traits),
                _ => {}
            }
        }
        look
    }

    fn is_brace(&self, symbol: SymbolId) -> bool {
        self.symbols[symbol].term.text().is_some_and(|text| text.ends_with('{'))
    }
}

fn least_indentation(slots: &[Slot]) -> Option<u32> {
    let offsets = slots.iter().filter(|slot| slot.before.lines > 0).map(|slot| slot.before.width);
    offsets.filter(|&offset| offset > 0).min()
}

fn adopt(habits: &mut Habits, habit: Habit) {
    match habit {
        Habit::Tabs => {
            habits.has_tabs = true;
            habits.indent = TAB;
        }
        Habit::Spaces(count) => {
            habits.has_tabs = false;
            habits.indent = count;
        }
        Habit::Width(width) => habits.width = width,
        Habit::Flow(flow) => habits.flow = flow,
        Habit::Hang(steps) => habits.hang = Some(steps),
        Habit::Floats(floats) => habits.floats = floats,
        Habit::Trims(trims) => habits.trims = trims,
        Habit::MostBlankLines(count) => habits.most_blank_lines = count,
        Habit::CommentGap(gap) => habits.comment_gap = gap,
        Habit::FreesTerminators(are_free) => habits.frees_terminators = are_free,
    }
}

/// Gives [`Hint::Alone`] to each symbol that has a line to itself. Only a list heeds it.
fn mark_lone_lists(slots: &mut [Slot]) {
    let starts_line: Vec<bool> = slots.iter().map(|slot| slot.before.lines > 0).collect();
    for (index, slot) in slots.iter_mut().enumerate() {
        let is_alone = match starts_line.get(index + 1) {
            Some(&next) => next && (starts_line[index] || index == 0),
            None => starts_line[index],
        };
        if is_alone && slot.separator.is_none_or(|around| around == [Space::default(); 2]) {
            slot.hints.push(Hint::Alone);
        }
    }
}

fn slot(written: &ast::Slot, survey: Survey) -> Slot {
    let around = |separator: &String| {
        let before = separator.find(|c: char| !c.is_whitespace()).map_or("", |start| &separator[..start]);
        [before, &separator[separator.trim_end().len()..]].map(|blank| space(blank, survey))
    };
    Slot {
        before: space(&written.before, survey),
        hints: written.hints.clone(),
        separator: written.separator.as_ref().map(around),
    }
}

fn space(blank: &str, survey: Survey) -> Space {
    let lines = blank.matches('\n').count() as u32;
    let last_line = blank.rsplit('\n').next().unwrap_or(blank);
    let tab = if lines > 0 && survey.has_tabs { TAB } else { 1 };
    let width = last_line.chars().map(|c| if c == '\t' { tab } else { 1 }).sum();
    Space { lines, width, is_tabs: lines == 0 && width > 0 && blank.chars().all(|c| c == '\t') }
}
