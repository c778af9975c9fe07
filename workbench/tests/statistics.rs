//! What `--stats` says of each cause of a fork.

use spinney_build::Grammar;
use spinney_workbench::internal::Statistics;

/// The report from its first cause on. What comes before has times in it.
fn causes(sections: &str, text: &str) -> String {
    let grammar = Grammar::from_text(format!(
        r"module Main context-free start-symbols S {sections}
          lexical syntax LAYOUT = [\ \n]  Id = [a-z]+
          lexical restrictions Id -/- [a-z]
          context-free restrictions LAYOUT? -/- [\ \n]"
    ));
    let parser = grammar.parser().unwrap();
    let report = Statistics::of(&parser, text).report(&parser);
    report.lines().skip_while(|line| !line.contains(" over ")).map(|line| format!("{line}\n")).collect()
}

#[test]
fn each_cause_has_its_words_and_its_remedy() {
    let cases = [
        (r#"S.If = "if" Id  S.Call = Id "(" ")""#, "if x"),
        (r#"S.Set = Id "=" Id  S.Go = Label "=" "!"  lexical syntax Label = Id"#, "a = b"),
        (r#"S.Less = Id "<" "=" "!"  S.Most = Id "<=" Id"#, "a <= b"),
        (r#"S.Get = Table "." Id  S.Call = Owner "." "!"  Table = Id  Owner = Id"#, "a.b"),
        (r#"S.Get = Owner? Id "!"  Owner.Owner = Id ".""#, "a.b!"),
        (r#"S.Name = Id  S.Add = S "+" S"#, "a + b + c"),
        (r#"S.A = A "!"  A.One = Id Id  A.Two = B  B.B = Id Id"#, "a b!"),
        ("S = all:Id+ {layout(align-list all)}", "a\nb\nc"),
    ];
    let reports =
        cases.map(|(syntax, text)| format!("{syntax}\n{}", causes(&format!("context-free syntax {syntax}"), text)));
    insta::assert_snapshot!(reports.join("\n"));
}

#[test]
fn neither_a_plain_text_nor_an_error_has_a_cause() {
    for text in ["a = b", "a = ="] {
        assert_eq!(causes(r#"context-free syntax S.Set = Id "=" Id"#, text), "");
    }
}
