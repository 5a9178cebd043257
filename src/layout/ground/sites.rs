//! Rows in degrees and metres, as shapes on a plane.

use rayon::prelude::*;

use super::conformal::Place;
use super::panels::Panel;
use crate::prove::cover::table::{Entry, Row, ShapeTable};
use crate::prove::filter::{FloatShape, Form, Frame};
use crate::trusted::geometry::{Point, Vec2};
use crate::trusted::number::Bounds;

/// Sites up to this angle out of a panel's reach are kept, for finding the range that would cover.
const SPARE_ANGLE: f64 = 0.8;

pub(super) fn center_of(row: &Row, table: &ShapeTable) -> Vec2<f64> {
    let [x, y] = { *row }
        .center_mut()
        .map(|entry| table.bounds(entry).middle());
    Vec2::new(x, y)
}

/// The greatest distance from a shape's centre to its outline.
pub(super) fn size_of(row: &Row, table: &ShapeTable) -> f64 {
    match *row {
        Row::Disc { radius, .. } | Row::Sector { radius, .. } => table.bounds(radius).hi,
        Row::Ellipse {
            semi_axes: [a, b], ..
        } => table.bounds(a).hi.max(table.bounds(b).hi),
    }
}

pub(super) fn rounded(value: f64, decimals: i32) -> Entry {
    Entry::decimal((value * 10f64.powi(decimals)).round() as i128, -decimals)
        .unwrap_or(Entry::whole(0))
}

/// The row with its centre at a point, to 0.1 mm, and turned counter-clockwise by some degrees.
pub(super) fn moved(mut row: Row, table: &mut ShapeTable, point: Vec2<f64>, turn: f64) -> Row {
    *row.center_mut() = [rounded(point.x, 4), rounded(point.y, 4)];
    if let Row::Ellipse {
        rotation: direction,
        ..
    }
    | Row::Sector {
        middle: direction, ..
    } = &mut row
    {
        *direction = table.affine(*direction, Entry::whole(1), rounded(turn, 7));
    }
    row
}

/// What became of a site in a panel.
pub(super) enum Mapped {
    Shape(FloatShape),
    /// It does not reach the panel, and lies at this angle from its centre.
    Beyond(f64),
}

impl Panel {
    /// `local` is in metres east and north of the place, and reaches `size` metres from it.
    pub fn mapped(&self, place: &Place, local: &FloatShape, size: f64) -> Mapped {
        // The scale varies by less than 0.4% over the globe.
        let (away, angle) = (place.angle_to(&self.map.center), place.angle_of(size));
        let short_by = away - self.radius - 1.01 * angle;
        let shape = (short_by < SPARE_ANGLE)
            .then(|| self.map.shape(place, local))
            .flatten();
        let holds_all =
            matches!(local.form, Form::Disc { .. }) && away + self.radius < 0.99 * angle;
        match shape {
            _ if holds_all && angle > 0.5 => Mapped::Shape(FloatShape {
                center: Vec2::new(0.0, 0.0),
                form: Form::Disc { radius: 2.0 },
                error: 1e-13,
            }),
            Some(shape) if shape.error < 1e-2 || short_by <= 0.0 => Mapped::Shape(shape),
            _ if short_by > 0.0 => Mapped::Beyond(away),
            _ => Mapped::Shape(FloatShape::ANYWHERE),
        }
    }

    pub fn map_all(&self, rows: &[Row], table: &ShapeTable) -> Vec<Mapped> {
        let frame = Frame {
            origin: Point::origin(),
            unit: 1.into(),
        };
        let map = |row: &Row| {
            let mut local = *row;
            *local.center_mut() = [Entry::whole(0); 2];
            let local = FloatShape::of_row(&local, table, Bounds::exact(1.0), &frame);
            self.mapped(
                &Place::at(center_of(row, table)),
                &local,
                size_of(row, table),
            )
        };
        rows.par_iter().with_min_len(1_024).map(map).collect()
    }
}
