//! Checks grammars, each once for each state of its files, and shares the diagnostics out among its documents.
//!
//! A quick review stops at the normal form. A thorough one generates tables, which can take any time, and does all that
//! `spinney check` does.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};

use spinney_build::internal::diagnostics;
use spinney_build::{Diagnostic, Grammar};
use spinney_compiler::{Analysis, Purpose, Refusal};
use spinney_front::{FileId, Kind, Sources, Span};
use spinney_lsp::internal::{Depth, Document, Edit, Fix, Place, Problem, Query, Remark, lock};
use spinney_workbench::Check;
use spinney_workbench::internal::line_end_of;

use super::disk::File;
use super::project::Project;
use crate::options::GrammarOptions;

pub struct Verdicts {
    options: GrammarOptions,
    /// By the key of the top.
    cases: Mutex<BTreeMap<PathBuf, Case>>,
}

#[derive(Default)]
struct Case {
    latest: Option<Arc<Verdict>>,
    /// The last analysis that had no errors.
    sound: Option<Arc<Analysis>>,
}

/// What is found in one state of a grammar's files.
struct Verdict {
    files: Vec<Arc<File>>,
    analysis: OnceLock<Result<Arc<Analysis>, spinney_build::Error>>,
    thorough: OnceLock<Result<Vec<Diagnostic>, String>>,
}

impl Verdicts {
    pub fn new(options: GrammarOptions) -> Self {
        Self { options, cases: Mutex::default() }
    }

    /// Has every grammar checked anew.
    pub fn doubt(&self) {
        lock(&self.cases).values_mut().for_each(|case| case.latest = None);
    }

    pub fn last_analysis(&self, project: &Project, top: usize) -> Option<Arc<Analysis>> {
        self.verdict(project, top);
        lock(&self.cases).get(&project.files[top].file.key)?.sound.clone()
    }

    pub fn problems(&self, project: &Project, query: &Query, depth: Depth) -> Vec<Problem> {
        let own = project.index_of(&query.document);
        let top = project.top_of(own);
        let verdict = self.verdict(project, top);
        if depth == Depth::Thorough {
            verdict.examine(&project.files[top].file.document, query);
        }
        let mut problems = verdict.problems(project, top);
        let caveat = project.files[top].recipe.as_ref().map(|recipe| recipe.caveat()).unwrap_or_default();
        for problem in problems.iter_mut().filter(|problem| problem.code != Kind::Syntax.code()) {
            problem.message += &caveat;
        }
        let is_own = |problem: &Problem| Arc::ptr_eq(&problem.place.document, &query.document);
        if query.document.path().is_none() {
            return problems.into_iter().filter_map(|problem| kept_to(&query.document, problem)).collect();
        }
        if top == own {
            return problems;
        }
        let whole = &project.files[top].file.key;
        for problem in problems.iter_mut().filter(|problem| is_own(problem) && problem.code != Kind::Syntax.code()) {
            problem.message +=
                &format!("\nnote: checked as part of {}", whole.file_name().unwrap_or_default().display());
        }
        // An error elsewhere may have kept this file from being read.
        if !problems.iter().any(is_own) && verdict.analysis.get().is_some_and(Result::is_err) {
            let alone = self.verdict(project, own).problems(project, own);
            problems.extend(alone.into_iter().filter(|problem| is_own(problem) && problem.code == Kind::Syntax.code()));
        }
        problems
    }

    /// It has its analysis.
    fn verdict(&self, project: &Project, top: usize) -> Arc<Verdict> {
        let key = &project.files[top].file.key;
        let mut files: Vec<_> =
            project.grammar_of(top).into_iter().map(|file| project.files[file].file.clone()).collect();
        files.sort_by(|a, b| a.key.cmp(&b.key));
        let verdict = {
            let mut cases = lock(&self.cases);
            let latest = &mut cases.entry(key.clone()).or_default().latest;
            latest.take_if(|latest| !latest.is_about(&files));
            let new = || Arc::new(Verdict { files, analysis: OnceLock::new(), thorough: OnceLock::new() });
            latest.get_or_insert_with(new).clone()
        };
        verdict.analysis.get_or_init(|| {
            let analysis = Arc::new(self.grammar(project, top).analyze(Purpose::Checking)?);
            lock(&self.cases).entry(key.clone()).or_default().sound = Some(analysis.clone());
            Ok(analysis)
        });
        verdict
    }

    fn grammar(&self, project: &Project, top: usize) -> Grammar {
        let (document, context) = (&project.files[top].file.document, project.context(top));
        let recipe = project.files[top].recipe.clone().unwrap_or_default();
        let grammar = match document.path() {
            Some(path) => recipe.apply(&self.options, Grammar::new(path)),
            None => recipe.apply(&self.options, Grammar::from_text(document.text())).include(&context.root),
        };
        grammar.in_editor(project.unsaved.clone(), context.finder.clone())
    }
}

/// A text that is in no file says nothing of real files, and changes none. It shows their errors, which stop its check.
fn kept_to(guest: &Arc<Document>, mut problem: Problem) -> Option<Problem> {
    problem.fixes.retain(|fix| fix.edits.iter().all(|edit| Arc::ptr_eq(&edit.place.document, guest)));
    let Some(path) = problem.place.document.path() else { return Some(problem) };
    let message = format!("in {}: {}", path.display(), problem.message);
    problem.is_error.then(|| Problem::error(guest.place(0..0), &problem.code, message))
}

impl Verdict {
    fn is_about(&self, files: &[Arc<File>]) -> bool {
        let is_same = |(a, b): (&Arc<File>, &Arc<File>)| a.key == b.key && a.document.text() == b.document.text();
        self.files.len() == files.len() && self.files.iter().zip(files).all(is_same)
    }

    fn examine(&self, top: &Document, query: &Query) {
        let Some(Ok(analysis)) = self.analysis.get().filter(|_| self.thorough.get().is_none()) else { return };
        let check = top.path().map_or_else(Check::new, Check::beside);
        let found = match analysis.parser() {
            Ok(parser) => check.with_edits(analysis, &parser, query.cancel.clone()).map_err(|error| error.to_string()),
            Err(Refusal(reports)) => Ok(diagnostics(reports)),
        };
        if !query.is_cancelled() {
            _ = self.thorough.set(found);
        }
    }

    /// All that is known by now.
    fn problems(&self, project: &Project, top: usize) -> Vec<Problem> {
        let all = match (self.thorough.get(), self.analysis.get()) {
            (Some(Ok(thorough)), _) => thorough.clone(),
            (_, Some(Ok(analysis))) => diagnostics(analysis.warnings()),
            (_, Some(Err(error))) => error.diagnostics().to_vec(),
            (_, None) => Vec::new(),
        };
        let top = &project.files[top].file.document;
        let mut problems = Vec::new();
        let mut documents = BTreeMap::new();
        for report in all.iter().map(Diagnostic::report) {
            let mut places = Places { project, top, sources: &report.sources, documents: &mut documents };
            problems.extend(report.unfolded().iter().map(|diagnostic| places.problem(diagnostic)));
        }
        if let Some(Err(message)) = self.thorough.get() {
            problems.push(Problem::error(top.place(0..0), Kind::File.code(), message.clone()));
        }
        problems
    }
}

/// Turns the spans of a grammar's sources into places in documents.
struct Places<'a> {
    project: &'a Project,
    top: &'a Arc<Document>,
    sources: &'a Sources,
    /// None for a built-in module.
    documents: &'a mut BTreeMap<FileId, Option<Arc<Document>>>,
}

impl Places<'_> {
    fn place(&mut self, span: Span) -> Option<Place> {
        let source = &self.sources[span.file];
        let document = self.documents.entry(span.file).or_insert_with(|| match &source.path {
            Some(path) => {
                let saved = || Arc::new(Document::saved(path, source.text.clone()));
                Some(self.project.open_document(path).map_or_else(saved, Arc::clone))
            }
            None => (span.file == FileId(0)).then(|| self.top.clone()),
        });
        Some(document.as_ref()?.place(span.start..span.end))
    }

    fn problem(&mut self, diagnostic: &spinney_front::Diagnostic) -> Problem {
        let mut remarks: Vec<Remark> = Vec::new();
        for (span, text) in &diagnostic.labels {
            remarks.extend(self.place(*span).map(|place| Remark { place, text: text.clone() }));
        }
        let first = (!remarks.is_empty()).then(|| remarks.remove(0));
        let Remark { place, text } =
            first.unwrap_or_else(|| Remark { place: self.top.place(0..0), text: String::new() });
        // A label after a first one continues its sentence, so the two are only of use together.
        if !remarks.is_empty() && !text.is_empty() {
            remarks.insert(0, Remark { place: place.clone(), text });
        }
        let mut message = diagnostic.message.to_string();
        message.extend(diagnostic.notes.iter().map(|note| format!("\nnote: {note}")));
        message.extend(diagnostic.help.iter().map(|help| format!("\nhelp: {help}")));
        let fixes = diagnostic.fixes.iter().filter_map(|fix| self.fix(fix)).collect();
        Problem {
            place,
            is_error: diagnostic.is_error,
            code: diagnostic.kind.code().to_owned(),
            message,
            remarks,
            fixes,
        }
    }

    /// New lines end as those of their file do.
    fn fix(&mut self, fix: &spinney_front::Fix) -> Option<Fix> {
        let place = self.place(fix.span)?;
        let text = fix.text.replace('\n', line_end_of(place.document.text()));
        Some(Fix { title: fix.title.clone(), is_sure: fix.is_sure, edits: vec![Edit { place, text }] })
    }
}
