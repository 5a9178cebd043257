//! What a command works on: a cover file, or a table with a region.

use std::borrow::Cow;
use std::sync::OnceLock;

use crate::layout::{Assumption, Layout};
use crate::prove::sight::Stage;
use crate::trusted::geometry::Vec2;
use crate::{Cover, CoverFile, Result};

/// A cover, with where it came from.
#[derive(Debug)]
pub struct Input(Source, OnceLock<Cover>);

#[derive(Debug)]
enum Source {
    File(Box<CoverFile>, Box<Cover>),
    Table(String, Box<Layout>),
}

impl Input {
    /// The cover that a file describes, with its claims.
    pub fn from_file(file: CoverFile) -> Result<Self> {
        let cover = file.cover()?;
        Ok(Self(
            Source::File(file.into(), cover.into()),
            OnceLock::new(),
        ))
    }

    /// A table's shapes over a region. Reports call it `name`.
    pub fn from_layout(name: &str, layout: Layout) -> Self {
        Self(Source::Table(name.into(), layout.into()), OnceLock::new())
    }

    /// What reports call it.
    pub fn name(&self) -> &str {
        match &self.0 {
            Source::File(file, _) => file.name(),
            Source::Table(name, _) => name,
        }
    }

    /// The same without the folders, if it is a path.
    pub(crate) fn short_name(&self) -> &str {
        match &self.0 {
            Source::File(file, _) if !std::path::Path::new(file.name()).is_file() => file.name(),
            _ => self
                .name()
                .rsplit(std::path::is_separator)
                .next()
                .unwrap_or_default(),
        }
    }

    /// The region and the shapes.
    pub fn cover(&self) -> &Cover {
        match &self.0 {
            Source::File(_, cover) => cover,
            Source::Table(_, layout) => &layout.cover,
        }
    }

    /// `None` for plain shapes with no walls.
    pub(crate) fn stage(&self) -> Option<Stage<'_>> {
        Stage::of(self.cover(), self.layout().and_then(|layout| layout.plate))
    }

    /// The region with no shapes, on which the picture of a stage is drawn.
    pub(crate) fn bare_cover(&self) -> &Cover {
        self.1.get_or_init(|| self.cover().bare())
    }

    /// The cover file that was read, if one was.
    pub(crate) fn written(&self) -> Option<&CoverFile> {
        match &self.0 {
            Source::File(file, _) => Some(file),
            Source::Table(..) => None,
        }
    }

    pub(crate) fn layout(&self) -> Option<&Layout> {
        match &self.0 {
            Source::File(..) => None,
            Source::Table(_, layout) => Some(layout),
        }
    }

    pub(crate) fn assumptions(&self) -> &[Assumption] {
        self.layout()
            .map_or(&[], |layout| &layout.reading.assumptions)
    }

    /// The cover file that was read, or one with the table's shapes.
    pub fn to_file(&self) -> Result<Cow<'_, CoverFile>> {
        match &self.0 {
            Source::File(file, _) => Ok(Cow::Borrowed(file)),
            Source::Table(_, layout) => layout.to_file().map(Cow::Owned),
        }
    }

    /// A point of the cover in the input's own coordinates.
    pub(crate) fn outward(&self, point: Vec2<f64>) -> Vec2<f64> {
        self.layout().map_or(point, |layout| layout.outward(point))
    }

    /// The site that a shape of the cover stands for.
    pub(crate) fn site_of(&self, shape: usize) -> usize {
        self.layout()
            .and_then(Layout::ground)
            .map_or(shape, |ground| ground.site_of(shape))
    }

    /// Its own name, or else its number from 0.
    pub(crate) fn site_name(&self, site: usize) -> String {
        self.layout()
            .and_then(|layout| layout.site_name(site))
            .map_or_else(|| site.to_string(), String::from)
    }
}
