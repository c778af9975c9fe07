//! Works out the constant arithmetic of a program in the ML toy, on its owned syntax tree, and prints the program.
//!
//! `cargo run --example ml_fold [FILE]`

use std::error::Error;

use spinney_grammars::ml::ast::visit_mut::{self, VisitMut};
use spinney_grammars::ml::{self, ast::Exp};

const SAMPLE: &str = "let area = fun r -> (1 + 2) * (r ^ (4 / 2)) in area (2 - 7) * (area 1 + 2 * 3)";

/// The toy has no negative numerals.
fn value(exp: &Exp) -> Option<i64> {
    match exp {
        Exp::Number { digits, .. } => digits.parse().ok(),
        Exp::Minus { operand, .. } => value(operand)?.checked_neg(),
        _ => None,
    }
}

fn numeral(value: i64) -> Exp {
    let digits = Exp::number(value.unsigned_abs().to_string());
    if value < 0 { Exp::minus(digits) } else { digits }
}

/// What overflows or divides by zero is left for the program to fail at.
fn fold(exp: &Exp) -> Option<i64> {
    match exp {
        Exp::Add { left, right, .. } => value(left)?.checked_add(value(right)?),
        Exp::Sub { left, right, .. } => value(left)?.checked_sub(value(right)?),
        Exp::Mul { left, right, .. } => value(left)?.checked_mul(value(right)?),
        Exp::Div { left, right, .. } => value(left)?.checked_div(value(right)?),
        Exp::Power { left, right, .. } => value(left)?.checked_pow(value(right)?.try_into().ok()?),
        _ => value(exp),
    }
}

struct Folder;

impl VisitMut for Folder {
    fn visit_exp_mut(&mut self, exp: &mut Exp) {
        visit_mut::visit_exp_mut(self, exp);
        if let Some(value) = fold(exp).filter(|&value| value != i64::MIN) {
            *exp = numeral(value);
        }
    }
}

fn simplify(text: &str) -> Result<String, spinney::Error> {
    let mut program = ml::ast::parse(text)?;
    Folder.visit_exp_mut(&mut program);
    ml::printer().print(&program)
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = std::env::args_os().nth(1).map_or(Ok(SAMPLE.to_owned()), std::fs::read_to_string)?;
    println!("{}", simplify(&text)?);
    Ok(())
}

#[test]
fn constants_are_folded_and_brackets_follow() {
    assert_eq!(simplify(SAMPLE).unwrap(), "let area = fun r -> 3 * r ^ 2 in\narea (-5) * (area 1 + 6)");
    assert_eq!(simplify("(1 - 3) ^ x + 1 / (2 - 2)").unwrap(), "(-2) ^ x + 1 / 0");
}
