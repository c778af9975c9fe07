//! Reads SDF2 and SDF3, which share their symbols, classes, priorities and restrictions.
//!
//! `node` parses. This file reads modules and their sections, and the others are named after what they read.
//! `traps` warns of other tools' notation, `sketch` reads for an editor, and `tidy` formats.

mod classes;
mod constraints;
mod hints;
mod node;
mod options;
mod priorities;
mod productions;
#[cfg(feature = "sketch")]
mod sketch;
mod symbols;
mod templates;
#[cfg(feature = "tidy")]
pub(crate) mod tidy;
mod traps;

use spinney_tables::Notation;

use self::node::{Node, Rule};
use self::options::TemplateOptions;
#[cfg(feature = "sketch")]
pub(crate) use self::sketch::sketch;
use crate::ast::{Alias, Import, Level, LineEnds, LongestMatch, Module, Restriction, Sections, Symbol, Term, Title};
use crate::diagnostic::{Diagnostic, Diagnostics, Kind};
use crate::escape::{Escapes, Numbers};
use crate::source::{FileId, Span};

type Result<T> = std::result::Result<T, Diagnostic>;

pub(crate) fn read(file: FileId, text: &str, notation: Notation, warnings: &mut Diagnostics) -> Result<Vec<Module>> {
    let numbers = if notation == Notation::Sdf3 { Numbers::CodePoints } else { Numbers::Decimal };
    let mut reader = ModuleReader { notation, escapes: Escapes::new(numbers), options: TemplateOptions::default() };
    let nodes = node::parse(file, text, notation)?;
    let modules = nodes.iter().map(|node| reader.module(node)).collect::<Result<_>>()?;
    nodes.iter().for_each(|node| traps::find(node, text, notation, warnings));
    warnings.extend(reader.escapes.into_diagnostics());
    Ok(modules)
}

/// The tokens of a symbol, as `` `…` `` cuts them.
pub fn tokens(symbol: &Term) -> Vec<String> {
    match node::parse_lifted(&format!("`{symbol}`")) {
        Some(tokens) => tokens.into_iter().map(str::to_owned).collect(),
        None => vec![symbol.to_string()],
    }
}

struct ModuleReader {
    notation: Notation,
    escapes: Escapes,
    /// Those of the module that is being read.
    options: TemplateOptions,
}

impl ModuleReader {
    fn module(&mut self, node: &Node<'_>) -> Result<Module> {
        self.options = self.template_options(node)?;
        let mut module = Module::default();
        for part in &node.children {
            match part.rule {
                Rule::module_name => {
                    module.name = part.text.to_owned();
                    module.span = part.span;
                }
                Rule::arguments => module.parameters = self.terms(part)?,
                Rule::hiddens => self.section(part, Level::Kernel, &mut module.hiddens)?,
                _ => self.section(part, Level::Kernel, &mut module.exports)?,
            }
        }
        self.options.declare_keywords(&mut module.exports);
        module.exports.habits.clone_from(&self.options.habits);
        Ok(module)
    }

    fn section(&self, node: &Node<'_>, level: Level, out: &mut Sections) -> Result<()> {
        let level = match node.first(Rule::level) {
            Some(word) if word.text == "lexical" => Level::Lexical,
            Some(_) => Level::ContextFree,
            None if node.rule == Rule::templates => Level::ContextFree,
            None => level,
        };
        if let [first, inner] = &node.children[..]
            && first.rule == Rule::level
            && let [keyword, items @ ..] = &inner.children[..]
            && let Some(last) = items.iter().rfind(|item| item.text != ",")
        {
            out.last_items.insert(format!("{} {}", first.text, keyword.text), last.span);
        }
        match node.rule {
            Rule::exports | Rule::hiddens | Rule::leveled | Rule::lexing | Rule::titles => {
                node.children.iter().try_for_each(|inner| self.section(inner, level, out))?;
            }
            Rule::aliases | Rule::variables if self.notation == Notation::Sdf3 => self.ignore_section(node),
            Rule::imports => {
                for import in node.all(Rule::import) {
                    out.imports.push(self.import(import)?);
                }
            }
            Rule::sorts => out.sorts.extend(self.symbols(node)?.into_iter().map(|sort| self.declared_sort(sort))),
            Rule::starts => out.starts.extend(at_level(level, self.symbols(node)?)),
            Rule::syntax | Rule::templates => out.productions.extend(at_level(level, self.productions(node, level)?)),
            Rule::variables => out.variables.extend(at_level(level, self.productions(node, level)?)),
            Rule::priorities => {
                for priority in node.all(Rule::priority) {
                    out.priorities.extend(at_level(level, self.priority(priority, level)?));
                }
            }
            Rule::aliases => {
                for alias in node.all(Rule::alias) {
                    out.aliases
                        .extend(pair(self.symbols(alias)?).map(|(from, name)| Alias { meaning: from.term, name }));
                }
            }
            Rule::restrictions => {
                for restriction in node.all(Rule::restriction) {
                    let symbols = self.symbols(restriction)?;
                    out.restrictions
                        .push((level, Restriction { symbols, lookaheads: self.not_followed(restriction)? }));
                }
            }
            Rule::longest_match => {
                out.longest_matches.push(LongestMatch { exempt: self.symbols(node)?, span: node.span })
            }
            Rule::line_ends => {
                let mut triggers = self.symbols(node)?;
                out.line_ends.push(LineEnds { terminator: triggers.remove(0), triggers, span: node.span });
            }
            Rule::title => {
                if let [symbol, _, text] = &node.children[..] {
                    out.titles.push(Title { symbol: self.symbol(symbol)?, text: self.name(text)? });
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// SDF3 may declare `Exp-CF`. A declaration holds at every level.
    fn declared_sort(&self, sort: Symbol) -> Symbol {
        match sort.term {
            Term::Leveled(_, inner) if self.notation == Notation::Sdf3 => Symbol { term: *inner, ..sort },
            _ => sort,
        }
    }

    fn import(&self, node: &Node<'_>) -> Result<Import> {
        let mut import = Import {
            module: node.first(Rule::module_name).map_or("", |name| name.text).to_owned(),
            arguments: node
                .first(Rule::arguments)
                .map(|arguments| self.terms(arguments))
                .transpose()?
                .unwrap_or_default(),
            renamings: Vec::new(),
            production_renamings: Vec::new(),
            span: node.span,
        };
        for renaming in node.all(Rule::renamings).flat_map(|renamings| renamings.all(Rule::renaming)) {
            import.renamings.extend(pair(self.terms(renaming)?));
            import.production_renamings.extend(pair(self.productions(renaming, Level::Lexical)?));
        }
        Ok(import)
    }

    fn ignore_section(&self, node: &Node<'_>) {
        if let [keyword, _, ..] = &node.children[..] {
            let message = format!("SDF3 gives `{}` no meaning", keyword.text);
            self.ignore(keyword.span, message, "remove the section, or move it to an SDF2 module, where it has one");
        }
    }

    fn ignore(&self, span: Span, message: String, help: &str) {
        let warning = Diagnostic::warning(Kind::IgnoredDeclaration, message);
        self.escapes.report(warning.label(span, "so this has no effect").help(help));
    }
}

fn at_level<T>(level: Level, items: Vec<T>) -> impl Iterator<Item = (Level, T)> {
    items.into_iter().map(move |item| (level, item))
}

/// The first two items, if there are two.
fn pair<T>(items: Vec<T>) -> Option<(T, T)> {
    let mut items = items.into_iter();
    items.next().zip(items.next())
}
