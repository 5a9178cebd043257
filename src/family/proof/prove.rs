//! The verdict on a whole family.

use super::cell::Sides;
use super::claims::ClaimJudge;
use super::covering::{Covering, MEMBER_DIGITS};
use super::report::{Part, Report, State, Verdict};
use super::search::{DEFAULT_CELLS, Leaf, Search};
use crate::family::claim::{self, Judgement};
use crate::family::fuzz::{self, Example, Probe};
use crate::prove::erased::OrderBy;
use crate::prove::{self, certify};
use crate::trusted::check::MAX_BYTES;
use crate::trusted::check::format::{FORMAT, Object};
use crate::trusted::claim::Claim;
use crate::trusted::family::format::{Certificate, ClaimProof, NEAR_COPIES, Proof, VERSION};
use crate::trusted::family::{Family, check_covering};
use crate::{CoverFile, Error, ErrorKind, Result};

/// The members that are tried for a gap when a proof stays partial.
const DRAWS: u64 = 200;
/// So many of the largest open cells are then tested exactly, at their corners and in the middle.
const EXAMINED_CELLS: usize = 2;
/// The nodes that may be enclosed for each box allowed, so that a few hard boxes also come to an end.
const WORK_PER_BOX: u64 = 50_000;
/// However few boxes are allowed, the work is that of so many.
const LEAST_WORK_BOXES: usize = 1_000;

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
            max_boxes: DEFAULT_CELLS,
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
    file.require_plain()?;
    let (claims, limits) = (claim::read_all(file)?, &options.proof.for_file(file));
    limits.validate(0)?;
    let (family, probe) = (Family::new(file)?, Probe::new(file, None, limits)?);
    probe.refuse_malformed()?;
    let work = WORK_PER_BOX.saturating_mul(options.max_boxes.max(LEAST_WORK_BOXES) as u64);
    let mut search = Search::new(&family, &probe, limits, work);
    search.maps = options.maps;
    search.run(&mut Covering::new(file, &quiet(limits)), options.max_boxes);
    if search.is_empty() {
        return Err(Error::input(
            "no values within the ranges meet `require`, so the family has no member",
        ));
    }
    search.leaves.order_by(|a, b| b.volume.total_cmp(&a.volume));
    let covering = match search.is_complete() {
        true => replayed(&mut search, file, limits)
            .map_err(|reason| search.reason = Some(reason))
            .ok(),
        false => hunt(&mut search, &probe, limits).map(|()| None)?,
    };
    let (counterexample, undefined) = (search.failures.counterexample, search.failures.undefined);
    let verdict = match (&covering, &counterexample) {
        (Some(_), None) => Verdict::Proved,
        (None, Some(_)) => Verdict::Refuted,
        (None, None) => Verdict::Partial,
        _ => {
            return Err(Error::new(
                ErrorKind::Contradiction,
                "a member of a proved family has a gap",
            ));
        }
    };
    let (claims, proofs) = judge_claims(file, &claims, limits)?;
    let leaves = search.leaves;
    let is_open = |leaf: &&Leaf| leaf.state == State::Open && verdict == Verdict::Partial;
    let reason = search.reason.unwrap_or_else(|| match undefined.is_empty() {
        true => "no proof was found for the open boxes".into(),
        false => "the file is undefined at some members".into(),
    });
    let part = |leaf: &Leaf| Part {
        ranges: leaf.sides.ranges(&family, &probe),
        state: leaf.state,
    };
    Ok(Report {
        name: file.name().into(),
        verdict,
        k: limits.k,
        ranges: Sides::whole(&family).ranges(&family, &probe),
        require: file
            .requirements()
            .iter()
            .map(ToString::to_string)
            .collect(),
        except: (covering.as_ref())
            .filter(|proof| proof.but_near_copies)
            .map(|_| NEAR_COPIES.into()),
        share: if verdict == Verdict::Proved {
            1.0
        } else {
            share(&leaves)
        },
        certificate: match covering {
            Some(covering) => written(file, limits.k, covering, proofs),
            None => (counterexample.as_ref())
                .and_then(|example| gap_certificate(file, example, &quiet(limits))),
        },
        counterexample,
        undefined,
        open: leaves
            .iter()
            .filter(is_open)
            .map(|leaf| part(leaf).ranges)
            .collect(),
        reason: (verdict == Verdict::Partial).then_some(reason),
        claims,
        parts: leaves.iter().map(part).collect(),
    })
}

fn quiet(options: &prove::Options) -> prove::Options {
    prove::Options {
        monitor: options.monitor.silent(),
        ..options.clone()
    }
}

/// The proof of a complete search once the checker has accepted it, or else why there is none.
fn replayed(
    search: &mut Search,
    file: &CoverFile,
    limits: &prove::Options,
) -> std::result::Result<Proof, String> {
    limits.monitor.report("checking the proof", 0, None);
    let example = search
        .example(file)
        .ok_or("no values were found that are proved to meet `require`")?;
    let proof = search.proof(example);
    let checked = check_covering(file, limits.k, &proof, &|| limits.check_time().is_err());
    checked
        .map(|_| proof)
        .map_err(|cause| match limits.check_time() {
            Ok(()) => format!("the proof that was found does not pass its check: {cause}"),
            Err(stopped) => stopped.to_string(),
        })
}

/// Looks further for a gap, where the search has left cells open. They are sorted, the largest first.
fn hunt(search: &mut Search, probe: &Probe, limits: &prove::Options) -> Result<()> {
    let open = search
        .leaves
        .iter()
        .filter(|leaf| leaf.state == State::Open);
    for Leaf { sides, .. } in open.take(EXAMINED_CELLS) {
        let corner = |end: usize| sides.texts.iter().map(|ends| ends[end].clone()).collect();
        let middle = probe.texts(
            &probe.place(
                &sides.middle(),
                &sides
                    .widths()
                    .iter()
                    .map(|width| width / 4.0)
                    .collect::<Vec<_>>(),
            ),
        );
        for texts in [middle, corner(0), corner(1)] {
            if search.failures.counterexample.is_none() && limits.check_time().is_ok() {
                search.failures.examine_exactly(texts, probe);
            }
        }
    }
    if search.failures.counterexample.is_none() {
        let draws = fuzz::Options {
            cases: DRAWS,
            proof: quiet(limits),
            ..Default::default()
        };
        search.failures.counterexample = probe.draw(&draws)?;
    }
    Ok(())
}

/// Each claim's judgement, and the proofs of those that have one.
fn judge_claims(
    file: &CoverFile,
    claims: &[Claim],
    limits: &prove::Options,
) -> Result<(Vec<Judgement>, Vec<ClaimProof>)> {
    let (quiet, mut judgements, mut proofs) = (quiet(limits), Vec::new(), Vec::new());
    let mut judge = ClaimJudge::new(file, &quiet);
    for (number, claim) in claims.iter().enumerate() {
        (limits.monitor).report("claims", number as u64, Some(claims.len() as u64));
        let ruling = judge.judge(claim)?;
        judgements.push(ruling.outcome.of(claim));
        proofs.extend(ruling.proof.map(|proof| ClaimProof {
            claim: number,
            ..proof
        }));
    }
    Ok((judgements, proofs))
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

/// A family with one member gets version 1, which the other checkers read too. `None` if it is too large
/// for `check`.
fn written(
    file: &CoverFile,
    k: usize,
    mut covering: Proof,
    claims: Vec<ClaimProof>,
) -> Option<String> {
    let is_single = file
        .parameters()
        .iter()
        .all(|parameter| !file.is_free(parameter));
    if is_single && covering.tree == ["member 0"] {
        return covering.members.pop();
    }
    let certificate = Certificate {
        format: FORMAT.into(),
        version: VERSION,
        cover: file.text().into(),
        set: Object(file.settings().iter().cloned().collect()),
        k,
        family: Object(covering),
        claims: claims.into_iter().map(Object).collect(),
    };
    let text = serde_json::to_string(&certificate).expect("a certificate is plain data") + "\n";
    (text.len() <= MAX_BYTES).then_some(text)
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
    certify::decision(&member, &decision, MEMBER_DIGITS, options)
        .ok()?
        .ok()
}
