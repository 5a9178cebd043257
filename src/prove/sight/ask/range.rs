//! The least range that would cover, for sensors that all have the same.

use std::cmp::Ordering;

use crate::prove::Options;
use crate::prove::erased::parallel;
use crate::prove::sight::cuts::{Mode, Splitter};
use crate::prove::sight::floor::Face;
use crate::prove::sight::footprint::{Footprint, Footprints};
use crate::prove::sight::mesh::{Settled, sign};
use crate::prove::sight::patch::{Opening, Patch};
use crate::prove::sight::survey::RUN;
use crate::prove::sight::views::Views;
use crate::prove::sight::{Floor, Lookout, Survey};
use crate::trusted::geometry::{Form, Sensor, Vec2};
use crate::trusted::number::{Bounds, Real};

/// So many uncovered points are tried for one that too few sites could ever see.
const PROBES: usize = 24;
/// Bisection stops when its ends are within this share of each other.
const TOLERANCE: f64 = 1e-13;
const MAX_BISECTIONS: u32 = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Needed {
    /// Every range below these leaves a gap, and every range above covers.
    Between(Bounds),
    /// Some point is seen by too few sites at any range.
    NoRange,
}

/// Whether all are discs or sectors with one range, which may be unlimited.
fn have_one_range(sensors: &[Sensor]) -> bool {
    let is_like_first = |sensor: &Sensor| match (&sensor.form, sensor.range(), sensors[0].range()) {
        (Form::Unlimited(_), _, None) => true,
        (Form::Shape(_), Some(own), Some(first)) => sign(&(own - first)) == Ok(Ordering::Equal),
        _ => false,
    };
    !sensors.is_empty() && sensors.iter().all(is_like_first)
}

impl Floor<'_> {
    /// True only if a wall crosses the segment from a point inside a triangle to a site.
    fn hides(&self, face: Face, point: &Vec2<Bounds>, site: &Vec2<Bounds>) -> bool {
        let (mesh, along) = (&self.mesh, site - point);
        let side_of = |vertex| along.cross(&(&mesh.spot(vertex).bounds() - point));
        let is_exit =
            |&edge: &u32| side_of(mesh.origin(edge)).hi < 0.0 && side_of(mesh.end(edge)).lo > 0.0;
        let mut exit = self.sides(face).into_iter().find(is_exit);
        while let Some(edge) = exit {
            let [from, to] = [mesh.origin(edge), mesh.end(edge)].map(|end| mesh.spot(end).bounds());
            if (&to - &from).cross(&(site - &from)).hi >= 0.0 {
                return false;
            }
            if self.blocks(edge) {
                return true;
            }
            exit = mesh.sides(edge ^ 1).into_iter().skip(1).find(is_exit);
        }
        false
    }
}

impl<'a> Lookout<'a> {
    /// A range is sought only if the sensors all have the same.
    pub fn range_needed(&self, survey: &Survey, options: &Options) -> Option<Needed> {
        let sight = self.floor.stage.sight;
        if !sight.sensors.is_empty() && self.has_hidden_point(survey, &self.floor.open, options) {
            return Some(Needed::NoRange);
        }
        if !have_one_range(&sight.sensors) {
            return None;
        }
        options.monitor.report("finding the range needed", 0, None);
        let open = self.floor.open.iter().zip(&survey.tallies);
        let short: Vec<_> = (open.filter(|own| own.1.has_gap || own.1.has_doubt))
            .map(|own| *own.0)
            .collect();
        let range = sight.sensors[0].range().map(Real::to_f64);
        let found = match (range, short.is_empty()) {
            (None, false) => return survey.clearest_gap().map(|_| Needed::NoRange),
            (Some(range), false) => self.grow(survey, short, 2.0 * range, options),
            (Some(range), true) => {
                self.grow(survey, self.floor.open.clone(), 1.001 * range, options)
            }
            (None, true) => self.grow(
                survey,
                self.floor.open.clone(),
                self.floor.unit.hi / 16.0,
                options,
            ),
        };
        found.ok()?
    }

    /// Whether an uncovered point of the triangles, which are in order, is proved to be out of sight
    /// of all but `k` − 1 sites.
    fn has_hidden_point(&self, survey: &Survey, faces: &[Face], options: &Options) -> bool {
        let is_hidden = |&(face, place): &(Face, Vec2<f64>)| {
            let point = place.map(|&part| Bounds::exact(part));
            let may_see = |footprint: &&Footprint| {
                let site = self.floor.mesh.spot(footprint.site).bounds();
                !footprint.ends_before([point]) && !self.floor.hides(face, &point, &site)
            };
            let polygons = self.floor.polygons_round(face).count();
            polygons
                + self
                    .footprints
                    .all
                    .iter()
                    .filter(may_see)
                    .take(options.k)
                    .count()
                < options.k
        };
        let probe = |patch: &Patch| match patch.opening {
            Some(Opening::Roomy { place, .. }) if faces.binary_search(&patch.face).is_ok() => {
                Some((patch.face, place))
            }
            _ => None,
        };
        let probes: Vec<_> = survey.patches.iter().filter_map(probe).collect();
        let step = probes.len().div_ceil(PROBES).max(1);
        probes.iter().step_by(step).any(is_hidden)
    }

    fn at_range(&self, range: f64, faces: &[Face], options: &Options) -> Settled<Lookout<'a>> {
        let footprints = Footprints::new(self.floor, Real::from_f64(range).as_ref());
        Ok(Lookout {
            floor: self.floor,
            views: Views::new(self.floor, &footprints, faces, options)?,
            footprints,
        })
    }

    /// `range` may be no more than this lookout's own.
    fn covers(&self, face: Face, range: f64, options: &Options) -> Settled<Option<bool>> {
        let splitter = Splitter {
            range: Some(range),
            ..self.splitter(Mode::Trace, options)
        };
        splitter.is_held(self.task(&splitter, face))
    }

    /// Doubles the range until it covers the triangles. Those that are covered last need the most.
    fn grow(
        &self,
        survey: &Survey,
        mut faces: Vec<Face>,
        mut range: f64,
        options: &Options,
    ) -> Settled<Option<Needed>> {
        let longest = self.floor.longest_sight();
        // The triangles that were left out are covered at the sensors' own range.
        let own = self.floor.stage.sight.sensors[0].range();
        let own = own.filter(|_| faces.len() < self.floor.open.len());
        let mut least_covering = own.map_or(0.0, |range| range.bounds().hi);
        loop {
            let lookout = self.at_range(range, &faces, options)?;
            let covers = |&face: &Face| lookout.covers(face, range, options);
            let answers = parallel::map_in_runs(&faces, RUN, covers);
            let answers = answers.into_iter().collect::<Settled<Vec<_>>>()?;
            if answers.iter().all(|&covers| covers == Some(true)) {
                let Bounds { lo, hi } = lookout.least_range(&faces, range, options)?;
                return Ok(Some(Needed::Between(Bounds {
                    lo,
                    hi: hi.max(least_covering),
                })));
            }
            if range > longest {
                // On the plane, no longer range sees more.
                let is_final = answers.contains(&Some(false)) && self.floor.stage.plate.is_none();
                return Ok(
                    (is_final || lookout.has_unseen(&faces, options)?).then_some(Needed::NoRange)
                );
            }
            let mut answers = answers.iter();
            faces.retain(|_| answers.next() != Some(&Some(true)));
            if self.has_hidden_point(survey, &faces, options) {
                return Ok(Some(Needed::NoRange));
            }
            (least_covering, range) = (range, 2.0 * range);
        }
    }

    /// Whether, with all its views, one of the triangles has a part that too few of them hold.
    fn has_unseen(&self, faces: &[Face], options: &Options) -> Settled<bool> {
        let mut has_unseen = false;
        let splitter = self.splitter(Mode::Trace, options);
        for &face in faces {
            has_unseen |=
                splitter.is_held(self.task(&splitter, face).without_rims())? == Some(false);
        }
        Ok(has_unseen)
    }

    /// In a scrambled order, few triangles need more than all before them.
    fn least_range(&self, faces: &[Face], enough: f64, options: &Options) -> Settled<Bounds> {
        let mut order: Vec<_> = (faces.iter())
            .map(|&face| u64::from(face.wrapping_mul(0x9E37_79B1)) << 32 | u64::from(face))
            .collect();
        order.sort_unstable();
        let blind = self
            .floor
            .stage
            .sight
            .sensors
            .iter()
            .filter_map(|own| own.inner.as_ref());
        let shortest = blind.fold(enough * TOLERANCE, |least, inner| {
            least.max(inner.bounds().hi)
        });
        let mut needed = Bounds {
            lo: 0.0,
            hi: shortest,
        };
        for face in order.into_iter().map(|key| key as Face) {
            options.check_time()?;
            let covers = |range: f64| self.covers(face, range, options);
            if covers(needed.hi)? != Some(true) {
                let all = [needed.lo, enough];
                needed.hi = needed
                    .hi
                    .max(bisect(all, &|range| Ok(covers(range)? == Some(true)))?[1]);
                needed.lo = bisect([all[0], needed.hi], &|range| {
                    Ok(covers(range)? != Some(false))
                })?[0];
            }
        }
        Ok(needed)
    }
}

/// Each end that it moves is one at which `is_above` was found false, or true.
fn bisect(mut ends: [f64; 2], is_above: &dyn Fn(f64) -> Settled<bool>) -> Settled<[f64; 2]> {
    for _ in 0..MAX_BISECTIONS {
        if ends[1] - ends[0] > TOLERANCE * ends[1] {
            let middle = 0.5 * (ends[0] + ends[1]);
            ends[usize::from(is_above(middle)?)] = middle;
        }
    }
    Ok(ends)
}
