//! A table's rows as sensors, and the move of those that stand inside a wall.

use crate::layout::sites::{Extra, Names};
use crate::layout::words::{counted, significant};
use crate::prove::Options;
use crate::prove::cover::table::{Row, ShapeTable};
use crate::prove::erased::parallel;
use crate::prove::sight::{Floor, Plate, Stage};
use crate::trusted::error::excerpt;
use crate::trusted::geometry::{Cover, Form, Point, Sensor, ShapeStore, Vec2};
use crate::trusted::number::Real;
use crate::{Error, Result};

/// A note names so many of the sites that were moved.
const MAX_NAMED: usize = 10;

#[derive(Debug, Default)]
pub(in crate::layout) struct Sensors {
    pub table: ShapeTable,
    /// In the order of their rows.
    extras: Vec<Extra>,
}

impl Sensors {
    /// With a plate, the rows are in degrees.
    pub fn new(table: ShapeTable, extras: Vec<Extra>, plate: Option<Plate>) -> Result<Self> {
        let mut sensors = Self { table, extras };
        let Some(plate) = plate else {
            return Ok(sensors);
        };
        for number in 0..sensors.table.rows.len() {
            let row = sensors.table.rows[number];
            let [x, y] = row.center().map(|entry| sensors.table.value(entry));
            let site = plate.place(&Vec2::new(x, y));
            let is_limited = !sensors
                .extra(number)
                .is_some_and(|extra| extra.is_unlimited);
            let range = sensors.table.bounds(row.semi_axes()[0]);
            let fault = match row {
                Row::Ellipse { .. } => {
                    "is an ellipse, which on the ground cannot go with walls or blind zones"
                }
                _ if is_limited && plate.radii(site.y.bounds(), range).is_none() => {
                    "has a range that is too long, at its latitude, to go with walls or blind zones"
                }
                _ => {
                    sensors.move_to(number, site);
                    continue;
                }
            };
            return Err(Error::limit(format!("site {} {fault}", number + 1)));
        }
        Ok(sensors)
    }

    pub fn extra(&self, row: usize) -> Option<&Extra> {
        let at = self
            .extras
            .binary_search_by_key(&row, |extra| extra.row)
            .ok()?;
        Some(&self.extras[at])
    }

    fn move_to(&mut self, row: usize, Vec2 { x, y }: Point) {
        let center = [x, y].map(|part| self.table.share(part));
        *self.table.rows[row].center_mut() = center;
    }

    pub fn all(&self) -> Vec<Sensor> {
        let sensor = |&row: &usize| match self.extra(row) {
            Some(extra) => extra.sensor(&self.table),
            None => Sensor {
                form: Form::Shape(self.table.shape(row)),
                inner: None,
            },
        };
        parallel::map_in_runs(&Vec::from_iter(0..self.table.rows.len()), 256, sensor)
    }

    /// Moves each site of the cover that stands in a wall onto a face within `limit`, and says so.
    pub fn snap(
        &mut self,
        cover: &mut Cover,
        plate: Option<Plate>,
        limit: &Real,
        names: &Names,
    ) -> Result<String> {
        let stage = Stage::of(cover, plate).ok_or_else(Cover::not_plain)?;
        let floor = Floor::new(stage, &[], &Options::default())
            .map_err(|cause| Error::limit(cause.to_string()))?;
        let mut moves = Vec::new();
        for row in floor.walled_in() {
            if let Some(snapped) = floor.snapped(row, limit.to_f64()) {
                self.move_to(row, snapped.site);
                let name = names.get(row).map_or(format!("site {row}"), excerpt);
                moves.push(format!("{name} by {}", significant(snapped.distance, 2)));
            }
        }
        if let Some(sight) = &mut cover.sight {
            std::sync::Arc::make_mut(sight).sensors = self.all();
        }
        let (count, rest) = (
            counted(moves.len(), "site"),
            moves.len().saturating_sub(MAX_NAMED),
        );
        let more = if rest > 0 {
            format!(" and {rest} more")
        } else {
            String::new()
        };
        moves.truncate(MAX_NAMED);
        Ok(match moves.is_empty() {
            true => "--snap moved no site".into(),
            false => format!(
                "--snap moved {count} out of a wall, onto its face: {}{more}",
                moves.join(", ")
            ),
        })
    }
}
