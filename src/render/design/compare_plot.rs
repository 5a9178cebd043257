//! A comparison as a picture: a ranking, curves over one parameter, or a map over two.

use super::chart::{Chart, Scale, colour};
use super::compare_text::quantity;
use super::rows::figure;
use crate::design::compare::{Axis, Comparison, Point};

/// A scale is logarithmic when its values span more than this factor.
const WIDE: f64 = 10.0;

fn span(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values
        .map(|value| [value; 2])
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
        .unwrap_or([1.0; 2])
}

/// Where the cell of a step begins; the step after the last gives the end.
fn cell_edge(axis: &Axis, step: usize) -> f64 {
    let last = axis.len() - 1;
    match step {
        _ if last == 0 => axis.shown_at(0) + step as f64 - 0.5,
        0 => 1.5 * axis.shown_at(0) - 0.5 * axis.shown_at(1),
        _ if step > last => 1.5 * axis.shown_at(last) - 0.5 * axis.shown_at(last - 1),
        _ => axis.shown_at(step - 1).midpoint(axis.shown_at(step)),
    }
}

/// `held` says which values were held, for the title.
pub(crate) fn svg(found: &Comparison, held: &str) -> String {
    let (chart, before, after) = match &found.axes[..] {
        [] => (ranking(found), "Least", " of each model"),
        [axis] => (curves(found, axis), "Least", "; the winner is drawn thick"),
        [first, second, ..] => (map(found, first, second), "The model of least", ""),
    };
    let held = Some(format!(" ({held})")).filter(|_| !held.is_empty());
    let (quantity, held) = (quantity(found), held.unwrap_or_default());
    chart.finish(&format!("{before} {quantity}{after}{held}"))
}

fn value(found: &Comparison, point: &Point, model: usize) -> Option<f64> {
    let member = point.models[model].1.as_ref()?;
    member.may_cover().then(|| member.value(found.objective))
}

fn ranking(found: &Comparison) -> Chart {
    let row = |point, model: usize| Some((&*found.models[model].name, value(found, point, model)?));
    let rows = found
        .points
        .iter()
        .flat_map(|at| at.ranking.iter().map(move |&own| row(at, own)));
    let (names, values): (Vec<_>, Vec<_>) = rows.flatten().unzip();
    let [low, high] = span(values.iter().copied());
    let ends = [low - 0.08 * (high - low), high + 0.22 * (high - low)];
    let mut chart = Chart::with_rows(Scale::new(quantity(found).into(), ends, false), &names);
    for (row, &value) in values.iter().enumerate() {
        let (x, y, fill) = (chart.x(value), chart.y(row as f64), colour(0));
        chart.path(&format!("M0 {y:.2}H{x:.2}"), r##"stroke="#ccc""##);
        let dot = format!(r#"circle cx="{x:.2}" cy="{y:.2}" r="5" fill="{fill}""#);
        chart.inside.element(dot);
        chart.write([x + 10.0, y + 4.5], "start", &figure(value, 7));
    }
    chart
}

fn curves(found: &Comparison, axis: &Axis) -> Chart {
    let winners = found.points.iter().filter_map(Point::winning);
    let [low, high] = span(winners.map(|winner| winner.1.value(found.objective)));
    let logarithmic = high > WIDE * low;
    // The winners fill most of the height; losers may run off the top.
    let ends = match logarithmic {
        true => [low / 1.2, high * 1.5],
        false => [low - 0.05 * (high - low), high + 0.3 * (high - low)],
    };
    let up = Scale::new(quantity(found).into(), ends, logarithmic);
    let ends = [0, axis.len() - 1].map(|step| axis.shown_at(step));
    let mut chart = Chart::new(Scale::new(axis.label(), ends, false), up);
    for (width, winners_only) in [(1.2, false), (4.0, true)] {
        for model in 0..found.models.len() {
            let (mut path, mut next) = (String::new(), None);
            for point in &found.points {
                let is_shown = !winners_only || point.ranking.first() == Some(&model);
                if let Some(value) = value(found, point, model).filter(|_| is_shown) {
                    let (step, x, y) = (point.steps[0], chart.x(point.at[0].1), chart.y(value));
                    // A stroke of no length shows a lone point as a dot.
                    path += &match next.replace(step + 1) == Some(step) {
                        true => format!("L{x:.2} {y:.2}"),
                        false => format!("M{x:.2} {y:.2}h0"),
                    };
                }
            }
            let stroke = format!(r#"stroke="{}" stroke-width="{width}""#, colour(model));
            chart.path(&path, &(stroke + r#" fill="none" stroke-linecap="round""#));
        }
    }
    for (rank, model) in found.models.iter().enumerate() {
        chart.add_legend(colour(rank), &model.name);
    }
    chart
}

fn map(found: &Comparison, first: &Axis, second: &Axis) -> Chart {
    let ends = |axis: &Axis| [0, axis.len()].map(|step| cell_edge(axis, step));
    let [across, up] = [first, second].map(|axis| Scale::new(axis.label(), ends(axis), false));
    let mut chart = Chart::new(across, up);
    let mut paths = vec![String::new(); found.models.len()];
    let joins =
        |a: &Point, b: &Point| a.winner == b.winner && b.steps == [a.steps[0], a.steps[1] + 1];
    for run in found.points.chunk_by(joins) {
        let (column, row) = (run[0].steps[0], run[0].steps[1]);
        let [left, right] = [column, column + 1].map(|step| chart.x(cell_edge(first, step)));
        let [bottom, top] = [row, row + run.len()].map(|step| chart.y(cell_edge(second, step)));
        if let Some(&winner) = run[0].ranking.first() {
            paths[winner] += &format!("M{left:.2} {bottom:.2}H{right:.2}V{top:.2}H{left:.2}z");
        }
    }
    for (model, path) in paths.iter().enumerate() {
        let style = format!(r#"fill="{}" shape-rendering="crispEdges""#, colour(model));
        chart.path(path, &style);
        chart.add_legend(colour(model), &found.models[model].name);
    }
    chart.add_legend("white".into(), "no model");
    for (rank, threshold) in found.thresholds.iter().flatten().enumerate() {
        let value = threshold.from.midpoint(threshold.to);
        let (x, y) = (chart.x(value), chart.y(cell_edge(second, 0)));
        let dashed = r#"stroke="black" stroke-dasharray="5 4""#;
        chart.path(&format!("M{x:.2} 0V{y:.2}"), dashed);
        // Labels take turns between two lines, so that near neighbours stay legible.
        let at = [x + 4.0, y - 6.0 - 16.0 * (rank % 2) as f64];
        chart.write(at, "start", &figure(value, 5));
    }
    chart
}
