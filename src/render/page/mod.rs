//! One offline page: the verdict, a map that pans and zooms, and the gaps.

use std::fmt::Write;

use crate::prove::gaps::{area_of, geojson};
use crate::render::draw::Picture;
use crate::render::output::escape_xml;
use crate::report::{Findings, Run};
use crate::trusted::geometry::{Point, Vec2};

use crate::render::text::Sheet;

/// The list shows this many gaps, largest first; the map shows all.
const MAX_LISTED: usize = 5_000;

impl Findings<'_> {
    /// One offline HTML page: the verdict, a map that pans and zooms, and the gaps that were listed.
    pub fn page(&self) -> String {
        let Run {
            input, scene, gaps, ..
        } = &self.run;
        let picture = Picture {
            scene,
            decision: &self.verification.decision,
            gaps,
        };
        page(input.name(), &self.sheet(), &picture, &|point| {
            input.outward(point)
        })
    }

    /// The gaps that were listed, largest first, in the input's coordinates.
    pub fn gaps_as_geojson(&self) -> String {
        geojson(&self.run.gaps, &self.run.scene, &|point| {
            self.run.input.outward(point)
        })
    }
}

fn page(
    title: &str,
    sheet: &Sheet,
    picture: &Picture,
    outward: &dyn Fn(&Point) -> Vec2<f64>,
) -> String {
    let map = picture.map(5);
    let (mut facts, mut legend, mut list) = (String::new(), String::new(), String::new());
    for (label, value) in sheet.lines() {
        let _ = writeln!(
            facts,
            "<dt>{}</dt><dd>{}</dd>",
            escape_xml(label),
            escape_xml(value)
        );
    }
    for (label, colour) in &map.legend {
        let _ = write!(
            legend,
            r#"<span><i style="background:{colour}"></i>{}</span>"#,
            escape_xml(label)
        );
    }
    for gap in picture.gaps.iter().take(MAX_LISTED) {
        let rect = gap.outer_box();
        let [middle, mark] = [rect.center(), gap.place].map(|point| map.canvas.pixel(point));
        let area = area_of(gap.share, picture.scene).filter(|_| gap.share.low > 0.0);
        let area = area.map_or("too small to measure".into(), |area| {
            format!("area {:?}", area.to_f64() as f32)
        });
        let Vec2 { x, y } = outward(&gap.witness.point())
            .map(|part| format!("{part:.9e}").parse().unwrap_or(*part));
        let _ = writeln!(
            list,
            r#"<li><button data-x="{}" data-y="{}" data-size="{}" data-witness="{} {}">{area}<small>at {x}, {y}</small></button></li>"#,
            middle.x,
            middle.y,
            rect.longer_side() * map.canvas.zoom(),
            mark.x,
            mark.y
        );
    }
    let heading = match picture.gaps.len() {
        0 => "No gaps to list".into(),
        1 => "1 gap".into(),
        count if count > MAX_LISTED => format!("The largest {MAX_LISTED} of {count} gaps"),
        count => format!("{count} gaps"),
    };
    let ([width, height], title, verdict) = (
        map.canvas.size(),
        escape_xml(title),
        picture.decision.verdict,
    );
    format!(
        r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}: {verdict}</title>
<style>{style}</style>
<aside>
<h1>{title} <b class="{verdict}">{verdict}</b></h1>
<dl>{facts}</dl>
<h2>{heading}</h2>
<ol id="gaps">{list}</ol>
</aside>
<main>
<nav><button id="in" aria-label="Zoom in">+</button><button id="out" aria-label="Zoom out">−</button><button id="all">Show all</button>{legend}</nav>
<svg id="map" viewBox="0 0 {width} {height}" role="img" aria-label="The region, the shapes and the gaps" stroke-linejoin="round">
{body}<path id="witness"/></svg>
</main>
<script>{script}</script>
</html>
"#,
        style = include_str!("page.css"),
        script = include_str!("page.js"),
        body = map.canvas.svg.elements(),
    )
}
