//! Rows in degrees and metres, as shapes on a plane.

use std::sync::LazyLock;

use rayon::prelude::*;

use super::PLANE_DECIMALS;
use super::conformal::Place;
use super::geodesic::{Ball, held_round_site, reach_of};
use super::panels::Panel;
use crate::prove::cover::table::{Entry, Row, ShapeTable};
use crate::prove::filter::raster::{Relation, relation};
use crate::prove::filter::{FloatShape, Frame, Rect};
use crate::trusted::geometry::{Point, Vec2};
use crate::trusted::number::Bounds;

/// The decimals of a degree that the plane layout keeps of a turn.
const TURN_DECIMALS: i32 = 7;
/// Sites up to this angle out of a panel's reach are kept, for finding the range that would cover.
const SPARE_ANGLE: f64 = 0.8;
/// A shape that misses the panel is not kept with more error than this, in the panel's unit.
const SPARE_ERROR: f64 = 1e-2;
/// A disc of more than this angle that holds the whole panel is not mapped.
const WIDE_ANGLE: f64 = 0.5;
/// Geodesics are asked about a box that is less than this many times the map's error across.
const COARSE: f64 = 8.0;

/// Stands for a shape that misses all of a panel, which lies in the unit disc.
pub(super) const ELSEWHERE: FloatShape = FloatShape::disc(Vec2::new(4.0, 4.0), 0.0, 1e-12);

/// Stands for one that holds all of it.
const EVERYWHERE: FloatShape = FloatShape::disc(Vec2::new(0.0, 0.0), 2.0, 1e-13);

/// The frame of a plane whose coordinates are metres.
pub(super) static METRES: LazyLock<Frame> = LazyLock::new(|| Frame {
    origin: Point::origin(),
    unit: 1.into(),
});

pub(super) fn center_of(row: &Row, table: &ShapeTable) -> Vec2<f64> {
    let [x, y] = row.center().map(|entry| table.bounds(entry).middle());
    Vec2::new(x, y)
}

/// At least the distance from a shape's centre to its outline.
pub(super) fn size_of(row: &Row, table: &ShapeTable) -> f64 {
    let [a, b] = row.semi_axes();
    table.bounds(a).hi.max(table.bounds(b).hi)
}

pub(super) fn rounded(value: f64, decimals: i32) -> Entry {
    Entry::decimal((value * 10f64.powi(decimals)).round() as i128, -decimals)
        .unwrap_or(Entry::whole(0))
}

/// The row with its centre at a point, to 0.1 mm, and turned counter-clockwise by some degrees.
pub(super) fn moved(mut row: Row, table: &mut ShapeTable, point: Vec2<f64>, turn: f64) -> Row {
    *row.center_mut() = [
        rounded(point.x, PLANE_DECIMALS),
        rounded(point.y, PLANE_DECIMALS),
    ];
    if let Some(direction) = row.direction_mut() {
        *direction = table.affine(*direction, Entry::whole(1), rounded(turn, TURN_DECIMALS));
    }
    row
}

/// A row's shape, grown by a scale, in metres east and north of its site.
pub(super) fn local_shape(row: &Row, table: &ShapeTable, scale: f64) -> FloatShape {
    let mut local = *row;
    *local.center_mut() = [Entry::whole(0); 2];
    FloatShape::of_row(&local, table, Bounds::exact(scale), &METRES)
}

impl Panel {
    /// A shape in the own plane of a place, as it lies on this panel. One that cannot be placed
    /// is [`FloatShape::ANYWHERE`], which proves neither a cover nor a gap.
    pub fn mapped(&self, place: &Place, local: &FloatShape) -> FloatShape {
        if *local == FloatShape::ANYWHERE {
            return FloatShape::ANYWHERE;
        }
        // The factors pay for the scale, which varies by less than 0.4% over the globe.
        let away = place.angle_to(&self.map.center);
        let short_by = away - self.radius - 1.01 * place.angle_of(reach_of(local));
        let held = place.angle_of(held_round_site(local));
        if held > WIDE_ANGLE && away + self.radius < 0.99 * held {
            return EVERYWHERE;
        }
        let shape = (short_by < SPARE_ANGLE).then(|| self.map.shape(place, local));
        match shape.flatten() {
            Some(shape) if shape.error < SPARE_ERROR || short_by <= 0.0 => shape,
            _ if short_by > 0.0 => ELSEWHERE,
            _ => FloatShape::ANYWHERE,
        }
    }

    pub fn map_all(&self, rows: &[Row], table: &ShapeTable) -> Vec<FloatShape> {
        let map = |row: &Row| {
            let place = Place::at(center_of(row, table));
            self.mapped(&place, &local_shape(row, table, 1.0))
        };
        rows.par_iter().with_min_len(1_024).map(map).collect()
    }

    /// How a true shape lies to a box: by its mapped self, and where the map is too coarse to tell,
    /// by how it lies to a ball of the ground that holds the box.
    pub fn relation(
        &self,
        mapped: &FloatShape,
        rect: &Rect,
        on_ground: impl FnOnce(&Ball) -> Relation,
    ) -> Relation {
        match relation(mapped, rect) {
            Relation::Unsure if rect.longer_side() < COARSE * mapped.error => {
                let [width, height] = rect.size();
                on_ground(&Ball {
                    degrees: self.map.inverse(rect.center()),
                    metres: 0.5 * width.hypot(height) * self.map.metres(),
                })
            }
            known => known,
        }
    }
}
