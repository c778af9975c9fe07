//! Prints the seconds that one pass over some files takes: the first, and the median of the later ones.
//!
//! `antlr-rust T-SQL|MariaDB|XML FILE...`

use std::time::Instant;

macro_rules! modules {
    ($($name:ident in $folder:literal),*) => {$(
        #[allow(warnings)]
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", $folder, "/", stringify!($name), ".rs"));
        }
    )*};
}

modules!(
    t_sql_lexer in "sql/tsql/TSql", t_sql_parser in "sql/tsql/TSql",
    maria_db_lexer in "sql/mariadb/MariaDB", maria_db_parser in "sql/mariadb/MariaDB",
    xml_lexer in "xml/XML", xml_parser in "xml/XML"
);

const ROUNDS: usize = 4;

fn parse(language: &str, text: &str) -> bool {
    match language {
        "T-SQL" => t_sql_parser::parse(text, t_sql_lexer::TSqlLexer::new, t_sql_parser::TSqlParser::tsql_file).is_ok(),
        "MariaDB" => {
            maria_db_parser::parse(text, maria_db_lexer::MariaDbLexer::new, maria_db_parser::MariaDbParser::root)
                .is_ok()
        }
        _ => xml_parser::parse(text, xml_lexer::XmlLexer::new, xml_parser::XmlParser::document).is_ok(),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let language = arguments.next().ok_or("name a language")?;
    let texts = arguments.map(std::fs::read_to_string).collect::<Result<Vec<_>, _>>()?;
    let mut times = Vec::new();
    for _ in 0..ROUNDS {
        let started = Instant::now();
        if !texts.iter().all(|text| parse(&language, text)) {
            return Err("the peer refuses a text".into());
        }
        times.push(started.elapsed().as_secs_f64());
    }
    times[1..].sort_by(f64::total_cmp);
    println!("{} {}", times[0], times[ROUNDS / 2]);
    Ok(())
}
