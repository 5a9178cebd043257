//! A TOML document that keeps each number's text and each value's place.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::trusted::error::excerpt;
use crate::trusted::expr::{Expr, Inequality, Source};
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub value: Value,
    source: Arc<Source>,
    span: Range<usize>,
    /// Where its key is written, or else the same as `span`.
    key_span: Range<usize>,
    parsed: OnceLock<Box<Result<Expr>>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Text(String),
    /// Its digits are the source text itself.
    Number,
    /// A Boolean, a date, or a number that is not a finite decimal.
    Other,
    Array(Vec<Item>),
    Table(Vec<(String, Item)>),
}

impl Item {
    /// Parses a whole document. The TOML parser limits nesting to 80 levels.
    pub fn parse(source: &Arc<Source>) -> Result<Self> {
        let table = DeTable::parse(&source.text).map_err(|cause| {
            let span = cause.span().unwrap_or(0..0);
            let (before, after) =
                (source.text).split_at(source.text.floor_char_boundary(span.start));
            let before = before.rsplit('\n').next().unwrap_or_default();
            let line = [before, after.lines().next().unwrap_or_default()].concat();
            let error = Error::input(format!("not valid TOML: {}", cause.message()));
            let error = source.blame(error, &span);
            if line.contains(['“', '”', '‘', '’', '\u{a0}']) {
                error.with_hint("replace curly quotes and no-break spaces by plain ones")
            } else if before.contains('=') {
                error.with_hint("an expression goes in quotes, as in radius = \"2/sqrt(3)\"")
            } else {
                error
            }
        })?;
        let table = Spanned::new(0..0, DeValue::Table(table.into_inner()));
        Ok(Self::convert(table, source))
    }

    fn convert(value: Spanned<DeValue<'_>>, source: &Arc<Source>) -> Self {
        let (span, convert) = (value.span(), |value| Self::convert(value, source));
        let value = match value.into_inner() {
            DeValue::String(text) => Value::Text(text.into_owned()),
            DeValue::Integer(number) if number.radix() == 10 => Value::Number,
            DeValue::Float(number) if !number.as_str().contains('n') => Value::Number,
            DeValue::Array(items) => Value::Array(items.into_iter().map(convert).collect()),
            DeValue::Table(table) => {
                let entries = table.into_iter().map(|(key, value)| {
                    let mut item = convert(value);
                    item.key_span = key.span();
                    (key.into_inner().into_owned(), item)
                });
                Value::Table(entries.collect())
            }
            _ => Value::Other,
        };
        Self::new(value, source.clone(), span)
    }

    fn new(value: Value, source: Arc<Source>, span: Range<usize>) -> Self {
        Self {
            value,
            source,
            key_span: span.clone(),
            span,
            parsed: OnceLock::new(),
        }
    }

    /// A string that comes from outside any document; errors call it `name`.
    pub fn from_text(name: &str, text: &str) -> Self {
        let source = Source::new(name, text);
        Self::new(Value::Text(text.into()), source, 0..text.len())
    }

    /// Makes an error point at this value.
    pub fn blame(&self, error: Error) -> Error {
        self.source.blame(error, &self.span)
    }

    /// Makes an error point at this value's key.
    pub fn blame_key(&self, error: Error) -> Error {
        self.source.blame(error, &self.key_span)
    }

    pub fn expected(&self, what: &str) -> Error {
        self.blame(Error::input(format!("expected {what}")))
    }

    /// The value as it is written in the file.
    pub fn raw(&self) -> &str {
        &self.source.text[self.span.clone()]
    }

    pub fn is_table(&self) -> bool {
        matches!(self.value, Value::Table(_))
    }

    pub fn is_array(&self) -> bool {
        matches!(self.value, Value::Array(_))
    }

    pub fn text(&self) -> Result<&str> {
        match &self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.expected("text in quotes")),
        }
    }

    /// A string's place in the file, or in a text of its own if it is written with escapes.
    fn content(&self) -> Result<(Arc<Source>, Range<usize>)> {
        let text = self.text()?;
        if let Some(at) = self.raw().find(text).map(|at| self.span.start + at) {
            return Ok((self.source.clone(), at..at + text.len()));
        }
        let name = format!("a string in {}", self.source.name);
        Ok((Source::new(name, text), 0..text.len()))
    }

    /// A number, or an expression in quotes.
    pub fn expr(&self) -> Result<&Expr> {
        let parse = || match &self.value {
            Value::Number => Expr::parse_within(&self.source, self.span.clone()),
            Value::Text(_) => self
                .content()
                .and_then(|(source, span)| Expr::parse_within(&source, span)),
            _ => Err(self.expected("a decimal number, or an expression in quotes")),
        };
        let parsed = self.parsed.get_or_init(|| Box::new(parse()));
        (**parsed).as_ref().map_err(Error::clone)
    }

    /// The numbers and strings within this value. A crossing's `side` is a word, not a name.
    pub fn leaves(&self) -> Vec<&Self> {
        match &self.value {
            Value::Table(entries) => {
                let fields = entries.iter().filter(|entry| entry.0 != "side");
                fields.flat_map(|entry| entry.1.leaves()).collect()
            }
            Value::Array(items) => items.iter().flat_map(Self::leaves).collect(),
            _ => vec![self],
        }
    }

    /// The meaning of the word that it holds.
    pub fn one_of<T: Copy>(&self, words: &[(&str, T)]) -> Result<T> {
        let word = self.text()?;
        let found = words.iter().find(|known| known.0 == word);
        found.map(|known| known.1).ok_or_else(|| {
            let error = Error::input("this word has no meaning here");
            self.blame(error.suggesting(word, words.iter().map(|known| known.0)))
        })
    }

    /// The expressions in this value and all within it.
    pub fn expressions(&self) -> Vec<&Expr> {
        self.leaves().into_iter().flat_map(Self::expr).collect()
    }

    /// A list's items, or else this one value.
    pub fn one_or_many(&self) -> &[Self] {
        match &self.value {
            Value::Array(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// The comparisons in a string, or in a list of strings.
    pub fn inequalities(&self) -> Result<Vec<Inequality>> {
        let mut all = Vec::new();
        for item in self.one_or_many() {
            let (source, span) = item.content()?;
            all.extend(Inequality::parse_within(&source, span)?);
        }
        Ok(all)
    }

    pub fn array(&self) -> Result<&[Self]> {
        match &self.value {
            Value::Array(items) => Ok(items),
            _ => Err(self.expected("a list in square brackets")),
        }
    }

    /// A list of exactly `N` values; `what` describes it.
    pub fn tuple<const N: usize>(&self, what: &str) -> Result<&[Self; N]> {
        let items = self.array().ok().and_then(|items| items.try_into().ok());
        items.ok_or_else(|| self.expected(what))
    }

    pub fn entries(&self) -> Result<&[(String, Self)]> {
        match &self.value {
            Value::Table(entries) => Ok(entries),
            _ => Err(self.expected("a table")),
        }
    }

    /// Refuses anything but a table whose keys are all among `keys`.
    pub fn only(&self, keys: &[&str]) -> Result<&Self> {
        let mut entries = self.entries()?.iter();
        let Some((key, item)) = entries.find(|entry| !keys.contains(&&*entry.0)) else {
            return Ok(self);
        };
        let error = Error::input(format!("unknown key `{}`", excerpt(key)));
        Err(item.blame_key(error.suggesting(key, keys.iter().copied())))
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        let Value::Table(entries) = &self.value else {
            return None;
        };
        Some(&entries.iter().find(|entry| entry.0 == key)?.1)
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Self> {
        let Value::Table(entries) = &mut self.value else {
            return None;
        };
        Some(&mut entries.iter_mut().find(|entry| entry.0 == key)?.1)
    }

    pub fn need(&self, key: &str) -> Result<&Self> {
        (self.get(key)).ok_or_else(|| self.blame(Error::input(format!("`{key}` is missing"))))
    }

    /// The tables written as `[[key]]`.
    pub fn repeated(&self, key: &str) -> Result<&[Self]> {
        match self.get(key) {
            None => Ok(&[]),
            Some(item) if item.is_array() => item.array(),
            Some(item) => Err(item.expected(&format!("[[{key}]], with double brackets"))),
        }
    }
}
