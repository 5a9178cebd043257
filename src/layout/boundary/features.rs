//! The features of a region's file, and those of them that are picked.

use super::select;
use crate::layout::crs::Side;
use crate::layout::formats::Opened;
use crate::layout::formats::delimited::Table;
use crate::layout::layer::MAX_VERTICES;
use crate::layout::layer::{Declared, Feature, Layer, Outline, too_many_vertices};
use crate::layout::options::TableOptions;
use crate::layout::reading::counted;
use crate::prove::cover::table::ShapeTable;
use crate::trusted::geometry::{Point, Polygons, Region};
use crate::{Error, Result};

/// A region's features, picked but not yet joined.
pub(in crate::layout) struct RegionFile {
    pub(super) layer: Layer,
    pub(super) selected: Vec<usize>,
    /// A cover file's region, which on a plane is taken as it is.
    pub exact: Option<Region>,
    /// The lowest and the highest corner of the box round the polygons.
    pub corners: Option<[[f64; 2]; 2]>,
}

impl RegionFile {
    pub fn new(name: &str, opened: Opened, options: &TableOptions) -> Result<Self> {
        let (mut layer, mut exact) = (Layer::new(name, "a cover file", Declared::Nothing), None);
        match opened {
            Opened::Layer(read) => layer = *read,
            Opened::Table(file) => {
                layer = Table::find(&file, &TableOptions::default())?.to_layer()?;
                layer.text = file.text;
            }
            Opened::Region(region) => {
                if let Region::Polygon(polygons) = &region {
                    layer
                        .features
                        .push(as_feature(polygons, &mut layer.positions.numbers));
                }
                exact = Some(region);
            }
        }
        let selected = select::selected(&layer, &options.select)?;
        let mut file = Self {
            layer,
            selected,
            exact,
            corners: None,
        };
        if file
            .outlines()
            .map(|ring| ring.1.vertices.len())
            .sum::<usize>()
            > MAX_VERTICES
        {
            return Err(too_many_vertices().with_hint("simplify it, or pick features with --where"));
        }
        let points = file
            .outlines()
            .flat_map(|ring| &ring.1.vertices)
            .map(|&at| file.layer.positions.rough(at));
        file.corners = points
            .map(|point| [point; 2])
            .reduce(|[low, high], [point, _]| {
                [
                    [0, 1].map(|axis| low[axis].min(point[axis])),
                    [0, 1].map(|axis| high[axis].max(point[axis])),
                ]
            });
        if file.corners.is_none() && file.exact.is_none() {
            let [points, lines, _] = file.other_features();
            let found = [(points, "point"), (lines, "line")]
                .into_iter()
                .find(|found| found.0 > 0);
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
        let grid = |[low, high]: [[f64; 2]; 2]| {
            let along = move |axis: usize| [low[axis], (low[axis] + high[axis]) / 2.0, high[axis]];
            along(0)
                .into_iter()
                .flat_map(move |x| along(1).map(|y| [x, y]))
        };
        Side {
            name: &self.layer.name,
            declared: &self.layer.declared,
            points: self.corners.into_iter().flat_map(grid).collect(),
        }
    }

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

    /// How many points and lines are among the features, and how many have no geometry.
    pub(super) fn other_features(&self) -> [usize; 3] {
        self.selected
            .iter()
            .fold([0; 3], |[points, lines, empty], &number| {
                let own = &self.layer.features[number].geometry;
                let is_empty = own.points.len() + own.lines + own.polygons.len() == 0;
                [
                    points + own.points.len(),
                    lines + own.lines,
                    empty + usize::from(is_empty),
                ]
            })
    }
}

fn as_feature(polygons: &Polygons, numbers: &mut ShapeTable) -> Feature {
    let mut feature = Feature::default();
    let rings: Vec<_> = polygons.rings().collect();
    for polygon in rings.chunk_by(|_, next| next.1) {
        let mut position =
            |vertex: &Point| [&vertex.x, &vertex.y].map(|part| numbers.share(part.clone()));
        let rings = polygon
            .iter()
            .map(|ring| ring.0.iter().map(&mut position).collect());
        feature.geometry.add_polygon(rings.collect());
    }
    feature
}
