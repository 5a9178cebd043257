//! Limited-memory BFGS from gradients alone.
//!
//! The uncovered area is a small difference of large ones, but its gradient is a sum over a few
//! short arcs. So steps are judged by slopes, as in Hager and Zhang's approximate Wolfe conditions.

use std::collections::VecDeque;

/// How many steps are remembered. A long memory costs little beside the gradient only where the
/// variables are few.
const LONG_MEMORY: usize = 24;
const SHORT_MEMORY: usize = 6;
const FEW_VARIABLES: usize = 30;
/// The guess at the inverse curvature before any is measured, and its limit where none can be.
const FIRST_SCALE: f64 = 0.3;
const MAX_SCALE: f64 = 1e6;
/// A step is taken once the slope there rises less steeply than this part of the fall at its start.
const MAX_RISE: f64 = 0.7;
const MAX_SHORTENINGS: usize = 6;
/// A step along which the slope changed by less than this part teaches nothing.
const LEAST_BEND: f64 = 1e-3;

/// A remembered step.
#[derive(Default)]
struct Secant {
    step: Vec<f64>,
    /// Of the gradient.
    change: Vec<f64>,
    /// The dot product of the two, which is positive.
    curvature: f64,
}

/// When to stop, and how far to go at once.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub steps: usize,
    /// The most that a step may change one variable.
    pub longest_step: f64,
    /// It stops once no part of the gradient is larger.
    pub tolerance: f64,
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    // Four sums side by side can be vectorised.
    let mut sums = [0.0; 4];
    for (a, b) in left.iter().zip(right) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    let rest = left_rest.iter().zip(right_rest).map(|(a, b)| a * b);
    rest.chain(sums).sum()
}

fn add(to: &mut [f64], factor: f64, other: &[f64]) {
    to.iter_mut()
        .zip(other)
        .for_each(|(to, other)| *to += factor * other);
}

fn largest(vector: &[f64]) -> f64 {
    vector.iter().fold(
        0.0,
        |most, part| if part.abs() > most { part.abs() } else { most },
    )
}

/// `gradient_at` fills its second argument, which starts at zero. It returns false to stop.
pub(super) fn minimize(
    point: &mut [f64],
    effort: Effort,
    mut gradient_at: impl FnMut(&[f64], &mut [f64]) -> bool,
) {
    let mut gradient = vec![0.0; point.len()];
    let (mut next, mut way) = (gradient.clone(), gradient.clone());
    let mut history: VecDeque<Secant> = VecDeque::new();
    let (mut running, mut scale) = (gradient_at(point, &mut gradient), FIRST_SCALE);
    let memory = if point.len() < FEW_VARIABLES {
        LONG_MEMORY
    } else {
        SHORT_MEMORY
    };
    for _ in 0..effort.steps {
        if !running || largest(&gradient) <= effort.tolerance {
            return;
        }
        way.iter_mut()
            .zip(&gradient)
            .for_each(|(way, slope)| *way = -slope);
        let mut weights = [0.0; LONG_MEMORY];
        for (
            weight,
            Secant {
                step,
                change,
                curvature,
            },
        ) in weights.iter_mut().zip(&history)
        {
            *weight = dot(step, &way) / curvature;
            add(&mut way, -*weight, change);
        }
        way.iter_mut().for_each(|part| *part *= scale);
        for (
            weight,
            Secant {
                step,
                change,
                curvature,
            },
        ) in weights.iter().zip(&history).rev()
        {
            let excess = weight - dot(change, &way) / curvature;
            add(&mut way, excess, step);
        }
        let (slope, mut taken) = (dot(&gradient, &way), 0.0);
        if slope.is_nan() || slope >= 0.0 {
            return;
        }
        let mut length = (effort.longest_step / largest(&way)).min(1.0);
        for _ in 0..MAX_SHORTENINGS {
            add(point, length - taken, &way);
            next.fill(0.0);
            (taken, running) = (length, gradient_at(point, &mut next));
            let there = dot(&next, &way);
            if there < -MAX_RISE * slope {
                break;
            }
            length *= (slope / (slope - there)).max(0.1);
        }
        let oldest = (history.len() == memory).then(|| history.pop_back());
        let Secant {
            mut step,
            mut change,
            ..
        } = oldest.flatten().unwrap_or_default();
        step.clear();
        step.extend(way.iter().map(|part| part * taken));
        change.clear();
        change.extend(next.iter().zip(&gradient).map(|(new, old)| new - old));
        let curvature = dot(&step, &change);
        if curvature > -LEAST_BEND * slope * taken {
            scale = curvature / dot(&change, &change);
            history.push_front(Secant {
                step,
                change,
                curvature,
            });
        } else {
            scale = (2.0 * scale).min(MAX_SCALE);
        }
        std::mem::swap(&mut gradient, &mut next);
    }
}
