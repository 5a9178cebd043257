//! A region from WKT, GeoJSON or a cover file. The `wkt` crate reads into floats, so WKT's small
//! grammar is read here.

use super::{blame, geojson};
use crate::trusted::geometry::{MAX_VERTICES, Region, Ring, Vec2};
use crate::trusted::number::parse_decimal;
use crate::{CoverFile, Error, Result};

pub(super) enum Outline {
    Rings(Vec<Ring>),
    Region(Region),
}

impl Outline {
    pub fn read(name: &str, text: &str) -> Result<Self> {
        let trimmed = text.trim().trim_matches('"');
        if trimmed.starts_with('{') {
            return geojson::rings(name, text).map(Self::Rings);
        }
        if trimmed.contains("region") && trimmed.contains('=') {
            return CoverFile::parse(name, text)?.region().map(Self::Region);
        }
        let rest = trimmed
            .split_once(';')
            .filter(|parts| parts.0.to_lowercase().starts_with("srid"))
            .map_or(trimmed, |parts| parts.1);
        Wkt {
            name,
            text,
            rest: rest.trim_start(),
            rings: Vec::new(),
        }
        .read()
        .map(Self::Rings)
    }

    pub fn into_rings(self) -> Result<Vec<Ring>> {
        match self {
            Self::Rings(rings) => Ok(rings),
            Self::Region(Region::Polygon(polygons)) => Ok(polygons
                .rings()
                .map(|(ring, is_hole)| Ring {
                    vertices: ring.into(),
                    is_hole,
                })
                .collect()),
            Self::Region(_) => Err(Error::input(
                "a region in longitude and latitude must be a polygon",
            )),
        }
    }
}

/// Refuses a region before too much of it is read.
pub(super) fn check_vertex_count(rings: &[Ring], more: usize) -> Result<()> {
    if more.max(3 * rings.len()) > MAX_VERTICES {
        return Err(Error::limit(format!(
            "a region may have at most {MAX_VERTICES} vertices"
        )));
    }
    Ok(())
}

struct Wkt<'a> {
    name: &'a str,
    text: &'a str,
    rest: &'a str,
    rings: Vec<Ring>,
}

impl<'a> Wkt<'a> {
    fn read(mut self) -> Result<Vec<Ring>> {
        while self.rings.is_empty() || !self.rest.is_empty() {
            let word = self.take_while(|c| c.is_alphabetic());
            self.take_while(|c| "ZMzm".contains(c));
            match word.to_lowercase().trim_end_matches(['z', 'm']) {
                "polygon" => self.polygon()?,
                "multipolygon" => self.list(Self::polygon).map(drop)?,
                _ => {
                    let error = Error::input(
                        "expected a file, or WKT that starts with POLYGON or MULTIPOLYGON",
                    );
                    return Err(blame(
                        error.with_hint("for example \"POLYGON((0 0, 4 0, 4 3, 0 0))\""),
                        self.name,
                        self.text,
                        word,
                    ));
                }
            }
        }
        Ok(self.rings)
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self
            .rest
            .split_at(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()));
        self.rest = rest.trim_start();
        taken
    }

    fn take(&mut self, mark: char) -> bool {
        self.rest
            .strip_prefix(mark)
            .map(|rest| self.rest = rest.trim_start())
            .is_some()
    }

    fn expect(&mut self, mark: char) -> Result<()> {
        let found = &self.rest[..self.rest.ceil_char_boundary(1)];
        if self.take(mark) {
            Ok(())
        } else {
            Err(blame(
                Error::input(format!("expected `{mark}`")),
                self.name,
                self.text,
                found,
            ))
        }
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.expect('(')?;
        let mut items = vec![item(self)?];
        while self.take(',') {
            check_vertex_count(&self.rings, items.len())?;
            items.push(item(self)?);
        }
        self.expect(')').map(|()| items)
    }

    fn polygon(&mut self) -> Result<()> {
        let rings = self.list(|wkt| {
            wkt.list(|wkt| {
                let vertex = Vec2::new(wkt.number()?, wkt.number()?);
                // A height and a measure may follow.
                for _ in 0..2 {
                    if !wkt.rest.starts_with([',', ')']) {
                        wkt.number()?;
                    }
                }
                Ok(vertex)
            })
        })?;
        self.rings.extend(
            rings
                .into_iter()
                .enumerate()
                .map(|(number, vertices)| Ring {
                    vertices,
                    is_hole: number > 0,
                }),
        );
        Ok(())
    }

    fn number(&mut self) -> Result<crate::trusted::number::Real> {
        let word = self.take_while(|c| !c.is_whitespace() && !",()".contains(c));
        let value = if word.is_empty() {
            Err("expected a number".into())
        } else {
            parse_decimal(&word.replace(['d', 'D'], "e"))
        };
        value
            .map(Into::into)
            .map_err(|cause| blame(Error::input(cause), self.name, self.text, word))
    }
}
