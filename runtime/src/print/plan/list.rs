//! Plans a list: the joints between its items, and the blank lines there.

use spinney_tables::{Depth, Flow, Hint, Production, Space, Trait};

use super::spacing::{self, Child, Spacing};
use super::{Joining, Planner, Setting};
use crate::print::group::{GroupId, GroupKind, Margin};
use crate::print::joint::Role;

const LINE_EACH: [Space; 2] = [Space { lines: 0, ..Space::LINE_END }, Space::LINE_END];

impl<'a> Planner<'_, 'a> {
    pub(super) fn list(&mut self, production: &'a Production, children: &[Child<'a>], mut setting: Setting<'a>) {
        let (Some(first), Some(last)) = (children.first(), children.last()) else { return };
        let is_separated = self.stream.source.syntax.has_separators(production.result);
        let is_separator = |child: &Child<'_>| is_separated && child.position % 2 == 1;
        let is_aligned = setting.is_aligned_list || !production.constraints.is_empty();
        if is_aligned {
            setting.margin = Margin::Exact;
        }
        let around = around_separators(children, &setting, is_aligned);
        let is_plain = setting.slot.is_none() && !is_aligned;
        let flow = self.adopt_hints(&setting);
        if let Some(operators) =
            setting.operators.filter(|_| setting.hints().contains(&Hint::First) && children.len() > 1)
        {
            self.stream.groups[operators].is_second = true;
            setting.horizon = self.stream.groups[operators].tokens.end;
        }
        let tokens = first.tokens.start..last.tokens.end;
        let shared = setting.chain.filter(|_| setting.hints().contains(&Hint::Break));
        let owner = match shared.or(setting.level.filter(|_| is_separated || !flow.is_all_or_none())) {
            _ if children.len() == 1 => GroupId::default(),
            _ if around.is_some_and(has_lines) => {
                self.group(tokens, GroupKind::Lines(setting.margin(self.style.habits.floats)), flow, &setting)
            }
            Some(shared) => shared,
            None => self.group(tokens, if is_plain { GroupKind::PlainList } else { GroupKind::Run }, flow, &setting),
        };
        for (left, right) in children.iter().zip(&children[1..]) {
            let spacing = match around.map(|around| around[usize::from(!is_separator(right))]) {
                // An empty statement is there to end the one before it.
                Some(_) if right.is_semicolon() && !is_separated && !is_aligned => Spacing::Spaces(0),
                Some(space) => Spacing::of(space),
                None => spacing::of_plain_list(left, right),
            };
            let is_tight = spacing == Spacing::Spaces(0);
            let role = match left.last {
                _ if is_separator(right) || is_tight && !spacing::is_separator(left.last) => Role::Glue,
                ";" | "}" if is_plain => Role::Statement,
                _ => Role::Item,
            };
            self.join(right, Joining { owner, role, spacing, is_plain, is_inline: setting.is_inline });
        }
        if around.is_some_and(has_lines) {
            self.blank_lines(children, is_separated, &setting);
        }
        self.items(children, Setting { chain: shared, ..setting });
    }

    /// Returns the flow of a list. The brackets around it take on what its hints say.
    fn adopt_hints(&mut self, setting: &Setting<'a>) -> Flow {
        let hinted =
            setting.hints().iter().find_map(|hint| if let Hint::Flow(flow) = hint { Some(*flow) } else { None });
        if let Some(level) = setting.level {
            let brackets = &mut self.stream.groups[level];
            brackets.flow = hinted.unwrap_or(brackets.flow);
            brackets.is_sticky |= setting.hints().contains(&Hint::Sticky);
            return brackets.flow;
        }
        hinted.unwrap_or(self.style.habits.flow)
    }

    /// Puts the bounds of the hint `blank` on each line end. Next to an item that stands `apart`, the upper one holds.
    fn blank_lines(&mut self, children: &[Child<'a>], is_separated: bool, setting: &Setting<'a>) {
        let bounds = |hint: &Hint| if let Hint::Blank { least, most } = *hint { Some((least, most)) } else { None };
        let (least, most) = setting.hints().iter().find_map(bounds).unwrap_or((0, self.style.habits.most_blank_lines));
        let mut previous: Option<(u32, bool)> = None;
        for item in children.iter().filter(|child| !is_separated || child.position % 2 == 0) {
            let is_apart =
                self.productions_of(item).any(|own| self.style.looks[own.origin].traits.contains(&Trait::Apart));
            if let Some((end, follows_apart)) = previous {
                let least = if is_apart || follows_apart { most } else { least };
                for joint in &mut self.stream.joints[end as usize..=item.tokens.start as usize] {
                    if let Role::Line(line) = &mut joint.role {
                        line.count = line.count.max(least + 1);
                        joint.most_blank_lines = most as u8;
                    }
                }
            }
            previous = Some((item.tokens.end, is_apart));
        }
    }

    fn items(&mut self, children: &[Child<'a>], setting: Setting<'a>) {
        let margin = match setting.margin {
            Margin::Own | Margin::Exact => Margin::Token(children[0].tokens.start),
            margin => margin,
        };
        let is_deeper = children.len() > 1 && setting.hints().contains(&Hint::Depth(Depth::DeeperIfSeveral));
        for child in children.iter().filter(|child| child.tokens.len() > 1) {
            self.pending.push(Setting {
                record: child.record,
                margin,
                home: setting.home.map(|_| child.tokens.start),
                level: setting.level.filter(|_| child.first == ","),
                operators: None,
                spine: None,
                slot: None,
                depth: setting.depth.saturating_add(is_deeper.into()),
                is_aligned_list: false,
                is_inline: false,
                ..setting
            });
        }
    }
}

fn has_lines(around: [Space; 2]) -> bool {
    around.iter().any(|space| space.lines > 0)
}

/// The white space before and after each separator, if that is known.
fn around_separators(children: &[Child<'_>], setting: &Setting<'_>, is_aligned: bool) -> Option<[Space; 2]> {
    let written = setting.slot.and_then(|slot| slot.separator);
    let has_statements = || children[..children.len() - 1].iter().any(|child| child.last == ";");
    if is_aligned || setting.hints().contains(&Hint::Alone) && has_statements() {
        return written.filter(|&around| has_lines(around)).or(Some(LINE_EACH));
    }
    written
}
