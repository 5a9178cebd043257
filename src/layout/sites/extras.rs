//! What a row has beyond a disc, an ellipse or a sector: a blind zone, a camera's view, no limit.

use super::column::Column;
use super::columns::Columns;
use super::fault::Fault;
use super::plan::Values;
use super::rows::RowReader;
use super::shape::Flaw;
use crate::layout::options::TableOptions;
use crate::layout::roles::Role;
use crate::prove::cover::table::{Row, ShapeTable};
use crate::trusted::geometry::{Camera, Form, Opening, Sensor, ShapeStore};
use crate::trusted::number::{Judge, Real};
use crate::{Error, Result};

/// What `--radius` takes for no limit.
pub(super) const UNLIMITED: &str = "unlimited";
const CAMERA_ROLES: [Role; 3] = [Role::Height, Role::Tilt, Role::Vfov];

#[derive(Clone, Debug)]
pub(in crate::layout) struct Extra {
    /// The place of its shape in the table.
    pub row: usize,
    pub inner: Option<Real>,
    /// Then the row's radius only holds a place.
    pub is_unlimited: bool,
    /// Then the row is a sector, with the camera's direction and its angle across.
    pub optics: Option<Optics>,
}

/// Angles are in degrees.
#[derive(Clone, Debug)]
pub(in crate::layout) struct Optics {
    pub height: Real,
    pub tilt: Real,
    pub vertical_angle: Option<Real>,
}

/// The outline of a camera's image.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Image {
    Round,
    Rectangular,
}

impl Image {
    pub fn of(options: &TableOptions) -> Result<Option<Self>> {
        match options.camera.as_deref() {
            None => Ok(None),
            Some("cone") => Ok(Some(Self::Round)),
            Some("frame") => Ok(Some(Self::Rectangular)),
            Some(_) => Err(Error::input("--camera is `cone` or `frame`")),
        }
    }

    fn roles(image: Option<Self>) -> &'static [Role] {
        match image {
            None => &[],
            Some(Self::Round) => &CAMERA_ROLES[..2],
            Some(Self::Rectangular) => &CAMERA_ROLES,
        }
    }
}

impl Extra {
    pub fn sensor(&self, table: &ShapeTable) -> Sensor {
        let (shape, radians) = (table.shape(self.row), |degrees: &Real| {
            degrees * Real::pi() / Real::from(180)
        });
        let form = match (&self.optics, table.rows[self.row]) {
            (Some(optics), Row::Sector { middle, angle, .. }) => Form::Camera(Box::new(Camera {
                site: shape.center().clone(),
                height: optics.height.clone(),
                tilt: radians(&optics.tilt),
                direction: radians(&table.value(middle)),
                angle: radians(&table.value(angle)),
                vertical_angle: optics.vertical_angle.as_ref().map(radians),
                range: shape.radius().filter(|_| !self.is_unlimited).cloned(),
            })),
            _ if self.is_unlimited => Form::Unlimited(shape),
            _ => Form::Shape(shape),
        };
        let inner = self.inner.clone();
        Sensor { form, inner }
    }
}

impl Columns {
    /// Heights and tilts bear on the shapes only with `--camera`.
    pub(super) fn assign_optics(
        &mut self,
        free: &[&Column],
        settled: &[Role],
        options: &TableOptions,
    ) -> Result<()> {
        let wanted = Image::roles(Image::of(options)?);
        for role in CAMERA_ROLES {
            let name = role.name();
            if !wanted.contains(&role) && self.get(role).is_some() {
                let error = Error::input(format!("the {name} would not be used"));
                return Err(error
                    .with_hint("a footprint needs --camera cone, or with a vfov --camera frame"));
            }
            if !wanted.contains(&role) || settled.contains(&role) {
                continue;
            }
            let found = free
                .iter()
                .filter(|own| own.heading.optical_role() == Some(role));
            let [column] = found.collect::<Vec<_>>()[..] else {
                let error = Error::input(format!("--camera needs one column for the {name}"));
                return Err(error.with_hint(format!("name it with --column {name}=NAME")));
            };
            self.set(role, column);
        }
        Ok(())
    }
}

impl RowReader<'_> {
    /// Notes what the last row has beyond its shape.
    pub(super) fn add_extra(&mut self, values: &Values) -> std::result::Result<(), Fault> {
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
