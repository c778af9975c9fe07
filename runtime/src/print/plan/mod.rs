//! Goes down the tree, gives each joint its role and its spaces, and makes the groups.
//!
//! A phrase does not always make a group. In `[a, b + c]` the list *shares* the group of the brackets, so that its
//! items are indented as their content. In `a + b + c`, the sums share one, so that they break alike.
//!
//! `list` and `phrase` plan the two kinds of node. They take white space from `spacing`, and from `roles` where a line
//! may end.

mod demands;
mod list;
mod phrase;
mod roles;
mod spacing;

use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::{Depth, Flow, Hint, Look, Production, Slot, Style, SymbolKind, Trait};

pub(super) use self::spacing::is_separator;
use self::spacing::{Child, Spacing};
use super::group::{Group, GroupId, GroupKind, Margin};
use super::joint::{Role, Say};
use super::stream::{Height, Stream};
use crate::tree::children::Backwards;
use crate::tree::records::Content;

/// What a node takes over from the nodes around it.
#[derive(Clone, Copy, Default)]
struct Setting<'a> {
    record: u32,
    margin: Margin,
    /// The token from whose line it is indented if it floats. None if it is anchored.
    home: Option<u32>,
    hang: u32,
    enclosure: Option<GroupId>,
    /// The brackets of which it is the content, and not just an item.
    level: Option<GroupId>,
    /// The group that it continues: that of the operators of which it is an operand, or of the `break` before its list.
    chain: Option<GroupId>,
    /// The group of the operators of which it is an operand, however tightly it binds; or else its spine.
    operators: Option<GroupId>,
    /// The group of the calls and selections that are made on it: for `a.b` in `a.b(c).d`, that of the whole.
    spine: Option<GroupId>,
    /// The placeholder that it stands for.
    slot: Option<&'a Slot>,
    /// As in [`Group`].
    horizon: u32,
    /// In how many operands, and placeholders with the hint `nested`, it lies.
    depth: u8,
    is_aligned_list: bool,
    /// Whether it is part of a phrase with the trait `inline`, and of no item of a list in that.
    is_inline: bool,
}

/// What the planning of a node says of the joint before one of its children.
#[derive(Clone, Copy)]
struct Joining {
    owner: GroupId,
    role: Role,
    spacing: Spacing,
    is_plain: bool,
    is_inline: bool,
}

struct Planner<'p, 'a> {
    stream: &'p mut Stream<'a>,
    style: &'a Style,
    pending: Vec<Setting<'a>>,
    /// The joints that get a space whatever their own templates say.
    spaced: Vec<u32>,
}

pub(super) fn plan<'a>(stream: &mut Stream<'a>, style: &'a Style) {
    let record = stream.source.records.len() as u32 - 1;
    let root = Setting { record, home: Some(0), hang: 1, ..Setting::default() };
    let all = 0..stream.tokens.len() as u32;
    let mut planner = Planner { stream, style, pending: alloc::vec![root], spaced: Vec::new() };
    planner.group(all, GroupKind::Run, style.habits.flow, &root);
    planner.walk();
    for index in planner.spaced {
        let joint = &mut stream.joints[index as usize];
        joint.spaces = joint.spaces.max(1);
    }
    let mut constrained = Vec::new();
    for (record, index) in stream.source.records.iter().zip(0..) {
        let Content::Node(id) = record.content() else { continue };
        let production = &stream.source.syntax.productions[id];
        let look = &style.looks[production.origin];
        lead(stream, look, index);
        if !production.is_list() && production.constraints.len() + look.constraints.len() > 0 {
            constrained.push((index, production, look));
        }
    }
    demands::add(stream, &constrained);
    stream.marks.order = stream.groups.ids().collect();
    stream.marks.order.sort_by_key(|&id| stream.groups[id].tokens.start);
}

/// What a production says of the joint before its first token: a template may start with spaces, or be outdented.
fn lead(stream: &mut Stream<'_>, look: &Look, record: u32) {
    let width = look.slots.as_ref().and_then(|slots| slots.first()).map_or(0, |slot| slot.before.width);
    let is_outdented = look.traits.contains(&Trait::Outdent);
    if width == 0 && !is_outdented {
        return;
    }
    let tokens = stream.tokens_of(record);
    if tokens.start > 0 && !tokens.is_empty() {
        let joint = &mut stream.joints[tokens.start as usize];
        joint.spaces = joint.spaces.max(width);
        joint.is_outdented |= is_outdented;
    }
}

impl<'a> Setting<'a> {
    fn hints(&self) -> &'a [Hint] {
        self.slot.map_or(&[], |slot| &slot.hints)
    }

    /// The margin of its lines, if bodies float by default or not.
    fn margin(&self, floats: bool) -> Margin {
        match (self.margin, self.home) {
            (Margin::Own | Margin::Token(_), Some(home)) if floats => Margin::LineOf(home),
            (margin, _) => margin,
        }
    }
}

impl<'a> Planner<'_, 'a> {
    fn walk(&mut self) {
        let (mut children, mut spacings) = (Vec::new(), Vec::new());
        while let Some(mut setting) = self.pending.pop() {
            while self.is_bare_injection(setting.record) {
                setting = Setting { record: setting.record - 1, slot: None, is_aligned_list: false, ..setting };
            }
            let Some(production) = self.production_at(setting.record) else { continue };
            let look = &self.style.looks[production.origin];
            self.gather(setting.record, &mut children);
            if production.is_list() {
                self.list(production, &children, setting);
                continue;
            }
            let Some(first) = children.first() else { continue };
            self.indent_after_terminator(look, first);
            if let [only] = &children[..] {
                self.descend(production, look, only, only.tokens.start, setting);
                continue;
            }
            spacings.clear();
            spacings.push(Spacing::Spaces(0));
            spacings.extend((1..children.len()).map(|index| match &look.slots {
                Some(slots) => spacing::of_template(slots, &children[index - 1], &children[index]),
                None => spacing::of_plain(&children, index),
            }));
            self.phrase(&phrase::Phrase { production, look, children: &children, spacings: &spacings }, setting);
        }
    }

    /// Whether a node is one such as `Exp = Call`, which says nothing about layout. Most nodes are.
    fn is_bare_injection(&self, record: u32) -> bool {
        self.production_at(record).is_some_and(|production| {
            let look = &self.style.looks[production.origin];
            let is_bare = production.place.is_some() && look.slots.is_none() && look.aligned_lists.is_empty();
            let has_child = self.stream.source.records[record as usize].first(record) < record;
            production.symbols.len() == 1 && is_bare && has_child && !production.is_list()
        })
    }

    fn production_at(&self, record: u32) -> Option<&'a Production> {
        let source = self.stream.source;
        match source.records[record as usize].content() {
            Content::Node(id) => Some(&source.syntax.productions[id]),
            _ => None,
        }
    }

    /// The productions that have all of a child's tokens, from the outermost: its own, and those of injections.
    fn productions_of(&self, child: &Child<'a>) -> impl Iterator<Item = &'a Production> {
        let records = (0..=child.record).rev().take_while(|&record| self.stream.tokens_of(record) == child.tokens);
        records.filter_map(|record| self.production_at(record))
    }

    /// Finds the children that have tokens.
    fn gather(&self, parent: u32, children: &mut Vec<Child<'a>>) {
        let Stream { source, tokens: all, .. } = &*self.stream;
        children.clear();
        let mut count = 0;
        for record in Backwards::new(source.syntax, source.records, parent) {
            let tokens = self.stream.tokens_of(record);
            if let Some(symbol) = source.records[record as usize].symbol(source.syntax).filter(|_| !tokens.is_empty()) {
                let (first, last) = (all[tokens.start as usize].text, all[tokens.end as usize - 1].text);
                let kind = &source.syntax.symbols[symbol].kind;
                let is_literal = matches!(kind, SymbolKind::Literal);
                children.push(Child { record, position: count, symbol, kind, tokens, first, last, is_literal });
            }
            count += 1;
        }
        children.reverse();
        children.iter_mut().for_each(|child| child.position = count - 1 - child.position);
    }

    /// If a template starts with a line end that is free, as that of a block in Python does, its second line says how
    /// the joint before it is indented.
    fn indent_after_terminator(&mut self, look: &Look, first: &Child<'a>) {
        let Some(slots) = look.slots.as_ref().filter(|_| first.position > 0) else { return };
        let joint = &mut self.stream.joints[first.tokens.start as usize];
        if let Some(line) = spacing::line_between(slots, 0, first)
            && joint.is_forced
            && joint.role.is_glue()
            && first.tokens.start > 0
        {
            joint.role = Role::Line(line);
        }
    }

    fn group(&mut self, tokens: Range<u32>, kind: GroupKind, flow: Flow, setting: &Setting<'a>) -> GroupId {
        // Outside brackets, only its indentation shows that a line is continued.
        let hang = self.style.habits.hang.map_or(setting.hang, |steps| steps.max(setting.enclosure.is_none().into()));
        let horizon = setting.horizon.max(tokens.end);
        let group = Group { tokens, kind, flow, hang, enclosure: setting.enclosure, horizon, ..Group::default() };
        self.stream.groups.push(group)
    }

    /// Goes on to a child of the phrase that starts at the token `start`.
    fn descend(
        &mut self,
        production: &Production,
        look: &'a Look,
        child: &Child<'a>,
        start: u32,
        mut setting: Setting<'a>,
    ) {
        if child.tokens.len() == 1 && !self.stream.joints[child.tokens.start as usize].is_forced {
            return;
        }
        // An option or a sequence in a placeholder is part of the template.
        if look.slots.is_some() || production.place.is_some() {
            setting.slot = look.slots.as_ref().and_then(|slots| slots.get(child.position));
            for hint in setting.hints() {
                match hint {
                    Hint::Anchor => setting.home = None,
                    Hint::Depth(Depth::Deeper) => setting.depth = setting.depth.saturating_add(1),
                    Hint::Depth(Depth::Top) => setting.depth = 0,
                    _ => {}
                }
            }
        }
        let starts_with_line_end = self.stream.tokens[child.tokens.start as usize].height == Height::LineEnd;
        if starts_with_line_end && setting.margin == Margin::Own || setting.hints().contains(&Hint::Float) {
            setting.margin = Margin::LineOf(start);
        }
        setting.is_aligned_list = look.aligned_lists.contains(&(child.position as u32));
        self.pending.push(Setting { record: child.record, ..setting });
    }

    fn join(&mut self, right: &Child<'a>, Joining { owner, role, spacing, is_plain, is_inline }: Joining) {
        let index = right.tokens.start;
        let joint = &mut self.stream.joints[index as usize];
        joint.role = role;
        joint.spaces = spacing.width();
        joint.is_tabs = matches!(spacing, Spacing::Tabs(_));
        if let Spacing::Line(line) | Spacing::Empty(line, _) = spacing {
            joint.role = Role::Line(line);
            joint.is_forced |= matches!(spacing, Spacing::Line(_));
            joint.is_inlined = is_inline;
            joint.room.has_line_end |= self.stream.source.frees_terminators;
        }
        joint.owner = owner;
        joint.is_plain = is_plain;
        joint.say = if matches!(spacing, Spacing::Unsure(_)) { Say::LineEndAndSpace } else { Say::LineEnd };
        if self.stream.tokens[index as usize].height == Height::LineEnd {
            joint.spaces = 0;
        }
        let group = &mut self.stream.groups[owner];
        if matches!(joint.role, Role::Item | Role::Statement) {
            let (first, last) = group.items.unwrap_or((index, index));
            group.items = Some((first.min(index), last.max(index)));
        }
        if matches!(joint.role, Role::Item | Role::Statement | Role::Operator | Role::Link) {
            group.last_part = group.last_part.max(Some(index));
            group.links += u32::from(joint.role == Role::Link);
        }
    }
}
