//! Brings walls and polygons from their own reference systems to the plane of the layout.

use rug::Rational;

use crate::layout::boundary::DEGREE_DECIMALS;
use crate::layout::crs::{Side, System, is_on_globe};
use crate::layout::layer::Position;
use crate::layout::options::TableOptions;
use crate::layout::words::shown_point;
use crate::prove::cover::table::{Entry, ShapeTable};
use crate::prove::filter::Rect;
use crate::prove::sight::Plate;
use crate::trusted::geometry::{Point, Ring, Vec2};
use crate::trusted::number::{Real, power_of_ten};
use crate::{Error, Result};

/// A region on the ground may span this many degrees, and reach this latitude.
const MAX_SPAN: f64 = 90.0;
const MAX_LATITUDE: f64 = 89.0;
/// Points that are converted to a map are rounded to this many decimals of its unit.
const MAP_DECIMALS: i32 = 7;
const SHORT_DECIMALS: i32 = 18;

/// The region's coordinates, and what became of them.
pub(in crate::layout) struct Placer<'a> {
    pub region: Side<'a>,
    pub system: Option<&'a System>,
    /// Given, if the layout lies on the ground.
    pub plate: Option<Plate>,
}

/// The way for one file's points.
pub(super) struct Way<'a> {
    name: String,
    /// Its own system, if its points must be converted.
    from: Option<System>,
    placer: &'a Placer<'a>,
}

fn rounded([x, y]: [f64; 2], decimals: i32) -> Point {
    let steps = |part: &f64| rug::Integer::from((part * 10f64.powi(decimals)).round() as i128);
    Vec2::new(x, y).map(|part| Real::from(power_of_ten(-decimals) * steps(part)))
}

impl Plate {
    /// For a region in degrees.
    pub(in crate::layout) fn under(rings: &[Ring]) -> Result<Self> {
        let bounds = Rect::around(
            rings
                .iter()
                .flat_map(|ring| &ring.vertices)
                .map(Point::to_f64),
        );
        if bounds.longer_side() > MAX_SPAN || bounds.max[1].max(-bounds.min[1]) > MAX_LATITUDE {
            return Err(Error::limit(format!(
                "with walls, blind zones, polygons, cameras or unlimited range, a region may span at most \
                 {MAX_SPAN}°, and reach no latitude past {MAX_LATITUDE}°"
            )));
        }
        Ok(Self::near(bounds.center()))
    }

    /// Exactly, at the longitude that is nearest to its origin.
    pub(in crate::layout) fn place(&self, degrees: &Point) -> Point {
        let turns = ((degrees.x.to_f64() - self.origin.x) / 360.0).round();
        let part = |degrees: &Real, origin: f64, scale: f64| {
            let origin = Rational::from_f64(origin).unwrap_or_default();
            (degrees - Real::from(origin)) * Real::from(scale as i32)
        };
        Vec2::new(
            part(&degrees.x, self.origin.x + 360.0 * turns, self.scale.x),
            part(&degrees.y, self.origin.y, self.scale.y),
        )
    }

    pub(in crate::layout) fn place_rings(&self, rings: &mut [Ring]) {
        let vertices = rings.iter_mut().flat_map(|ring| &mut ring.vertices);
        vertices.for_each(|vertex| *vertex = self.place(vertex));
    }

    pub(in crate::layout) fn description(&self) -> String {
        let (Vec2 { x: lon, y: lat }, Vec2 { x: east, y: north }) = (self.origin, self.scale);
        format!(
            "longitude and latitude; drawn in metres, as {east} and {north} times the degrees from ({lon}, {lat})"
        )
    }
}

impl<'a> Placer<'a> {
    /// `system` is the file's own, if that is settled. `notes` gains what was assumed.
    pub(super) fn way(
        &'a self,
        file: &Side,
        system: Option<&System>,
        options: &TableOptions,
        notes: &mut Vec<String>,
    ) -> Result<Way<'a>> {
        let own = match system {
            Some(system) => Some(system.clone()),
            None => file.joining(&self.region, self.system, options, notes)?,
        };
        let is_apart = |own: &System| match self.plate {
            Some(_) => own.needs_conversion(),
            None => self
                .system
                .is_some_and(|system| !own.agrees_with(system, &self.region.points)),
        };
        let from = own.filter(is_apart);
        if from.is_none()
            && self.plate.is_some()
            && let Some(&point) = file.points.iter().find(|&&point| !is_on_globe(point))
        {
            let (name, point) = (file.name, shown_point(point));
            let error = Error::input(format!(
                "{name} reaches {point}, which is no longitude and latitude"
            ));
            return Err(
                error.with_hint("longitude comes first; a file in metres must name its system")
            );
        }
        Ok(Way {
            name: file.name.into(),
            from,
            placer: self,
        })
    }
}

impl Way<'_> {
    /// The same as [`Self::place`], with whole numbers for the usual short decimals of degrees.
    pub fn place_written(&self, [x, y]: Position, numbers: &ShapeTable) -> Result<Point> {
        let part = |entry: Entry, origin: f64, scale: f64| {
            let (digits, exponent) = entry
                .parts()
                .filter(|own| (-SHORT_DECIMALS..=0).contains(&own.1))?;
            let (unit, steps) = (
                10i128.pow(exponent.unsigned_abs()),
                Plate::ORIGIN_STEPS as i128,
            );
            let offset = digits * steps - (origin * Plate::ORIGIN_STEPS) as i128 * unit;
            let is_near = offset.abs() < 180 * steps * unit;
            is_near.then(|| Real::from(Rational::from((offset * scale as i128, steps * unit))))
        };
        let plate = self.placer.plate.filter(|_| self.from.is_none());
        let quick = plate.and_then(|Plate { origin, scale }| {
            Some(Vec2::new(
                part(x, origin.x, scale.x)?,
                part(y, origin.y, scale.y)?,
            ))
        });
        quick.map_or_else(
            || self.place(Vec2::new(x, y).map(|&at| numbers.value(at))),
            Ok,
        )
    }

    pub fn place(&self, point: Point) -> Result<Point> {
        let Some(from) = &self.from else {
            return Ok(self
                .placer
                .plate
                .map(|plate| plate.place(&point))
                .unwrap_or(point));
        };
        let degrees = (from.to_degrees([point.x.to_f64(), point.y.to_f64()]))
            .map_err(|error| error.reworded(|cause| format!("in {}, {cause}", self.name)))?;
        match (
            self.placer.plate,
            self.placer.system.map(|system| system.to_own(degrees)),
        ) {
            (Some(plate), _) => Ok(plate.place(&rounded(degrees, DEGREE_DECIMALS))),
            (None, Some(own)) if own.iter().all(|part| part.is_finite()) => {
                Ok(rounded(own, MAP_DECIMALS))
            }
            _ => Err(Error::input(format!(
                "{} reaches {}, which is off the region's map",
                self.name,
                shown_point(degrees)
            ))),
        }
    }
}
