//! Which of a file's layers or sheets to read.

use super::opened::Wanted;
use crate::layout::options::TableOptions;
use crate::prove::erased::OrderBy;
use crate::trusted::error::excerpt;
use crate::{Error, Result};

/// A message names no more layers than this.
#[cfg(feature = "gis")]
const MAX_NAMED: usize = 20;

/// A layer, a sheet, or a file in an archive.
#[cfg(feature = "gis")]
pub(super) struct Choice<'a> {
    pub name: &'a str,
    /// Whether it holds what is wanted.
    pub would_do: bool,
    /// Then it is read only if it is named.
    pub is_hidden: bool,
}

/// The names that `--layer` gives. They are shared by all files, and each must be found in one.
#[derive(Clone)]
pub(in crate::layout) struct LayerNames {
    asked: Vec<Asked>,
    /// Of the layers that the files have.
    known: Vec<String>,
}

#[derive(Clone)]
struct Asked {
    name: String,
    is_read: bool,
    /// Why a layer of this name was of no use.
    fault: Option<String>,
}

impl Wanted {
    fn content(self) -> &'static str {
        match self {
            Self::Sites => "sites",
            Self::Region => "polygons",
            Self::Walls => "lines or polygons",
        }
    }
}

impl LayerNames {
    pub fn new(options: &TableOptions) -> Self {
        let asked = options.layers.iter().map(|name| Asked {
            name: name.clone(),
            is_read: options.has_spare_layers,
            fault: None,
        });
        Self {
            asked: asked.collect(),
            known: Vec::new(),
        }
    }

    fn named(&mut self, layer: &str) -> impl Iterator<Item = &mut Asked> {
        let name = layer.to_lowercase();
        (self.asked.iter_mut()).filter(move |asked| asked.name.to_lowercase() == name)
    }

    /// Notes a layer, and tells whether it is asked for and would do.
    pub(super) fn offer(
        &mut self,
        file: &str,
        layer: &str,
        would_do: bool,
        wanted: Wanted,
    ) -> bool {
        self.known
            .extend((!self.asked.is_empty()).then(|| excerpt(layer)));
        let mut is_named = false;
        for asked in self.named(layer) {
            is_named = true;
            let (layer, content) = (excerpt(layer), wanted.content());
            let fault = format!("the layer `{layer}` of {file} holds no {content}");
            asked.fault = asked.fault.take().or((!would_do).then_some(fault));
        }
        is_named && would_do
    }

    pub(super) fn note_as_read(&mut self, layer: &str) {
        self.named(layer).for_each(|asked| asked.is_read = true);
    }

    #[cfg(feature = "gis")]
    pub(super) fn read_count(&self) -> usize {
        self.asked.iter().filter(|asked| asked.is_read).count()
    }

    /// Adds what was learnt in opening one file, from a copy of these.
    #[cfg(feature = "gis")]
    pub(super) fn take_over(&mut self, copy: Self) {
        for (own, later) in self.asked.iter_mut().zip(copy.asked) {
            own.is_read |= later.is_read;
            own.fault = own.fault.take().or(later.fault);
        }
        self.known.extend(copy.known);
    }

    /// Refuses a name that no file has read.
    pub fn check(mut self) -> Result<()> {
        self.known.order_by(Ord::cmp);
        self.known.dedup();
        match self.asked.into_iter().find(|asked| !asked.is_read) {
            None => Ok(()),
            Some(Asked {
                fault: Some(fault), ..
            }) => Err(Error::input(fault)),
            Some(Asked { name, .. }) => {
                let error =
                    Error::input(format!("there is no layer or sheet `{}`", excerpt(&name)));
                Err(error.suggesting(&name, self.known.iter().map(String::as_str)))
            }
        }
    }

    /// The place of the one layer that `--layer` names, or else of the one that would do.
    #[cfg(feature = "gis")]
    pub(super) fn choose(
        &mut self,
        file: &str,
        layers: &[Choice],
        wanted: Wanted,
    ) -> Result<usize> {
        let (mut named, mut shown, mut hidden) = (Vec::new(), Vec::new(), Vec::new());
        for (at, layer) in layers.iter().enumerate() {
            let is_named = self.offer(file, layer.name, layer.would_do, wanted);
            named.extend(is_named.then_some(at));
            let list = if layer.is_hidden {
                &mut hidden
            } else {
                &mut shown
            };
            list.extend(layer.would_do.then_some(at));
        }
        let content = wanted.content();
        let listed = |places: &[usize]| {
            let names = places
                .iter()
                .take(MAX_NAMED)
                .map(|&at| format!("`{}`", excerpt(layers[at].name)));
            names.collect::<Vec<_>>().join(", ")
        };
        let cause = match (&named[..], &shown[..], &hidden[..]) {
            ([only], ..) | ([], [only], _) => {
                self.note_as_read(layers[*only].name);
                return Ok(*only);
            }
            // Its own reader can say best what is wrong with it.
            ([], [], []) if layers.len() == 1 => return Ok(0),
            ([], [], []) => {
                return Err(Error::input(format!(
                    "{file} has no layer or sheet of {content}"
                )));
            }
            ([], [], _) => format!(
                "{file} has {content} only where they are hidden: in {}",
                listed(&hidden)
            ),
            ([], all, _) | (all, ..) => format!("{file} has {content} in each of {}", listed(all)),
        };
        Err(Error::input(cause).with_hint("choose one with --layer NAME"))
    }
}
