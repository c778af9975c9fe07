//! The SDF of 1989 in modules.

use spinney_build::Grammar;

use crate::common::{check, warnings};

/// It is SDF2 too, where its class would have no space.
const BLANKS: &str = r"module Blanks exports lexical syntax [ \n] -> LAYOUT";

const SHAPES: &str = r#"module Shapes
imports Blanks
exports
  sorts SHAPE NAME
  lexical syntax
    [a-z]+ -> NAME
  context-free syntax
    NAME                 -> SHAPE
    dot                  -> SHAPE
    SHAPE over SHAPE     -> SHAPE right
    SHAPE "&" SHAPE      -> SHAPE {left}
    "(" SHAPE ")"        -> SHAPE bracket %% no node
    left "[" SHAPE "]"   -> SHAPE
    layout(SHAPE, NAME*) -> SHAPE
  variables
    Shape [0-9']* -> SHAPE
hiddens
  context-free syntax
    SHAPE "!" SHAPE -> SHAPE {left}
  variables
    Names -> NAME+
priorities
  over < "!" < "&"
"#;

/// It is valid in both dialects, and has its sorts and one function of its priority from its import.
const SCENES: &str = r#"module Scenes
imports Shapes
exports
  context-free syntax
    flip SHAPE            -> SHAPE
    SCENE {SHAPE ";"}+    -> PAGE
  context-free priorities
    flip SHAPE -> SHAPE > SHAPE "&" SHAPE -> SHAPE"#;

fn with_library(top: &str) -> Grammar {
    Grammar::from_text(top).include_text(SHAPES).include_text(BLANKS)
}

#[test]
fn a_module_is_read_with_what_it_imports() {
    let grammar = Grammar::from_text(SHAPES).include_text(BLANKS).start("SHAPE");
    check(
        &grammar,
        &[
            ("a over dot over dots", &[r#""_ over _"("a","_ over _"(dot(),"dots"))"#]),
            ("(a over b) ! c & Shape1'", &[r#""_ ! _"("_ over _"("a","b"),"_ & _"("c",meta-var("Shape1'")))"#]),
            ("left[layout(a, b c)]", &[r#""left [ _ ]"("layout ( _ , _ )"("a",["b","c"]))"#]),
        ],
    );
    assert_eq!(warnings(&grammar), [""; 0]);
}

#[test]
fn imports_settle_the_dialect_and_hiddens_stay_behind() {
    check(
        &with_library(SCENES).start("PAGE"),
        &[
            ("SCENE flip a & b", &[r#""SCENE _"(["_ & _"("flip _"("a"),"b")])"#]),
            ("SCENE a over b & c", &[r#""SCENE _"(["_ over _"("a","_ & _"("b","c"))])"#]),
            ("SCENE a ! b", &[]),
        ],
    );
}

#[test]
fn a_module_needs_no_heading_and_may_import_sdf2() {
    let top = "imports Digits Blanks\nexports context-free syntax sum(N, N) -> S";
    let digits = "module Digits exports lexical syntax [0-9] [0-9]? -> N";
    check(&with_library(top).include_text(digits).start("S"), &[("sum (1, 23)", &[r#""sum ( _ , _ )"("1","23")"#])]);
}

#[test]
fn three_digits_are_octal() {
    let top = r#"module Main exports lexical syntax ~[\000-\037"]+ -> T context-free syntax T "\012" -> S"#;
    check(&Grammar::from_text(top), &[("5 %\n", &["\"_ \\n\"(\"5 %\")"])]);
}

#[test]
fn a_grammar_that_is_all_sdf2_stays_sdf2() {
    let top = r#"module Main exports sorts S context-free syntax "a" "b" -> S"#;
    check(&Grammar::from_text(top), &[("ab", &["()"])]);
    check(&Grammar::from_text(top.replace(r#""b""#, "~[ ]")), &[("a ", &["32"])]);
}

#[test]
fn a_bare_space_is_layout_unless_the_grammar_must_be_sdf2() {
    let top = r#"module Main imports Blanks exports context-free syntax "a" "b" -> S"#;
    check(&with_library(top), &[("a b", &[r#""a b"()"#])]);
    let sdf2 = with_library(&format!(r"{top} context-free start-symbols S context-free restrictions LAYOUT? -/- [\n]"));
    check(&sdf2, &[("a b", &[]), ("a\nb", &["()"])]);
    assert_eq!(warnings(&sdf2), ["ignored-space"]);
}

#[test]
fn a_slip_in_sdf2_does_not_change_the_dialect() {
    let sdf2 = r#"module Other exports context-free syntax "a" -> S {cons("A")}"#;
    let slips = [
        with_library("module Main imports Shapes exports context-free start-symbols S"),
        with_library("module Main imports Shapes Other").include_text(sdf2),
        Grammar::from_text("module Main exports lexical syntax [^a] -> S"),
    ];
    for grammar in slips {
        assert_eq!(grammar.check().unwrap_err().diagnostics().last().unwrap().kind(), "syntax");
    }
}

#[test]
fn a_slip_in_a_classic_module_is_shown_too() {
    let error = with_library(&SHAPES.replace("Names -> NAME+", "<Variable>")).check().unwrap_err();
    let lines: Vec<usize> = error.diagnostics()[0].locations().iter().map(|place| place.position().line()).collect();
    assert_eq!(lines.last(), Some(&21));
}
