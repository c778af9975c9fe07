//! The borders inside the runtime. Privacy keeps outsiders out of a module, but cannot say which way imports go.

use std::path::Path;

/// Each may use only those before it.
const LAYERS: [&str; 7] = ["machine", "context", "scanning", "stack", "forks", "recovery", "driver"];

/// Each part, with those that it may not use.
const PARTS: [(&str, &[&str]); 7] = [
    ("lr", &["gll", "parser", "print", "ast"]),
    ("gll", &["lr", "parser", "print", "ast"]),
    ("forest", &["lr", "gll", "parser", "print"]),
    ("constraints", &["lr", "gll", "parser", "print"]),
    ("error", &["lr", "gll", "parser"]),
    ("tree", &["lr", "gll", "print"]),
    ("print", &["lr", "gll"]),
];

/// All the code of a module, by its path below `src`.
fn code_of(module: &Path) -> String {
    match std::fs::read_dir(module) {
        Ok(files) => files.map(|file| code_of(&file.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(module.with_extension("rs")).unwrap(),
    }
}

#[test]
fn each_layer_of_the_lr_engine_uses_only_those_before_it() {
    for (index, layer) in LAYERS.iter().enumerate() {
        let code = code_of(&Path::new("src/lr").join(layer));
        // What `lr` exports would hide where it is from.
        for used in code.split("crate::lr::").skip(1) {
            let is_allowed = LAYERS[..=index].iter().any(|earlier| used.starts_with(earlier));
            assert!(is_allowed, "`{layer}` uses {}", used.lines().next().unwrap());
        }
        assert!(!LAYERS[index + 1..].iter().any(|later| code.contains(&format!("super::{later}"))), "{layer}");
    }
}

#[test]
fn the_parts_keep_apart() {
    for (part, forbidden) in PARTS {
        let code = code_of(&Path::new("src").join(part));
        for other in forbidden {
            assert!(!code.contains(&format!("use crate::{other}::")), "`{part}` uses `{other}`");
        }
    }
}
