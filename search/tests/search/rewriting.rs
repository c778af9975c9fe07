//! What a rewrite makes of a text.

use crate::{BIBTEX, GO, JSON, LUA, PYTHON, in_go, rewrites};

fn rewrites_go(cases: &[[&str; 4]]) {
    let whole: Vec<[String; 2]> = cases.iter().map(|case| [in_go(case[2]), in_go(case[3])]).collect();
    let cases: Vec<[&str; 4]> = cases.iter().zip(&whole).map(|(own, [old, new])| [own[0], own[1], old, new]).collect();
    rewrites(&GO, &cases);
}

#[test]
fn just_the_brackets_that_are_needed_are_added() {
    rewrites(
        &PYTHON,
        &[
            ["len($A)", "$A + 1", "len(a or b) * 2", "((a or b) + 1) * 2"],
            ["len($A)", "$A + 1", "len(a * b) - 2, 2 - len(a)", "a * b + 1 - 2, 2 - (a + 1)"],
            ["len($A)", "$A + 1", "len((a or b))", "(a or b) + 1"],
            ["f($A)", "$A or b", "c + f(not x)", "c + (not x or b)"],
            ["f($A)", "$A.real", "f(1), f(-x), f(x for x in y)", "(1).real, (-x).real, (x for x in y).real"],
            ["f($A)", "$A", "f(a).b, f(a + b).c, not f(a < b), f(a < b) < c", "a.b, (a + b).c, not a < b, (a < b) < c"],
            ["return $A", "return f($A)", "return a, b\nreturn (yield)", "return f((a, b))\nreturn f((yield))"],
            ["swap($A, $B)", "$B, $A", "x = swap(a, b)\nf(swap(a, b))", "x = b, a\nf((b, a))"],
            ["($A)", "$A", "x = (a * b) + (c + d), not(e)", "x = a * b + (c + d), not e"],
            ["$A ** $B", "pow($A, $B)", "(a + b) ** -c", "pow((a + b), -c)"],
        ],
    );
    rewrites_go(&[
        ["neg($A)", "-$A", "x = neg(-y) + neg(a + b)", "x = -(-y) + -(a + b)"],
        ["deref($A)", "*$A", "deref(p).x = 1", "(*p).x = 1"],
    ]);
    rewrites(
        &LUA,
        &[["upper($S)", r"$S\:upper()", "x = upper('a') .. upper(b .. c)", "x = ('a'):upper() .. (b .. c):upper()"]],
    );
}

#[test]
fn a_line_end_gets_brackets_where_it_was_legal_only_in_the_old_ones() {
    rewrites(
        &PYTHON,
        &[
            ["f($A)", "$A + 1", "x = f(a *\n      b)\ny = [f(a *\n  b)]", "x = (a *\n      b) + 1\ny = [a *\n  b + 1]"],
            ["not $A in $B", "$A not in $B", "x = not (a in\n  b)", "x = a not in b"],
        ],
    );
}

#[test]
fn matches_inside_matches_are_rewritten_once_each() {
    rewrites(
        &PYTHON,
        &[
            ["f($A)", "f(f($A))", "f(f(x))", "f(f(f(f(x))))"],
            ["$A - $B", "$B - $A", "a - b - c - d", "d - (c - (b - a))"],
            ["f($A)", "[$A, $A]", "f(f(x))", "[[x, x], [x, x]]"],
            ["f($A, $_)", "$A", "f(f(a, b), f(c, d))", "a"],
            ["f(f($A))", "g($A)", "f(f(f(x)))", "g(f(x))"],
            ["or_($A, $B)", "$A or $B", "or_(or_(a, b), or_(c, d))", "a or b or (c or d)"],
        ],
    );
}

#[test]
fn separators_are_right_when_a_run_is_empty() {
    rewrites(
        &PYTHON,
        &[
            ["f($$$A)", "g(x, $$$A)", "f(), f(a)", "g(x), g(x, a)"],
            ["f($$$A)", "g($$$A, x)", "f(), f(a, b,)", "g(x), g(a, b, x)"],
            ["f($$$A, x, $$$B)", "f($$$A, $$$B)", "f(x), f(a, x), f(x, b), f(a, x, b)", "f(), f(a), f(b), f(a, b)"],
            ["$$$A\nx\n$$$B", "$$$A\ny\n$$$B", "if a:\n  x  # one\n", "if a:\n  y  # one\n"],
            ["one($A)", "$A,", "x = one(a)\nf(one(a), b)", "x = a,\nf((a,), b)"],
            ["f($$$A)", "g(1, $$$A, 2)", "f()", "g(1, 2)"],
            ["[$$$A]", "($$$A,)", "x = [], [a], [a, b]", "x = (), (a,), (a, b,)"],
            [
                "def $F():\n  $$$A\n  pass",
                "def $F():\n    $$$A\n    return",
                "def f():\n  pass\n",
                "def f():\n    return\n",
            ],
        ],
    );
    rewrites_go(&[["for { $$$B }", "for {\n\t$$$B\n\tyield()\n}", "for {}", "for {\n\tyield()\n}"]]);
    rewrites(
        &JSON,
        &[[r#"{$$$A, "x": $_, $$$B}"#, "{$$$A, $$$B}", r#"[{"x": 1}, {"a": 1, "x": 2}]"#, r#"[{}, {"a": 1}]"#]],
    );
}

#[test]
fn an_empty_replacement_deletes_an_item_with_its_separator_or_its_line() {
    rewrites(
        &PYTHON,
        &[
            ["x", "", "f(x), f(x, a), f(a, x), f(a, x, x), f(x, x,)", "f(), f(a), f(a), f(a), f()"],
            ["x", "", "[\n  x,\n  a,\n  x,\n]", "[\n  a,\n]"],
            ["x()", "", "x()\nif a:\n  x()\n  b\n  x()\n\nc\nx()\n", "if a:\n  b\n\nc\n"],
            ["x()", "", "a\nx()  # why\nb; x()\n", "a\n# why\nb\n"],
            ["x()", "", "if a:\n  x()\nx()\nb\n", "if a:\n  x()\nb\n!"],
            ["x", "", "x - b, (a, x)", "x - b, (a, x)!!"],
        ],
    );
    rewrites_go(&[["x()", "", "\tx()\n\ta()\n\tx()\n\tb()\n\tx()", "\ta()\n\tb()"]]);
}

#[test]
fn a_replacement_is_indented_to_its_place() {
    let guard = "if $C:\n    return\n$$$B";
    rewrites(
        &PYTHON,
        &[
            [
                "assert $C",
                "if not $C:\n    raise E",
                "def f():\n    assert a or b\n    c\n",
                "def f():\n    if not (a or b):\n        raise E\n    c\n",
            ],
            [
                "if not $C: $$$B",
                guard,
                "def f():\n\tif not a:\n\t\tb\n\n\t\tfor x in y:\n\t\t\tz\n",
                "def f():\n\tif a:\n\t    return\n\tb\n\n\tfor x in y:\n\t\tz\n",
            ],
            [
                "while $C: $$$B",
                "try:\n  while $C:\n    $$$B\nfinally:\n  pass",
                "while a:\n    s = '''\n x'''\n    b\n",
                "try:\n  while a:\n    s = '''\n x'''\n    b\nfinally:\n  pass\n",
            ],
            ["f()", "a()\nb()", "if x:\r\n  f()\r\n", "if x:\r\n  a()\r\n  b()\r\n"],
            ["if $C: $$$B", "while $C: $$$B", "if a:\n  b\n  c\n", "while a:\n  b\n  c\n"],
        ],
    );
}

#[test]
fn no_comment_is_lost_and_a_call_keeps_its_lines() {
    rewrites(
        &PYTHON,
        &[
            ["f($$$A)", "g($$$A)", "f(  # one\n    a,  # two\n    b,\n)\n", "g(  # one\n    a,  # two\n    b,\n)\n"],
            ["f($A, $B)", "$B + $A", "x = f(a,  # one\n      b)  # two\ny\n", "x = b + a  # two\n# one\ny\n"],
            ["f($A, $B)", "f($B, $A)", "f(\n  a,  # one\n  b,  # two\n)\n", "f(\n  b,  # two\n  a,  # one\n)\n"],
            [
                "f($$$A)",
                "g(x, $$$A, y)",
                "f(\n  a,  # one\n  b,  # two\n)\n",
                "g(\n  x,\n  a,  # one\n  b,  # two\n  y,\n)\n",
            ],
            ["f($A, $$$B)", "g($$$B, $A)", "f(\n  a,\n)\n", "g(\n  a,\n)\n"],
            ["f($A)", "($A + 1) * 2", "f(\n  a,\n)\n", "(a + 1) * 2\n"],
            ["f($A, $_)", "$A", "x = f(a, g(  # one\n  b))\ny", "x = a  # one\ny"],
            ["f($A, $_)", "$A", "f(a,  # one\n  # two\n  b)", "a  # one\n# two"],
            ["f($A)", "g($A)  # check", "x = f(a) + 1\ny = f(b)\n", "x = g(a) + 1  # check\ny = g(b)  # check\n"],
            ["if a: $$$B", "if b:\n    $$$B", "if a:  # one\n  # two\n  c\n", "if b:  # one\n    # two\n    c\n"],
        ],
    );
    rewrites_go(&[
        ["f($A, $B)", "g($B, $A)", "f(/* one */ a, /* two */ b)", "/* one */ g(b, a /* two */)"],
        ["if $C { $$$B }", "for $C { $$$B }", "if a { // one\n\tb() // two\n}", "for a { // one\n\tb() // two\n}"],
    ]);
    rewrites(
        &BIBTEX,
        &[["year = $Y", "date = $Y", "Notes\n@book{k,\n  year = 1999,\n}", "Notes\n@book{k,\n  date = 1999,\n}"]],
    );
}

#[test]
fn a_match_that_would_get_another_tree_is_left_alone_and_the_rest_go_on() {
    rewrites(
        &PYTHON,
        &[
            ["f($A)", "$A + 1", "f(a), f(*b), f(c=1), f(d)", "a + 1, f(*b), f(c=1), d + 1!!"],
            ["f()", "a()\nb()", "if x: f()\nf()\n", "if x: f()\na()\nb()\n!"],
            ["x", "f()", "x = x", "x = f()!"],
            ["f($A)", "return $A", "f(f(a))", "return f(a)!"],
        ],
    );
}
