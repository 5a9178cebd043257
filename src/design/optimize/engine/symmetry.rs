//! The symmetries and congruence classes that a sketch has, to within rounding.

use std::f64::consts::{PI, TAU};

use super::sketch::{
    BREADTH, Frame, Kind, LENGTH, SPREAD, Sketch, Spot, bearing, centered, heading, norm,
};
use crate::trusted::geometry::Opening;

/// Lengths and angles this close count as equal. A sketch's lengths are about 1.
pub(in crate::design::optimize) const CLOSE: f64 = 1e-9;

/// A rotation or a reflection about the origin.
#[derive(Clone, Copy, Debug)]
pub(in crate::design::optimize) struct Turn {
    /// The bearing of the image of +x.
    angle: f64,
    pub reflects: bool,
}

/// An isometry that takes the region to itself and shapes to shapes.
pub(in crate::design::optimize) struct Symmetry {
    pub turn: Turn,
    /// Where each shape goes, up to periods.
    pub images: Vec<usize>,
}

impl Turn {
    fn taking(from: Spot, to: Spot, reflects: bool) -> Self {
        Self {
            angle: bearing(to)
                + if reflects {
                    bearing(from)
                } else {
                    -bearing(from)
                },
            reflects,
        }
    }

    pub fn apply(&self, vector: Spot) -> Spot {
        let (unit, y) = (
            heading(self.angle),
            if self.reflects { -vector.y } else { vector.y },
        );
        &unit.times(&vector.x) + &unit.perpendicular().times(&y)
    }

    fn is_identity(&self) -> bool {
        !self.reflects && centered(self.angle, TAU).abs() < CLOSE
    }
}

/// For each shape, the first that is congruent to it. Ellipses must be on their principal axes.
pub(in crate::design::optimize) fn classes(sketch: &Sketch) -> Vec<usize> {
    let congruent = |a: usize, b: usize| {
        let equal = |n: &usize| {
            (sketch.number(a, *n) - sketch.number(b, *n)).abs()
                <= CLOSE * sketch.number(a, *n).abs()
        };
        sketch.kinds[a] == sketch.kinds[b] && [LENGTH, BREADTH, SPREAD].iter().all(equal)
    };
    let mut classes: Vec<usize> = Vec::new();
    for shape in 0..sketch.kinds.len() {
        classes.push(
            (0..shape)
                .find(|&other| classes[other] == other && congruent(shape, other))
                .unwrap_or(shape),
        );
    }
    classes
}

/// For each shape, the first that the symmetries can take it to.
pub(in crate::design::optimize) fn orbits(shapes: usize, symmetries: &[Symmetry]) -> Vec<usize> {
    let mut orbits = vec![usize::MAX; shapes];
    for first in 0..shapes {
        let mut reached = vec![first];
        while let Some(shape) = reached.pop() {
            if orbits[shape] == usize::MAX {
                orbits[shape] = first;
                reached.extend(symmetries.iter().map(|symmetry| symmetry.images[shape]));
            }
        }
    }
    orbits
}

/// Symmetries that generate all the others. Ellipses must be on their principal axes.
pub(in crate::design::optimize) fn symmetries(sketch: &Sketch) -> Vec<Symmetry> {
    let matcher = Matcher {
        sketch,
        classes: classes(sketch),
        centroids: (0..sketch.kinds.len())
            .map(|s| sketch.centroid(s))
            .collect(),
    };
    match &sketch.frame {
        Frame::Plane | Frame::Strip => matcher.periodic(),
        Frame::Disc => matcher.finite(&[sketch.landmark(0)]),
        Frame::Polygon(edges) => {
            let marks = edges
                .iter()
                .map(|edge| edge.map(|end| sketch.landmark(end)));
            matcher.finite(
                &marks
                    .flat_map(|[from, to]| [from, (&from + &to).times(&0.5)])
                    .collect::<Vec<_>>(),
            )
        }
    }
}

struct Matcher<'a> {
    sketch: &'a Sketch,
    classes: Vec<usize>,
    centroids: Vec<Spot>,
}

impl Matcher<'_> {
    fn classmates(&self, shape: usize) -> impl Iterator<Item = usize> {
        (0..self.classes.len()).filter(move |&other| self.classes[other] == self.classes[shape])
    }

    /// The symmetry that turns as given and takes `from` to `to`, if there is one.
    fn symmetry(&self, turn: Turn, from: Spot, to: Spot) -> Option<Symmetry> {
        let sketch = self.sketch;
        let image = |shape: usize| {
            let period = match sketch.kinds[shape] {
                Kind::Disc | Kind::Sector(Opening::Full) => CLOSE,
                Kind::Ellipse => PI,
                Kind::Sector(_) => TAU,
            };
            let direction = bearing(turn.apply(heading(sketch.axis(shape))));
            let centroid = &to + &turn.apply(&self.centroids[shape] - &from);
            self.classmates(shape).find(|&other| {
                norm(sketch.within_tile(&self.centroids[other] - &centroid)) < CLOSE
                    && centered(sketch.axis(other) - direction, period).abs() < CLOSE
            })
        };
        Some(Symmetry {
            turn,
            images: (0..self.classes.len()).map(image).collect::<Option<_>>()?,
        })
    }

    /// All the translations, and one symmetry for each other turn.
    fn periodic(&self) -> Vec<Symmetry> {
        let sketch = self.sketch;
        let [first, second] = sketch.sides();
        let Some(anchor) =
            (0..self.classes.len()).min_by_key(|&shape| self.classmates(shape).count())
        else {
            return Vec::new();
        };
        let taking_anchor = |turn: Turn, target: usize| {
            let (mut from, mut to) = (self.centroids[anchor], self.centroids[target]);
            if sketch.frame == Frame::Strip {
                (from.y, to.y) = (second.y / 2.0, second.y / 2.0);
            }
            self.symmetry(turn, from, to)
        };
        let mut found: Vec<Symmetry> = Vec::new();
        for target in self.classmates(anchor) {
            let orbits = orbits(self.classes.len(), &found);
            if orbits[target] != orbits[anchor] {
                found.extend(taking_anchor(Turn::taking(first, first, false), target));
            }
        }
        // The sides are reduced, so a turn of the lattice takes the first to one of these.
        let steps = if sketch.frame == Frame::Plane {
            -1..=1
        } else {
            0..=0
        };
        for multiples in (-1..=1).flat_map(|i| steps.clone().map(move |j| [i, j].map(f64::from))) {
            for turn in [false, true]
                .map(|reflects| Turn::taking(first, sketch.along_sides(multiples), reflects))
            {
                let keeps_periods = [first, second][..sketch.periods()]
                    .iter()
                    .all(|&side| norm(sketch.within_tile(turn.apply(side))) < CLOSE);
                if keeps_periods && !turn.is_identity() {
                    found.extend(
                        self.classmates(anchor)
                            .find_map(|target| taking_anchor(turn, target)),
                    );
                }
            }
        }
        found
    }

    /// The symmetries that permute the `marks` of a finite region.
    fn finite(&self, marks: &[Spot]) -> Vec<Symmetry> {
        let hub = marks
            .iter()
            .fold(Spot::new(0.0, 0.0), |sum, mark| &sum + mark)
            .over(&(marks.len() as f64));
        let arm = |shape: usize| &self.centroids[shape] - &hub;
        let Some(anchor) =
            (0..self.classes.len()).max_by(|&a, &b| norm(arm(a)).total_cmp(&norm(arm(b))))
        else {
            return Vec::new();
        };
        let keeps_region = |turn: &Turn| {
            let images = marks.iter().map(|mark| &hub + &turn.apply(mark - &hub));
            images
                .into_iter()
                .all(|image| marks.iter().any(|mark| norm(mark - &image) < CLOSE))
        };
        let targets = self
            .classmates(anchor)
            .filter(|&target| norm(arm(anchor)) - norm(arm(target)) < CLOSE);
        let turns = targets.flat_map(|target| {
            [false, true].map(|reflects| Turn::taking(arm(anchor), arm(target), reflects))
        });
        let turns = turns.filter(|turn| !turn.is_identity() && keeps_region(turn));
        turns
            .filter_map(|turn| self.symmetry(turn, hub, hub))
            .collect()
    }
}
