//! Re-proves a family's certificate: a tree that splits the ranges, with a proof at each leaf.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::chain::Chain;
use super::goal::Strategy;
use super::members::{Cell, Family, Role, Trace};
use super::tape::{Id, Tape};
use crate::CoverFile;
use crate::trusted::check::format::{FORMAT, Object};
use crate::trusted::check::{self, Rejection, number, parse, reject};
use crate::trusted::error::excerpt;
use crate::trusted::expr::constant;
use crate::trusted::geometry::Cover;

pub(crate) const VERSION: u32 = 2;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Certificate {
    pub format: String,
    pub version: u32,
    pub cover: String,
    pub set: Object<BTreeMap<String, String>>,
    pub k: usize,
    pub family: Object<Proof>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Proof {
    /// Each `split` comes before its lower and then its upper subtree.
    pub tree: Vec<String>,
    pub plans: Vec<Object<Plan>>,
    /// Certificates of version 1, for leaves that hold every parameter.
    pub members: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Plan {
    /// A value for each free parameter, at which the file's own choices are made.
    pub sample: Vec<String>,
    /// Absent for a cell that holds no member.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub chain: Option<Object<Chain>>,
}

impl Trace {
    /// Reads the rest of the file, and gives its cover before and after any `[affine]` map, which
    /// makes no difference to covering. `counts` if it matters that no image falls on another.
    pub fn build(
        &mut self,
        file: &CoverFile,
        counts: bool,
        tape: &mut Tape,
    ) -> crate::Result<[Cover; 2]> {
        self.scope.judge.counts_images = counts;
        file.bind_all(&mut self.scope)?;
        let written = file.build_written(&mut self.scope)?;
        let covers = [written.clone(), file.mapped(written, &mut self.scope)?];
        self.note(Role::File, tape);
        Ok(covers)
    }
}

impl Plan {
    pub fn trace(
        &self,
        family: &Family,
        held: &[Option<Id>],
        k: usize,
        tape: &mut Tape,
    ) -> Result<Trace, Rejection> {
        let sample: Result<Vec<_>, _> = self.sample.iter().map(|text| number(text)).collect();
        let (mut trace, file) = (family.trace(held, &sample?, tape)?, family.file);
        // Without a chain, the requirements that have a value at the sample are enough.
        let restricted = trace.restrict(file, file.requirements(), tape);
        if let Some(Object(chain)) = &self.chain {
            let [cover, _] = restricted.and_then(|()| trace.build(file, k > 1, tape))?;
            chain.add_steps(&cover, k, &mut trace, tape)?;
        }
        Ok(trace)
    }
}

/// Accepts only if every member of the file's family has a cover that holds each point `k` times.
pub(crate) fn replay<S: Strategy>(
    bytes: &[u8],
    strategy: fn(Tape) -> S,
) -> Result<(CoverFile, usize, Proof), Rejection> {
    let Certificate {
        format,
        version,
        cover,
        set,
        k,
        family: Object(proof),
    } = parse(bytes)?;
    if format != FORMAT || version != VERSION || !(1..=64).contains(&k) {
        return reject("it states nothing of a family");
    }
    let mut file = CoverFile::parse("the certificate's cover", &cover)?;
    file.set_all(set.0.iter().map(|(name, value)| (&**name, &**value)))?;
    let family = Family::new(&file)?;
    proof.check(&family, k, &mut strategy(Tape::new(family.free.len())))?;
    Ok((file.clone(), k, proof))
}

impl Proof {
    pub fn check(
        &self,
        family: &Family,
        k: usize,
        strategy: &mut dyn Strategy,
    ) -> Result<(), Rejection> {
        let mut traces = FxHashMap::default();
        let mut waiting = vec![family.whole.clone()];
        for line in &self.tree {
            let Some(cell) = waiting.pop().filter(|_| waiting.len() < 1_000) else {
                return reject("the tree goes on after its last cell, or is too deep");
            };
            let malformed = || Rejection(format!("`{}` is malformed", excerpt(line)));
            let held = family.held(&cell, strategy.tape());
            match line.splitn(4, ' ').collect::<Vec<_>>()[..] {
                ["split", name, sign @ ("<" | "<="), value] => {
                    let axis = family
                        .free
                        .iter()
                        .position(|free| free.name == name)
                        .ok_or_else(malformed)?;
                    waiting.extend(
                        family
                            .split(&cell, axis, constant("a split", value)?, sign == "<")?
                            .into_iter()
                            .rev(),
                    );
                }
                ["member", place] => {
                    let member = place
                        .parse()
                        .ok()
                        .and_then(|place: usize| self.members.get(place));
                    check_member(
                        member.ok_or_else(malformed)?,
                        family,
                        &cell,
                        k,
                        strategy.tape(),
                    )?;
                }
                ["plan", place] => {
                    let place: usize = place.parse().map_err(|_| malformed())?;
                    let Object(plan) = self.plans.get(place).ok_or_else(malformed)?;
                    let key = (place, held);
                    if !traces.contains_key(&key) {
                        traces.insert(key.clone(), plan.trace(family, &key.1, k, strategy.tape())?);
                    }
                    let trace = &traces[&key];
                    let proved = match plan.chain {
                        None => trace.is_empty(&cell, strategy),
                        Some(_) => trace.proved(&cell, strategy) == trace.steps.len(),
                    };
                    if !proved {
                        return reject(format!("a condition of plan {place} is not shown to hold"));
                    }
                }
                _ => return Err(malformed()),
            }
        }
        match waiting.is_empty() {
            true => Ok(()),
            false => reject("the tree ends with cells unaccounted for"),
        }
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
