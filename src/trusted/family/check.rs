//! Replays a family's certificate: a tree that splits the ranges, with a proof at each leaf.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::assertion::Assertion;
use super::format::{BUT_NEAR_COPIES, Certificate, ClaimProof, Proof, Sign, VERSION};
use super::members::{Cell, Family};
use super::plan::Statement;
use super::trace::{Role, Trace};
use super::tree::{Leaf, Visited, walk};
use crate::CoverFile;
use crate::trusted::check::format::{FORMAT, MAX_K, Object};
use crate::trusted::check::{self, Rejection, number, parse, reject};
use crate::trusted::claim::{Claim, Kind, Property, bare_measure};
use crate::trusted::expr::{Expr, constant};
use crate::trusted::signs::{Condition, Replay, Rule, Tape};

/// Every member of the file's family holds each point `k` times, and bears out these claims.
pub(crate) struct Proved {
    pub file: CoverFile,
    pub k: usize,
    /// The file of one member.
    pub example: CoverFile,
    /// As in the proof of covering.
    pub but_near_copies: bool,
    pub claims: Vec<Upheld>,
}

pub(crate) struct Upheld {
    pub claim: Claim,
    pub but_near_copies: bool,
}

impl Upheld {
    /// All that is proved, in one line.
    pub fn statement(&self) -> String {
        self.claim.whole_statement()
            + if self.but_near_copies {
                BUT_NEAR_COPIES
            } else {
                ""
            }
    }
}

/// A formula that [`check_formula`] has accepted for the members of some claim.
#[derive(Clone)]
pub(crate) struct ProvedFormula(Expr);

impl ProvedFormula {
    pub fn expression(&self) -> &Expr {
        &self.0
    }
}

/// Says when to give up, and reject.
type Stop<'a> = &'a dyn Fn() -> bool;

/// Checks the bytes of a certificate file.
pub(crate) fn replay(bytes: &[u8]) -> Result<Proved, Rejection> {
    let certificate: Certificate = parse(bytes)?;
    let (k, never) = (certificate.k, &|| false);
    if certificate.format != FORMAT || certificate.version != VERSION || !(1..=MAX_K).contains(&k) {
        return reject("it states nothing of a family");
    }
    let file = check::stated_file(&certificate.cover, &certificate.set.0)?;
    let example = check_covering(&file, k, &certificate.family.0, never)?;
    let (mut unproved, mut claims) = (Vec::new(), Vec::new());
    if !certificate.claims.is_empty() {
        unproved.extend(Claim::read_all(&file)?.into_iter().map(Some));
    }
    for Object(proof) in &certificate.claims {
        let Some(claim) = unproved.get_mut(proof.claim).and_then(Option::take) else {
            return reject("it names a claim twice, or one that its file does not make");
        };
        check_claim(&file, &claim, proof, never)
            .map_err(|cause| Rejection(format!("claim {}: {cause}", proof.claim)))?;
        claims.push(Upheld {
            claim,
            but_near_copies: proof.but_near_copies(),
        });
    }
    Ok(Proved {
        file,
        k,
        example,
        but_near_copies: certificate.family.0.but_near_copies,
        claims,
    })
}

/// Accepts only if every member covers `k` times. Returns the file of one member.
pub(crate) fn check_covering(
    file: &CoverFile,
    k: usize,
    proof: &Proof,
    stop: Stop,
) -> Result<CoverFile, Rejection> {
    let family = Family::new(file)?;
    let example = family.example(&proof.example.0, file)?;
    check(Statement::Covers(k), &family, proof, stop).map(|()| example)
}

/// Accepts only if the claim speaks of some member, and is true of all that it speaks of.
fn check_claim(
    file: &CoverFile,
    claim: &Claim,
    proof: &ClaimProof,
    stop: Stop,
) -> Result<(), Rejection> {
    let formula =
        (proof.formula.as_ref()).map(|Object(identity)| check_formula(file, claim, identity, stop));
    check_claim_by(
        file,
        claim,
        formula.transpose()?.as_ref(),
        &proof.proof.0,
        stop,
    )
}

/// The same, where `formula` has been accepted for this claim's members.
pub(crate) fn check_claim_by(
    file: &CoverFile,
    claim: &Claim,
    formula: Option<&ProvedFormula>,
    proof: &Proof,
    stop: Stop,
) -> Result<(), Rejection> {
    check_on(
        &claim.members(file)?,
        file,
        claim,
        formula.map(ProvedFormula::expression),
        proof,
        stop,
    )
}

/// Accepts only if the file's formula gives the measure that a claim minimises, at all the members that
/// the claim speaks of.
pub(crate) fn check_formula(
    file: &CoverFile,
    claim: &Claim,
    proof: &Proof,
    stop: Stop,
) -> Result<ProvedFormula, Rejection> {
    if let Kind::Minimum(minimum) = &claim.kind
        && let Some(measure) = bare_measure(&minimum.objective)
        && let Some(stated) = Claim::for_measure(measure, file)?
        && let [_, formula] = stated.expressions()[..]
    {
        check_on(&claim.members(file)?, file, &stated, None, proof, stop)?;
        return Ok(ProvedFormula(formula.clone()));
    }
    reject("it proves a formula that the claim has no use for")
}

/// Checks a claim on some `members` of the file of `all`, whatever its own `at` and `given` are.
fn check_on(
    members: &CoverFile,
    all: &CoverFile,
    claim: &Claim,
    formula: Option<&Expr>,
    proof: &Proof,
    stop: Stop,
) -> Result<(), Rejection> {
    let family = Family::new(members)?;
    let example = family.example(&proof.example.0, all)?;
    if let Kind::Property(Property::Covers) = claim.kind {
        return check(Statement::Covers(all.k), &family, proof, stop);
    }
    let assertion = Assertion::new(claim, formula, &family, &example)?;
    check(Statement::Claim(&assertion), &family, proof, stop)
}

/// A plan read for the cells that hold certain values.
struct Reading {
    trace: Trace,
    /// Steps, each with the line of a cell on which it is proved.
    proved: FxHashSet<(usize, usize)>,
}

/// The signs that a proof lists, by their plan and their condition.
type Signs<'a> = FxHashMap<(usize, Condition), Vec<&'a Sign>>;

fn check(
    statement: Statement,
    family: &Family,
    proof: &Proof,
    stop: Stop,
) -> Result<(), Rejection> {
    if proof.but_near_copies && matches!(statement, Statement::Covers(2..)) {
        return reject(
            "where shapes are counted at each point, it must show that images stay apart",
        );
    }
    let tables = [&proof.values, &proof.terms, &proof.identities].map(Vec::as_slice);
    let (mut replay, mut signs) = (
        Replay::new(family.free.len(), tables, stop)?,
        Signs::default(),
    );
    for Object(sign) in &proof.signs {
        let Some(value) = replay.term(&sign.term) else {
            return reject("a sign is of no listed term");
        };
        signs
            .entry((sign.plan, Condition::new(value, sign.strict)))
            .or_default()
            .push(sign);
    }
    let (mut readings, mut functions) = (FxHashMap::default(), FxHashMap::default());
    walk(&proof.tree, family, &mut |leaf, path| {
        let cell = &path[path.len() - 1].cell;
        let (place, Object(plan)) = match (leaf, statement) {
            (Leaf::Plan(place), _) if let Some(plan) = proof.plans.get(place) => (place, plan),
            (Leaf::Member(place), Statement::Covers(k))
                if let Some(text) = proof.members.get(place) =>
            {
                return check_member(text, family, cell, k, &mut replay.tape);
            }
            _ => return reject("a leaf of the tree names no proof"),
        };
        let held = family.held(cell, &mut replay.tape);
        let reading = match readings.entry((place, held.clone())) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let mut trace = plan.trace(statement, family, &held, &mut replay.tape)?;
                // They come last, so the others keep their numbers.
                trace
                    .steps
                    .retain(|step| !(proof.but_near_copies && step.role.is_apart()));
                let proved = FxHashSet::default();
                new.insert(Reading { trace, proved })
            }
        };
        if let Some(function) = reading.trace.function
            && *functions
                .entry(family.whole_numbers(&held))
                .or_insert(function)
                != function
        {
            return reject("a trend's quantity is not one function throughout");
        }
        let outcome = reading.prove(place, path, &signs, &mut replay);
        outcome.map_err(|cause| {
            Rejection(format!(
                "a condition of plan {place} is not shown to hold: {cause}"
            ))
        })
    })
}

impl Reading {
    /// Proves each step for the last cell of the path. What holds on a cell holds on its parts.
    fn prove(
        &mut self,
        plan: usize,
        path: &[Visited],
        signs: &Signs,
        replay: &mut Replay,
    ) -> Result<(), Rejection> {
        let (whole, own) = (&path[0], &path[path.len() - 1]);
        for (number, step) in self.trace.steps.iter().enumerate() {
            if step.role == Role::Given || self.proved.contains(&(number, whole.line)) {
                continue;
            }
            let mut listed = signs.get(&(plan, step.condition)).into_iter().flatten();
            let found =
                listed.find_map(|sign| Some((sign, path.iter().find(|at| at.line == sign.cell)?)));
            let at = found.map_or(own, |(_, at)| at);
            if !self.proved.insert((number, at.line)) {
                continue;
            }
            let goal = self.trace.goal(number, &at.cell, &mut replay.tape);
            match found {
                Some((sign, _)) => replay.prove(goal, &sign.steps)?,
                // No cell plays a part in this.
                None if goal.is_known(&mut replay.tape) => {
                    self.proved.insert((number, whole.line));
                }
                None if goal.premises(&Rule::Intervals, &mut replay.tape).is_some() => {
                    replay.check_work()?
                }
                None => return reject("no steps are listed for it"),
            }
        }
        Ok(())
    }
}

/// Accepts only a proof that the cell's one member covers as written.
fn check_member(
    text: &str,
    family: &Family,
    cell: &Cell,
    k: usize,
    tape: &mut Tape,
) -> Result<(), Rejection> {
    let check::Proved {
        certificate, file, ..
    } = check::replay(text.as_bytes())?;
    let mut set = certificate.set.0;
    for (parameter, held) in family.free.iter().zip(family.held(cell, tape)) {
        let value = constant("a member", &set.remove(&parameter.name).unwrap_or_default())?;
        if held != Some(tape.add(&value)) {
            return reject("a member is not the only one of its cell");
        }
    }
    let is_same = file.text() == family.file.text()
        && set == family.file.settings().iter().cloned().collect();
    match certificate.covered {
        Some(Object(covered)) if is_same && certificate.k == k && number(&covered.scale)? == 1 => {
            Ok(())
        }
        _ => reject("a member's certificate states something else"),
    }
}
