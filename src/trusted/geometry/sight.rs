//! Walls, and the shapes that are no oval cut by lines.
//!
//! A site *sees* a point if no edge of a wall crosses the open segment between them. A sensor's shape
//! is the closure of the interior of what its site sees of its footprint. A polygon has no site, so
//! no wall cuts it.

use super::{Conic, Corner, Line, Point, Polygons, Region, Shape, Vec2};
use crate::trusted::number::{Judge, Real};
use crate::{Error, Result};

/// Sensors are numbered first, and then polygons.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sight {
    pub sensors: Vec<Sensor>,
    pub polygons: Vec<Polygons>,
    pub walls: Vec<Wall>,
    /// Whether the region's own boundary is a wall too.
    pub region_blocks: bool,
}

/// Each of its edges blocks the view.
#[derive(Clone, Debug)]
pub(crate) enum Wall {
    Line(Vec<Point>),
    /// Closed rings. The points inside an odd number of them are no part of the region.
    Solid(Vec<Vec<Point>>),
}

#[derive(Clone, Debug)]
pub(crate) struct Sensor {
    pub form: Form,
    /// Points nearer to the site than this are no part of its footprint.
    pub inner: Option<Real>,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    /// Its site is its centre, or its apex.
    Shape(Shape),
    /// A disc or a sector whose radius does not count.
    Unlimited(Shape),
    Camera(Box<Camera>),
}

/// What a view from above a site takes in of level ground. Angles are in radians.
#[derive(Clone, Debug)]
pub(crate) struct Camera {
    pub site: Point,
    pub height: Real,
    /// Below the horizontal.
    pub tilt: Real,
    /// Counter-clockwise from +x.
    pub direction: Real,
    /// The whole angle of a round view, or that across a rectangular one.
    pub angle: Real,
    /// The angle of a rectangular view from top to bottom.
    pub vertical_angle: Option<Real>,
    /// Along the ground, from the site.
    pub range: Option<Real>,
}

impl Wall {
    pub fn paths(&self) -> &[Vec<Point>] {
        match self {
            Self::Line(path) => std::slice::from_ref(path),
            Self::Solid(rings) => rings,
        }
    }

    pub fn edges(&self) -> Vec<[&Point; 2]> {
        match self {
            Self::Line(points) => points.windows(2).map(|ends| [&ends[0], &ends[1]]).collect(),
            Self::Solid(rings) => {
                let edges = rings
                    .iter()
                    .flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
                edges.map(|(from, to)| [from, to]).collect()
            }
        }
    }
}

impl Sight {
    pub fn shape_count(&self) -> usize {
        self.sensors.len() + self.polygons.len()
    }

    /// The only kind of region that walls and these shapes may have.
    pub fn polygon_of(region: &Region) -> Result<&Polygons> {
        match region {
            Region::Polygon(polygons) => Ok(polygons),
            _ => Err(Error::limit(
                "with walls, blind zones, polygons, cameras or unlimited range, the region must be a polygon",
            )),
        }
    }
}

impl Camera {
    /// Half the angle from the top of its view to the bottom.
    pub fn half_rise(&self) -> Real {
        self.vertical_angle.as_ref().unwrap_or(&self.angle) / Real::from(2)
    }

    /// Refuses numbers that give no footprint, or an endless one.
    pub fn check(&self, judge: &mut Judge) -> Result<()> {
        let is_angle = |angle: &Real, judge: &mut Judge| {
            judge.proves_positive(angle) && judge.proves_positive(&(Real::pi() - angle))
        };
        let fault = match () {
            () if !judge.proves_positive(&self.height) => "a camera's height must be positive",
            () if !is_angle(&self.angle, judge)
                || !is_angle(&(self.half_rise() * Real::from(2)), judge) =>
            {
                "a camera's angles of view must be between 0° and 180°"
            }
            () if !judge.proves_at_most(&(&self.tilt * Real::from(2)), &Real::pi()) => {
                "a camera's tilt must be at most 90° below the horizontal"
            }
            () if !judge.proves_positive(&(&self.tilt + self.half_rise())) => {
                "this camera sees no ground; its tilt is in degrees below the horizontal"
            }
            () if self.range.is_none()
                && !judge.proves_positive(&(&self.tilt - self.half_rise())) =>
            {
                "this camera's view reaches the horizon, so it needs a range"
            }
            () => return Ok(()),
        };
        Err(Error::degenerate(fault))
    }

    /// How far a point of the ground lies from the lens: along its axis, across it, and up the
    /// image. Points are given as seen from the site.
    pub fn coordinates(&self) -> [Line; 3] {
        let (ahead, sine, cosine) = (
            Point::unit(&self.direction),
            self.tilt.sin(),
            self.tilt.cos(),
        );
        [
            (ahead.times(&cosine), &self.height * &sine),
            (ahead.perpendicular(), 0.into()),
            (ahead.times(&sine), -&self.height * cosine),
        ]
        .map(|(normal, offset)| Line { normal, offset })
    }

    /// The four sides of a rectangular view.
    fn sides(&self) -> Vec<Line> {
        let Some(vertical) = &self.vertical_angle else {
            return Vec::new();
        };
        let ([along, across, up], mut sides) = (self.coordinates(), Vec::new());
        for (aside, angle) in [(across, &self.angle), (up, vertical)] {
            let Vec2 { x: cosine, y: sine } = Point::unit(&(angle / Real::from(2)));
            sides.extend([aside.flipped(), aside].map(|aside| Line {
                normal: &along.normal.times(&sine) + &aside.normal.times(&cosine),
                offset: &along.offset * &sine + aside.offset * &cosine,
            }));
        }
        sides
    }

    /// A round view holds the points ahead of the lens that lie within half its angle of its axis.
    fn cone_margins(&self, from_site: &Corner) -> [Real; 2] {
        let along = self.coordinates()[0].side_of(from_site);
        let slant = from_site.at.length_squared() + (&self.height * &from_site.weight).square();
        [
            along.square() - self.half_rise().cos().square() * slant,
            along,
        ]
    }
}

impl Sensor {
    pub fn site(&self) -> &Point {
        match &self.form {
            Form::Shape(shape) | Form::Unlimited(shape) => shape.center(),
            Form::Camera(camera) => &camera.site,
        }
    }

    /// The radius of the circle round its site that cuts its footprint off, if one does.
    pub fn range(&self) -> Option<&Real> {
        match &self.form {
            Form::Shape(shape) => shape.radius(),
            Form::Unlimited(_) => None,
            Form::Camera(camera) => camera.range.as_ref(),
        }
    }

    /// As [`Shape::polygons`].
    pub fn polygons(&self) -> Vec<Vec<Line>> {
        match &self.form {
            Form::Shape(shape) | Form::Unlimited(shape) => shape.polygons(),
            Form::Camera(camera) => vec![camera.sides()],
        }
    }

    /// Values that are all at least zero exactly when a corner lies in one convex piece of the
    /// footprint, the blind zone aside. `sides` are those of one of its polygons.
    pub fn margins(&self, sides: &[Line], corner: &Corner) -> Vec<Real> {
        let from_site = Corner {
            at: &corner.at - &self.site().times(&corner.weight),
            weight: corner.weight.clone(),
        };
        let mut margins: Vec<_> = sides.iter().map(|side| side.side_of(&from_site)).collect();
        match &self.form {
            Form::Shape(shape) => margins.push(Conic::of(shape).side_of(corner)),
            Form::Unlimited(_) => {}
            Form::Camera(camera) => {
                let circles = camera
                    .range
                    .iter()
                    .map(|range| Conic::circle(&camera.site, range));
                margins.extend(circles.map(|circle| circle.side_of(corner)));
                if camera.vertical_angle.is_none() {
                    margins.extend(camera.cone_margins(&from_site));
                }
            }
        }
        margins
    }
}
