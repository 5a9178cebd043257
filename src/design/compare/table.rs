//! A comparison as a person reads it.

use super::entrant::Standing;
use super::placement::principal_axes;
use super::{Axis, Comparison, Member, Point};
use crate::Result;
use crate::design::optimize::{Objective, congruence_classes};
use crate::trusted::error::printable;
use crate::trusted::geometry::Shape;

/// A map with more points than this is summed up instead of listed.
const MAX_LISTED: usize = 120;

/// A number to so many significant digits, with no trailing zeros.
pub(super) fn figure(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-6..1e15).contains(&rounded.abs()) {
        (rounded + 0.0).to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// Rows of cells, in columns.
pub(crate) fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<_> = (0..rows.iter().map(Vec::len).max().unwrap_or(0))
        .map(width)
        .collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<_> = row
            .iter()
            .zip(&widths)
            .map(|(cell, &width)| format!("{:width$}", printable(cell)))
            .collect();
        cells.join("  ").trim_end().to_string() + "\n"
    };
    rows.iter().map(line).collect()
}

fn parameters(member: &Member) -> String {
    member
        .parameters
        .iter()
        .map(|(name, text)| format!("{name} = {text}"))
        .collect::<Vec<_>>()
        .join(", ")
}

fn value_cell(member: &Option<Member>, objective: Objective) -> String {
    match member {
        None => "-".into(),
        Some(member) if member.may_cover() => figure(member.value(objective), 8),
        Some(member) => if member.standing == Standing::Gap {
            "gap"
        } else {
            "undecided"
        }
        .into(),
    }
}

impl Comparison {
    pub(super) fn label(&self, entrant: Option<usize>) -> &str {
        entrant.map_or("none", |entrant| &self.contest.entrants[entrant].label)
    }

    pub(super) fn labels(&self, entrants: &[usize]) -> Vec<&str> {
        entrants
            .iter()
            .map(|&entrant| self.label(Some(entrant)))
            .collect()
    }

    fn order(&self, entrants: &[usize]) -> String {
        if entrants.is_empty() {
            "none".into()
        } else {
            self.labels(entrants).join(", then ")
        }
    }

    pub(super) fn quantity(&self) -> &'static str {
        match self.contest.objective {
            Objective::Density => "density",
            Objective::ShapesPerLength => "cost per unit length",
        }
    }

    pub(super) fn coordinates<'a>(
        &'a self,
        point: &'a Point,
    ) -> impl Iterator<Item = (&'a Axis, f64)> {
        self.contest
            .axes
            .iter()
            .zip(&point.steps)
            .map(|(axis, &step)| (axis, axis.shown_at(step)))
    }

    pub fn text(&self) -> Result<String> {
        let mut text = match &self.contest.axes[..] {
            [] => self.ranked()?,
            [first, second] if self.points.len() > MAX_LISTED => self.summed_up(first, second),
            _ => self.listed(),
        };
        let mut notes = Vec::new();
        if let Some(axis) = self.contest.axes.first() {
            let between = |from: f64, to: f64| {
                // Only the digits that the bisection has settled.
                let digits = (to.abs().max(from.abs()) / (to - from))
                    .log10()
                    .clamp(1.0, 12.0) as usize
                    + 1;
                format!(
                    "at {} = {}",
                    axis.label(),
                    figure(axis.shown(from.midpoint(to)), digits)
                )
            };
            for change in &self.changes {
                let words = format!(
                    "{}: {} gives way to {}",
                    between(change.from, change.to),
                    self.label(change.before),
                    self.label(change.after)
                );
                notes.push(vec!["change".into(), words]);
            }
            for threshold in self.thresholds.iter().flatten() {
                let (before, after) = (self.order(&threshold.before), self.order(&threshold.after));
                notes.push(vec![
                    "threshold".into(),
                    format!(
                        "{}: ({before}) becomes ({after})",
                        between(threshold.from, threshold.to)
                    ),
                ]);
            }
        }
        let best = self.best().map_or(
            "no model has a member that covers".into(),
            |(point, winner, member)| {
                let place = self
                    .coordinates(point)
                    .map(|(axis, value)| format!(", {} = {value}", axis.label()));
                format!(
                    "{}: {} {}{}",
                    self.label(Some(winner)),
                    self.quantity(),
                    figure(member.value(self.contest.objective), 10),
                    place.collect::<String>()
                )
            },
        );
        notes.push(vec!["best".into(), best]);
        if self.interrupted {
            notes.push(vec![
                "stopped early".into(),
                format!(
                    "{} of {} points were finished",
                    self.points.len(),
                    self.contest.size()
                ),
            ]);
        }
        text += &format!("\n{}", aligned(&notes));
        Ok(text)
    }

    /// With no sweep: a row for each model, the best first.
    fn ranked(&self) -> Result<String> {
        let mut rows = vec![
            [
                "model",
                "density",
                "cost",
                "shapes in a period",
                "optimised",
            ]
            .map(String::from)
            .to_vec(),
        ];
        for point in &self.points {
            let mut order = self.contest.ranking(&point.members);
            order.extend(
                (0..point.members.len())
                    .filter(|entrant| !order.contains(entrant))
                    .collect::<Vec<_>>(),
            );
            for entrant in order {
                let mut row = vec![self.label(Some(entrant)).to_string()];
                match &point.members[entrant] {
                    Some(member) if member.may_cover() => row.extend([
                        figure(member.density, 8),
                        member
                            .shapes_per_length
                            .map_or("-".into(), |cost| figure(cost, 8)),
                        self.sizes(entrant, member)?,
                        parameters(member),
                    ]),
                    Some(_) => {
                        row.push(value_cell(&point.members[entrant], self.contest.objective))
                    }
                    None => row.push("no member".into()),
                }
                rows.push(row);
            }
        }
        Ok(aligned(&rows))
    }

    /// How many shapes there are of each size; on a strip, in units of its width.
    fn sizes(&self, entrant: usize, member: &Member) -> Result<String> {
        let cover = self.contest.entrants[entrant]
            .file_at(&[], Some(member))?
            .cover()?;
        let (unit, suffix) = match &cover.region {
            crate::trusted::geometry::Region::Strip { width, .. } => (width.to_f64(), " h"),
            _ => (1.0, ""),
        };
        let mut counts = std::collections::BTreeMap::new();
        for class in congruence_classes(&cover).unwrap_or_default() {
            *counts.entry(class).or_insert(0) += 1;
        }
        if !(1..=6).contains(&counts.len()) {
            return Ok(cover.shape_count().to_string());
        }
        let sizes = counts.into_iter().map(|(shape, count)| {
            let shape = cover.shape(shape);
            let [major, minor, _] = principal_axes(&shape).map(|length| figure(length / unit, 4));
            match shape {
                Shape::Disc { .. } => format!("{count} × {major}{suffix}"),
                Shape::Ellipse { .. } => format!("{count} × ({major} by {minor}){suffix}"),
                Shape::Sector(sector) => format!(
                    "{count} × {major}{suffix} at {}°",
                    figure(sector.angle.to_f64().to_degrees(), 6)
                ),
            }
        });
        Ok(sizes.collect::<Vec<_>>().join(", "))
    }

    fn listed(&self) -> String {
        let models = self
            .contest
            .entrants
            .iter()
            .map(|entrant| entrant.label.clone());
        let header = self
            .contest
            .axes
            .iter()
            .map(Axis::label)
            .chain(models)
            .chain(["winner".into(), "optimised".into()]);
        let row = |point: &Point| {
            let place = self.coordinates(point).map(|(_, value)| figure(value, 10));
            let values = point
                .members
                .iter()
                .map(|member| value_cell(member, self.contest.objective));
            let winner = [
                self.labels(&point.leaders(self.contest.objective))
                    .join(" = "),
                point
                    .winning()
                    .map_or(String::new(), |winning| parameters(winning.1)),
            ];
            place.chain(values).chain(winner).collect()
        };
        aligned(
            &[header.collect()]
                .into_iter()
                .chain(self.points.iter().map(row))
                .collect::<Vec<_>>(),
        )
    }

    /// A row for each run of the first axis over which the winners come in the same order.
    fn summed_up(&self, first: &Axis, second: &Axis) -> String {
        let order = |column: &[Point]| {
            let mut winners: Vec<_> = column.iter().filter_map(|point| point.winner).collect();
            winners.dedup();
            (first.shown_at(column[0].steps[0]), winners)
        };
        let orders: Vec<_> = self
            .points
            .chunk_by(|a, b| a.steps[0] == b.steps[0])
            .map(order)
            .collect();
        let runs = orders.chunk_by(|a, b| a.1 == b.1).map(|run| {
            let (from, to) = (figure(run[0].0, 10), figure(run[run.len() - 1].0, 10));
            vec![
                if run.len() == 1 {
                    from
                } else {
                    format!("{from} to {to}")
                },
                self.order(&run[0].1),
            ]
        });
        aligned(
            &[vec![
                first.label(),
                format!("winners on the grid, as {} rises", second.name),
            ]]
            .into_iter()
            .chain(runs)
            .collect::<Vec<_>>(),
        )
    }
}
