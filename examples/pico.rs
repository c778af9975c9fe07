//! Runs a Pico program.
//!
//! `cargo run --example pico [FILE]`

use std::collections::HashMap;
use std::error::Error;

use spinney::{List, Position};
use spinney_grammars::pico::{self, Declaration, Exp, Program, Statement, Type};

const SAMPLE: &str = include_str!("../grammars/samples/sample.pico");

#[derive(Clone)]
enum Value {
    Natural(u64),
    Text(String),
}

/// A message, and the offset that it is about.
type Fault = (&'static str, usize);

#[derive(Default)]
struct Machine<'t> {
    variables: HashMap<&'t str, Value>,
    output: String,
}

impl<'t> Machine<'t> {
    fn run(&mut self, block: List<'t, Statement<'t>>) -> Result<(), Fault> {
        block.into_iter().try_for_each(|statement| self.execute(statement))
    }

    fn execute(&mut self, statement: Statement<'t>) -> Result<(), Fault> {
        match statement {
            Statement::Assign(assign) => {
                let value = self.evaluate(assign.value())?;
                let variable =
                    self.variables.get_mut(assign.name()).ok_or(("undeclared variable", assign.span().start))?;
                if std::mem::discriminant(variable) != std::mem::discriminant(&value) {
                    return Err(("the variable has another type", assign.value().span().start));
                }
                *variable = value;
            }
            Statement::Print(print) => self.output += &(self.text(print.value())? + "\n"),
            Statement::If(choice) if self.natural(choice.condition())? != 0 => self.run(choice.then())?,
            Statement::If(choice) => choice.otherwise().map_or(Ok(()), |block| self.run(block))?,
            Statement::While(repeat) => {
                while self.natural(repeat.condition())? != 0 {
                    self.run(repeat.body())?;
                }
            }
        }
        Ok(())
    }

    fn evaluate(&self, exp: Exp<'t>) -> Result<Value, Fault> {
        let checked =
            |number: Option<u64>| number.map(Value::Natural).ok_or(("the number is too large", exp.span().start));
        match exp {
            Exp::Variable(variable) => {
                self.variables.get(variable.name()).cloned().ok_or(("undeclared variable", exp.span().start))
            }
            Exp::Natural(natural) => checked(natural.digits().parse().ok()),
            Exp::String(string) => Ok(Value::Text(unquote(string.quoted()))),
            Exp::Mul(mul) => checked(self.natural(mul.left())?.checked_mul(self.natural(mul.right())?)),
            Exp::Add(add) => checked(self.natural(add.left())?.checked_add(self.natural(add.right())?)),
            Exp::Sub(sub) => Ok(Value::Natural(self.natural(sub.left())?.saturating_sub(self.natural(sub.right())?))),
            Exp::Concat(concat) => Ok(Value::Text(self.text(concat.left())? + &self.text(concat.right())?)),
        }
    }

    fn natural(&self, exp: Exp<'t>) -> Result<u64, Fault> {
        match self.evaluate(exp)? {
            Value::Natural(number) => Ok(number),
            Value::Text(_) => Err(("a number is needed", exp.span().start)),
        }
    }

    fn text(&self, exp: Exp<'t>) -> Result<String, Fault> {
        Ok(match self.evaluate(exp)? {
            Value::Natural(number) => number.to_string(),
            Value::Text(text) => text,
        })
    }
}

fn unquote(quoted: &str) -> String {
    let mut characters = quoted[1..quoted.len() - 1].chars();
    std::iter::from_fn(|| characters.next().and_then(|c| if c == '\\' { characters.next() } else { Some(c) })).collect()
}

fn interpret(text: &str) -> Result<String, Box<dyn Error>> {
    let tree = pico::parse(text)?;
    let Program::Program(program) = tree.root();
    let mut machine = Machine::default();
    for Declaration::Declaration(declaration) in program.declarations() {
        let value = match declaration.r#type() {
            Type::Natural(_) => Value::Natural(0),
            Type::String(_) => Value::Text(String::new()),
        };
        machine.variables.insert(declaration.name(), value);
    }
    machine.run(program.body()).map_err(|(message, at)| format!("{}: {message}", Position::of(text, at)))?;
    Ok(machine.output)
}

fn main() -> Result<(), Box<dyn Error>> {
    let bytes = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read)?;
    print!("{}", interpret(spinney::decode(&bytes, None)?.text())?);
    Ok(())
}

#[test]
fn runs_programs_and_places_their_faults() {
    assert_eq!(interpret(SAMPLE).unwrap(), "façade: 3628800\n");
    assert_eq!(interpret("begin declare;\n print x end").unwrap_err().to_string(), "2:8: undeclared variable");
}
