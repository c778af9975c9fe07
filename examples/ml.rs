//! Runs a program in the ML toy, whose grammar is in SDF3, and prints its value.
//!
//! `cargo run --example ml [FILE]`

use std::error::Error;
use std::fmt;
use std::rc::Rc;

use spinney::Position;
use spinney_grammars::ml::{self, Case, Exp, Pattern};

const SAMPLE: &str = include_str!("../grammars/samples/sample.ml");
/// The interpreter recurses, so it must stop before the stack does.
const DEEPEST: usize = 10_000;
const STACK: usize = 256 << 20;

#[derive(Clone)]
enum Value<'t> {
    Unit,
    Bool(bool),
    Number(i64),
    List(Vec<Value<'t>>),
    Closure(Rc<Closure<'t>>),
    Print,
}

struct Closure<'t> {
    /// The name by which it can call itself.
    name: Option<&'t str>,
    parameter: Pattern<'t>,
    body: Exp<'t>,
    scope: Scope<'t>,
}

/// The variables, innermost first.
#[derive(Clone, Default)]
struct Scope<'t>(Option<Rc<(&'t str, Value<'t>, Scope<'t>)>>);

/// A message, and the offset that it is about.
type Fault = (&'static str, usize);

#[derive(Default)]
struct Machine {
    depth: usize,
    output: String,
}

impl<'t> Scope<'t> {
    fn with(&self, name: &'t str, value: Value<'t>) -> Self {
        Self(Some(Rc::new((name, value, self.clone()))))
    }

    fn get(&self, wanted: &str) -> Option<Value<'t>> {
        let mut bindings = std::iter::successors(self.0.as_deref(), |(_, _, outer)| outer.0.as_deref());
        bindings.find(|(name, ..)| *name == wanted).map(|(_, value, _)| value.clone())
    }

    /// With the pattern's variables, if the value fits it.
    fn matching(&self, pattern: Pattern<'t>, value: &Value<'t>) -> Option<Self> {
        match (pattern, value) {
            (Pattern::Variable(variable), _) => Some(self.with(variable.name(), value.clone())),
            (Pattern::Unit(_), Value::Unit) => Some(self.clone()),
            (Pattern::Number(own), Value::Number(number)) if own.digits().parse() == Ok(*number) => Some(self.clone()),
            (Pattern::List(list), Value::List(items)) if list.items().len() == items.len() => {
                let mut pairs = list.items().zip(items);
                pairs.try_fold(self.clone(), |scope, (pattern, item)| scope.matching(pattern, item))
            }
            (Pattern::Cons(cons), Value::List(items)) => {
                let (head, tail) = items.split_first()?;
                self.matching(cons.head(), head)?.matching(cons.tail(), &Value::List(tail.to_vec()))
            }
            _ => None,
        }
    }

    fn bind(&self, pattern: Pattern<'t>, value: &Value<'t>) -> Result<Self, Fault> {
        self.matching(pattern, value).ok_or(("the value does not fit this pattern", pattern.span().start))
    }
}

impl Machine {
    fn evaluate<'t>(&mut self, exp: Exp<'t>, scope: &Scope<'t>) -> Result<Value<'t>, Fault> {
        if self.depth == DEEPEST {
            return Err(("the program recurses too deeply", exp.span().start));
        }
        self.depth += 1;
        let value = self.step(exp, scope);
        self.depth -= 1;
        value
    }

    fn step<'t>(&mut self, exp: Exp<'t>, scope: &Scope<'t>) -> Result<Value<'t>, Fault> {
        let at = exp.span().start;
        let closure =
            |name, parameter, body| Value::Closure(Rc::new(Closure { name, parameter, body, scope: scope.clone() }));
        let mut arithmetic = |left, operator: fn(i64, i64) -> Option<i64>, right| {
            let result = operator(self.number(left, scope)?, self.number(right, scope)?);
            result.map(Value::Number).ok_or(("the result is no 64-bit integer", at))
        };
        Ok(match exp {
            Exp::Variable(variable) => scope.get(variable.name()).ok_or(("unknown variable", at))?,
            Exp::Number(number) => Value::Number(number.digits().parse().map_err(|_| ("the number is too large", at))?),
            Exp::True(_) => Value::Bool(true),
            Exp::False(_) => Value::Bool(false),
            Exp::Unit(_) => Value::Unit,
            Exp::List(list) => {
                Value::List(list.items().map(|item| self.evaluate(item, scope)).collect::<Result<_, _>>()?)
            }
            Exp::Power(power) => arithmetic(power.left(), |a, b| a.checked_pow(b.try_into().ok()?), power.right())?,
            Exp::Mul(mul) => arithmetic(mul.left(), i64::checked_mul, mul.right())?,
            Exp::Div(div) => arithmetic(div.left(), i64::checked_div, div.right())?,
            Exp::Add(add) => arithmetic(add.left(), i64::checked_add, add.right())?,
            Exp::Sub(sub) => arithmetic(sub.left(), i64::checked_sub, sub.right())?,
            Exp::Minus(minus) => Value::Number(
                self.number(minus.operand(), scope)?.checked_neg().ok_or(("the number is too large", at))?,
            ),
            Exp::Equal(equal) => Value::Bool(self.number(equal.left(), scope)? == self.number(equal.right(), scope)?),
            Exp::Less(less) => Value::Bool(self.number(less.left(), scope)? < self.number(less.right(), scope)?),
            Exp::And(and) => Value::Bool(self.truth(and.left(), scope)? && self.truth(and.right(), scope)?),
            Exp::Or(or) => Value::Bool(self.truth(or.left(), scope)? || self.truth(or.right(), scope)?),
            Exp::Cons(cons) => match (self.evaluate(cons.head(), scope)?, self.evaluate(cons.tail(), scope)?) {
                (head, Value::List(tail)) => Value::List([head].into_iter().chain(tail).collect()),
                _ => return Err(("a list is needed", cons.tail().span().start)),
            },
            Exp::IfElse(choice) if self.truth(choice.condition(), scope)? => self.evaluate(choice.then(), scope)?,
            Exp::IfElse(choice) => self.evaluate(choice.otherwise(), scope)?,
            Exp::If(choice) if self.truth(choice.condition(), scope)? => self.evaluate(choice.then(), scope)?,
            Exp::If(_) => Value::Unit,
            Exp::Fun(fun) => closure(None, fun.parameter(), fun.body()),
            Exp::Let(binding) => {
                let inner = scope.bind(binding.pattern(), &self.evaluate(binding.value(), scope)?)?;
                self.evaluate(binding.body(), &inner)?
            }
            Exp::LetRec(binding) => {
                let function = closure(Some(binding.name()), binding.parameter(), binding.value());
                self.evaluate(binding.body(), &scope.with(binding.name(), function))?
            }
            Exp::Match(choice) => {
                let value = self.evaluate(choice.subject(), scope)?;
                let fit = |Case::Case(case): Case<'t>| Some((case.body(), scope.matching(case.pattern(), &value)?));
                let (body, inner) = choice.cases().into_iter().find_map(fit).ok_or(("no case fits", at))?;
                self.evaluate(body, &inner)?
            }
            Exp::Apply(apply) => {
                let function = self.evaluate(apply.function(), scope)?;
                let argument = self.evaluate(apply.argument(), scope)?;
                self.call(&function, &argument, at)?
            }
        })
    }

    fn call<'t>(&mut self, function: &Value<'t>, argument: &Value<'t>, at: usize) -> Result<Value<'t>, Fault> {
        match function {
            Value::Closure(closure) => {
                let Closure { name, parameter, body, scope } = &**closure;
                let scope = name.map_or_else(|| scope.clone(), |name| scope.with(name, function.clone()));
                self.evaluate(*body, &scope.bind(*parameter, argument)?)
            }
            Value::Print => {
                self.output += &format!("{argument}\n");
                Ok(Value::Unit)
            }
            _ => Err(("a function is needed", at)),
        }
    }

    fn number<'t>(&mut self, exp: Exp<'t>, scope: &Scope<'t>) -> Result<i64, Fault> {
        match self.evaluate(exp, scope)? {
            Value::Number(number) => Ok(number),
            _ => Err(("a number is needed", exp.span().start)),
        }
    }

    fn truth<'t>(&mut self, exp: Exp<'t>, scope: &Scope<'t>) -> Result<bool, Fault> {
        match self.evaluate(exp, scope)? {
            Value::Bool(truth) => Ok(truth),
            _ => Err(("true or false is needed", exp.span().start)),
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unit => f.write_str("()"),
            Self::Bool(truth) => truth.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::List(items) => {
                write!(f, "[{}]", items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
            }
            Self::Closure(_) | Self::Print => f.write_str("<function>"),
        }
    }
}

/// What the program prints, and then its value.
fn interpret(text: &str) -> Result<String, Box<dyn Error>> {
    let tree = ml::parse(text)?;
    let run = || {
        let mut machine = Machine::default();
        let value = machine.evaluate(tree.root(), &Scope::default().with("print", Value::Print))?;
        Ok(format!("{}{value}\n", machine.output))
    };
    let result: Result<String, Fault> = std::thread::scope(|threads| {
        let thread = std::thread::Builder::new().stack_size(STACK).spawn_scoped(threads, run)?;
        thread.join().map_err(|_| std::io::Error::other("the interpreter failed"))
    })?;
    Ok(result.map_err(|(message, at)| format!("{}: {message}", Position::of(text, at)))?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let bytes = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read)?;
    print!("{}", interpret(spinney::decode(&bytes, None)?.text())?);
    Ok(())
}

#[test]
fn runs_programs_and_places_their_faults() {
    assert_eq!(interpret(SAMPLE).unwrap(), "[-1, 3, 5, 8]\n99\n");
    assert_eq!(interpret("1 + if 2 < 1 then 10 else -2 ^ 2 * 3").unwrap(), "-11\n");
    assert_eq!(interpret("1 +\n 2 / 0").unwrap_err().to_string(), "2:2: the result is no 64-bit integer");
    assert!(interpret("let rec f x = f x in f 1").unwrap_err().to_string().ends_with("recurses too deeply"));
}
