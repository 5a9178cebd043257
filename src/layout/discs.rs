//! Discs that a program holds as floats.

use rayon::prelude::*;

use super::numbers::plain;
use super::{Layout, Source, TableOptions};
use crate::prove::cover::table::{Row, ShapeTable};
use crate::{Error, Result};

/// How many rows are read as text, to settle what the coordinates are.
const SAMPLE: usize = 64;

fn as_table<'a>(discs: impl Iterator<Item = &'a [f64; 3]>) -> Option<Source> {
    let rows = discs.map(|[x, y, radius]| format!("{x:?},{y:?},{radius:?}\n"));
    Some(Source::new(
        "the discs",
        ["x,y,radius\n".into()]
            .into_iter()
            .chain(rows)
            .collect::<String>(),
    ))
}

fn row(disc: &[f64; 3]) -> Option<Row> {
    let [x, y, radius] = disc.map(|part| plain(zmij::Buffer::new().format_finite(part)));
    Some(Row::Disc {
        center: [x?, y?],
        radius: radius?,
    })
}

impl Layout {
    /// The same as a table with the columns x, y and radius, in which each float is written as its
    /// shortest decimal. So 0.1 is exactly 1/10.
    ///
    /// ```
    /// use covercert::read::table::{Layout, Source};
    ///
    /// let region = Source::new("box", "POLYGON((0 0, 0.3 0, 0.3 0.4, 0 0.4, 0 0))");
    /// let layout = Layout::from_discs(&[[0.0, 0.0, 0.5]], region, &Default::default())?;
    /// assert_eq!(covercert::prove::decide(&layout.cover, &Default::default())?.verdict.to_string(), "covered");
    /// # Ok::<(), covercert::Error>(())
    /// ```
    pub fn from_discs(discs: &[[f64; 3]], region: Source, options: &TableOptions) -> Result<Self> {
        let is_bad = |disc: &[f64; 3]| !disc.iter().all(|part| part.is_finite()) || disc[2] <= 0.0;
        if let Some(at) = discs.iter().position(is_bad) {
            return Err(Error::input(format!(
                "disc {at} is {:?}, but needs a finite centre and a positive radius",
                discs[at]
            )));
        }
        // With none of these flags, the table would give back each disc as it is.
        let is_plain = options.unit.is_none()
            && options.columns.is_empty()
            && options.ignore.is_empty()
            && options.select_sites.is_empty()
            && options.walls.is_empty()
            && !options.region_blocks
            && options.snap.is_none()
            && options.camera.is_none()
            && options.fov.is_none()
            && options.azimuth.is_none();
        let sample = as_table(discs.iter().step_by(1 + discs.len() / SAMPLE));
        let planar = is_plain
            .then(|| Self::from_sources(sample, region.clone(), options).ok())
            .flatten();
        let rows = || {
            discs
                .par_iter()
                .with_min_len(4_096)
                .map(row)
                .collect::<Option<Vec<_>>>()
        };
        match planar
            .filter(|layout| layout.system.is_none())
            .and_then(|layout| Some((layout, rows()?)))
        {
            Some((layout, rows)) => Ok(Self {
                cover: ShapeTable {
                    rows,
                    shared: Vec::new(),
                }
                .over(layout.cover.region),
                ..layout
            }),
            None => Self::from_sources(as_table(discs.iter()), region, options),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::prove::{Options, Verdict, decide};

    #[test]
    fn an_ignored_radius_gives_way_to_the_flag_as_in_a_table() {
        let region = Source::new("box", "POLYGON((0 0, 3 0, 3 4, 0 4, 0 0))");
        let options = TableOptions {
            ignore: vec!["radius".into()],
            radius: Some("1".into()),
            ..TableOptions::default()
        };
        let layout = Layout::from_discs(&[[0.0, 0.0, 6.0]], region, &options).unwrap();
        let decision = decide(&layout.cover, &Options::default()).unwrap();
        assert_eq!(decision.verdict, Verdict::Gap);
    }
}
