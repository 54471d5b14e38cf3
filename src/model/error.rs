//! The library's error type.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::budget::Stop;

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input or an option cannot be read, or does not describe a problem.
    Input,
    /// A stated limit on size was passed.
    Limit,
    /// Nothing was decided in the time allowed, so there is nothing to certify.
    Undecided,
    /// Two methods disagree, or the checker rejects the prover's work. This is a bug.
    Internal,
}

/// Why there is no answer. It displays as the cause; [`Error::report`] adds the place and a remedy.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    place: Option<Box<Place>>,
    /// The input is no polynomial, and may be a system with fractional orders or delays.
    is_transcendental: bool,
}

#[derive(Clone, Debug)]
struct Place {
    span: Option<Range<usize>>,
    line: usize,
    excerpt: String,
    marked: Range<usize>,
}

/// Characters shown on each side of an error, and of the marked text itself.
const CONTEXT: usize = 48;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), help: None, place: None, is_transcendental: false }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn transcendental(message: impl Into<String>) -> Self {
        let help =
            "fractional orders and delays in s are for check, range, map, radius, margins and norm";
        Self { is_transcendental: true, ..Self::input(message).help(help) }
    }

    pub(crate) fn is_transcendental(&self) -> bool {
        self.is_transcendental
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Says which option or part it is about, whose text is not the input.
    pub(crate) fn about(self, what: &str) -> Self {
        Self {
            message: format!("{what}: {}", self.message),
            is_transcendental: false,
            ..self.without_span()
        }
    }

    /// Points at `span` of `source`, keeping only the text nearby.
    pub(crate) fn at(self, source: &str, span: Range<usize>) -> Self {
        if source.is_empty() || source.get(span.clone()).is_none() {
            return Self { place: None, ..self };
        }
        let in_line = |c: &char| !matches!(c, '\n' | '\r');
        let near =
            |text: &str| -> String { text.chars().take_while(in_line).take(CONTEXT).collect() };
        let before: Vec<char> =
            source[..span.start].chars().rev().take_while(in_line).take(CONTEXT).collect();
        let before: String = before.into_iter().rev().collect();
        let marked = near(&source[span.clone()]);
        let after = near(&source[span.start + marked.len()..]);
        let place = Place {
            line: 1 + source[..span.start].matches('\n').count(),
            marked: before.len()..before.len() + marked.len(),
            excerpt: format!("{before}{marked}{after}"),
            span: Some(span),
        };
        Self { place: Some(Box::new(place)), ..self }
    }

    /// Keeps the excerpt, of a text that is not byte for byte the caller's.
    pub(crate) fn without_span(mut self) -> Self {
        self.place.iter_mut().for_each(|place| place.span = None);
        self
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The bytes of the text that the error points at. `None` also if the text had to be decoded
    /// or translated first.
    pub fn span(&self) -> Option<Range<usize>> {
        self.place.as_ref().and_then(|place| place.span.clone())
    }

    pub(crate) fn remedy(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The cause, the place in the input and how to mend it, laid out for a terminal.
    pub fn report(&self) -> String {
        let mut group = Group::with_title(Level::ERROR.primary_title(&self.message));
        if let Some(place) = &self.place {
            let mark = AnnotationKind::Primary.span(place.marked.clone());
            group = group
                .element(Snippet::source(&place.excerpt).line_start(place.line).annotation(mark));
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(help));
        }
        Renderer::plain().term_width(4 * CONTEXT).render(&[group])
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Timeout => Self::new(ErrorKind::Undecided, "the time ran out; raise --timeout"),
            Stop::Undecided(reason) => Self::new(ErrorKind::Undecided, reason),
            Stop::Limit(message) => Self::limit(message),
        }
    }
}
