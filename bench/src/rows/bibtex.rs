//! BibTeX: speed, and agreement with BibTeX itself.

use std::path::Path;
use std::process::{Command, Stdio};

use spinney_grammars::bibtex::{self, Database, Item};

use crate::Result;
use crate::inputs::{self, Absent};
use crate::readers::race;

pub fn speed() -> Result {
    race("tugboat.bib", &[inputs::tugboat()?], 31, &["BibTeX", "biblatex", "serde_bibtex"])
}

/// The keys that BibTeX finds, or `None` if it reports an error.
fn reference_keys(text: &str, folder: &Path) -> Result<Option<Vec<String>>> {
    std::fs::write(folder.join("data.bib"), text)?;
    let run = Command::new("bibtex")
        .args(["-terse", "keys"])
        .current_dir(folder)
        // Without TeX Live's configuration, BibTeX folds lines and stops at 4,000 strings.
        .envs([("max_print_line", "100000"), ("max_strings", "1000000")])
        .stdout(Stdio::null())
        .status();
    if !run.map_err(|_| Absent("this row needs `bibtex`, from Debian's texlive-binaries".to_owned()))?.success() {
        return Ok(None);
    }
    Ok(Some(inputs::read(&folder.join("keys.bbl"))?.lines().map(str::to_owned).collect()))
}

pub fn corpus() -> Result {
    let folder = inputs::home().join("target/inputs/bibtex-run");
    std::fs::create_dir_all(&folder)?;
    std::fs::write(folder.join("keys.aux"), "\\citation{*}\n\\bibdata{./data}\n\\bibstyle{./keys}\n")?;
    std::fs::write(
        folder.join("keys.bst"),
        "ENTRY {note} {} {}\nFUNCTION {key.line} { cite$ write$ newline$ }\nREAD\nITERATE {key.line}\n",
    )?;
    let (paths, mut counts) = (inputs::bibliographies()?, [0; 6]);
    let [clean, same, commented, entries, faulty, faulty_parsed] = &mut counts;
    for path in &paths {
        let text = inputs::read(path)?;
        let parsed = bibtex::parse(&text);
        let Some(expected) = reference_keys(&text, &folder)? else {
            (*faulty, *faulty_parsed) = (*faulty + 1, *faulty_parsed + usize::from(parsed.is_ok()));
            continue;
        };
        *clean += 1;
        let Ok(tree) = parsed.inspect_err(|error| println!("{}:{error}", path.display())) else { continue };
        let Database::Database(database) = tree.root();
        let keys: Vec<&str> = database
            .items()
            .filter_map(|item| if let Item::Entry(entry) = item { Some(entry.key()) } else { None })
            .collect();
        let comments = database.items().filter(|item| matches!(item, Item::Comment(_))).map(|item| item.text());
        let comments: String =
            comments.chain(tree.pieces().filter(|piece| piece.leaf().is_none()).map(|piece| piece.text())).collect();
        let (found, lost): (Vec<&str>, Vec<&str>) =
            expected.iter().map(String::as_str).partition(|key| keys.contains(key));
        *entries += keys.len();
        if found == keys && lost.iter().all(|key| comments.contains(key)) {
            (*same, *commented) = (*same + 1, *commented + lost.len());
        } else {
            println!("{}: {} keys for BibTeX's {}; lost {lost:?}", path.display(), keys.len(), expected.len());
        }
    }
    println!(
        "{} files; BibTeX reads {clean} without an error; {same} of those give one tree with the same {entries} keys",
        paths.len()
    );
    println!(
        "{commented} more of BibTeX's entries are inside comments; {faulty_parsed} of the other {faulty} files parse too"
    );
    Ok(())
}
