//! What a row has beyond a disc, an ellipse or a sector: a blind zone, a camera's view, no limit.

use crate::layout::options::TableOptions;
use crate::prove::cover::table::{Row, ShapeTable};
use crate::trusted::geometry::{Camera, Form, Sensor, ShapeStore};
use crate::trusted::number::Real;
use crate::{Error, Result};

/// What `--radius` takes for no limit.
pub(super) const UNLIMITED: &str = "unlimited";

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
