//! An optimised cover as a person reads it.

use crate::Result;
use crate::design::objective::Objective;
use crate::design::optimize::{FormulaMinimum, Method, Optimum};
use crate::design::proved::ProvedCover;
use crate::prove::decimal::text::exact_text;
use crate::render::text::Sheet;
use crate::trusted::geometry::Shape;

pub(crate) fn sheet(found: &Optimum) -> Result<Sheet> {
    let (best, method) = (&found.cover, &found.method);
    let (mut sheet, cover) = (Sheet::default(), best.file.cover()?);
    let (name, decision) = (best.file.name(), &best.verification.decision);
    sheet.add("cover", format!("{name}: {}", cover.description()));
    if found.interrupted {
        sheet.add("stopped early", "this is the best found until then");
    }
    for parameter in best.file.parameters().iter().take(40) {
        let (name, value) = (&parameter.name, parameter.value.text());
        let is_held = matches!(method, Method::Parameters { varied, .. } if !varied.contains(name));
        let held = if is_held { " (held)" } else { "" };
        sheet.add("parameter", format!("{name} = {value}{held}"));
    }
    // Where sizes are free, growth is only a change of size, unless it moves an apex off its edge.
    let mut growth_advice = Some("");
    if let Method::Free { kept } = method {
        let (classes, orbits, edges) =
            (kept.congruence_classes, kept.orbits, kept.centers_on_edges);
        sheet.add("kept", format!("congruence classes: {classes}, orbits under symmetry: {orbits}, centres on edges: {edges}"));
        if edges > 0
            && cover
                .all_shapes()
                .any(|own| matches!(own, Shape::Sector(_)))
        {
            growth_advice = Some(", which moves the apexes; try --release edges");
        } else if found.objective == Objective::Density {
            growth_advice = None;
        }
    }
    let reason = decision.reason.iter().map(|reason| format!(": {reason}"));
    sheet.add(
        "verdict",
        decision.verdict.to_string() + &reason.collect::<String>(),
    );
    let growth = best.growth.as_ref().filter(|_| best.was_grown());
    if let Some((growth, advice)) = growth.map(exact_text).zip(growth_advice) {
        let words = format!("no cover was found without growing every shape by {growth}{advice}");
        sheet.add("grown", words);
    }
    sheet.add(
        "density bound",
        best.density_bound() + ", proved of the geometry",
    );
    if let Some(cost) = best
        .verification
        .shapes_per_length
        .as_ref()
        .map(|cost| cost.upper())
    {
        sheet.add("cost", format!("at most {cost} shapes per unit length"));
    }
    let floor = match method {
        Method::Free { .. } => "none is proved: the search is local",
        Method::Parameters { formula: None, .. } => {
            "none is proved: that takes a formula among the claims, in one to six parameters"
        }
        Method::Parameters {
            formula: Some(formula),
            limited_by_coverage,
            ..
        } => add_formula(&mut sheet, formula, best, *limited_by_coverage),
    };
    sheet.add("floor", floor);
    for name in &best.dropped_claims {
        sheet.add(
            "dropped claim",
            format!("{name}, which does not hold for this result"),
        );
    }
    Ok(sheet)
}

/// Returns what the formula's least says of the geometry.
fn add_formula(
    sheet: &mut Sheet,
    formula: &FormulaMinimum,
    best: &ProvedCover,
    gaps: bool,
) -> &'static str {
    let (minimum, claim) = (&formula.minimum, &formula.claim);
    let words = format!("in {minimum}, proved of the claim `{claim}` over the whole domain");
    sheet.add("formula's least", words);
    for (name, range) in &formula.at {
        let mut parameters = best.file.parameters().iter();
        let is_angle = parameters.any(|own| own.name == *name && own.is_angle);
        let unit = if is_angle { " rad" } else { "" };
        sheet.add("taken only at", format!("{name} in {range}{unit}"));
    }
    match (best.dropped_claims.contains(claim), gaps) {
        (true, _) => "none for the geometry, since the formula is wrong at this member",
        (_, true) => "members near the formula's least leave gaps, so the best cover lies above it",
        _ if formula.identity => {
            "no member is lower than that least: the formula is proved of them all"
        }
        _ => "no member is lower if the formula is right, which was not proved",
    }
}
