//! The formatter of grammars.

#![cfg(feature = "tidy")]

use fastrand::Rng;
use spinney_front::{Shape, tidy};

#[track_caller]
fn check(name: &str, text: &str, expected: &str) {
    assert_eq!(tidy(name, text, Shape::default(), None).unwrap(), expected);
    assert_eq!(tidy(name, expected, Shape::default(), None).unwrap(), expected);
}

#[test]
fn sdf2_gets_its_indentation_and_its_arrows_lined_up() {
    check(
        "M.sdf",
        "module M imports A  B exports sorts\nS\ncontext-free syntax \"(\"{ S \",\" } *\")\"->S{ cons(\"L\") ,left }\n\
         ->S  %% none\n\n\n\ta : S ?|S 2+->T\ncontext-free priorities S->S<0,1>.>{left:T->S S->T}",
        "module M\nimports A B\nexports\n  sorts\n    S\n  context-free syntax\n    \
         \"(\" {S \",\"}* \")\" -> S {cons(\"L\"), left}\n                     -> S  %% none\n\n    a:S? | S 2+ -> T\n  \
         context-free priorities\n    S -> S<0,1> .> {left: T -> S  S -> T}\n",
    );
}

#[test]
fn a_template_moves_as_a_whole_and_keeps_its_text() {
    check(
        "M.sdf3",
        "module M\ncontext-free syntax\n      A.B = <\n  if  <E>  \n\n   \t<S>\n        > {left}\nLong.C=[ a  b ]",
        "module M\ncontext-free syntax\n  A.B = <\n    if  <E>\n\n     \t<S>\n  > {left}\n  Long.C = [ a  b ]\n",
    );
}

#[test]
fn further_lines_move_with_the_right_side_and_comments_with_the_next_item() {
    check(
        "M.sdf3",
        "module M\nlexical syntax\nA = \"a\" |\n    \"b\"\n// why\nLonger =\n\"c\"\n     // last\nsyntax",
        "module M\nlexical syntax\n  A      = \"a\" |\n           \"b\"\n  // why\n  Longer =\n    \"c\"\n  // last\nsyntax\n",
    );
}

#[test]
fn line_ends_the_byte_order_mark_and_unformatted_parts_stay() {
    check(
        "M.sdf3",
        "\u{FEFF}module M\r\nsyntax A=<START> // c\r\n",
        "\u{FEFF}module M\r\nsyntax\r\n  A = <START> // c\r\n",
    );
    check(
        "M.sdf3",
        "module M syntax\n// fmt: off\n A =  B\n C=D\n// fmt: on\nE=F",
        "module M\nsyntax\n  // fmt: off\n A =  B\n C=D\n// fmt: on\n  E = F\n",
    );
}

#[test]
fn items_are_not_lined_up_past_the_width() {
    let shape = Shape { width: 20, indent: 4, has_tabs: true };
    let text = tidy("M.sdf3", "module M syntax A=\"aaaaaaaaa\" Longer=B C=D", shape, None).unwrap();
    assert_eq!(text, "module M\nsyntax\n\tA = \"aaaaaaaaa\"\n\tLonger = B\n\tC      = D\n");
}

#[test]
fn grammars_with_scrambled_layout_settle_in_one_pass() {
    let grammars = [
        ("Go.sdf3", include_str!("../../grammars/sdf/Go.sdf3")),
        ("Ml.sdf3", include_str!("../../grammars/sdf/Ml.sdf3")),
        ("Pico.sdf", include_str!("../../grammars/sdf/Pico.sdf")),
        ("Calc.sdf", include_str!("../../grammars/sdf/Calc.sdf")),
    ];
    let mut formatted = 0;
    for seed in 0..80 {
        let rng = &mut Rng::with_seed(seed);
        let (name, text) = grammars[if seed == 0 { 0 } else { rng.usize(1..grammars.len()) }];
        let mut text = text.to_owned();
        for _ in 0..rng.usize(1..20) {
            let at = rng.choice(text.match_indices([' ', '\n']).map(|(at, _)| at).collect::<Vec<_>>()).unwrap();
            text.insert_str(at, rng.choice(["   ", "\t", "\n", "\n\n\n", "\n      ", " %% c\n", " % d % "]).unwrap());
        }
        let once = match tidy(name, &text, Shape::default(), None) {
            Err(error) if !error.labels.is_empty() => continue,
            result => result.unwrap_or_else(|error| panic!("{}: {text}", error.message)),
        };
        assert_eq!(tidy(name, &once, Shape::default(), None).unwrap(), once, "for {text}");
        formatted += 1;
    }
    assert!(formatted > 20, "{formatted}");
}
