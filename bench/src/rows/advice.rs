//! Takes each restriction and priority out of each shipped grammar in turn, and judges what `check` says by real texts.

use std::sync::atomic::AtomicBool;

use spinney::{Error, Limits, Parser};
use spinney_compiler::{Analysis, Loaded, Options, Purpose};
use spinney_front::ast::Sections;
use spinney_front::{Definition, Fix};

use super::{go, python};
use crate::Result;
use crate::inputs::{self, home};

/// Of a language's real files, so many of the short ones are read, evenly spread.
const FILES: usize = 60;
const LONGEST: usize = 12_000;

/// One declaration of a module.
#[derive(Clone, Copy, Debug)]
enum Declaration {
    Restriction(usize),
    /// One level of one chain.
    Priority(usize, usize),
}

struct Ablation {
    options: Options,
    module: String,
    missing: Declaration,
}

#[derive(PartialEq, Eq)]
enum Verdict {
    Tree(String),
    /// Also if there are too many readings to tell.
    Ambiguous,
    Refused,
}

#[derive(Default)]
struct Tally {
    taken_out: usize,
    warned: usize,
    /// Those without which a real text loses its one tree, and those of them that `check` warns of.
    needed: usize,
    found: usize,
    remedies: usize,
    harmful: usize,
}

pub fn run() -> Result {
    let mut tally = Tally::default();
    for file in spinney_grammars::internal::FILES.iter().filter(|file| !file.name.contains('/')) {
        let options = spinney_build::Grammar::new(home().join("../grammars/sdf").join(file.name)).to_options();
        let whole = options.analyze(Purpose::Parsing).map_err(spinney_build::Error::from)?;
        let mut texts = real_texts(file.name)?;
        texts.extend(file.sample.map(str::to_owned));
        let right = verdicts(&whole, &texts)?;
        for (module, own) in &whole.definition.modules {
            for missing in declarations(&own.exports) {
                let ablation = Ablation { options: options.clone(), module: module.clone(), missing };
                ablation.judge(&whole, &texts, &right, &mut tally)?;
            }
        }
    }
    let Tally { taken_out, warned, needed, found, remedies, harmful } = tally;
    println!("{taken_out} declarations taken out; `check`, given no file, warns of {warned}");
    println!("without {needed} of them a real text loses its one tree; it warns of {found} of those");
    println!("it offers {remedies} remedies; {harmful} refuse a real text, or change its one tree");
    Ok(())
}

fn real_texts(grammar: &str) -> Result<Vec<String>> {
    let read_all =
        |paths: Vec<std::path::PathBuf>| paths.iter().map(|path| inputs::read(path)).collect::<Result<Vec<_>>>();
    let shipped = |suffix: &str| {
        let files = spinney_grammars::internal::FILES.iter().filter(|file| file.name.ends_with(suffix));
        files.map(|file| file.text.to_owned()).collect()
    };
    let mut texts: Vec<String> = match grammar {
        "Go.sdf3" => go::library()?.0.into_iter().map(|file| file.text).collect(),
        "Python.sdf3" => python::library(python::OLD)?.into_iter().map(|file| file.text).collect(),
        "Python314.sdf3" => python::library(python::NEW)?.into_iter().map(|file| file.text).collect(),
        "Lua.sdf3" => inputs::lua()?.0.into_iter().map(|(_, text)| text).collect(),
        "BibTeX.sdf" => read_all(inputs::bibliographies()?)?,
        "Sdf2.sdf" => shipped(".sdf"),
        "Sdf3.sdf3" => shipped(".sdf3"),
        _ => Vec::new(),
    };
    texts.retain(|text| text.len() <= LONGEST);
    let step = texts.len() / FILES + 1;
    Ok(texts.into_iter().step_by(step).collect())
}

fn declarations(sections: &Sections) -> Vec<Declaration> {
    let chains = sections.priorities.iter().enumerate();
    let levels = chains
        .flat_map(|(chain, (_, own))| (0..own.groups.len()).map(move |level| Declaration::Priority(chain, level)));
    (0..sections.restrictions.len()).map(Declaration::Restriction).chain(levels).collect()
}

fn verdicts(analysis: &Analysis, texts: &[String]) -> Result<Vec<Verdict>> {
    let parser: Parser = analysis.parser().map_err(spinney_build::Error::from)?;
    let parser = parser.terse().with_limits(Limits::new().memory(8 << 20));
    let verdict = |text: &String| match parser.parse(text) {
        Ok(tree) => Verdict::Tree(tree.to_aterm()),
        Err(Error::Syntax(_)) => Verdict::Refused,
        Err(_) => Verdict::Ambiguous,
    };
    Ok(texts.iter().map(verdict).collect())
}

impl Ablation {
    fn judge(&self, whole: &Analysis, texts: &[String], right: &[Verdict], tally: &mut Tally) -> Result {
        let title = format!("{}, {:?} of {}", whole.top, self.missing, self.module);
        let flawed = self.apply(whole, 0)?;
        let parser = flawed.parser().map_err(spinney_build::Error::from)?;
        let warnings = spinney_advice::remedies::warnings_with_edits(&flawed, &parser, &[], &AtomicBool::new(false));
        let before = verdicts(&flawed, texts)?;
        let is_needed = right.iter().zip(&before).any(|(right, own)| matches!(right, Verdict::Tree(_)) && own != right);
        let is_found = !warnings.is_empty();
        tally.taken_out += 1;
        tally.warned += usize::from(is_found);
        tally.needed += usize::from(is_needed);
        tally.found += usize::from(is_needed && is_found);
        if is_needed && !is_found {
            println!("  {title}: not found");
        }
        for fix in warnings.iter().flat_map(|warning| &warning.fixes) {
            let after = verdicts(&self.mend(whole, fix)?, texts)?;
            let is_harmed = |index: usize| match (&right[index], &before[index], &after[index]) {
                (Verdict::Tree(_), Verdict::Ambiguous, after) => *after == Verdict::Refused,
                (right @ Verdict::Tree(_), before, after) => before == right && after != right,
                _ => false,
            };
            tally.remedies += 1;
            if (0..texts.len()).any(is_harmed) {
                tally.harmful += 1;
                println!("  {title}: a real text is harmed by: {}", fix.title);
            }
        }
        Ok(())
    }

    /// The grammar with a remedy, and without the declaration.
    fn mend(&self, whole: &Analysis, fix: &Fix) -> Result<Analysis> {
        let mut text = whole.sources[fix.span.file].text.clone();
        text.replace_range(fix.span.start..fix.span.end, &fix.text);
        let mended = whole.with_text(fix.span.file, &text, Purpose::Parsing).ok_or("a remedy does not compile")?;
        let restrictions = |analysis: &Analysis| analysis.definition.modules[&self.module].exports.restrictions.len();
        self.apply(&mended, restrictions(&mended) - restrictions(whole))
    }

    /// `added` restrictions have been written at the end of the module. That of `keyword -/-` comes even after those.
    fn apply(&self, analysis: &Analysis, added: usize) -> Result<Analysis> {
        let mut definition = Definition::clone(&analysis.definition);
        let sections = &mut definition.modules.get_mut(&self.module).ok_or("no such module")?.exports;
        match self.missing {
            Declaration::Restriction(index) => {
                let start = |index: usize| sections.restrictions[index].1.symbols.first().map(|own| own.span.start);
                let is_moved = added > 0
                    && start(index) > start(index + added)
                    && index + added + 1 == sections.restrictions.len();
                sections.restrictions.remove(if is_moved { index + added } else { index });
            }
            Declaration::Priority(chain, level) => drop(sections.priorities[chain].1.groups.remove(level)),
        }
        let loaded =
            Loaded { sources: analysis.sources.clone(), definition: Some(definition), diagnostics: Vec::new() };
        Ok(self.options.normalize(loaded, Purpose::Checking).map_err(spinney_build::Error::from)?)
    }
}
