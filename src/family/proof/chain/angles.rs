//! Recognises a point on a circle by one of the construction's own angles.
//!
//! Where three circles meet, the general formula divides by a number that vanishes as one of them
//! shrinks away. The point's angle, which the author started from, does not.

use std::f64::consts::PI;

use rustc_hash::FxHashSet;

use super::number::{Flat, Number};
use crate::prove::erased::OrderBy;
use crate::trusted::geometry::{Point, Vec2};
use crate::trusted::number::{Op, Real};

const MAX_ANGLES: usize = 40;
const TWELFTH: f64 = PI / 6.0;
/// Angles that differ by less than this are the same.
const SAME_ANGLE: f64 = 1e-10;
/// An angle this near to a twelfth of a turn is of no use, since those are tried anyway.
const NEAR_TWELFTH: f64 = 1e-6;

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

/// What these points take sines and cosines of, and then the terms of those sums.
pub(super) fn angles(points: Vec<&Point>) -> Vec<Real> {
    let mut waiting: Vec<_> = points.into_iter().flat_map(|at| [&at.x, &at.y]).collect();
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
pub(super) struct Bearings(Vec<Sampled>);

struct Sampled {
    bearing: Bearing,
    turn: f64,
    /// What is left of the turn.
    rest: f64,
}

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
                    all.push(Sampled {
                        bearing,
                        turn,
                        rest: turn.rem_euclid(TWELFTH),
                    });
                }
            }
        }
        all.retain(|own| (NEAR_TWELFTH..TWELFTH - NEAR_TWELFTH).contains(&own.rest));
        all.order_by(|a, b| a.rest.total_cmp(&b.rest));
        Self(all)
    }

    /// The simplest that points this way.
    pub fn of(&self, way: Flat) -> Option<Bearing> {
        let whole = way.y.atan2(way.x);
        let rest = whole.rem_euclid(TWELFTH);
        let first = self.0.partition_point(|own| own.rest < rest - SAME_ANGLE);
        let near = self.0[first..]
            .iter()
            .take_while(|own| own.rest < rest + SAME_ANGLE);
        let turned = near.map(|&Sampled { turn, bearing, .. }| Bearing {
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
