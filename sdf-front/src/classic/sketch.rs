//! Sketches classic SDF, a token at a time.
//!
//! A word is a sort if some module declares it, and else a literal. One file cannot tell, so a word counts as a sort if
//! it has a capital, or if this file declares it.

use std::collections::BTreeSet;

use spinney_tables::Notation;

use super::Frame;
use crate::peg::{CLASSIC, Pair, Rule};
use crate::sketch::{ImportSketch, Mention, Name, Role, Sketch, Topic, Usage};

pub(crate) fn sketch(text: &str, frame: Frame) -> Sketch {
    let rule = match frame {
        Frame::Flat => Rule::flat_tokens,
        Frame::Modular => Rule::modular_tokens,
    };
    let tokens = CLASSIC.parse(rule, text).into_iter().flatten().flat_map(Pair::into_inner);
    let mut sketch = Sketch::empty(Notation::Sdf2);
    let mut declared = BTreeSet::new();
    let mut is_result = false;
    for token in tokens {
        let word = token.as_str().trim_end();
        let span = token.as_span().start()..token.as_span().start() + word.len();
        let topic = sketch.topic();
        match token.as_rule() {
            Rule::remark => {
                sketch.mark(span, Role::Comment);
                continue;
            }
            Rule::section_word => {
                sketch.mark(span.clone(), Role::Keyword);
                sketch.begin_section(Topic::after(word, false), span.clone());
            }
            Rule::literal => sketch.mark(span.clone(), Role::Literal),
            Rule::class => sketch.mark(span.clone(), Role::Class),
            Rule::known_attribute if !is_result && topic != Topic::Sorts && !declared.contains(word) => {
                sketch.mark(span.clone(), Role::Attribute);
            }
            Rule::path if word == "LAYOUT" => sketch.mark(span.clone(), Role::Keyword),
            Rule::path if topic == Topic::Header => {
                word.clone_into(&mut sketch.module().name);
                sketch.mention(Mention::new(Name::Module(word.to_owned()), span.clone(), Usage::Definition));
            }
            Rule::path if topic == Topic::Imports => {
                sketch.module().imports.push(ImportSketch { module: word.to_owned(), ..ImportSketch::default() });
                sketch.mention(Mention::new(Name::Module(word.to_owned()), span.clone(), Usage::Use));
            }
            Rule::path | Rule::known_attribute => {
                declared.extend((topic == Topic::Sorts).then_some(word));
                let mut mention = Mention::new(Name::Sort(word.to_owned()), span.clone(), Usage::Use);
                if is_result && topic != Topic::Priorities && topic != Topic::Variables {
                    let line = text[..span.start].rsplit('\n').next().unwrap_or("").trim_start();
                    mention.usage = Usage::Definition;
                    mention.item.start -= line.len();
                } else if topic == Topic::Sorts {
                    mention.usage = Usage::Declaration;
                }
                if word.starts_with(char::is_uppercase) || declared.contains(word) {
                    sketch.mention(mention);
                } else {
                    sketch.mark(span.clone(), Role::Literal);
                }
            }
            Rule::EOI => break,
            _ => {}
        }
        is_result = token.as_rule() == Rule::ARROW;
        sketch.reach(span.end);
    }
    sketch
}
