//! Runs the examples of rules.

use super::Rule;
use crate::error::Error;

#[derive(Clone, Debug)]
pub(super) struct Example {
    /// In the file of rules.
    pub line: usize,
    pub text: String,
    /// None for any number but 0.
    pub matches: Option<usize>,
    pub becomes: Option<String>,
}

/// What came of one example of a rule.
#[derive(Clone, Debug)]
pub struct Outcome {
    line: usize,
    fault: Option<String>,
}

impl Rule {
    /// Runs its examples.
    pub fn test(&self) -> Vec<Outcome> {
        let run = |example: &Example| Outcome {
            line: example.line,
            fault: self.fault_of(example).unwrap_or_else(|error| Some(format!("its text is refused: {error}"))),
        };
        self.examples.iter().map(run).collect()
    }

    fn fault_of(&self, example: &Example) -> Result<Option<String>, Error> {
        let tree = self.pattern.language.parser().parse(&example.text)?;
        let count = self.pattern.find(&tree)?.len();
        match example.matches {
            None if count == 0 => return Ok(Some("it has no match".to_owned())),
            Some(wanted) if wanted != count => {
                let noun = if count == 1 { "match" } else { "matches" };
                return Ok(Some(format!("it has {count} {noun}, not {wanted}")));
            }
            _ => {}
        }
        let Some(rewrite) = &self.rewrite else { return Ok(None) };
        let result = rewrite.apply(&example.text)?;
        let quoted = |mark: char, text: &str| text.lines().map(|line| format!("\n{mark} {line}")).collect::<String>();
        Ok(match (&example.becomes, result.left_alone()) {
            (Some(wanted), _) if wanted.trim_end() != result.text().trim_end() => {
                Some(format!("it becomes another text:{}{}", quoted('-', wanted), quoted('+', result.text())))
            }
            (None, [first, ..]) => Some(format!("a match is left alone: {first}")),
            _ => None,
        })
    }
}

impl Outcome {
    /// The line of the example in the file of rules, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// What went wrong, if anything.
    pub fn fault(&self) -> Option<&str> {
        self.fault.as_deref()
    }
}
