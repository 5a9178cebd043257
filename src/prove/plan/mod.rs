//! Chooses the cuts. It works in floats of high precision and is never trusted: the kernel checks
//! whatever tree it makes.
//!
//! To cover a convex cell, take the shape S that is deepest at its middle. If the cell is covered
//! at all, the arc of S within it lies in other shapes, so the arc can be broken into stretches
//! that each lie in one of them. A convex shape that holds a stretch holds the cap between the
//! stretch and its chord. So cut along the chords: the inner cell is inscribed in S, and the outer
//! cells no longer need S. Each round retires a shape, so the tree is small at any precision. A
//! stretch that no other shape holds borders a gap.

mod arcs;
mod body;
mod crossings;
mod float_cell;
mod lines;
mod meeting;
mod quartic;
mod rim;

use std::rc::Rc;

use rug::Float;

use super::Budget;
use crate::prove::filter::{Frame, Rect, Scene};
use crate::trusted::geometry::{Line, Point, Vec2};
use crate::trusted::kernel::{Kernel, PieceName, Step};
use body::{Body, Oval};
use crossings::Crossings;
use float_cell::{Edge, Sketch, Spot};

/// A cell with more candidates than this is halved before any is retired.
const CROWDED: usize = 12;
const MAX_STALLS: u8 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    /// Rational cuts that keep clear of every outline. It needs room to spare everywhere.
    Roomy,
    /// Cuts along sectors' own edges and through the exact points where outlines meet.
    Exact,
}

/// Why no tree was made.
#[derive(Clone, Debug)]
pub(super) enum Setback {
    /// No shape seems to hold this point. If `narrow`, it is too close to call at this resolution.
    Bare {
        point: Point,
        narrow: bool,
    },
    /// An outline touches a round region from outside here, so no polygon fits between them.
    Grazing(Point),
    /// Outlines meet at a point that could not be written exactly.
    Inexpressible,
    Spent(super::Undecided),
}

/// Lengths in the patch's own frame, each far above the next.
struct Scales {
    bits: u32,
    /// Less room than this counts as none.
    tight: Float,
    /// How far a rational cut keeps from an outline.
    clearance: Float,
    /// A rational cut's numbers are multiples of 2 to minus this.
    grid_bits: u32,
    /// Rounding errors stay below this.
    noise: Float,
}

impl Scales {
    fn new(mode: Mode, resolution: u32) -> Self {
        let bits = working_bits(mode, resolution);
        let power = |below: u32| Float::with_val(bits, 1) >> (resolution + below);
        Self {
            bits,
            tight: power(0),
            clearance: power(20),
            grid_bits: resolution + 40,
            noise: power(56),
        }
    }

    fn on_grid(&self, value: &Float) -> Float {
        (value.clone() << self.grid_bits).round() >> self.grid_bits
    }
}

/// Where outlines touch, a crossing is found to only half the digits, so exact mode doubles them.
pub(super) fn working_bits(mode: Mode, resolution: u32) -> u32 {
    match mode {
        Mode::Roomy => (resolution + 112).next_multiple_of(64),
        Mode::Exact => (2 * resolution + 64).next_multiple_of(64),
    }
}

/// A cell that still has to be accounted for.
#[derive(Clone)]
struct Task {
    cell: Sketch,
    /// The bodies that may still be of use.
    candidates: Vec<usize>,
    /// The bodies known to hold the cell.
    holders: Vec<usize>,
    stalls: u8,
    /// Whether the cell may still reach far outside a round region.
    untrimmed: bool,
}

enum Work {
    Emit(Step),
    Solve(Task),
}

pub(super) struct Planner<'a> {
    mode: Mode,
    k: usize,
    scales: Scales,
    frame: Frame,
    bodies: Vec<Body>,
    /// The part's corners and sides, or its circle.
    corners: &'a [Point],
    fences: Vec<Rc<Edge>>,
    circle: Option<Rc<Oval>>,
    root: Sketch,
    crossings: rustc_hash::FxHashMap<(usize, usize), Rc<Vec<Crossings>>>,
    meetings: Vec<(Rc<Spot>, Point)>,
    /// What one task expands to, in the tree's order.
    agenda: Vec<Work>,
}

impl<'a> Planner<'a> {
    pub fn new(
        scene: &'a Scene,
        kernel: &mut Kernel,
        patch: &super::Patch,
        k: usize,
        mode: Mode,
        resolution: u32,
    ) -> Self {
        let scales = Scales::new(mode, resolution);
        let unit = scene.frame.unit.enclose(64).hi().get_exp().unwrap_or(0);
        let exponent = unit + patch.rect.longer_side().log2().floor() as i32;
        let frame = Frame::near(&scene.frame.exact(patch.rect.center()), exponent);
        let mut bodies = Vec::new();
        for &id in &patch.candidates {
            let (shape, offset) = scene.origin_of(id);
            if let (Ok(copy), Ok(pieces)) =
                (kernel.copy(shape, offset), kernel.pieces(shape, offset))
            {
                bodies.extend(Body::all_of(
                    copy,
                    &pieces,
                    (shape, offset),
                    &frame,
                    scales.bits,
                ));
            }
        }
        let corners = &scene.parts()[patch.part].corners[..];
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let fences = sides
            .map(|(from, to)| Edge::exact(Line::through(from, to), &frame, scales.bits))
            .collect();
        let circle = Oval::of_region(&scene.cover.region, &frame, scales.bits);
        let root = Sketch::from_box(&root_box(scene, &patch.rect), &frame, scales.bits);
        Self {
            mode,
            k,
            scales,
            frame,
            bodies,
            corners,
            fences,
            circle,
            root,
            crossings: Default::default(),
            meetings: Vec::new(),
            agenda: Vec::new(),
        }
    }

    /// Plans for the whole box, as if the region went on for ever.
    pub fn unfenced(self) -> Self {
        Self {
            fences: Vec::new(),
            circle: None,
            ..self
        }
    }

    pub fn plan(mut self, budget: &Budget) -> Result<Vec<Step>, Setback> {
        let whole = Task {
            cell: self.root.clone(),
            candidates: (0..self.bodies.len()).collect(),
            holders: Vec::new(),
            stalls: 0,
            untrimmed: self.circle.is_some(),
        };
        let fences: Vec<_> = self
            .fences
            .iter()
            .map(|fence| self.just_outside(fence))
            .collect();
        self.trim(whole, &fences);
        let (mut steps, mut stack) = (Vec::new(), Vec::new());
        loop {
            stack.extend(self.agenda.drain(..).rev());
            match stack.pop() {
                Some(Work::Emit(step)) => steps.push(step),
                Some(Work::Solve(task)) => {
                    budget
                        .check(steps.len() + stack.len())
                        .map_err(Setback::Spent)?;
                    self.solve(task, budget)?;
                }
                None => return Ok(steps),
            }
        }
    }

    fn solve(&mut self, mut task: Task, budget: &Budget) -> Result<(), Setback> {
        let before = task.candidates.len();
        task.candidates
            .retain(|&body| !self.bodies[body].misses(&task.cell, &self.scales.noise));
        // Room to spare first: the kernel then needs no algebra.
        for margin in [self.scales.tight.clone(), self.least_margin()] {
            for body in task.candidates.clone() {
                if task.holders.len() < self.k
                    && task.candidates.contains(&body)
                    && self.bodies[body].holds(&task.cell, &margin)
                {
                    self.count(&mut task, body);
                }
            }
        }
        if task.holders.len() == self.k {
            let names: Vec<PieceName> = task
                .holders
                .iter()
                .map(|&body| self.bodies[body].name)
                .collect();
            self.agenda.push(Work::Emit(Step::Inside(names)));
            return Ok(());
        }
        task.stalls += u8::from(5 * task.candidates.len() > 4 * before && task.stalls < MAX_STALLS);
        if task.candidates.len() > CROWDED * self.k && task.stalls < MAX_STALLS {
            let halving = self.rational(task.cell.halving_line(self.scales.bits));
            let kept = self.cut_off(task, &halving, |outer| Work::Solve(outer.clone()));
            self.agenda.extend(kept.map(Work::Solve));
            return Ok(());
        }
        if task.untrimmed {
            return self.trim_to_circle(task, budget);
        }
        let middle = task.cell.middle();
        let deepest = body::deepest(&self.bodies, &task.candidates, &middle);
        match deepest.filter(|&body| self.bodies[body].clears(&middle, &-self.scales.tight.clone()))
        {
            Some(body) => self.retire(task, body),
            None => Err(self.bare(&middle.at, task.cell.is_sliver(&self.scales.tight))),
        }
    }

    /// Cuts the cell so that one part lies in the body and the others can do without it.
    fn retire(&mut self, mut task: Task, body: usize) -> Result<(), Setback> {
        task.candidates.retain(|&other| other != body);
        let sides: Vec<_> = self.bodies[body]
            .sides
            .iter()
            .map(|side| self.just_inside(side))
            .collect();
        let Some(mut task) = self.cut_off_all(task, &sides) else {
            return Ok(());
        };
        let margin = self.least_margin();
        if let Some(oval) = self.bodies[body]
            .oval
            .clone()
            .filter(|oval| !oval.holds(&task.cell, &margin))
        {
            let mut chords = Vec::new();
            let Some(stretches) = self.stretches(&oval, Some(body), &task)? else {
                self.agenda.push(Work::Solve(task));
                return Ok(());
            };
            for stretch in stretches {
                chords.push(self.chord(&oval, &stretch.ends)?);
            }
            let Some(inner) = self.cut_off_all(task, &chords) else {
                return Ok(());
            };
            task = inner;
        }
        if self.bodies[body].holds(&task.cell, &margin) {
            self.count(&mut task, body);
        }
        self.agenda.push(Work::Solve(task));
        Ok(())
    }

    /// Notes that a body holds the cell. No other piece of the same copy can add to that.
    fn count(&self, task: &mut Task, body: usize) {
        task.holders.push(body);
        task.candidates
            .retain(|&other| !self.bodies[other].is_kin(&self.bodies[body]));
    }

    /// The least depth at which a corner counts as inside.
    fn least_margin(&self) -> Float {
        match self.mode {
            Mode::Roomy => self.scales.noise.clone(),
            Mode::Exact => -self.scales.noise.clone(),
        }
    }

    /// Hands what lies outside the edge to `outer`, and returns what lies inside.
    fn cut_off(
        &mut self,
        task: Task,
        edge: &Rc<Edge>,
        outer: impl Fn(&Task) -> Work,
    ) -> Option<Task> {
        let [inside, outside] = task.cell.cut(edge, &self.scales.noise);
        if let Some(cell) = outside {
            if inside.is_some() {
                self.agenda
                    .push(Work::Emit(Step::Cut(edge.reversed_exact())));
            }
            self.agenda.push(outer(&Task {
                cell,
                ..task.clone()
            }));
        }
        inside.map(|cell| Task { cell, ..task })
    }

    fn cut_off_all(&mut self, task: Task, edges: &[Rc<Edge>]) -> Option<Task> {
        edges.iter().try_fold(task, |task, edge| {
            self.cut_off(task, edge, |outer| Work::Solve(outer.clone()))
        })
    }

    /// Discards what lies outside edges that each have the whole part inside them.
    fn trim(&mut self, task: Task, edges: &[Rc<Edge>]) {
        let kept = edges.iter().try_fold(task, |task, edge| {
            self.cut_off(task, edge, |_| {
                Work::Emit(Step::Outside(edge.reversed_exact()))
            })
        });
        self.agenda.extend(kept.map(Work::Solve));
    }

    fn bare(&self, point: &Vec2<Float>, narrow: bool) -> Setback {
        Setback::Bare {
            point: self.global(point),
            narrow,
        }
    }
}

/// The lower left and upper right corner of a box of the scene's frame, exactly.
pub(super) fn root_box(scene: &Scene, rect: &Rect) -> [Point; 2] {
    [rect.min, rect.max].map(|[x, y]| scene.frame.exact(Vec2::new(x, y)))
}
