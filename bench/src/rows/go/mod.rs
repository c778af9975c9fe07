//! Our grammar of Go on its library, against Go's own parser and tree-sitter.

mod outline;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use spinney_grammars::go;

use self::outline::outline;
use crate::Result;
use crate::inputs::{self, Absent, home};
use crate::readers::race;

pub struct File {
    path: PathBuf,
    pub text: String,
    outline: BTreeSet<String>,
}

/// The files that `go/parser` accepts, and the paths of the others.
pub fn library() -> Result<(Vec<File>, Vec<PathBuf>)> {
    let mut paths = inputs::go()?;
    let names: String = paths.iter().map(|path| format!("{}\n", path.display())).collect();
    let lines = inputs::ask(Command::new("go").arg("run").arg(home().join("peers/go_ast.go")), names.as_bytes())?;
    let mut files = Vec::new();
    for line in serde_json::Deserializer::from_slice(&lines).into_iter() {
        let (path, outline): (PathBuf, _) = line?;
        files.push(File { text: std::fs::read_to_string(&path)?, path, outline });
    }
    paths.retain(|path| files.binary_search_by_key(&path, |file| &file.path).is_err());
    Ok((files, paths))
}

pub fn speed() -> Result {
    race("The library", &inputs::go_library()?, 3, &["Go", "tree-sitter-go"])
}

pub fn trees() -> Result {
    let (files, refused) = library()?;
    let mut alike = 0;
    for File { path, text, outline: expected } in &files {
        match go::parse(text).map(|tree| BTreeSet::from_iter(outline(tree.root_node(), text))) {
            Ok(found) if found == *expected => alike += 1,
            Ok(found) => {
                let ours = found.difference(expected).next();
                println!(
                    "{}: we have {ours:?}, and `go/parser` has {:?}",
                    path.display(),
                    expected.difference(&found).next()
                );
            }
            Err(error) => println!("{}:{}", path.display(), error.to_string().lines().take(2).collect::<String>()),
        }
    }
    let nodes: usize = files.iter().map(|file| file.outline.len()).sum();
    println!(
        "{alike} of {} files give one tree that nests as `go/parser`'s; {nodes} statements and operators",
        files.len()
    );
    let accepted = refused.iter().filter(|path| inputs::read(path).is_ok_and(|text| go::parse(&text).is_ok()));
    let accepted = accepted.inspect(|path| println!("  only we accept {}", path.display())).count();
    println!("`go/parser` refuses {} more files, and we accept {accepted} of those", refused.len());
    Ok(())
}

pub fn slips() -> Result {
    let (files, _) = library()?;
    let mut rng = Rng::with_seed(125);
    let copies = std::iter::repeat_with(|| {
        let file = rng.choice(&files)?;
        Some((&file.path, with_slip(&file.text, &mut rng)?))
    });
    let scratch = home().join("target/inputs/slip.go");
    let mut alike = 0;
    let mut refused = 0;
    for (path, text) in copies.flatten().take(1000) {
        std::fs::write(&scratch, &text)?;
        let theirs = gofmt(&scratch)?;
        refused += usize::from(theirs.is_some());
        match (go::parse(&text), theirs) {
            (Ok(_), None) | (Err(spinney::Error::Syntax(_)), Some(_)) => alike += 1,
            (Ok(_), Some(message)) => println!("  {}: only gofmt refuses it, at {message}", path.display()),
            (Err(error), _) => println!("  {}:{error}", path.display()),
        }
    }
    println!(
        "with a line split or joined, or a token deleted: {alike} of 1000 verdicts are gofmt's, which refuses {refused}"
    );
    Ok(())
}

/// Its first error, if it has one.
fn gofmt(path: &Path) -> Result<Option<String>> {
    let output =
        Command::new("gofmt").arg("-e").arg(path).output().map_err(|_| Absent("this row needs gofmt".to_owned()))?;
    let errors = String::from_utf8_lossy(&output.stderr).replace(&format!("{}:", path.display()), "");
    Ok((!output.status.success()).then(|| errors.lines().next().unwrap_or_default().to_owned()))
}

/// Each slip is at a token, so none is lost in a comment.
fn with_slip(text: &str, rng: &mut Rng) -> Option<String> {
    let tree = go::parse(text).ok()?;
    let tokens = tree.pieces().filter(|piece| piece.leaf().is_some() && !piece.text().trim().is_empty());
    let token = rng.choice(tokens.collect::<Vec<_>>())?.span();
    let (cut, added) = match rng.u8(..3) {
        0 => (token.end..token.end, "\n"),
        1 => {
            let end = token.end + text[token.end..].find('\n')?;
            (end..end + 1, " ")
        }
        _ => (token, ""),
    };
    Some([&text[..cut.start], added, &text[cut.end..]].concat())
}
