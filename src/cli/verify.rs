//! The `verify` command.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::layout::InputArguments;
use super::limits::{self, ProofArguments};
use super::{Exit, print, print_json};
use crate::Input;
use crate::Result;
use crate::family::claim::Status;
use crate::layout::Reading;
use crate::prove::certify;
use crate::prove::filter::Scene;
use crate::prove::gaps::{self, Removable};
use crate::prove::{Options, Undecided, Verdict};
use crate::render::draw::Picture;
use crate::render::output::write_atomically;
use crate::render::page;
use crate::render::text::Sheet;
use crate::report::{CrossCheck, Verification};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Enclose the density to this many decimals
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = limits::digits())]
    digits: u32,
    /// Exit 3 on `tight` or an undecided claim, so that only a proved cover passes
    #[arg(long)]
    strict: bool,
    /// Write the proof of the verdict, for `covercert check`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Write every gap, with its outline, area and witness, as GeoJSON
    #[arg(long, value_name = "FILE")]
    gaps: Option<PathBuf>,
    /// Write one offline HTML page with the verdict, a map and the gaps
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// List the shapes that can each be removed without uncovering any point
    #[arg(long)]
    removable: bool,
    /// Also run the sampler and the polygon union, and show what each says
    #[arg(long)]
    cross_check: bool,
    #[command(flatten)]
    proof: ProofArguments,
    #[command(flatten)]
    input: InputArguments,
}

/// What `--json` prints.
#[derive(Serialize)]
struct Findings<'a> {
    #[serde(flatten)]
    verification: Verification,
    k: usize,
    shapes: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    reading: Option<&'a Reading>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness_lon_lat: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gap_count: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    removable: Option<Removable>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cross_check: Option<CrossCheck>,
}

/// One run of the command.
struct Run<'a> {
    arguments: &'a Arguments,
    input: &'a Input,
    options: Options,
    findings: Findings<'a>,
    sheet: Sheet,
    exit: Exit,
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    let options = arguments.proof.options();
    arguments.input.protect(
        [&arguments.certificate, &arguments.gaps, &arguments.report]
            .into_iter()
            .flatten(),
    )?;
    let input = arguments.input.load()?;
    let verification =
        Verification::new(input.cover(), input.written(), arguments.digits, &options)?;
    let (mut sheet, exit) = (
        Sheet::about(&input),
        exit_for(&verification, arguments.strict),
    );
    let witness = verification.decision.witness.as_ref();
    let lon_lat = input
        .layout()
        .zip(witness)
        .and_then(|(layout, witness)| layout.lon_lat(&witness.point()));
    sheet.add_verification(&verification, lon_lat, arguments.digits, &options);
    if witness.is_some() && input.layout().is_some() && Scene::new(input.cover())?.is_bare() {
        sheet.add(
            "note",
            "no shape reaches the region; are both in the same coordinates, x or longitude first?",
        );
    }
    let findings = Findings {
        verification,
        k: options.k,
        shapes: input.cover().shape_count(),
        reading: input.layout().map(|layout| &layout.reading),
        witness_lon_lat: lon_lat.map(|place| [place.x, place.y]),
        gap_count: None,
        removable: None,
        cross_check: None,
    };
    let mut run = Run {
        arguments: &arguments,
        input: &input,
        options,
        findings,
        sheet,
        exit,
    };
    if arguments.cross_check
        || arguments.removable
        || arguments.gaps.is_some()
        || arguments.report.is_some()
    {
        run.survey(&Scene::new(input.cover())?)?;
    }
    if let Some(path) = &arguments.certificate {
        run.certify(path)?;
    }
    if json {
        print_json(&run.findings)
    } else {
        print(&run.sheet.text())
    }?;
    Ok(run.exit)
}

impl Run<'_> {
    fn write(&mut self, path: &Path, content: &str) -> Result<()> {
        write_atomically(path, content)?;
        self.sheet.add("wrote", path.display().to_string());
        Ok(())
    }

    fn leave_out(&mut self, what: &str, cause: impl std::fmt::Display) {
        eprintln!("{what} was not written: {cause}");
        self.exit = Exit::Undecided;
    }

    fn certify(&mut self, path: &Path) -> Result<()> {
        let decision = &self.findings.verification.decision;
        if decision.verdict == Verdict::Undecided {
            eprintln!("the certificate was not written: nothing is proved");
            return Ok(());
        }
        match certify::decision(
            &*self.input.to_file()?,
            decision,
            self.arguments.digits,
            &self.options,
        )? {
            Ok(certificate) => self.write(path, &certificate)?,
            Err(cause) => self.leave_out("the certificate", cause),
        }
        Ok(())
    }

    /// Everything that looks at the whole tile again.
    fn survey(&mut self, scene: &Scene) -> Result<()> {
        let (arguments, input) = (self.arguments, self.input);
        if arguments.cross_check {
            let checked = CrossCheck::new(scene, self.options.k, &self.findings.verification)?;
            checked.add_to(&mut self.sheet);
            self.findings.cross_check = Some(checked);
        }
        if arguments.removable {
            let removable = gaps::removable(scene, &self.options);
            self.sheet.add_removable(&removable);
            self.findings.removable = Some(removable);
        }
        if arguments.gaps.is_none() && arguments.report.is_none() {
            return Ok(());
        }
        let decision = self.findings.verification.decision.clone();
        let found = match decision.verdict {
            Verdict::Gap | Verdict::Undecided => gaps::find(scene, &self.options),
            Verdict::Covered | Verdict::Tight => Some(Vec::new()),
        };
        let Some(found) = found else {
            self.leave_out("the list of gaps", Undecided::Time);
            return Ok(());
        };
        self.findings.gap_count = Some(found.len());
        self.sheet.add("gaps", found.len().to_string());
        let outward = |point: &_| input.outward(point);
        if let Some(path) = &arguments.report {
            let picture = Picture {
                scene,
                decision: &decision,
                gaps: &found,
            };
            self.write(
                path,
                &page::page(input.name(), &self.sheet, &picture, &outward),
            )?;
        }
        if let Some(path) = &arguments.gaps {
            self.write(path, &gaps::geojson(&found, scene, &outward))?;
        }
        Ok(())
    }
}

fn exit_for(found: &Verification, strict: bool) -> Exit {
    let any_claim = |status| found.claims.iter().any(|claim| claim.status == status);
    match found.decision.verdict {
        Verdict::Gap => Exit::Refuted,
        _ if any_claim(Status::Refuted) => Exit::Refuted,
        Verdict::Undecided => Exit::Undecided,
        Verdict::Tight if strict => Exit::Undecided,
        _ if strict && any_claim(Status::Undecided) => Exit::Undecided,
        _ => Exit::Success,
    }
}
