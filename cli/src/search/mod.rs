//! What the commands that take patterns share: their conditions, files of rules, and how a match is shown.

mod json;
mod lines;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Args;
use spinney_search::{Language, Pattern, PatternError, Rule, Rules};
use spinney_workbench::internal::Encoded;

pub use self::json::write_json;
pub use self::lines::Listing;
use crate::terminal::Failure;

type Test = fn(Pattern, &str, &str) -> Result<Pattern, PatternError>;
type Relation = fn(Pattern, Pattern) -> Result<Pattern, PatternError>;

#[derive(Args)]
#[group(id = "conditions", multiple = true, conflicts_with = "rules")]
#[command(next_help_heading = "Conditions")]
pub struct Conditions {
    /// The text of a hole has a match of a regular expression: 'F=^get'
    #[arg(long = "where", value_name = "HOLE=REGEX", value_parser = hole_and_regex)]
    matching: Vec<(String, String)>,
    /// It has none
    #[arg(long = "where-not", value_name = "HOLE=REGEX", value_parser = hole_and_regex)]
    not_matching: Vec<(String, String)>,
    /// The match lies inside a match of this pattern
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    inside: Vec<String>,
    /// It lies inside none
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    not_inside: Vec<String>,
    /// The match contains a match of this pattern
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    contains: Vec<String>,
    /// It contains none
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    not_contains: Vec<String>,
    /// The match is of this sort, or has this constructor
    #[arg(long, value_name = "NAME")]
    sort: Option<String>,
}

impl Conditions {
    /// The pattern of an argument, with these conditions.
    pub fn pattern(&self, language: &Language, argument: Option<&OsString>) -> Result<Pattern, Failure> {
        let mut pattern = language.pattern(text_of("the pattern", argument)?).map_err(about("<pattern>"))?;
        if let Some(sort) = &self.sort {
            pattern = pattern.of_sort(sort).map_err(about("<--sort>"))?;
        }
        let tests: [(_, _, Test); 2] = [
            ("<--where>", &self.matching, Pattern::matching),
            ("<--where-not>", &self.not_matching, Pattern::not_matching),
        ];
        for (flag, all, test) in tests {
            pattern = all.iter().try_fold(pattern, |own, (hole, regex)| test(own, hole, regex)).map_err(about(flag))?;
        }
        let relations: [(_, _, Relation); 4] = [
            ("<--inside>", &self.inside, Pattern::inside),
            ("<--not-inside>", &self.not_inside, Pattern::not_inside),
            ("<--contains>", &self.contains, Pattern::containing),
            ("<--not-contains>", &self.not_contains, Pattern::not_containing),
        ];
        for (flag, all, relate) in relations {
            pattern = all
                .iter()
                .try_fold(pattern, |own, other| relate(own, language.pattern(other)?))
                .map_err(about(flag))?;
        }
        Ok(pattern)
    }
}

/// As a file of rules spells it.
fn severity(rule: &Rule) -> &'static str {
    if rule.is_error() { "error" } else { "warning" }
}

fn hole_and_regex(text: &str) -> Result<(String, String), &'static str> {
    let (hole, regex) = text.split_once('=').ok_or("write the name of a hole, `=`, and a regular expression")?;
    Ok((hole.trim().to_owned(), regex.to_owned()))
}

pub fn text_of<'a>(what: &str, argument: Option<&'a OsString>) -> Result<&'a str, Failure> {
    argument.and_then(|own| own.to_str()).ok_or_else(|| Failure::Message(format!("{what} is not UTF-8")))
}

/// Words an error as one about a file of some name.
pub fn about(name: &str) -> impl Fn(PatternError) -> Failure {
    move |error| Failure::Message(format!("{name}:{error}"))
}

/// The error has the name of the file.
pub fn read_rules(language: &Language, path: &Path) -> Result<Rules, String> {
    let name = path.display();
    let bytes = std::fs::read(path).map_err(|error| format!("{name}: {error}"))?;
    let file = Encoded::new(bytes, None).map_err(|error| format!("{name}: {error}"))?;
    Rules::new(language, file.text()).map_err(|error| format!("{name}:{error}"))
}

/// The paths of a command. With a file of rules, the arguments that would be its texts are paths too.
pub fn paths(unused: &[&Option<OsString>], paths: &[PathBuf]) -> Vec<PathBuf> {
    unused.iter().copied().flatten().map(PathBuf::from).chain(paths.iter().cloned()).collect()
}
