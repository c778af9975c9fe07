//! Errors in the words of the language: names for messages, slips for keywords, and unfinished texts.

use spinney::Error;
use spinney_build::Grammar;

use crate::common::{bare_sdf3, both_errors, engines, refusal, warnings};

const LANGUAGE: &str = r#"
    lexical options longest-match
    context-free syntax
      S = Lines[[Stat]]
      Lines[[x]] = (x ";")*
      Stat.Print = <print <Exp>>
      Stat.While = <while <Exp> { <Lines[[Stat]]> } until <Exp>>
      Stat.Set = <<Id> := <Exp>>
      Stat.Tag = "@" Tagged[["a"]]
      Exp = Id  Exp = Num  Exp = Text  Exp = Raw
      Exp.Range = <[<Exp>...]>
      Exp.Field = <<Exp>.<Id>>
      Exp.Group = <(<Exp>)>
    lexical syntax
      Id = [a-z]+  Num = [0-9]+ ("e" "-"? [0-9]+)?  Text = "\"" ~[\"\n]* "\""  Raw = "r`" ... "`"
      Tagged[[x]] = [0-9]+ x
      LAYOUT = [\ \n]  LAYOUT = "/*" ... "*/"
    template options Id = keyword {reject}  tokenize: "()[]""#;

fn titled() -> Grammar {
    let names = r#"context-free names Exp = "an expression" Stat = "a statement"  lexical names Id = "a name" Text = "a string""#;
    bare_sdf3(&format!("{names}{LANGUAGE}"))
}

#[test]
fn messages_use_the_names_that_the_grammar_gives() {
    assert_eq!(refusal(&titled(), "print ?"), "1:7: expected an expression, found `?`");
    assert_eq!(refusal(&titled(), "while a { ?"), "1:11: expected `}` or a statement, found `?`");
    assert_eq!(refusal(&titled(), "print a.?"), "1:9: expected a name, found `?`");
    assert!(refusal(&titled(), "print \"a\n").starts_with("1:9: expected the rest of the string"));
    let [error, _] = both_errors(&titled(), "print ?");
    assert_eq!((error.expected()[0].name(), error.expected()[0].title()), ("Exp", Some("an expression")));
    let odd = bare_sdf3(&format!(r#"context-free names Expr = "an expression" Exp = "a\nb"{LANGUAGE}"#));
    assert_eq!(warnings(&odd), ["ignored-declaration"; 2]);
}

#[test]
fn without_names_they_still_show_no_notation() {
    let grammar = bare_sdf3(LANGUAGE);
    assert_eq!(refusal(&grammar, "@?"), "1:2: expected a digit, found `?`");
    for error in both_errors(&grammar, "while a { until") {
        assert!(!format!("{error} {error:?} {:?}", error.expected()).contains("[["), "{error}");
        assert!(!error.to_string().contains("reject") && format!("{error:#}").contains("because of the reject"));
    }
}

#[test]
fn a_slip_for_a_keyword_is_named() {
    let suggestions =
        |text| both_errors(&titled(), text).map(|error| error.suggestion().map(|(word, span)| (word.to_owned(), span)));
    for (text, keyword, span) in [
        ("while a {} untl b;", "until", 11..15),
        ("pirnt a;", "print", 0..5),
        ("a := b;\nwhle a {\n} until b;", "while", 8..12),
    ] {
        assert_eq!(suggestions(text), [0; 2].map(|_| Some((keyword.to_owned(), span.clone()))), "{text}");
    }
    assert_eq!(
        refusal(&titled(), "while a {} UNTIL b;"),
        "1:12: expected `until`, found `UNTIL`; did you mean `until`?"
    );
    // The keyword would not mend the first, and the second is no slip.
    assert_eq!([suggestions("pirnt ?;"), suggestions("while a {} unless b;")], [[None, None], [None, None]]);
}

#[test]
fn every_start_of_a_sentence_is_unfinished() {
    let text = "while a /* é */ { print [12e-3...]; b := (r`c\nd`).untill; } until \"é f\"; @1a;";
    for parser in engines(&titled()) {
        parser.parse(text).unwrap();
        for (end, _) in text.char_indices() {
            match parser.parse(&text[..end]) {
                Err(Error::Syntax(error)) => assert!(error.is_unfinished(), "{error}"),
                result => drop(result.unwrap()),
            }
        }
    }
}

#[test]
fn a_text_that_nothing_can_mend_is_not() {
    for text in
        ["print )", "print \"a\n", "while a {} x", "print a b", "a :+", "print 1f", "print (a)\"", "while a {} unt "]
    {
        assert_eq!(both_errors(&titled(), text).map(|error| error.is_unfinished()), [false; 2], "{text}");
    }
}
