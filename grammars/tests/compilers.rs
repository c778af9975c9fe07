//! The lexical corners of Python, Lua and Go. Each verdict is that of CPython 3.11 or 3.14, luac 5.4 or gofmt.

use spinney::Parser;
use spinney_build::{Engine, Grammar};
use spinney_grammars::{python, python314};

fn parsers(name: &str) -> [Parser; 2] {
    [Engine::Glr, Engine::Gll].map(|engine| Grammar::new(format!("sdf/{name}.sdf3")).engine(engine).parser().unwrap())
}

#[track_caller]
fn judge(name: &str, accepted: &[&str], refused: &[&str]) {
    for parser in parsers(name) {
        for text in accepted {
            parser.parse(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        }
        for text in refused {
            assert!(matches!(parser.parse(text), Err(spinney::Error::Syntax(_))), "{text:?}");
        }
    }
}

#[test]
fn the_fields_of_an_f_string_have_their_shape() {
    let accepted = [
        r#"f"{a!r:>{width}.{places}} {{b}} { c = } {d!=e} {f['}']} {g[1:2]} {(lambda: h)()} {i:#x}""#,
        r#"f"\N{EM DASH} \{a} \\{b}" rf'\{c}' f"" F'{ {1: 2}[1] }'"#,
        r#"f"{'''it's'''}" f'''{"a" + 'b'} it's''' f"""{a["b"]}""""#,
        "f'''{a +\n b}\n'''",
        "f'{((((((((a))))))))}'",
    ];
    let refused = [
        r#"print(f"{",".join(p)}")"#,
        r#"f"{a["b"]}""#,
        r#"f"{'\n'.join(a)}""#,
        "f'{a +\n b}'",
        "f'{a # b}'",
        "f'{}'",
        "f'{ !r}'",
        "f'{a!z}'",
        "f'{a!r }'",
        "f'{a'",
        "f'a}'",
        "f'{a(}'",
        "f'{a)}'",
        "f'{\"a}'",
        "f'{a:{b:{c}}}'",
    ];
    judge("Python", &accepted, &refused);
}

#[test]
fn python_numbers_and_joined_lines_end_where_they_should() {
    let accepted = ["1or 2", "00or 1", "1if 0else 2", "0xfor 1", "[1for a in b]", "a \\\n+ b", "a \\\n "];
    let refused = ["0or 1", "raise 1from a", "with 1as a: pass", "[1.jasync for a in b]", "a \\\n"];
    judge("Python", &accepted, &refused);
}

#[test]
fn lua_takes_code_points_of_31_bits() {
    judge("Lua", &[r"a = '\u{7FFFFFFF}\u{000000000041}'"], &[r"a = '\u{80000000}'", r"a = '\u{}'"]);
}

#[test]
fn python_lines_are_as_deep_as_for_cpython_and_stay_so_when_formatted() {
    // What comes before the `b`, and whether that is inside the `if`.
    let lines = [
        ("    \x0C", false),
        ("\x0C    ", true),
        ("        \x0C    ", true),
        ("    \\\n", true),
        ("    \\\n        ", true),
        ("\\\n    ", true),
        ("\\\n    \\\n", true),
        ("\\\n", false),
        ("    \x0C\\\n", false),
    ];
    let parsers = parsers("Python");
    for ((before, is_inside), ending) in lines.into_iter().flat_map(|line| [(line, "\n"), (line, "\r\n")]) {
        let text = format!("if t:\n    a = 1\n{before}b = 2\n").replace('\n', ending);
        let formatted = python::printer().format(&text).unwrap();
        for (parser, text) in parsers.iter().flat_map(|parser| [(parser, &text), (parser, &formatted)]) {
            let tree = parser.parse(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
            let conditional = tree.walk().nodes().find(|node| node.constructor() == Some("If")).unwrap();
            assert_eq!(conditional.text().contains('b'), is_inside, "{text:?}");
        }
    }
}

#[test]
fn python_314_has_its_new_syntax() {
    let accepted = [
        "type A[T: int = str, *U = *V, **W,] = B\ntype = type(type)",
        "class K[T](B): ...\nasync def f[\nT\n](): ...",
        "try: a\nexcept A, B,: b",
        "try: a\nexcept* A, B: b",
        r#"print(f"{",".join(p)}", f'{'\n'.join(a)!r:>{w}.{p}}', t"{a=}" Rt'\N{b}')"#,
        "f'{a # b\n}' f\"\"\"a\"\"b{{{c:{d:{e}}}}}\"\"\" 'g'",
        r#"f"\N{EM DASH}\{a}""#,
    ];
    let refused =
        ["try: a\nexcept A, B as c: b", "def f[](): ...", "t'a' 'b'", "f'{}'", "f'a}'", "f'{a!z}'", "f'{a'", "f'a\nb'"];
    judge("Python314", &accepted, &refused);
}

#[test]
fn the_fields_of_an_f_string_are_trees_that_formatting_leaves_alone() {
    let text = "x = f'{a+b = }{c:{ d }}' + rf'\\N{e}' + f'\\N{f}'\n";
    let tree = python314::parse(text).unwrap();
    let fields = tree.walk().nodes().filter(|node| node.sort() == "Hole").map(|node| node.text());
    assert_eq!(fields.collect::<Vec<_>>(), ["{a+b = }", "{c:{ d }}", "{ d }", "{e}"]);
    assert_eq!(python314::printer().with_width(60).format(&text.replacen(" = ", "=", 1)).unwrap(), text);
}

#[test]
fn go_has_its_tokens_and_semicolons() {
    let accepted = [
        "i++\nx = 1",
        "c<-b==-c&^^d",
        "x = 0x1.8p-2 + 0o17 + 1_0.e+3i + 089.5 + '\\u00e9' + `a\n`",
        "a /*\n*/ b()",
        "return\n;;",
        "L:\nfor range 3 {\ncontinue L\n}\nM:",
        "var c <-chan <-chan int = make(chan<- chan int)",
        "type A[P *[]T,] = B[P]",
        "if x := (T{1}); x.ok {\n} else if f(T{}) {\n}",
    ];
    let refused = [
        "x = a\n+ b\n)",
        "f(a,\nb\n)",
        "if a {\n}\nelse {\n}",
        "x = 089",
        "x = 1__0",
        "x = '\\u00e'",
        "a b",
        "go f",
        "x = a<-b",
    ];
    let in_function =
        |texts: &[&str]| texts.iter().map(|body| format!("package p\nfunc f() {{\n{body}\n}}")).collect::<Vec<_>>();
    let [accepted, refused] = [in_function(&accepted), in_function(&refused)];
    judge(
        "Go",
        &Vec::from_iter(accepted.iter().map(String::as_str)),
        &Vec::from_iter(refused.iter().map(String::as_str)),
    );
}
