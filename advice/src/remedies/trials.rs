//! Tries the proposals for a flaw, and words those that pass.

use spinney_compiler::{Amendment, Analysis};
use spinney_front::{Diagnostic, Dialect, Fix};
use spinney_normalizer::Grammar;

use super::fix::Declaration;
use super::sample::{Harm, Losses, Sample, Specimen};
use super::{Scope, edit, phrases, tokens};
use crate::flaws::{Fault, Flaw, Joints, Outline, Outliner, Search, Warning, shown};

/// A trial costs the weight of the sample, and so much for each production. All of them may cost `WORK`.
const WORK: usize = 900_000;
const PER_PRODUCTION: usize = 10;
const FEWEST_TRIALS: usize = 4;
const MOST_TRIALS: usize = 150;

/// A change that might mend a flaw.
pub(super) struct Proposal {
    pub amendment: Amendment,
    /// What to tell the author to do.
    pub action: String,
    pub certainty: Certainty,
    /// Texts that it may harm, and that the sample may lack.
    pub at_risk: Vec<Specimen>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Certainty {
    /// Only the author knows whether its reading is the right one.
    Choice,
    /// The same for reserving a word, whose purpose is to refuse texts.
    Reservation,
    /// It is sure if it refuses nothing, and else a choice.
    IfHarmless,
    /// It is sure if it refuses nothing but words that run on, and else a choice.
    DespiteRunOns,
}

impl Certainty {
    pub fn can_be_sure(self) -> bool {
        matches!(self, Self::IfHarmless | Self::DespiteRunOns)
    }
}

/// Proposals that are alternatives. The next tier is tried only if none of this one passes.
pub(super) type Tier = Vec<Proposal>;

/// A proposal that has passed.
struct Remedy {
    proposal: Proposal,
    /// What the witness then is; nothing if it is refused.
    kept: Option<Outline>,
    losses: Losses,
}

pub(super) struct Advice {
    pub warning: Diagnostic,
    pub sure: Option<Declaration>,
}

pub(super) struct Adviser<'a, 'search> {
    analysis: &'a Analysis,
    search: &'a mut Search<'search>,
    joints: &'a Joints,
    sample: &'a Sample,
    scope: Scope,
    trials_left: usize,
    /// The last copy that was made, and its change.
    copy: Option<(Amendment, Option<Outliner>)>,
}

impl Proposal {
    pub fn declaring(section: &'static str, declaration: String, certainty: Certainty) -> Self {
        let action = format!("add `{section} {declaration}`");
        Self { amendment: Amendment::Declare { section, declaration }, action, certainty, at_risk: Vec::new() }
    }
}

impl Remedy {
    fn is_sure(&self) -> bool {
        match self.proposal.certainty {
            Certainty::Choice | Certainty::Reservation => false,
            Certainty::IfHarmless => self.refused().is_none(),
            Certainty::DespiteRunOns => self.losses.generated.is_none(),
        }
    }

    fn refused(&self) -> Option<&str> {
        self.losses.generated.as_deref().or(self.losses.run_on.as_deref())
    }

    /// What it does to the witness and to the other texts.
    fn effect(&self, grammar: &Grammar, flaw: &Flaw, texts: usize) -> String {
        let kept = self.kept.as_ref().map(|kept| {
            let own = flaw.readings.outlines.iter().find(|own| own.is_like(kept));
            match own.zip(flaw.shown.iter().find(|other| !other.is_like(kept))) {
                Some((own, other)) => own.show(other, grammar, &flaw.text),
                None => kept.plain(&flaw.text),
            }
        });
        match (kept, self.refused()) {
            (Some(kept), Some(refused)) => format!("keeps the reading {kept}, and refuses {}", shown(refused)),
            (Some(kept), None) => format!("keeps the reading {kept}, and refuses none of {texts} texts"),
            (None, _) => format!("refuses {}", shown(self.losses.generated.as_deref().unwrap_or(&flaw.text))),
        }
    }
}

impl<'a, 'search> Adviser<'a, 'search> {
    pub fn new(
        analysis: &'a Analysis,
        search: &'a mut Search<'search>,
        joints: &'a Joints,
        sample: &'a Sample,
        scope: Scope,
    ) -> Self {
        let cost = sample.weight() + PER_PRODUCTION * analysis.normal.syntax.productions.len();
        let trials_left = (WORK / cost.max(1)).clamp(FEWEST_TRIALS, MOST_TRIALS);
        Self { analysis, search, joints, sample, scope, trials_left, copy: None }
    }

    pub fn advise(&mut self, Warning { diagnostic, flaws }: Warning) -> Advice {
        let flaw = &flaws[0];
        let mut remedies = Vec::new();
        let mut harmed = None;
        let mut withheld = Vec::new();
        let tiers = self.proposals(&flaws);
        let has_proposals = !tiers.is_empty();
        let mut is_cut_short = false;
        for tier in tiers {
            // A choice is shown whole or not at all.
            is_cut_short = tier.len() > self.trials_left;
            if is_cut_short || !remedies.is_empty() && tier.iter().all(|own| !own.certainty.can_be_sure()) {
                break;
            }
            for proposal in tier {
                let action = proposal.action.clone();
                match self.attempt(flaw, proposal) {
                    Ok(remedy) if remedy.is_sure() => return self.sure(diagnostic, flaw, remedy),
                    Ok(remedy) => remedies.push(remedy),
                    Err(Harm::ToRealText(name)) => harmed = Some(name),
                    Err(Harm::Refuses(text)) => {
                        withheld.push(format!("this is not offered, since it refuses {}: {action}", shown(&text)))
                    }
                    Err(Harm::ToTrees) => {}
                }
            }
        }
        let note =
            harmed.map(|name| format!("a remedy that was tried is not shown, since it loses the tree of {name}"));
        withheld.dedup();
        let warning = note.into_iter().chain(withheld).fold(diagnostic, Diagnostic::note);
        let heading = match remedies.len() {
            0 if is_cut_short => {
                fallback(flaw, "remedies for this are tried once other warnings are mended or allowed")
            }
            0 if !has_proposals => fallback(flaw, "no declaration is known that could be added for this"),
            0 if flaw.readings.outlines.len() > 2 => fallback(flaw, "no one remedy leaves this text a single tree"),
            0 => fallback(flaw, "no remedy passed its trial"),
            1 => "this remedy passed its trial, but the choice is yours:".to_owned(),
            _ => "choose one:".to_owned(),
        };
        let help = remedies.iter().fold(heading, |text, remedy| {
            format!("{text}\n- {}\n  it {}", remedy.proposal.action, self.effect(flaw, remedy))
        });
        let fixes = remedies.iter().filter_map(|remedy| self.fix(remedy)).collect();
        Advice { warning: Diagnostic { fixes, ..warning.help(help) }, sure: None }
    }

    fn sure(&self, warning: Diagnostic, flaw: &Flaw, remedy: Remedy) -> Advice {
        let note = format!("the remedy {}; `spinney check --fix` applies it", self.effect(flaw, &remedy));
        let fixes = self.fix(&remedy).into_iter().collect();
        let Proposal { amendment, action, .. } = remedy.proposal;
        Advice { warning: Diagnostic { fixes, ..warning.note(note).help(action) }, sure: Declaration::of(amendment) }
    }

    fn fix(&self, remedy: &Remedy) -> Option<Fix> {
        (self.scope == Scope::Edits).then(|| edit::of(self.analysis, &remedy.proposal, remedy.is_sure()))?
    }

    fn effect(&self, flaw: &Flaw, remedy: &Remedy) -> String {
        remedy.effect(&self.analysis.normal, flaw, self.sample.len())
    }

    /// Only what the grammar's dialect can say.
    fn proposals(&mut self, flaws: &[Flaw]) -> Vec<Tier> {
        let mut tiers = match flaws[0].fault {
            Fault::Nesting(_) | Fault::Phrases(_) if self.scope == Scope::Sure => Vec::new(),
            Fault::Nesting(_) | Fault::Phrases(_) => {
                phrases::proposals(self.analysis, self.search, self.joints, &flaws[0])
            }
            _ => tokens::proposals(self.analysis, self.search, self.joints, flaws),
        };
        let is_wanted = |proposal: &Proposal| self.scope != Scope::Sure || proposal.certainty.can_be_sure();
        let can_be_written = |proposal: &Proposal| match self.analysis.definition.dialect {
            Dialect::Sdf2 | Dialect::Sdf3 => true,
            Dialect::Sdf1989 => phrases::is_associativity(&proposal.amendment),
            Dialect::Sdf1987 | Dialect::Bnf | Dialect::Antlr | Dialect::Abnf => false,
        };
        tiers.iter_mut().for_each(|tier| tier.retain(|proposal| is_wanted(proposal) && can_be_written(proposal)));
        tiers.retain(|tier| !tier.is_empty());
        tiers
    }

    /// The trial: the witness must be mended, and the other texts must keep their trees. One whose words run on may be
    /// refused.
    fn attempt(&mut self, flaw: &Flaw, proposal: Proposal) -> Result<Remedy, Harm> {
        if self.copy.as_ref().is_none_or(|(amendment, _)| *amendment != proposal.amendment) {
            self.trials_left -= 1;
            let parser = self.analysis.amended(&proposal.amendment).and_then(|copy| copy.parser().ok());
            self.copy = Some((proposal.amendment.clone(), parser.map(Outliner::new)));
        }
        let outliner = self.copy.as_ref().and_then(|(_, outliner)| outliner.as_ref()).ok_or(Harm::ToTrees)?;
        let now = outliner.read(&flaw.text);
        let is_mended = match &now {
            Some(_) if matches!(flaw.fault, Fault::SlowLayout(_)) => outliner.parser().slow_gaps().is_empty(),
            Some(now) => flaw.readings.is_ambiguous() && !now.is_ambiguous() && now.are_among(&flaw.readings),
            None => !flaw.readings.is_ambiguous(),
        };
        if !is_mended {
            return Err(Harm::ToTrees);
        }
        let losses = self.sample.compare(outliner, &proposal.at_risk)?;
        if let Some(text) = losses.generated.clone().filter(|_| proposal.certainty != Certainty::Reservation) {
            return Err(Harm::Refuses(text));
        }
        Ok(Remedy { proposal, kept: now.map(|mut now| now.outlines.swap_remove(0)), losses })
    }
}

/// The help where there is no remedy to show.
fn fallback(flaw: &Flaw, reason: &str) -> String {
    let recipe = match flaw.fault {
        Fault::EarlyComment(_)
        | Fault::LateComment(_)
        | Fault::DividedLayout
        | Fault::SlowLayout(_)
        | Fault::TokenOrLayout(_) => "comments",
        Fault::ShortToken { .. } => "longest-match",
        Fault::RunningKeyword { .. } | Fault::KeywordAsName { .. } => "keywords",
        Fault::Nesting(_) => "operators",
        Fault::Phrases(_) => "two-readings",
    };
    let is_token = matches!(flaw.fault, Fault::ShortToken { .. });
    let habit = if is_token {
        "; if the language has a lexer, `lexical options longest-match` may be what you mean"
    } else {
        ""
    };
    format!("{reason}{habit}; see docs/recipes.md#{recipe}")
}
