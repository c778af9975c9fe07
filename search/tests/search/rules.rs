//! Files of rules.

use spinney_search::Rules;

use crate::PYTHON;

const RULES: &str = r#"
[[rule]]
name = "empty"
pattern = "len($A) == 0"
not-inside = ["assert $_"]
where-not = { A = "^np" }
message = "use `not $A`; it costs $5"
replacement = "not $A"
example = [
  { text = "len(a) == 0", becomes = "not a" },
  { text = "assert len(a) == 0", matches = 0 },
  { text = "len(np) == 0" },
  { text = "len(a) == 0", becomes = "a" },
  { text = "len(" },
]

[[rule]]
name = "print"
pattern = "print($$$ALL)"
message = "this prints $$$ALL"
severity = "error"
"#;

#[test]
fn findings_come_in_the_order_of_the_text() {
    let rules = Rules::new(&PYTHON, RULES).unwrap();
    let tree = PYTHON.parser().parse("print(a,\n  len(b or c) == 0)").unwrap();
    let findings = rules.find(&tree).unwrap();
    let shown: Vec<_> = findings.iter().map(|own| (own.rule().name(), own.rule().is_error(), own.message())).collect();
    assert_eq!(
        shown,
        [
            ("print", true, "this prints a, len(b or c) == 0".to_owned()),
            ("empty", false, "use `not b or c`; it costs $5".to_owned()),
        ]
    );
    assert_eq!(rules.apply(tree.text()).unwrap().text(), "print(a,\n  not (b or c))");
}

#[test]
fn examples_are_run() {
    let outcomes = Rules::new(&PYTHON, RULES).unwrap().iter().next().unwrap().test();
    let shown: Vec<_> =
        outcomes.iter().map(|own| (own.line(), own.fault().and_then(|fault| fault.split(':').next()))).collect();
    assert_eq!(
        shown,
        [
            (10, None),
            (11, None),
            (12, Some("it has no match")),
            (13, Some("it becomes another text")),
            (14, Some("its text is refused")),
        ]
    );
}

#[test]
fn each_fault_has_its_place_in_the_file() {
    let start = "[[rule]]\nname = 'a'\nmessage = 'm'\n";
    for (rest, expected) in [
        ("", "1:1: this rule has no `pattern`"),
        ("pattern = 'f(]'", "4:14: this is no phrase"),
        ("pattern = '''\nif a:\n  )'''", "6:3: this is no phrase"),
        ("pattern = 1", "4:11: this must be a string"),
        ("pattern = 'f()'\nfix = 'g()'", "5:1: there is no key `fix` here"),
        ("pattern = 'f()'\nreplacement = 'g($A)'", "5:18: the pattern does not bind `$A`"),
        ("pattern = 'f($A)'\nwhere = { B = 'x' }", "5:11: the pattern does not bind `B`"),
        ("pattern = 'f()'\nseverity = 'fatal'", "5:12: the severity"),
        ("pattern = 'f()'\nexample = { text = 'f()', becomes = '' }", "5:37: the rule has no `replacement`"),
        ("pattern = 'f()'\n[[rule]]\nname = 'a'\nmessage = ''\npattern = 'g()'", "5:1: an earlier rule"),
        ("pattern = ", "4:11: "),
    ] {
        let error = Rules::new(&PYTHON, &format!("{start}{rest}")).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{rest}: {error}");
    }
    assert_eq!(Rules::new(&PYTHON, "").unwrap_err().message(), "there is no rule");
}

#[test]
fn a_message_has_only_the_holes_of_its_pattern() {
    let error = Rules::new(&PYTHON, "[[rule]]\nname = 'a'\npattern = 'f($A)'\nmessage = 'is $B'").unwrap_err();
    assert!(error.to_string().starts_with("4:15: the pattern does not bind `$B`"), "{error}");
}
