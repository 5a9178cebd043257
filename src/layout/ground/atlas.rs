//! The panels of a large region side by side in one plane, for pictures and certificates.

use super::conformal::Place;
use super::panels::{Panel, within};
use super::rings::{FloatRing, followed};
use super::sites::{ELSEWHERE, center_of, moved, rounded};
use super::{Laid, PLANE_DECIMALS};
use crate::Result;
use crate::prove::cover::table::{Entry, Row, ShapeTable};
use crate::prove::filter::{FloatShape, Rect};
use crate::trusted::geometry::Vec2;

/// Edges are followed in steps of this many degrees.
const EDGE_STEP: f64 = 0.2;
/// Where a site goes that has no place on the only panel, in metres.
const FAR_AWAY: f64 = 1e10;
/// No shape is rounded to less than this many metres.
const LEAST_SIZE: f64 = 1e-4;
/// A panel reaches 1 from its centre, and so much is kept clear for the next.
const CLEARANCE: f64 = 1.05;

/// A site on one panel.
struct Placed {
    site: u32,
    /// `None` if it has no place there.
    shape: Option<FloatShape>,
}

#[derive(Debug)]
pub(super) struct Atlas {
    /// The panels' centres, in metres. No shape of one panel reaches another.
    centers: Vec<Vec2<f64>>,
    /// With several panels, the site of each shape.
    pub sites: Option<Vec<u32>>,
    /// Whether some shape that may reach a panel is too large to have a place on it.
    pub lacks_shapes: bool,
}

impl Atlas {
    pub fn lay(panels: &[Panel], rings: &[FloatRing], sites: &ShapeTable) -> Result<(Self, Laid)> {
        let whole = Rect::at(Vec2::new(0.0, 0.0)).padded(1.0);
        let mut lacks_shapes = false;
        let shapes_of = |panel: &Panel| {
            let mapped = panel.map_all(&sites.rows, sites);
            lacks_shapes |= mapped.contains(&FloatShape::ANYWHERE);
            let is_placed = |shape: &FloatShape| ![FloatShape::ANYWHERE, ELSEWHERE].contains(shape);
            let mapped = mapped
                .into_iter()
                .map(|shape| Some(shape).filter(is_placed));
            let is_kept = |shape: &Option<FloatShape>| {
                panels.len() == 1
                    || shape
                        .as_ref()
                        .is_some_and(|shape| shape.outer_box().meets(&whole))
            };
            mapped
                .zip(0..)
                .filter(|(shape, _)| is_kept(shape))
                .map(|(shape, site)| Placed { site, shape })
                .collect::<Vec<_>>()
        };
        let shapes: Vec<_> = panels.iter().map(shapes_of).collect();
        let reach = |(panel, shapes): (&Panel, &Vec<Placed>)| {
            let boxes = shapes
                .iter()
                .filter_map(|placed| Some(placed.shape.as_ref()?.outer_box()));
            let Rect { min, max } = boxes.fold(whole, Rect::union);
            panel.map.metres() * (CLEARANCE + max[0].max(max[1]).max(-min[0]).max(-min[1]))
        };
        let spacing = panels
            .iter()
            .zip(&shapes)
            .map(reach)
            .fold(0.0, f64::max)
            .ceil();
        let columns = (panels.len() as f64).sqrt().ceil() as usize;
        let center =
            |at: usize| Vec2::new((at % columns) as f64, (at / columns) as f64).times(&spacing);
        let atlas = Self {
            centers: (0..panels.len()).map(center).collect(),
            sites: (panels.len() > 1)
                .then(|| shapes.iter().flatten().map(|placed| placed.site).collect()),
            lacks_shapes,
        };
        let (mut outline, mut table) = (
            Vec::new(),
            ShapeTable {
                rows: Vec::new(),
                shared: sites.shared.clone(),
            },
        );
        for (at, panel) in panels.iter().enumerate() {
            let place = |point| atlas.place(panels, at, point);
            for cell in &panel.cells {
                outline.extend(followed(&within(rings, cell)?, EDGE_STEP, |point| {
                    place(panel.map.forward(&Place::at(point)))
                }));
            }
            for Placed { site, shape } in &shapes[at] {
                let row = sites.rows[*site as usize];
                let row = match shape {
                    Some(shape) => resized(
                        row,
                        shape,
                        place(shape.center),
                        panel.map.metres(),
                        &mut table,
                    ),
                    None => moved(
                        row,
                        &mut table,
                        Vec2::new(FAR_AWAY, center_of(&row, sites).y),
                        0.0,
                    ),
                };
                table.rows.push(row);
            }
        }
        Ok((
            atlas,
            Laid {
                rings: outline,
                shapes: table,
            },
        ))
    }

    /// A point of a panel's plane, in metres.
    pub fn place(&self, panels: &[Panel], panel: usize, point: Vec2<f64>) -> Vec2<f64> {
        &self.centers[panel] + &point.times(&panels[panel].map.metres())
    }

    pub fn inverse(&self, panels: &[Panel], point: Vec2<f64>) -> Vec2<f64> {
        let offsets = self
            .centers
            .iter()
            .map(|center| &point - center)
            .zip(panels);
        let nearest =
            offsets.min_by(|(a, _), (b, _)| a.length_squared().total_cmp(&b.length_squared()));
        nearest.map_or(point, |(offset, panel)| {
            panel.map.inverse(offset.over(&panel.map.metres()))
        })
    }
}

/// The row with the size and the direction that its shape has on a panel.
fn resized(
    row: Row,
    shape: &FloatShape,
    center: Vec2<f64>,
    metres: f64,
    table: &mut ShapeTable,
) -> Row {
    let [u, v] = shape.axes();
    let [a, b] = [u, v].map(|axis| {
        rounded(
            (axis.length_squared().sqrt() * metres).max(LEAST_SIZE),
            PLANE_DECIMALS,
        )
    });
    let (direction, origin) = (
        |along: Vec2<f64>| along.y.atan2(along.x).to_degrees(),
        [Entry::whole(0); 2],
    );
    let (row, turn) = match (row, shape.as_wedge()) {
        (
            Row::Sector {
                middle,
                angle,
                opening,
                ..
            },
            Some(wedge),
        ) => {
            let start = table.bounds(middle).middle() - 0.5 * table.bounds(angle).middle();
            let turn = (direction(wedge.from) - start).rem_euclid(360.0);
            (
                Row::Sector {
                    apex: origin,
                    radius: a,
                    middle,
                    angle,
                    opening,
                },
                turn,
            )
        }
        // Any other shape is shown as written.
        _ if !shape.is_whole() => (row, 0.0),
        _ if shape.radius().is_none() => (
            Row::Ellipse {
                center: origin,
                semi_axes: [a, b],
                rotation: origin[0],
            },
            direction(u),
        ),
        _ => (Row::disc(origin, a), 0.0),
    };
    moved(row, table, center, turn)
}
