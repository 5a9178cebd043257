//! Which of a file's layers or sheets to read.

use crate::layout::formats::opened::Wanted;
use crate::layout::options::TableOptions;
use crate::trusted::error::excerpt;
use crate::{Error, Result};

/// A message names no more layers than this.
const MAX_NAMED: usize = 20;

/// A layer, a sheet, or a file in an archive.
pub(super) struct Choice<'a> {
    pub name: &'a str,
    /// Whether it holds what is wanted.
    pub would_do: bool,
}

pub(super) fn is_named(layer: &str, options: &TableOptions) -> bool {
    let name = layer.to_lowercase();
    options
        .layers
        .iter()
        .any(|asked| asked.to_lowercase() == name)
}

/// The place of the one layer that would do, or of the one that `--layer` names.
pub(super) fn choose(
    file: &str,
    layers: &[Choice],
    wanted: Wanted,
    options: &TableOptions,
) -> Result<usize> {
    let fitting: Vec<_> = (0..layers.len())
        .filter(|&at| layers[at].would_do)
        .collect();
    let named: Vec<_> = fitting
        .iter()
        .copied()
        .filter(|&at| is_named(layers[at].name, options))
        .collect();
    let content = match wanted {
        Wanted::Sites => "sites",
        Wanted::Region => "polygons",
    };
    match (&named[..], &fitting[..]) {
        ([only], _) | (_, [only]) => Ok(*only),
        // Its own reader can say best what is wrong with it.
        (_, []) if layers.len() == 1 => Ok(0),
        (_, []) => Err(Error::input(format!(
            "{file} has no layer or sheet of {content}"
        ))),
        _ => {
            let names = fitting
                .iter()
                .take(MAX_NAMED)
                .map(|&at| format!("`{}`", excerpt(layers[at].name)));
            let names = names.collect::<Vec<_>>().join(", ");
            let error = Error::input(format!("{file} has {content} in each of {names}"));
            Err(error.with_hint("choose one with --layer NAME"))
        }
    }
}
