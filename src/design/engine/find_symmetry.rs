//! The symmetries and congruence classes that a float cover has, to within rounding.

use std::f64::consts::{PI, TAU};

use super::float_cover::{
    BREADTH, FloatCover, FloatRegion, Kind, LENGTH, SPREAD, Vector, bearing, centered, frame_for,
    heading, mean, norm,
};
use crate::{Cover, Result};

/// Lengths and angles this close count as equal. A float cover's lengths are about 1.
pub(crate) const CLOSE: f64 = 1e-9;

/// A rotation or a reflection about the origin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turn {
    /// The bearing of the image of +x.
    angle: f64,
    pub reflects: bool,
}

/// An isometry that takes the region to itself and shapes to shapes.
pub(crate) struct Symmetry {
    pub turn: Turn,
    /// Where each shape goes, up to periods.
    pub images: Vec<usize>,
}

impl Turn {
    fn taking(from: Vector, to: Vector, reflects: bool) -> Self {
        let angle = bearing(to) + if reflects { 1.0 } else { -1.0 } * bearing(from);
        Self { angle, reflects }
    }

    pub fn apply(&self, vector: Vector) -> Vector {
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
pub(crate) fn classes(floats: &FloatCover) -> Vec<usize> {
    let congruent = |a: usize, b: usize| {
        let equal = |n: &usize| {
            (floats.number(a, *n) - floats.number(b, *n)).abs()
                <= CLOSE * floats.number(a, *n).abs()
        };
        floats.kinds[a] == floats.kinds[b] && [LENGTH, BREADTH, SPREAD].iter().all(equal)
    };
    let mut classes: Vec<usize> = Vec::new();
    for shape in 0..floats.kinds.len() {
        classes.push(
            (0..shape)
                .find(|&other| classes[other] == other && congruent(shape, other))
                .unwrap_or(shape),
        );
    }
    classes
}

/// The same for the shapes of a cover.
pub(crate) fn congruence_classes(cover: &Cover) -> Result<Vec<usize>> {
    let mut floats = FloatCover::of(cover, None, &frame_for(cover)?);
    floats.use_principal_axes();
    Ok(classes(&floats))
}

/// For each shape, the first that the symmetries can take it to.
pub(crate) fn orbits(shapes: usize, symmetries: &[Symmetry]) -> Vec<usize> {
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
pub(crate) fn symmetries(floats: &FloatCover) -> Vec<Symmetry> {
    let matcher = Matcher {
        floats,
        classes: classes(floats),
        centroids: (0..floats.kinds.len())
            .map(|s| floats.centroid(s))
            .collect(),
    };
    match &floats.region {
        FloatRegion::Plane | FloatRegion::Strip => matcher.periodic(),
        FloatRegion::Disc => matcher.finite(&[floats.vertex(0)]),
        FloatRegion::Polygon(edges) => {
            let marks = edges.iter().map(|edge| edge.map(|end| floats.vertex(end)));
            matcher.finite(
                &marks
                    .flat_map(|[from, to]| [from, (&from + &to).times(&0.5)])
                    .collect::<Vec<_>>(),
            )
        }
    }
}

struct Matcher<'a> {
    floats: &'a FloatCover,
    classes: Vec<usize>,
    centroids: Vec<Vector>,
}

impl Matcher<'_> {
    fn classmates(&self, shape: usize) -> impl Iterator<Item = usize> {
        (0..self.classes.len()).filter(move |&other| self.classes[other] == self.classes[shape])
    }

    /// The symmetry that turns as given and takes `from` to `to`, if there is one.
    fn symmetry(&self, turn: Turn, from: Vector, to: Vector) -> Option<Symmetry> {
        let floats = self.floats;
        let image = |shape: usize| {
            // The turn that brings a shape back onto itself. For a disc any will do.
            let period = match floats.kinds[shape] {
                Kind::Disc => CLOSE,
                Kind::Ellipse => PI,
                Kind::Sector => TAU,
            };
            let direction = bearing(turn.apply(heading(floats.axis(shape))));
            let centroid = &to + &turn.apply(&self.centroids[shape] - &from);
            self.classmates(shape).find(|&other| {
                norm(floats.within_tile(&self.centroids[other] - &centroid)) < CLOSE
                    && centered(floats.axis(other) - direction, period).abs() < CLOSE
            })
        };
        Some(Symmetry {
            turn,
            images: (0..self.classes.len()).map(image).collect::<Option<_>>()?,
        })
    }

    /// All the translations, and one symmetry for each other turn.
    fn periodic(&self) -> Vec<Symmetry> {
        let floats = self.floats;
        let [first, second] = floats.sides();
        let Some(anchor) =
            (0..self.classes.len()).min_by_key(|&shape| self.classmates(shape).count())
        else {
            return Vec::new();
        };
        let taking_anchor = |turn: Turn, target: usize| {
            let (mut from, mut to) = (self.centroids[anchor], self.centroids[target]);
            if floats.region == FloatRegion::Strip {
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
        let steps = if floats.region == FloatRegion::Plane {
            -1..=1
        } else {
            0..=0
        };
        for multiples in (-1..=1).flat_map(|i| steps.clone().map(move |j| [i, j].map(f64::from))) {
            for turn in [false, true]
                .map(|reflects| Turn::taking(first, floats.along_sides(multiples), reflects))
            {
                let keeps_periods = [first, second][..floats.periods()]
                    .iter()
                    .all(|&side| norm(floats.within_tile(turn.apply(side))) < CLOSE);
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
    fn finite(&self, marks: &[Vector]) -> Vec<Symmetry> {
        let hub = mean(marks);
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
