//! A search's result as a person reads it, and its sites as CSV or GeoJSON.

use serde_json::json;

use crate::design::search::{Found, Site};
use crate::layout::Layout;
use crate::render::output::csv_text;
use crate::render::text::Sheet;

pub(crate) fn sheet(found: &Found) -> Sheet {
    let (mut sheet, run) = (Sheet::default(), &found.run);
    sheet.add("goal", &found.goal);
    sheet.add("cover", found.cover.cover().description());
    if let Some(layout) = found.cover.layout() {
        sheet.add("places", &layout.reading.coordinates);
    }
    let folds = if found.k > 1 {
        format!(" {} times", found.k)
    } else {
        String::new()
    };
    sheet.add("verdict", format!("{}{folds}, as written", found.verdict));
    if let Some(radius) = &found.radius {
        sheet.add(
            "radius",
            format!("{radius} {}", found.unit.unwrap_or("")).trim_end(),
        );
    }
    if let Some((added, least)) = found.added.zip(found.lower_bound) {
        let bound = match least >= added {
            true => "and no fewer can do".into(),
            false => format!("and it is proved that at least {least} are needed"),
        };
        sheet.add("new sites", format!("{added}, {bound}"));
        if found.sites.len() < found.shapes {
            sheet.add(
                "kept sites",
                "are left out of a table of the result; a cover file has them",
            );
        }
    }
    sheet.add("density bound", &found.density_bound);
    let best = match run.best_start {
        0 => "none gained anything".into(),
        start => format!(
            "the best came from start {start}, after {:.1} s",
            run.best_seconds
        ),
    };
    sheet.add(
        "starts",
        format!("{} in {:.1} s; {best}", run.starts, run.seconds),
    );
    if run.interrupted {
        sheet.add("stopped early", "this is the best found until then");
    }
    sheet
}

fn radius_heading(found: &Found) -> String {
    found.unit.map_or("radius".into(), |unit| {
        format!("radius_{}", unit.replace(' ', "_"))
    })
}

fn in_degrees(found: &Found) -> bool {
    found.cover.layout().is_some_and(Layout::outward_is_degrees)
}

pub(crate) fn csv(found: &Found) -> String {
    let [x, y] = if in_degrees(found) {
        ["lon", "lat"]
    } else {
        ["x", "y"]
    };
    let mut rows = vec![vec![
        "name".into(),
        x.into(),
        y.into(),
        radius_heading(found),
    ]];
    let cells = |site: &Site| {
        [&site.name, &site.x, &site.y, &site.radius]
            .map(String::clone)
            .into()
    };
    rows.extend(found.sites.iter().map(cells));
    csv_text(&rows)
}

/// The numbers are written as they were proved, not through floats.
pub(crate) fn geojson(found: &Found) -> String {
    let heading = json!(radius_heading(found));
    let feature = |Site { name, x, y, radius }: &Site| {
        let properties = format!(
            r#""properties":{{"name":{},{heading}:{radius}}}"#,
            json!(name)
        );
        format!(
            r#"{{"type":"Feature",{properties},"geometry":{{"type":"Point","coordinates":[{x},{y}]}}}}"#
        )
    };
    let code = found.cover.layout().and_then(Layout::outward_epsg);
    let system = code.map(|code| json!({ "type": "name", "properties": { "name": format!("urn:ogc:def:crs:EPSG::{code}") } }));
    let system = system.map_or(String::new(), |system| format!(r#""crs":{system},"#));
    let features = found
        .sites
        .iter()
        .map(feature)
        .collect::<Vec<_>>()
        .join(",\n");
    format!("{{\"type\":\"FeatureCollection\",{system}\"features\":[\n{features}\n]}}\n")
}
