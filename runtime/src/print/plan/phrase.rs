//! Plans a node that is no list: the lines of its template, and the brackets in each.

use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::{Flow, Hint, Look, Production, SymbolKind, Tightness, Trait};

use super::roles::Form;
use super::spacing::{Child, Spacing};
use super::{Joining, Planner, Setting};
use crate::print::group::{GroupId, GroupKind, Margin};
use crate::print::joint::{Role, Say};
use crate::print::stream::{Cell, Inline};

/// A node that is no list and has several children with tokens.
pub(super) struct Phrase<'p, 'a> {
    pub production: &'a Production,
    pub look: &'a Look,
    pub children: &'p [Child<'a>],
    /// What stands before each child.
    pub spacings: &'p [Spacing],
}

/// Brackets of a template that have been opened.
#[derive(Clone, Copy)]
struct Open {
    group: GroupId,
    /// The index of the child that closes them.
    closer: usize,
}

impl<'a> Phrase<'_, 'a> {
    pub fn hints(&self, index: usize) -> &'a [Hint] {
        self.look.slots.as_ref().map_or(&[], |slots| &slots[self.children[index].position].hints)
    }

    fn tokens(&self, range: Range<usize>) -> Range<u32> {
        self.children[range.start].tokens.start..self.children[range.end - 1].tokens.end
    }

    fn has(&self, wanted: Trait) -> bool {
        self.look.traits.contains(&wanted)
    }

    /// If the child at `index` opens brackets that close before `end`: the index of the literal that closes them.
    fn partner(&self, index: usize, end: usize) -> Option<usize> {
        let children = self.children;
        let is_block = index + 2 < end && self.hints(index + 1).contains(&Hint::Block);
        if is_block && children[index].is_literal && children[index + 2].is_literal {
            return Some(index + 2);
        }
        let closer = children[index].closer()?;
        let mut depth = 0;
        (index + 1..end).find(|&other| {
            let closes = children[other].is_literal && children[other].first.starts_with(closer);
            depth += i32::from(children[other].closer() == Some(closer) && !closes) - i32::from(closes);
            depth < 0
        })
    }
}

impl<'a> Planner<'_, 'a> {
    pub(super) fn phrase(&mut self, phrase: &Phrase<'_, 'a>, mut setting: Setting<'a>) {
        let count = phrase.children.len();
        setting.is_inline |= phrase.has(Trait::Inline);
        let line_at = |index: usize| phrase.spacings.get(index).and_then(|spacing| spacing.line());
        if (0..count).all(|index| line_at(index).is_none()) {
            self.line(phrase, 0..count, setting);
            return self.finish_phrase(phrase, &setting);
        }
        let margin = setting.margin(self.style.habits.floats || phrase.has(Trait::Float));
        let owner = self.group(phrase.tokens(0..count), GroupKind::Lines(margin), self.flow_of(phrase), &setting);
        let mut start = 0;
        for end in (1..=count).filter(|&end| end == count || line_at(end).is_some()) {
            // A continued line must not look like the indented one after it.
            let offset = |index| line_at(index).map_or(0, |line| line.offset);
            let hang = 1 + u32::from(offset(end) > offset(start));
            let inner = Setting { hang, level: None, chain: None, spine: None, horizon: 0, depth: 0, ..setting };
            self.line(phrase, start..end, inner);
            if let Some(next) = phrase.children.get(end) {
                let (spacing, is_inline) = (phrase.spacings[end], setting.is_inline);
                self.join(next, Joining { owner, role: Role::Glue, spacing, is_plain: false, is_inline });
            }
            start = end;
        }
        self.finish_phrase(phrase, &setting);
    }

    fn flow_of(&self, phrase: &Phrase<'_, 'a>) -> Flow {
        let own =
            phrase.look.traits.iter().find_map(|own| if let Trait::Flow(flow) = own { Some(*flow) } else { None });
        own.unwrap_or(self.style.habits.flow)
    }

    /// The group that has the joints of one line of a template, but for those in brackets.
    fn group_of_line(
        &mut self,
        phrase: &Phrase<'_, 'a>,
        range: Range<usize>,
        form: Form,
        setting: &Setting<'a>,
    ) -> GroupId {
        let flow = self.flow_of(phrase);
        let tokens = phrase.tokens(range.clone());
        // Operators that break together must not take the items of a list along.
        let is_apart = form.is_postfix || flow.is_all_or_none() && (form.is_infix || form.is_marked);
        let is_content = phrase.look.slots.is_some() || phrase.children[0].first == ",";
        let level = setting.level.filter(|_| is_content && !is_apart);
        let chain = setting.chain.filter(|_| form.is_infix || form.is_marked);
        if let Some(shared) = level.or(chain).or(setting.spine.filter(|_| form.is_postfix)) {
            return shared;
        } else if range.len() == 1 {
            return GroupId::default();
        }
        let own = self.group(tokens.clone(), GroupKind::Run, flow, setting);
        let fills = |brackets: GroupId| self.stream.groups[brackets].tokens == (tokens.start - 1..tokens.end + 1);
        if form.is_infix && is_apart && setting.level.is_some_and(fills) {
            self.stream.groups[own].hang = 0;
        }
        own
    }

    /// Plans the children that one line of a template has.
    fn line(&mut self, phrase: &Phrase<'_, 'a>, range: Range<usize>, setting: Setting<'a>) {
        let Phrase { production, look, children, spacings } = *phrase;
        let form = self.form(phrase, range.clone());
        let own = self.group_of_line(phrase, range.clone(), form, &setting);
        let start = children[0].tokens.start;
        if form.is_infix {
            self.prefer_operators(phrase.tokens(range.clone()));
        }
        let mut open: Vec<Open> = Vec::new();
        for index in range.clone() {
            let child = &children[index];
            let enclosure = open.last().map(|brackets| brackets.group);
            let is_closer = open.pop_if(|brackets| brackets.closer == index).is_some();
            let owner = enclosure.unwrap_or(own);
            if index > range.start {
                let is_after_opener =
                    enclosure.is_some_and(|id| self.stream.groups[id].tokens.start + 1 == child.tokens.start);
                let role = match enclosure {
                    _ if is_closer => Role::Closing,
                    _ if is_after_opener => Role::Opening,
                    _ => self.role(phrase, index, enclosure.is_some(), form),
                };
                let is_plain = look.slots.is_none();
                self.join(child, Joining { owner, role, spacing: spacings[index], is_plain, is_inline: false });
                // Nobody means the `then` of a long condition to have a continued line to itself.
                if !is_plain && !is_closer && child.is_literal && index + 1 == range.end {
                    let joint = &mut self.stream.joints[child.tokens.start as usize];
                    joint.say = Say::Nothing;
                    joint.role = if role == Role::Spare { Role::Glue } else { role };
                }
            }
            if let Some(closer) = phrase.partner(index, range.end) {
                let inside = Setting { enclosure: enclosure.or(setting.enclosure), ..setting };
                let tokens = phrase.tokens(index..closer + 1);
                open.push(Open {
                    group: self.group(tokens, GroupKind::Enclosure, self.flow_of(phrase), &inside),
                    closer,
                });
            }
            if child.tokens.len() == 1 && child.is_literal {
                continue;
            }
            let mut inner = self.setting_of(phrase, index, form, own, enclosure, setting);
            if phrase.hints(index).contains(&Hint::First) {
                inner.horizon = inner.horizon.max(phrase.tokens(range.clone()).end);
            }
            self.descend(production, look, child, start, Setting { home: Some(start), ..inner });
        }
    }

    /// What a child takes over. `own` is the group of its line, and `enclosure` the brackets of that line around it.
    fn setting_of(
        &self,
        phrase: &Phrase<'_, 'a>,
        index: usize,
        form: Form,
        own: GroupId,
        enclosure: Option<GroupId>,
        outer: Setting<'a>,
    ) -> Setting<'a> {
        let child = &phrase.children[index];
        let mut inner = Setting { margin: Margin::Own, slot: None, chain: None, operators: None, spine: None, ..outer };
        if enclosure.is_some() {
            inner = Setting { level: enclosure, enclosure, hang: 1, horizon: 0, ..inner };
            inner.depth = inner.depth.saturating_sub(phrase.look.is_bracket.into());
        } else if form.is_infix {
            let is_peer = self.is_peer(child, phrase);
            let is_filled = !self.flow_of(phrase).is_all_or_none();
            let has_origin = self.production_at(child.record).is_some_and(|own| own.origin == phrase.production.origin);
            inner.level = None;
            inner.operators = Some(own);
            inner.chain = (has_origin || if is_filled { index == 0 } else { is_peer }).then_some(own);
            inner.depth = inner.depth.saturating_add((!is_peer).into());
        } else if form.is_postfix {
            inner.level = None;
            inner.spine = (index == 0).then_some(own);
            inner.operators = inner.spine.map(|own| outer.operators.unwrap_or(own));
        }
        if *child.kind == SymbolKind::List && phrase.hints(index).contains(&Hint::Break) {
            inner.chain = Some(enclosure.unwrap_or(own));
        }
        inner
    }

    /// A chain of operators that is all of a placeholder with the hint `hang` breaks at its operators instead.
    fn prefer_operators(&mut self, tokens: Range<u32>) {
        let joint = &mut self.stream.joints[tokens.start as usize];
        if joint.role == Role::Hang && self.stream.groups[joint.owner].tokens.end == tokens.end {
            joint.role = Role::Glue;
        }
    }

    /// Heeds the traits and hints that are about spaces and columns.
    fn finish_phrase(&mut self, phrase: &Phrase<'_, 'a>, setting: &Setting<'a>) {
        let Phrase { look, children, spacings, .. } = *phrase;
        let tokens = phrase.tokens(0..children.len());
        let inner = children.iter().zip(spacings).skip(1).filter(|(_, spacing)| spacing.line().is_none());
        let spaces = inner.map(|(child, _)| child.tokens.start);
        if look.traits.iter().any(|&own| matches!(own, Trait::Tight(when) if self.is_tight(phrase, when, setting))) {
            spaces.clone().for_each(|joint| self.stream.joints[joint as usize].spaces = 0);
        }
        if phrase.has(Trait::Inline) {
            let tightened = spaces.filter(|_| phrase.has(Trait::Tight(Tightness::Inline))).collect();
            self.stream.marks.inlines.push(Inline { tokens: tokens.clone(), tightened });
        }
        self.leave_room_for_comments(phrase);
        for (index, child) in children.iter().enumerate() {
            for hint in phrase.hints(index) {
                let around_next = child.tokens.end..(child.tokens.end + 2).min(tokens.end);
                match *hint {
                    Hint::Spaced => self.spaced.extend(around_next),
                    Hint::Column { is_short } if index > 0 => {
                        let before = look.slots.iter().flatten().take(child.position).flat_map(|slot| &slot.hints);
                        let rank = before.filter(|own| matches!(own, Hint::Column { .. })).count() as u32;
                        let cell = Cell { token: child.tokens.start, rank, phrase: tokens.clone(), is_short };
                        self.stream.marks.cells.push(cell);
                    }
                    _ => {}
                }
            }
            if *child.kind == SymbolKind::Option && child.tokens.len() == 1 {
                self.stream.tokens[child.tokens.start as usize].is_optional = true;
            }
        }
    }

    /// If a template ends in a body that is empty, as that of `case 1:` may be, a comment after it can be in that body.
    fn leave_room_for_comments(&mut self, Phrase { look, children, .. }: &Phrase<'_, 'a>) {
        let last = &children[children.len() - 1];
        let rest = look.slots.iter().flatten().skip(last.position + 1);
        let Some(body) = rest.filter(|slot| slot.before.lines > 0).map(|slot| slot.before.width).max() else { return };
        if let Role::Line(line) = &mut self.stream.joints[last.tokens.end as usize].role {
            line.deepest = line.deepest.max(line.offset + body);
        }
    }

    fn is_tight(&self, phrase: &Phrase<'_, 'a>, when: Tightness, setting: &Setting<'a>) -> bool {
        let Phrase { production, children, .. } = *phrase;
        match when {
            Tightness::Nested => setting.depth > 0,
            Tightness::Simple => children.iter().all(|child| child.tokens.len() <= 2),
            Tightness::Plain => {
                let has_empty = children.len() < self.stream.source.syntax.visible(production).count();
                has_empty || !children.iter().any(|child| self.has_operator(child))
            }
            Tightness::Inline => false,
        }
    }
}
