//! Lists the tables that an SQL text reads, with a grammar in ANTLR's notation.
//!
//! `cargo run --example sql_tables [FILE]`

use std::collections::BTreeSet;
use std::error::Error;

use query::ast::visit::{self, Visit};
use query::ast::{Name, Query, Source};

spinney::include_grammar!(query);

const SAMPLE: &str = "\
WITH late AS (SELECT * FROM shop.orders WHERE shipped > promised)
SELECT c.name, count(*) FROM late JOIN customers c ON c.id = late.customer GROUP BY c.name;
INSERT INTO archive SELECT * FROM notes WHERE author IN (SELECT id FROM staff); -- not FROM here
";

#[derive(Default)]
struct Reads {
    tables: BTreeSet<String>,
    /// The names that `WITH` has given, in the queries around the current one.
    views: Vec<String>,
}

fn spelled(name: &Name) -> String {
    name.ids.iter().map(|part| part.to_lowercase()).collect::<Vec<_>>().join(".")
}

impl Visit<'_> for Reads {
    fn visit_query(&mut self, query: &Query) {
        let outer = self.views.len();
        for view in &query.views {
            self.visit_query(&view.query);
            self.views.push(spelled(&view.name));
        }
        query.selects.iter().for_each(|select| self.visit_select(select));
        self.views.truncate(outer);
    }

    fn visit_source(&mut self, source: &Source) {
        if let Source::Table { name, .. } = source
            && !self.views.contains(&spelled(name))
        {
            self.tables.insert(spelled(name));
        }
        visit::visit_source(self, source);
    }
}

fn tables(text: &str) -> Result<Vec<String>, spinney::Error> {
    let mut reads = Reads::default();
    reads.visit_script(&query::ast::parse(text)?);
    Ok(reads.tables.into_iter().collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = std::env::args().nth(1).map_or(Ok(SAMPLE.to_owned()), std::fs::read_to_string)?;
    tables(&text)?.iter().for_each(|table| println!("{table}"));
    Ok(())
}

#[test]
fn views_targets_and_comments_are_no_tables() {
    assert_eq!(tables(SAMPLE).unwrap(), ["customers", "notes", "shop.orders", "staff"]);
    assert_eq!(tables("with t as (select * from T) select * from t").unwrap(), ["t"]);
    assert_eq!(tables("select * from (with t as (select 1) select * from t) x, t").unwrap(), ["t"]);
    assert_eq!(tables("delete from t").unwrap(), [""; 0]);
}
