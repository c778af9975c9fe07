//! Runs the steps from a tree to a text.

use alloc::string::String;
use core::ops::Range;

use super::caution::Caution;
use super::lexis::Lexis;
use super::source::Source;
use super::stream::Stream;
use super::{Printer, force, plan, verbatim, write};
use crate::error::Error;

impl Printer {
    /// What follows from the tree alone.
    pub(super) fn plan<'a>(&'a self, source: Source<'a>) -> Stream<'a> {
        let mut stream = Stream::new(source, &self.habits, &mut Lexis::new(source, false));
        plan::plan(&mut stream, &self.style);
        stream
    }

    /// The source must have the tree that was planned. With a range, the text outside that stays as it is.
    pub(super) fn lay_out<'a>(
        &self,
        plan: &Stream<'a>,
        source: Source<'a>,
        range: Option<&Range<usize>>,
        caution: &Caution,
    ) -> Result<String, Error> {
        let mut lexis = Lexis::new(source, caution.fears_longer_literals);
        let mut stream = plan.for_source(source);
        for span in verbatim::spans(source, range) {
            stream.keep(&span);
            if !caution.is_none() {
                stream.keep_indentation(&span);
            }
        }
        stream.read_joints();
        caution.apply(&mut stream);
        stream.keep_tokens_apart(&mut lexis);
        force::force(&mut stream);
        let mut text = write::write(&stream, &mut lexis, self.style.step, self.parser.limits())?;
        if source.text[stream.rest_of(0)].starts_with('\u{FEFF}') && !stream.joints[0].is_as_written {
            text.insert(0, '\u{FEFF}');
        }
        Ok(text)
    }
}
