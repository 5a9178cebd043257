//! Chooses points and the sets that hold them, the safest first, and writes the chain.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::holders::{Candidate, Holder, ON_EDGE};
use super::layout::{Layout, Owner, Placed, Shift};
use super::solve::{GroupCycle, Solver};
use crate::family::floats;
use crate::prove::certify::Recipes;
use crate::trusted::check::format::Object;
use crate::trusted::family::format::{Chain, Cycle, Stop};
use crate::trusted::family::{Outline, Role, Step};
use crate::trusted::geometry::{Cover, Point, Region};
use crate::trusted::number::Real;
use crate::trusted::signs::{Id, Node, Program, Tape};

/// The room that a try asks of a point that is not on an edge throughout, as a part of the set's size.
#[derive(Clone, Copy)]
struct Room {
    in_shape: f64,
    /// A margin that vanishes is easier to prove here, so it is given up sooner.
    beyond_wall: f64,
}

const ANY: f64 = f64::NEG_INFINITY;
const ROOMS: [Room; 5] = [
    Room {
        in_shape: 3e-2,
        beyond_wall: 3e-2,
    },
    Room {
        in_shape: 1e-3,
        beyond_wall: 1e-3,
    },
    Room {
        in_shape: 1e-3,
        beyond_wall: ANY,
    },
    Room {
        in_shape: 1e-6,
        beyond_wall: ANY,
    },
    Room {
        in_shape: ANY,
        beyond_wall: ANY,
    },
];
const MAX_SETS: usize = 3_000;
/// The most choices of k shapes at one point, and the most stops among which to look for spare ones.
const MAX_CHOICES: usize = 300;
const MAX_PRUNED: usize = 400;
/// The most corners of a polygon whose diagonals are tried.
const MAX_DIAGONAL_CORNERS: usize = 8;

/// A family's cover, which is to be proved at some members and all between them.
pub(crate) struct Problem<'a> {
    pub cover: &'a Cover,
    pub k: usize,
    pub variables: &'a [Real],
    pub samples: &'a [Vec<f64>],
}

pub(crate) struct Planner {
    k: usize,
    variables: Vec<Real>,
    exact: Layout<Real>,
    /// The same as nodes, which `program` evaluates.
    nodes: Layout<Id>,
    program: Rc<Program>,
    outline: Vec<[Stop; 2]>,
    samples: Vec<Layout<f64>>,
    candidates: Vec<Candidate>,
    /// The sets that each group's cycles lie in, with the first not moved.
    groups: Vec<Vec<Placed>>,
    group_numbers: FxHashMap<Vec<Placed>, usize>,
    /// The last chain, and its points but for the outline's, in the order of their sites.
    cycles: Vec<GroupCycle>,
    points: Vec<Chosen>,
}

struct Chosen {
    site: usize,
    point: Point,
}

/// All the sets that hold an earlier site, and the shift of the one under which it is listed.
struct Earlier {
    sets: Rc<[Placed]>,
    shift: Shift,
}

impl Problem<'_> {
    /// The pairs of a small polygon's corners that no edge joins.
    pub fn diagonals(&self) -> Vec<[usize; 2]> {
        let Region::Polygon(polygons) = &self.cover.region else {
            return Vec::new();
        };
        let corners = Vec::from_iter(polygons.boundary().iter().map(|edge| edge[0]));
        let corners = if corners.len() <= MAX_DIAGONAL_CORNERS {
            &corners[..]
        } else {
            &[]
        };
        let pairs = corners
            .iter()
            .flat_map(|&a| corners.iter().map(move |&b| [a, b]));
        let is_edge = |[a, b]: [usize; 2]| {
            polygons
                .boundary()
                .iter()
                .any(|&edge| edge == [a, b] || edge == [b, a])
        };
        pairs
            .filter(|&pair| pair[0] < pair[1] && !is_edge(pair))
            .collect()
    }
}

impl Planner {
    /// A cycle may also lie along one of the `diagonals`. Points can then pass one another on that line.
    pub fn new(problem: &Problem, diagonals: &[[usize; 2]], tape: &mut Tape) -> Option<Self> {
        let outline = Outline::of(&problem.cover.region);
        if problem.cover.shape_count() + outline.edges.len() > MAX_SETS {
            return None;
        }
        let mut at_sample = |value: &Real| {
            let node = tape.add(value);
            floats::value(&tape.program(&[node]), &problem.samples[0])
        };
        let corners = Vec::from_iter(outline.points.iter().map(|point| point.map(&mut at_sample)));
        let (exact, mut roots) = (
            Layout::new(problem.cover, &outline, &corners, diagonals),
            Vec::new(),
        );
        let nodes = exact.map(&mut |value| {
            roots.push(tape.add(value));
            roots[roots.len() - 1]
        });
        let mut planner = Self {
            k: problem.k,
            variables: problem.variables.into(),
            exact,
            nodes,
            program: tape.program(&roots),
            outline: outline.edges,
            samples: Vec::new(),
            candidates: Vec::new(),
            groups: Vec::new(),
            group_numbers: FxHashMap::default(),
            cycles: Vec::new(),
            points: Vec::new(),
        };
        problem
            .samples
            .iter()
            .for_each(|sample| planner.add_sample(sample));
        planner.candidates = Candidate::all(&planner.samples[0], problem.k);
        Some(planner)
    }

    pub fn add_sample(&mut self, values: &[f64]) {
        self.samples.push(self.nodes.at(&self.program, values));
    }

    /// Keeps later chains from needing a step of the last one.
    pub fn avoid(&mut self, step: Step, tape: &mut Tape) {
        match step.role {
            Role::Stop { cycle, place } => {
                let (group, stop) = (
                    &self.groups[self.cycles[cycle].group],
                    self.cycles[cycle].stops[place],
                );
                let is_used = |holder: &Holder| {
                    group
                        .iter()
                        .any(|set| set.moved_back(stop.shift) == holder.set)
                };
                self.candidates[stop.point]
                    .holders
                    .retain(|holder| !is_used(holder));
            }
            Role::Apart { shape: dropped } => {
                let sets = &self.exact.sets;
                let is_used = |holder: &Holder| matches!(sets[holder.set.number].owner, Owner::Shape { shape, .. } if shape == dropped);
                (self.candidates.iter_mut())
                    .for_each(|own| own.holders.retain(|holder| !is_used(holder)));
            }
            _ => {
                let value = match tape[step.condition.value] {
                    Node::Negate(value) => value,
                    _ => step.condition.value,
                };
                for Chosen { site, point } in &self.points {
                    let (roots, candidate) = (
                        [tape.add(&point.x), tape.add(&point.y)],
                        &mut self.candidates[*site],
                    );
                    if tape.program(&roots).place(value).is_some() && candidate.site.is_crossing() {
                        candidate.holders.clear();
                    }
                }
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
        self.cycles = self.pruned(cycles);
        Some(self.write())
    }

    /// With no `room`, each sector holds only its own tips, and they are joined along the lines of
    /// its edges. Sectors that only touch then need no comparison with one another.
    fn safe_sets(&self, site: usize, room: Option<Room>) -> Rc<[Placed]> {
        let tip_of = self.candidates[site].site.tip_of();
        let is_safe = |holder: &&Holder| match (room, self.exact.sets[holder.set.number].owner) {
            (Some(_), _) if holder.set.number >= self.exact.seams => false,
            (Some(_), _) if holder.most_room <= ON_EDGE => true,
            (Some(room), Owner::Outside(_)) => holder.least_room >= room.beyond_wall,
            (Some(room), _) => holder.least_room >= room.in_shape,
            (None, Owner::Shape { shape, .. }) => {
                tip_of == Some(shape) && holder.set.shift == [0, 0]
            }
            (None, _) => tip_of.is_some() || site < self.exact.corners.len(),
        };
        let holders = self.candidates[site].holders.iter().filter(is_safe);
        holders.map(|holder| holder.set).collect()
    }

    /// A site is of no use beside an earlier one that lies in all of its sets. `earlier` lists the sites
    /// in each set.
    fn is_spare(&self, sets: &[Placed], earlier: &FxHashMap<usize, Vec<Earlier>>) -> bool {
        let [_, .., last] = sets else {
            return true;
        };
        earlier
            .get(&last.number)
            .into_iter()
            .flatten()
            .any(|other| {
                let apart = last.moved_back(other.shift).shift;
                // A wall is its own copy.
                let moved = |&set: &Placed| {
                    if set.number < self.exact.walls {
                        set
                    } else {
                        set.moved_back(apart)
                    }
                };
                sets.iter().all(|set| other.sets.contains(&moved(set)))
            })
    }

    fn solve(&mut self, room: Option<Room>) -> Option<Vec<GroupCycle>> {
        let (mut solver, mut earlier) = (Solver::new(&self.outline), FxHashMap::default());
        for site in 0..self.candidates.len() {
            let sets = self.safe_sets(site, room);
            if site >= self.exact.corners.len() && self.is_spare(&sets, &earlier) {
                continue;
            }
            for &Placed { number, shift } in sets.iter() {
                earlier.entry(number).or_default().push(Earlier {
                    sets: sets.clone(),
                    shift,
                });
            }
            for choice in self.choices(&sets) {
                let first = choice[0];
                let group = self.group(
                    choice
                        .iter()
                        .map(|set| set.moved_back(first.shift))
                        .collect(),
                );
                let mut shifts = vec![first.shift.map(|count| -count)];
                // A strip's edge holds every copy of the site, of which those near the tile will do.
                if self.exact.periods.len() == 1 && first.number < self.exact.walls {
                    let base = &self.samples[0];
                    let home = -(base.point(&self.candidates[site].site).x / base.periods[0].x)
                        .floor() as i32;
                    shifts = (-1..=1).map(|step| [home + step, 0]).collect();
                }
                shifts
                    .into_iter()
                    .for_each(|shift| solver.add(group, Stop { point: site, shift }));
            }
            if solver.is_solved() {
                return solver.cycles();
            }
        }
        None
    }

    /// The ways to take one line, or pieces of k different shapes.
    fn choices(&self, sets: &[Placed]) -> Vec<Vec<Placed>> {
        let copy = |set: &Placed| match self.exact.sets[set.number].owner {
            Owner::Shape { shape, .. } => Some((shape, set.shift)),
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
    fn pruned(&self, mut cycles: Vec<GroupCycle>) -> Vec<GroupCycle> {
        let stops = |cycles: &[GroupCycle]| {
            let all = (cycles.iter())
                .flat_map(|cycle| cycle.stops.iter().map(|&stop| (stop, cycle.group)));
            all.collect::<BTreeSet<_>>()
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
        let stops = self.cycles.iter().flat_map(|cycle| &cycle.stops);
        let sites =
            BTreeSet::from_iter(stops.map(|stop| stop.point).filter(|&site| site >= corners));
        let chosen = |site: usize| Chosen {
            site,
            point: self.exact.point(&self.candidates[site].site),
        };
        self.points = sites.into_iter().map(chosen).collect();
        let mut recipes = Recipes::after(&self.variables);
        let words = |Chosen { point, .. }: &Chosen| {
            [&point.x, &point.y].map(|part| recipes.word(part).into())
        };
        let points = self.points.iter().map(words).collect();
        let renumbered = |&stop: &Stop| match self
            .points
            .binary_search_by_key(&stop.point, |own| own.site)
        {
            Ok(place) => Stop {
                point: corners + place,
                ..stop
            },
            Err(_) => stop,
        };
        let cycles = self.cycles.iter().map(|cycle| {
            let mut lies = String::from("in");
            for &Placed {
                number,
                shift: [i, j],
            } in &self.groups[cycle.group]
            {
                let set = &self.exact.sets[number];
                lies = match set.owner {
                    Owner::Shape { shape, piece } => format!("{lies} {shape} {piece} {i} {j}"),
                    Owner::Outside(_) => format!("out {}", recipes.line(&set.sides[0])),
                    Owner::Line(_) => format!("cut {}", recipes.line(&set.sides[0])),
                };
            }
            Object(Cycle {
                lies: lies.into(),
                stops: cycle.stops.iter().map(renumbered).collect(),
            })
        });
        Chain {
            cycles: cycles.collect(),
            points,
            values: recipes.recipes,
        }
    }
}
