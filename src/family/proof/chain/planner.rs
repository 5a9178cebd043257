//! Chooses points and the sets that hold them, the safest first, and writes the chain.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::holders::{Candidate, Holder, ON_EDGE};
use super::layout::{Layout, Owner};
use super::site::Placed;
use super::solve::{Solver, Stop};
use crate::prove::certify::Recipes;
use crate::trusted::check::format::Object;
use crate::trusted::family::{Chain, Cycle, Id, Node, Outline, Program, Role, Step, Tape};
use crate::trusted::geometry::{Cover, Point};
use crate::trusted::number::Real;

/// The room that each try asks of a point that is not on an edge throughout: in a shape, and beyond
/// a wall, where a margin that vanishes is easier to prove. The last try asks none.
const ROOMS: [[f64; 2]; 5] = [
    [3e-2, 3e-2],
    [1e-3, 1e-3],
    [1e-3, f64::NEG_INFINITY],
    [1e-6, f64::NEG_INFINITY],
    [f64::NEG_INFINITY; 2],
];
const MAX_SETS: usize = 3_000;
/// The most choices of k shapes at one point, and the most stops among which to look for spare ones.
const MAX_CHOICES: usize = 300;
const MAX_PRUNED: usize = 400;

pub(crate) struct Planner {
    k: usize,
    variables: Vec<Real>,
    exact: Layout<Real>,
    nodes: (Layout<Id>, Rc<Program>),
    outline: Vec<[Stop; 2]>,
    samples: Vec<Layout<f64>>,
    candidates: Vec<Candidate>,
    /// The sets that each group's cycles lie in, with the first not moved.
    groups: Vec<Vec<Placed>>,
    group_numbers: FxHashMap<Vec<Placed>, usize>,
    last: LastChain,
}

/// A chain's cycles, and its sites' points.
type LastChain = (Vec<(usize, Vec<Stop>)>, Vec<(usize, Point)>);

fn less([a, b]: [i32; 2], [c, d]: [i32; 2]) -> [i32; 2] {
    [a - c, b - d]
}

impl Planner {
    pub fn new(
        cover: &Cover,
        k: usize,
        variables: &[Real],
        tape: &mut Tape,
        samples: &[Vec<f64>],
    ) -> Option<Self> {
        let outline = Outline::of(&cover.region);
        if cover.shape_count() + outline.edges.len() > MAX_SETS {
            return None;
        }
        let (exact, mut roots) = (Layout::new(cover, &outline), Vec::new());
        let nodes = exact.map(&mut |value| {
            roots.push(tape.add(value));
            roots[roots.len() - 1]
        });
        let stop = |(corner, i, j)| (corner, [i, j]);
        let (samples_, candidates, groups, group_numbers, last) = Default::default();
        let mut planner = Self {
            k,
            variables: variables.into(),
            exact,
            nodes: (nodes, tape.program(&roots)),
            outline: outline.edges.iter().map(|edge| edge.map(stop)).collect(),
            samples: samples_,
            candidates,
            groups,
            group_numbers,
            last,
        };
        samples.iter().for_each(|sample| planner.add_sample(sample));
        planner.candidates = Candidate::all(&planner.samples[0], k);
        Some(planner)
    }

    pub fn add_sample(&mut self, values: &[f64]) {
        self.samples.push(self.nodes.0.at(&self.nodes.1, values));
    }

    /// Keeps later chains from needing a step of the last one.
    pub fn avoid(&mut self, step: Step, tape: &mut Tape) {
        if let Role::Stop(cycle, place) = step.role {
            let (group, stops) = &self.last.0[cycle];
            let (site, shift) = stops[place];
            let is_used = |holder: &Holder| {
                self.groups[*group]
                    .iter()
                    .any(|set| (set.0, less(set.1, shift)) == holder.set)
            };
            return self.candidates[site]
                .holders
                .retain(|holder| !is_used(holder));
        }
        let value = match tape[step.condition.value] {
            Node::Negate(value) => value,
            _ => step.condition.value,
        };
        for (site, point) in &self.last.1 {
            let roots = [tape.add(&point.x), tape.add(&point.y)];
            if tape.program(&roots).place(value).is_some() && self.candidates[*site].site.rank() > 4
            {
                self.candidates[*site].holders.clear();
            }
        }
    }

    pub fn chain(&mut self) -> Option<Chain> {
        for candidate in &mut self.candidates {
            candidate.try_samples(&self.samples, self.k);
        }
        let by_tips = (self.exact.seams < self.exact.sets.len()).then_some(None);
        let mut tries = by_tips.into_iter().chain(ROOMS.map(Some));
        let cycles = tries.find_map(|room| self.solve(room))?;
        self.last.0 = self.pruned(cycles);
        Some(self.write())
    }

    /// With no `room`, each sector holds only its own tips, and they are joined along the lines of
    /// its edges. Sectors that only touch then need no comparison with one another.
    fn solve(&mut self, room: Option<[f64; 2]>) -> Option<Vec<(usize, Vec<Stop>)>> {
        let mut solver = Solver::new(&self.outline);
        let mut kept = FxHashMap::<usize, Vec<(Rc<[Placed]>, [i32; 2])>>::default();
        let (walls, is_strip) = (self.exact.walls, self.exact.periods.len() == 1);
        for site in 0..self.candidates.len() {
            let tip_of = self.candidates[site].site.tip_of();
            let is_safe = |holder: &&Holder| match (room, self.exact.sets[holder.set.0].owner) {
                (Some(_), _) if holder.set.0 >= self.exact.seams => false,
                (Some(room), owner) => {
                    let least = room[usize::from(matches!(owner, Owner::Outside(_)))];
                    holder.room[0] >= least || holder.room[1] <= ON_EDGE
                }
                (None, Owner::Shape(shape, _)) => tip_of == Some(shape) && holder.set.1 == [0, 0],
                (None, _) => tip_of.is_some() || site < self.exact.corners.len(),
            };
            let holders = self.candidates[site].holders.iter().filter(is_safe);
            let sets: Rc<[Placed]> = holders.map(|holder| holder.set).collect();
            // A site is of no use beside an earlier one that lies in all of its sets.
            let is_within = |(other, shift): &(Rc<[Placed]>, [i32; 2]), last: Placed| {
                sets.iter().all(|&(set, own)| {
                    let moved = if set < walls {
                        own
                    } else {
                        less(own, less(last.1, *shift))
                    };
                    other.contains(&(set, moved))
                })
            };
            let is_spare = sets.last().is_none_or(|&last| {
                sets.len() < 2
                    || kept
                        .get(&last.0)
                        .into_iter()
                        .flatten()
                        .any(|other| is_within(other, last))
            });
            if is_spare && site >= self.exact.corners.len() {
                continue;
            }
            for &(set, shift) in sets.iter() {
                kept.entry(set).or_default().push((sets.clone(), shift));
            }
            for choice in self.choices(&sets) {
                let (set, origin) = choice[0];
                let group = self.group(
                    choice
                        .iter()
                        .map(|&(set, shift)| (set, less(shift, origin)))
                        .collect(),
                );
                let mut shifts = vec![less([0, 0], origin)];
                if is_strip && set < walls {
                    let base = &self.samples[0];
                    let home = -(base.point(&self.candidates[site].site).0.x / base.periods[0].x)
                        .floor() as i32;
                    shifts = (-1..=1).map(|step| [home + step, 0]).collect();
                }
                shifts
                    .into_iter()
                    .for_each(|shift| solver.add(group, (site, shift)));
            }
            if solver.is_solved() {
                return solver.cycles();
            }
        }
        None
    }

    /// The ways to take one line, or pieces of k different shapes.
    fn choices(&self, sets: &[Placed]) -> Vec<Vec<Placed>> {
        let copy = |&(set, shift): &Placed| match self.exact.sets[set].owner {
            Owner::Shape(shape, _) => Some((shape, shift)),
            _ => None,
        };
        let (pieces, lines): (Vec<Placed>, Vec<Placed>) =
            sets.iter().partition(|set| copy(set).is_some());
        let mut choices = vec![Vec::new()];
        for (place, piece) in pieces.iter().enumerate() {
            let fits = |choice: &&Vec<Placed>| {
                choice.len() < self.k && choice.iter().all(|known| copy(known) != copy(piece))
            };
            let longer: Vec<_> = choices
                .iter()
                .filter(fits)
                .map(|choice| [choice, &[*piece][..]].concat())
                .collect();
            choices.extend(longer);
            choices.retain(|choice| choice.len() + pieces.len() - place > self.k);
            choices.truncate(MAX_CHOICES);
        }
        choices.retain(|choice| choice.len() == self.k);
        choices.extend(lines.into_iter().map(|line| vec![line]));
        choices
    }

    fn group(&mut self, sets: Vec<Placed>) -> usize {
        *self.group_numbers.entry(sets.clone()).or_insert_with(|| {
            self.groups.push(sets);
            self.groups.len() - 1
        })
    }

    /// Drops the stops that a chain can do without, the least simple first.
    fn pruned(&self, mut cycles: Vec<(usize, Vec<Stop>)>) -> Vec<(usize, Vec<Stop>)> {
        let stops = |cycles: &[(usize, Vec<Stop>)]| {
            let all = cycles
                .iter()
                .flat_map(|(group, stops)| stops.iter().map(|&stop| (stop, *group)));
            all.collect::<std::collections::BTreeSet<_>>()
        };
        let mut used = stops(&cycles);
        for spare in used.clone().into_iter().rev() {
            if used.len() > MAX_PRUNED || !used.contains(&spare) {
                continue;
            }
            let mut solver = Solver::new(&self.outline);
            used.iter()
                .filter(|&&stop| stop != spare)
                .for_each(|&(stop, group)| solver.add(group, stop));
            if let Some(fewer) = solver.cycles() {
                (used, cycles) = (stops(&fewer), fewer);
            }
        }
        cycles
    }

    fn write(&mut self) -> Chain {
        let corners = self.exact.corners.len();
        let sites: FxHashSet<_> = self
            .last
            .0
            .iter()
            .flat_map(|cycle| &cycle.1)
            .map(|stop| stop.0)
            .collect();
        let mut sites: Vec<_> = sites.into_iter().filter(|&site| site >= corners).collect();
        sites.sort_unstable();
        self.last.1 = sites
            .iter()
            .map(|&site| (site, self.exact.point(&self.candidates[site].site).0))
            .collect();
        let mut recipes = Recipes::after(&self.variables);
        let points = self
            .last
            .1
            .iter()
            .map(|(_, at)| [&at.x, &at.y].map(|part| recipes.word(part).into()))
            .collect();
        let cycles = self.last.0.iter().map(|(group, stops)| {
            let mut lies = String::from("in");
            for &(set, [i, j]) in &self.groups[*group] {
                let set = &self.exact.sets[set];
                lies = match set.owner {
                    Owner::Shape(shape, piece) => format!("{lies} {shape} {piece} {i} {j}"),
                    Owner::Outside(_) => format!("out {}", recipes.line(&set.sides[0])),
                    Owner::Line(_) => format!("cut {}", recipes.line(&set.sides[0])),
                };
            }
            let number = |site: usize| {
                sites
                    .binary_search(&site)
                    .map_or(site, |place| corners + place)
            };
            let stops = stops
                .iter()
                .map(|&(site, [i, j])| (number(site), i, j))
                .collect();
            Object(Cycle {
                lies: lies.into(),
                stops,
            })
        });
        Chain {
            cycles: cycles.collect(),
            points,
            values: recipes.recipes,
        }
    }
}
