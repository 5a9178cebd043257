//! The verdict on a whole family.

use super::cell::Sides;
use super::claims;
use super::covering::Covering;
use super::report::{Part, Report, State, Verdict};
use super::search::{Leaf, Search};
use super::signs::Prover;
use crate::family::claim::Claim;
use crate::family::fuzz::{self, Example, Probe};
use crate::prove::{self, certify};
use crate::trusted::check::format::{FORMAT, Object};
use crate::trusted::family::{Certificate, Family, Proof, Tape, VERSION};
use crate::{CoverFile, Error, Result};

/// The members that are tried for a gap when a proof stays partial.
const DRAWS: u64 = 200;
const MAX_PARAMETERS: usize = 2_000;
/// The nodes that may be enclosed for each box allowed, so that a few hard boxes also come to an end.
const WORK_PER_BOX: u64 = 50_000;

/// How to prove a family. Start from [`Options::default`] and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The most boxes of parameters to work on. The default is 3,000.
    pub max_boxes: usize,
    /// Whether to go on past a counterexample, so that [`Report::parts`] maps the whole family.
    pub maps: bool,
    /// `k`, the deadline and the monitor, and how single members are proved.
    pub proof: prove::Options,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            max_boxes: 3_000,
            maps: false,
            proof: prove::Options::default(),
        }
    }
}

/// Proves that every member within the file's ranges and `require` covers, and judges its claims.
///
/// ```
/// use covercert::families::{Options, Verdict, prove};
///
/// let file = covercert::CoverFile::parse("rectangular lattices", r#"
///     parameters = { a = { value = 1, min = 0.5, max = 4 } }
///     region = { kind = "plane", periods = [["a", 0], [0, 1]] }
///     disc = [{ center = [0, 0], radius = "sqrt(a^2 + 1)/2" }]
/// "#)?;
/// let report = prove(&file, &Options::default())?;
/// assert_eq!(report.verdict, Verdict::Proved);
/// assert!(covercert::check::check(report.certificate.unwrap().as_bytes()).is_ok());
/// # Ok::<(), covercert::Error>(())
/// ```
pub fn prove(file: &CoverFile, options: &Options) -> Result<Report> {
    let (claims, proof) = (Claim::read_all(file)?, &options.proof.for_file(file));
    proof.validate(0)?;
    let family = Family::new(file)?;
    if family.free.len() > MAX_PARAMETERS {
        return Err(Error::limit(format!(
            "at most {MAX_PARAMETERS} parameters may vary"
        )));
    }
    let probe = Probe::new(file, None, proof)?;
    probe.refuse_malformed()?;
    let mut search = Search::new(&family, &probe, proof);
    search.maps = options.maps;
    let mut quiet = proof.clone();
    quiet.monitor = quiet.monitor.silent();
    let work = WORK_PER_BOX.saturating_mul(options.max_boxes.max(1_000) as u64);
    search.prover.allow_work(work);
    search.run(
        &mut Covering {
            file,
            options: &quiet,
        },
        options.max_boxes,
    )?;
    if search.leaves.iter().all(|leaf| leaf.state == State::Empty) {
        return Err(Error::input(
            "no values within the ranges meet `require`, so the family has no member",
        ));
    }
    let mut certificate = None;
    if search.is_complete() {
        proof.monitor.report("checking the proof", 0, None);
        let tree = search.proof();
        // With nothing remembered, as in `check`, so that the certificate is sure to pass there.
        let mut checker = Prover::new(Tape::new(family.free.len()));
        checker.is_stopped = search.prover.is_stopped;
        match tree.check(&family, proof.k, &mut checker) {
            Ok(()) => certificate = Some(written(file, proof.k, tree)),
            Err(cause) => {
                let failure = format!("the proof that was found does not pass its check: {cause}");
                search.reason = Some(
                    proof
                        .check_time()
                        .map_or_else(|e| e.to_string(), |()| failure),
                );
            }
        }
    } else if search.found.counterexample.is_none() {
        let draws = fuzz::Options {
            cases: DRAWS,
            proof: quiet.clone(),
            ..Default::default()
        };
        search.found.counterexample = probe.draw(&draws)?;
    }
    let (counterexample, undefined) = (search.found.counterexample, search.found.undefined);
    let verdict = match (&certificate, &counterexample) {
        (Some(_), None) => Verdict::Proved,
        (None, Some(_)) => Verdict::Refuted,
        (None, None) => Verdict::Partial,
        _ => {
            return Err(Error::new(
                crate::ErrorKind::Contradiction,
                "a member of a proved family has a gap",
            ));
        }
    };
    let mut leaves = search.leaves;
    leaves.sort_by(|a, b| b.volume.total_cmp(&a.volume));
    let is_open = |leaf: &&Leaf| leaf.state == State::Open && verdict == Verdict::Partial;
    let reason = search.reason.unwrap_or_else(|| match undefined.is_empty() {
        true => "no proof was found for the open boxes".into(),
        false => "the file is undefined at some members".into(),
    });
    let judged = claims.iter().enumerate().map(|(number, claim)| {
        proof
            .monitor
            .report("claims", number as u64, Some(claims.len() as u64));
        Ok(claims::judge(file, claim, &quiet)?.named(&claim.name))
    });
    let part = |leaf: &Leaf| Part {
        ranges: leaf.sides.ranges(&family, &probe),
        state: leaf.state,
    };
    Ok(Report {
        name: file.name().into(),
        verdict,
        k: proof.k,
        ranges: Sides::whole(&family).ranges(&family, &probe),
        require: file
            .requirements()
            .iter()
            .map(ToString::to_string)
            .collect(),
        share: if verdict == Verdict::Proved {
            1.0
        } else {
            share(&leaves)
        },
        certificate: certificate
            .or_else(|| gap_certificate(file, counterexample.as_ref()?, &quiet)),
        counterexample,
        undefined,
        open: leaves
            .iter()
            .filter(is_open)
            .map(|leaf| part(leaf).ranges)
            .collect(),
        reason: (verdict == Verdict::Partial).then_some(reason),
        claims: judged.collect::<Result<_>>()?,
        parts: leaves.iter().map(part).collect(),
    })
}

/// Rounded down to six decimals, and below 1.
fn share(leaves: &[Leaf]) -> f64 {
    let volume = |states: &[State]| -> f64 {
        leaves
            .iter()
            .filter(|leaf| states.contains(&leaf.state))
            .map(|leaf| leaf.volume)
            .sum()
    };
    let share = volume(&[State::Proved]) / volume(&[State::Proved, State::Open, State::Refuted]);
    (1e6 * share).floor().clamp(0.0, 999_999.0).abs() / 1e6
}

/// Version 1 says all that there is to say of a family with one member.
fn written(file: &CoverFile, k: usize, mut proof: Proof) -> String {
    if proof.tree == ["member 0"]
        && file
            .parameters()
            .iter()
            .all(|parameter| !file.is_free(parameter))
    {
        return proof.members.remove(0);
    }
    let certificate = Certificate {
        format: FORMAT.into(),
        version: VERSION,
        cover: file.text().into(),
        set: Object(file.settings().iter().cloned().collect()),
        k,
        family: Object(proof),
    };
    serde_json::to_string(&certificate).expect("a certificate is plain data") + "\n"
}

fn gap_certificate(
    file: &CoverFile,
    example: &Example,
    options: &prove::Options,
) -> Option<String> {
    let mut member = file.clone();
    member
        .set_all(
            example
                .parameters
                .iter()
                .map(|(name, value)| (&**name, &**value)),
        )
        .ok()?;
    let decision = prove::decide(&member.cover().ok()?, options).ok()?;
    certify::decision(&member, &decision, 30, options)
        .ok()?
        .ok()
}
