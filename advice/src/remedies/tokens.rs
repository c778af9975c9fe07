//! Proposals for the faults of tokens and layout: restrictions and rejects.

use spinney_compiler::Analysis;
use spinney_front::ast::{Level, Term};
use spinney_front::show;
use spinney_normalizer::reachable;
use spinney_tables::{CharClass, ProductionId, Shape, Strictness, SymbolId, SymbolKind, Syntax};

use super::phrases;
use super::risks::Risks;
use super::sample::Specimen;
use super::trials::{Certainty, Proposal, Tier};
use crate::flaws::{Fault, Flaw, Joints, Lexis, Search, is_word_character};

/// In how many sentences a keyword is put in place of a name.
const RENAMINGS: usize = 12;
/// How many texts of a token are asked how they can go on.
const TEXTS: usize = 24;

struct Proposer<'a> {
    analysis: &'a Analysis,
    syntax: &'a Syntax,
    search: &'a Search<'a>,
    lexis: &'a Lexis<'a>,
    joints: &'a Joints,
}

pub(super) fn proposals(analysis: &Analysis, search: &Search<'_>, joints: &Joints, flaws: &[Flaw]) -> Vec<Tier> {
    let proposer = Proposer { analysis, syntax: &analysis.normal.syntax, search, lexis: &search.lexis, joints };
    let alone = |proposals: Vec<Proposal>| proposals.into_iter().map(|proposal| vec![proposal]).collect();
    let flaw = &flaws[0];
    let keywords = flaws.iter().filter_map(|flaw| flaw.fault.keyword());
    match flaw.fault {
        Fault::EarlyComment(comment) => alone(proposer.end_comment(comment)),
        Fault::DividedLayout | Fault::SlowLayout(_) => alone(
            [Certainty::IfHarmless, Certainty::Choice]
                .into_iter()
                .flat_map(|own| proposer.lengthen_layout(own))
                .collect(),
        ),
        Fault::TokenOrLayout(_) => alone(proposer.lengthen_layout(Certainty::Choice)),
        Fault::ShortToken { token, next: None } => alone(proposer.lengthen_token(token, flaw)),
        Fault::ShortToken { token, next: Some(next) } => {
            let last = [('0', '9'), ('a', 'z'), ('A', 'Z')]
                .into_iter()
                .find(|kind| kind.0 == next)
                .map_or(next, |kind| kind.1);
            let class = CharClass::of(next..=last);
            let narrowest_first = proposer.short_side(token, next, flaw).into_iter().chain([token]);
            alone(narrowest_first.filter_map(|own| proposer.restriction(&[own], &class, Certainty::Choice)).collect())
        }
        Fault::RunningKeyword { name, is_reserved, .. } => {
            alone(proposer.end_keywords(name, keywords.collect(), is_reserved))
        }
        Fault::KeywordAsName { name, .. } => {
            let reserve = vec![proposer.reserve(name, &keywords.collect::<Vec<_>>())];
            let prefer = phrases::prefer_keyword(analysis, search, flaw).filter(|_| flaws.len() == 1);
            vec![reserve.into_iter().chain(prefer).collect()]
        }
        Fault::LateComment(_) | Fault::Nesting(_) | Fault::Phrases(_) => Vec::new(),
    }
}

impl Proposer<'_> {
    fn restriction(&self, symbols: &[SymbolId], class: &CharClass, certainty: Certainty) -> Option<Proposal> {
        let source = &self.analysis.normal.symbols[*symbols.first().filter(|_| !class.is_empty())?];
        let is_kernel = source.level == Level::Kernel && matches!(source.term, Term::Sort(_));
        let section = if is_kernel { "restrictions" } else { "lexical restrictions" };
        let proposal =
            Proposal::declaring(section, format!("{} -/- {}", self.names(symbols, " "), show(class)), certainty);
        let risks = Risks { syntax: self.syntax, search: self.search, joints: self.joints };
        Some(Proposal { at_risk: risks.of_restriction(symbols, class), ..proposal })
    }

    /// Of a token like `"<" | "=="`, the literal that ends too early in a witness.
    fn short_side(&self, token: SymbolId, next: char, flaw: &Flaw) -> Option<SymbolId> {
        let below = reachable(self.syntax, [token]);
        let tokens = flaw.shown.iter().flat_map(|outline| &outline.tokens);
        let mut early = tokens.filter(|own| {
            own.symbol == *self.syntax.symbols[token].name && flaw.text[own.span.end..].starts_with(next)
        });
        let text = &flaw.text[early.next()?.span.clone()];
        let is_side =
            |&id: &SymbolId| id != token && below[id] && self.analysis.normal.symbols[id].term.text() == Some(text);
        self.syntax.symbols.ids().find(is_side)
    }

    fn names(&self, symbols: &[SymbolId], separator: &str) -> String {
        symbols.iter().map(|&symbol| &*self.syntax.symbols[symbol].name).collect::<Vec<_>>().join(separator)
    }

    /// The characters with which a symbol can go on after a text.
    fn continuation(&self, symbol: SymbolId, text: &str) -> CharClass {
        /// A class with more ranges than this is judged by its first few.
        const JUDGED: usize = 16;
        let goes_on = |code: u32| {
            let longer = char::from_u32(code).map(|c| format!("{text}{c}"));
            let matches = |longer: &str, strictness| self.lexis.matches(symbol, longer, strictness);
            let strictnesses = [Strictness::NoRestrictions, Strictness::NoRejects];
            longer.is_none_or(|longer| strictnesses.into_iter().any(|strictness| matches(&longer, strictness)))
        };
        let fits = |&&(low, high): &&(u32, u32)| goes_on(low) && goes_on(high);
        let below = reachable(self.syntax, [symbol]);
        let mut ranges = Vec::new();
        for id in self.syntax.symbols.ids().filter(|&id| below[id]) {
            let SymbolKind::Class(class) = &self.syntax.symbols[id].kind else { continue };
            let fitting: Vec<(u32, u32)> = class.ranges().iter().take(JUDGED).filter(fits).copied().collect();
            ranges.extend(if fitting.len() == JUDGED { class.ranges().to_vec() } else { fitting });
        }
        CharClass::new(ranges)
    }

    /// Without the punctuation that can start a token, such as the `-` of `a-b`, which is meant to follow at times.
    fn without_starts(&self, class: &CharClass) -> CharClass {
        let literals = self.lexis.tokens.values().filter_map(|&token| self.syntax.symbols[token].literal_text());
        let comments = self.lexis.comments.iter().map(|comment| comment.text.clone());
        let sampled = self.search.spaced.iter().flat_map(|probe| probe.readings.outlines[0].words(&probe.text));
        let starts = literals.chain(comments).filter_map(|text| text.chars().next());
        let starts = starts.chain(sampled.filter_map(|word| word.chars().next()));
        class.difference(&CharClass::of(starts.filter(|&c| !is_word_character(c))))
    }

    /// Restricts the comment's sort, or else the list that it ends in.
    fn end_comment(&self, comment: ProductionId) -> Vec<Proposal> {
        let production = &self.syntax.productions[comment];
        let below = reachable(self.syntax, production.symbols.iter().copied());
        let mut lists =
            production.symbols.iter().rev().copied().chain(self.syntax.symbols.ids().filter(|&id| below[id]));
        let Some(list) = lists.find(|&own| self.is_list(own)) else { return Vec::new() };
        let mut sorts = [production.result].into_iter().chain(production.symbols.last().copied());
        let sort =
            sorts.find(|&sort| self.syntax.symbols[sort].kind == SymbolKind::Lexical && self.syntax.is_named(sort));
        let class = self.continuation(list, "");
        sort.into_iter()
            .chain([list])
            .filter_map(|own| self.restriction(&[own], &class, Certainty::IfHarmless))
            .collect()
    }

    /// Has each gap take all the layout that it can; failing that, all the white space.
    fn lengthen_layout(&self, certainty: Certainty) -> Vec<Proposal> {
        let mut proposals = Vec::new();
        for gap in self.syntax.gaps().filter(|&gap| Some(gap) != self.syntax.line_gap()) {
            let is_free = |text: &str| self.syntax.restriction_on(gap, text.chars()).is_none();
            let spaces = ('\0'..='\u{3000}').filter(|c| c.is_whitespace() && is_free(&c.to_string()));
            let spaces = self.continuation(gap, "").intersection(&CharClass::of(spaces));
            let mut lookaheads: Vec<String> = (!spaces.is_empty()).then(|| show(&spaces)).into_iter().collect();
            let white = lookaheads.clone();
            for comment in self.lexis.comments.iter().filter(|comment| comment.gap == gap && is_free(&comment.text)) {
                let classes = comment.opener.chars();
                let lookahead = classes.map(|c| show(&CharClass::of([c]))).collect::<Vec<_>>().join(".");
                lookaheads.extend(Some(lookahead).filter(|new| !lookaheads.contains(new)));
            }
            let mut variants = vec![lookaheads, white];
            variants.dedup();
            for lookaheads in variants.into_iter().filter(|lookaheads| !lookaheads.is_empty()) {
                let declaration = format!("{} -/- {}", self.syntax.symbols[gap].name, lookaheads.join(" | "));
                proposals.push(Proposal::declaring("context-free restrictions", declaration, certainty));
            }
        }
        // Whether something is a token or layout is a choice, which a sure remedy must leave open.
        let is_open = |flaw: &&Flaw| matches!(flaw.fault, Fault::TokenOrLayout(_)) && certainty.can_be_sure();
        let flaws = self.search.flaws();
        let guarded: Vec<_> =
            flaws.iter().filter(is_open).map(|own| Specimen::guarded(&own.text, &own.readings)).collect();
        proposals.iter_mut().for_each(|proposal| proposal.at_risk.clone_from(&guarded));
        proposals
    }

    /// That a token takes all it can goes without saying only if each of its texts can go on in the same way. If not, a
    /// sort that it ends in may be one that can.
    fn lengthen_token(&self, token: SymbolId, flaw: &Flaw) -> Vec<Proposal> {
        let witnessed = flaw.shown.iter().map(|outline| (outline, &flaw.text));
        let sampled = self.search.spaced.iter().map(|probe| (&probe.readings.outlines[0], &probe.text));
        let mut texts: Vec<&str> = Vec::new();
        for (outline, text) in witnessed.chain(sampled) {
            for own in outline.tokens.iter().filter(|own| own.symbol == *self.syntax.symbols[token].name) {
                texts.extend(Some(&text[own.span.clone()]).filter(|own| texts.len() < TEXTS && !texts.contains(own)));
            }
        }
        let classes: Vec<CharClass> = texts.iter().map(|text| self.continuation(token, text)).collect();
        let whole = classes.iter().fold(CharClass::default(), |all, class| all.union(class));
        let is_uniform = classes.iter().all(|class| *class == whole);
        // Free text has no words to keep apart, so what it refuses is a loss.
        let is_word = !whole.contains(' '.into()) && !whole.contains('('.into());
        let certainty = match (flaw.readings.is_ambiguous(), is_word) {
            (true, true) => Certainty::DespiteRunOns,
            (true, false) => Certainty::IfHarmless,
            (false, _) => Certainty::Choice,
        };
        let narrowed = |class: &CharClass| if is_word { self.without_starts(class) } else { class.clone() };
        let mut proposals = Vec::new();
        if is_uniform {
            proposals.extend(self.restriction(&[token], &narrowed(&whole), certainty));
        } else {
            let endings = self.endings(token).into_iter().filter(|&(sort, _)| sort != token).take(2);
            let restrict = |(sort, list)| self.restriction(&[sort], &narrowed(&self.continuation(list, "")), certainty);
            proposals.extend(endings.filter_map(restrict));
        }
        if !is_uniform || narrowed(&whole) != whole {
            proposals.extend(self.restriction(&[token], &whole, Certainty::Choice));
        }
        proposals
    }

    /// The named sorts at a symbol's right edge whose one production ends in a list, and those lists.
    fn endings(&self, symbol: SymbolId) -> Vec<(SymbolId, SymbolId)> {
        let mut found = Vec::new();
        let mut seen = vec![symbol];
        let mut next = 0;
        while let Some(&sort) = seen.get(next) {
            let productions = self.syntax.productions_of(sort).filter(|production| !production.reject);
            let lasts: Vec<SymbolId> =
                productions.filter_map(|production| production.symbols.last().copied()).collect();
            if let [list] = lasts[..]
                && self.is_list(list)
                && self.syntax.is_named(sort)
            {
                found.push((sort, list));
            }
            let new: Vec<SymbolId> = lasts.into_iter().filter(|last| !seen.contains(last)).collect();
            seen.extend(new);
            next += 1;
        }
        found
    }

    fn is_list(&self, symbol: SymbolId) -> bool {
        self.syntax.productions_of(symbol).any(|production| production.shape == Shape::ListMore)
    }

    /// If they are reserved, so may others be that no probe has put before a name.
    fn end_keywords(&self, name: SymbolId, mut keywords: Vec<SymbolId>, are_reserved: bool) -> Vec<Proposal> {
        let text = |keyword: SymbolId| self.analysis.normal.symbols[keyword].term.text();
        let class = self.without_starts(&self.continuation(name, text(keywords[0]).unwrap_or_default()));
        let is_open = |keyword: SymbolId| {
            let mut firsts = class.ranges().iter().filter_map(|&(low, _)| char::from_u32(low));
            firsts.any(|c| self.syntax.restriction_on(keyword, [c].into_iter()).is_none())
        };
        let is_alike = |&id: &SymbolId| text(id).is_some_and(|word| self.lexis.is_reserved(name, word)) && is_open(id);
        keywords.extend(self.lexis.tokens.values().copied().filter(|_| are_reserved).filter(is_alike));
        keywords.sort_by_key(|&keyword| &*self.syntax.symbols[keyword].name);
        keywords.dedup();
        let certainty = if are_reserved { Certainty::DespiteRunOns } else { Certainty::IfHarmless };
        self.restriction(&keywords, &class, certainty).into_iter().collect()
    }

    fn reserve(&self, name: SymbolId, keywords: &[SymbolId]) -> Proposal {
        let sort = &*self.syntax.symbols[name].name;
        let production = self.syntax.notation().production(&[self.names(keywords, " | ")], sort, None);
        let mut proposal =
            Proposal::declaring("lexical syntax", format!("{production} {{reject}}"), Certainty::Reservation);
        let names = self.search.spaced.iter().flat_map(|probe| {
            let names = probe.readings.outlines[0].tokens.iter().filter(|token| token.symbol == sort);
            names.map(|token| (&probe.text[..token.span.start], &probe.text[token.span.end..]))
        });
        let words = keywords.iter().filter_map(|&keyword| self.analysis.normal.symbols[keyword].term.text());
        for word in words {
            let renamed = names.clone().take(RENAMINGS).map(|(before, after)| format!("{before}{word}{after}"));
            proposal.at_risk.extend(renamed.filter_map(|text| Specimen::generated(&self.search.outliner, text)));
        }
        proposal
    }
}
