//! The `optimize` command.

use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Map, Value, json};

use super::input::FileArguments;
use super::{Exit, limits, print, print_json};
use crate::Result;
use crate::design::optimize::{
    Certified, Failure, Kept, Method, Objective, Release, Request, Searched, Watch, optimize,
};
use crate::family::minimize::Effort;
use crate::prove::Verdict;
use crate::render::output::write_atomically;
use crate::render::text::Sheet;
use crate::trusted::geometry::Shape;
use crate::trusted::number::exact_text;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    input: FileArguments,
    /// Write the result as a cover file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// What to make least
    #[arg(
        long,
        value_enum,
        default_value = "density",
        visible_alias = "objective"
    )]
    by: Objective,
    /// Hold a parameter, at its value or at this one; --set only gives it a starting value
    #[arg(long, value_name = "NAME[=EXPR]", conflicts_with = "free")]
    fix: Vec<String>,
    /// Round the result to parameters at which it can be proved `covered`, not just `tight`
    #[arg(long, conflicts_with = "free")]
    exact: bool,
    /// Move and resize the shapes themselves, keeping their structure
    #[arg(long)]
    free: bool,
    /// With --free, what need not be kept
    #[arg(
        long,
        value_enum,
        value_delimiter = ',',
        value_name = "WHAT",
        requires = "free"
    )]
    release: Vec<Release>,
    /// Search again from this many further starts
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u64).range(..=1_000_000))]
    restarts: u64,
    /// Seed for the starts
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Stop searching after this long, as Ctrl-C does, and certify the best so far
    #[arg(long, value_name = "SECONDS", value_parser = limits::duration, help_heading = "Budgets")]
    timeout: Option<Duration>,
    /// Examine at most this many boxes in bounding the formula
    #[arg(long, value_name = "N", default_value_t = Effort::default().boxes as u32, help_heading = "Budgets",
          value_parser = clap::value_parser!(u32).range(..=20_000_000))]
    max_boxes: u32,
}

/// Shows progress on a terminal, as a bar if the work has a known length. The first Ctrl-C asks
/// the work to wind up; the second ends the process.
pub(super) fn watch(length: Option<u64>) -> Watch {
    let template = if length.is_some() {
        "{bar:30} {pos}/{len} {msg}, {eta} left"
    } else {
        "{spinner} {elapsed} {msg}"
    };
    let progress = length.map_or_else(ProgressBar::new_spinner, ProgressBar::new);
    progress.set_style(
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner()),
    );
    progress.enable_steady_tick(Duration::from_millis(200));
    let watch = Watch {
        progress: progress.with_finish(indicatif::ProgressFinish::AndClear),
        ..Watch::default()
    };
    let stop = watch.stop.clone();
    // Without a handler Ctrl-C just ends the process, and files are written atomically anyway.
    let _ = ctrlc::set_handler(move || {
        if stop.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });
    watch
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    let mut file = arguments.input.load()?;
    let mut fixed = Vec::new();
    for fix in &arguments.fix {
        let (name, value) = fix
            .split_once('=')
            .map_or((&**fix, None), |(name, value)| (name, Some(value)));
        value
            .map(|value| file.set(name.trim(), value.trim()))
            .transpose()?;
        fixed.push(name.trim().to_string());
    }
    let request = Request {
        objective: arguments.by,
        free: arguments.free,
        released: arguments.release,
        fixed,
        exact: arguments.exact,
        restarts: arguments.restarts,
        seed: arguments.seed,
        boxes: arguments.max_boxes as usize,
        ..Request::default()
    };
    let watch = Watch {
        deadline: arguments
            .timeout
            .and_then(|timeout| Instant::now().checked_add(timeout)),
        ..watch(None)
    };
    let outcome = optimize(&file, &request, &watch);
    watch.progress.finish_and_clear();
    let (best, method) = match outcome {
        Ok(found) => found,
        Err(Failure::Refused(error)) => return Err(error),
        Err(Failure::Undecided(reason)) => return undecided(&reason, json),
    };
    if let Some(path) = &arguments.output {
        write_atomically(path, best.file.to_toml())?;
    }
    if json {
        print_json(&as_json(&best, &method, &request, watch.interrupted()))?;
    } else {
        let mut sheet = as_sheet(&best, &method, &request, watch.interrupted())?;
        match &arguments.output {
            Some(path) => sheet.add("wrote", path.display().to_string()),
            None => sheet.add("next", "add -o FILE to write this cover"),
        }
        print(&sheet.text())?;
    }
    let is_exact = best.verification.decision.verdict == Verdict::Covered;
    Ok(if request.exact && !is_exact {
        Exit::Undecided
    } else {
        Exit::Success
    })
}

pub(super) fn undecided(reason: &str, json: bool) -> Result<Exit> {
    match json {
        true => {
            print_json(&json!({ "density_bound": null, "verdict": "undecided", "reason": reason }))?
        }
        false => print(&format!("undecided: {reason}"))?,
    }
    Ok(Exit::Undecided)
}

fn as_json(best: &Certified, method: &Method, request: &Request, interrupted: bool) -> Value {
    let parameters = best
        .file
        .parameters()
        .iter()
        .map(|parameter| (parameter.name.clone(), parameter.value.text().into()));
    let mut object = json!({
        "objective": request.objective.key(),
        "density_bound": best.density_bound_text(),
        "verdict": best.verification.decision.verdict,
        "density": best.verification.density,
        "shapes_per_length": best.verification.shapes_per_length,
        "parameters": parameters.collect::<Map<_, _>>(),
        "growth": best.growth.as_ref().map(exact_text),
        "dropped_claims": best.dropped_claims,
        "interrupted": interrupted,
    });
    match method {
        Method::Parameters(searched) => {
            (object["varied"], object["formula"]) =
                (json!(searched.varied), json!(searched.formula))
        }
        Method::Free(kept) => object["kept"] = json!(kept),
    }
    object
}

fn as_sheet(
    best: &Certified,
    method: &Method,
    request: &Request,
    interrupted: bool,
) -> Result<Sheet> {
    let (mut sheet, cover) = (Sheet::default(), best.file.cover()?);
    sheet.add(
        "cover",
        format!("{}: {}", best.file.name(), cover.description()),
    );
    if interrupted {
        sheet.add("stopped early", "this is the best found until then");
    }
    let parameters = best.file.parameters();
    for parameter in parameters.iter().take(40) {
        let held = matches!(method, Method::Parameters(searched) if !searched.varied.contains(&parameter.name));
        sheet.add(
            "parameter",
            format!(
                "{} = {}{}",
                parameter.name,
                parameter.value.text(),
                if held { " (held)" } else { "" }
            ),
        );
    }
    if let Method::Free(Kept {
        congruence_classes,
        orbits,
        centers_on_edges,
        ..
    }) = method
    {
        sheet.add("kept", format!("congruence classes: {congruence_classes}, orbits under symmetry: {orbits}, centres on edges: {centers_on_edges}"));
    }
    let decision = &best.verification.decision;
    sheet.add(
        "verdict",
        decision.verdict.to_string()
            + &decision
                .reason
                .as_ref()
                .map_or(String::new(), |reason| format!(": {reason}")),
    );
    // Where sizes are free, growth is only a change of size, unless it moves an apex off its edge.
    let moves_apexes = matches!(method, Method::Free(kept) if kept.centers_on_edges > 0)
        && cover
            .all_shapes()
            .any(|shape| matches!(shape, Shape::Sector(_)));
    let is_news = moves_apexes || !request.free || request.objective != Objective::Density;
    if let Some(growth) = best.growth.as_ref().filter(|_| best.was_grown() && is_news) {
        let advice = if moves_apexes {
            ", which moves the apexes; try --release edges"
        } else {
            ""
        };
        sheet.add(
            "grown",
            format!(
                "no cover was found without growing every shape by {}{advice}",
                exact_text(growth)
            ),
        );
    }
    sheet.add(
        "density bound",
        format!("{}, proved of the geometry", best.density_bound_text()),
    );
    if let Some(cost) = &best.verification.shapes_per_length {
        sheet.add(
            "cost",
            format!("at most {} shapes per unit length", cost.upper()),
        );
    }
    match method {
        Method::Parameters(searched) => add_floor(&mut sheet, searched, best),
        Method::Free(_) => sheet.add("floor", "none is proved: the search is local"),
    }
    for name in &best.dropped_claims {
        sheet.add(
            "dropped claim",
            format!("{name}, which does not hold for this result"),
        );
    }
    Ok(sheet)
}

fn add_floor(sheet: &mut Sheet, searched: &Searched, best: &Certified) {
    let Some(formula) = &searched.formula else {
        return sheet.add(
            "floor",
            "none is proved: that takes a formula among the claims, in one to six parameters",
        );
    };
    sheet.add(
        "formula's least",
        format!(
            "in {}, proved of the claim `{}` over the whole domain",
            formula.minimum, formula.claim
        ),
    );
    for (name, range) in &formula.at {
        let is_angle = best
            .file
            .parameters()
            .iter()
            .any(|parameter| parameter.name == *name && parameter.is_angle);
        sheet.add(
            "taken only at",
            format!("{name} in {range}{}", if is_angle { " rad" } else { "" }),
        );
    }
    let floor = match () {
        () if best.dropped_claims.contains(&formula.claim) => {
            "none for the geometry, since the formula is wrong at this member"
        }
        () if searched.limited_by_coverage => {
            "members near the formula's least leave gaps, so the best cover lies above it"
        }
        () => "no member is lower if the formula is right, which `covercert fuzz` tests",
    };
    sheet.add("floor", floor);
}
