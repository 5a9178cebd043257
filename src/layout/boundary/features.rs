//! The features of a region's file, and those of them that are picked.

use crate::layout::crs::Side;
use crate::layout::formats::Opened;
use crate::layout::formats::delimited::Table;
use crate::layout::layer::{
    Declared, Feature, Layer, MAX_VERTICES, Outline, Position, too_many_vertices,
};
use crate::layout::options::TableOptions;
use crate::layout::words::counted;
use crate::prove::cover::table::ShapeTable;
use crate::prove::filter::Rect;
use crate::trusted::geometry::{Point, Polygons, Region, Sight, Vec2};
use crate::{Error, Result};

/// A region's features, picked but not yet joined.
pub(in crate::layout) struct RegionFile {
    pub layer: Layer,
    pub selected: Vec<usize>,
    /// A cover file's region, which on a plane is taken as it is.
    pub exact: Option<Region>,
    /// A cover file's walls.
    pub sight: Sight,
    /// Round the polygons, if there are any.
    pub outer_box: Option<Rect>,
}

/// How many of the picked features' parts are no polygons.
#[derive(Default)]
pub(in crate::layout) struct OtherFeatures {
    pub points: usize,
    pub lines: usize,
    /// Features with no geometry at all.
    pub empty: usize,
}

impl RegionFile {
    /// The features that meet the conditions, of any kind.
    pub fn read(name: &str, opened: Opened, conditions: &[(String, String)]) -> Result<Self> {
        let mut sight = Sight::default();
        let (mut layer, mut exact) = (Layer::new(name, "a cover file", Declared::Nothing), None);
        match opened {
            Opened::Layer(read) => layer = *read,
            Opened::Table(file) => {
                layer = Table::find(&file, &TableOptions::default())?.to_layer()?;
                layer.text = file.text;
            }
            Opened::Region(region, own) => {
                sight = *own;
                if let Region::Polygon(polygons) = &region {
                    layer
                        .features
                        .push(as_feature(polygons, &mut layer.positions.numbers));
                }
                exact = Some(region);
            }
        }
        let selected = selected(&mut layer, conditions)?;
        let mut file = Self {
            layer,
            selected,
            exact,
            sight,
            outer_box: None,
        };
        if file
            .outlines()
            .map(|(_, ring)| ring.vertices.len())
            .sum::<usize>()
            > MAX_VERTICES
        {
            return Err(too_many_vertices().with_hint("simplify it, or pick features with --where"));
        }
        file.outer_box = file.box_of(file.outlines().map(|(_, ring)| &ring.vertices));
        Ok(file)
    }

    fn box_of<'a>(&self, paths: impl Iterator<Item = &'a Vec<Position>>) -> Option<Rect> {
        let points = paths.flatten().map(|&at| self.layer.positions.rough(at));
        points
            .map(|[x, y]| Rect::at(Vec2::new(x, y)))
            .reduce(Rect::union)
    }

    fn lines(&self) -> impl Iterator<Item = &Vec<Position>> {
        (self.selected.iter()).flat_map(|&number| &self.layer.features[number].geometry.lines)
    }

    pub fn vertex_count(&self) -> usize {
        let rings = self.outlines().map(|(_, ring)| &ring.vertices);
        rings.chain(self.lines()).map(Vec::len).sum()
    }

    /// Refuses a file that gives no region.
    pub fn new(name: &str, opened: Opened, options: &TableOptions) -> Result<Self> {
        let file = Self::read(name, opened, &options.select)?;
        if file.outer_box.is_none() && file.exact.is_none() {
            let OtherFeatures { points, lines, .. } = file.other_features();
            let found = [(points, "point"), (lines, "line")]
                .into_iter()
                .find(|&(count, _)| count > 0);
            let only = found.map_or(String::new(), |(count, noun)| {
                format!(", only {}", counted(count, noun))
            });
            let error =
                Error::degenerate(format!("the region is empty: {name} has no polygon{only}"));
            return Err(error.with_hint(
                "a region must be a polygon; a closed line can be made one in a GIS program",
            ));
        }
        Ok(file)
    }

    pub fn side(&self) -> Side<'_> {
        let grid = |Rect {
                        min: low,
                        max: high,
                    }: Rect| {
            let along = move |axis: usize| [low[axis], (low[axis] + high[axis]) / 2.0, high[axis]];
            along(0)
                .into_iter()
                .flat_map(move |x| along(1).map(|y| [x, y]))
        };
        Side {
            name: &self.layer.name,
            declared: &self.layer.declared,
            points: (self
                .outer_box
                .or_else(|| self.box_of(self.lines()))
                .into_iter())
            .flat_map(grid)
            .collect(),
        }
    }

    /// Each with the number of its feature.
    pub(super) fn polygons(&self) -> impl Iterator<Item = (usize, &Vec<Outline>)> {
        let of = |&number: &usize| {
            self.layer.features[number]
                .geometry
                .polygons
                .iter()
                .map(move |rings| (number, rings))
        };
        self.selected.iter().flat_map(of)
    }

    pub(super) fn outlines(&self) -> impl Iterator<Item = (usize, &Outline)> {
        self.polygons()
            .flat_map(|(feature, rings)| rings.iter().map(move |ring| (feature, ring)))
    }

    pub fn other_features(&self) -> OtherFeatures {
        let mut others = OtherFeatures::default();
        for &number in &self.selected {
            let own = &self.layer.features[number].geometry;
            others.points += own.points.len();
            others.lines += own.lines.len();
            others.empty +=
                usize::from(own.points.len() + own.lines.len() + own.polygons.len() == 0);
        }
        others
    }
}

/// The features that meet the conditions. One that is a hole of another such is left out, unless
/// a condition asks for it by a value of its own.
fn selected(layer: &mut Layer, conditions: &[(String, String)]) -> Result<Vec<usize>> {
    let (selection, features) = (layer.selection(conditions)?, &layer.features);
    let meets = |&number: &usize| selection.admits(|place| features[number].cell(place));
    let is_only_hole = |number: &mut usize| {
        let is_alike = |&other: &usize| {
            (selection.listed())
                .all(|place| features[other].cell(place) == features[*number].cell(place))
        };
        features[*number]
            .hole_of
            .iter()
            .any(|other| meets(other) && is_alike(other))
    };
    let mut selected: Vec<_> = (0..features.len()).filter(meets).collect();
    let holes: Vec<_> = selected.extract_if(.., is_only_hole).collect();
    if let Some(&first) = holes.first() {
        let (count, first) = (counted(holes.len(), "feature"), layer.label(first));
        layer.notes.push(format!(
            "{count} of {} left out as holes of others, such as {first}; --where can pick them",
            layer.name
        ));
    }
    layer.notes.extend(selection.notes);
    if selected.is_empty() && !conditions.is_empty() {
        let name = &layer.name;
        return Err(Error::input(format!(
            "no feature of {name} meets every --where"
        )));
    }
    Ok(selected)
}

fn as_feature(polygons: &Polygons, numbers: &mut ShapeTable) -> Feature {
    let mut feature = Feature::default();
    let rings: Vec<_> = polygons.rings().collect();
    for polygon in rings.chunk_by(|_, &(_, is_hole)| is_hole) {
        let mut position =
            |vertex: &Point| [&vertex.x, &vertex.y].map(|part| numbers.share(part.clone()));
        let rings = polygon
            .iter()
            .map(|(vertices, _)| vertices.iter().map(&mut position).collect());
        feature.geometry.add_polygon(rings.collect());
    }
    feature
}
