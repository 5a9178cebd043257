//! The symmetry groups that a periodic start may have.

use std::f64::consts::PI;

use rand::{Rng, RngExt};

use super::periods::{CLOSE, ORIGIN, Periods};
use crate::design::engine::float_cover::{Vector, heading, norm};

/// A reflection in the x axis if `sign` is −1, then a turn, then a shift.
#[derive(Clone, Copy, Debug)]
pub(super) struct Isometry {
    /// The image of the unit vector along x.
    pub east: Vector,
    pub sign: f64,
    pub shift: Vector,
}

impl Isometry {
    const IDENTITY: Self = Self {
        east: Vector::new(1.0, 0.0),
        sign: 1.0,
        shift: ORIGIN,
    };

    pub fn new(angle: f64, sign: f64, shift: Vector) -> Self {
        Self {
            east: heading(angle),
            sign,
            shift,
        }
    }

    pub fn turn(&self, vector: Vector) -> Vector {
        &self.east.times(&vector.x) + &self.east.perpendicular().times(&(self.sign * vector.y))
    }

    pub fn apply(&self, point: Vector) -> Vector {
        &self.turn(point) + &self.shift
    }

    fn after(&self, first: &Self) -> Self {
        Self {
            east: self.turn(first.east),
            sign: self.sign * first.sign,
            shift: self.apply(first.shift),
        }
    }

    fn turns_like(&self, other: &Self) -> bool {
        self.sign == other.sign && norm(&self.east - &other.east) < CLOSE
    }
}

/// How the periods may change while the group stays the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Freedom {
    Rigid,
    /// Along x, at the same area.
    Stretches,
    StretchesAndShears,
}

#[derive(Clone, Debug)]
pub(super) struct Group {
    pub periods: Periods,
    /// One for each way of turning, the identity first.
    pub elements: Vec<Isometry>,
    pub freedom: Freedom,
}

impl Group {
    /// `None` if the generators move the lattice, or make a translation that is not in it.
    pub fn generated(periods: Periods, generators: &[Isometry], freedom: Freedom) -> Option<Self> {
        let mut elements = vec![Isometry::IDENTITY];
        let mut done = 0;
        while let Some(&element) = elements.get(done) {
            if !periods
                .0
                .iter()
                .all(|&side| periods.holds(element.turn(side)))
            {
                return None;
            }
            for product in generators.iter().map(|generator| generator.after(&element)) {
                match elements.iter().find(|known| known.turns_like(&product)) {
                    Some(known) if periods.holds(&known.shift - &product.shift) => {}
                    Some(_) => return None,
                    None => elements.push(product),
                }
            }
            done += 1;
        }
        Some(Self {
            periods,
            elements,
            freedom,
        })
    }

    /// Whether a shape at a corner has no cause to leave it, which would take it out of some tiles:
    /// the group turns about the corner, or any slide is one of the whole cover.
    pub fn holds_corners(&self) -> bool {
        let is_turn = |own: &Isometry| own.sign > 0.0 && own.east.x < 0.99;
        self.keeping(ORIGIN).any(is_turn) || !self.elements.iter().any(is_turn)
    }

    /// The elements that keep a point, up to periods.
    pub fn keeping(&self, point: Vector) -> impl Iterator<Item = &Isometry> {
        let keeps = move |own: &&Isometry| self.periods.holds(&own.apply(point) - &point);
        self.elements.iter().filter(keeps)
    }

    /// Elements that take a point to each of its images once.
    pub fn images(&self, point: Vector) -> Vec<Isometry> {
        let mut images: Vec<Isometry> = Vec::new();
        for &element in &self.elements {
            let is_same = |known: &Isometry| {
                self.periods
                    .holds(&known.apply(point) - &element.apply(point))
            };
            if !images.iter().any(is_same) {
                images.push(element);
            }
        }
        images
    }

    /// Whether an element takes one point to the other, up to periods.
    pub fn relates(&self, from: Vector, to: Vector) -> bool {
        self.elements
            .iter()
            .any(|own| self.periods.holds(&own.apply(from) - &to))
    }

    /// A nearby point on a mirror or at a centre of rotation of this element, if it has one.
    pub fn fixed_point(&self, element: &Isometry, near: Vector) -> Vector {
        let step = self.periods.rest(&element.apply(near) - &near);
        if element.sign < 0.0 {
            return &near + &step.times(&0.5);
        }
        let lever = element.east.y / (1.0 - element.east.x).max(CLOSE);
        &near + &(&step + &step.perpendicular().times(&lever)).times(&0.5)
    }

    /// Any lattice, with or without half turns.
    pub fn oblique(random: &mut impl Rng) -> Self {
        // Of area 1, where the hexagonal lattice has the longest shortest period: about 1.07.
        let width = random.random_range(0.35..1.07);
        let second = Vector::new(width * random.random_range(-0.5..0.5), width.recip());
        let mut elements = vec![Isometry::IDENTITY];
        elements.extend(
            random
                .random_bool(0.7)
                .then(|| Isometry::new(PI, 1.0, ORIGIN)),
        );
        Self {
            periods: Periods([Vector::new(width, 0.0), second]),
            elements,
            freedom: Freedom::StretchesAndShears,
        }
    }

    /// A band of width 1 with its mirror images, for discs that stay on its edges.
    pub fn of_band(random: &mut impl Rng) -> Self {
        let length = random.random_range(1.0..4.5);
        let periods = Periods([Vector::new(length, 0.0), Vector::new(0.0, 2.0)]);
        let [mirror, half_turn, glide] = [
            (PI, -1.0, 0.0, 0.0),
            (PI, 1.0, 0.5, 1.0),
            (0.0, -1.0, 0.5, 1.0),
        ]
        .map(|(angle, sign, x, y)| Isometry::new(angle, sign, Vector::new(x * length, y)));
        let elements = match random.random_range(0..8) {
            0 => vec![],
            1 => vec![mirror],
            2 => vec![half_turn],
            3 => vec![glide],
            _ => vec![mirror, half_turn, glide],
        };
        Self {
            periods,
            elements: [&[Isometry::IDENTITY], &elements[..]].concat(),
            freedom: Freedom::Stretches,
        }
    }
}
