//! A proof as it was found, and how it is written for the checker.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::family::signs::{Derivation, Prover, Tables};
use crate::trusted::check::format::Object;
use crate::trusted::family::format::{Plan, Proof, Settings, Sign};
use crate::trusted::signs::Condition;

/// A step of a plan, proved on one cell of the tree and so on all its parts.
#[derive(Clone)]
pub(super) struct Shown {
    pub cell: usize,
    pub condition: Condition,
    pub derivation: Rc<Derivation>,
}

/// A plan with the proofs of its steps.
#[derive(Clone)]
pub(super) struct Argument {
    pub plan: Rc<Plan>,
    pub shown: Vec<Shown>,
}

/// One line of the tree.
pub(super) enum Line {
    Split(String),
    Plan(Argument),
    /// A certificate of version 1.
    Member(String),
}

/// Cells are named by their places among the `lines`, and nodes are those of the prover's tape.
pub(super) fn written(
    lines: Vec<Line>,
    example: Settings,
    but_near_copies: bool,
    prover: &mut Prover,
) -> Proof {
    let (mut tree, mut plans, mut members) = (Vec::new(), Vec::new(), Vec::new());
    let (mut places, mut seen, mut signs) =
        (FxHashMap::default(), FxHashSet::default(), Vec::new());
    for line in &lines {
        tree.push(match line {
            Line::Split(text) => text.clone(),
            Line::Member(certificate) => {
                members.push(certificate.clone());
                format!("member {}", members.len() - 1)
            }
            Line::Plan(Argument { plan, shown }) => {
                let place = *places.entry(Rc::as_ptr(plan)).or_insert_with(|| {
                    plans.push(Object(Plan::clone(plan)));
                    plans.len() - 1
                });
                let needed = shown.iter().filter(|own| !own.derivation.is_trivial());
                let new = needed.filter(|own| seen.insert((place, own.cell, own.condition)));
                signs.extend(new.map(|own| (place, own)));
                format!("plan {place}")
            }
        });
    }
    let derivations: Vec<_> = signs.iter().map(|(_, own)| &*own.derivation).collect();
    let tables = Tables::new(&derivations, prover);
    let sign = |&(plan, own): &(usize, &Shown)| Sign {
        cell: own.cell,
        plan,
        term: tables.word(own.condition.value).into(),
        strict: own.condition.strict,
        steps: tables.steps(&own.derivation),
    };
    Proof {
        example: Object(example),
        but_near_copies,
        tree,
        plans,
        members,
        signs: signs.iter().map(sign).map(Object).collect(),
        values: tables.values,
        terms: tables.terms,
        identities: tables.identities,
    }
}
