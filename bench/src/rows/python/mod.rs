//! Our grammars of Python on their standard libraries, against Python's own parser and two others.

mod outline;

use std::collections::BTreeSet;
use std::process::Command;

use fastrand::Rng;
use spinney::Node;
use spinney_grammars::{python, python314};

use self::outline::outline;
use crate::Result;
use crate::inputs::{self, home};
use crate::readers::race;

pub struct File {
    pub path: String,
    pub text: String,
    outline: BTreeSet<String>,
}

/// Makes a copy of a text, as another editor might have saved it.
type Rewrite = fn(&str) -> String;

/// Parses a text, and hands the root to a function.
type Parse = fn(&str, &mut dyn FnMut(Node<'_>)) -> std::result::Result<(), spinney::Error>;

/// A version of the language: its interpreter, and our parser.
#[derive(Clone, Copy)]
pub struct Version {
    program: &'static str,
    grammar: &'static str,
    parse: Parse,
}

pub const OLD: Version = Version {
    program: "python3.11",
    grammar: "Python",
    parse: |text, take| python::parse(text).map(|tree| take(tree.root_node())),
};
pub const NEW: Version = Version {
    program: "python3.14",
    grammar: "Python314",
    parse: |text, take| python314::parse(text).map(|tree| take(tree.root_node())),
};

pub fn ask_python(version: Version, task: &str, input: &[u8]) -> Result<Vec<u8>> {
    inputs::ask(Command::new(version.program).arg(home().join("peers/python_ast.py")).arg(task), input)
}

/// The files that `ast.parse` accepts.
pub fn library(version: Version) -> Result<Vec<File>> {
    let lines = ask_python(version, "library", &[])?;
    let files = serde_json::Deserializer::from_slice(&lines).into_iter();
    files.map(|file| Ok(file.map(|(path, text, outline)| File { path, text, outline })?)).collect()
}

pub fn speed(version: Version) -> Result {
    let texts: Vec<String> = library(version)?.into_iter().map(|file| file.text).collect();
    race("The standard library", &texts, 5, &[version.grammar, "tree-sitter-python", "ruff"])
}

pub fn projects() -> Result {
    race("Django and SymPy", &inputs::python_projects()?, 5, &[NEW.grammar, "tree-sitter-python", "ruff"])
}

pub fn trees(version: Version) -> Result {
    let (files, mut alike) = (library(version)?, 0);
    for File { path, text, outline: expected } in &files {
        let mut found = BTreeSet::new();
        match (version.parse)(text, &mut |root| found.extend(outline(root))).map(|()| found) {
            Ok(found) if found == *expected => alike += 1,
            Ok(found) => {
                let (ours, theirs) = (found.difference(expected).next(), expected.difference(&found).next());
                println!("{path}: we have {ours:?}, and `ast` has {theirs:?}");
            }
            Err(error) => println!("{path}:{error}"),
        }
    }
    let nodes: usize = files.iter().map(|file| file.outline.len()).sum();
    println!(
        "{alike} of {} files give one tree that nests as `ast` does; {nodes} statements and operators",
        files.len()
    );
    let changes: [(&str, Rewrite); 3] = [
        ("CRLF", |text| text.replace("\r\n", "\n").replace('\n', "\r\n")),
        ("tabs", |text| text.replace("    ", "\t")),
        ("form feeds and backslashes", |text| text.replace("\ndef ", "\n\x0Cdef ").replace(" = ", " = \\\n")),
    ];
    for (name, change) in changes {
        compare_verdicts(
            version,
            &format!("with {name}"),
            files.iter().map(|file| (&*file.path, change(&file.text))).collect(),
        )?;
    }
    Ok(())
}

pub fn slips(version: Version) -> Result {
    let (files, mut rng) = (library(version)?, Rng::with_seed(311));
    let copies = std::iter::repeat_with(|| {
        let file = rng.choice(&files)?;
        Some((&*file.path, with_slip(&file.text, &mut rng)?))
    });
    compare_verdicts(version, "with a line indented, dedented, split or joined", copies.flatten().take(1000).collect())
}

/// None if the slip that was drawn does not fit the line that was.
fn with_slip(text: &str, rng: &mut Rng) -> Option<String> {
    let mut lines: Vec<String> = text.split_inclusive('\n').map(str::to_owned).collect();
    let index = rng.choice(0..lines.len()).filter(|&index| !lines[index].trim().is_empty())?;
    let (line, spaces) = (&lines[index], " ".repeat([1, 2, 4, 4, 8][rng.usize(..5)]));
    lines[index] = match rng.u8(..4) {
        0 => spaces + line,
        1 => line.strip_prefix(&spaces)?.to_owned(),
        2 => {
            let (before, after) = line.split_at_checked(rng.usize(line.len() - line.trim_start().len()..line.len()))?;
            format!("{before}\n{after}")
        }
        _ => line.strip_suffix('\n')?.to_owned(),
    };
    Some(lines.concat())
}

fn compare_verdicts(version: Version, title: &str, copies: Vec<(&str, String)>) -> Result {
    let texts: Vec<&String> = copies.iter().map(|(_, text)| text).collect();
    let verdicts: Vec<Option<String>> =
        serde_json::from_slice(&ask_python(version, "verdicts", &serde_json::to_vec(&texts)?)?)?;
    let mut alike = 0;
    for ((path, text), theirs) in copies.iter().zip(&verdicts) {
        match ((version.parse)(text, &mut |_| ()), theirs) {
            (Ok(_), None) | (Err(spinney::Error::Syntax(_)), Some(_)) => alike += 1,
            (Ok(_), Some(message)) => println!("  {path}: only `ast` refuses it, at {message}"),
            (Err(error), _) => println!("  {path}:{error}"),
        }
    }
    let refused = verdicts.iter().flatten().count();
    println!("{title}: {alike} of {} verdicts are those of `ast`, which refuses {refused}", copies.len());
    Ok(())
}
