//! Claims about every member of a family.

use std::rc::Rc;

use super::cell::Values;
use super::covering::Covering;
use super::search::Search;
use super::signs::Limits;
use super::work::{Attempt, Statement, Work};
use crate::family::claim::{
    Basis, Claim, Effort, Kind, Member, Outcome, Property, Relation, Status, Structure, Trend,
};
use crate::family::fuzz::{self, Example, Probe};
use crate::prove::Options;
use crate::trusted::cover_file::Scope;
use crate::trusted::family::{Condition, Family, Id, Node, Role, Trace};
use crate::trusted::geometry::Region;
use crate::trusted::number::{Judge, Real};
use crate::{CoverFile, Result};

/// The members on which a claim that is not proved is then tried.
const DRAWS: u64 = 100;
pub(crate) const FOR_ALL: &str = "proved for all parameters";

/// What the proof of one claim may take. It is counted, so the outcome is the same on every machine.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    cells: usize,
    work: u64,
}

impl Budget {
    pub const FULL: Self = Self {
        cells: 400,
        work: 30_000_000,
    };
    /// Enough for the identities that algebra can show.
    pub const BRIEF: Self = Self {
        cells: 20,
        work: 3_000_000,
    };
}

/// A claim that comes to signs and identities of each member's numbers.
struct Signs<'a> {
    claim: &'a Claim,
    /// The quantity of a trend, which must be one function throughout.
    function: Option<Id>,
}

impl Signs<'_> {
    /// Numbers that are not negative exactly if the claim holds; for a trend, its quantity.
    fn margins(&self, member: &mut Member) -> Option<Vec<Real>> {
        let both = |difference: Real| [-&difference, difference];
        let (quantity, relation) = match &self.claim.kind {
            Kind::Value { quantity, relation } => (quantity, relation),
            Kind::Minimum(minimum) => (&minimum.objective, &minimum.relation),
            Kind::Trend { quantity, .. } => return Some(vec![member.measure(quantity).ok()?]),
            Kind::Structure(structure) => {
                let cover = member.cover().ok()?;
                let shapes = cover.all_shapes();
                return Some(match (structure, &cover.region) {
                    (
                        Structure::Property(Property::NoCenterInside),
                        Region::Strip { width, .. },
                    ) => shapes
                        .map(|shape| &shape.center().y * (&shape.center().y - width))
                        .collect(),
                    (Structure::Property(Property::EqualShapes), _) => {
                        let first = cover.shape(0).sizes()?;
                        let all: Option<Vec<_>> = shapes.map(|shape| shape.sizes()).collect();
                        let pairs = all?
                            .into_iter()
                            .flat_map(|sizes| sizes.into_iter().zip(&first));
                        pairs.flat_map(|(size, first)| both(size - first)).collect()
                    }
                    _ => return None,
                });
            }
        };
        let excess =
            member.measure(quantity).ok()? - member.scope.evaluate(relation.expression()?).ok()?;
        Some(match relation {
            Relation::AtLeast(_) => vec![excess],
            Relation::AtMost(_) => vec![-excess],
            _ => both(excess).into(),
        })
    }

    /// The steps under which `value` keeps a trend along every stretch of members.
    fn add_trend(
        &mut self,
        mut value: Id,
        trend: Trend,
        axis: Id,
        trace: &mut Trace,
        work: &mut Work,
    ) -> Option<()> {
        let is_kink = |work: &Work, id: &Id| matches!(work.prover.tape[*id], Node::Max(..));
        while let Some(&id) = work
            .prover
            .tape
            .program(&[value])
            .ids
            .iter()
            .find(|id| is_kink(work, id))
        {
            let Node::Max(a, b) = work.prover.tape[id] else {
                break;
            };
            let (greater, lead) = [(a, b), (b, a)].into_iter().find_map(|(greater, lesser)| {
                let lead = Condition::new(work.prover.tape.subtract(greater, lesser), false);
                let (steps, cell) = (trace.steps.len(), &work.sides.cell);
                let goal = trace.goal(lead, steps, cell, &mut work.prover.tape);
                let outcome = work.prover.prove(&goal, &mut Limits::boxes(200));
                outcome.ok().map(|()| (greater, lead))
            })?;
            trace.push(lead, Role::Proof);
            value = work.prover.tape.substitute(value, &[(id, greater)]);
        }
        if *self.function.get_or_insert(value) != value {
            return None;
        }
        let tape = &mut work.prover.tape;
        // A root has no derivative where its radicand is zero, so such places must be isolated.
        for &id in &tape.program(&[value]).ids {
            if let Node::Sqrt(radicand) = tape[id]
                && tape.rests_on(radicand, axis)
            {
                let slope = tape.derivative(radicand, axis)?;
                let square = tape.push(Node::Square(slope));
                trace.push(
                    Condition::new(tape.push(Node::Add(radicand, square)), true),
                    Role::Proof,
                );
                // With a root inside it, the slope itself may have no value there.
                for &inner in &tape.program(&[radicand]).ids {
                    if let Node::Sqrt(inner) = tape[inner]
                        && tape.rests_on(inner, axis)
                    {
                        trace.push(Condition::new(inner, true), Role::Proof);
                    }
                }
            }
        }
        let order = if matches!(trend, Trend::Convex | Trend::Concave) {
            2
        } else {
            1
        };
        let mut change = (0..order).try_fold(value, |value, _| tape.derivative(value, axis))?;
        if matches!(trend, Trend::Decreasing | Trend::Concave) {
            change = tape.push(Node::Negate(change));
        }
        trace.push(Condition::new(change, false), Role::Proof);
        Some(())
    }

    fn trace(&mut self, work: &mut Work, sample: &[f64]) -> Option<Attempt> {
        let ((plan, mut trace), file) = (work.start(sample)?, work.family.file);
        let tape = &mut work.prover.tape;
        let cover = match self.claim.is_measured() {
            true => trace.build(file, true, tape).ok()?.into_iter().last(),
            false => file.bind_all(&mut trace.scope).ok().map(|()| None)?,
        };
        let scope = std::mem::replace(&mut trace.scope, Scope::new(Judge::default(), &[]));
        let mut member = Member::of_scope(file, scope, cover);
        let margins = self.margins(&mut member)?;
        trace.scope = member.scope;
        trace.note(Role::Proof, tape);
        let margins: Vec<_> = margins.iter().map(|margin| tape.add(margin)).collect();
        match &self.claim.kind {
            Kind::Trend { trend, along, .. } => {
                let axis = work
                    .family
                    .free
                    .iter()
                    .position(|free| free.name == *along && !free.is_integer)?;
                self.add_trend(margins[0], *trend, axis, &mut trace, work)?;
            }
            _ => margins
                .into_iter()
                .for_each(|margin| trace.push(Condition::new(margin, false), Role::Proof)),
        }
        let doubts = work.doubts(&trace, 0..trace.steps.len());
        Some(Attempt {
            trace: Rc::new(trace),
            plan: Rc::new(plan),
            doubts,
            is_whole: true,
        })
    }
}

impl Statement for Signs<'_> {
    fn propose(&mut self, work: &mut Work, samples: Vec<Values>) -> Option<Attempt> {
        let attempt = self.trace(work, &samples[0]);
        if attempt.is_none() {
            work.examine_samples(&samples[..1]);
        }
        attempt
    }
}

/// `Ok` if a claim that speaks of every member is proved of them all; else perhaps one that breaks it.
pub(crate) fn prove_claim(
    file: &CoverFile,
    claim: &Claim,
    budget: Budget,
    options: &Options,
) -> Result<std::result::Result<(), Option<Example>>> {
    let (probe, file) = (
        Probe::new(file, Some(claim), options)?,
        claim.members(file)?,
    );
    let (family, options) = (Family::new(&file)?, &options.for_file(&file));
    let mut search = Search::new(&family, &probe, options);
    search.prover.allow_work(budget.work);
    let is_large = family.free.len() > 2 && family.free.iter().all(|free| !free.is_integer);
    // With three or more real parameters, splitting a cell that has no proof seldom ends.
    let cells = if is_large { 1 } else { budget.cells };
    match claim.kind {
        Kind::Structure(Structure::Property(Property::Covers)) => search.run(
            &mut Covering {
                file: &file,
                options,
            },
            cells,
        )?,
        _ => search.run(
            &mut Signs {
                claim,
                function: None,
            },
            cells,
        )?,
    }
    Ok(if search.is_complete() {
        Ok(())
    } else {
        Err(search.found.counterexample)
    })
}

/// Whether the file's formula for a measure is proved to equal it for every member.
pub(crate) fn is_identity(file: &CoverFile, measure: &str, options: &Options) -> Result<bool> {
    match Claim::for_measure(measure, file)? {
        Some(claim) => Ok(prove_claim(file, &claim, Budget::FULL, options)?.is_ok()),
        None => Ok(false),
    }
}

pub(crate) fn broken_at(example: &Example) -> Outcome {
    Outcome {
        status: Status::Refuted,
        ..Outcome::holds(
            Basis::Proof,
            format!("at {}: {}", example.values(), example.detail),
        )
    }
}

/// What is known of a claim as a statement about every member.
pub(super) fn judge(file: &CoverFile, claim: &Claim, options: &Options) -> Result<Outcome> {
    let pinned = claim.pin(file)?;
    let free = Family::new(&pinned)?.free;
    let (varies, is_about_signs) = match &claim.kind {
        Kind::Minimum(minimum) => (
            free.iter().any(|free| !minimum.over.contains(&free.name)),
            minimum.is_about_the_least_value() && matches!(minimum.relation, Relation::AtLeast(_)),
        ),
        Kind::Structure(Structure::Property(property)) => {
            (!free.is_empty(), *property != Property::TwiceMirroredPlane)
        }
        _ => (!free.is_empty(), claim.is_general()),
    };
    // Judging one member also finds a malformed claim.
    let mut own = claim.judge(file, Effort::THOROUGH)?;
    if let (Kind::Minimum(minimum), Some(Basis::Formula)) = (&claim.kind, own.basis) {
        own = match is_identity(&pinned, minimum.objective.text(), options)? {
            true => own.with_proved_formula(),
            false => Outcome::undecided(format!("{}, which is not proved", own.detail)),
        };
    }
    if let (true, Status::Holds, Some(Basis::Agreement)) = (is_about_signs, own.status, own.basis) {
        own = Outcome::undecided(format!("{}, which is no proof", own.detail));
    }
    if own.status == Status::Refuted
        || (!varies && (own.status == Status::Holds || !is_about_signs))
    {
        return Ok(own);
    }
    if !is_about_signs {
        return Ok(Outcome::undecided(format!(
            "judged at the file's own values only, where {}",
            own.detail
        )));
    }
    let found = match prove_claim(file, claim, Budget::FULL, options)? {
        Ok(()) => return Ok(Outcome::holds(Basis::Proof, FOR_ALL)),
        Err(found) => found,
    };
    let draws = fuzz::Options {
        cases: DRAWS,
        proof: options.clone(),
        ..Default::default()
    };
    let found = match found {
        None => fuzz::fuzz_claim(file, claim, &draws)?
            .findings
            .pop()
            .map(|finding| finding.example),
        found => found,
    };
    Ok(found.map_or_else(
        || Outcome::undecided("no proof was found, and no counterexample"),
        |found| broken_at(&found),
    ))
}
