//! Confines each `DELETE` of an SQL text to one tenant, by a pattern. The grammar is in ANTLR's notation.
//!
//! `cargo run --example sql_tenant [FILE]`

use std::error::Error;

use spinney_search::Language;

spinney::include_grammar!(query);

const SAMPLE: &str = "\
DELETE FROM shop.orders WHERE paid = 0 OR total < 1;
delete from notes where author = 'nobody'; -- DELETE FROM staff WHERE 1
";

/// Returns the tables, and the new text.
fn confine(text: &str) -> Result<(Vec<String>, String), Box<dyn Error>> {
    let language = Language::new(query::parser());
    let pattern = language.pattern("DELETE FROM $TABLE WHERE $CONDITION")?;
    let pattern = pattern.not_containing(language.pattern("tenant = $_")?)?;

    let tree = query::parse(text)?;
    let matches = pattern.find(&tree)?;
    let names = matches.iter().filter_map(|found| found.hole("TABLE")?.cast::<query::Name>());
    let tables = names.filter_map(|name| name.ids().last()).map(str::to_owned).collect();

    let rewrite = pattern.replace_with("DELETE FROM $TABLE WHERE tenant = 7 AND $CONDITION")?;
    Ok((tables, rewrite.apply(text)?.text().to_owned()))
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = std::env::args().nth(1).map_or(Ok(SAMPLE.to_owned()), std::fs::read_to_string)?;
    let (tables, text) = confine(&text)?;
    eprintln!("confined: {}", tables.join(", "));
    print!("{text}");
    Ok(())
}

#[test]
fn only_a_condition_that_needs_brackets_gets_them() {
    let (tables, text) = confine(SAMPLE).unwrap();
    assert_eq!(tables, ["orders", "notes"]);
    assert_eq!(
        text,
        "DELETE FROM shop.orders WHERE tenant = 7 AND (paid = 0 OR total < 1);\n\
         DELETE FROM notes WHERE tenant = 7 AND author = 'nobody'; -- DELETE FROM staff WHERE 1\n"
    );
    assert_eq!(confine(&text).unwrap(), (Vec::new(), text));
}
