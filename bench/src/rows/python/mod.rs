//! Our grammar of Python on its standard library, against Python's own parser and two others.

mod outline;

use std::collections::BTreeSet;
use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;
use spinney_grammars::python;

use self::outline::outline;
use crate::Result;
use crate::inputs::{Absent, home};
use crate::measure::race;

pub struct File {
    pub path: String,
    pub text: String,
    outline: BTreeSet<String>,
}

/// Makes a copy of a text, as another editor might have saved it.
type Rewrite = fn(&str) -> String;

pub fn ask_python(task: &str, input: &[u8]) -> Result<Vec<u8>> {
    let mut command = Command::new("python3.11");
    command.arg(home().join("peers/python_ast.py")).arg(task).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().map_err(|_| Absent("this row needs python3.11".to_owned()))?;
    child.stdin.take().ok_or("no pipe")?.write_all(input)?;
    let output = child.wait_with_output()?;
    if output.status.success() { Ok(output.stdout) } else { Err("python3.11 failed".into()) }
}

/// The files that `ast.parse` accepts.
pub fn library() -> Result<Vec<File>> {
    let lines = ask_python("library", &[])?;
    let files = serde_json::Deserializer::from_slice(&lines).into_iter();
    files.map(|file| Ok(file.map(|(path, text, outline)| File { path, text, outline })?)).collect()
}

pub fn speed() -> Result {
    let files = library()?;
    let mut peer = tree_sitter::Parser::new();
    peer.set_language(&tree_sitter_python::LANGUAGE.into())?;
    let texts = || files.iter().map(|file| file.text.as_str());
    race(
        &format!("{} files of the standard library", files.len()),
        texts().map(str::len).sum(),
        5,
        &mut [
            ("spinney", &mut || texts().for_each(|text| drop(python::parse(text)))),
            ("tree-sitter", &mut || texts().for_each(|text| drop(peer.parse(text, None)))),
            ("ruff", &mut || texts().for_each(|text| drop(ruff_python_parser::parse_module(text)))),
        ],
    );
    Ok(())
}

pub fn trees() -> Result {
    let (files, mut alike) = (library()?, 0);
    for File { path, text, outline: expected } in &files {
        match python::parse(text).map(|tree| BTreeSet::from_iter(outline(tree.root_node()))) {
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
            &format!("with {name}"),
            files.iter().map(|file| (&*file.path, change(&file.text))).collect(),
        )?;
    }
    Ok(())
}

pub fn slips() -> Result {
    let (files, mut rng) = (library()?, Rng::with_seed(311));
    let copies = std::iter::repeat_with(|| {
        let file = rng.choice(&files)?;
        Some((&*file.path, with_slip(&file.text, &mut rng)?))
    });
    compare_verdicts("with a line indented, dedented, split or joined", copies.flatten().take(1000).collect())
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

fn compare_verdicts(title: &str, copies: Vec<(&str, String)>) -> Result {
    let texts: Vec<&String> = copies.iter().map(|(_, text)| text).collect();
    let verdicts: Vec<Option<String>> = serde_json::from_slice(&ask_python("verdicts", &serde_json::to_vec(&texts)?)?)?;
    let mut alike = 0;
    for ((path, text), theirs) in copies.iter().zip(&verdicts) {
        match (python::parse(text), theirs) {
            (Ok(_), None) | (Err(spinney::Error::Syntax(_)), Some(_)) => alike += 1,
            (Ok(_), Some(message)) => println!("  {path}: only `ast` refuses it, at {message}"),
            (Err(error), _) => println!("  {path}:{error}"),
        }
    }
    let refused = verdicts.iter().flatten().count();
    println!("{title}: {alike} of {} verdicts are those of `ast`, which refuses {refused}", copies.len());
    Ok(())
}
