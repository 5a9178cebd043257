//! The least radius for so many discs: read the region, run the starts, and prove the best.

mod starts;

use rug::float::Round;

use super::checked::Checked;
use super::patterns::likely_radius;
use super::refusals::{check_size, nothing_found, too_thin};
use super::resume::resumed;
use super::setting::Setting;
use crate::Error;
use crate::design::engine::float_cover::norm;
use crate::design::number_text::rounded;
use crate::design::proved::Outcome;
use crate::design::search::found::Found;
use crate::design::search::options::SearchOptions;
use crate::design::search::runner::run;
use crate::layout::Source;
use crate::prove::decimal::text::exact_text;
use starts::LeastRadius;

/// How far a site may be rounded: in metres on the ground, and else as a part of its coordinates.
const GROUND_ROUNDING: f64 = 2e-4;
const PLANE_ROUNDING: f64 = 1e-15;
/// The radius gets a margin of so many roundings, and ten times more after each gap, up to the most.
const FIRST_MARGIN: f64 = 3.0;
const MAX_MARGIN: f64 = 1e6;

pub(in crate::design::search) fn least_radius(
    region: &Source,
    count: usize,
    options: &SearchOptions,
) -> Outcome<Found> {
    let (setting, k) = (
        Setting::read(region, None, &options.table)?,
        options.proof.k,
    );
    if count < k {
        return Err(Error::input(format!("--discs must be at least {k}")).into());
    }
    let (outline, unit) = (setting.outline().ok_or_else(too_thin)?, setting.unit());
    check_size(
        &outline,
        count as f64,
        likely_radius(&outline, count as f64),
    )?;
    let resumed = resumed(&setting, &outline, Some(count), options)?;
    let (pool, run) = run(
        &LeastRadius::new(&outline, count, k, unit),
        resumed,
        options,
    );
    let best = pool.first().ok_or_else(nothing_found)?;

    let extent = norm(setting.frame.origin.to_f64()) + unit;
    let error = if setting.is_on_ground {
        GROUND_ROUNDING
    } else {
        PLANE_ROUNDING * extent
    };
    let (mut needed, mut margin) = (best.radius * unit, FIRST_MARGIN * error);
    loop {
        let radius = exact_text(&rounded(
            needed + margin,
            -margin.log10().ceil() as i32,
            Round::Up,
        ));
        let sites = setting.new_sites(&best.centers, &radius, error);
        let checked = Checked::new(setting.cover_by(&sites)?, options)?;
        if checked.covers {
            let goal = format!(
                "the least radius of {count} equal disc{}",
                if count == 1 { "" } else { "s" }
            );
            return Ok(checked.into_found(goal, radius, sites, run, options));
        } else if margin > MAX_MARGIN * error {
            return Err(checked.undecided());
        }
        (needed, margin) = (
            needed.max(checked.radius_needed.unwrap_or(0.0)),
            10.0 * margin,
        );
    }
}
