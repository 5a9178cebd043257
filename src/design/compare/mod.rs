//! Which of several models is best where.
//!
//! Each winner is proved to cover. The values that rank the models, and the places where the
//! winner changes, are found in floating point.

mod axis;
mod model;
mod options;
mod sensor;
mod sweep;
mod zones;

pub use axis::Axis;
pub use model::{Member, Model, Standing};
pub use options::CompareOptions;
pub use sensor::Sensor;
pub use sweep::Point;
pub(crate) use sweep::TIE;
pub use zones::Boundary;

use super::objective::Objective;
use super::proved::without_false_claims;
use crate::{CoverFile, Result};

/// The models over a sweep. It serialises as `compare --json` prints.
#[derive(Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// What was made least.
    pub objective: Objective,
    /// In the order given.
    pub models: Vec<Model>,
    /// None, one or two.
    pub axes: Vec<Axis>,
    /// The point whose winner has the least value of all.
    pub best: Option<Point>,
    /// Along a single axis, where the winner changes.
    pub changes: Vec<Boundary<Option<String>>>,
    /// Along the first of two axes, where the order of winners along the second changes.
    pub thresholds: Option<Vec<Boundary<Vec<String>>>>,
    /// Whether the sweep was cancelled or ran out of time.
    pub interrupted: bool,
    /// The points that were finished. The last axis runs fastest.
    pub points: Vec<Point>,
}

/// Optimises each model at each point of a sweep, and says which is best where.
///
/// ```
/// use covercert::{CoverFile, compare::CompareOptions};
///
/// let models = ["c4-4-1", "c3-3-1"].map(|name| CoverFile::model(name).unwrap());
/// let found = covercert::compare(&models, &CompareOptions::default())?;
/// assert_eq!(found.points[0].winner.as_deref(), Some(models[1].name()));
/// # Ok::<(), covercert::Error>(())
/// ```
pub fn compare(files: &[CoverFile], options: &CompareOptions) -> Result<Comparison> {
    files.iter().try_for_each(CoverFile::require_plain)?;
    let usual = options.sensor.as_ref().map(|_| Objective::ShapesPerLength);
    let (objective, limits) = (
        options.objective.or(usual).unwrap_or_default(),
        &options.proof,
    );
    let (axes, models) = (options.axes(files)?, options.models(files, objective)?);
    let sweep = sweep::Sweep {
        models: &models,
        axes: &axes,
        objective,
        limits,
    };
    let points = sweep.points()?;
    let (ranker, complete) = (
        zones::Ranker::new(&sweep, &points),
        limits.check_time().is_ok(),
    );
    let changes = (complete && axes.len() == 1)
        .then(|| ranker.changes())
        .transpose()?;
    let thresholds = (complete && options.thresholds)
        .then(|| ranker.thresholds())
        .transpose()?;
    let interrupted = limits.check_time().is_err();

    let (shown, name) = (
        |value| axes[0].shown(value),
        |model: usize| models[model].name.clone(),
    );
    let changes = changes.filter(|_| !interrupted).into_iter().flatten();
    let names = |models: Vec<usize>| models.into_iter().map(name).collect();
    let named = |all: Vec<Boundary<_>>| all.into_iter().map(|at| at.map(shown, names)).collect();
    let values = points.iter().filter_map(|at| {
        at.winning()
            .map(|(_, member)| (at, member.value(objective)))
    });
    Ok(Comparison {
        objective,
        best: values
            .min_by(|(_, a), (_, b)| a.total_cmp(b))
            .map(|(at, _)| at.clone()),
        changes: changes
            .map(|at| at.map(shown, |winner| winner.map(name)))
            .collect(),
        thresholds: thresholds.filter(|_| !interrupted).map(named),
        interrupted,
        models,
        axes,
        points,
    })
}

impl Comparison {
    /// The winner at the best point, as a cover file, less any claim that is false there.
    pub fn best_file(&self) -> Result<Option<CoverFile>> {
        let best = self.best.as_ref();
        let file = best.and_then(|best| Some(self.file(best, *best.ranking.first()?)));
        file.map(|file| without_false_claims(&file?)).transpose()
    }

    /// A model's member at a point.
    pub(crate) fn file(&self, point: &Point, model: usize) -> Result<CoverFile> {
        let place = sweep::place(&self.axes, &point.steps);
        self.models[model].file_at(&place, point.member(model))
    }
}
