//! The two searches from start to end: read the region, run the starts, and prove the best.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rug::float::Round;

use super::fewest::Fewest;
use super::least_radius::LeastRadius;
use super::lower_bound::{by_area, by_far_points};
use super::moves::Mover;
use super::outline::Outline;
use super::patterns::{HEXAGON, likely_radius};
use super::relax::Discs;
use super::setting::{Setting, decimal_below};
use crate::design::engine::float_cover::{Vector, norm};
use crate::design::number_text::rounded;
use crate::design::proved::{Failure, Outcome, untimed};
use crate::design::search::found::{Found, Run, Site};
use crate::design::search::options::SearchOptions;
use crate::design::search::runner::run;
use crate::layout::{Layout, Source};
use crate::prove::Verdict;
use crate::prove::decimal::text::exact_text;
use crate::report::{self, Input, Request};
use crate::{Error, Result, Verification};

const MAX_DISCS: usize = 20_000;
/// The most points of a grid of discs over the region's bounding box.
const MAX_GRID: f64 = 2e7;

/// What `verify` says of a cover, as far as a search needs it.
struct Checked {
    input: Input,
    verification: Verification,
    covers: bool,
    radius_needed: Option<f64>,
    /// A point of each of the largest gaps, in the cover's coordinates.
    gaps: Vec<Vector>,
}

impl Checked {
    fn new(input: Input, options: &SearchOptions) -> Result<Self> {
        options.proof.monitor.report("proving", 0, None);
        let found = report::verify(&input, &Request::default(), &untimed(&options.proof))?;
        let covers = found.verification.decision.verdict == Verdict::Covered
            && found.on_ground != Some(false);
        let gaps = found
            .largest_gaps
            .iter()
            .map(|gap| gap.exact_witness.point().to_f64())
            .collect();
        let radius_needed = found
            .radius_needed
            .as_ref()
            .map(|needed| needed.hi().to_f64());
        let verification = found.verification.clone();
        drop(found);
        Ok(Self {
            input,
            verification,
            covers,
            radius_needed,
            gaps,
        })
    }

    fn undecided(&self) -> Failure {
        let reason = self.verification.decision.reason.clone();
        Failure::Undecided(
            reason
                .unwrap_or("rounding kept opening gaps; move the region nearer the origin".into()),
        )
    }

    fn into_found(
        self,
        goal: String,
        radius: String,
        sites: Vec<Site>,
        run: Run,
        options: &SearchOptions,
    ) -> Found {
        Found {
            goal,
            verdict: self.verification.decision.verdict,
            k: options.proof.k,
            shapes: self.input.cover().shape_count(),
            radius: Some(radius),
            unit: self.input.layout().and_then(Layout::plane_unit),
            density_bound: self.verification.density.upper(),
            added: None,
            lower_bound: None,
            run,
            sites,
            cover: self.input,
        }
    }
}

fn new_sites(setting: &Setting, centers: &[Vector], radius: &str, error: f64) -> Vec<Site> {
    let site = |(number, &at)| {
        setting.site(
            format!("new {number}"),
            setting.global(at).to_f64(),
            radius,
            error,
        )
    };
    (1_usize..).zip(centers).map(site).collect()
}

/// The earlier results, each brought to `count` discs if that is given, and a salt for the seed.
fn resumed(
    setting: &Setting,
    outline: &Outline,
    count: Option<usize>,
    options: &SearchOptions,
) -> Result<(Vec<Discs>, u64)> {
    let mut random = ChaCha8Rng::seed_from_u64(options.seed);
    let (mut mover, mut pool) = (
        Mover::new(outline, options.proof.k, &mut random, &|| true),
        Vec::new(),
    );
    for input in &options.resume {
        let mut discs = setting.resumed(input, outline)?;
        match count.filter(|&count| count != discs.centers.len()) {
            Some(count) => {
                mover.resize(&mut discs, count);
                pool.extend(mover.solve(discs, 0.1, 1e-12));
            }
            None => pool.extend(mover.close(discs, 1e-14)),
        }
    }
    let salt = pool
        .iter()
        .flat_map(|own| &own.centers)
        .fold(0, |salt: u64, at| salt.rotate_left(7) ^ at.x.to_bits());
    Ok((pool, salt))
}

fn check_size(outline: &Outline, count: f64, radius: f64) -> Result<()> {
    let [width, height] = outline.bounds.size().map(|side| side / radius + 2.0);
    if count > MAX_DISCS as f64 {
        return Err(Error::limit(format!(
            "a search may place at most {MAX_DISCS} discs, and this takes about {count:.0}"
        ))
        .with_hint("check the unit of the radius, or search the region in parts"));
    }
    if width * height > HEXAGON * MAX_GRID {
        return Err(
            Error::limit("the region is spread too thinly for discs this small")
                .with_hint("search it in parts"),
        );
    }
    Ok(())
}

fn nothing_found() -> Error {
    Error::input("no start was made, and no earlier cover was given").with_hint("raise --starts")
}

fn too_thin() -> Error {
    Error::limit("the region is too thin to be searched in floating point")
}

pub(crate) fn least_radius(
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
    let (pool, salt) = resumed(&setting, &outline, Some(count), options)?;
    let (pool, run) = run(
        &LeastRadius::new(&outline, count, k, unit),
        pool,
        salt,
        options,
    );
    let best = pool.first().ok_or_else(nothing_found)?;

    let extent = norm(setting.frame.origin.to_f64()) + unit;
    let error = if setting.is_on_ground {
        2e-4
    } else {
        1e-15 * extent
    };
    let (mut needed, mut margin) = (best.radius * unit, 3.0 * error);
    loop {
        let radius = exact_text(&rounded(
            needed + margin,
            -margin.log10().ceil() as i32,
            Round::Up,
        ));
        let sites = new_sites(&setting, &best.centers, &radius, error);
        let checked = Checked::new(setting.with(&sites, false)?, options)?;
        if checked.covers {
            let goal = format!(
                "the least radius of {count} equal disc{}",
                if count == 1 { "" } else { "s" }
            );
            return Ok(checked.into_found(goal, radius, sites, run, options));
        } else if margin > 1e6 * error {
            return Err(checked.undecided());
        }
        (needed, margin) = (
            needed.max(checked.radius_needed.unwrap_or(0.0)),
            10.0 * margin,
        );
    }
}

pub(crate) fn fewest(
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
        .map(|_| Checked::new(setting.with(&[], true)?, options))
        .transpose()?;
    let uncovered = before
        .as_ref()
        .and_then(|own| own.verification.uncovered_area.as_ref());
    let mut lower_bound = uncovered.map_or(0, |area| by_area(area, &exact, 1).max(1));

    // Room for rounding the sites, and on the ground for the curve of the region's edges.
    let size = length.min(unit);
    let margin = 1e-6 * size + f64::from(setting.is_on_ground) * (1e-3 * length).min(0.2);
    let (mut pool, mut record) = (Vec::new(), Run::default());
    let outline = setting
        .outline()
        .filter(|_| before.as_ref().is_none_or(|own| !own.covers));
    if let Some(outline) = &outline {
        // Discs that are larger than the region gain nothing.
        let radius = ((length - margin) / unit).min(8.0);
        let by_area = k as f64 * outline.area / (std::f64::consts::PI * radius * radius);
        check_size(
            outline,
            (1.2 * by_area).max(outline.perimeter / (20.0 * radius)),
            radius,
        )?;
        lower_bound = lower_bound.max(by_far_points(
            &setting,
            outline,
            &exact,
            k,
            by_area as usize,
        ));
        let problem = Fewest {
            outline,
            radius,
            k,
            lower_bound: lower_bound.max((0.99 * by_area).ceil() as usize),
        };
        let (known, salt) = resumed(&setting, outline, None, options)?;
        (pool, record) = run(&problem, known, salt, options);
        pool.first().ok_or_else(nothing_found)?;
    }

    let (text, error) = (decimal_below(&exact), 1e-7 * size);
    let exact_fit = outline
        .as_ref()
        .and_then(|outline| exact_fit(&setting, outline, &pool, length, &text, options));
    let centers = pool.first().map_or(&[][..], |best| &best.centers);
    let mut sites = exact_fit.unwrap_or_else(|| new_sites(&setting, centers, &text, error));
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

/// Fewer discs than the best, if they cover with no room to spare, as on a grid of squares.
fn exact_fit(
    setting: &Setting,
    outline: &Outline,
    pool: &[Discs],
    length: f64,
    text: &str,
    options: &SearchOptions,
) -> Option<Vec<Site>> {
    let near = pool
        .iter()
        .skip(1)
        .filter(|own| own.radius * setting.unit() < length * (1.0 + 1e-4));
    let mut random = ChaCha8Rng::seed_from_u64(options.seed);
    let mut mover = Mover::new(outline, options.proof.k, &mut random, &|| true);
    let fine = mover.finish(near.min_by_key(|own| own.centers.len())?.clone(), 1e-12)?;
    let can_fit = fine.radius * setting.unit() < length * (1.0 + 1e-10);
    [1e-3, 1e-5, 1e-14]
        .into_iter()
        .filter(|_| can_fit)
        .find_map(|error| {
            let sites = new_sites(setting, &fine.centers, text, error * length);
            let checked = Checked::new(setting.with(&sites, true).ok()?, options).ok()?;
            checked.covers.then_some(sites)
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
            .with(&all, false)
            .and_then(|input| Checked::new(input, options))
        && checked.covers
    {
        return Ok((checked, all));
    }
    let most = sites.len() + 50;
    loop {
        let checked = Checked::new(setting.with(sites, true)?, options)?;
        match checked.gaps.first() {
            _ if checked.covers => return Ok((checked, sites.clone())),
            Some(&gap) if sites.len() < most => {
                sites.push(setting.site(format!("new {}", sites.len() + 1), gap, radius, error))
            }
            _ => return Err(checked.undecided()),
        }
    }
}
