//! What the formatter makes of templates, of productions without one, of comments and of layout constraints.

use spinney::{Error, Limit, Limits, Printer};
use spinney_build::{Engine, Grammar, Lexer};

use crate::common::{grammar, sdf3};

pub const COMMENTS: &str = r##"
    lexical syntax LAYOUT = "#" Rest  LAYOUT = "/*" ... "*/"  Rest = ~[\r\n]*
    lexical restrictions Rest -/- ~[\r\n]
    context-free restrictions LAYOUT? -/- [\#] | [\/].[\*]
    template options Id = keyword {reject} keyword -/- [a-z]"##;

const BLOCKS: &str = r#"context-free syntax
    S.S     = <<{T "\n"}*>>
    T.Set   = <<Id> = <E>;>
    T.Give  = <give <E?>;>
    T.Do    = <
      do
          <{T "\n"}*>
      end
    >
    E.Id    = Id
    E.Add   = <<E> + <E>> {left}
    E.Call  = <<Id>(<{E ", "}*>)>
    E.List  = <[<{E ", "}*><","?>]>
    E.Own   = <own <T>>
    E.Float = <float <T; float>>"#;

pub fn printer(grammar: &Grammar) -> Printer {
    let analysis = grammar.analyze(spinney_compiler::Purpose::Parsing).unwrap();
    Printer::new(analysis.parser().unwrap(), analysis.normal.style())
}

/// Checks with both engines that each text becomes the other, and that this stays as it is.
#[track_caller]
pub fn check(grammar: &Grammar, width: usize, cases: &[(&str, &str)]) {
    for engine in [Engine::Glr, Engine::Gll] {
        let printer = printer(&grammar.clone().engine(engine)).with_width(width);
        for &(text, expected) in cases {
            assert_eq!(printer.format(text).unwrap(), expected, "for {text:?}");
            assert_eq!(printer.format(expected).unwrap(), expected);
        }
    }
}

fn blocks() -> Grammar {
    sdf3(&format!("{BLOCKS}{COMMENTS}"))
}

#[test]
fn templates_give_lines_spaces_and_indentation() {
    check(
        &blocks(),
        100,
        &[
            (
                "do a=f( b,c )\n+\nd ;do end give ;give a;end",
                "do\n    a = f(b, c) + d;\n    do\n    end\n    give;\n    give a;\nend\n",
            ),
            ("a = own do b=c; end;", "a = own do\n            b = c;\n        end;\n"),
            ("a = f(b, float do b=c; end);", "a = f(b, float do\n    b = c;\nend);\n"),
            ("\n\na=b;\n\n\n\nc=d;\n\n", "a = b;\n\nc = d;\n"),
            ("a=b;\r\nc=d;e=f;", "a = b;\r\nc = d;\r\ne = f;\r\n"),
            (" \n", ""),
        ],
    );
}

#[test]
fn separators_print_as_written() {
    let grammar = sdf3(
        r#"context-free syntax S.A = <a <{Num " |\n"}+>>  S.B = <b <{Num "\n| "}+>>  S.C = <c <Num*>.<{Id ""}*>>"#,
    );
    check(&grammar, 100, &[("a 1|2", "a 1 |\n  2\n"), ("b 1|2", "b 1\n  | 2\n"), ("c 1  2 . x y", "c 1 2.x y\n")]);
}

#[test]
fn long_lines_are_filled() {
    check(
        &blocks(),
        20,
        &[
            ("a=[bbbb,cccc,dddd,eeee,ffff];", "a = [\n    bbbb, cccc,\n    dddd, eeee, ffff\n];\n"),
            ("a=f([bbbb,cccc,dddd]);", "a = f([\n    bbbb, cccc, dddd\n]);\n"),
            ("a=bbbb+cccc+dddd+eeee;", "a = bbbb + cccc\n    + dddd + eeee;\n"),
            ("a=bbbb+\ncccc+dddd+eeee;", "a = bbbb +\n    cccc + dddd\n    + eeee;\n"),
            ("a=[\nbbbb,\ncccc,dddd,\neeee];", "a = [\n    bbbb,\n    cccc, dddd,\n    eeee\n];\n"),
            ("a=[\nb,\nc];", "a = [b, c];\n"),
            ("a=[b,c,];", "a = [\n    b,\n    c,\n];\n"),
        ],
    );
}

#[test]
fn comments_keep_their_places() {
    check(
        &blocks(),
        100,
        &[
            ("# head\n\n\na=b;   # tail\n   # next\nc=d;# last", "# head\n\na = b;   # tail\n# next\nc = d;# last\n"),
            ("do # why\n# first\na=b;\n# final\nend", "do # why\n    # first\n    a = b;\n    # final\nend\n"),
            ("do\n# only\nend", "do\n    # only\nend\n"),
            ("a=f(/*x*/b,/* y\n z */ c/*w*/);", "a = f(/*x*/b, /* y\n z */ c /*w*/);\n"),
            ("a=f(b,# one\nc # two\n);", "a = f(\n    b,# one\n    c # two\n);\n"),
            ("a=b+# and\nc;", "a = b +# and\n    c;\n"),
            ("a=b;\n  /* c */ c=d;", "a = b;\n/* c */ c = d;\n"),
            ("  # alone", "# alone\n"),
        ],
    );
}

#[test]
fn a_templates_blank_line_does_not_part_a_comment_from_what_follows() {
    let grammar = sdf3(&format!(r#"context-free syntax S.S = <<{{Id "\n\n"}}*>>{COMMENTS}"#));
    check(
        &grammar,
        100,
        &[
            ("a\n# of b\nb", "a\n\n# of b\nb\n"),
            ("a # of a\n# of b\nb", "a # of a\n\n# of b\nb\n"),
            ("a\n# of a\n\n# of b\nb", "a\n# of a\n\n# of b\nb\n"),
            ("a\n/* of b */ b", "a\n\n/* of b */ b\n"),
            ("a /* of a */ b", "a /* of a */\n\nb\n"),
        ],
    );
}

#[test]
fn an_empty_option_leaves_no_space_next_to_punctuation() {
    let grammar = sdf3(r#"context-free syntax S.S = <<Id>.<Num?> <Id>(<Num?> <Id> <Num?>) <Num?> !>"#);
    check(&grammar, 100, &[("a . b ( c )!", "a.b(c) !\n"), ("a.1b(2c 3)4!", "a.1 b(2 c 3) 4 !\n")]);
}

#[test]
fn productions_without_a_template_get_spaces_and_keep_the_authors_lines() {
    let grammar = grammar(
        r#"context-free syntax
          T* -> S  E ";" -> T  "{" T* "}" -> T  "if" "(" E ")" T -> T
          Id -> E  Id "(" {E ","}* ")" -> E  "-" E -> E  E "+" E -> E {left}  "(" E ")" -> E {bracket}
        context-free priorities "-" E -> E > E "+" E -> E
        lexical syntax "if" -> Id {reject}"#,
    );
    check(
        &grammar,
        100,
        &[
            ("if ( a+-b ){f( a ,( b ) ) ;g();}", "if (a + -b) {\n  f(a, (b));\n  g();\n}\n"),
            ("{\nif (a)\n        b;\nc+\n d;\n}", "{\n  if (a)\n    b;\n  c +\n    d;\n}\n"),
        ],
    );
}

#[test]
fn an_item_that_starts_with_a_separator_has_no_space_before_it() {
    let grammar = grammar(r#"context-free syntax "(" Id ("," Id "=" Num)* ")" -> S"#);
    check(&grammar, 100, &[("(a , b=1 , c=2)", "(a, b = 1, c = 2)\n")]);
    check(&grammar, 14, &[("(a , bb=1 , cc=2 , dd=3)", "(\n  a, bb = 1,\n  cc = 2,\n  dd = 3\n)\n")]);
}

#[test]
fn a_line_is_not_left_longer_than_the_width_if_it_can_be_shorter() {
    check(&blocks(), 14, &[("aaaaaaaa = bbbbbbbb;", "aaaaaaaa =\n    bbbbbbbb;\n"), ("a = b;", "a = b;\n")]);
    check(&blocks(), 16, &[("a = ffffffff(bbbb);", "a = ffffffff(\n    bbbb\n);\n")]);
    check(&blocks(), 24, &[("a = f(\nbbbbbb, cccccc); # why", "a = f(\n    bbbbbb, cccccc\n); # why\n")]);
    check(
        &blocks(),
        24,
        &[("a = [f(\nb), cccccccc, dddddddd, e]; # why", "a = [\n    f(b), cccccccc,\n    dddddddd, e\n]; # why\n")],
    );
}

#[test]
fn tabs_in_a_template_print_as_tabs() {
    let grammar = sdf3("context-free syntax S.B = <\n {\n \t<S>\n }\n > S.P = <<Id>\t<Num>>");
    check(&grammar, 100, &[("{{a 1}}", "{\n\t{\n\t\ta\t1\n\t}\n}\n")]);
}

#[test]
fn what_is_lined_up_has_spaces_after_its_tabs() {
    let printer = printer(&blocks()).with_tabs(true);
    assert_eq!(
        printer.format("do a = own do b=c; end; end").unwrap(),
        "do\n\ta = own do\n\t            b = c;\n\t        end;\nend\n"
    );
    assert_eq!(printer.with_tabs(false).with_indent(1).format("do b=c; end").unwrap(), "do\n b = c;\nend\n");
}

#[test]
fn in_a_grammar_without_float_a_body_in_braces_floats() {
    let grammar = sdf3(
        "context-free syntax S.If = <if <Id> <B>> S.Id = Id B.B = <\n{\n  <S>\n}\n> lexical syntax Id = \"if\" {reject}",
    );
    check(&grammar, 100, &[("if a {if b {c}}", "if a {\n  if b {\n    c\n  }\n}\n")]);
}

#[test]
fn statements_that_have_a_line_of_a_template_to_themselves_get_one_each() {
    let grammar = sdf3("context-free syntax S.S = <\n(\n  <{Id \";\"}+>\n  <\";\"?>\n  <T*>\n)\n> T.T = <<Num>;>");
    check(&grammar, 100, &[("(a;b;1;2;)", "(\n  a;\n  b;\n  1;\n  2;\n)\n")]);
}

#[test]
fn comments_turn_formatting_off_and_on() {
    check(
        &blocks(),
        100,
        &[
            (
                "a=b;\n# fmt: off\n  c=[ d,\n e ];\n # fmt: on\nf=g;",
                "a = b;\n# fmt: off\n  c=[ d,\n e ];\n # fmt: on\nf = g;\n",
            ),
            ("a=f(b,/*fmt:off*/c  ,d/* fmt: on */ ,e);", "a = f(b,/*fmt:off*/c  ,d/* fmt: on */, e);\n"),
            ("do\na  =b; # fmt: skip\nc=d; end", "do\n    a  =b; # fmt: skip\n    c = d;\nend\n"),
            ("a=b; # fmt: off\nc=d;", "a = b; # fmt: off\nc=d;"),
            ("# fmt: off, some say\nc=d;", "# fmt: off, some say\nc = d;\n"),
        ],
    );
}

#[test]
fn a_range_is_formatted_from_the_indentation_around_it() {
    let text = "  do\na=b;\nc=d;e=f;\ng=h;\n  end";
    let format = |range| printer(&blocks()).format_range(text, range).unwrap();
    assert_eq!(format(11..12), "  do\na=b;\nc = d;\ne = f;\ng=h;\n  end");
    assert_eq!(format(5..6), "  do\n      a = b;\nc=d;e=f;\ng=h;\n  end");
    assert_eq!(format(0..usize::MAX), printer(&blocks()).format(text).unwrap());
}

#[test]
fn tokens_are_kept_apart() {
    let tight = sdf3(&format!(
        r#"context-free syntax S.S = <<{{E ""}}*>>  E.Id = Id  E.Not = <not<E>>  E.Div = </<E>>  E.Star = <*<E>>{COMMENTS}"#
    ));
    check(&tight, 100, &[("a b not c not * d / * e * / f", "a b not c not*d/ *e*/f\n")]);
    let lexed =
        sdf3(r#"context-free syntax S.S = <<{E ""}*>>  E.A = <+>  E.B = <++>  E.C = <->"#).lexer(Lexer::Generated);
    check(&lexed, 100, &[("+ + - ++ +", "+ +-+++\n")]);
    // Only the parser can see that these must stay apart.
    let phrase =
        sdf3(r#"context-free syntax S.S = <<{E ""}*>> E.A = <(<>)> E.B = <!> context-free restrictions E -/- [\!]"#);
    check(&phrase, 100, &[("( ) ( ) ( ) ( ) ( ) ( ) ( ) !", "()()()()()( ) ( ) !\n")]);
}

#[test]
fn kernel_syntax_gets_only_the_layout_that_it_has() {
    let grammar = sdf3(r#"syntax S-CF.S = "a" Num-LEX LAYOUT-CF "," LAYOUT?-CF "b" "c""#);
    check(&grammar, 1, &[("a1   ,bc", "a1 , bc\n")]);
}

#[test]
fn layout_constraints_move_lines() {
    let grammar = sdf3(
        r#"context-free syntax
          S.S   = ts:T+ {layout(align-list ts)}
          T.Do  = "do" body:T+ {layout(indent "do" body)}
          T.Def = "def" Id ":" body:T {layout(newline-indent "def" body)}
          T.If  = "if" Id "then" Id "else" Id {layout(align "if" "else" && single-line "if" "then")}
          T.Sum = "=" items:{Num ","}+ {layout(offside "=" items)}
          T.Far = "far" Num {layout(1.first.col == 0.first.col + 6)}
          T.Two = <two <Id> <Id>> {layout(!single-line)}
          T.Pp  = "pp" Num Id {layout(pp-newline 1 && pp-newline-indent-by(3) 0 2)}"#,
    );
    check(
        &grammar,
        14,
        &[
            ("do    =1\n      =2\n=3", "do =1\n   =2\n=3\n"),
            ("def f:\n       def g:\n        =1", "def f:\n  def g:\n    =1\n"),
            ("do  if aaaaaaaaaaa then b\n    else c", "do if aaaaaaaaaaa then b\n   else c\n"),
            ("do do = 1,2,3,4,5", "do do = 1, 2,\n        3, 4,\n        5\n"),
            ("far   1", "far   1\n"),
            ("two   a\n b", "two a\nb\n"),
            ("pp 1 x", "pp\n1\n   x\n"),
        ],
    );
}

#[test]
fn deep_texts_are_formatted_and_limits_hold() {
    let text = format!("a = {}b{};\n", "[".repeat(50_000), "]".repeat(50_000));
    let formatted = printer(&blocks()).format(&text).unwrap();
    assert!(formatted.len() < text.len() + 10_000);
    assert_eq!(formatted.replace([' ', '\n'], ""), text.replace([' ', '\n'], ""));
    let nested = format!("{}{}", "do ".repeat(5000), "end ".repeat(5000));
    let result = printer(&blocks()).with_limits(Limits::new().output(1 << 20)).format(&nested);
    assert!(matches!(result, Err(Error::Limit(error)) if error.limit() == Limit::Output));
    assert!(matches!(printer(&blocks()).format("a = ;"), Err(Error::Syntax(_))));
}
