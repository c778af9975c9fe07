//! Corpus tests: files of titles, inputs and expected results.

mod format;

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use spinney::Parser;

use self::format::{Case, cases, lay_out, squeeze};
use crate::Error;
use crate::escape::printable;
use crate::files::{Change, Encoded, line_end_of, overwrite};

/// Files of test cases for a grammar.
///
/// ```text
/// ===
/// Multiplication binds tighter
/// ===
/// 1 + 2 * 3
/// ---
/// Add(Int("1"), Mul(Int("2"), Int("3")))
/// ```
///
/// The result is an ATerm; or `error`, perhaps with a line and column, as in `error 1:5`; or `ambiguous`, perhaps with
/// the number of trees.
#[derive(Clone, Debug)]
#[must_use]
pub struct Corpus {
    paths: Vec<PathBuf>,
    filter: String,
    encoding: Option<String>,
}

/// The outcome of running a [`Corpus`]. It displays each failure as a diff, and then the totals.
#[derive(Clone, Debug, Default)]
pub struct Report {
    passed: usize,
    skipped: usize,
    updated: usize,
    failures: Vec<String>,
}

/// Runs a corpus file, or all in a folder, from a `#[test]`.
///
/// ```no_run
/// # let parser = spinney_build::Grammar::new("grammar/Calc.sdf").parser().unwrap();
/// spinney_workbench::assert_corpus(&parser, "corpus");
/// ```
///
/// # Panics
/// A case fails, or there is none, or the corpus cannot be read.
#[track_caller]
pub fn assert_corpus<S>(parser: &Parser<S>, path: impl AsRef<Path>) {
    match Corpus::new([path.as_ref()]).run(parser) {
        Ok(report) => assert!(report.failed() == 0, "\n{report}"),
        Err(error) => panic!("{error}"),
    }
}

impl Corpus {
    /// These files, and the `.txt` files in and below these folders.
    pub fn new<P: Into<PathBuf>>(paths: impl IntoIterator<Item = P>) -> Self {
        Self { paths: paths.into_iter().map(Into::into).collect(), filter: String::new(), encoding: None }
    }

    /// Runs only the cases with this text in their title, in any letter case.
    pub fn filter(mut self, text: &str) -> Self {
        self.filter = text.to_lowercase();
        self
    }

    /// Names the encoding of the files that are not UTF-8 and have no byte-order mark, such as `latin2`.
    pub fn encoding(mut self, label: impl Into<String>) -> Self {
        self.encoding = Some(label.into());
        self
    }

    /// Runs the cases.
    ///
    /// # Errors
    /// A file cannot be read or is malformed, or no case is left to run.
    pub fn run<S>(&self, parser: &Parser<S>) -> Result<Report, Error> {
        self.visit(parser, false)
    }

    /// Runs the cases, and rewrites the result of each that fails. A file keeps its other bytes, and its owner, mode,
    /// links and attributes.
    ///
    /// # Errors
    /// As for [`Corpus::run`], or a file cannot be written.
    pub fn update<S>(&self, parser: &Parser<S>) -> Result<Report, Error> {
        self.visit(parser, true)
    }

    fn visit<S>(&self, parser: &Parser<S>, update: bool) -> Result<Report, Error> {
        let mut files = Vec::new();
        for path in &self.paths {
            files.extend(collect(path, Some("txt"))?);
        }
        // Every file is read before any is changed.
        let files =
            files.into_iter().map(|path| read(path, self.encoding.as_deref())).collect::<Result<Vec<_>, _>>()?;
        let mut report = Report::default();
        for (path, file, cases) in files {
            let text = file.text();
            let mut changes = Vec::new();
            for case in cases {
                if !case.title.to_lowercase().contains(&self.filter) {
                    report.skipped += 1;
                    continue;
                }
                let expected = text[case.expected.clone()].trim();
                match outcome(parser, &case.input) {
                    Ok((actual, _)) if fits(expected, &actual) => report.passed += 1,
                    Ok((actual, _)) if update => changes.push(new_result(text, &case, &actual)),
                    Ok((actual, note)) => {
                        report.failures.push(failure(&path, &case, &(diff(expected, &actual) + &note)))
                    }
                    Err(error) => report.failures.push(failure(&path, &case, &error.to_string())),
                }
            }
            if !changes.is_empty() {
                let refusal = |reason: &dyn fmt::Display| about(&path, &format_args!("it was not updated: {reason}"));
                let new = file.with(&changes);
                let new = new.ok_or_else(|| refusal(&"its encoding cannot hold the results; save it as UTF-8"))?;
                overwrite(&path, file.bytes(), &new).map_err(|error| refusal(&error))?;
                report.updated += changes.len();
            }
        }
        match report.passed + report.updated + report.failed() {
            0 if report.skipped > 0 => Err(Error::Other(format!("no case has `{}` in its title", self.filter))),
            0 => Err(Error::Other("there is no corpus file; in a folder, they end in `.txt`".to_owned())),
            _ => Ok(report),
        }
    }
}

/// Puts a result in place of a case's old one. The white space around that stays.
fn new_result(text: &str, case: &Case, result: &str) -> Change {
    let Range { start, end } = case.expected;
    let old = &text[start..end];
    // The line of dashes shows how the lines there end.
    let before = &text[..start];
    let line_end = match before.strip_suffix('\n') {
        Some(line) => line_end_of(&before[line.trim_end_matches('\r').len()..]),
        None => line_end_of(text),
    };
    if old.trim().is_empty() {
        let missing = if before.ends_with('\n') { "" } else { "\n" };
        return Change { span: start..start, text: format!("{missing}{result}\n").replace('\n', line_end) };
    }
    let span = end - old.trim_start().len()..start + old.trim_end().len();
    Change { span, text: result.replace('\n', line_end) }
}

pub(crate) fn about(path: &Path, error: &dyn fmt::Display) -> Error {
    Error::Other(format!("{}: {error}", path.display()))
}

/// A file; or those in and below a folder that have an extension, or else are not hidden.
pub(crate) fn collect(path: &Path, extension: Option<&str>) -> Result<Vec<PathBuf>, Error> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = std::fs::read_dir(path)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, _>>());
    let mut entries = entries.map_err(|error| about(path, &error))?;
    entries.sort();
    let is_hidden = |entry: &Path| entry.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    let is_wanted = |entry: &&PathBuf| match extension {
        // A link to a folder may lead back up.
        _ if entry.is_symlink() && entry.is_dir() => false,
        Some(extension) => entry.is_dir() || entry.extension().is_some_and(|own| own == extension),
        None => !is_hidden(entry) && (entry.is_dir() || entry.is_file()),
    };
    let found: Result<Vec<_>, _> = entries.iter().filter(is_wanted).map(|entry| collect(entry, extension)).collect();
    Ok(found?.concat())
}

/// The input of a case.
pub(crate) struct Input {
    pub line: usize,
    pub text: String,
    /// Whether the case expects an ambiguity.
    pub is_ambiguous: bool,
}

/// A file that is not made of cases is one input.
pub(crate) fn inputs(path: &Path, encoding: Option<&str>) -> Result<Vec<Input>, Error> {
    let bytes = std::fs::read(path).map_err(|error| about(path, &error))?;
    let text = Encoded::unless_utf8(bytes, encoding).map(|file| file.text().to_owned()).unwrap_or_default();
    let Ok(cases) = cases(&text) else { return Ok(vec![Input { line: 1, text, is_ambiguous: false }]) };
    let input = |case: Case| {
        let is_ambiguous = text[case.expected].trim_start().starts_with("ambiguous");
        Input { line: case.line, text: case.input, is_ambiguous }
    };
    Ok(cases.into_iter().map(input).collect())
}

fn read(path: PathBuf, encoding: Option<&str>) -> Result<(PathBuf, Encoded, Vec<Case>), Error> {
    let bytes = std::fs::read(&path).map_err(|error| about(&path, &error))?;
    let file = Encoded::unless_utf8(bytes, encoding).map_err(|error| about(&path, &error))?;
    let malformed = |(line, message)| Error::Other(format!("{}:{line}: {message}", path.display()));
    let cases = cases(file.text()).map_err(malformed)?;
    Ok((path, file, cases))
}

/// The result as a corpus file has it, and the message that goes with it.
fn outcome<S>(parser: &Parser<S>, input: &str) -> Result<(String, String), spinney::Error> {
    match parser.parse(input) {
        Ok(tree) => Ok((lay_out(&tree.to_aterm()), String::new())),
        Err(spinney::Error::Syntax(error)) => Ok((format!("error {}", error.position()), format!("{error:#}"))),
        Err(spinney::Error::Ambiguity(error)) => {
            Ok((format!("ambiguous {}", parser.parse_forest(input)?.count()), format!("{error:#}")))
        }
        Err(error) => Err(error),
    }
}

fn fits(expected: &str, actual: &str) -> bool {
    squeeze(expected) == squeeze(actual)
        || ["error", "ambiguous"].contains(&expected) && actual.starts_with(&format!("{expected} "))
}

fn diff(expected: &str, actual: &str) -> String {
    let expected = if expected.contains(['(', '[', '"']) { lay_out(&squeeze(expected)) } else { expected.to_owned() };
    let (expected, actual) = (expected + "\n", format!("{actual}\n"));
    let diff = similar::TextDiff::configure().timeout(std::time::Duration::from_secs(2)).diff_lines(&expected, &actual);
    diff.unified_diff().header("expected", "actual").to_string()
}

fn failure(path: &Path, case: &Case, details: &str) -> String {
    let details: String = details.lines().map(|line| format!("  {}\n", printable(line))).collect();
    format!("FAILED {}:{}: {}\n{details}", path.display(), case.line, printable(&case.title))
}

impl Report {
    /// The number of cases that gave the expected result.
    pub fn passed(&self) -> usize {
        self.passed
    }

    /// The number that did not, and were not updated.
    pub fn failed(&self) -> usize {
        self.failures.len()
    }

    /// The number whose result was rewritten.
    pub fn updated(&self) -> usize {
        self.updated
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.failures.iter().try_for_each(|failure| writeln!(f, "{failure}"))?;
        write!(f, "{} passed, {} failed", self.passed, self.failed())?;
        [(self.updated, "updated"), (self.skipped, "skipped")]
            .into_iter()
            .filter(|total| total.0 > 0)
            .try_for_each(|(count, what)| write!(f, ", {count} {what}"))
    }
}
