//! Classic SDF and plain BNF, and files as people save them.

use spinney_build::{Grammar, Lexer};

use crate::common::{check, grammar};

const OF_1987: &str = r#"module Logic
begin
  lexical syntax
    sorts atom
    layout space
    functions
      [a-z]+  -> atom
      [ \n\t] -> space
  context-free syntax
    sorts formula
    priorities "&" > "|" > not, if then else > if then
    functions
      atom                                 -> formula
      formula "&" formula                  -> formula {left-assoc}
      formula "|" formula                  -> formula {right-assoc, par}
      not formula                          -> formula
      if atom then formula                 -> formula
      if atom then formula else formula    -> formula
end Logic"#;

const OF_1989: &str = r#"sorts ID E
lexical syntax
  [ \n] -> LAYOUT
  [a-z]+ -> ID
context-free syntax
  ID -> E
  nil -> E
  E "+" E -> E {left}
  E "*" E -> E {left}
  "(" E ")" -> E {bracket}
priorities "+" < "*""#;

const BNF: &str = "list -> item rest\nrest -> | , item rest\n  | ;\n";

#[test]
fn priorities_of_1987_act_as_in_yacc() {
    check(
        &Grammar::from_text(OF_1987),
        &[
            ("a & not b | c", &[r#""_ & _"("a","not _"("_ | _"("b","c")))"#]),
            ("(a | b | c) & d", &[r#""_ & _"("_ | _"("a","_ | _"("b","c")),"d")"#]),
            ("(a & b)", &[]),
            ("if a then if b then c else d", &[r#""if _ then _"("a","if _ then _ else _"("b","c","d"))"#]),
            ("not not", &[r#""not _"("not")"#]),
        ],
    );
}

#[test]
fn literals_win_in_1989() {
    check(
        &Grammar::from_text(OF_1989),
        &[("nil + nils * (a + b)", &[r#""_ + _"(nil(),"_ * _"("nils","_ + _"("a","b")))"#])],
    );
}

#[test]
fn bnf_reads_terminals_between_white_space() {
    check(
        &Grammar::from_text(BNF),
        &[("item , item\n;", &[r#"list("item",rest(",","item",rest(";")))"#]), ("item,", &[])],
    );
}

#[test]
fn sdf2_with_the_lexer_takes_the_longest_match_and_passes_ties() {
    let grammar = grammar(
        r#"context-free syntax "if" Id -> S {cons("If")}  Id Id -> S {cons("Two")}  Id Opt -> S {cons("One")}
        lexical syntax [0-9]* -> Opt"#,
    );
    check(
        &grammar.lexer(Lexer::Generated),
        &[("if a", &[r#"If("a")"#, r#"Two("if","a")"#]), ("ifa", &[r#"One("ifa","")"#])],
    );
}

#[test]
fn every_dialect_reads_as_people_save_it() {
    let sdf2 =
        "%% café\nmodule M exports context-free start-symbols S context-free syntax \"é\" -> S {cons(\"S\")} %% end";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ma grammaire é.sdf");
    for (text, input) in [(OF_1987, "a & b"), (OF_1989, "a + b"), (BNF, "item ;"), (sdf2, "é")] {
        let expected = Grammar::from_text(text).parser().unwrap().parse(input).unwrap().to_aterm();
        let utf16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
        let saved: [Vec<u8>; 7] = [
            format!("\u{feff}{text}").into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace("  ", "\t").into(),
            text.chars().map(|c| c as u8).collect(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ];
        for bytes in saved {
            std::fs::write(&path, bytes).unwrap();
            assert_eq!(Grammar::new(&path).parser().unwrap().parse(input).unwrap().to_aterm(), expected);
        }
    }
}
