//! Advice as a user of the page can follow it. The page has no flags, no build script and no other command.

use spinney_advice::remedies::USE_COMPLETE;
use spinney_front::Kind;

/// How a message names the methods of a build script, a flag without those, and a command.
const ELSEWHERE: [&str; 3] = ["`Grammar::", "`--allow ", "`spinney "];

/// A note or a help of some kind of diagnostic. None if nothing of it is left.
pub fn for_page(kind: Kind, text: &str) -> Option<String> {
    let text = text.replace(USE_COMPLETE, "write the grammar in SDF3, whose priorities are complete");
    let lines: Vec<String> = text.lines().map(|line| line_for_page(kind, line)).filter(|own| !own.is_empty()).collect();
    (!lines.is_empty()).then(|| lines.join("\n"))
}

fn line_for_page(kind: Kind, line: &str) -> String {
    let is_elsewhere = |text: &str| ELSEWHERE.iter().any(|mark| text.contains(mark));
    let own = match kind {
        _ if !is_elsewhere(line) => line,
        Kind::EndlessExpansion | Kind::Limit => "choose the engine GLL above, which needs no tables",
        Kind::MissingModule => {
            "check its name; to import your own modules, start the playground with a file beside them"
        }
        Kind::TopModule => "let one module import the others, and none import that one",
        Kind::Predicate => "to let it count as true, put `// spinney: allow(predicate)` before it",
        // What comes before `; the command does this`, or before `, or use that flag`.
        _ => {
            line.split("; ").flat_map(|part| part.split(", or ")).next().filter(|own| !is_elsewhere(own)).unwrap_or("")
        }
    };
    own.to_owned()
}

#[cfg(test)]
mod tests {
    use spinney_build::Grammar;
    use spinney_compiler::Purpose;

    use crate::playground::aids::{problems, warnings};

    fn advice(grammar: &str) -> String {
        let diagnostics = match Grammar::from_text(grammar).analyze(Purpose::Checking) {
            Ok(analysis) => warnings(&analysis, &analysis.parser().unwrap()),
            Err(error) => error.diagnostics().to_vec(),
        };
        serde_json::to_string(&problems(&diagnostics)).unwrap()
    }

    #[test]
    fn nothing_is_advised_that_the_page_lacks() {
        let strict = r#"module M exports context-free start-symbols E context-free syntax "1" -> E  "-" E -> E
            E "+" E -> E {left} context-free priorities E "+" E -> E > "-" E -> E"#;
        let names = "module M context-free start-symbols S context-free syntax S.S = Id+ lexical syntax Id = [a-z]+";
        for (grammar, expected) in [
            ("module M imports Gone", "check its name"),
            (r#"module M exports context-free syntax "a" -> S"#, r#"add `context-free start-symbols S`""#),
            (r#"module M exports context-free syntax G[["a"]] -> S  x -> G[[x]]  G[[(x x)]] -> G[[x]]"#, "engine GLL"),
            ("definition module A module B", "let one module import"),
            ("grammar G; s : {x}? 'a' | 'b' {y};", "put `// spinney"),
            (strict, "write the grammar in SDF3"),
            (names, "the remedy"),
        ] {
            let advice = advice(grammar);
            assert!(advice.contains(expected), "{advice}");
            assert!(
                !["`-", "Grammar::", "`spinney "].iter().any(|mark| advice.replace("`- ", "").contains(mark)),
                "{advice}"
            );
        }
    }
}
