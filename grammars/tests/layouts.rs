//! The layout of the shipped languages.

use spinney::Printer;
use spinney_grammars::{bibtex, go, json, lua, python};

#[track_caller]
fn check(printer: &Printer, cases: &[(&str, &str)]) {
    for &(text, expected) in cases {
        assert_eq!(printer.format(text).unwrap(), expected);
        assert_eq!(printer.format(expected).unwrap(), expected);
    }
}

#[test]
fn bibtex_has_one_field_a_line() {
    check(
        &bibtex::printer(),
        &[
            (
                "@misc{k , a=1\n, b=\"x\"#y}@misc(l,a={z},)",
                "@misc{k,\n  a = 1,\n  b = \"x\" # y\n}\n@misc(l,\n  a = {z},\n)\n",
            ),
            ("ann@example.org, too\n\n@string{a=1}\n@misc{ k }", "ann@example.org, too\n\n@string{a = 1}\n@misc{k}\n"),
        ],
    );
}

#[test]
fn json_has_one_member_a_line_if_they_do_not_fit() {
    check(
        &json::printer().with_width(20),
        &[(r#"{"a":[1,2],"b":{"c":3}}"#, "{\n  \"a\": [1, 2],\n  \"b\": {\"c\": 3}\n}\n")],
    );
}

#[test]
fn go_is_laid_out_as_by_gofmt() {
    let cases = [
        (
            "type T struct{\na int // x\nbcd struct{};e struct{f int}\n}",
            "type T struct {\n\ta   int // x\n\tbcd struct{}\n\te   struct{ f int }\n}",
        ),
        ("const (\nA T=iota // a\nBcd // b\n)", "const (\n\tA   T = iota // a\n\tBcd          // b\n)"),
        ("var x=T{\na:1,\nbcd:T{\n1,\n},\n}", "var x = T{\n\ta: 1,\n\tbcd: T{\n\t\t1,\n\t},\n}"),
        ("var x=a*b+f(c+d)-g(e+f,s[i+1:j])*(k+l)", "var x = a*b + f(c+d) - g(e+f, s[i+1:j])*(k+l)"),
        ("var x,y=s[i+1:j],1\nvar z=s[i+1:j]", "var x, y = s[i+1 : j], 1\nvar z = s[i+1 : j]"),
        ("func a(){x()}\nfunc bcd(){y();z()}", "func a()   { x() }\nfunc bcd() { y(); z() }"),
        (
            "func f(){if a&&\nb{c();d()}\nL:for{break L}}",
            "func f() {\n\tif a &&\n\t\tb {\n\t\tc()\n\t\td()\n\t}\nL:\n\tfor {\n\t\tbreak L\n\t}\n}",
        ),
        (
            "func f(){\nswitch{\ncase a:\n // in\ndefault:b.\nc(func(){\nd()\n})}}",
            "func f() {\n\tswitch {\n\tcase a:\n\t\t// in\n\tdefault:\n\t\tb.\n\t\t\tc(func() {\n\t\t\t\td()\n\t\t\t})\n\t}\n}",
        ),
    ];
    for (text, expected) in cases {
        check(&go::printer(), &[(&format!("package p;{text}"), &format!("package p\n\n{expected}\n"))]);
    }
}

#[test]
fn a_go_tree_prints_without_semicolons() {
    let tree = go::ast::parse("package p; func f() { a(); b(); }").unwrap();
    assert_eq!(go::printer().print(&tree).unwrap(), "package p\n\nfunc f() {\n\ta()\n\tb()\n}");
}

#[test]
fn python_is_laid_out_as_by_black() {
    let matrix = "# fmt: off\nm = [\n  1,0,\n  0,1,\n]\n# fmt: on\n";
    check(
        &python::printer().with_width(40),
        &[
            ("def f(n:int=1,m = 2): pass", "def f(n: int = 1, m=2): pass\n"),
            (
                "def long_name(first, second) -> Optional[Result]:\n pass",
                "def long_name(\n    first, second\n) -> Optional[Result]:\n    pass\n",
            ),
            ("r = [x\nfor x in y # each\nif x]", "r = [\n    x\n    for x in y  # each\n    if x\n]\n"),
            (
                "a=1\n# of f\ndef f():\n b=2\n\n\n\n def g(): c\nd=3",
                "a = 1\n\n\n# of f\ndef f():\n    b = 2\n\n    def g(): c\n\n\nd = 3\n",
            ),
            ("x=a[1 :2]+a[b+1:]+c ** 2+f(d)**2", "x = a[1:2] + a[b + 1 :] + c**2 + f(\n    d\n) ** 2\n"),
            (
                "raise E('first half of it, ' 'second half: %s' % name)",
                "raise E(\n    'first half of it, '\n    'second half: %s' % name\n)\n",
            ),
            (matrix, matrix),
            (
                "if a:\n  # fmt: off\n  b=1\n  # fmt: on\n  c=2\nif d:\n  e=3",
                "if a:\n  # fmt: off\n  b=1\n  # fmt: on\n  c = 2\nif d:\n    e = 3\n",
            ),
        ],
    );
    check(&python::printer().with_width(20), &[("x = first(a) or second(b)", "x = first(\n    a\n) or second(b)\n")]);
}

#[test]
fn lua_is_laid_out_as_by_stylua() {
    check(
        &lua::printer().with_width(30),
        &[
            ("local f = function()\nend", "local f = function() end\n"),
            ("t={1,2} u={\na=1,}", "t = { 1, 2 }\nu = {\n\ta = 1,\n}\n"),
            (
                "if aaaaaaaaaaaa and bbbbbbbbbbbbbb then\n\nf() end",
                "if\n\taaaaaaaaaaaa\n\tand bbbbbbbbbbbbbb\nthen\n\tf()\nend\n",
            ),
            ("f(a,function() g() end,b)", "f(a, function()\n\tg()\nend, b)\n"),
            ("local first, second = call(a, b, c)", "local first, second =\n\tcall(a, b, c)\n"),
        ],
    );
}
