//! Proves that a cell holds no member.

use std::rc::Rc;

use super::draft::{Argument, Shown};
use crate::family::signs::{Limits, Prover};
use crate::trusted::check::format::Object;
use crate::trusted::check::number;
use crate::trusted::family::format::{Empty, Plan};
use crate::trusted::family::{Family, Role, Statement, Trace, Visited};

/// Tries to rule out each requirement by the others, with so many `boxes` for each sign.
pub(super) fn prove_empty(
    family: &Family,
    at: &Visited,
    sample: Vec<String>,
    boxes: usize,
    prover: &mut Prover,
) -> Option<Argument> {
    let (file, held) = (family.file, family.held(&at.cell, &mut prover.tape));
    let exact: Result<Vec<_>, _> = sample.iter().map(|text| number(text)).collect();
    let mut trace = Trace::new(family, &held, &exact.ok()?, &prover.tape).ok()?;
    // The requirements that have a value at the sample, and are shown to all over the cell, may be enough.
    let _ = trace.restrict(file, file.requirements(), &mut prover.tape);
    let show = |trace: &Trace, step: usize, prover: &mut Prover| {
        let goal = trace.goal(step, &at.cell, &mut prover.tape);
        Some(Shown {
            cell: at.line,
            condition: goal.condition,
            derivation: Rc::new(prover.prove(&goal, &mut Limits::boxes(boxes)).ok()?),
        })
    };
    let (mut shown, mut requirements, mut steps) = (Vec::new(), 0, 0);
    for (number, step) in trace.steps.iter().enumerate() {
        if step.role == Role::Given {
            (requirements, steps) = (requirements + 1, number + 1);
        } else if let Some(found) = show(&trace, number, prover) {
            shown.push(found);
        } else {
            break;
        }
    }
    (0..requirements).find_map(|unmet| {
        let plan = Plan {
            sample: sample.clone(),
            chain: None,
            empty: Some(Object(Empty {
                requirements,
                unmet,
            })),
        };
        // The statement plays no part in such a plan.
        let trace = plan
            .trace(Statement::Covers(1), family, &held, &mut prover.tape)
            .ok()?;
        let last: Option<Vec<_>> = (steps..trace.steps.len())
            .map(|step| show(&trace, step, prover))
            .collect();
        Some(Argument {
            shown: [last?, shown.clone()].concat(),
            plan: Rc::new(plan),
        })
    })
}
