//! The columns of an SQLite table, from the statement that made it.

use super::bytes::damaged;
use crate::trusted::error::excerpt;
use crate::{Error, Result};

pub(super) struct Column {
    pub name: String,
    /// Its value is not in the record, but is the record's key.
    pub is_row_id: bool,
    /// The value of rows that are older than the column.
    pub default: DefaultValue,
}

pub(super) enum DefaultValue {
    Null,
    Literal(String),
    /// An expression, which is not read.
    Computed,
}

fn unquoted(name: &str) -> String {
    name.trim_matches(['"', '\'', '`', '[', ']'])
        .replace("\"\"", "\"")
}

/// `words` follow the keyword `DEFAULT`.
fn default_value(words: &[&str]) -> DefaultValue {
    let is_numeric = |word: &&&str| {
        ["-", "+", "."].contains(word) || word.starts_with(|c: char| c.is_ascii_digit())
    };
    let words = if words.first() == Some(&"(") && words.get(2) == Some(&")") {
        &words[1..2]
    } else {
        words
    };
    let number: String = words.iter().take_while(is_numeric).copied().collect();
    match words.first().map(|word| word.to_lowercase()).as_deref() {
        Some("null") => DefaultValue::Null,
        Some(truth @ ("true" | "false")) => {
            DefaultValue::Literal(u8::from(truth == "true").to_string())
        }
        Some(text) if text.len() > 1 && text.starts_with('\'') && text.ends_with('\'') => {
            DefaultValue::Literal(words[0][1..words[0].len() - 1].replace("''", "'"))
        }
        _ if number.parse::<f64>().is_ok() => DefaultValue::Literal(number),
        _ => DefaultValue::Computed,
    }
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
        depth -= i32::from(token == ")");
        match definitions.last_mut() {
            _ if token == "," && depth == 1 => definitions.push(Vec::new()),
            Some(words) if depth > 0 => words.push(token),
            _ => {}
        }
        depth += i32::from(token == "(");
    }
    let (mut columns, mut are_integers) = (Vec::<Column>::new(), Vec::new());
    for words in definitions {
        let (name, rest) = words.split_first().ok_or_else(damaged)?;
        let is = |word: &str, keyword| word.eq_ignore_ascii_case(keyword);
        let mut depth = 0;
        let outer: Vec<_> = (0..rest.len())
            .filter(|&at| {
                depth += i32::from(rest[at] == "(") - i32::from(rest[at] == ")");
                depth == 0
            })
            .collect();
        let place_of = |keyword| outer.iter().copied().find(|&at| is(rest[at], keyword));
        let has = |keyword| place_of(keyword).is_some();
        if ["constraint", "primary", "unique", "check", "foreign"]
            .into_iter()
            .any(|k| is(name, k))
        {
            // `PRIMARY KEY (fid)` does the same as those words in the column's own definition.
            let key = place_of("key").filter(|_| is(name, "primary") || has("primary"));
            if let Some(["(", key, others @ ..]) = key.map(|at| &rest[at + 1..])
                && !others.contains(&",")
                && let Some(at) = columns
                    .iter()
                    .position(|own| own.name.eq_ignore_ascii_case(&unquoted(key)))
            {
                columns[at].is_row_id = are_integers[at];
            }
            continue;
        }
        if has("as") && !has("stored") {
            return Err(Error::input(format!(
                "its column {} is computed; export the layer again",
                excerpt(name)
            )));
        }
        let is_integer = rest.first().is_some_and(|kind| is(kind, "integer"));
        are_integers.push(is_integer);
        columns.push(Column {
            name: unquoted(name),
            is_row_id: is_integer && has("primary") && !has("desc"),
            default: place_of("default")
                .map_or(DefaultValue::Null, |at| default_value(&rest[at + 1..])),
        });
    }
    Ok(columns)
}
