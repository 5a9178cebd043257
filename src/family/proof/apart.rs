//! Shows that the images which a proof counts on are no near copies, where that is easy.

use std::rc::Rc;

use super::draft::Shown;
use crate::family::signs::{Limits, Prover};
use crate::trusted::family::{Trace, Visited};
use crate::trusted::number::Bounds;

const BOXES: usize = 500;

/// The proofs of a trace's last steps on a cell, or else a box in which two images may come together.
pub(super) fn prove_apart(
    trace: &Trace,
    at: &Visited,
    prover: &mut Prover,
) -> Result<Vec<Shown>, Vec<Bounds>> {
    let steps = (0..trace.steps.len()).filter(|&step| trace.steps[step].role.is_apart());
    let show = |step| {
        let goal = trace.goal(step, &at.cell, &mut prover.tape);
        match prover.prove(&goal, &mut Limits::plain(BOXES)) {
            Ok(derivation) => Ok(Shown {
                cell: at.line,
                condition: goal.condition,
                derivation: Rc::new(derivation),
            }),
            Err(stuck) => Err(stuck.sides[..at.cell.len()]
                .iter()
                .map(|side| side.range)
                .collect()),
        }
    };
    steps.map(show).collect()
}
