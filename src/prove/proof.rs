//! A whole proof as trees of cuts, with nothing left to the floating-point filter.

use rayon::prelude::*;
use rug::Rational;

use super::attempt::{Attempts, FIRST_RESOLUTION, Outcome};
use super::bound::grown_density;
use super::decide::{tolerated_resolution, tolerated_scales};
use super::plan::{Mode, root_box};
use super::{Bound, Decision, Options, Patch, Undecided, Verdict, Witness, bound, decide};
use crate::Result;
use crate::prove::filter::{Rect, Scene};
use crate::trusted::geometry::{Basis, Cover, Lattice, Point};
use crate::trusted::kernel::{Cell, Step};
use crate::trusted::number::Judge;

/// What a certificate records: a cover at one scale, a gap at another, or both.
pub(crate) struct Proof {
    pub basis: Option<Basis>,
    pub covering: Option<Covering>,
    pub gap: Option<(Rational, Witness)>,
}

pub(crate) struct Covering {
    pub scale: Rational,
    pub density_bound: Rational,
    pub trees: Vec<Tree>,
    pub seams: Vec<Vec<usize>>,
}

/// The proof for one convex part of the region.
pub(crate) struct Tree {
    pub cycle: Vec<usize>,
    /// The lower left and upper right corner of a box round the part.
    pub root: [Point; 2],
    pub steps: Vec<Step>,
}

type Proved<T> = Result<std::result::Result<T, Undecided>>;

impl Proof {
    /// The proof of a verdict. For `tight` that is a pair of scales, as for a bound.
    pub fn of_decision(
        cover: &Cover,
        decision: &Decision,
        digits: u32,
        options: &Options,
    ) -> Proved<Self> {
        let [shrunken, grown] = tolerated_scales(options);
        let (covering, gap) = match decision.verdict {
            Verdict::Covered => (Some((1.into(), FIRST_RESOLUTION)), None),
            Verdict::Gap => (
                None,
                decision.witness.clone().map(|witness| (1.into(), witness)),
            ),
            Verdict::Tight => (
                Some((grown, tolerated_resolution(options))),
                decision
                    .shrunken_witness
                    .clone()
                    .map(|witness| (shrunken, witness)),
            ),
            Verdict::Undecided => return Ok(Err(Undecided::Precision(options.max_bits))),
        };
        Self::new(cover, covering, gap, digits, options)
    }

    pub fn of_bound(cover: &Cover, bound: &Bound, options: &Options) -> Proved<Self> {
        let (covering, gap) = (
            (bound.scale.hi().clone(), bound.resolution),
            (bound.scale.lo().clone(), bound.witness.clone()),
        );
        Self::new(cover, Some(covering), Some(gap), bound.digits, options)
    }

    fn new(
        cover: &Cover,
        covering: Option<(Rational, u32)>,
        gap: Option<(Rational, Witness)>,
        digits: u32,
        options: &Options,
    ) -> Proved<Self> {
        let covering = match covering {
            Some((scale, resolution)) => {
                match Covering::new(cover, scale, resolution, digits, options)? {
                    Ok(covering) => Some(covering),
                    Err(cause) => return Ok(Err(cause)),
                }
            }
            None => None,
        };
        Ok(Ok(Self {
            basis: Lattice::of(&cover.region).map(|lattice| lattice.basis),
            covering,
            gap,
        }))
    }
}

impl Covering {
    fn new(
        cover: &Cover,
        scale: Rational,
        resolution: u32,
        digits: u32,
        options: &Options,
    ) -> Proved<Self> {
        let scene = Scene::at_scale(cover, &scale.clone().into())?;
        let modes: &[Mode] = if scale == 1 {
            &[Mode::Roomy, Mode::Exact]
        } else {
            &[Mode::Roomy]
        };
        let too_fine = || Undecided::Precision(options.max_bits);
        let trees = scene
            .partition
            .parts
            .par_iter()
            .enumerate()
            .map(|(number, part)| {
                // Short numbers, and uneven margins that keep the box's sides off lines of symmetry.
                let Rect { min, max } = part.outer_box;
                let step = (part.outer_box.longer_side() / 64.0).log2().floor().exp2();
                let rect = Rect {
                    min: min.map(|end| ((end / step).floor() - 1.0) * step),
                    max: max.map(|end| ((end / step).ceil() + 2.0) * step),
                };
                let mut candidates: Vec<_> = scene.near(&rect).collect();
                candidates.sort_unstable();
                let patch = Patch {
                    rect,
                    part: number,
                    candidates,
                    opening: None,
                };
                match Attempts::new(&scene, options).settle(
                    &patch,
                    modes,
                    resolution,
                    options.max_bits,
                ) {
                    Outcome::Covered(steps) => Ok(Tree {
                        cycle: part.cycle.clone(),
                        root: root_box(&scene, &rect),
                        steps,
                    }),
                    Outcome::Spent(cause) => Err(cause),
                    Outcome::Gap(_) | Outcome::Stuck { .. } => Err(too_fine()),
                }
            });
        Ok(trees
            .collect::<std::result::Result<_, _>>()
            .and_then(|trees| {
                let density_bound =
                    grown_density(&cover.density(), &scale, digits).ok_or_else(too_fine)?;
                Ok(Self {
                    scale,
                    density_bound,
                    trees,
                    seams: scene.partition.seams.to_vec(),
                })
            }))
    }
}

/// The cells of a proof that the shapes cover: as written if they do, else grown just enough.
pub(crate) fn cells(cover: &Cover, options: &Options) -> Proved<Vec<Vec<Point>>> {
    let decision = decide(cover, options)?;
    let proof = match decision.verdict {
        Verdict::Gap => match bound(cover, 12, options)? {
            Ok(bound) => Proof::of_bound(cover, &bound, options)?,
            Err(cause) => Err(cause),
        },
        _ => Proof::of_decision(cover, &decision, 1, options)?,
    };
    Ok(proof.map(|proof| {
        let trees = proof
            .covering
            .into_iter()
            .flat_map(|covering| covering.trees);
        trees
            .flat_map(|tree| tree.held_cells().unwrap_or_default())
            .collect()
    }))
}

impl Tree {
    fn held_cells(&self) -> Option<Vec<Vec<Point>>> {
        let mut judge = Judge::default();
        let (mut waiting, mut held) = (
            vec![Cell::from_box(&self.root, &mut judge).ok()?],
            Vec::new(),
        );
        for step in &self.steps {
            let cell = waiting.pop()?;
            match step {
                Step::Cut(line) => {
                    waiting.extend(cell.cut(line, &mut judge).ok()?.into_iter().rev())
                }
                Step::Inside(_) => held.push(cell.corners().map(|corner| corner.point()).collect()),
                Step::Outside(_) => {}
            }
        }
        Some(held)
    }
}
