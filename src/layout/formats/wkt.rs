//! Well-known text (OGC 06-103r4), with PostGIS's `SRID=`. The `wkt` crate reads into floats, so
//! the small grammar is read here. Well-known binary in hex may stand wherever text may.

use crate::layout::layer::{
    Declared, Feature, Geometry, Layer, MAX_NESTING, Position, Positions, blame, offset_in,
};
use crate::trusted::error::excerpt;
use crate::{Error, Result};

pub(super) const KINDS: [&str; 7] = [
    "point",
    "multipoint",
    "linestring",
    "multilinestring",
    "polygon",
    "multipolygon",
    "geometrycollection",
];

/// A geometry shows its kind within this many bytes.
const OPENING_BYTES: usize = 60;

/// As much of a text as shows its kind of geometry, in lower case.
pub(super) fn opening(text: &str) -> String {
    #[cfg(feature = "gis")]
    if let Some(kind) = super::gis::wkb::kind_in_hex(text) {
        return format!("{kind} (");
    }
    text[..text.floor_char_boundary(OPENING_BYTES)].to_lowercase()
}

/// Whether the text starts as a geometry does.
pub(in crate::layout) fn is_wkt(text: &str) -> bool {
    let start = opening(text);
    let is_kind = |kind: &&str| {
        let rest = start.strip_prefix(kind).map(|rest| rest.trim_start());
        let rest = rest.map(|rest| rest.trim_start_matches(['z', 'm']).trim_start());
        rest.is_some_and(|rest| rest.starts_with('(') || rest.starts_with("empty"))
    };
    KINDS.iter().any(is_kind)
        || (start.strip_prefix("srid")).is_some_and(|rest| rest.trim_start().starts_with('='))
}

/// A file of geometries, each a feature.
pub(super) fn layer(name: &str, text: &str) -> Result<Layer> {
    let mut layer = Layer::new(name, "WKT", Declared::Nothing);
    let mut rest = text.trim().trim_start_matches('"');
    while layer.features.is_empty() || !rest.is_empty() {
        let offset = Some(offset_in(text, rest));
        let mut reader = Reader::new(rest, &mut layer.positions);
        let read = reader.tagged_with_srid();
        let srid = read.map_err(|error| blame(error, name, text, reader.last))?;
        rest = (reader.rest).trim_start_matches(|c: char| c.is_whitespace() || "\";".contains(c));
        let geometry = reader.geometry;
        srid.map_or(Ok(()), |srid| layer.declare(&srid))?;
        layer.push(Feature {
            geometry,
            offset,
            ..Feature::default()
        })?;
    }
    Ok(layer)
}

/// One geometry, with its reference system if it names one.
#[derive(Default)]
pub(in crate::layout) struct Tagged {
    pub geometry: Geometry,
    pub system: Option<String>,
}

/// A cell that holds one geometry and no more.
pub(in crate::layout) fn cell(text: &str, positions: &mut Positions) -> Result<Tagged> {
    let mut reader = Reader::new(text, positions);
    let srid = reader.tagged_with_srid()?;
    if !reader.rest.is_empty() {
        let rest = excerpt(reader.rest);
        return Err(Error::input(format!("`{rest}` follows the geometry")));
    }
    Ok(Tagged {
        geometry: reader.geometry,
        system: srid,
    })
}

struct Reader<'a, 'p> {
    rest: &'a str,
    /// What an error is about.
    last: &'a str,
    /// How many numbers each vertex has.
    ordinates: Option<usize>,
    positions: &'p mut Positions,
    geometry: Geometry,
}

impl<'a, 'p> Reader<'a, 'p> {
    fn new(text: &'a str, positions: &'p mut Positions) -> Self {
        Self {
            rest: text.trim_start(),
            last: text,
            ordinates: None,
            positions,
            geometry: Geometry::default(),
        }
    }

    fn tagged_with_srid(&mut self) -> Result<Option<String>> {
        #[cfg(feature = "gis")]
        if super::gis::wkb::kind_in_hex(self.rest).is_some() {
            let hex = self.take_while(|c| c.is_ascii_hexdigit() || "\\x".contains(c));
            let Tagged { geometry, system } = super::gis::wkb::from_hex(hex, self.positions)?;
            self.geometry = geometry;
            return Ok(system);
        }
        let mut srid = None;
        if self.take_word("srid") {
            self.expect('=')?;
            let code = self.take_while(|c| c.is_ascii_digit() || c == '-');
            // PostGIS writes 0 or −1 for none.
            srid = (!["0", "-1"].contains(&code)).then(|| format!("EPSG:{code}"));
            self.expect(';')?;
        }
        self.tagged(0).map(|()| srid)
    }

    fn tagged(&mut self, depth: usize) -> Result<()> {
        let word = self.take_while(char::is_alphabetic).to_lowercase();
        let kind = word.trim_end_matches(['z', 'm']);
        if !KINDS.contains(&kind) {
            let is_curved = ["curve", "circular", "surface"]
                .iter()
                .any(|k| kind.contains(k));
            return Err(match is_curved {
                true => Error::input("curved geometry is not read")
                    .with_hint("turn it into polygons, as by `ogr2ogr -nlt CONVERT_TO_LINEAR`"),
                false => {
                    Error::input("expected a file, or WKT that starts with POLYGON or MULTIPOLYGON")
                        .with_hint("for example \"POLYGON((0 0, 4 0, 4 3, 0 0))\"")
                }
            });
        }
        let extra = word.len() - kind.len() + self.take_while(|c| "ZMzm".contains(c)).len();
        self.ordinates = (extra > 0).then_some(2 + extra);
        match kind {
            "point" => self.point(),
            "multipoint" => self.list(Self::member_point).map(drop),
            "linestring" => self.line(),
            "multilinestring" => self.list(Self::line).map(drop),
            "polygon" => self.polygon(),
            "multipolygon" => self.list(Self::polygon).map(drop),
            _ if depth < MAX_NESTING => self.list(|wkt| wkt.tagged(depth + 1)).map(drop),
            _ => Err(Error::limit(format!(
                "collections may nest at most {MAX_NESTING} deep"
            ))),
        }
    }

    fn point(&mut self) -> Result<()> {
        match self.list(Self::vertex)?[..] {
            [] => {}
            [point] => self.geometry.points.push(point),
            _ => return Err(Error::input("a point has one position")),
        }
        Ok(())
    }

    /// The members of a multipoint are often written without their brackets.
    fn member_point(&mut self) -> Result<()> {
        if self.rest.starts_with(['(', 'e', 'E']) {
            return self.point();
        }
        let point = self.vertex()?;
        self.geometry.points.push(point);
        Ok(())
    }

    fn line(&mut self) -> Result<()> {
        let path = self.list(Self::vertex)?;
        self.geometry.add_line(path);
        Ok(())
    }

    fn polygon(&mut self) -> Result<()> {
        let rings = self.list(|wkt| wkt.list(Self::vertex))?;
        self.geometry.add_polygon(rings);
        Ok(())
    }

    fn vertex(&mut self) -> Result<Position> {
        let (start, mut numbers, mut count) = (self.rest, [""; 2], 0);
        while count < 2 || !(self.rest.is_empty() || self.rest.starts_with([',', ')'])) {
            let word = self.take_while(|c| !c.is_whitespace() && !",()".contains(c));
            if word.is_empty() || (count >= 2 && word.parse::<f64>().is_err()) {
                return Err(Error::input("expected a number"));
            }
            numbers
                .get_mut(count)
                .into_iter()
                .for_each(|slot| *slot = word);
            count += 1;
        }
        self.last = start[..start.len() - self.rest.len()].trim_end();
        let expected = *self.ordinates.get_or_insert(count.min(4));
        if count != expected {
            let error = Error::input(format!("this vertex has {count} numbers, not {expected}"));
            return Err(error.with_hint("is a comma missing?"));
        }
        if self.last.contains(['d', 'D']) {
            let [x, y] = numbers.map(|number| number.replace(['d', 'D'], "e"));
            return self.positions.written(&x, &y);
        }
        self.positions.written(numbers[0], numbers[1])
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.take_word("empty") {
            return Ok(Vec::new());
        }
        self.expect('(')?;
        let mut items = vec![item(self)?];
        while self.take(',') {
            items.push(item(self)?);
        }
        self.expect(')').map(|()| items)
    }

    fn advance(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        (self.last, self.rest) = (taken, rest.trim_start());
        taken
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.advance(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    fn take_word(&mut self, word: &str) -> bool {
        let found = self
            .rest
            .get(..word.len())
            .filter(|own| own.eq_ignore_ascii_case(word));
        found.map(|found| self.advance(found.len())).is_some()
    }

    fn take(&mut self, mark: char) -> bool {
        self.rest.starts_with(mark) && !self.advance(1).is_empty()
    }

    fn expect(&mut self, mark: char) -> Result<()> {
        if self.take(mark) {
            return Ok(());
        }
        self.last = &self.rest[..self.rest.ceil_char_boundary(1)];
        Err(Error::input(format!("expected `{mark}`")))
    }
}
