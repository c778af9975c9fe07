//! A sketch must see what the real reader sees, and must take any text.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use spinney_front::ast::{Attribute, Operator, Sections, Term};
use spinney_front::sketch::{Name, Sketch};
use spinney_front::{FileId, SourceFile, read, read_text};

fn sources(folder: &str) -> Vec<SourceFile> {
    let mut pending = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)];
    let mut paths = BTreeSet::<PathBuf>::new();
    while let Some(path) = pending.pop() {
        pending.extend(path.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path()));
        paths.extend(
            path.extension()
                .is_some_and(|own| ["sdf", "sdf3", "def"].iter().any(|known| own == *known))
                .then_some(path),
        );
    }
    let source = |path: &PathBuf| Some(SourceFile::new(path.to_str()?, None, &read_text(path, None, &mut Vec::new())?));
    paths.iter().filter_map(source).collect()
}

/// The sorts and constructors of the productions, and the imports.
fn names_read(sections: &Sections) -> BTreeSet<String> {
    let mut names: BTreeSet<String> = sections.imports.iter().map(|import| import.module.clone()).collect();
    for (_, production) in &sections.productions {
        names.extend(production.attributes.iter().filter_map(Attribute::name).map(str::to_owned));
        for symbol in production.symbols.iter().chain([&production.result]) {
            symbol.term.any(&mut |term| {
                if let Term::Sort(name) | Term::Applied(name, _) = term {
                    names.insert(name.clone());
                }
                matches!(term, Term::Compound(Operator::Lifted, _))
            });
        }
    }
    names.retain(|name| !name.is_empty() && !name.contains(['<', '"', '\\']));
    names
}

#[test]
fn every_name_that_is_read_is_sketched_and_no_mark_of_a_sort_is_text() {
    let own = sources("../grammars/sdf");
    let others = sources("../../shared/conformance/grammars");
    let is_read = |source: &SourceFile| read(FileId(0), source, &mut Vec::new()).is_ok();
    let readable: Vec<SourceFile> = others.iter().filter(|source| is_read(source)).cloned().collect();
    // The suites have some files that are there to be refused.
    assert!(!own.is_empty() && readable.len() >= others.len() * 9 / 10, "{} of {}", readable.len(), others.len());
    for source in [own, readable].concat() {
        let (dialect, modules) = read(FileId(0), &source, &mut Vec::new()).unwrap();
        let sketch = Sketch::new(&source);
        assert_well_formed(&sketch, &source.text);
        if !dialect.is_scannerless() {
            continue;
        }
        assert_eq!(modules.len(), sketch.modules.len(), "{}", source.name);
        for (module, sketched) in modules.iter().zip(&sketch.modules) {
            let mentioned: BTreeSet<String> = sketched.mentions.iter().map(|own| own.name.text().to_owned()).collect();
            let read = &names_read(&module.exports) | &names_read(&module.hiddens);
            assert_eq!(&read - &mentioned, BTreeSet::new(), "{}", source.name);
            let symbols = module.exports.productions.iter().flat_map(|(_, production)| &production.symbols);
            for literal in symbols.filter(|symbol| {
                symbol.term.is_literal()
                    && source.text[symbol.span.start..symbol.span.end].len() == symbol.term.text().map_or(0, str::len)
            }) {
                let mut sorts = sketched.mentions.iter().filter(|own| matches!(own.name, Name::Sort(_)));
                assert!(
                    sorts.all(|sort| !(literal.span.start..literal.span.end).contains(&sort.span.start)),
                    "{}",
                    source.name
                );
            }
        }
    }
}

#[test]
fn any_damage_leaves_a_sketch() {
    let mut rng = fastrand::Rng::with_seed(0);
    let pieces = [
        "", "(", "[", "<", "{", "\"", "'", "`", "%", "/*", "->", "=", ".", "\\", "é", "\u{a0}", " module ", "cons(",
        "\n",
    ];
    for source in sources("../grammars/sdf") {
        for _ in 0..10 {
            let mut text: Vec<char> = source.text.chars().take(3000).collect();
            for _ in 0..rng.usize(1..20) {
                let start = rng.usize(..=text.len());
                text.splice(start..(start + rng.usize(..8)).min(text.len()), pieces[rng.usize(..pieces.len())].chars());
            }
            let damaged = SourceFile::new(&source.name, None, &String::from_iter(text));
            assert_well_formed(&Sketch::new(&damaged), &damaged.text);
        }
    }
}

fn assert_well_formed(sketch: &Sketch, text: &str) {
    assert!(sketch.marks.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start), "{text}");
    assert!(sketch.marks.iter().all(|mark| text.get(mark.span.clone()).is_some()), "{text}");
    for mention in sketch.modules.iter().flat_map(|module| &module.mentions) {
        assert_eq!(text[mention.span.clone()], *mention.name.text());
        assert!(text.get(mention.item.clone()).is_some());
    }
}

/// Each of these would take minutes if a rule that fails cost as much as the rest of the text.
#[test]
fn a_long_text_is_sketched_in_one_pass() {
    let texts = [("a.sdf", "module M exports syntax ", "A b "), ("a.sdf3", "module M templates ", "A = B\n")];
    for (name, head, item) in texts {
        let sketch = Sketch::new(&SourceFile::new(name, None, &format!("{head}{}", item.repeat(20_000))));
        assert_eq!(sketch.marks.len() / 20_000, 2, "{item}");
    }
}
