//! Goes down the tree, gives each joint its role and its spaces, and makes the groups.
//!
//! A phrase does not always make a group. In `[a, b + c]` the list *shares* the group of the brackets, so that its items
//! are indented as their content. In `a + b + c`, the sums share one, so that they break alike.

use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::{Look, Production, Slot, Space, Style, SymbolKind};

use super::demands;
use super::spacing::{self, Child, Spacing, is_separator};
use super::stream::{Group, GroupId, GroupKind, Height, Line, Margin, Role, Say, Stream};
use crate::tree::children::Backwards;
use crate::tree::records::Content;

/// What a node takes over from the nodes around it.
#[derive(Clone, Copy, Default)]
struct Setting<'a> {
    record: u32,
    margin: Margin,
    hang: u32,
    enclosure: Option<GroupId>,
    /// The brackets of which it is the content, and not just an item.
    level: Option<GroupId>,
    /// The group of the operators of which it is an operand.
    chain: Option<GroupId>,
    /// The placeholder that it stands for.
    slot: Option<&'a Slot>,
    is_aligned_list: bool,
}

struct Planner<'p, 'a> {
    stream: &'p mut Stream<'a>,
    pending: Vec<Setting<'a>>,
}

/// A node that is no list and has several children with tokens.
struct Phrase<'p, 'a> {
    production: &'a Production,
    look: &'a Look,
    children: &'p [Child<'a>],
    /// What stands before each child.
    spacings: &'p [Spacing],
}

pub(super) fn plan<'a>(stream: &mut Stream<'a>, style: &'a Style) {
    let root = Setting { record: stream.source.records.len() as u32 - 1, hang: 1, ..Setting::default() };
    let all = 0..stream.tokens.len() as u32;
    let mut planner = Planner { stream, pending: alloc::vec![root] };
    planner.group(all, GroupKind::Run, &root);
    let (mut children, mut spacings) = (Vec::new(), Vec::new());
    while let Some(setting) = planner.pending.pop() {
        let source = planner.stream.source;
        let Content::Node(id) = source.records[setting.record as usize].content() else { continue };
        let production = &source.syntax.productions[id];
        let look = &style.looks[production.origin];
        planner.gather(setting.record, &mut children);
        if production.is_list() {
            planner.list(production, &children, setting);
            continue;
        }
        match &children[..] {
            [] => {}
            [only] => planner.descend(production, look, only, only.tokens.start, setting),
            _ => {
                spacings.clear();
                spacings.push(Spacing::Spaces(0));
                spacings.extend((1..children.len()).map(|index| match &look.slots {
                    Some(slots) => spacing::of_template(slots, &children[index - 1], &children[index]),
                    None => spacing::of_plain(&children, index),
                }));
                planner.phrase(&Phrase { production, look, children: &children, spacings: &spacings }, setting);
            }
        }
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
    stream.order = stream.groups.ids().collect();
    stream.order.sort_by_key(|&id| stream.groups[id].tokens.start);
}

/// A template may start with spaces.
fn lead(stream: &mut Stream<'_>, look: &Look, record: u32) {
    let Some(width @ 1..) = look.slots.as_ref().and_then(|slots| Some(slots.first()?.before.width)) else { return };
    let tokens = stream.tokens_of(record);
    if tokens.start > 0 && !tokens.is_empty() {
        let joint = &mut stream.joints[tokens.start as usize];
        joint.spaces = joint.spaces.max(width);
    }
}

impl<'a> Planner<'_, 'a> {
    /// Finds the children that have tokens.
    fn gather(&self, parent: u32, children: &mut Vec<Child<'a>>) {
        let Stream { source, tokens: all, .. } = &*self.stream;
        children.clear();
        let mut count = 0;
        for record in Backwards::new(source.syntax, source.records, parent) {
            let tokens = self.stream.tokens_of(record);
            if let Some(symbol) = source.records[record as usize].symbol(source.syntax).filter(|_| !tokens.is_empty()) {
                let (first, last) = (all[tokens.start as usize].text, all[tokens.end as usize - 1].text);
                let is_literal = matches!(source.syntax.symbols[symbol].kind, SymbolKind::Literal);
                children.push(Child { record, position: count, symbol, tokens, first, last, is_literal });
            }
            count += 1;
        }
        children.reverse();
        children.iter_mut().for_each(|child| child.position = count - 1 - child.position);
    }

    fn group(&mut self, tokens: Range<u32>, kind: GroupKind, setting: &Setting<'a>) -> GroupId {
        self.stream.groups.push(Group {
            tokens,
            kind,
            hang: setting.hang,
            enclosure: setting.enclosure,
            ..Group::default()
        })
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
        if child.tokens.len() == 1 {
            return;
        }
        // An option or a sequence in a placeholder is part of the template.
        if look.slots.is_some() || production.place.is_some() {
            setting.slot = look.slots.as_ref().and_then(|slots| slots.get(child.position));
        }
        let starts_with_line_end = self.stream.tokens[child.tokens.start as usize].height == Height::LineEnd;
        if starts_with_line_end && setting.margin == Margin::Own || setting.slot.is_some_and(|slot| slot.floats) {
            setting.margin = Margin::LineOf(start);
        }
        setting.is_aligned_list = look.aligned_lists.contains(&(child.position as u32));
        self.pending.push(Setting { record: child.record, ..setting });
    }

    fn join(&mut self, right: &Child<'a>, owner: GroupId, role: Role, spacing: Spacing, is_plain: bool) {
        let index = right.tokens.start;
        let joint = &mut self.stream.joints[index as usize];
        joint.role = role;
        joint.spaces = match spacing {
            Spacing::Spaces(count) | Spacing::Unsure(count) => count,
            Spacing::Line(line) => {
                joint.role = Role::Line(line);
                joint.is_forced = true;
                1
            }
        };
        joint.owner = owner;
        joint.is_plain = is_plain;
        joint.say = if matches!(spacing, Spacing::Unsure(_)) { Say::LineEndAndSpace } else { Say::LineEnd };
        if self.stream.tokens[index as usize].height == Height::LineEnd {
            joint.spaces = 0;
        }
        let group = &mut self.stream.groups[owner];
        if matches!(joint.role, Role::Item | Role::Statement) {
            group.items = Some(group.items.map_or((index, index), |(first, last)| (first.min(index), last.max(index))));
        }
    }

    fn list(&mut self, production: &'a Production, children: &[Child<'a>], mut setting: Setting<'a>) {
        let (Some(first), Some(last)) = (children.first(), children.last()) else { return };
        let is_separated = self.stream.source.syntax.has_separators(production.result);
        let is_separator = |child: &Child<'_>| is_separated && child.position % 2 == 1;
        let mut written = setting.slot.and_then(|slot| slot.separator);
        let has_lines = written.is_some_and(|around| around.iter().any(|space| space.lines > 0));
        let is_aligned = setting.is_aligned_list || !production.constraints.is_empty();
        if is_aligned {
            setting.margin = Margin::Exact;
            written = written.filter(|_| has_lines).or(Some([Space::default(), Space { lines: 1, width: 0 }]));
        }
        let is_plain = setting.slot.is_none() && !is_aligned;
        let tokens = first.tokens.start..last.tokens.end;
        let owner = match setting.level {
            _ if children.len() == 1 => GroupId::default(),
            _ if has_lines || is_aligned => self.group(tokens, GroupKind::Lines(setting.margin), &setting),
            Some(level) => level,
            None => self.group(tokens, if is_plain { GroupKind::PlainList } else { GroupKind::Run }, &setting),
        };
        for (left, right) in children.iter().zip(&children[1..]) {
            let spacing = match written.map(|around| around[usize::from(!is_separator(right))]) {
                // An empty statement is there to end the one before it.
                Some(_) if right.first == ";" && right.tokens.len() == 1 && !is_separated && !is_aligned => {
                    Spacing::Spaces(0)
                }
                Some(Space { lines: 0, width }) => Spacing::Spaces(width),
                Some(Space { lines, width }) => Spacing::Line(Line { count: lines, offset: width, ..Line::default() }),
                None => spacing::of_plain_list(left, right),
            };
            let role = match left.last {
                _ if is_separator(right) || spacing == Spacing::Spaces(0) && !spacing::is_separator(left.last) => {
                    Role::Glue
                }
                ";" | "}" if is_plain => Role::Statement,
                _ => Role::Item,
            };
            self.join(right, owner, role, spacing, is_plain);
        }
        let margin = if matches!(setting.margin, Margin::Own | Margin::Exact) {
            Margin::Token(first.tokens.start)
        } else {
            setting.margin
        };
        for child in children.iter().filter(|child| child.tokens.len() > 1) {
            let level = setting.level.filter(|_| child.first == ",");
            let item = Setting {
                record: child.record,
                margin,
                level,
                chain: None,
                slot: None,
                is_aligned_list: false,
                ..setting
            };
            self.pending.push(item);
        }
    }

    fn phrase(&mut self, phrase: &Phrase<'_, 'a>, setting: Setting<'a>) {
        let Phrase { children, spacings, .. } = *phrase;
        let line_at =
            |index: usize| if let Some(Spacing::Line(line)) = spacings.get(index) { Some(*line) } else { None };
        if (0..children.len()).all(|index| line_at(index).is_none()) {
            return self.line(phrase, 0..children.len(), setting);
        }
        let tokens = children[0].tokens.start..children[children.len() - 1].tokens.end;
        let lines = self.group(tokens, GroupKind::Lines(setting.margin), &setting);
        let mut start = 0;
        for end in (1..=children.len()).filter(|&end| end == children.len() || line_at(end).is_some()) {
            // A continued line must not look like the indented one after it.
            let offset = |index| line_at(index).map_or(0, |line| line.offset);
            let hang = 1 + u32::from(offset(end) > offset(start));
            self.line(phrase, start..end, Setting { hang, level: None, chain: None, ..setting });
            if let Some(next) = children.get(end) {
                self.join(next, lines, Role::Glue, spacings[end], false);
            }
            start = end;
        }
    }

    /// Plans the children that one line of a template has.
    fn line(&mut self, phrase: &Phrase<'_, 'a>, range: Range<usize>, setting: Setting<'a>) {
        let Phrase { look, children, spacings, .. } = *phrase;
        let is_plain = look.slots.is_none();
        let is_infix = range.len() == children.len() && self.is_infix(phrase);
        let level = setting.level.filter(|_| !is_plain || children[0].first == ",");
        let tokens = children[range.start].tokens.start..children[range.end - 1].tokens.end;
        let own = match level.or(setting.chain.filter(|_| is_infix)) {
            Some(shared) => shared,
            None if range.len() == 1 => GroupId::default(),
            None => self.group(tokens, GroupKind::Run, &setting),
        };
        // The brackets that are open, each with the index of its closer.
        let mut open: Vec<(GroupId, usize)> = Vec::new();
        for index in range.clone() {
            let child = &children[index];
            let enclosure = open.last().map(|&(group, _)| group);
            let is_closer = open.pop_if(|&mut (_, closer)| closer == index).is_some();
            if index > range.start {
                let is_after_opener =
                    enclosure.is_some_and(|id| self.stream.groups[id].tokens.start + 1 == child.tokens.start);
                let role = match enclosure {
                    _ if is_closer => Role::Closing,
                    _ if is_after_opener => Role::Opening,
                    _ => self.role(phrase, index, enclosure.is_some(), is_infix),
                };
                self.join(child, enclosure.unwrap_or(own), role, spacings[index], is_plain);
                // Nobody means the `then` of a long condition to have a continued line to itself.
                if !is_plain && !is_closer && child.is_literal && index + 1 == range.end {
                    self.stream.joints[child.tokens.start as usize].say = Say::Nothing;
                }
            }
            if let Some(closer) = partner(&children[..range.end], index) {
                let inside = Setting { enclosure: enclosure.or(setting.enclosure), ..setting };
                let tokens = child.tokens.start..children[closer].tokens.end;
                open.push((self.group(tokens, GroupKind::Enclosure, &inside), closer));
            }
            let is_link = is_infix && (index == 0 || self.has_origin_of(child, phrase.production));
            let inner = match enclosure {
                Some(_) => Setting { level: enclosure, enclosure, chain: None, hang: 1, ..setting },
                None => {
                    Setting { level: setting.level.filter(|_| !is_infix), chain: is_link.then_some(own), ..setting }
                }
            };
            self.descend(
                phrase.production,
                look,
                child,
                children[0].tokens.start,
                Setting { margin: Margin::Own, slot: None, ..inner },
            );
        }
    }

    /// That of the joint before a child, if it is not next to a bracket.
    fn role(&self, phrase: &Phrase<'_, 'a>, index: usize, is_enclosed: bool, is_infix: bool) -> Role {
        let (left, right) = (&phrase.children[index - 1], &phrase.children[index]);
        let is_spaced = !matches!(phrase.spacings[index], Spacing::Spaces(0) | Spacing::Unsure(0));
        let next = phrase.children.get(index + 1);
        if !is_spaced {
            Role::Glue
        } else if is_separator(left.last) || is_enclosed && !left.is_literal && !right.is_literal {
            Role::Item
        } else if !is_infix || left.is_literal || right.first == "=" {
            Role::Glue
        } else if right.is_literal && next.is_some() || !right.is_literal && index == 1 {
            Role::Operator
        } else {
            Role::Glue
        }
    }

    /// Whether a phrase has three parts or two operands, and starts or ends with its own sort.
    fn is_infix(&self, Phrase { production, children, spacings, .. }: &Phrase<'_, 'a>) -> bool {
        let symbols = &self.stream.source.syntax.symbols;
        let (first, last) = (&children[0], &children[children.len() - 1]);
        let is_own = |child: &Child<'_>| symbols[child.symbol].name == symbols[production.result].name;
        let is_spaced = !matches!(spacings[children.len() - 1], Spacing::Spaces(0) | Spacing::Unsure(0));
        is_spaced && !last.is_literal && (children.len() > 2 || !first.is_literal) && (is_own(first) || is_own(last))
    }

    fn has_origin_of(&self, child: &Child<'a>, production: &Production) -> bool {
        let source = self.stream.source;
        matches!(source.records[child.record as usize].content(), Content::Node(own) if source.syntax.productions[own].origin == production.origin)
    }
}

/// If the child at `index` is an opening bracket: the index of the literal that closes it.
fn partner(children: &[Child<'_>], index: usize) -> Option<usize> {
    let closer = children[index].closer()?;
    let mut depth = 0;
    (index + 1..children.len()).find(|&other| {
        let closes = children[other].is_literal && children[other].first.starts_with(closer);
        depth += i32::from(children[other].closer() == Some(closer) && !closes) - i32::from(closes);
        depth < 0
    })
}
