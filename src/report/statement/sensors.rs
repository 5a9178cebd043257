//! The sizes of the shapes of a cover with walls, before those cut them.

use std::collections::BTreeMap;

use super::dimensions::{CongruenceClass, dimensions};
use super::wording::listed;
use crate::Result;
use crate::trusted::geometry::{Form, Sensor, Sight};
use crate::trusted::number::{Judge, Real};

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

/// Two sensors whose dimensions read alike are congruent if these are equal.
fn measures(sensor: &Sensor) -> Vec<Real> {
    let own = match &sensor.form {
        Form::Shape(shape) | Form::Unlimited(shape) => {
            shape.sizes().into_iter().flatten().collect()
        }
        Form::Camera(camera) => {
            let given = [&camera.height, &camera.tilt, &camera.angle].into_iter();
            given
                .chain(&camera.vertical_angle)
                .chain(&camera.range)
                .cloned()
                .collect()
        }
    };
    [own, Vec::from_iter(sensor.inner.clone())].concat()
}

/// Sensors that are proved congruent are counted together. Each polygon is a class of its own.
pub(super) fn classes(sight: &Sight) -> Result<Vec<CongruenceClass>> {
    let (mut firsts, mut classes) = (BTreeMap::new(), Vec::<CongruenceClass>::new());
    let mut judge = Judge::default();
    for sensor in &sight.sensors {
        let (class, own) = (class_of(sensor)?, measures(sensor));
        let (place, first) = (firsts.entry((class.kind, listed(&class.dimensions))))
            .or_insert_with(|| (classes.len(), own.clone()));
        let is_alike = own
            .iter()
            .zip(&*first)
            .all(|(a, b)| judge.proves_zero(&(a - b)));
        match classes.get_mut(*place).filter(|_| is_alike) {
            Some(known) => known.count += 1,
            None => classes.push(class),
        }
    }
    for polygon in &sight.polygons {
        let dimensions = dimensions([("area", vec![polygon.area().clone()])])?;
        classes.push(CongruenceClass {
            dimensions,
            ..single("polygon")
        });
    }
    Ok(classes)
}
