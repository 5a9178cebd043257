//! The sizes of the shapes of a cover with walls, before those cut them.

use std::collections::BTreeMap;

use super::dimensions::{CongruenceClass, dimensions};
use super::wording::listed;
use crate::Result;
use crate::trusted::geometry::{Form, Sensor, Sight};
use crate::trusted::number::Real;

fn class_of(sensor: &Sensor) -> Result<CongruenceClass> {
    let degrees = |angle: &Real| vec![angle / Real::pi() * Real::from(180)];
    let mut class = match &sensor.form {
        Form::Shape(shape) | Form::Unlimited(shape) => {
            let sizes = shape
                .sizes()
                .unwrap_or_else(|| std::array::from_fn(|_| shape.area()));
            CongruenceClass::of(shape, &sizes, 1)?
        }
        Form::Camera(camera) => {
            let mut class = single("camera");
            class.dimensions = dimensions([
                ("height", vec![camera.height.clone()]),
                ("tilt", degrees(&camera.tilt)),
                ("degrees", degrees(&camera.angle)),
            ])?;
            if let Some(angle) = &camera.vertical_angle {
                (class.dimensions).extend(dimensions([("vertical degrees", degrees(angle))])?);
            }
            if let Some(range) = &camera.range {
                (class.dimensions).extend(dimensions([("radius", vec![range.clone()])])?);
            }
            class
        }
    };
    if matches!(sensor.form, Form::Unlimited(_)) {
        class.dimensions.retain(|own| own.name != "radius");
        class.kind = if class.kind == "disc" {
            "unlimited disc"
        } else {
            "unlimited sector"
        };
    }
    if let Some(inner) = &sensor.inner {
        (class.dimensions).extend(dimensions([("blind zone", vec![inner.clone()])])?);
    }
    Ok(class)
}

fn single(kind: &'static str) -> CongruenceClass {
    CongruenceClass {
        kind,
        count: 1,
        dimensions: Vec::new(),
        proved: true,
    }
}

/// Sensors whose dimensions read alike are counted together. Each polygon is a class of its own.
pub(super) fn classes(sight: &Sight) -> Result<Vec<CongruenceClass>> {
    let mut alike = BTreeMap::<_, CongruenceClass>::new();
    for sensor in &sight.sensors {
        let class = class_of(sensor)?;
        let mut values = class.dimensions.iter().flat_map(|own| &own.values);
        let is_exact = values.all(|value| value.lo() == value.hi());
        (alike.entry((class.kind, listed(&class.dimensions))))
            .and_modify(|known| (known.count, known.proved) = (known.count + 1, is_exact))
            .or_insert(class);
    }
    let mut classes: Vec<_> = alike.into_values().collect();
    for polygon in &sight.polygons {
        let dimensions = dimensions([("area", vec![polygon.area().clone()])])?;
        classes.push(CongruenceClass {
            dimensions,
            ..single("polygon")
        });
    }
    Ok(classes)
}
