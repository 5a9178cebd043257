//! A comparison as CSV and as JSON.

use serde_json::{Map, Value, json};

use super::table::figure;
use super::{Axis, Comparison, Member, Point};
use crate::render::output::inert_cell;
use crate::{Error, ErrorKind, Result};

pub(super) fn csv_text(rows: impl Iterator<Item = Vec<String>>) -> Result<String> {
    let failed = |cause: String| Error::new(ErrorKind::Io, format!("cannot write CSV: {cause}"));
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer
            .write_record(row.iter().map(|cell| inert_cell(cell)))
            .map_err(|cause| failed(cause.to_string()))?;
    }
    let bytes = writer
        .into_inner()
        .map_err(|cause| failed(cause.to_string()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

impl Comparison {
    /// A row for each model at each point where it has a member.
    pub fn csv(&self) -> Result<String> {
        let mut names: Vec<&str> = Vec::new();
        for (name, _) in self
            .points
            .iter()
            .flat_map(|point| point.members.iter().flatten())
            .flat_map(|member| &member.parameters)
        {
            if !names.contains(&&**name) {
                names.push(name);
            }
        }
        let fixed = [
            "model",
            "winner",
            "standing",
            "density",
            "shapes_per_length",
        ];
        let header = self
            .contest
            .axes
            .iter()
            .map(Axis::label)
            .chain(fixed.iter().chain(&names).map(|name| name.to_string()));
        let row = |point: &Point, entrant: usize, member: &Member| {
            let mut row: Vec<_> = self
                .coordinates(point)
                .map(|(_, value)| value.to_string())
                .collect();
            let standing = format!("{:?}", member.standing).to_lowercase();
            row.extend([
                self.label(Some(entrant)).into(),
                (point.winner == Some(entrant)).to_string(),
                standing,
            ]);
            row.extend(
                [Some(member.density), member.shapes_per_length]
                    .map(|value| value.map_or(String::new(), |value| figure(value, 13))),
            );
            row.extend(names.iter().map(|name| {
                member
                    .parameters
                    .iter()
                    .find(|own| own.0 == *name)
                    .map_or(String::new(), |own| own.1.clone())
            }));
            row
        };
        let rows = self.points.iter().flat_map(|point| {
            let members = point.members.iter().enumerate();
            members.filter_map(move |(entrant, member)| Some(row(point, entrant, member.as_ref()?)))
        });
        csv_text([header.collect()].into_iter().chain(rows))
    }

    pub fn json(&self) -> Value {
        let point = |point: &Point| {
            let members = point
                .members
                .iter()
                .enumerate()
                .map(|(entrant, member)| (self.label(Some(entrant)).into(), json!(member)));
            json!({
                "at": self.coordinates(point).map(|(axis, value)| (axis.name.clone(), json!(value))).collect::<Map<_, _>>(),
                "winner": point.winner.map(|winner| self.label(Some(winner))),
                "models": members.collect::<Map<_, _>>(),
            })
        };
        let boundary = |ends: [f64; 2], before: Value, after: Value| {
            let [from, to] = ends.map(|end| self.contest.axes[0].shown(end));
            json!({ "from": from, "to": to, "before": before, "after": after })
        };
        let winner = |entrant: Option<usize>| json!(entrant.map(|_| self.label(entrant)));
        let changes = self.changes.iter().map(|change| {
            boundary(
                [change.from, change.to],
                winner(change.before),
                winner(change.after),
            )
        });
        let thresholds = self.thresholds.as_ref().map(|thresholds| {
            let order = |entrants: &[usize]| json!(self.labels(entrants));
            thresholds
                .iter()
                .map(|found| {
                    boundary(
                        [found.from, found.to],
                        order(&found.before),
                        order(&found.after),
                    )
                })
                .collect::<Vec<_>>()
        });
        json!({
            "objective": self.contest.objective.key(),
            "models": self.contest.entrants.iter().map(|entrant| json!({ "name": entrant.label })).collect::<Vec<_>>(),
            "axes": self.contest.axes.iter().map(|axis| json!({ "name": axis.name, "in_degrees": axis.in_degrees })).collect::<Vec<_>>(),
            "best": self.best().map(|best| point(best.0)),
            "changes": changes.collect::<Vec<_>>(),
            "thresholds": thresholds,
            "interrupted": self.interrupted,
            "points": self.points.iter().map(point).collect::<Vec<_>>(),
        })
    }
}
