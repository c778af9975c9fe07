//! What is shown of a name: its productions as they are written, and for a sort its shortest text.

use std::collections::BTreeSet;

use spinney_front::ast::Level;
use spinney_front::sketch::{Name, Usage};
use spinney_lsp::Hover;
use spinney_normalizer::sentences::{Recipe, Sentences};

use super::names::{Renamings, Site};
use super::verdict::Verdicts;

const MOST_PRODUCTIONS: usize = 30;

pub fn of(site: Site<'_>, verdicts: &Verdicts) -> Hover {
    let mut definitions = site.all();
    definitions.retain(|site| site.mention.usage == Usage::Definition);
    let hover = Hover::new(site.mention.span.clone());
    match site.mention.name {
        _ if definitions.is_empty() => hover.markdown("No definition was found."),
        Name::Module(_) => definitions.into_iter().map(whereabouts).fold(hover, Hover::code),
        Name::Constructor { .. } => with_productions(hover, &definitions),
        Name::Sort(_) => {
            let hover = with_productions(hover, &definitions);
            match example(site, verdicts).as_deref().map(str::trim) {
                None => hover,
                Some("") => hover.markdown("Its shortest example is empty, or white space."),
                Some(text) => hover.markdown("Shortest example:").code(text),
            }
        }
    }
}

fn whereabouts(module: Site<'_>) -> String {
    let file = &module.member().file;
    let place = if module.member().is_built_in { "built into Spinney".into() } else { file.key.to_string_lossy() };
    let defined = module.project.module(module.module).mentions.iter().filter(|own| own.usage == Usage::Definition);
    let sorts: BTreeSet<&str> =
        defined.filter(|own| matches!(own.name, Name::Sort(_))).map(|own| own.name.text()).collect();
    let sorts = sorts.into_iter().fold(String::new(), |line, sort| line + " " + sort);
    let sorts = if sorts.is_empty() { sorts } else { format!("\nsorts{sorts}") };
    format!("module {}\n%% {place}{sorts}", module.mention.name.text())
}

/// Where they are in several modules, a comment names each.
fn with_productions(hover: Hover, definitions: &[Site<'_>]) -> Hover {
    let mut lines = Vec::new();
    let shown = &definitions[..definitions.len().min(MOST_PRODUCTIONS)];
    let modules: Vec<_> = shown.chunk_by(|a, b| a.module == b.module).collect();
    for sites in &modules {
        lines.extend((modules.len() > 1).then(|| format!("%% {}", sites[0].project.module(sites[0].module).name)));
        lines.extend(sites.iter().map(|&site| written(site)));
    }
    lines.dedup();
    let hover = hover.code(lines.join("\n"));
    match definitions.len() - shown.len() {
        0 => hover,
        rest => hover.markdown(format!("And {rest} more.")),
    }
}

/// Its production, less the indentation of the line that that starts on.
fn written(site: Site<'_>) -> String {
    let (text, item) = (site.member().file.document.text(), site.mention.item.clone());
    let line = text[..item.start].rsplit(['\n', '\r']).next().unwrap_or("");
    let margin = &line[..line.len() - line.trim_start().len()];
    text[item].lines().map(|line| line.strip_prefix(margin).unwrap_or(line)).collect::<Vec<_>>().join("\n")
}

/// From the last version of the grammar that had no errors.
fn example(site: Site<'_>, verdicts: &Verdicts) -> Option<String> {
    let top = site.project.top_of(site.module.file);
    let analysis = verdicts.last_analysis(site.project, top)?;
    let in_top = |renamings| site.scope(renamings).into_iter().find(|local| local.module.file == top);
    let sort = in_top(Renamings::Stop).or_else(|| in_top(Renamings::Pass))?.sort;
    let (grammar, sentences) = (&analysis.normal, Sentences::new(&analysis.normal.syntax));
    let mut symbols: Vec<_> = grammar.symbols.pairs().filter(|(id, own)| own.original == *id).collect();
    symbols.retain(|(id, own)| *grammar.syntax.symbols[*id].name == *sort && own.level != Level::Variable);
    let texts = symbols.into_iter().filter_map(|(id, _)| sentences.make(id, Recipe::default(), None));
    texts.min_by_key(String::len)
}
