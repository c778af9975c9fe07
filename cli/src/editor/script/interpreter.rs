//! Follows a build script from `main`, knowing only texts, lists and grammars.
//!
//! It goes through variables, constants, the script's own functions, and loops over lists. It takes every branch of an
//! `if` or a `match`, one after the other. All else has the value `Unknown`.

use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;

use syn::punctuated::Punctuated;
use syn::{Block, Expr, ExprCall, ExprMethodCall, FnArg, Item, ItemFn, Lit, Macro, Pat, Stmt, Token};

use super::Recipe;

/// These bound the work on a script that loops or recurses.
const MOST_STEPS: usize = 10_000;
const MOST_CALLS: usize = 16;
const LONGEST_TEXT: usize = 1 << 16;

/// What changes only the type of a value.
const CONVERSIONS: [&str; 14] = [
    "as_path",
    "as_str",
    "clone",
    "copied",
    "display",
    "expect",
    "into",
    "into_iter",
    "iter",
    "to_owned",
    "to_path_buf",
    "to_str",
    "to_string",
    "unwrap",
];

#[derive(Clone)]
enum Value {
    /// Also a number, a path, or the name of a variant.
    Text(String),
    /// Also a tuple.
    List(Rc<[Value]>),
    Grammar(Recipe),
    Unknown,
}

impl Value {
    fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// What is no known list counts as one unknown item.
    fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[Self::Unknown] }
    }

    fn of(text: Option<String>) -> Self {
        text.filter(|text| text.len() <= LONGEST_TEXT).map_or(Self::Unknown, Self::Text)
    }
}

struct Interpreter<'a> {
    /// That of the crate, in which the script runs.
    folder: &'a Path,
    functions: BTreeMap<String, &'a ItemFn>,
    /// The innermost comes last.
    variables: Vec<(String, Value)>,
    steps: usize,
    calls: usize,
    /// The grammars that have been built, or put to any other use.
    used: Vec<Recipe>,
}

pub(super) fn recipes(text: &str, folder: &Path) -> Vec<Recipe> {
    let Ok(file) = syn::parse_file(text) else { return Vec::new() };
    let functions = file.items.iter().filter_map(|item| if let Item::Fn(own) = item { Some(own) } else { None });
    let functions = functions.map(|function| (function.sig.ident.to_string(), function)).collect();
    let mut interpreter =
        Interpreter { folder, functions, variables: Vec::new(), steps: 0, calls: 0, used: Vec::new() };
    file.items.iter().for_each(|item| interpreter.item(item));
    interpreter.run("main", Vec::new());
    interpreter.used
}

impl Interpreter<'_> {
    fn item(&mut self, item: &Item) {
        let (name, exp) = match item {
            Item::Const(own) => (&own.ident, &own.expr),
            Item::Static(own) => (&own.ident, &own.expr),
            _ => return,
        };
        let value = self.value(exp);
        self.variables.push((name.to_string(), value));
    }

    fn run(&mut self, name: &str, arguments: Vec<Value>) -> Value {
        let Some(&function) = self.functions.get(name).filter(|_| self.calls < MOST_CALLS) else {
            return Value::Unknown;
        };
        let outer = self.variables.len();
        for (parameter, argument) in function.sig.inputs.iter().zip(arguments) {
            if let FnArg::Typed(parameter) = parameter {
                self.bind(&parameter.pat, argument);
            }
        }
        self.calls += 1;
        let result = self.block(&function.block);
        self.calls -= 1;
        self.variables.truncate(outer);
        result
    }

    fn block(&mut self, block: &Block) -> Value {
        let outer = self.variables.len();
        let mut last = Value::Unknown;
        for statement in &block.stmts {
            last = Value::Unknown;
            match statement {
                Stmt::Local(local) => {
                    let value = local.init.as_ref().map_or(Value::Unknown, |init| self.value(&init.expr));
                    self.bind(&local.pat, value);
                }
                Stmt::Item(item) => self.item(item),
                Stmt::Expr(exp, _) => last = self.value(exp),
                Stmt::Macro(_) => {}
            }
        }
        self.variables.truncate(outer);
        last
    }

    fn bind(&mut self, pattern: &Pat, value: Value) {
        match pattern {
            Pat::Ident(own) => self.variables.push((own.ident.to_string(), value)),
            Pat::Type(own) => self.bind(&own.pat, value),
            Pat::Reference(own) => self.bind(&own.pat, value),
            Pat::Tuple(own) => {
                for (index, pattern) in own.elems.iter().enumerate() {
                    self.bind(pattern, value.items().get(index).cloned().unwrap_or(Value::Unknown));
                }
            }
            _ => {}
        }
    }

    fn variable(&mut self, name: &str) -> Option<&mut Value> {
        self.variables.iter_mut().rfind(|(own, _)| own == name).map(|(_, value)| value)
    }

    fn values<'e>(&mut self, exps: impl IntoIterator<Item = &'e Expr>) -> Vec<Value> {
        exps.into_iter().map(|exp| self.value(exp)).collect()
    }

    fn value(&mut self, exp: &Expr) -> Value {
        self.steps += 1;
        match exp {
            _ if self.steps > MOST_STEPS => Value::Unknown,
            Expr::Lit(own) => match &own.lit {
                Lit::Str(text) => Value::Text(text.value()),
                Lit::Int(number) => Value::Text(number.base10_digits().to_owned()),
                _ => Value::Unknown,
            },
            Expr::Path(own) => match last_words(&own.path) {
                (None, name) => self.variable(&name).map_or(Value::Unknown, |value| value.clone()),
                (Some(ty), name) if ["Engine", "Lexer", "Lookahead", "Priorities"].contains(&&*ty) => Value::Text(name),
                _ => Value::Unknown,
            },
            Expr::Array(own) => Value::List(self.values(&own.elems).into()),
            Expr::Tuple(own) => Value::List(self.values(&own.elems).into()),
            Expr::Paren(own) => self.value(&own.expr),
            Expr::Reference(own) => self.value(&own.expr),
            Expr::Try(own) => self.value(&own.expr),
            Expr::Block(own) => self.block(&own.block),
            Expr::Call(own) => self.call(own),
            Expr::MethodCall(own) => self.method(own),
            Expr::Macro(own) => self.expand(&own.mac),
            _ => {
                self.follow(exp);
                Value::Unknown
            }
        }
    }

    /// Goes through an expression that counts only for what it does.
    fn follow(&mut self, exp: &Expr) {
        match exp {
            Expr::Assign(own) => {
                let value = self.value(&own.right);
                if let Expr::Path(target) = &*own.left
                    && let Some(variable) = self.variable(&last_words(&target.path).1)
                {
                    *variable = value;
                }
            }
            Expr::ForLoop(own) => {
                let list = self.value(&own.expr);
                let outer = self.variables.len();
                for item in list.items() {
                    self.bind(&own.pat, item.clone());
                    self.block(&own.body);
                    self.variables.truncate(outer);
                }
            }
            Expr::If(own) => {
                self.value(&own.cond);
                self.block(&own.then_branch);
                self.values(own.else_branch.iter().map(|(_, otherwise)| &**otherwise));
            }
            Expr::Match(own) => _ = self.values([&*own.expr].into_iter().chain(own.arms.iter().map(|arm| &*arm.body))),
            Expr::Let(own) => _ = self.value(&own.expr),
            Expr::Return(own) => _ = self.values(own.expr.as_deref()),
            _ => {}
        }
    }

    fn call(&mut self, call: &ExprCall) -> Value {
        let arguments = self.values(&call.args);
        let Expr::Path(function) = &*call.func else { return Value::Unknown };
        let (owner, name) = last_words(&function.path);
        let text = arguments.first().and_then(Value::text);
        match (owner.as_deref(), &*name, text) {
            (Some("Grammar"), "new", Some(path)) => {
                Value::Grammar(Recipe { file: self.folder.join(path), ..Recipe::default() })
            }
            (Some("Path" | "PathBuf" | "String"), "new" | "from", Some(text)) => Value::Text(text.to_owned()),
            (_, "var" | "var_os", Some(variable)) => self.environment(variable),
            (None, _, _) => self.run(&name, arguments),
            _ => Value::Unknown,
        }
    }

    fn method(&mut self, call: &ExprMethodCall) -> Value {
        let receiver = self.value(&call.receiver);
        let arguments = self.values(&call.args);
        let text = arguments.first().and_then(Value::text);
        match (receiver, &*call.method.to_string()) {
            (Value::Grammar(mut recipe), method) => {
                if recipe.call(method, text, self.folder) {
                    return Value::Grammar(recipe);
                }
                self.used.push(recipe);
                Value::Unknown
            }
            (Value::Text(path), "join") => {
                Value::of(text.map(|inner| Path::new(&path).join(inner).display().to_string()))
            }
            (value, method) if CONVERSIONS.contains(&method) => value,
            _ => Value::Unknown,
        }
    }

    fn expand(&mut self, call: &Macro) -> Value {
        let Ok(exps) = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated) else {
            return Value::Unknown;
        };
        let arguments = self.values(&exps);
        let texts: Option<Vec<&str>> = arguments.iter().map(Value::text).collect();
        match (&*last_words(&call.path).1, texts.as_deref()) {
            ("vec", _) => Value::List(arguments.into()),
            ("concat", Some(texts)) => Value::of(Some(texts.concat())),
            ("env", Some([variable])) => self.environment(variable),
            ("format", Some([template, texts @ ..])) => Value::of(self.format(template, texts)),
            _ => Value::Unknown,
        }
    }

    /// It knows `{}` and `{name}`.
    fn format(&mut self, template: &str, arguments: &[&str]) -> Option<String> {
        let mut arguments = arguments.iter().copied();
        let mut pieces = template.split('{');
        let mut text = pieces.next()?.to_owned();
        for piece in pieces {
            let (name, rest) = piece.split_once('}')?;
            text += if name.is_empty() { arguments.next()? } else { self.variable(name)?.text()? };
            text += rest;
        }
        Some(text)
    }

    fn environment(&self, variable: &str) -> Value {
        Value::of((variable == "CARGO_MANIFEST_DIR").then(|| self.folder.display().to_string()))
    }
}

/// `spinney_build::Grammar::new` gives `Grammar` and `new`.
fn last_words(path: &syn::Path) -> (Option<String>, String) {
    let mut words = path.segments.iter().rev().map(|segment| segment.ident.to_string());
    let last = words.next().unwrap_or_default();
    (words.next(), last)
}
