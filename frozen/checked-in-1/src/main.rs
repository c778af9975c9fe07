//! Uses all of `spinney::generated::v1`, through modules that were made by:
//!
//! ```sh
//! spinney generate sdf/Orders.sdf3 -o src --ast-with-serde
//! spinney generate sdf/Pairs.sdf -o src --ast --external-lexer
//! spinney generate sdf/Pairs.sdf -o src --engine gll --name pairs_gll
//! ```

mod orders;
mod pairs;
mod pairs_gll;

use orders::ast::visit::Visit;
use orders::{amount, ast, Amount, Order, Unit};
use spinney::{Lexeme, Token};

const SHEET: &str = "buy ! tea = (a + #) + b;\nrank a < b <= #;\ngrade a : 1 b : 2;\nnote n;\nhalt now;";

fn main() {
    views();
    owned();
    serialised();
    other_engines();
    println!("checked-in-1: all is as it was");
}

fn views() {
    let tree = orders::parse_sheet(SHEET).unwrap();
    let orders::Sheet::Sheet(sheet) = tree.root();
    let all: Vec<Order<'_>> = sheet.orders().collect();
    let [Order::Buy(buy), Order::Rank(rank), Order::Grade(grade), Order::Note(note), Order::Stop(stop)] = all[..]
    else {
        panic!("{all:?}")
    };
    assert_eq!((buy.is_urgent(), buy.r#type(), buy.type_span()), (Some("!"), "tea", 6..9));
    let Some(Amount::Sum(sum)) = buy.amount() else { panic!() };
    assert_eq!(sum.left().text(), "a + #");
    assert!(matches!(sum.right(), Amount::Unit(Unit::Named(unit)) if unit.name() == "b"));
    assert_eq!(Amount::cast(sum.node()), Some(Amount::Sum(sum)));
    assert_eq!(tree.root_node().descendants::<amount::Sum<'_>>().count(), 2);
    assert_eq!(rank.amounts().len(), 3);
    assert_eq!(grade.marks().collect::<Vec<_>>(), [("a", '1'), ("b", '2')]);
    assert_eq!((note.text(), stop.text()), ("n", "halt now;"));

    assert_eq!(orders::parse("a + #").unwrap().to_aterm(), r#"Sum(Named("a"),Lot())"#);
    assert_eq!(orders::parse_amount("a +").unwrap_err().position().unwrap().column(), 4);
    assert_eq!(orders::sheet_parser().parse_recovering("stop stop;").unwrap().errors().len(), 1);
}

fn owned() {
    struct Names(String);
    impl<'ast> Visit<'ast> for Names {
        fn visit_identifier(&mut self, token: &'ast Lexeme) {
            self.0 += token;
        }
    }
    let sheet = ast::parse_sheet(SHEET).unwrap();
    let mut names = Names(String::new());
    names.visit_sheet(&sheet);
    assert_eq!(names.0, "teaabababn");
    assert_eq!(sheet.orders[3], ast::Order::note("n"));
    assert_eq!(sheet.orders[4].span().range(), SHEET.len() - 9..SHEET.len());
    assert_eq!(orders::parse_sheet(SHEET).unwrap().root().to_ast().unwrap(), sheet);
    assert!(orders::parse_sheet(SHEET).unwrap().root().to_ast_within(3).is_err());

    let lot = || ast::Amount::from(ast::Unit::lot());
    assert_eq!(
        orders::printer().print(&ast::Amount::sum(lot(), ast::Amount::sum(lot(), lot()))).unwrap().trim(),
        "# + (# + #)"
    );
    assert_eq!(ast::parse_sheet(&orders::printer().print(&sheet).unwrap()).unwrap(), sheet);
    assert_eq!(orders::printer().format("note   n ;stop;").unwrap(), "note n;\nstop;\n");
}

fn serialised() {
    let sheet = ast::parse_sheet("buy tea = #;").unwrap();
    let json = r#"{"orders":[{"Buy":{"is_urgent":false,"type":"tea","amount":{"Unit":{"Lot":{"span":[10,11]}}},"span":[0,12]}}],"span":[0,12]}"#;
    assert_eq!(serde_json::to_string(&sheet).unwrap(), json);
    let sheet = ast::parse_sheet(SHEET).unwrap();
    assert_eq!(serde_json::from_str::<ast::Sheet>(&serde_json::to_string(&sheet).unwrap()).unwrap(), sheet);
}

fn other_engines() {
    use pairs::TokenKind::{Comma, Word};
    let tokens = [Token::new(Word, 0..1), Token::new(Comma, 1..2), Token::new(Word, 2..3)];
    assert_eq!(pairs::ast::parse("a,b", tokens).unwrap(), pairs::ast::Pair::new("a", "b"));
    assert_eq!(pairs::TokenKind::of(pairs::parser().token_kind(",").unwrap()), Some(Comma));
    assert_eq!(pairs_gll::parse("a,b").unwrap().to_aterm(), r#"Pair("a","b")"#);
}
