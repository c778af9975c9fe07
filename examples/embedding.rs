//! One language inside another: `sdf/PicoJson.sdf` joins two grammars of the `spinney-grammars` library.
//!
//! `cargo run --example embedding`

use self::pico_json::Value;

spinney::include_grammar!(pico_json);

const PROGRAM: &str = r#"
begin
  declare n: natural;
  n := 6;
  print json {"sides": ${n}, "names": ["hexagon", ${"cell" || n * 2}]}
end"#;

/// The Pico expressions inside JSON values.
fn splices(text: &str) -> Result<Vec<String>, spinney::Error> {
    // Both languages bring their start symbol, and each has its entry point.
    let tree = pico_json::parse_program(text)?;
    let splices = tree.walk().nodes().filter_map(|node| match Value::cast(node)? {
        Value::Splice(splice) => Some(splice.exp().text().to_owned()),
        _ => None,
    });
    Ok(splices.collect())
}

fn main() -> Result<(), spinney::Error> {
    println!("{PROGRAM}\n\nsplices: {:?}", splices(PROGRAM)?);
    Ok(())
}

#[test]
fn finds_pico_inside_json_inside_pico() {
    assert_eq!(splices(PROGRAM).unwrap(), ["n", r#""cell" || n * 2"#]);
}

#[test]
fn each_language_keeps_its_own_comments() {
    let with =
        |value: &str| splices(&format!("begin declare n: natural; print /* Pico */ json {value} /* Pico */ end"));
    assert_eq!(with("[1, ${ n /* Pico */ }]").unwrap(), ["n"]);
    assert!(with("[1, /* Pico */ 2]").is_err());
}
