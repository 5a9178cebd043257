//! Where on an interval a polynomial of degree four or less is positive.

use std::cmp::Ordering;

use smallvec::{SmallVec, smallvec};

use super::enclosing::Enclosing;

/// Positive is `Inside`. An intersection takes the lesser of two sides, and a union the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    Outside,
    Unsure,
    Inside,
}

/// An interval cut into runs, each given by its upper end and what holds all along it.
pub(crate) type Runs<E, V = Side> = SmallVec<[(E, V); 8]>;

impl Side {
    fn of<T: Enclosing>(value: &T) -> Self {
        match value.sure_sign() {
            Some(Ordering::Greater) => Self::Inside,
            Some(Ordering::Less) => Self::Outside,
            _ => Self::Unsure,
        }
    }

    /// The side of a product.
    pub fn times(self, other: Self) -> Self {
        match (self, other) {
            (Self::Unsure, _) | (_, Self::Unsure) => Self::Unsure,
            _ if self == other => Self::Inside,
            _ => Self::Outside,
        }
    }

    pub fn flipped(self) -> Self {
        self.times(Self::Outside)
    }
}

#[inline]
fn extend<E, V: PartialEq>(runs: &mut Runs<E, V>, end: E, value: V) {
    match runs.last_mut() {
        Some(last) if last.1 == value => last.0 = end,
        _ => runs.push((end, value)),
    }
}

/// Two cuttings of one interval, laid over each other.
#[inline]
pub(crate) fn merged<E: Clone + PartialOrd, A: Copy, B: Copy, V: PartialEq>(
    first: &[(E, A)],
    second: &[(E, B)],
    combine: impl Fn(A, B) -> V,
) -> Runs<E, V> {
    let (mut runs, mut i, mut j) = (Runs::new(), 0, 0);
    while let (Some(a), Some(b)) = (first.get(i), second.get(j)) {
        let end = if a.0 < b.0 { &a.0 } else { &b.0 };
        extend(&mut runs, end.clone(), combine(a.1, b.1));
        i += usize::from(a.0 <= *end);
        j += usize::from(b.0 <= *end);
    }
    runs
}

/// Each run with both its ends.
pub(crate) fn spans<'a, E: Clone, V: Copy>(
    start: &'a E,
    runs: &'a [(E, V)],
) -> impl Iterator<Item = ([E; 2], V)> {
    let starts = [start].into_iter().chain(runs.iter().map(|run| &run.0));
    starts
        .zip(runs)
        .map(|(from, (to, value))| ([from.clone(), to.clone()], *value))
}

/// Runs that change to `after` at a root, which may lie outside the range.
#[inline]
fn add_crossing<T: Enclosing>(
    runs: &mut Runs<T::End>,
    root: &T,
    after: Side,
    [low, high]: &[T::End; 2],
) {
    let [first, last] = root.ends();
    if first > *high {
        return extend(runs, high.clone(), after.flipped());
    }
    if first > *low {
        extend(runs, first, after.flipped());
    }
    if last >= *high {
        return extend(runs, high.clone(), Side::Unsure);
    }
    if last >= *low {
        extend(runs, last, Side::Unsure);
    }
    extend(runs, high.clone(), after);
}

/// The signs of a + b·s.
#[inline]
pub(crate) fn linear<T: Enclosing>(a: &T, b: &T, range: &[T::End; 2]) -> Runs<T::End> {
    let mut runs = Runs::new();
    let root = (Side::of(b) != Side::Unsure).then(|| -a.clone() / b);
    match root.filter(|root| root.to_f64_bounds().is_finite()) {
        Some(root) => add_crossing(&mut runs, &root, Side::of(b), range),
        None => {
            let value = T::spanning(&range[0], &range[1]) * b + a;
            runs.push((range[1].clone(), Side::of(&value)));
        }
    }
    runs
}

/// The signs of a + b·s + c·s², which is (q − c·s)(a − q·s)/q for a root q of q² + bq + ac.
#[inline]
pub(crate) fn quadratic<T: Enclosing>(terms: &[T; 3], range: &[T::End; 2]) -> Runs<T::End> {
    let [a, b, c] = terms;
    let half = b.clone() * &b.like(-0.5);
    let discriminant = half.clone() * &half - a.clone() * c;
    match Side::of(&discriminant) {
        Side::Outside => smallvec![(range[1].clone(), Side::of(a))],
        Side::Inside => {
            let q = match Side::of(&half) {
                Side::Outside => half - discriminant.root(),
                _ => half + discriminant.root(),
            };
            let factors = [
                linear(&q, &-c.clone(), range),
                linear(a, &-q.clone(), range),
            ];
            let sign = Side::of(&q);
            merged(&factors[0], &factors[1], |a, b| a.times(b).times(sign))
        }
        Side::Unsure => by_halving(terms, range),
    }
}

fn value_at<T: Enclosing>(terms: &[T], place: &T) -> T {
    let lower = terms.iter().rev().skip(1);
    lower.fold(terms[terms.len() - 1].clone(), |sum, term| {
        sum * place + term
    })
}

/// The signs of any polynomial, lowest term first: halve until it keeps its sign, or rises or
/// falls throughout, or is lost in its coefficients' widths.
pub(crate) fn by_halving<T: Enclosing, const N: usize>(
    terms: &[T; N],
    range: &[T::End; 2],
) -> Runs<T::End> {
    let (mut runs, mut waiting) = (Runs::new(), vec![range.clone()]);
    while let Some(range @ [_, _]) = waiting.pop() {
        let whole = T::spanning(&range[0], &range[1]);
        let middle = whole.midpoint();
        let (centre, mut taylor) = (T::at(&middle), terms.clone());
        for first in 0..N - 1 {
            for at in (first..N - 1).rev() {
                taylor[at] = taylor[at + 1].clone() * &centre + &taylor[at];
            }
        }
        let offsets = whole.clone() - &centre;
        let values = value_at(&taylor, &offsets);
        let [low, high] = range.clone();
        if Side::of(&values) != Side::Unsure {
            extend(&mut runs, high, Side::of(&values));
            continue;
        }
        let slopes: SmallVec<[T; 4]> = (1..N)
            .map(|n| taylor[n].clone() * &centre.like(n as f64))
            .collect();
        let slope = value_at(&slopes, &offsets);
        if Side::of(&slope) != Side::Unsure {
            let slope_over = |part: &T| value_at(&slopes, &(part.clone() - &centre));
            add_crossing(
                &mut runs,
                &only_root(terms, slope_over, whole),
                Side::of(&slope),
                &range,
            );
        } else if low < middle && middle < high && taylor[0].is_narrower(0.25, &values) {
            waiting.extend([[middle.clone(), high], [low, middle]]);
        } else {
            extend(&mut runs, high, Side::Unsure);
        }
    }
    runs
}

/// Interval Newton for a polynomial that is monotone on `part`. With no root there, the result
/// lies beyond the end at which the polynomial is nearer to zero.
fn only_root<T: Enclosing>(terms: &[T], slope_over: impl Fn(&T) -> T, mut part: T) -> T {
    loop {
        let centre = T::at(&part.midpoint());
        let next = centre.clone() - value_at(terms, &centre) / &slope_over(&part);
        let ([low, high], [first, last]) = (part.ends(), next.ends());
        if first > high || last < low {
            return next;
        }
        let next = T::spanning(
            if first > low { &first } else { &low },
            if last < high { &last } else { &high },
        );
        if !next.is_narrower(0.75, &part) {
            return next;
        }
        part = next;
    }
}
