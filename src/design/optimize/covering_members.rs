//! A family whose members do not all cover, as a space for the engine.

use super::members::{Members, Trial};
use crate::design::engine::descend::{Moved, Space};
use crate::design::engine::find_symmetry;
use crate::design::engine::float_cover::FloatCover;
use crate::design::engine::motion::{Motion, Quadratic};
use crate::prove::filter::Frame;
use crate::trusted::geometry::{Basis, Lattice};

/// The steps tried for finite differences, as parts of the parameters' ranges.
const STEPS: [f64; 2] = [1e-4, 1e-6];
/// Differences below this are rounding.
const NOISE: f64 = 1e-14;
/// Enough overlap to survive rounding, so that the result is a member as it stands, not grown.
const ROOM: f64 = 1e-11;

pub(super) struct CoveringMembers<'a> {
    pub family: &'a Members<'a>,
    pub frame: Frame,
}

/// A member in floats.
pub(super) struct Floats {
    pub cover: FloatCover,
    /// Of its lattice. Members nearby are given in the same one, so that their numbers compare.
    basis: Option<Basis>,
}

impl CoveringMembers<'_> {
    pub fn floats(&self, point: &[f64]) -> Option<Floats> {
        let cover = self.family.cover_at(point)?;
        let lattice = Lattice::of(&cover.region);
        Some(Floats {
            cover: FloatCover::of(&cover, lattice.as_ref(), &self.frame),
            basis: lattice.map(|lattice| lattice.basis),
        })
    }

    /// The float cover's numbers at a point, in the same terms as those of `near`.
    fn numbers(&self, point: &[f64], Floats { cover: near, basis }: &Floats) -> Option<Vec<f64>> {
        let cover = self.family.cover_at(point)?;
        let lattice = basis
            .clone()
            .and_then(|basis| Lattice::with_basis(&cover.region, basis));
        let mut floats = Some(FloatCover::of(&cover, lattice.as_ref(), &self.frame))
            .filter(|floats| floats.region == near.region && floats.kinds == near.kinds)?;
        floats.align_with(near);
        Some(floats.numbers)
    }

    fn shifted(&self, point: &[f64], shifts: impl IntoIterator<Item = (usize, f64)>) -> Vec<f64> {
        let mut point = point.to_vec();
        shifts
            .into_iter()
            .for_each(|(axis, shift)| point[axis] += shift * self.family.span(axis));
        point
    }

    /// The geometry and the margins of `require` to second order, by finite differences.
    fn model(&self, point: &[f64], step: f64) -> Option<Motion> {
        let center = self.floats(point)?;
        let at = |shifts: &[(usize, f64)]| {
            let point = self.shifted(point, shifts.iter().copied());
            let mut numbers = self.numbers(&point, &center)?;
            numbers.extend(
                self.family
                    .domain
                    .margins_at(&point)?
                    .iter()
                    .map(|margin| margin.0),
            );
            Some(numbers)
        };
        let here = at(&[])?;
        let beside = |step: f64| {
            (0..point.len())
                .map(|axis| at(&[(axis, step)]))
                .collect::<Option<Vec<_>>>()
        };
        let (behind, ahead) = (beside(-step)?, beside(step)?);
        let significant =
            |difference: f64, place: usize| difference.abs() > NOISE * (1.0 + here[place].abs());
        let slopes = (0..here.len()).map(|place| {
            let differences =
                (0..point.len()).map(|axis| (axis, ahead[axis][place] - behind[axis][place]));
            differences
                .filter(|&(_, rise)| significant(rise, place))
                .map(|(axis, rise)| (axis, rise / (2.0 * step)))
                .collect()
        });
        let mut motion = Motion::linear(center.cover.clone(), point.len(), slopes.collect());
        motion.margins = here[center.cover.numbers.len()..].to_vec();
        for (i, j) in (0..point.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let both = if i == j {
                None
            } else {
                Some(at(&[(i, step), (j, step)])?)
            };
            for place in 0..here.len() {
                let second = match &both {
                    Some(both) => both[place] - ahead[i][place] - ahead[j][place] + here[place],
                    None => (ahead[i][place] + behind[i][place]) / 2.0 - here[place],
                };
                if significant(second, place) {
                    motion.quadratics.push(Quadratic {
                        place,
                        unknowns: [i, j],
                        coefficient: second / (step * step),
                    });
                }
            }
        }
        Some(motion)
    }
}

impl Space for CoveringMembers<'_> {
    type Member = Trial;

    fn motion(&self, Trial { point, .. }: &Trial, reach: f64) -> Option<Motion> {
        let mut motion = STEPS.iter().find_map(|&step| self.model(point, step))?;
        motion.room = ROOM;
        for (axis, range) in self.family.domain.inner.iter().enumerate() {
            for (room, way) in [
                (point[axis] - range.lo, 1.0),
                (range.hi - point[axis], -1.0),
            ] {
                motion.add_margin(
                    (room / self.family.span(axis)).min(reach),
                    vec![(axis, way)],
                );
            }
        }
        Some(motion)
    }

    fn moved(&self, from: &Trial, motion: &Motion, unknowns: &[f64]) -> Option<Moved<Trial>> {
        let member = self
            .family
            .admit(self.shifted(&from.point, unknowns.iter().copied().enumerate()))?;
        let taken = |axis: usize| {
            (member.point[axis] - from.point[axis]) / self.family.span(axis).max(f64::MIN_POSITIVE)
        };
        let taken: Vec<_> = (0..unknowns.len()).map(taken).collect();
        let predicted = Floats {
            cover: motion.float_cover(&taken),
            ..self.floats(&from.point)?
        };
        let distance = |numbers: &[f64]| {
            numbers
                .iter()
                .zip(&predicted.cover.numbers)
                .map(|(a, b)| (a - b).abs())
                .fold(0.0, f64::max)
        };
        let drift = distance(&self.numbers(&member.point, &predicted)?);
        Some(Moved {
            member,
            drift,
            retreat: distance(&motion.numbers(unknowns)),
        })
    }

    fn orbits(&self, floats: &FloatCover) -> Vec<usize> {
        let mut floats = floats.clone();
        floats.use_principal_axes();
        find_symmetry::orbits(floats.kinds.len(), &find_symmetry::symmetries(&floats))
    }
}
