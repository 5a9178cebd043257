//! Changes a cover file and writes it out again. What is written proves nothing until it is read.

use std::fmt::Write;

use crate::trusted::cover_file::{Item, Value};
use crate::trusted::expr::Expr;
use crate::trusted::geometry::Region;
use crate::{CoverFile, Error, Result};

impl CoverFile {
    /// The file as TOML, with the values given to [`Self::set`]. Comments are not kept.
    pub fn to_toml(&self) -> String {
        self.document().to_toml()
    }

    /// The file with every shape grown by `factor`, less its claims, which would no longer hold.
    pub(crate) fn grown(&self, factor: &str) -> Result<String> {
        let mut document = self.document().clone();
        let factor = match document.get("grow") {
            Some(earlier) => format!("({})*{factor}", earlier.expr()?.text()),
            None => factor.into(),
        };
        document.put("grow", Some(Item::from_text("grow", &factor)));
        document.put("claim", None);
        Ok(document.to_toml())
    }

    /// The file's region alone, for use with shapes from elsewhere.
    pub(crate) fn region(&self) -> Result<Region> {
        self.require_plain()?;
        match self.document().get("affine") {
            Some(_) => Ok(self.cover()?.region),
            None => self.written_region(&mut self.scope(&[])?),
        }
    }

    /// The least and greatest value of a parameter that may vary.
    pub(crate) fn range(&self, name: &str) -> Result<&[Expr; 2]> {
        self.parameter(name)?.range.as_ref().ok_or_else(|| {
            Error::input(format!(
                "{} has no parameter `{name}` that may vary",
                self.label()
            ))
            .with_hint("write it as name = { value = …, min = …, max = … }")
        })
    }

    /// Gives a parameter another range, with ends written as expressions.
    pub fn set_range(&mut self, name: &str, min: &str, max: &str) -> Result<()> {
        let mut document = self.document().clone();
        for (key, end) in [("min", min), ("max", max)] {
            // Setting each end as a value checks it, and its unit.
            self.range(name).and(self.clone().set(name, end))?;
            let entry = document
                .get_mut("parameters")
                .and_then(|table| table.get_mut(name));
            entry
                .into_iter()
                .for_each(|entry| entry.put(key, Some(Item::from_text(key, end))));
        }
        let mut changed = Self::parse(self.label(), &document.to_toml())?;
        changed.set_all(
            self.settings()
                .iter()
                .map(|(name, value)| (&**name, &**value)),
        )?;
        *self = changed;
        Ok(())
    }

    /// The file without its `require`.
    pub(crate) fn unrestricted(&self) -> Result<Self> {
        let mut document = self.document().clone();
        document.put("require", None);
        Self::parse(self.label(), &document.to_toml())
    }
}

impl Item {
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
