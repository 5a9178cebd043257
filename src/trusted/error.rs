//! The one error type: a cause, the place it was found, and a hint.

use std::fmt;
use std::ops::Range;

/// The result of anything that reads input.
pub type Result<T> = std::result::Result<T, Error>;

/// What sort of fault an [`Error`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, whatever values its parameters take.
    Input,
    /// A `require` does not hold.
    UnmetRequirement,
    /// An expression provably has no value, such as a division by zero.
    Undefined,
    /// The numbers describe no shape or region, such as a negative radius.
    Degenerate,
    /// A stated limit of size or precision was passed.
    Limit,
    /// A file could not be read or written.
    Io,
    /// Two independent methods disagree. This is a bug in covercert.
    Contradiction,
}

/// Why an input was refused. Its `Display` form shows the line and points at the place.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    place: Option<Place>,
    hint: Option<String>,
}

#[derive(Clone, Debug)]
struct Place {
    file: String,
    line: usize,
    column: usize,
    /// The part of the line that is shown: before the fault, the fault, after it.
    shown: [String; 3],
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            place: None,
            hint: None,
        }))
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn degenerate(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Degenerate, message)
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// Changes the cause, and keeps the place and the hint.
    pub(crate) fn reworded(mut self, change: impl FnOnce(&str) -> String) -> Self {
        self.0.message = change(&self.0.message);
        self
    }

    /// Hints at the known word nearest to `word`, or lists them if none is near.
    pub(crate) fn suggesting<'a>(
        self,
        word: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let known: Vec<_> = known.into_iter().take(1_000).collect();
        let word = excerpt(word).to_lowercase();
        let distance =
            |other: &str| strsim::damerau_levenshtein(&word, &excerpt(other).to_lowercase());
        match known.iter().min_by_key(|other| distance(other)) {
            Some(near) if distance(near) <= (word.chars().count() + 1) / 3 => {
                self.with_hint(format!("did you mean `{near}`?"))
            }
            Some(_) if known.len() <= 16 => {
                self.with_hint(format!("known here: {}", known.join(", ")))
            }
            _ => self,
        }
    }

    /// Points at a byte range of `text`, unless the error already has a place.
    pub(crate) fn at(mut self, file: &str, text: &str, span: Range<usize>) -> Self {
        if self.0.place.is_some() {
            return self;
        }
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[start..]
            .find(['\r', '\n'])
            .map_or(text.len(), |at| start + at);
        let end = text.floor_char_boundary(span.end.clamp(start, line_end));
        let before = &text[line_start..start];
        let column = before.chars().count() + 1;
        let shown = |part: &str, skip: usize, take: usize| {
            let chars = part.chars().skip(skip).take(take);
            chars
                .map(|c| if c.is_control() { ' ' } else { c })
                .collect()
        };
        self.0.place = Some(Place {
            file: file.into(),
            line: text[..start].matches('\n').count() + 1,
            column,
            shown: [
                shown(before, column.saturating_sub(61), 60),
                shown(&text[start..end], 0, 80),
                shown(&text[end..line_end], 0, 40),
            ],
        });
        self
    }

    /// What sort of fault this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without place or hint.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The line and column, both counted from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0
            .place
            .as_ref()
            .map(|place| (place.line, place.column))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", printable(&self.0.message))?;
        if let Some(Place {
            file,
            line,
            column,
            shown,
        }) = &self.0.place
        {
            let [before, fault, after] = shown;
            let margin = " ".repeat(line.to_string().len());
            let indent = " ".repeat(before.chars().count());
            let marks = "^".repeat(fault.chars().count().max(1));
            write!(out, "\n {margin}--> {}:{line}:{column}", printable(file))?;
            write!(out, "\n {line} | {before}{fault}{after}")?;
            write!(out, "\n {margin} | {indent}{marks}")?;
        }
        if let Some(hint) = &self.0.hint {
            write!(out, "\nhint: {}", printable(hint))?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

/// A user's text, cut short and cleared of control characters for use in a message.
pub(crate) fn excerpt(text: &str) -> String {
    let mut short: String = printable(&text[..text.floor_char_boundary(80)]);
    if text.len() > 80 {
        short.push('…');
    }
    short
}

/// A user's text made safe for a terminal.
pub(crate) fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect()
}
