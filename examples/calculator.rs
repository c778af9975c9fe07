//! Evaluates an expression.
//!
//! `cargo run --example calculator -- "2 * (3 + 4)"`

use spinney_grammars::calc::{self, Exp};

fn evaluate(exp: Exp<'_>) -> Result<f64, String> {
    Ok(match exp {
        Exp::Number(number) => number.text().parse().map_err(|error| format!("{error}"))?,
        Exp::Neg(neg) => -evaluate(neg.operand())?,
        Exp::Pow(pow) => evaluate(pow.base())?.powf(evaluate(pow.exponent())?),
        Exp::Mul(mul) => evaluate(mul.left())? * evaluate(mul.right())?,
        Exp::Div(div) => evaluate(div.left())? / evaluate(div.right())?,
        Exp::Add(add) => evaluate(add.left())? + evaluate(add.right())?,
        Exp::Sub(sub) => evaluate(sub.left())? - evaluate(sub.right())?,
        Exp::Constant(constant) => match constant.name() {
            "pi" => std::f64::consts::PI,
            "e" => std::f64::consts::E,
            name => return Err(format!("unknown constant `{name}` at {:?}", constant.span())),
        },
        Exp::Call(call) => match (call.name(), &call.arguments().map(evaluate).collect::<Result<Vec<_>, _>>()?[..]) {
            ("sqrt", [x]) => x.sqrt(),
            ("max", [first, rest @ ..]) => rest.iter().copied().fold(*first, f64::max),
            (name, arguments) => return Err(format!("no function `{name}` takes {} arguments", arguments.len())),
        },
    })
}

fn calculate(text: &str) -> Result<f64, String> {
    evaluate(calc::parse(text).map_err(|error| error.to_string())?.root())
}

fn main() -> std::process::ExitCode {
    let text = std::env::args().nth(1).unwrap_or_else(|| "1 + 2 * max(3, 4) ^ 2".to_owned());
    calculate(&text)
        .inspect(|value| println!("{text} = {value}"))
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(1, |_| 0)
        .into()
}

#[test]
fn follows_school_priorities() {
    for (text, value) in
        [("1 + 2 * max(3, 4) ^ 2", 33.0), ("-2^2", -4.0), ("2^-1", 0.5), ("2^3^2", 512.0), ("8-(4-2)-1", 5.0)]
    {
        assert_eq!(calculate(text), Ok(value), "{text}");
    }
}
