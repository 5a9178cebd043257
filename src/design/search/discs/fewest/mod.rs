//! The fewest discs of a given radius: read the region, run the starts, and prove the best.

mod lower_bound;
mod starts;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::checked::Checked;
use super::moves::{FINE, Mover};
use super::outline::Outline;
use super::refusals::{check_size, nothing_found, too_thin};
use super::relax::Discs;
use super::resume::resumed;
use super::setting::{Setting, decimal_below};
use crate::Error;
use crate::design::proved::Outcome;
use crate::design::search::found::{Found, Run, Site};
use crate::design::search::options::SearchOptions;
use crate::design::search::runner::{Entry, Origin, run};
use crate::layout::Source;
use lower_bound::{by_area, by_far_points};
use starts::Fewest;

/// How far a site may be rounded, and the room left for that, as parts of the radius.
const ROUNDING: f64 = 1e-7;
const ROOM_FOR_ROUNDING: f64 = 1e-6;
/// On the ground the region's edges curve. The room for that, as a part of the radius and in metres.
const ROOM_FOR_CURVES: f64 = 1e-3;
const MAX_ROOM_FOR_CURVES: f64 = 0.2;
/// In the frame's units. Discs that are larger than the region gain nothing.
const MAX_RADIUS: f64 = 8.0;
/// The most discs that are added in gaps that floats could not see.
const MAX_PATCHES: usize = 50;

pub(in crate::design::search) fn fewest(
    region: &Source,
    radius: &str,
    kept: Option<&Source>,
    options: &SearchOptions,
) -> Outcome<Found> {
    let (setting, k) = (
        Setting::read(region, kept, &options.table)?,
        options.proof.k,
    );
    if kept.is_some() && k > 1 {
        return Err(Error::limit("sites can be kept only for k = 1").into());
    }
    let exact = setting
        .given
        .layout()
        .ok_or_else(too_thin)?
        .length(radius)?;
    let (length, unit) = (exact.to_f64(), setting.unit());
    if !(1e-50..1e50).contains(&(length / unit)) {
        return Err(Error::input(
            "--radius must be positive, and of about the region's size or less",
        )
        .into());
    }
    let before = kept
        .map(|_| Checked::new(setting.cover_by_kept_and(&[])?, options))
        .transpose()?;
    let uncovered = before
        .as_ref()
        .and_then(|own| own.verification.uncovered_area.as_ref());
    let mut lower_bound = uncovered.map_or(0, |area| by_area(area, &exact, 1).max(1));

    let size = length.min(unit);
    let margin = ROOM_FOR_ROUNDING * size
        + f64::from(setting.is_on_ground) * (ROOM_FOR_CURVES * length).min(MAX_ROOM_FOR_CURVES);
    let (mut pool, mut record) = (Vec::new(), Run::default());
    let outline = setting
        .outline()
        .filter(|_| before.as_ref().is_none_or(|own| !own.covers));
    if let Some(outline) = &outline {
        let radius = ((length - margin) / unit).min(MAX_RADIUS);
        let least_count = k as f64 * outline.area / (std::f64::consts::PI * radius * radius);
        // A hexagonal cover wastes a fifth, and a thin region needs discs all along it.
        let likely_count = (1.2 * least_count).max(outline.perimeter / (20.0 * radius));
        check_size(outline, likely_count, radius)?;
        lower_bound = lower_bound.max(by_far_points(
            &setting,
            outline,
            &exact,
            k,
            least_count as usize,
        ));
        let problem = Fewest {
            outline,
            radius,
            k,
            // The area is a float, so it only tells the search when to stop.
            lower_bound: lower_bound.max((0.99 * least_count).ceil() as usize),
        };
        let resumed = resumed(&setting, outline, None, options)?;
        (pool, record) = run(&problem, resumed, options);
        pool.first().ok_or_else(nothing_found)?;
    }

    let (text, error) = (decimal_below(&exact), ROUNDING * size);
    let exact_fit = outline
        .as_ref()
        .and_then(|outline| exact_fit(&setting, outline, &pool, length, &text, options));
    let centers = pool.first().map_or(&[][..], |best| &best.centers);
    let mut sites = match exact_fit {
        Some(ExactFit { sites, origin }) => {
            record.credit(origin);
            sites
        }
        None => setting.new_sites(centers, &text, error),
    };
    let (checked, listed) = with_gaps_closed(&setting, &mut sites, &text, error, options)?;
    if let Some(area) = checked
        .verification
        .region_area
        .as_ref()
        .filter(|_| kept.is_none())
    {
        lower_bound = lower_bound.max(by_area(area, &exact, k)).max(k);
    }
    let goal = format!(
        "the fewest {}discs of radius {radius}",
        if kept.is_some() { "further " } else { "" }
    );
    let found = checked.into_found(goal, text, listed, record, options);
    Ok(Found {
        added: Some(sites.len()),
        lower_bound: Some(lower_bound),
        ..found
    })
}

struct ExactFit {
    sites: Vec<Site>,
    origin: Origin,
}

/// Fewer discs than the best, if they cover with no room to spare, as on a grid of squares.
fn exact_fit(
    setting: &Setting,
    outline: &Outline,
    pool: &[Entry<Discs>],
    length: f64,
    text: &str,
    options: &SearchOptions,
) -> Option<ExactFit> {
    /// The part by which the radius may be too large: before the last polish, and after it.
    const NEARLY: f64 = 1e-4;
    const EXACTLY: f64 = 1e-10;
    /// Such centres are short decimals, so coarse roundings are tried first. As parts of the radius.
    const ROUNDINGS: [f64; 3] = [1e-3, 1e-5, 1e-14];

    let near = pool
        .iter()
        .skip(1)
        .filter(|own| own.radius * setting.unit() < length * (1.0 + NEARLY));
    let mut random = ChaCha8Rng::seed_from_u64(options.seed);
    let mut mover = Mover::new(outline, options.proof.k, &mut random, &|| true);
    let Entry { candidate, origin } = near.min_by_key(|own| own.centers.len())?.clone();
    let fine = mover.finish(candidate, FINE)?;
    let can_fit = fine.radius * setting.unit() < length * (1.0 + EXACTLY);
    ROUNDINGS.into_iter().filter(|_| can_fit).find_map(|error| {
        let sites = setting.new_sites(&fine.centers, text, error * length);
        let checked = Checked::new(setting.cover_by_kept_and(&sites).ok()?, options).ok()?;
        checked.covers.then_some(ExactFit { sites, origin })
    })
}

/// Adds a disc in any gap that floats could not see. Returns the proof, and the sites to list.
fn with_gaps_closed(
    setting: &Setting,
    sites: &mut Vec<Site>,
    radius: &str,
    error: f64,
    options: &SearchOptions,
) -> Outcome<(Checked, Vec<Site>)> {
    // A table of all the sites is of most use, and is proved as it will be written.
    if let Some(all) = setting
        .kept_discs()
        .map(|kept| [kept, sites.clone()].concat())
        && let Ok(checked) = setting
            .cover_by(&all)
            .and_then(|input| Checked::new(input, options))
        && checked.covers
    {
        return Ok((checked, all));
    }
    let most = sites.len() + MAX_PATCHES;
    loop {
        let checked = Checked::new(setting.cover_by_kept_and(sites)?, options)?;
        match checked.gaps.first() {
            _ if checked.covers => return Ok((checked, sites.clone())),
            Some(&gap) if sites.len() < most => {
                sites.push(setting.site(format!("new {}", sites.len() + 1), gap, radius, error))
            }
            _ => return Err(checked.undecided()),
        }
    }
}
