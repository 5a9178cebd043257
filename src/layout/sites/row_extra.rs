//! From a row's numbers to its blind zone, its camera's view, or its lack of a limit.

use super::extra::{Extra, Image, Optics};
use super::fault::Fault;
use super::plan::Values;
use super::rows::RowReader;
use super::shape::Flaw;
use crate::layout::roles::Role;
use crate::prove::cover::table::Row;
use crate::trusted::geometry::{Form, Opening};
use crate::trusted::number::Judge;

impl RowReader<'_> {
    /// Notes what the last row has beyond its shape.
    pub(super) fn add_extra(&mut self, values: &Values) -> Result<(), Fault> {
        let (plan, table, row) = (self.plan, &self.table, self.table.rows.len() - 1);
        let flawed = |flaw| Fault::of_shape(plan.columns, flaw);
        let value = |role: Role| values[role as usize].map(|entry| table.value(entry));
        let need = |role: Role| value(role).ok_or_else(|| flawed(Flaw::Missing(role)));
        let optics = match (plan.image, table.rows[row]) {
            (None, _) => None,
            (
                Some(image),
                Row::Sector {
                    opening: Opening::Convex,
                    ..
                },
            ) => Some(Optics {
                height: need(Role::Height)?,
                tilt: need(Role::Tilt)?,
                vertical_angle: (image == Image::Rectangular)
                    .then(|| need(Role::Vfov))
                    .transpose()?,
            }),
            _ => {
                return Err(flawed(Flaw::Other(
                    Role::Fov,
                    "a camera needs an azimuth, and a field of view below 180 degrees",
                )));
            }
        };
        let extra = Extra {
            row,
            inner: value(Role::Inner).filter(|inner| !inner.is(0)),
            is_unlimited: plan.is_unlimited && value(Role::Radius).or(value(Role::A)).is_none(),
            optics,
        };
        if extra.inner.is_none() && !extra.is_unlimited && extra.optics.is_none() {
            return Ok(());
        }
        let (sensor, judge) = (extra.sensor(table), &mut Judge::default());
        if let Some(inner) = &sensor.inner {
            let is_within = sensor
                .range()
                .is_none_or(|range| judge.proves_positive(&(range - inner)));
            if !(is_within && judge.proves_positive(inner)) {
                return Err(flawed(Flaw::Other(
                    Role::Inner,
                    "a blind zone must lie between 0 and the range",
                )));
            }
        }
        if let Form::Camera(camera) = &sensor.form {
            camera.check(judge).map_err(Fault::of_row)?;
        }
        self.extras.push(extra);
        Ok(())
    }
}
