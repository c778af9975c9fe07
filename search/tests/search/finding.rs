//! What a pattern matches.

use spinney_grammars::{go, python314 as python};

use crate::{BIBTEX, GO, JSON, LUA, PYTHON, finds, in_go, matches_of};

#[test]
fn a_hole_is_one_whole_phrase() {
    finds(
        &PYTHON,
        &[
            ("f($A)", "f(a + b), f(a, b), f(), g(a), x.f(a)", &["f(a + b) A=a + b"]),
            ("f($A)", "f(x for x in y), f('a' 'b')", &["f(x for x in y) A=x for x in y", "f('a' 'b') A='a' 'b'"]),
            ("$A + $B * $C", "a + b * c, (a + b) * c, a * b + c", &["a + b * c A=a B=b C=c"]),
            ("$A + $B", "a + b + c", &["a + b + c A=a + b B=c", "a + b A=a B=b"]),
            ("$A == $B", "a < b == c, d == e", &["d == e A=d B=e"]),
            ("[$A]", "[a], [a, b], [x for x in y]", &["[a] A=a"]),
            ("return $A", "return a, b\nreturn\nx", &["return a, b A=a, b"]),
            ("$F($A)", "not (x), -(y)", &[]),
            ("$A.b", "a.b = c.b", &["a.b A=a", "c.b A=c"]),
            ("import $M as $N", "import a.b as c", &["import a.b as c M=a.b N=c"]),
            ("$X = None", "a = b = None", &[]),
            ("-$A", "-a - b", &["-a A=a"]),
            ("x", "x.x = xx, 'x'", &["x", "x"]),
            ("f\"{$A}\"", "f\"{a}\", f\"{a} \"", &["f\"{a}\" A=a"]),
        ],
    );
    finds(&JSON, &[(r#""a": $V"#, r#"{"a": [1], "b": {"a": 2}}"#, &[r#""a": [1] V=[1]"#, r#""a": 2 V=2"#])]);
    finds(&BIBTEX, &[("year = $Y", "@book{k, title = {year}, year = 1999}", &["year = 1999 Y=1999"])]);
}

#[test]
fn a_run_is_any_items_of_a_list() {
    finds(
        &PYTHON,
        &[
            ("f($$$A)", "f(), f(a), f(a, b=1,)", &["f() A=", "f(a) A=a", "f(a, b=1,) A=a, b=1"]),
            ("f($$$A, x, $$$B)", "f(x), f(a, x, b, x), f(a, b)", &["f(x) A= B=", "f(a, x, b, x) A=a B=b, x"]),
            ("f($X, $$$, $Y)", "f(g(x)), f(a, b)", &["f(a, b) X=a Y=b"]),
            ("[$$$A]", "[], [a, b], [x for x in y]", &["[] A=", "[a, b] A=a, b"]),
            ("x = ($A, $$$B)", "x = (a, b, c)\nx = (a,)", &["x = (a, b, c) A=a B=b, c", "x = (a,) A=a B="]),
            ("x = ($A, $$$)", "x = (a)", &[]),
            ("x = ($$$, $A)", "x = (a)", &[]),
            ("any($$$A)", "any(x for x in y)", &["any(x for x in y) A=x for x in y"]),
            ("f($$$A, $$$A)", "f(a, b, a, b), f(a, b, a)", &["f(a, b, a, b) A=a, b"]),
            ("f($$$, $X, $$$, $X, $$$)", "f(a, b, c, b), f(a, b)", &["f(a, b, c, b) X=b"]),
            ("f($$$A:Integer)", "f(1, 2), f(1, a)", &["f(1, 2) A=1, 2"]),
        ],
    );
    finds(
        &GO,
        &[
            ("append($A, $B)", &in_go("append(a, b); append(a, b...)"), &["append(a, b) A=a B=b"]),
            ("append($A, $$$B)", &in_go("append(a, b...)"), &["append(a, b...) A=a B=b..."]),
            ("append($A, $B...)", &in_go("append(a, b); append(a, b...)"), &["append(a, b...) A=a B=b"]),
            ("if $C { $S }", &in_go("if a { f() }\nif b { f(); g() }\nif c {}"), &["if a { f() } C=a S=f()"]),
            ("{ $$$; g(); $$$B }", &in_go("f()\ng()\nh()\ni()"), &["{\nf()\ng()\nh()\ni()\n} B=h()\ni()"]),
        ],
    );
    finds(
        &LUA,
        &[
            ("do $$$B end", "do f() return 1 end", &["do f() return 1 end B=f() return 1"]),
            ("function($P) end", "x = {function(a) end, function(a, b) end}", &["function(a) end P=a"]),
        ],
    );
}

#[test]
fn layout_comments_brackets_and_last_separators_do_not_matter() {
    finds(
        &PYTHON,
        &[
            ("f(a, b)", "f( a, # one\n b,\n)", &["f( a, # one\n b,\n)"]),
            ("f(a,)", "f(a)", &["f(a)"]),
            ("x = (a,)", "x = (a)\nx = (a,)", &["x = (a,)"]),
            ("not $A in $B", "not (a in b)", &["not (a in b) A=a B=b"]),
            ("not ($A in $B)", "not a in b", &["not a in b A=a B=b"]),
            ("($A + $B) * $C", "a + b * c, ((a + b)) * c", &["((a + b)) * c A=a B=b C=c"]),
            ("f(x)", "f((x))", &["f((x))"]),
            ("f(($A))", "f(a), f((b))", &["f((b)) A=b"]),
            ("$A == $A", "a.b == a . b, (a) == a, a == b", &["a.b == a . b A=a.b", "(a) == a A=(a)"]),
            (
                "$A == $A",
                "(a + b) * c == a + b * c, a + (b * c) == a + b * c",
                &["a + (b * c) == a + b * c A=a + (b * c)"],
            ),
            ("if $A:\n    $B", "if a: b\nif c:\n  d\n  e\n", &["if a: b A=a B=b"]),
        ],
    );
    finds(
        &GO,
        &[
            (
                "for $A; $B; $C {}",
                &in_go("for i := 0; i < n; i++ {\n}\nfor x {}"),
                &["for i := 0; i < n; i++ {\n} A=i := 0 B=i < n C=i++"],
            ),
            ("x := $V", &in_go("x := 1 // one\nif x := 2; x {}"), &["x := 1 V=1", "x := 2 V=2"]),
            ("func $F() {}", "package p\nfunc a() {}\nfunc b() {}", &["func a() {} F=a", "func b() {} F=b"]),
        ],
    );
}

#[test]
fn several_statements_match_within_a_list() {
    finds(
        &PYTHON,
        &[
            ("$V = $E\nreturn $V", "def f():\n  a()\n  x = 1\n  return x\n", &["x = 1\n  return x V=x E=1"]),
            ("$V = $E\nreturn $V", "x = 1; return x\nif a:\n  y = 1\nreturn y", &["x = 1; return x V=x E=1"]),
            ("if $A:\n    b\nc", "if a:\n  b\n  c\nif d:\n  b\nc", &["if d:\n  b\nc A=d"]),
            ("a()\n$$$M\nb()", "a()\nx\ny\nb()\na()\nb()", &["a()\nx\ny\nb() M=x\ny", "a()\nb() M="]),
            ("return\n$$$R", "def f():\n  return\n  a\n  b\nc", &["return\n  a\n  b R=a\n  b"]),
            (
                "def $_():\n  if $_:\n    $$$\n  $$$R",
                "def f():\n  if a:\n    b\n  c\n",
                &["def f():\n  if a:\n    b\n  c R=c"],
            ),
            ("if $_:\n  $A\n  $B", "if a: f(x)\nif b:\n  c\n  d", &["if b:\n  c\n  d A=c B=d"]),
        ],
    );
    finds(&GO, &[("$A\nfunc b() {}", "package p\nvar a int\nfunc b() {}", &["var a int\nfunc b() {} A=var a int"])]);
    finds(
        &GO,
        &[(
            "$M.Lock()\ndefer $M.Unlock()",
            &in_go("a.Lock(); defer a.Unlock()\nb.Lock()\ndefer a.Unlock()"),
            &["a.Lock(); defer a.Unlock() M=a"],
        )],
    );
}

#[test]
fn a_hole_is_narrowed_to_a_sort_or_a_constructor() {
    finds(
        &PYTHON,
        &[
            ("f($A:Exp)", "f(a), f(*a), f(a=1)", &["f(a) A=a"]),
            ("$A:Exp.b", "a.b", &["a.b A=a"]),
            ("f($A:Name)", "f(a), f(a.b), f((c))", &["f(a) A=a", "f((c)) A=(c)"]),
            ("f($A:Call)", "f(a), f(g())", &["f(g()) A=g()"]),
            ("$_:Lambda", "f(lambda: 1)", &["lambda: 1"]),
            ("if $_: $B:Suite", "if a:\n  b\n  c", &["if a:\n  b\n  c B=b\n  c"]),
            (r"x[$A\:n]", "x[1:n]", &["x[1:n] A=1"]),
            (r"'\$HOME'", "'$HOME', '$USER'", &["'$HOME'"]),
        ],
    );
}

#[test]
fn conditions_are_part_of_the_backtracking() {
    let pattern = |text| PYTHON.pattern(text).unwrap();
    let text = "def f(a, b):\n  g(a, xy)\n  for i in c:\n    h(i)\n    h(b)\ndef k():\n  k()\n";
    let found = |pattern: Result<_, _>| matches_of(&PYTHON, &pattern.unwrap(), text);
    assert_eq!(found(pattern("g($$$, $A, $$$)").matching("A", "^x")), ["g(a, xy) A=xy"]);
    assert_eq!(found(pattern("$F($_)").not_matching("$F", "g|k")), ["h(i) F=h", "h(b) F=h"]);
    assert_eq!(found(pattern("h($A)").inside(pattern("for $A in $_: $$$"))), ["h(i) A=i"]);
    assert_eq!(found(pattern("h($A)").inside(pattern("def $_($$$, $A, $$$): $$$"))), ["h(b) A=b"]);
    assert_eq!(found(pattern("$_($$$)").not_inside(pattern("for $_ in $_: $$$"))), ["g(a, xy)", "k()"]);
    assert_eq!(found(pattern("def $F($$$): $$$").containing(pattern("$F($$$)"))), ["def k():\n  k() F=k"]);
    assert_eq!(found(pattern("def $_($$$): $$$").not_containing(pattern("h($_)"))), ["def k():\n  k()"]);
    assert_eq!(found(pattern("b").of_sort("Parameter")), ["b"]);
}

#[test]
fn holes_cast_to_the_typed_views() {
    let tree = python::parse("f(a + 1, x, y)").unwrap();
    let found = &PYTHON.pattern("f($A, $$$B)").unwrap().find(&tree).unwrap()[0];
    assert!(found.whole().cast::<python::primary::Call>().is_some());
    let sum = found.hole("A").unwrap();
    assert_eq!(sum.cast::<python::operand::Add>().unwrap().left().text(), "a");
    assert!(sum.node().unwrap().cast::<python::operand::Add>().is_some());
    assert!(sum.cast::<python::Exp>().is_some() && sum.cast::<python::Statement>().is_none());
    let names = found.hole("B").unwrap().cast_all::<python::primary::Name>().unwrap();
    assert_eq!(names.iter().map(|name| name.name()).collect::<Vec<_>>(), ["x", "y"]);
}

#[test]
fn a_tree_of_another_language_is_an_error() {
    let tree = go::parse("package p").unwrap();
    assert!(matches!(PYTHON.pattern("p").unwrap().find(&tree), Err(spinney_search::Error::OtherLanguage)));
}

#[test]
fn a_repaired_tree_can_be_searched() {
    let recovered = python::parser().parse_recovering("f(1)\n) x = (\nf(2)\n").unwrap();
    assert_eq!(PYTHON.pattern("f($_)").unwrap().find(recovered.tree()).unwrap().len(), 2);
}
