//! One offline page: the answer, a map that pans and zooms, the districts and the gaps.

use std::fmt::Write;

use crate::render::draw::{Map, Picture};
use crate::render::figures::Units;
use crate::render::output::escape_xml;
use crate::report::Findings;
use crate::trusted::geometry::Vec2;

/// The list shows this many gaps, largest first; the map shows all.
const MAX_LISTED: usize = 5_000;
/// The page reads coordinates off a grid with this many cells along each side of the map.
const GRID: u32 = 32;

impl Findings<'_> {
    /// One offline HTML page, with the gaps that were listed.
    pub fn page(&self) -> String {
        let (picture, units) = (self.picture(), Units::of(Some(self.run.input)));
        let map = picture.map(5);
        let [mut answer, mut reading, mut legend] = [const { String::new() }; 3];
        for (label, value) in self.sheet(false).lines() {
            let facts = if label == "cover" || !reading.is_empty() {
                &mut reading
            } else {
                &mut answer
            };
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
        let mut heading = match picture.gaps.len() {
            0 => "No gaps to list".into(),
            1 => "1 gap".into(),
            count if count > MAX_LISTED => format!("The largest {MAX_LISTED} of {count} gaps"),
            count => format!("{count} gaps"),
        };
        if !self.gaps_complete {
            heading += "; there may be more";
        }
        let ([width, height], title) = (map.canvas.size(), escape_xml(self.run.input.short_name()));
        let proviso = match self.assumptions.len() {
            0 => String::new(),
            1 => " <small>on 1 assumption</small>".into(),
            count => format!(" <small>on {count} assumptions</small>"),
        };
        format!(
            r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}: {verdict}</title>
<style>{style}</style>
<aside>
<h1>{title} <b class="{verdict}">{verdict}</b>{proviso}</h1>
<dl>{answer}</dl>
{districts}<h2>How it was read</h2>
<dl>{reading}</dl>
<h2>{heading}</h2>
<ol id="gaps">{list}</ol>
</aside>
<main>
<nav><button id="in" aria-label="Zoom in">+</button><button id="out" aria-label="Zoom out">−</button><button id="all">Show all</button>{legend}</nav>
<svg id="map" viewBox="0 0 {width} {height}" role="img" aria-label="The region, the shapes and the gaps" stroke-linejoin="round">
{body}<path id="seen"/><path id="witness"/></svg>
<footer><span><span id="bar"></span> {remark}</span><output id="place"></output></footer>
</main>
<script>const scales = {scales};
{script}</script>
</html>
"#,
            remark = picture.scale_remark(),
            verdict = picture.decision.verdict,
            style = include_str!("page.css"),
            script = include_str!("page.js"),
            body = map.canvas.svg.elements(),
            districts = self.district_table(&units),
            list = self.gap_list(&picture, &map, &units),
            scales = scales(&picture, &map, &units),
        )
    }

    fn district_table(&self, units: &Units) -> String {
        let row = |cells: &[String; 4]| {
            let [name, verdict, share, left] = cells.each_ref().map(|cell| escape_xml(cell));
            format!(r#"<tr><td>{name}<td><b class="{verdict}">{verdict}</b><td>{share}<td>{left}"#)
                + "\n"
        };
        match self.feature_rows(units).iter().map(row).collect::<String>() {
            rows if rows.is_empty() => rows,
            rows => format!(
                "<h2>Districts</h2>\n<table id=\"districts\"><tr><th>Name<th>Verdict<th>Covered<th>Left\n{rows}</table>\n"
            ),
        }
    }

    fn gap_list(&self, picture: &Picture, map: &Map, units: &Units) -> String {
        let mut list = String::new();
        for (gap, drawn) in self
            .run
            .gaps
            .listed
            .iter()
            .zip(&picture.gaps)
            .take(MAX_LISTED)
        {
            let rect = drawn.outer_box();
            let [middle, mark] = [rect.center(), drawn.place].map(|point| map.canvas.pixel(point));
            let [area, place] = self
                .gap_words(&self.run.summary(gap), units)
                .map(|words| escape_xml(&words));
            let _ = writeln!(
                list,
                r#"<li><button data-x="{}" data-y="{}" data-size="{}" data-witness="{} {}">{area}<small>{place}</small></button></li>"#,
                middle.x,
                middle.y,
                rect.longer_side() * map.canvas.zoom(),
                mark.x,
                mark.y
            );
        }
        list
    }
}

/// What the page needs to show a scale bar and the coordinates under the pointer.
fn scales(picture: &Picture, map: &Map, units: &Units) -> serde_json::Value {
    let [width, height] = map.canvas.size();
    let node = |at: u32| {
        let [across, down] =
            [at % (GRID + 1), at / (GRID + 1)].map(|step| f64::from(step) / f64::from(GRID));
        let Vec2 { x, y } =
            picture.outward(map.canvas.point(Vec2::new(across * width, down * height)));
        [x, y]
    };
    let unit = |length: f64| {
        let (symbol, size) = units.suiting(length);
        serde_json::json!([symbol, size.to_f64()])
    };
    serde_json::json!({
        "pixel": picture.scene.frame.unit.to_f64() / map.canvas.zoom(),
        "units": [unit(0.0), unit(f64::MAX)],
        "degrees": picture.in_degrees(),
        "cells": GRID,
        "nodes": (0..(GRID + 1) * (GRID + 1)).map(node).collect::<Vec<_>>(),
    })
}
