//! What is covered of each triangle, and from that the verdict, the share and the gaps.

use std::ops::ControlFlow::{Break, Continue};

use super::cells::Cell;
use super::cuts::{Event, Mode, Splitter, Task};
use super::floor::{Area, Face, Floor};
use super::footprint::Footprints;
use super::join::{Group, groups};
use super::mesh::Settled;
use super::patch::{Opening, Patch};
use super::views::Views;
use crate::prove::area::{Coverage, significant};
use crate::prove::erased::{OrderBy, parallel};
use crate::prove::gaps::{AREA_DIGITS, Gap, Gaps, Listing};
use crate::prove::{Decision, Options, Undecided, Verdict, Witness};
use crate::trusted::number::{Bounds, Interval};

/// A thread takes so many triangles at a time.
pub(super) const RUN: usize = 64;
const ZERO: Bounds = Bounds::exact(0.0);

/// A floor with its sensors' footprints and views.
pub(crate) struct Lookout<'a> {
    pub floor: &'a Floor<'a>,
    pub(super) footprints: Footprints,
    pub(super) views: Views,
}

/// What is proved of some triangles.
#[derive(Clone, Copy)]
pub(super) struct Tally {
    area: Bounds,
    uncovered: Bounds,
    /// False only if no area at all is covered.
    may_cover_some: bool,
    pub has_gap: bool,
    /// Whether one is neither proved covered nor has a witness.
    pub has_doubt: bool,
}

pub(crate) struct Survey<'a> {
    floor: &'a Floor<'a>,
    /// In the order of [`Floor::open`].
    pub(super) tallies: Vec<Tally>,
    pub(super) patches: Vec<Patch>,
}

impl Tally {
    const EMPTY: Self = Self {
        area: ZERO,
        uncovered: ZERO,
        may_cover_some: false,
        has_gap: false,
        has_doubt: false,
    };

    fn add(&mut self, other: &Self) {
        self.area = self.area + other.area;
        if other.has_gap || other.has_doubt {
            self.uncovered = self.uncovered + other.uncovered;
        }
        self.may_cover_some |= other.may_cover_some;
        self.has_gap |= other.has_gap;
        self.has_doubt |= other.has_doubt;
    }

    fn verdict(&self) -> Verdict {
        match (self.has_gap, self.has_doubt) {
            (true, _) => Verdict::Gap,
            (false, true) => Verdict::Undecided,
            (false, false) => Verdict::Covered,
        }
    }
}

impl<'a> Lookout<'a> {
    pub fn new(floor: &'a Floor<'a>, options: &Options) -> Settled<Self> {
        options.monitor.report("finding the views", 0, None);
        let footprints = Footprints::new(floor, None);
        let views = Views::new(floor, &footprints, &floor.open, options)?;
        Ok(Self {
            floor,
            footprints,
            views,
        })
    }

    pub(super) fn splitter<'s>(&'s self, mode: Mode, options: &'s Options) -> Splitter<'s> {
        Splitter {
            floor: self.floor,
            footprints: &self.footprints,
            options,
            mode,
            range: None,
        }
    }

    /// All of a triangle, with all that may hold it.
    pub(super) fn task(&self, splitter: &Splitter, face: Face) -> Task {
        let whole = Task::bare(Cell::of_face(self.floor, face));
        whole.held_by(splitter, self.views.of(face), None)
    }

    pub fn survey(&self, options: &Options) -> Settled<Survey<'a>> {
        let runs: Vec<_> = self.floor.open.chunks(RUN).collect();
        let surveyed = parallel::try_numbered(runs.len(), &|at| {
            (options.monitor).report("proving", at as u64, Some(runs.len() as u64));
            options.check_time()?;
            let mut patches = Vec::new();
            let tally = |&face: &Face| self.survey_face(face, &mut patches, options);
            let tallies = runs[at].iter().map(tally).collect::<Settled<_>>()?;
            Ok(Survey {
                floor: self.floor,
                tallies,
                patches,
            })
        })?;
        let (floor, mut tallies, mut patches) = (self.floor, Vec::new(), Vec::new());
        for part in surveyed {
            tallies.extend(part.tallies);
            patches.extend(part.patches);
        }
        Ok(Survey {
            floor,
            tallies,
            patches,
        })
    }

    fn survey_face(&self, face: Face, all: &mut Vec<Patch>, options: &Options) -> Settled<Tally> {
        let (floor, splitter) = (self.floor, self.splitter(Mode::Trace, options));
        let (mut tally, mut patches, mut may_be_open) = (Tally::EMPTY, Vec::new(), false);
        let whole = Cell::of_face(floor, face);
        tally.area = whole.area(floor);
        let task = Task::bare(whole).held_by(&splitter, self.views.of(face), None);
        splitter.run(task, &mut |event| {
            tally.may_cover_some |= !matches!(event, Event::Bare(_) | Event::Cut(_));
            let left = match event {
                Event::Cut(_) | Event::Held(_) | Event::Pierced(_) => return Continue(()),
                Event::Bare(cell) => {
                    let mut patch = Patch::of_cell(floor, cell);
                    patch.locate_in_bare(floor, cell);
                    let area = patch.area;
                    patches.push(patch);
                    area
                }
                Event::Curved(cell, rule) => {
                    let traced = rule.trace(cell);
                    if traced.is_empty() {
                        return Continue(());
                    }
                    for mut patch in Patch::of_traced(floor, cell, &traced) {
                        patch.locate_in_curved(cell, rule);
                        patches.push(patch);
                    }
                    cell.weighed(floor, traced.area())
                }
                Event::Unknown(cell) => Bounds {
                    lo: 0.0,
                    ..cell.area(floor)
                },
            };
            (tally.uncovered, may_be_open) = (tally.uncovered + left, true);
            Continue(())
        })?;
        tally.has_gap = patches.iter().any(|patch| patch.opening.is_some());
        if may_be_open && !tally.has_gap {
            let closing = self.splitter(Mode::Close, options);
            match closing.settle(self.task(&closing, face))? {
                Closed::Covered => patches.clear(),
                Closed::Unknown => tally.has_doubt = true,
                Closed::Gap(witness) => {
                    let opening = Some(Opening::Hairline(witness.into()));
                    let (area, borders) = (
                        Bounds {
                            lo: 0.0,
                            ..tally.uncovered
                        },
                        Vec::new(),
                    );
                    patches.push(Patch {
                        face,
                        area,
                        borders,
                        opening,
                    });
                    tally.has_gap = true;
                }
            }
        }
        all.append(&mut patches);
        Ok(tally)
    }

    /// The sensors that are proved to see none of the region, though they stand in no wall.
    pub fn out_of_reach(&self) -> Vec<usize> {
        let mut is_out = vec![true; self.floor.stage.sight.shape_count()];
        (self.views.all().iter()).for_each(|view| is_out[view.sensor as usize] = false);
        (self.floor.walled_in().into_iter()).for_each(|sensor| is_out[sensor] = false);
        let polygons = self
            .floor
            .open
            .iter()
            .flat_map(|&face| self.floor.polygons_round(face));
        polygons.for_each(|shape| is_out[shape] = false);
        (0..is_out.len()).filter(|&shape| is_out[shape]).collect()
    }
}

pub(super) enum Closed {
    Covered,
    Gap(Witness),
    Unknown,
}

impl Splitter<'_> {
    /// By exact cuts, which the ground's curves do not allow. The mode must be `Close`.
    pub(super) fn settle(&self, task: Task) -> Settled<Closed> {
        if self.floor.stage.plate.is_some() {
            return Ok(Closed::Unknown);
        }
        let mut closed = Closed::Covered;
        let ran = self.run(task, &mut |event| {
            closed = match event {
                Event::Cut(_) | Event::Held(_) => return Continue(()),
                Event::Pierced(witness) => Closed::Gap(witness),
                Event::Bare(cell) => cell
                    .witness(self.floor)
                    .map_or(Closed::Unknown, Closed::Gap),
                Event::Curved(..) | Event::Unknown(_) => Closed::Unknown,
            };
            Break(())
        });
        match ran {
            Err(Undecided::Cells(_) | Undecided::Precision(_)) => Ok(Closed::Unknown),
            _ => ran.map(|()| closed),
        }
    }
}

impl Floor<'_> {
    /// An area of the frame in the cover's units.
    fn outward(&self, area: Bounds) -> Interval {
        &*self.frame.unit.square().enclose(128) * Interval::from(area)
    }

    /// Whether walls take none of the region, and its area is that on the plane.
    fn has_exact_area(&self) -> bool {
        let is_taken = |face| self.is_in_region(face) && !self.is_open(face);
        self.stage.plate.is_none() && !(0..self.face_count() as Face).any(is_taken)
    }
}

impl Survey<'_> {
    fn total(&self) -> Tally {
        let mut total = Tally::EMPTY;
        self.tallies.iter().for_each(|tally| total.add(tally));
        total
    }

    /// In square units of the frame.
    pub(super) fn area(&self) -> Bounds {
        self.total().area
    }

    fn coverage_of(&self, tally: &Tally, area: Interval, digits: u32) -> Option<Coverage> {
        let coverage = Coverage::new(&self.floor.outward(tally.uncovered), &area, digits)?;
        Some(match tally.may_cover_some {
            true => coverage,
            false => coverage.with_nothing_covered(),
        })
    }

    pub fn coverage(&self, digits: u32) -> Option<Coverage> {
        let total = self.total();
        let area = match self.floor.has_exact_area() {
            true => (*self.floor.stage.region.area().enclose(128 + 4 * digits)).clone(),
            false => self.floor.outward(total.area),
        };
        self.coverage_of(&total, area, digits)
    }

    /// The verdict and the coverage of each of the first `count` districts.
    pub fn districts(&self, count: usize, digits: u32) -> Vec<(Verdict, Option<Coverage>)> {
        let mut totals = vec![Tally::EMPTY; count];
        for (&face, tally) in self.floor.open.iter().zip(&self.tallies) {
            for area in self.floor.areas(face) {
                if let Area::District(number) = area {
                    totals[*number].add(tally);
                }
            }
        }
        let result = |total: &Tally| match total.area == ZERO {
            true => (Verdict::Undecided, None),
            false => {
                let area = self.floor.outward(total.area);
                (total.verdict(), self.coverage_of(total, area, digits))
            }
        };
        totals.iter().map(result).collect()
    }

    fn located(&self, opening: &Opening) -> Option<Gap> {
        let frame = &self.floor.frame;
        Some(match opening {
            &Opening::Roomy { place, room } => {
                Gap::at(Witness::within(frame, place, room)?, place, room)
            }
            Opening::Hairline(witness) => Gap::at(
                Witness::clone(witness),
                frame.local(&witness.point()).to_f64(),
                0.0,
            ),
        })
    }

    fn roomiest<'s>(patches: impl Iterator<Item = &'s Patch>) -> Option<&'s Opening> {
        let openings = patches.filter_map(|patch| patch.opening.as_ref());
        openings.max_by(|a, b| a.room().total_cmp(&b.room()))
    }

    /// The point with the most room round it that is proved uncovered.
    pub(super) fn clearest_gap(&self) -> Option<Gap> {
        self.located(Self::roomiest(self.patches.iter())?)
    }

    pub fn decision(&self) -> Decision {
        match (self.total().verdict(), self.clearest_gap()) {
            (Verdict::Covered, _) => Decision::new(Verdict::Covered),
            (_, Some(gap)) => Decision::gap(gap.witness),
            (_, None) => Decision::unsettled(match self.floor.stage.plate {
                Some(_) => "on the ground, the margin is less than the error of the map",
                None => "outlines that are not circles meet too closely to tell",
            }),
        }
    }

    pub fn gaps(&self, listing: Listing) -> Gaps {
        let own = |group: &Group| {
            let patches = group.patches.iter().map(|&at| &self.patches[at]);
            let area = patches.clone().fold(ZERO, |sum, patch| sum + patch.area);
            Some((area.max(ZERO), Self::roomiest(patches)?))
        };
        let groups = groups(&self.patches);
        let mut found: Vec<_> = groups
            .iter()
            .filter_map(|group| Some((group, own(group)?)))
            .collect();
        found.order_by(|(_, (a, _)), (_, (b, _))| b.hi.total_cmp(&a.hi));
        let wanted = match listing {
            Listing::Largest(count) => count.min(found.len()),
            Listing::All => found.len(),
        };
        let listed = parallel::map(&found[..wanted], |(group, (area, opening))| {
            let mut gap = self.located(opening)?;
            gap.area = significant(&self.floor.outward(*area), AREA_DIGITS);
            gap.shapes = group
                .borders
                .iter()
                .filter_map(|own| Some(own.shape? as usize))
                .collect();
            gap.shapes.sort_unstable();
            gap.shapes.dedup();
            if listing == Listing::All {
                gap.rings = group.rings();
            }
            Some(gap)
        });
        let listed: Vec<_> = listed.into_iter().flatten().collect();
        let is_complete = found.len() == groups.len() && !self.total().has_doubt;
        let unlisted = found.len() - listed.len();
        Gaps::new(listed, unlisted, is_complete)
    }
}
