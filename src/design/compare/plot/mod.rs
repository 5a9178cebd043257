//! A comparison as a picture: a ranking, curves over one parameter, or a map over two.

mod canvas;

use std::fmt::Write;

use super::table::figure;
use super::{Axis, Comparison, Point};
pub(crate) use canvas::colour;
use canvas::{Canvas, Scale};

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

impl Comparison {
    /// `held` says which values were held, for the title.
    pub fn svg(&self, held: &str) -> String {
        let (canvas, title) = match &self.contest.axes[..] {
            [] => (
                self.ranking_plot(),
                format!("Least {} of each model", self.quantity()),
            ),
            [axis] => (
                self.curves(axis),
                format!("Least {}; the winner is drawn thick", self.quantity()),
            ),
            [first, second, ..] => (
                self.map(first, second),
                format!("The model of least {}", self.quantity()),
            ),
        };
        canvas.finish(&if held.is_empty() {
            title
        } else {
            format!("{title} ({held})")
        })
    }

    fn value(&self, point: &Point, entrant: usize) -> Option<f64> {
        point.members[entrant]
            .as_ref()
            .filter(|member| member.may_cover())
            .map(|member| member.value(self.contest.objective))
    }

    fn ranking_plot(&self) -> Canvas {
        let point = self.points.first();
        let ranking = point.map_or(Vec::new(), |point| self.contest.ranking(&point.members));
        let rows: Vec<_> = ranking
            .into_iter()
            .filter_map(|entrant| Some((entrant, self.value(point?, entrant)?)))
            .collect();
        let [low, high] = span(rows.iter().map(|row| row.1));
        let across = Scale::new(
            self.quantity().into(),
            [low - 0.08 * (high - low), high + 0.22 * (high - low)],
            false,
        );
        let mut canvas = Canvas::with_rows(
            across,
            &rows
                .iter()
                .map(|row| self.label(Some(row.0)))
                .collect::<Vec<_>>(),
        );
        for (row, &(_, value)) in rows.iter().enumerate() {
            let (x, y) = (canvas.x(value), canvas.y(row as f64));
            let _ = write!(
                canvas.inside,
                r##"<path d="M0 {y:.2}H{x:.2}" stroke="#ccc"/><circle cx="{x:.2}" cy="{y:.2}" r="5" fill="{}"/>"##,
                colour(1)
            );
            canvas.write(x + 10.0, y + 4.5, "start", &figure(value, 7));
        }
        canvas
    }

    fn curves(&self, axis: &Axis) -> Canvas {
        let [low, high] = span(
            self.points
                .iter()
                .filter_map(|point| self.value(point, point.winner?)),
        );
        let logarithmic = high > WIDE * low;
        // The winners fill most of the height; losers may run off the top.
        let ends = if logarithmic {
            [low / 1.2, high * 1.5]
        } else {
            [low - 0.05 * (high - low), high + 0.3 * (high - low)]
        };
        let across = Scale::new(
            axis.label(),
            [0, axis.len() - 1].map(|step| axis.shown_at(step)),
            false,
        );
        let mut canvas = Canvas::new(
            across,
            Scale::new(self.quantity().into(), ends, logarithmic),
        );
        for (entrant, thick) in [false, true]
            .into_iter()
            .flat_map(|thick| (0..self.contest.entrants.len()).map(move |entrant| (entrant, thick)))
        {
            let (mut path, mut previous) = (String::new(), None);
            for point in self
                .points
                .iter()
                .filter(|point| !thick || point.winner == Some(entrant))
            {
                let Some(value) = self.value(point, entrant) else {
                    continue;
                };
                let (step, y) = (point.steps[0], canvas.y(value));
                let joined = previous
                    .replace(step)
                    .is_some_and(|previous| previous + 1 == step);
                // A stroke of no length shows a lone point as a dot.
                let _ = write!(
                    path,
                    "{}{:.2} {y:.2}{}",
                    if joined { 'L' } else { 'M' },
                    canvas.x(axis.shown_at(step)),
                    if joined { "" } else { "h0" }
                );
            }
            let style = format!(
                r#"fill="none" stroke-linecap="round" stroke-linejoin="round" stroke-width="{}""#,
                if thick { 4.0 } else { 1.2 }
            );
            let _ = writeln!(
                canvas.inside,
                r#"<path d="{path}" stroke="{}" {style}/>"#,
                colour(entrant)
            );
            if thick {
                canvas.add_legend(colour(entrant), self.label(Some(entrant)));
            }
        }
        canvas
    }

    fn map(&self, first: &Axis, second: &Axis) -> Canvas {
        let scale = |axis: &Axis| {
            Scale::new(
                axis.label(),
                [0, axis.len()].map(|step| cell_edge(axis, step)),
                false,
            )
        };
        let mut canvas = Canvas::new(scale(first), scale(second));
        let mut paths = vec![String::new(); self.contest.entrants.len()];
        for run in self
            .points
            .chunk_by(|a, b| a.winner == b.winner && b.steps == [a.steps[0], a.steps[1] + 1])
        {
            let Some(winner) = run[0].winner else {
                continue;
            };
            let [left, right] =
                [0, 1].map(|side| canvas.x(cell_edge(first, run[0].steps[0] + side)));
            let [bottom, top] =
                [0, run.len()].map(|side| canvas.y(cell_edge(second, run[0].steps[1] + side)));
            let _ = write!(
                paths[winner],
                "M{left:.2} {bottom:.2}H{right:.2}V{top:.2}H{left:.2}z"
            );
        }
        for (entrant, path) in paths.iter().enumerate() {
            let _ = writeln!(
                canvas.inside,
                r#"<path d="{path}" fill="{}" shape-rendering="crispEdges"/>"#,
                colour(entrant)
            );
            canvas.add_legend(colour(entrant), self.label(Some(entrant)));
        }
        canvas.add_legend("white".into(), "no model");
        for (rank, threshold) in self.thresholds.iter().flatten().enumerate() {
            let value = first.shown(threshold.from.midpoint(threshold.to));
            let (x, y) = (canvas.x(value), canvas.y(cell_edge(second, 0)));
            let _ = write!(
                canvas.inside,
                r#"<path d="M{x:.2} 0V{y:.2}" stroke="black" stroke-dasharray="5 4"/>"#
            );
            // Labels take turns between two lines, so that near neighbours stay legible.
            canvas.write(
                x + 4.0,
                y - 6.0 - 16.0 * (rank % 2) as f64,
                "start",
                &figure(value, 5),
            );
        }
        canvas
    }
}
