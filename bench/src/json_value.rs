//! The tree that the LALRPOP peers build. It borrows its text, as ours does.

#[allow(dead_code, reason = "it is built to be timed")]
pub enum Value<'input> {
    Object(Vec<(&'input str, Value<'input>)>),
    Array(Vec<Value<'input>>),
    String(&'input str),
    Number(&'input str),
    Bool(bool),
    Null,
}
