//! One model of a comparison, and its best member at given values of the swept parameters.

use super::axis::Setting;
use crate::design::optimize::{
    self, Failure, Family, Objective, Request, Spelling, Watch, free_parameters,
};
use crate::family::minimize::unrestricted;
use crate::prove::{Options, Verdict, covers_within_tolerance};
use crate::trusted::geometry::Cover;
use crate::trusted::number::Real;
use crate::{CoverFile, ErrorKind, Result};

/// Samples for each free parameter, and local searches from the best of them.
const SAMPLES: usize = 6;
const STARTS: usize = 3;

/// Swept parameters with their values.
pub(super) type Place<'a> = [(&'a str, Setting)];

pub(crate) struct Entrant {
    pub label: String,
    file: CoverFile,
    unrestricted: CoverFile,
    /// Parameters that are not optimised.
    fixed: Vec<String>,
    pub(super) sensors: Sensors,
}

/// How each sector of a model is made of real sensors.
#[derive(Clone)]
pub(super) struct Sensors {
    pub count: i32,
    /// Their angles together, if that is more than the model uses.
    pub whole_angle: Option<Real>,
}

/// What is known of a member's coverage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Standing {
    /// It covers, as written or grown by the tolerance of `tight`.
    Proved,
    /// It was not put to the prover, because a better model was proved.
    Unproved,
    /// It has a gap, and no member that covers was found.
    Gap,
    Undecided,
}

#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Member {
    pub density: f64,
    pub shapes_per_length: Option<f64>,
    pub standing: Standing,
    /// The optimised parameters, as expressions.
    #[serde(serialize_with = "optimize::as_map")]
    pub parameters: Vec<(String, String)>,
    /// A factor within 1e-9 of 1 that the shapes need to make up for rounding.
    #[serde(skip)]
    growth: Option<rug::Rational>,
}

impl Member {
    pub fn value(&self, objective: Objective) -> f64 {
        match objective {
            Objective::Density => self.density,
            Objective::ShapesPerLength => self.shapes_per_length.unwrap_or(f64::INFINITY),
        }
    }

    pub fn may_cover(&self) -> bool {
        matches!(self.standing, Standing::Proved | Standing::Unproved)
    }
}

impl Entrant {
    /// The parameters given to [`CoverFile::set`] are held.
    pub fn new(file: CoverFile, objective: Objective) -> Result<Self> {
        optimize::check_file(&file, objective)?;
        Ok(Self {
            label: file.name().into(),
            unrestricted: unrestricted(&file)?,
            fixed: file
                .settings()
                .iter()
                .map(|setting| setting.0.clone())
                .collect(),
            sensors: Sensors {
                count: 1,
                whole_angle: None,
            },
            file,
        })
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.file
            .parameters()
            .iter()
            .any(|parameter| parameter.name == name)
    }

    fn own<'a>(&self, place: &'a Place<'a>) -> impl Iterator<Item = &'a (&'a str, Setting)> {
        place.iter().filter(|setting| self.has(setting.0))
    }

    fn all_fixed(&self, place: &Place) -> Vec<String> {
        self.fixed
            .iter()
            .cloned()
            .chain(self.own(place).map(|setting| setting.0.into()))
            .collect()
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
        optimize::grown(&file, member.and_then(|member| member.growth.as_ref()))
    }

    fn member(&self, cover: &Cover, parameters: Vec<(String, String)>) -> Member {
        let waste = match (&self.sensors.whole_angle, cover.shape(0)) {
            (Some(whole), crate::trusted::geometry::Shape::Sector(sector)) => {
                (whole / sector.angle).to_f64()
            }
            _ => 1.0,
        };
        let cost = cover
            .shapes_per_length()
            .map(|cost| cost.to_f64() * f64::from(self.sensors.count));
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
        watch: &Watch,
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
        let family = Family::new(&self.file, &self.unrestricted, varied, held, objective)?;
        let samples = family.samples(SAMPLES * family.varied.len().pow(2).min(16), 0, watch);
        let mut starts = family.spread(&samples, STARTS);
        // With one parameter the samples span its range; with more, the file's own values know better.
        starts.extend(
            family
                .written_point()
                .filter(|point| point.len() > 1)
                .and_then(|point| family.admit(point)),
        );
        let best = starts
            .iter()
            .map(|start| family.polish(start, watch))
            .min_by(|a, b| a.value.total_cmp(&b.value));
        Ok(best
            .and_then(|best| family.spell(&best, Spelling::Short))
            .map(|(texts, cover)| {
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
        watch: &Watch,
    ) -> Result<()> {
        member.standing = match covers_within_tolerance(cover, &Options::default())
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
        let request = Request {
            objective,
            fixed: self.all_fixed(place),
            boxes: 0,
            ..Request::default()
        };
        match optimize::optimize(&self.file_at(place, None)?, &request, &watch.silent()) {
            Ok((best, _)) if !best.was_grown() => {
                let chosen = best.file.parameters().iter().filter(|parameter| {
                    member.parameters.iter().any(|own| own.0 == parameter.name)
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
