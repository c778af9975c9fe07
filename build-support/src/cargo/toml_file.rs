//! Reads and writes manifests and lock files, as the same kind of value that Cargo's answers are.

use std::path::Path;

use serde_json::{Map, Value};
use toml::de::{DeTable, DeValue};

pub(super) fn read(path: &Path) -> Result<Value, String> {
    let text = std::fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let document = DeTable::parse(&text).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(from_toml(&DeValue::Table(document.into_inner())))
}

/// Each key of the document gets one line, with all that is below it.
pub(super) fn write(path: &Path, document: &Value) -> Result<(), String> {
    let lines = document.as_object().map(pairs).unwrap_or_default();
    std::fs::write(path, lines.join("\n")).map_err(|error| format!("{}: {error}", path.display()))
}

/// Cargo itself reads no fractions and no dates, so those may as well be text.
fn from_toml(value: &DeValue<'_>) -> Value {
    match value {
        DeValue::String(text) => text.as_ref().into(),
        DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix()).unwrap_or_default().into(),
        DeValue::Float(number) => number.as_str().into(),
        DeValue::Boolean(truth) => (*truth).into(),
        DeValue::Datetime(date) => date.to_string().into(),
        DeValue::Array(items) => items.iter().map(|item| from_toml(item.get_ref())).collect(),
        DeValue::Table(table) => {
            table.iter().map(|(key, own)| (key.get_ref().as_ref(), from_toml(own.get_ref()))).collect()
        }
    }
}

/// JSON's strings, numbers and truth values are TOML's too.
fn to_toml(value: &Value) -> String {
    match value {
        Value::Array(items) => format!("[{}]", items.iter().map(to_toml).collect::<Vec<_>>().join(", ")),
        Value::Object(table) => format!("{{ {} }}", pairs(table).join(", ")),
        simple => simple.to_string().replace('\x7f', "\\u007f"),
    }
}

fn pairs(table: &Map<String, Value>) -> Vec<String> {
    table.iter().map(|(key, value)| format!("{} = {}", to_toml(&key.as_str().into()), to_toml(value))).collect()
}

#[test]
fn what_is_written_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Cargo.toml");
    let text =
        "version = 0x4\n[[package]]\nname = \"é\\n\\u007f\\\"\"\n[target.'cfg(a = \"b\")'.c]\nd = [true]\ne = {}";
    std::fs::write(&path, text).unwrap();
    let expected = serde_json::json!({
        "version": 4,
        "package": [{"name": "é\n\x7f\""}],
        "target": {"cfg(a = \"b\")": {"c": {"d": [true], "e": {}}}},
    });
    assert_eq!(read(&path).unwrap(), expected);
    write(&path, &expected).unwrap();
    assert_eq!(read(&path).unwrap(), expected);
}
