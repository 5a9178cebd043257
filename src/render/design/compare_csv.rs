//! A comparison as CSV.

use super::rows::figure;
use crate::design::compare::{Axis, Comparison};
use crate::render::output::csv_text;

const FIXED: &str = "model winner standing density shapes_per_length";

/// A row for each model at each point where it has a member.
pub(crate) fn csv(found: &Comparison) -> String {
    let mut names: Vec<&str> = Vec::new();
    let members = found.points.iter().flat_map(|point| &point.models);
    for (name, _) in members
        .flat_map(|own| &own.1)
        .flat_map(|member| &member.parameters)
    {
        if !names.contains(&&**name) {
            names.push(name);
        }
    }
    let headings = FIXED
        .split(' ')
        .chain(names.iter().copied())
        .map(String::from);
    let mut rows = vec![found.axes.iter().map(Axis::label).chain(headings).collect()];
    for point in &found.points {
        for (model, member) in &point.models {
            let Some(member) = member else { continue };
            let mut row: Vec<_> = point.at.iter().map(|at| at.1.to_string()).collect();
            let wins = point.winner.as_ref() == Some(model);
            let standing = format!("{:?}", member.standing).to_lowercase();
            row.extend([model.clone(), wins.to_string(), standing]);
            let values = [Some(member.density), member.shapes_per_length];
            row.extend(values.map(|value| value.map_or(String::new(), |value| figure(value, 13))));
            let own = |name| member.parameters.iter().find(|own| own.0 == name);
            row.extend(
                names
                    .iter()
                    .map(|&name| own(name).map_or(String::new(), |own| own.1.clone())),
            );
            rows.push(row);
        }
    }
    csv_text(&rows)
}
