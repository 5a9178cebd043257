//! The columns of an SQLite table, from the statement that made it.

use super::bytes::damaged;
use crate::trusted::error::excerpt;
use crate::{Error, Result};

pub(super) struct Column {
    pub name: String,
    /// Its value is not in the record, but is the record's key.
    pub is_row_id: bool,
    pub has_default: bool,
}

/// The words, quoted names and marks of a statement, less its comments.
fn tokens(mut sql: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = sql.chars().next() {
        let through = |from: usize, end: &str| {
            sql[from..]
                .find(end)
                .map_or(sql.len(), |at| from + at + end.len())
        };
        let is_word = |c: char| c.is_alphanumeric() || c == '_' || !c.is_ascii();
        let size = match first {
            '-' if sql.starts_with("--") => through(2, "\n"),
            '/' if sql.starts_with("/*") => through(2, "*/"),
            '[' => through(1, "]"),
            '"' | '\'' | '`' => {
                let mut size = through(1, &sql[..1]);
                while sql[size..].starts_with(first) {
                    size = through(size + 1, &sql[..1]);
                }
                size
            }
            _ if is_word(first) => sql.find(|c| !is_word(c)).unwrap_or(sql.len()),
            _ => 1,
        };
        if !(first.is_ascii_whitespace() || sql.starts_with("--") || sql.starts_with("/*")) {
            tokens.push(&sql[..size]);
        }
        sql = &sql[size..];
    }
    tokens
}

/// The columns of a `CREATE TABLE` statement.
pub(super) fn columns(sql: &str) -> Result<Vec<Column>> {
    let (mut definitions, mut depth) = (vec![Vec::new()], 0);
    for token in tokens(sql) {
        match token {
            "(" => depth += 1,
            ")" => depth -= 1,
            "," if depth == 1 => definitions.push(Vec::new()),
            _ if depth == 1 => definitions
                .last_mut()
                .into_iter()
                .for_each(|words| words.push(token)),
            _ => {}
        }
    }
    let mut columns = Vec::new();
    for words in definitions {
        let (name, rest) = words.split_first().ok_or_else(damaged)?;
        let is = |word: &str, keyword| word.eq_ignore_ascii_case(keyword);
        let has = |keyword| rest.iter().any(|word| is(word, keyword));
        if ["constraint", "primary", "unique", "check", "foreign"]
            .into_iter()
            .any(|k| is(name, k))
        {
            break;
        }
        if has("as") && !has("stored") {
            return Err(Error::input(format!(
                "its column {} is computed; export the layer again",
                excerpt(name)
            )));
        }
        columns.push(Column {
            name: name
                .trim_matches(['"', '\'', '`', '[', ']'])
                .replace("\"\"", "\""),
            is_row_id: rest.first().is_some_and(|kind| is(kind, "integer"))
                && has("primary")
                && !has("desc"),
            has_default: has("default"),
        });
    }
    Ok(columns)
}
