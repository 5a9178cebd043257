//! Whether two images of a shape, or of a mirror's fragment, count as one.

use crate::trusted::geometry::{Lattice, Point, Region, Shape};
use crate::trusted::number::{Agreement, Bounds, Difference, Judge, Real};

/// Places that differ by more than this part of their size need no exact comparison.
const PLAIN_DISTANCE: f64 = 1e-9;

/// What tells two images apart, free of units: a place, taken up to periods, and a bearing.
pub(super) struct Signature {
    place: [Real; 2],
    bearing: Vec<Real>,
    /// They hold for every member of a family.
    rough_place: [Bounds; 2],
}

pub(super) struct Comparer {
    /// With the periods as written, so that no choice of a basis depends on their values.
    lattice: Option<Lattice>,
    length: Real,
}

impl Comparer {
    pub fn new(region: &Region) -> Self {
        Self {
            lattice: Lattice::as_written(region),
            length: region.area().sqrt(),
        }
    }

    pub fn signature(&self, point: &Point, bearing: Vec<Real>) -> Signature {
        let place = match &self.lattice {
            Some(lattice) => lattice.coordinates(point),
            None => [&point.x / &self.length, &point.y / &self.length],
        };
        Signature {
            rough_place: place.each_ref().map(Real::tight_bounds),
            place,
            bearing,
        }
    }

    pub fn of_shape(&self, shape: &Shape) -> Signature {
        self.signature(shape.center(), shape.bearing())
    }

    fn wraps(&self, axis: usize) -> bool {
        (self.lattice.as_ref()).is_some_and(|lattice| axis == 0 || lattice.is_plane)
    }

    /// Whether floats show the places to differ.
    pub fn are_far(&self, a: &Signature, b: &Signature) -> bool {
        (0..2).any(|axis| {
            let (a, b) = (a.rough_place[axis], b.rough_place[axis]);
            let slack = PLAIN_DISTANCE * (1.0 + a.magnitude() + b.magnitude());
            let (least, most) = (a.lo - b.hi - slack, a.hi - b.lo + slack);
            match self.wraps(axis) {
                true => least.ceil() > most,
                false => least > 0.0 || most < 0.0,
            }
        })
    }

    /// Compares the places, and with `wholly` the bearings too.
    pub fn compare(&self, [a, b]: [&Signature; 2], wholly: bool, judge: &mut Judge) -> Agreement {
        let places = (0..2).map(|axis| Difference {
            value: &a.place[axis] - &b.place[axis],
            wraps: self.wraps(axis),
        });
        let bearings = a.bearing.iter().zip(&b.bearing).filter(|_| wholly);
        let bearings = bearings.map(|(a, b)| Difference {
            value: a - b,
            wraps: false,
        });
        judge.agreement(&Vec::from_iter(places.chain(bearings)))
    }
}
