//! Settles one patch: plans at rising precision, and has the kernel check each plan.

use super::witness::witness_from;
use crate::prove::filter::Scene;
use crate::prove::plan::{Mode, Planner, Setback, root_box, working_bits};
use crate::prove::{Budget, Options, Patch, Undecided, Witness};
use crate::trusted::geometry::Point;
use crate::trusted::kernel::{Cell, Fault, Kernel, Step};
use crate::trusted::number::Judge;

/// The resolution that a cover as written is first tried at.
pub(in crate::prove) const FIRST_RESOLUTION: u32 = 128;

/// Why a tight patch was not proved exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::prove) enum Obstacle {
    BeyondAlgebra,
    TooMuchWork,
    NoExactCut,
}

pub(in crate::prove) enum Outcome {
    /// The kernel accepted this tree.
    Covered(Vec<Step>),
    Gap(Witness),
    /// Too close to call near this point.
    Stuck {
        point: Point,
        obstacle: Obstacle,
    },
    Spent(Undecided),
}

pub(in crate::prove) enum Failure {
    Planning(Setback),
    Checking(Fault),
}

/// Works on the patches of one scene, sharing what is known of its shapes.
pub(in crate::prove) struct Attempts<'a> {
    scene: &'a Scene<'a>,
    options: &'a Options,
    kernel: Kernel<'a>,
    exact: Judge,
}

impl<'a> Attempts<'a> {
    pub fn new(scene: &'a Scene<'a>, options: &'a Options) -> Self {
        Self {
            kernel: Kernel::new(scene.cover, scene.lattice.as_ref(), &scene.scale, options.k),
            exact: Judge::exact(
                working_bits(Mode::Exact, FIRST_RESOLUTION) + 64,
                options.max_bits,
            ),
            scene,
            options,
        }
    }

    /// No growth makes room along a seam between two pieces of one shape, so that takes exact cuts
    /// whichever mode is wanted.
    fn planner(&mut self, patch: &Patch, wanted: Mode, resolution: u32) -> Planner<'a> {
        let has_seams = |&id: &u32| self.scene.floats[id as usize].has_seams();
        let mode = match patch.candidates.iter().any(has_seams) {
            true => Mode::Exact,
            false => wanted,
        };
        Planner::new(
            self.scene,
            &mut self.kernel,
            patch,
            self.options.k,
            mode,
            resolution,
        )
    }

    /// One plan, checked.
    pub fn prove(
        &mut self,
        patch: &Patch,
        mode: Mode,
        resolution: u32,
    ) -> std::result::Result<Vec<Step>, Failure> {
        let planner = self.planner(patch, mode, resolution);
        self.check(planner, patch, resolution)
    }

    /// Whether the candidates are proved to cover all of a patch's box, region or not.
    pub fn covers_whole_box(&mut self, patch: &Patch, mode: Mode, resolution: u32) -> bool {
        let is_whole = |&id: &u32| {
            let (shape, offset) = self.scene.origin_of(id);
            self.kernel
                .pieces(shape, offset)
                .is_ok_and(|pieces| pieces[0].conic.is_some())
        };
        if !patch.candidates.iter().all(is_whole) {
            return false;
        }
        let planner = self.planner(patch, mode, resolution);
        let steps = self.check(planner.unfenced(), patch, resolution);
        steps.is_ok_and(|steps| !steps.iter().any(|step| matches!(step, Step::Outside(_))))
    }

    fn check(
        &mut self,
        planner: Planner,
        patch: &Patch,
        resolution: u32,
    ) -> std::result::Result<Vec<Step>, Failure> {
        let mode = planner.mode();
        let steps = planner
            .plan(&Budget(self.options))
            .map_err(Failure::Planning)?;
        let bits = working_bits(mode, resolution) + 64;
        let mut numeric = Judge::numeric(bits, 4 * bits);
        let judge = if mode == Mode::Exact {
            &mut self.exact
        } else {
            &mut numeric
        };
        let hull = (self.kernel).hull(&self.scene.parts()[patch.part].corners);
        let root =
            Cell::from_box(&root_box(self.scene, &patch.rect), judge).map_err(Failure::Checking)?;
        let checked = self
            .kernel
            .check_tree(&hull, root, steps.iter().cloned().map(Ok), judge);
        checked.map(|()| steps).map_err(Failure::Checking)
    }

    /// Tries each of `modes` from this resolution up, until the patch is covered or has a witness.
    pub fn settle(
        &mut self,
        patch: &Patch,
        modes: &[Mode],
        mut resolution: u32,
        mut max_bits: u32,
    ) -> Outcome {
        let (scene, k) = (self.scene, self.options.k);
        let mut modes = modes.to_vec();
        let mut place = scene
            .frame
            .exact(patch.opening.unwrap_or(patch.rect.center()));
        let mut obstacle = Obstacle::NoExactCut;
        if let Some(witness) = patch
            .opening
            .and_then(|_| witness_from(scene, k, patch.part, &place, resolution))
        {
            return Outcome::Gap(witness);
        }
        while working_bits(Mode::Roomy, resolution) <= max_bits {
            for mode in modes.clone() {
                match self.prove(patch, mode, resolution) {
                    Ok(steps) => return Outcome::Covered(steps),
                    Err(Failure::Planning(Setback::Spent(cause))) => return Outcome::Spent(cause),
                    Err(Failure::Planning(Setback::Bare { point, narrow })) => {
                        let found = (!narrow)
                            .then(|| witness_from(scene, k, patch.part, &point, resolution + 64));
                        if let Some(witness) = found.flatten() {
                            return Outcome::Gap(witness);
                        }
                        place = point;
                    }
                    // Each bit of resolution costs more tangents here, and none is ever enough.
                    Err(Failure::Planning(Setback::Grazing(point))) => {
                        max_bits = max_bits.min(4 * resolution);
                        place = point;
                        break;
                    }
                    // A finer plan would put the same question to the same algebra.
                    Err(Failure::Checking(Fault::Unknown(_))) if mode == Mode::Exact => {
                        modes.retain(|&mode| mode != Mode::Exact);
                        max_bits = max_bits.min(4 * resolution);
                        obstacle = if self.exact.ran_out() {
                            Obstacle::TooMuchWork
                        } else {
                            Obstacle::BeyondAlgebra
                        };
                    }
                    Err(_) => {}
                }
            }
            resolution *= 3;
        }
        Outcome::Stuck {
            point: place,
            obstacle,
        }
    }
}
