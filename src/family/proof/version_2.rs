//! Reads a family's certificate of version 2, which lists no steps for its signs.
//!
//! The steps are found here, and the result is replayed as any proof of version 3 is. So a fault in
//! this file can lose a proof, but cannot accept a false one.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::apart::prove_apart;
use super::draft::{self, Argument, Line, Shown};
use super::empty::prove_empty;
use crate::CoverFile;
use crate::family::fuzz::Probe;
use crate::family::signs::{Limits, Prover};
use crate::prove::Options;
use crate::trusted::check::format::{self as version_1, FORMAT, MAX_K, Object};
use crate::trusted::check::{Rejection, parse, reject, stated_file};
use crate::trusted::family::format::{Chain, Plan, Proof, Settings};
use crate::trusted::family::{
    Family, Held, Leaf, Proved, Role, Statement, Trace, Visited, check_covering, walk,
};

pub(crate) const VERSION: u32 = 2;
/// The most boxes that one sign may take, and the most nodes that all may enclose.
const BOXES: usize = 200_000;
const WORK: u64 = 1_000_000_000;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Certificate {
    format: String,
    version: u32,
    cover: String,
    set: Object<Settings>,
    k: usize,
    family: Object<Outline>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Outline {
    tree: Vec<String>,
    plans: Vec<Object<OldPlan>>,
    members: Vec<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct OldPlan {
    sample: Vec<String>,
    /// Absent for a cell that holds no member.
    chain: Option<Object<Chain>>,
}

/// Finds the steps of an outline's signs.
struct Completion<'a> {
    family: &'a Family<'a>,
    k: usize,
    prover: Prover,
    /// By the plan's place, and the values held.
    traces: FxHashMap<(usize, Held), Trace>,
    /// Version 2 did not ask that images stay apart by more than the reader's tolerance.
    but_near_copies: bool,
}

pub(crate) fn replay(bytes: &[u8]) -> Result<Proved, Rejection> {
    let certificate: Certificate = parse(bytes)?;
    let (k, Object(outline)) = (certificate.k, &certificate.family);
    if certificate.format != FORMAT || certificate.version != VERSION || !(1..=MAX_K).contains(&k) {
        return reject("it states nothing of a family");
    }
    let file = stated_file(&certificate.cover, &certificate.set.0)?;
    let proof = outline.completed(&file, k)?;
    Ok(Proved {
        example: check_covering(&file, k, &proof, &|| false)?,
        but_near_copies: proof.but_near_copies,
        claims: Vec::new(),
        file,
        k,
    })
}

impl Outline {
    fn completed(&self, file: &CoverFile, k: usize) -> Result<Proof, Rejection> {
        let family = Family::new(file)?;
        let mut completion = Completion {
            family: &family,
            k,
            prover: Prover::new(family.free.len(), WORK),
            traces: FxHashMap::default(),
            but_near_copies: false,
        };
        let plan = |Object(old): &Object<OldPlan>| Plan {
            sample: old.sample.clone(),
            chain: old.chain.clone(),
            empty: None,
        };
        let plans: Vec<_> = self.plans.iter().map(plan).map(Rc::new).collect();
        let mut lines: Vec<_> = self.tree.iter().cloned().map(Line::Split).collect();
        walk(&self.tree, &family, &mut |leaf, path| {
            let at = &path[path.len() - 1];
            lines[at.line] = match leaf {
                Leaf::Member(place) if let Some(text) = self.members.get(place) => {
                    Line::Member(text.clone())
                }
                Leaf::Plan(place) if let Some(plan) = plans.get(place) => {
                    Line::Plan(completion.argue(place, plan, at)?)
                }
                _ => return reject("a leaf of the tree names no proof"),
            };
            Ok(())
        })?;
        let (example, prover) = (self.example(&family)?, &mut completion.prover);
        Ok(draft::written(
            lines,
            example,
            completion.but_near_copies,
            prover,
        ))
    }

    /// The file's own member if it is one, else one that the proof names.
    fn example(&self, family: &Family) -> Result<Settings, Rejection> {
        let names = || family.free.iter().map(|free| free.name.clone());
        let sampled =
            (self.plans.iter()).map(|Object(plan)| names().zip(plan.sample.clone()).collect());
        let held = self.members.iter().flat_map(|text| parse(text.as_bytes()));
        let held = held.map(
            |version_1::Certificate {
                 set: Object(mut set),
                 ..
             }| {
                set.retain(|name, _| names().any(|free| free == *name));
                set
            },
        );
        let mut tried = [Settings::new()].into_iter().chain(sampled).chain(held);
        let found = tried.find(|settings| family.example(settings, family.file).is_ok());
        found.map_or(reject("it names no member of its family"), Ok)
    }
}

impl Completion<'_> {
    fn argue(
        &mut self,
        place: usize,
        plan: &Rc<Plan>,
        at: &Visited,
    ) -> Result<Argument, Rejection> {
        let (family, prover) = (self.family, &mut self.prover);
        let unproved = || Rejection(format!("a condition of plan {place} is not shown to hold"));
        if plan.chain.is_none() {
            return prove_empty(family, at, plan.sample.clone(), BOXES, prover)
                .ok_or_else(unproved);
        }
        let trace = match self
            .traces
            .entry((place, family.held(&at.cell, &mut prover.tape)))
        {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let (_, held) = new.key();
                let trace =
                    plan.trace(Statement::Covers(self.k), family, held, &mut prover.tape)?;
                new.insert(trace)
            }
        };
        let mut shown = Vec::new();
        for (number, step) in trace.steps.iter().enumerate() {
            if step.role == Role::Given || (self.k == 1 && step.role.is_apart()) {
                continue;
            }
            let goal = trace.goal(number, &at.cell, &mut prover.tape);
            let found = prover.prove(&goal, &mut Limits::boxes(BOXES));
            shown.push(Shown {
                cell: at.line,
                condition: step.condition,
                derivation: Rc::new(found.map_err(|_| unproved())?),
            });
        }
        match (self.k == 1).then(|| prove_apart(trace, at, prover)) {
            None => {}
            Some(Ok(more)) => shown.extend(more),
            Some(Err(place)) => {
                match Probe::new(family.file, None, &Options::default())?.examine_box(&place) {
                    Some(example) => {
                        return reject(format!("at {}, {}", example.values(), example.detail));
                    }
                    None => self.but_near_copies = true,
                }
            }
        }
        Ok(Argument {
            plan: plan.clone(),
            shown,
        })
    }
}
