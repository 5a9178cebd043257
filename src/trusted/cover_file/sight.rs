//! The `[[wall]]`, `[[camera]]` and `[[polygon]]` tables, and blind zones and unlimited ranges.

use super::{Item, Scope, region, shapes, symmetry};
use crate::trusted::geometry::{Camera, Form, Region, Sensor, Sight, Wall};
use crate::trusted::number::Real;
use crate::{Error, Result};

pub(super) const KEYS: [&str; 3] = ["wall", "camera", "polygon"];
/// What has no meaning yet beside those.
const REFUSED: [&str; 4] = ["mirror", "affine", "grow", "claim"];
const UNLIMITED: &str = "unlimited";

/// Unless the file gives that name a value.
fn is_unlimited(document: &Item, table: &Item) -> bool {
    let is_bound = ["parameters", "define"].iter().any(|key| {
        document
            .get(key)
            .and_then(|own| own.get(UNLIMITED))
            .is_some()
    });
    !is_bound
        && table
            .get("radius")
            .is_some_and(|radius| radius.text().is_ok_and(|text| text == UNLIMITED))
}

/// The first thing in a file that needs a [`Sight`].
pub(super) fn first_use(document: &Item) -> Option<&Item> {
    let listed = |key| document.repeated(key).unwrap_or_default();
    let mut tables = shapes::keys().flat_map(listed);
    let own = KEYS.into_iter().find_map(|key| listed(key).first());
    own.or_else(|| {
        tables.find(|table| table.get("inner").is_some() || is_unlimited(document, table))
    })
}

pub(super) fn read(document: &Item, region: &Region, scope: &mut Scope) -> Result<Sight> {
    Sight::polygon_of(region)?;
    if let Some((key, item)) = REFUSED
        .iter()
        .find_map(|key| Some((key, document.get(key)?)))
    {
        let cause = format!(
            "`{key}` cannot go with walls, blind zones, polygons, cameras or unlimited range"
        );
        return Err(item.blame(Error::limit(cause)));
    }
    let mut sight = Sight::default();
    for (key, read_shape) in shapes::KINDS {
        for table in document.repeated(key)? {
            let (is_unlimited, mut images) = (is_unlimited(document, table), Vec::new());
            let mut plain = table.clone();
            if let Some(radius) = plain.get_mut("radius").filter(|_| is_unlimited) {
                *radius = Item::from_text(UNLIMITED, "1");
            }
            symmetry::add_images(
                &mut images,
                read_shape(&plain, scope)?,
                table,
                None,
                region,
                scope,
            )?;
            let form = if is_unlimited {
                Form::Unlimited
            } else {
                Form::Shape
            };
            for shape in images {
                sight.sensors.push(sensor(form(shape), table, scope)?);
            }
        }
    }
    for table in document.repeated("camera")? {
        let form = Form::Camera(camera(table, scope)?.into());
        sight.sensors.push(sensor(form, table, scope)?);
    }
    for table in document.repeated("polygon")? {
        sight.polygons.push(region::polygons(
            table.only(&["vertices", "holes", "more"])?,
            scope,
        )?);
    }
    for table in document.repeated("wall")? {
        match table.get("region") {
            Some(flag) if flag.raw() != "true" => return Err(flag.expected("true")),
            Some(_) => sight.region_blocks = table.only(&["region"]).map(|_| true)?,
            None => sight.walls.push(wall(table, scope)?),
        }
    }
    Ok(sight)
}

fn length(table: &Item, key: &str, scope: &mut Scope) -> Result<Option<Real>> {
    table
        .get(key)
        .map(|item| scope.positive(item, "a radius"))
        .transpose()
}

fn sensor(form: Form, table: &Item, scope: &mut Scope) -> Result<Sensor> {
    let sensor = Sensor {
        form,
        inner: length(table, "inner", scope)?,
    };
    match sensor.range().zip(sensor.inner.as_ref()) {
        Some((range, inner)) if !scope.judge.proves_positive(&(range - inner)) => Err(table
            .need("inner")?
            .blame(Error::degenerate("`inner` must be less than the radius"))),
        _ => Ok(sensor),
    }
}

fn camera(table: &Item, scope: &mut Scope) -> Result<Camera> {
    table.only(&[
        "site",
        "height",
        "tilt",
        "direction",
        "angle",
        "vertical_angle",
        "radius",
        "inner",
    ])?;
    let camera = Camera {
        site: scope.point(table.need("site")?)?,
        height: scope.number(table.need("height")?)?,
        tilt: scope.angle(table.need("tilt")?)?,
        direction: scope.angle(table.need("direction")?)?,
        angle: scope.angle(table.need("angle")?)?,
        vertical_angle: table
            .get("vertical_angle")
            .map(|item| scope.angle(item))
            .transpose()?,
        range: length(table, "radius", scope)?,
    };
    camera
        .check(&mut scope.judge)
        .map_err(|error| table.blame(error))?;
    Ok(camera)
}

fn wall(table: &Item, scope: &mut Scope) -> Result<Wall> {
    let mut points = |item: &Item, least: usize| match scope.points(item)? {
        points if points.len() < least => Err(item.expected(&format!("{least} points or more"))),
        points => Ok(points),
    };
    if let Some(line) = table
        .only(&["line", "vertices", "holes", "region"])?
        .get("line")
    {
        return table
            .only(&["line"])
            .and_then(|_| points(line, 2))
            .map(Wall::Line);
    }
    let holes = table.get("holes").map_or(Ok(&[][..]), Item::array)?;
    let rings = [table.need("vertices")?].into_iter().chain(holes);
    rings
        .map(|ring| points(ring, 3))
        .collect::<Result<_>>()
        .map(Wall::Solid)
}
