//! A comparison as a person reads it.

use std::collections::BTreeMap;

use super::placements::size_and_direction;
use super::rows::{aligned, figure};
use crate::design::compare::{Axis, Comparison, Member, Point, Standing, TIE};
use crate::design::engine::find_symmetry::congruence_classes;
use crate::design::objective::Objective;
use crate::trusted::geometry::{Region, Shape};
use crate::{Cover, Result};

/// A map with more points than this is summed up instead of listed.
const MAX_LISTED: usize = 120;

type Rows = Vec<Vec<String>>;

pub(super) fn quantity(found: &Comparison) -> &'static str {
    match found.objective {
        Objective::Density => "density",
        Objective::ShapesPerLength => "cost per unit length",
    }
}

fn parameters(member: &Member) -> String {
    let settings = member
        .parameters
        .iter()
        .map(|(name, text)| format!("{name} = {text}"));
    settings.collect::<Vec<_>>().join(", ")
}

fn value_cell(member: Option<&Member>, objective: Objective) -> String {
    match member {
        None => "-".into(),
        Some(member) if member.may_cover() => figure(member.value(objective), 8),
        Some(member) if member.standing == Standing::Gap => "gap".into(),
        Some(_) => "undecided".into(),
    }
}

fn order(names: &[String]) -> String {
    match names {
        [] => "none".into(),
        names => names.join(", then "),
    }
}

pub(crate) fn text(found: &Comparison) -> Result<String> {
    let rows = match &found.axes[..] {
        [] => ranked(found)?,
        [first, second] if found.points.len() > MAX_LISTED => summed_up(found, first, second),
        _ => listed(found),
    };
    let mut notes = Vec::new();
    let mut note = |label: &str, words: String| notes.push(vec![label.into(), words]);
    let between = |from: f64, to: f64| {
        // Only the digits that the bisection has settled.
        let digits = (to.abs().max(from.abs()) / (to - from)).log10();
        let value = figure(from.midpoint(to), digits.clamp(1.0, 12.0) as usize + 1);
        format!("at {} = {value}", found.axes[0].label())
    };
    for change in &found.changes {
        let [before, after] = [&change.before, &change.after].map(|name| order(name.as_slice()));
        let at = between(change.from, change.to);
        note("change", format!("{at}: {before} gives way to {after}"));
    }
    for change in found.thresholds.iter().flatten() {
        let (before, after) = (order(&change.before), order(&change.after));
        let at = between(change.from, change.to);
        note("threshold", format!("{at}: ({before}) becomes ({after})"));
    }
    let best = found.best.as_ref().and_then(|point| {
        let ((winner, member), at) = (point.winning()?, found.axes.iter().zip(&point.at));
        let at: String = at
            .map(|(axis, at)| format!(", {} = {}", axis.label(), at.1))
            .collect();
        let (name, value) = (
            &point.models[winner].0,
            figure(member.value(found.objective), 10),
        );
        Some(format!("{name}: {} {value}{at}", quantity(found)))
    });
    note(
        "best",
        best.unwrap_or("no model has a member that covers".into()),
    );
    if found.interrupted {
        let (done, all) = (
            found.points.len(),
            found.axes.iter().map(Axis::len).product::<usize>(),
        );
        note(
            "stopped early",
            format!("{done} of {all} points were finished"),
        );
    }
    Ok(format!("{}\n{}", aligned(&rows), aligned(&notes)))
}

/// With no sweep: a row for each model, the best first.
fn ranked(found: &Comparison) -> Result<Rows> {
    let header = "model,density,cost,shapes in a period,optimised";
    let mut rows = vec![header.split(',').map(String::from).collect()];
    for point in &found.points {
        let others = (0..point.models.len()).filter(|model| !point.ranking.contains(model));
        for model in point.ranking.iter().copied().chain(others) {
            let (name, member) = point.models[model].clone();
            rows.push(match member {
                Some(member) if member.may_cover() => {
                    let cost = member
                        .shapes_per_length
                        .map_or("-".into(), |cost| figure(cost, 8));
                    let sizes = sizes(&found.file(point, model)?.cover()?);
                    vec![
                        name,
                        figure(member.density, 8),
                        cost,
                        sizes,
                        parameters(&member),
                    ]
                }
                Some(member) => vec![name, value_cell(Some(&member), found.objective)],
                None => vec![name, "no member".into()],
            });
        }
    }
    Ok(rows)
}

/// How many shapes there are of each size; on a strip, in units of its width.
fn sizes(cover: &Cover) -> String {
    let (unit, suffix) = match &cover.region {
        Region::Strip { width, .. } => (width.to_f64(), " h"),
        _ => (1.0, ""),
    };
    let mut counts = BTreeMap::new();
    for class in congruence_classes(cover).unwrap_or_default() {
        *counts.entry(class).or_insert(0) += 1;
    }
    if !(1..=6).contains(&counts.len()) {
        return cover.shape_count().to_string();
    }
    let sizes = counts.into_iter().map(|(shape, count)| {
        let shape = cover.shape(shape);
        let [major, minor, _] = size_and_direction(&shape).map(|length| figure(length / unit, 4));
        match shape {
            Shape::Ellipse { .. } => format!("{count} × ({major} by {minor}){suffix}"),
            Shape::Sector(sector) => {
                let angle = figure(sector.angle.to_f64().to_degrees(), 6);
                format!("{count} × {major}{suffix} at {angle}°")
            }
            // Only ovals and sectors are given classes.
            _ => format!("{count} × {major}{suffix}"),
        }
    });
    sizes.collect::<Vec<_>>().join(", ")
}

fn listed(found: &Comparison) -> Rows {
    let (objective, names) = (
        found.objective,
        found.models.iter().map(|own| own.name.clone()),
    );
    let header = found.axes.iter().map(Axis::label).chain(names);
    let row = |point: &Point| {
        let winner = point.winning().map(|winning| winning.1);
        let limit = winner.map_or(0.0, |member| member.value(objective)) * (1.0 + TIE);
        let ties = |member: &Member| member.may_cover() && member.value(objective) <= limit;
        let leaders = point
            .models
            .iter()
            .filter(|own| own.1.as_ref().is_some_and(ties));
        let leaders = leaders.map(|own| &*own.0).collect::<Vec<_>>().join(" = ");
        let mut row: Vec<_> = point.at.iter().map(|at| figure(at.1, 10)).collect();
        row.extend(
            point
                .models
                .iter()
                .map(|own| value_cell(own.1.as_ref(), objective)),
        );
        row.extend([leaders, winner.map_or(String::new(), parameters)]);
        row
    };
    let mut rows = vec![
        header
            .chain(["winner".into(), "optimised".into()])
            .collect(),
    ];
    rows.extend(found.points.iter().map(row));
    rows
}

/// A row for each run of the first axis over which the winners come in the same order.
fn summed_up(found: &Comparison, first: &Axis, second: &Axis) -> Rows {
    let winners = |column: &[Point]| {
        let mut winners: Vec<_> = column.iter().filter_map(|at| at.winner.clone()).collect();
        winners.dedup();
        (figure(column[0].at[0].1, 10), order(&winners))
    };
    let columns = found.points.chunk_by(|a, b| a.steps[0] == b.steps[0]);
    let columns: Vec<_> = columns.map(winners).collect();
    let heading = format!("winners on the grid, as {} rises", second.name);
    let mut rows = vec![vec![first.label(), heading]];
    rows.extend(columns.chunk_by(|a, b| a.1 == b.1).map(|run| match run {
        [from, .., to] => vec![format!("{} to {}", from.0, to.0), to.1.clone()],
        _ => vec![run[0].0.clone(), run[0].1.clone()],
    }));
    rows
}
