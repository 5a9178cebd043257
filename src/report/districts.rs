//! The verdict and the share of each district of a region.

use serde::Serialize;

use super::outcome::{Wanted, on_plane};
use super::subject::Subject;
use crate::Result;
use crate::layout::{District, GroundVerdict};
use crate::prove::area::{Coverage, SHARE_DIGITS, assess};
use crate::prove::cover::table::ShapeTable;
use crate::prove::erased::parallel;
use crate::prove::filter::{Border, Scene};
use crate::prove::{Options, Verdict};
use crate::trusted::geometry::{Polygons, Region};
use crate::trusted::number::{Interval, Judge};

/// What is proved of the features that share one value of a property.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Feature {
    /// That value.
    pub name: String,
    /// On the ground, it is `undecided` where the margin is less than the error of the map.
    pub verdict: Verdict,
    /// Absent if a budget ran out, or the features have no area.
    #[serde(flatten)]
    pub coverage: Option<Coverage>,
}

pub(super) fn features(
    districts: &[District],
    subject: &Subject,
    digits: Option<u32>,
    options: &Options,
) -> Result<Vec<Feature>> {
    let within = Options {
        monitor: options.monitor.silent(),
        ..options.clone()
    };
    let feature = |(number, district): (usize, &District)| {
        options
            .monitor
            .report("districts", number as u64, Some(districts.len() as u64));
        let (verdict, coverage) = match subject {
            _ if district.rings.is_empty() || options.check_time().is_err() => {
                (Verdict::Undecided, None)
            }
            Subject::Ground(charts, _) => match charts.survey_part(&district.rings, &within)? {
                Ok(survey) => (verdict_on_ground(survey.verdict), survey.coverage),
                Err(_) => (Verdict::Undecided, None),
            },
            Subject::Plane(scene) => in_scene(district, scene, digits, &within)?,
        };
        Ok(Feature {
            name: district.name.clone(),
            verdict,
            coverage,
        })
    };
    parallel::try_numbered(districts.len(), &|at| feature((at, &districts[at])))
}

fn verdict_on_ground(verdict: GroundVerdict) -> Verdict {
    match verdict {
        GroundVerdict::Covered => Verdict::Covered,
        GroundVerdict::Gap => Verdict::Gap,
        GroundVerdict::TooClose | GroundVerdict::NotPlaced => Verdict::Undecided,
    }
}

fn verdict_of(covered: Option<bool>) -> Verdict {
    covered.map_or(Verdict::Undecided, |covered| {
        if covered {
            Verdict::Covered
        } else {
            Verdict::Gap
        }
    })
}

/// In floats if they settle it, and else as a cover of its own by the shapes near it.
fn in_scene(
    district: &District,
    scene: &Scene,
    digits: Option<u32>,
    options: &Options,
) -> Result<(Verdict, Option<Coverage>)> {
    let region = Region::Polygon(Polygons::new(
        district.rings.clone(),
        &mut Judge::default(),
    )?);
    let (border, unit_area) = (
        Border::of(&region, None, &scene.frame)?,
        scene.frame.unit.square(),
    );
    let near = crate::prove::filter::FloatScene {
        border: &border,
        ..scene.in_floats(options.k)
    }
    .near_tile();
    let Ok(found) = assess(
        near.over(&border),
        (region.area() / &unit_area).to_f64(),
        |_| {},
        options,
    ) else {
        return Ok((Verdict::Undecided, None));
    };
    let decimals = digits.unwrap_or(0).max(SHARE_DIGITS);
    let uncovered = &*unit_area.enclose(128) * Interval::from(found.uncovered);
    let coverage = Coverage::new(
        &uncovered,
        &region.area().enclose(128 + 4 * decimals),
        decimals,
    );
    let covered = (found.covered || found.uncovered.lo > 0.0).then_some(found.covered);
    let Some(table) = scene.cover.table().filter(|_| {
        covered.is_none()
            || !coverage
                .as_ref()
                .is_some_and(|found| found.is_good_to(decimals))
    }) else {
        return Ok((verdict_of(covered), coverage));
    };
    let rows = near
        .ids
        .iter()
        .map(|&id| table.rows[scene.origin_of(id).0])
        .collect();
    let cover = ShapeTable {
        rows,
        shared: table.shared.clone(),
    }
    .over(region);
    let wanted = Wanted {
        digits,
        ..Wanted::SHARE
    };
    let exact = on_plane(&Scene::new(&cover)?, wanted, options)?;
    Ok((exact.decision.verdict, exact.coverage))
}
