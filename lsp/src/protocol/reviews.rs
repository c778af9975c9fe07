//! Has each open document reviewed when it may have changed, and says what the editor is to show.
//!
//! An open document shows the problems of its own review. A file that is not open shows what all reviews find in it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::Event;
use super::client::{Client, Stretch};
use super::workers::Lane;
use crate::document::{Desk, Document, FileKey, Place};
use crate::fault::guarded;
use crate::service::{Depth, Feature, Fix, Problem, Query, Service};

/// How long typing must pause before a thorough review.
const PAUSE: Duration = Duration::from_millis(250);
/// An editor is of no use with more in one file.
const MOST_SHOWN: usize = 1000;

pub(super) struct Review {
    query: Query,
    depth: Depth,
    problems: Vec<Problem>,
}

/// What is known of one open document.
struct Report {
    /// That of its latest review, which may be under way.
    query: Query,
    asked_at: Instant,
    problems: Vec<Problem>,
    is_final: bool,
}

pub(super) struct Reviews {
    service: Arc<dyn Service>,
    quick: Lane,
    thorough: Lane,
    /// By URI.
    reports: BTreeMap<String, Report>,
    /// The URIs under which the editor last heard of a file. It may take another spelling for another file.
    spellings: BTreeMap<FileKey, BTreeSet<String>>,
}

impl Reviews {
    pub fn new(service: Arc<dyn Service>, events: &Sender<Event>) -> Self {
        Self {
            service,
            quick: Lane::new(2, events),
            thorough: Lane::new(1, events),
            reports: BTreeMap::new(),
            spellings: BTreeMap::new(),
        }
    }

    /// Starts a review, in place of any that is under way.
    pub fn start(&mut self, document: &Arc<Document>, desk: &Arc<Desk>) {
        let query = Query { document: document.clone(), desk: desk.clone(), cancel: Arc::default() };
        let problems = self.reports.remove(&document.uri).map(Report::cancel).unwrap_or_default();
        let report = Report { query, asked_at: Instant::now(), problems, is_final: false };
        self.quick.push(self.job(&report.query, Depth::Quick, report.asked_at));
        self.reports.insert(document.uri.clone(), report);
    }

    /// Returns the files of which the editor must be told anew.
    pub fn forget(&mut self, document: &Document) -> BTreeSet<FileKey> {
        let problems = self.reports.remove(&document.uri).map(Report::cancel).unwrap_or_default();
        self.affected(document, &problems)
    }

    /// Returns the same.
    pub fn accept(&mut self, Review { query, depth, problems }: Review) -> BTreeSet<FileKey> {
        let is_final = depth == Depth::Thorough || !self.service.features().contains(&Feature::Thorough);
        let mut affected = self.affected(&query.document, &problems);
        let report = self.reports.get_mut(&query.document.uri);
        let Some(report) = report.filter(|_| !query.is_cancelled()) else { return BTreeSet::new() };
        report.is_final = is_final;
        let earliest = report.asked_at + PAUSE;
        let earlier = std::mem::replace(&mut report.problems, problems);
        if !is_final {
            self.thorough.push(self.job(&query, Depth::Thorough, earliest));
        }
        affected.extend(self.affected(&query.document, &earlier));
        affected
    }

    /// Whether a document has had its last review.
    pub fn is_final(&self, uri: &str) -> bool {
        self.reports.get(uri).is_none_or(|report| report.is_final)
    }

    /// The parameters of each `publishDiagnostics` that brings the editor up to date on a file.
    pub fn publications(&mut self, client: &Client, file: &FileKey) -> Vec<Value> {
        let earlier = self.spellings.remove(file).unwrap_or_default();
        let mut current: BTreeSet<String> = self.opened(file).map(|document| document.uri.clone()).collect();
        if current.is_empty() {
            let problems = self.reports.values().flat_map(|report| &report.problems);
            let mut documents = problems.map(|problem| &problem.place.document);
            let found = documents.find(|document| document.file == *file).map(|document| document.uri.clone());
            current.extend(earlier.first().cloned().or(found));
        }
        // An editor that takes the two spellings for one file must hear the right one last.
        let cleared = earlier.difference(&current).map(|uri| json!({"uri": uri, "diagnostics": []}));
        let publications = cleared.chain(current.iter().map(|uri| self.diagnostics(client, file, uri))).collect();
        self.spellings.insert(file.clone(), current);
        publications
    }

    fn diagnostics(&self, client: &Client, file: &FileKey, uri: &str) -> Value {
        let mut seen = BTreeSet::new();
        let mut problems = self
            .reports_on(uri)
            .flat_map(|report| &report.problems)
            .filter(|problem| problem.place.document.file == *file)
            .filter(|problem| seen.insert((problem.place.span.start, &problem.message)));
        let show = |problem: &Problem| client.diagnostic(self.service.name(), problem);
        let mut diagnostics: Vec<Value> = problems.by_ref().take(MOST_SHOWN).map(show).collect();
        if let Some(next) = problems.next() {
            let message = format!("{} more problems from here on are not shown", 1 + problems.count());
            diagnostics.push(show(&Problem::error(next.place.clone(), "limit", message)));
        }
        let mut params = json!({"uri": uri, "diagnostics": diagnostics});
        if let Some(report) = self.reports.get(uri) {
            params["version"] = report.query.document.version.into();
        }
        params
    }

    /// The fixes of the problems that touch a stretch, or whose remarks do.
    pub fn code_actions(&self, client: &Client, uri: &str, stretch: Stretch) -> Value {
        let file = FileKey::of(uri);
        let touches = |Place { document, span }: &Place| {
            let asked = || client.span(document, stretch);
            document.file == file && span.start <= asked().end && asked().start <= span.end
        };
        let is_there =
            |problem: &&Problem| touches(&problem.place) || problem.remarks.iter().any(|remark| touches(&remark.place));
        let problems = self.reports_on(uri).filter(|report| report.is_final).flat_map(|report| &report.problems);
        let mut seen = BTreeSet::new();
        let mut actions = Vec::new();
        for problem in problems.filter(is_there) {
            let start = |fix: &Fix| fix.edits.first().map(|edit| edit.place.span.start);
            for fix in problem.fixes.iter().filter(|fix| seen.insert((&fix.title, start(fix)))) {
                actions.extend(client.code_action(client.diagnostic(self.service.name(), problem), fix));
            }
        }
        actions.into()
    }

    /// That of an open document; for any other URI, all.
    fn reports_on(&self, uri: &str) -> impl Iterator<Item = &Report> {
        let own = self.reports.get(uri);
        self.reports.values().filter(move |_| own.is_none()).chain(own)
    }

    fn opened(&self, file: &FileKey) -> impl Iterator<Item = &Arc<Document>> {
        self.reports.values().map(|report| &report.query.document).filter(move |document| document.file == *file)
    }

    /// A document's file, and those that are not open and have one of these problems.
    fn affected(&self, document: &Document, problems: &[Problem]) -> BTreeSet<FileKey> {
        let mut files: BTreeSet<&FileKey> = problems.iter().map(|problem| &problem.place.document.file).collect();
        files.retain(|file| self.opened(file).next().is_none());
        files.into_iter().chain([&document.file]).cloned().collect()
    }

    fn job(&self, query: &Query, depth: Depth, earliest: Instant) -> impl FnOnce() -> Option<Event> + use<> {
        let service = self.service.clone();
        let query = query.clone();
        move || {
            if !query.is_cancelled() {
                std::thread::sleep(earliest.saturating_duration_since(Instant::now()));
            }
            let problems = (!query.is_cancelled()).then(|| guarded(|| service.review(&query, depth)))?;
            let fault = |message| vec![Problem::error(query.document.place(0..0), "internal", message)];
            let problems = problems.unwrap_or_else(fault);
            Some(Event::Reviewed(Review { query, depth, problems }))
        }
    }
}

impl Report {
    /// Returns the problems, which the editor still shows.
    fn cancel(self) -> Vec<Problem> {
        cancel(&self.query.cancel);
        self.problems
    }
}

impl Drop for Reviews {
    fn drop(&mut self) {
        self.reports.values().for_each(|report| cancel(&report.query.cancel));
    }
}

pub(super) fn cancel(flag: &AtomicBool) {
    flag.store(true, Ordering::Relaxed);
}
