//! Renames a sort, a constructor or a module, unless that would change what a grammar means.

use std::path::{Path, PathBuf};

use spinney_front::SourceFile;
use spinney_front::sketch::{Name, Role, Sketch};
use spinney_lsp::internal::{Answer, Change, Edit, Move};

use super::names::{Renamings, Site, modules_with, sites_in};

/// All that are to change, if all may.
pub fn sites(site: Site<'_>) -> Answer<Vec<Site<'_>>> {
    let name = site.mention.name.text();
    let sites = site.all();
    if let Some(foreign) = sites.iter().find(|site| site.member().is_foreign) {
        let module = &site.project.module(foreign.module).name;
        let advice = match site.mention.name {
            Name::Sort(_) => format!("; to give it another name here, add `[{name} => …]` to the import"),
            _ => String::new(),
        };
        return Err(format!("`{name}` is in the module `{module}` of a dependency{advice}"));
    }
    // Any scheme but these two may be read-only, and the files would then be changed without it.
    let document = &site.member().file.document;
    let is_writable = document.path().is_some() || document.uri().starts_with("untitled:");
    if !is_writable && sites.iter().any(|other| other.module.file != site.module.file) {
        return Err(format!("`{name}` is in other files too, and this text is none; rename it in one of those"));
    }
    if sites.iter().all(|site| site.is_use()) {
        return Err(format!("`{name}` is not defined in any module that was found"));
    }
    Ok(sites)
}

pub fn change(site: Site<'_>, name: &str) -> Answer<Change> {
    let sites = sites(site)?;
    if name == site.mention.name.text() {
        return Ok(Change::default());
    }
    check_spelling(site, name)?;
    if is_taken(site, &sites, name) {
        return Err(format!("`{name}` is in use in the grammar already"));
    }
    let mut moves = Vec::new();
    if let Name::Module(_) = site.mention.name {
        for module in site.modules() {
            let file = &site.project.files[module.file].file;
            let path = file.document.path().filter(|_| file.sketch.modules.len() == 1);
            let to = path.and_then(|path| sites.iter().find_map(|site| moved(path, site.mention.name.text(), name)));
            let mut rivals = to.iter().flat_map(|to| [to.clone(), to.with_extension("sdf"), to.with_extension("sdf3")]);
            if let Some(rival) = rivals.find(|rival| rival.exists()) {
                return Err(format!("there is a file {} already", rival.display()));
            }
            let is_new = moves.iter().all(|other: &Move| Some(&other.to) != to.as_ref());
            moves.extend(to.filter(|_| is_new).map(|to| Move { document: file.document.clone(), to }));
        }
    }
    let edits = sites.into_iter().map(|site| Edit { place: site.place(), text: name.to_owned() }).collect();
    Ok(Change { edits, moves })
}

/// A name is good if it is read back whole, in the place of the old one.
fn check_spelling(site: Site<'_>, name: &str) -> Answer<()> {
    let file = &site.member().file;
    let (text, span) = (file.document.text(), &site.mention.span);
    let (probe, rule) = match &site.mention.name {
        Name::Module(_) => (format!("module M imports {name}"), "a module's name is words with `/` between them"),
        Name::Constructor { .. } => {
            (format!("module M syntax S.{name} ="), "a constructor starts with a letter, and has no spaces or marks")
        }
        Name::Sort(old) if old.starts_with(char::is_uppercase) => {
            (format!("module M sorts {name}"), "a sort starts with a capital, and has no spaces or marks")
        }
        // In classic SDF a sort is any word that is declared one, so it must not be in use as a literal.
        Name::Sort(_) => {
            let is_word =
                name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '-');
            let edited =
                Sketch::new(&SourceFile::new("", None, &[&text[..span.start], name, &text[span.end..]].concat()));
            let is_keyword =
                edited.marks.iter().any(|mark| mark.span.start == span.start && mark.role == Role::Keyword);
            let is_free = !is_keyword && file.sketch.marks.iter().all(|mark| &text[mark.span.clone()] != name);
            return (is_word && is_free).then_some(()).ok_or_else(|| format!("`{name}` is no word, or is in use"));
        }
    };
    let sketch = Sketch::new(&SourceFile::new("probe.sdf3", None, &probe));
    let is_whole = sketch.modules[0].mentions.last().is_some_and(|mention| mention.name.text() == name);
    let is_inside = !name.split('/').any(|part| part.is_empty() || part.starts_with('.'));
    (is_whole && is_inside).then_some(()).ok_or_else(|| format!("`{name}` cannot be the name: {rule}"))
}

fn is_taken(site: Site<'_>, sites: &[Site<'_>], name: &str) -> bool {
    let project = site.project;
    match &site.mention.name {
        Name::Sort(_) => {
            let others = modules_with(project, name);
            site.scope(Renamings::Stop).iter().any(|local| others.contains(&local.module))
        }
        Name::Constructor { .. } => site.scope(Renamings::Pass).iter().any(|local| {
            let other = Name::Constructor { sort: local.sort.to_owned(), name: name.to_owned() };
            sites_in(project, local.module).any(|site| site.mention.name == other)
        }),
        Name::Module(_) => {
            let tops = sites.iter().map(|site| project.top_of(site.module.file));
            let modules = tops.flat_map(|top| project.grammar_of(top)).flat_map(|file| project.modules_of(file));
            modules.into_iter().any(|module| project.module(module).name == name)
        }
    }
}

/// The path of a module's file under a new name, if the old name is what leads to the file.
fn moved(path: &Path, old: &str, new: &str) -> Option<PathBuf> {
    let extension = path.extension()?.to_string_lossy();
    let tail = PathBuf::from(format!("{}.{extension}", old.trim_start_matches('/')));
    let root = path.ancestors().nth(tail.components().count()).filter(|_| path.ends_with(&tail))?;
    Some(root.join(format!("{new}.{extension}")))
}
