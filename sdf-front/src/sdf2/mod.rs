//! Reads SDF2: modules, sections, productions and priorities. Symbols are in `symbols`.

mod symbols;

use pest::Parser as _;

use crate::ast::{
    Alias, Associativity, Attribute, Group, Import, Level, Module, Priority, Production, Restriction, Sections, Symbol,
    Term,
};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::escape::{Escapes, Written};
use crate::nesting;
use crate::source::{FileId, Span};
use crate::syntax_error::syntax_error;

#[derive(pest_derive::Parser)]
#[grammar = "sdf2/sdf2.pest"]
#[grammar = "escapes.pest"]
struct Grammar;

type Pair<'text> = pest::iterators::Pair<'text, Rule>;
type Result<T> = std::result::Result<T, Diagnostic>;

pub(crate) fn read(file: FileId, text: &str, warnings: &mut Diagnostics) -> Result<Vec<Module>> {
    nesting::check(file, text)?;
    let pairs = Grammar::parse(Rule::file, text).map_err(|error| syntax_error(file, text, &error, describe))?;
    let reader = Reader { file, escapes: Escapes::default() };
    let modules = pairs.filter(|pair| pair.as_rule() == Rule::module).map(|pair| reader.module(pair));
    let modules = modules.collect::<Result<_>>()?;
    warnings.extend(reader.escapes.into_diagnostics());
    Ok(modules)
}

/// The tokens of a symbol, as `` `…` `` cuts them.
pub fn tokens(symbol: &Term) -> Vec<String> {
    let lifted = format!("`{symbol}`");
    match Grammar::parse(Rule::lifted, &lifted) {
        Ok(pairs) => pairs.flat_map(Pair::into_inner).map(|token| token.as_str().to_owned()).collect(),
        Err(_) => vec![symbol.to_string()],
    }
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::module | Rule::MODULE => "`module`",
        Rule::exports | Rule::EXPORTS => "`exports`",
        Rule::module_name | Rule::import => "a module name",
        Rule::leveled | Rule::sorts | Rule::level => "a section",
        Rule::syntax | Rule::SYNTAX => "`syntax`",
        Rule::priorities => "`priorities`",
        Rule::restrictions => "`restrictions`",
        Rule::starts => "`start-symbols`",
        Rule::production | Rule::group | Rule::priority => "a production",
        Rule::symbol | Rule::product | Rule::operand => "a symbol",
        Rule::attribute => "an attribute",
        Rule::range | Rule::character => "a character",
        Rule::simple_class | Rule::lookaheads | Rule::lookahead => "a character class",
        Rule::ARROW => "`->`",
        Rule::DOUBLE_ARROW => "`=>`",
        Rule::NOT_FOLLOWED => "`-/-`",
        Rule::CLOSE_ROUND => "`)`",
        Rule::CLOSE_SQUARE => "`]`",
        Rule::CLOSE_BRACE => "`}`",
        Rule::CLOSE_ANGLE => "`>`",
        _ => return None,
    })
}

/// The children of a pair that are of one rule.
fn all(pair: Pair<'_>, rule: Rule) -> impl Iterator<Item = Pair<'_>> {
    pair.into_inner().filter(move |inner| inner.as_rule() == rule)
}

struct Reader {
    file: FileId,
    escapes: Escapes,
}

impl Reader {
    fn span(&self, pair: &Pair<'_>) -> Span {
        // A rule that ends in an optional part has passed the comments after it, so its last child says where it ends.
        let last =
            pair.clone().into_inner().next_back().filter(|_| !matches!(pair.as_rule(), Rule::attribute | Rule::lifted));
        let own = Span::of(self.file, pair);
        Span { end: last.map_or(own.end, |last| self.span(&last).end), ..own }
    }

    fn module(&self, pair: Pair<'_>) -> Result<Module> {
        let mut module = Module::default();
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::module_name => (module.name, module.span) = (part.as_str().to_owned(), self.span(&part)),
                Rule::arguments => module.parameters = self.terms(part)?,
                Rule::imports => self.section(part, Level::Kernel, &mut module.exports)?,
                Rule::exports => {
                    part.into_inner().try_for_each(|s| self.section(s, Level::Kernel, &mut module.exports))?
                }
                Rule::hiddens => {
                    part.into_inner().try_for_each(|s| self.section(s, Level::Kernel, &mut module.hiddens))?
                }
                _ => {}
            }
        }
        Ok(module)
    }

    fn section(&self, pair: Pair<'_>, mut level: Level, out: &mut Sections) -> Result<()> {
        let outer = pair.as_rule();
        for part in pair.into_inner() {
            match (outer, part.as_rule()) {
                (_, Rule::level) => {
                    level = if part.as_str() == "lexical" { Level::Lexical } else { Level::ContextFree }
                }
                (Rule::leveled, _) => self.section(part, level, out)?,
                (Rule::sorts, Rule::symbol) => out.sorts.push(self.symbol(part)?),
                (Rule::starts, Rule::symbol) => out.starts.push((level, self.symbol(part)?)),
                (Rule::variables, Rule::production) => out.variables.push((level, self.production(part)?)),
                (_, Rule::production) => out.productions.push((level, self.production(part)?)),
                (_, Rule::import) => out.imports.push(self.import(part)?),
                (_, Rule::priority) => {
                    out.priorities.extend(self.priority(part)?.into_iter().map(|priority| (level, priority)))
                }
                (_, Rule::alias) => {
                    let mut sides = self.symbols(part)?.into_iter();
                    out.aliases
                        .extend(sides.next().zip(sides.next()).map(|(from, name)| Alias { meaning: from.term, name }));
                }
                (_, Rule::restriction) => {
                    let symbols = self.symbols(part.clone())?;
                    for lookaheads in all(part, Rule::lookaheads) {
                        let lookaheads = self.lookaheads(lookaheads)?;
                        out.restrictions.push((level, Restriction { symbols: symbols.clone(), lookaheads }));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn import(&self, pair: Pair<'_>) -> Result<Import> {
        let (span, module) = (self.span(&pair), String::new());
        let mut import =
            Import { module, arguments: Vec::new(), renamings: Vec::new(), production_renamings: Vec::new(), span };
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::module_name => import.module = part.as_str().to_owned(),
                Rule::arguments => import.arguments = self.terms(part)?,
                _ => {
                    for renaming in all(part, Rule::renaming) {
                        let mut terms = self.terms(renaming.clone())?.into_iter();
                        import.renamings.extend(terms.next().zip(terms.next()));
                        let mut productions = self.productions(renaming)?.into_iter();
                        import.production_renamings.extend(productions.next().zip(productions.next()));
                    }
                }
            }
        }
        Ok(import)
    }

    fn productions(&self, pair: Pair<'_>) -> Result<Vec<Production>> {
        all(pair, Rule::production).map(|production| self.production(production)).collect()
    }

    fn production(&self, pair: Pair<'_>) -> Result<Production> {
        let span = self.span(&pair);
        let (mut symbols, mut attributes) = (Vec::new(), Vec::new());
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::prefix => symbols = self.prefix(part)?,
                Rule::symbol => symbols.push(self.symbol(part)?),
                Rule::attributes => {
                    attributes = all(part, Rule::attribute).map(|a| self.attribute(a)).collect::<Result<_>>()?
                }
                _ => {}
            }
        }
        let result = symbols.pop().expect("the pest grammar gives a production its result");
        Ok(Production { symbols, result, attributes, span })
    }

    fn prefix(&self, pair: Pair<'_>) -> Result<Vec<Symbol>> {
        Ok(Symbol::call(&self.first_name(pair.clone())?, self.symbols(pair.clone())?, self.span(&pair)))
    }

    fn priority(&self, pair: Pair<'_>) -> Result<Vec<Priority>> {
        let between = all(pair.clone(), Rule::associativity).next();
        let mut groups = Vec::new();
        for part in all(pair, Rule::group) {
            let positions = all(part.clone(), Rule::positions).next();
            groups.push(Group {
                associativity: all(part.clone(), Rule::associativity)
                    .find_map(|name| Associativity::named(name.as_str())),
                arguments: positions
                    .map(|list| list.into_inner().map(|n| n.as_str().parse().unwrap_or(u32::MAX)).collect()),
                non_transitive: all(part.clone(), Rule::non_transitive).next().is_some(),
                productions: self.productions(part)?,
            });
        }
        let (Some(name), [left, right]) = (between, &groups[..]) else { return Ok(vec![Priority { groups }]) };
        // `p left q` is `{left: p q}`, for each `p` on one side and each `q` on the other.
        let pair = |p: &Production, q: &Production| Group {
            productions: if p.to_string() == q.to_string() { vec![p.clone()] } else { vec![p.clone(), q.clone()] },
            associativity: Associativity::named(name.as_str()),
            ..Group::default()
        };
        let pairs = left.productions.iter().flat_map(|p| right.productions.iter().map(move |q| pair(p, q)));
        Ok(pairs.chain(groups.iter().cloned()).map(|group| Priority { groups: vec![group] }).collect())
    }

    /// The text of a pair's first child, which is a name and may be quoted.
    fn first_name(&self, pair: Pair<'_>) -> Result<String> {
        match pair.into_inner().next() {
            Some(name) if name.as_rule() == Rule::literal => self.literal(&name),
            name => Ok(name.map_or("", |name| name.as_str()).to_owned()),
        }
    }

    fn literal(&self, pair: &Pair<'_>) -> Result<String> {
        self.escapes.literal(Written::of(self.file, pair))
    }

    fn attribute(&self, pair: Pair<'_>) -> Result<Attribute> {
        let parts: Vec<Pair<'_>> = pair.clone().into_inner().collect();
        Ok(match &parts[..] {
            [name] if name.as_rule() == Rule::atom => Attribute::named(name.as_str()),
            [name, argument, _] if name.as_str() == "cons" => {
                Attribute::Constructor(self.first_name(argument.clone())?)
            }
            _ => Attribute::Other(pair.as_str().trim_end().to_owned()),
        })
    }
}
