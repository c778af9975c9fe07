//! The printer, with templates that a user wrote.

use spinney::{Error, Limit, Limits, Printer};
use spinney_build::Grammar;
use spinney_grammars::{lua, python};

use crate::blocks::{self, ast::Exp};

pub fn run() {
    for printer in [blocks::printer(), Grammar::new("sdf/Blocks.sdf3").printer().unwrap()] {
        formats(&printer.with_start("Program").unwrap());
    }
    prints(&blocks::printer().with_width(80));
    assert_eq!(lua::printer().format("local t=f( 1,2 )").unwrap(), "local t = f(1, 2)\n");
    assert_eq!(python::printer().format("if a :\r\n\tb( 1,2 )\r\n").unwrap(), "if a:\r\n    b(1, 2)\r\n");
}

fn formats(printer: &Printer) {
    let text = printer.format("do a :\n     show[ b,c ] { note }\n     show(- d)^e").unwrap();
    assert_eq!(text, "do a:\n  show [b, c] { note }\n  show (-d) ^ e\n");
    assert!(matches!(printer.format("show"), Err(Error::Syntax(_))));
    assert!(matches!(printer.with_start("Absent"), Err(Error::Usage(_))));
    let Err(Error::Limit(error)) = printer.clone().with_limits(Limits::new().output(3)).format("show a") else {
        panic!()
    };
    assert_eq!(error.limit(), Limit::Output);
}

fn prints(printer: &Printer) {
    let power = Exp::power(Exp::power(Exp::name("a"), Exp::name("b")), Exp::minus(Exp::name("c")));
    assert_eq!(printer.print(&power).unwrap(), "(a ^ b) ^ -c");
    let Err(Error::Print(error)) = printer.print(&Exp::name("then")) else { panic!() };
    assert_eq!(error.position(), None);
}
