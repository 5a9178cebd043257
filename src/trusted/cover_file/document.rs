//! A TOML document that keeps each number's text and each value's place.

use std::fmt::Write;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::trusted::error::excerpt;
use crate::trusted::expr::{Expr, Inequality, Source};
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub(crate) struct Item {
    value: Value,
    source: Arc<Source>,
    span: Range<usize>,
    /// Where its key is written, or else the same as `span`.
    key_span: Range<usize>,
    parsed: OnceLock<Box<Result<Expr>>>,
}

#[derive(Clone, Debug)]
enum Value {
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
            let line = source.text[..source.text.floor_char_boundary(span.start)]
                .rsplit('\n')
                .next();
            let error = source.blame(
                Error::input(format!("not valid TOML: {}", cause.message())),
                &span,
            );
            let rest = source.text[source.text.floor_char_boundary(span.start)..]
                .lines()
                .next();
            if [line, rest]
                .iter()
                .flatten()
                .any(|part| part.contains(['“', '”', '‘', '’', '\u{a0}']))
            {
                return error.with_hint("replace curly quotes and no-break spaces by plain ones");
            }
            match line.is_some_and(|line| line.contains('=')) {
                true => {
                    error.with_hint("an expression goes in quotes, as in radius = \"2/sqrt(3)\"")
                }
                false => error,
            }
        })?;
        Ok(Self::convert(
            Spanned::new(0..0, DeValue::Table(table.into_inner())),
            source,
        ))
    }

    fn convert(value: Spanned<DeValue<'_>>, source: &Arc<Source>) -> Self {
        let span = value.span();
        let value = match value.into_inner() {
            DeValue::String(text) => Value::Text(text.into_owned()),
            DeValue::Integer(number) if number.radix() == 10 => Value::Number,
            DeValue::Float(number) if !number.as_str().contains('n') => Value::Number,
            DeValue::Array(items) => Value::Array(
                items
                    .into_iter()
                    .map(|item| Self::convert(item, source))
                    .collect(),
            ),
            DeValue::Table(table) => {
                let entries = table.into_iter().map(|(key, value)| {
                    let item = Self {
                        key_span: key.span(),
                        ..Self::convert(value, source)
                    };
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
        Self::new(
            Value::Text(text.into()),
            Source::new(name, text),
            0..text.len(),
        )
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
        Ok(match self.raw().find(text) {
            Some(at) => (
                self.source.clone(),
                self.span.start + at..self.span.start + at + text.len(),
            ),
            None => (
                Source::new(format!("a string in {}", self.source.name), text),
                0..text.len(),
            ),
        })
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
        self.parsed
            .get_or_init(|| Box::new(parse()))
            .as_ref()
            .as_ref()
            .map_err(Error::clone)
    }

    /// The expressions in this value and all within it. A crossing's `side` is a word, not a name.
    pub fn expressions(&self) -> Vec<&Expr> {
        match &self.value {
            Value::Table(entries) => {
                let fields = entries.iter().filter(|entry| entry.0 != "side");
                fields.flat_map(|entry| entry.1.expressions()).collect()
            }
            Value::Array(items) => items.iter().flat_map(Self::expressions).collect(),
            _ => self.expr().into_iter().collect(),
        }
    }

    pub fn inequalities(&self) -> Result<Vec<Inequality>> {
        let (source, span) = self.content()?;
        Inequality::parse_within(&source, span)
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
        match self
            .entries()?
            .iter()
            .find(|entry| !keys.contains(&entry.0.as_str()))
        {
            Some((key, item)) => {
                let error = Error::input(format!("unknown key `{}`", excerpt(key)));
                Err(item.blame_key(error.suggesting(key, keys.iter().copied())))
            }
            None => Ok(self),
        }
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        let Value::Table(entries) = &self.value else {
            return None;
        };
        entries
            .iter()
            .find(|entry| entry.0 == key)
            .map(|entry| &entry.1)
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Self> {
        let Value::Table(entries) = &mut self.value else {
            return None;
        };
        entries
            .iter_mut()
            .find(|entry| entry.0 == key)
            .map(|entry| &mut entry.1)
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

    /// Sets a key of this table, or removes it.
    pub fn put(&mut self, key: &str, item: Option<Self>) {
        let Value::Table(entries) = &mut self.value else {
            return;
        };
        match (entries.iter().position(|entry| entry.0 == key), item) {
            (Some(at), Some(item)) => entries[at].1 = item,
            (Some(at), None) => drop(entries.remove(at)),
            (None, Some(item)) => entries.push((key.into(), item)),
            (None, None) => {}
        }
    }

    /// This table as a document with the same meaning. Comments are not kept.
    pub fn to_toml(&self) -> String {
        let (mut plain, mut sections) = (String::new(), String::new());
        let mut section = |header: String, table: &Self| {
            let _ = writeln!(sections, "\n{header}");
            for (key, item) in table.entries().unwrap_or(&[]) {
                let _ = writeln!(sections, "{}", item.assignment(key));
            }
        };
        for (key, item) in self.entries().unwrap_or(&[]) {
            match &item.value {
                Value::Table(_) => section(format!("[{key}]"), item),
                Value::Array(items) if items.first().is_some_and(Self::is_table) => {
                    items
                        .iter()
                        .for_each(|table| section(format!("[[{key}]]"), table));
                }
                _ => plain += &(item.assignment(key) + "\n"),
            }
        }
        (plain + &sections).trim_start().into()
    }

    fn assignment(&self, key: &str) -> String {
        let bare = !key.is_empty() && key.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_');
        format!(
            "{} = {}",
            if bare { key.into() } else { quoted(key) },
            self.inline()
        )
    }

    fn inline(&self) -> String {
        match &self.value {
            Value::Text(text) => quoted(text),
            Value::Number | Value::Other => self.raw().into(),
            Value::Array(items) => format!(
                "[{}]",
                items
                    .iter()
                    .map(Self::inline)
                    .collect::<Vec<_>>()
                    .join(", ")
            ),
            Value::Table(entries) => {
                let entries: Vec<_> = entries
                    .iter()
                    .map(|(key, item)| item.assignment(key))
                    .collect();
                format!("{{ {} }}", entries.join(", "))
            }
        }
    }
}

/// Any text as a TOML string.
pub(crate) fn quoted(text: &str) -> String {
    serde_json::Value::from(text)
        .to_string()
        .replace('\u{7f}', "\\u007f")
}
