//! Uses all of `spinney::generated::v2`, through modules that were made by:
//!
//! ```sh
//! spinney generate grammars/Notes.g4 -o src --ast-with-serde
//! spinney generate grammars/net.abnf -o src --ast
//! ```

mod net;
mod notes;

use notes::ast::visit::Visit;
use notes::{ast, Entry, NoteItem, Sum};
use spinney::Lexeme;

const SHEET: &str = r#"LOUD mix(1 + 2 cups * 3, 4) [a [b [c [d [e [f]]]]]] rest() "x\"y{5 - 6}z""#;

fn main() {
    views();
    owned();
    abnf();
    println!("checked-in-2: all is as it was");
}

fn views() {
    let tree = notes::parse(SHEET).unwrap();
    let entries: Vec<Entry<'_>> = tree.root().entries().collect();
    let [Entry::Call(mix), Entry::Call(rest), Entry::Note(note)] = entries[..] else { panic!("{entries:?}") };
    assert_eq!((mix.loud(), mix.name(), mix.name_span(), mix.args().len()), (true, "mix", 5..8, 2));
    assert_eq!((rest.loud(), rest.args().len()), (false, 0));
    let Some(Sum::Binary(plus)) = mix.args().next() else { panic!("no sum") };
    assert_eq!((plus.sum1().text(), plus.op(), plus.sum2().text()), ("1", "+", "2 cups * 3"));
    let units: Vec<Option<&str>> = plus.node().descendants::<notes::sum::Amount<'_>>().map(|own| own.unit()).collect();
    assert_eq!(units, [None, Some("cups"), None]);
    let items: Vec<NoteItem<'_>> = note.items().collect();
    let [NoteItem::Text(x), NoteItem::Text(y), NoteItem::Hole(hole), NoteItem::Text(_)] = items[..] else {
        panic!("{items:?}")
    };
    assert_eq!((x.text(), y.text(), hole.sum().text()), ("x", r#"\"y"#, "5 - 6"));
    assert_eq!(tree.comments().map(|comment| comment.span()).collect::<Vec<_>>(), [const { 28..51 }]);
}

struct Words(Vec<String>);

impl Visit<'_> for Words {
    fn visit_word(&mut self, word: &Lexeme) {
        self.0.push(word.to_string());
    }
}

fn owned() {
    let sheet = ast::parse(SHEET).unwrap();
    assert_eq!(sheet.entries[1], ast::Call::new(false, "rest", vec![]).into());
    assert_eq!(sheet.entries[1].span().range(), 52..58);
    let mut words = Words(Vec::new());
    words.visit_sheet(&sheet);
    assert_eq!(words.0, ["mix", "cups", "rest"]);
    let json = serde_json::to_string(&ast::parse("f(1 g)").unwrap()).unwrap();
    let call = r#"{"loud":false,"name":"f","args":[{"Amount":{"number":"1","unit":"g","span":[2,5]}}],"span":[0,6]}"#;
    assert_eq!(json, format!(r#"{{"entries":[{{"Call":{call}}}],"span":[0,6]}}"#));
    assert_eq!(serde_json::from_str::<ast::Sheet>(&serde_json::to_string(&sheet).unwrap()).unwrap(), sheet);
}

fn abnf() {
    let tree = net::parse("10.0.0.1:80?ON, off").unwrap();
    assert!(matches!(tree.root().host(), net::Host::Quad(_)));
    assert_eq!(tree.root().port().map(|port| port.span()), Some(9..11));
    assert_eq!(tree.root().flags().map(|flag| flag.text()).collect::<Vec<_>>(), ["ON", "off"]);
    assert_eq!(net::parser().parse_forest("10.0.0.1").unwrap().trees().count(), 2);
    assert_eq!(net::ast::parse("a.b:1").unwrap().port.unwrap().digits, "1");
}
