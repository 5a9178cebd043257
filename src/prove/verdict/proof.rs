//! A whole proof as trees of cuts, with nothing left to the floating-point filter.

use rug::Rational;

use super::decide::{tolerated_resolution, tolerated_scales};
use crate::Result;
use crate::prove::erased::parallel;
use crate::prove::filter::{Part, Rect, Scene};
use crate::prove::plan::{Mode, root_box};
use crate::prove::scale::bound::grown_density;
use crate::prove::settle::attempt::{Attempts, FIRST_RESOLUTION, Outcome};
use crate::prove::{Bound, Decision, Options, Patch, Undecided, Verdict, Witness, bound, decide};
use crate::trusted::geometry::{Basis, Cover, Lattice, Line, Point};
use crate::trusted::kernel::{Cell, Step};
use crate::trusted::number::{Judge, Real};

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

type Planned<T> = std::result::Result<T, Undecided>;
type Proved<T> = Result<Planned<T>>;

/// How often a part's box may be halved where no plan is found.
const MAX_HALVINGS: u32 = 16;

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
        let tree = |(number, part): (usize, &Part)| {
            let (root, steps) = Trees {
                scene: &scene,
                part: number,
                modes,
                resolution,
                options,
            }
            .whole()?;
            let cycle = part.cycle.clone();
            Ok(Tree { cycle, root, steps })
        };
        let partition = scene.checked_partition()?;
        let trees = parallel::try_numbered(partition.parts.len(), &|at| {
            tree((at, &partition.parts[at]))
        });
        Ok(trees.and_then(|trees| {
            let density_bound = grown_density(&cover.density(), &scale, digits)
                .ok_or(Undecided::Precision(options.max_bits))?;
            let seams = partition.seams.to_vec();
            Ok(Self {
                scale,
                density_bound,
                trees,
                seams,
            })
        }))
    }
}

/// A box and a tree with room to spare for all of a convex polygon, however many corners it has.
pub(crate) fn convex_tree(
    cover: &Cover,
    scale: &Real,
    corners: Vec<Point>,
    options: &Options,
) -> Proved<([Point; 2], Vec<Step>)> {
    let scene = Scene::at_scale(cover, scale)?.with_one_part(corners);
    let (modes, resolution) = (&[Mode::Roomy], FIRST_RESOLUTION);
    Ok(Trees {
        scene: &scene,
        part: 0,
        modes,
        resolution,
        options,
    }
    .whole())
}

/// Finds trees for one part of a scene.
struct Trees<'a> {
    scene: &'a Scene<'a>,
    part: usize,
    modes: &'a [Mode],
    resolution: u32,
    options: &'a Options,
}

impl Trees<'_> {
    fn whole(&self) -> Planned<([Point; 2], Vec<Step>)> {
        // Short numbers, and uneven margins that keep the box's sides off lines of symmetry.
        let outer = self.scene.parts()[self.part].outer_box;
        let step = (outer.longer_side() / 64.0).log2().floor().exp2();
        let rect = Rect {
            min: outer.min.map(|end| ((end / step).floor() - 1.0) * step),
            max: outer.max.map(|end| ((end / step).ceil() + 2.0) * step),
        };
        Ok((
            root_box(self.scene, &rect),
            self.within(rect, MAX_HALVINGS)?,
        ))
    }

    /// The verdict was reached in small boxes, where fewer outlines meet. So a box in which no plan
    /// passes is halved, and the trees of its halves are joined by that cut.
    fn within(&self, rect: Rect, halvings: u32) -> Planned<Vec<Step>> {
        let patch = Patch {
            rect,
            part: self.part,
            candidates: self.scene.near(&rect).collect(),
            opening: None,
        };
        let max_bits = match halvings {
            0 | MAX_HALVINGS => self.options.max_bits,
            _ => self.options.max_bits.min(4 * self.resolution),
        };
        match Attempts::new(self.scene, self.options).settle(
            &patch,
            self.modes,
            self.resolution,
            max_bits,
        ) {
            Outcome::Covered(steps) => Ok(steps),
            Outcome::Spent(cause) => Err(cause),
            Outcome::Stuck { .. } if halvings > 0 => {
                let [low, high] = rect.halves();
                let ([from, _], [_, to]) =
                    (root_box(self.scene, &high), root_box(self.scene, &low));
                // The line runs up or to the right, so its inner side is the left or the upper half.
                let [inner, outer] = if low.max[0] < rect.max[0] {
                    [low, high]
                } else {
                    [high, low]
                };
                let cut = vec![Step::Cut(Line::through(&from, &to).into())];
                Ok([
                    cut,
                    self.within(inner, halvings - 1)?,
                    self.within(outer, halvings - 1)?,
                ]
                .concat())
            }
            Outcome::Gap(_) | Outcome::Stuck { .. } => {
                Err(Undecided::Precision(self.options.max_bits))
            }
        }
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
