//! What to compare, and the models and axes that follow from it.

use super::axis::{self, Axis};
use super::model::{Model, has};
use super::sensor::Sensor;
use crate::design::objective::Objective;
use crate::design::proved::with_k;
use crate::trusted::cover_file::Item;
use crate::trusted::error::excerpt;
use crate::{CoverFile, Error, Result, prove};

const MAX_MODELS: usize = 200;

/// The settings of [`compare`](crate::compare()). Start from the default and change fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CompareOptions {
    /// At most two parameters to sweep, as in `alpha=10 deg..90 deg:5 deg` or `R=1,2,5`.
    pub sweeps: Vec<String>,
    /// Parameters to hold in every model that has them, as in `R=2`. The others are optimised.
    pub fixed: Vec<String>,
    /// Other limits for parameters, as in `R=0.5..5`.
    pub within: Vec<String>,
    /// What to make least: by default density, and for a sensor cost.
    pub objective: Option<Objective>,
    /// With two sweeps, locate where along the first the winners along the second change.
    pub thresholds: bool,
    /// Fit the models to this sensor.
    pub sensor: Option<Sensor>,
    /// Its deadline and its monitor end the sweep; the finished points are then returned.
    pub proof: prove::Options,
}

impl CompareOptions {
    pub(super) fn axes(&self, files: &[CoverFile]) -> Result<Vec<Axis>> {
        if self.thresholds && self.sweeps.len() != 2 {
            return Err(Error::input("--thresholds needs two sweeps")
                .with_hint("with one, the changes of winner are always located"));
        }
        let axes: Vec<_> = self
            .sweeps
            .iter()
            .map(|sweep| Axis::parse(sweep))
            .collect::<Result<_>>()?;
        if axes.len() > 2 {
            return Err(Error::limit("at most two parameters may be swept"));
        }
        if axes.iter().map(Axis::len).product::<usize>() > axis::MAX_POINTS {
            return Err(axis::too_many());
        }
        let fixed = assignments("--fix", &self.fixed, files)?;
        for (rank, axis) in axes.iter().enumerate() {
            let name = excerpt(&axis.name);
            if fixed.iter().any(|&(held, _)| held == axis.name) {
                return Err(Error::input(format!("`{name}` is both swept and held")));
            }
            if rank == 1 && axes[0].name == axis.name {
                return Err(Error::input(format!("`{name}` is swept twice")));
            }
            // Setting a value as it was written checks the unit of an angle.
            owner(files, &axis.name)?
                .clone()
                .set(&axis.name, &axis.last_written)?;
        }
        Ok(axes)
    }

    pub(super) fn models(&self, files: &[CoverFile], objective: Objective) -> Result<Vec<Model>> {
        let within = assignments("--within", &self.within, files)?;
        let (fixed, mut models) = (assignments("--fix", &self.fixed, files)?, Vec::new());
        for given in files {
            let mut file = with_k(given, &self.proof)?;
            for (name, limits) in within.iter().filter(|(name, _)| has(given, name)) {
                file = limited(&file, name, limits)?;
            }
            for (name, value) in fixed.iter().filter(|(name, _)| has(given, name)) {
                file.set(name, value)?;
            }
            match &self.sensor {
                Some(sensor) => models.extend(sensor.models(&file, objective)?),
                None => models.push(Model::new(file, objective)?),
            }
        }
        if models.len() > MAX_MODELS {
            let message = format!("at most {MAX_MODELS} models may be compared");
            return Err(Error::limit(message));
        }
        for rank in (1..models.len()).rev() {
            let namesakes = models[..rank]
                .iter()
                .filter(|other| other.name == models[rank].name);
            if let namesakes @ 1.. = namesakes.count() {
                models[rank].name += &format!(" #{}", namesakes + 1);
            }
        }
        Ok(models)
    }
}

/// A file with this parameter.
fn owner<'a>(files: &'a [CoverFile], name: &str) -> Result<&'a CoverFile> {
    files.iter().find(|file| has(file, name)).ok_or_else(|| {
        let message = format!("none of the models has a parameter `{}`", excerpt(name));
        Error::input(message).with_hint("`covercert models` lists their parameters")
    })
}

/// Splits each `name=value`, whose name some model must have.
fn assignments<'a>(
    flag: &str,
    texts: &'a [String],
    files: &[CoverFile],
) -> Result<Vec<(&'a str, &'a str)>> {
    let split = |text: &'a String| match text.split_once('=') {
        Some((name, value)) => owner(files, name.trim()).map(|_| (name.trim(), value.trim())),
        None => Err(
            Error::input(format!("{flag} {} gives no value", excerpt(text)))
                .with_hint(format!("write {flag} name=…")),
        ),
    };
    texts.iter().map(split).collect()
}

/// The file with another range for a parameter.
fn limited(file: &CoverFile, name: &str, limits: &str) -> Result<CoverFile> {
    let (min, max) = limits.split_once("..").ok_or_else(|| {
        Error::input("--within needs two ends").with_hint("write --within R=0.5..5")
    })?;
    let mut document = file.document().clone();
    let entry = document
        .get_mut("parameters")
        .and_then(|table| table.get_mut(name));
    let held = || {
        Error::input(format!(
            "`{}` may not vary in {}",
            excerpt(name),
            file.name()
        ))
    };
    let entry = entry.filter(|entry| entry.is_table()).ok_or_else(held)?;
    for (key, end) in [("min", min), ("max", max)] {
        // Setting an end as a value checks it, and its unit.
        file.clone().set(name, end)?;
        entry.put(key, Some(Item::from_text("--within", end.trim())));
    }
    CoverFile::parse(file.label(), &document.to_toml())
}
