//! How well recovery does on BibTeX and on garbage, and how many errors it reports for one slip.

use std::collections::HashSet;
use std::ops::Range;

use fastrand::Rng;
use spinney::{Node, NodeKind};
use spinney_grammars::bibtex;

use crate::measure::seconds;
use crate::{Result, inputs};

pub fn run() -> Result {
    bibliography()?;
    runs()?;
    garbage();
    java()
}

/// The spans of the tokens below a node.
fn tokens(node: Node<'_>) -> Vec<Range<usize>> {
    node.walk()
        .nodes()
        .filter(|node| node.kind().is_leaf() && !node.span().is_empty())
        .map(|node| node.span())
        .collect()
}

fn entries<'t>(root: Node<'t>) -> impl Iterator<Item = Node<'t>> {
    root.walk().nodes().filter(|node| node.constructor() == Some("Entry"))
}

fn bibliography() -> Result {
    let (text, mut rng) = (inputs::tugboat()?, Rng::with_seed(1));
    let tree = bibtex::parse(&text)?;
    let mut all: Vec<Node<'_>> = entries(tree.root_node()).collect();
    rng.shuffle(&mut all);
    let (damaged, untouched) = all.split_at(100);
    let mut spans: Vec<Range<usize>> = damaged.iter().filter_map(|&entry| rng.choice(tokens(entry))).collect();
    spans.sort_by_key(|span| !span.start);
    for (name, replacement) in
        [("deleted", Some("")), ("replaced by `{`", Some("{")), ("replaced by `\"`", Some("\"")), ("doubled", None)]
    {
        let mut broken = text.clone();
        spans.iter().for_each(|span| {
            broken.replace_range(span.clone(), &replacement.map_or_else(|| text[span.clone()].repeat(2), str::to_owned))
        });
        let recovered = bibtex::parser().parse_recovering(&broken)?;
        let whole: HashSet<&str> = entries(recovered.tree().root_node())
            .filter(|entry| !entry.has_errors())
            .map(|entry| entry.text())
            .collect();
        let survivors = untouched.iter().filter(|entry| whole.contains(entry.text())).count();
        let time = seconds(|| bibtex::parser().parse_recovering(&broken).map(drop));
        println!(
            "tugboat.bib, a token {name} in 100 entries: {} errors, {survivors} of {} others survive, {time:.2} s",
            recovered.errors().len(),
            untouched.len()
        );
    }
    Ok(())
}

/// Every entry has the same slip.
fn runs() -> Result {
    let slips = [
        ("a brace left open", "@misc{kN,\n  title={Some {title},\n  year={2000}\n}\n"),
        ("three braces left open", "@misc{kN,\n  title={{{Some {title},\n  year={2000}\n}\n"),
        ("a quote left open", "@misc{kN,\n  title=\"Some title,\n  year={2000}\n}\n"),
        ("no comma", "@misc{kN,\n  title={Some title}\n  year={2000}\n}\n"),
        ("a space in the key", "@misc{kN b}\n"),
    ];
    for (name, entry) in slips {
        let [few, many] = [800, 8000].map(|copies| inputs::repeated(entry, copies));
        let recovered = bibtex::parser().parse_recovering(&many)?;
        let has_key = |(number, entry): &(usize, Node<'_>)| {
            entry.children().any(|child| child.sort() == "Key" && child.text() == format!("k{number}"))
        };
        let keys = entries(recovered.tree().root_node()).enumerate().filter(has_key).count();
        let [short, long] = [&few, &many].map(|text| seconds(|| bibtex::parser().parse_recovering(text).map(drop)));
        let errors = recovered.errors().len();
        println!("8000 entries with {name}: {keys} keys, {errors} errors, {long:.2} s; 800 take {short:.2} s");
    }
    Ok(())
}

fn garbage() {
    let mut rng = Rng::with_seed(1);
    let times = [100_000, 1_000_000].map(|length| {
        let text: String = (0..length).map(|_| rng.char(' '..='~')).collect();
        seconds(|| spinney_grammars::json::parser().parse_recovering(&text).map(drop).unwrap())
    });
    println!("random characters as JSON: 0.1 MB in {:.3} s, 1 MB in {:.3} s", times[0], times[1]);
    let times = [3_000, 30_000].map(|count| {
        let strings: Vec<String> = (0..count).map(|number| format!(r#""{number}\q""#)).collect();
        let text = format!("[{}]", strings.join(","));
        seconds(|| spinney_grammars::json::parser().parse_recovering(&text).map(drop).unwrap())
    });
    println!("one line of JSON strings with a bad escape: 3,000 in {:.3} s, 30,000 in {:.3} s", times[0], times[1]);
}

fn java() -> Result {
    let (parser, (mut files, _), mut rng) = (inputs::java_grammar()?.parser()?, inputs::swing()?, Rng::with_seed(1));
    files.retain(|file| parser.parse(file).is_ok());
    rng.shuffle(&mut files);
    let (mut counts, mut harmless, mut skipped) = (Vec::new(), 0, 0);
    for file in &files[..200] {
        // A deletion that leaves valid Java tests nothing, so another token is drawn.
        let spans = tokens(parser.parse(file)?.root_node());
        for span in std::iter::repeat_with(|| rng.choice(&spans)).take(50).flatten() {
            let broken = format!("{} {}", &file[..span.start], &file[span.end..]);
            let recovered = parser.parse_recovering(&broken)?;
            let errors = recovered.errors().iter().filter(|error| matches!(error, spinney::Error::Syntax(_))).count();
            harmless += usize::from(errors == 0);
            if errors > 0 {
                skipped += recovered
                    .tree()
                    .walk()
                    .nodes()
                    .filter(|node| node.kind() == NodeKind::Error)
                    .map(|node| node.span().len())
                    .sum::<usize>();
                counts.push(errors);
                break;
            }
        }
    }
    let (one, most) = (counts.iter().filter(|&&count| count == 1).count(), counts.iter().max().unwrap_or(&0));
    println!(
        "Java, a token deleted: {one} of {} files report exactly one error, the worst {most}; {skipped} bytes skipped in all",
        counts.len()
    );
    println!("{harmless} deletions left valid Java and were drawn again");
    Ok(())
}
