//! Recognises a point on a circle by one of the construction's own angles.
//!
//! Where three circles meet, the general formula divides by a number that vanishes as one of them
//! shrinks away. The point's angle, which the author started from, does not.

use std::f64::consts::PI;

use rustc_hash::FxHashSet;

use super::layout::{Flat, Number, Oval};
use crate::trusted::geometry::Vec2;
use crate::trusted::number::{Op, Real};

const MAX_ANGLES: usize = 40;
const TWELFTH: f64 = PI / 6.0;

/// An angle by its number, or another's mirror image in it; perhaps clockwise; and then so many
/// twelfths of a turn.
#[derive(Clone, Copy)]
pub(super) struct Bearing {
    pub mirrored: Option<usize>,
    angle: usize,
    is_clockwise: bool,
    twelfths: i32,
}

impl Bearing {
    fn turn<T: Number>(self, angles: &[T]) -> T {
        let angle = angles[self.angle].clone();
        match self.mirrored {
            Some(other) => angle * &T::of(2.0) - angles[other].clone(),
            None => angle,
        }
    }

    pub fn heading<T: Number>(self, angles: &[T]) -> Vec2<T> {
        let (Vec2 { x, y }, start) = (self.turn(angles).heading(), T::unit(self.twelfths));
        let y = if self.is_clockwise { -y } else { y };
        &start.times(&x) + &start.perpendicular().times(&y)
    }
}

/// What the shapes take sines and cosines of, and then the terms of those sums.
pub(super) fn angles(ovals: &[Oval<Real>]) -> Vec<Real> {
    let numbers = ovals.iter().flat_map(|oval| [&oval.center, &oval.axes[0]]);
    let mut waiting: Vec<_> = numbers.flat_map(|at| [&at.x, &at.y]).collect();
    let (mut seen, mut angles) = (FxHashSet::default(), Vec::<Real>::new());
    let add = |angles: &mut Vec<Real>, angle: &Real| {
        let is_new = angles.iter().all(|old| old.address() != angle.address());
        if is_new && angle.varies() && angles.len() < MAX_ANGLES {
            angles.push(angle.clone());
        }
    };
    while let Some(value) = waiting.pop() {
        if value.varies() && seen.insert(value.address()) {
            waiting.extend(value.op().operands());
            if let Op::Sin(angle) | Op::Cos(angle) = value.op() {
                add(&mut angles, angle);
            }
        }
    }
    for place in 0..MAX_ANGLES {
        let Some(angle) = angles.get(place).cloned() else {
            break;
        };
        let is_linear = match angle.op() {
            Op::Add(..) | Op::Sub(..) | Op::Neg(_) => true,
            Op::Mul(a, b) => !a.varies() || !b.varies(),
            Op::Div(_, b) => !b.varies(),
            _ => false,
        };
        let terms = angle.op().operands().filter(|_| is_linear);
        terms.for_each(|term| add(&mut angles, term));
    }
    angles
}

/// Every bearing, by what is left of it at one sample when twelfths of a turn are taken away.
pub(super) struct Bearings(Vec<(f64, f64, Bearing)>);

impl Bearings {
    pub fn new(angles: &[f64]) -> Self {
        let mut all = Vec::new();
        for angle in 0..angles.len() {
            let others = (0..angles.len()).filter(|&other| other != angle);
            for mirrored in others.map(Some).chain([None]) {
                for (is_clockwise, sign) in [(false, 1.0), (true, -1.0)] {
                    let bearing = Bearing {
                        mirrored,
                        angle,
                        is_clockwise,
                        twelfths: 0,
                    };
                    let turn = sign * bearing.turn(angles);
                    all.push((turn.rem_euclid(TWELFTH), turn, bearing));
                }
            }
        }
        all.retain(|own| (1e-6..TWELFTH - 1e-6).contains(&own.0));
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self(all)
    }

    /// The simplest that points this way.
    pub fn of(&self, way: Flat) -> Option<Bearing> {
        let (whole, tolerance) = (way.y.atan2(way.x), 1e-10);
        let rest = whole.rem_euclid(TWELFTH);
        let first = self.0.partition_point(|own| own.0 < rest - tolerance);
        let near = self.0[first..]
            .iter()
            .take_while(|own| own.0 < rest + tolerance);
        let turned = near.map(|&(_, turn, bearing)| Bearing {
            twelfths: (((whole - turn) / TWELFTH).round() as i32).rem_euclid(12),
            ..bearing
        });
        turned.min_by_key(|own| {
            (
                own.mirrored.is_some(),
                own.angle + own.mirrored.unwrap_or(0),
            )
        })
    }
}
