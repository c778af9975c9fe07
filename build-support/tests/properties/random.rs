//! Random small SDF2 grammars.

use fastrand::Rng;

const SORTS: [&str; 3] = ["S", "A", "B"];
const LEXICAL: [&str; 2] = ["X", "Y"];

const LAYOUTS: [&str; 9] = [
    "",
    r"lexical syntax [\ ] -> LAYOUT context-free restrictions LAYOUT? -/- [\ ]",
    r"lexical syntax [\ ] -> LAYOUT context-free restrictions LAYOUT? -/- [\ ]",
    r"lexical syntax [\ ]+ -> LAYOUT context-free restrictions LAYOUT? -/- [\ ]",
    r"lexical syntax [\ ] -> LAYOUT",
    r#"lexical syntax [\ ] -> LAYOUT "c" [a]* "c" -> LAYOUT context-free restrictions LAYOUT? -/- [\ ]"#,
    r#"lexical syntax [\ ] -> LAYOUT "cc" [a]* -> LAYOUT context-free restrictions LAYOUT? -/- [\ ] | [c].[c]"#,
    r#"lexical syntax [\ ] -> LAYOUT "(" (N | [a])* ")" -> N N -> LAYOUT context-free restrictions LAYOUT? -/- [\ \(]"#,
    r#"lexical syntax [\ ] -> LAYOUT context-free syntax "(" A ")" -> LAYOUT context-free restrictions LAYOUT? -/- [\ \(]"#,
];

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn class(rng: &mut Rng) -> &'static str {
    pick(rng, &["[a]", "[b]", "[ab]", "[bc]", "[a-c]", r"[a\ ]", "[é]", "~[a]"])
}

fn literal(rng: &mut Rng) -> &'static str {
    pick(rng, &[r#""a""#, r#""b""#, r#""c""#, r#""a""#, r#""b""#, r#""ab""#, r#""aa""#, r#""+""#, r#""+""#, "'B'"])
}

fn symbol(rng: &mut Rng, lexical: bool, depth: u32) -> String {
    let mut inner = || symbol(&mut rng.fork(), lexical, depth + 1);
    let (a, b) = if depth < 2 { (inner(), inner()) } else { Default::default() };
    match rng.u32(..if depth < 2 { 19 } else { 14 }) {
        0..=4 if lexical => class(rng).to_owned(),
        0..=4 => pick(rng, &SORTS).to_owned(),
        5..=7 => pick(rng, &LEXICAL).to_owned(),
        8 => class(rng).to_owned(),
        14 => format!("{a}?"),
        15 => format!("{a}*"),
        16 => format!("{a}+"),
        17 => format!("{{{a} {}}}{}", literal(rng), pick(rng, &["*", "+"])),
        18 => format!("({a} {} {b})", pick(rng, &["|", ""])),
        _ => literal(rng).to_owned(),
    }
}

fn sides(rng: &mut Rng, lexical: bool, result: &str) -> String {
    let length = [0, 1, 1, 1, 2, 2, 3, 3][rng.usize(..8)];
    let symbols: String = (0..length).map(|_| format!("({}) ", symbol(rng, lexical, u32::from(!lexical)))).collect();
    format!("{symbols}-> {result}")
}

pub fn grammar(rng: &mut Rng) -> String {
    let mut text =
        format!("module Main exports context-free start-symbols S\n{}\ncontext-free syntax\n", pick(rng, &LAYOUTS));
    let mut productions = Vec::new();
    for sort in SORTS {
        productions.push(format!("{} -> {sort}", literal(rng)));
        for _ in 0..rng.usize(1..4) {
            let operator = format!("{sort} {} {sort} -> {sort}", literal(rng));
            productions.push(if rng.u32(..5) == 0 { operator } else { sides(rng, false, sort) });
        }
    }
    for (index, production) in productions.iter().enumerate() {
        let attribute =
            pick(rng, &["left,", "right,", "non-assoc,", "prefer,", "avoid,", "", "", "", "", "", "", "", "", ""]);
        text += &format!("  {production} {{{attribute} cons(\"C{index}\")}}\n");
    }
    for _ in 0..rng.usize(..3) {
        let sort = pick(rng, &["S", "A", "B", "X"]);
        text += &format!("  {} {{reject}}\n", sides(rng, false, sort));
    }
    if rng.u32(..3) == 0 {
        let part = |rng: &mut Rng| {
            pick(rng, &["<A-CF>", "<B-CF>", "<A?-CF>", "<X-LEX>", "<LAYOUT?-CF>", "<LAYOUT-CF>", r#""a""#, r"[\ b]"])
        };
        text += &format!(
            "syntax {} {} {} -> <{}-CF> {{cons(\"K\")}}\n",
            part(rng),
            part(rng),
            part(rng),
            pick(rng, &SORTS)
        );
    }
    text += "lexical syntax\n";
    for sort in LEXICAL {
        text += &format!("  {}{} -> {sort}\n", class(rng), pick(rng, &["+", "+", "*", ""]));
        for _ in 0..rng.usize(..3) {
            let attribute = pick(rng, &["{reject}", "{reject}", "{avoid}", "{prefer}", "", "", "", ""]);
            text += &format!("  {} {attribute}\n", sides(rng, true, sort));
        }
    }
    for _ in 0..rng.usize(..4) {
        let (level, symbol) =
            [("lexical", pick(rng, &LEXICAL)), ("lexical", literal(rng)), ("context-free", pick(rng, &SORTS))]
                [rng.usize(..3)];
        let classes: Vec<&str> = (0..rng.usize(1..4).min(rng.usize(1..4))).map(|_| class(rng)).collect();
        text += &format!("{level} restrictions {symbol} -/- {}\n", classes.join("."));
    }
    for _ in 0..rng.usize(..4) {
        let (high, low) = (rng.choice(&productions).unwrap(), rng.choice(&productions).unwrap());
        text += &format!("context-free priorities {high} {} > {low}\n", pick(rng, &["", "", "<0>", "<0,2>", "."]));
    }
    text
}

/// Operators and rejects that match the same texts, with priorities among all of them.
pub fn ranked_rejects(rng: &mut Rng) -> String {
    let mut productions = vec![r#""a""#, r#""b""#];
    let shapes = [r#"S "+" S"#, r#"S "c""#, r#""+" S"#, "S S", r#""(" S ")""#, r#""+" "a""#, r#""a" "c""#, r#"T "c""#];
    productions.extend(shapes.into_iter().filter(|_| rng.bool()));
    let rejects = [r#""a" "+" T"#, r#""+" "(" T ")""#, r#""+" "b""#, r#"T "+" "b""#, r#"[ab] "c""#, r#""b" "a""#];
    let rejects = rng.choose_multiple(rejects, 2);
    let level = pick(rng, &["context-free", "context-free", "lexical"]);
    let layout = pick(rng, &LAYOUTS[..3]);
    let mut text = format!("module Main exports context-free start-symbols S {layout}\n{level} syntax S -> T\n");
    for (index, symbols) in productions.iter().enumerate() {
        let attribute = pick(rng, &["left,", "right,", "prefer,", "", "", ""]);
        text += &format!("  {symbols} -> S {{{attribute} cons(\"C{index}\")}}\n");
    }
    text.extend(rejects.iter().map(|symbols| format!("  {symbols} -> S {{reject}}\n")));
    for _ in 0..rng.usize(1..5) {
        let low = [pick(rng, &productions), pick(rng, &[&productions[..], &rejects].concat())];
        text +=
            &format!("{level} priorities {} -> S > {{{} -> S  {} -> S}}\n", pick(rng, &productions), low[0], low[1]);
    }
    text
}

/// Operators whose operands are optional, indirect or lists, with any associativity and priorities in any order.
pub fn entangled_operators(rng: &mut Rng) -> String {
    let shapes = [
        r#"S "+" S"#,
        r#"S "+" T"#,
        r#"S S"#,
        r#""b" S"#,
        r#""b" S "c" S"#,
        r#""b" S ("c" S)?"#,
        r#""B"? S "c""#,
        r#"T "c""#,
        r#""B" T+"#,
        r#""B" S T*"#,
        r#"{T "+"}+ "B""#,
        r#""é" {S "c"}*"#,
        r#""(" S ")""#,
    ];
    let count = rng.usize(2..6);
    let productions = rng.choose_multiple(shapes, count);
    let layout = pick(rng, &LAYOUTS[..3]);
    let level = pick(rng, &["context-free", "context-free", "context-free", "lexical"]);
    let wrapper = pick(rng, &["S -> T", r#""c" S -> T {cons("T")}"#, r#"S "b" -> T {cons("T")}"#]);
    let mut text = format!("module Main exports context-free start-symbols S {layout}\n{level} syntax {wrapper}\n");
    text += "  \"a\" -> S {cons(\"A\")}\n";
    for (index, symbols) in productions.iter().enumerate() {
        let attribute =
            pick(rng, &["left,", "right,", "non-assoc,", "non-nested,", "longest-match,", "longest-match,", ""]);
        text += &format!("  {symbols} -> S {{{attribute} cons(\"C{index}\")}}\n");
    }
    for _ in 0..rng.usize(..5) {
        text += &format!("{level} priorities S.C{} > S.C{}\n", rng.usize(..count), rng.usize(..count));
    }
    text
}

/// Few words with many readings: injections, empty phrases and tokens of two lengths, among which preferences, rejects,
/// restrictions and priorities must choose. This is where stacks meet.
pub fn rivals(rng: &mut Rng) -> String {
    let mut text = format!("module Main exports context-free start-symbols S {}\n", pick(rng, &LAYOUTS[1..5]));
    let top = pick(rng, &["A", r#"A "+""#, r#"{A "+"}+"#, r#"(A "+")*"#, r#"A "+" B"#, r#"{A "c"}+ B"#]);
    text += &format!("context-free syntax {top} -> S {{cons(\"S\")}}\n");
    let production = |rng: &mut Rng| {
        let parts = ["A", "B", "B", "C", "C", "E", "E", "X", r#""a""#, r#""a""#, r#""b""#, r#""b"?"#, r#""a ""#];
        let length = [1, 1, 1, 2, 2, 3][rng.usize(..6)];
        let symbols: Vec<&str> = (0..length).map(|_| pick(rng, &parts)).collect();
        format!("{} -> {}", symbols.join(" "), pick(rng, &["A", "A", "B", "C"]))
    };
    let mut productions = ["B -> A", r#""a" -> B"#, r#""a" -> C"#, "-> E"].map(str::to_owned).to_vec();
    productions.extend((0..rng.usize(1..5)).map(|_| production(rng)));
    // A twin reads the same tokens, but ends after the layout, or has a rank below its top.
    for _ in 0..rng.usize(..3) {
        let (symbols, result) = rng.choice(&productions).unwrap().split_once("->").unwrap();
        let twins = [vec![format!("{symbols}E ->{result}")], vec![format!("{symbols}-> D"), format!("D ->{result}")]];
        productions.extend(rng.choice(twins).unwrap());
    }
    for (index, production) in productions.iter().enumerate() {
        let preference = pick(rng, &["prefer,", "avoid,", "", "", ""]);
        let constructor = if rng.u32(..3) == 0 { "plain".to_owned() } else { format!("cons(\"C{index}\")") };
        text += &format!("  {production} {{{preference} {constructor}}}\n");
    }
    text.extend((0..rng.usize(..3)).map(|_| format!("  {} {{reject}}\n", production(rng))));
    text += &format!("lexical syntax {} -> X\n", pick(rng, &["[a]", "[ab]", "[a]+", r"[a] [\ ]?"]));
    for _ in 0..rng.usize(..3) {
        let class = pick(rng, &[r"[\ ]", r"[\ ]", r"[\+]", "[a]", "[b]"]);
        text += &format!("context-free restrictions {} -/- {class}\n", pick(rng, &["A", "B", "C"]));
    }
    for _ in 0..rng.usize(..3) {
        let [high, low] = [(); 2].map(|()| rng.choice(&productions).unwrap());
        text += &format!("context-free priorities {high} > {low}\n");
    }
    text
}

/// Forks that last over phrases in brackets, which have forks of their own; and text that can follow such a phrase.
pub fn nested_forks(rng: &mut Rng) -> String {
    let mut text = format!("module Main exports context-free start-symbols S {}\n", pick(rng, &LAYOUTS[..5]));
    let mut productions = [r#""a" -> S"#, r#""b" -> A"#, r#""b" -> B"#, "-> E"].map(str::to_owned).to_vec();
    let insides = ["S", "S", r#"{S "+"}+"#, r#"{S "+"}*"#, "E S", r#"(S "+")* S"#, "S?", "S E"];
    productions.push(format!(r#""(" {} ")" -> G"#, pick(rng, &insides)));
    productions.extend(rng.choice([r#""é" S -> G"#, r#""(" "a" ")" -> G"#, r#"G "é" S -> G"#]).map(str::to_owned));
    for (head, tail) in [("A", r#""c""#), ("B", r#""B""#), (r#""b""#, r#""c" "c""#)] {
        let middle = pick(rng, &["G", "G", "G", "E G", "G E", "G+", "G? G"]);
        productions.push(format!("{head} {middle} {} -> S", pick(rng, &[tail, tail, tail, tail, ""])));
    }
    text += "context-free syntax\n";
    for (index, production) in productions.iter().enumerate() {
        let preference = pick(rng, &["prefer,", "avoid,", "", "", "", ""]);
        text += &format!("  {production} {{{preference} cons(\"C{index}\")}}\n");
    }
    let extras = [
        r#"context-free syntax "(" ")" -> G {reject}"#,
        r#"context-free syntax B G "c" -> S {reject}"#,
        r#"context-free syntax X -> A {cons("X")} lexical syntax [bc] -> X"#,
        r#"context-free restrictions G -/- [\ ]"#,
        r#"syntax "B" <S-CF> <T-LEX> "B" -> <S-CF> {cons("T")} lexical syntax ~[B]+ -> T"#,
        "",
    ];
    text + pick(rng, &extras)
}
