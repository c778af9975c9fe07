//! Lists the pieces of the new text: tokens, gaps, and *claims* about what must be a phrase when it is parsed.
//!
//! With `len($A)` to `$A + 1`, and braces for claims, the draft of `len(a or b) * 2` is `{{{a or b} + 1} * 2}`.

use std::ops::Range;

use super::plan::{Joint, Original, Plan, Remedy, Site, margin_of};
use super::remnants::Remnants;
use super::template::{Element, Neighbours, Role};
use crate::find::Binding;
use crate::outline::{PhraseId, Span, Token};

#[derive(Clone, Copy, Debug)]
pub(super) enum Piece<'a> {
    Token(&'a str, Role, Source),
    /// Layout of the old text.
    OldGap(&'a str),
    /// Layout of a replacement.
    NewGap(&'a str),
    /// A comment that has lost its place, and waits for the next line end. It has the space that came before it on its
    /// line, unless it was the first there.
    Comment(&'a str, Option<&'a str>),
    /// Where an item has been deleted, or a run is empty.
    Vanished(Neighbours),
    /// A replacement has ended with a separator, so the spare one in the next gap goes.
    Parted,
    /// At a joint, it also has the indentation that the text had in its old line.
    Open(Claim, Option<&'a str>),
    Close,
}

/// Where a token comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    /// This offset of the old text, outside all matches.
    Outside(u32),
    Hole,
    Replacement,
    /// It is a bracket that neither the text nor the replacement has.
    Remedy,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Claim {
    pub demand: Demand,
    pub may_be_bracket: bool,
    pub joint: Option<Joint>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Demand {
    Phrase,
    /// One phrase, or items of a list.
    Items,
    /// No phrase may lie partly in it. This is for the phrases of the old text, of which a grammar may have fewer
    /// in another place.
    Uncrossed,
}

/// The part of a plan that is drafted, and the tokens that are left out to make that quick.
pub(super) struct Scope {
    pub sites: Range<usize>,
    /// In order.
    pub cuts: Vec<Cut>,
}

/// The items of a list before one of them, or after it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    pub tokens: Span,
    pub is_front: bool,
}

/// The outermost site at which the draft passed its limit.
pub(super) struct TooLarge(pub usize);

enum Task<'a> {
    Piece(Piece<'a>),
    Copy(Copying),
}

/// Tokens of the old text, with the sites among them rewritten.
struct Copying {
    /// Those that are left.
    tokens: Span,
    needs_gap: bool,
    /// The largest phrase at the first token that counts.
    largest: Option<PhraseId>,
    next_site: usize,
    /// The ends of the claims that are open.
    ends: Vec<u32>,
    is_outermost: bool,
}

struct Drafter<'a, 'b> {
    original: &'a Original<'a>,
    plan: &'b Plan<'a>,
    cuts: &'b [Cut],
    last_site: usize,
    pieces: Vec<Piece<'a>>,
    /// The last is next.
    tasks: Vec<Task<'a>>,
    outermost_site: usize,
}

pub(super) fn draft<'a>(
    original: &'a Original<'a>,
    plan: &Plan<'a>,
    scope: &Scope,
) -> Result<Vec<Piece<'a>>, TooLarge> {
    let outline = original.outline;
    let count = outline.tokens.len() as u32;
    let most = 1_000_000 + 200 * outline.tokens.len();
    let whole = Copying {
        tokens: Span { start: 0, end: count },
        needs_gap: true,
        largest: outline.starting_at(0).next(),
        next_site: scope.sites.start,
        ends: Vec::new(),
        is_outermost: true,
    };
    let tasks = vec![Task::Piece(Piece::OldGap(original.text_of(outline.gap_before(count)))), Task::Copy(whole)];
    let last_site = scope.sites.end;
    let mut drafter =
        Drafter { original, plan, cuts: &scope.cuts, last_site, pieces: Vec::new(), tasks, outermost_site: 0 };
    while let Some(task) = drafter.tasks.pop() {
        match task {
            _ if drafter.pieces.len() > most => return Err(TooLarge(drafter.outermost_site)),
            Task::Piece(piece) => drafter.pieces.push(piece),
            Task::Copy(copying) => drafter.copy(copying),
        }
    }
    Ok(drafter.pieces)
}

impl<'a> Drafter<'a, '_> {
    /// Copies up to the next site, and leaves that and the rest as tasks.
    fn copy(&mut self, mut copying: Copying) {
        let outline = self.original.outline;
        loop {
            let at = copying.tokens.start;
            while copying.ends.pop_if(|end| *end <= at).is_some() {
                self.pieces.push(Piece::Close);
            }
            if at >= copying.tokens.end {
                return;
            }
            let cut = self.cuts.first().copied().filter(|cut| copying.is_outermost && cut.tokens.start == at);
            if copying.needs_gap && cut.is_none_or(|cut| cut.is_front) {
                self.pieces.push(Piece::OldGap(self.original.text_of(outline.gap_before(at))));
            }
            let site = cut.is_none().then(|| self.site_at(&mut copying)).flatten();
            let taken = cut.map(|cut| cut.tokens).or(site.map(|site| self.plan.sites[site].hit.tokens));
            let end = taken.map_or(at + 1, |taken| taken.end);
            self.open_phrases(&mut copying, end);
            copying.tokens.start = end;
            copying.largest = outline.starting_at(end).next();
            copying.needs_gap = cut.is_none_or(|cut| !cut.is_front);
            if cut.is_some() {
                self.cuts = &self.cuts[1..];
            } else if let Some(site) = site {
                self.outermost_site = if copying.is_outermost { site } else { self.outermost_site };
                self.tasks.push(Task::Copy(copying));
                let tasks = self.replacement(site);
                return self.tasks.extend(tasks.into_iter().rev());
            } else {
                let source =
                    if copying.is_outermost { Source::Outside(outline.token(at).bytes.start) } else { Source::Hole };
                self.pieces.push(Piece::Token(outline.text_of_token(at), Role::of(outline, at), source));
            }
        }
    }

    /// The largest site that starts with the next token. One that reaches beyond a hole has gone with the match.
    fn site_at(&self, copying: &mut Copying) -> Option<usize> {
        let sites = &self.plan.sites;
        if sites.get(copying.next_site)?.hit.tokens.start < copying.tokens.start {
            copying.next_site = self.plan.site_from(copying.next_site, copying.tokens.start);
        }
        let mut here =
            (copying.next_site..self.last_site).take_while(|&own| sites[own].hit.tokens.start == copying.tokens.start);
        here.find(|&own| sites[own].refusal.is_none() && sites[own].hit.tokens.end <= copying.tokens.end)
    }

    /// Claims the phrases that start with the next token, and end after another.
    fn open_phrases(&mut self, copying: &mut Copying, end: u32) {
        let outline = self.original.outline;
        let phrases = outline.inwards(copying.largest).map(|id| &outline.phrases[id]);
        for phrase in phrases.take_while(|own| own.tokens.end > end).filter(|own| own.tokens.end <= copying.tokens.end)
        {
            // A tuple that has lost an item must not become a bracket.
            let may_be_bracket = phrase.is_bracket || !copying.is_outermost;
            self.pieces.push(Piece::Open(Claim { demand: Demand::Uncrossed, may_be_bracket, joint: None }, None));
            copying.ends.push(phrase.tokens.end);
        }
    }

    fn replacement(&self, index: usize) -> Vec<Task<'a>> {
        let outline = self.original.outline;
        let site = &self.plan.sites[index];
        let template = site.template;
        let whole = Joint { site: index, part: None };
        let mut remnants = Remnants::new(self.original, site, !self.plan.remedies(whole).contains(&Remedy::OwnLayout));
        let gaps: Vec<Vec<Piece<'a>>> = (0..template.parts.len()).map(|part| remnants.gap_before(part)).collect();
        let mut tasks: Vec<Task<'a>> = remnants.comments_after(None).into_iter().map(Task::Piece).collect();
        if template.parts.is_empty() {
            let [first, last] = [site.hit.run.first, site.hit.run.last].map(|item| &outline.phrases[item]);
            let claim = Claim { demand: Demand::Items, may_be_bracket: true, joint: Some(whole) };
            let pieces = [Piece::Open(claim, None), Piece::Close, Piece::Vanished(Neighbours::of(first, last))];
            tasks.extend(pieces.map(Task::Piece));
            return tasks;
        }
        let mut inside = Vec::new();
        for (part, (own, gap)) in template.parts.iter().zip(gaps).enumerate() {
            inside.extend(gap.into_iter().map(Task::Piece));
            match own.element {
                Element::Token(ref text, _) if text == ";" && part > 0 && self.ends_with_semicolon(site, part - 1) => {}
                Element::Token(ref text, role) => {
                    inside.push(Task::Piece(Piece::Token(text, role, Source::Replacement)))
                }
                Element::Hole(name, neighbours) => {
                    let joint = Joint { site: index, part: Some(part) };
                    let filled = site.hit.bindings[name].and_then(|binding| self.hole(joint, binding));
                    inside.extend(filled.unwrap_or_else(|| vec![Task::Piece(Piece::Vanished(neighbours))]));
                    inside.extend(remnants.comments_after(Some(name)).into_iter().map(Task::Piece));
                }
            }
        }
        let was_single = site.hit.run.first == site.hit.run.last && outline.phrases[site.hit.run.first].is_single;
        let demand = if template.may_be_items || !was_single { Demand::Items } else { Demand::Phrase };
        let claim = Claim { demand, may_be_bracket: template.may_be_bracket, joint: Some(whole) };
        tasks.extend(self.joined(whole, claim, site.hit.tokens, inside));
        let end = site.hit.tokens.end;
        let is_parted = outline.tokens.get(end as usize).is_some_and(Token::is_punctuation);
        let separator = template.separator.as_deref().filter(|_| !is_parted);
        tasks.extend(separator.map(|text| Task::Piece(Piece::Token(text, Role::Punctuation, Source::Replacement))));
        let has_spare = outline.spare_before(end).is_some_and(|spare| template.ends_with(self.original.text_of(spare)));
        tasks.extend(has_spare.then_some(Task::Piece(Piece::Parted)));
        let comment = Piece::Comment(template.tail.trim_start(), Some(margin_of(&template.tail)));
        tasks.extend((!template.tail.is_empty()).then_some(Task::Piece(comment)));
        tasks
    }

    /// Whether a part is a hole whose text has a semicolon of its own, as that of `$$$A;` has in Java.
    fn ends_with_semicolon(&self, site: &Site<'_>, part: usize) -> bool {
        let Element::Hole(name, _) = site.template.parts[part].element else { return false };
        let tokens = site.hit.bindings[name].filter(|binding| binding.run.is_some()).map(|binding| binding.tokens);
        tokens.is_some_and(|tokens| self.original.outline.token(tokens.end - 1).is_stop())
    }

    /// None if it is empty.
    fn hole(&self, joint: Joint, binding: Binding) -> Option<Vec<Task<'a>>> {
        let run = binding.run?;
        let copying = Copying {
            tokens: binding.tokens,
            needs_gap: false,
            largest: Some(run.first),
            next_site: joint.site + 1,
            ends: Vec::new(),
            is_outermost: false,
        };
        let is_single = run.first == run.last && self.original.outline.phrases[run.first].is_single;
        let demand = if is_single { Demand::Phrase } else { Demand::Items };
        let claim = Claim { demand, may_be_bracket: true, joint: Some(joint) };
        Some(self.joined(joint, claim, binding.tokens, vec![Task::Copy(copying)]))
    }

    /// Some tasks within their claim and their remedies. `tokens` are those that they stand for in the old text.
    fn joined(&self, joint: Joint, claim: Claim, tokens: Span, inside: Vec<Task<'a>>) -> Vec<Task<'a>> {
        let pair = self.plan.pair(joint).map(|pair| &self.original.outline.facts.pairs[pair]);
        let space = |remedy| self.plan.remedies(joint).contains(&remedy).then_some(Piece::NewGap(" "));
        let claim = Claim { may_be_bracket: claim.may_be_bracket || pair.is_some(), ..claim };
        let open = Piece::Open(claim, Some(self.original.margin(tokens.start)));
        let before = [
            space(Remedy::SpaceBefore),
            Some(open),
            pair.map(|own| Piece::Token(&own.open, Role::Plain, Source::Remedy)),
        ];
        let after = [
            pair.map(|own| Piece::Token(&own.close, Role::Plain, Source::Remedy)),
            Some(Piece::Close),
            space(Remedy::SpaceAfter),
        ];
        let [before, after] = [before, after].map(|pieces| pieces.into_iter().flatten().map(Task::Piece));
        before.chain(inside).chain(after).collect()
    }
}
