//! Cuts a cell until each part is held by `k` shapes, or cannot be, or is crossed only by arcs.

use std::cmp::Ordering::{Greater, Less};
use std::ops::ControlFlow;

use smallvec::SmallVec;

use crate::prove::filter::Rect;
use crate::prove::sight::cells::{Bound, Cell, Conic, Cut, CutName, Pattern, Place, Rule};
use crate::prove::sight::floor::Floor;
use crate::prove::sight::footprint::{Footprint, Footprints, Rim};
use crate::prove::sight::mesh::Settled;
use crate::prove::sight::views::{View, Wedge};
use crate::prove::{Budget, Options, Witness};
use crate::trusted::geometry::{Point, Vec2};

/// A cell with more curves than this is halved, up to so many times, since tracing is quadratic.
const FEW_CURVES: usize = 12;
const THINNING_HALVINGS: u32 = 8;
const MAX_HALVINGS: u32 = 80;
/// A little off the middle, which keeps halving cuts off lines of symmetry.
const HALVING_SHARE: f64 = 0.4921875;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::prove::sight) enum Mode {
    /// Leaves arcs to be traced.
    Trace,
    /// Cuts on until the kernel can accept each cell.
    Close,
}

#[derive(Clone, Copy)]
pub(in crate::prove::sight) struct Holder {
    pub shape: u32,
    pub piece: u8,
}

/// One convex piece of one view, with a bit for each line and rim that may still cross the cell.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub holder: Holder,
    wedge: Wedge,
    lines: u8,
    rims: u8,
}

/// A cell, with what holds it and what may hold some of it.
#[derive(Clone)]
pub(in crate::prove::sight) struct Task {
    pub(super) cell: Cell,
    pub(super) holders: SmallVec<[Holder; 2]>,
    pub(super) candidates: Vec<Candidate>,
    /// Only points on these sides of curves count. Each comes with a shape that it bounds.
    within: SmallVec<[(Rim, u32); 3]>,
    halvings: u32,
}

/// Cuts come before their inner and then their outer part.
pub(in crate::prove::sight) enum Event<'a> {
    Cut(&'a Cut),
    /// With no holders, none of the cell counts.
    Held(&'a [Holder]),
    /// No point inside it is held often enough.
    Bare(&'a Cell),
    Curved(&'a Cell, &'a Rule),
    /// A cell that is not all held.
    Pierced(Witness),
    Unknown(&'a Cell),
}

pub(in crate::prove::sight) type Visit<'a> = dyn FnMut(Event) -> ControlFlow<()> + 'a;

#[derive(Clone, Copy)]
pub(in crate::prove::sight) struct Splitter<'a> {
    pub floor: &'a Floor<'a>,
    pub footprints: &'a Footprints,
    pub options: &'a Options,
    pub mode: Mode,
    /// In place of every sensor's own, for tracing.
    pub range: Option<f64>,
}

fn set_bits(bits: u8) -> impl Iterator<Item = usize> {
    (0..8).filter(move |at| bits >> at & 1 == 1)
}

impl Task {
    /// A part of a triangle that nothing holds.
    pub fn bare(cell: Cell) -> Self {
        Self {
            cell,
            holders: SmallVec::new(),
            candidates: Vec::new(),
            within: SmallVec::new(),
            halvings: 0,
        }
    }

    /// Only what lies within a footprint's curves counts.
    pub fn within(self, footprint: &Footprint) -> Self {
        let within = footprint.rims.iter().map(|&rim| (rim, footprint.sensor));
        let within = within.collect();
        Self { within, ..self }
    }

    /// As if no curve limited what holds it.
    pub fn without_rims(mut self) -> Self {
        self.candidates.iter_mut().for_each(|own| own.rims = 0);
        self
    }

    /// With the triangle's polygons and views, but for those of the shape `without`.
    pub fn held_by(mut self, splitter: &Splitter, views: &[View], without: Option<u32>) -> Self {
        let polygons = splitter
            .floor
            .polygons_round(self.cell.face)
            .map(|own| own as u32);
        let polygons = polygons.filter(|&shape| without != Some(shape));
        (self.holders).extend(polygons.map(|shape| Holder { shape, piece: 0 }));
        for view in views.iter().filter(|view| without != Some(view.sensor)) {
            let footprint = &splitter.footprints.all[view.sensor as usize];
            let candidate = |(piece, sides): (usize, &Vec<Cut>)| Candidate {
                holder: Holder {
                    shape: view.sensor,
                    piece: piece as u8,
                },
                wedge: view.wedge,
                lines: (1 << (2 + sides.len())) - 1,
                rims: (1 << footprint.rims.len()) - 1,
            };
            let pieces = footprint.pieces.iter().enumerate();
            self.candidates.extend(pieces.map(candidate));
        }
        self
    }
}

impl Wedge {
    /// Its right side and its left.
    pub fn side(self, floor: &Floor, footprint: &Footprint, is_left: bool) -> Cut {
        let cut = match is_left {
            false => Cut::through(floor, footprint.site, self.right),
            true => Cut::through(floor, self.left, footprint.site),
        };
        let shape = Some(footprint.sensor);
        Cut { shape, ..cut }
    }
}

impl Splitter<'_> {
    pub fn run(&self, task: Task, visit: &mut Visit) -> Settled<()> {
        let (mut waiting, mut cuts) = (vec![task], 0);
        while let Some(mut task) = waiting.pop() {
            let name = CutName::Free {
                face: task.cell.face,
                number: cuts,
            };
            let cut = match self.step(&mut task, name, visit)? {
                ControlFlow::Break(ControlFlow::Break(())) => break,
                ControlFlow::Break(ControlFlow::Continue(())) => continue,
                ControlFlow::Continue(cut) => cut,
            };
            cuts += 1;
            if cuts % 64 == 0 {
                Budget(self.options).check(cuts as usize)?;
            }
            if visit(Event::Cut(&cut)).is_break() {
                break;
            }
            let sides = task.cell.sides(self.floor, &cut)?;
            let [inner, outer] = task.cell.halves(self.floor, &cut, &sides);
            task.cell = outer;
            let inner = Task {
                cell: inner,
                holders: task.holders.clone(),
                candidates: task.candidates.clone(),
                within: task.within.clone(),
                ..task
            };
            waiting.extend([task, inner]);
        }
        Ok(())
    }

    /// The next cut, or else what `visit` says to the leaf. A new line gets the name `free`.
    fn step(
        &self,
        task: &mut Task,
        free: CutName,
        visit: &mut Visit,
    ) -> Settled<ControlFlow<ControlFlow<()>, Cut>> {
        use ControlFlow::{Break, Continue};
        let k = self.options.k;
        if !self.sift_within(task) {
            return Ok(Break(visit(Event::Held(&[]))));
        }
        let best = self.sift(task)?;
        if task.holders.len() >= k {
            return Ok(Break(visit(Event::Held(&task.holders[..k]))));
        }
        if task.holders.len() + task.candidates.len() < k {
            task.candidates.clear();
            if task.within.is_empty() {
                return Ok(Break(visit(Event::Bare(&task.cell))));
            }
        }
        let rims = task.candidates.iter().flat_map(|own| self.rims(own));
        let mut curves: Vec<_> = rims.map(|rim| rim.curve).collect();
        curves.extend(task.within.iter().map(|own| own.0.curve));
        curves.sort_unstable();
        curves.dedup();
        let is_crowded = curves.len() > Rule::MAX_CONICS;
        if (is_crowded || curves.len() > FEW_CURVES && task.halvings < THINNING_HALVINGS)
            && let Some(cut) = self.halving(task, free)?
        {
            return Ok(Continue(cut));
        }
        if let Some(best) = best.filter(|_| !task.candidates.is_empty()) {
            let line = best.lines.trailing_zeros() as usize;
            return Ok(Continue(self.line(&best, line)));
        }
        if self.mode == Mode::Trace && !is_crowded {
            let rule = self.rule(task, &curves);
            return Ok(Break(visit(Event::Curved(&task.cell, &rule))));
        }
        if self.mode == Mode::Close && task.within.is_empty() {
            if let Some(witness) = self.pierce(task)? {
                return Ok(Break(visit(Event::Pierced(witness))));
            }
            if let Some(cut) = self.radical_axis(task, free)? {
                return Ok(Continue(cut));
            }
            if let Some(cut) = self.halving(task, free)? {
                return Ok(Continue(cut));
            }
        }
        Ok(Break(visit(Event::Unknown(&task.cell))))
    }

    fn footprint(&self, candidate: &Candidate) -> &Footprint {
        &self.footprints.all[candidate.holder.shape as usize]
    }

    fn line(&self, candidate: &Candidate, number: usize) -> Cut {
        let footprint = self.footprint(candidate);
        match number.checked_sub(2) {
            Some(side) => footprint.pieces[usize::from(candidate.holder.piece)][side].clone(),
            None => candidate.wedge.side(self.floor, footprint, number == 1),
        }
    }

    /// Those that may still cross its cell.
    pub(super) fn rims(&self, candidate: &Candidate) -> impl Iterator<Item = Rim> {
        let rims = &self.footprint(candidate).rims;
        set_bits(candidate.rims).map(|at| rims[at])
    }

    fn conic(&self, curve: u32) -> Conic {
        self.footprints.curves[curve as usize].at_range(self.floor, self.range)
    }

    /// Where a cell lies, and how many of its corners are inside the rim's curve.
    fn place(&self, rim: Rim, cell: &Cell) -> (Place, usize) {
        let curve = &self.footprints.curves[rim.curve as usize];
        match self.range.is_none() && cell.corners().all(|corner| curve.plainly_holds(corner)) {
            true => (Place::Inside, cell.edges.len()),
            false => self.conic(rim.curve).place_of_cell(cell),
        }
    }

    /// Drops the limits that do not cross the cell. False if none of the cell counts.
    fn sift_within(&self, task: &mut Task) -> bool {
        let mut counts = true;
        task.within.retain(|(rim, _)| {
            let place = self.place(*rim, &task.cell).0;
            counts &= place == Place::Unsure || (place == Place::Inside) == rim.is_inside;
            place == Place::Unsure
        });
        counts
    }

    /// Drops the candidates that miss the cell, and moves those that hold it. Of those that a line
    /// still crosses, it returns one that holds the most corners.
    fn sift(&self, task: &mut Task) -> Settled<Option<Candidate>> {
        let (mut best, mut most, mut kept) = (None, 0, 0);
        for at in 0..task.candidates.len() {
            if task.holders.len() >= self.options.k {
                return Ok(None);
            }
            let mut candidate = task.candidates[at];
            let Some(corners) = self.narrow(&mut candidate, &task.cell)? else {
                continue;
            };
            if (candidate.lines, candidate.rims) == (0, 0) {
                task.holders.push(candidate.holder);
                continue;
            }
            if candidate.lines != 0 && corners + 1 > most {
                (best, most) = (Some(candidate), corners + 1);
            }
            task.candidates[kept] = candidate;
            kept += 1;
        }
        task.candidates.truncate(kept);
        Ok(best)
    }

    /// Clears the bits of what does not cross the cell. It gives about how many corners the
    /// candidate holds, or `None` if it holds no area of the cell.
    fn narrow(&self, candidate: &mut Candidate, cell: &Cell) -> Settled<Option<usize>> {
        let mut corners = cell.edges.len();
        for number in set_bits(candidate.lines) {
            let sides = cell.sides(self.floor, &self.line(candidate, number))?;
            if !sides.contains(&Greater) {
                return Ok(None);
            }
            candidate.lines ^= u8::from(!sides.contains(&Less)) << number;
            corners = corners.min(sides.iter().filter(|side| side.is_ge()).count());
        }
        for number in set_bits(candidate.rims) {
            let rim = self.footprint(candidate).rims[number];
            let (mut place, inside) = self.place(rim, cell);
            if place == Place::Unsure && self.mode == Mode::Close {
                place = self.exact_place(rim, cell)?;
            }
            match place {
                Place::Unsure if rim.is_inside => corners = corners.min(inside),
                Place::Unsure => {}
                _ if (place == Place::Inside) == rim.is_inside => candidate.rims ^= 1 << number,
                _ => return Ok(None),
            }
        }
        Ok(Some(corners))
    }

    /// `curves` are all that cross the cell, in order.
    fn rule(&self, task: &Task, curves: &[u32]) -> Rule {
        let bound = |&at: &u32| Bound {
            conic: self.conic(at),
            band: self.footprints.curves[at as usize].band_at_range(self.floor, self.range),
            shape: 0,
        };
        let mut conics: Vec<_> = curves.iter().map(bound).collect();
        let mut pattern = |rims: &mut dyn Iterator<Item = (Rim, u32)>| {
            rims.fold(Pattern::default(), |mut pattern, (rim, shape)| {
                let at = curves.partition_point(|&curve| curve < rim.curve);
                conics[at].shape = shape;
                match rim.is_inside {
                    true => pattern.inside |= 1 << at,
                    false => pattern.outside |= 1 << at,
                }
                pattern
            })
        };
        let within = pattern(&mut task.within.iter().copied());
        let holders = (task.candidates.iter())
            .map(|own| pattern(&mut self.rims(own).map(|rim| (rim, own.holder.shape))))
            .collect();
        Rule {
            conics,
            holders,
            within,
            needed: self.options.k - task.holders.len(),
        }
    }

    /// A cut across the cell's longer extent, unless it is too small for one.
    fn halving(&self, task: &mut Task, name: CutName) -> Settled<Option<Cut>> {
        if task.halvings >= MAX_HALVINGS {
            return Ok(None);
        }
        task.halvings += 1;
        let bounds = Rect::around(task.cell.middles());
        let [width, height] = bounds.size();
        let step = (bounds.longer_side() / 128.0).log2().floor().exp2();
        let middle = [0, 1].map(|axis| {
            ((bounds.min[axis] + HALVING_SHARE * bounds.size()[axis]) / step).round() * step
        });
        let base = self.floor.frame.exact(Vec2::new(middle[0], middle[1]));
        let along = Vec2::new(width < height, width >= height).map(|&is| i32::from(is).into());
        self.dividing(task, name, &base, &along)
    }

    /// The line as a cut, if it has corners of the cell strictly on both sides.
    pub(super) fn dividing(
        &self,
        task: &Task,
        name: CutName,
        base: &Point,
        along: &Point,
    ) -> Settled<Option<Cut>> {
        let cut = Cut::free(self.floor, name, base, along);
        let sides = task.cell.sides(self.floor, &cut)?;
        Ok((sides.contains(&Greater) && sides.contains(&Less)).then_some(cut))
    }
}
