//! One model of a comparison, and its best member at given values of the swept parameters.

use serde::Serialize;

use super::axis::Setting;
use crate::design::objective::{Objective, as_map};
use crate::design::optimize::members::Members;
use crate::design::optimize::notation::{Notation, Written};
use crate::design::optimize::parameters::{check_file, free_parameters};
use crate::design::optimize::{OptimizeOptions, optimize};
use crate::design::proved::{Failure, grown, untimed};
use crate::prove::{self, Verdict, covers_within_tolerance};
use crate::trusted::geometry::{Cover, Shape};
use crate::trusted::number::Real;
use crate::{CoverFile, ErrorKind, Result};

/// Samples for one free parameter, which grow with the square of their number up to the most.
const SAMPLES: usize = 6;
const MAX_SAMPLES: usize = 96;
/// Local searches from the best of them.
const STARTS: usize = 3;

/// Swept parameters with their values.
pub(super) type Place<'a> = [(&'a str, Setting)];

/// One of the models compared.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Model {
    /// Its name, which no other has.
    pub name: String,
    #[serde(skip)]
    file: CoverFile,
    #[serde(skip)]
    unrestricted: CoverFile,
    /// How many real sensors make each sector.
    #[serde(skip)]
    pub(crate) joined: i32,
    /// Their angles together, if that is more than the model uses.
    #[serde(skip)]
    pub(crate) whole_angle: Option<Real>,
}

/// What is known of a member's coverage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Standing {
    /// It covers, as written or grown by the tolerance of `tight`.
    Proved,
    /// It was not put to the prover, because a better model was proved.
    Unproved,
    /// It has a gap, and no member that covers was found.
    Gap,
    /// The prover ran out of a budget.
    Undecided,
}

/// A model's best member at one point. Its figures are floats.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Member {
    /// Its density.
    pub density: f64,
    /// On a strip, its cost.
    pub shapes_per_length: Option<f64>,
    /// What is known of its coverage.
    pub standing: Standing,
    /// The optimised parameters, as expressions.
    #[serde(serialize_with = "as_map")]
    pub parameters: Vec<(String, String)>,
    /// A factor within 1e-9 of 1 that the shapes need to make up for rounding.
    #[serde(skip)]
    growth: Option<rug::Rational>,
}

impl Member {
    pub(crate) fn value(&self, objective: Objective) -> f64 {
        match objective {
            Objective::Density => self.density,
            Objective::ShapesPerLength => self.shapes_per_length.unwrap_or(f64::INFINITY),
        }
    }

    pub(crate) fn may_cover(&self) -> bool {
        matches!(self.standing, Standing::Proved | Standing::Unproved)
    }
}

pub(super) fn has(file: &CoverFile, name: &str) -> bool {
    file.parameters().iter().any(|own| own.name == name)
}

impl Model {
    /// The parameters given to [`CoverFile::set`] are held.
    pub(crate) fn new(file: CoverFile, objective: Objective) -> Result<Self> {
        check_file(&file, objective)?;
        Ok(Self {
            name: file.name().into(),
            unrestricted: file.unrestricted()?,
            joined: 1,
            whole_angle: None,
            file,
        })
    }

    pub(super) fn has(&self, name: &str) -> bool {
        has(&self.file, name)
    }

    /// The settings of parameters that this model has.
    fn own<'a>(&self, place: &'a Place<'a>) -> impl Iterator<Item = &'a (&'a str, Setting)> {
        place.iter().filter(|(name, _)| self.has(name))
    }

    fn all_fixed(&self, place: &Place) -> Vec<String> {
        let held = self.file.settings().iter().map(|(name, _)| &**name);
        let swept = self.own(place).map(|&(name, _)| name);
        held.chain(swept).map(String::from).collect()
    }

    /// The file at a place, with a member's parameters.
    pub(super) fn file_at(&self, place: &Place, member: Option<&Member>) -> Result<CoverFile> {
        let optimised = member
            .iter()
            .flat_map(|member| &member.parameters)
            .map(|(name, text)| (&**name, &**text));
        let mut file = self.file.clone();
        file.set_all(
            self.own(place)
                .map(|(name, setting)| (*name, &*setting.text))
                .chain(optimised),
        )?;
        grown(&file, member.and_then(|member| member.growth.as_ref()))
    }

    fn member(&self, cover: &Cover, parameters: Vec<(String, String)>) -> Member {
        let waste = match (&self.whole_angle, cover.shape(0)) {
            (Some(whole), Shape::Sector(sector)) => (whole / sector.angle).to_f64(),
            _ => 1.0,
        };
        let cost = cover
            .shapes_per_length()
            .map(|cost| cost.to_f64() * f64::from(self.joined));
        Member {
            density: cover.density().to_f64() * waste,
            shapes_per_length: cost,
            standing: Standing::Unproved,
            parameters,
            growth: None,
        }
    }

    /// The member with the least objective, covering or not; `None` where the model has no member.
    pub(super) fn best(
        &self,
        place: &Place,
        objective: Objective,
        limits: &prove::Options,
    ) -> Result<Option<(Member, Cover)>> {
        let held: Vec<_> = self
            .own(place)
            .map(|(name, setting)| (*name, setting.value.clone()))
            .collect();
        let varied = free_parameters(&self.file, &self.all_fixed(place))?;
        if varied.is_empty() {
            return match self
                .file
                .scope(&held)
                .and_then(|mut scope| self.file.build(&mut scope))
            {
                Ok(cover) => Ok(Some((self.member(&cover, Vec::new()), cover))),
                Err(error) if error.kind() == ErrorKind::Input => Err(error),
                Err(_) => Ok(None),
            };
        }
        let family = Members::new(&self.file, &self.unrestricted, varied, held, objective)?;
        let count = (SAMPLES * family.varied.len().pow(2)).min(MAX_SAMPLES);
        let samples = family.samples(count, 0, limits);
        let mut starts = family.spread(&samples, STARTS);
        // With one parameter the samples span its range; with more, the file's own values know better.
        starts.extend(family.written_trial().filter(|trial| trial.point.len() > 1));
        let best = starts
            .iter()
            .map(|start| family.polish(start, limits))
            .min_by(|a, b| a.value.total_cmp(&b.value));
        Ok(best
            .and_then(|best| family.written(&best, Notation::Short))
            .map(|Written { texts, cover }| {
                let names = family.varied.iter().map(|parameter| parameter.name.clone());
                (self.member(&cover, names.zip(texts).collect()), cover)
            }))
    }

    /// Settles a member's standing. One with a gap gives way to the best that covers, if any does.
    pub(super) fn prove(
        &self,
        member: &mut Member,
        cover: &Cover,
        place: &Place,
        objective: Objective,
        limits: &prove::Options,
    ) -> Result<()> {
        member.standing = match covers_within_tolerance(cover, &untimed(limits))
            .map(|decision| decision.verdict)
        {
            Ok(Verdict::Covered | Verdict::Tight) => Standing::Proved,
            Ok(Verdict::Gap) => Standing::Gap,
            Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
            _ => Standing::Undecided,
        };
        if member.standing != Standing::Gap || member.parameters.is_empty() {
            return Ok(());
        }
        let mut options = OptimizeOptions {
            objective,
            fixed: self.all_fixed(place),
            max_boxes: Some(0),
            proof: limits.clone(),
            ..Default::default()
        };
        options.proof.monitor = limits.monitor.silent();
        match optimize(&self.file_at(place, None)?, &options).map(|found| found.cover) {
            Ok(best) if !best.was_grown() => {
                let chosen = best.file.parameters().iter().filter(|parameter| {
                    member
                        .parameters
                        .iter()
                        .any(|(name, _)| *name == parameter.name)
                });
                let chosen = chosen
                    .map(|parameter| (parameter.name.clone(), parameter.value.text().into()))
                    .collect();
                *member = Member {
                    standing: Standing::Proved,
                    growth: best.growth,
                    ..self.member(&best.file.cover()?, chosen)
                };
            }
            Err(Failure::Refused(error)) if error.kind() == ErrorKind::Contradiction => {
                return Err(error);
            }
            _ => {}
        }
        Ok(())
    }
}
