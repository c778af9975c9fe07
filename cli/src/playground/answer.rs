//! What the worker computes for the page. Spans are byte offsets.

use std::collections::BTreeMap;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use spinney::{Error, ForestNode, Node, Parser, Production};
use spinney_build::{Engine, Grammar};
use spinney_compiler::{Analysis, Purpose};
use spinney_tables::Origin;
use spinney_workbench::internal::{Parse, Style, print};
use spinney_workbench::{Format, Inspection, View};

use super::examples::Own;
use super::{Setup, aids, sentence};
use crate::commands::inspect;

/// What a page can show and stay responsive: nodes in the outline, and bytes of a picture and of a listing.
const MOST_NODES: usize = 60_000;
const LARGEST_PICTURE: usize = 1 << 20;
const LARGEST_LISTING: usize = 400 << 10;

#[derive(Deserialize, Serialize)]
pub struct Question {
    grammar: String,
    input: String,
    /// Whether the grammar began as one of the examples, and so has none of the user's options.
    shipped: bool,
    gll: bool,
    /// `outline`, `picture`, `formatted`, or a view of `inspect`.
    tab: String,
    /// A sort, or the number of a state, to cut the view down to.
    focus: String,
    /// Which tree of an ambiguous input to show; none for the whole forest.
    reading: Option<u64>,
    /// Asks for a sentence of the grammar.
    seed: Option<u64>,
}

struct Compiled {
    key: (String, bool, bool),
    grammar: Grammar,
    parser: Option<(Analysis, Parser)>,
    diagnostics: Vec<Value>,
    colours: Value,
}

pub struct Answerer<'a> {
    setup: &'a Setup,
    /// The last grammar, which is nearly always the next one too.
    compiled: Option<Compiled>,
}

impl<'a> Answerer<'a> {
    pub fn new(setup: &'a Setup) -> Self {
        Self { setup, compiled: None }
    }

    pub fn answer(&mut self, question: &Question) -> Value {
        let key = (question.grammar.clone(), question.shipped, question.gll);
        let compiled = self.compiled.take().filter(|compiled| compiled.key == key).unwrap_or_else(|| self.compile(key));
        let mut answer = json!({"diagnostics": compiled.diagnostics, "grammarColours": compiled.colours});
        if let Some((analysis, parser)) = &compiled.parser {
            answer["parse"] = parse(analysis, parser, question);
            answer["inputColours"] = aids::input_colours(parser, &question.input);
            if let Some(seed) = question.seed {
                answer["sentence"] = sentence::make(analysis, parser, seed, &question.input).into();
            }
            if question.tab == "formatted" {
                answer["view"] = aids::formatted(analysis, parser, &question.input);
            }
            if let Ok(view) = inspect::View::from_str(&question.tab, false) {
                answer["view"] = inspect(&compiled.grammar, view.into(), question.focus.trim());
            }
        }
        self.compiled = Some(compiled);
        answer
    }

    fn compile(&self, key: (String, bool, bool)) -> Compiled {
        let (text, shipped, gll) = key.clone();
        let grammar = if shipped {
            crate::shipped::with_modules(Grammar::from_text(text))
        } else {
            self.setup.grammar.with_text(text)
        };
        let grammar = grammar.engine(if gll { Engine::Gll } else { Engine::Glr });
        let result = grammar.analyze(Purpose::Checking).and_then(|analysis| Ok((analysis.parser()?, analysis)));
        let diagnostics = match &result {
            Ok((parser, analysis)) => aids::problems(&aids::warnings(analysis, parser)),
            Err(error) => aids::problems(error.diagnostics()),
        };
        let name = self.setup.own.as_ref().filter(|_| !shipped).map(Own::name).unwrap_or_default();
        let colours = aids::grammar_colours(&name, &key.0);
        Compiled {
            key,
            grammar,
            parser: result.ok().map(|(parser, analysis)| (analysis, parser.with_limits(aids::limits()))),
            diagnostics,
            colours,
        }
    }
}

fn inspect(grammar: &Grammar, view: View, focus: &str) -> Value {
    let is_graph = matches!(view, View::Graph | View::Modules | View::Nfa | View::Dfa);
    let inspection = Inspection::new(view).format(if is_graph { Format::Svg } else { Format::Text });
    let inspection = match focus.parse() {
        _ if focus.is_empty() || matches!(view, View::Yacc | View::Modules) => inspection,
        Ok(state) => inspection.state(state),
        Err(_) => inspection.sort(focus),
    };
    let advice = "Name a sort or a state above to see a part.";
    match inspection.run(grammar) {
        // The grammar has a parser, so it is only tables that it cannot have.
        Err(spinney_workbench::Error::Grammar(error)) => {
            let reason = error.diagnostics().iter().find(|own| own.is_error()).map_or("", |own| own.message());
            json!({"text": format!("This view cannot be made: {reason}")})
        }
        Err(error) => json!({"text": error.to_string()}),
        Ok(svg) if is_graph && svg.len() <= LARGEST_PICTURE => json!({"svg": svg}),
        Ok(_) if is_graph => json!({"text": format!("This graph is too large to draw. {advice}")}),
        Ok(text) => match text.char_indices().nth(LARGEST_LISTING) {
            Some((cut, _)) => json!({"text": format!("Only the start is shown. {advice}\n\n{}…", &text[..cut])}),
            None => json!({"text": text}),
        },
    }
}

fn parse(analysis: &Analysis, parser: &Parser, question: &Question) -> Value {
    let text = &question.input;
    let (parse, mut answer) = match parser.parse(text) {
        Ok(tree) => (Parse::Tree(tree), json!({"count": "1", "listed": 1})),
        Err(Error::Ambiguity(error)) => match parser.clone().with_ordered_forests().parse_forest(text) {
            Ok(forest) => {
                let listed =
                    forest.count().to_u128().unwrap_or_else(|| forest.trees().take(1000).count() as u128).min(1 << 40)
                        as u64;
                let answer = json!({"count": forest.count().to_string(), "listed": listed, "readings": error.readings(), "remedy": error.remedy(), "span": [error.span().start, error.span().end]});
                let tree = question.reading.and_then(|reading| forest.nth(reading.min(listed - 1).into()));
                (tree.map_or_else(|| Parse::Forest(forest), Parse::Tree), answer)
            }
            Err(error) => return json!({"error": error.to_string()}),
        },
        Err(Error::Syntax(error)) => {
            let opened = error.opened_at().map(|position| [position.offset(), position.offset()]);
            return json!({"error": format!("{}: {}", error.position(), error.message()), "span": [error.span().start, error.span().end], "opened": opened});
        }
        Err(error) => return json!({"error": error.to_string()}),
    };
    let mut nodes = Nodes { analysis, nodes: BTreeMap::new(), productions: BTreeMap::new() };
    answer["root"] = match &parse {
        Parse::Tree(tree) => nodes.add_tree(tree.root_node()),
        Parse::Forest(forest) => nodes.add_forest(forest.root()),
    }
    .into();
    answer["nodes"] = json!(nodes.nodes);
    answer["productions"] = json!(nodes.productions);
    let mut svg = Vec::new();
    if question.tab == "picture" && print(&parse, Style::Svg, LARGEST_PICTURE, &mut svg).is_ok() {
        answer["svg"] = String::from_utf8_lossy(&svg).into();
    }
    answer
}

/// The nodes nearest the root, by id, and the productions that they use.
struct Nodes<'a> {
    analysis: &'a Analysis,
    nodes: BTreeMap<usize, Value>,
    productions: BTreeMap<u32, Value>,
}

impl Nodes<'_> {
    fn add_tree(&mut self, root: Node<'_>) -> usize {
        let mut queue = std::collections::VecDeque::from([root]);
        while let Some(node) = queue.pop_front().filter(|_| self.nodes.len() < MOST_NODES) {
            let readings =
                node.production().map(|production| self.reading(production, node.children().map(|child| child.id())));
            self.add(node.id(), node.sort(), node.kind().name(), node.span(), readings.into_iter().collect());
            queue.extend(node.children());
        }
        root.id()
    }

    fn add_forest(&mut self, root: ForestNode<'_>) -> usize {
        let (mut queue, mut size) = (std::collections::VecDeque::from([root]), 0);
        while let Some(node) = queue.pop_front().filter(|_| size < MOST_NODES) {
            if !self.nodes.contains_key(&node.id()) {
                let readings: Vec<_> = node.readings().take(200).collect();
                queue.extend(readings.iter().flat_map(spinney::Reading::children));
                size += readings.len().max(1);
                let readings = readings
                    .iter()
                    .map(|reading| self.reading(reading.production(), reading.children().map(|child| child.id())))
                    .collect();
                self.add(node.id(), node.sort(), node.kind().name(), node.span(), readings);
            }
        }
        root.id()
    }

    fn add(&mut self, id: usize, sort: &str, kind: &str, span: std::ops::Range<usize>, readings: Vec<Value>) {
        self.nodes
            .insert(id, json!({"sort": sort, "kind": kind, "span": [span.start, span.end], "readings": readings}));
    }

    fn reading(&mut self, production: Production<'_>, children: impl Iterator<Item = usize>) -> Value {
        self.productions.entry(production.origin()).or_insert_with(|| {
            let span = self.analysis.normal.origins[Origin(production.origin())].span.filter(|span| span.file.0 == 0);
            let place = production.location().map(|(file, line)| if span.is_some() { format!("line {line}") } else { format!("{file}:{line}") });
            json!({"text": production.to_string(), "name": production.constructor(), "span": span.map(|span| [span.start, span.end]), "place": place})
        });
        json!({"production": production.origin(), "children": children.collect::<Vec<_>>()})
    }
}
