//! Runs the steps from a tree to a text.

use alloc::string::String;

use super::caution::Caution;
use super::lexis::Lexis;
use super::stream::{Source, Stream};
use super::{Printer, fit, plan, write};
use crate::error::Error;

impl Printer {
    /// What follows from the tree alone.
    pub(super) fn plan<'a>(&'a self, source: Source<'a>) -> Stream<'a> {
        let mut stream = Stream::new(source, &mut Lexis::new(source, false));
        plan::plan(&mut stream, &self.style);
        stream
    }

    /// The source must have the tree that was planned.
    pub(super) fn lay_out<'a>(
        &self,
        plan: &Stream<'a>,
        source: Source<'a>,
        caution: &Caution,
    ) -> Result<String, Error> {
        let mut lexis = Lexis::new(source, caution.fears_longer_literals);
        let mut stream = plan.for_source(source);
        caution.apply(&mut stream);
        stream.keep_tokens_apart(&mut lexis);
        fit::force(&mut stream);
        let mut text = write::write(&stream, &mut lexis, self.width, self.style.step, self.parser.limits())?;
        if source.text[stream.span_of(0)].starts_with('\u{FEFF}') && !stream.joints[0].is_as_written {
            text.insert(0, '\u{FEFF}');
        }
        Ok(text)
    }
}
